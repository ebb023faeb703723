"""Whether the recommended audit finds a program's fault. Any release can run this file."""

import multiprocessing
import os
import tempfile
from pathlib import Path

import vchc_ref.audit.api  # noqa: F401  Loaded once, before the forks.
from tests.benchmarks.mutation.subjects import OPTIONS
from vchc_ref.testing import audit

TIMEOUT = 2  # Seconds. The programs need milliseconds, and many mutants never end.


def first_finding(subject, program, seed=0):
    """Its name, or None. A finding is saved as soon as it is seen, and the audit need not go on."""
    with tempfile.TemporaryDirectory() as out:
        child = multiprocessing.get_context("fork").Process(target=run, args=(subject, program, seed, out))
        child.start()
        while child.is_alive() and not os.listdir(out):
            child.join(0.02)
        child.kill()
        child.join()
        if found := [folder.name.partition("-unshrunk")[0] for folder in Path(out).iterdir()]:
            return found[0]
        if child.exitcode:
            raise RuntimeError(f"the audit of {program} crashed")
        return None


def run(subject, program, seed, out):
    os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
    audit([program], seed=seed, timeout=TIMEOUT, shrink_time=0, out=out, **OPTIONS[subject])
