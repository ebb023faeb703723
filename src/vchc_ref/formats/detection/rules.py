"""The rules that choose a text's format. The first that applies decides, and docs/input.md lists them.

A format is taken only on evidence, and only if no other fits as well. Otherwise a rule refuses, and its
message offers the readings that fit. Each rule may rely on all those above it having failed.
"""

from collections.abc import Callable
from typing import NamedTuple, NoReturn

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.detection.candidates import File, is_steiner_system, readings
from vchc_ref.formats.detection.shape import Shape
from vchc_ref.formats.detection.stated import read_as_marked, read_as_named
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs.edgelist import snap_counts
from vchc_ref.formats.offers import Fit, distinct_fits, offered, sensible
from vchc_ref.formats.tables.grids.delimited import first_line_delimiter
from vchc_ref.formats.tables.guesser.header import HEADER_HINT, has_header
from vchc_ref.formats.tables.reading import unknown_table
from vchc_ref.formats.tables.vertex_table import VertexTable

_METIS_SUFFIXES = ("graph", "metis", "mgraph", "chaco")
_TABLE_SUFFIXES = ("csv", "tsv")
_MATRIX = "it is a matrix, whose rows may stand for several things"
_UNKNOWN_HEADER = "unless its first row is an edge of an edgelist, it is a header whose words are not known"


class Rule(NamedTuple):
    name: str
    applies: Callable[[File], object]
    outcome: Callable[[File], Draft]
    """It reads the file, or raises `InputError`."""


def read_any(text: str, file_name: str, vertices: VertexTable | None, choices: Choices) -> Draft:
    """The text in the format that the user named, or else in the one that it surely has."""
    suffix = file_name.lower().removesuffix(".gz").rpartition(".")[2]
    file = File(Shape(text), suffix, vertices, choices)
    return next(rule for rule in RULES if rule.applies(file)).outcome(file)


def _is_named_metis(file: File) -> bool:
    """Edge lists are called .graph too, so the name counts only if the file fits, or is no sound list."""
    if file.suffix not in _METIS_SUFFIXES or not file.shape.starts_with_number:
        return False
    if file.fits(readings("metis")) or file.resembles_metis:
        return True
    return not file.counted and (file.shape.could_be_counts or not file.shape.is_numeric)


def _is_plain_snap(file: File) -> bool:
    """A third number on every line is a vertex if the stated count of nodes is reached only with it."""
    counts = snap_counts(file.shape.text)
    if counts is None:
        return False
    if len(file.shape.sizes) != 1 or max(file.shape.sizes) < 3:
        return True
    return any(len(fit.draft.vertex_ids) == counts.nodes for fit in file.fits(readings("edgelist"))) and all(
        len(fit.draft.vertex_ids) < counts.nodes for fit in file.weighted_lists
    )


def _rivals_of_counts(file: File) -> list[Fit]:
    """A first line that is just like the others may be an edge that happens to count them."""
    if file.has_sure_counts:
        return file.matrices
    return file.matrices + (file.lists if len(file.shape.sizes) == 1 else file.adjacency_lists)


def _has_proven_counts(file: File) -> bool:
    """Lines of numbers below two counts may be edges or sets, unless one format has more to show."""
    if len(file.counted) != 1 or file.counted[0].reading.rows:
        return False
    shape, (reading, draft) = file.shape, file.counted[0]
    if reading.format == "hmetis" and (len(shape.first) != 3 or file.resembles_metis):
        return False
    if reading.format in ("orlib", "hmetis"):
        return shape.is_long or not (shape.is_numeric or _rivals_of_counts(file))
    if reading.format == "counted-edgelist" and shape.is_numbered_pairs and shape.is_long:
        return max(map(max, draft.members)) == len(draft.vertex_ids) - 1
    return is_steiner_system(file.counted[0]) or (shape.is_long and reading.format == "metis")


def _is_named_edge_list(file: File) -> bool:
    """No comment could be an edge, and the first line is no header, since one of its names comes again."""
    shape = file.shape
    if shape.is_numeric or file.suffix not in ("edgelist", "edges") or shape.sizes != {2}:
        return False
    if not file.edge_lists or shape.hides_names or file.doubtful_tables:
        return False
    first, *below = shape.rows
    return any(not set(first).isdisjoint(row) for row in below)


def _has_numbers_besides_vertices(file: File) -> bool:
    """Lines of one length may end in a weight, and others may start with a vertex or with their length."""
    shape = file.shape
    return shape.sizes != {2} and (
        len(shape.sizes) == 1 or bool(file.adjacency_lists) or shape.has_other_numbers
    )


def _refuse(cause: str) -> NoReturn:
    raise InputError(cause)


def _doubt(doubt: str, fits: list[Fit]) -> str:
    offers = distinct_fits(sensible(fits))
    advice = offered(offers) if offers else "if you know it, name it with --format to learn what fails"
    return f"cannot tell the format: {doubt}; {advice}"


def _ask(doubt: str, fits: list[Fit]) -> NoReturn:
    _refuse(_doubt(doubt, fits))


def _ask_about_table(file: File, doubt: str, others: Callable[[], list[Fit]]) -> NoReturn:
    """A first row of unknown words is likelier a header than anything else, so the table is shown."""
    if sensible(file.matrices):
        cause = _doubt(_MATRIX, file.matrices)
    elif file.choices.within is not None:
        cause = "--within needs pairs or a matrix, but no heading is known"
    elif file.looks_headed:
        cause = f"cannot tell the format: {_UNKNOWN_HEADER}"
    elif file.suffix in _TABLE_SUFFIXES:
        cause = _doubt(doubt, others())
    else:
        _ask(doubt, others())
    raise unknown_table(file.shape.text, cause, file.choices)


def _has_known_header(file: File) -> bool:
    is_table = file.suffix in _TABLE_SUFFIXES
    if file.choices.guess:
        return has_header(file.shape.text, file.choices, is_table)
    return is_table or first_line_delimiter(file.shape.text, file.choices)[1] > 0


RULES = (
    Rule("Marks", lambda file: file.mark, read_as_marked),
    Rule(
        "Your choice",
        lambda file: file.choices.format,
        lambda file: read_as_named(file, file.choices.format or ""),
    ),
    Rule("Named JSON", lambda file: file.suffix in ("json", "hif"), lambda file: file.read(None)),
    Rule(
        "Named hMETIS",  # PACE uses this name too, but always has a `p` line.
        lambda file: file.suffix == "hgr" and file.shape.starts_with_number,
        lambda file: read_as_named(file, "hmetis"),
    ),
    Rule("Named METIS", _is_named_metis, lambda file: read_as_named(file, "metis")),
    Rule(
        "Named adjacency list",
        lambda file: file.suffix == "adjlist" and not file.counted,
        lambda file: read_as_named(file, "adjlist"),
    ),
    Rule(
        "Known header",
        _has_known_header,
        lambda file: file.read("csv"),
    ),
    Rule("Damaged JSON", lambda file: file.shape.text.lstrip().startswith("{"), lambda file: file.read(None)),
    Rule(
        "Unknown header",
        lambda file: file.suffix in _TABLE_SUFFIXES or file.choices.within is not None,
        lambda file: _ask_about_table(
            file,
            f"no row is a header {HEADER_HINT}",
            lambda: file.counted + file.lists + file.doubtful_tables,
        ),
    ),
    Rule(
        "Foreign name",
        lambda file: file.suffix in ("lgl", "yaml", "yml"),
        lambda file: _refuse(f"files named .{file.suffix} are not read; write it as GraphML or as a table"),
    ),
    Rule(
        "No data",
        lambda file: not file.shape.body.strip(" \t\n,;"),
        lambda file: _refuse("it holds nothing but comments and separators"),
    ),
    Rule("SNAP", _is_plain_snap, lambda file: file.read("edgelist")),
    Rule(
        "SNAP with more",
        lambda file: snap_counts(file.shape.text),
        lambda file: _ask("not all of its numbers need be vertices", file.weighted_lists + file.edge_lists),
    ),
    Rule("Proven counts", _has_proven_counts, lambda file: file.read(file.counted[0].reading.format)),
    Rule(
        "Possible counts",
        lambda file: file.counted,
        lambda file: _ask(
            "unless its first line is an edge of an edgelist, it is a header that counts what follows",
            file.counted + _rivals_of_counts(file),
        ),
    ),
    Rule(
        "Matrix",
        lambda file: file.matrices,
        lambda file: _ask(_MATRIX, file.matrices),
    ),
    Rule(
        "Wrong counts",
        lambda file: file.shape.could_be_counts,
        lambda file: _ask(
            "its first line may be an edge, or a header that disagrees with the body", file.lists
        ),
    ),
    Rule("Named edge list", _is_named_edge_list, lambda file: file.read("edgelist")),
    Rule(
        "Words",
        lambda file: not file.shape.is_numeric,
        lambda file: _ask_about_table(
            file, "it has no known header", lambda: file.lists + file.doubtful_tables
        ),
    ),
    Rule(
        "More than vertices",
        _has_numbers_besides_vertices,
        lambda file: _ask("not all of its numbers need be vertices of an edge", file.lists),
    ),
    Rule(
        "Odd first line",
        lambda file: file.shape.has_odd_first_line,
        lambda file: _ask("its first line is unlike the others, and may be a header", file.lists),
    ),
    Rule("Numbered edges", lambda file: True, lambda file: file.read("edgelist")),
)
