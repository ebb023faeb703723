"""The independent checker. It imports nothing from the solver: the two meet only in the certificate."""

from vchc_ref.checker.model import Limits
from vchc_ref.checker.report import Check, Report
from vchc_ref.checker.verdict import verify

__all__ = ["Check", "Limits", "Report", "verify"]
