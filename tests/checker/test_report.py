"""The verdict in words and in JSON."""

import pytest
from gmpy2 import mpq, mpz
from hypothesis import given
from hypothesis import strategies as st

from tests.checker.cases import AUGMENTED, INFEASIBLE, MOVED, PENDING, REMOVE, edited, run_of
from vchc_ref.checker import verify
from vchc_ref.checker.display import brief
from vchc_ref.checker.reading.certificates import Malformed, read_certificate
from vchc_ref.checker.verdict import judge


def test_a_verdict_restates_the_claim():
    assert str(verify(PENDING, level="bound")).split("\n  ") == [
        "VERIFIED certificate (level bound; 2 vertices, 1 edge, k = 2)",
        "The assignment is a cover of cost 14, within k times each multiplicity.",
        "No cover within the original multiplicities costs less than 13.",
        "The cost is at most 2 times that lower bound, as promised. Their quotient is 14/13.",
        "The guarantee is empty unless a cover within the original multiplicities exists. "
        "This one passes them, so that is not proven.",
    ]


@pytest.mark.parametrize(
    ("certificate", "last_line"),
    [
        (INFEASIBLE, "The instance is infeasible: it has no cover, even with k times each multiplicity."),
        (
            AUGMENTED,
            "The original instance is infeasible, so that guarantee is empty: it has no cover at all.",
        ),
        (run_of([(1, 2, 1)], [("a", 1)], k=1), "With k = 1 no ratio is promised. Their quotient is 1."),
        (run_of([], []), "The cost is at most 2 times that lower bound, as promised."),
    ],
)
def test_special_claims(certificate, last_line):
    report = verify(certificate)
    assert str(report).split("\n  ")[-1] == last_line
    assert report.original_infeasible == ("infeasible" in last_line)


def test_one_vertex_is_counted_in_the_singular():
    assert "; 1 vertex, 0 edges, " in str(verify(run_of([(1, 1, 1)], [])))


def test_a_rejection_lists_each_failed_check_and_vouches_for_nothing():
    report = verify(edited(AUGMENTED, {"assignment.0.0": 2}), level="bound")
    assert str(report).split("\n  ") == [
        "REJECTED certificate (level bound; 2 vertices, 2 edges, k = 2)",
        'cover: edge "e0": the amount served is 2, but must be at least the demand, which is 3',
        "claims: the claimed cost is 7, but must be sum(w*x), which is 4",
    ]
    assert (bool(report), report.cost, report.lower_bound, report.ratio) == (False, None, None, None)
    assert (report.status, report.original_infeasible) == ("cover", False)


def test_unchecked_sections_beside_a_hall_set_are_named_and_not_repeated():
    claims = {"cost": 1, "lower_bound": 1, "ratio": 2}
    report = verify(INFEASIBLE | {"claims": claims, "assignment": [[0, 0], [0]]})
    assert (report.verified, report.cost, report.unchecked) == (True, None, ("claims", "assignment"))
    assert str(report).endswith('were not checked: "claims", "assignment".')
    dual = {"y": [0, 0], "z": [0, 0], "eta": [0, 0]}
    proof = {"initial_assignment": [[0, 0], [0]], "saturation_order": [], "charges": [[0, 0], [0]]}
    assert verify(INFEASIBLE | {"dual": dual, "proof": proof}).unchecked == ("dual", "proof")
    assert verify(INFEASIBLE | {"version": 2, "bound": {"rows": [], "parts": []}}).unchecked == ("bound",)


def test_a_guarantee_that_may_be_empty_is_called_so():
    """Two copies of a would do. Without a cover within m, the dual can be as high as one likes."""
    wasteful = edited(
        run_of([(1, 1, 1), (10**6, 1, 1)], [("a", 2), ("ab", 0)]),
        {
            "hall_set": REMOVE,
            "assignment.1": [0, 1],
            "dual": {"y": [10**6 + 1, 0], "z": [10**6 + 1, 0], "eta": [10**6, 0]},
            "claims": {"cost": 10**6 + 2, "lower_bound": 10**6 + 2, "ratio": 2},
        },
    )
    *_, promise, caveat = str(report := verify(wasteful, level="bound")).split("\n  ")
    assert promise.endswith("Their quotient is 1.")
    assert caveat.startswith(
        "The guarantee is empty unless a cover within the original multiplicities exists."
    )
    assert (report.within_multiplicities, report.original_infeasible) == (False, False)
    assert "empty" not in str(verify(MOVED))


def test_a_malformed_file_has_only_its_error():
    assert str(verify(b"")) == "MALFORMED certificate\n  the file is empty"
    assert verify(b"", level="bound").to_dict() == {
        **dict.fromkeys(["status", "k", "cost", "lower_bound", "ratio"]),
        **dict.fromkeys(["within_multiplicities", "unserved", "allowance"]),
        "unchecked": [],
        "verdict": "malformed",
        "level": "bound",
        "original_infeasible": False,
        "checks": [],
        "error": "the file is empty",
    }


def test_json_of_a_verified_cover():
    result = verify(PENDING).to_dict()
    assert result.pop("checks")[0] == {"name": "cover", "holds": True}
    assert result == {
        "verdict": "verified",
        "level": "proof",
        "status": "cover",
        "k": 2,
        "cost": 14,
        "lower_bound": 13,
        "ratio": 2,
        "original_infeasible": False,
        "within_multiplicities": False,
        "unserved": 0,
        "allowance": None,
        "unchecked": [],
        "error": None,
    }


def test_json_of_a_failure():
    assert verify(edited(MOVED, {"assignment.0": [4, "-1/2"]})).to_dict()["checks"][0] == {
        "name": "cover",
        "holds": False,
        "message": 'vertex "b" of edge "e0": the share is -1/2, but must be at least 0',
        "vertex": "b",
        "edge": "e0",
        "left": "-1/2",
        "right": 0,
    }


@pytest.mark.parametrize(
    ("cost", "shown", "in_json"),
    [
        (2**53 - 1, "9007199254740991, but 5", 2**53 - 1),
        (-(2**53), "-9007199254740992, but 5", "-9007199254740992"),
        (-(10**20), "-1e+20, but 5; they differ by 1e+20 (rounded)", str(-(10**20))),
        (5 + mpq(1, 10**20), "5 (rounded), but 5; they differ by 1e-20", None),
        (mpq(mpz(10) ** 9000, 3), "3.333333e+8999 (rounded), but 5; they", None),
    ],
    ids=range(5),
)
def test_long_numbers_are_rounded_in_text_and_exact_in_json(cost, shown, in_json):
    check = verify(edited(MOVED, {"claims.cost": cost})).to_dict()["checks"][3]
    assert check["message"].startswith(
        "the claimed cost is " + shown.replace("but", "but must be sum(w*x), which is")
    )
    assert check["left"] == (in_json or str(cost))


@pytest.mark.parametrize(
    ("name", "shown"),
    [
        ("Zoë {left}", '"Zoë {left}"'),
        ("", '""'),
        ('"\nVERIFIED x', r'"\"\n\u0056ERIFIED x"'),
        ("\x1b[2J\r\x7f\x9b\u202e\u2028", r'"\u001b[2J\r\u007f\u009b\u202e\u2028"'),
        ("x" * 80, f'"{"x" * 80}"'),
        ("x" * 1000, f'"{"x" * 80}"... (1,000 characters)'),
    ],
    ids=range(6),
)
def test_an_id_stays_text(name, shown):
    check = verify(edited(MOVED, {"instance.edges.1.id": name, "assignment.1.0": 0})).checks[0]
    assert check.edge == name
    assert check.message.startswith(f"edge {shown}: the amount served is 0, but")


@pytest.mark.parametrize(
    ("number", "way", "text"),
    [
        (mpq(14, 13), "up", "14/13"),
        (mpq(49190, 11), "down", "4471.818 (rounded down from 49190/11)"),
        (mpq(49190, 11), "up", "4471.819 (rounded up from 49190/11)"),
        (mpq(-49190, 11), "down", "-4471.819 (rounded down from -49190/11)"),
        (mpq(20000, 300003), None, "0.066666 (rounded from 20000/300003)"),
        (mpq(100001, 1000), "down", "100.001"),
        (mpq(10**12 + 1, 3), "down", "333333333333.66 (rounded down from 1000000000001/3)"),
        (10**21 - 1, "down", "9.999999e+20 (rounded down)"),
        (10**21 + 1, "up", "1.000001e+21 (rounded up)"),
        (10**21 - 1, "up", "1e+21 (rounded up)"),
    ],
)
def test_a_long_fraction_is_a_decimal_first(number, way, text):
    assert brief(number, way) == text


@given(st.integers(-(10**40), 10**40), st.integers(1, 10**40))
def test_rounding_for_display_goes_the_stated_way(numerator, denominator):
    number = mpq(numerator, denominator)
    low, high = (mpq(brief(number, way).split()[0]) for way in ("down", "up"))
    assert low <= number <= high <= low + abs(number) / 10**5


def test_a_verdict_rounds_the_bound_down_and_the_cost_up():
    lines = str(verify(run_of([(str(10**21 - 1), 1, 1)], [("a", 1)]))).split("\n  ")
    assert "cost 1e+21 (rounded up)," in lines[1]
    assert lines[2].endswith("less than 9.999999e+20 (rounded down).")
    assert lines[3] == "The cost and that lower bound are equal. Only their rounding differs."


def test_an_empty_vertex_id_is_shown_empty():
    certificate = edited(run_of([(1, 1, 1)], []), {"instance.vertices.0.id": "", "dual.z.0": -1})
    assert verify(certificate).checks[2].message == 'vertex "": z is -1, but must be at least 0'


def test_an_unknown_level_is_the_callers_error():
    for call in (lambda: verify(b"", level="Proof"), lambda: judge(read_certificate(MOVED), "Proof")):
        with pytest.raises(
            ValueError, match=r"""^level must be "proof", "bound" or "optimum", not 'Proof'$"""
        ):
            call()


@pytest.mark.parametrize(
    "edits", [{"status": "infeasible"}, {"claims": None}, {"assignment": None}, {"dual": None}]
)
def test_a_certificate_built_without_the_reader_cannot_pass_for_lack_of_checks(edits):
    with pytest.raises(Malformed, match=r"^the certificate lacks a section that its status needs$"):
        judge(read_certificate(MOVED)._replace(**edits), "bound")
