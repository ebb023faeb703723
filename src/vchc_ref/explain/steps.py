"""The steps of the checker's run, told one by one. Any list of steps gives a result."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

from vchc_ref.checker.model import Instance
from vchc_ref.checker.proof.replay import Run
from vchc_ref.core.rational import Number, total
from vchc_ref.explain.figures import figure, named


class Event(NamedTuple):
    """A step, numbered from 0 as in the checker's messages, and the state just after it."""

    number: int
    vertex: int
    time: Number
    released: Sequence[int]
    closed: Sequence[int]
    open_edges: int
    pending: int
    pending_demand: Number
    """What the open edges of the pending vertices ask for."""
    pending_supply: Number


def events(run: Run) -> list[Event]:
    def after_each_step(spans: Iterable[tuple[int, int, Number]]) -> list[Number]:
        """The sum of the amounts that count from one step until another."""
        changes: list[Number] = [0] * (run.end + 1)
        for start, stop, amount in spans:
            if start < stop:
                changes[start] += amount
                changes[stop] -= amount
        return list(accumulate(changes))

    closed: list[list[int]] = [[] for _ in run.time_at]
    for e, step in enumerate(run.closed_at):
        closed[step].append(e)
    waits = [(run.saturated_at[v], run.released_at[v], run.solution.room[v]) for v in run.pending]
    first = (min(map(run.saturated_at.__getitem__, row), default=run.end) for row in run.instance.members)
    states = zip(
        closed,
        after_each_step((0, step, 1) for step in run.closed_at),
        after_each_step((start, stop, 1) for start, stop, _ in waits),
        after_each_step(zip(first, run.closed_at, run.instance.demands, strict=True)),
        after_each_step(waits),
        strict=False,
    )
    return [
        Event(i, step.vertex, step.time, step.released, *state)
        for i, (step, state) in enumerate(zip(run.steps, states, strict=False))
    ]


def told(instance: Instance, event: Event) -> str:
    """What happened in the step, as a sentence that follows the vertex's id."""
    if not event.released:
        whose, who = ("its", "it") if event.pending == 1 else ("their", "they")
        company = "" if event.pending == 1 else f", one of {event.pending:,}"
        return (
            f"saturates and becomes pending{company}: {whose} open edges ask for "
            f"{figure(event.pending_demand)}, and {who} can give {figure(event.pending_supply)}."
        )
    others = [v for v in event.released if v != event.vertex]
    demand = total(instance.demands[e] for e in event.closed)
    company = f"together with {named(instance.vertex_ids, others)}" if others else "alone"
    return (
        f"saturates and is released {company}. That closes "
        f"{named(instance.edge_ids, event.closed) or 'no edge'}, with demand {figure(demand)}."
    )
