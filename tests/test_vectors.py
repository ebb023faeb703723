"""The solver writes each valid test vector again, byte for byte."""

import json

import pytest

import vchc_ref
from tests.checker.vectors import with_verdict


@pytest.mark.parametrize("file", with_verdict("verified"), ids=lambda file: file.stem)
def test_a_valid_vector_regenerates(file):
    certificate = json.loads(file.read_bytes())
    assert vchc_ref.solve(certificate["instance"], k=certificate["k"]).to_bytes() == file.read_bytes()
