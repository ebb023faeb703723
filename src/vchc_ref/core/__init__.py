"""The problem and the paper's algorithm. Nothing here imports the rest of the package.

In the order to read them:

    instance.py, certificate.py   the problem and the answer, as plain data
    algorithm.py                  the whole algorithm, in one function
    literal/                      Dual-VCHC and Self-Containment, line by line as in the paper
    reassignment.py, charges.py   from h to h*, and who pays for whom

`incremental/` is the fast twin of `literal/`, on the augmenting paths of `flows/`, and engine.py says what
both return. rational.py has the exact numbers. Nothing in `support/` bears on an answer.
"""
