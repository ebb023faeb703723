"""The shortfall and plans with unserved demand, against enumeration, and as each command shows them."""

import json
from itertools import combinations, product

import openpyxl
import pandas as pd
import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.building import document, instance
from vchc_ref import InputError, optimize, read_instance, solve, tighten
from vchc_ref.checker import verify
from vchc_ref.cli import main

SHORT = instance([(10, 4, 1), ("42.75", 5, 2), (1, 9, 0)], [([0], 6), ([1], 3), ([2], 1), ([], 0)])
"""e0 lacks 2 at the full v0, and e2 has only a closed vertex."""
_amounts = st.integers(0, 6) | st.builds(mpq, st.integers(1, 12), st.sampled_from([2, 3]))


@st.composite
def small_instances(draw):
    vertices = draw(st.lists(st.tuples(_amounts, _amounts, st.integers(0, 2)), min_size=1, max_size=4))
    members = st.lists(st.integers(0, len(vertices) - 1), unique=True)
    return instance(vertices, draw(st.lists(st.tuples(members, _amounts), max_size=5)))


def least_unserved(problem, copies):
    """By Hall's theorem, the most by which some edges ask for more than their vertices give."""
    edges = range(len(problem.demands))
    return max(
        sum(problem.demands[e] for e in chosen)
        - sum(copies[v] * problem.capacities[v] for v in {v for e in chosen for v in problem.members[e]})
        for size in range(len(edges) + 1)
        for chosen in combinations(edges, size)
    )


def cheapest(problem, allowance):
    plans = product(*(range(m + 1) for m in problem.multiplicities))
    costs = [
        sum(x * w for x, w in zip(copies, problem.weights, strict=True))
        for copies in plans
        if least_unserved(problem, copies) <= allowance
    ]
    return min(costs, default=None)


@given(small_instances(), _amounts)
def test_the_shortfall_and_the_cheapest_plan_agree_with_enumeration(problem, allowance):
    shortfall = least_unserved(problem, problem.multiplicities)
    assert solve(problem, 1).shortfall == solve(problem, 3).shortfall == shortfall
    just_below = [shortfall - mpq(1, 10**9)] if shortfall else []
    for unserved in (allowance, shortfall, *just_below):
        result = optimize(problem, unserved=unserved, use_highs=False)
        assert (result.cost, result.shortfall) == (cheapest(problem, unserved), shortfall)
        assert result.is_optimal == (unserved >= shortfall)
        if result.is_optimal:
            copies = [result.copies.get(name, 0) for name in problem.vertex_ids]
            served = sum(sum(shares.values()) for shares in result.assignment.values())
            assert result.unserved == least_unserved(problem, copies) == sum(problem.demands) - served


@given(small_instances())
def test_the_full_vertices_are_those_where_capacity_would_help(problem):
    shortfall = least_unserved(problem, problem.multiplicities)
    helpful = [
        name
        for v, name in enumerate(problem.vertex_ids)
        if problem.multiplicities[v]
        and least_unserved(problem, [m + (u == v) for u, m in enumerate(problem.multiplicities)]) < shortfall
    ]
    rows = solve(problem).tables()["summary"]
    assert [row["value"] for row in rows if row["item"] == "full vertex"] == helpful


def test_no_cover_is_told_with_its_causes_and_the_way_on():
    assert str(solve(SHORT)).splitlines()[-4:] == [
        "Shortfall    3 of the demand of 10 (30%) has to stay unserved within the original limits",
        'Out of reach no vertex can serve 1 edge: "e2"',
        'Full         1 vertex is full, and more capacity there would help: "v0"',
        "Next         vchc optimize with --unserved 3 finds the cheapest plan that serves the rest",
    ]


@pytest.mark.parametrize("unserved", [3, "3", "30%", "30 %", 3.0, "6/2", mpq(3)])
def test_an_amount_or_a_share(unserved):
    result = optimize(SHORT, unserved=unserved, use_highs=False)
    assert (result.copies, result.unserved) == ({"v0": 1, "v1": 1}, 3)
    assert result.instance.description.endswith("at most 3, stays unserved.")
    assert verify(result.to_bytes(), level="optimum").verified


@pytest.mark.parametrize("unserved", [-1, "101%", "some", "", True, float("nan"), float("inf"), [3]])
def test_a_bad_allowance_is_refused(unserved):
    with pytest.raises(InputError, match="--unserved"):
        optimize(SHORT, unserved=unserved)


def test_a_new_allowance_replaces_the_old_one():
    first = optimize(SHORT, unserved=3, use_highs=False)
    for source in (first, first.to_dict()):
        with pytest.warns(UserWarning, match="dropped.*another problem"):
            again = optimize(source, unserved=6, use_highs=False)
        assert again.to_bytes() == optimize(SHORT, unserved=6, use_highs=False).to_bytes()
    assert tighten(first.to_bytes(), use_highs=False).unserved == 3


@pytest.mark.parametrize(("name", "weight"), [("unserved", 0), ("(unserved)", 0), ("vchc:unserved", 1)])
def test_a_vertex_of_the_user_is_never_taken_for_the_free_one(name, weight):
    description = optimize(SHORT, unserved=3, use_highs=False).instance.description
    own = {"vertices": [{"id": name, "weight": weight}], "edges": [{"vertices": [name]}]}
    result = solve(own | {"description": description})
    assert (result.copies, result.unserved) == ({name: 1}, 0)


def test_the_id_of_the_free_vertex_cannot_be_shared():
    with pytest.raises(InputError, match="rename that vertex"):
        optimize({"vertices": [{"id": "vchc:unserved"}], "edges": []}, unserved=1)


def test_the_tables_hold_plain_numbers():
    tables = optimize(SHORT, unserved=3, use_highs=False).tables()
    assert json.loads(json.dumps(tables)) == tables
    assert tables["vertices"] == [
        {"vertex": "v0", "copies": 1, "limit": 1, "cost": 10, "load": 4, "room": 0},
        {"vertex": "v1", "copies": 1, "limit": 2, "cost": 42.75, "load": 3, "room": 2},
    ]
    assert pd.DataFrame(tables["assignment"])[["served", "unserved"]].sum().tolist() == [7, 3]
    summary = {row["item"]: row["value"] for row in tables["summary"]}
    assert (summary["verdict"], summary["cost"], summary["copies"]) == ("optimal", 52.75, 2)
    huge = solve(instance([(mpq(10**5000, 3), 1, 1)], [([0], 1)])).tables()
    assert json.loads(json.dumps(huge))["vertices"][0]["cost"] == "3.3333333333333333e+4999"


@pytest.mark.parametrize(
    ("multiplicity", "k", "verdict"), [(2, 2, "optimal"), (1, 2, "past the limits"), (1, 1, "infeasible")]
)
def test_the_verdict(multiplicity, k, verdict):
    rows = solve(instance([(1, 1, multiplicity)], [([0], 2)]), k).tables()["summary"]
    assert rows[0] == {"item": "verdict", "value": verdict}


def test_each_command_calls_the_demand_unserved(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "short.json").write_text(json.dumps(SHORT.to_dict()))

    def printed(command, code=0):
        assert main(command.split()) == code
        return capsys.readouterr().out

    told = json.loads(printed("optimize short.json --json -o none.json", 1))
    assert (told["shortfall"], told["out_of_reach"], told["full"]) == (3, ["e2"], ["v0"])
    assert "3 of the demand of 10 has to stay unserved" in printed("explain none.json")
    assert "leaves at most 2.5 unserved" in printed("optimize short.json --unserved 25%", 1)
    assert 'where 4 may be: "e0" 2, "e2" 1' in printed(
        "optimize short.json --no-highs --unserved 4 -o c.json"
    )
    told = json.loads(printed("optimize c.json --no-highs --json"))
    assert (told["copies"], told["unserved"], told["cost"]) == ({"v0": 1, "v1": 1}, 3, "211/4")
    assert '"v0" 4, unserved 2' in printed("explain c.json")
    page = printed("explain c.json --html -")
    assert "<b>3</b> of the demand stays" in page
    assert "All demand" not in page
    plan = printed("export c.json --to csv -o -")
    assert "unserved,,e0,2,2" in plan
    assert "vchc:" not in plan
    printed("export c.json --to xlsx -o plan.xlsx")
    book = openpyxl.load_workbook("plan.xlsx")
    assert book.sheetnames == ["Plan", "Summary", "Vertices", "Assignment"]
    for name, rows in optimize(read_instance("c.json"), use_highs=False).tables().items():
        assert list(book[name.capitalize()].values) == [tuple(rows[0]), *(tuple(r.values()) for r in rows)]


def test_solve_takes_no_allowance(tmp_path):
    (tmp_path / "a.json").write_text(json.dumps(document([], [])))
    with pytest.raises(SystemExit, match="2"):
        raise SystemExit(main(["solve", str(tmp_path / "a.json"), "--unserved", "1"]))


def test_the_free_vertex_is_known_in_any_order():
    turned = optimize(SHORT, unserved=3, use_highs=False).instance.to_dict()
    for listed in (turned["vertices"], *(edge["vertices"] for edge in turned["edges"])):
        listed.reverse()
    result = optimize(turned, use_highs=False)
    assert (result.copies, result.unserved) == ({"v0": 1, "v1": 1}, 3)
    assert 'where 3 may be: "e0" 2, "e2" 1' in str(result)
    assert verify(result, level="optimum", instance=SHORT, unserved=3).unserved == 3
    assert optimize(turned, unserved=6, use_highs=False).cost == optimize(SHORT, unserved=6).cost
