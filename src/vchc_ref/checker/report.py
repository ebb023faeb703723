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


def place(comparison: Comparison, case: Sides, instance: Instance) -> str:
    """Where a case is, in words."""
    ids = {"vertex": instance.vertex_ids, "edge": instance.edge_ids}
    places = comparison.places(case).items()
    return comparison.where.format(**{key: quoted(ids[key][at]) if key in ids else at for key, at in places})


def failed_check(name: str, comparison: Comparison, case: Sides, instance: Instance) -> Check:
    """Put a failure into words."""
    sides, places = case[:2], comparison.places(case)
    left, right = ("none" if side is None else brief(side) for side in sides)
    wanted = right if comparison.right == right else f"{comparison.right}, which is {right}"
    message = f"{comparison.left} is {left}, but must be {_MUST_BE[comparison.relation]}{wanted}"
    if places:
        message = f"{place(comparison, case, instance)}: {message}"
    if None not in sides and any(map(is_long, sides)):
        message += f"; they differ by {brief(abs(sides[0] - sides[1]))}"
    vertex = instance.vertex_ids[places["vertex"]] if "vertex" in places else None
    edge = instance.edge_ids[places["edge"]] if "edge" in places else None
    return Check(name, False, message, vertex, edge, *sides)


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
    lines = [f"{report.verdict.upper()} {printable(file)}"]
    if report.k is None:
        lines.append(str(report.error))
    else:
        vertices = counted(report.vertex_count, "vertex", "vertices")
        edges = counted(report.edge_count, "edge", "edges")
        lines[0] += f" (level {report.level}; {vertices}, {edges}, k = {brief(report.k)})"
        lines += [f"{check.name}: {check.message}" for check in report.checks if not check.holds]
    if report.verified:
        lines += _claim(report)
    return "\n  ".join(lines)


def _claim(report: Report) -> list[str]:
    cost, bound, ratio = report.cost, report.lower_bound, report.ratio
    if cost is None or bound is None:
        return ["The instance is infeasible: it has no cover, even with k times each multiplicity."]
    if report.level == "optimum":
        return [
            f"The assignment is a cover of cost {brief(cost, 'up')}, within the original multiplicities.",
            "It is optimal: no cheaper cover exists within them.",
        ]
    lines = [
        f"The assignment is a cover of cost {brief(cost, 'up')}, within k times each multiplicity.",
        f"No cover within the original multiplicities costs less than {brief(bound, 'down')}.",
        "With k = 1 no ratio is promised."
        if ratio is None
        else f"The cost is at most {brief(ratio, 'up')} times that lower bound, as promised.",
    ]
    if bound > 0:
        lines[-1] += f" Their quotient is {brief(mpq(cost) / bound, 'up')}."
    if report.original_infeasible:
        lines.append(
            "The original instance is infeasible, so that guarantee is empty: it has no cover at all."
        )
    return lines
