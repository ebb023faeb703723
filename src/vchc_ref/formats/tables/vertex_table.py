"""The vertex table: id, weight, capacity and multiplicity. It joins an instance of any format."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field
from itertools import chain

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.headings import has_numbers
from vchc_ref.formats.tables.cells.names import look_of, same_looks
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.tables.foreign_rows import check_all_rows_are_data
from vchc_ref.formats.tables.table import Table
from vchc_ref.formats.values import VERTEX_FIELDS, listed, lookalikes, suggestion


@dataclass(frozen=True)
class VertexTable:
    origin: str
    lines: dict[str, int]
    """Each id, in the table's order, with its line."""
    columns: dict[str, Column]
    notes: list[str]
    guessed: Mapping[str, str] = dataclass_field(default_factory=dict)
    """The fields whose heading is only a usual word for them, with that heading."""
    unused: Collection[tuple[str, list[str]]] = ()
    """The other columns, with their headings."""

    def other_ids(self, names: list[str]) -> str:
        """Advice, if a column that was not taken for the ids holds all these."""
        for heading, cells in self.unused:
            if heading and set(map(from_text, cells)).issuperset(names):
                flag = column_flag("id", heading)
                return f"; its column {quoted(heading)} has it, so take the ids from there ({flag})"
        return ""


def read(table: Table, origin: str, choices: Choices) -> VertexTable:
    if table.having("vertices") and table.having("demand", "id"):
        raise InputError("this table holds edges; give it as the instance, and the vertices as --vertices")
    notes: list[str] = []
    stated = table.chosen(choices, ("vertex", "id", *VERTEX_FIELDS))
    table = stated.with_usual_words(VERTEX_FIELDS, notes)
    table.check_spelling(VERTEX_FIELDS)
    id_column, fields = _id_column(table, notes), table.columns(VERTEX_FIELDS)
    table.check_widths()
    check_all_rows_are_data(table)
    lines = table.take_ids(id_column, "vertex")
    columns = table.take_numbers(fields, choices, notes)
    used = (id_column, *fields.values())
    return VertexTable(
        origin,
        lines,
        columns,
        notes=[*notes, *table.grid.notes, *table.account.report(origin)],
        guessed={
            field: table.headings[index] for field, index in fields.items() if field not in stated.roles
        },
        unused=[(table.headings[i], table.filled[i]) for i in range(table.width) if i not in used],
    )


def _id_column(table: Table, notes: list[str]) -> int:
    if (index := table.column("id", "vertex", "name", "vertices")) is not None:
        return index
    first = next(index for index, role in enumerate(table.roles) if role)  # After pandas' index, if any.
    heading, cells = table.headings[first], table.filled[first]
    may_be = table.roles[first] == "other" and len(set(cells)) == len(table.rows)
    is_index = first < (table.grid.index_width or 0)
    if may_be and (is_index or plain(heading).endswith(("id", "name")) or not has_numbers(cells)):
        notes.append(f"Took the column {quoted(heading)} as the id.")
        return first
    if first and _may_be_named_index(table):
        notes.append("Took the first column, which has no heading, as the id.")
        return 0
    advice = f"; if {quoted(heading)} is it, say so ({column_flag('id', heading)})" if may_be else ""
    if table.grid.index_width and not advice:
        advice = '; if the index holds the ids, name it with rename_axis("id")'
    raise InputError(f'line {table.line}: the vertex table needs a column "id"{advice}')


def _may_be_named_index(table: Table) -> bool:
    """pandas and R give no heading to the names of rows. Numbers there may only count the rows.

    They are the ids of a DataFrame that has no other column that could hold them.
    """
    if len(table.filled[0]) < len(table.rows):
        return False
    if not all(map(str.isdigit, table.filled[0])):
        return True
    rivals = (table.filled[index] for index in table.having("other"))
    return bool(table.grid.index_width) and not any(len(set(cells)) == len(table.rows) for cells in rivals)


def draft_of(table: Table, rows: list[list[str]], vertices: VertexTable | None, notes: list[str]) -> Draft:
    """An edge for each row of names. With a vertex table, the vertices are those, and there is no other."""
    names = list(vertices.lines if vertices else dict.fromkeys(chain.from_iterable(rows)))
    notes += [] if vertices else lookalikes(names, "vertex")
    position_of = {name: v for v, name in enumerate(names)}.__getitem__
    try:
        members = [tuple(map(position_of, own)) for own in rows]
    except KeyError as error:
        name, origin = error.args[0], vertices and vertices.origin
        line = next(row.line for row, own in zip(table.rows, rows, strict=True) if name in own)
        hint = (vertices and vertices.other_ids([name])) or suggestion(name, names)
        raise InputError(f"line {line}: the vertex {quoted(name)} is not in {origin}{hint}") from None
    return Draft(kind=table.grid.kind, vertex_ids=names, members=members, notes=notes)


def join(draft: Draft, table: VertexTable) -> None:
    """A cell of the table replaces the instance's own value; an empty one leaves it."""
    _adopt_spelling(draft, table)
    position = {name: v for v, name in enumerate(draft.vertex_ids)}
    added = [name for name in table.lines if name not in position]
    unlisted = [name for name in position if name not in table.lines]
    if added and unlisted and len(unlisted) == len(position) and (hint := table.other_ids(unlisted[:1])):
        raise InputError(f"the vertex {quoted(unlisted[0])} is not in {table.origin}{hint}")
    if added and draft.lists_vertices:
        raise InputError(
            f"{table.origin}: line {table.lines[added[0]]}: the instance has no vertex "
            f"{quoted(added[0])}{_other_names(draft, added[0]) or suggestion(added[0], unlisted)}"
        )
    position.update((name, v) for v, name in enumerate(added, len(position)))
    draft.vertex_ids = list(position)
    replaced = 0
    for field, values in table.columns.items():
        column = draft.columns.setdefault(field, [None] * len(position))
        if field in table.guessed and None not in column:
            flag = column_flag(field, table.guessed[field])
            draft.notes.append(f"Kept the instance's own {field}; {flag} takes the table's.")
            continue
        for name, value in zip(table.lines, values, strict=True):
            if value is not None:
                replaced += column[position[name]] not in (None, value)
                column[position[name]] = value
    draft.notes += [_joined_note(table), *table.notes]
    if replaced:
        draft.notes.append(f"The table replaced {counted(replaced, 'value')} of the instance.")
    draft.notes += _strays("Added", added, "that no edge names")
    draft.notes += _strays("The table has no row for", unlisted, "of the instance")


def _adopt_spelling(draft: Draft, table: VertexTable) -> None:
    """A vertex that the table lacks takes the id of a spare row that looks the same."""
    own = set(draft.vertex_ids)
    spare = dict.fromkeys(name for name in table.lines if name not in own)
    unlisted = {look_of(name): name for name in draft.vertex_ids if name not in table.lines}
    if twins := same_looks(unlisted.values(), spare, draft.notes):
        draft.vertex_ids = [twins.get(name, name) for name in draft.vertex_ids]


def _other_names(draft: Draft, name: str) -> str:
    """Advice, if an attribute of the instance's vertices holds a name that is none of their ids."""
    for attribute, values in draft.other_names.items():
        if name in values:
            flag = column_flag("id", attribute)
            return f"; its attribute {quoted(attribute)} has it, so take the ids from there ({flag})"
    return ""


def _joined_note(table: VertexTable) -> str:
    fields = ", ".join(table.columns) or "only the ids"
    return f"Joined {table.origin}: {fields} of {counted(len(table.lines), 'vertex')}."


def _strays(verb: str, names: Collection[str], remark: str) -> list[str]:
    return [f"{verb} {counted(len(names), 'vertex')} {remark}: {listed(names)}."] if names else []
