"""From a path or an object to an instance. Only the reader that is needed is imported."""

from collections.abc import Mapping, Sequence
from os import PathLike
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from vchc_ref.errors import InputError
from vchc_ref.formats.choices import FIELDS, ROWS, Choices, Naming
from vchc_ref.formats.draft import finish
from vchc_ref.formats.files import read_file, read_vertex_table
from vchc_ref.formats.graphs import objects
from vchc_ref.formats.readers import FORMATS, JSON_FORMATS, read_document
from vchc_ref.formats.source import name_of
from vchc_ref.formats.values import VERTEX_FIELDS, amount, check_choice, described
from vchc_ref.instance import Instance
from vchc_ref.limits import DEFAULT_LIMITS, Limits
from vchc_ref.long_runs import collector_paused

if TYPE_CHECKING:
    import networkx

DECIMAL_MARKS = ("point", "comma")
Source: TypeAlias = Union[Instance, Mapping[str, Any], str, PathLike[str], "networkx.Graph[Any]"]


def read_instance(
    source: Source,
    *,
    format: str | None = None,
    capacity: object = None,
    multiplicity: object = None,
    vertices: str | PathLike[str] | None = None,
    columns: Mapping[str, str | Sequence[str] | None] | None = None,
    rows: str | None = None,
    sheets: str | Sequence[str] = (),
    merge_repeated: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Instance:
    """A checked instance, from a path ("-" for standard input), a mapping or a networkx graph.

    A mapping has the structure of a JSON instance, of an audit's request, of HIF or of node-link data. The
    instance's `notes` say what was read, filled in and ignored. Bad input raises `InputError`, with the
    place and the cause.

    Args:
        format: The name of the format, such as "metis", where the file does not tell.
        capacity: A number or "unlimited", for the vertices that have none.
        multiplicity: The same for multiplicities.
        vertices: The path of a table of id, weight, capacity and multiplicity, to be joined.
        columns: For a field such as "weight", the heading or attribute that holds it; None reads none.
            "id" and "vertices" may have several. "covers" says which rows of a table of pairs count.
        rows: "edges", "vertices" or "neighbours": what a row of a matrix stands for.
        sheets: The sheets of a workbook to read, where its headings do not tell.
        merge_repeated: Keep one copy of edges that have the same vertices and the same demand.
        encoding: The code page of files that are not Unicode, such as "cp1252".
        decimal: "point" or "comma": the decimal mark of a CSV table whose numbers leave it open.
        limits: How much input is taken before it is refused.
    """
    given = {"capacity": capacity, "multiplicity": multiplicity}
    fills = {field: amount(value, field, limits) for field, value in given.items() if value is not None}
    if format is not None:
        check_choice("format", format, JSON_FORMATS if isinstance(source, Mapping) else FORMATS)
    if decimal is not None:
        check_choice("decimal", decimal, DECIMAL_MARKS)
    if rows is not None:
        check_choice("rows", rows, ROWS)
    if isinstance(source, Instance):
        if vertices is None and not (merge_repeated or columns or rows or sheets):
            return source
        source, format = source.to_dict(), "json"
    choices = Choices(
        format=format,
        columns=_namings(columns or {}),
        rows=rows,
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        encoding=encoding,
        decimal=decimal,
        limits=limits,
    )
    if vertices == "-" and source == "-":
        raise InputError("standard input can hold the instance or the vertex table, but not both")
    with collector_paused():
        table = None if vertices is None else read_vertex_table(vertices, choices)
        if isinstance(source, Mapping):
            origin, draft = "a mapping", read_document(source, choices)
        elif isinstance(source, str | PathLike):
            origin, draft = name_of(source), read_file(source, table, choices)
        elif objects.is_graph(source):
            origin, draft = "an object", objects.read(source, {}, choices)
        else:
            raise InputError(f"expected a path, a mapping or a networkx graph, not {described(source)}")
        if table is not None:
            from vchc_ref.formats.tables.vertex_table import join

            join(draft, table)
        choices.check_followed(draft.kind)
        for field in filter(choices.leaves_out, (*VERTEX_FIELDS, "demand")):
            draft.columns.pop(field, None)
        if choices.leaves_out("id"):
            draft.edge_ids = None
        return finish(draft, origin, fills, merge_repeated, limits)


def _namings(columns: Mapping[str, str | Sequence[str] | None]) -> tuple[Naming, ...]:
    namings: list[Naming] = []
    for field, given in columns.items():
        check_choice("column", field, FIELDS)
        headings = list(given) if isinstance(given, list | tuple) else ["" if given is None else given]
        if len(headings) > 1 and field not in ("id", "vertices"):
            raise InputError(f"--column names the {field} more than once")
        for heading in headings:
            if not isinstance(heading, str) or (
                not heading.strip() and field in ("vertices", "edge", "vertex")
            ):
                raise InputError(f"--column needs a heading for the {field}, not {described(heading)}")
            namings.append((field, heading.strip()))
    return tuple(namings)


def from_networkx(
    graph: "networkx.Graph[Any]",
    *,
    weight: str | None = "weight",
    capacity: str | None = "capacity",
    multiplicity: str | None = "multiplicity",
    demand: str | None = "demand",
) -> Instance:
    """An instance from a graph or multigraph, directed or not. A vertex's id is `str(node)`.

    The options name the attributes to read: `demand` of the edges, the others of the nodes. None reads
    nothing. A node or edge without the attribute gets the default of the JSON instance format.
    """
    if not objects.is_graph(graph):
        raise InputError(f"expected a networkx graph, not {described(graph)}")
    attributes = {"weight": weight, "capacity": capacity, "multiplicity": multiplicity, "demand": demand}
    return finish(objects.read(graph, attributes, Choices()), "an object", {}, False, DEFAULT_LIMITS)
