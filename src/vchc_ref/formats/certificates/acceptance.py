"""Whether the checker will read a certificate of ours, or refuse it for its limit on arithmetic.

Only the checker can tell, from the written file. That takes half as long as solving, so it is asked only
where a quick and generous estimate passes the limit. A property test holds that estimate above the checker's.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import chain, compress, repeat
from math import inf
from operator import attrgetter, lt

from vchc_ref.checker.bound import scale_for
from vchc_ref.checker.model import Limits, Malformed
from vchc_ref.checker.reading.arithmetic_limit import PER_SUM, SHORT_BITS, bits, cost
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.core.certificate import Certificate, Cover
from vchc_ref.core.instance import incidences
from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.long_runs import stage
from vchc_ref.formats.certificates.writing import certificate_chunks, has_table_g

_USES = 5
"""The most that the checker charges for a number apart from sums: parsing it, and one use."""
_NUMBERS_AT_AN_ENTRY = 4
"""An entry has one in each of the three tables, and may stand for its edge's demand or y."""
_NUMBERS_AT_A_VERTEX = 7
"""Its weight, capacity, multiplicity, z, η and time, and one for the arithmetic on them."""
_DENOMINATOR = attrgetter("denominator")
_SPARE_BITS = 16
"""For signs, slashes and the carries of sums."""


def check_acceptable(certificate: Certificate, max_work: int) -> None:
    """Raise `InputError` if the checker would refuse the certificate's arithmetic at this limit."""
    if most_work(certificate) <= max_work:
        return
    with stage("weighing the certificate"):
        data = b"".join(certificate_chunks(certificate))
        try:
            read_certificate(data, Limits(max_bytes=len(data), max_digits=len(data), max_work=max_work))
        except Malformed as error:
            raise InputError(f"the checker would refuse the certificate: {error}") from None


def most_work(certificate: Certificate) -> float:
    """At least what the checker charges, from the longest numbers alone. Infinite where they do not tell."""
    instance, cover = certificate.instance, certificate.cover
    own = [
        certificate.k,
        *instance.weights,
        *instance.capacities,
        *instance.multiplicities,
        *instance.demands,
    ]
    fractions = _distinct(_fractions(own))
    unit = scale_for(fractions)
    if (fractions and unit == 1) or (cover and cover.bound):
        return inf
    # Every share is a whole number of units, and every other number is made of these and at most two times.
    unit_bits = unit.bit_length()
    amount_bits = bits(max(own) // 1) + 2 * unit_bits + _SPARE_BITS
    times = _times(cover) if cover else []
    denominator_bits = max(map(_DENOMINATOR, times), default=1).bit_length()
    time_bits = bits(max(times, default=0) // 1) + 2 * denominator_bits
    has_g = bool(cover and has_table_g(cover))
    longest = amount_bits + time_bits * (2 if has_g else 1)
    claims = [cover.cost, cover.lower_bound, certificate.ratio or 0] if cover else [certificate.k]
    entries = len(instance.edge_ids) + incidences(instance)

    work = _USES * entries * _NUMBERS_AT_AN_ENTRY * cost(amount_bits)
    work += _USES * cost(longest) * (_NUMBERS_AT_A_VERTEX * len(instance.vertex_ids) + entries * has_g)
    work += _USES * sum(cost(bits(claim) + _SPARE_BITS) for claim in claims)
    if max(longest, *map(bits, claims)) <= SHORT_BITS:  # The checker then charges only for parsing.
        return work

    scale_bits = scale_for(_fractions(_distinct(cover.dual.y if cover else []))).bit_length() - 1
    work += 2 * entries * cost(longest + scale_bits)
    # The denominators that each edge brings into the sums at its vertices.
    edge_bits = unit_bits + denominator_bits * (2 if has_g else 0 if scale_bits else 1)
    degrees = Counter(Counter(chain.from_iterable(instance.members)).values())
    degrees[0] = len(instance.vertex_ids) - degrees.total()
    for degree, count in degrees.items():
        work += PER_SUM * count * cost(degree * edge_bits + unit_bits + denominator_bits + scale_bits)
    return work


def _times(cover: Cover) -> list[Number]:
    """The values of y and z, or more. The steps of a run have them all, and are far fewer."""
    if cover.proof:
        return [*map(attrgetter("time"), cover.proof.saturation_order)]
    return _distinct([*cover.dual.y, *cover.dual.z])


def _distinct(numbers: Sequence[Number]) -> list[Number]:
    """As objects, since a file could make their hashes collide."""
    return [*dict(zip(map(id, numbers), numbers, strict=True)).values()]


def _fractions(numbers: Sequence[Number]) -> list[Number]:
    if set(map(type, numbers)) <= {int}:
        return []
    return [*compress(numbers, map(lt, repeat(1), map(_DENOMINATOR, numbers)))]
