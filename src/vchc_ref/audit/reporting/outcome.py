"""The outcome of an audit: as text, as JSON and as JUnit XML."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any
from xml.etree import ElementTree

from vchc_ref.audit.findings import Finding
from vchc_ref.audit.judging.witness import Witness
from vchc_ref.audit.reporting.extent import file_lines, ladder_table, reached
from vchc_ref.audit.tally import Timing, Worst
from vchc_ref.core.rational import Number, to_json
from vchc_ref.core.support.display import counted, rounded, shown
from vchc_ref.core.support.errors import printable

LONGEST_LINE = 1500  # Characters of a request or an answer: about a dozen vertices and edges.
_MOST_LINES = 40  # Of a PACE file: one screen.
_INCONCLUSIVE_SHOWN = 3
"""They are mostly alike, and must not push the findings off the screen."""


@dataclass(frozen=True, kw_only=True, repr=False)
class AuditReport:
    """What `audit` found. It is true if that is nothing, and `str(report)` is the report as text.

    Attributes:
        level: The level at which the answers were checked.
        tolerance: The relative error that was forgiven.
        ratio: The program's own promise, if one was given.
        seed: That of the random stages, if there were any.
        passed: The number of answers that were right.
        failed: The number that were wrong.
        unsupported: The number of requests that the program declined.
        findings: One shrunk failure of each `kind` and `check`, with its `message`.
        inconclusive: The answers that neither passed nor failed, in the same form.
        skipped: The number of corpus cases or files that the options rule out.
        stopped_early: Whether failures ended the audit before all requests were sent.
        compared: With `same_dual`, the number of answers whose dual was compared.
        reached: The largest counts among the answers that passed.
        not_tried: What the audit left out, in words.
        worst: The highest cost / lower bound that was seen, as `quotient`, with its `source`.
        timings: The size, `seconds` and `outcome` of each request of the ladder or of `instances`.
        growth: The ladder's families on which the time grows much faster than the input, with the exponent.

    Example:
        >>> from vchc_ref import solve
        >>> from vchc_ref.testing import audit
        >>> report = audit(solve, instances="docs/examples/clinics.json", k=2)
        >>> report.passed, report.failed
        (1, 0)
    """

    level: str
    tolerance: Number
    passed: int
    failed: int
    findings: Sequence[Finding]
    inconclusive: Sequence[Finding]
    seed: int | None = None
    skipped: int = 0
    stopped_early: bool = False
    unsupported: int = 0
    ratio: Number | None = None
    compared: int | None = None
    reached: Mapping[str, int] = field(default_factory=dict)
    not_tried: Sequence[str] = ()
    worst: Worst | None = None
    timings: Sequence[Timing] = ()
    growth: Mapping[str, float] = field(default_factory=dict)
    _saved: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    _replay: Callable[[Finding], Mapping[str, str]] | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        """Whether nothing was found."""
        return not self.findings

    def assert_clean(self) -> None:
        """Raise `AssertionError` if there is a finding, with the whole report and how to replay it."""
        __tracebackhide__ = True
        if self.findings:
            saved = (
                {found.name: self._replay(found) for found in self.findings} if self._replay else self._saved
            )
            raise AssertionError(str(replace(self, _saved=saved)))

    def to_dict(self) -> dict[str, Any]:
        """What `vchc audit --json` prints."""
        return {
            "level": self.level,
            "tolerance": to_json(self.tolerance),
            "seed": None if self.seed is None else to_json(self.seed),
            "passed": self.passed,
            "failed": self.failed,
            "skipped": self.skipped,
            "stopped_early": self.stopped_early,
            "unsupported": self.unsupported,
            "ratio": None if self.ratio is None else to_json(self.ratio),
            "compared": self.compared,
            "reached": dict(self.reached),
            "not_tried": list(self.not_tried),
            "worst": self.worst and {"quotient": to_json(self.worst.quotient), "source": self.worst.source},
            "ladder": [_row(row) for row in self.timings if row.rung],
            "growth": dict(self.growth),
            "instances": [_row(row) for row in self.timings if not row.rung],
            "findings": [
                as_document(found) | dict(self._saved.get(found.name, {})) for found in self.findings
            ],
            "inconclusive": [as_document(found) for found in self.inconclusive],
        }

    def __str__(self) -> str:
        shown_in_full = [*self.findings, *self.inconclusive[:_INCONCLUSIVE_SHOWN]]
        return "\n\n".join([*(_described(self, found) for found in shown_in_full), "\n".join(_ending(self))])

    def __repr__(self) -> str:
        return f"<AuditReport: {_summary(self)}>"


def _row(row: Timing) -> dict[str, object]:
    fields = row._asdict() | {"k": to_json(row.k), "seconds": round(row.seconds, 4)}
    return {name: value for name, value in fields.items() if name != "parts" and value is not None}


def as_document(found: Finding) -> dict[str, object]:
    return {
        "kind": found.kind,
        "check": found.check,
        "message": found.message,
        "source": found.source,
        "repeatable": found.repeatable,
        "cut_short": found.is_cut_short,
        "earlier_requests": len(found.history),
        "request": json.loads(found.case.request()),
        **({"pace_file": found.pace_file.decode()} if found.pace_file else {}),
        **({"cheaper_cover": _cheaper_cover(found.witness)} if found.witness else {}),
    }


def _cheaper_cover(witness: Witness) -> dict[str, object]:
    copies = {name: to_json(count) for name, count in witness.copies.items()}
    return {"cost": to_json(witness.cost), "copies": copies}


def _summary(report: AuditReport) -> str:
    options = [f"level {report.level}"]
    if report.tolerance:
        options.append(f"tolerance {rounded(report.tolerance)}")
    if report.ratio is not None:
        options.append(f"ratio {shown(report.ratio)}")
    if report.compared is not None:
        options.append("same dual")
    if report.seed is not None:
        options.append(f"seed {shown(report.seed)}")
    outcome = counted(len(report.findings), "finding") if report.findings else "No finding"
    text = f"{outcome} ({', '.join(options)}): {report.passed:,} passed, {report.failed:,} failed, "
    text += f"{len(report.inconclusive):,} inconclusive"
    if report.unsupported:
        text += f", {report.unsupported:,} unsupported"
    if report.skipped:
        noun = "file" if any(not row.rung for row in report.timings) else "corpus case"
        text += f"; the options rule out {counted(report.skipped, noun)}"
    return text + ("; stopped early" if report.stopped_early else "")


def _ending(report: AuditReport) -> Iterator[str]:
    yield _summary(report)
    yield from file_lines([row for row in report.timings if not row.rung])
    if report.reached:
        yield f"Reached: {reached(report.reached)}."
    if worst := report.worst:
        yield f"Worst cost/bound: {rounded(worst.quotient, 5)}, on {worst.case} (from {worst.source})."
    if not report.findings:
        yield f"Not tried: {'; '.join(report.not_tried)}."
    if rungs := [row for row in report.timings if row.rung]:
        yield from ladder_table(rungs)
    if report.growth:
        powers = ", ".join(f"size^{exponent} on {name}" for name, exponent in report.growth.items())
        yield f"Its time grows much faster than the input: like {powers}."


def headline(found: Finding) -> list[str]:
    title = f"{found.kind.replace('-', ' ').upper()} on {found.case} (from {found.source})"
    return [title, f"{found.check}: {found.message}" if found.check else found.message]


def _described(report: AuditReport, found: Finding) -> str:
    return "\n  ".join([*headline(found), *_details(report, found)])


def _details(report: AuditReport, found: Finding) -> Iterator[str]:
    if found.is_cut_short:
        yield "It may shrink further with a longer --shrink-time."
    if not found.repeatable:
        yield "It did not fail again on the same input, so it is not shrunk."
    elif found.history:
        yield f"It fails after {counted(len(found.history), 'earlier request')} to the same process."
    label = "answer" if found.is_answered else "output"
    if found.pace_file:
        yield from _as_lines("input", found.pace_file)
        yield from _as_lines(label, found.output)
    else:
        yield f"request  {_excerpt(found.case.request())}"
        if found.output.strip():
            yield f"{label:<9}{_excerpt(found.output)}"
    if found.witness:
        yield f"cheaper  {_excerpt(json.dumps(_cheaper_cover(found.witness)).encode())}"
    if found.kind != "wrong-answer":
        yield from (f"stderr   {_excerpt(line)}" for line in found.errors.splitlines()[-4:])
    yield from (f"{label:<9}{printable(text)}" for label, text in report._saved.get(found.name, {}).items())


def _as_lines(label: str, data: bytes) -> Iterator[str]:
    """A file in which the ends of lines matter, with the label beside its first."""
    lines = data.strip().splitlines()
    for number, line in enumerate(lines[:_MOST_LINES]):
        yield f"{'' if number else label:<9}{_excerpt(line)}"
    if len(lines) > _MOST_LINES:
        yield f"{'':<9}... and {counted(len(lines) - _MOST_LINES, 'more line')}"


def _excerpt(data: bytes) -> str:
    text = printable(" ".join(data[: 8 * LONGEST_LINE].decode(errors="replace").split()))
    return text if len(text) <= LONGEST_LINE else text[:LONGEST_LINE] + " ..."


def as_junit(report: AuditReport) -> bytes:
    """A test for each finding, a skipped one for each inconclusive answer, and one for all that passed."""
    suites = ElementTree.Element("testsuites")
    suite = ElementTree.SubElement(suites, "testsuite", name=f"vchc audit, level {report.level}")

    def add(name: str) -> ElementTree.Element:
        return ElementTree.SubElement(suite, "testcase", classname="vchc.audit", name=name)

    if report.passed:
        ElementTree.SubElement(add("passed answers"), "system-out").text = "\n".join(_ending(report))
    for found in (*report.findings, *report.inconclusive):
        test = add(found.name if found.is_failure else f"inconclusive-{found.case.digest()}")
        tag = "failure" if found.is_failure else "skipped"
        ElementTree.SubElement(test, tag, type=found.kind, message=found.message).text = _described(
            report, found
        )
    counts = {"tests": len(suite), "failures": len(report.findings), "skipped": len(report.inconclusive)}
    suite.attrib |= {name: str(count) for name, count in counts.items()} | {"errors": "0"}
    ElementTree.indent(suites)
    data: bytes = ElementTree.tostring(suites, encoding="utf-8", xml_declaration=True)
    return data + b"\n"
