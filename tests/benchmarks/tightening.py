"""`solve`, `tighten`, and HiGHS alone for the same time. All with k = 2."""

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from tests.benchmarks.real_files import inputs
from tests.benchmarks.rivals import highs_alone


def run(bench):
    costs = "Cost before", "after", "of HiGHS alone"
    header("File", "Capacities", *costs, "Bound before", "after", "Seconds")
    plain, given, better = (bench.scratch / name for name in ("instance.json", "cert.json", "better.json"))

    def timed(*command, certificate):
        seconds = measure(VCHC, *command, "-o", certificate).seconds
        return seconds, measure(VERIFY, certificate, "--level", "bound", "--json")

    for item in inputs(bench, also=("scp41", "scpa1")):
        solving, before = timed("solve", *item.arguments, certificate=given)
        tightening, after = timed("tighten", given, certificate=better)
        measure(VCHC, "convert", *item.arguments, "-o", plain)
        rival = highs_alone(plain, "mip", solving + tightening, 2)
        theirs = "none" if rival["value"] is None else f"{rival['value']:.7g}"
        costs = before.cost, after.cost, theirs
        row(item.name, item.capacities, *costs, before.bound, after.bound, tightening)
