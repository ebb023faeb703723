"""The named claims: when one is broken, how near a case comes to that, and where a search should climb."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import NamedTuple

from vchc_ref.checker import Report, verify
from vchc_ref.checker.comparisons import Comparison, once
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.certificate import Certificate, g_table, promised_ratio
from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.display import shown
from vchc_ref.formats.certificates.writing import certificate_document
from vchc_ref.fuzz.trial import Trial

CONJECTURE = "conjectured-ratio"
_Promise = Callable[[int, int], Number]


class Claim(NamedTuple):
    """`objection` is asked only where the claim `applies`, and `comparisons` only where it gives None."""

    name: str
    statement: str
    applies: Callable[[Trial], bool]
    objection: Callable[[Trial], str | None]
    comparisons: Callable[[Trial], Iterable[Comparison]]
    goal: str
    """What a climb raises: "ratio" is cost / optimum, "branches" counts them, and else it is `nearness`."""

    def nearness(self, trial: Trial) -> dict[str, Rational]:
        """For each comparison that allows equality, the smaller side over the larger, at its highest."""
        shares = {}
        for comparison in self.comparisons(trial):
            if "=" in comparison.relation:
                sides = {(left, right) for left, right, _ in comparison.sides if left and right}
                if share := max((Rational(min(pair), max(pair)) for pair in sides), default=None):
                    shares[f"{comparison.left} {comparison.relation} {comparison.right}"] = share
        return shares


def published_ratio(f: int, k: int) -> Rational:
    """Lemma 11 as printed: (1 + 1/(k − 1))·(f − 1)."""
    return Rational(k * (f - 1), k - 1)


def _always(trial: Trial) -> bool:
    return True


def _has_cover(trial: Trial) -> bool:
    return trial.cover is not None


def _has_optimum(trial: Trial) -> bool:
    return trial.best is not None


def _has_promise(trial: Trial) -> bool:
    return trial.k > 1 and _has_optimum(trial)


def _failed_check(name: str, trial: Trial) -> str | None:
    checks = {check.name: check for check in trial.report.checks}
    if name not in checks:
        return f"the checker did not reach {name}: {trial.report.error}"
    return checks[name].message


def _lemma_8(trial: Trial) -> str | None:
    if trial.cover and trial.best and trial.cover.lower_bound > trial.best.cost:
        return (
            f"the lower bound {shown(trial.cover.lower_bound)} is above the optimum {shown(trial.best.cost)}"
        )
    return _failed_check("lemma-8", trial)


def _ratio(promise: _Promise, trial: Trial) -> str | None:
    if not (trial.cover and trial.best):
        return "the instance has a cover, but the algorithm finds none"
    ratio, cost, least = promise(trial.instance.f, trial.k), trial.cover.cost, trial.best.cost
    if cost <= ratio * least:
        return None
    return f"the cost {shown(cost)} is above {shown(ratio)} times the optimum {shown(least)}"


def _certificate(trial: Trial) -> str | None:
    if not trial.report.verified:
        return _first_failure(trial.report)
    if trial.enumerated and (trial.best is None) != (trial.certificate.hall_set is not None):
        return "the solver and enumeration disagree on whether the original instance has a cover"
    return None


def _first_failure(report: Report) -> str | None:
    return next(
        (f"{check.name}: {check.message}" for check in report.checks if not check.holds), report.error
    )


def _engines(trial: Trial) -> str | None:
    literal = certificate_of(trial.instance, trial.k, "literal")
    theirs, ours = _ascent(literal), _ascent(trial.certificate)
    for part in ours:
        if ours[part] != theirs[part]:
            return f"the engines differ in {part}"
    if literal.cover and trial.cover and literal.cover.proof != trial.cover.proof:  # Another flow.
        return _first_failure(verify(certificate_document(literal)))
    return None


def _ascent(certificate: Certificate) -> dict[str, object]:
    """All that does not depend on the choice of a flow."""
    cover = certificate.cover
    parts: dict[str, object] = {"the verdict": (cover is None, certificate.hall_set is None)}
    if cover and cover.proof:
        parts["the steps"] = [(u, time, sorted(freed)) for u, time, freed in cover.proof.saturation_order]
        parts |= {name: list(getattr(cover.dual, name)) for name in ("y", "z", "eta")}
        parts["g"] = [list(row) for row in g_table(certificate.instance, cover.dual)]
    return parts


def _no_sides(trial: Trial) -> list[Comparison]:
    return []


def _lemma_8_sides(trial: Trial) -> list[Comparison]:
    sides = trial.comparisons("lemma-8")
    if trial.cover and trial.best:
        sides.append(once("the lower bound <= the optimum", trial.cover.lower_bound, trial.best.cost))
    return sides


def _ratio_sides(promise: _Promise, trial: Trial) -> list[Comparison]:
    return [once("cost/optimum <= the ratio", trial.quotient, promise(trial.instance.f, trial.k))]


def _constant(ratio: Number, f: int, k: int) -> Number:
    return ratio


def _lemma(name: str, statement: str, goal: str = "branches") -> Claim:
    sides = partial(Trial.comparisons, check=name)
    return Claim(name, statement, _has_cover, partial(_failed_check, name), sides, goal)


def _ratio_claim(name: str, ratio: str, promise: _Promise) -> Claim:
    statement = f"the cost is at most {ratio} times the optimum"
    return Claim(
        name, statement, _has_promise, partial(_ratio, promise), partial(_ratio_sides, promise), "ratio"
    )


def conjecture(ratio: Number) -> Claim:
    """cost ≤ ratio·optimum, for k = 1 too."""
    return _ratio_claim(CONJECTURE, shown(ratio), partial(_constant, ratio))._replace(applies=_has_optimum)


CLAIMS = {
    claim.name: claim
    for claim in (
        _lemma("lemma-2", "each release is maximal"),
        _lemma("lemma-3", "the run ends with a feasible assignment"),
        _lemma("proposition-4", "z = y on the edges that a heavy vertex serves"),
        _lemma("lemma-5", "a pending vertex is full, and pays for itself"),
        _lemma("lemma-6", "a vertex with a small load has a map l"),
        _lemma("lemma-8", "the dual bounds the original optimum from below", "lemma-8")._replace(
            objection=_lemma_8, comparisons=_lemma_8_sides
        ),
        _lemma("lemma-9", "the charges pay for the vertices that were never pending", "lemma-9"),
        _lemma("lemma-10", "sum(d*y) is at most k/(k - 1) times the lower bound", "lemma-10"),
        _lemma("lemma-11", "the final inequality, with the corrected ratio", "lemma-11"),
        _ratio_claim("corrected-ratio", "max(f, k(f - 1)/(k - 1))", promised_ratio),
        _ratio_claim("published-ratio", "k(f - 1)/(k - 1)", published_ratio),
        Claim(
            "engines-agree",
            "both engines give the same steps, dual and verdict",
            *(_always, _engines, _no_sides, "branches"),
        ),
        Claim(
            "certificate-verifies",
            "the certificate verifies, and its verdict is that of enumeration",
            *(_always, _certificate, _no_sides, "branches"),
        ),
    )
}
SHOULD_HOLD = [name for name in CLAIMS if name != "published-ratio"]
