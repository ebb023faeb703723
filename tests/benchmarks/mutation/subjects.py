"""A program for each command that docs/auditing.md recommends, with the options of that command."""

import subprocess
from pathlib import Path

PROGRAMS = Path(__file__).with_name("programs")
OPTIONS = {
    "doubles": {"stream": True, "tolerance": "1e-9", "same_dual": True, "max_value": 10**6, "scale": 5000},
    "exact": {"stream": True, "scale": 5000},
    "vertex_cover": {"protocol": "pace", "only": "simple-graphs", "ratio": 1},
    "hitting_set": {
        "stream": True,
        "ratio": 1,
        "only": "no-capacities,unit-demands",
        "integers_only": True,
        "max_value": 10**6,
    },
    "capacitated": {"stream": True, "ratio": "1.05"},
}
MUTATED = ("doubles", "exact", "vertex_cover")
"""These get mechanical mutants. The others have model-written faults."""


def source_of(subject):
    return (PROGRAMS / f"{subject}.cpp").read_text()


def compiles(source, binary):
    """Whether it does. A function that can end without its result counts as an error."""
    flags = ["-O1", "-march=native", "-fno-exceptions", "-Werror=return-type", "-Werror=uninitialized", "-s"]
    libraries = ["-lgmp"] if "<gmp.h>" in source else []
    command = ["c++", *flags, f"-I{PROGRAMS}", "-o", binary, "-x", "c++", "-", *libraries]
    return subprocess.run(command, input=source, text=True, capture_output=True).returncode == 0
