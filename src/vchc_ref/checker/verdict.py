"""Run the checks of a level and give the verdict. `Examination.judge` holds the only path to "verified"."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from operator import le

from vchc_ref.checker import bound, branching
from vchc_ref.checker.comparisons import Comparisons
from vchc_ref.checker.model import (
    DEFAULT_LIMITS,
    AnyLimits,
    Certificate,
    Instance,
    Malformed,
    Number,
    own_limits,
)
from vchc_ref.checker.problem import same_instance, same_k
from vchc_ref.checker.proof.checks import CHECKS
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.reading.certificates import collector_paused, read_certificate, read_instance
from vchc_ref.checker.reading.document import Source
from vchc_ref.checker.report import Check, Report, failed_check
from vchc_ref.checker.sums import total
from vchc_ref.checker.unserved import free_vertex, unserved_by_edge

__all__ = ["LEVELS", "Examination", "judge", "verify"]

LEVELS = ("proof", "bound", "optimum")

_LACKING = "the certificate lacks a section that its status needs"
"""The reader refuses such a file. A `Certificate` that was built in Python must not verify either."""
_SECTIONS_OF_A_COVER = ("claims", "assignment", "dual", "proof", "bound")
"""A certificate of infeasibility may have them too, and no check reads them there."""
_NO_PROOF = 'the certificate has no "proof"; --level bound checks what it has'


def verify(
    certificate: Source,
    *,
    level: str = "proof",
    instance: Source | None = None,
    unserved: object = None,
    k: int | None = None,
    limits: AnyLimits = DEFAULT_LIMITS,
) -> Report:
    """Check a certificate in exact arithmetic, trusting neither the solver nor the paper.

    Args:
        certificate: A path, the bytes of a file, a binary stream, a parsed document, or a `Result`.
        level: "bound" confirms the cover, its cost, the lower bound and the ratio. "proof" also confirms
            that the paper's algorithm produced them, and "optimum" that no cheaper cover exists.
        instance: The problem that was asked, in the JSON format or as an `Instance`. A certificate of any
            other is rejected. Without it, the verdict is about the instance inside the certificate.
        unserved: With `instance`, the demand that may stay unserved: an amount, or a share such as "5%".
            A certificate with any other allowance is rejected.
        k: A certificate for any other k is rejected.
        limits: How much input is taken before it is refused.

    Returns:
        A `Report`, which is true just if every check of the level holds. Bad input gives the verdict
        "malformed", and raises nothing.

    Raises:
        ValueError: The level is unknown, or `unserved` comes without `instance`.

    Example:
        >>> from vchc_ref import read_instance, solve
        >>> from vchc_ref.checker import verify
        >>> clinics = read_instance("docs/examples/clinics.json")
        >>> report = verify(solve(clinics), instance=clinics, k=2)
        >>> print(report.verdict, report.cost, report.lower_bound)
        verified 5850 49190/11
        >>> verify(solve(clinics), k=3).verdict
        'rejected'
    """
    _check_level(level)
    if unserved is not None and instance is None:
        raise ValueError("unserved needs instance, the problem in which that much may stay unserved")
    with collector_paused():
        try:
            given = None if instance is None else read_instance(instance, own_limits(limits), unserved)
            return judge(read_certificate(certificate, own_limits(limits)), level, instance=given, k=k)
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
        self.free = free_vertex(certificate.instance)

    def judge(self, level: str, instance: Instance | None = None, k: int | None = None) -> Report:
        """The certificate is verified just if every check holds."""
        _check_level(level)
        certificate = self.certificate
        checks = []
        if instance is not None:
            checks.append(self._outcome("instance", same_instance(certificate.instance, instance)))
        if k is not None:
            checks.append(self._outcome("k", same_k(certificate.k, k)))
        for name, comparisons in self.checks(level):
            checks.append(self._outcome(name, comparisons))
        if level == "proof" and certificate.status == "cover" and self.run is None:
            checks.append(_missing_proof(certificate))
        verified = all(check.holds for check in checks)

        report = Report(
            verdict="verified" if verified else "rejected",
            level=level,
            status=certificate.status,
            k=certificate.k,
            vertex_count=len(certificate.instance.vertex_ids) - (self.free is not None),
            edge_count=len(certificate.instance.edge_ids),
            checks=tuple(checks),
        )
        # A report repeats no claim that was not verified.
        return self._with_what_is_proven(report) if verified else report

    def _with_what_is_proven(self, report: Report) -> Report:
        certificate = self.certificate
        instance, claims = certificate.instance, certificate.claims
        report = replace(report, original_infeasible=certificate.hall_set is not None)
        if self.free is not None:
            report = replace(report, allowance=instance.capacities[self.free], demand=total(instance.demands))
        if certificate.status == "infeasible" or claims is None:
            unchecked = [name for name in _SECTIONS_OF_A_COVER if getattr(certificate, name) is not None]
            return replace(report, unchecked=tuple(unchecked))
        return replace(
            report,
            cost=claims.cost,
            lower_bound=claims.lower_bound,
            ratio=claims.ratio,
            unserved=total(self.unserved),
            within_multiplicities=all(map(le, self.primal.copies, instance.multiplicities)),
        )

    def checks(self, level: str) -> Iterator[tuple[str, Comparisons]]:
        """The name and the comparisons of each check of the level, as far as there are sections for them.

        Only the proof may be missing in silence, and `judge` rejects that. Any other gap raises `Malformed`.
        """
        certificate = self.certificate
        instance = certificate.instance
        if certificate.status == "infeasible" and certificate.hall_set is not None:
            yield "hall-set", bound.hall_set(instance, certificate.hall_set, factor=certificate.k)
            return
        if certificate.claims is None:
            raise Malformed(_LACKING)
        primal = self.primal
        lower_bound = self.lower_bound

        yield "cover", bound.cover(primal)
        yield "multiplicity", bound.multiplicity(primal)
        if isinstance(primal, bound.Solution):
            yield "dual-feasibility", bound.dual_feasibility(primal)
        if certificate.bound is not None:
            yield "rows", branching.rows(instance, certificate.bound)
            yield "tree", branching.tree(instance, certificate.bound, self.rows)
        yield "claims", bound.claims(primal, lower_bound, certificate.claims)
        yield "final-inequality", bound.final_inequality(primal, lower_bound)
        yield "hall-set", bound.hall_set(instance, certificate.hall_set, factor=1)
        if level == "optimum":
            yield "optimum", bound.optimum(primal, lower_bound)
        if level == "proof" and self.run is not None:
            for name, check in CHECKS.items():
                yield name, check(self.run)

    def _outcome(self, name: str, comparisons: Comparisons) -> Check:
        """A check holds if none of its comparisons has a failure. It ends at the first that has one."""
        for comparison in comparisons:
            failure = comparison.first_failure()
            if failure is not None:
                return failed_check(name, comparison, failure, self.certificate.instance)
        return Check(name, holds=True)

    @cached_property
    def primal(self) -> bound.Primal:
        """The cover, which is a `Solution` if it comes with a dual."""
        certificate = self.certificate
        if certificate.status != "cover" or certificate.assignment is None:
            raise Malformed(_LACKING)
        if certificate.dual is None:
            return bound.Primal(certificate.instance, certificate.k, certificate.assignment)
        return bound.Solution(certificate.instance, certificate.k, certificate.assignment, certificate.dual)

    @cached_property
    def unserved(self) -> list[Number]:
        """What the cover leaves unserved of each edge. Without a free vertex the list is empty."""
        if self.free is None:
            return []
        return unserved_by_edge(self.certificate.instance, self.primal.assignment, self.free)

    @cached_property
    def lower_bound(self) -> Number:
        """The bound that the evidence gives if its checks hold: that of Ψ, or else that of version 2."""
        if isinstance(self.primal, bound.Solution):
            return self.primal.lower_bound
        if self.certificate.bound is None:
            raise Malformed(_LACKING)
        return branching.lower_bound(self.certificate.bound)

    @cached_property
    def rows(self) -> list[branching.Inequality]:
        """The inequality of each row of version 2."""
        if self.certificate.bound is None:
            return []
        return branching.derived(self.certificate.instance, self.certificate.bound)

    @cached_property
    def run(self) -> Run | None:
        """The run that the proof records, if there are a proof and a dual."""
        if self.certificate.proof is None or not isinstance(self.primal, bound.Solution):
            return None
        return Run(self.primal, self.certificate.proof)


def _missing_proof(certificate: Certificate) -> Check:
    message = _NO_PROOF
    if certificate.bound is not None:
        message += ", and --level optimum whether the cover is optimal"
    return Check("saturation-order", holds=False, message=message)


def _check_level(level: str) -> None:
    if level not in LEVELS:
        raise ValueError(f'level must be "proof", "bound" or "optimum", not {level!r}')
