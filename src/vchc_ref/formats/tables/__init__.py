"""Tables, read as their owner sees them, in four steps. `reading.py` takes a table through them.

1. `grids/` turns a file into the cells that a person sees. Nothing later knows of merges, quotes or XML.
2. `header.py` finds the headings, and `layouts/choosing.py` decides what a row stands for.
3. That layout takes the cells that it needs, with the help of `cells/`, or refuses a row that makes no sense.
4. `account.py` reports every filled cell that was not taken.

A new source of tables has only to make a `Grid`. A new layout has only to take its cells.
"""
