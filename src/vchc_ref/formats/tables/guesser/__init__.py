"""The guesser proposes a statement from a table's cells and the options. It builds nothing.

`guessing.py` is the way in, and `verdict.py` says what comes out. Every word that it knows stands in
`vocabulary.py`. People's tables will always outrun any list of words, so a guess that rests on a name alone,
where the cells would fit another role just as well, has to be a doubt or a warning.
"""
