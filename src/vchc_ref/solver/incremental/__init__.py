"""The fast twin of the literal engine."""

from vchc_ref.solver.incremental.ascent import ascend
from vchc_ref.solver.routing import hall_set

__all__ = ["ascend", "hall_set"]
