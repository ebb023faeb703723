"""HiGHS by itself on the paper's program (1): `highs_alone INSTANCE METHOD SECONDS [K]`.

METHOD is an LP method of HiGHS, or `mip` for the integer program with K·m copies. It prints the time
of the solve alone, without reading the file or building the model. The integer program leaves out what
ample capacity makes idle, as a careful user would; the LP is the paper's, whole.
"""

import json
import sys
import time
from itertools import accumulate

import highspy

from vchc_ref import read_instance
from vchc_ref.core.instance import edges_at


def program(instance, k, integral):
    n = columns = len(instance.weights)
    covering, rows = [[] for _ in instance.demands], []
    for v, edges in enumerate(edges_at(instance)):
        if integral and instance.capacities[v] >= sum(instance.demands[e] for e in edges):
            for e in edges:
                covering[e].append((v, instance.demands[e]))
            continue
        rows.append(capacity := [(v, instance.capacities[v])])
        for e in edges:
            covering[e].append((columns, 1))
            capacity.append((columns, -1))
            rows.append([(v, instance.demands[e]), (columns, -1)])
            columns += 1
    lp, everything = highspy.HighsLp(), covering + rows
    lp.num_col_, lp.num_row_ = columns, len(everything)
    lp.col_cost_ = [*map(float, instance.weights), *[0] * (columns - n)]
    lp.col_lower_ = [0] * columns
    lp.col_upper_ = [k * m for m in instance.multiplicities] + [highspy.kHighsInf] * (columns - n)
    lp.row_lower_ = [*map(float, instance.demands), *[0] * len(rows)]
    lp.row_upper_ = [highspy.kHighsInf] * len(everything)
    lp.a_matrix_.format_ = highspy.MatrixFormat.kRowwise
    lp.a_matrix_.start_ = [0, *accumulate(map(len, everything))]
    lp.a_matrix_.index_ = [column for entries in everything for column, _ in entries]
    lp.a_matrix_.value_ = [float(value) for entries in everything for _, value in entries]
    if integral:
        kinds = highspy.HighsVarType
        lp.integrality_ = [kinds.kInteger] * n + [kinds.kContinuous] * (columns - n)
    return lp


def main(path, method, seconds, k="1"):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("time_limit", float(seconds))
    if method != "mip":
        highs.setOptionValue("solver", method)
        highs.setOptionValue("run_crossover", "off")
    highs.passModel(program(read_instance(path), int(k), method == "mip"))
    start = time.perf_counter()
    highs.run()
    taken, info = time.perf_counter() - start, highs.getInfo()
    finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    value = info.objective_function_value if highs.getSolution().value_valid else None
    print(json.dumps({"seconds": taken, "finished": finished, "value": value, "bound": info.mip_dual_bound}))


if __name__ == "__main__":
    main(*sys.argv[1:])
