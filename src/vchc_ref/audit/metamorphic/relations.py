"""Changes to an instance under which covers can be carried there and back.

Each change is chosen by the program's own cover, so that this stays a cheapest one if it was. An exact
program then has no slack in either direction: a dearer answer to the variant is wrong, and a cheaper one
shows that the first was wrong. With capacities, `cheaper_vertices` and `dominated_vertices` may leave some
slack. No verdict rests on these arguments, since the checker confirms each cover.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from vchc_ref.audit.judging.witness import Copies
from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Rational
from vchc_ref.search.cases import PROFILES, Scope
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice

_SCALES = (2, 3, 7, 10, 1000, Rational(1, 3), Rational(1, 1000))


class Solved(NamedTuple):
    """An instance, and the copies of a cover."""

    instance: Instance
    cover: Copies


@dataclass
class Variant:
    """An instance that is being made from an original, and the original's cover as a cover of it."""

    builder: Builder
    cover: list[int]
    origins: list[int | None]
    """For each vertex, the one of the original that can take its place. None if the original needs none."""
    taken: list[int]
    """The copies that the original needs for what the variant has lost."""
    is_uncapacitated: bool
    vertex_ids: Sequence[str] = ()

    @classmethod
    def of(cls, original: Solved) -> "Variant":
        """A cover that goes past the multiplicities, as k allows, raises them."""
        builder, count = Builder.of(original.instance), len(original.cover)
        builder.multiplicities = [*map(max, builder.multiplicities, original.cover)]
        is_uncapacitated = PROFILES["no-capacities"](original.instance)
        return cls(builder, [*original.cover], [*range(count)], [0] * count, is_uncapacitated)

    def instance(self) -> Instance:
        instance = self.builder.instance()
        return replace(instance, vertex_ids=tuple(self.vertex_ids)) if self.vertex_ids else instance

    def back(self, copies: Copies) -> Copies:
        """A cover of the variant, as copies of the original."""
        carried = [*self.taken]
        for origin, count in zip(self.origins, copies, strict=True):
            if origin is not None:
                carried[origin] += count
        return [min(count, 1) for count in carried] if self.is_uncapacitated else carried

    def keep_vertices(self, order: Sequence[int]) -> None:
        self.builder.keep_vertices(order)
        self.cover = [self.cover[v] for v in order]
        self.origins = [self.origins[v] for v in order]

    def some(self, dice: Dice, *, bought: bool) -> list[int]:
        """One, a few or half of the vertices that the cover buys, or of those that it does not."""
        vertices = [v for v, count in enumerate(self.cover) if bool(count) == bought]
        return dice.sample(vertices, dice.pick((1, 3, len(vertices) // 2)))

    def refit(self, edge: Sequence[int], demand: int) -> None:
        """Add an edge, and room for it in its vertices. It is for instances without capacities."""
        self.builder.edge(edge, demand)
        for v in edge:
            self.builder.capacities[v] += demand


Relation = Callable[[Dice, Scope, Variant], None]


def reordered(dice: Dice, scope: Scope, variant: Variant) -> None:
    """Another order of the vertices, edges and members, and now and then other ids. It comes last."""
    builder, count = variant.builder, len(variant.cover)
    variant.keep_vertices(dice.shuffled(range(count)))
    builder.keep_edges(dice.shuffled(range(len(builder.members))))
    builder.members = [dice.shuffled(edge) for edge in builder.members]
    if dice.one_in(4):
        pattern = dice.pick(("{}", "v{}", "site {}"))
        variant.vertex_ids = [pattern.format(v) for v in dice.shuffled(range(count))]


def scaled_weights(dice: Dice, scope: Scope, variant: Variant) -> None:
    """All covers keep their order."""
    weights = variant.builder.weights
    if factors := [q for q in _SCALES if all(scope.allows(q * weight) for weight in weights)]:
        factor = dice.pick(factors)
        variant.builder.weights = [factor * weight for weight in weights]


def cheaper_vertices(dice: Dice, scope: Scope, variant: Variant) -> None:
    """Some vertices that the cover buys become free, or half as dear."""
    weights, is_free = variant.builder.weights, dice.one_in(2) and "positive-weights" not in scope.only
    for v in variant.some(dice, bought=True):
        weights[v] = 0 if is_free else weights[v] - weights[v] // 2


def dearer_vertices(dice: Dice, scope: Scope, variant: Variant) -> None:
    """Some vertices that the cover does without become dearer."""
    weights = variant.builder.weights
    for v in variant.some(dice, bought=False):
        if scope.allows(dearer := weights[v] + dice.pick((1, weights[v]))):
            weights[v] = dearer


def taken_vertices(dice: Dice, scope: Scope, variant: Variant) -> None:
    """A few vertices of the cover are paid for in advance."""
    _take(scope, variant, variant.some(dice, bought=True)[:3])


def half_taken(dice: Dice, scope: Scope, variant: Variant) -> None:
    """About half of the cover is paid for in advance, and the rest is much easier than the original.

    A search that gives up on the original gives up in any order. But it gets to the end of this one.
    """
    bought = [v for v, count in enumerate(variant.cover) if count]
    _take(scope, variant, dice.sample(bought, len(bought) * dice.between(2, 4) // 6))


def _take(scope: Scope, variant: Variant, vertices: Sequence[int]) -> None:
    """Without capacities they leave, with their edges. Else the copies that the cover has become free."""
    builder, gone = variant.builder, set(vertices)
    if variant.is_uncapacitated and len(gone) < len(variant.cover):
        for origin in {variant.origins[v] for v in gone}:
            if origin is not None:
                variant.taken[origin] = 1
        builder.keep_edges([e for e, edge in enumerate(builder.members) if gone.isdisjoint(edge)])
        variant.keep_vertices([v for v in range(len(variant.cover)) if v not in gone])
        return
    is_free_allowed = {"unit-weights", "positive-weights"}.isdisjoint(scope.only)
    for v in gone:
        builder.multiplicities[v] = variant.cover[v]
        if is_free_allowed:
            builder.weights[v] = 0


def forbidden_vertices(dice: Dice, scope: Scope, variant: Variant) -> None:
    """Vertices that the cover does without get no copies, or leave their edges."""
    gone = {*variant.some(dice, bought=False)[:3]}
    if "no-capacities" not in scope.only and dice.one_in(2):
        for v in gone:
            variant.builder.multiplicities[v] = 0
    elif len(gone) < len(variant.cover):
        variant.keep_vertices([v for v in range(len(variant.cover)) if v not in gone])


def split_edges(dice: Dice, scope: Scope, variant: Variant) -> None:
    """Two parallel edges share the demand of one. Without capacities, each may have all of it."""
    builder = variant.builder
    for e in dice.sample(range(len(builder.members)), dice.between(1, 8)):
        demand = int(builder.demands[e])
        if demand > 1:
            builder.edge(builder.members[e], part := dice.between(1, demand - 1))
            builder.demands[e] -= part
        elif variant.is_uncapacitated:
            variant.refit(builder.members[e], 1)


def served_edges(dice: Dice, scope: Scope, variant: Variant) -> None:
    """New edges that the cover serves already. Where there are no capacities, they only rule out others."""
    if not variant.is_uncapacitated:
        return
    for v in variant.some(dice, bought=True):
        size = len(dice.pick(variant.builder.members or [[v]]))
        variant.refit(sorted({v, *dice.sample(range(len(variant.cover)), size - 1)}), 1)


def dominated_vertices(dice: Dice, scope: Scope, variant: Variant) -> None:
    """A new vertex lies in some edges of an old one, and is no cheaper and no larger."""
    builder = variant.builder
    for v in dice.sample(range(len(variant.cover)), dice.between(1, 3)):
        new = builder.vertex(builder.weights[v] + dice.between(0, 1), builder.capacities[v])
        variant.cover.append(0)
        variant.origins.append(variant.origins[v])
        for e in builder.edges_at(v):
            if len(builder.members[e]) < (scope.max_rank or new + 1) and not dice.one_in(4):
                builder.members[e].append(new)


def united(other: Solved, dice: Dice, scope: Scope, variant: Variant) -> None:
    """The disjoint union with another instance. The costs add up, and so do the optima."""
    builder, added, first = variant.builder, Variant.of(other), len(variant.cover)
    builder.weights += added.builder.weights
    builder.capacities += added.builder.capacities
    builder.multiplicities += added.builder.multiplicities
    builder.members += [[first + v for v in edge] for edge in added.builder.members]
    builder.demands += added.builder.demands
    variant.cover += added.cover
    variant.origins += [None] * len(added.cover)
    variant.is_uncapacitated &= added.is_uncapacitated


def of_the_numbers(scope: Scope) -> list[Relation]:
    """The relations that keep the structure, which a program may remember from the request before."""
    return [] if "unit-weights" in scope.only else [scaled_weights, cheaper_vertices, dearer_vertices]


def of_the_structure(scope: Scope) -> list[Relation]:
    if "simple-graphs" in scope.only:
        return [taken_vertices, served_edges]
    return [taken_vertices, served_edges, forbidden_vertices, split_edges, dominated_vertices]
