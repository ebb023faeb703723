"""A VIPR 1.0 certificate: the integer program, and for Ψ one linear combination of its rows.

Weak duality is that combination. The demand rows count y, the capacity rows z, the link rows g, and
the limits −η. Each variable's dual slack goes on its row "≥ 0", which leaves exactly OBJ ≥ LB. A Hall
set gives a dual of the same shape for the objective 0, and that leaves 0 ≥ a positive number.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, chain

from gmpy2 import from_binary

from vchc_ref.core.certificate import Cover, Dual, g_table, lower_bound
from vchc_ref.core.instance import Instance, incidences, with_limits
from vchc_ref.core.rational import Number, key_of, to_text, total
from vchc_ref.formats.exports.program import preamble
from vchc_ref.formats.exports.stream import Document
from vchc_ref.formats.exports.vipr_trees import Derivations, listed

_REMEMBERED_TEXTS = 2**16
"""Long multipliers repeat and are slow to spell. This many of the latest are kept, to bound the memory."""


def bound_document(cover: Cover) -> Document:
    """Proves that no cover within the original multiplicities costs less than LB.

    An optimal cover, and any such cover of version 2, goes with it as a solution.
    """
    instance, bound = cover.instance, to_text(cover.lower_bound)
    claim = f"RTP range {bound} inf\nSOL 0\n"
    if cover.is_optimal or (cover.bound and cover.is_within_limits and cover.lower_bound < cover.cost):
        claim = f"RTP range {bound} {to_text(cover.cost)}\nSOL 1\ncover {_solution(cover)}\n"
    if cover.bound:
        lines = Derivations(instance, cover.bound).lines
        proof = chain([f"DER {len(lines)}\n"], lines)
    else:
        proof = chain([f"DER 1\nlower_bound G {bound} OBJ"], _reason(instance, cover.dual, instance.weights))
    return Document(chain(preamble("%", instance, 1, ()), _problem(instance), [claim], proof), ())


def _solution(cover: Cover) -> str:
    """A share above its edge's demand is cut to that, for the sake of its link."""
    rows = zip(cover.assignment, cover.instance.demands, strict=True)
    return listed(enumerate(chain(cover.copies, (min(h, demand) for row, demand in rows for h in row))))


def infeasibility_document(original: Instance, k: int, hall_set: Sequence[int]) -> Document:
    """Proves that there is no cover with k·m copies."""
    instance = with_limits(original, k)
    ray = _farkas_ray(instance, hall_set)
    pieces = chain(
        preamble("%", instance, k, ()),
        _problem(instance),
        [f"RTP infeas\nSOL 0\nDER 1\nhall_set G {to_text(lower_bound(instance, ray))} 0"],
        _reason(instance, ray, [0] * len(instance.weights)),
    )
    return Document(pieces, ())


def _farkas_ray(instance: Instance, hall_set: Sequence[int]) -> Dual:
    """y = 1 on the Hall set; z = 1 and η = c on its vertices. Its value is the demand left unserved."""
    y, z = [0] * len(instance.demands), [0] * len(instance.weights)
    for e in hall_set:
        y[e] = 1
        for v in instance.members[e]:
            z[v] = 1
    return Dual(y, z, [c * inside for c, inside in zip(instance.capacities, z, strict=True)])


def _problem(instance: Instance) -> Iterator[str]:
    """The variables are all x, then all h edge by edge."""
    vertices, shares = len(instance.weights), incidences(instance)
    yield f"VER 1.0\nVAR {vertices + shares}\n"
    yield from (f"x_{v}\n" for v in range(vertices))
    yield from (f"h_{e}_{v}\n" for e, members in enumerate(instance.members) for v in members)
    yield f"INT {vertices}\n{' '.join(map(str, range(vertices)))}\n"
    terms = [f" {v} {to_text(weight)}" for v, weight in enumerate(instance.weights) if weight]
    yield f"OBJ min\n{len(terms)}{''.join(terms)}\n"
    if rows := _row_count(instance):
        yield f"CON {rows} {2 * vertices + shares}\n"
        yield from _rows(instance)
    else:
        yield "CON 1 0\nnothing G 0 0\n"  # viprchk refuses a problem without rows, so here is 0 ≥ 0.


def _row_count(instance: Instance) -> int:
    return 3 * len(instance.weights) + len(instance.demands) + 2 * incidences(instance)


def _rows(instance: Instance) -> Iterator[str]:
    """The bounds come first, as the format asks. `_multipliers` and `Derivations` keep the same order."""
    members = instance.members
    first = list(accumulate(map(len, members), initial=len(instance.weights)))
    for v, limit in enumerate(instance.multiplicities):
        yield f"low_x_{v} G 0 1 {v} 1\nlimit_{v} L {to_text(limit)} 1 {v} 1\n"
    for e, edge in enumerate(members):
        yield "".join([f"low_h_{e}_{v} G 0 1 {h} 1\n" for h, v in enumerate(edge, first[e])])

    columns: list[list[int]] = [[] for _ in instance.weights]
    for e, (edge, demand) in enumerate(zip(members, instance.demands, strict=True)):
        served = "".join([f" {h} 1" for h in range(first[e], first[e + 1])])
        yield f"demand_{e} G {to_text(demand)} {len(edge)}{served}\n"
        for h, v in enumerate(edge, first[e]):
            columns[v].append(h)
    for v, capacity in enumerate(instance.capacities):
        terms = [f" {v} {to_text(capacity)}"] if capacity else []
        terms += [f" {h} -1" for h in columns[v]]
        yield f"capacity_{v} G 0 {len(terms)}{''.join(terms)}\n"
    for e, (edge, demand) in enumerate(zip(members, instance.demands, strict=True)):
        text = to_text(demand)
        for h, v in enumerate(edge, first[e]):
            yield f"link_{e}_{v} G 0 2 {v} {text} {h} -1\n" if demand else f"link_{e}_{v} G 0 1 {h} -1\n"


def _reason(instance: Instance, dual: Dual, weights: Sequence[Number]) -> Iterator[str]:
    """Every row once, also those that count 0, so that their number is known before the first."""
    text = lru_cache(_REMEMBERED_TEXTS)(lambda key: to_text(from_binary(key)))
    yield f" {{ lin {_row_count(instance)}"
    for row, value in enumerate(_multipliers(instance, dual, weights)):
        yield f" {row} {text(key_of(value)) if value else 0}"
    yield " } -1\n"


def _multipliers(instance: Instance, dual: Dual, weights: Sequence[Number]) -> Iterator[Number]:
    g = g_table(instance, dual)
    paid = [[c * z] for c, z in zip(instance.capacities, dual.z, strict=True)]
    for members, demand, row in zip(instance.members, instance.demands, g, strict=True):
        for v, share in zip(members, row, strict=True):
            if share:
                paid[v].append(demand * share)
    for weight, terms, eta in zip(weights, paid, dual.eta, strict=True):
        yield weight - total(terms) + eta
        yield -eta
    for members, y, row in zip(instance.members, dual.y, g, strict=True):
        yield from (dual.z[v] + share - y for v, share in zip(members, row, strict=True))
    yield from dual.y
    yield from dual.z
    yield from chain.from_iterable(g)
