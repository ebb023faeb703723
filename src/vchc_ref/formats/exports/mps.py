"""The integer program in free MPS format."""

from collections.abc import Iterator
from itertools import chain

from vchc_ref.core.instance import Instance
from vchc_ref.formats.exports.decimals import DecimalProgram
from vchc_ref.formats.exports.program import incident_edges, preamble
from vchc_ref.formats.exports.stream import Document


def mps_document(instance: Instance, k: int) -> Document:
    """The program with k·m copies."""
    program = DecimalProgram(instance, k)
    return Document(chain(preamble("*", instance, k, program.notes), _sections(program)), program.notes)


def _sections(program: DecimalProgram) -> Iterator[str]:
    members = program.instance.members
    yield "NAME vchc FREE\nROWS\n N cost\n"  # Without the word FREE, CBC expects fixed columns.
    yield from (f" G demand_{e}\n" for e in range(len(members)))
    yield from (f" G capacity_{v}\n" for v in range(len(program.capacities)))
    yield from (f" G link_{e}_{v}\n" for e, edge in enumerate(members) for v in edge)
    yield "COLUMNS\n MARKER 'MARKER' 'INTORG'\n"
    yield from _copy_columns(program)
    yield " MARKER 'MARKER' 'INTEND'\n"
    yield from _assignment_columns(program)
    yield "RHS\n"
    yield from (f" RHS demand_{e} {demand.text}\n" for e, demand in enumerate(program.demands))
    yield "BOUNDS\n"
    yield from (f" UP BOUND x_{v} {limit.text}\n" for v, limit in enumerate(program.limits))
    yield "ENDATA\n"


def _copy_columns(program: DecimalProgram) -> Iterator[str]:
    for v, edges in enumerate(incident_edges(program.instance)):
        yield f" x_{v} cost {program.weights[v].text} capacity_{v} {program.capacities[v].text}\n"
        yield from (f" x_{v} link_{e}_{v} {program.demands[e].text}\n" for e in edges)


def _assignment_columns(program: DecimalProgram) -> Iterator[str]:
    for e, demand in enumerate(program.demands):
        for v in program.instance.members[e]:
            yield (
                f" h_{e}_{v} demand_{e} {demand.scale} capacity_{v} -{program.capacities[v].scale}\n"
                f" h_{e}_{v} link_{e}_{v} -{demand.scale}\n"
            )
