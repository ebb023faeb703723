"""The fast twin of the literal engine."""

from vchc_ref.core.incremental.ascent import ascend

__all__ = ["ascend"]
