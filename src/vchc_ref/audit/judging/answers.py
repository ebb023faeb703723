"""Reading an answer, which is a certificate with parts left out, and putting it before the checker."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from vchc_ref.audit.judging.witness import Witness
from vchc_ref.checker import Limits, Report, model, verify
from vchc_ref.checker.bound import Solution
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.checker.reading.document import load
from vchc_ref.checker.verdict import Examination, judge
from vchc_ref.core.instance import Instance, Table
from vchc_ref.core.rational import Number, Rational, dot, parse
from vchc_ref.core.support.display import shown
from vchc_ref.core.support.errors import InputError, quoted

_FRAME: dict[str, Any] = {"format": "vchc-certificate", "version": 1, "hall_set": []}


class Objection(Exception):
    """The answer is wrong. `check` is the stable name of what it fails."""

    def __init__(
        self, check: str, message: str, quotient: Number | None = None, witness: Witness | None = None
    ) -> None:
        super().__init__(f"{check}: {message}")
        self.check, self.message, self.quotient, self.witness = check, message, quotient, witness


class Inconclusive(Exception):
    """The answer is a cover, but its ratio can be neither proved nor refuted."""

    def __init__(self, message: str, quotient: Number | None = None) -> None:
        super().__init__(message)
        self.quotient = quotient


class Unsupported(Exception):
    """The program says that it does not solve such an instance."""


@dataclass(frozen=True)
class Answer:
    """`parts` has None for whatever the answer left out, and `claims` holds those that it made."""

    parts: model.Certificate
    claims: dict[str, Number | None]
    copies: list[Number] | None = None
    """By position, if the answer states them. They are paid for, even where a flow needs fewer."""
    bound: Number | None = None
    """The lower bound on the optimum by which the answer passed, if that is not its own."""
    remark: str = ""
    """What we changed in the answer, if an objection would make no sense without it."""

    @cached_property
    def instance(self) -> Instance:
        """The instance, in the order to which the answer's positions refer."""
        columns: dict[str, Any] = self.parts.instance._asdict()
        columns["members"] = list(map(tuple, columns["members"]))
        columns |= {key: tuple(item) for key, item in columns.items() if isinstance(item, list)}
        return Instance(**columns)

    @property
    def assignment(self) -> Table:
        return self.parts.assignment or []

    @cached_property
    def solution(self) -> Solution:
        """The checker's own sums: loads, copies, cost, lower bound and ratio. No dual counts as zero."""
        parts = self.parts
        return Solution(parts.instance, parts.k, parts.assignment or [], parts.dual or _zero_dual(parts))

    @property
    def cost(self) -> Number:
        return self.solution.cost if self.copies is None else dot(self.copies, self.instance.weights)

    def over(self, bound: Number | None) -> Number | None:
        """cost / bound, if the bound is positive."""
        return Rational(self.cost) / bound if bound is not None and bound > 0 else None

    def having(self, **parts: Any) -> "Answer":
        return replace(self, parts=self.parts._replace(**parts))

    def claiming(self, *names: str) -> "Answer":
        """The answer without its other claims."""
        return self._with_the_same_parts(
            claims={name: self.claims[name] for name in names if name in self.claims}
        )

    def cleared_by(self, bound: Number | None) -> "Answer":
        return self._with_the_same_parts(bound=bound)

    def _with_the_same_parts(self, **fields: Any) -> "Answer":
        """It keeps the sums that have been worked out."""
        changed = replace(self, **fields)
        vars(changed).update(
            {name: vars(self)[name] for name in vars(self).keys() & {"instance", "solution"}}
        )
        return changed

    def report(self, level: str) -> Report:
        """The checker's verdict, once the claims that were left out are filled in."""
        if self.parts.status != "cover":
            return judge(self.parts, level)
        solution = self.solution
        claims = model.Claims(solution.cost, solution.lower_bound, solution.ratio)._replace(**self.claims)
        examination = Examination(self.parts._replace(claims=claims, dual=solution.dual))
        examination.primal = solution  # The same sums, which it need not work out again.
        return examination.judge(level)

    def require(self, level: str, *, waived: str = "") -> None:
        """Object to the first check of the level that fails."""
        for check in self.report(level).checks:
            if not check.holds and check.name != waived:
                raise self.objection(check.name, str(check.message))

    def objection(
        self, check: str, message: str, quotient: Number | None = None, witness: Witness | None = None
    ) -> Objection:
        whole = f"{self.remark}, and then {message}" if self.remark else message
        return Objection(check, whole, quotient, witness)


def read_answer(
    data: bytes | dict[str, Any],
    instance: Instance,
    k: int | None,
    limits: Limits,
    *,
    ignored: tuple[str, ...] = (),
) -> Answer:
    """Raise `Malformed` if this is no answer, and `Objection` if it answers another problem.

    With k = None the answer's own k counts, or else 2. The `ignored` sections are not read.
    """
    document = load(data, limits)
    if not isinstance(document, dict):
        raise model.Malformed("the answer is JSON, but not an object")
    if "vertices" in document:
        raise model.Malformed("this is an instance, not an answer")
    if document.get("status") == "unsupported":
        raise Unsupported
    given = {key: value for key, value in document.items() if key not in (*ignored, "copies")}
    stated = given.get("claims", {})
    asked = instance.to_dict()
    filled = {**_stand_ins(instance, asked, k or 2), **given}
    if given.get("version") == 2 and "dual" not in given:  # That version has "bound" in its place.
        del filled["dual"]
    if isinstance(stated, dict):
        filled["claims"] = dict.fromkeys(model.Claims._fields, 0) | stated
    if given.get("instance", asked) != asked:
        _require_same(given["instance"], asked, limits)
    if "copies" in document and "assignment" not in given:
        filled["assignment"] = [[0] * len(edge["vertices"]) for edge in filled["instance"]["edges"]]
    parts = read_certificate(filled, limits)
    if k is not None and parts.k != k:
        raise Objection("k", f"the answer is for k = {shown(parts.k)}, not {shown(k)}")
    claims = {name: getattr(parts.claims, name) for name in stated}
    copies = _copies(document["copies"], parts.instance.vertex_ids) if "copies" in document else None
    absent = {key: None for key in ("assignment", "dual", "hall_set") if key not in given}
    return Answer(parts, claims, copies).having(**absent)


def _copies(stated: object, names: Sequence[str]) -> list[Number]:
    if not isinstance(stated, dict):
        raise model.Malformed('copies: expected an object such as {"v0": 1}')
    copies: dict[str, Number] = dict.fromkeys(names, 0)
    for name, count in stated.items():
        if name not in copies:
            raise model.Malformed(f"copies: no vertex has the id {quoted(name)}")
        try:
            copies[name] = parse(str(count))
        except InputError as error:
            raise model.Malformed(f"copies of {quoted(name)}: {error}") from None
    return list(copies.values())


def _stand_ins(instance: Instance, asked: object, k: int) -> dict[str, object]:
    """What the checker's reader needs and an answer may leave out."""
    zeros = [0] * len(instance.weights)
    dual = {"y": [0] * len(instance.demands), "z": zeros, "eta": zeros}
    return _FRAME | {"instance": asked, "k": k, "dual": dual}


def _require_same(answered: object, asked: dict[str, Any], limits: Limits) -> None:
    """Ask the checker, for which another order of the vertices or edges is the same problem.

    This comes before the tables are read: those of another instance would only look malformed.
    """
    bare = _FRAME | {"instance": answered, "k": 1, "status": "infeasible"}
    report = verify(bare, instance=asked, limits=limits)
    if report.error:
        raise model.Malformed(report.error)
    for check in report.checks:
        if check.name == "instance" and not check.holds:
            raise Objection(check.name, str(check.message))


def _zero_dual(parts: model.Certificate) -> model.Dual:
    zeros: list[Number] = [0] * len(parts.instance.vertex_ids)
    return model.Dual([0] * len(parts.instance.edge_ids), zeros, zeros, None)
