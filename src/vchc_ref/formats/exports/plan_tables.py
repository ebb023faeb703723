"""The plan as three tables that can be handed on: a summary, the chosen vertices and the assignment.

The workbook has a sheet for each, and `Result.tables` gives the same rows.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from vchc_ref.core.certificate import Certificate, Cover
from vchc_ref.core.rational import DIGITS_OF_A_DOUBLE, Number, Rational, total
from vchc_ref.core.support.display import rounded
from vchc_ref.partial_covers import free_vertex, shortfall_of

_LARGEST_DOUBLE = 10**300
"""Round, and safely within the range of a double. So is its reciprocal."""

Cell = str | Number | None
Spelling = Callable[[str], str]
"""How an id is written."""


class PlanTable(NamedTuple):
    headings: tuple[str, ...]
    rows: Iterator[tuple[Cell, ...]]


def plan_tables(certificate: Certificate, spell: Spelling = str) -> dict[str, PlanTable]:
    """The free vertex of a partial cover is in no table. What it takes has a column of its own."""
    free = free_vertex(certificate.instance)
    amounts = ("served",) if free is None else ("served", "unserved")
    return {
        "summary": PlanTable(("item", "value"), _summary_rows(certificate, free, spell)),
        "vertices": PlanTable(
            ("vertex", "copies", "limit", "cost", "load", "room"), _vertex_rows(certificate, free, spell)
        ),
        "assignment": PlanTable(("edge", "vertex", *amounts), _assignment_rows(certificate, free, spell)),
    }


def _summary_rows(certificate: Certificate, free: int | None, spell: Spelling) -> Iterator[tuple[str, Cell]]:
    instance, cover = certificate.instance, certificate.cover
    verdict, meaning = _verdict(certificate, is_partial=free is not None)
    yield "verdict", verdict
    yield "meaning", meaning
    if instance.name:
        yield "name", spell(instance.name)
    demand = total(instance.demands)
    yield "demand", demand
    if free is not None:
        yield "may stay unserved", instance.capacities[free]
    if cover:
        yield from _totals(cover, free, demand)
    shortfall = shortfall_of(certificate)
    yield "shortfall", shortfall.amount
    yield from (("edge out of reach", spell(instance.edge_ids[e])) for e in shortfall.out_of_reach)
    yield from (("full vertex", spell(instance.vertex_ids[v])) for v in shortfall.full)


def _verdict(certificate: Certificate, is_partial: bool) -> tuple[str, str]:
    cover = certificate.cover
    goal = "leaves at most the allowed demand unserved" if is_partial else "serves all demand"
    if cover is None:
        return "infeasible", f"No plan within the limits on copies {goal}."
    if cover.is_optimal:
        return "optimal", f"This is a cheapest plan within the limits on copies that {goal}."
    if cover.is_within_limits:
        return "feasible", f"This plan keeps the limits on copies and {goal}. A cheaper one may exist."
    if certificate.hall_set is not None:
        return "past the limits", f"This plan passes the limits on copies. No plan within them {goal}."
    return (
        "past the limits",
        "This plan passes the limits on copies. The lower bound is for plans within them.",
    )


def _totals(cover: Cover, free: int | None, demand: Number) -> Iterator[tuple[str, Number]]:
    unserved = 0 if free is None else cover.loads[free]
    copies = [count for v, count in enumerate(cover.copies) if count and v != free]
    yield "served", demand - unserved
    yield "unserved", unserved
    yield "chosen vertices", len(copies)
    yield "copies", sum(copies)
    yield "cost", cover.cost
    yield "lower bound", cover.lower_bound


def _vertex_rows(certificate: Certificate, free: int | None, spell: Spelling) -> Iterator[tuple[Cell, ...]]:
    instance, cover = certificate.instance, certificate.cover
    if cover is None:
        return
    for v, (copies, load) in enumerate(zip(cover.copies, cover.loads, strict=True)):
        if copies and v != free:
            cost, room = copies * instance.weights[v], copies * instance.capacities[v] - load
            yield spell(instance.vertex_ids[v]), copies, instance.multiplicities[v], cost, load, room


def _assignment_rows(
    certificate: Certificate, free: int | None, spell: Spelling
) -> Iterator[tuple[Cell, ...]]:
    instance, cover = certificate.instance, certificate.cover
    if cover is None:
        return
    vertices = [*map(spell, instance.vertex_ids)]
    none_unserved = () if free is None else (0,)
    for edge, members, row in zip(instance.edge_ids, instance.members, cover.assignment, strict=True):
        for v, amount in zip(members, row, strict=True):
            if amount and v == free:
                yield spell(edge), None, 0, amount
            elif amount:
                yield spell(edge), vertices[v], amount, *none_unserved


def plain_cell(cell: Cell) -> str | int | float | None:
    """A number as an `int` if it is whole, or else as the nearest float. Beyond floats it is text."""
    if cell is None or isinstance(cell, str):
        return cell
    if cell and not Rational(1, _LARGEST_DOUBLE) < abs(cell) < _LARGEST_DOUBLE:
        return rounded(cell, DIGITS_OF_A_DOUBLE)
    return int(cell) if cell.denominator == 1 else int(cell.numerator) / int(cell.denominator)
