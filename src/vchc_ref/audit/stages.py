"""What an audit sends, stage by stage: the corpus, small and medium instances, the climbs and the ladder.

A stage is a number of tasks, which may run side by side and in other processes. Each has its own session
with the program, and returns its tally.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding, Pass
from vchc_ref.audit.requests.corpus import corpus_within
from vchc_ref.audit.requests.drawn import Request, climb_starts, medium_requests, small_requests, small_scope
from vchc_ref.audit.requests.ladder import run_ladder
from vchc_ref.audit.requests.own_instances import Batch
from vchc_ref.audit.settings import Settings
from vchc_ref.audit.tally import Listener, Tally, sitting
from vchc_ref.core.rational import Number, Rational
from vchc_ref.search.cases import Case
from vchc_ref.search.climbing.climb import climb
from vchc_ref.search.enumeration import TooLargeError, enumerated_optimum
from vchc_ref.search.generating.builder import profiled
from vchc_ref.search.shards.workers import Shard, split

Task = Callable[[], Tally]

# The requests in one task: a second or two of work, beside which the start of a process counts little.
_SMALL_SHARD, _MEDIUM_SHARD = 500, 250
_CLIMB_SHARD = 2000  # A climb needs about so many steps to reach its top.
_STEPS_PER_START = 3  # A third of a climb is fresh cases, since a fault often lies beside a lower hill.
_CLIMB_STEPS = 50_000  # Of enumeration, for the optimum of one step of a climb: about 20 ms.
_MOST_TOO_SLOW = 3  # Time-outs on medium instances, after which no more are sent.
_SUSPICIOUS = Rational(1, 1000)
"""A share of the tolerance that is worth a climb. Doubles take about 10^-7 of a tolerance of 10^-9."""


def stages(settings: Settings, listener: Listener, so_far: Tally) -> Iterator[Iterable[Task]]:
    """The caller adds each task's tally to `so_far`, on which the later stages depend."""
    examiner, seed = settings.examiner, settings.seed
    if settings.batches is not None:
        yield [partial(_send_batch, examiner, listener, batch) for batch in settings.batches]
    else:
        shards = split(seed, settings.small_count, _SMALL_SHARD)
        small = (partial(_send_small, examiner, listener, shard) for shard in shards)
        yield chain([partial(_send_corpus, examiner, listener)], small)

        shards = split(seed, settings.medium_count, _MEDIUM_SHARD)
        yield (partial(_send_medium, examiner, listener, shard) for shard in shards)

        if not so_far.failures:
            yield _climbs(settings, listener, so_far)
    if settings.scale is not None:  # It runs alone, for the sake of its times.
        yield [partial(run_ladder, examiner, settings.scale, seed, listener)]


def ends_its_stage(tally: Tally) -> bool:
    """Whether the other tasks of the stage would only wait for more time-outs."""
    return tally.too_slow >= _MOST_TOO_SLOW


def _send_corpus(examiner: Examiner, listener: Listener) -> Tally:
    corpus = corpus_within(examiner.scope)
    requests = (Request(case, f"corpus case {name}") for name, case in corpus.items())
    return _send(examiner, listener, "the corpus", requests)


def _send_small(examiner: Examiner, listener: Listener, shard: Shard) -> Tally:
    return _send(
        examiner, listener, f"small instances, shard {shard.seed}", small_requests(examiner.scope, shard)
    )


def _send(examiner: Examiner, listener: Listener, title: str, requests: Iterable[Request]) -> Tally:
    with sitting(examiner, listener, title) as now:
        for request in requests:
            now.put(request)
            if now.tally.is_enough:
                break
    return now.tally


def _send_medium(examiner: Examiner, listener: Listener, shard: Shard) -> Tally:
    with sitting(examiner, listener, f"medium instances, shard {shard.seed}") as now:

        def excuse(_: Finding) -> str:
            now.tally.too_slow += 1
            return "a right program may be slow at this size"

        for request in medium_requests(examiner.scope, shard, with_optimum=examiner.needs_optimum):
            now.put(request, excuse)
            if now.tally.is_enough or ends_its_stage(now.tally):
                break
    return now.tally


def _climbs(settings: Settings, listener: Listener, so_far: Tally) -> Iterator[Task]:
    """Towards the ratio, and towards each check of which some answer took much more than rounding explains.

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
            yield partial(_climb, settings.examiner, listener, check, starts, shard)


def _climb(examiner: Examiner, listener: Listener, check: str, starts: list[Case], shard: Shard) -> Tally:
    """Steer towards the cases on which the program comes nearest to failing the check, until it fails any."""
    scope, seed = small_scope(examiner.scope), f"{check}/{shard.seed}"
    with sitting(examiner, listener, "the climb") as now:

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


def _send_batch(examiner: Examiner, listener: Listener, batch: Batch) -> Tally:
    with sitting(examiner, listener, batch.name) as now:
        for number, case in enumerate(batch.cases, 1):
            source = f"{batch.name}, request {number}" if len(batch.cases) > 1 else batch.name
            now.time(now.put(Request(case, source)), case, source)
            if now.tally.is_enough:
                break
    return now.tally
