"""The integer program in CPLEX's LP format."""

from collections.abc import Iterable, Iterator
from itertools import chain

from vchc_ref.core.instance import Instance
from vchc_ref.formats.exports.decimals import DecimalProgram, Numeral
from vchc_ref.formats.exports.program import incident_edges, preamble
from vchc_ref.formats.exports.stream import Document

_TERMS_PER_LINE = 4
"""Some readers refuse a line of more than 255 characters, and a term may have 50."""


def lp_document(instance: Instance, k: int) -> Document:
    """The program with k·m copies."""
    program = DecimalProgram(instance, k)
    return Document(chain(preamble("\\", instance, k, program.notes), _sections(program)), program.notes)


def _sections(program: DecimalProgram) -> Iterator[str]:
    yield "Minimize\n"
    yield f" cost: {_wrapped(f'+ {weight.text} x_{v}' for v, weight in enumerate(program.weights))}\n"
    yield "Subject To\n"
    yield from _rows(program)
    yield "Bounds\n"
    yield from (f" 0 <= x_{v} <= {limit.text}\n" for v, limit in enumerate(program.limits))
    yield "Generals\n"
    yield f" {_wrapped(f'x_{v}' for v in range(len(program.limits)))}\n"
    yield "End\n"


def _rows(program: DecimalProgram) -> Iterator[str]:
    members = program.instance.members
    for e, demand in enumerate(program.demands):
        scale = _factor(demand)
        served = _wrapped(f"+ {scale}h_{e}_{v}" for v in members[e]) or "0 x_0"
        yield f" demand_{e}: {served} >= {demand.text}\n"
    for v, edges in enumerate(incident_edges(program.instance)):
        capacity = program.capacities[v]
        scale = _factor(capacity)
        terms = [f"{capacity.text} x_{v}", *(f"- {scale}h_{e}_{v}" for e in edges)]
        yield f" capacity_{v}: {_wrapped(terms)} >= 0\n"
    for e, demand in enumerate(program.demands):
        scale = _factor(demand)
        for v in members[e]:
            yield f" link_{e}_{v}: {demand.text} x_{v} - {scale}h_{e}_{v} >= 0\n"


def _factor(numeral: Numeral) -> str:
    return "" if numeral.scale == 1 else f"{numeral.scale} "


def _wrapped(terms: Iterable[str]) -> str:
    """The terms on lines that are short enough for every reader."""
    listed = list(terms)
    starts = range(0, len(listed), _TERMS_PER_LINE)
    return "\n   ".join(" ".join(listed[at : at + _TERMS_PER_LINE]) for at in starts).removeprefix("+ ")
