"""The check `reassignment`: some order of the moves of Section 4 leads from h to h*, and no move is left.

A move takes demand of one edge from a giver, a vertex outside V_S whose load is still above c, to a taker,
a vertex with a map ℓ. It goes on until the giver has none of the edge or the taker has ℓ of it.

The certificate does not list the moves, and need not. One release serves an edge (`lemma-3`), and only its
saturating vertex is outside V_S (`saturation-order`). A taker's load stays within Σ ℓ ≤ c, so it never
gives. So an edge has one giver, and each taker takes from it once. Every move fills its taker, except that
the edge's last may empty the giver instead. Givers share no edge, and a giver's load only falls. So the
moves have a legal order just if each giver has one that can come last and finds its load above c.
"""

from collections.abc import Iterator
from typing import NamedTuple

from vchc_ref.checker.comparisons import EDGE, ENTRY, VERTEX, Comparison, Comparisons, PlainSides
from vchc_ref.checker.model import Number
from vchc_ref.checker.proof.replay import Run
from vchc_ref.checker.sums import total


class _Share(NamedTuple):
    """A vertex's h and h* on an edge, and the most that moves can bring it to: ℓ for a taker, else h."""

    vertex: int
    first: Number
    final: Number
    most: Number


class _Change(NamedTuple):
    """An edge whose h* is not its h. Its giver is the vertex whose step closed it, if a step did."""

    edge: int
    giver: int | None
    shares: list[_Share]

    def left_part_way(self) -> list[_Share]:
        """The takers that took some of the edge, and could have taken more."""
        return [share for share in self.shares if share.first < share.final < share.most]

    def emptied(self) -> list[_Share]:
        """The vertices that served some of the edge, and now serve none."""
        return [share for share in self.shares if share.first > 0 and share.final == 0]


def reassignment(run: Run) -> Comparisons:
    """Demand went only from each edge's giver to takers, in whole moves, while its load was above c."""
    h, h_star = run.proof.initial_assignment, run.solution.assignment
    changes = [_change(run, e) for e in range(len(h)) if h_star[e] != h[e]]
    yield from _only_from_givers_to_takers(run, changes)
    yield from _in_a_legal_order(run, changes)
    yield Comparison("the share >= what one more move could bring", ENTRY, _takers_beside_givers(run))


def _change(run: Run, e: int) -> _Change:
    step = run.closed_at[e]
    giver = run.steps[step].vertex if 0 <= step < run.end else None
    shares = []
    for i, v in enumerate(run.instance.members[e]):
        first = run.proof.initial_assignment[e][i]
        most = run.proof.charges[e][i] if v in run.has_ell else first
        shares.append(_Share(v, first, run.solution.assignment[e][i], most))
    return _Change(e, giver, shares)


def _only_from_givers_to_takers(run: Run, changes: list[_Change]) -> Comparisons:
    """Only the giver's share falls, only a taker's rises, at most to ℓ, and no demand is made or lost."""
    yield Comparison(
        "the share of one that cannot give >= its first share",
        ENTRY,
        (
            (share.final, share.first, (share.vertex, change.edge))
            for change in changes
            for share in change.shares
            if share.vertex != change.giver
        ),
    )
    yield Comparison(
        "the share <= what moves can bring",
        ENTRY,
        (
            (share.final, share.most, (share.vertex, change.edge))
            for change in changes
            for share in change.shares
            if share.final > share.first
        ),
    )
    h = run.proof.initial_assignment
    yield Comparison(
        "the amount served = the amount first served",
        EDGE,
        ((run.solution.served[change.edge], total(h[change.edge]), change.edge) for change in changes),
    )


def _in_a_legal_order(run: Run, changes: list[_Change]) -> Comparisons:
    """Each move is whole, and each giver has a move that can come last and finds its load above c."""
    yield Comparison(
        "the number of takers left part way <= that of emptied givers",
        EDGE,
        ((len(change.left_part_way()), len(change.emptied()), change.edge) for change in changes),
    )
    yield Comparison(
        "the load before its last move > the capacity",
        "giving " + VERTEX,
        (
            (run.solution.loads[v] + amount, run.instance.capacities[v], v)
            for v, amount in _largest_last_moves(changes).items()
        ),
    )


def _largest_last_moves(changes: list[_Change]) -> dict[int, Number]:
    """For each giver, the largest of its moves that can come last.

    A move that leaves its taker part way has emptied the giver, so it is the last on its edge. On an edge
    without such a move, any can be the last.
    """
    largest: dict[int, Number] = {}
    for change in changes:
        if change.giver is not None:
            candidates = change.left_part_way() or change.shares
            amount = max(share.final - share.first for share in candidates)
            largest[change.giver] = max(largest.get(change.giver, 0), amount)
    return largest


def _takers_beside_givers(run: Run) -> Iterator[PlainSides]:
    """h* and ℓ of each taker, on each edge of which a giver still holds some. If h* < ℓ, a move is left."""
    h_star = run.solution.assignment
    offered = dict.fromkeys(e for e, v, _ in run.solution.nonzero(h_star) if v in run.several_copies)
    for e in offered:
        for i, v in enumerate(run.instance.members[e]):
            if v in run.has_ell:
                yield h_star[e][i], run.proof.charges[e][i], (v, e)
