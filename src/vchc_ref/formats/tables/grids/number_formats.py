"""What a number format of a workbook does to the meaning of a number: it may show a date, or an id."""

import re

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format

_LONGEST_FORMAT = 255
"""Excel's limit on a number format, in characters."""
_EASTERN_DATES = (*range(27, 37), *range(50, 59), *range(71, 82))
"""The built-in dates and times of Chinese, Japanese, Korean and Thai Excel (ECMA-376 Part 1, 18.8.30)."""
BUILT_IN = {
    f"{number}": code for number, code in (BUILTIN_FORMATS | dict.fromkeys(_EASTERN_DATES, "d")).items()
}
"""Of those dates it only matters that they are dates. What they show depends on the language."""
_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|(?i:general|standard)'
_EASTERN_CODE = re.compile(r"[วดปชนท]|(?i:bb|ge|aaa)")
"""Thai letters for the parts of a date, and the Buddhist year, the Japanese era and the day of the week."""
_PIECE = re.compile(r'"([^"]*)"|\\(.)|(0)|([- ()])|\[[^\]]*\]|(.)')


def is_date(code: str) -> bool:
    code = code[:_LONGEST_FORMAT]
    return is_date_format(code) or bool(_EASTERN_CODE.search(re.sub(_LITERAL, " ", code.partition(";")[0])))


def padding_of(code: str) -> list[str | None] | None:
    """The pieces of a format such as 00000 or "S"000, with None for each digit. Any other format has none."""
    pieces: list[str | None] = []
    for in_quotes, escaped, zero, plain, other in _PIECE.findall(code[:_LONGEST_FORMAT].partition(";")[0]):
        if other:
            return None
        pieces.append(None if zero else in_quotes or escaped or plain)
    return pieces if pieces.count(None) > 1 else None


def padded(digits: str, pieces: list[str | None]) -> str:
    """A whole number as such a format shows it. The first place takes the digits that have no other."""
    digits = digits.zfill(pieces.count(None))
    surplus = len(digits) - pieces.count(None)
    places = iter([digits[: surplus + 1], *digits[surplus + 1 :]])
    return "".join(next(places) if piece is None else piece for piece in pieces).strip()
