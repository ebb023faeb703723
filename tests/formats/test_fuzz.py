"""Whatever a reader is given, it returns a sound instance or raises `InputError`."""

import json
import re

import pytest
from gmpy2 import mpq
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.formats.reading import read
from vchc_ref import InputError, Limits, read_instance

LIMITS = Limits(max_count=2000)
INSTANCE = {
    "name": "n",
    "vertices": [{"id": "a", "weight": 0.5, "capacity": "5/2", "multiplicity": "unlimited"}, {"id": 2}],
    "edges": [{"id": "e", "vertices": ["a", 2], "demand": 3}],
}
HIF = {
    "network-type": "asc",
    "metadata": {"name": "n"},
    "nodes": [{"node": "a", "weight": 1, "attrs": {"capacity": 2}}],
    "edges": [{"edge": 1, "attrs": {"weight": 2}}],
    "incidences": [{"edge": 1, "node": "a", "direction": "head"}],
}
NODE_LINK = {
    "nodes": [{"id": [0, "a"], "data": {"x": 2}}],
    "links": [{"source": [0, "a"], "target": [0, "a"]}],
}
SAMPLES = [
    ("json", json.dumps(INSTANCE)),
    ("hif", json.dumps(HIF)),
    ("csv", 'Title\nid;demand;vertices\nx;2,5;"a;b"\ny;1.200;b\n'),
    ("csv", "source,target,weight,note\na,b,1,x\nb,c,,\n"),
    ("csv", "kind,id,weight,capacity,demand,vertices\nname,n,,,,\nvertex,a,1,2,,\nedge,'=e,,,3,a\n"),
    ("dimacs", "c x\np edge 3 2\nn 1 2.5\ne 1 2\ne 2 3 4\n"),
    ("dimacs", "p edge 3 2\ne 1 2\ne 2 3\n"),
    ("pace", "p hs 3 2\n1 2\n2 3\n"),
    ("hmetis", "2 3 11\n5 1 2\n6 2 3\n1\n2\n3\n"),
    ("orlib", "2 3\n4 5 6\n2 1 2\n1 3\n"),
    ("edgelist", "# Nodes: 4 Edges: 2\n0 1\n1,2,9\n"),
    ("csv", "edge,vertex,cost,demand\nx,a,$1,2\nx,b,$2,2\ny,a,$1,\n"),
    ("csv", "id,vertices\nx,\"['a', 'b\\n']\"\ny,[1 2]\n"),
    ("matrix", "id,demand,a,b\nx,2,1,0\ny,3,1,1\ncost,,4,5\n"),
    ("metis", "3 2 11\n4 2 7\n5 1 7 3 8\n6 2 8\n"),
    ("mtx", "%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 0.5\n3 2 1\n"),
    ("mtx", "%%MatrixMarket matrix array integer symmetric\n2 2\n0\n1\n0\n"),
    ("orlib", "2 3\n4 1 1\n5 2 1 2\n6 1 2\n"),
    ("steiner", "4 2\n1 2 3\n2 3 4\n"),
    ("cost-first", "2 2\n5 0 1\n6 1\n"),
    ("weighted-edgelist", "a b {'weight': 2.5}\nb c {}\n"),
    ("weighted-edgelist", "3 2\n1 2 5\n2 3 6\n"),
    ("adjlist", "a b c\nb c\nc\n"),
    ("adjlist", "a 1\nb {'demand': 2}\nb 0\n"),
    ("pajek", '*Vertices 2\n1 "a" 0 0 box cost 2\n*Arcs\n1 2 3\n*Matrix\n0 1\n1 0\n'),
    ("gml", 'graph [ node [ id 1 label "a" weight 2 ] edge [ source 1 target 1 ] ]'),
    (
        "graphml",
        '<graphml><key id="w" attr.name="weight"/><graph><node id="a"><data key="w">2</data></node>'
        '<edge source="a" target="a"/></graph></graphml>',
    ),
    (
        "gexf",
        '<gexf><graph><nodes><node id="a"/></nodes><edges><edge source="a" target="a" weight="2"/>'
        "</edges></graph></gexf>",
    ),
    ("nodelink", json.dumps(NODE_LINK)),
]
PIECES = [
    *(
        "",
        "0",
        "1",
        "3",
        "-1",
        "1e99999",
        "1/0",
        "1,5",
        "9" * 5000,
        "٣",
        "²",
        "unlimited",
        "null",
        "NaN",
        "a",
    ),
    *("id", "vertices", "demand", "p", "e", "n", "c", "\\ud800", "'\"", "[]", "{}", "\ufeff", "\x1b", "\x85"),
    *" \t\n\r,;|\"'#%:.[]{}\\",
]
_pieces = st.sampled_from([*map(str.encode, PIECES), b"\xe9", b"\0"]) | st.binary(max_size=3)
_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from([*PIECES, "\ud800"]),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from([*PIECES, 1]), inner, max_size=2)
    ),
    max_leaves=3,
)


@st.composite
def damaged(draw, text):
    tokens = re.findall(rb"\w+|\W", text.encode())
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(tokens)))
        tokens[start : start + draw(st.sampled_from([0, 1, 1, 2, 5, 100]))] = [draw(_pieces)]
    return b"".join(tokens)


@st.composite
def altered(draw, value):
    if not isinstance(value, dict | list) or draw(st.integers(0, 7)) == 0:
        return draw(_values)
    copy, key = (
        value.copy(),
        draw(st.sampled_from([*(value if isinstance(value, dict) else range(len(value)))])),
    )
    copy[key] = draw(altered(value[key]))
    return copy


def check(reader, *arguments, **options):
    try:
        instance = reader(*arguments, limits=LIMITS, **options)
    except InputError as error:
        messages = str(error).split("\n  ")  # A refusal may show the table, in lines that are indented.
        assert len(messages) < 32
    else:
        messages = instance.notes
        assert read_instance(instance.to_dict()) == instance
        numbers = instance.weights + instance.capacities + instance.multiplicities + instance.demands
        assert all(type(q) is (int if q.denominator == 1 else mpq) for q in numbers)
    assert all(message.isprintable() and len(message) < 1000 for message in messages)


@pytest.mark.parametrize(("format", "text"), SAMPLES, ids=[format for format, _ in SAMPLES])
@settings(max_examples=settings().max_examples // 3)
@given(data=st.data())
def test_damaged_files(format, text, data):
    assert read(text, format=format).members
    content = data.draw(damaged(text))
    check(read, content, format=format)
    check(read, content, merge_repeated=True)
    if format in ("csv", "matrix"):
        check(read, content, format=format, guess=False)


@given(damaged("id;weight;capacity;multiplicity\n1;2,5;unlimited;1\n2;3;4;\n"))
def test_damaged_vertex_tables(table):
    check(read, "1 2", format="edgelist", vertices=table)
    check(read, "id,vertices\nx,1 2", vertices=table)


@given(st.binary() | st.lists(_pieces).map(b"".join), st.sampled_from([None, *dict(SAMPLES)]))
def test_noise(content, format):
    check(read, content, format=format)


@given(altered(INSTANCE) | altered(HIF) | altered(NODE_LINK))
def test_altered_mappings(document):
    check(read_instance, document if isinstance(document, dict) else {"vertices": document, "edges": []})
