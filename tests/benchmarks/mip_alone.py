"""A MIP solver by itself on program (1) in shares h/d: `mip_alone highs|scip INSTANCE SECONDS`.

It gets one thread and a relative gap of 0. The time that is printed is that of the solve alone, without
reading the file or building the model. SCIP comes with `pip install pyscipopt`.
"""

import json
import sys
import time
from itertools import accumulate
from typing import NamedTuple

from vchc_ref import read_instance
from vchc_ref.core.instance import edges_at


class Program(NamedTuple):
    """The columns are the copies, which are whole, and then the shares. A row is (terms, least sum)."""

    weights: list
    limits: list
    shares: int
    rows: list


def program_of(instance):
    column = len(instance.weights)
    serving, rows = [[] for _ in instance.demands], []
    for v, edges in enumerate(edges_at(instance)):
        load = [(v, float(instance.capacities[v]))]
        for e in edges:
            serving[e].append((column, 1.0))
            load.append((column, -float(instance.demands[e])))
            rows.append(([(v, 1.0), (column, -1.0)], 0.0))
            column += 1
        rows.append((load, 0.0))
    rows += [(terms, 1.0) for terms, demand in zip(serving, instance.demands, strict=True) if demand]
    weights, limits = [*map(float, instance.weights)], [*map(float, instance.multiplicities)]
    return Program(weights, limits, column - len(weights), rows)


def with_highs(program, seconds):
    import highspy

    highs = highspy.Highs()
    for name, value in {
        "output_flag": False,
        "threads": 1,
        "mip_rel_gap": 0.0,
        "time_limit": seconds,
    }.items():
        highs.setOptionValue(name, value)
    copies, shares = len(program.weights), program.shares
    costs, upper = program.weights + [0.0] * shares, program.limits + [1.0] * shares
    highs.addCols(copies + shares, costs, [0.0] * (copies + shares), upper, 0, [], [], [])
    highs.changeColsIntegrality(copies, range(copies), [highspy.HighsVarType.kInteger] * copies)
    terms, floors = zip(*program.rows, strict=True)
    starts = [0, *accumulate(map(len, terms))][:-1]
    columns, values = zip(*(term for row in terms for term in row), strict=True)
    highs.addRows(
        len(floors), floors, [highspy.kHighsInf] * len(floors), len(values), starts, columns, values
    )
    start = time.perf_counter()
    highs.run()
    taken, info = time.perf_counter() - start, highs.getInfo()
    finished = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    value = info.objective_function_value if highs.getSolution().value_valid else None
    return {"seconds": taken, "finished": finished, "value": value, "bound": info.mip_dual_bound}


def with_scip(program, seconds):
    from pyscipopt import Model, quicksum

    scip = Model()
    scip.hideOutput()
    scip.setParam("limits/time", seconds)
    columns = [
        scip.addVar(vtype="I", ub=m, obj=w) for w, m in zip(program.weights, program.limits, strict=True)
    ]
    columns += [scip.addVar(ub=1) for _ in range(program.shares)]
    for terms, floor in program.rows:
        scip.addCons(quicksum(value * columns[column] for column, value in terms) >= floor)
    start = time.perf_counter()
    scip.optimize()
    taken, finished = time.perf_counter() - start, scip.getStatus() == "optimal"
    value = scip.getObjVal() if scip.getNSols() else None
    return {"seconds": taken, "finished": finished, "value": value, "bound": scip.getDualbound()}


if __name__ == "__main__":
    solver, path, seconds = sys.argv[1:]
    run = {"highs": with_highs, "scip": with_scip}[solver]
    print(json.dumps(run(program_of(read_instance(path)), float(seconds))))
