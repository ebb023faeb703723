"""Capacitated vertex cover with hard capacities."""
