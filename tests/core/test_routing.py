from hypothesis import given

from tests.building import crowded, instance
from vchc_ref.core.flows.routing import Routing
from vchc_ref.core.instance import loads, supplies
from vchc_ref.core.rational import Rational
from vchc_ref.testing import instances


@given(instances())
def test_the_answer_is_an_assignment_or_a_hall_set(problem):
    limits = supplies(problem, 1)
    routing = Routing(problem, limits)
    edges = routing.complete()
    if edges is None:
        table = routing.table()
        assert tuple(map(sum, table)) == problem.demands
        assert all(load <= most for load, most in zip(loads(problem, table), limits, strict=True))
    else:
        vertices = {v for e in edges for v in problem.members[e]}
        assert sum(problem.demands[e] for e in edges) > sum(limits[v] for v in vertices)


def test_a_start_is_kept_as_far_as_it_fits():
    problem = instance([(1, 2, 1), (1, 5, 1)], [([1, 0], 3)])
    routing = Routing(problem, [2, 5], [[Rational(1, 3), Rational(5, 2)]])
    assert routing.complete() is None
    assert routing.table() == [[1, 2]]


def test_a_perfect_fit_is_found_and_one_unit_less_is_refuted():
    problem = crowded(1, 400, 2000, 2, 10**8)
    limits = supplies(problem, 1)
    assert Routing(problem, limits).complete() is None
    limits[limits.index(max(limits))] -= 1
    assert Routing(problem, limits).complete()
