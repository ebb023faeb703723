"""The public files with 50,000 incidences or more, with unlimited and with tight capacities."""

from dataclasses import dataclass

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from vchc_ref import read_instance
from vchc_ref.core.instance import incidences
from vchc_ref.core.rational import Rational, ceiling

LEAST_INCIDENCES = 50_000
PUBLIC_FILES = {
    "scp41.txt": "orlib",
    "scpa1.txt": "orlib",
    "scpcyc06.txt": "orlib",
    "vc-exact_041.gr": None,
    "vc-exact_001.gr": None,
    "vc-exact_009.gr": None,
    "exact_055.hgr": None,
    "heuristic_099.hgr": None,
    "frb59-26-1.mis": None,
    "ibm01.weight.hgr": "hmetis",
    "Email-Enron.txt": "edgelist",
    "as20graph.txt": "edgelist",
    "hyperedges-walmart-trips.txt": "edgelist",
}
"""The format, where the file does not tell."""


@dataclass
class Input:
    name: str
    capacities: str
    arguments: list
    """For `vchc solve`."""


def inputs(bench, also=()):
    """Each large file twice. Tight capacities are c_v = ⌈Σ 1/|e|⌉ over v's edges, given as a vertex table."""
    for file, kind in PUBLIC_FILES.items():
        if not (path := bench.find(file)):
            continue
        name = path.stem.removeprefix("hyperedges-")
        instance = read_instance(path, format=kind)
        if incidences(instance) < LEAST_INCIDENCES and name not in also:
            continue
        arguments = [path, *(["--format", kind] if kind else [])]
        yield Input(name, "unlimited", arguments)

        shares = [0] * len(instance.vertex_ids)
        for members in instance.members:
            for v in members:
                shares[v] += Rational(1, len(members))
        table = bench.scratch / "tight.csv"
        rows = (f"{v},{ceiling(share, 1)}\n" for v, share in zip(instance.vertex_ids, shares, strict=True))
        table.write_text("id,capacity\n" + "".join(rows))
        yield Input(name, "tight", [*arguments, "--vertices", table])


def run(bench):
    header("File", "Capacities", "Solve, s", "Verify, s", "Certificate, MB")
    certificate = bench.scratch / "cert.json"
    for item in inputs(bench):
        solved = measure(VCHC, "solve", *item.arguments, "-o", certificate, repeat=2)
        checked = measure(VERIFY, certificate, "--json", repeat=2)
        row(item.name, item.capacities, solved.seconds, checked.seconds, certificate.stat().st_size / 10**6)
