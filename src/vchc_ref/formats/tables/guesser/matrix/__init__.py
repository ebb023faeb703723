"""Guesses about a matrix. `layout.py` is the way in: it finds the `frame.py`, and then the `margins.py`."""
