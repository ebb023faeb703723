"""Several files, checked in worker processes, so that one which ends its process costs no other a verdict."""

import multiprocessing
import os
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from functools import partial
from typing import TypeVar

_Outcome = TypeVar("_Outcome")
_Identity = tuple[int, int] | None
"""What tells a file from all others. None if it does not exist."""
_MOST_JOBS = 61 if sys.platform == "win32" else sys.maxsize
"""On Windows, Python allows a pool no more workers than this."""


def outcomes(
    task: Callable[[str], _Outcome], files: Sequence[str], jobs: int, lost: Callable[[str], _Outcome]
) -> Generator[_Outcome, None, None]:
    """The outcomes in the order of the files. A file ends as `lost` only if its process dies on it alone.

    A worker that dies breaks the whole pool, and does not say on which file. So the first file without an
    outcome is tried again in a pool of its own, and then the rest go on together. Each break settles a file.
    """
    done = 0
    while done < len(files):
        try:
            with closing(_in_pool(task, files[done:], jobs)) as pool:
                for outcome in pool:
                    done += 1
                    yield outcome
        except BrokenProcessPool:
            yield _alone(task, files[done], lost)
            done += 1


def _alone(task: Callable[[str], _Outcome], file: str, lost: Callable[[str], _Outcome]) -> _Outcome:
    try:
        [outcome] = _in_pool(task, [file], jobs=1)
    except BrokenProcessPool:
        return lost(file)
    return outcome


def _in_pool(
    task: Callable[[str], _Outcome], files: Sequence[str], jobs: int
) -> Generator[_Outcome, None, None]:
    """What a worker cannot open is checked by this process. It also takes Ctrl-C, which the workers ignore.

    A pool waits for its workers as it closes. So on any early end they are killed first, but no process that
    was there before them.
    """
    others = set(multiprocessing.active_children())
    identities = list(map(_identity, files))  # Before the pool opens descriptors of its own.
    ignore_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(min(jobs, len(files), _MOST_JOBS), initializer=ignore_interrupts) as pool:
        try:
            futures = [
                None if _is_stream(file) else pool.submit(_if_same_file, task, file, identity)
                for file, identity in zip(files, identities, strict=True)
            ]
            for file, future in zip(files, futures, strict=True):
                outcome = future.result() if future else None
                yield task(file) if outcome is None else outcome
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise


def _is_stream(file: str) -> bool:
    """A pipe can be read only once, so it is not left to a worker, which may die with its pool."""
    return file == "-" or (os.path.exists(file) and not os.path.isfile(file))


def _identity(file: str) -> _Identity:
    try:
        status = os.stat(file)
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _if_same_file(task: Callable[[str], _Outcome], file: str, identity: _Identity) -> _Outcome | None:
    """A name such as /dev/fd/5 means another file, or none, in a worker that was not forked."""
    return task(file) if _identity(file) == identity else None
