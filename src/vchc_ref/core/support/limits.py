"""Limits on input, far above real use. Past one, a reader refuses before it does the work."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Limits:
    """Each field is also a command-line flag: `max_bytes` is `--max-bytes`."""

    max_bytes: int = 2**30
    """Size of a file after decompression."""
    max_depth: int = 100
    """Nesting of JSON."""
    max_digits: int = 20_000_000
    """Digits in one number."""
    max_exponent: int = 10_000
    """Size of the exponent in a number such as 5e22."""
    max_count: int = 10_000_000
    """Vertices or edges that a header declares or a graph file holds, and the cells of a sheet."""
    max_work: int = 50_000_000_000
    """Arithmetic on long numbers, as docs/checker.md measures it."""


DEFAULT_LIMITS = Limits()
