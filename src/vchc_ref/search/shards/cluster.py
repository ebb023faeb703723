"""Running shards on a Dask cluster. Dask gives the shards of a worker that dies to another one."""

import logging
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from importlib import import_module
from typing import Any

from vchc_ref.core.support.errors import InputError, printable

_CONNECT_SECONDS = 10  # A scheduler that has just been started needs a few.
_POLL_SECONDS = 1
_PACKAGES = {"vchc-ref": "vchc_ref", "hypothesis": "hypothesis"}
"""With their modules. Other versions would draw other instances."""


@contextmanager
def connected(address: str) -> Iterator["Cluster"]:
    try:
        dask: Any = import_module("distributed")
    except ImportError as error:
        raise InputError('--scheduler needs Dask: pip install "vchc-ref[dask]"') from error
    try:
        client = dask.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {printable(f'{address}: {error}')}") from error
    log = logging.getLogger("distributed.client")
    log.addFilter(_is_no_traceback)
    try:
        with client:
            yield Cluster(dask, client, printable(address))
    finally:
        log.removeFilter(_is_no_traceback)


def _is_no_traceback(record: logging.LogRecord) -> bool:
    """The client logs its failed attempts to reconnect, and we report the loss in one line."""
    return not record.exc_info


class Cluster:
    def __init__(self, dask: Any, client: Any, address: str) -> None:
        self._dask, self._client, self._address = dask, client, address
        self._run = _on_same_versions()
        self._had_workers = True

    def submit(self, work: Callable[[Any], object], task: object) -> Any:
        job = import_module("cloudpickle").dumps((work, task))
        with self._talking():
            return self._client.submit(self._run, job, pure=False)

    def result(self, future: Any) -> object:
        with self._talking():
            while not self._is_done(future):
                self._report_waiting()
            failure = future.exception()
            refusal, answer = (None, None) if failure else future.result()
        if isinstance(failure, self._dask.KilledWorker):
            raise InputError("one shard ended several Dask workers in a row; see their logs") from failure
        if failure or refusal:
            raise failure or InputError(printable(str(refusal)))
        return answer

    def _is_done(self, future: Any) -> bool:
        try:
            future.exception(timeout=_POLL_SECONDS)
        except TimeoutError:
            return False
        return True

    def _report_waiting(self) -> None:
        has_workers = bool(self._client.nthreads())
        if self._had_workers and not has_workers:
            over_progress = "\r\x1b[K" if sys.stderr.isatty() else ""
            print(f"{over_progress}vchc: waiting for a Dask worker to join {self._address}", file=sys.stderr)
        self._had_workers = has_workers

    @contextmanager
    def _talking(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError | CancelledError):
                raise
            raise InputError(f"lost the Dask scheduler at {self._address}, or it dropped our work") from error


def _on_same_versions() -> Callable[[bytes], tuple[str | None, object]]:
    """Each shard checks its worker, since one may join at any time. It gives a refusal, or the answer.

    The inner function travels by value and unpacks our code only afterwards, so it runs on any worker.
    It asks the modules, since the metadata of an editable install keeps the version that was installed.
    """
    wanted = {name: import_module(module).__version__ for name, module in _PACKAGES.items()}

    def shard(job: bytes) -> tuple[str | None, object]:
        for name, module in _PACKAGES.items():
            try:
                found = import_module(module).__version__
            except ImportError:
                found = "none"
            if found != wanted[name]:
                worker = import_module("distributed").get_worker().address
                return f"the Dask worker {worker} needs {name} {wanted[name]}, as here, but has {found}", None
        work, task = import_module("pickle").loads(job)
        return None, work(task)

    return shard
