"""The API page and the pictures say what the code does."""

import dataclasses
import re

import pytest

from tests.manual.api_page import MODULES
from tests.manual.generated import DOCS, generated
from tests.manual.pictures import COVER, EXAMPLE, K
from vchc_ref import solve
from vchc_ref.testing import optimum

FILES = generated()


@pytest.mark.parametrize("name", FILES)
def test_the_file_is_up_to_date(name):
    assert (DOCS / name).read_text(encoding="utf-8") == FILES[name], "run python -m tests.manual.generated"


@pytest.mark.parametrize(
    ("module", "name"), [(module, name) for module in MODULES for name in module.__all__]
)
def test_the_api_page_has_each_public_name_with_its_fields_and_members(module, name):
    entry = FILES["api.md"].split(f"\n## {module.__name__}.{name}\n")[1].partition("\n## ")[0]
    value = getattr(module, name)
    fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
    inside = {*fields, *vars(value)} if isinstance(value, type) else set()
    assert {each for each in inside if each[0] != "_"} <= set(re.findall(r"(?m)^\| `(\w+)", entry))
    assert ">>> " in entry


def test_the_example_runs_as_the_page_of_the_algorithm_tells():
    proof = COVER.proof
    assert [tuple(step) for step in proof.saturation_order] == [(0, 1, []), (1, 3, [0, 1]), (2, 6, [2])]
    assert proof.initial_assignment == [[3, 0], [1, 4], [6, 0, 0], [2, 0]]
    assert proof.charges == [[3, 0], [1, 8], [4, 4, 0], [2, 0]]
    assert (
        solve(EXAMPLE, K).to_dict()["assignment"] == COVER.assignment == [[3, 0], [1, 4], [2, 4, 0], [2, 0]]
    )
    assert optimum(EXAMPLE).cost == 63
