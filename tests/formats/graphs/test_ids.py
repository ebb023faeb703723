"""Graph files whose ids are not where they seem to be."""

import json

import networkx as nx
import pytest

from tests.formats.reading import advice, edges, notes, read, refusal

NAMED = nx.Graph([("n0", "n1")])
nx.set_node_attributes(NAMED, {"n0": "ann", "n1": "bob"}, "name")
nx.set_node_attributes(NAMED, {"n0": "Ann", "n1": "Bob"}, "label")
GRAPHML = "\n".join(nx.generate_graphml(NAMED))


def node_link(ids, links, graph=None):
    nodes, links = [{"id": name} for name in ids], [{"source": u, "target": v} for u, v in links]
    return json.dumps(
        {"directed": False, "multigraph": False, "graph": graph or {}, "nodes": nodes, "links": links}
    )


def test_an_attribute_or_a_label_can_give_the_ids():
    assert edges(read(GRAPHML, columns={"id": "name"})) == [["ann", "bob"]]
    assert edges(read("\n".join(nx.generate_gexf(NAMED)), columns={"id": "label"})) == [["Ann", "Bob"]]
    assert edges(read("\n".join(nx.generate_gml(NAMED)), columns={"id": "name"})) == [["ann", "bob"]]
    assert '"ann" is repeated' in refusal(GRAPHML.replace("bob", "ann"), columns={"id": "name"})


def test_a_vertex_table_that_uses_an_attribute_is_advised_to_say_so():
    assert advice(refusal(GRAPHML, vertices="name,cost\nann,1\nbob,2")) == [["--column", "id=name"]]


@pytest.mark.parametrize(
    ("ids", "graph"),
    [(["a", "b", "c"], None), ([1, 2, 3], None), (["2", "0", "1"], None), ([2, 0, 1], [["name", ""]])],
)
def test_the_links_of_networkx_1_hold_positions(ids, graph):
    instance = read(node_link(ids, [(0, 1), (1, 2)], graph))
    assert instance.members == ((0, 1), (1, 2))
    assert "as positions" in notes(instance)


def test_links_that_hold_ids_stay_so_and_those_that_may_hold_either_are_refused():
    assert edges(read(node_link([2, 0, 1], [(2, 0), (0, 1)]))) == [["2", "0"], ["0", "1"]]
    assert "may hold ids, or positions" in refusal(node_link([2, 0, 1], [(0, 1), (0, 2)]))
