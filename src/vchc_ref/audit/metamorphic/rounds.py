"""The metamorphic stage: round after round of an instance and its variants, each held against the others."""

from collections.abc import Iterable, Iterator
from functools import partial
from math import inf

from vchc_ref.audit.examiner import Exchange
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.judging.ratio import Rivals
from vchc_ref.audit.judging.witness import Copies
from vchc_ref.audit.metamorphic import relations
from vchc_ref.audit.metamorphic.depth import Depth, is_oversize
from vchc_ref.audit.metamorphic.instances import Kind, hard_instance
from vchc_ref.audit.metamorphic.relations import Relation, Solved, Variant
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
_LEAST_PACE = 0.0025  # Seconds for each request. It takes us a little longer to make and check one.
_LEAST_SECONDS = 1  # For a shard, so that a hiccup of the machine does not end a short one.
_UNLUCKY_ANSWERS = 10  # It takes so many to use up a shard's time, however slow they are.
_QUICK = 16  # Times the pace, for a probe. Most other answers take a small part of that.
_INSTANT, _FAR_TOO_SLOW = 0.06, 3  # Shares of a quick answer's time that call for a long step, up or down.
_MARGIN = 50  # A quick answer takes at most this part of the time-out, since times at one size vary much.
_ROUNDS_PER_PROBE = 8  # Once the size has settled. Probes are the rounds that take the program longest.


def run_rounds(venue: Venue, shard: Shard, depth: Depth, pace: float) -> Tally:
    """It ends at the first failure, or when the requests or the program's time for them are used up.

    `pace` is the time that the program may take for a request, on average and beyond its fastest answer.
    """
    with venue.sitting(f"{SOURCE}, shard {shard.seed}") as now:
        rounds, number = _Rounds(venue, now, depth, shard.examples, max(pace, _LEAST_PACE)), 0
        while depth.kinds and rounds.may_go_on:
            kind = depth.kinds[number % len(depth.kinds)]
            rounds.play(Dice.seeded(f"metamorphic/{shard.seed}/{number}"), kind)
            number += 1
        now.tally.name_reach("metamorphic")
    return now.tally


class _Rounds:
    def __init__(self, venue: Venue, now: Sitting, depth: Depth, requests: int, pace: float) -> None:
        self._examiner, self._scope = venue.examiner, venue.examiner.scope
        self._now, self._depth = now, depth
        self._parts_left = requests * _PARTS_PER_REQUEST
        self._seconds_left = max(requests * pace, _LEAST_SECONDS)
        self._most_charged = self._seconds_left / _UNLUCKY_ANSWERS
        self._quick = min(_QUICK * pace, self._examiner.program.timeout / _MARGIN)
        self._fastest = inf
        self._earlier: dict[Kind, Solved] = {}

    @property
    def may_go_on(self) -> bool:
        tally = self._now.tally
        return self._parts_left > 0 and self._seconds_left > 0 and not (tally.failures or tally.is_too_slow)

    def play(self, dice: Dice, kind: Kind) -> None:
        is_probe = dice.one_in(_ROUNDS_PER_PROBE) or self._depth.is_rising(kind)
        case = self._new_case(dice, kind, is_probe)
        first, outcome = self._ask(kind, case, Rivals())
        if isinstance(outcome, Pass) and outcome.copies is not None:
            original, share = Solved(case.instance, outcome.copies), self._share(outcome)
            rivals = []
            if is_probe or share > _INSTANT:  # It took a search, which may have been cut short.
                easier = self._made(dice, kind, original, case.k, [relations.half_taken, relations.reordered])
                rivals += self._covers_from(kind, easier)
            if share <= 1 and self.may_go_on:
                rivals += self._covers_from(kind, self._variants(dice, kind, original, case.k))
            if any(dot(cover, case.instance.weights) < outcome.cost for cover in rivals):
                outcome = self._examiner.judge(self._now.session, first, Rivals(rivals))
            if is_probe and share <= 1:
                self._depth.grow(kind, is_instant=share <= _INSTANT)
            self._earlier[kind] = original
        self._now.count(outcome, Request(case, SOURCE))  # Only now, since a later answer may refute it.

    def _new_case(self, dice: Dice, kind: Kind, is_probe: bool) -> Case:
        """Most have the least k, since a cover that goes past the multiplicities refutes no other."""
        deepest, scope = self._depth.vertices(kind), self._scope
        vertices = deepest if is_probe else dice.between(max(2, deepest // 4), deepest)
        most_edges = self._depth.edges_for(vertices)
        instance = hard_instance(dice, scope, kind, vertices, most_edges, is_hardest=is_probe)
        return Case(instance, dice.pick(scope.ks) if dice.one_in(4) else min(scope.ks))

    def _covers_from(self, kind: Kind, variants: Iterable[tuple[Variant, Case]]) -> list[Copies]:
        """Each variant is held against the original's cover. Its own is returned, as one of the original."""
        covers = []
        for variant, case in variants:
            _, outcome = self._ask(kind, case, Rivals([variant.cover]))
            self._now.count(outcome, Request(case, SOURCE))
            if not isinstance(outcome, Pass):
                break
            if outcome.copies is not None:
                covers.append(variant.back(outcome.copies))
        return covers

    def _variants(self, dice: Dice, kind: Kind, original: Solved, k: int) -> Iterator[tuple[Variant, Case]]:
        """One or two, since a fault that needs a rare instance is found sooner by a new one.

        The first may differ in its numbers alone, for a program that remembers the request before.
        """
        numbers, structure = relations.of_the_numbers(self._scope), relations.of_the_structure(self._scope)
        if numbers and dice.one_in(3):
            yield from self._made(dice, kind, original, k, [dice.pick(numbers)])
        changes = dice.sample([*numbers, *structure], dice.between(0, 2))
        if kind in self._earlier and dice.one_in(4):
            changes.insert(0, partial(relations.united, self._earlier[kind]))
        changed = self._made(dice, kind, original, k, [*changes, relations.reordered])
        yield from changed or self._made(dice, kind, original, k, [relations.reordered])

    def _made(
        self, dice: Dice, kind: Kind, original: Solved, k: int, changes: Iterable[Relation]
    ) -> list[tuple[Variant, Case]]:
        """The variant with these changes, if it is allowed."""
        variant = Variant.of(original)
        for change in changes:
            change(dice, self._scope, variant)
        case = Case(variant.instance(), k)
        return [(variant, case)] if self._depth.admits(kind, case) and self._scope.admits(case) else []

    def _ask(self, kind: Kind, case: Case, rivals: Rivals) -> tuple[Exchange, Finding | Pass]:
        if is_oversize(case):
            self._now.note_oversize(case)
        exchange = Exchange.of(self._now.session, case)
        outcome = self._examiner.judge(self._now.session, exchange, rivals)
        self._parts_left -= max(_PARTS_PER_REQUEST, parts(case))
        if isinstance(outcome, Finding):
            return exchange, self._unless_excused(kind, outcome)
        if outcome.is_supported:
            self._depth.note_answer(case)
            self._fastest = min(self._fastest, outcome.seconds)
            self._seconds_left -= min(outcome.seconds - self._fastest, self._most_charged)
        if not outcome.is_supported or self._share(outcome) > 1:
            self._depth.note_slow(kind, by_far=self._share(outcome) > _FAR_TOO_SLOW)
        return exchange, outcome

    def _share(self, passed: Pass) -> float:
        """Of the time that a quick answer may take."""
        return (passed.seconds - self._fastest) / self._quick

    def _unless_excused(self, kind: Kind, found: Finding) -> Finding:
        if is_oversize(found.case):
            self._depth.stop_below(found.case)
        if found.kind != "timeout":
            return self._now.unless_oversize(found)
        self._depth.note_timeout(kind)
        return self._now.too_slow(found, SLOW_AT_THIS_SIZE)
