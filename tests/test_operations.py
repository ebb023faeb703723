"""The commands in any order, on one another's files, under the default limits.

Whatever one writes, every other that takes it accepts. No result gets worse. The summary, the verdict, the
page and the plan agree on each number.
"""

import contextlib
import csv
import html
import io
import json
import re
import shlex
import tempfile
from collections import Counter
from itertools import count
from pathlib import Path
from typing import NamedTuple

import openpyxl
import pytest
from gmpy2 import mpq
from hypothesis import seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    Bundle,
    RuleBasedStateMachine,
    initialize,
    rule,
    run_state_machine_as_test,
)

from tests.building import document
from vchc_ref import read_instance
from vchc_ref.checker import Report, verify
from vchc_ref.cli import main
from vchc_ref.formats.exports.choosing import FORMATS

RESIDUES = [0.1 + 0.2 - 0.3, 0.1 + 0.2, 1.1 * 3, 1 - 0.9, 100 / 3, 1e16 + 2, 0]
KINDS = [
    st.integers(1, 40),
    st.integers(1, 10**8).map(lambda cents: cents / 100),
    st.integers(10**15, 10**17).map(lambda digits: digits / 3e15),
    st.builds("{}/{}".format, st.integers(1, 99), st.integers(1, 12)),
]
"""Of a column: counts, money, computed floats with 17 digits, and fractions."""
COLUMNS = st.sampled_from([*KINDS, *(kind | kind.map(str) | st.sampled_from(RESIDUES) for kind in KINDS)])
ALLOWANCES = st.sampled_from(["5%", "0", "100%", "33.3%", "2.5", "1/3", str(RESIDUES[0])])
EFFORTS = st.sampled_from([["--time-limit", "1"], ["--time-limit", "0"], ["--no-highs", "--time-limit", "1"]])
REACHED = Counter()
NUMBER = r"~?(-?\d+(?:\.\d+)?(?:e[+-]\d+)?(?:/\d+)?)"


@st.composite
def problems(draw):
    """Most have a cover. The larger ones need cuts and trees."""
    weights, amounts, size = draw(COLUMNS), draw(COLUMNS), draw(st.sampled_from([1, 2, 3, 5, 8, 14]))
    copies = st.sampled_from(draw(st.sampled_from([["unlimited", 3], [1, 2, 5, 9], ["unlimited", 1, 0]])))
    vertex = st.tuples(weights, amounts | st.just("unlimited"), copies)
    members = st.lists(st.integers(0, size - 1), min_size=min(size, 2), max_size=4, unique=True)
    edges = [(draw(members), draw(amounts)) for _ in range(draw(st.sampled_from([size, 2 * size, 1, 0])))]
    return document([draw(vertex) for _ in range(size)], edges)


class File(NamedTuple):
    """An instance or a certificate, the problem that it is about, and the report on a certificate."""

    path: str
    asked: str
    unserved: str | None = None
    report: Report | None = None


def vchc(*arguments, codes=(0,)):
    """What the command prints on standard output."""
    output, errors = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(output), contextlib.redirect_stderr(errors):
        code = main([*map(str, arguments)])
    assert code in codes, (arguments, output.getvalue(), errors.getvalue())
    return output.getvalue()


def shown(pattern, text, *exact):
    """The numbers in place of each #. They are near the exact ones, and equal ones look so."""
    found = re.search(pattern.replace("#", NUMBER), text, re.DOTALL)
    assert found, (pattern, text)
    looks = {}
    for look, number in zip(found.groups(), exact, strict=True):
        assert abs(mpq(look) - number) <= abs(number) / 10**5, (pattern, look, number)
        assert looks.setdefault(str(number), look) == look, (pattern, text)
    return [*map(mpq, found.groups())]


def check_cost_and_bound(pattern, text, report):
    cost, bound = shown(pattern, text, report.cost, report.lower_bound)
    assert cost >= report.cost
    assert bound <= report.lower_bound or report.cost == report.lower_bound


def check_unserved(pattern, text, report):
    if report.unserved:
        shown(pattern, text, report.unserved, report.demand, report.allowance)


class Operations(RuleBasedStateMachine):
    sources = Bundle("sources")
    certificates = Bundle("certificates")

    def __init__(self):
        super().__init__()
        self._folder, self._names = tempfile.TemporaryDirectory(), count()

    def teardown(self):
        self._folder.cleanup()

    def _new(self, suffix):
        return f"{self._folder.name}/{next(self._names)}.{suffix}"

    def _accepted(self, operation, path, source, summary=None, level="bound"):
        """The certificate answers the source's problem, and the summary says what the checker does."""
        if line := re.search(r"(?:Verify with|Check it with:) +vchc-verify (.*)", summary or ""):
            vchc("verify", *shlex.split(line[1]))
        report = verify(path, level=level, instance=source.asked, unserved=source.unserved)
        assert report, report
        if report.status == "cover":
            assert shown("of cost #", str(report), report.cost) >= [report.cost]
            assert shown("costs less than #", str(report), report.lower_bound) <= [report.lower_bound]
            check_unserved("leaves #.*? of the demand of #.*? where #", str(report), report)
            assert ("empty" in str(report)) != report.within_multiplicities
        if summary and summary.startswith("Instance"):
            assert re.search(rf"\b{report.vertex_count} vert(ex|ices)", summary.splitlines()[0])
            if report.status == "cover":
                check_cost_and_bound(r"Cost +#.*Lower bound +#", summary, report)
                check_unserved(r"Unserved +#.*? of the demand of #.*? where #", summary, report)
        REACHED.update([operation, report.status, "unserved" if report.unserved else "served"])
        return source._replace(path=path, report=report)

    @initialize(targets=(sources, certificates), problem=problems(), k=st.integers(1, 3))
    def read_and_solve(self, problem, k):
        Path(path := self._new("json")).write_text(json.dumps(problem))
        self._problem = File(path, asked=path)
        return self.solve(self._problem, k, "incremental")

    @rule(targets=(sources, certificates), unserved=ALLOWANCES, effort=EFFORTS)
    def plan_a_partial_cover(self, unserved, effort):
        return self.optimize(self._problem, unserved, effort)

    @rule(target=sources)
    def take_the_problem(self):
        return self._problem

    @rule(target=sources, source=sources, to=st.sampled_from(["json", "hif", "csv"]))
    def convert(self, source, to):
        vchc("convert", source.path, "--to", to, "-o", path := self._new(to))
        assert read_instance(path) == read_instance(source.path)
        REACHED["convert"] += 1
        return source._replace(path=path, report=None)

    @rule(
        targets=(sources, certificates),
        source=sources,
        k=st.integers(1, 3),
        engine=st.sampled_from(["incremental", "literal"]),
    )
    def solve(self, source, k, engine):
        summary = vchc(
            "solve", source.path, "-k", k, "--engine", engine, "-o", path := self._new("json"), codes=(0, 1)
        )
        return self._accepted("solve", path, source, summary, level="proof")

    @rule(targets=(sources, certificates), source=sources, unserved=st.none() | ALLOWANCES, effort=EFFORTS)
    def optimize(self, source, unserved, effort):
        options = [*effort, *(["--unserved", unserved] if unserved else [])]
        summary = vchc("optimize", source.path, *options, "-o", path := self._new("json"), codes=(0, 1))
        result = self._accepted(
            "optimize", path, source._replace(unserved=unserved or source.unserved), summary
        )
        before, after = source.report, result.report
        if before and before.allowance == after.allowance and "cover" == before.status == after.status:
            assert after.lower_bound >= before.lower_bound
            assert after.cost <= before.cost or not before.within_multiplicities
        return result

    @rule(targets=(sources, certificates), given=certificates, is_strict=st.booleans(), effort=EFFORTS)
    def tighten(self, given, is_strict, effort):
        options = [*effort, *["--strict"] * is_strict]
        summary = vchc("tighten", given.path, *options, "-o", path := self._new("json"), codes=(0, 1))
        result = self._accepted("tighten", path, given, summary)
        before, after = given.report, result.report
        if after.status == "cover":
            assert after.lower_bound >= before.lower_bound
            assert after.cost <= before.cost or (is_strict and not before.within_multiplicities)
        else:
            assert before.status == "infeasible" or (is_strict and not before.within_multiplicities)
        return result

    @rule(targets=(sources, certificates), given=certificates)
    def certify(self, given):
        told = vchc("certify", given.path, given.path, "-o", path := self._new("json"), codes=(0, 1))
        result = self._accepted("certify", path, given, told)
        assert (result.report.cost, result.report.k) == (given.report.cost, given.report.k)
        assert result.report.status == "infeasible" or result.report.lower_bound >= given.report.lower_bound
        return result

    @rule(given=certificates)
    def explain(self, given):
        report, text = given.report, vchc("explain", given.path)
        vchc("explain", given.path, "--html", path := self._new("html"))
        page = html.unescape(re.sub(r"(?s)<style>.*</style>|<[^>]*>", " ", Path(path).read_text()))
        assert re.search(rf"· {report.vertex_count} vert(ex|ices) ·", page)
        if report.status == "cover":
            shown("at a cost of #", text, report.cost)
            check_cost_and_bound("at a cost of +#.*? costs less than +#", page, report)
            check_cost_and_bound(r"Cost +#.*?Lower bound +#", page, report)
            assert ("is empty" in page) != report.within_multiplicities
        if report.unserved:
            for words in (text, page):
                shown(
                    r"Up to # .*?of the demand of #.*?This plan leaves +#",
                    words,
                    report.allowance,
                    report.demand,
                    report.unserved,
                )
        REACHED["explain"] += 1

    @rule(given=certificates, to=st.sampled_from(FORMATS))
    def export(self, given, to):
        vchc("export", given.path, "--to", to, "-o", path := self._new(to))
        if to == "csv" and given.report.status == "cover":
            self._check_plan(path, given)
        if to == "xlsx" and given.report.status == "cover":
            facts = dict(openpyxl.load_workbook(path)["Summary"].values)
            for name in ("cost", "lower bound", "unserved"):
                exact = getattr(given.report, name.replace(" ", "_"))
                assert abs(mpq(facts[name]) - exact) <= abs(exact) / 10**14
        REACHED["export"] += 1

    def _check_plan(self, path, given):
        problem, totals = read_instance(given.asked), Counter()
        weights = dict(zip(problem.vertex_ids, problem.weights, strict=True))
        for row in csv.DictReader(io.StringIO(Path(path).read_text())):
            totals[row["kind"]] += mpq(row["exact"]) * (
                weights[row["vertex"]] if row["kind"] == "copies" else 1
            )
        assert (totals["copies"], totals["unserved"]) == (given.report.cost, given.report.unserved)
        assert totals["assignment"] + totals["unserved"] == sum(problem.demands)


@pytest.mark.slow
def test_the_commands_fit_together():
    """In batches, until each operation and each kind of answer has been met often enough."""
    wanted = "convert solve optimize tighten certify explain export cover infeasible unserved"
    batch = settings(max_examples=settings.default.max_examples // 8, stateful_step_count=12)
    for number in range(20):
        machine = seed(number)(Operations) if batch.derandomize else Operations
        run_state_machine_as_test(machine, settings=batch)
        if number and min(REACHED[word] for word in wanted.split()) >= 5:
            return
    pytest.fail(f"too little was reached: {REACHED}")
