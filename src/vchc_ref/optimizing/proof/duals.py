"""From approximate prices y to an exactly feasible dual Ψ, the bound of version 1."""

from collections.abc import Sequence

from gmpy2 import f2q

from vchc_ref.core.certificate import Bound, Dual, Prices, weight_unit
from vchc_ref.core.instance import Instance, edges_at
from vchc_ref.core.rational import Number, Rational, remembering, simplest
from vchc_ref.core.support.display import leading_digits

_DIGITS = 14
"""Of a price. The further digits of a double are mostly its rounding errors."""
_PLAIN_DENOMINATOR = 1000
_PLAIN_ERROR = Rational(1, 10**12)
"""A price this near a fraction with at most that denominator is taken to be that fraction."""
_GRID_ERROR = 1e-6
"""How far the grid of a proof's multipliers may have moved what an edge pays, in units of weight."""
_PLAIN_BITS = 40
"""The precision to which a fraction is sought: 2^-40 is about `_PLAIN_ERROR`."""


def short(value: Rational) -> Number:
    """A short rational very near a positive one: a plain fraction if there is one, or else a decimal."""
    plain = Rational(f2q(value, -_PLAIN_BITS))
    is_short = plain.denominator <= _PLAIN_DENOMINATOR and plain.numerator < 10**_DIGITS
    if is_short and abs(plain - value) <= _PLAIN_ERROR * value:
        return simplest(plain)
    figures, exponent = leading_digits(value, _DIGITS)
    return simplest(figures * Rational(10) ** (exponent + 1 - _DIGITS))


def feasible_dual(instance: Instance, prices: Sequence[Number]) -> Dual:
    """The best z and η for these y ≥ 0, which makes any such y feasible.

    A vertex whose constraint is exceeded pays with η, at m times the excess. Where it costs the
    bound less, as it does when m is very large, the y of its edges are scaled down instead.
    """
    y, incident = list(prices), edges_at(instance)
    limits = list(zip(instance.weights, instance.multiplicities, strict=True))
    for v, (weight, multiplicity) in enumerate(limits):
        _, worth = worth_of_copy(instance, y, v, incident[v])
        if worth > weight and multiplicity * worth > sum(instance.demands[e] * y[e] for e in incident[v]):
            share = Rational(weight, worth) * (1 - 2 * _PLAIN_ERROR)  # Rounding must not undo it.
            for e in incident[v]:
                y[e] = short(y[e] * share) if y[e] and share else 0
    best = [worth_of_copy(instance, y, v, edges) for v, edges in enumerate(incident)]
    eta = [max(0, worth - weight) for (_, worth), weight in zip(best, instance.weights, strict=True)]
    return Dual(y, [z for z, _ in best], eta)


def worth_of_copy(instance: Instance, y: Sequence[Number], v: int, edges: list[int]) -> tuple[Number, Number]:
    """The z that minimises c·z + Σ d·max(0, y − z), and that minimum: the dearest c_v units of demand."""
    room, worth = instance.capacities[v], 0
    for e in sorted(filter(y.__getitem__, edges), key=y.__getitem__, reverse=True):
        if instance.demands[e] > room:
            return y[e], worth + room * y[e]
        room -= instance.demands[e]
        worth += instance.demands[e] * y[e]
    return 0, worth


def as_dual(instance: Instance, bound: Bound) -> Dual | None:
    """If the proof is mere prices: the dual from the plain fractions that they were rounded from."""
    if any(len(part.tree) > 1 for part in bound.parts):
        return None
    plain = remembering(lambda amount: Rational(f2q(amount, _GRID_ERROR)))
    y: list[Number] = [0] * len(instance.demands)
    for part in bound.parts:
        prices: dict[int, Number] = {}
        for place, factor in part.tree[0].multipliers.items():
            if not isinstance(row := bound.rows[place], Prices):
                return None
            for e, price in row.y.items():
                prices[e] = prices.get(e, 0) + factor * price
        unit = Rational(weight_unit(map(instance.weights.__getitem__, part.vertices)))
        for e, price in prices.items():
            paid = plain(price * instance.demands[e] / unit) * unit
            y[e] = simplest(paid / instance.demands[e])
    return feasible_dual(instance, y)
