"""The summary that `vchc solve` prints, as text and as JSON."""

from collections.abc import Iterable
from itertools import islice
from typing import TYPE_CHECKING

from vchc_ref.errors import quoted
from vchc_ref.rational import Number, counted, parse, rounded, shown, to_json

if TYPE_CHECKING:
    from vchc_ref.result import Result

_MOST_LISTED = 12


def summary(result: "Result") -> str:
    instance = result.instance
    title = f"{quoted(instance.name)}: " if instance.name else ""
    vertices = counted(len(instance.vertex_ids), "vertex", "vertices")
    edges = counted(len(instance.edge_ids), "edge")
    lines = [("Instance", f"{title}{vertices}, {edges}, f = {result.f}, k = {shown(result.k)}")]
    if result.status == "cover":
        lines += _cover_lines(result)
    else:
        allowance = "within the multiplicities" if result.k == 1 else "even with k times the multiplicities"
        lines.append(("Infeasible", f"there is no cover, {allowance}"))
    if result.hall_set is not None:
        edges = _listed(map(quoted, result.hall_set), len(result.hall_set))
        lines.append(("Hall set", f"these edges ask for more than their vertices can give: {edges}"))
    return "\n".join(f"{label:<13}{text}" for label, text in lines)


def _cover_lines(result: "Result") -> list[tuple[str, str]]:
    copies, over = result.copies, result.over_limit
    chosen = _listed((f"{quoted(name)} x {shown(count)}" for name, count in copies.items()), len(copies))
    beyond = (f"{quoted(name)} ({shown(copies[name])}, limit {shown(limit)})" for name, limit in over.items())
    quotient = "undefined" if result.quotient is None else _with_decimal(result.quotient)
    promise = "no ratio is promised for k = 1"
    if result.ratio is not None:
        promise = f"promised at most {shown(result.ratio)}"
    size = (
        f"{counted(sum(copies.values()), 'copy', 'copies')} of {counted(len(copies), 'vertex', 'vertices')}"
    )
    lines = [
        ("Cover", f"{size}: {chosen}" if copies else "no copies are needed"),
        ("Past limit", _listed(beyond, len(over))),
        ("Cost", _with_decimal(result.cost)),
        ("Lower bound", f"{_with_decimal(result.lower_bound)}, for covers within the original limits"),
        ("Cost/bound", f"{quotient}; {promise}"),
    ]
    if result.hall_set is not None:
        lines.append(("Warning", "the original instance is infeasible, so the guarantee is empty"))
    return lines


def comparison(before: "Result", after: "Result") -> str:
    """The summary of a tightened result, then its gap beside the one that it started from."""
    lines = [summary(after)]
    for label, result in (("Before", before), ("After", after)):
        if result.cost is not None and result.lower_bound is not None:
            gap = "undefined" if result.quotient is None else f"{rounded(100 * (result.quotient - 1), 3)}%"
            sides = f"cost {shown(result.cost)} with k = {shown(result.k)}, bound {shown(result.lower_bound)}"
            lines.append(f"{label:<13}{sides}, gap {gap}")
    return "\n".join(lines)


def summary_document(result: "Result") -> dict[str, object]:
    """The summary with nothing cut or rounded."""
    numbers = {key: getattr(result, key) for key in ("cost", "lower_bound", "quotient", "ratio")}
    return {
        "status": result.status,
        "vertices": len(result.instance.vertex_ids),
        "edges": len(result.instance.edge_ids),
        "f": result.f,
        "k": to_json(result.k),
        **{key: None if value is None else to_json(value) for key, value in numbers.items()},
        "copies": {name: to_json(count) for name, count in result.copies.items()},
        "over_limit": {name: to_json(limit) for name, limit in result.over_limit.items()},
        "hall_set": result.hall_set,
        "notes": result.instance.notes,
    }


def _with_decimal(value: Number) -> str:
    text = shown(value)
    if "/" not in text:
        return text
    decimal = rounded(value, 5)
    return f"{text} ({'=' if parse(decimal) == value else 'about'} {decimal})"


def _listed(items: Iterable[str], count: int) -> str:
    more = f" and {count - _MOST_LISTED:,} more" if count > _MOST_LISTED else ""
    return (", ".join(islice(items, _MOST_LISTED)) or "none") + more
