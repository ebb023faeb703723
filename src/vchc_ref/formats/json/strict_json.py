"""JSON with one meaning: no repeated key, no NaN, no rounding, and nothing after the value."""

import json
import re
import sys
from array import array
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import accumulate

from vchc_ref.core.rational import Rational, parse
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.formats.source import check_decoded, decode, line_at

_NOT_STRUCTURE = bytes(set(range(256)) - set(b'"[]{}:'))
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")
_TOKEN = r'(?P<string>"(?:[^"\\]++|\\.)*+")(?P<colon>\s*:)?|[{}]|(?P<number>NaN|-?Infinity|-?[0-9][-+.\deE]*)'
_REMEMBERED_DECIMALS = 4096
"""A file mostly repeats a few decimals, and looking one up is quicker than reading it exactly."""
_AROUND = 1000
"""Characters on each side of a syntax error that are looked at. Most of them may be indentation."""


def load_json(data: bytes, *, name: str, limits: Limits = DEFAULT_LIMITS) -> object:
    """The value in the bytes. An integer is an `int`, and any decimal, even 1.0, a `Rational`."""
    try:
        return parse_json(decode(data), limits)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def parse_json(text: str, limits: Limits, allow_nan: bool = False) -> object:
    """As `load_json`, from decoded text. The caller adds the file's name to an error.

    With `allow_nan`, the NaN and Infinity that Python writes are floats, which no field takes as a number.
    """
    check_decoded(text)
    if not text or text.isspace():
        raise InputError("it is empty, where JSON was expected")
    if text.count("[") + text.count("{") > limits.max_depth:
        steps = array("b", structure(text).translate(_STEPS, b":"))
        if any(map(limits.max_depth.__lt__, accumulate(steps))):
            raise InputError(f"the JSON is nested more than {limits.max_depth:,} deep; raise --max-depth")
    try:
        return _loads(text, limits, allow_nan)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: {_syntax_cause(error)}") from None
    except RecursionError:
        raise InputError("the JSON is nested deeper than Python can follow") from None
    except InputError:
        _refuse_with_line(text, limits, allow_nan)
        raise


def structure(text: str) -> bytes:
    """The brackets, braces and colons that stand outside strings."""
    data = text.encode(errors="replace")
    if b"\\" in data:
        data = data.replace(b"\\\\", b"").replace(b'\\"', b"")
    return b"".join(data.translate(None, _NOT_STRUCTURE).replace(b'""', b"").split(b'"')[::2])


def decimal_reader(limits: Limits) -> Callable[[str], Rational]:
    """A parser's hook for decimals, which reads them exactly."""
    return lru_cache(maxsize=_REMEMBERED_DECIMALS)(lambda text: Rational(parse(text, limits)))


def int_keeps(limits: Limits) -> bool:
    """Whether `int` refuses every literal that is past the limit, so that a parser may call it directly."""
    return 0 < sys.get_int_max_str_digits() <= limits.max_digits


def _loads(text: str, limits: Limits, allow_nan: bool) -> object:
    decimal = decimal_reader(limits)
    constant = float if allow_nan else parse
    loads = partial(json.loads, text, object_pairs_hook=_object, parse_float=decimal, parse_constant=constant)
    if int_keeps(limits):
        try:
            return loads()
        except ValueError as error:
            if type(error) is not ValueError:  # The plain one is `int` refusing a long literal.
                raise
    return loads(parse_int=partial(parse, limits=limits))


def _object(pairs: list[tuple[str, object]]) -> dict[str, object]:
    members = dict(pairs)
    if len(members) < len(pairs):
        raise InputError("a key is repeated")
    return members


def _refuse_with_line(text: str, limits: Limits, allow_nan: bool) -> None:
    """Find the repeated key or bad number again, since the parser's hooks are not told where they are."""
    open_objects: list[set[str]] = []
    for token in re.finditer(_TOKEN, text):
        try:
            if token[0] == "{":
                open_objects.append(set())
            elif token[0] == "}":
                open_objects.pop()
            elif token["number"] and not (allow_nan and token[0][-1] in "Ny"):
                parse(token[0], limits)
            elif token["colon"]:
                key = json.loads(token["string"])
                if key in open_objects[-1]:
                    raise InputError(f"the key {quoted(key)} is repeated")
                open_objects[-1].add(key)
        except InputError as error:
            raise InputError(f"line {line_at(text, token.start())}: {error}") from None


def _syntax_cause(error: json.JSONDecodeError) -> str:
    rest = error.doc[error.pos : error.pos + _AROUND].lstrip()
    before = error.doc[max(0, error.pos - _AROUND) : error.pos].rstrip()
    if error.msg == "Extra data":
        return "something follows the end of the JSON value"
    if not rest:
        return "the JSON ends too early; is the file cut short?"
    if "trailing comma" in error.msg or (rest[0] in "]}" and before.endswith(",")):
        return "JSON allows no comma before a closing bracket"
    if rest.startswith(("//", "/*", "#")):
        return "JSON allows no comments"
    if rest[0] in "'“”„‘’":
        return 'JSON needs straight double quotes (")'
    cause = error.msg.removesuffix(" at").removesuffix(" starting")
    return f"not valid JSON: {cause[0].lower()}{cause[1:]} at {quoted(rest.splitlines()[0][:20])}"
