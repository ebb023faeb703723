"""`solve`, `tighten` without and with HiGHS, and HiGHS alone for the same time. All with k = 2."""

from tests.benchmarks.measuring import VCHC, VERIFY, header, measure, row
from tests.benchmarks.real_files import inputs
from tests.benchmarks.rivals import highs_alone


def run(bench):
    header("File", "Capacities", "Optimum", "`solve`", "`tighten --no-highs`", "`tighten`", "HiGHS alone")
    plain, given, better = (bench.scratch / name for name in ("instance.json", "cert.json", "better.json"))

    def cell(run, certificate):
        checked = measure(VERIFY, certificate, "--level", "bound", "--json")
        return f"{checked.figure('cost')} / {checked.figure('lower_bound')} ({run.seconds:.1f} s)"

    for item in inputs(bench, also=("scp41", "scpa1")):
        solved = measure(VCHC, "solve", *item.arguments, "-o", given)
        cells = [
            cell(solved, given),
            cell(measure(VCHC, "tighten", given, "-o", better, "--no-highs"), better),
        ]
        tightened = measure(VCHC, "tighten", given, "-o", better)
        cells.append(cell(tightened, better))
        measure(VCHC, "convert", *item.arguments, "-o", plain)
        rival = highs_alone(plain, "mip", solved.seconds + tightened.seconds, 2)
        cost = "none" if rival["value"] is None else f"{rival['value']:.7g}"
        cells.append(f"{cost} / {max(rival['bound'], 0):.7g} ({rival['seconds']:.1f} s)")
        row(item.name, item.capacities, item.optimum, *cells)
