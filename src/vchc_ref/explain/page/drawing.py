"""A small instance as two columns, edges and vertices, joined by ribbons as wide as the demand served."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from vchc_ref.core.rational import Number, Rational, total
from vchc_ref.explain.explanation import Explanation

_MOST_ROWS, _MOST_LINKS = 30, 160
"""With more, the drawing is too tall to take in, or its lines too tangled to follow."""
_ROW_HEIGHT, _THICKEST, _THINNEST = 58, 40, 2
"""In pixels. The thickest ribbon leaves a gap between two rows, and the thinnest can still be seen."""
_SWEEPS = 8
"""The order of so few rows settles in a few sweeps. It may also go round in a circle, so they are counted."""

Pair = tuple[int, int]
"""An edge and one of its vertices."""
_RIBBON_PULL = 8
"""Beside 1 for a line, since ribbons that cross hide far more than lines do."""


class Link(NamedTuple):
    """From an edge to one of its vertices, in pixels. It is a ribbon if `width` is not 0."""

    edge: int
    vertex: int
    amount: Number
    start: int
    end: int
    width: int


class Drawing(NamedTuple):
    edges: list[int]
    vertices: list[int]
    links: list[Link]
    height: int


def drawing(explanation: Explanation) -> Drawing | None:
    """The whole instance if it is small; otherwise the Hall set of an infeasible one, if that is small."""
    instance, plan, short = explanation.instance, explanation.plan, explanation.shortage
    parts: list[tuple[Sequence[int], Sequence[int]]] = [
        (range(len(instance.edge_ids)), range(len(instance.vertex_ids)))
    ]
    if short and not plan:
        parts.append((short.edges, short.vertices))
    for edges, vertices in parts:
        if not 0 < max(len(edges), len(vertices)) <= _MOST_ROWS:
            continue
        amounts: dict[Pair, Number] = {(e, v): 0 for e in edges for v in instance.members[e]}
        if plan:
            amounts |= {(e, v): amount for e in edges for v, amount in explanation.shares(plan, e)}
        if len(amounts) <= _MOST_LINKS:
            return _laid_out(*_untangled(list(edges), list(vertices), amounts), amounts)
    return None


def _untangled(
    edges: list[int], vertices: list[int], amounts: Mapping[Pair, Number]
) -> tuple[list[int], list[int]]:
    """Sort each column by where its neighbours stand, again and again. Ribbons pull harder than lines."""
    pulls = {pair: _RIBBON_PULL if amount else 1 for pair, amount in amounts.items()}
    reversed_pulls = {(v, e): pull for (e, v), pull in pulls.items()}
    for _ in range(_SWEEPS):
        edges = _by_neighbours(edges, vertices, pulls)
        vertices = _by_neighbours(vertices, edges, reversed_pulls)
    return edges, vertices


def _by_neighbours(column: list[int], other: list[int], pulls: Mapping[Pair, int]) -> list[int]:
    def middle(item: int) -> Number:
        row = [pulls.get((item, neighbour), 0) for neighbour in other]
        return Rational(sum(at * pull for at, pull in enumerate(row)), sum(row)) if any(row) else len(other)

    return sorted(column, key=middle)


def _laid_out(edges: list[int], vertices: list[int], amounts: Mapping[Pair, Number]) -> Drawing:
    height = _ROW_HEIGHT * max(len(edges), len(vertices))
    pairs = [(e, v) for e in edges for v in vertices if (e, v) in amounts]
    sums = [total(abs(amounts.get((e, v), 0)) for v in vertices) for e in edges]
    sums += [total(abs(amounts.get((e, v), 0)) for e in edges) for v in vertices]
    widths = [
        max(_THINNEST, int(_THICKEST * amounts[pair] // max(sums))) if amounts[pair] else 0 for pair in pairs
    ]
    starts = _stacked(edges, [e for e, _ in pairs], widths, height)
    ends = _stacked(vertices, [v for _, v in pairs], widths, height)
    links = [
        Link(*pair, amounts[pair], *rest) for pair, *rest in zip(pairs, starts, ends, widths, strict=True)
    ]
    return Drawing(edges, vertices, sorted(links, key=lambda link: link.width > 0), height)


def _stacked(column: list[int], owners: list[int], widths: list[int], height: int) -> list[int]:
    """Where each link meets its owner in the column: side by side, about the middle of the owner's row."""
    doubled: defaultdict[int, int] = defaultdict(int)
    for owner, width in zip(owners, widths, strict=True):
        doubled[owner] -= width
    middles = []
    for owner, width in zip(owners, widths, strict=True):
        middle = height * (2 * column.index(owner) + 1) // len(column)
        middles.append((middle + doubled[owner] + width) // 2)
        doubled[owner] += 2 * width
    return middles
