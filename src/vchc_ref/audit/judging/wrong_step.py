"""The first step of a proof that no order of ties allows. It explains a verdict, and never gives one."""

from heapq import heapify, heappop, heapreplace

from vchc_ref.audit.judging.answers import Answer
from vchc_ref.audit.judging.saturation_times import SaturationTimes
from vchc_ref.core.incremental.self_containment import PendingFlow
from vchc_ref.core.rational import Number
from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import LONGEST_QUOTE, quoted


def first_wrong_step(answer: Answer) -> str | None:
    """Follow the answer's own choices among ties, until it takes a step that the algorithm cannot."""
    if answer.parts.proof is None or answer.parts.status != "cover":
        return None
    instance, steps = answer.instance, answer.parts.proof.saturation_order
    times = SaturationTimes(instance, answer.parts.k)
    flow = PendingFlow(instance.members, times.incident, instance.demands, times.supplies)
    waiting = [(times.due(v), v) for v, demand in enumerate(times.open_demand) if demand]
    heapify(waiting)

    def name(v: int) -> str:
        text = instance.vertex_ids[v]
        return text if text.isidentifier() and len(text) < LONGEST_QUOTE else quoted(text)

    for number, (u, time, released) in enumerate(steps):
        took = f"step {number}: you took {name(u)} at time {shown(time)}"
        if not times.open_demand[u]:
            return f"{took}; it has saturated before, or has no open edge that it can serve"
        due, first = _earliest(times, waiting)
        if (own := times.due(u)) != due or time != due:
            return f"{took}; {name(u if own == due else first)} saturates at {shown(due)}"
        right, closed = flow.admit(u, times.open_demand[u], number)
        if missed := {*right} - {*released}:
            return f"{took} and left {name(min(missed))} pending; this step releases it"
        if hasty := {*released} - {*right}:
            return f"{took} and released {name(min(hasty))}; this step does not release it"
        times.saturate(u)
        times.close(closed, time)
    if any(times.open_demand):
        due, first = _earliest(times, waiting)
        return f"step {len(steps)}: you stopped; {name(first)} saturates at {shown(due)}"
    return None


def _earliest(times: SaturationTimes, waiting: list[tuple[Number, int]]) -> tuple[Number, int]:
    """A vertex is only ever delayed, so an old key is a lower bound."""
    while True:
        key, v = waiting[0]
        if not times.open_demand[v]:
            heappop(waiting)
        elif (due := times.due(v)) == key:
            return key, v
        else:
            heapreplace(waiting, (due, v))
