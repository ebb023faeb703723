"""The error for bad input, and safe ways to show untrusted text in a message."""


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause; a command exits with 2."""


class RejectedError(InputError):
    """A certificate that is needed as input fails a check. A command exits with 1."""


def printable(text: str) -> str:
    """The text with control and other invisible characters escaped, so that a terminal only shows it."""
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str) -> str:
    """An id or a piece of input in double quotes, printable and cut to a readable length."""
    cut = text if len(text) <= 60 else text[:57] + "..."
    return '"' + printable(cut.replace("\\", "\\\\").replace('"', '\\"')) + '"'
