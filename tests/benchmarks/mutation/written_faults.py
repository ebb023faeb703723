"""Faults of the kind that programmers make. A model wrote them, without sight of the audit's generators."""

import tomllib
from pathlib import Path
from typing import NamedTuple

FOLDER = Path(__file__).with_name("faults")


class Fault(NamedTuple):
    name: str
    mistake: str
    edits: list[dict[str, str]]
    half: str

    def applied_to(self, source):
        for edit in self.edits:
            if source.count(edit["old"]) != 1:
                raise ValueError(f"{self.name}: the text to replace has to stand once in the program")
            source = source.replace(edit["old"], edit["new"])
        return source


def faults(subject, half):
    entries = tomllib.loads((FOLDER / f"{subject}.toml").read_text())["fault"]
    return [Fault(**entry) for entry in entries if entry["half"] == half]
