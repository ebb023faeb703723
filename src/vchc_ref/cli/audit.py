"""`vchc audit`."""

import argparse
import json
import sys
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from vchc_ref.audit.judging.judge import LEVELS
from vchc_ref.audit.programs.program import DEFAULT_MAX_OUTPUT, DEFAULT_TIMEOUT
from vchc_ref.audit.reporting.outcome import as_junit
from vchc_ref.audit.requests.corpus import corpus_within
from vchc_ref.audit.requests.drawn import KS, usual_ks
from vchc_ref.audit.requests.ladder import ladder
from vchc_ref.audit.requests.own_instances import read_batches, saved_batch
from vchc_ref.audit.running import audited
from vchc_ref.audit.settings import PROTOCOLS, Settings
from vchc_ref.cli.instance_options import add_reading, instance_from
from vchc_ref.cli.options import check_output, message_stream, positive_integer, quantity
from vchc_ref.cli.search_options import DEFAULT_OUT, add_search, scope_from, whole_number, workers_from
from vchc_ref.cli.tolerance_option import add_tolerance
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.long_runs import showing_progress
from vchc_ref.formats.output import write_atomically
from vchc_ref.formats.source import name_of
from vchc_ref.search.cases import PROFILES, Scope
from vchc_ref.search.generating.medium import USUAL_EDGES, USUAL_VERTICES

_NARROWING = {"integers_only", "max_value", "max_rank", "max_vertices", "max_edges", "k"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND..."
    add = parser.add_argument
    add(
        "command", nargs=argparse.REMAINDER, metavar="COMMAND", help="the program and its arguments; no shell"
    )
    add("--junit", metavar="FILE", help="also write the report as JUnit XML")
    add("--shrink-time", type=float, metavar="SECONDS", help="for all findings together (default 60)")

    add = parser.add_argument_group("the program").add_argument
    add("--stream", action="store_true", help="one process answers line by line")
    add("--protocol", choices=PROTOCOLS, default="json", help="pace: a PACE file in, a PACE solution out")
    add("--only", action="append", metavar="A,B", help=f"it solves a special case: {', '.join(PROFILES)}")
    add(
        "--timeout",
        type=float,
        default=DEFAULT_TIMEOUT,
        metavar="SECONDS",
        help="per small answer (default 5)",
    )
    add(
        "--max-output",
        type=positive_integer,
        default=DEFAULT_MAX_OUTPUT,
        metavar="BYTES",
        help="per small answer",
    )

    add = parser.add_argument_group("its promise").add_argument
    add("--level", choices=LEVELS, help="default proof; bound with a tolerance, and cover with a ratio")
    add("--ratio", type=quantity, metavar="Q", help="cost <= Q * optimum, at any k; 1 means optimal")
    add("--same-dual", action="store_true", help="its dual is the reference's, within the tolerance")
    add_tolerance(parser)

    add = parser.add_argument_group("what is sent").add_argument
    add("--scale", type=positive_integer, metavar="N", help="also a ladder of instances of up to N edges")
    add(
        "--examples",
        type=whole_number,
        metavar="N",
        help="small random instances (default 250; 1000 with --stream); the other stages grow with it",
    )
    add("--instances", action="append", metavar="PATH", help="this file or folder instead; repeatable")
    add("--replay", action="append", metavar="FILE", help="only the requests in this file; repeatable")
    add(
        "--print-corpus",
        action="store_true",
        help="print the corpus, and any ladder, as requests; run nothing",
    )
    add_search(parser, (USUAL_VERTICES, USUAL_EDGES), KS)
    add_reading(parser)
    parser.set_defaults(out=None, default_of=parser.get_default)


def run(options: argparse.Namespace) -> int:
    if options.replay and not options.print_corpus:
        _set_aside(options, {"examples", "seed", *_NARROWING}, "--replay sends its requests as they are")
    only = [name.strip() for names in options.only or () for name in names.split(",")]
    scope = replace(scope_from(options), only=tuple(dict.fromkeys(only)))
    if options.print_corpus:
        _print_corpus(options, scope)
        return 0
    check_output(options.junit, *(options.replay or ()), *(options.instances or ()))
    settings = _settings(options, scope)
    out = options.out if options.out is not None or options.replay else DEFAULT_OUT
    with showing_progress():
        is_remote = options.scheduler is not None
        report = audited(
            settings, None if out is None else Path(out), workers_from(options), is_remote=is_remote
        )
    if options.junit is not None:
        write_atomically(options.junit, [as_junit(report)])
    print(json.dumps(report.to_dict()) if options.json else report, file=message_stream(options.junit))
    return 1 if report.findings else 0


def _set_aside(options: argparse.Namespace, names: set[str], reason: str) -> None:
    """Say which of these options were given in vain, and put their defaults back."""
    for name in sorted(names - {"given"}):
        default = options.default_of(name)
        if getattr(options, name) not in (default, []) or name in getattr(options, "given", ()):
            flag = {"command": "the command", "k": "-k"}.get(name, "--" + name.replace("_", "-"))
            print(f"vchc audit: note: {reason}, so {flag} has no effect", file=sys.stderr)
            setattr(options, name, default)


def _print_corpus(options: argparse.Namespace, scope: Scope) -> None:
    used = {"print_corpus", "only", "scale", *_NARROWING, *(["seed"] if options.scale else [])}
    _set_aside(options, vars(options).keys() - used, "--print-corpus only prints requests")
    if not options.k:
        scope = replace(scope, ks=usual_ks(scope.max_value))
    rungs = ladder(options.scale, scope, options.seed) if options.scale else ()
    cases = chain(corpus_within(scope).values(), (case for _, named in rungs for _, case in named))
    write_atomically("-", (case.request() for case in cases))


def _settings(options: argparse.Namespace, scope: Scope) -> Settings:
    arguments = options.command[1:] if options.command[:1] == ["--"] else options.command
    if not arguments:
        raise InputError("name the command to audit, as in: vchc audit -- ./solver")
    instances = None
    if options.instances:
        instances = read_batches(options.instances, partial(_read, options), options.k and scope.ks)
    else:
        add_reading(reading := argparse.ArgumentParser())
        if idle := [
            name
            for name, usual in vars(reading.parse_args([])).items()
            if name != "given" and getattr(options, name, usual) != usual
        ]:
            raise InputError(f"--{idle[0].replace('_', '-')} is for reading --instances, and there are none")
    return Settings(
        solver=arguments,
        narrowing=scope,
        has_ks=bool(options.k),
        level=options.level,
        tolerance=options.tolerance,
        ratio=options.ratio,
        same_dual=options.same_dual,
        protocol=options.protocol,
        stream=options.stream,
        timeout=options.timeout,
        max_output=options.max_output,
        seed=options.seed,
        examples=options.examples,
        scale=options.scale,
        shrink_time=options.shrink_time,
        instances=instances,
        replay=options.replay and [saved_batch(name_of(path), path) for path in options.replay],
    )


def _read(options: argparse.Namespace, path: object) -> Instance:
    instance = instance_from(argparse.Namespace(**vars(options), instance=path))
    for note in instance.notes:
        print(note, file=sys.stderr)
    return instance
