"""`optimize` beside HiGHS on the plain integer program. Both keep the original multiplicities."""

import json

from tests.benchmarks.families import write
from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from tests.benchmarks.real_files import inputs
from tests.benchmarks.rivals import highs_alone

PROVEN = ("scp41", "scpa1", "vc-exact_001", "vc-exact_009", "as20graph")
SMALL_AND_HARD = ("scpcyc06", "vc-exact_041", "exact_055")
SECONDS_FOR_GAPS = 30


def _to_prove(bench):
    for item in inputs(bench, also=PROVEN):
        if item.name in PROVEN and item.capacities == "unlimited":
            yield item.name, item.arguments
    for edges in (100, 200, 400):
        if bench.only in (name := f"sites {edges}"):
            yield name, [write(bench.scratch / "sites.json", "sites", edges)]


def _rival(bench, arguments, seconds):
    measure(VCHC, "convert", *arguments, "-o", plain := bench.scratch / "instance.json")
    return highs_alone(plain, "mip", seconds)


def proofs(bench):
    """HiGHS can take several times as long if another core is busy, so this needs an idle machine."""
    times = "Prove, s", "Verify, s", "HiGHS alone, s", "(Prove + Verify) / HiGHS"
    header("File", "Optimum", "Rows", "Nodes", "Proof, kB", "File, kB", *times)
    certificate = bench.scratch / "cert.json"
    for name, arguments in _to_prove(bench):
        proved = measure(VCHC, "optimize", *arguments, "-o", certificate, repeat=2)
        checked = measure(VERIFY, certificate, "--level", "optimum", "--json", repeat=2)
        document = json.loads(certificate.read_bytes())
        bound = document.get("bound", {"rows": (), "parts": ()})
        proof = json.dumps(document.get("dual") or bound, separators=(",", ":"))
        counts = len(bound["rows"]), sum(len(part["tree"]) for part in bound["parts"])
        sizes = len(proof) // 1000, certificate.stat().st_size // 1000
        rival = min((_rival(bench, arguments, 120) for _ in range(2)), key=lambda run: run["seconds"])
        ratio = (proved.seconds + checked.seconds) / rival["seconds"]
        theirs = (rival["seconds"], ratio) if rival["finished"] else ("stopped", "")
        row(name, checked.cost, *counts, *sizes, proved.seconds, checked.seconds, *theirs)


def gaps(bench):
    header("File", "Capacities", "Cost", "Bound", "Gap", "Seconds", "HiGHS's gap", "Seconds")
    for item in inputs(bench, also=PROVEN + SMALL_AND_HARD):
        if item.name in PROVEN and item.capacities == "unlimited":
            continue
        ours = measure(VCHC, "optimize", *item.arguments, "--time-limit", SECONDS_FOR_GAPS, "--json")
        rival = _rival(bench, item.arguments, ours.seconds)
        theirs = "no cover" if rival["value"] is None else "no bound"
        if rival["value"] and rival["bound"] > 0:
            theirs = gap(rival["value"] / rival["bound"])
        figures = ours.cost, ours.bound, gap(float(ours.figure("quotient"))), ours.seconds
        row(item.name, item.capacities, *figures, theirs, rival["seconds"])


def gap(quotient):
    percent = round(100 * (quotient - 1), 6)
    return f"{percent:,.0f}%" if percent >= 10 else f"{percent:.2g}%"
