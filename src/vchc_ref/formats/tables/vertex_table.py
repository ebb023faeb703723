"""The vertex table: id, weight, capacity and multiplicity. It joins an instance of any format."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from dataclasses import field as dataclass_field

from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.formats.choices import column_flag
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.tables.cells.ids import look_of, same_looks, same_numbers
from vchc_ref.formats.tables.csv_cells import from_text
from vchc_ref.formats.values import listed, suggestion


@dataclass(frozen=True)
class VertexTable:
    origin: str
    lines: dict[str, int]
    """Each id, in the table's order, with its line."""
    columns: dict[str, Column]
    notes: list[str]
    headings: Mapping[str, str] = dataclass_field(default_factory=dict)
    """Those of the id and of the fields."""
    guessed: Collection[str] = ()
    """The fields whose heading is only a usual word for them."""
    unused: Collection[tuple[str, list[str]]] = ()
    """The other columns, with their headings."""

    def other_ids(self, names: list[str]) -> str:
        """Advice, if a column that was not taken for the ids holds all these."""
        for heading, cells in self.unused:
            if heading and set(map(from_text, cells)).issuperset(names):
                flag = column_flag("id", heading)
                return f"; its column {quoted(heading)} has it, so take the ids from there ({flag})"
        return ""


def join(draft: Draft, table: VertexTable, is_literal: bool) -> None:
    """A cell of the table replaces the instance's own value; an empty one leaves it."""
    if not is_literal:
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
            flag = column_flag(field, table.headings[field])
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
    """A vertex that the table lacks takes the id of a spare row with the same look or number."""
    own = set(draft.vertex_ids)
    spare = dict.fromkeys(name for name in table.lines if name not in own)
    unlisted = {look_of(name): name for name in draft.vertex_ids if name not in table.lines}
    twins = same_looks(unlisted.values(), spare, draft.notes)
    by_number = {name.lstrip("0"): name for name in unlisted.values()}
    if twins := twins | same_numbers(by_number.values(), spare, draft.notes):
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
