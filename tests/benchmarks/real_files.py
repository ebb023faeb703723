"""The public files with 50,000 incidences or more, with unlimited and with tight capacities."""

import csv
from dataclasses import dataclass
from pathlib import Path

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from vchc_ref import read_instance
from vchc_ref.instance import incidences
from vchc_ref.rational import Rational, ceiling

LEAST_INCIDENCES = 50_000
FORMATS = {"hmetis": "hmetis", "orlib": "orlib", "snap": "edgelist", "hyperedge-list": "edgelist"}


@dataclass
class Input:
    name: str
    capacities: str
    arguments: list
    """For `vchc solve`."""
    optimum: str


def inputs(bench, also=()):
    """Each large file twice. Tight capacities are c_v = ⌈Σ 1/|e|⌉ over v's edges, given as a vertex table."""
    with (bench.shared / "data" / "MANIFEST.tsv").open(newline="") as stream:
        manifest = list(csv.DictReader(stream, delimiter="\t"))
    for entry in manifest:
        path = (bench.shared / "data" / entry["file"]).resolve()
        name = Path(path).stem.removeprefix("hyperedges-")
        if entry["file"].startswith("hif") or bench.only not in name:
            continue
        kind = FORMATS.get(path.parent.name)
        instance = read_instance(path, format=kind)
        if incidences(instance) < LEAST_INCIDENCES and name not in also:
            continue
        arguments = [path, *(["--format", kind] if kind else [])]
        known = entry["known optimum"] or "?"
        yield Input(name, "unlimited", arguments, ("≤ " if "only" in known else "") + known.split()[0])

        shares = [0] * len(instance.vertex_ids)
        for members in instance.members:
            for v in members:
                shares[v] += Rational(1, len(members))
        table = bench.scratch / "tight.csv"
        rows = (f"{v},{ceiling(share, 1)}\n" for v, share in zip(instance.vertex_ids, shares, strict=True))
        table.write_text("id,capacity\n" + "".join(rows))
        yield Input(name, "tight", [*arguments, "--vertices", table], "?")


def run(bench):
    header("File", "Capacities", "Solve, s", "Verify, s", "Certificate, MB", "Cost", "Bound", "Optimum")
    certificate = bench.scratch / "cert.json"
    for item in inputs(bench):
        solved = measure(VCHC, "solve", *item.arguments, "-o", certificate, repeat=2)
        checked = measure(VERIFY, certificate, "--json", repeat=2)
        figures = (certificate.stat().st_size / 10**6, checked.figure("cost"), checked.figure("lower_bound"))
        row(item.name, item.capacities, solved.seconds, checked.seconds, *figures, item.optimum)
