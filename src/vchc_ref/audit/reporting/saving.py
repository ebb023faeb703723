"""The folder of a finding. It is written as soon as the finding is seen, and again once that is shrunk."""

import json
import os
import shlex
import shutil
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs import pace
from vchc_ref.audit.reporting.outcome import as_document, headline
from vchc_ref.audit.requests.own_instances import CHEAPER_COVER
from vchc_ref.audit.settings import Settings
from vchc_ref.core.support.errors import InputError, printable
from vchc_ref.formats.output import write_atomically
from vchc_ref.search.folders import made
from vchc_ref.solving.api import solve


def say(line: str) -> None:
    """Tell the user now, on standard error. On a terminal this replaces the progress line."""
    print("\r\x1b[K" * sys.stderr.isatty() + line, file=sys.stderr, flush=True)


@dataclass(frozen=True)
class Archive:
    """`command` is None for a callable, which only Python can replay."""

    out: Path
    standard: Mapping[str, object]
    command: Sequence[str] | None
    pace_kind: str | None
    mark: str = field(default_factory=lambda: f"unshrunk-{os.urandom(4).hex()}")

    @classmethod
    def of(cls, settings: Settings, out: Path) -> "Archive":
        command = None if callable(settings.solver) else settings.solver
        return cls(out, settings.standard(), command, settings.examiner.program.pace_kind)

    def save(self, found: Finding) -> dict[str, str]:
        """The folder for good, which also has what our own solver makes of the request."""
        folder = made(self.out / f"{found.name}-{found.case.digest()}")
        places = self._write(found, folder)
        with suppress(InputError):  # The numbers of a user's own instance may outgrow the limit on work.
            instance = pace.with_file_ids(found.case.instance) if self.pace_kind else found.case.instance
            solve(instance, found.case.k).write(folder / "reference.json")
        return places

    def alarm(self, found: Finding) -> None:
        """Print and save the first failure of each name. Its folder tells other processes of it."""
        folder = made(self.out) / f"{found.name}-{self.mark}"
        with suppress(FileExistsError):
            folder.mkdir()
            self._write(found, folder)
            say("\n  ".join([*headline(found), f"Saved in {printable(str(folder))}, until it is shrunk."]))

    @contextmanager
    def keeping_unshrunk(self) -> Iterator[None]:
        """The first copies go once the block has saved better ones. An interrupted audit leaves them."""
        yield
        for folder in self.out.glob(f"*-{self.mark}"):
            shutil.rmtree(folder, ignore_errors=True)

    def _write(self, found: Finding, folder: Path) -> dict[str, str]:
        replay = self._replay(folder / "request.json")
        files = {
            "request.json": b"".join(case.request() for case in (*found.history, found.case)),
            "answer.txt": found.output,
            "stderr.txt": found.errors,
            "finding.json": json.dumps(as_document(found) | {"replay": replay}, indent=2).encode() + b"\n",
        }
        if found.witness:
            files[CHEAPER_COVER] = json.dumps(found.witness.certificate).encode() + b"\n"
        if self.pace_kind and found.pace_file:
            files[f"request.{pace.SUFFIXES[self.pace_kind]}"] = found.pace_file
        if self.command:
            files["replay.sh"] = os.fsencode(f"#!/bin/sh\ncd {shlex.quote(os.getcwd())} && exec {replay}\n")
        for name, data in files.items():
            write_atomically(folder / name, [data])
        if self.command:
            (folder / "replay.sh").chmod(0o755)
        return {"folder": str(folder), "replay": replay}

    def _replay(self, requests: Path) -> str:
        if not self.command:
            return python_replay(str(requests), self.standard)
        words = ["vchc"] if shutil.which("vchc") else [sys.executable, "-m", "vchc_ref"]
        words += ["audit", f"--replay={requests}"]
        for name, value in self.standard.items():
            words += ["--" + name.replace("_", "-"), *([] if value is True else [str(value)])]
        return shlex.join([*words, "--", *self.command])


def python_replay(requests: object, standard: Mapping[str, object]) -> str:
    options = "".join(f", {name}={value!r}" for name, value in standard.items())
    return f"vchc_ref.testing.audit(solver, replay={requests!r}{options})"
