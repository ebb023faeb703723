"""The paper's algorithm. Start with algorithm.py; `literal/` is the specification of its ascent."""

from vchc_ref.solver.algorithm import ENGINES, certificate_of, solve

__all__ = ["ENGINES", "certificate_of", "solve"]
