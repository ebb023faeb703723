"""The outcome of a search: as files, as JSON and as text."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from vchc_ref.core.rational import Number, Rational, to_json
from vchc_ref.core.support.display import counted, rounded, shown
from vchc_ref.core.support.errors import printable
from vchc_ref.formats.certificates.writing import certificate_chunks, instance_chunks
from vchc_ref.formats.output import write_atomically
from vchc_ref.fuzz.branches import BRANCHES
from vchc_ref.fuzz.campaign import Counterexample, Outcome, smallest_as_bad
from vchc_ref.fuzz.claims import CONJECTURE
from vchc_ref.fuzz.trial import Trial
from vchc_ref.search.cases import Case
from vchc_ref.search.enumeration import Optimum
from vchc_ref.search.folders import made
from vchc_ref.solving.api import solve


def save_counterexample(found: Counterexample, folder: Path) -> Path:
    """Write the certificate, with the optimum's witness in `meta`; or the instance, if the solver crashes."""
    try:
        trial = Trial(found.case)
    except Exception:
        chunks = instance_chunks(replace(found.case.instance, description=f"{found.case}: {found.message}"))
    else:
        meta = {
            "claim": found.claim,
            "message": found.message,
            "optimum": trial.best and _witness(trial.best),
        }
        chunks = certificate_chunks(replace(trial.certificate, meta=meta))
    path = made(folder) / f"{found.claim}-{found.case.digest()}.json"
    write_atomically(path, chunks)
    return path


def _witness(best: Optimum) -> dict[str, object]:
    return {
        "cost": to_json(best.cost),
        "copies": [*map(to_json, best.copies)],
        "assignment": [[*map(to_json, row)] for row in best.assignment],
    }


def save_worst(outcome: Outcome, folder: Path) -> None:
    """Write the certificate of the worst case for each f and k, shrunk."""
    for (f, k), worst in outcome.tally.worst.items():
        solve(*smallest_as_bad(worst)).write(made(folder) / f"worst-f{f}-k{shown(k)}.json")


def as_document(outcome: Outcome, files: Mapping[str, Path]) -> dict[str, object]:
    tally = outcome.tally
    return {
        "seed": to_json(outcome.seed),
        "evaluated": tally.evaluated,
        "too_large": tally.too_large,
        "claims": [
            {
                "name": name,
                "tried": tally.tried[name],
                "broken": tally.broken[name],
                "nearness": None if (least := _nearness(outcome, name)) is None else to_json(least),
                "comparisons": [
                    {"statement": statement, "nearness": to_json(share), **_problem(case)}
                    for statement, (share, case) in sorted(tally.nearest.get(name, {}).items())
                ],
            }
            for name, *_ in outcome.claims
        ],
        "branches": {name: tally.branches[name] for name in BRANCHES},
        "worst": [
            {"f": f, "quotient": to_json(quotient), **_problem(case)}
            for (f, _), (quotient, case) in sorted(tally.worst.items())
        ],
        "findings": [
            {"claim": claim, "message": message, **_problem(case), "file": str(files[claim])}
            for claim, case, message in outcome.counterexamples
        ],
    }


def _problem(case: Case) -> dict[str, object]:
    return {"instance": case.instance.to_dict(), "k": to_json(case.k)}


def _nearness(outcome: Outcome, claim: str) -> Number | None:
    """Each comparison of an unbroken claim came at least this near to equality."""
    peaks = () if outcome.tally.broken[claim] else outcome.tally.nearest.get(claim, {}).values()
    return min((peak.score for peak in peaks), default=None)


def _cut(value: Number, places: int = 6) -> str:
    """Rounded down, so that a limit that was not reached is never shown."""
    return rounded(Rational(value * 10**places // 1, 10**places), places + 3)


def as_text(outcome: Outcome, files: Mapping[str, Path]) -> str:
    tally = outcome.tally
    lines = [*_claims_table(outcome), "", f"{'Branch':<22}{'Reached':>10}"]
    lines += [f"{name:<22}{tally.branches[name]:>10,}  {meaning}" for name, meaning in BRANCHES.items()]
    lines += ["", *_worst_table(outcome)]
    if tally.too_large:
        lines.append(f"{counted(tally.too_large, 'instance')} had no optimum to compare with: too large")
    for claim, case, message in outcome.counterexamples:
        lines += [f"COUNTEREXAMPLE to {claim} ({case})", f"  {message}"]
        lines += [f"  saved as {printable(str(files[claim]))}", ""]
    if tally.worst and tally.tried[CONJECTURE] and not tally.broken[CONJECTURE]:
        quotient, case = max(tally.worst.values(), key=lambda peak: peak.score)
        lines.append(f"The nearest to {CONJECTURE} was cost/optimum {_cut(quotient)} ({case})")
    found = counted(len(outcome.counterexamples), "claim") + " broken"
    ending = f"in {counted(tally.evaluated, 'instance')} (seed {shown(outcome.seed)})"
    return "\n".join([*lines, f"{found if outcome.counterexamples else 'No counterexample'} {ending}"])


def _claims_table(outcome: Outcome) -> Iterator[str]:
    """Under a claim stand those of its comparisons that never reached equality."""
    tally = outcome.tally
    yield f"{'Claim':<22}{'Tried':>10}{'Broken':>10}{'Nearness':>10}"
    for name, statement, *_ in outcome.claims:
        least = _nearness(outcome, name)
        nearness = "-" if least is None else _cut(least)
        yield f"{name:<22}{tally.tried[name]:>10,}{tally.broken[name]:>10,}{nearness:>10}  {statement}"
        if least is not None and len(peaks := tally.nearest[name]) > 1:
            yield from (f"{_cut(q):>52}    {text}" for text, (q, _) in sorted(peaks.items()) if q < 1)


def _worst_table(outcome: Outcome) -> Iterator[str]:
    worst = outcome.tally.worst
    if not worst:
        return
    ks = sorted({k for _, k in worst})
    yield "Worst cost/optimum, rounded down"
    yield " " * 8 + "".join(f"{'k = ' + shown(k):>10}" for k in ks)
    for f in sorted({f for f, _ in worst}):
        cells = (_cut(worst[f, k].score, 4) if (f, k) in worst else "-" for k in ks)
        yield f"f = {f:<4}" + "".join(f"{cell:>10}" for cell in cells)
    yield ""
