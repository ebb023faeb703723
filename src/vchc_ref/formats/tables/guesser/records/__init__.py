"""Guesses about a table with a record in each row: an edge, a vertex or a pair. They share a `Proposal`."""
