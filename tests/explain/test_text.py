from tests.checker.cases import BRANCHED
from tests.explain.samples import CLINICS, NO_COVER, awkward, chain, examined, solved, underserved
from vchc_ref.explain.explanation import Explanation
from vchc_ref.explain.text import text_lines


def lines(document):
    return [" ".join(line.split()) for line in text_lines(Explanation(examined(document)))]


def test_the_run_is_told_step_by_step():
    assert [line for line in lines(solved(CLINICS)) if line.startswith("step")][::2] == [
        'step 0, time 6.25: "Old Town" saturates and becomes pending: its open edges ask for 330, '
        "and it can give 160.",
        'step 2, time 248/33: "Harbour" saturates and is released together with "Old Town". '
        'That closes "Docks", "Market", with demand 200.',
    ]


def test_loads_payments_and_lemmas():
    told = lines(solved(CLINICS))
    assert '"University" 320 150 3 2 3300 past its limit' in told
    assert "It costs 1000 and gets 39680/33, less k*m*eta = 6680/33:" in told
    assert '6160/3 from "Campus" (280 at 22/3)' in told
    assert "the cost <= ratio * lower bound: 5850 <= 196760/11; slack 132410/11" in told
    assert all(line.isascii() for line in told)


def test_a_failure_has_the_checkers_message_and_its_sides():
    told = lines(underserved())
    at = told.index("FAILS cover: Every edge gets its demand.")
    assert "Docks" in told[at + 1]
    assert told[at + 2] == 'the amount served >= the demand: 100 >= 110; slack -10 at edge "Docks" (not met)'


def test_an_infeasible_certificate_shows_its_hall_set():
    told = lines(solved(NO_COVER))
    assert "Its edges ask for 3. With k times the multiplicities, their vertices give 2." in told
    assert "the set's demand > what its vertices hold: 3 > 2; slack 1" in told


def test_a_certificate_without_a_proof_has_no_run():
    document = solved(CLINICS)
    del document["proof"]
    told = lines(document)
    assert "Loads against capacities" in told
    assert "The run" not in told
    assert any("no proof section" in line for line in told)


def test_a_tree_is_told_case_by_case():
    told = lines(BRANCHED)
    assert '0 prices 3 x("a") + 2 x("b") + x("c") >= 4' in told
    assert [line for line in told if line.startswith("node")] == [
        'node 0, all covers: narrow 1 range, and branch on x("b")',
        'node 1, x("b") <= 0: costs at least 12, by 1 row',
        'node 2, x("b") >= 1: branch on x("a")',
        'node 3, x("a") <= 0: costs at least 8, by 1 row',
        'node 4, x("a") >= 1: costs at least 7, by 0 rows',
    ]


def test_a_large_instance_is_summarised():
    told = lines(solved(chain(2000)))
    assert len(told) < 330
    assert any(line.endswith("steps left out; --rows shows more") for line in told)


def test_ids_cannot_act_on_a_terminal_or_pass_for_a_verdict():
    for line in text_lines(Explanation(examined(solved(awkward())))):
        assert line.isprintable()
        assert "VERIFIED" not in line
