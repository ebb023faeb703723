"""Testing a program against itself, on instances that are too hard for us to solve.

A program that promises cost ≤ Q·optimum also promises cost ≤ Q times any cover within the original
multiplicities, its own included. So `rounds.py` sends an instance of `instances.py`, and then variants of it
from `relations.py`, between which covers can be carried. `depth.py` says how large they may be.
"""
