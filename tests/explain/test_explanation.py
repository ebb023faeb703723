"""The numbers behind the text and the page."""

from functools import reduce
from operator import getitem

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.building import instance
from tests.checker.cases import BRANCHED
from tests.checker.test_branching import corruptions
from tests.checker.vectors import with_verdict
from tests.explain.samples import CLINICS, chain, examined, solved, underserved
from vchc_ref.checker import verify
from vchc_ref.explain.explanation import Explanation
from vchc_ref.explain.figures import figure
from vchc_ref.explain.page.rendering import page
from vchc_ref.explain.text import text_lines
from vchc_ref.formats.certificates.opening import examine
from vchc_ref.testing import instances


def sides(explanation, name):
    (account,) = (account for account in explanation.accounts if account.check.name == name)
    return [(witness.left, witness.right, witness.slack, witness.place) for witness in account.witnesses]


def assert_agrees_with_the_checker(explanation):
    for check, _, witnesses in explanation.accounts:
        assert check.holds == all(witness.is_met for witness in witnesses), check


@given(instances(), st.integers(1, 3))
def test_in_a_verified_run_every_comparison_is_met(problem, k):
    explanation = Explanation(examined(solved(problem, k)))
    assert explanation.report.verified
    assert_agrees_with_the_checker(explanation)


@pytest.mark.parametrize("file", with_verdict("rejected"), ids=lambda file: file.stem)
def test_a_check_fails_just_if_it_shows_a_comparison_that_is_not_met(file):
    assert_agrees_with_the_checker(Explanation(examine(file)))


def test_lemma_9_fails_if_the_papers_own_inequality_does():
    document = solved(instance([(1, 1, 1)], [([0], 1)])) | {"assignment": [["1/10"]]}
    explanation = Explanation(examined(document))
    assert "lemma-9" in [check.name for check in explanation.failures]
    assert sides(explanation, "lemma-9")[-1] == (1, mpq(1, 5), mpq(-4, 5), "")


def test_the_sides_of_the_clinics():
    explanation = Explanation(examined(solved(CLINICS)))
    bound, value, eta = mpq(49190, 11), mpq(150910, 33), mpq(3340, 33)
    old_town = 'pending vertex "Old Town"'
    assert sides(explanation, "lemma-5") == [
        (160, 160, 0, old_town),
        (1000, 1000, 0, f'{old_town} of edge "Market"'),
    ]
    assert sides(explanation, "lemma-9")[-1][:2] == (4850, 3 * value - 160 * mpq(248, 33))
    assert sides(explanation, "lemma-10") == [(value, 2 * bound, 2 * bound - value, "")]
    assert [side[:2] for side in sides(explanation, "lemma-11")] == [
        (5850, 3 * value - 2 * eta),
        (5850, 4 * bound),
    ]
    assert [account.check.name for account in explanation.accounts if not account.witnesses] == ["hall-set"]


def test_any_well_shaped_tree_is_explained():
    for document in corruptions(BRANCHED):
        if verify(document, level="bound").verdict != "malformed":
            explanation = Explanation(examined(document))
            assert_agrees_with_the_checker(explanation)
            assert "How the lower bound arises" in text_lines(explanation)
    assert b"branch on x(&#34;b&#34;)" in page(Explanation(examined(BRANCHED)))


def test_a_rejected_certificate_shows_its_worst_place_not_its_first():
    document = underserved()
    document["assignment"][3] = [40, 0]
    assert sides(Explanation(examined(document)), "cover") == [(40, 140, -100, 'edge "Campus"')]


def test_short_lists_keep_the_places_where_a_check_fails():
    document = solved(chain(200))
    document["assignment"][100] = [0, 0]
    document["dual"]["y"][100] = 0
    middle = document["proof"]["saturation_order"][60]
    document["dual"]["z"][middle["vertex"]] = 10**6
    explanation = Explanation(examined(document), rows=4)
    assert 100 in explanation.served().positions
    assert 60 in [event.number for _, event in explanation.steps()]


@pytest.mark.parametrize("rows", [1, 2, 10, 1000])
def test_shown_and_skipped_steps_add_up(rows):
    explanation = Explanation(examined(solved(chain(50))), rows)
    steps, count = explanation.steps(), len(explanation.events)
    assert len(steps) == min(rows, count)
    assert sum(skipped + 1 for skipped, _ in steps) == count


def test_load_without_capacity_and_a_huge_negative_load_are_shown():
    document = solved(instance([(1, 0, 1), (1, 1, 0), (1, 2, 1)], [([0, 1, 2], 2)]))
    document["assignment"] = [[1, 1, "-1e5000"]]
    explanation = Explanation(examined(document))
    assert sides(explanation, "multiplicity") == [(1, 0, -1, 'vertex "v0"')]
    assert b"REJECTED" in page(explanation)


def number_paths(value, path):
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            if key not in ("vertex", "released"):
                yield from number_paths(value[key], (*path, key))
    else:
        yield path


@settings(max_examples=120)
@given(instances().filter(lambda problem: problem.vertex_ids), st.integers(1, 3), st.data())
def test_any_well_shaped_certificate_is_explained(problem, k, data):
    document = solved(problem, k)
    numbers = st.sampled_from([0, -1, 1, "-7/3", "1e400", "-1e5000", "1e-5000"])
    paths = [
        path
        for key in ("assignment", "dual", "proof")
        for path in number_paths(document.get(key, []), (key,))
    ]
    for *path, last in data.draw(st.lists(st.sampled_from(paths), max_size=8)) if paths else ():
        reduce(getitem, path, document)[last] = data.draw(numbers)
    vertices = st.integers(0, len(problem.vertex_ids) - 1)
    if "proof" in document and data.draw(st.booleans()):
        steps = st.fixed_dictionaries({"vertex": vertices, "time": numbers, "released": st.lists(vertices)})
        document["proof"]["saturation_order"] = data.draw(st.lists(steps, max_size=6))
    if problem.edge_ids and data.draw(st.booleans()):
        document["hall_set"] = data.draw(st.lists(st.integers(0, len(problem.edge_ids) - 1), max_size=3))

    explanation = Explanation(examined(document), rows=data.draw(st.sampled_from([1, 30])))
    text, html = "\n".join(text_lines(explanation)), page(explanation).decode()
    assert f"<title>{explanation.report.verdict.upper()}: " in html
    assert text.count("FAILS") == html.count(">fails<") == len(explanation.failures)
    assert_agrees_with_the_checker(explanation)
    assert all(check.message in text for check in explanation.failures)


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (mpq(-22, 3), "-22/3"),
        (mpq(1, 10**5), "1e-5"),
        (mpq(10**8, 3), "~33333333"),
        (10**15 + 1, "~1e+15"),
    ],
)
def test_a_figure_is_exact_or_marked(value, text):
    assert figure(value) == text
