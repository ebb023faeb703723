"""Random instances in every format, read with no option: the same instance or a refusal, never another."""

import io
from functools import partial
from unittest.mock import patch

import pytest

from tests.formats.detection.writers import WRITERS, Problem, problem_of, samples, written
from tests.formats.reading import advice, filled_in, holds_often_enough, with_flags
from vchc_ref import InputError
from vchc_ref.formats import FORMATS

_WORDS_OF_A_HEADER = {"id", "node", "nodes", "to", "u", "v"}


def cannot_be_told(format, content):
    """The cases that docs/input.md lists."""
    first, *others = content.decode(errors="replace").splitlines()
    if format == "cost-first":
        return all(len(line.split()) == 2 for line in others)
    if format in (
        "hyperedges",
        "edgelist",
        "edgelist, with commas",
        "adjlist, bare",
        "matrix",
        "pairs, unknown",
    ):
        return any(_WORDS_OF_A_HEADER.intersection(line.split(",")) for line in (first, *others))
    return False


def read(path, content, flags=()):
    with patch("sys.stdin", io.TextIOWrapper(io.BytesIO(content))):
        return problem_of(with_flags(path, flags)).essence()


@pytest.mark.parametrize("format", WRITERS)
def test_it_is_read_right_or_refused_with_advice_that_works(format, tmp_path):
    holds_often_enough(
        partial(_check_under_each_name, format, tmp_path),
        samples(format),
        lambda counts: counts["read"] > counts["cannot be told"],
        share=10,
    )


def _check_under_each_name(format, folder, sample):
    suffix, content, problem = sample
    if cannot_be_told(format, content):
        return "cannot be told"
    for name in dict.fromkeys([f"a.{suffix}", "a.txt", "-"]):
        path = name if name == "-" else folder / name
        if name != "-":
            path.write_bytes(content)
        try:
            found, message = [read(path, content)], ""
        except InputError as error:
            message = str(error)
        if message and format == "pairs, unknown":  # No heading tells, so the user fills in the options.
            found = [read(path, content, filled_in(message, "a pair of an edge and a vertex", "job", "site"))]
        elif message:
            offers = advice(message) + [["--format", "edgelist"]] * ("an edge of an edgelist" in message)
            found = [read(path, content, flags) for flags in advice(message)]
            if problem.essence() not in found:
                found.append(read(path, content, offers[-1]))
        assert problem.essence() in found, (content, message)
    return "read"


@pytest.mark.parametrize(
    "format", [name for name, (suffix, _, _) in WRITERS.items() if suffix not in ("txt", "csv")]
)
def test_the_usual_suffix_is_enough(format, tmp_path):
    has = WRITERS[format][1]
    pairs = [["1", "2"], ["3", "2"], ["3", "4"], ["5", "1"], ["2", "5"], ["4", "2"]]
    members = [*pairs, ["1", "3", "4"]] if "H" in has else pairs
    weights = {name: int(name) + 1 if "W" in has else 1 for name in "12345"}
    edges = [(names, e + 7 if "D" in has else 1) for e, names in enumerate(members)]
    suffix, content, problem = written(format, Problem(weights, edges))
    path = tmp_path / f"a.{suffix}"
    path.write_bytes(content)
    flags = {"weighted-edgelist": ["--format", format], "mtx, general": ["--rows", "edges"]}.get(format, [])
    assert read(path, content, flags) == problem.essence()


def test_every_format_has_a_writer():
    assert set(FORMATS) <= set(WRITERS)
