"""The public `solve`."""

from contextlib import nullcontext

from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.core.support.meter import work_limited_to
from vchc_ref.formats import Source, read_instance
from vchc_ref.solving.result import Result


def solve(
    instance: Source, k: int = 2, *, engine: str = "incremental", limits: Limits | None = None
) -> Result:
    """Cover the demand with at most k·m_v copies of each vertex, or prove that this cannot be done.

    For k ≥ 2 the cost is at most max(f, k(f − 1)/(k − 1)) times the optimum of the original instance.
    This is Theorem 1 of Kao, Tu and Lee (arXiv:1609.02640), corrected as in docs/errata.md.

    `instance` is an `Instance`, a mapping in the JSON format, or the path of a file. The "literal"
    engine follows the paper line by line, with a max-flow for every step; the "incremental" one gives
    the same steps and dual in about linear time. Bad input raises `InputError`, and so does a run whose
    numbers grow past `limits`.
    """
    if isinstance(k, bool) or not isinstance(k, int) or k < 1:
        raise InputError("k must be an integer of at least 1")
    if engine not in ENGINES:
        raise InputError(f"unknown engine {engine!r}; choose from {', '.join(ENGINES)}")
    with collector_paused(), work_limited_to(limits.max_work) if limits else nullcontext():
        return Result(certificate_of(read_instance(instance, limits=limits or DEFAULT_LIMITS), k, engine))
