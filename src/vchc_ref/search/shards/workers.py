"""Splitting work into seeded shards, and running them here, on local processes or on Dask.

The shards depend only on the seed and the number of examples, and their results are taken in order.
So the findings do not depend on who ran what.
"""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, Protocol, TypeVar

from vchc_ref.search.shards.cluster import connected

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_MOST_WAITING = 1024  # Tasks handed out ahead: enough for a large cluster, and little memory.
_MOST_ON_WINDOWS = 61  # It cannot wait for more processes at once.
_GRACE_SECONDS = 0.3  # For idle workers to leave by themselves, before busy ones are ended.


class Shard(NamedTuple):
    seed: str
    examples: int


class Workers(Protocol):
    """Like `map`. Closing the generator drops the tasks that have not begun."""

    def __call__(
        self, work: Callable[[_Task], _Result], tasks: Iterable[_Task], /
    ) -> Generator[_Result, None, None]: ...


def split(seed: int, examples: int, most: int) -> Iterator[Shard]:
    """Shards of `most` examples, and one with the rest. More examples only add to the same shards."""
    for index, start in enumerate(range(0, examples, most)):
        yield Shard(f"{seed}/{index}", min(most, examples - start))


def here(work: Callable[[_Task], _Result], tasks: Iterable[_Task], /) -> Generator[_Result, None, None]:
    """The workers that are this process alone."""
    for task in tasks:
        yield work(task)


@contextmanager
def workers(jobs: int = 1, scheduler: str | None = None) -> Iterator[Workers]:
    if scheduler is not None:
        with connected(scheduler) as cluster:
            yield partial(_in_order, cluster.submit, cluster.result)
    elif jobs > 1:
        with _local_pool(min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs) as pool:
            yield partial(_in_order, pool.submit, Future.result)
    else:
        yield here


def _in_order(
    submit: Callable[..., Any],
    result: Callable[[Any], Any],
    work: Callable[[_Task], _Result],
    tasks: Iterable[_Task],
    /,
) -> Generator[_Result, None, None]:
    futures = (submit(work, task) for task in tasks)
    waiting = deque(islice(futures, _MOST_WAITING))
    try:
        while waiting:
            yield result(waiting.popleft())
            waiting.extend(islice(futures, 1))
    finally:
        for future in waiting:
            with suppress(Exception):  # A lost scheduler cannot be told, and has been reported.
                future.cancel()


@contextmanager
def _local_pool(jobs: int) -> Iterator[ProcessPoolExecutor]:
    """The workers end when a pipe closes: soon after this block is left, or when this process dies."""
    theirs, ours = multiprocessing.Pipe(duplex=False)
    with theirs, ours:
        pool = ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _end_with, (theirs,))
        try:
            yield pool
        finally:
            dismissal = threading.Timer(_GRACE_SECONDS, ours.close)
            dismissal.start()
            pool.shutdown(cancel_futures=True)
            dismissal.cancel()
            dismissal.join()


def _end_with(pipe: Connection) -> None:
    """Ctrl-C ends a worker without a traceback, and so does the end of the pipe."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)

    def watch() -> None:
        with suppress(EOFError, OSError):
            pipe.recv_bytes()
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
