"""The climb from Python, for a researcher's own measure of a run."""

import numbers
import pickle
from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass
from decimal import Decimal
from functools import partial, reduce
from typing import Any

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Rational
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.fuzz.tally import higher
from vchc_ref.search.cases import Case, Scope, require_positive
from vchc_ref.search.climbing.climb import Peak, climb, with_room
from vchc_ref.search.climbing.shrinking import shrink_levelled
from vchc_ref.search.enumeration import TooLargeError
from vchc_ref.search.shards.workers import Shard, split, workers
from vchc_ref.solving.api import solve
from vchc_ref.solving.result import Result

_SHARD_SIZE = 5000  # The length of one climb, as for a ratio in campaign.py.


@dataclass(frozen=True)
class Maximum:
    """What `maximize` found.

    Attributes:
        value: The highest value of the function.
        instance: A shrunk instance that has it.
        result: The run on that instance. `result.write` saves its certificate.

    Example:
        >>> from vchc_ref.testing import maximize
        >>> most = maximize(lambda instance, result: len(result.copies), examples=100, max_vertices=2)
        >>> most.value == len(most.result.copies) == 2
        True
    """

    value: Rational
    instance: Instance
    result: Result


def maximize(
    function: Callable[[Instance, Result], object],
    *,
    examples: int = 10_000,
    seed: int = 0,
    k: int | Sequence[int] = 2,
    feasible: bool = True,
    integers_only: bool = False,
    max_value: int | None = None,
    max_rank: int | None = None,
    max_vertices: int | None = None,
    max_edges: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Maximum:
    """Search for the instance on which `function(instance, result)` is highest, and shrink it.

    This is a search, so a higher value may exist.

    Args:
        function: It gets an instance with a vertex and an edge, and what `solve` gives for it. It returns a
            finite number, or None to pass over the instance; `ZeroDivisionError` and `TooLargeError` count
            as None.
        examples: How many instances are tried.
        seed: The same seed gives the same search.
        k: The values of k to try.
        feasible: Try only instances with a cover within the original multiplicities.
        integers_only: Try no fractions.
        max_value: The largest numerator and denominator.
        max_rank: The most vertices in an edge.
        max_vertices: The most vertices.
        max_edges: The most edges.
        jobs: The number of processes. With several, the function has to be one that `pickle` takes.
        scheduler: The address of a Dask scheduler to run on.

    Returns:
        A `Maximum`.

    Raises:
        InputError: The options are bad, or the function gave no number, or two for one instance.

    Example:
        >>> from vchc_ref.testing import maximize
        >>> worst = maximize(lambda instance, result: result.quotient, examples=200, max_rank=2)
        >>> 1 < worst.value <= worst.result.ratio
        True
    """
    if not callable(function) or type(seed) is not int:
        raise InputError("the function must be callable, and seed an integer")
    require_positive("examples", examples)
    require_positive("jobs", jobs)
    if jobs > 1:
        _check_for_jobs(function, scheduler)
    ks = tuple(k) if isinstance(k, Sequence) else (k,)
    scope = with_room(Scope(max_vertices, max_edges, max_rank, integers_only, max_value, ks))
    score = partial(_score, function, feasible)
    with (
        workers(jobs, scheduler) as run,
        closing(run(partial(_climb, score, scope), split(seed, examples, _SHARD_SIZE))) as found,
    ):
        peaks = [peak for peak in found if peak]
    if not peaks:
        raise InputError("the function gave a number for no instance; try more examples, or wider options")
    best = reduce(higher, peaks)
    case = shrink_levelled(best.case, scope, lambda case: (q := score(case)) is not None and q >= best.score)
    if (value := score(case)) is None or value < best.score:
        raise InputError("the function gave two values for one instance")
    return Maximum(value, case.instance, solve(*case))


def _check_for_jobs(function: object, scheduler: str | None) -> None:
    if scheduler is not None:
        raise InputError("give jobs or scheduler, not both")
    try:
        pickle.dumps(function)
    except (pickle.PicklingError, AttributeError, TypeError) as error:
        raise InputError("with jobs, the function must be defined at the top level of a module") from error


def _climb(score: Callable[[Case], Rational | None], scope: Scope, shard: Shard) -> Peak | None:
    return climb(score, scope, *shard)


def _score(function: Callable[[Instance, Result], Any], feasible: bool, case: Case) -> Rational | None:
    if not (case.instance.weights and case.instance.members):
        return None
    result = solve(*case)
    if feasible and result.hall_set is not None:
        return None
    try:
        value = function(case.instance, result)
        return None if value is None else _exact(value)
    except (ZeroDivisionError, TooLargeError):
        return None
    except Exception as error:
        error.add_note(f"with k = {case.k} on the instance {case.instance.to_dict()}")
        raise


def _exact(value: Any) -> Rational:
    if isinstance(value, numbers.Rational):
        return Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal) and value == value and abs(value) != float("inf"):
        return Rational(float(value) if isinstance(value, numbers.Real) else value)
    raise InputError(f"the function must return a finite number or None, not {quoted(repr(value))}")
