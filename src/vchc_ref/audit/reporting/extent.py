"""How far an audit went: what it reached, what it did not try, and the program's times."""

from collections.abc import Iterator, Mapping, Sequence

from vchc_ref.audit.requests.corpus import CORPUS, corpus_within
from vchc_ref.audit.settings import Settings
from vchc_ref.audit.tally import Tally, Timing
from vchc_ref.core.support.display import counted, shown

_REACH = {
    "vertices": "vertices",
    "edges": "edges",
    "degree": "degree",
    "edge_size": "edge size",
    "steps": "steps",
    "pending": "pending vertices",
    "release": "release size",
    "chosen": "chosen vertices",
    "request_bytes": "request bytes",
    "medium_vertices": "vertices in the medium stage",
    "metamorphic_vertices": "vertices in the metamorphic stage",
}
_OUTSIDE = {
    "no-capacities": "capacities that bind",
    "unit-weights": "weights",
    "positive-weights": "weights of 0",
    "unit-demands": "demands",
    "simple-graphs": "hyperedges, loops and parallel edges",
    "feasible": "infeasible instances",
}
_MARKS = {"passed": "", "unsupported": "-", "inconclusive": "?"}
_MOST_LISTED = 50  # Files in a report: one screen.


def reached(reach: Mapping[str, int]) -> str:
    return ", ".join(f"{words} {reach[name]:,}" for name, words in _REACH.items() if name in reach)


def skipped(settings: Settings) -> int:
    """The corpus cases or the files that the options rule out."""
    if settings.batches is None:
        return len(CORPUS) - len(corpus_within(settings.scope))
    return len(settings.left_out)


def not_tried(settings: Settings, tally: Tally) -> Iterator[str]:
    """The faults that this audit could not have seen. What would help this program most comes first."""
    if settings.batches is not None:
        yield "the corpus and generated instances"
        yield from (f"{name} (ruled out by {flag})" for name, flag in settings.left_out.items())
    yield from _stricter_checks(settings)
    yield from _more_requests(settings, tally)
    yield from _ruled_out(settings)
    if tally.unsupported:
        yield f"{counted(tally.unsupported, 'request')} that the program does not support"
    if tally.unproved:
        yield f"a proof of the ratio for {counted(tally.unproved, 'answer')} that no cover at hand refutes"
    if settings.same_dual and (others := tally.passed - tally.compared):
        yield f"the dual of {counted(others, 'answer')} with no cover or a near tie"


def _stricter_checks(settings: Settings) -> Iterator[str]:
    level = settings.examiner.level
    if level == "bound" and not settings.same_dual:
        yield "whether the dual is the algorithm's (add --same-dual)"
    if level == "bound" and not settings.tolerance:
        yield "the flows and the reassignment, beyond what the ratio shows (use --level proof)"
    if level == "cover" and settings.ratio is None and not settings.same_dual:
        yield "any promise but the paper's (add --ratio)"


def _more_requests(settings: Settings, tally: Tally) -> Iterator[str]:
    """A ratio below 2 takes a search, which breaks on hard instances rather than on large ones."""
    is_searching = settings.ratio is not None and settings.ratio < 2
    is_random = settings.batches is None
    if tally.too_slow:
        yield "the instances on which the program is too slow (raise --timeout)"
    if is_random and is_searching:
        more = max(2500, 10 * settings.small_count)
        yield f"more medium and metamorphic instances, on which a search goes wrong (add --examples {more})"
    if settings.scale is None and not is_searching:
        yield "large instances, at which fast programs break (add --scale 70000)"
    if settings.scale is not None:
        edges = max(reach.get("edges", 0) for reach in (tally.reach, tally.corpus_reach))
        yield f"more than {counted(edges, 'edge')}"
    if (
        is_random
        and settings.examples is None
        and not settings.has_one_process
        and settings.protocol == "json"
    ):
        yield "four times as many requests, in less time (add --stream)"


def _ruled_out(settings: Settings) -> Iterator[str]:
    scope = settings.scope
    for limit, words in (
        (scope.max_vertices, "more than {} vertices"),
        (scope.max_edges if settings.scale is None else None, "more than {} edges"),
        (scope.max_rank, "edges of more than {} vertices"),
        (scope.max_value, "numbers above {}"),
    ):
        if limit:
            yield words.format(f"{limit:,}" if limit < 10**15 else shown(limit))
    if scope.integers_only:
        yield "fractions"
    # A PACE solver cannot be sent what its format cannot say, so that is no gap.
    yield from (_OUTSIDE[name] for name in settings.narrowing.only)
    if settings.has_ks:
        yield f"k other than {', '.join(map(shown, scope.ks))}"


def ladder_table(timings: Sequence[Timing]) -> Iterator[str]:
    """A row for each rung and a column for each family."""
    cells = {(row.rung, row.name): f"{row.seconds:.3f}{_MARKS.get(row.outcome, '!')}" for row in timings}
    names = [*dict.fromkeys(row.name for row in timings)]
    legend = (
        " (! failed, ? inconclusive, - unsupported)"
        if any(row.outcome != "passed" for row in timings)
        else ""
    )
    yield f"The program's seconds on the ladder{legend}:"
    yield f"{'edges':>8}" + "".join(f" {name:>7}" for name in names)
    for rung in dict.fromkeys(row.rung for row in timings):
        yield f"{rung:>8,}" + "".join(f" {cells.get((rung, name), ''):>7}" for name in names).rstrip()


def file_lines(timings: Sequence[Timing]) -> Iterator[str]:
    """A line for each request from a file. Of a very long list, those that passed are only counted."""
    listed = [row for number, row in enumerate(timings) if number < _MOST_LISTED or row.outcome != "passed"]
    for row in listed:
        sizes = f"{counted(row.vertices, 'vertex')}, {counted(row.edges, 'edge')}, k = {shown(row.k)}"
        yield f"  {row.outcome:<13} {row.name} ({sizes}; {row.seconds:.2f} s)"
    if rest := len(timings) - len(listed):
        yield f"  {'passed':<13} {rest:,} more, which --json names"
