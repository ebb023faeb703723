"""The search itself: rounds of drawn cases and of climbs, and the shrinking of what they find."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial
from itertools import count, product
from random import Random
from typing import NamedTuple

from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import printable
from vchc_ref.core.support.long_runs import stage
from vchc_ref.fuzz.claims import CONJECTURE, Claim
from vchc_ref.fuzz.tally import Tally
from vchc_ref.fuzz.trial import Trial
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.climbing.climb import Peak, climb
from vchc_ref.search.climbing.shrinking import shrink_levelled
from vchc_ref.search.generating.seeding import sample
from vchc_ref.search.shards.workers import Workers, here
from vchc_ref.search.shrinking import size

DEFAULT_EXAMPLES = 3000  # Some seconds.
DEFAULT_FOR_RATIO = 40_000  # It mostly stops far sooner, at the first counterexample.
_FIRST_CLIMB = 350  # Each round doubles it, so that a short search has every goal and a long one gets far.
_SHARD_SIZE = 1000  # Some seconds of work, so that many workers share a search evenly.
_RATIO_SHARD_SIZE = 5000  # A climb on a ratio needs longer to get past f.
_RANKS = (2, 3, 4, 5)  # The bounds on f. With more, a worst case no longer fits in a small instance.


class Task(NamedTuple):
    """A shard: a climb towards a claim's goal, or without one, cases as Hypothesis draws them."""

    goal: str | None
    scope: Scope
    seed: str
    examples: int


class Counterexample(NamedTuple):
    claim: str
    case: Case
    message: str


class Outcome(NamedTuple):
    claims: Sequence[Claim]
    seed: int
    tally: Tally
    counterexamples: list[Counterexample]


def fuzz(claims: Sequence[Claim], scope: Scope, seed: int, examples: int, workers: Workers = here) -> Outcome:
    tally = Tally()
    with (
        stage("searching:", lambda: f"{tally.evaluated:,} of {examples:,} instances"),
        closing(workers(partial(search_shard, claims), tasks(claims, scope, seed, examples))) as tallies,
    ):
        for part in tallies:
            tally.add(part)
            if _is_settled(claims, tally):
                break
    with stage("shrinking"):
        found = [
            _shrunk(claim, scope, tally.smallest[claim.name]) for claim in claims if tally.broken[claim.name]
        ]
    return Outcome(claims, seed, tally, found)


def _is_settled(claims: Sequence[Claim], tally: Tally) -> bool:
    """A conjecture that is tried alone needs only one counterexample."""
    return len(claims) == 1 and CONJECTURE in tally.broken


def tasks(claims: Sequence[Claim], scope: Scope, seed: int, examples: int) -> Iterator[Task]:
    """The shards. More examples only add to the same ones."""
    for task in _rounds(claims, scope, seed):
        yield task._replace(examples=min(examples, task.examples))
        if (examples := examples - task.examples) <= 0:
            return


def _rounds(claims: Sequence[Claim], scope: Scope, seed: int) -> Iterator[Task]:
    names = [claim.name for claim in claims]
    corners = {claim.goal: _corners(claim, scope, f"{seed}/{claim.goal}") for claim in claims}
    for number in count():
        length = _FIRST_CLIMB << min(number, 10)
        if names != [CONJECTURE]:
            yield Task(None, scope, f"{seed}/{number}", min(2 * length, _SHARD_SIZE))
        for goal, scopes in corners.items():
            most = _RATIO_SHARD_SIZE if goal == "ratio" else _SHARD_SIZE
            yield Task(goal, scopes[number % len(scopes)], f"{seed}/{number}/{goal}", min(length, most))


def _corners(claim: Claim, scope: Scope, seed: str) -> list[Scope]:
    """Each climb keeps to one k and one bound on f, or all would end where equality is easiest to reach."""
    ranks = [scope.rank] if scope.max_rank or claim.name == CONJECTURE else _RANKS
    promised = claim.goal == "ratio" and claim.name != CONJECTURE
    ks = [k for k in scope.ks if k > 1 or not promised] or scope.ks
    corners = [replace(scope, max_rank=min(rank, scope.rank), ks=(k,)) for rank, k in product(ranks, ks)]
    return Random(seed).sample(corners, len(corners))


def search_shard(claims: Sequence[Claim], task: Task) -> Tally:
    tally = Tally()

    def height(case: Case) -> Number | None:
        trial, nearness = _visit(case, claims, tally)
        if trial is None:
            return 0
        if task.goal in ("ratio", "branches"):
            return trial.quotient if task.goal == "ratio" else len(trial.branches)
        # The factor f draws the climb to large edges.
        return case.instance.f * nearness[task.goal] if task.goal in nearness else None

    if task.goal is None:
        for case in sample(task.scope, task.seed, task.examples):
            _visit(case, claims, tally)
    else:
        problem = height, task.scope, task.seed, task.examples
        climb(*problem, enough=lambda _: _is_settled(claims, tally), level_only=task.goal == "ratio")
    return tally


def _visit(case: Case, claims: Sequence[Claim], tally: Tally) -> tuple[Trial | None, dict[str, Number]]:
    """Try every claim on the case. For each that holds, give the summed nearness of its comparisons."""
    trial, verdicts = _verdicts(case, claims)
    tally.evaluated += 1
    tally.tried.update(verdicts.keys())
    nearness: dict[str, Number] = {}
    for claim in claims:
        if verdicts.get(claim.name) is not None:
            tally.broken[claim.name] += 1
            tally.note_failures(claim.name, [case])
        elif trial and claim.name in verdicts:
            shares = claim.nearness(trial)
            nearness[claim.name] = sum(shares.values())
            for comparison, share in shares.items():
                tally.note_nearness(claim.name, comparison, Peak(share, case))
    if trial:
        tally.too_large += not trial.enumerated
        tally.branches.update(trial.branches)
        if trial.quotient is not None:
            tally.note_quotient(Peak(trial.quotient, case))
    return trial, nearness


def _verdicts(case: Case, claims: Sequence[Claim]) -> tuple[Trial | None, dict[str, str | None]]:
    """For each claim that applies, its objection or None. A crash of the solver breaks the claims."""
    try:
        trial = Trial(case)
    except Exception as error:
        return None, {claim.name: _crash(error) for claim in claims}
    verdicts = {}
    for claim in claims:
        if claim.applies(trial):
            try:
                verdicts[claim.name] = claim.objection(trial)
            except Exception as error:
                verdicts[claim.name] = _crash(error)
    return trial, verdicts


def _crash(error: Exception) -> str:
    return f"the solver crashed with {printable(repr(error))}"


def _shrunk(claim: Claim, scope: Scope, starts: Sequence[Case]) -> Counterexample:
    def objection(case: Case) -> str | None:
        return _verdicts(case, [claim])[1].get(claim.name)

    shrunk = (shrink_levelled(start, scope, lambda case: objection(case) is not None) for start in starts)
    case = min(shrunk, key=size)
    return Counterexample(claim.name, case, str(objection(case)))


def smallest_as_bad(worst: Peak) -> Case:
    """A small case with the same f, k and cost / optimum."""

    def as_bad(case: Case) -> bool:
        return case.instance.f == worst.case.instance.f and Trial(case).quotient == worst.score

    return shrink_levelled(worst.case, Scope(ks=(worst.case.k,)), as_bad)
