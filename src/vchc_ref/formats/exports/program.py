"""The integer program that LP, MPS and VIPR files share: LP (1) of the paper, with x integer.

Names are made from positions. An id stands only in a comment, as a JSON string in plain ASCII, so
no id can end its line or be taken for a keyword.
"""

import json
from collections.abc import Iterable, Iterator
from textwrap import wrap

from vchc_ref.core.instance import Instance
from vchc_ref.core.support.display import shown

_LONGEST_ID = 200
"""It leaves room for the rest of a comment on a line of 255 characters."""
_MODEL = """\
  minimise     sum of weight(v) x_v
  demand_e:    sum over v in e of h_e_v >= demand(e)
  capacity_v:  capacity(v) x_v - sum over e of h_e_v >= 0
  link_e_v:    demand(e) x_v - h_e_v >= 0
  0 <= x_v <= limit(v), x_v integer, h_e_v >= 0
x_v counts the copies of vertex v, and h_e_v is the demand of edge e that v serves.
v and e are positions, counted from 0."""


def incident_edges(instance: Instance) -> list[list[int]]:
    """E[v] for each vertex. Edges without demand count too, since they have variables."""
    edges: list[list[int]] = [[] for _ in instance.vertex_ids]
    for e, members in enumerate(instance.members):
        for v in members:
            edges[v].append(e)
    return edges


def preamble(mark: str, instance: Instance, k: int, notes: Iterable[str]) -> Iterator[str]:
    """Comment lines, each after the format's `mark`: the model, the notes, and the id at each position."""
    lines = ["Capacitated vertex cover with hard capacities, written by vchc export."]
    if instance.name:
        lines.append(f"Instance: {_escaped(instance.name)}")
    lines += _MODEL.splitlines()
    lines.append(f"limit(v) is {'the original' if k == 1 else shown(k) + ' times the'} multiplicity of v.")
    for note in notes:
        lines += wrap(f"Note: {note}", 100, subsequent_indent="  ")
    yield from (f"{mark} {line}\n" for line in lines)
    yield from (f"{mark} vertex {v}: {_escaped(name)}\n" for v, name in enumerate(instance.vertex_ids))
    yield from (f"{mark} edge {e}: {_escaped(name)}\n" for e, name in enumerate(instance.edge_ids))


def _escaped(name: str) -> str:
    """A long id is cut, since some readers refuse a line of more than 255 characters."""
    cut = name[:_LONGEST_ID]
    while len(text := json.dumps(cut)) > _LONGEST_ID:
        cut = cut[:-8]
    return text if cut == name else text + "..."
