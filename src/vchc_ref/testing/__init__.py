"""Tools for testing solvers: instances for Hypothesis, the exact optimum, the audit, and worst cases.

Names load on first use, so that `vchc certify` and our side of the protocol start without Hypothesis.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vchc_ref.audit.api import audit
    from vchc_ref.audit.reporting.outcome import AuditReport
    from vchc_ref.fuzz.maximizing import Maximum, maximize
    from vchc_ref.search.enumeration import Optimum, TooLargeError, optimum
    from vchc_ref.search.generating.strategies import instances

__all__ = ["AuditReport", "Maximum", "Optimum", "TooLargeError", "audit", "instances", "maximize", "optimum"]

_HOMES = {
    "AuditReport": "audit.reporting.outcome",
    "Maximum": "fuzz.maximizing",
    "Optimum": "search.enumeration",
    "TooLargeError": "search.enumeration",
    "audit": "audit.api",
    "instances": "search.generating.strategies",
    "maximize": "fuzz.maximizing",
    "optimum": "search.enumeration",
}


def __getattr__(name: str) -> object:
    if name in _HOMES:
        return getattr(import_module(f"vchc_ref.{_HOMES[name]}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
