"""Where HiGHS runs, so that it can be stopped and leaves the caller's process as it was.

HiGHS keeps a scheduler for each thread that has run it. Left in the caller's thread, that would fix the
number of threads for the caller's own models, and hang a forked process. So brief work runs in a thread
of ours, whose scheduler ends with it. HiGHS can also pass its time limit by many seconds, and ignores
signals meanwhile. So long work runs in a child process, which can be killed.
"""

import pickle
import subprocess
import sys
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from vchc_ref.optimizing.lp import engine
from vchc_ref.optimizing.lp.engine import Call, Engine, forward

Report = Callable[[Any], object]

BRIEF_SECONDS = 0.5
"""The most that the thread is given at a time, since Ctrl-C has to wait for it."""
_GRACE_SECONDS = 0.5
"""How long after its deadline a child may still answer."""
_LONGEST_WAIT_SECONDS = 10**6
"""A queue refuses to wait for much longer."""


def installed() -> bool:
    """Whether the packages of the extra `highs` are there."""
    return all(map(find_spec, ("highspy", "scipy")))


class Worker:
    """Runs calls of an `Engine`, which it starts on first use."""

    def __init__(self, highs: "Highs") -> None:
        self._highs = highs
        self.holder: object = None
        """Whose linear program the engine holds. None after it has been stopped."""

    def ask(self, calls: Sequence[Call], deadline: float, report: Report | None = None) -> Any:
        """The answer to the last call, or None if there is none by the deadline."""
        raise NotImplementedError

    def stop(self) -> None:
        raise NotImplementedError


class Highs:
    """The workers of one run of `optimize` or `tighten`."""

    def __init__(self, wanted: bool) -> None:
        self.works = wanted and installed()
        """False without HiGHS, or after it has failed."""
        self.for_large_lp: Worker = _Child(self)
        self.for_long_runs: Worker = _Child(self)
        """For what is solved once. When it is killed, no basis is lost."""
        self._workers: list[Worker] = [self.for_large_lp, self.for_long_runs]

    @cached_property
    def for_brief_work(self) -> Worker:
        self._workers.append(_Thread(self) if _loads_into_this_process() else _Child(self))
        return self._workers[-1]

    def stop(self) -> None:
        for worker in self._workers:
            worker.stop()


@contextmanager
def running_highs(wanted: bool = True) -> Iterator[Highs]:
    highs = Highs(wanted)
    try:
        yield highs
    finally:
        highs.stop()


def _loads_into_this_process() -> bool:
    """Some builds of highspy bring HiGHS as a shared library, and so does OR-Tools, under the same name.

    Whichever is imported second then fails, so such a build is kept to child processes.
    """
    spec = find_spec("highspy")
    if spec and spec.origin and any(Path(spec.origin).parent.glob("libhighs.*")):
        return False
    try:
        import_module("highspy")
    except ImportError:
        return False
    return True


class _Thread(Worker):
    def __init__(self, highs: Highs) -> None:
        super().__init__(highs)
        self._engine = Engine()
        self._pool = ThreadPoolExecutor(1, "highs")

    def ask(self, calls: Sequence[Call], deadline: float, report: Report | None = None) -> Any:
        return self._pool.submit(self._engine.run, calls).result()

    def stop(self) -> None:
        self._pool.shutdown()


class _Child(Worker):
    def __init__(self, highs: Highs) -> None:
        super().__init__(highs)
        self._process: _Process | None = None

    def ask(self, calls: Sequence[Call], deadline: float, report: Report | None = None) -> Any:
        answer = None
        try:
            if self._highs.works:
                self._process = self._process or _Process()
                answer = self._process.ask(calls, deadline + _GRACE_SECONDS, report)
        except OSError as error:
            self._highs.works = False
            warnings.warn(f"HiGHS failed, so the work goes on without it: {error}", stacklevel=1)
        finally:
            if answer is None:
                self.stop()
        return answer

    def stop(self) -> None:
        process, self._process, self.holder = self._process, None, None
        if process:
            process.kill()


class _Process:
    """`engine.py` as a program. It ends when its input does, so it never outlives us."""

    def __init__(self) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", engine.__file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            start_new_session=True,  # Ctrl-C is for the parent to answer.
        )
        self._messages: SimpleQueue[Any] = SimpleQueue()
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self) -> None:
        assert self._process.stdout
        forward(self._process.stdout, self._messages)
        self._messages.put(("end", None))

    def ask(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Any:
        assert self._process.stdin
        with suppress(BrokenPipeError):  # The end of its output says more.
            pickle.dump(calls, self._process.stdin)
            self._process.stdin.flush()
        while True:
            patience = min(max(deadline - time.time(), 0), _LONGEST_WAIT_SECONDS)
            try:
                messages = [self._messages.get(timeout=patience)]
            except Empty:
                return None
            messages += [self._messages.get() for _ in range(self._messages.qsize())]
            latest = dict(messages)
            if "answer" in latest:
                return latest["answer"]
            if "report" in latest and report:
                report(latest["report"])
            if "end" in latest:
                raise ChildProcessError(f"it ended with status {self._process.wait()}. {self._last_words()}")

    def _last_words(self) -> str:
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace").strip().rpartition("\n")[2]

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()
        self._reader.join()
        for stream in (self._process.stdin, self._process.stdout, self._errors):
            with suppress(OSError):
                assert stream
                stream.close()
