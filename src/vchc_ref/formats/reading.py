"""From a path or an object to an instance. Only the reader that is needed is imported."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, Union, cast

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, Limits
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.formats.choices import FIELDS, ROWS, Choices, Naming
from vchc_ref.formats.draft import Draft, finish
from vchc_ref.formats.files import read_file, read_vertex_table
from vchc_ref.formats.graphs import objects
from vchc_ref.formats.libraries import conversion_advice, is_table
from vchc_ref.formats.readers import FORMATS, JSON_FORMATS, read_document
from vchc_ref.formats.source import File, is_file, name_of
from vchc_ref.formats.values import INFINITE, UNLIMITED, VERTEX_FIELDS, amount, check_choice, described

if TYPE_CHECKING:
    import networkx

    from vchc_ref.formats.tables.vertex_table import VertexTable

DECIMAL_MARKS = ("point", "comma")


class Tabular(Protocol):
    """A pandas DataFrame, a NumPy array or a SciPy sparse matrix, none of which has to be installed."""

    @property
    def shape(self) -> tuple[int, ...]: ...


Source: TypeAlias = Union[Instance, Mapping[str, Any], File, Tabular, "networkx.Graph[Any]"]


def read_instance(
    source: Source,
    *,
    format: str | None = None,
    capacity: object = None,
    multiplicity: object = None,
    vertices: File | Tabular | None = None,
    columns: Mapping[str, str | Sequence[str] | None] | None = None,
    ignore: str | Sequence[str] | None = (),
    guess: bool = True,
    rows: str | None = None,
    within: object = None,
    literal_ids: bool = False,
    sheets: str | Sequence[str] = (),
    merge_repeated: bool = False,
    encoding: str | None = None,
    decimal: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> Instance:
    """A checked instance, from a path ("-" for standard input), a stream, a mapping, a networkx graph, a
    pandas DataFrame, a NumPy array or a SciPy sparse matrix.

    A mapping has the structure of a JSON instance, of an audit's request, of HIF or of node-link data. The
    instance's `notes` say what was read, filled in and ignored. Bad input raises `InputError`, with the
    place and the cause.

    Args:
        format: The name of the format, such as "metis", where the file does not tell.
        capacity: A number or "unlimited", for the vertices that have none.
        multiplicity: The same for multiplicities.
        vertices: A table of id, weight, capacity and multiplicity to join: a path, a stream or a DataFrame.
        columns: For a field such as "weight", the heading or attribute that holds it; None reads none.
            "id" and "vertices" may have several. In a table of pairs, "covers" says which rows count, and
            "distance" how far apart each pair is.
        ignore: The headings of columns to leave out, or the names of such rows and columns of a matrix.
        guess: If False, a table's first row is its header, every other row is data, and every id is literal.
            A column has a role only by `columns`, or by bearing a field's own name.
        rows: "edges", "vertices" or "neighbours": what a row of a matrix stands for.
        within: A pair counts only up to this distance. The cells of a matrix are then distances.
        literal_ids: Take words such as "NA" and "-" for ids, though they often stand for none.
        sheets: The sheets of a workbook to read, where its headings do not tell.
        merge_repeated: Keep one copy of edges that have the same vertices and the same demand.
        encoding: The code page of files that are not Unicode, such as "cp1252".
        decimal: "point" or "comma": the decimal mark of a CSV table whose numbers leave it open.
        limits: How much input is taken before it is refused.
    """
    given = {"capacity": capacity, "multiplicity": multiplicity}
    fills = {
        field: UNLIMITED if isinstance(value, str) and value in INFINITE else amount(value, field, limits)
        for field, value in given.items()
        if value is not None
    }
    if format is not None:
        check_choice("format", format, FORMATS)
    if decimal is not None:
        check_choice("decimal", decimal, DECIMAL_MARKS)
    if rows is not None:
        check_choice("rows", rows, ROWS)
    if isinstance(source, Instance):
        if (
            vertices is None
            and within is None
            and not (merge_repeated or columns or ignore or rows or sheets)
        ):
            return source
        source, format = source.to_dict(), "json"
    choices = Choices(
        format=format,
        columns=_namings(columns or {}),
        ignore=() if ignore is None else _ignored(ignore),
        guess=guess,
        rows=rows,
        within=None if within is None else cast(Number, amount(within, "radius of --within", limits)),
        literal_ids=literal_ids,
        sheets=(sheets,) if isinstance(sheets, str) else tuple(sheets),
        encoding=encoding,
        decimal=decimal,
        limits=limits,
    )
    if all(isinstance(file, str) and file == "-" for file in (source, vertices)):
        raise InputError("standard input can hold the instance or the vertex table, but not both")
    if within is None and any(field == "distance" and heading for field, heading in choices.columns):
        raise InputError("--column distance needs --within, the largest distance at which a pair counts")
    with collector_paused():
        table = None if vertices is None else _vertex_table(vertices, choices)
        origin, draft = _draft(source, table, choices)
        if table is not None:
            from vchc_ref.formats.tables.vertex_table import join

            join(draft, table, is_literal=not guess)
        choices.check_followed(draft.kind)
        for field in filter(choices.leaves_out, (*VERTEX_FIELDS, "demand")):
            draft.columns.pop(field, None)
        if choices.drops_edge_ids():
            draft.edge_ids = None
        return finish(draft, origin, fills, merge_repeated, limits)


def _draft(source: Any, vertices: "VertexTable | None", choices: Choices) -> tuple[str, Draft]:
    """What the notes call the source, and what it holds."""
    if is_table(source):  # First, since a DataFrame may have a column "read", and SciPy's DOK is a dict.
        from vchc_ref.formats.tables import in_memory

        return in_memory.origin_of(source), in_memory.read(source, vertices, choices)
    if isinstance(source, Mapping):
        if choices.format is not None:
            check_choice("format", choices.format, JSON_FORMATS)
        return "a mapping", read_document(source, choices)
    if is_file(source):
        return name_of(source), read_file(source, vertices, choices)
    if objects.is_graph(source):
        return "an object", objects.read(source, {}, choices)
    raise InputError(
        "expected a path, a stream, a mapping, a networkx graph, a DataFrame or an array, "
        f"not {described(source)}{conversion_advice(source)}"
    )


def _vertex_table(source: Any, choices: Choices) -> "VertexTable":
    if is_table(source):
        from vchc_ref.formats.tables import in_memory

        return in_memory.read_vertices(source, choices)
    if not is_file(source):
        raise InputError(
            f"the vertex table must be a path, a stream or a DataFrame, "
            f"not {described(source)}{conversion_advice(source)}"
        )
    return read_vertex_table(source, choices)


def _ignored(ignore: object) -> tuple[str, ...]:
    names = tuple(ignore) if isinstance(ignore, Iterable) and not isinstance(ignore, str) else (ignore,)
    for name in names:
        if not isinstance(name, str):
            raise InputError(f"--ignore needs a name, not {described(name)}")
    return tuple(name.strip() for name in names)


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
