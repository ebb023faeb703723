"""Tools for testing solvers: instances for Hypothesis, and the exact optimum."""

from vchc_ref.testing.enumeration import Optimum, TooLargeError, optimum
from vchc_ref.testing.strategies import instances

__all__ = ["Optimum", "TooLargeError", "instances", "optimum"]
