"""`--scale`: families of instances on ever larger rungs, and how the program's time grows."""

from collections.abc import Iterator, Sequence
from functools import partial
from math import log

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs.program import parts
from vchc_ref.audit.requests.drawn import Request
from vchc_ref.audit.sitting import Venue
from vchc_ref.audit.tally import Tally, Timing
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.families import FAMILIES, member

_ON_EVERY_RUNG = ("pairs", "star", "decoy", "relay", "chain")
"""Together they take every count to the size of the rung. The others are on every third large rung."""
_SMALL_RUNG = 1000  # Edges. Below it every family is cheap enough for every rung.
_ONE_PROCESS_UP_TO = 5000
"""Larger rungs get a process each, or a finding would have to keep them all as its earlier requests."""
_NOTICEABLE_SECONDS = 0.2  # Below this, the growth of a time is noise or does not matter.
_SHORTEST_SECONDS = 0.005  # A shorter time counts as this, since a pipe and the scheduler blur it.
_MUCH_FASTER = 4  # The time grew so many times more than the size. Caches and noise explain about 2.


def rungs(scale: int) -> list[int]:
    """Numbers of edges a little past each power of two from 16 on, and last the scale itself."""
    past = (2**power + 2**power // 16 + 4 for power in range(4, scale.bit_length()))
    return [*(edges for edges in past if 4 * edges <= 3 * scale), scale]


def ladder(scale: int, scope: Scope, seed: int) -> Iterator[tuple[int, Iterator[tuple[str, Case]]]]:
    """Each rung with its cases, by family. A family ends where the scope lets it grow no more."""
    reached: dict[str, int] = {}
    sizes = rungs(min(scale, scope.max_edges or scale))

    def cases(edges: int) -> Iterator[tuple[str, Case]]:
        is_full = edges < _SMALL_RUNG or edges in sizes[::-3]
        for name in FAMILIES if is_full else _ON_EVERY_RUNG:
            with collector_paused():
                case = member(name, edges, scope, f"{seed}/{edges}")
            if case and parts(case) > reached.get(name, 0):
                reached[name] = parts(case)
                yield name, case

    return ((edges, cases(edges)) for edges in sizes)


def run_ladder(venue: Venue, scale: int, seed: int) -> Tally:
    """It ends after the first rung with a failure."""
    examiner, listener = venue.examiner, venue.listener
    with venue.sitting("the ladder") as now:
        tally, too_slow = now.tally, set()

        def excuse(family: str, timeout: Finding) -> str | None:
            too_slow.add(family)
            return _excuse(timeout, examiner, [row for row in tally.timings if row.name == family])

        for edges, cases in ladder(scale, examiner.scope, seed):
            for name, case in cases:
                if name in too_slow or tally.is_enough:
                    continue
                request = Request(case, f"the ladder, {name} on rung {edges:,}")
                now.time(now.put(request, partial(excuse, name)), case, name, edges)
            seconds = sum(row.seconds for row in tally.timings if row.rung == edges)
            listener.say(f"Rung {edges:,}: the program took {seconds:.2f} s; {len(tally.failures):,} failed")
            if edges > _ONE_PROCESS_UP_TO:
                now.end_process()
            if tally.failures:
                break
    return tally


def _excuse(timeout: Finding, examiner: Examiner, earlier: Sequence[Timing]) -> str | None:
    """A slow program is not a wrong one. A time-out is a finding only if nothing foretold it."""
    if examiner.ratio is not None and examiner.ratio < 2:
        return "no polynomial algorithm is known for such a ratio"
    if len(earlier) > 1 and 2 * _foretold(earlier, parts(timeout.case)) > timeout.seconds:
        return f"it took {earlier[-1].seconds:.2f} s on the rung below, so it may be just slow"
    return None


def _foretold(earlier: Sequence[Timing], size: int) -> float:
    """The time at this size, if it grows by one power more than it last did, and by 2 to 4 in all."""
    start = min(row.seconds for row in earlier)
    before, last = (max(row.seconds - start, _SHORTEST_SECONDS) for row in earlier[-2:])
    exponent = log(last / before) / log(earlier[-1].parts / earlier[-2].parts)
    return start + last * float((size / earlier[-1].parts) ** min(max(exponent + 1, 2), 4))


def steep_growth(timings: Sequence[Timing]) -> dict[str, float]:
    """The families on which the time grows much faster than the input, each with its exponent."""
    exponents = {}
    for name in FAMILIES:
        rows = [row for row in timings if row.name == name and row.rung and row.outcome == "passed"]
        start = min((row.seconds for row in rows), default=0)  # What a process takes for nothing.
        if not rows or (last := rows[-1].seconds - start) < _NOTICEABLE_SECONDS:
            continue
        for row in reversed(rows):
            size, time = rows[-1].parts / row.parts, last / max(row.seconds - start, start, _SHORTEST_SECONDS)
            if size > 3 and time > _MUCH_FASTER * size:
                exponents[name] = round(log(time) / log(size), 1)
                break
    return exponents
