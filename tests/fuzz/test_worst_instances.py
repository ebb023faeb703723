"""The vectors with a large cost / optimum have the one that the index gives."""

import json
import re

import pytest

from tests.checker.vectors import FOLDER, INDEX
from vchc_ref import solve
from vchc_ref.checker import verify
from vchc_ref.core.rational import Rational
from vchc_ref.core.support.display import rounded
from vchc_ref.search.generating.extremes import near_f, near_published_ratio
from vchc_ref.testing import optimum


def vectors(prefix):
    entries = [entry for entry in INDEX if entry["id"].startswith(prefix)]
    assert entries
    return pytest.mark.parametrize("entry", entries, ids=lambda entry: entry["id"])


def quotient(entry):
    path = FOLDER / entry["file"]
    return Rational(verify(path).cost, optimum(json.loads(path.read_bytes())["instance"]).cost)


@vectors("worst-")
def test_a_random_vector_has_its_quotient(entry):
    assert entry["purpose"].endswith(f"about {rounded(quotient(entry), 4)}.")


@vectors("tight-f")
def test_a_tight_vector_is_of_its_family_and_near_the_ratio(entry):
    f, k = map(int, re.findall(r"\d+", entry["id"]))
    result = solve(*(near_f if k >= f else near_published_ratio)(f, k))
    assert result.to_bytes() == (FOLDER / entry["file"]).read_bytes()
    assert 0 < result.ratio - quotient(entry) < Rational(1, 1000)
