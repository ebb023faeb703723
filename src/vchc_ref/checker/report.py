"""The outcome of a verification, as data, as JSON and as text."""

from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from vchc_ref.checker.comparisons import Comparison, Sides
from vchc_ref.checker.display import brief, counted, exact, is_long, printable, quoted
from vchc_ref.checker.model import Instance, Number

_MUST_BE = {"=": "", "<=": "at most ", "<": "below ", ">=": "at least ", ">": "above "}


@dataclass(frozen=True)
class Check:
    """A named check. If it fails, the rest gives its first failure: the ids concerned and both sides."""

    name: str
    holds: bool
    message: str | None = None
    vertex: str | None = None
    edge: str | None = None
    left: Number | None = None
    right: Number | None = None

    def to_dict(self) -> dict[str, Any]:
        """The check as it stands in the output of `--json`."""
        if self.holds:
            return {"name": self.name, "holds": True}
        return {**vars(self), "left": exact(self.left), "right": exact(self.right)}


def place(comparison: Comparison, sides: Sides, instance: Instance) -> str:
    """The position of the sides in words. A vertex or an edge goes by its id, and all else by its index."""
    ids = {name: quoted(its_id) for name, its_id in _ids(comparison, sides, instance).items()}
    return comparison.where.format_map({**comparison.places(sides), **ids})


def _ids(comparison: Comparison, sides: Sides, instance: Instance) -> dict[str, str]:
    """The ids of the position's "vertex" and "edge", as far as it has them."""
    all_ids = {"vertex": instance.vertex_ids, "edge": instance.edge_ids}
    return {name: all_ids[name][index] for name, index in comparison.places(sides).items() if name in all_ids}


def failed_check(name: str, comparison: Comparison, failure: Sides, instance: Instance) -> Check:
    """Put a failure into words."""
    message = _complaint(comparison, failure.left, failure.right)
    if comparison.where:
        message = f"{place(comparison, failure, instance)}: {message}"
    ids = _ids(comparison, failure, instance)
    return Check(
        name,
        holds=False,
        message=message,
        vertex=ids.get("vertex"),
        edge=ids.get("edge"),
        left=failure.left,
        right=failure.right,
    )


def _complaint(comparison: Comparison, left: Number | None, right: Number | None) -> str:
    """Such as "the load is 3, but must be at most k*m*c, which is 2"."""
    found = "none" if left is None else brief(left)
    wanted = "none" if right is None else brief(right)
    if comparison.right != wanted:  # A constant needs no name.
        wanted = f"{comparison.right}, which is {wanted}"
    message = f"{comparison.left} is {found}, but must be {_MUST_BE[comparison.relation]}{wanted}"
    # Long numbers are rounded, and then two that differ may look the same.
    if left is not None and right is not None and (is_long(left) or is_long(right)):
        message += f"; they differ by {brief(abs(left - right))}"
    return message


@dataclass(frozen=True, kw_only=True)
class Report:
    """The verdict on one certificate: "verified", "rejected" or "malformed". It is true only if verified.

    `cost`, `lower_bound` and `ratio` are set only for a verified cover, and `error` only if malformed.
    `original_infeasible` says that a verified Hall set shows the original instance to have no cover.
    """

    verdict: str
    level: str
    status: str | None = None
    k: int | None = None
    vertex_count: int = 0
    edge_count: int = 0
    cost: Number | None = None
    lower_bound: Number | None = None
    ratio: Number | None = None
    original_infeasible: bool = False
    checks: tuple[Check, ...] = ()
    error: str | None = None

    @property
    def verified(self) -> bool:
        """Whether every check of the level holds."""
        return self.verdict == "verified"

    def __bool__(self) -> bool:
        return self.verified

    def to_dict(self) -> dict[str, Any]:
        """The line that `--json` prints, without `file`. Numbers are exact."""
        return {
            "verdict": self.verdict,
            "level": self.level,
            "status": self.status,
            "k": exact(self.k),
            "cost": exact(self.cost),
            "lower_bound": exact(self.lower_bound),
            "ratio": exact(self.ratio),
            "original_infeasible": self.original_infeasible,
            "checks": [check.to_dict() for check in self.checks],
            "error": self.error,
        }

    def __str__(self) -> str:
        return as_text(self, "certificate")


def as_text(report: Report, file: str) -> str:
    """The verdict at the start of the first line, and under it, indented, what it means."""
    heading = f"{report.verdict.upper()} {printable(file)}"
    if report.k is None:  # The file could not be read.
        lines = [str(report.error)]
    else:
        vertices = counted(report.vertex_count, "vertex", "vertices")
        edges = counted(report.edge_count, "edge", "edges")
        heading += f" (level {report.level}; {vertices}, {edges}, k = {brief(report.k)})"
        lines = [f"{check.name}: {check.message}" for check in report.checks if not check.holds]
    if report.verified:
        lines += _what_is_proven(report)
    return "\n  ".join([heading, *lines])


def _what_is_proven(report: Report) -> list[str]:
    """Each number is rounded in the direction that keeps its sentence true."""
    if report.cost is None or report.lower_bound is None:
        return ["The instance is infeasible: it has no cover, even with k times each multiplicity."]
    cost = brief(report.cost, "up")
    if report.level == "optimum":
        return [
            f"The assignment is a cover of cost {cost}, within the original multiplicities.",
            "It is optimal: no cheaper cover exists within them.",
        ]
    if report.ratio is None:
        promise = "With k = 1 no ratio is promised."
    else:
        promise = f"The cost is at most {brief(report.ratio, 'up')} times that lower bound, as promised."
    if report.lower_bound > 0:
        promise += f" Their quotient is {brief(mpq(report.cost) / report.lower_bound, 'up')}."
    lines = [
        f"The assignment is a cover of cost {cost}, within k times each multiplicity.",
        f"No cover within the original multiplicities costs less than {brief(report.lower_bound, 'down')}.",
        promise,
    ]
    if report.original_infeasible:
        lines.append(
            "The original instance is infeasible, so that guarantee is empty: it has no cover at all."
        )
    return lines
