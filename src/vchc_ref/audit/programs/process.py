"""One run of the audited command: no shell, its own process group, bounded time and bounded output."""

import os
import selectors
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO, cast

from vchc_ref.core.support.errors import InputError, printable

_POLL_SECONDS = 0.02  # How soon we see that a command has ended while its children hold the pipes.
_KEPT_ERRORS = 4096  # Bytes: enough for the end of a stack trace.
_PIPE_BYTES = 2**16
"""As much as a pipe holds on Linux, so that one read empties it."""


class Guard:
    """The process that runs guard.py."""

    def __init__(self) -> None:
        if os.name != "posix":
            raise InputError("auditing a command needs process groups: use Linux, macOS or WSL")
        script = [sys.executable, "-I", "-S", str(Path(__file__).with_name("guard.py"))]
        quiet = subprocess.DEVNULL
        self._process = subprocess.Popen(
            script, bufsize=0, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet, start_new_session=True
        )

    def watch(self, group: int) -> None:
        with suppress(BrokenPipeError):
            cast("IO[bytes]", self._process.stdin).write(b"%d\n" % group)

    def close(self) -> None:
        self._process.communicate()


class Process:
    """`output` gathers standard output, and `errors` keeps the end of standard error."""

    def __init__(self, command: Sequence[str], folder: str | None, guard: Guard) -> None:
        pipe = subprocess.PIPE
        try:
            self._child = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=pipe, cwd=folder, start_new_session=True
            )
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            hint = "; it runs without a shell, so give each argument apart" if " " in command[0] else ""
            raise InputError(printable(f"cannot start {command[0]}: {cause}{hint}")) from error
        self._guard = guard
        guard.watch(self._child.pid)
        self.output, self.errors = bytearray(), b""
        self._pipes = [
            cast("IO[bytes]", p) for p in (self._child.stdin, self._child.stdout, self._child.stderr)
        ]
        self._selector = selectors.DefaultSelector()
        for stream in self._pipes:
            os.set_blocking(stream.fileno(), False)
        for stream in self._pipes[1:]:
            self._selector.register(stream, selectors.EVENT_READ)
        self._unsent, self._last, self._received = memoryview(b""), False, 0

    @property
    def exit_code(self) -> int | None:
        return self._child.poll()

    def send(self, data: bytes, *, last: bool) -> None:
        """Queue input, and begin to count the output anew. After the `last` input, the pipe is closed."""
        stdin = self._pipes[0]
        self._unsent = memoryview(bytes(self._unsent) + data)  # Its slices copy nothing.
        self._last, self._received, self.errors = last, 0, b""
        if not stdin.closed and stdin not in self._selector.get_map():
            self._selector.register(stdin, selectors.EVENT_WRITE)

    def wait(self, enough: Callable[[], bool], seconds: float, most_bytes: int) -> str | None:
        """Move data until there is `enough` or the command has ended; or name the limit that it passed."""
        deadline, is_late = time.monotonic() + seconds, False
        while self._received <= most_bytes:
            if enough():
                return None
            ended = self.exit_code is not None  # Its children may still hold the pipes open.
            if ended:
                self._end_group()
            elif is_late:
                return "timeout"
            is_late = time.monotonic() > deadline  # One more look, in case it was we who were held up.
            if not self._move(0 if ended or is_late else _POLL_SECONDS) and ended:
                return None
        return "unbounded-output"

    def _move(self, seconds: float) -> bool:
        if not self._selector.get_map():
            with suppress(subprocess.TimeoutExpired):
                self._child.wait(seconds)
            return False
        ready = self._selector.select(seconds)
        for key, _ in ready:
            stream = cast("IO[bytes]", key.fileobj)
            if not (self._write(stream) if stream is self._pipes[0] else self._read(stream)):
                self._selector.unregister(stream)
                if stream is self._pipes[0] and self._last:
                    stream.close()
        return bool(ready)

    def _write(self, stream: IO[bytes]) -> bool:
        try:
            self._unsent = self._unsent[stream.write(self._unsent) or 0 :]
        except BrokenPipeError:  # What it says without having read everything is judged all the same.
            self._unsent = memoryview(b"")
        return bool(self._unsent)

    def _read(self, stream: IO[bytes]) -> bool:
        chunk = os.read(stream.fileno(), _PIPE_BYTES)
        self._received += len(chunk)
        if stream is self._pipes[1]:
            self.output += chunk
        else:
            self.errors = (self.errors + chunk)[-_KEPT_ERRORS:]
        return bool(chunk)

    def _end_group(self) -> None:
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self._child.pid, signal.SIGKILL)

    def close(self) -> None:
        self._end_group()
        self._child.kill()  # In case it has moved to another group.
        self._child.wait()
        self._guard.watch(0)
        self._selector.close()
        for stream in self._pipes:
            stream.close()
