"""The random requests: small ones with related numbers, medium ones, and the starts of a climb."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from vchc_ref.audit.judging.ratio import Known
from vchc_ref.search.cases import SMALL_EDGES, SMALL_VERTICES, Case, Scope
from vchc_ref.search.enumeration import TooLargeError, enumerated_optimum
from vchc_ref.search.generating import distortions, related, small
from vchc_ref.search.generating.builder import Builder, with_ids_of
from vchc_ref.search.generating.dice import Dice
from vchc_ref.search.generating.medium import (
    FEWEST_VERTICES,
    largest_size,
    medium_instance,
    structured_instance,
)
from vchc_ref.search.generating.planting import with_known_optimum
from vchc_ref.search.shards.workers import Shard

MEDIUM = "a medium instance"

KS = (2, 1, 3, 4, 5, 8, 12, 1000)
"""With k = 1 nothing is promised. 2 to 5 lie below, at and above the usual f, where the formula of ρ changes,
and 8 well above. 12 has two digits, and 1000 makes k·m far larger than m.
"""
_ALWAYS_ALLOWED_K = 8  # --max-value rules out only a k above this.

_WIDEST_FRACTIONS = 100  # So many times a double's error is still below an epsilon of 10^-13.
_ATTEMPTS = 10  # Draws for each request, after which a narrow scope is taken to have no more.
_CASES_PER_ECHO = 10  # That leaves a dozen echoes for each column in a default audit.
_NEAR_TIE_STEPS = 60_000  # Of enumeration: about 30 ms, which settles four in five.

# An entry that stands twice is drawn twice as often.
_SHAPES = (
    small.scattered,
    small.ample,
    small.tight,
    small.tight,
    related.staged_releases,
    related.staged_releases,
)
_RELATIONS = (related.fill_whole_copies, related.tie_with_a_step)
_DISTORTIONS: tuple[tuple[distortions.Distortion, ...], ...] = (
    *[()] * 2,
    *[(related.hair_in_amounts,)] * 4,
    *[(related.hair_in_weights,)] * 3,
    (related.hair_in_amounts, related.hair_in_weights),
    (related.many_copies,),
    (related.many_copies, distortions.nudged),
    (related.far_apart_units,),
    (related.far_apart_units,),
    (related.mixed_magnitudes,),
    (distortions.zeros,),
)
_MEDIUM_DISTORTIONS: tuple[tuple[distortions.Distortion, ...], ...] = (
    *[()] * 5,
    (distortions.zeros,),
    (related.hair_in_weights,),
    (related.hair_in_amounts,),
)


class Request(NamedTuple):
    """A case, where it came from, and its optimum if it was built around that, or a cheap cover."""

    case: Case
    source: str
    known: Known = None


def usual_ks(max_value: int | None) -> tuple[int, ...]:
    return tuple(k for k in KS if k <= max(_ALWAYS_ALLOWED_K, max_value or k))


def small_scope(scope: Scope) -> Scope:
    """Larger sizes, if the options allow them, are left to the medium requests."""
    vertices, edges = min(scope.vertices, SMALL_VERTICES), min(scope.edges, SMALL_EDGES)
    return replace(scope, max_vertices=vertices, max_edges=edges)


def small_requests(scope: Scope, shard: Shard) -> Iterator[Request]:
    """Distinct cases, as many as the shard asks for unless the scope has no more."""
    scope, seen = small_scope(scope), set[Case]()
    for case in islice(_small_cases(scope, shard.seed), _ATTEMPTS * shard.examples):
        if case not in seen and scope.admits(case) and (not scope.tolerance or _is_fair_to_floats(case)):
            seen.add(case)
            yield Request(case, "the generator")
        if len(seen) == shard.examples:
            return


def _small_cases(scope: Scope, seed: str) -> Iterator[Case]:
    """Some are followed by their echo, in which state that leaks from one request to the next shows."""
    dice, echoes = Dice.seeded(f"small/{seed}"), Dice.seeded(f"echoes/{seed}")
    kinds = _KINDS_WITHOUT_CAPACITIES if "no-capacities" in scope.only else _KINDS
    while True:
        yield (case := _with_any_ids(dice, dice.pick(kinds)(dice, scope)))
        if echoes.one_in(_CASES_PER_ECHO):
            yield _echo(echoes, scope, case)


def _echo(dice: Dice, scope: Scope, case: Case) -> Case:
    """The same structure and ids, with another k or other numbers."""
    if dice.one_in(6):
        return Case(case.instance, dice.pick(scope.ks))
    builder = Builder.of(case.instance)
    distortions.other_numbers(dice, scope, builder)
    return Case(with_ids_of(case.instance, builder.within(scope)), case.k)


def _is_fair_to_floats(case: Case) -> bool:
    """Whether rounding leaves a right program able to tell "just full" from "overfull".

    Doubles add whole amounts exactly. With fractions, the rounding error of a large demand ends up on a small
    one, where no relative epsilon takes it for noise.
    """
    demands = [demand for demand in case.instance.demands if demand]
    is_whole = all(amount.denominator == 1 for amount in (*demands, *case.instance.capacities))
    return is_whole or max(demands, default=0) <= _WIDEST_FRACTIONS * min(demands, default=0)


def _awkward(dice: Dice, scope: Scope) -> Case:
    """Zeros, fractions, huge numbers and odd edges: the instances of `vchc fuzz`."""
    return small.small_case(dice, replace(scope, ks=(_any_k(dice, scope),)))


def _with_related_numbers(dice: Dice, scope: Scope) -> Case:
    k = _any_k(dice, scope)
    builder = dice.pick(_SHAPES)(dice, scope, k)
    for relate in dice.sample(_RELATIONS, dice.between(1, 2)):
        relate(dice, builder, k)
    for distort in dice.pick(_DISTORTIONS):
        distort(dice, scope, builder)
    return Case(builder.shuffled(dice).within(scope), k)


def _with_close_times(dice: Dice, scope: Scope) -> Case:
    k = _any_k(dice, scope)
    return Case(related.close_times(dice, scope, k).shuffled(dice).within(scope), k)


def _near_the_ratio(dice: Dice, scope: Scope) -> Case:
    k = _any_k(dice, replace(scope, ks=tuple(k for k in scope.ks if k > 1) or scope.ks))
    shape = dice.pick((related.nearly_tight_ratio, related.levelled_at_random, related.levelled_at_random))
    return Case(shape(dice, scope, k).shuffled(dice).within(scope), k)


def _structured(dice: Dice, scope: Scope) -> Case:
    """Like a medium instance. Some are past all reduction rules, so a search that hangs is a finding here."""
    k, vertices = _any_k(dice, scope), max(2, min(scope.vertices, dice.between(6, FEWEST_VERTICES - 1)))
    return Case(structured_instance(dice, scope, k, vertices, scope.edges).shuffled(dice).within(scope), k)


_KINDS = (*[_awkward] * 6, *[_with_related_numbers] * 8, _with_close_times, *[_near_the_ratio] * 6)
_KINDS_WITHOUT_CAPACITIES = (_awkward, _with_related_numbers, _structured, _structured)


def climb_starts(scope: Scope, seed: str, count: int) -> list[Case]:
    """Cases in whole numbers, most of them near the ratio. A climb drops those that the scope rules out."""
    dice, whole = Dice.seeded(f"starts/{seed}"), replace(scope, integers_only=True)
    kinds = (_near_the_ratio, _near_the_ratio, _near_the_ratio, small.small_case)
    return [dice.pick(kinds)(dice, whole) for _ in range(count)]


def medium_requests(scope: Scope, shard: Shard, *, with_optimum: bool) -> list[Request]:
    """The smallest come first, so that a slow program gets as far as it can."""
    dice, requests = Dice.seeded(f"medium/{shard.seed}"), []
    vertices, edges = largest_size(scope)
    if vertices < 2 or (vertices <= SMALL_VERTICES and edges <= SMALL_EDGES):
        return []
    for _ in range(shard.examples):
        k = _any_k(dice, scope)
        builder = medium_instance(dice, scope, k)
        for distort in dice.pick(_MEDIUM_DISTORTIONS):
            distort(dice, scope, builder)
        if with_optimum:
            instance, optimum = with_known_optimum(dice, scope, builder)
        else:
            instance, optimum = builder.shuffled(dice).within(scope), None
        requests.append(Request(Case(instance, k), MEDIUM, optimum))
    return sorted(requests, key=lambda request: len(request.case.instance.weights))


def near_tie_requests(scope: Scope, shard: Shard) -> Iterator[Request]:
    """Those of so many draws whose optimum is quickly found."""
    dice, scope = Dice.seeded(f"near ties/{shard.seed}"), small_scope(scope)
    for _ in range(shard.examples):
        case = Case(related.near_ties(dice, scope).shuffled(dice).within(scope), _any_k(dice, scope))
        try:
            optimum = enumerated_optimum(case.instance, max_steps=_NEAR_TIE_STEPS)
        except TooLargeError:
            continue
        if scope.admits(case):
            yield Request(case, "the near ties", optimum)


def _any_k(dice: Dice, scope: Scope) -> int:
    """The first k, which is 2 by default, has a third of the draws to itself."""
    return scope.ks[0] if dice.one_in(3) else dice.pick(scope.ks)


def _with_any_ids(dice: Dice, case: Case) -> Case:
    """Now and then ids that look like other positions, sort in another order, or differ only in case."""
    if not dice.one_in(8):
        return case
    patterns = dice.pick((("{}",), ("v{}", "e{}"), ("site {}", "Site {}"), ("{}", "0{}", "{}.0")))

    def ids(count: int) -> tuple[str, ...]:
        names = [pattern.format(number) for number in range(count) for pattern in patterns]
        return tuple(dice.shuffled(names[:count]))

    instance = case.instance
    named = replace(instance, vertex_ids=ids(len(instance.weights)), edge_ids=ids(len(instance.members)))
    return Case(named, case.k)
