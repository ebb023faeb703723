"""Random problems, and a writer for each format that shares no code with its reader."""

import io
import json
from collections import Counter
from dataclasses import dataclass, replace
from itertools import combinations

import networkx as nx
from hypothesis import strategies as st

from tests.formats.reading import selections, workbook
from vchc_ref import read_instance
from vchc_ref.formats.certificates.writing import instance_chunks
from vchc_ref.formats.json import hif
from vchc_ref.formats.tables import csv_instance

_WORDS = ["a", "b", "c", "e", "n", "p", "u", "v", "id", "to", "node", "nodes", "graph", "Zürich", "x"]


@dataclass
class Problem:
    weights: dict
    """By the vertex's name."""
    edges: list
    """Each edge's names, and its demand."""

    def essence(self):
        """All that does not depend on order."""
        return self.weights, Counter((frozenset(names), demand) for names, demand in self.edges)

    def without_isolated(self):
        used = {name for names, _ in self.edges for name in names}
        return replace(self, weights={name: w for name, w in self.weights.items() if name in used})


def problem_of(instance):
    ids = instance.vertex_ids
    edges = [([ids[v] for v in edge], d) for edge, d in zip(instance.members, instance.demands, strict=True)]
    return Problem(dict(zip(ids, instance.weights, strict=True)), edges)


@st.composite
def problems(draw, has: str):
    """`has` holds the letters of what a format has: Names, Weights, Demands, Hyperedges, or Triples."""
    count = draw(st.sampled_from([3, 3, 4, 5, 6, 9, 30]))
    names = [f"{v + ('0' not in has)}" for v in range(count)]
    if "N" in has:
        stem = draw(st.sampled_from(["", "", "v", "node", "c", None]))
        start = draw(st.sampled_from(range(2)))
        names = (
            draw(selections(_WORDS, min(count, 9)))
            if stem is None
            else [f"{stem}{v + start}" for v in range(count)]
        )
    top, size = draw(st.sampled_from([2, 3, 9, 100])), draw(st.integers(1, 2 * len(names)))
    if "H" in has or "T" in has:
        edges = [
            draw(selections(names, 3 if "T" in has else draw(st.integers(1, min(5, len(names))))))
            for _ in range(size)
        ]
    else:
        pairs = list(combinations(names, 2))
        edges = [draw(selections(pair, 2)) for pair in draw(selections(pairs, min(size, len(pairs))))]
    return Problem(
        {name: draw(st.integers(1, top)) if "W" in has else 1 for name in names},
        [(edge, draw(st.integers(1, top)) if "D" in has else 1) for edge in edges],
    )


def lines(*rows, mark=" "):
    return "".join(mark.join(map(str, row)) + "\n" for row in rows)


def _instance(p):
    vertices = [{"id": name, "weight": weight} for name, weight in p.weights.items()]
    return read_instance({"vertices": vertices, "edges": [{"vertices": e, "demand": d} for e, d in p.edges]})


def _graph(p, demand="demand", spell=int):
    graph = nx.Graph()
    graph.add_nodes_from((name, {"weight": spell(weight)}) for name, weight in p.weights.items())
    graph.add_edges_from((u, v, {demand: d}) for (u, v), d in p.edges)
    return graph


def _by_networkx(write, demand="demand", spell=int, **options):
    def written(p):
        stream = io.BytesIO()
        write(_graph(p, demand, spell), stream, **options)
        return stream.getvalue()

    return written


def _counts(p):
    return len(p.weights), len(p.edges)


def _incident(p, name):
    return [e for e, (names, _) in enumerate(p.edges) if name in names]


def _metis(code):
    def row(p, name):
        ends = [(next(v for v in p.edges[e][0] if v != name), p.edges[e][1]) for e in _incident(p, name)]
        return [p.weights[name], *(x for end in ends for x in end)] if code == [11] else [v for v, _ in ends]

    return lambda p: lines([*_counts(p), *code], *(row(p, name) for name in p.weights))


def _matrix(p):
    return [[int(name in names) for name in p.weights] for names, _ in p.edges]


def _pairs(*header):
    return lambda p: lines(
        header, *((f"j{e}", v) for e, (names, _) in enumerate(p.edges) for v in names), mark=","
    )


def _workbook(p):
    jobs = [("demand", "vertices"), *((d, "; ".join(names)) for names, d in p.edges)]
    return workbook({"Jobs": jobs, "Sites": [("id", "cost"), *p.weights.items()]})


def _mtx(symmetry, size, entries):
    banner = f"%%MatrixMarket matrix coordinate integer {symmetry}\n"
    return banner + lines([*size, len(entries)], *entries)


# Each format's usual suffix, what it holds (I: it loses the isolated vertices), and its writer.
WRITERS = {
    "json": ("json", "NWDH", lambda p: b"".join(instance_chunks(_instance(p)))),
    "hif": ("hif", "NWDH", lambda p: b"".join(hif.chunks(_instance(p)))),
    "csv": ("csv", "NWDH", lambda p: b"".join(csv_instance.chunks(_instance(p)))),
    "xlsx": ("xlsx", "NWDH", _workbook),
    "edge table": (
        "csv",
        "NDHI",
        lambda p: lines(["demand", "vertices"], *((d, ";".join(e)) for e, d in p.edges), mark=","),
    ),
    "source and target": (
        "csv",
        "NDI",
        lambda p: lines(["source", "target", "weight"], *((*e, d) for e, d in p.edges), mark=","),
    ),
    "pairs": ("csv", "NHI", _pairs("edge", "vertex")),
    "pairs, half known": ("csv", "NHI", _pairs("job", "vertices")),
    "pairs, unknown": ("csv", "NHI", _pairs("job", "site")),
    "matrix": (
        "csv",
        "NH",
        lambda p: lines(
            ["job", *p.weights], *([f"j{e}", *row] for e, row in enumerate(_matrix(p))), mark=","
        ),
    ),
    "bare matrix": ("csv", "H", lambda p: lines(*_matrix(p), mark=",")),
    "dimacs": (
        "col",
        "W",
        lambda p: lines(
            ["p edge", *_counts(p)], *(("n", *v) for v in p.weights.items()), *(("e", *e) for e, _ in p.edges)
        ),
    ),
    "pace": ("hgr", "H", lambda p: lines(["p hs", *_counts(p)], *(e for e, _ in p.edges))),
    "hmetis": ("hgr", "H", lambda p: lines(_counts(p)[::-1], *(e for e, _ in p.edges))),
    "hmetis, weighted": (
        "hgr",
        "WDH",
        lambda p: lines(
            [*_counts(p)[::-1], 11], *((d, *e) for e, d in p.edges), *([w] for w in p.weights.values())
        ),
    ),
    "metis": ("graph", "", _metis([])),
    "metis, with a code": ("graph", "", _metis([0])),
    "metis, weighted": ("graph", "WD", _metis([11])),
    "mtx": (
        "mtx",
        "D",
        lambda p: _mtx(
            "symmetric", [len(p.weights)] * 2, [(*sorted(map(int, e))[::-1], d) for e, d in p.edges]
        ),
    ),
    "mtx, general": (
        "mtx",
        "H",
        lambda p: _mtx(
            "general",
            _counts(p)[::-1],
            [(e + 1, v, 1) for e, (names, _) in enumerate(p.edges) for v in names],
        ),
    ),
    "orlib": (
        "txt",
        "WH",
        lambda p: lines(
            _counts(p)[::-1], p.weights.values(), *(r for e, _ in p.edges for r in ([len(e)], e))
        ),
    ),
    "rail": (
        "txt",
        "WH",
        lambda p: lines(
            _counts(p)[::-1],
            *([w, len(_incident(p, v)), *(e + 1 for e in _incident(p, v))] for v, w in p.weights.items()),
        ),
    ),
    "steiner": ("txt", "T", lambda p: lines(_counts(p), *(e for e, _ in p.edges))),
    "cost-first": (
        "txt",
        "0WH",
        lambda p: lines(_counts(p)[::-1], *([w, *_incident(p, v)] for v, w in p.weights.items())),
    ),
    "counted-edgelist": ("txt", "", lambda p: lines(_counts(p), *(e for e, _ in p.edges))),
    "hyperedges": ("txt", "NHI", lambda p: lines(*(e for e, _ in p.edges))),
    "edgelist": ("edgelist", "NI", _by_networkx(nx.write_edgelist, data=False)),
    "edgelist, with commas": ("edgelist", "NI", _by_networkx(nx.write_edgelist, data=False, delimiter=",")),
    "edgelist, with data": ("edgelist", "NDI", _by_networkx(nx.write_edgelist)),
    "weighted-edgelist": ("edgelist", "NDI", _by_networkx(nx.write_weighted_edgelist, "weight")),
    "adjlist": ("adjlist", "N", _by_networkx(nx.write_adjlist)),
    "adjlist, bare": ("adjlist", "N", lambda p: "\n".join(nx.generate_adjlist(_graph(p)))),
    "adjlist, multi-line": ("adjlist", "ND", _by_networkx(nx.write_multiline_adjlist)),
    "graphml": ("graphml", "NWD", _by_networkx(nx.write_graphml_xml)),
    "gexf": ("gexf", "NWD", _by_networkx(nx.write_gexf, "weight")),
    "gml": ("gml", "NWD", _by_networkx(nx.write_gml)),
    "pajek": ("net", "NWD", _by_networkx(nx.write_pajek, "weight", str)),
    "nodelink": ("json", "NWD", lambda p: json.dumps(nx.node_link_data(_graph(p), edges="links"))),
}


def samples(format):
    """A file's suffix and bytes, and the problem that it holds."""
    return problems(WRITERS[format][1]).map(lambda problem: written(format, problem))


def written(format, problem):
    suffix, has, write = WRITERS[format]
    content = write(problem)
    held = problem.without_isolated() if "I" in has else problem
    return suffix, content.encode() if isinstance(content, str) else content, held
