"""Single answers, right and wrong, at each level."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.audit.samples import EDGE, clique_with_a_dear_edge, cover, without_a_search
from vchc_ref import solve
from vchc_ref.audit.judging import ratio
from vchc_ref.audit.judging.answers import Inconclusive, Objection, read_answer
from vchc_ref.audit.judging.judge import accepted
from vchc_ref.checker import Limits
from vchc_ref.checker.model import Malformed
from vchc_ref.core.certificate import promised_ratio
from vchc_ref.core.instance import copies, loads
from vchc_ref.core.rational import Rational, dot, parse, to_text
from vchc_ref.search.cases import plain_instance
from vchc_ref.testing import instances, optimum

NOISE = parse("1e-9")
TRIANGLE = plain_instance([1] * 3, [2] * 3, [1] * 3, [[0, 1], [1, 2], [2, 0]], [1] * 3)


def judged(instance, answer, level="cover", tolerance=0, k=2):
    data = answer if isinstance(answer, bytes) else json.dumps(answer, default=to_text).encode()
    return accepted(read_answer(data, instance, k, Limits()), level, tolerance)


def failed_check(*arguments, **options):
    with pytest.raises(Objection) as caught:
        judged(*arguments, **options)
    return caught.value.check


@pytest.mark.parametrize(
    ("answer", "check"),
    [
        (cover([2, 0]), "cover"),
        (cover([4, -1]), "cover"),
        (cover([7, 0]), "multiplicity"),
        (cover([0, 3]), "ratio"),
        (cover([3, 0], claims={"cost": 2}), "claims"),
        (cover([3, 0], hall_set=[0]), "hall-set"),
        (cover([3, 0], k=3), "k"),
        (cover([], instance=plain_instance([], [], [], [[]], [0]).to_dict()), "instance"),
        (cover([2, 0], instance=plain_instance([1, 5], [3, 3], [1, 1], [[0, 1]], [2]).to_dict()), "instance"),
        ({"status": "infeasible"}, "infeasibility"),
        ({"status": "infeasible", "hall_set": [0]}, "hall-set"),
        ({"status": "infeasible", "hall_set": []}, "hall-set"),
    ],
)
@pytest.mark.parametrize("tolerance", [0, NOISE])
def test_wrong_answers(answer, check, tolerance):
    assert failed_check(EDGE, answer, tolerance=tolerance) == check


@pytest.mark.parametrize(
    "answer",
    [
        b"[]",
        b'"a file name"',
        b"{}",
        b'{"status": "cover", "assignment": [[NaN, 0]]}',
        b'{"status": "cover", "status": "cover", "assignment": [[3, 0]]}',
        b'{"status": "cover", "assignment": [[3, 0]]} {}',
        {"status": "cover"},
        {"status": "optimal", "assignment": [[3, 0]]},
        cover([3]),
        cover([True, 2]),
        cover([3, 0], claims=None),
        cover([3, 0], claims={"price": 1}),
        cover([3, 0], instance="a file name"),
        cover([3, 0], version=2),
        EDGE.to_dict(),
    ],
)
def test_garbage(answer):
    with pytest.raises(Malformed):
        judged(EDGE, answer)


def test_higher_levels_need_more():
    overfull = plain_instance([1], [1], [1], [[0]], [3])
    assert judged(overfull, {"status": "infeasible"}).parts.hall_set == [0]
    for instance, answer in [(overfull, {"status": "infeasible"}), (EDGE, cover([3, 0]))]:
        with pytest.raises(Malformed, match="--level cover"):
            judged(instance, answer, "bound")
    bound = cover([3, 0], dual={"y": ["1/3"], "z": [0, 0], "eta": [0, 0]})
    assert judged(EDGE, bound, "bound").solution.lower_bound == 1
    assert failed_check(EDGE, bound, "proof") == "saturation-order"


def test_an_answer_may_restate_the_instance_in_another_order():
    turned = EDGE.to_dict()
    turned["vertices"].reverse()
    turned["edges"][0]["vertices"].reverse()
    assert judged(EDGE, cover([0, 3], instance=turned)).solution.cost == 1
    assert failed_check(EDGE, cover([3, 0], instance=turned)) == "ratio"


def test_nothing_is_promised_for_k_1_or_an_infeasible_original():
    assert judged(EDGE, cover([0, 3]), k=1).solution.cost == 5
    overfull = plain_instance([1, 1, 900], [1, 1, 1], [1, 1, 1], [[0], [1, 2]], [2, 1])
    answer = judged(overfull, cover([2], [0, 1]))
    assert answer.report("bound").original_infeasible


def test_the_optimum_decides_where_no_dual_does():
    assert judged(*clique_with_a_dear_edge(5)).parts.dual is None
    assert failed_check(*clique_with_a_dear_edge(6)) == "ratio"


def test_without_the_optimum_only_what_is_proved_passes_or_fails(monkeypatch):
    monkeypatch.setattr(ratio, "_OPTIMUM_STEPS", 1)
    monkeypatch.setattr(ratio, "_best_known", without_a_search)
    assert judged(*clique_with_a_dear_edge(1)).report("bound").verified
    with pytest.raises(Inconclusive):
        judged(*clique_with_a_dear_edge(5))
    assert failed_check(*clique_with_a_dear_edge(50)) == "ratio"


@given(instances(max_vertices=6), st.integers(2, 3), st.data())
def test_a_cover_passes_just_if_it_is_within_the_ratio(instance, k, data):
    weights = data.draw(st.permutations(instance.weights))
    columns = instance.capacities, instance.multiplicities, instance.members, instance.demands
    other = solve(plain_instance(weights, *columns), k).to_dict()
    if other["status"] == "infeasible":
        assert judged(instance, {"status": "infeasible"}, k=k).report("bound").verified
        return
    rows = [[parse(str(q)) for q in row] for row in other["assignment"]]
    cost, best = dot(copies(instance, loads(instance, rows)), instance.weights), optimum(instance)
    if best and cost > promised_ratio(instance.f, k) * best.cost:
        assert failed_check(instance, cover(*rows), k=k) == "ratio"
    else:
        assert judged(instance, cover(*rows), k=k).solution.cost == cost


@pytest.mark.parametrize(
    "row", [[3.0000000001, 0], [2.9999999999, 0], [3, 1e-12], [2.9999999999, 1e-10], [3.0000000001, -1e-10]]
)
@pytest.mark.parametrize("k", [1, 2])
def test_noise_buys_no_copy(row, k):
    answer = judged(EDGE, cover(row, claims={"cost": 1.0000000001}), tolerance=NOISE, k=k)
    assert (answer.assignment, answer.solution.cost) == ([[3, 0]], 1)


def test_without_a_tolerance_noise_counts():
    assert judged(EDGE, cover([3.0000000001, 0])).solution.cost == 2
    assert failed_check(EDGE, cover([2.9999999999, 0])) == "cover"


def test_more_than_noise_is_kept_or_blamed():
    assert judged(EDGE, cover([3.00001, 0]), tolerance=NOISE).solution.cost == 2
    assert failed_check(EDGE, cover([2.99999, 0]), tolerance=NOISE) == "cover"
    assert failed_check(EDGE, cover([3.00001, 0]), tolerance=NOISE, k=1) == "multiplicity"
    assert failed_check(EDGE, cover([3, 0.00001]), tolerance=NOISE) == "ratio"


def test_a_small_edge_is_not_noise_beside_a_huge_one():
    instance = plain_instance([1, 9], [10**15, 10**15], [1, 1], [[0, 1], [0, 1]], [10**14, 1])
    assert failed_check(instance, cover([10**14, 1e-9], [0, 1]), tolerance=NOISE) == "ratio"


def test_half_a_copy_is_not_noise_beside_a_huge_demand():
    instance = plain_instance([1, 1], [1, 10**9], [1, 1], [[0, 1]], [10**9])
    assert failed_check(instance, cover([2.5, 10**9 - 2.5]), tolerance=NOISE) == "multiplicity"
    answer = cover([0.5, 10**9 - 0.5], claims={"cost": 1})
    assert failed_check(instance, answer, tolerance=NOISE) == "claims"
    assert judged(instance, cover([1e-7, 10**9]), tolerance=NOISE).solution.cost == 1


def test_a_negative_price_is_not_noise_beside_a_late_edge_elsewhere():
    instance = plain_instance([1, 10**12], [1, 1], [1, 1], [[0], [1]], [1, 1])
    answer = cover([1], [1], dual={"y": [-1, 10**12], "z": [0, 0], "eta": [0, 0]})
    assert failed_check(instance, answer, "bound", NOISE) == "dual-feasibility"


def test_noise_in_eta_times_a_huge_multiplicity_proves_and_claims_nothing():
    instance = plain_instance([1], [1], [10**12], [[0]], [1])
    weak, strong = ({"y": [y], "z": [0], "eta": [-1e-10]} for y in (0, 1))
    assert failed_check(instance, cover([1], dual=weak), "bound", NOISE) == "final-inequality"
    assert (
        failed_check(instance, cover([1], dual=strong, claims={"lower_bound": 101}), "bound", NOISE)
        == "claims"
    )


def test_the_repair_reroutes():
    instance = plain_instance([1, 1], [3, 3], [1, 1], [[0, 1], [0]], [2, 2])
    answer = judged(instance, cover([1.0000000001, 0.9999999999], [1.9999999999]), tolerance=NOISE)
    assert (answer.assignment, answer.solution.cost) == ([[1, 1], [2]], 2)


@pytest.mark.parametrize("count", [1, 30])
def test_a_copy_is_bought_only_where_no_cover_does_without(count):
    demands = [parse("3.0000000001")] * count + [3]
    instance = plain_instance(
        *([q] * len(demands) for q in (1, 3, 2)), [[v] for v in range(count + 1)], demands
    )
    answer = judged(instance, cover(*[[3.0000000001]] * len(demands)), tolerance=NOISE)
    assert answer.solution.copies == [2] * count + [1]


def test_a_tolerance_makes_no_infeasible_instance_feasible():
    instance = plain_instance([1], [3], [1], [[0]], [parse("6.0000000001")])
    assert failed_check(instance, cover([6]), tolerance=NOISE) == "cover"


def test_a_dual_is_repaired_only_within_the_tolerance():
    def with_dual(y, **claims):
        return cover([3, 0], dual={"y": [y], "z": [0, 0], "eta": [0, 0]}, claims=claims)

    assert failed_check(EDGE, with_dual(0.3333333334), "bound") == "dual-feasibility"
    assert 1 - NOISE < judged(EDGE, with_dual(0.3333333334), "bound", NOISE).solution.lower_bound <= 1
    assert failed_check(EDGE, with_dual(0.33334), "bound", NOISE) == "dual-feasibility"
    assert failed_check(EDGE, with_dual(0.1), "bound", NOISE) == "final-inequality"
    assert failed_check(EDGE, with_dual(0.3, lower_bound=1), "bound", NOISE) == "claims"
    assert failed_check(EDGE, with_dual(0.3, ratio=1.5), "bound", NOISE) == "claims"


@pytest.mark.parametrize(
    "dual",
    [
        {"y": [0.3], "z": [-0.1, 0], "eta": [0, 0]},
        {"y": [0.3], "z": [0, 0], "eta": [0, -1]},
        {"y": [0.3], "z": [0, 0], "eta": [0, 0], "g": [[0.3, 0.2]]},
    ],
)
def test_a_clearly_infeasible_dual_is_not_repaired(dual):
    assert failed_check(EDGE, cover([3, 0], dual=dual), "bound", NOISE) == "dual-feasibility"


def test_rounding_does_not_decide_a_tight_ratio():
    dual = {"y": [0.49999999999] * 3, "z": [0] * 3, "eta": [0] * 3}
    answer = cover([1, 0], [1, 0], [1, 0], dual=dual)
    assert failed_check(TRIANGLE, answer, "bound") == "final-inequality"
    assert judged(TRIANGLE, answer, "bound", NOISE).report("bound").lower_bound == Rational(3, 2)


def in_doubles(value, wobble):
    if isinstance(value, dict):
        return {key: in_doubles(item, wobble) for key, item in value.items()}
    if isinstance(value, list):
        return [in_doubles(item, wobble) for item in value]
    return value and float(parse(str(value))) * (1 + wobble())


@given(instances(), st.integers(1, 3), st.randoms(use_true_random=True))
def test_a_right_answer_in_doubles_is_never_blamed(instance, k, random):
    exact = solve(instance, k).to_dict()
    if exact["status"] == "cover":
        rounded = {key: exact[key] for key in ("assignment", "dual")}
        answer = {"status": "cover", **in_doubles(rounded, lambda: random.uniform(-1e-14, 1e-14))}
        for level in ("cover", "bound"):
            cost = judged(instance, answer, level, NOISE, k).solution.cost
            assert cost <= parse(str(exact["claims"]["cost"])) * (1 + NOISE)
