"""What an audit sends, stage by stage: from the corpus to the ladder and the metamorphic rounds.

A stage is a number of tasks, which may run side by side and in other processes. Each returns its tally.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain

from vchc_ref.audit.findings import Pass
from vchc_ref.audit.metamorphic.depth import Depth
from vchc_ref.audit.metamorphic.rounds import run_rounds
from vchc_ref.audit.requests.corpus import corpus_within
from vchc_ref.audit.requests.drawn import (
    MEDIUM,
    Request,
    climb_starts,
    medium_requests,
    near_tie_requests,
    small_requests,
    small_scope,
)
from vchc_ref.audit.requests.ladder import run_ladder
from vchc_ref.audit.requests.own_instances import Batch
from vchc_ref.audit.settings import Settings
from vchc_ref.audit.sitting import SLOW_AT_THIS_SIZE, Venue
from vchc_ref.audit.tally import Tally
from vchc_ref.core.rational import Number, Rational
from vchc_ref.search.cases import Case
from vchc_ref.search.climbing.climb import climb
from vchc_ref.search.enumeration import TooLargeError, enumerated_optimum
from vchc_ref.search.generating.builder import profiled
from vchc_ref.search.shards.workers import Shard, split

Task = Callable[[], Tally]

# The requests in one task: a second or two of work, beside which the start of a process counts little.
_SMALL_SHARD, _MEDIUM_SHARD = 500, 250
_METAMORPHIC_SHARD = 2000  # On another worker the growth starts again, and takes some hundred requests.
_CLIMB_SHARD = 2000  # A climb needs about so many steps to reach its top.
_STEPS_PER_START = 3  # A third of a climb is fresh cases, since a fault often lies beside a lower hill.
_CLIMB_STEPS = 50_000  # Of enumeration, for the optimum of one step of a climb: about 20 ms.
_SUSPICIOUS = Rational(1, 1000)
"""An error above this share of the tolerance is worth a climb, which may find one above the tolerance.

Rounding does not explain such an error: doubles err by about 10^-16, or 10^-7 of a tolerance of 10^-9.
"""


def stages(settings: Settings, venue: Venue, so_far: Tally) -> Iterator[Iterable[Task]]:
    """The caller adds each task's tally to `so_far`, on which the later stages depend."""
    seed = settings.seed
    if settings.batches is not None:
        yield [partial(_send_batch, venue, batch) for batch in settings.batches]
    else:
        shards = split(seed, settings.small_count, _SMALL_SHARD)
        small = (partial(_send_small, venue, shard) for shard in shards)
        yield chain([partial(_send_corpus, venue)], small)

        shards = split(seed, settings.near_tie_count, _MEDIUM_SHARD)
        yield (partial(_send_near_ties, venue, shard) for shard in shards)

        shards = split(seed, settings.medium_count, _MEDIUM_SHARD)
        yield (partial(_send_medium, venue, shard) for shard in shards)

        if not so_far.failures:
            yield _climbs(settings, venue, so_far)
    if settings.scale is not None:  # It runs alone, for the sake of its times.
        yield [partial(run_ladder, venue, settings.scale, seed)]
    if settings.metamorphic_count and not so_far.failures:
        yield _metamorphic_rounds(settings, venue, so_far)  # Last, since it may overrun a program's arrays.


def _send_corpus(venue: Venue) -> Tally:
    corpus = corpus_within(venue.examiner.scope)
    requests = (Request(case, f"corpus case {name}") for name, case in corpus.items())
    tally = _send(venue, "the corpus", requests)
    return replace(tally, reach={}, corpus_reach=tally.reach)


def _send_small(venue: Venue, shard: Shard) -> Tally:
    return _send(venue, f"small instances, shard {shard.seed}", small_requests(venue.examiner.scope, shard))


def _send_near_ties(venue: Venue, shard: Shard) -> Tally:
    requests = near_tie_requests(venue.examiner.scope, shard)
    excuse = "a right program may be slow on so many copies"
    return _send(venue, f"near ties, shard {shard.seed}", requests, excuse)


def _send_medium(venue: Venue, shard: Shard) -> Tally:
    requests = medium_requests(venue.examiner.scope, shard, with_optimum=venue.examiner.needs_optimum)
    tally = _send(venue, f"medium instances, shard {shard.seed}", requests, SLOW_AT_THIS_SIZE)
    tally.name_reach("medium")
    return tally


def _send(venue: Venue, title: str, requests: Iterable[Request], excuse: str | None = None) -> Tally:
    """With an `excuse`, a time-out is inconclusive."""
    with venue.sitting(title) as now:
        for request in requests:
            now.put(request, lambda _: excuse)
            if now.tally.is_enough or now.tally.is_too_slow:
                break
    return now.tally


def _climbs(settings: Settings, venue: Venue, so_far: Tally) -> Iterator[Task]:
    """Towards the ratio, and towards each check that some answer missed by much more than rounding explains.

    The other checks leave no room: a right answer meets them with equality, and nothing leads a climb.
    """
    nearest = dict(so_far.nearest)
    checks = [
        "ratio",
        *sorted(name for name in nearest.keys() - {"ratio"} if nearest[name].score >= _SUSPICIOUS),
    ]
    for check in checks:
        starts = [nearest[check].case] if check in nearest else []
        for shard in split(settings.seed, settings.climb_count // len(checks), _CLIMB_SHARD):
            yield partial(_climb, venue, check, starts, shard)


def _climb(venue: Venue, check: str, starts: list[Case], shard: Shard) -> Tally:
    """Steer towards the cases on which the program comes nearest to failing the check, until it fails any."""
    examiner = venue.examiner
    scope, seed = small_scope(examiner.scope), f"{check}/{shard.seed}"
    with venue.sitting("the climb") as now:

        def nearness(case: Case) -> Number | None:
            optimum = None
            if examiner.needs_optimum:  # Over a weaker bound, the climb would seek that bound's weakness.
                with suppress(TooLargeError):
                    optimum = enumerated_optimum(case.instance, max_steps=_CLIMB_STEPS)
            outcome = now.put(Request(case, "the climb", optimum))
            if isinstance(outcome, Pass):
                return outcome.nearness.get(check)
            return 1 if outcome.is_failure else None

        climb(
            nearness,
            scope,
            seed,
            shard.examples,
            fit=lambda case: profiled(case, scope),
            starts=[*starts, *climb_starts(scope, seed, 1 + shard.examples // _STEPS_PER_START)],
            enough=lambda _: bool(now.tally.failures),
        )
    return now.tally


def _metamorphic_rounds(settings: Settings, venue: Venue, so_far: Tally) -> Iterator[Task]:
    """They may take as much of the program's time as all stages before. In one job they share a depth."""
    if any(found.source == MEDIUM and not found.is_answered for found in so_far.inconclusive):
        depth = Depth(settings.scope, so_far.reach.get("medium_vertices", 0))  # It has met its limit.
    else:
        depth = Depth(settings.scope)
    pace = so_far.seconds / settings.metamorphic_count
    for shard in split(settings.seed, settings.metamorphic_count, _METAMORPHIC_SHARD):
        yield partial(run_rounds, venue, shard, depth, pace)


def _send_batch(venue: Venue, batch: Batch) -> Tally:
    """Each file has a fresh process, which is what a saved finding was confirmed on."""
    with venue.sitting(batch.name) as now:
        for number, case in enumerate(batch.cases, 1):
            source = f"{batch.name}, request {number}" if len(batch.cases) > 1 else batch.name
            now.time(now.put(Request(case, source, batch.known_of(case))), case, source)
            if now.tally.is_enough:
                break
        now.end_process()
    return now.tally
