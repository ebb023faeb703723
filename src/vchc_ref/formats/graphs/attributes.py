"""From the attributes of nodes and edges to an instance's numbers."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from vchc_ref.core.support.errors import InputError, quoted
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.choices import Choices, column_flag, plain
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.headings import ignored, usual
from vchc_ref.formats.tables.guesser.vocabulary import suggests
from vchc_ref.formats.values import VERTEX_FIELDS, amount, identifier, listed

Record = Mapping[Any, object]
Values = dict[str, list[object]]
"""Each attribute's name, with the values that it has."""


def values_of(records: Iterable[Record]) -> Values:
    values: Values = {}
    for record in records:
        for name, value in record.items():
            values.setdefault(str(name), []).append(value)
    return values


def attribute_for(field: str, values: Values, choices: Choices, notes: list[str]) -> str | None:
    """The attribute that the user chose, or has the field's name, or a usual one."""
    names = list(values)
    if any(own == field for own, _ in choices.columns):
        return next((names[index] for index in choices.find(field, names)), None)
    if field in values:
        return field
    if field == "demand":
        name = next((name for own in (field, "weight") for name in names if plain(name) == own), None)
    else:
        taken = [*VERTEX_FIELDS, *(heading for _, heading in choices.columns)]
        name = usual(field, {name: values[name] for name in names if name not in taken}, "attribute")
    if name is not None:
        notes.append(f"Took the attribute {quoted(name)} as the {field}.")
    return name


def add_attributes(
    draft: Draft,
    nodes: Sequence[Record],
    edges: Sequence[Record],
    choices: Choices,
    defaults: tuple[Record, Record] = ({}, {}),
) -> None:
    """For a file, in which an empty value is none, and a record may nest its numbers.

    `defaults` are the values that the file declares for all nodes, and for all edges.
    """

    def pick(field: str, values: Values) -> str | None:
        return attribute_for(field, values, choices, draft.notes)

    for count, noun in ((len(draft.vertex_ids), "nodes"), (len(draft.members), "edges")):
        if count > choices.limits.max_count:
            raise InputError(f"it has more than {choices.limits.max_count:,} {noun}; raise --max-count")
    node_defaults, edge_defaults = map(_flat, defaults)
    flat_nodes = [*map(_flat, nodes)]
    _take_ids(draft, flat_nodes, choices)
    add_columns(draft, "node", flat_nodes, pick, choices.limits, node_defaults)
    add_columns(draft, "edge", [*map(_flat, edges)], pick, choices.limits, edge_defaults)


def _take_ids(draft: Draft, nodes: list[dict[str, object]], choices: Choices) -> None:
    """igraph numbers its nodes n0, n1 and so on, and keeps their names in an attribute."""
    names = list(values_of(nodes)) if any(field == "id" for field, _ in choices.columns) else []
    for name in [names[index] for index in choices.find("id", names)][:1]:
        ids: dict[str, None] = {}
        for own, node in zip(draft.vertex_ids, nodes, strict=True):
            try:
                if name not in node:
                    raise InputError("it has none")
                if (new := identifier(node.pop(name))) in ids:
                    raise InputError(f"{quoted(new)} is repeated")
            except InputError as error:
                raise InputError(f"node {quoted(own)}: {quoted(name)} cannot give the id: {error}") from None
            ids[new] = None
        draft.vertex_ids = list(ids)
        draft.notes.append(f"Took the attribute {quoted(name)} as the id.")


def _flat(record: Record) -> dict[str, object]:
    flat: dict[str, object] = {}
    for name, value in record.items():
        if isinstance(value, Mapping):
            wanted = [key for key in value if key == "demand" or any(suggests(key, f) for f in VERTEX_FIELDS)]
            flat |= {f"{name}.{key}": value[key] for key in wanted}
        if (value := value.strip() if isinstance(value, str) else value) not in ("", None):
            flat[name] = value
    return flat


def add_columns(
    draft: Draft,
    noun: str,
    records: Sequence[Record],
    pick: Callable[[str, Values], Any],
    limits: Limits,
    defaults: Record,
) -> None:
    """The numbers of each "node" or "edge". `pick` gives a field's attribute, or None."""
    values, fields = values_of([defaults, *records]), VERTEX_FIELDS if noun == "node" else ("demand",)
    names = {field: name for field in fields if records and (name := pick(field, values)) is not None}
    for field, name in names.items():
        column: Column = []
        try:
            default = amount(defaults[name], field, limits) if name in defaults else None
            for record in records:
                column.append(amount(record[name], field, limits) if name in record else default)
        except InputError as error:
            owners = draft.members[len(column)] if noun == "edge" else [len(column)]
            place = f"{noun} {listed(draft.vertex_ids[v] for v in owners)}"
            cure = f"; if {quoted(str(name))} is no {field}, go without ({column_flag(field)})"
            raise InputError(f"{place}: {error}{cure * ((field, name) == ('demand', 'weight'))}") from None
        draft.columns[field] = column
        values.pop(str(name), None)
    if noun == "node":
        draft.other_names = values
    draft.notes += ignored(values.items(), f"{noun} attribute")
