"""What long runs need: a progress line on a terminal, and a pause of the cycle collector."""

import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.0  # A shorter run shows no progress line, which would only flicker.
_stages: list[tuple[str, Callable[[], str]]] = []
_SECONDS_BETWEEN_DRAWINGS = 0.2
"""The line then looks alive, and drawing it takes nothing from the work."""


@contextmanager
def stage(name: str, detail: Callable[[], str] = str) -> Iterator[None]:
    """Name the work in hand. `detail` is polled from another thread, so hot loops pay nothing."""
    entry = (name, detail)
    _stages.append(entry)
    try:
        yield
    finally:
        _stages.remove(entry)


@contextmanager
def showing_progress() -> Iterator[None]:
    """Keep the innermost stage on standard error, if that is a terminal. Print nothing else meanwhile."""
    if not sys.stderr.isatty():
        yield
        return
    start = time.monotonic()

    def draw(done: threading.Event) -> None:
        if done.wait(_QUIET_SECONDS):
            return
        while not done.wait(_SECONDS_BETWEEN_DRAWINGS):
            for name, detail in _stages[-1:]:
                line = f"[{time.monotonic() - start:.0f} s] {name} {detail()}"
                print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)

    with meanwhile(draw):
        yield


@contextmanager
def meanwhile(task: Callable[[threading.Event], None]) -> Iterator[None]:
    """Run the task in a thread beside the block. Its event is set when the block ends."""
    done = threading.Event()
    thread = threading.Thread(target=task, args=[done], daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the cycle collector, which would walk millions of rows again and again and free nothing."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
