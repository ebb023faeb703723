"""Rows that every cover meets, and the search for those that the LP's solution violates."""
