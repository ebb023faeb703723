"""A certificate in the formats of other programs: a file for each, and `choosing.py` to pick one."""
