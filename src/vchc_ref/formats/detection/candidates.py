"""What a file that states no format could be: the readings that fit it, each found by trying its reader."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from itertools import chain, islice

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.benchmarks.numbered import Lines
from vchc_ref.formats.choices import Choices, Reading, matrix_readings
from vchc_ref.formats.detection.marks import marked_format
from vchc_ref.formats.detection.shape import Shape, is_at_most, is_count
from vchc_ref.formats.draft import Draft
from vchc_ref.formats.graphs import adjlist
from vchc_ref.formats.offers import Fit, distinct_fits, fitting
from vchc_ref.formats.readers import read_text
from vchc_ref.formats.tables.guesser.dialect import BITS, plain_grid
from vchc_ref.formats.tables.guesser.header import has_header, looks_headed
from vchc_ref.formats.tables.guesser.matrix.resemblance import has_mark_columns, is_matrix, is_named_matrix
from vchc_ref.formats.tables.guesser.records.proposal import Proposal
from vchc_ref.formats.tables.vertex_table import VertexTable

_NUMBER = re.compile(r"[-+]?\.?[0-9][-+./0-9eE]*")
_SYNTAX = re.compile(r"[=\[\]{}*]|:$|^-[0-9]")
_MANY_LINES = 1000
"""A look at so many lines is as good as one at all, and a trial on more is worth avoiding."""
_MOST_PANDAS_COLUMNS = 20
"""A longer first line 0,1,2,… is more likely one large edge than the header of a table of edges."""
_SMALLEST_STEINER_SYSTEM = 7
"""In triples, but for the one of a single triple, which any line of three numbers is."""
_LONGEST_PANDAS_HEADER = 200
"""Characters, with room to spare. It keeps a huge first line from being split."""


def readings(*formats: str) -> list[Reading]:
    return [Reading(format, format) for format in formats]


def is_steiner_system(fit: Fit) -> bool:
    """Whether there are as many triples as it takes to hold each pair of vertices once."""
    points, triples = len(fit.draft.vertex_ids), len(fit.draft.members)
    is_complete = 6 * triples == points * (points - 1)
    return fit.reading.format == "steiner" and triples >= _SMALLEST_STEINER_SYSTEM and is_complete


@dataclass
class File:
    """A text with its candidates, in groups. A group is tried only when it is first asked for."""

    shape: Shape
    suffix: str
    vertices: VertexTable | None
    choices: Choices
    _trials: dict[Reading, list[Fit]] = field(default_factory=dict)

    def read(self, format: str | None) -> Draft:
        """A trial marks no option as followed, so its result serves only where there are none to follow."""
        tried = self._trials.get(Reading(format or "", format))
        choices = self.choices
        if tried and not (choices.columns or choices.ignore or choices.rows or choices.within is not None):
            return tried[0].draft
        return read_text(self.shape.text, self.vertices, replace(self.choices, format=format))

    def fits(self, candidates: list[Reading]) -> list[Fit]:
        read = partial(read_text, self.shape.text, self.vertices)
        for reading in candidates:
            if reading not in self._trials:
                self._trials[reading] = fitting([reading], read, self.choices)
        return [fit for reading in candidates for fit in self._trials[reading]]

    @cached_property
    def mark(self) -> str | None:
        return marked_format(self.shape.text)

    @cached_property
    def counted(self) -> list[Fit]:
        """The formats with a header whose counts the body bears out."""
        shape = self.shape
        if not shape.first or not all(map(is_count, shape.first[:2])):
            return []
        counts_lines = shape.first[1:] == [f"{shape.lines_below}"]
        fits = self.fits(self._readings_by_counts(counts_lines))
        if shape.lines_below < _MANY_LINES or not (fits or shape.is_numbered_pairs):
            fits += self._orlib()
        if counts_lines and not shape.is_numbered_pairs:
            has_zero = any("0" in row[1:] for row in shape.sample[1:])
            if has_zero or not fits:  # Without a zero, most lists fit cost-first.
                fits += self.fits(readings("cost-first"))
        if counts_lines and shape.has_weighted_pairs and not any(map(is_steiner_system, fits)):
            fits += self.fits(readings("weighted-edgelist"))
        if fits and shape.is_numeric and not shape.could_be_counts:  # Then only a sound instance is evidence.
            sound = [fit for fit in fits if fit.draft.members and all(fit.draft.members)]
            fits = [] if shape.sizes == {2} else sound
        return distinct_fits(fits)

    def _readings_by_counts(self, counts_lines: bool) -> list[Reading]:
        """Those whose header would announce as many lines as there are."""
        shape = self.shape
        counts, below = [int(word) for word in shape.first[:2]], shape.lines_below
        candidates = []
        if below <= counts[0]:  # A vertex with no neighbour has an empty line.
            candidates += readings("metis")
        if counts_lines:
            candidates += readings("steiner" if shape.has_triples else "counted-edgelist")
        if below in (counts[0], sum(counts)):
            candidates += readings("hmetis")
        if shape.first[2:] == [f"{below}"] and shape.sizes <= {2, 3}:
            candidates += matrix_readings("mtx")
        return candidates

    def _orlib(self) -> list[Fit]:
        """One fit, or two if both layouts do."""
        if (fits := self.fits(readings("orlib"))) or self.shape.is_long:
            return fits
        both = self.fits([Reading(f"orlib by {rows}", "orlib", rows) for rows in ("edges", "vertices")])
        return both if len(both) == 2 else []

    @cached_property
    def has_sure_counts(self) -> bool:
        """Whether the first line is a header beyond doubt, even if it is open of which format."""
        return bool(self.counted) and self.shape.is_long and self.shape.sizes != {2}

    @cached_property
    def resembles_metis(self) -> bool:
        """Whether there is a line for each vertex, and the second count is far above any neighbour.

        A METIS file with a wrong count or a one-way edge still fits hMETIS, with most vertices unused.
        """
        first = self.shape.first
        if not self.counted or len(first) not in (2, 3):
            return False
        vertex_count, edge_count = int(first[0]), int(first[1])
        if self.shape.lines_below != vertex_count or edge_count <= vertex_count:
            return False
        has_edge_weights = len(first) == 3 and first[2].endswith("1")
        lines = islice(Lines(self.shape.text), 1, _MANY_LINES)
        neighbours = (word for words in lines for word in (words[::2] if has_edge_weights else words))
        return all(is_at_most(word, vertex_count) for word in neighbours)

    @cached_property
    def matrices(self) -> list[Fit]:
        """Only marks show a matrix. Distances look like any other numbers of a table."""
        if self.choices.within is not None:
            return []
        rows, table = self.shape.sample, self._table
        has_marks = is_matrix(rows) or is_matrix([row[1:] for row in rows[1:] if len(row) > 2])
        has_marks = has_marks or bool(table and has_mark_columns(table))
        is_named = bool(table and self.looks_headed and is_named_matrix(table))
        is_likely = (
            is_named or (has_marks and any(len(row) > 2 for row in rows)) or BITS.fullmatch(self.shape.text)
        )
        return self.fits(matrix_readings("matrix")) if is_likely else []

    @cached_property
    def _table(self) -> Proposal | None:
        """The table under the first wide row, whatever that holds."""
        try:
            grid = None if self.shape.is_numeric else plain_grid(self.shape.text)
            return Proposal(grid, Choices()) if grid and grid.rows[1:] else None
        except InputError:
            return None

    @cached_property
    def looks_headed(self) -> bool:
        return self._table is not None and looks_headed(self._table.grid)

    @cached_property
    def tables(self) -> list[Fit]:
        """A table with a known header."""
        is_table = not self.shape.is_numeric and has_header(self.shape.text, self.choices)
        return self.fits(readings("csv")) if is_table else []

    @cached_property
    def doubtful_tables(self) -> list[Fit]:
        """A table whose header could also be an edge, as can the 0,1,2 that pandas writes by default."""
        first = self.shape.text[:_LONGEST_PANDAS_HEADER].partition("\n")[0].removeprefix(",").split(",")
        if 1 < len(first) < _MOST_PANDAS_COLUMNS and first == _numbers(0, len(first)):
            columns = tuple(("vertices", heading) for heading in first)
            return self.fits([Reading("a table of pandas", columns=columns, format="csv")])
        return [] if self.shape.is_numeric else self.fits(readings("csv"))

    @cached_property
    def adjacency_lists(self) -> list[Fit]:
        shape, rows = self.shape, self.shape.sample
        heads = [row[0] for row in rows]
        if not rows or shape.is_numbered_pairs or (len(set(heads)) < len(heads) and "{" not in shape.body):
            return []
        is_marked = all(head.endswith(":") for head in heads) or any(row[-1][-1] == "}" for row in rows[1:3])
        is_numbered = shape.is_long and heads in (_numbers(0, len(rows)), _numbers(1, len(rows)))
        is_likely = is_marked or (shape.sizes != {2} and (is_numbered or adjlist.is_closed(shape.rows)))
        return self.fits(readings("adjlist")) if is_likely else []

    @cached_property
    def weighted_lists(self) -> list[Fit]:
        rows = self.shape.sample
        sizes = set(map(len, rows))
        if sizes not in ({3}, {4}, {2, 3}) or (sizes == {2, 3} and self.shape.is_numeric):
            return []
        below_header = rows[1:] or rows
        if not all(_NUMBER.fullmatch(row[2]) for row in below_header if len(row) > 2):
            return []
        weighted = Reading("weighted-edgelist", "weighted-edgelist")
        return self.fits([weighted]) or self.fits([weighted._replace(columns=(("demand", ""),))])

    @cached_property
    def edge_lists(self) -> list[Fit]:
        """An edge list, unless its lines plainly hold more than vertices."""
        shape, rows = self.shape, self.shape.sample
        is_weighted = all(
            len(row) == 3 and _NUMBER.fullmatch(row[2]) and not row[0].isdigit() for row in rows
        )
        has_syntax = any(map(_SYNTAX.search, chain(*rows)))
        if is_weighted or has_syntax or shape.has_other_numbers or shape.has_odd_first_line:
            return []
        label = "edgelist"
        if shape.hides_names:
            label += ", less the lines that start like a comment"
        if shape.starts_with_words:
            label += f", if {quoted(' '.join(rows[0]))} is no header"
        return self.fits([Reading(label, "edgelist")])

    @property
    def lists(self) -> list[Fit]:
        """None where the first line is surely a header, which a list would take for an edge."""
        if self.has_sure_counts or self.looks_headed:
            return []
        return self.adjacency_lists + self.weighted_lists + self.edge_lists


def _numbers(start: int, count: int) -> list[str]:
    return [f"{number}" for number in range(start, start + count)]
