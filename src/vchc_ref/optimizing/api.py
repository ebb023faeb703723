"""The public `optimize` and `tighten`, and what their commands share with them."""

import os
import time
from collections.abc import Mapping

from vchc_ref.checker import Limits as CheckerLimits
from vchc_ref.checker import verify
from vchc_ref.core.certificate import Certificate
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import collector_paused, stage
from vchc_ref.formats import Source, read_instance
from vchc_ref.formats.certificates.opening import CertificateSource, open_certificate
from vchc_ref.formats.json.json_instance import AnswerIgnored
from vchc_ref.optimizing.best import Optimization, tightened
from vchc_ref.partial_covers import serving_most, with_allowance
from vchc_ref.solving.result import Result, unwrapped

TIGHTEN_SECONDS = 15
OPTIMIZE_SECONDS = 60
"""The default time limits: about as long as a person waits for a touch-up, and for a proof."""


def optimize(
    source: Source | Result,
    *,
    time_limit: float = OPTIMIZE_SECONDS,
    use_highs: bool = True,
    unserved: object = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """The cheapest cover within the original multiplicities with its proof, or a Hall set.

    `source` is what `solve` takes, or a `Result` or certificate to start from. After `time_limit` seconds
    the best cover and bound so far are returned, and `is_optimal` tells whether they meet. The checker
    has verified the result. HiGHS is used if it is installed; without it only easy instances are proven.

    `unserved` is how much demand may stay unserved: an amount, or a share such as "5%".
    """
    deadline = deadline_after(time_limit)
    with collector_paused():
        if isinstance(source, Result):
            instance = with_allowance(source.instance, unserved, limits)
            optimization = Optimization(instance, unwrapped(source) if instance == source.instance else None)
        else:
            instance = with_allowance(read_instance(source, limits=limits), unserved, limits)
            optimization = Optimization(instance, answer_in(source, instance, limits))
        optimization.run(deadline, use_highs)
        result = Result(serving_most(optimization.certificate()))
        checked_bytes(result)
    return result


def answer_in(source: Source, instance: Instance, limits: Limits) -> Certificate | None:
    """The source as a certificate, if it is a valid one of this instance and can be read a second time."""
    if not any(isinstance(note, AnswerIgnored) for note in instance.notes):
        return None
    document: CertificateSource
    if isinstance(source, Mapping):
        document = dict(source)
    elif isinstance(source, str | os.PathLike) and source != "-" and os.path.isfile(source):
        document = source
    else:
        return None
    try:
        given = open_certificate(document, limits, skip_proof=True).verified()
    except InputError:
        return None
    return given if given.instance == instance else None


def checked_bytes(result: Result) -> bytes:
    """The certificate's file, once the checker has verified it."""
    with stage("checking the certificate"):
        data = result.to_bytes()
        # The limits guard against foreign files. This one is our own, so they are set out of reach.
        limits = CheckerLimits(max_bytes=len(data), max_digits=len(data), max_work=10**30)
        report = verify(data, level="optimum" if result.is_optimal else "bound", limits=limits)
    if not report.verified:
        raise RuntimeError(f"the checker does not accept the certificate that was made: {report}")
    return data


def deadline_after(time_limit: float) -> float:
    if not time_limit >= 0:
        raise InputError("the time limit must be a number of seconds, 0 or more")
    # Thirty years are as good as for ever, and a longer limit may not fit in a double.
    return time.monotonic() + float(min(time_limit, 10**9))


def tighten(
    certificate: Result | CertificateSource,
    *,
    time_limit: float = TIGHTEN_SECONDS,
    strict: bool = False,
    use_highs: bool = True,
    limits: Limits = DEFAULT_LIMITS,
) -> Result:
    """A certificate of level `bound` whose cost is no higher and whose lower bound is no lower.

    `certificate` is a `Result`, a path, bytes or a parsed file; one that fails a check raises
    `InputError`. After `time_limit` seconds the best so far is returned. HiGHS is used if it is
    installed. With `strict` the answer has k = 1: a cover within the original multiplicities, which
    may cost more than the given one, or a Hall set.
    """
    return Result(given_and_tightened(certificate, time_limit, strict, use_highs, limits)[1])


def given_and_tightened(
    source: Result | CertificateSource, time_limit: float, strict: bool, use_highs: bool, limits: Limits
) -> tuple[Certificate, Certificate]:
    deadline = deadline_after(time_limit)
    with collector_paused():
        if isinstance(source, Result):
            given = unwrapped(source)
        else:
            with stage("checking the certificate"):
                given = open_certificate(source, limits, skip_proof=True).verified()
        better = tightened(given, deadline, strict=strict, use_highs=use_highs)
    return given, serving_most(better)
