"""Writing a whole instance as one table, in rows that each have a kind: `vchc convert --to csv`."""

import csv
import io
from collections.abc import Iterator
from itertools import chain, islice

from vchc_ref.core.instance import Instance
from vchc_ref.core.support.display import typed
from vchc_ref.formats.output import PIECES_PER_CHUNK
from vchc_ref.formats.tables.csv_cells import as_text, escaped
from vchc_ref.formats.tables.statement import INSTANCE_HEADER


def chunks(instance: Instance) -> Iterator[bytes]:
    """One table with the whole instance. Excel needs the byte-order mark for anything beyond ASCII."""
    titles = (instance.name or "", instance.description or "")
    if not all(map(str.isascii, chain(instance.vertex_ids, instance.edge_ids, titles))):
        yield "\ufeff".encode()
    rows = _rows(instance)
    while batch := list(islice(rows, PIECES_PER_CHUNK)):
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(batch)
        yield text.getvalue().encode()


def _rows(instance: Instance) -> Iterator[tuple[str, ...]]:
    """Numbers are decimals where they can be, since a spreadsheet takes 5/2 for a date."""
    yield INSTANCE_HEADER
    for kind, title in (("name", instance.name), ("description", instance.description)):
        if title is not None:
            yield kind, as_text(title), "", "", "", "", ""
    cells = [escaped(name) if ";" in name else as_text(name) for name in instance.vertex_ids]
    for cell, *numbers in zip(
        cells, instance.weights, instance.capacities, instance.multiplicities, strict=True
    ):
        yield "vertex", cell, *map(typed, numbers), "", ""
    for name, demand, edge in zip(instance.edge_ids, instance.demands, instance.members, strict=True):
        yield "edge", as_text(name), "", "", "", typed(demand), "; ".join([cells[v] for v in edge])
