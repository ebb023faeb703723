"""Auditing a command, which runs once for each request or answers a stream of them."""

import os
import signal
import time
from collections.abc import Sequence
from contextlib import AbstractContextManager, closing
from dataclasses import dataclass, replace

from vchc_ref.audit.programs import pace
from vchc_ref.audit.programs.process import Guard, Process
from vchc_ref.audit.programs.program import (
    DEFAULT_MAX_OUTPUT,
    DEFAULT_TIMEOUT,
    HURRY,
    LONGEST_TIMEOUT,
    Program,
    Reply,
    Session,
    allowances,
    check_timeout,
)
from vchc_ref.search.cases import Case

_LEAVING_SECONDS = 1.0  # For a stream to end after its input has. A server that stays is then killed.
_KEPT_OF_A_FLOOD = 2**16
"""Bytes of an endless output that are saved with the finding: enough to see what repeats."""


@dataclass(frozen=True, kw_only=True)
class Command:
    """`folder` is where the command runs, on every machine that has that folder."""

    arguments: Sequence[str]
    folder: str
    stream: bool = False
    timeout: float = DEFAULT_TIMEOUT
    max_output: int = DEFAULT_MAX_OUTPUT
    pace_kind: str | None = None

    def __post_init__(self) -> None:
        check_timeout(self.timeout)

    def allowing_for(self, case: Case) -> "Command":
        factor = allowances(case)
        return replace(
            self, timeout=min(factor * self.timeout, LONGEST_TIMEOUT), max_output=factor * self.max_output
        )

    def session(self) -> AbstractContextManager[Session]:
        return closing(_CommandSession(self))

    def hurried(self) -> Program:
        return replace(self, timeout=self.timeout / HURRY)


def _what_was_late(command: Command, output: bytes) -> str:
    within = f"within {command.timeout:g} s"
    if command.stream:
        lack = "its line of output did not end" if output.strip() else "no answer"
        return f"{lack} {within}; with --stream, end each answer with a newline and flush it"
    return f"it printed something but did not exit {within}" if output.strip() else f"no answer {within}"


class _CommandSession:
    def __init__(self, command: Command) -> None:
        self.history: list[Case] = []
        self._command, self._guard = command, Guard()
        self._process: Process | None = None

    def ask(self, case: Case) -> Reply:
        command = self._command.allowing_for(case)
        request = pace.request(case.instance, command.pace_kind) if command.pace_kind else case.request()
        start = time.monotonic()
        reply = self._exchange(command, case, request)
        return reply._replace(seconds=time.monotonic() - start, request_bytes=len(request))

    def _exchange(self, command: Command, case: Case, request: bytes) -> Reply:
        if self._process is None:
            folder = command.folder if os.path.isdir(command.folder) else None
            self._process = Process(command.arguments, folder, self._guard)
        process = self._process
        process.send(request, last=not command.stream)
        searched = 0

        def has_line() -> bool:
            nonlocal searched
            if not command.stream:
                return False
            if process.output[:1].isspace():  # Blank lines do not count.
                process.output = process.output.lstrip()
            end = process.output.find(b"\n", searched)
            searched = len(process.output) if end < 0 else end
            return end >= 0

        limit = process.wait(has_line, command.timeout, command.max_output)
        if limit is None and has_line():
            line, _, process.output = process.output.partition(b"\n")
            self.history.append(case)
            return Reply(bytes(line), process.errors)
        reply = self._reply(command, process, limit)
        if command.stream and not reply.fault and not reply.output.strip():
            reply = reply._replace(
                fault="crash", message="it exited without an answer, though --stream keeps asking"
            )
        self._drop()
        return reply

    def _reply(self, command: Command, process: Process, limit: str | None) -> Reply:
        reply, code = Reply(bytes(process.output), process.errors), process.exit_code
        if limit == "timeout":
            return reply._replace(fault=limit, message=_what_was_late(command, reply.output))
        if limit:
            message = f"more than {command.max_output:,} bytes for one request"
            return Reply(reply.output[:_KEPT_OF_A_FLOOD], reply.errors, limit, message)
        if code:
            cause = f"exit code {code}" if code > 0 else f"signal {-code} ({signal.strsignal(-code)})"
            return reply._replace(fault="crash", message=f"it ended with {cause}")
        return reply

    def restart(self) -> Reply | None:
        if (process := self._process) is None:
            return None
        process.send(b"", last=True)
        limit = process.wait(lambda: False, _LEAVING_SECONDS, self._command.max_output)
        reply = self._reply(self._command, process, None if limit == "timeout" else limit)
        self._drop()
        if not reply.fault and reply.output.strip():
            return reply._replace(fault="garbage", message="it printed more than one line for a request")
        return reply if reply.fault else None

    def _drop(self) -> None:
        if self._process is not None:
            self._process.close()
        self._process, self.history = None, []

    def close(self) -> None:
        self._drop()
        self._guard.close()
