"""Limits on input, far above real use. Past one, a reader refuses before it does the work."""

from dataclasses import asdict, dataclass
from typing import Protocol

from vchc_ref.core.support.errors import InputError


@dataclass(frozen=True, kw_only=True)
class Limits:
    """The most input that is taken. Each field is also a flag: `max_bytes` is `--max-bytes`.

    This class and `vchc_ref.checker.Limits` can stand for each other.

    Args:
        max_bytes: The size of a file after decompression.
        max_depth: The nesting of JSON.
        max_digits: The digits in one number.
        max_exponent: The size of the exponent in a number such as 5e22.
        max_count: The vertices or edges that a header declares or a graph holds, and the cells of a sheet.
        max_work: The arithmetic on long numbers, in about nanoseconds, as docs/checker.md measures it.

    Example:
        >>> from vchc_ref import Limits, read_instance
        >>> read_instance("docs/examples/clinics.json", limits=Limits(max_bytes=100))  # doctest: +ELLIPSIS
        Traceback (most recent call last):
        ...
        vchc_ref.core.support.errors.InputError: ...more than 100 bytes; raise --max-bytes
    """

    max_bytes: int = 2**30
    max_depth: int = 100
    max_digits: int = 20_000_000
    max_exponent: int = 10_000
    max_count: int = 10_000_000
    max_work: int = 50_000_000_000


DEFAULT_LIMITS = Limits()


class AnyLimits(Protocol):
    """These `Limits`, or the checker's, which have no `max_count`."""

    @property
    def max_work(self) -> int: ...


def own_limits(limits: AnyLimits | None) -> Limits:
    """What a public function makes of its argument `limits`."""
    if limits is None:
        return DEFAULT_LIMITS
    if not hasattr(limits, "max_work"):
        raise InputError(f"limits must be a Limits, not a value of type {type(limits).__name__}")
    return Limits(**{name: getattr(limits, name, usual) for name, usual in asdict(DEFAULT_LIMITS).items()})
