"""GraphML, GEXF, GML, Pajek, node-link JSON, adjacency lists and edge lists with data."""

import json

import pytest
from gmpy2 import mpq

from tests.formats.reading import edges, notes, read, refusal
from vchc_ref import Limits, read_instance

LONG = "0.12345678901234567890123"
TEMPLATES = {
    "graphml": '<graphml><key id="w" for="node" attr.name="{node}" attr.type="double"/>'
    '<key id="d" for="edge" attr.name="{edge}" attr.type="double"/><graph edgedefault="undirected">'
    '<node id="a"><data key="w">{value}</data></node><node id="b"/><node id="c"/>'
    '<edge source="c" target="b"><data key="d">{value}</data></edge><edge source="a" target="b" id="1"/>'
    '<edge source="a" target="b" id="1" directed="true"/></graph></graphml>',
    "gexf": '<gexf xmlns="http://gexf.net/1.3"><graph><attributes class="node">'
    '<attribute id="0" title="{node}" type="double"/></attributes><attributes class="edge">'
    '<attribute id="0" title="{edge}" type="double"/></attributes><nodes><node id="a"><attvalues>'
    '<attvalue for="0" value="{value}"/></attvalues></node><node id="b"/><node id="c"/></nodes><edges>'
    '<edge source="c" target="b" type="mutual"><attvalues><attvalue for="0" value="{value}"/></attvalues>'
    '</edge><edge source="a" target="b" id="1"/><edge source="a" target="b" id="1"/></edges></graph></gexf>',
    "gml": 'Creator "me"\ngraph\n[ node [ id 5 label "a" {node} {value} ] node [ id 6 label "b" ]\n'
    'node [ id 7 label "c" ] edge [ source 7 target 6 {edge} {value} ] edge [ source 5 target 6 ]\n'
    "edge [ source 5 target 6 ] ]",
    "pajek": '*Network n\n*Vertices 3\n1 "a" 0 0 box {node} {value}\n2 b\n3 c\n*Arcs\n3 2 {edge} {value}\n'
    "*Edgeslist\n1 2 2\n",
    "nodelink": '{{"nodes": [{{"id": "a", "{node}": {value}, "x": NaN}}, {{"id": "b"}}, {{"id": "c"}}],'
    '"links": [{{"source": "c", "target": "b", "{edge}": {value}}}, {{"source": "a", "target": "b",'
    '"key": 0}}, {{"source": "a", "target": "b", "key": 0}}], "multigraph": false}}',
}
each_format = pytest.mark.parametrize("format", TEMPLATES)


def written(format, node="weight", edge="demand", value=LONG):
    return TEMPLATES[format].format(node=node, edge=edge, value=value)


@each_format
@pytest.mark.parametrize(("text", "value"), [(LONG, mpq(LONG)), ("1e5", 10**5)])
def test_numbers_are_exact_and_edges_keep_their_number_and_order(format, text, value):
    instance = read(written(format, value=text))
    assert instance == read(written(format, value=text), format=format)
    assert edges(instance) == [["c", "b"], ["a", "b"], ["a", "b"]]
    assert (instance.weights, instance.demands) == ((value, 1, 1), (value, 1, 1))


@each_format
def test_usual_chosen_and_other_attributes(format):
    expected = read(written(format))
    assert read(written(format, "Cost", "weight")) == expected
    assert read(written(format, "size", "load"), columns={"weight": "size", "demand": "load"}) == expected
    assert '"size", use --column' in notes(read(written(format, "size")))
    assert "may hold the weight" in refusal(written(format, "unit_cost"))


@each_format
@pytest.mark.parametrize(
    ("value", "limits", "cause"),
    [
        ("1e99999", Limits(), "--max-exponent"),
        ("1" * 50, Limits(max_digits=40), "--max-digits"),
        ("1", Limits(max_count=2), "--max-count"),
        ("1", Limits(max_bytes=50), "--max-bytes"),
        ("-1", Limits(), "must not be negative"),
    ],
)
def test_limits(format, value, limits, cause):
    assert cause in refusal(written(format, value=value), limits=limits)


@pytest.mark.parametrize("text", [*map(written, ["graphml", "gexf", "gml", "nodelink"]), "a b {'x': [[1]]}"])
def test_depth(text):
    assert "--max-depth" in refusal(text, limits=Limits(max_depth=1))


@pytest.mark.parametrize("format", ["graphml", "gexf"])
@pytest.mark.parametrize(
    "entity", ['ENTITY b "1"', 'ENTITY b SYSTEM "no-such-file"', 'ATTLIST node b CDATA "1"']
)
def test_entities_are_not_expanded(format, entity):
    assert "not expanded" in refusal(f"<!DOCTYPE a [<!{entity}>]>" + written(format, value="&b;"))


def test_graphml_defaults_groups_and_its_own_encoding():
    text = (
        '<?xml version="1.0" encoding="ISO-8859-1"?><!-- remark --><graphml><key id="w" attr.name="capacity">'
        '<default>4</default></key><graph><node id="é"><graph><node id="b"><data key="w">5</data></node>'
        '<edge id="e" source="b" target="é"/></graph></node></graph></graphml>'
    )
    instance = read(text.encode("latin-1"))
    assert (edges(instance), instance.edge_ids, instance.capacities) == ([["b", "é"]], ("e",), (4, 5))
    assert "nested graphs" in notes(instance)
    assert "Skipped 1 comment" in notes(instance)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (
            'graph [ node [ id 1 label "a" ] # b\nnode [ id 2 label "a" ] edge [ source 1 target 2 ] ]',
            [["1", "2"]],
        ),
        ('*Vertices 2\n1 "a"\n2 "a"\n*Edges\n1 2', [["1", "2"]]),
        ('*Vertices 3\n*Arcs :1 "likes"\n1 2\n% remark\n*Edges\n2 3', [["1", "2"], ["2", "3"]]),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0", [["1", "2"], ["2", "3"]]),
        ("*Vertices 3 1\n*Matrix\n0 1", [["1", "3"]]),
        ('{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0}]}', [["1", "0"]]),
        (
            '{"nodes": [{"id": [0, "a"]}], "edges": [{"source": [0, "a"], "target": [0, "a"]}]}',
            [["(0, 'a')"]],
        ),
        ("(0, 0) (0, 1) {'colour': '#fff'}", [["(0, 0)", "(0, 1)"]]),
        ("New York,b,{'weight': np.float64(2.5)}", [["New York", "b"]]),
    ],
)
def test_other_spellings(text, rows):
    assert edges(read(text)) == rows


def test_edge_lists_with_data():
    assert read(f"a b {{'weight': {LONG}}}\nb c {{}}").demands == (mpq(LONG), 1)
    for text in ("source,target,weight\n1,2,5\n2,3,6", "3 2\n1 2 5\n2 3 6", "1 2 5 1999\n2 3 6 2000"):
        instance = read(text, format="weighted-edgelist")
        assert (edges(instance), instance.demands) == ([["1", "2"], ["2", "3"]], (5, 6))
    assert read("1 2 5 1999", format="weighted-edgelist", columns={"demand": "4"}).demands == (1999,)


def test_an_adjacency_list_that_names_each_edge_twice():
    assert edges(read("a b\nb a c\nc b", "a.adjlist")) == [["a", "b"], ["b", "c"]]
    assert edges(read("a b\nb a c", "a.adjlist")) == [["a", "b"], ["b", "a"], ["b", "c"]]


def test_node_link_data_in_memory():
    assert read_instance(json.loads(written("nodelink", value="0.1"))).weights[0] == mpq(1, 10)


STAMP = "#a.py\n# GMT Mon Jan  1 00:00:00 2024\n# \n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (
            '<graphml><graph><node id="a"/><edge source="a" target="b"/></graph></graphml>',
            '"b", which is no node',
        ),
        ('<graphml><graph><node id="a"/><node id="a"/></graph></graphml>', 'repeats the id "a"'),
        ("<graphml><graph/><graph/></graphml>", "expected one graph"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedges are not read"),
        ("<graphml><graph>", "not valid XML"),
        ("graph [ edge [ source 1 target 2 ] ]", "not valid GML"),
        ("*Vertices 2\n*Edges\n1 3", 'line 3: there is no vertex "3"'),
        ("*Vertices 2\n*Vector costs\n1\n2", '"*Vector" is not read'),
        ('{"nodes": [{"id": "a"}], "links": [{"source": 1, "target": 0}]}', '"1", which is no node'),
        ('{"nodes": [{"key": "0"}], "edges": [{"source": "0", "target": "0"}]}', 'no node has an "id"'),
        ('{"nodes": [{"id": "a", "data": {"cost": 1}}], "edges": []}', '"data.cost" may hold the weight'),
        ("a b {}\nNew York b {}", "line 2: expected two vertices"),
        ("a b {}\n#1 b {}", "line 2 may be an edge or a comment"),
        ("a b {}\nb c {print(1): 2}", "not a dictionary"),
        (STAMP + "New York b\nb\n", "if a name holds a space"),
        (STAMP + "a b\n#1 b\nb\n", "starts with #"),
    ],
)
def test_refusals(text, cause):
    assert cause in refusal(text)
