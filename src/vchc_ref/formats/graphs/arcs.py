"""Entries of a matrix, or neighbours in a list, as edges."""

from itertools import zip_longest
from typing import Any

from vchc_ref.core.support.display import counted
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Draft

Arc = tuple[int, int, Any]
"""A row, a column and a value."""


def one_way(arcs: list[Arc]) -> Arc | None:
    """An arc that has no reverse of the same value, if there is one."""
    forth = sorted([arc for arc in arcs if arc[0] < arc[1]])
    back = sorted([(v, u, value) for u, v, value in arcs if u > v])
    for ahead, behind in () if forth == back else zip_longest(forth, back):
        if ahead != behind:
            return ahead if not behind or (ahead and ahead < behind) else (behind[1], behind[0], behind[2])
    return None


def add_arcs(draft: Draft, arcs: list[Arc], choices: Choices) -> None:
    """The edges of an adjacency matrix or list. If it is symmetric, it names each of them twice."""
    upper = [arc for arc in arcs if arc[0] <= arc[1]]
    if 0 < len(upper) < len(arcs) and not one_way(arcs):
        arcs = upper
        draft.notes.append("Took each edge once, since all stand in both directions.")
    draft.members = [arc[:2] for arc in arcs]
    values = [arc[2] for arc in arcs]
    if loops := sum(u == v for u, v, _ in arcs):
        draft.notes.append(f"Found {counted(loops, 'loop')}; a loop forces its vertex into the cover.")
    if values.count(1) < len(values) and not choices.leaves_out("demand"):
        if min(values) < 0:
            draft.notes.append(
                "Ignored the values of the entries: some are negative, so they are no demands."
            )
        else:
            draft.columns["demand"] = values
            draft.notes.append("Took the values of the entries as the demands.")


def from_incidences(
    kind: str, row_ids: list[str], column_ids: list[str], arcs: list[Arc], rows: str
) -> Draft:
    """The hypergraph of an incidence matrix, whose `rows` are "edges" or "vertices"."""
    side = int(rows == "vertices")
    edge_ids, vertex_ids = (column_ids, row_ids) if side else (row_ids, column_ids)
    members: list[list[int]] = [[] for _ in edge_ids]
    for arc in arcs:
        members[arc[side]].append(arc[1 - side])
    draft = Draft(kind=kind, vertex_ids=vertex_ids, edge_ids=edge_ids, members=[*map(tuple, members)])
    if others := sum(arc[2] != 1 for arc in arcs):
        draft.notes.append(f"Took {counted(others, 'value')} other than 0 and 1 for 1.")
    return draft
