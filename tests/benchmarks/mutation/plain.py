"""The rival of the audit: plain random requests to one process, and the audit's own judge of each answer.

So the two scores differ only by what is sent. The tester even gets a right program to compare with, where the
optimum is beyond enumeration.
"""

from contextlib import suppress
from random import Random

from tests.benchmarks.mutation import foreign
from tests.benchmarks.mutation.scoring import TIMEOUT
from tests.benchmarks.mutation.subjects import OPTIONS
from vchc_ref.audit.findings import Pass
from vchc_ref.audit.judging.ratio import Rivals
from vchc_ref.audit.settings import Settings
from vchc_ref.core.rational import parse
from vchc_ref.search.cases import Scope
from vchc_ref.search.enumeration import TooLargeError, enumerated_optimum

REQUESTS = 2500  # About as many as an audit sends.
STEPS = 50_000  # Of enumeration for one optimum: about 20 ms.
GENERATORS = {"vertex_cover": foreign.graph, "hitting_set": foreign.set_system}


class PlainTester:
    def __init__(self, subject, original):
        self.options, random = OPTIONS[subject], Random("plain")
        generate, examiner = GENERATORS.get(subject, foreign.hypergraph), self._examiner(original)
        self.requests = []
        with examiner.program.session() as session:
            for case in (generate(random) for _ in range(REQUESTS)):
                right = examiner.examine(session, case, Rivals())
                if isinstance(right, Pass):  # What the original cannot do is asked of no one.
                    self.requests.append((case, self._known(case, right.copies)))

    def first_finding(self, program):
        """Its name, or None."""
        examiner = self._examiner(program)
        with examiner.program.session() as session:
            findings = (examiner.put(session, case, known) for case, known in self.requests)
            return next((found.name for found in findings if found and found.is_failure), None)

    def _known(self, case, right_cover):
        if self.options.get("ratio", 1) != 1:
            with suppress(TooLargeError):
                return enumerated_optimum(case.instance, max_steps=STEPS) or Rivals()
        return Rivals([right_cover] if right_cover else [])

    def _examiner(self, program):
        options = self.options
        return Settings(
            solver=[str(program)],
            narrowing=Scope(only=tuple(filter(None, options.get("only", "").split(",")))),
            tolerance=parse(options.get("tolerance", "0")),
            ratio=parse(str(options["ratio"])) if "ratio" in options else None,
            timeout=TIMEOUT,
            **{name: options[name] for name in options.keys() & {"stream", "same_dual", "protocol"}},
        ).examiner
