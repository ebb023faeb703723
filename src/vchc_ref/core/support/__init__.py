"""Helpers that are no part of the paper: messages, limits, progress, budgets and deadlines."""
