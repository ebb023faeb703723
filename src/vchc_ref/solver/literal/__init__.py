"""The readable specification: Section 3.1 of the paper, line by line."""

from vchc_ref.solver.literal.ascent import ascend
from vchc_ref.solver.literal.self_containment import hall_set

__all__ = ["ascend", "hall_set"]
