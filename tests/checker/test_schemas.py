"""The JSON Schemas take what the reader takes, and refuse the faults that a schema can express."""

import json
from importlib.resources import files

import pytest
from jsonschema import Draft202012Validator

from tests.checker.cases import MOVED, REMOVE, edited, parts
from tests.checker.vectors import with_verdict
from vchc_ref.checker import verify


def validator(name):
    schema = json.loads((files("vchc_ref") / "schemas" / f"{name}.schema.json").read_bytes())
    Draft202012Validator.check_schema(schema)
    return Draft202012Validator(schema)


CERTIFICATE, INSTANCE = validator("certificate"), validator("instance")
SPELLINGS = [
    0,
    -1,
    2.5,
    "2.5",
    "-2.5",
    "+.5",
    "5.",
    "1e3",
    "5/2",
    "5/0",
    "1/-2",
    ".",
    "",
    "@0",
    "@00",
    "unlimited",
]


def test_every_well_formed_vector_fits():
    for file in with_verdict("verified", "rejected"):
        certificate = json.loads(file.read_bytes())
        CERTIFICATE.validate(certificate)
        INSTANCE.validate(certificate["instance"])


def test_the_certificates_of_another_implementation_fit(shared):
    examples = [json.loads(file.read_bytes()) for file in (shared / "examples").glob("*.json")]
    assert examples
    assert all(map(CERTIFICATE.is_valid, examples))


def changes(document, number_paths):
    """A key dropped or added in the first item of each list, a value of another kind, a number respelled."""
    for path, value in parts(document):
        if isinstance(value, dict):
            yield {f"{path}.extra".lstrip("."): 0}
        if path and ".1" not in path:
            yield {path: True}
            if not path[-1].isdigit():
                yield {path: REMOVE}
    yield from ({path: spelling} for path in number_paths for spelling in SPELLINGS)


@pytest.mark.parametrize("status", ["cover", "infeasible"])
def test_the_certificate_schema_agrees_with_the_reader(status):
    document = MOVED | {"values": [1], "hall_set": [0], "status": status}
    numbers = ["dual.y.0", "values.0", "instance.vertices.0.capacity"] if status == "cover" else []
    for edits in changes(document, numbers):
        changed = edited(document, edits)
        assert CERTIFICATE.is_valid(changed) == (verify(changed).verdict != "malformed"), edits


def test_the_instance_schema_agrees_with_the_reader():
    document = MOVED["instance"] | {"name": "", "description": ""}
    for edits in changes(document, ["vertices.0.weight", "vertices.0.capacity", "edges.0.demand"]):
        changed = edited(document, edits)
        assert INSTANCE.is_valid(changed) == (verify(MOVED, instance=changed).verdict != "malformed"), edits
