"""From the end of a search to a certificate that the checker has verified, within its limits."""

from dataclasses import asdict, replace
from typing import NamedTuple

from vchc_ref.checker import verify
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import stage
from vchc_ref.formats.certificates.writing import certificate_chunks
from vchc_ref.optimizing.runs import Optimization
from vchc_ref.partial_covers import serving_most


class ProofCut(str):
    """The note that the bound is lower than the one that was found."""


class Advice(str):
    """A note on how the problem could be put better."""


_ON_TWINS = Advice(
    "Many vertices are equal, with the same weight, capacity and edges. Give each such group as one vertex "
    "with a multiplicity, and the proof will close sooner."
)


class Finished(NamedTuple):
    certificate: Certificate
    data: bytes
    """Its file."""


def limits_on_output(limits: Limits) -> Limits:
    """The defaults, but for those that the user has raised. One who lowers a limit does so for the input."""
    return Limits(
        **{name: max(getattr(limits, name), usual) for name, usual in asdict(DEFAULT_LIMITS).items()}
    )


def finished(optimization: Optimization, limits: Limits) -> Finished:
    """A proof grows with the time limit. One that the checker would refuse is cut back to a lower bound."""
    advice = (_ON_TWINS,) if optimization.has_open_twins() else ()
    notes: tuple[str, ...] = ()
    while True:
        with stage("putting the proof together"):
            certificate = serving_most(optimization.certificate())
            data = b"".join(certificate_chunks(certificate))
        with stage("checking the certificate"):
            level = "optimum" if certificate.cover and certificate.cover.is_optimal else "bound"
            report = verify(data, level=level, limits=limits_on_output(limits))
        if report.verified:
            instance = replace(certificate.instance, notes=(*certificate.instance.notes, *notes, *advice))
            return Finished(replace(certificate, instance=instance), data)
        if not (report.error and "--max-" in report.error):
            raise RuntimeError(f"the checker does not accept the certificate that was made: {report}")
        if not optimization.shorten_proof():
            raise InputError(f"the checker would refuse the certificate: {report.error}")
        notes = (
            ProofCut(f"The proof was cut back to a lower bound, for the checker to read it: {report.error}."),
        )
