"""The checks of level `proof`. checks.py lists them, and replay.py works out the run that they judge."""
