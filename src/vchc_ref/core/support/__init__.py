"""Helpers that are no part of the paper: messages, limits, progress and deadlines."""
