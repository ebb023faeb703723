"""A cheaper cover and a sharper bound. Nothing here has to be trusted: the checker's core decides."""

from vchc_ref.optimizing.api import OPTIMIZE_SECONDS, optimize, tighten

__all__ = ["OPTIMIZE_SECONDS", "optimize", "tighten"]
