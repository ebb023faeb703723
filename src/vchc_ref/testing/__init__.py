"""Tools for testing solvers: instances for Hypothesis, the exact optimum, and the audit.

Names load on first use, so that `vchc certify` and our side of the protocol start without Hypothesis.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vchc_ref.testing.auditing.api import audit
    from vchc_ref.testing.auditing.report import AuditReport
    from vchc_ref.testing.enumeration import Optimum, TooLargeError, optimum
    from vchc_ref.testing.strategies import instances

__all__ = ["AuditReport", "Optimum", "TooLargeError", "audit", "instances", "optimum"]

_MODULES = {"audit": "auditing.api", "AuditReport": "auditing.report", "instances": "strategies"}


def __getattr__(name: str) -> object:
    if name in __all__:
        return getattr(import_module(f"{__name__}.{_MODULES.get(name, 'enumeration')}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
