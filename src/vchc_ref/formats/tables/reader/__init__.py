"""The reader carries out a statement, and alone builds the instance. It knows no word and guesses nothing.

It refuses only what the statement cannot be carried out on, such as a repeated id or a word for a number.
"""
