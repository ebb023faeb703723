"""The figures of docs/audit-options.md: `python -m tests.benchmarks.auditing [cost] [faults]`."""

import argparse
import resource
import sys
import tempfile

from tests.audit.size_faults import FAULTS, FLOATS, compiled
from tests.benchmarks.measuring import VCHC, header, measure, row
from vchc_ref.testing import audit

SCALE = 70000


def processor_seconds():
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def cost(_):
    """The audit of our own solver, with the processor time of both."""
    header("Options", "Processor seconds", "Times the default", "MB")
    default = None
    for options in ([], ["--scale", 5000], ["--scale", SCALE]):
        start = processor_seconds()
        run = measure(
            VCHC, "audit", "--stream", *options, "--", sys.executable, "-m", "vchc_ref.testing.reference"
        )
        seconds = processor_seconds() - start
        default = default or seconds
        row(" ".join(map(str, options)) or "default", seconds, seconds / default, run.megabytes)


def faults(only):
    """Each fault of fast_solver.c at its real limit, and the solver without one. Nothing is shrunk."""
    header("Fault", "Limit", "Finding", "From", "Processor seconds")
    wrong = []
    with tempfile.TemporaryDirectory() as folder:
        program = compiled(folder)
        for fault, limit in {"none": 1, **FAULTS}.items():
            if only in fault:
                start = processor_seconds()
                report = audit([program, fault, str(limit)], scale=SCALE, shrink_time=0, **FLOATS)
                first = [(found.name, found.source) for found in (*report.findings, *report.inconclusive)]
                row(fault, limit, *next(iter(first), ("none", "")), processor_seconds() - start)
                if bool(first) if fault == "none" else not report.findings:
                    wrong.append(fault)
    if wrong:
        sys.exit(f"Misjudged: {', '.join(wrong)}")


SECTIONS = {"cost": cost, "faults": faults}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks.auditing", description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default both")
    parser.add_argument("--only", default="", metavar="TEXT", help="only the faults with this in their name")
    options = parser.parse_args()
    if unknown := set(options.sections) - SECTIONS.keys():
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    for name in options.sections or SECTIONS:
        SECTIONS[name](options.only)
