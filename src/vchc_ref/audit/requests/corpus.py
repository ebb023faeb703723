"""The corner cases with which every audit begins. Each has a stable name that says what it catches."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations

from vchc_ref.core.rational import Number, Rational
from vchc_ref.search.cases import Case, Scope, plain_instance
from vchc_ref.search.generating.builder import profiled
from vchc_ref.search.generating.extremes import near_f, near_published_ratio


def _case(
    vertices: Sequence[tuple[Number, Number, int]], edges: Sequence[tuple[Sequence[int], Number]], k: int = 2
) -> Case:
    """A vertex is (weight, capacity, multiplicity), and an edge is (positions, demand)."""
    weights, capacities, multiplicities = ([vertex[field] for vertex in vertices] for field in range(3))
    members, demands = [edge for edge, _ in edges], [demand for _, demand in edges]
    return Case(plain_instance(weights, capacities, multiplicities, members, demands), k)


def _named(case: Case, vertex_ids: tuple[str, ...], edge_ids: tuple[str, ...]) -> Case:
    return Case(replace(case.instance, vertex_ids=vertex_ids, edge_ids=edge_ids), case.k)


def _prefixed(case: Case, length: int) -> Case:
    prefix, instance = ("depot-" * length)[:length], case.instance
    return _named(
        case, *(tuple(prefix + name for name in ids) for ids in (instance.vertex_ids, instance.edge_ids))
    )


def _chain(length: int) -> Case:
    """Every vertex but the last becomes pending, and the last releases them all."""
    vertices = [*((v + 1, 1, 1) for v in range(length)), (50 * length, 4, 1)]
    return _case(vertices, [((v, v + 1), 2 if v else 3) for v in range(length)])


def _past(bits: int) -> dict[str, Case]:
    """Numbers, sums and products that just pass 2^bits."""
    big, root = 2**bits, 2 ** (bits // 2 + 1)
    return {
        f"demand-past-2^{bits}": _case([(1, big // 2, 1), (3, 1, 1)], [((0, 1), big + 1)]),
        f"infeasible-by-one-past-2^{bits}": _case([(1, big // 2, 1)], [((0,), big + 1)]),
        f"weights-differ-by-one-past-2^{bits}": _case([(big + 1, 1, 1), (big, 1, 1)], [((0, 1), 1)]),
        f"multiplicity-past-2^{bits}": _case([(1, 1, big + 1), (9, 1, 1)], [((0, 1), big + 1)]),
        f"sum-past-2^{bits}": _case([(1, big - 1, 1), (9, 1, 1)], [((0, 1), big // 2), ((0,), big // 2 + 1)]),
        f"product-past-2^{bits}": _case([(root, root, root), (3 * root, root, 1)], [((0, 1), root + 1)]),
    }


_PATH = _case([(3, 2, 1), (1, 2, 1), (7, 3, 2)], [((0, 1), 3), ((2, 1), 2)])
_THIRD, _TENTH = Rational(1, 3), Rational(1, 10)
_PRIME = 2**31 - 1

CORPUS = {
    "one-edge": _case([(1, 1, 1), (5, 1, 1)], [((0, 1), 1)]),
    "cheap-vertex-last": _case([(9, 1, 1), (1, 1, 1)], [((0, 1), 1)]),
    "members-out-of-order": _case([(1, 2, 1), (6, 2, 1), (9, 2, 1)], [((2, 0, 1), 1), ((1, 0), 1)]),
    "nothing": _case([], []),
    "no-edges": _case([(1, 1, 1)], []),
    "isolated-vertex": _case([(0, 1, 1), (2, 1, 1), (3, 1, 1)], [((1, 2), 1)]),
    "singleton-edges-only": _case([(3, 2, 2), (1, 1, 1)], [((0,), 3), ((1,), 1)]),
    "empty-edge-without-demand": _case([(1, 1, 1)], [((), 0), ((0,), 1)]),
    "empty-edge-with-demand": _case([(1, 1, 1)], [((0,), 1), ((), 1)]),
    "parallel-edges": _case([(1, 2, 2), (4, 3, 1)], [((0, 1), 1), ((0, 1), 1), ((1, 0), 2)]),
    "zero-demand": _case([(1, 1, 1), (2, 1, 1), (3, 1, 1)], [((0, 1), 0), ((1, 2), 1)]),
    "zero-weight": _case([(4, 2, 1), (0, 1, 1), (0, 1, 1)], [((0, 1), 3), ((0, 2), 1)]),
    "zero-capacity": _case([(0, 0, 1), (5, 2, 1)], [((0, 1), 2)]),
    "zero-multiplicity": _case([(1, 3, 0), (8, 2, 1)], [((0, 1), 2)]),
    "only-unusable-vertices": _case([(1, 0, 2), (1, 2, 0)], [((0, 1), 1)]),
    "all-tied-triangle": _case([(1, 2, 1)] * 3, [((0, 1), 1), ((1, 2), 1), ((2, 0), 1)]),
    "all-tied-clique": _case([(1, 1, 2)] * 5, [(edge, 1) for edge in combinations(range(5), 2)]),
    "petersen-graph-needs-branching": _case(
        [(1, 3, 1)] * 10,
        [(edge, 1) for v in range(5) for edge in ((v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5))],
    ),
    "star-with-a-dear-centre": _case([(3, 8, 1), *[(1, 1, 1)] * 8], [((v, 0), 1) for v in range(1, 9)]),
    "ample-capacity-is-no-bargain": _case([(9, 99, 1), (1, 1, 1)], [((0, 1), 1)]),
    "open-demand-equals-capacity": _case([(4, 3, 1), (1, 1, 1), (9, 2, 1)], [((0, 1), 1), ((0, 2), 3)]),
    "load-is-whole-copies": _case([(1, 3, 2), (9, 1, 1)], [((0, 1), 6)]),
    "load-just-past-a-copy": _case([(1, 3, 2), (9, 1, 1)], [((0, 1), 4)]),
    "barely-feasible": _case([(1, 2, 1), (2, 1, 1)], [((0, 1), 5), ((0,), 1)]),
    "barely-infeasible": _case([(1, 2, 1), (2, 1, 1)], [((0, 1), 6), ((0,), 1)]),
    "infeasible-in-one-part": _case([(1, 9, 1), (1, 1, 1), (1, 1, 1)], [((0, 1), 1), ((1, 2), 3), ((2,), 2)]),
    "feasible-only-by-rerouting": _case([(1, 1, 1), (5, 1, 1)], [((0, 1), 2), ((0,), 2)]),
    "original-infeasible": _case([(2, 1, 1)], [((0,), 2)]),
    "hard-limits": _case([(1, 1, 1), (2, 1, 1), (9, 5, 1)], [((0, 1), 1), ((0, 1, 2), 3)], k=1),
    "pending-vertex": _case([(1, 1, 1), (6, 2, 1)], [((0, 1), 3)]),
    "release-leaves-one-pending": _case(
        [(1, 1, 1), (2, 1, 1), (9, 3, 1), (40, 4, 1)], [((0, 2), 3), ((1, 3), 3), ((2, 3), 1)]
    ),
    "pending-vertices-share-an-edge": _case([(1, 1, 1), (2, 1, 1), (9, 3, 1)], [((0, 1, 2), 5), ((0, 1), 1)]),
    "heavy-with-small-load": _case([(0, 1, 1), (1, 2, 1)], [((0, 1), 3)]),
    "reassignment": _case([(2, 2, 2), (5, 4, 1)], [((0, 1), 2), ((0,), 1), ((1,), 1)]),
    "ratio-needs-the-reassignment": _case([(9, 9, 1), (12, 11, 1)], [((0, 1), 10), ((1,), 1)]),
    "two-moves-on-one-edge": _case([(1, 1, 3), (7, 2, 1), (9, 2, 1)], [((0, 1, 2), 3), ((1,), 1), ((2,), 1)]),
    "giver-stops-between-two-moves": _case(
        [(1, 1, 2), (7, 2, 1), (9, 2, 1)], [((1, 0, 2), 2), ((1,), 1), ((2,), 1)]
    ),
    "giver-runs-dry-between-two-moves": _case(
        [(1, 1, 9), (17, 3, 1), (19, 3, 1)], [((1, 2, 0), 3), ((1,), 1), ((2,), 1), ((0,), 4)]
    ),
    "three-moves-on-one-edge": _case(
        [(1, 1, 5), (7, 2, 1), (9, 2, 1), (11, 2, 1)], [((3, 1, 0, 2), 5), ((1,), 1), ((2,), 1), ((3,), 1)]
    ),
    "moves-on-two-edges": _case([(1, 1, 4), (30, 5, 1)], [((0, 1), 2), ((1, 0), 2), ((1,), 1)]),
    "stale-key": _case([(1, 2, 1), (4, 2, 1), (5, 2, 1)], [((0, 1), 1), ((1, 2), 1)]),
    "stale-key-breaks-the-ratio": _case([(1, 99, 1), (100, 100, 1), (2, 1, 1)], [((0, 1), 99), ((1, 2), 1)]),
    "no-move-to-an-unsaturated-vertex": _case([(1, 1, 2), (50, 9, 1)], [((0, 1), 2)]),
    "published-ratio-fails": _case([(3, 4, 1), (5, 4, 1), (5, 4, 1)], [((0, 1), 3), ((1, 2), 1)], k=3),
    "chain-of-5-pending": _chain(5),
    "chain-of-20-pending": _chain(20),
    "edge-of-70-vertices": _case([(70 - v, 1, 1) for v in range(70)], [(range(70), 3)]),
    "300-edges": _case([(2, 60, 1), (3, 70, 2), (4, 50, 2)], [((e % 3, (e + 1) % 3), 1) for e in range(300)]),
    "ids-that-look-like-positions": _named(_PATH, ("2", "0", "1"), ("1", "0")),
    "ids-are-text": _named(_PATH, ("a b", "\u00e9", "01"), ("a b", "1.0")),
    "ids-that-extend-each-other": _named(_PATH, ("v10", "v1", "v100"), ("e10", "e1")),
    "ids-share-40-characters": _prefixed(_PATH, 40),
    "ids-share-300-characters": _prefixed(_PATH, 300),
    "thirds": _case([(_THIRD, 2 * _THIRD, 1), (1, _THIRD, 2)], [((0, 1), 5 * _THIRD)]),
    "tenths-fill-a-copy": _case([(1, 3 * _TENTH, 1), (9, 1, 1)], [((0, 1), _TENTH), ((0, 1), 2 * _TENTH)]),
    "tiny-demand": _case([(1, 1, 1), (2, 1, 1)], [((0,), 1), ((1,), _TENTH**12)]),
    "tiny-difference-in-weight": _case([(1 + _TENTH**12, 1, 1), (1, 1, 1)], [((0, 1), 1)]),
    "tie-broken-by-a-step-just-before": _case(
        [(3, 3 * _PRIME, 1), (2, 2 * _PRIME + 1, 1), (4, 4 * _PRIME, 1)],
        [((2, 1), 2 * _PRIME), ((0,), 3 * _PRIME), ((2,), 2 * _PRIME), ((1,), 1)],
    ),
    **{f"ratio-near-f-{f}-at-k-{k}": near_f(f, k, 990) for f, k in ((2, 2), (3, 3), (5, 8))},
    **{f"ratio-near-rho-{f}-at-k-{k}": near_published_ratio(f, k, 990) for f, k in ((2, 2), (3, 2), (4, 3))},
    **_past(31),
    **_past(53),
    **_past(63),
}


def corpus_within(scope: Scope) -> dict[str, Case]:
    """The cases that the scope admits, in its profiles. One whose k is ruled out takes its first."""
    names: dict[Case, str] = {}
    for name, case in CORPUS.items():
        fitted = profiled(case if case.k in scope.ks else case._replace(k=scope.ks[0]), scope)
        if scope.admits(fitted):
            names.setdefault(fitted, name)
    return {name: case for case, name in names.items()}
