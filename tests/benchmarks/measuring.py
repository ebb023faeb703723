"""Timing whole processes, and printing tables."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from vchc_ref.core.rational import parse
from vchc_ref.core.support.display import rounded

VCHC, VERIFY = (str(Path(sys.executable).with_name(name)) for name in ("vchc", "vchc-verify"))
CHECKOUT = Path(__file__).parents[2]

# A child's peak memory starts at its parent's, so a small process in between starts it and reports.
_STOPWATCH = """
import os, subprocess, sys, time
start = time.perf_counter()
child = subprocess.Popen(sys.argv[2:])
_, status, usage = os.wait4(child.pid, 0)
figures = f"{time.perf_counter() - start} {usage.ru_maxrss * 1024}"
os.write(int(sys.argv[1]), figures.encode())
sys.exit(os.waitstatus_to_exitcode(status))
"""


@dataclass
class Bench:
    data: Path
    scratch: Path
    only: str
    missing: set

    def find(self, name):
        """The public file of this name, anywhere below `data`. A missing one is noted in `missing`."""
        if self.only not in name:
            return None
        if path := next(self.data.rglob(name), None):
            return path.resolve()
        self.missing.add(name)
        return None


@dataclass
class Measured:
    seconds: float
    megabytes: float
    output: str

    def figure(self, key):
        """A number from the JSON that the process printed."""
        return parse(str(json.loads(self.output)[key]))

    @property
    def cost(self):
        return rounded(self.figure("cost"), way="up")

    @property
    def bound(self):
        return rounded(self.figure("lower_bound"), way="down")


def measure(*command, repeat=1):
    """The fastest of several runs: wall time and peak resident memory. The command must succeed."""
    runs = []
    for _ in range(repeat):
        reading, writing = os.pipe()
        watched = [sys.executable, "-S", "-c", _STOPWATCH, str(writing), *map(str, command)]
        done = subprocess.run(watched, capture_output=True, text=True, pass_fds=[writing], cwd=CHECKOUT)
        os.close(writing)
        with os.fdopen(reading) as report:
            seconds, peak = map(float, report.read().split())
        if done.returncode:
            sys.exit(f"{command} exited with {done.returncode}\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
        runs.append(Measured(seconds, peak / 10**6, done.stdout))
    return min(runs, key=lambda run: run.seconds)


def fastest(*calls, repeat=7):
    """The least time of each call, taken in turns."""
    best = [float("inf")] * len(calls)
    for _ in range(repeat):
        for i, call in enumerate(calls):
            start = time.perf_counter()
            call()
            best[i] = min(best[i], time.perf_counter() - start)
    return best


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def row(*cells):
    texts = (format(c, ".3g" if c < 100 else ".0f") if isinstance(c, float) else str(c) for c in cells)
    print("|", " | ".join(texts), "|", flush=True)
