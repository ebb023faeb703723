"""The arguments that name an instance and say how to read it."""

import argparse
import sys
from typing import cast

from vchc_ref.cli.options import add_limits, limits_from
from vchc_ref.core.instance import Instance
from vchc_ref.core.support.display import shown
from vchc_ref.formats import DECIMAL_MARKS, FORMATS, read_instance
from vchc_ref.formats.choices import FIELDS, ROWS


def add_instance(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("instance", metavar="INSTANCE", help="a file, or - for standard input")
    add_reading(parser)


def add_reading(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("reading the instance").add_argument
    add("--format", choices=FORMATS, metavar="NAME", help="%(choices)s; needed where the file does not tell")
    add("--vertices", metavar="FILE", help="a table of id, weight, capacity and multiplicity to join")
    add(
        "--column",
        type=_naming,
        action="append",
        metavar="FIELD=HEADING",
        help=f"the column or attribute of a field ({', '.join(FIELDS)}), or none; repeatable",
    )
    add(
        "--ignore",
        action="append",
        metavar="NAME",
        help="a column, or a line of a matrix, to leave out; repeatable",
    )
    add(
        "--no-guess", action="store_true", help="read a table only by these options and the fields' own names"
    )
    add("--rows", choices=ROWS, help="what a row of a matrix stands for")
    add("--within", metavar="R", help="a pair counts only up to this distance; a matrix then holds distances")
    add("--literal-ids", action="store_true", help='in a table, words such as "NA" and "-" are ids too')
    add("--sheet", action="append", metavar="NAME", help="a sheet to read, also of --vertices; repeatable")
    add("--capacity", metavar="Q", help="for vertices that have none: a number, or unlimited (the default)")
    add("--multiplicity", metavar="N", help="for vertices that have none: a number (default 1), or unlimited")
    add("--merge-repeated", action="store_true", help="keep one copy of a repeated edge")
    add("--encoding", metavar="NAME", help="of a file that is not Unicode, such as cp1252")
    add("--decimal", choices=DECIMAL_MARKS, help="the decimal mark of a table that leaves it open")
    add_limits(parser)


def _naming(text: str) -> tuple[str, str]:
    field, equals, heading = text.partition("=")
    if not equals or field not in FIELDS:
        raise argparse.ArgumentTypeError(f"expected FIELD=HEADING, with one of {', '.join(FIELDS)}")
    return field, heading


def instance_from(options: argparse.Namespace) -> Instance:
    columns: dict[str, list[str]] = {}
    for field, heading in options.column or ():
        columns.setdefault(field, []).append(heading)
    return read_instance(
        options.instance,
        format=options.format,
        capacity=options.capacity,
        multiplicity=options.multiplicity,
        vertices=options.vertices,
        columns=columns,
        ignore=options.ignore or (),
        guess=not options.no_guess,
        rows=options.rows,
        within=options.within,
        literal_ids=options.literal_ids,
        sheets=options.sheet or (),
        merge_repeated=options.merge_repeated,
        encoding=options.encoding,
        decimal=options.decimal,
        limits=limits_from(options),
    )


def k_from(options: argparse.Namespace, instance: Instance) -> int | None:
    """The user's `-k`, or else the k of the request that the instance was read from."""
    if instance.requested_k is None:
        return cast("int | None", options.k)
    k: int = options.k or instance.requested_k
    source = "-k" if options.k else "the request; -k names another"
    print(f"Took k = {shown(k)} from {source}.", file=sys.stderr)
    return k
