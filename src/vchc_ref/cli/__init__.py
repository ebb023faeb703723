"""The `vchc` command. commands.py picks the subcommand, and each has a module of its name here."""

from vchc_ref.cli.commands import main

__all__ = ["main"]
