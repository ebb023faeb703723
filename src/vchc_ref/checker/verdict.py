"""Run the checks of a level and give the verdict. `Examination.judge` holds the only path to "verified"."""

from collections.abc import Iterator
from functools import cached_property
from operator import index

from vchc_ref.checker import bound, branching
from vchc_ref.checker.comparisons import Comparisons, once
from vchc_ref.checker.model import DEFAULT_LIMITS, Certificate, Instance, Limits, Malformed, Number
from vchc_ref.checker.problem import same_instance
from vchc_ref.checker.proof import CHECKS
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.reading.certificates import collector_paused, read_certificate, read_instance
from vchc_ref.checker.reading.document import Source
from vchc_ref.checker.report import Check, Report, failed_check

__all__ = ["LEVELS", "Examination", "judge", "verify"]

LEVELS = ("proof", "bound", "optimum")
_LACKING = "the certificate lacks a section that its status needs"
_NO_PROOF = 'the certificate has no "proof"; --level bound checks what it has'


def verify(
    certificate: Source,
    *,
    level: str = "proof",
    instance: Source | None = None,
    k: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Report:
    """Check a certificate: a path, the bytes of a file, a binary stream or a parsed document.

    Level "bound" confirms the cover, its cost, the lower bound and the ratio. Level "proof" also confirms
    that Dual-VCHC produced them, and level "optimum" that no cheaper cover exists. With `instance` or
    `k`, a certificate of another problem is rejected.
    Bad input gives the verdict "malformed" and never raises. An unknown level raises ValueError.
    """
    _check_level(level)
    with collector_paused():
        try:
            given = None if instance is None else read_instance(instance, limits)
            return judge(read_certificate(certificate, limits), level, instance=given, k=k)
        except Malformed as error:
            return Report(verdict="malformed", level=level, error=str(error))


def judge(
    certificate: Certificate, level: str, *, instance: Instance | None = None, k: int | None = None
) -> Report:
    """The verdict on a certificate that `read_certificate` gave."""
    with collector_paused():
        return Examination(certificate).judge(level, instance, k)


class Examination:
    """A certificate and the sums behind its checks, each worked out once."""

    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate

    @cached_property
    def primal(self) -> bound.Primal:
        """The cover, which is a `Solution` if it comes with a dual."""
        instance, k, status, _, _, assignment, dual, *_ = self.certificate
        if status != "cover" or assignment is None:
            raise Malformed(_LACKING)
        return (
            bound.Solution(instance, k, assignment, dual) if dual else bound.Primal(instance, k, assignment)
        )

    @cached_property
    def run(self) -> Run | None:
        proof = self.certificate.proof
        return Run(self.primal, proof) if proof and isinstance(self.primal, bound.Solution) else None

    @cached_property
    def rows(self) -> list[branching.Inequality]:
        instance, evidence = self.certificate.instance, self.certificate.bound
        return branching.derived(instance, evidence) if evidence else []

    @cached_property
    def lower_bound(self) -> Number:
        if isinstance(self.primal, bound.Solution):
            return self.primal.lower_bound
        if self.certificate.bound is None:
            raise Malformed(_LACKING)
        return branching.lower_bound(self.certificate.bound)

    def checks(self, level: str) -> Iterator[tuple[str, Comparisons]]:
        """The name and the comparisons of each check of the level, as far as there are sections for them."""
        instance, k, status, hall_set, claims, *_, evidence = self.certificate
        if status == "infeasible" and hall_set is not None:
            yield "hall-set", bound.hall_set(instance, hall_set, k)
            return
        if claims is None:
            raise Malformed(_LACKING)
        primal, lower_bound = self.primal, self.lower_bound
        yield "cover", bound.cover(primal)
        yield "multiplicity", bound.multiplicity(primal)
        if isinstance(primal, bound.Solution):
            yield "dual-feasibility", bound.dual_feasibility(primal)
        if evidence:
            yield "rows", branching.rows(instance, evidence)
            yield "tree", branching.tree(instance, evidence, self.rows)
        yield "claims", bound.claims(primal, lower_bound, claims)
        yield "final-inequality", bound.final_inequality(primal, lower_bound)
        yield "hall-set", bound.hall_set(instance, hall_set, 1)
        if level == "optimum":
            yield "optimum", bound.optimum(primal, lower_bound)
        if level == "proof" and self.run:
            yield from ((name, check(self.run)) for name, check in CHECKS.items())

    def judge(self, level: str, instance: Instance | None = None, k: int | None = None) -> Report:
        _check_level(level)
        certificate, checks = self.certificate, []
        if instance is not None:
            checks.append(self._outcome("instance", same_instance(certificate.instance, instance)))
        if k is not None:
            checks.append(self._outcome("k", iter([once("k = the given k", certificate.k, index(k))])))
        checks += [self._outcome(name, comparisons) for name, comparisons in self.checks(level)]
        if level == "proof" and certificate.status == "cover" and not self.run:
            advice = ", and --level optimum whether the cover is optimal" if certificate.bound else ""
            checks.append(Check("saturation-order", False, _NO_PROOF + advice))
        verified = all(check.holds for check in checks)
        claims = certificate.claims if verified and certificate.status == "cover" else None
        return Report(
            verdict="verified" if verified else "rejected",
            level=level,
            status=certificate.status,
            k=certificate.k,
            vertex_count=len(certificate.instance.vertex_ids),
            edge_count=len(certificate.instance.edge_ids),
            original_infeasible=verified and certificate.hall_set is not None,
            checks=tuple(checks),
            **(claims._asdict() if claims else {}),
        )

    def _outcome(self, name: str, comparisons: Comparisons) -> Check:
        for comparison in comparisons:
            if (case := comparison.first_failure()) is not None:
                return failed_check(name, comparison, case, self.certificate.instance)
        return Check(name, True)


def _check_level(level: str) -> None:
    if level not in LEVELS:
        raise ValueError(f'level must be "proof", "bound" or "optimum", not {level!r}')
