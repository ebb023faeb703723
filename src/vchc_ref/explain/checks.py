"""Each of the checker's checks with a caption, and its own comparisons where they are tightest."""

from collections.abc import Iterator
from typing import NamedTuple

from vchc_ref.checker import Check, Report
from vchc_ref.checker.report import place
from vchc_ref.checker.verdict import Examination
from vchc_ref.core.rational import Number

_CAPTIONS = {
    "cover": "Every edge gets its demand.",
    "multiplicity": "No vertex needs more than k times its multiplicity.",
    "dual-feasibility": "The dual meets every constraint, so its value is a lower bound.",
    "rows": "Each row follows by its rule, so every cover meets it.",
    "tree": "In each case of each part's tree, the rows rule out a cost below the part's bound.",
    "optimum": "The cover keeps the original multiplicities, and costs just the lower bound.",
    "claims": "The cost, the lower bound and the ratio are what the certificate says.",
    "final-inequality": "The cost is within the promised ratio of the lower bound, if k is at least 2.",
    "hall-set": "A Hall set, if one is named, asks for more than its vertices can give.",
    "saturation-order": "The steps yield this dual, and each vertex saturates when its constraint is tight.",
    "lemma-2": "A released set can serve its open edges, and no such set stays pending.",
    "lemma-3": "Every edge closes, and the first assignment is a cover.",
    "proposition-4": "A heavy vertex serves only edges whose price is its z; only waiting raises eta.",
    "lemma-5": "A vertex that was pending is full, and what it serves pays for it.",
    "lemma-6": "A vertex that needs one copy is paid for by at most one copy's worth of demand.",
    "reassignment": "Demand moved only to vertices with room in their one copy, and no move is left.",
    "lemma-8": "The dual was found with k*m copies, but its constraints are those of the original instance.",
    "lemma-9": "Charges pay for the vertices that were never pending, and no demand is charged over f times.",
    "lemma-10": "The value of all demand is at most k/(k-1) times the lower bound, if k is at least 2.",
    "lemma-11": "Together the charges bound the whole cost, which is Theorem 7.",
}


class Witness(NamedTuple):
    """A comparison where it is tightest. A side that is absent is None, and then so is the slack."""

    left_name: str
    left: Number | None
    relation: str
    right_name: str
    right: Number | None
    slack: Number | None
    place: str
    is_met: bool


class Account(NamedTuple):
    check: Check
    caption: str
    witnesses: list[Witness]


def accounts(examination: Examination, report: Report) -> Iterator[Account]:
    """A comparison with a constant, such as a sign, is shown only if it fails."""
    for check, (_, comparisons) in zip(report.checks, examination.checks(report.level), strict=True):
        witnesses = []
        for comparison in comparisons:
            constant = comparison.right.isdigit()
            sides = None if constant and check.holds else comparison.tightest()
            if sides is None or (constant and comparison.is_met(sides)):
                continue
            witness = Witness(
                left_name=comparison.left,
                left=sides.left,
                relation=comparison.relation,
                right_name="" if constant else comparison.right,
                right=sides.right,
                slack=comparison.slack(sides),
                place=place(comparison, sides, examination.certificate.instance),
                is_met=comparison.is_met(sides),
            )
            witnesses.append(witness)
        yield Account(check, _CAPTIONS[check.name], witnesses)
