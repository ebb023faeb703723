"""Read the section `bound` of version 2."""

from vchc_ref.checker.model import (
    Bound,
    Branch,
    Clique,
    Malformed,
    Node,
    Part,
    Prices,
    Rounding,
    Rule,
    Sparse,
)
from vchc_ref.checker.reading.document import most_repeated
from vchc_ref.checker.reading.numerals import NumberReader
from vchc_ref.checker.reading.shapes import columns, fields, positions, sequence, sequences, unexpected

_KEYS_OF_ANY_RULE = ("y", "z", "vertices", "rows", "limits")


def read_bound(value: object, vertex_count: int, edge_count: int, numbers: NumberReader) -> Bound:
    bound = fields(value, "bound", ("rows", "parts"))
    rules = sequence(bound["rows"], "bound.rows")
    parts = columns(bound["parts"], "bound.parts", ("vertices", "bound", "tree"), {})
    reader = _Reader(vertex_count, edge_count, len(rules), numbers)
    return Bound(
        rows=[reader.rule(rule, row) for row, rule in enumerate(rules)],
        parts=[
            reader.part(f"bound.parts[{p}]", vertices, parts["bound"][p], parts["tree"][p])
            for p, vertices in enumerate(parts["vertices"])
        ],
    )


class _Reader:
    """Reads the pieces of the section, and holds each position below the count of what it points to."""

    def __init__(self, vertex_count: int, edge_count: int, row_count: int, numbers: NumberReader) -> None:
        self._vertex_count = vertex_count
        self._edge_count = edge_count
        self._row_count = row_count
        self._numbers = numbers

    def rule(self, value: object, row: int) -> Rule:
        place = f"bound.rows[{row}]"
        name = fields(value, place, ("rule",), _KEYS_OF_ANY_RULE)["rule"]
        if name == "clique":
            rule = fields(value, place, ("rule", "vertices"))
            return Clique(self._vertices(rule["vertices"], f"{place}.vertices"))
        if name == "prices":
            rule = fields(value, place, ("rule", "y"), ("z",))
            return Prices(
                y=self._sparse(rule["y"], f"{place}.y", self._edge_count),
                z=self._sparse(rule.get("z", []), f"{place}.z", self._vertex_count),
            )
        if name == "rounding":
            rule = fields(value, place, ("rule", "rows"), ("limits",))
            return Rounding(
                # It can name only the rows before it, so no row rests on itself.
                rows=self._sparse(rule["rows"], f"{place}.rows", count=row),
                limits=self._sparse(rule.get("limits", []), f"{place}.limits", self._vertex_count),
            )
        raise unexpected(f"{place}.rule", '"prices", "clique" or "rounding"', name)

    def part(self, place: str, vertices: object, bound: object, tree: object) -> Part:
        nodes = sequence(tree, f"{place}.tree")
        return Part(
            vertices=self._vertices(vertices, f"{place}.vertices"),
            bound=self._numbers.one(bound, f"{place}.bound"),
            tree=[self._node(node, f"{place}.tree[{n}]") for n, node in enumerate(nodes)],
        )

    def _node(self, value: object, place: str) -> Node:
        node = fields(value, place, (), ("multipliers", "narrow", "branch"))
        return Node(
            branch=self._branch(node["branch"], f"{place}.branch") if "branch" in node else None,
            multipliers=self._sparse(node.get("multipliers", []), f"{place}.multipliers", self._row_count),
            narrow=self._vertices(node.get("narrow", []), f"{place}.narrow"),
        )

    def _branch(self, value: object, place: str) -> Branch:
        vertex, threshold = sequence(value, place, length=2)
        [vertex] = positions([vertex], f"{place}[0]", self._vertex_count)
        [threshold] = self._numbers.counts([threshold], f"{place}[1]")
        return Branch(vertex, threshold)

    def _vertices(self, value: object, place: str) -> list[int]:
        return positions(sequence(value, place), place + "[{}]", self._vertex_count)

    def _sparse(self, value: object, place: str, count: int) -> Sparse:
        """Pairs [position, number], with each position below `count` and none twice."""
        items = sequence(value, place)
        if not items:  # Common, since it stands for each list that is left out.
            return {}
        pairs = sequences(items, place + "[{}]")
        for index, pair in enumerate(pairs):
            if len(pair) != 2:
                raise Malformed(f"{place}[{index}]: expected [position, number], found {len(pair):,} entries")
        keys = positions([position for position, _ in pairs], place + "[{}][0]", count)
        numbers = self._numbers.many([number for _, number in pairs], place + "[{}][1]")
        sparse = dict(zip(keys, numbers, strict=True))
        if len(sparse) < len(keys):
            raise Malformed(f"{place}: the position {most_repeated(keys)} stands twice")
        return sparse
