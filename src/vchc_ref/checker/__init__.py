"""The independent checker. It shares no code with the solver: the two meet only in the certificate."""

from .model import Limits
from .report import Check, Report
from .verdict import verify

__all__ = ["Check", "Limits", "Report", "verify"]
