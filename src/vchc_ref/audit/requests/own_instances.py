"""`--instances`: the user's own files, and folders of them or of earlier findings."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from vchc_ref.audit.judging.answers import Answer
from vchc_ref.audit.judging.ratio import Rivals
from vchc_ref.audit.judging.witness import Copies
from vchc_ref.audit.programs.protocol import holds_requests, read_requests
from vchc_ref.checker.model import DEFAULT_LIMITS, Malformed
from vchc_ref.checker.reading.certificates import read_certificate
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.errors import InputError, printable
from vchc_ref.formats import Source
from vchc_ref.search.cases import SMALL_VERTICES, Case

Reader = Callable[[Source], Instance]
CHEAPER_COVER = "cheaper.json"


class Batch(NamedTuple):
    """The requests of one file. They go to one process, in order."""

    name: str
    cases: Sequence[Case]
    is_a_finding: bool = False
    cheaper: Copies | None = None
    """The cover that refuted the answer to the last request."""

    def known_of(self, case: Case) -> Rivals | None:
        """A finding on a hard instance must not pass for mended because we cannot find its cheaper cover.

        The requests before it are there for the program to remember. Thousands of them may be too hard for
        us, so no optimum is sought for a large one.
        """
        if case.instance == self.cases[-1].instance:
            return Rivals([self.cheaper], are_all=False) if self.cheaper else None
        return Rivals() if self.is_a_finding and len(case.instance.weights) > SMALL_VERTICES else None


def saved_batch(name: str, path: str) -> Batch:
    """A file of requests, with what lies beside it if it is in the folder of a finding."""
    cases, folder = read_requests(path), Path(path).parent
    if Path(path).name != "request.json" or not _is_a_finding(folder):
        return Batch(name, cases)
    return Batch(name, cases, True, _copies_in(folder / CHEAPER_COVER, cases[-1].instance))


def _is_a_finding(folder: Path) -> bool:
    return (folder / "finding.json").is_file() and (folder / "request.json").is_file()


def _copies_in(file: Path, instance: Instance) -> Copies | None:
    """None unless the file certifies a cover of as many vertices. It is checked again before any use."""
    try:
        saved = Answer(read_certificate(file.read_bytes(), DEFAULT_LIMITS), {})
    except (OSError, Malformed):
        return None
    is_a_cover = saved.parts.status == "cover" and saved.report("bound").verified
    if is_a_cover and len(saved.instance.weights) == len(instance.weights):
        return [*map(int, saved.solution.copies)]
    return None


def read_batches(sources: Iterable[Source], read: Reader, ks: Sequence[int] | None) -> list[Batch]:
    """Each instance with each k. Without `ks`, a saved request keeps its k, and an instance gets 2."""
    batches = []
    for number, source in enumerate(sources, 1):
        if not isinstance(source, str | os.PathLike):
            batches.append(Batch(f"instance {number}", _cases(read(source), ks)))
            continue
        paths = [*_files(Path(source))] if os.path.isdir(source) else [os.fspath(source)]
        if not paths:
            raise InputError(f"the folder {printable(os.fspath(source))} holds no instance")
        for path in paths:
            if holds_requests(path):
                batch = saved_batch(printable(path), path)
                if ks:
                    batch = batch._replace(cases=[case._replace(k=k) for k in ks for case in batch.cases])
            else:
                batch = Batch(printable(path), _cases(read(path), ks))
            batches.append(batch)
    return batches


def _cases(instance: Instance, ks: Sequence[int] | None) -> list[Case]:
    """A request has no titles."""
    return [Case(replace(instance, name=None, description=None), k) for k in ks or (2,)]


def _files(folder: Path, above: tuple[Path, ...] = ()) -> Iterator[str]:
    """All but hidden files, at any depth. The folder of a finding stands for its requests."""
    if _is_a_finding(folder):
        yield str(folder / "request.json")
        return
    try:
        entries = sorted(entry for entry in folder.iterdir() if not entry.name.startswith("."))
    except OSError as error:
        raise InputError(printable(f"cannot read {folder}: {error.strerror}")) from error
    above = (*above, folder.resolve())
    for entry in entries:
        if not entry.is_dir():
            yield str(entry)
        elif entry.resolve() not in above:
            yield from _files(entry, above)
