"""`optimize` beside HiGHS and SCIP on instances from public location data, where capacities bind."""

import json
import sys
from importlib.util import find_spec

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from tests.benchmarks.proving import SECONDS_FOR_GAPS, gap
from vchc_ref import read_instance

NAMES = (
    "holmberg-p58",
    "sf-stores",
    "pmedcap11",
    "cflp-ci-11",
    "leuven1",
    "orlib-capb-5000",
    "orlib-capc-5000",
    "cflp-ci-39",
    "yang-80x400",
    "sjc4a",
    "avella-300x300",
    "avella-500x500",
    "p3038-600",
)


def _rival(solver, package, path):
    """Its time if it closes the gap, and otherwise the gap."""
    if not find_spec(package):
        return f"no {package}"
    command = sys.executable, "-m", "tests.benchmarks.mip_alone", solver, path, SECONDS_FOR_GAPS
    outcome = json.loads(measure(*command).output)
    if outcome["finished"]:
        return f"{outcome['seconds']:.2g} s"
    if outcome["value"] is None:
        return "no cover"
    return gap(outcome["value"] / outcome["bound"]) if outcome["bound"] > 0 else "no bound"


def run(bench):
    header("Instance", "Vertices", "Edges", "Cost", "Bound", "`optimize`", "HiGHS", "SCIP")
    certificate = bench.scratch / "cert.json"
    for name in NAMES:
        if not (path := bench.find(f"{name}.json")):
            continue
        ours = measure(VCHC, "optimize", path, "--time-limit", SECONDS_FOR_GAPS, "--json", "-o", certificate)
        is_optimal = json.loads(ours.output)["optimal"]
        checked = measure(VERIFY, certificate, "--level", "optimum" if is_optimal else "bound", "--json")
        outcome = f"{ours.seconds:.2g} s" if is_optimal else gap(float(ours.figure("quotient")))
        instance = read_instance(path)
        sizes = len(instance.vertex_ids), len(instance.edge_ids)
        rivals = _rival("highs", "highspy", path), _rival("scip", "pyscipopt", path)
        row(name, *sizes, checked.cost, checked.bound, outcome, *rivals)
