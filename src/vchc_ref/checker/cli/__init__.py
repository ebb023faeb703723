"""The command `vchc-verify`, which is in command.py. Installed scripts find `main` here."""

from vchc_ref.checker.cli.command import main

__all__ = ["main"]
