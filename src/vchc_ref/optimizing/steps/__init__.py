"""What can be done to a piece. `schedule.py` says in which order, and with how much work.

A step may be broken off at any checkpoint, and may be run again later. It returns at once if it has nothing
to add. NumPy comes only with HiGHS, so what needs it is imported on use.
"""
