"""Tables. Guessing what a table means is kept apart from reading it, and `reading.py` joins the two.

1. `grids/` turns a file into the cells that a person sees. Nothing later knows of merges, quotes or XML.
2. A `Statement` (`statement.py`) says what those cells mean. It is plain data. With `--no-guess` it follows
   from the options alone (`stating.py`), and otherwise `guesser/` proposes it.
3. `reader/` carries the statement out, and reports every cell that it left out. It knows no word.
4. Where the reading is not settled, `refusal.py` shows the table and the options that state it.

A new source of tables has only to make a `Grid`. A table that is guessed wrong needs a doubt, not a word.
"""
