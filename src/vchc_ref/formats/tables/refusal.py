"""Where the reading of a table is not settled, the refusal shows the table, and how to state it.

It offers whole readings only as the answers to one question, of which one is sure to be right. Where nothing
tells what a row is, any pairing of columns would parse, so the user gets the options to fill in.
"""

from collections.abc import Callable, Mapping
from itertools import islice

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, Reading, plain
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.offers import Fit, distinct_fits, offered
from vchc_ref.formats.tables.cells.body import Body
from vchc_ref.formats.tables.grids.grid import Grid
from vchc_ref.formats.tables.guesser.header import header_position
from vchc_ref.formats.tables.guesser.verdict import Guess, Verdict
from vchc_ref.formats.tables.vertex_table import VertexTable
from vchc_ref.formats.values import listed

_FIRST_COLUMNS, _LAST_COLUMNS = 12, 4
"""Those that are shown of a wide table, so that it fits a screen. A matrix has its margins at both ends."""
_SAMPLES, _LONGEST_SAMPLE = 3, 20
"""The values that are shown of a column, and the characters of each: about one line."""
_PAIRS = "--column edge=HEADING --column vertex=HEADING"
_LAYOUTS = {
    "an edge and its vertices": "--column id=HEADING --column vertices=HEADING --rows edges",
    "a vertex and its edges": "--column id=HEADING --column vertices=HEADING --rows vertices",
    "an edge with a vertex in each column": "--column vertices=HEADING --column vertices=HEADING",
    "a pair of an edge and a vertex": _PAIRS,
    "a pair with its distance": f"{_PAIRS} --column distance=HEADING --within R",
    "a line of a 0/1 matrix": "--format matrix --rows edges|vertices",
    "a line of a matrix of distances": "--format matrix --rows edges|vertices --within R",
}
_FOOTER = (
    "  --column FIELD=HEADING names a demand, weight, capacity or multiplicity. --ignore NAME leaves out.",
    "  With --no-guess the first row is the header, all others are data, and only what is named has a role.",
)


class UnsettledError(InputError):
    """The refusal of a table that may be sound, but has to be stated."""


def refusal(
    found: Guess,
    grid: Grid,
    vertices: VertexTable | None,
    choices: Choices,
    read: Callable[[Choices], Draft] | None,
) -> InputError:
    """`read` tries the readings that the doubt names, so that each is shown with what it gives."""
    assert found.doubt is not None
    cause = str(found.doubt)
    readings = [_completed(reading, vertices, choices) for reading in found.doubt.readings]
    if read and readings and not choices.is_trial:
        cause += _offers(readings, read, choices)
    if choices.is_trial or not grid.rows:
        return UnsettledError(cause)
    lines = [cause, *_columns(grid, choices)]
    if found.verdict is Verdict.NONE:
        lines += [
            "  If that line is data, put a header above it. Then say what a row is:",
            *_layouts(choices),
        ]
    lines += _FOOTER
    return UnsettledError("\n".join(lines))


def sheets_in_short(grids: Mapping[str, Grid], choices: Choices) -> str:
    """The end of a message that asks for a sheet, so that one more try can state its table too."""
    lines = []
    for name, grid in grids.items():
        header = grid.rows[header_position(grid, choices) if choices.guess else 0]
        lines.append(
            f"  {quoted(name)} has {counted(len(grid.rows), 'row')}, with the headings "
            f"{listed(header.filled())}."
        )
    return "\n".join(["", *lines, "  Unless its headings tell, say too what a row is:", *_layouts(choices)])


def _completed(reading: Reading, vertices: VertexTable | None, choices: Choices) -> Reading:
    """`--no-guess` holds for the vertex table too, so its guessed columns have to be named."""
    if reading.guess:
        return reading
    headings = vertices.headings.items() if vertices else ()
    namings = [*reading.columns, *((field, own) for field, own in headings if own and plain(own) != field)]
    given = {field for field, _ in choices.columns} - {"id"}
    new = (naming for naming in namings if naming[0] not in given and naming not in choices.columns)
    return reading._replace(columns=tuple(new))


def _offers(readings: list[Reading], read: Callable[[Choices], Draft], choices: Choices) -> str:
    """A reading that fails is left out. One that only raises the next question is named."""
    fits, open_ended = [], []
    for reading in readings:
        try:
            fits.append(Fit(reading, read(choices.trying(reading))))
        except UnsettledError:
            open_ended.append(f"it may be read as {reading.label} ({reading.flags()})")
        except InputError:
            continue
    ways = [offered(distinct_fits(fits)), *open_ended] if fits else open_ended
    return "; " + ("; or ".join(ways) or f"to learn what fails, add {readings[0].flags()}")


def _columns(grid: Grid, choices: Choices) -> list[str]:
    start = header_position(grid, choices) if choices.guess else 0
    header, body = grid.rows[start], Body(grid.rows[start + 1 :])
    width = max(len(header.cells), body.width)
    shown = [index for index in range(width) if not _FIRST_COLUMNS <= index < width - _LAST_COLUMNS]
    names = [grid.name_of(index, header.cells) for index in shown]
    lines = []
    for index, name in zip(shown, names, strict=True):
        values = dict.fromkeys(filter(None, body.cells(index)))
        samples = (
            v if len(v) <= _LONGEST_SAMPLE else f"{v[:_LONGEST_SAMPLE]}..." for v in islice(values, _SAMPLES)
        )
        sample = f": {', '.join(map(quoted, samples))}" if values else ""
        more = ", ..." if len(values) > _SAMPLES else ""
        lines.append(
            f"    {name:{max(map(len, names))}}  {counted(len(values), 'different value')}{sample}{more}"
        )
    if width > len(shown):
        lines.insert(_FIRST_COLUMNS, f"    ... {counted(width - len(shown), 'more column')}")
    return [f"  Line {header.line} has these headings, above {counted(len(body.rows), 'row')}:", *lines]


def _layouts(choices: Choices) -> list[str]:
    layouts = _LAYOUTS
    if choices.within is not None:
        layouts = {
            row: flags.removesuffix(" --within R") for row, flags in layouts.items() if "--within" in flags
        }
    return [f"    {row:{max(map(len, layouts))}}  {flags}" for row, flags in layouts.items()]
