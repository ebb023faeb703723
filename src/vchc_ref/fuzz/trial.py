"""One case, run through the solver, the checker and the exact optimum."""

from functools import cached_property

from vchc_ref.checker import Report
from vchc_ref.checker.comparisons import Comparison
from vchc_ref.checker.model import Malformed
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.checker.verdict import Examination
from vchc_ref.core.algorithm import certificate_of
from vchc_ref.core.rational import Rational
from vchc_ref.formats.certificates.writing import certificate_document
from vchc_ref.fuzz.branches import branches
from vchc_ref.search.cases import Case
from vchc_ref.search.enumeration import Optimum, TooLargeError, enumerated_optimum


class Trial:
    """What is known about one case. The checker runs only when a claim asks for it."""

    def __init__(self, case: Case) -> None:
        self.instance, self.k = case
        self.enumerated = True
        try:
            self.best: Optimum | None = enumerated_optimum(self.instance)
        except TooLargeError:
            self.best, self.enumerated = None, False
        self.certificate = certificate_of(self.instance, self.k, "incremental")
        self.cover = self.certificate.cover
        self.branches = branches(self.certificate)

    @cached_property
    def quotient(self) -> Rational | None:
        """cost / optimum, where there is a positive optimum."""
        return (
            Rational(self.cover.cost, self.best.cost) if self.cover and self.best and self.best.cost else None
        )

    @cached_property
    def report(self) -> Report:
        try:
            return self._examination.judge("proof")
        except Malformed as error:
            return Report(verdict="malformed", level="proof", error=str(error))

    def comparisons(self, check: str) -> list[Comparison]:
        """What a check compares, in the checker's own words and numbers. Ask only if it holds."""
        return list(dict(self._examination.checks("proof"))[check])

    @cached_property
    def _examination(self) -> Examination:
        return Examination(read_certificate(certificate_document(self.certificate)))
