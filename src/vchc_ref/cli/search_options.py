"""The arguments that `audit` and `fuzz` share: which instances to try, and where the work runs."""

import argparse
from collections.abc import Sequence
from contextlib import AbstractContextManager

from vchc_ref.cli.options import positive_integer, quantity
from vchc_ref.search.cases import SMALL_EDGES, SMALL_VERTICES, Scope
from vchc_ref.search.shards.workers import Workers, workers

DEFAULT_OUT = "vchc-findings"


def whole_number(text: str) -> int:
    """An argparse type."""
    value = quantity(text)
    if not isinstance(value, int) or value >= 2**128:
        raise argparse.ArgumentTypeError("must be an integer from 0 to 2^128")
    return value


def add_search(
    parser: argparse.ArgumentParser,
    sizes: tuple[int, int] = (SMALL_VERTICES, SMALL_EDGES),
    ks: Sequence[int] = Scope.ks,
) -> None:
    """`sizes` and `ks` are the defaults that the help names."""
    add = parser.add_argument
    add("--seed", type=whole_number, default=0, metavar="S", help="picks the random instances (default 0)")
    add("--out", default=DEFAULT_OUT, metavar="DIR", help=f"where findings go (default {DEFAULT_OUT})")
    add("--json", action="store_true", help="print the report as JSON")

    add = parser.add_argument_group("narrowing the instances").add_argument
    add("--integers-only", action="store_true", help="no fractions")
    add("--max-value", type=positive_integer, metavar="N", help="largest numerator and denominator")
    add("--max-rank", type=positive_integer, metavar="N", help="most vertices in an edge")
    add(
        "--max-vertices",
        type=positive_integer,
        metavar="N",
        help=f"of a random instance (default {sizes[0]})",
    )
    add("--max-edges", type=positive_integer, metavar="N", help=f"of a random instance (default {sizes[1]})")
    usual = ", ".join(map(str, sorted(ks)))
    add("-k", type=positive_integer, action="append", help=f"try this k; repeatable (default {usual})")

    add = parser.add_argument_group("more than one process").add_mutually_exclusive_group().add_argument
    add("--jobs", type=positive_integer, default=1, metavar="N", help="run the shards on N local processes")
    add("--scheduler", metavar="ADDRESS", help="run the shards on this Dask cluster")


def scope_from(options: argparse.Namespace) -> Scope:
    return Scope(
        max_vertices=options.max_vertices,
        max_edges=options.max_edges,
        max_rank=options.max_rank,
        integers_only=options.integers_only,
        max_value=options.max_value,
        ks=tuple(dict.fromkeys(options.k or Scope.ks)),
    )


def workers_from(options: argparse.Namespace) -> AbstractContextManager[Workers]:
    return workers(options.jobs, options.scheduler)
