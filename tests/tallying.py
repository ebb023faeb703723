"""Properties that show what their examples reached."""

from collections import Counter

from hypothesis import given, seed, settings

_USUAL_EXAMPLES = 150
"""Those of the seeded profile. Another profile multiplies each count in proportion."""
_MOST_BATCHES = 10
"""A seed's examples vary with the modules that are loaded, so one batch may fall short by chance."""


def holds_and_reaches(strategy, check, wanted, *, times=1, examples=_USUAL_EXAMPLES):
    """Run `check` on drawn examples, until it has returned each wanted word so many times.

    It returns a word or several. The test fails if some word stays too rare.
    """
    outcomes = Counter()

    def holds(example):
        outcome = check(example)
        outcomes.update([outcome] if isinstance(outcome, str) else outcome)

    batch = settings(max_examples=examples * settings.default.max_examples // _USUAL_EXAMPLES)
    for number in range(_MOST_BATCHES):
        test = batch(given(strategy)(holds))
        (seed(number)(test) if batch.derandomize else test)()
        if all(outcomes[word] >= times for word in wanted):
            return
    raise AssertionError(f"the examples reached only {outcomes}")
