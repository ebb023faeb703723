"""`vchc fuzz`."""

import argparse
import json
from dataclasses import replace
from pathlib import Path

from vchc_ref.cli.options import positive_integer, quantity
from vchc_ref.cli.search_options import add_search, scope_from, workers_from
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.long_runs import showing_progress
from vchc_ref.fuzz.campaign import DEFAULT_EXAMPLES, DEFAULT_FOR_RATIO, fuzz
from vchc_ref.fuzz.claims import CLAIMS, SHOULD_HOLD, conjecture
from vchc_ref.fuzz.presentation import as_document, as_text, save_counterexample, save_worst
from vchc_ref.search.climbing.climb import with_room
from vchc_ref.search.folders import check_folder


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    hint = "%(choices)s; repeatable (default: all but published-ratio, or none with --ratio)"
    add("--claim", choices=CLAIMS, action="append", metavar="NAME", help=hint)
    hint = "try to refute cost <= Q * optimum, within --max-rank and -k; k = 1 only if asked for"
    add("--ratio", type=quantity, metavar="Q", help=hint)
    hint = f"default {DEFAULT_EXAMPLES}, or {DEFAULT_FOR_RATIO} with --ratio"
    add("--examples", type=positive_integer, metavar="N", help=hint)
    add("--save-worst", action="store_true", help="also save the worst instance for each f and k in --out")
    add_search(parser)


def run(options: argparse.Namespace) -> int:
    scope, out, conjectured = scope_from(options), Path(options.out), options.ratio is not None
    claims = [CLAIMS[name] for name in dict.fromkeys(options.claim or ([] if conjectured else SHOULD_HOLD))]
    if conjectured:
        ks = scope.ks if options.k else tuple(k for k in scope.ks if k > 1)
        claims, scope = [*claims, conjecture(options.ratio)], with_room(replace(scope, ks=ks))
    elif scope.ks == (1,) and all(claim.goal == "ratio" for claim in claims):
        raise InputError("no ratio is promised for k = 1, so there is nothing to try")
    examples = options.examples or (DEFAULT_FOR_RATIO if conjectured else DEFAULT_EXAMPLES)
    check_folder(out)
    with workers_from(options) as workers, showing_progress():
        outcome = fuzz(claims, scope, options.seed, examples, workers)
    files = {found.claim: save_counterexample(found, out) for found in outcome.counterexamples}
    if options.save_worst:
        save_worst(outcome, out)
    print(json.dumps(as_document(outcome, files)) if options.json else as_text(outcome, files))
    return 1 if outcome.counterexamples else 0
