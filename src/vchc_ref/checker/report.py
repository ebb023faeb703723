"""The outcome of a verification, as data, as JSON and as text."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from gmpy2 import mpq

from vchc_ref.checker.comparisons import Comparison, Sides
from vchc_ref.checker.display import brief, counted, exact, is_long, printable, quoted
from vchc_ref.checker.model import Instance, Number

_MUST_BE = {"=": "", "<=": "at most ", "<": "below ", ">=": "at least ", ">": "above "}


@dataclass(frozen=True)
class Check:
    """One named check of a `Report`. If it fails, the other attributes describe its first failure.

    Attributes:
        name: Its stable name, such as "cover" or "lemma-5". docs/checker.md lists them.
        holds: Whether all its comparisons are met.
        message: The place and both sides, in words.
        vertex: The id of the vertex at which it fails, if it does at one.
        edge: The same for an edge.
        left: The exact left side of the comparison that is not met.
        right: Its right side.

    Example:
        >>> from vchc_ref.checker import verify
        >>> report = verify("certificates/rejected/pending-vertex-not-full.json")
        >>> [check] = [check for check in report.checks if not check.holds]
        >>> print(check.name, check.vertex, check.left, check.right)
        lemma-5 a 1 2
    """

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
    """The verdict on one certificate. It is true only if verified, and `str(report)` puts it into words.

    It repeats no claim that was not verified: the attributes from `cost` on are then None, false or empty.

    Attributes:
        verdict: "verified", "rejected" or "malformed".
        level: The level that was asked for.
        checks: A `Check` for each check of the level.
        error: For a malformed file, the place and the cause.
        status: "cover" or "infeasible", as the certificate says.
        k: The factor on the multiplicities.
        vertex_count: The vertices of the instance, without the one that takes unserved demand.
        edge_count: Its edges.
        cost: That of the cover.
        lower_bound: No cover within the original multiplicities costs less.
        ratio: The cost is at most this times the lower bound. None for k = 1.
        original_infeasible: A Hall set shows that there is no cover within the original multiplicities.
        within_multiplicities: Whether the cover keeps them. If not, the instance may have no cover, and
            then the lower bound and the ratio say nothing.
        unserved: The demand that the cover leaves unserved. It is 0 unless the instance has an allowance.
        allowance: The demand that may stay unserved, if the instance allows any.
        demand: All demand, if the instance has an allowance.
        unchecked: The sections of a cover that a certificate of infeasibility carries. No check reads them.

    Example:
        >>> from vchc_ref.checker import verify
        >>> print(verify("certificates/valid/hard-limits-k-1.json"))
        VERIFIED certificate (level proof; 2 vertices, 1 edge, k = 1)
          The assignment is a cover of cost 13, within k times each multiplicity.
          No cover within the original multiplicities costs less than 10.
          With k = 1 no ratio is promised. Their quotient is 13/10.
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
    within_multiplicities: bool | None = None
    unserved: Number | None = None
    allowance: Number | None = None
    demand: Number | None = None
    unchecked: tuple[str, ...] = ()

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
            "within_multiplicities": self.within_multiplicities,
            "unserved": exact(self.unserved),
            "allowance": exact(self.allowance),
            "unchecked": list(self.unchecked),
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


def _what_is_proven(report: Report) -> Iterator[str]:
    if report.cost is None or report.lower_bound is None:
        yield from _infeasibility(report)
        return

    # Each is rounded in the direction that keeps its sentence true.
    cost, lower_bound = brief(report.cost, "up"), brief(report.lower_bound, "down")
    cover = "cover" if report.allowance is None else "partial cover"
    limits = "the original multiplicities" if report.level == "optimum" else "k times each multiplicity"
    yield f"The assignment is a {cover} of cost {cost}, within {limits}."

    condition = ""
    if report.allowance is not None:
        yield _what_stays_unserved(report, report.allowance)
        condition = f" that leaves at most {brief(report.allowance)} unserved"
    if report.level == "optimum":
        yield f"It is optimal: no cheaper {cover}{condition} exists within {limits if condition else 'them'}."
        return
    yield f"No {cover} within the original multiplicities{condition} costs less than {lower_bound}."
    if report.cost == report.lower_bound and cost != lower_bound:
        yield "The cost and that lower bound are equal. Only their rounding differs."
    yield _promise(report.cost, report.lower_bound, report.ratio)

    if report.original_infeasible:
        lacking = cover + (condition or " at all")
        yield f"The original instance is infeasible, so that guarantee is empty: it has no {lacking}."
    elif not report.within_multiplicities:
        yield (
            f"The guarantee is empty unless a {cover} within the original multiplicities exists. "
            "This one passes them, so that is not proven."
        )


def _infeasibility(report: Report) -> Iterator[str]:
    goal = "cover"
    if report.allowance is not None:
        goal = f"partial cover that leaves at most {_share_of_demand(report, report.allowance)} unserved"
    yield f"The instance is infeasible: it has no {goal}, even with k times each multiplicity."
    if report.unchecked:
        sections = ", ".join(map(quoted, report.unchecked))
        yield f"Only its Hall set was checked. These sections of the file were not checked: {sections}."


def _what_stays_unserved(report: Report, allowance: Number) -> str:
    unserved = report.unserved or 0
    sentence = f"It leaves {_share_of_demand(report, unserved)} unserved, where {brief(allowance)} may be."
    if unserved > allowance:
        sentence += " It passes that allowance, which k multiplies too."
    return sentence


def _share_of_demand(report: Report, amount: Number) -> str:
    return f"{brief(amount)} of the demand of {brief(report.demand or 0)}"


def _promise(cost: Number, lower_bound: Number, ratio: Number | None) -> str:
    if ratio is None:
        promise = "With k = 1 no ratio is promised."
    else:
        promise = f"The cost is at most {brief(ratio, 'up')} times that lower bound, as promised."
    if lower_bound > 0:
        promise += f" Their quotient is {brief(mpq(cost) / lower_bound, 'up')}."
    return promise
