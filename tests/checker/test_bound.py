"""The trusted core's arithmetic equals the plain formulas, on each of its paths."""

import pytest
from gmpy2 import mpq, next_prime

from tests.checker.cases import MOVED
from vchc_ref.checker import bound, sums
from vchc_ref.checker.reading.certificates import read_certificate


@pytest.mark.parametrize("length", [0, 1, 32, 33, 100])
def test_sums(length):
    terms = [mpq(1, index) if index % 2 else index for index in range(length)]
    assert sums.totals_by_edge([terms, [7]]) == [sum(terms), 7]
    assert sums.dot(terms, [index % 3 for index in range(length)]) == sum(terms[1::3]) + 2 * sum(terms[2::3])
    pairs = [(1, term) for term in terms]
    assert sums.totals_by_vertex(read_certificate(MOVED).instance, pairs) == [0, sum(terms)]


def test_the_scale_is_the_common_denominator_unless_that_is_very_long():
    assert bound.scale_for(set()) == bound.scale_for({0, 5}) == 1
    assert bound.scale_for({mpq(1, 6), mpq(3, 10), mpq(1, 7), 2}) == 210
    assert bound.scale_for({mpq(1, 3**9000), mpq(1, 5**9000)}) == 15**9000
    assert bound.scale_for({mpq(1, next_prime(2**64 * index)) for index in range(1, 100)}) == 1
