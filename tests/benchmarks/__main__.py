"""The benchmarks of docs/performance.md: `python -m tests.benchmarks [SECTION...]`, on an idle machine."""

import argparse
import platform
import sys
import tempfile
from pathlib import Path

from tests.benchmarks import capacitated, proving, real_files, rivals, scaling, shapes, tightening
from tests.benchmarks.measuring import Bench

SECTIONS = {
    "scaling": scaling.run,
    "real": real_files.run,
    "highs": rivals.against_highs,
    "networkx": rivals.against_networkx,
    "checker": rivals.checker_against_reading,
    "tighten": tightening.run,
    "capacitated": capacitated.run,
    "shapes": shapes.run,
    "proofs": proving.proofs,
    "gaps": proving.gaps,
}

parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
parser.add_argument("sections", nargs="*", metavar="SECTION", help=f"{', '.join(SECTIONS)}; default all")
parser.add_argument("--data", type=Path, default=Path("data"), help="any folder with the public files")
parser.add_argument("--only", default="", metavar="TEXT", help="only the inputs with this in their name")
options = parser.parse_args()
if unknown := set(options.sections) - SECTIONS.keys():
    parser.error(f"no such section: {', '.join(sorted(unknown))}")

print(f"Python {platform.python_version()} on {platform.platform()}")
incomplete = []
with tempfile.TemporaryDirectory() as scratch:
    for name in options.sections or SECTIONS:
        print(f"\n## {name}\n")
        SECTIONS[name](bench := Bench(options.data, Path(scratch), options.only, missing=set()))
        if bench.missing:
            print(f"\nLeft out, since they are not below {options.data}: {', '.join(sorted(bench.missing))}")
            incomplete.append(name)
if incomplete:
    sys.exit(
        f"These tables lack rows: {', '.join(incomplete)}. docs/performance.md says where the files are from."
    )
