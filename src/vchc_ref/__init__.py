"""Capacitated vertex cover with hard capacities, in exact numbers and with a certificate for every answer.

The public API is what `__all__` lists here, in `vchc_ref.checker` and in `vchc_ref.testing`.
Names load on first use, so that running the checker loads no other part of the package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vchc_ref.checker.version import __version__ as __version__
    from vchc_ref.core.instance import Instance
    from vchc_ref.core.support.errors import InputError
    from vchc_ref.core.support.limits import Limits
    from vchc_ref.formats import from_networkx, read_instance
    from vchc_ref.optimizing import optimize, tighten
    from vchc_ref.solving.api import solve
    from vchc_ref.solving.result import Result

__all__ = [
    "InputError",
    "Instance",
    "Limits",
    "Result",
    "from_networkx",
    "optimize",
    "read_instance",
    "solve",
    "tighten",
]

_HOMES = {
    "InputError": "core.support.errors",
    "Instance": "core.instance",
    "Limits": "core.support.limits",
    "Result": "solving.result",
    "__version__": "checker.version",
    "from_networkx": "formats",
    "optimize": "optimizing",
    "read_instance": "formats",
    "solve": "solving.api",
    "tighten": "optimizing",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
