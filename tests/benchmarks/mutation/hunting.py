"""Which mutants are faulty: a hunt with far more requests than the audit sends.

Half of the requests come from generators that the audit does not use, and half from its own on other seeds.
Judging them all would take days. So a mutant's output is first compared with the original's, and only
answers that differ are judged.
"""

import json
import re
import subprocess
import time
from random import Random
from typing import NamedTuple

from tests.benchmarks.mutation import foreign
from tests.benchmarks.mutation.subjects import OPTIONS
from vchc_ref.audit.programs import pace
from vchc_ref.audit.requests.drawn import KS, medium_requests, small_requests
from vchc_ref.core.rational import Rational, parse
from vchc_ref.search.cases import Scope
from vchc_ref.search.shards.workers import Shard
from vchc_ref.testing import audit

ROUND = 2500  # Requests that go to one process.
JUDGED = 25  # Of a round's answers that differ: so many at random, and so many with the worst cost/bound.
CLAIMS = re.compile(rb'"cost":"?([^,"]*)"?,"lower_bound":"?([^}"]*)')


class Round(NamedTuple):
    requests: list[bytes]
    answers: list[bytes]
    seconds: float


class Hunt:
    def __init__(self, subject, original, requests, folder):
        self.subject, self.original, self.folder = subject, original, folder
        self.is_pace = "protocol" in OPTIONS[subject]
        self.rounds = [None] * (requests // ROUND)

    def fault_of(self, mutant):
        """How the mutant breaks its promise, or None."""
        for number in range(len(self.rounds)):
            expected = self._round(number)
            try:
                answers = self._run(mutant, number, timeout=5 + 30 * expected.seconds)
            except subprocess.TimeoutExpired:
                return "timeout"
            if answers is None or len(answers) != len(expected.answers):
                return "crash"
            rows = zip(expected.requests, expected.answers, answers, strict=True)
            differing = [row for row in rows if row[1] != row[2]]
            if fault := (wrong_cover(differing) if self.is_pace else self._wrong_answer(differing)):
                return fault
        return None

    def _round(self, number):
        if not self.rounds[number]:
            file = self._file(number)
            if not file.exists():
                file.write_bytes(b"".join(map(self._request, self._cases(number))))
            start = time.monotonic()
            answers = self._run(self.original, number, timeout=None)
            seconds = time.monotonic() - start
            requests = (
                file.read_bytes().split(b"p td")[1:] if self.is_pace else file.read_bytes().splitlines()
            )
            self.rounds[number] = Round(requests, answers, seconds)
        return self.rounds[number]

    def _cases(self, number):
        if number % 2:
            return own_cases(self.subject, seed=1000 + number)
        random = Random(number)
        return [(foreign.graph if self.is_pace else foreign.hypergraph)(random) for _ in range(ROUND)]

    def _request(self, case):
        return pace.request(case.instance, "td") if self.is_pace else case.request()

    def _file(self, number):
        return self.folder / f"{self.subject}-{number}.requests"

    def _run(self, program, number, timeout):
        # The limit on the file's size ends a mutant that prints for ever.
        command = ["sh", "-c", 'ulimit -c 0; ulimit -f 200000; exec "$0"', program]
        output = self.folder / f"{self.subject}.answers"
        with self._file(number).open("rb") as source, output.open("wb") as target:
            done = subprocess.run(command, stdin=source, stdout=target, stderr=target, timeout=timeout)
        if done.returncode:
            return None
        return output.read_bytes().split(b"s vc")[1:] if self.is_pace else output.read_bytes().splitlines()

    def _wrong_answer(self, differing):
        sample = Random(0).sample(differing, min(JUDGED, len(differing)))
        dearer = [row for row in differing if quotient(row[2]) != quotient(row[1])]
        dearer.sort(key=lambda row: quotient(row[2]) / promised(row[0]), reverse=True)
        for request, original, answer in dict.fromkeys([*sample, *dearer[:JUDGED]]):
            if (name := self._finding(request, answer)) and not self._finding(request, original):
                return name
        return None

    def _finding(self, request, answer):
        options = {
            key: value for key, value in OPTIONS[self.subject].items() if key in ("tolerance", "same_dual")
        }
        report = audit(lambda instance, k: answer, replay=json.loads(request), **options)
        return next((found.name for found in report.findings), None)


def own_cases(subject, seed):
    """One round from the audit's own generators, in the audit's proportions."""
    options = OPTIONS[subject]
    only = (*pace.PROFILES, "simple-graphs") if "protocol" in options else ()
    scope = Scope(
        max_value=options.get("max_value"), ks=KS, only=only, tolerance=parse(options.get("tolerance", "0"))
    )
    medium = ROUND * 2 // 3 if only else ROUND // 8
    requests = [
        *small_requests(scope, Shard(str(seed), ROUND - medium)),
        *medium_requests(scope, Shard(str(seed), medium), with_optimum=False),
    ]
    return [request.case for request in requests]


def quotient(answer):
    """The claimed cost over the claimed bound. An answer without sound claims comes first."""
    try:
        cost, bound = (parse(text.decode()) for text in CLAIMS.search(answer).groups())
        return Rational(cost) / bound if bound else Rational(10**9 * cost)
    except (AttributeError, ValueError):
        return Rational(10**9)


def promised(request):
    """About rho. With k = 1 nothing is promised."""
    document = json.loads(request)
    f, k = max([2, *(len(edge["vertices"]) for edge in document["instance"]["edges"])]), document["k"]
    return max(f, Rational(k * (f - 1), k - 1)) if k > 1 else 10**8


def wrong_cover(differing):
    for request, original, answer in differing:
        _, size, *cover = answer.split()
        if size != original.split()[1]:
            return "not smallest"
        ends, chosen = request.split()[2:], set(cover)
        if not all(u in chosen or v in chosen for u, v in zip(ends[::2], ends[1::2], strict=True)):
            return "no cover"
    return None
