"""Who pays for whom: the checker's charges, sorted by the vertex that they pay for."""

from collections import defaultdict
from enum import Enum
from heapq import nlargest
from typing import NamedTuple

from vchc_ref.checker.proof.replay import Run
from vchc_ref.core.rational import Number, total
from vchc_ref.explain.figures import MOST_NAMED


class Rule(Enum):
    """How a vertex is paid for. The value names the place in the paper and says what the vertex charges."""

    PENDING = "Lemma 5", "was pending, so it charges what it serves"
    TWICE = "Lemma 9, case 1", "needs several copies, so it charges twice what it serves"
    RELIEVED = "Lemma 9, case 2", "gave demand away, and charges what it served before"
    LOCATED = "Lemma 9, case 3", "needs one copy, and charges the demand that Lemma 6 locates"


class Share(NamedTuple):
    """What one edge pays to a vertex: units of its demand, at its price y."""

    edge: int
    units: Number
    price: Number
    amount: Number


class Payment(NamedTuple):
    """A chosen vertex's largest payers, and the number and the sum of the rest."""

    vertex: int
    rule: Rule
    income: Number
    deduction: Number
    shares: list[Share]
    others: int
    rest: Number


def payments(run: Run, vertices: list[int]) -> list[Payment]:
    y, shares = run.solution.dual.y, {v: list[Share]() for v in vertices}
    for e, v, units in run.solution.nonzero(run.proof.charges):
        if v in shares:
            shares[v].append(Share(e, units, y[e], units * y[e]))
    result = []
    for v, income in ((v, run.incomes[v]) for v in vertices):
        largest = nlargest(MOST_NAMED, shares[v], key=lambda share: share.amount)
        others, rest = len(shares[v]) - len(largest), income - total(share.amount for share in largest)
        result.append(Payment(v, _rule(run, v), income, _deduction(run, v), largest, others, rest))
    return result


def rule_totals(run: Run, chosen: list[int], costs: list[Number]) -> list[tuple[Rule, int, Number, Number]]:
    """For each rule: how many chosen vertices follow it, their cost, and their charges less deductions."""
    groups = defaultdict(list)
    for v in chosen:
        groups[_rule(run, v)].append(v)
    return [
        (
            rule,
            len(group),
            total(costs[v] for v in group),
            total(run.incomes[v] - _deduction(run, v) for v in group),
        )
        for rule in Rule
        if (group := groups[rule])
    ]


def _rule(run: Run, v: int) -> Rule:
    cases = {Rule.PENDING: run.was_pending, Rule.TWICE: run.several_copies, Rule.RELIEVED: run.relieved}
    return next((rule for rule, vertices in cases.items() if v in vertices), Rule.LOCATED)


def _deduction(run: Run, v: int) -> Number:
    """k·m·η: the part of a pending vertex's charges that its waiting added."""
    solution = run.solution
    return solution.k * run.instance.multiplicities[v] * solution.dual.eta[v] if v in run.was_pending else 0
