"""The public `solve`."""

from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import AnyLimits, own_limits
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.core.support.meter import work_limit, work_limited_to
from vchc_ref.formats import Source, read_instance
from vchc_ref.formats.certificates.acceptance import check_acceptable
from vchc_ref.solving.result import Result


def solve(
    instance: Source, k: int = 2, *, engine: str = "incremental", limits: AnyLimits | None = None
) -> Result:
    """Cover the demand with at most k·m copies of each vertex, or prove that this cannot be done.

    This is the algorithm of Kao, Tu and Lee (arXiv:1609.02640). For k ≥ 2 the cost is at most
    max(f, k(f − 1)/(k − 1)) times the optimum within the original multiplicities m, where f is the size of
    the largest edge. That is the paper's ratio as docs/errata.md corrects it. The same input gives the same
    result.

    Args:
        instance: An `Instance`, a path, or anything else that `read_instance` takes.
        k: The factor on the multiplicities. With 1 they are kept, but no ratio is promised.
        engine: "literal" follows the paper line by line, with a maximum flow for every step. "incremental"
            gives the same steps and dual in about linear time.
        limits: How much input and arithmetic is taken on.

    Returns:
        A `Result`, whose certificate `vchc_ref.checker.verify` confirms at level "proof".

    Raises:
        InputError: The input is bad, or the numbers grow so long that the run, or the check of its
            certificate, would pass `limits.max_work`.

    Example:
        >>> from vchc_ref import solve
        >>> result = solve("docs/examples/clinics.json")
        >>> print(result.cost, result.lower_bound, result.ratio)
        5850 49190/11 4
        >>> result.over_limit
        {'Old Town': 1, 'University': 2}
    """
    if isinstance(k, bool) or not isinstance(k, int) or k < 1:
        raise InputError("k must be an integer of at least 1")
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    max_work = work_limit() if limits is None else own_limits(limits).max_work
    with collector_paused(), work_limited_to(max_work):
        certificate = certificate_of(read_instance(instance, limits=limits), k, engine)
        check_acceptable(certificate, max_work)
    return Result(certificate)
