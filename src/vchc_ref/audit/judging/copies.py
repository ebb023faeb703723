"""An answer that says how many copies it buys, in place of an assignment or beside one."""

from dataclasses import replace

from vchc_ref.audit.judging.answers import Answer, Objection
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.rational import Number, Rational, total
from vchc_ref.core.support.display import counted, shown
from vchc_ref.core.support.errors import quoted


def with_flow(answer: Answer, tolerance: Number) -> Answer:
    """The answer with whole copies, and with an assignment into them if it has none."""
    instance, k, copies = answer.instance, answer.parts.k, []
    for name, stated, limit in zip(
        instance.vertex_ids, answer.copies or (), instance.multiplicities, strict=True
    ):
        count = int((stated + Rational(1, 2)) // 1)
        if count < 0 or abs(stated - count) > tolerance * max(1, count):
            raise Objection("cover", f"vertex {quoted(name)} has {shown(stated)} copies, which is no count")
        if count > k * limit:
            sides = f"{counted(count, 'copy', 'copies')}, but k*m is only {shown(k * limit)}"
            raise Objection("multiplicity", f"vertex {quoted(name)} has {sides}")
        copies.append(count)
    answer = replace(answer, copies=[*copies])
    if answer.parts.assignment is not None:
        return answer
    room = [count * c for count, c in zip(copies, instance.capacities, strict=True)]
    routing = Routing(instance, room)
    if (edges := routing.complete()) is None:
        return answer.having(assignment=routing.table())
    asked = total(instance.demands[e] for e in edges)
    held = total(room[v] for v in {v for e in edges for v in instance.members[e]})
    first, others = f"edge {quoted(instance.edge_ids[edges[0]])}", len(edges) - 1
    subject = f"{first} and {counted(others, 'other')} ask" if others else f"{first} asks"
    raise Objection("cover", f"{subject} for {shown(asked)}, but the copies there hold only {shown(held)}")


def require_room(answer: Answer) -> None:
    """The stated copies hold the assignment."""
    for v, stated in enumerate(answer.copies or ()):
        if (needed := answer.solution.copies[v]) > stated:
            vertex = f"vertex {quoted(answer.instance.vertex_ids[v])}"
            raise answer.objection(
                "claims", f"{vertex} has {shown(stated)} copies, but its load needs {shown(needed)}"
            )
