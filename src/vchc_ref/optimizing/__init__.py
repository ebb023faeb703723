"""A cheaper cover and a sharper bound. Nothing here has to be trusted: the checker's core decides.

    api.py, given_answers.py, runs.py, finishing.py   a run, from its input to a verified certificate
    schedule.py, steps/                               the steps of `optimize` and `tighten`, and their budgets
    summed_edges.py, twins.py                         equal edges and equal vertices
    best.py, regions.py, piece.py, splitting.py       the best cover and bound of the instance and its parts
    lp/, cuts/, covers/, proof/                       what the steps use; each says what it is for

docs/optimize.md says what each step does.
"""

from vchc_ref.optimizing.api import OPTIMIZE_SECONDS, optimize, tighten

__all__ = ["OPTIMIZE_SECONDS", "optimize", "tighten"]
