"""Changes that make an instance in small integers awkward: zeros, fractions, huge numbers and odd edges."""

from collections.abc import Callable, Sequence

from vchc_ref.core.rational import Rational
from vchc_ref.search.cases import Scope
from vchc_ref.search.generating.builder import Builder
from vchc_ref.search.generating.dice import Dice

Distortion = Callable[[Dice, Scope, Builder], None]

# Around the limits of 32 and 64 bits and of doubles, and far past them all.
_HUGE = (2**31 + 1, 2**53 + 1, 2**63 + 1, 2**31 - 1, 2**32, 2**62, 2**64, 10**30 + 7)
_FACTORS = (Rational(1, 3), Rational(1, 10), Rational(22, 7), Rational(1, 10**9), 1000, 2**16 + 1, *_HUGE)


def zeros(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Free and unusable vertices, and edges without demand."""
    for _ in range(dice.between(1, 3)):
        column = dice.pick((builder.weights, builder.capacities, builder.multiplicities, builder.demands))
        column[dice.between(0, len(column) - 1)] = 0


def odd_edges(dice: Dice, scope: Scope, builder: Builder) -> None:
    """A parallel edge, an empty one, or no edges at all."""
    kind = dice.pick(("parallel", "parallel", "parallel", "idle", "empty", "none"))
    if kind == "none":
        builder.members, builder.demands = [], []
    elif len(builder.members) < scope.edges:
        builder.members.append(dice.pick(builder.members)[::-1] if kind == "parallel" else [])
        builder.demands.append(0 if kind == "idle" else 1)


def _fractions(dice: Dice, scope: Scope, builder: Builder) -> None:
    if not scope.integers_only:
        for column in (builder.weights, builder.capacities, builder.demands):
            column[:] = [Rational(value, dice.pick((1, 2, 3, 7, 10))) for value in column]


def unrelated_denominators(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Each whole weight gains a fraction of its own. A common denominator then has hundreds of digits."""
    if not scope.integers_only:
        for v, weight in enumerate(builder.weights):
            denominator = dice.between(1, int((scope.max_value or _HUGE[-1]) // (weight + 1)))
            builder.weights[v] += Rational(dice.between(0, denominator - 1), denominator)


def scaled(dice: Dice, scope: Scope, builder: Builder) -> None:
    """Other units for the weights, for the amounts, or for both. What was tied or tight stays so."""
    amounts, weights = [builder.capacities, builder.demands], [builder.weights]
    for columns in dice.pick(([amounts], [weights], [amounts, weights])):
        largest = max(1, *map(max, columns))
        factors = [q for q in _FACTORS if scope.allows(q * largest)]
        if scope.max_value is not None:
            factors.append(max(1, scope.max_value // largest))
        factor = dice.pick(factors)
        for column in columns:
            column[:] = [value * factor for value in column]


def nudged(dice: Dice, scope: Scope, builder: Builder) -> None:
    """One number moves by the least step of its kind: a tie is barely broken, or a limit barely passed."""
    column = dice.pick((builder.demands, builder.weights, builder.demands, builder.capacities))
    place = dice.between(0, len(column) - 1)
    step = Rational(dice.pick((1, -1)), column[place].denominator)
    column[place] = max(0, column[place] + step)


def other_numbers(dice: Dice, scope: Scope, builder: Builder) -> None:
    """One column changes, and the structure stays. A program that remembers by the rest is then wrong."""
    columns = [builder.weights, builder.weights, builder.capacities, builder.multiplicities, builder.demands]
    if column := dice.pick(columns):
        column[:] = dice.shuffled(column)
        column[dice.between(0, len(column) - 1)] *= 2


def _outlier(dice: Dice, scope: Scope, builder: Builder) -> None:
    """One huge number among small ones; or a huge demand, and a vertex with the copies to serve it."""
    value = dice.pick([q for q in _HUGE if scope.allows(q)] or [scope.max_value or 1])
    v, e = dice.between(0, len(builder.weights) - 1), dice.between(0, len(builder.members) - 1)
    column = dice.pick((builder.weights, builder.capacities, builder.multiplicities, builder.demands))
    if column is builder.demands:
        builder.demands[e] = builder.multiplicities[builder.members[e][0]] = value
    else:
        column[v] = value


DISTORTIONS: Sequence[Sequence[Distortion]] = (
    *[()] * 4,
    (zeros,),
    (nudged,),
    (odd_edges,),
    (zeros, odd_edges),
    (_fractions,),
    (scaled,),
    (scaled, nudged),
    (scaled, nudged),
    (_outlier,),
)
