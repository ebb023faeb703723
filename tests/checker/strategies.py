"""Small instances and honest certificates, drawn by Hypothesis so that a failure shrinks."""

from gmpy2 import mpq
from hypothesis import assume
from hypothesis import strategies as st

from tests.checker import naive, naive_trees
from tests.checker.cases import edited

_CHOICES = st.randoms(note_method_calls=False)
"""The free choices of a run or a proof. Each is a draw, and so shrinks too."""


def _numbers(most):
    """Mostly whole, and seldom 0. A draw shrinks towards 1."""
    whole = [*range(1, most + 1)]
    return st.sampled_from(naive.written([*whole, *whole, *(mpq(count, 2) for count in whole), 0]))


_VERTICES = st.tuples(_numbers(6), _numbers(4), st.sampled_from([1, 1, 1, 1, 2, 3, 0]))
_DEMANDS = _numbers(5)


@st.composite
def instances(draw):
    names = "abcde"[: draw(st.integers(1, 5))]
    edges = []
    for _ in range(draw(st.integers(0, 5))):
        size = draw(st.sampled_from([1, 2, 2, 3, 3, 4] * 3 + [0]))
        members = draw(st.permutations(names))[:size]
        edges.append((members, draw(_DEMANDS if size else st.integers(0, 1))))
    return naive.instance_of([draw(_VERTICES) for _ in names], edges)


@st.composite
def runs(draw, ascend=naive.Ascent):
    """Certificates of version 1, from the paper's ascent or from one that cheats."""
    instance, k = draw(instances()), draw(st.sampled_from([2, 2, 1, 3, 5]))
    return naive.honest(instance, k, draw(_CHOICES), with_g=draw(st.booleans()), ascend=ascend)


@st.composite
def proofs(draw):
    """Certificates of version 2."""
    certificate = naive_trees.proven(draw(instances()), draw(_CHOICES))
    assume(certificate)
    return certificate


@st.composite
def forgeries(draw, honest, changes_of):
    """An honest certificate after up to three changes. `changes_of` lists them as (path, value)."""
    certificate = draw(honest)
    for _ in range(draw(st.integers(1, 3))):
        if changes := [*changes_of(certificate)]:
            path, value = changes[draw(st.integers(0, len(changes) - 1))]
            certificate = edited(certificate, {path: value})
    return certificate
