"""Distances, which decide who may serve whom and nothing else."""

import re
from collections.abc import Sequence

from vchc_ref.core.support.display import counted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.tables.cells.flags import NOTHING
from vchc_ref.formats.tables.cells.numbers import NumberCells, read_numbers
from vchc_ref.formats.values import INFINITE, listed_lines

UNKNOWN = NOTHING | {"nan", "None", "NULL", "null"}
"""Ways to give no distance. Routing programs do so where they find no route."""
_NUMBER = re.compile(r"[-+]?[.,]?[0-9][0-9.,/'’\s]*+(?:[eE][-+]?[0-9]++)?")


def is_distance(cell: str) -> bool:
    """Whether the cell could stand among distances."""
    return cell in UNKNOWN or cell in INFINITE or bool(_NUMBER.fullmatch(cell))


def are_within(
    distances: NumberCells, delimiter: str | None, choices: Choices, notes: list[str]
) -> list[bool]:
    """For each cell, whether its distance is at most that of `--within`. An unknown one is not."""
    radius = choices.take_within()
    lines, cells = distances
    known = ["" if cell in UNKNOWN or cell in INFINITE else cell for cell in cells]
    values = read_numbers({"distance": NumberCells(lines, known)}, delimiter, choices, notes)["distance"]
    notes += _warning_of_unknown([line for line, cell in zip(lines, cells, strict=True) if cell in UNKNOWN])
    return [not isinstance(value, str | None) and value <= radius for value in values]


def _warning_of_unknown(lines: Sequence[int]) -> list[str]:
    if not lines:
        return []
    return [
        f"Warning: took {counted(len(lines), 'pair')} with no distance as out of reach, "
        f"on {listed_lines(lines)}."
    ]
