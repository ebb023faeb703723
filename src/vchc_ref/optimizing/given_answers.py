"""The answer that `optimize` starts from, if it is given a certificate, and why not if it does not."""

import os
from collections.abc import Mapping
from dataclasses import replace

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.certificates.opening import CertificateSource, open_certificate
from vchc_ref.formats.json.json_instance import AnswerIgnored
from vchc_ref.solving.result import Result, unwrapped

_ABOUT_AN_ANSWER = "This is a certificate"
_STARTS_FROM_IT = f"{_ABOUT_AN_ANSWER}: the search starts from its answer."
_STARTS_FROM_ITS_BOUND = (
    f"{_ABOUT_AN_ANSWER}: the search starts from its bound. "
    "Its cover is dropped, as it passes the multiplicities."
)
_STARTS_AFRESH = f"{_ABOUT_AN_ANSWER}, but its answer is dropped, and the search starts afresh."


class AnswerDropped(str):
    """The note that says why the search starts afresh."""


def with_answer(source: object, instance: Instance, limits: Limits) -> tuple[Instance, Certificate | None]:
    """The instance that was read from the source, with a note on the source's answer, and that answer."""
    is_certificate = any(isinstance(note, AnswerIgnored) for note in instance.notes)
    if isinstance(source, Instance) or not (is_certificate or isinstance(source, Result)):
        return instance, None
    given: Certificate | None
    try:
        given = _answer(source, instance, limits)
        note = _STARTS_FROM_IT
        if given.cover and not given.cover.is_within_limits and given.hall_set is None:
            note = _STARTS_FROM_ITS_BOUND
    except InputError as reason:
        given, note = None, AnswerDropped(f"{_STARTS_AFRESH} {reason}")
    others = [old for old in instance.notes if not old.startswith(_ABOUT_AN_ANSWER)]
    return replace(instance, notes=(*others, note)), given


def _answer(source: object, instance: Instance, limits: Limits) -> Certificate:
    """The source as a valid certificate of this instance. An `InputError` says why it is none."""
    if isinstance(source, Result):
        given = unwrapped(source)
    elif isinstance(source, Mapping):
        given = _checked(dict(source), limits)
    elif isinstance(source, str | os.PathLike) and source != "-" and os.path.isfile(source):
        given = _checked(source, limits)
    else:
        raise InputError("A pipe or a stream can be read only once; save it as a file.")
    if given.instance != instance:
        raise InputError("It answers another problem: --unserved or an option for reading has changed that.")
    return given


def _checked(source: CertificateSource, limits: Limits) -> Certificate:
    try:
        checked = open_certificate(source, limits, skip_proof=True)
    except InputError as error:
        raise InputError(f"The checker does not read it: {error}.") from None
    for check in checked.report.checks:
        if not check.holds:
            raise InputError(f"It fails the check {check.name}: {check.message}.")
    return checked.verified()
