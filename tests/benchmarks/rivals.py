"""Side by side with HiGHS, networkx, and the plain reading of a certificate."""

import json
import sys
from functools import partial

import networkx as nx
from networkx.algorithms.approximation import min_weighted_vertex_cover

from tests.benchmarks.measuring import CHECKOUT, VCHC, VERIFY, fastest, header, measure, row
from vchc_ref import read_instance, solve
from vchc_ref.checker import verify
from vchc_ref.core.incremental import ascend
from vchc_ref.core.support.long_runs import collector_paused

GRAPHS = ("vc-exact_001.gr", "vc-exact_009.gr", "frb59-26-1.mis")
LP_METHODS = ("simplex", "ipm", "pdlp")
TARGET = 20


def graphs(bench):
    return filter(None, map(bench.find, GRAPHS))


def highs_alone(*arguments):
    return json.loads(measure(sys.executable, "-m", "tests.benchmarks.highs_alone", *arguments).output)


def against_highs(bench):
    header("Graph", "`vchc solve`, s", *(f"{method}, s" for method in LP_METHODS), "Best of HiGHS / ours")
    for path in graphs(bench):
        ours = measure(VCHC, "solve", path, "-o", bench.scratch / "cert.json", repeat=3).seconds
        runs = [highs_alone(path, method, TARGET * ours) for method in LP_METHODS]
        finished = [run["seconds"] for run in runs if run["finished"]]
        cells = (run["seconds"] if run["finished"] else f"stopped at {run['seconds']:.3g}" for run in runs)
        row(path.stem, ours, *cells, min(finished) / ours if finished else f"> {TARGET}")


def against_networkx(bench):
    header("Graph", "Our cost", "networkx's", "Ascent, ms", "networkx, ms", "Ratio")
    for path in graphs(bench):
        instance, graph = read_instance(path), nx.Graph()
        graph.add_nodes_from(range(len(instance.vertex_ids)))
        graph.add_edges_from(instance.members)
        with collector_paused():
            ours, theirs = fastest(partial(ascend, instance, 2), partial(min_weighted_vertex_cover, graph))
        costs = solve(instance).cost, len(min_weighted_vertex_cover(graph))
        row(path.stem, *costs, 1000 * ours, 1000 * theirs, ours / theirs)


def checker_against_reading(bench):
    header("Ours", "Seconds", "Beside", "Seconds", "Ratio")
    large, tiny = bench.scratch / "large.json", bench.scratch / "tiny.json"
    if not (graph := bench.find(GRAPHS[1])):
        return
    solve(graph).write(large)
    solve(CHECKOUT / "docs" / "examples" / "clinics.json").write(tiny)

    def load():
        with large.open() as stream:
            json.load(stream)

    assert verify(large).verified
    ours, theirs = fastest(partial(verify, large), load)
    row("`verify()` on vc-exact_009", ours, "`json.load`", theirs, ours / theirs)
    ours = measure(VERIFY, large, repeat=5).seconds
    theirs = measure(
        sys.executable, "-c", "import json, sys; json.load(open(sys.argv[1]))", large, repeat=5
    ).seconds
    row("`vchc-verify` on vc-exact_009", ours, "`json.load`, as a process", theirs, ours / theirs)
    ours = measure(VERIFY, tiny, repeat=15).seconds
    theirs = measure(sys.executable, "-c", "import sympy", repeat=15).seconds
    row("`vchc-verify` on a tiny certificate", ours, '`python -c "import sympy"`', theirs, ours / theirs)
