"""A seeded climb towards the case with the highest score.

It starts from a few random cases, and keeps one climber for each kind of case, so that a kind that
scores low at first is not crowded out. A climber also takes steps that lose a little, and prefers small
cases. All of that is in exact numbers, so a seed gives the same climb on every machine.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from random import Random
from typing import NamedTuple

from vchc_ref.core.instance import edges_at, supplies
from vchc_ref.core.rational import Number, Rational
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.climbing.moves import levelled, neighbour

Score = Callable[[Case], Number | None]
"""Higher is better, at any scale and sign. None means that the case has no score."""
Fit = Callable[[Case], Case | None]
"""Brings a case into a profile, say by setting every weight to 1, or gives None to drop it."""

_MOST_STARTS = 20  # Their scores also set the scale by which a loss is measured.
_MOST_MISSES = 1000  # In a row, after which the scope is taken to have no more cases.
_PRICE_OF_SIZE = Rational(1, 100)  # Of a vertex or an edge, as a share of the height gained.
_MOST_LOSS = Rational(1, 30)  # In one step, likewise.


class Peak(NamedTuple):
    score: Number
    case: Case


def climb(
    score: Score,
    scope: Scope,
    seed: str,
    evaluations: int,
    *,
    fit: Fit = lambda case: case,
    starts: Sequence[Case] = (),
    enough: Callable[[Number], bool] = lambda score: False,
    level_only: bool = False,
) -> Peak | None:
    """The highest case that was seen, or None if none had a score.

    `score` is a black box. It is asked at most `evaluations` times, never twice about one case, and only
    about cases that come from `fit` and that the scope admits. The climb ends early at the first score that
    is `enough`, or when it finds no new case. An exception from `score` ends it too, and is passed on.

    Without `starts`, Hypothesis draws some. Some climbers keep their weights `levelled`, and `level_only`
    makes all do so, which suits our algorithm's cost / optimum.
    """
    random, scores = Random(seed), dict[Case, Number | None]()
    if not starts:
        from vchc_ref.search.generating.seeding import sample  # Hypothesis is slow to load.

        starts = sample(scope, f"{seed}/starts", min(_MOST_STARTS, 1 + evaluations // 10))
    team, misses = _Team(scope, random, level_only), 0
    for proposed, level in team.proposals(starts):
        if len(scores) >= evaluations or misses > _MOST_MISSES:
            break
        misses += 1
        if (case := fit(proposed)) is None or not _is_within(scope, case):
            continue
        if case not in scores:
            scores[case], misses = score(case), 0
        if (height := scores[case]) is not None:
            team.offer(_Climber(height, case, level))
            if enough(height):
                return Peak(height, case)
    return team.best and Peak(team.best.score, team.best.case)


def with_room(scope: Scope) -> Scope:
    """Where only the rank is given, the default sizes grow with it: a worst case has more than one edge."""
    twice = 2 * (scope.max_rank or 0)
    vertices, edges = max(scope.vertices, twice + 2), max(scope.edges, twice + 4)
    return replace(scope, max_vertices=scope.max_vertices or vertices, max_edges=scope.max_edges or edges)


def _is_within(scope: Scope, case: Case) -> bool:
    """Where the scope sets no limit on the size, that of generated cases holds."""
    instance = case.instance
    return (
        len(instance.weights) <= scope.vertices
        and len(instance.members) <= scope.edges
        and scope.admits(case)
    )


class _Climber(NamedTuple):
    score: Number
    case: Case
    level: bool


class _Team:
    """A climber for each kind of case, and the best case so far."""

    def __init__(self, scope: Scope, random: Random, level_only: bool) -> None:
        self.scope, self.random, self.level_only = scope, random, level_only
        self.climbers: dict[tuple[bool, int], _Climber] = {}
        self.best: _Climber | None = None
        self.first_scores: list[Number] = []

    def proposals(self, starts: Sequence[Case]) -> Iterator[tuple[Case, bool]]:
        """Cases to try, without end, and for each whether it is levelled."""
        random = self.random
        for case in starts:
            yield levelled(case) if self.level_only else case, self.level_only
        while True:
            if self.best:
                climbers = list(self.climbers.values())
                pair = random.choice(climbers), random.choice(climbers)
                _, case, level = self.best if random.randrange(10) == 0 else max(pair, key=lambda c: c.score)
            else:  # Nothing has a score yet, so wander.
                case, level = random.choice(starts) if random.randrange(10) == 0 else case, False
            level = self.level_only or level != (random.randrange(10) == 0)
            case = neighbour(case, self.scope, random, level=level)
            yield case, level

    def offer(self, new: _Climber) -> None:
        if len(self.first_scores) < _MOST_STARTS:
            self.first_scores = sorted([*self.first_scores, new.score])
        if not self.best or (new.score, -_parts(new.case)) >= (self.best.score, -_parts(self.best.case)):
            self.best = new
        kind = new.level, _free_thirds(new.case)
        old = self.climbers.setdefault(kind, new)
        height = abs(old.score - self.first_scores[len(self.first_scores) // 4])
        allowed = _MOST_LOSS * Rational(self.random.random()) ** 3
        if old.score - new.score <= height * (
            allowed + _PRICE_OF_SIZE * (_parts(old.case) - _parts(new.case))
        ):
            self.climbers[kind] = new


def _parts(case: Case) -> int:
    return len(case.instance.weights) + len(case.instance.members)


def _free_thirds(case: Case) -> int:
    """About how many thirds of the demand go to free vertices that cannot serve all their edges.

    Such vertices become pending, which is where the algorithm parts from plain vertex cover.
    """
    instance, demands = case.instance, case.instance.demands
    rows = zip(instance.weights, supplies(*case), edges_at(instance), strict=True)
    free = sum(most for weight, most, edges in rows if not weight and most < sum(demands[e] for e in edges))
    if not free:
        return 0
    nearest = (6 * free + sum(demands)) // (2 * sum(demands))  # 3·free/demand, rounded.
    return min(3, int(nearest))
