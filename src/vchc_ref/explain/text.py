"""The explanation for a terminal. Its own words are plain ASCII, and every id is quoted and escaped."""

from collections.abc import Iterable, Iterator, Sequence

from vchc_ref.checker.bound import Primal
from vchc_ref.checker.display import printable
from vchc_ref.checker.proof.replay import Run
from vchc_ref.core.flows.shortfall import Shortfall
from vchc_ref.core.instance import Shortage
from vchc_ref.core.rational import Number
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import quoted
from vchc_ref.explain.checks import Witness
from vchc_ref.explain.derivation import Derivation
from vchc_ref.explain.explanation import Explanation, Listing
from vchc_ref.explain.figures import MOST_NAMED, figure, named, optional_figure
from vchc_ref.explain.payments import payments, rule_totals
from vchc_ref.explain.steps import told


def text_lines(explanation: Explanation) -> Iterator[str]:
    """What follows the checker's verdict."""
    for title, lines in _sections(explanation):
        yield ""
        yield title
        yield from (f"  {printable(line)}".rstrip() for line in lines)


def _sections(explanation: Explanation) -> Iterator[tuple[str, Iterable[str]]]:
    plan, run, instance = explanation.plan, explanation.run, explanation.instance
    title = f"{quoted(instance.name)}: " if instance.name else ""
    about = [f"{title}f = {explanation.f}, k = {figure(explanation.k)}. A number after ~ is rounded."]
    if explanation.failures:
        about.append("What follows is worked out from the rejected certificate, so do not rely on it.")
    if explanation.solution and not run:
        about.append(
            "The certificate has no proof section, so there are no steps, charges or lemmas to show."
        )
    yield "Instance", about
    if explanation.shortage:
        yield "Hall set", _hall_set(explanation, explanation.shortage)
    if explanation.shortfall and explanation.shortfall.amount:
        yield "Shortfall", _shortfall(explanation, explanation.shortfall)
    if explanation.free is not None:
        yield "Unserved demand", _unserved(explanation, explanation.free)
    if run:
        yield "The run", _run(explanation, run)
    if plan:
        yield "Loads against capacities", _loads(explanation, plan)
        yield (
            "Assignment and lower bound" if explanation.solution else "Assignment",
            _assignment(explanation, plan),
        )
    if explanation.derivation:
        yield "How the lower bound arises", _derivation(explanation.derivation)
    if run:
        yield "Who pays for whom", _payments(explanation, run)
    yield "Checks, each where it is tightest", _checks(explanation)


def _hall_set(explanation: Explanation, short: Shortage) -> Iterator[str]:
    instance = explanation.instance
    copies = "the original multiplicities" if short.factor == 1 else "k times the multiplicities"
    demand, supply = figure(short.demand), figure(short.supply)
    yield f"Its edges ask for {demand}. With {copies}, their vertices give {supply}."
    edges, vertices = explanation.hall_edges(short.edges), explanation.hall_vertices(short.vertices)
    yield from _table(
        ("edge", "demand"),
        [(quoted(instance.edge_ids[e]), instance.demands[e]) for e in edges.positions],
        edges,
    )
    rows = []
    for v in vertices.positions:
        count, capacity = short.factor * instance.multiplicities[v], instance.capacities[v]
        rows.append((quoted(instance.vertex_ids[v]), count, capacity, count * capacity))
    yield from _table(("vertex", "copies", "capacity", "gives"), rows, vertices)


def _shortfall(explanation: Explanation, shortfall: Shortfall) -> Iterator[str]:
    instance = explanation.instance
    amount = figure(shortfall.amount, explanation.shortfall_way)
    yield (
        f"Within the original multiplicities, {amount} of the demand of "
        f"{figure(explanation.demand)} has to stay unserved; vchc optimize allows that with --unserved."
    )
    if shortfall.out_of_reach:
        yield f"No vertex can serve {named(instance.edge_ids, shortfall.out_of_reach)}."
    if shortfall.full:
        yield f"These vertices are full: {named(instance.vertex_ids, shortfall.full)}."


def _unserved(explanation: Explanation, free: int) -> Iterator[str]:
    instance, plan = explanation.instance, explanation.plan
    yield (
        f"Up to {figure(instance.capacities[free])} of the demand of {figure(explanation.demand)} may stay "
        f"unserved. The free vertex {quoted(instance.vertex_ids[free])} takes it."
    )
    if plan:
        listing = explanation.unserved_edges()
        rows = [
            (quoted(instance.edge_ids[e]), instance.demands[e], explanation.unserved_of[e])
            for e in listing.positions
        ]
        yield f"This plan leaves {figure(explanation.unserved)} unserved."
        yield from _table(("edge", "demand", "unserved"), rows, listing)


def _run(explanation: Explanation, run: Run) -> Iterator[str]:
    instance = explanation.instance
    yield explanation.run_totals(run)
    for skipped, event in explanation.steps():
        if skipped:
            yield f"... {counted(skipped, 'step')} left out; --rows shows more"
        vertex = quoted(instance.vertex_ids[event.vertex])
        yield f"step {event.number}, time {figure(event.time)}: {vertex} {told(instance, event)}"


def _loads(explanation: Explanation, plan: Primal) -> Iterator[str]:
    instance, listing = explanation.instance, explanation.loaded(plan)
    past = set(explanation.past_limit(plan))
    copies, vertices = counted(explanation.copies, "copy", "copies"), len(explanation.chosen)
    yield (
        f"{copies} of {counted(vertices, 'vertex', 'vertices')}, at a cost of {figure(plan.cost, 'up')}; "
        f"{len(past):,} past the original limit."
    )
    columns = plan.loads, instance.capacities, plan.copies, instance.multiplicities, explanation.costs
    rows = [
        (
            quoted(instance.vertex_ids[v]),
            *(column[v] for column in columns),
            "past its limit" if v in past else "",
        )
        for v in listing.positions
    ]
    yield from _table(("vertex", "load", "capacity", "copies", "limit", "cost", ""), rows, listing)


def _assignment(explanation: Explanation, plan: Primal) -> Iterator[str]:
    instance, solution, listing = explanation.instance, explanation.solution, explanation.served()
    if solution:
        yield (
            f"lower bound {figure(solution.lower_bound, explanation.bound_way)} = value of all demand "
            f"{figure(solution.demand_value)} - sum of m*eta {figure(solution.eta_value)}"
        )
    rows = []
    for e in listing.positions:
        shares = explanation.shares(plan, e)
        served = [f"{explanation.vertex_name(v)} {figure(amount)}" for v, amount in shares[:MOST_NAMED]]
        if len(shares) > MOST_NAMED:
            served.append(f"{len(shares) - MOST_NAMED:,} more")
        demand = instance.demands[e]
        prices = (solution.dual.y[e], demand * solution.dual.y[e]) if solution else ()
        rows.append((quoted(instance.edge_ids[e]), demand, *prices, ", ".join(served)))
    yield from _table(
        ("edge", "demand", *(("price y", "value") if solution else ()), "served by"), rows, listing
    )


def _derivation(derivation: Derivation) -> Iterator[str]:
    yield derivation.summary
    yield from _table(("part", "vertices", "nodes", "bound", "cover's cost"), derivation.parts)
    yield from _table(("row", "rule", "inequality"), derivation.rows)
    yield derivation.lead
    yield from ("  " * (depth + 1) + text for depth, text in derivation.outline)


def _payments(explanation: Explanation, run: Run) -> Iterator[str]:
    instance, listing, costs = explanation.instance, explanation.paid(), explanation.costs
    if listing.note:
        totals = [(rule.value[0], *numbers) for rule, *numbers in rule_totals(run, explanation.chosen, costs)]
        yield from _table(("paid by", "vertices", "cost", "charges"), totals, listing)
    elif not listing.positions:
        yield "No vertex is chosen."
    for v, rule, income, deduction, shares, others, rest in payments(run, listing.positions):
        less = f", less k*m*eta = {figure(deduction)}" if deduction else ""
        yield f"{quoted(instance.vertex_ids[v])} {rule.value[1]} ({rule.value[0]})."
        yield f"  It costs {figure(costs[v], 'up')} and gets {figure(income)}{less}:"
        for e, units, price, amount in shares:
            payer = quoted(instance.edge_ids[e])
            yield f"    {figure(amount)} from {payer} ({figure(units)} at {figure(price)})"
        if others:
            yield f"    {figure(rest)} from {counted(others, 'more edge')}"


def _checks(explanation: Explanation) -> Iterator[str]:
    for check, caption, witnesses in explanation.accounts:
        yield f"{'holds' if check.holds else 'FAILS'}  {check.name}: {caption}"
        if not check.holds:
            yield f"         {check.message}"
        yield from (f"         {_sides(witness)}" for witness in witnesses)


def _sides(witness: Witness) -> str:
    left, right, slack = map(optional_figure, (witness.left, witness.right, witness.slack))
    statement = f"{witness.left_name} {witness.relation} {witness.right_name or right}"
    where = f" at {witness.place}" if witness.place else ""
    missed = "" if witness.is_met else " (not met)"
    return f"{statement}: {left} {witness.relation} {right}; slack {slack}{where}{missed}"


def _table(
    heads: Sequence[str], rows: Sequence[Sequence[str | Number]], listing: Listing | None = None
) -> Iterator[str]:
    """Text to the left of its column, and numbers to the right."""
    if not rows:
        return
    cells = [heads, *([cell if isinstance(cell, str) else figure(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    aligns = [str.ljust if isinstance(cell, str) else str.rjust for cell in rows[0]]
    for row in cells:
        yield "  ".join(align(cell, width) for align, cell, width in zip(aligns, row, widths, strict=True))
    if listing and listing.note:
        yield f"{listing.note}; --rows shows more."
