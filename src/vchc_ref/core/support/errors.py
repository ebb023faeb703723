"""The error for bad input, and safe ways to show untrusted text in a message."""

from collections.abc import Iterable, Sequence
from itertools import islice

LONGEST_QUOTE = 60
"""Characters: enough to find the place in a file, and few enough to leave the message readable."""


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause; a command exits with 2.

    It is a `ValueError`, and the only error that bad input raises.

    Example:
        >>> from vchc_ref import InputError, solve
        >>> try:
        ...     solve({"vertices": [{"id": "a"}], "edges": [{"vertices": ["a"]}]}, k=0)
        ... except InputError as error:
        ...     print(error)
        k must be an integer of at least 1
    """


class RejectedError(InputError):
    """A certificate that is needed as input fails a check. A command exits with 1."""


def printable(text: str) -> str:
    """The text with control and other invisible characters escaped, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str) -> str:
    """An id or a piece of input in double quotes, printable and cut to a readable length."""
    cut = text if len(text) <= LONGEST_QUOTE else text[: LONGEST_QUOTE - len("...")] + "..."
    return '"' + printable(cut.replace("\\", "\\\\").replace('"', '\\"')) + '"'


def quoted_words(words: Sequence[str]) -> str:
    """A line that was split into words, of which there may be millions."""
    return quoted(" ".join(words[:LONGEST_QUOTE])) if words else "nothing"


def first_few(items: Iterable[str], count: int, most: int) -> str:
    """Up to `most` of `count` items, and how many more there are. Only those that are shown are asked for."""
    more = f" and {count - most:,} more" if count > most else ""
    return ", ".join(islice(items, most)) + more
