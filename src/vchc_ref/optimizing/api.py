"""The public `optimize` and `tighten`, and what their commands share with them."""

import warnings
from dataclasses import replace
from os import PathLike
from typing import cast

from vchc_ref.core.certificate import Certificate
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, AnyLimits, Limits, own_limits
from vchc_ref.core.support.long_runs import collector_paused, stage
from vchc_ref.core.support.meter import work_limited_to
from vchc_ref.formats import Source, read_instance
from vchc_ref.formats.certificates.acceptance import check_acceptable
from vchc_ref.formats.certificates.opening import CertificateSource, open_certificate
from vchc_ref.formats.source import is_file
from vchc_ref.optimizing.finishing import ProofCut, finished, limits_on_output
from vchc_ref.optimizing.given_answers import AnswerDropped, with_answer
from vchc_ref.optimizing.runs import Optimization, TimeLimit, tightened
from vchc_ref.partial_covers import serving_most, with_allowance
from vchc_ref.solving.result import Result, unwrapped

TIGHTEN_SECONDS = 15
OPTIMIZE_SECONDS = 60
"""The default time limits: about as long as a person waits for a touch-up, and for a proof."""


def optimize(
    source: Source | Result,
    *,
    time_limit: float | None = OPTIMIZE_SECONDS,
    use_highs: bool = True,
    unserved: object = None,
    limits: AnyLimits | None = DEFAULT_LIMITS,
) -> Result:
    """Find the cheapest cover within the original multiplicities and prove it, or prove that there is none.

    Args:
        source: What `solve` takes, or a `Result` or certificate to start from. If its answer cannot be
            used, a warning says why.
        time_limit: In seconds, or None for no limit. After it the best cover and bound so far are returned.
        use_highs: Whether to use HiGHS if it is installed. Without it only easy instances are proven.
        unserved: How much demand may stay unserved: an amount, or a share such as "5%".
        limits: How much input and arithmetic is taken on.

    Returns:
        A `Result` with k = 1, which the checker has verified. If `is_optimal` is true it did so at level
        "optimum". Otherwise it did at level "bound", and `gap` says how far the cover can be from the best.

    Raises:
        InputError: The input is bad, or past a limit.

    Example:
        >>> from vchc_ref import optimize
        >>> optimize("docs/examples/clinics.json")
        <Result: optimal cover, cost 4800, lower bound 4800, gap 0%, k = 1>
        >>> print(optimize("docs/examples/clinics.json", unserved="10%").cost)
        4100
    """
    time, limits = TimeLimit(time_limit), own_limits(limits)
    with collector_paused(), work_limited_to(limits.max_work):
        instance = source.instance if isinstance(source, Result) else read_instance(source, limits=limits)
        optimization = Optimization(*with_answer(source, with_allowance(instance, unserved, limits), limits))
        optimization.run(time, use_highs)
        certificate = finished(optimization, limits).certificate
    for note in certificate.instance.notes:
        if isinstance(note, AnswerDropped | ProofCut) and not any(note is old for old in instance.notes):
            warnings.warn(note, stacklevel=2)
    return Result(certificate)


def tighten(
    certificate: Result | CertificateSource,
    *,
    time_limit: float | None = TIGHTEN_SECONDS,
    strict: bool = False,
    use_highs: bool = True,
    limits: AnyLimits | None = DEFAULT_LIMITS,
) -> Result:
    """Improve an answer: its cost gets no higher, and its lower bound no lower.

    Args:
        certificate: A `Result`, or a certificate as a path, bytes or a parsed file.
        time_limit: In seconds, or None for no limit. After it the best so far is returned.
        strict: Keep the original multiplicities. The answer then has k = 1, and is a Hall set or a cover
            that may cost more than the given one.
        use_highs: Whether to use HiGHS if it is installed.
        limits: How much input and arithmetic is taken on.

    Returns:
        A `Result`, whose certificate the checker confirms at level "bound".

    Raises:
        InputError: It is no certificate, or one that fails a check.

    Example:
        >>> from vchc_ref import solve, tighten
        >>> first = solve("docs/examples/clinics.json")
        >>> better = tighten(first)
        >>> better.cost < first.cost and better.lower_bound >= first.lower_bound
        True
    """
    return Result(given_and_tightened(certificate, time_limit, strict, use_highs, own_limits(limits))[1])


def given_and_tightened(
    source: Result | CertificateSource,
    time_limit: float | None,
    strict: bool,
    use_highs: bool,
    limits: Limits,
) -> tuple[Certificate, Certificate]:
    time = TimeLimit(time_limit)
    with collector_paused(), work_limited_to(limits.max_work):
        given = _given(source, limits)
        better = serving_most(tightened(given, time, strict=strict, use_highs=use_highs))
        return given, _acceptable(better, given, limits_on_output(limits).max_work)


def _given(source: object, limits: Limits) -> Certificate:
    if isinstance(source, Result):
        return unwrapped(source)
    if not (isinstance(source, str | PathLike | bytes | dict) or is_file(source)):
        raise InputError(
            f"tighten needs a Result or a certificate, not a value of type {type(source).__name__}; "
            "for an instance, call tighten(solve(instance)) or optimize(instance)"
        )
    with stage("checking the certificate"):
        return open_certificate(cast(CertificateSource, source), limits, skip_proof=True).verified()


def _acceptable(better: Certificate, given: Certificate, max_work: int) -> Certificate:
    """The old bound stays, if the new one has numbers so long that the checker would refuse them."""
    try:
        check_acceptable(better, max_work)
    except InputError:
        if not (better.cover and given.cover):
            raise
        better = replace(better, cover=replace(better.cover, dual=given.cover.dual, bound=given.cover.bound))
        check_acceptable(better, max_work)
    return better
