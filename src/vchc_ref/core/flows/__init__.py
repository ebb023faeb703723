"""Flows of demand from edges to vertices, for the solver and for the reports on what cannot be served."""
