"""Opening a certificate. The checker reads it, so every command sees exactly what was checked."""

from dataclasses import dataclass
from os import PathLike, fsdecode
from typing import Any

from vchc_ref import checker
from vchc_ref.checker import model
from vchc_ref.checker.reading.certificates import Malformed, read_certificate
from vchc_ref.checker.verdict import Examination, judge
from vchc_ref.core.certificate import (
    Bound,
    Certificate,
    Clique,
    Cover,
    Dual,
    Node,
    Part,
    Prices,
    Proof,
    Rounding,
    Step,
    zero_dual,
)
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.errors import InputError, RejectedError, printable
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.formats.source import read_bytes

_RULES: dict[type, Any] = {model.Prices: Prices, model.Clique: Clique, model.Rounding: Rounding}
CertificateSource = str | PathLike[str] | bytes | dict[str, Any]


@dataclass(frozen=True)
class Checked:
    """A certificate with the checker's report on it. A rejected one is well-shaped, and no more than that."""

    certificate: Certificate
    report: checker.Report

    def verified(self) -> Certificate:
        """The certificate, for a command that builds on it. A rejected one raises `RejectedError`."""
        if not self.report.verified:
            raise RejectedError(f"the certificate fails a check, so nothing is written\n{self.report}")
        return self.certificate


def examine(source: CertificateSource, limits: Limits = DEFAULT_LIMITS) -> Examination:
    """Read a certificate; "-" is standard input. A malformed one raises `InputError`."""
    try:
        data = read_bytes("-", limits) if source == "-" else source
        return Examination(read_certificate(data, model.own_limits(limits)))
    except Malformed as error:
        name = printable(fsdecode(source)) if isinstance(source, str | PathLike) else "certificate"
        raise InputError(f"{name}: {error}") from error


def open_certificate(
    source: CertificateSource, limits: Limits = DEFAULT_LIMITS, *, skip_proof: bool = False
) -> Checked:
    """Read a certificate as `examine` does, and check it. The level is `proof` if it has a proof."""
    with collector_paused():
        read = examine(source, limits).certificate
        level = "proof" if (read.proof and not skip_proof) or read.status == "infeasible" else "bound"
        report = judge(read, level)
    return Checked(from_checker(read), report)


def from_checker(read: model.Certificate) -> Certificate:
    """The same certificate in our own types."""
    instance = Instance(
        vertex_ids=tuple(read.instance.vertex_ids),
        weights=tuple(read.instance.weights),
        capacities=tuple(read.instance.capacities),
        multiplicities=tuple(read.instance.multiplicities),
        edge_ids=tuple(read.instance.edge_ids),
        demands=tuple(read.instance.demands),
        members=tuple(map(tuple, read.instance.members)),
        name=read.instance.name,
        description=read.instance.description,
    )
    cover = proof = None
    if read.proof:
        steps = [Step(step.vertex, step.time, step.released) for step in read.proof.saturation_order]
        proof = Proof(read.proof.initial_assignment, steps, read.proof.charges)
    if read.status == "cover" and read.assignment is not None and read.dual:
        dual = Dual(read.dual.y, read.dual.z, read.dual.eta, read.dual.g)
        cover = Cover(instance, read.assignment, dual, proof)
    elif read.status == "cover" and read.assignment is not None and read.bound:
        cover = Cover(instance, read.assignment, zero_dual(instance), None, _bound(read.bound))
    return Certificate(instance, read.k, cover, read.hall_set)


def _bound(read: model.Bound) -> Bound:
    parts = [Part(part.vertices, part.bound, [Node(*node) for node in part.tree]) for part in read.parts]
    return Bound([_RULES[type(row)](*row) for row in read.rows], parts)
