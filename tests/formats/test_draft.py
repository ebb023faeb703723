from unittest.mock import patch

import pytest
from gmpy2 import mpq
from hypothesis import given
from hypothesis import strategies as st

from tests.formats.reading import edges, notes, read, refusal
from vchc_ref import InputError, Limits, read_instance
from vchc_ref.formats.draft import Draft, finish


def build(rows, vertices=({"id": 0}, {"id": 1}, {"id": 2}), **options):
    records = [{"vertices": row, "demand": demand} for row, demand in rows]
    return read_instance({"vertices": vertices, "edges": records}, **options)


def test_options_fill_only_the_gaps():
    vertices = [{"id": 0, "capacity": "unlimited"}, {"id": 1, "capacity": 0, "multiplicity": 4}, {"id": 2}]
    instance = build([([0, 1, 2], 7)], vertices, capacity="3/2", multiplicity="unlimited")
    assert instance.capacities == (7, 0, mpq(3, 2))
    assert instance.multiplicities == (1, 4, 5)
    assert "capacity 1.5 for 1 of 3, multiplicity unlimited for 2 of 3" in notes(instance)
    assert build([([0], 7)], capacity=0, multiplicity="unlimited").multiplicities == (0, 0, 0)


def test_an_option_that_fills_nothing_is_reported():
    assert "Ignored --capacity" in notes(build([], [{"id": 0, "capacity": 1}], capacity=2))


def test_bad_options():
    assert "must not be negative" in refusal("p td 0 0", capacity=-1)
    assert "whole number" in refusal("p td 0 0", multiplicity="1.5")


def test_a_whole_sum_of_fractions_is_an_int():
    capacity = build([([0], "1/2"), ([0, 1], "1/2")]).capacities[0]
    assert (capacity, type(capacity)) == (1, int)


def test_a_clean_file_has_one_note():
    assert len(read("p td 3 2\n1 2\n2 3").notes) == 1


def test_repeated_edges_are_kept_or_merged():
    rows = [([0, 1], 2), ([1, 0], 2), ([0, 1, 1], 2), ([0, 1], 3)]
    kept, merged = build(rows), build(rows, merge_repeated=True)
    assert kept.capacities == (9, 9, 0)
    assert "Kept 2 repeated edges" in notes(kept)
    assert "names it twice, in 1 edge" in notes(kept)
    assert (merged.edge_ids, merged.demands, merged.capacities) == (("0", "3"), (2, 3), (5, 5, 0))
    assert "Merged away 2 repeated edges" in notes(merged)
    assert "Kept 1 edge with an earlier edge's vertices but another demand" in notes(merged)
    assert read_instance(kept, merge_repeated=True).edge_ids == ("0", "3")


@given(st.sampled_from([(2, 2), (0, 4)]), st.data())
def test_merging_keeps_the_first_of_each_set_and_demand(sizes, data):
    row = st.lists(st.integers(0, 2), min_size=sizes[0], max_size=sizes[1])
    rows = data.draw(st.lists(st.tuples(row, st.integers(1, 2))))
    keys = [(set(row), demand) for row, demand in rows]
    expected = [[*dict.fromkeys(map(str, row))] for e, (row, _) in enumerate(rows) if keys[e] not in keys[:e]]
    assert edges(build(rows, merge_repeated=True)) == expected


def test_a_long_demand_is_refused_before_it_becomes_each_capacity():
    rows = [([0, 1, 2], "1" * 5000 + "/2")]
    assert build(rows).capacities[0] > 10**4000
    with pytest.raises(InputError, match="--max-work"):
        build(rows, limits=Limits(max_work=10**5))


def test_no_number_is_hashed_to_find_repeated_edges():
    class Unhashable(int):
        __hash__ = None

    long = tuple(map(Unhashable, [*range(200), 0]))
    draft = Draft(kind="", vertex_ids=[*map(str, range(200))], members=[long, long[::-1], long])
    draft.columns["demand"] = [*map(Unhashable, (5, 5, 6))]
    with patch("vchc_ref.formats.draft.check_instance"):  # It is the checker's, and has its own tests.
        instance = finish(draft, "", {}, merge_repeated=True, limits=Limits())
    assert (instance.edge_ids, instance.members[0]) == (("0", "2"), long[:-1])


def test_the_first_note_gives_an_edge_in_words():
    first = read("id,demand,vertices\nr1,2.5,A B A\nr2,1,C").notes[0]
    assert first.endswith('edge "r1" (demand 2.5) may be served by "A", "B".')
    assert '"5" and 2 more.' in read("vertices\n1 2 3 4 5 6 7").notes[0]


def test_merging_is_not_advised_for_edges_with_names():
    text = "id,vertices\nAnn,a b\nBob,a b"
    assert "--merge-repeated" not in notes(read(text))
    assert "--merge-repeated" in notes(read(text, columns={"id": None}))
    assert 'gone with them: "Bob"' in notes(read(text, merge_repeated=True))
