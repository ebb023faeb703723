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
from contextlib import contextmanager, suppress
from functools import cached_property
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any, cast

from vchc_ref.core.support.budgets import end_if_out_of_time, run_out_of_time, seconds_left, spend
from vchc_ref.optimizing.lp import engine
from vchc_ref.optimizing.lp.engine import Call, Engine, Reply, forward

# SciPy imports this, which fails once the main thread has ended. So it is done while there is time.
with suppress(RuntimeError):
    import_module("concurrent.futures.thread")

Report = Callable[[Any], object]

BRIEF_WORK = 500_000
"""The most that the thread is given at a time, since Ctrl-C has to wait for it."""
_SHARE_OF_THE_TIME = 0.85
"""Of what is left. If the clock stops HiGHS, the rest is for making a bound and a cover of what it has."""
_GRACE_SECONDS = 0.5
"""How long after the run's deadline a child may still answer."""
_LONGEST_WAIT_SECONDS = 10**6
"""A queue refuses to wait for much longer."""
_WORK_OF_ASKING = 60


def installed() -> bool:
    """Whether the packages of the extra `highs` are there."""
    return all(map(find_spec, ("highspy", "scipy")))


class Worker:
    """Runs calls of an `Engine`, which it starts on first use."""

    def __init__(self, highs: "Highs") -> None:
        self._highs = highs
        self.holder: object = None
        """Whose linear program the engine holds. None after it has been stopped."""

    def ask(self, calls: Sequence[Call], report: Report | None = None) -> Any:
        """The answer to the last call, whose work is counted. None if HiGHS fails or the time runs out.

        Only in that last case is `report` told the latest solution that a search has found on its way.
        """
        end_if_out_of_time()
        reply = self._reply(calls, time.time() + _SHARE_OF_THE_TIME * seconds_left(), report)
        answer, work, is_out_of_time, refusal = reply or (None, 0, self._highs.works, "")
        spend(_WORK_OF_ASKING + work)
        if is_out_of_time:
            run_out_of_time()
        if refusal:
            self.holder = None
            warnings.warn(f"HiGHS refused the call {refusal}, so the work goes on without it", stacklevel=1)
        return answer

    def _reply(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Reply | None:
        raise NotImplementedError

    def stop(self) -> None:
        raise NotImplementedError


class Highs:
    """The workers of one run of `optimize` or `tighten`."""

    def __init__(self, wanted: bool) -> None:
        self.works = wanted and installed() and _scipy_loads()
        """False without HiGHS, or after it has failed."""
        self._workers: list[Worker] = []

    @cached_property
    def for_brief_work(self) -> Worker:
        return self._started(_Thread if _loads_into_this_process() else _Child)

    @cached_property
    def for_large_lp(self) -> Worker:
        return self._started(_Child)

    @cached_property
    def for_long_runs(self) -> Worker:
        """For what is solved once. When it is killed, no basis is lost."""
        return self._started(_Child)

    def _started(self, kind: type[Worker]) -> Worker:
        self._workers.append(kind(self) if _may_start_threads() else _Here(self))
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


def _scipy_loads() -> bool:
    """It may not, in a thread that first comes here after the main one has ended."""
    try:
        if not threading.main_thread().is_alive():
            import_module("scipy.sparse.csgraph")
    except RuntimeError as error:
        warnings.warn(
            f"SciPy does not load any more, so the work goes on without HiGHS: {error}", stacklevel=1
        )
        return False
    return True


def _may_start_threads() -> bool:
    """Some versions of Python start none once the main thread has ended."""
    try:
        (thread := threading.Thread()).start()
    except RuntimeError:
        return False
    thread.join()
    return True


class _Here(Worker):
    """In the caller's own thread. That is only done while the process ends, when it can do no harm."""

    def __init__(self, highs: Highs) -> None:
        super().__init__(highs)
        self._engine = Engine()

    def _reply(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Reply:
        return self._engine.run(calls, deadline)

    def stop(self) -> None:
        pass


class _Thread(Worker):
    """A plain thread, since an executor takes no more work once the main thread has ended."""

    def __init__(self, highs: Highs) -> None:
        super().__init__(highs)
        self._requests: SimpleQueue[tuple[Sequence[Call], float] | None] = SimpleQueue()
        self._replies: SimpleQueue[Reply | Exception] = SimpleQueue()
        self._thread = threading.Thread(target=self._serve, args=[Engine()], name="highs", daemon=True)
        self._thread.start()

    def _serve(self, engine: Engine) -> None:
        while request := self._requests.get():
            try:
                self._replies.put(engine.run(*request))
            except Exception as error:
                self._replies.put(error)

    def _reply(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Reply:
        self._requests.put((calls, deadline))
        if isinstance(reply := self._replies.get(), Exception):
            raise reply
        return reply

    def stop(self) -> None:
        self._requests.put(None)
        self._thread.join()


class _Child(Worker):
    def __init__(self, highs: Highs) -> None:
        super().__init__(highs)
        self._process: _Process | None = None

    def _reply(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Reply | None:
        reply = None
        try:
            if self._highs.works:
                self._process = self._process or _Process()
                reply = self._process.ask(calls, deadline, report)
        except OSError as error:
            self._highs.works = False
            warnings.warn(f"HiGHS failed, so the work goes on without it: {error}", stacklevel=1)
        finally:
            if reply is None:
                self.stop()
        return reply

    def stop(self) -> None:
        process, self._process, self.holder = self._process, None, None
        if process:
            process.kill()


class _Process:
    """`engine.py` as a program. It ends when its input does, so it never outlives us."""

    def __init__(self) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", engine.__file__, *map(str, sys.path)],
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

    def ask(self, calls: Sequence[Call], deadline: float, report: Report | None) -> Reply | None:
        """None if there is no reply in time. A search may have found something on its way even so."""
        assert self._process.stdin
        with suppress(BrokenPipeError):  # The end of its output says more.
            pickle.dump((calls, deadline), self._process.stdin)
            self._process.stdin.flush()
        last_moment, latest = time.time() + seconds_left() + _GRACE_SECONDS, None
        while True:
            try:
                patience = min(max(last_moment - time.time(), 0), _LONGEST_WAIT_SECONDS)
                kind, content = self._messages.get(timeout=patience)
            except Empty:
                if report and latest:
                    report(latest)
                return None
            if kind == "reply":
                return cast(Reply, content)
            if kind == "end":
                raise ChildProcessError(f"it ended with status {self._process.wait()}. {self._last_words()}")
            latest = content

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
