"""Choosing a file's format. `rules.py` decides, on what the other files of this folder find out."""
