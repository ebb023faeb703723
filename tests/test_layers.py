"""Imports lead only downwards, and never in a circle. Those inside functions and for typing count too."""

import ast
import subprocess
import sys
from pathlib import Path

import networkx
import pytest

import vchc_ref

ROOT = Path(vchc_ref.__file__).parent
LAYERS = [
    "core checker",
    "partial_covers",
    "formats explain",
    "solving",
    "optimizing",
    "search",
    "audit fuzz",
    "testing cli",
    "__main__",
]
FILES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): file
    for file in ROOT.rglob("*.py")
    if file != ROOT / "__init__.py"
}


def imported(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            assert not node.level, f"{file} has a relative import"
            for alias in node.names:
                whole = f"{node.module}.{alias.name}"
                yield whole if whole.removeprefix("vchc_ref.") in FILES else node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


IMPORTS = [
    (module, name.removeprefix("vchc_ref."))
    for module, file in FILES.items()
    for name in imported(file)
    if name.partition(".")[0] == "vchc_ref"
]


def test_no_import_leads_in_a_circle():
    assert len(IMPORTS) > len(FILES)
    assert list(networkx.simple_cycles(networkx.DiGraph(IMPORTS))) == []


def test_each_part_imports_only_from_lower_layers():
    height = {part: index for index, layer in enumerate(LAYERS) for part in layer.split()}
    pairs = {(user.partition(".")[0], used.partition(".")[0]) for user, used in IMPORTS}
    assert {(user, used) for user, used in pairs if user != used and height[user] <= height[used]} == set()


@pytest.mark.parametrize("ground", ["core", "checker"])
def test_the_ground_floor_imports_nothing_else_of_ours(ground):
    assert {used.partition(".")[0] for user, used in IMPORTS if user.partition(".")[0] == ground} == {ground}


def test_a_run_of_either_engine_loads_only_the_core():
    program = """
import sys
from vchc_ref.core.algorithm import ENGINES, certificate_of
from vchc_ref.core.instance import Instance

instance = Instance(
    vertex_ids=("a",), weights=(3,), capacities=(1,), multiplicities=(1,),
    edge_ids=("e",), members=((0,),), demands=(2,),
)
assert [certificate_of(instance, 2, engine).cover.cost for engine in ENGINES] == [6, 6]
print(*{name.split(".")[1] for name in sys.modules if name.startswith("vchc_ref.")})
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True).split() == ["core"]


def test_at_most_three_modules_lie_loose_at_the_top():
    assert len([*ROOT.glob("*.py")]) <= 3


def test_the_reader_of_tables_knows_no_word_and_the_guesser_builds_nothing():
    graph = networkx.DiGraph(IMPORTS)
    reached = networkx.descendants(graph, "formats.tables.reader.layouts")
    reached |= networkx.descendants(graph, "formats.tables.stating")
    assert [module for module in reached if "guesser" in module] == []
    used = {used for user, used in IMPORTS if "guesser" in user}
    assert [module for module in used if "reader" in module or module == "formats.draft"] == []
