"""The readable specification: Section 3.1 of the paper, line by line."""

from vchc_ref.core.literal.ascent import ascend

__all__ = ["ascend"]
