"""Imports lead only downwards, and never in a circle. Those inside functions and for typing count too."""

import ast
from pathlib import Path

import networkx

import vchc_ref

ROOT = Path(vchc_ref.__file__).parent
LAYERS = [
    "errors limits groups",
    "rational long_runs",
    "instance",
    "certificate flows",
    "partial_covers",
    "checker",
    "arithmetic_limit",
    "formats",
    "summary",
    "result",
    "solver",
    "optimizing explain",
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
    if name.startswith("vchc_ref.")
]


def test_no_import_leads_in_a_circle():
    assert len(IMPORTS) > len(FILES)
    assert list(networkx.simple_cycles(networkx.DiGraph(IMPORTS))) == []


def test_each_part_imports_only_from_lower_layers():
    height = {part: index for index, layer in enumerate(LAYERS) for part in layer.split()}
    pairs = {(user.partition(".")[0], used.partition(".")[0]) for user, used in IMPORTS}
    assert {(user, used) for user, used in pairs if user != used and height[user] <= height[used]} == set()
