"""From a path or an object to an instance. Only the reader that is needed is imported."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, cast

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Number
from vchc_ref.core.support.errors import InputError
from vchc_ref.core.support.limits import DEFAULT_LIMITS, AnyLimits, own_limits
from vchc_ref.core.support.long_runs import collector_paused
from vchc_ref.formats.choices import FIELDS, ROWS, Choices, Naming
from vchc_ref.formats.draft import Draft, finish
from vchc_ref.formats.files import read_file, read_vertex_table
from vchc_ref.formats.given_instances import is_as_read, marked_as_checked
from vchc_ref.formats.graphs import objects
from vchc_ref.formats.libraries import conversion_advice, is_table
from vchc_ref.formats.readers import FORMATS, JSON_FORMATS, read_document
from vchc_ref.formats.source import File, is_file, name_of
from vchc_ref.formats.values import INFINITE, UNLIMITED, VERTEX_FIELDS, amount, check_choice, described

if TYPE_CHECKING:
    from vchc_ref.formats.tables.vertex_table import VertexTable

DECIMAL_MARKS = ("point", "comma")


class Tabular(Protocol):
    """A pandas DataFrame, a NumPy array or a SciPy sparse matrix, none of which has to be installed."""

    @property
    def shape(self) -> tuple[int, ...]: ...


class Graph(Protocol):
    """A graph of networkx, which is imported only when one is read."""

    def is_multigraph(self) -> bool: ...


Source: TypeAlias = Instance | Mapping[str, Any] | File | Tabular | Graph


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
    limits: AnyLimits | None = DEFAULT_LIMITS,
) -> Instance:
    """Read an instance, and check it.

    Args:
        source: A path ("-" for standard input), a stream, a networkx graph, a pandas DataFrame, a NumPy
            array, a SciPy sparse matrix, an `Instance`, or a mapping with the structure of a JSON instance,
            of an audit's request, of HIF or of node-link data.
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

    Returns:
        An `Instance` whose numbers are exact and not negative, and whose ids are distinct. Its `notes` say
        what was read, filled in and ignored.

    Raises:
        InputError: The input is bad, ambiguous or past a limit. The message names the place and the cause.

    Example:
        >>> from vchc_ref import read_instance
        >>> read_instance("docs/examples/jobs.csv", vertices="docs/examples/sites.csv")
        <Instance: 4 vertices, 6 edges, f = 3>
        >>> read_instance({"vertices": [{"id": "a", "weight": 0.1}], "edges": []}).weights
        (mpq(1,10),)
    """
    limits = own_limits(limits)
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
        has_choices = merge_repeated or columns or ignore or rows or sheets
        if vertices is None and within is None and not has_choices and is_as_read(source, limits):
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
        return marked_as_checked(finish(draft, origin, fills, merge_repeated, limits))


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
    graph: Graph,
    *,
    weight: str | None = "weight",
    capacity: str | None = "capacity",
    multiplicity: str | None = "multiplicity",
    demand: str | None = "demand",
) -> Instance:
    """An instance from a graph or multigraph, directed or not. A vertex's id is `str(node)`.

    A node or edge without the attribute gets the default of the JSON instance format.

    Args:
        graph: Each of its edges becomes an edge that either end can serve.
        weight: The attribute of the nodes that holds their weight. None reads nothing.
        capacity: The same for their capacity.
        multiplicity: The same for their multiplicity.
        demand: The same for the demand of the edges.

    Returns:
        A checked `Instance`, as `read_instance` gives it.

    Raises:
        InputError: It is no graph, or an attribute is no number or is negative.

    Example:
        >>> import networkx as nx
        >>> from vchc_ref import from_networkx, solve
        >>> solve(from_networkx(nx.star_graph(3))).copies
        {'0': 1}
    """
    if not objects.is_graph(graph):
        raise InputError(f"expected a networkx graph, not {described(graph)}")
    attributes = {"weight": weight, "capacity": capacity, "multiplicity": multiplicity, "demand": demand}
    return finish(objects.read(graph, attributes, Choices()), "an object", {}, False, DEFAULT_LIMITS)
