"""Drawing cases with Hypothesis from a seed, the same way in any process and without leaving files behind."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity, configuration

from vchc_ref.search.cases import Case, Scope
from vchc_ref.search.generating.strategies import cases

_ROUND = 1000  # The fewest examples in a run of Hypothesis, since some of them are repeats.
_ONE_AT_A_TIME = threading.Lock()  # Hypothesis's home folder is global, and Dask's workers have threads.


class _Stop(BaseException):
    """Leaves Hypothesis at once. It would take an `Exception` for a counterexample."""


def sample(scope: Scope, seed: str, count: int) -> list[Case]:
    """`count` distinct cases, or fewer if the scope has no more."""
    seen: dict[Case, None] = {}

    def keep(case: Case) -> None:
        seen[case] = None
        if len(seen) >= count:
            raise _Stop

    settings = hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=max(count, _ROUND),
        phases=(Phase.generate,),
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    with _ONE_AT_A_TIME, _without_caches(), suppress(_Stop):
        before = -1
        while before < len(seen) < count:
            before = len(seen)
            hypothesis.seed(f"{seed}/{before}")(settings(hypothesis.given(cases(scope))(keep)))()
    return list(seen)


@contextmanager
def _without_caches() -> Iterator[None]:
    """Even without a database, Hypothesis writes caches to `.hypothesis`, but does without where it cannot.

    A temporary folder would outlive a killed process. Observations are files that the user asked for.
    """
    callers_folder = vars(configuration).get("__hypothesis_home_directory")  # It has no getter.
    if not any(name.startswith("HYPOTHESIS_EXPERIMENTAL_OBSERVABILITY") for name in os.environ):
        configuration.set_hypothesis_home_dir(os.devnull)
    try:
        yield
    finally:
        configuration.set_hypothesis_home_dir(callers_folder)
