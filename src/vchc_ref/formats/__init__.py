"""A file for each format. `read_instance` is the way in."""

import json
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

from vchc_ref.instance import Instance
from vchc_ref.rational import ceiling, parse

Source = Instance | Mapping[str, Any] | str | PathLike[str]


def read_instance(source: Source) -> Instance:
    """An instance from a JSON file or from the same structure in memory."""
    if isinstance(source, Instance):
        return source
    data = source if isinstance(source, Mapping) else json.loads(Path(source).read_text(), parse_float=str)
    vertices, edges = data["vertices"], data["edges"]
    position = {str(vertex["id"]): v for v, vertex in enumerate(vertices)}
    members = tuple(tuple(dict.fromkeys(position[str(name)] for name in edge["vertices"])) for edge in edges)
    demands = tuple(parse(str(edge.get("demand", 1))) for edge in edges)
    incident = [0] * len(vertices)
    for edge, demand in zip(members, demands, strict=True):
        for v in edge:
            incident[v] += demand
    capacities = tuple(
        q if (c := vertex.get("capacity", "unlimited")) == "unlimited" else parse(str(c))
        for vertex, q in zip(vertices, incident, strict=True)
    )
    multiplicities = tuple(
        (ceiling(q, c) if c else 0) if (m := vertex.get("multiplicity", 1)) == "unlimited" else parse(str(m))
        for vertex, q, c in zip(vertices, incident, capacities, strict=True)
    )
    return Instance(
        vertex_ids=tuple(position),
        weights=tuple(parse(str(vertex.get("weight", 1))) for vertex in vertices),
        capacities=capacities,
        multiplicities=multiplicities,
        edge_ids=tuple(str(edge.get("id", e)) for e, edge in enumerate(edges)),
        members=members,
        demands=demands,
        name=data.get("name"),
        description=data.get("description"),
    )
