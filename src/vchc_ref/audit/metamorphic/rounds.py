"""The metamorphic stage: round after round of an instance and its variants, each held against the others."""

from collections.abc import Iterator
from math import inf

from vchc_ref.audit.examiner import Exchange
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.judging.ratio import Rivals
from vchc_ref.audit.judging.witness import Copies
from vchc_ref.audit.metamorphic import relations
from vchc_ref.audit.metamorphic.depth import Depth, is_oversize
from vchc_ref.audit.metamorphic.instances import hard_instance
from vchc_ref.audit.metamorphic.relations import Solved, Variant
from vchc_ref.audit.programs.program import parts
from vchc_ref.audit.requests.drawn import Request
from vchc_ref.audit.sitting import SLOW_AT_THIS_SIZE, Sitting, Venue
from vchc_ref.audit.tally import Tally
from vchc_ref.core.rational import dot
from vchc_ref.search.cases import Case
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.shards.workers import Shard

SOURCE = "the metamorphic stage"

_PARTS_PER_REQUEST = 500  # A larger request counts for more, since it takes us that much longer to check.
_LEAST_PACE = 0.004  # Seconds for each request. It takes us about as long to make and check one.
_LEAST_SECONDS = 2  # For a shard, so that a hiccup of the machine does not end a short one.
_QUICK = 10  # Times the pace. Most answers take far less than the slowest that are let through.
_MARGIN = 20  # A quick answer takes at most this part of the time-out.


def run_rounds(venue: Venue, shard: Shard, depth: Depth, pace: float) -> Tally:
    """It ends at the first failure, or when the requests or the program's time for them are used up.

    `pace` is the time that the program may take for a request, on average and beyond its start.
    """
    with venue.sitting(f"{SOURCE}, shard {shard.seed}") as now:
        rounds = _Rounds(venue, now, depth, shard.examples, max(pace, _LEAST_PACE))
        number = 0
        while rounds.may_go_on:
            rounds.play(Dice.seeded(f"metamorphic/{shard.seed}/{number}"))
            number += 1
        now.tally.unproved = now.tally.passed
        now.tally.name_reach("metamorphic")
    return now.tally


class _Rounds:
    def __init__(self, venue: Venue, now: Sitting, depth: Depth, requests: int, pace: float) -> None:
        self._examiner, self._scope, self._now = venue.examiner, venue.examiner.scope, now
        self._depth = depth
        self._parts_left = requests * _PARTS_PER_REQUEST
        self._seconds_left = max(requests * pace, _LEAST_SECONDS)
        self._quick = min(_QUICK * pace, self._examiner.program.timeout / _MARGIN)
        self._fastest = inf
        self._earlier: Solved | None = None

    @property
    def may_go_on(self) -> bool:
        tally = self._now.tally
        has_budget = self._parts_left > 0 and self._seconds_left > 0
        return has_budget and self._depth.most_vertices > 1 and not (tally.failures or tally.is_too_slow)

    def play(self, dice: Dice) -> None:
        case = self._new_case(dice)
        first, outcome = self._ask(case, Rivals())
        if isinstance(outcome, Pass) and outcome.copies is not None and outcome.cost is not None:
            original = Solved(case.instance, outcome.copies)
            rivals = self._covers_from_variants(dice, original, case.k)
            if any(dot(cover, case.instance.weights) < outcome.cost for cover in rivals):
                outcome = self._examiner.judge(self._now.session, first, Rivals(rivals))
            self._earlier = original
            if self._is_quick(outcome):
                self._depth.note_quick(case)
        self._now.count(outcome, Request(case, SOURCE))  # Only now, since a later answer may refute it.

    def _new_case(self, dice: Dice) -> Case:
        """With k = 1 the program's covers keep the multiplicities, as a cover has to that refutes another."""
        deepest, ks = self._depth.vertices, self._scope.ks
        vertices = deepest if dice.one_in(4) else dice.between(max(2, deepest // 4), deepest)
        k = dice.pick(ks) if dice.one_in(4) else min(ks)
        return Case(hard_instance(dice, self._scope, vertices, self._depth.edges_for(vertices)), k)

    def _covers_from_variants(self, dice: Dice, original: Solved, k: int) -> list[Copies]:
        """Each variant is held against the original's cover. Its own is returned, as one of the original."""
        covers = []
        for variant, case in self._variants(dice, original, k):
            _, outcome = self._ask(case, Rivals([variant.cover]))
            self._now.count(outcome, Request(case, SOURCE))
            if not isinstance(outcome, Pass):
                break
            if outcome.copies is not None:
                covers.append(variant.back(outcome.copies))
        return covers

    def _variants(self, dice: Dice, original: Solved, k: int) -> Iterator[tuple[Variant, Case]]:
        """The first may differ in its numbers alone, for a program that remembers the request before."""
        scope = self._scope
        if (numbers := relations.of_the_numbers(scope)) and dice.one_in(3):
            variant = Variant.of(original)
            dice.pick(numbers)(dice, scope, variant)
            if case := self._if_allowed(variant, k):
                yield variant, case
        for count in (dice.between(0, 2), 0):  # Another order alone is left if the rest is not allowed.
            variant = Variant.of(original)
            if count and self._earlier and dice.one_in(4):
                relations.join(variant, self._earlier)
            for relate in dice.sample([*numbers, *relations.of_the_structure(scope)], count):
                relate(dice, scope, variant)
            relations.reordered(dice, scope, variant)
            if case := self._if_allowed(variant, k):
                yield variant, case
                return

    def _if_allowed(self, variant: Variant, k: int) -> Case | None:
        case = Case(variant.instance(), k)
        return case if self._depth.admits(case) and self._scope.admits(case) else None

    def _ask(self, case: Case, rivals: Rivals) -> tuple[Exchange, Finding | Pass]:
        now = self._now
        if is_oversize(case):
            now.note_oversize(case)
        exchange = Exchange.of(now.session, case)
        outcome = self._examiner.judge(now.session, exchange, rivals)
        self._parts_left -= max(_PARTS_PER_REQUEST, parts(case))
        self._fastest = min(self._fastest, outcome.seconds)
        if isinstance(outcome, Finding):
            self._depth.note_failure(case)
            if outcome.kind == "timeout":
                return exchange, now.too_slow(outcome, SLOW_AT_THIS_SIZE)
            return exchange, now.unless_oversize(outcome)
        self._seconds_left -= outcome.seconds - self._fastest
        if not self._is_quick(outcome):
            self._depth.note_slow()
        return exchange, outcome

    def _is_quick(self, outcome: Finding | Pass) -> bool:
        return outcome.seconds - self._fastest <= self._quick
