"""How many faults the recommended audits find. docs/auditing.md has the method and the score.

    python -m tests.benchmarks.mutation hunt FOLDER        # builds the faulty programs
    python -m tests.benchmarks.mutation score FOLDER       # audits them
    python -m tests.benchmarks.mutation plain FOLDER       # tries plain random requests on them
    python -m tests.benchmarks.mutation originals FOLDER   # audits the five programs on ten seeds

It needs a C++ compiler and GMP's headers. A hunt goes on where it was stopped.

The manual's figures are from `hunt FOLDER --thin 30 --faulty 10`, with which all four take about 20 minutes.
The whole hunt, for 160 faulty mutants of each program with up to 200,000 requests, takes about an hour.
"""

import argparse
import json
import os
import sys
from functools import partial
from pathlib import Path

from tests.benchmarks.mutation.mutants import mutants
from tests.benchmarks.mutation.scoring import first_finding
from tests.benchmarks.mutation.subjects import MUTATED, OPTIONS, compiles, source_of
from tests.benchmarks.mutation.written_faults import faults

REQUESTS = {"doubles": 200_000, "exact": 200_000, "vertex_cover": 155_000}  # Of a full hunt.


def row(*cells):
    """Not that of measuring.py, which an earlier release cannot import."""
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def header(*titles):
    row(*titles)
    row(*["---"] * len(titles))


def built(subject, folder):
    if not compiles(source_of(subject), folder / subject):
        sys.exit(f"cannot compile {subject}.cpp")
    return folder / subject


def verdicts_of(subject, options):
    """The file that says what the hunt found for each mutant, and what it says so far."""
    file = options.folder / f"{subject}-{options.half}.json"
    return file, json.loads(file.read_text()) if file.exists() else []


def hunt(options):
    header("Program", "Versions that compile", "Faulty")
    for subject in options.only or OPTIONS:
        file, verdicts = verdicts_of(subject, options)
        for verdict in (hunted if subject in MUTATED else written)(subject, options, verdicts):
            verdicts.append(verdict)
            file.write_text(json.dumps(verdicts))
        row(subject, *(sum(bool(verdict[key]) for verdict in verdicts) for key in ("binary", "fault")))


def hunted(subject, options, verdicts):
    """The verdicts on further mutants, until enough are faulty."""
    from tests.benchmarks.mutation.hunting import Hunt

    source, original = source_of(subject), built(subject, options.folder)
    chase = Hunt(subject, original, REQUESTS[subject] // options.thin, options.folder)
    for mutant in mutants(source, options.half)[len(verdicts) :]:
        if sum(bool(verdict["fault"]) for verdict in verdicts) >= options.faulty:
            return
        binary = options.folder / f"{subject}-{options.half}-{len(verdicts)}"
        is_built = compiles(mutant.applied_to(source), binary)
        is_new = is_built and binary.read_bytes() != original.read_bytes()
        fault = chase.fault_of(binary) if is_new else None
        yield mutant._asdict() | {"binary": is_built and binary.name, "fault": fault}


def written(subject, options, verdicts):
    """Each model-written fault counts, with no hunt."""
    for fault in faults(subject, options.half)[len(verdicts) :]:
        binary = options.folder / f"{subject}-{options.half}-{len(verdicts)}"
        if not compiles(fault.applied_to(source_of(subject)), binary):
            sys.exit(f"cannot compile {subject}.cpp with the fault {fault.name}")
        yield {"kind": "model-written", "text": fault.mistake, "binary": binary.name, "fault": fault.name}


def score(options):
    tabulate(options, lambda subject: partial(first_finding, subject, seed=options.seed))


def plain(options):
    from tests.benchmarks.mutation.plain import PlainTester

    tabulate(options, lambda subject: PlainTester(subject, built(subject, options.folder)).first_finding)


def tabulate(options, tester_for):
    header("Program", "Faulty", "Found", "Share")
    for subject in options.only or OPTIONS:
        faulty = [verdict for verdict in verdicts_of(subject, options)[1] if verdict["fault"]]
        finds_a_fault = tester_for(subject)
        survivors = [one for one in faulty if not finds_a_fault(options.folder / one["binary"])]
        found = len(faulty) - len(survivors)
        row(subject, len(faulty), found, f"{found / len(faulty):.1%}")
        for one in survivors:
            print(f"Survivor {one['binary']} ({one['kind']}; {one['fault']}): {one['text']}", file=sys.stderr)


def originals(options):
    """With another release on the path, its seconds are what to compare these with."""
    header("Program", "Findings on the seeds 0 to 9", "Processor seconds of an audit")
    for subject in options.only or OPTIONS:
        program = built(subject, options.folder)
        start = sum(os.times()[:4])
        found = [*filter(None, (first_finding(subject, program, seed) for seed in range(10)))]
        row(subject, found or "none", f"{(sum(os.times()[:4]) - start) / 10:.1f}")


STEPS = {"hunt": hunt, "score": score, "plain": plain, "originals": originals}

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
parser.add_argument("step", choices=STEPS)
parser.add_argument("folder", type=lambda text: Path(text).resolve(), help="for binaries and requests; 1 GB")
parser.add_argument("--half", choices=("held-out", "tuning"), default="held-out", help="of the faults")
parser.add_argument("--only", action="append", choices=OPTIONS, help="this program; repeatable")
parser.add_argument("--thin", type=int, default=1, metavar="N", help="hunt with an Nth of the requests")
parser.add_argument("--faulty", type=int, default=160, metavar="N", help="hunt until N mutants are faulty")
parser.add_argument("--seed", type=int, default=0, help="of the audits that are scored")
arguments = parser.parse_args()
arguments.folder.mkdir(parents=True, exist_ok=True)
STEPS[arguments.step](arguments)
