"""Properties that show what their examples reached."""

from collections import Counter

from hypothesis import given, settings

_USUAL_EXAMPLES = 150
"""Those of the seeded profile. Another profile multiplies each count in proportion."""


def tallied(strategy, check, *, examples=_USUAL_EXAMPLES):
    """Run `check` on drawn examples, and count what it returns: a word, or a set of words."""
    outcomes = Counter()

    @settings(max_examples=examples * settings.default.max_examples // _USUAL_EXAMPLES)
    @given(strategy)
    def holds(example):
        outcome = check(example)
        outcomes.update([outcome] if isinstance(outcome, str) else outcome)

    holds()
    return outcomes
