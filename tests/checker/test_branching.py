"""Version 2: honest trees verify, and on anything else the checker agrees with the brute-force judge."""

import random
from collections import Counter

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.checker import naive, naive_trees
from tests.checker.cases import (
    BRANCHED,
    INFEASIBLE,
    MOVED,
    PENDING,
    REMOVE,
    ROUNDED,
    TRIANGLE,
    edited,
    parts,
    run_of,
    version_2,
)
from tests.checker.strategies import forgeries, proofs
from tests.tallying import holds_and_reaches
from vchc_ref.checker import verify
from vchc_ref.checker.branching import cutoff
from vchc_ref.checker.model import Part
from vchc_ref.checker.reading.certificates import read_certificate

ROW, PART, TREE = "bound.rows.0", "bound.parts.0", "bound.parts.0.tree"


def random_proofs(count):
    for seed in range(count):
        rng = random.Random(seed)
        if certificate := naive_trees.proven(naive.random_instance(rng), rng):
            yield certificate


def verdict_agrees(certificate):
    """The verdict at level bound. What verifies is also true, by enumeration."""
    for level in ("optimum", "bound"):
        report = verify(certificate, level=level)
        if report.verdict == "malformed":
            return report.verdict
        assert report.verified == naive_trees.is_valid(certificate, level), (level, certificate)
    if report.verified:
        p = naive.Problem(certificate["instance"], 1)
        best = naive_trees.optimum(p, p.V)
        assert best is None or report.lower_bound <= best, certificate
    return report.verdict


def test_every_honest_tree_verifies():
    def verifies(certificate):
        assert verdict_agrees(certificate) == "verified", certificate
        return {row["rule"] for row in certificate["bound"]["rows"]}

    holds_and_reaches(proofs(), verifies, ["prices", "clique", "rounding"], examples=80)


def changes(certificate):
    for path, value in parts(certificate):
        others = []
        if isinstance(value, list) and path.startswith("bound"):
            others = [value[:i] + value[i + 1 :] for i in range(len(value))] + [
                value + value[-1:],
                value[::-1],
            ]
        elif path.rpartition(".")[2] in ("branch", "narrow", "multipliers"):
            others = [REMOVE]
        elif isinstance(value, int) or (isinstance(value, str) and value[0].isdigit()):
            number = mpq(value)
            others = naive.written([number + 1, number - 1, number + mpq(1, 10**30), number / 2, -number])
        yield from ((path, other) for other in others if other != value)


def corruptions(certificate):
    return (edited(certificate, {path: other}) for path, other in changes(certificate))


def overclaimed(certificate, by):
    """With a higher bound for the first part, and the claim to match."""
    higher = {f"{PART}.bound": certificate["bound"]["parts"][0]["bound"]}
    higher["claims.lower_bound"] = certificate["claims"]["lower_bound"]
    return edited(certificate, {path: naive.written(mpq(value) + by) for path, value in higher.items()})


def branching_proofs():
    found = (proof for proof in random_proofs(90) if 4 < len(proof["bound"]["parts"][-1]["tree"]) < 10)
    return list(found)[:3]


@pytest.mark.parametrize("control", [TRIANGLE, ROUNDED, BRANCHED, *branching_proofs()])
def test_every_field_is_corrupted_at_every_position(control):
    assert (verdict_agrees(control), verdict_agrees(overclaimed(control, 1))) == ("verified", "rejected")
    verdicts = Counter(verdict_agrees(forged) for forged in corruptions(control))
    assert set(verdicts) == {"verified", "rejected", "malformed"}
    for forged in corruptions(overclaimed(control, mpq(1, 100))):
        verdict_agrees(forged)


def test_drawn_forgeries_get_the_verdict_of_the_judge():
    starts = st.builds(overclaimed, proofs(), st.sampled_from([0, mpq(1, 100), 1]))
    holds_and_reaches(
        forgeries(starts, changes), verdict_agrees, ["verified", "rejected"], times=6, examples=100
    )


@settings(max_examples=settings.default.max_examples // 3)
@given(proofs())
def test_a_lower_claim_keeps_its_tree_and_a_higher_one_does_not(certificate):
    assert verdict_agrees(overclaimed(certificate, -1)) == "verified"
    assert verdict_agrees(overclaimed(certificate, mpq(1, 1000))) == "rejected"


@pytest.mark.parametrize("control", [TRIANGLE, ROUNDED, BRANCHED])
def test_a_value_of_the_wrong_kind_is_malformed_at_every_position(control):
    for path, _ in parts(control["bound"], "bound"):
        for other in (True, None, [None], {"": 0}, "x"):
            assert verify(edited(control, {path: other}), level="bound").verdict == "malformed", (path, other)


@pytest.mark.parametrize(
    ("control", "edits", "error"),
    [
        (TRIANGLE, {"version": 1}, 'top level: unknown key "bound"'),
        (MOVED, {"version": 2}, 'top level: unknown key "dual"'),
        (TRIANGLE, {"bound": REMOVE}, 'top level: the key "bound" is missing'),
        (TRIANGLE, {f"{ROW}.rule": "cut"}, 'bound.rows[0].rule: expected "prices", "clique" or "rounding"'),
        (TRIANGLE, {f"{ROW}.y": []}, 'bound.rows[0]: unknown key "y"'),
        (
            ROUNDED,
            {"bound.rows.1.rows.0.0": 1},
            "bound.rows[1].rows[0][0]: expected a position, at least 0 and below 1",
        ),
        (ROUNDED, {f"{ROW}.z.1.0": 0}, "bound.rows[0].z: the position 0 stands twice"),
        (ROUNDED, {f"{ROW}.y.0": [0]}, "bound.rows[0].y[0]: expected [position, number], found 1"),
        (BRANCHED, {f"{TREE}.0.branch.0": 3}, "bound.parts[0].tree[0].branch[0]: expected a position"),
        (
            BRANCHED,
            {f"{TREE}.0.branch.1": "1/2"},
            "bound.parts[0].tree[0].branch[1]: 1/2 is not a whole number",
        ),
    ],
)
def test_a_fault_of_shape_is_named_with_its_place(control, edits, error):
    assert verify(edited(control, edits), level="bound").error.startswith(error)


@pytest.mark.parametrize(
    ("name", "control", "edits", "message"),
    [
        (
            "rows",
            ROUNDED,
            {f"{ROW}.z.0.1": -1},
            "row 0: a price or multiplier is -1, but must be at least 0",
        ),
        (
            "rows",
            TRIANGLE,
            {"instance.edges.0.demand": 0},
            'vertex "a" of row 0: the number of its neighbours there is 1',
        ),
        (
            "rows",
            TRIANGLE,
            {"instance.edges.0.vertices": list("abc"), "assignment.0": [1, 0, 0]},
            'vertex "a" of row 0',
        ),
        ("rows", TRIANGLE, {f"{ROW}.vertices": [0, 1, 1]}, 'vertex "a" of row 0'),
        ("tree", TRIANGLE, {f"{PART}.vertices": [0, 1, 2, 1]}, 'vertex "b": its count in the parts is 2'),
        (
            "tree",
            TRIANGLE,
            {TREE: []},
            "part 0: the number of nodes is 0, but must be that of a whole tree, which is 1",
        ),
        ("tree", BRANCHED, {f"{TREE}.4": REMOVE}, "part 0: the number of nodes is 4, but"),
        ("tree", BRANCHED, {f"{TREE}.2.branch": REMOVE}, "part 0: the number of nodes is 5, but"),
        ("tree", BRANCHED, {f"{TREE}.2.multipliers.0.1": -1}, "node 2 of part 0: a multiplier is -1"),
        (
            "tree",
            BRANCHED,
            {f"{TREE}.1.multipliers.0.1": 3},
            "node 1 of part 0: the leaf's value is 6, but must be above the cutoff, which is 6",
        ),
        (
            "claims",
            TRIANGLE,
            {"claims.lower_bound": 3},
            "the claimed lower bound is 3, but must be the proven one, which is 2",
        ),
        (
            "optimum",
            TRIANGLE,
            {f"{PART}.bound": 1, "claims.lower_bound": 1},
            "the cost is 2, but must be the lower bound",
        ),
        (
            "optimum",
            PENDING,
            {},
            'vertex "a": the number of copies is 2, but must be at most m, which is 1',
        ),
    ],
)
def test_a_failure_names_its_place(name, control, edits, message):
    report = verify(edited(control, edits), level="optimum")
    assert next(check for check in report.checks if check.name == name).message.startswith(message)


def test_level_optimum_says_that_no_cheaper_cover_exists():
    report = verify(TRIANGLE, level="optimum")
    names = "cover multiplicity rows tree claims final-inequality hall-set optimum"
    assert [check.name for check in report.checks] == names.split()
    assert str(report).split("\n  ")[1:] == [
        "The assignment is a cover of cost 2, within the original multiplicities.",
        "It is optimal: no cheaper cover exists within them.",
    ]


def test_level_optimum_takes_version_1_too():
    assert verify(run_of([(3, 1, 1)], [("a", 1)]), level="optimum").cost == 3
    assert verify(INFEASIBLE, level="optimum").status == "infeasible"


def test_version_2_is_no_record_of_the_papers_algorithm():
    assert str(verify(TRIANGLE)).endswith("--level optimum whether the cover is optimal")


def test_a_deep_tree_needs_no_recursion():
    depth = 5000
    tree = [node for t in range(depth) for node in ({"branch": [0, t]}, {"multipliers": [[0, depth]]})]
    rows = [{"rule": "prices", "y": [[0, 1]], "z": [[0, 1]]}]
    chain = version_2([(1, 1, depth)], [("a", depth)], [[depth]], depth, rows, [*tree, {}])
    assert verify(chain, level="optimum")


def test_a_range_stays_empty_below_the_node_that_emptied_it():
    tree = [{"branch": [0, 1]}, {"multipliers": [[0, 1]]}, {"branch": [1, 0]}, {}, {}]
    assert verify(edited(TRIANGLE, {TREE: tree}), level="optimum")


def test_a_value_past_the_cutoff_narrows_a_range_to_nothing():
    """L = 2, C = 1 and r = −2, so x may lie ⌊−1/2⌋ steps below its limit. The leaves have no other reason."""
    rows = [{"rule": "prices", "y": [[0, 1]]}, {"rule": "prices", "y": [[1, 1]]}]
    tree = [{"multipliers": [[0, 3], [1, 1]], "narrow": [0], "branch": [1, 0]}, {}, {}]
    forced = version_2([(1, 1, 1)] * 2, [("a", 1), ("b", 1)], [[1], [1]], 2, rows, tree)
    assert verify(forced, level="optimum")
    assert not verify(edited(forced, {f"{TREE}.0.narrow": []}), level="optimum")


def test_a_part_without_weight_counts_in_steps_of_1():
    assert cutoff(read_certificate(ROUNDED).instance, Part([0], 2, [])) == 1


def test_a_node_after_the_end_of_a_tree_is_counted_apart():
    longer = edited(TRIANGLE, {f"{PART}.tree": TRIANGLE["bound"]["parts"][0]["tree"] * 2})
    [failed] = [check for check in verify(longer, level="bound").checks if not check.holds]
    assert failed.message == "part 0: the number of nodes is 2, but must be that of a whole tree, which is 1"
