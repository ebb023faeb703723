"""Ending work early: a step by the work that it has done, and a whole run by the clock.

A search that shares out seconds takes another way under every load. So steps have budgets of *work*, which is
counted and not measured. Whoever does something dear says how dear, by the sizes involved. One unit is about
a microsecond, but a wrong weight only makes a step's share unfair: the count is the same on every run.

The clock does one thing. At the deadline it ends the run, through all budgets.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from math import inf


@dataclass(slots=True)
class Account:
    """Of one run."""

    deadline: float = inf
    """A reading of `time.monotonic`."""
    spent: float = 0
    limit: float = inf
    """What `spent` may rise to, by the innermost budget."""
    is_out_of_time: bool = False


class _OutOfWork(Exception):
    pass


class _OutOfTime(Exception):
    pass


_account: ContextVar[Account] = ContextVar("account")


@contextmanager
def until(deadline: float) -> Iterator[Account]:
    """A run, which is left quietly at the first `checkpoint` after the deadline."""
    token = _account.set(account := Account(deadline))
    try:
        yield account
    except _OutOfTime:
        account.is_out_of_time = True
    finally:
        _account.reset(token)


@contextmanager
def within(work: float) -> Iterator[None]:
    """A step of a run, which is left quietly at the first `checkpoint` after this work or an outer step's."""
    account = _account.get()
    outer, account.limit = account.limit, min(account.limit, account.spent + work)
    try:
        with suppress(_OutOfWork):
            yield
    finally:
        account.limit = outer


def spend(work: float) -> None:
    """Count work that has been done. Outside a run nothing is counted."""
    if account := _account.get(None):
        account.spent += work


def checkpoint(work: float = 0) -> None:
    """A place where the step or the run may be given up. If it is not, the work that follows is counted."""
    if account := _account.get(None):
        if time.monotonic() >= account.deadline:
            raise _OutOfTime
        if account.spent >= account.limit:
            raise _OutOfWork
        account.spent += work


def work_spent() -> float:
    return _account.get().spent


def work_left() -> float:
    """Of the innermost budget."""
    account = _account.get()
    return max(account.limit - account.spent, 0)


def seconds_left() -> float:
    """Only for telling a library when the run ends. If that stops it, call `run_out_of_time`."""
    return max(_account.get().deadline - time.monotonic(), 0)


def run_out_of_time() -> None:
    """The clock has stopped some work, so the run must not go on as if it had not."""
    _account.get().is_out_of_time = True


def is_out_of_time() -> bool:
    return _account.get().is_out_of_time


def end_if_out_of_time() -> None:
    """Between steps. The step that the clock has stopped may first make use of what it has got."""
    if is_out_of_time():
        raise _OutOfTime
