"""The checker stands alone: the standard library, gmpy2 and its own folder."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

from tests.checker.cases import MOVED, encoded
from vchc_ref import checker

FOLDER = Path(checker.__file__).parent
ALLOWED = (sys.stdlib_module_names - {"fractions", "importlib"}) | {"gmpy2"}


def nodes(file):
    return list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))


def imports(file):
    for node in nodes(file):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield "." * node.level + (node.module or "")


def test_no_file_imports_from_outside_the_folder():
    found = {name for file in FOLDER.rglob("*.py") for name in imports(file)}
    outside = {name for name in found if not f"{name}.".startswith("vchc_ref.checker.")}
    assert {name.split(".")[0] for name in outside} <= ALLOWED
    assert "gmpy2" in found


@pytest.mark.parametrize("file", ["comparisons.py", "sums.py", "bound.py", "branching.py"])
def test_the_trusted_files_import_only_each_other_and_the_data_types(file):
    ours = {name.removeprefix("vchc_ref.checker.") for name in imports(FOLDER / file) if "vchc" in name}
    assert {"model"} <= ours <= {"model", "comparisons", "sums", "bound"}


def test_no_verdict_rests_on_assert():
    assert not any(isinstance(node, ast.Assert) for file in FOLDER.rglob("*.py") for node in nodes(file))


def test_a_run_loads_nothing_else():
    script = (
        "import sys; before = set(sys.modules); from vchc_ref.checker.cli import main; "
        "code = main(['-']); print(*set(sys.modules) - before, file=sys.stderr); sys.exit(code)"
    )
    run = subprocess.run(
        [sys.executable, "-c", script], input=encoded(MOVED), capture_output=True, check=True
    )
    loaded = set(run.stderr.decode().split())
    assert "vchc_ref.checker.bound" in loaded
    outside = {name for name in loaded if not name.startswith("vchc_ref.checker")} - {"vchc_ref"}
    assert {name.split(".")[0] for name in outside} <= sys.stdlib_module_names | {"gmpy2"}
