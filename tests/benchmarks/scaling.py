"""Time and memory for each tenfold growth of the five synthetic families."""

import subprocess
import sys
from itertools import pairwise

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row

FAMILIES = ("loose", "tight", "coprime", "ring", "star")
SIZES = (10**4, 10**5, 10**6)


def run(bench):
    header("Family", "Command", "Seconds at 10⁴, 10⁵, 10⁶", "Growth", "MB", "Growth", "Cost, bound at 10⁶")
    source, certificate = bench.scratch / "family.json", bench.scratch / "cert.json"
    for family in (name for name in FAMILIES if bench.only in name):
        solves, checks = [], []
        for size in SIZES:
            with source.open("wb") as stream:
                generator = [sys.executable, bench.shared / "make_instance.py", family, str(size)]
                subprocess.run(generator, stdout=stream, check=True)
            repeat = 3 if size < SIZES[-1] else 2
            solves.append(measure(VCHC, "solve", source, "-o", certificate, repeat=repeat))
            checks.append(measure(VERIFY, certificate, "--json", repeat=repeat))
        claims = f"{checks[-1].figure('cost')}, {checks[-1].figure('lower_bound')}"
        for command, runs, last in (("solve", solves, claims), ("verify", checks, "")):
            seconds, megabytes = [r.seconds for r in runs], [r.megabytes for r in runs]
            row(
                family,
                command,
                listed(seconds, ".3g"),
                growth(seconds),
                listed(megabytes, ".0f"),
                growth(megabytes),
                last,
            )


def listed(values, style):
    return ", ".join(format(value, style) for value in values)


def growth(values):
    return listed([after / before for before, after in pairwise(values)], ".1f")
