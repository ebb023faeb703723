"""Several files, checked in worker processes, so that one which ends its process costs no other a verdict."""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing
from functools import partial
from typing import TypeVar

_Outcome = TypeVar("_Outcome")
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
    """Standard input is read by this process. So is Ctrl-C, which the workers ignore.

    A pool waits for its workers as it closes. So on any early end they are killed first, but no process that
    was there before them.
    """
    others = set(multiprocessing.active_children())
    ignore_interrupts = partial(signal.signal, signal.SIGINT, signal.SIG_IGN)
    with ProcessPoolExecutor(min(jobs, len(files), _MOST_JOBS), initializer=ignore_interrupts) as pool:
        try:
            futures = [None if file == "-" else pool.submit(task, file) for file in files]
            for future in futures:
                yield task("-") if future is None else future.result()
        except BaseException:
            for worker in set(multiprocessing.active_children()) - others:
                worker.kill()
            raise
