"""What can be done to a piece. `schedule.py` says in which order, and for how long.

A step may be broken off at any checkpoint, and may be run again later. It returns at once if it has nothing
to add. NumPy comes only with HiGHS, so what needs it is imported on use.
"""

import time
from collections.abc import Sequence
from functools import cached_property
from math import isfinite
from typing import TYPE_CHECKING

from vchc_ref.core.rational import Number, Rational
from vchc_ref.core.support.long_runs import seconds_left, within
from vchc_ref.optimizing.covers.complementary import seek_complementary_cover
from vchc_ref.optimizing.covers.rounding import rounded_up, rounded_where_needed
from vchc_ref.optimizing.covers.swaps import drop_and_swap, drop_towards, kicked
from vchc_ref.optimizing.cuts.rows import HallSet
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.piece import Piece
from vchc_ref.optimizing.proof.enumeration import Enumeration
from vchc_ref.optimizing.proof.multipliers import Value, greedy
from vchc_ref.optimizing.proof.recording import Record

if TYPE_CHECKING:
    from vchc_ref.optimizing.covers.neighbourhoods import NeighbourhoodSearch
    from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes
    from vchc_ref.optimizing.lp.solving import Solution
    from vchc_ref.optimizing.proof.branch_and_cut import BranchAndCut
    from vchc_ref.optimizing.splitting import Split

_FIRST_BENDERS_ROUNDS = 8
"""These give a solution that is worth rounding. Later rounds go together with the other cuts."""
_STALLED_ROUNDS = 5
_STALLED_GAIN = 0.01
"""The cuts at the root end when that many rounds together have closed less than this share of the gap."""
_IDLE_SOLVES_AT_THE_ROOT = 5
_DIVING_SHARE = 0.7
"""Of a dive's time. The rest is for making a cover of where it has got to."""
_LEAST_TO_SATISFY = 20_000
"""Incidences. On a smaller piece the tree soon finds a cover that meets the bound."""
_NEARLY_WHOLE = 0.01
_MOSTLY_WHOLE = 0.9
"""Where this share of the LP's solution is so near a whole number, it leads to a cover sooner."""
_ESTIMATE_DIGITS = 4
"""A change in later decimals of the LP's value is no progress."""
_MOST_TO_ENUMERATE = 2_000
"""Incidences."""


class Task:
    """A piece, with what the steps have found out about it so far. Each public method below is a step."""

    def __init__(self, highs: Highs, piece: Piece, first_prices: Sequence[Number] = ()) -> None:
        """`first_prices` is the y of a dual of the whole instance, if there is one."""
        self.highs = highs
        self.piece = piece
        self.prices: Sequence[Number] = ()
        """The y of LP (1) for a certificate of version 1, in the piece's own positions and units."""
        self.split: Split | None = None
        self.spots: dict[Piece, Task] = {}
        self.is_exhausted = False
        """Whether no step has anything left to try."""
        self._first_prices = first_prices
        self._x: Sequence[float] = ()
        """The best solution of an LP within the original limits, which guides the search for covers."""
        self._x_proves: Value | None = None
        """What its duals prove, if it is from the LP over copies. Only then can a tree start."""
        self._lp_lacked_time = False
        self._root_values: list[float] = []
        self._has_all_cuts = False
        self._has_all_benders_cuts = False
        self._done: dict[str, object] = {}

    @property
    def bound(self) -> Number:
        return max(self.piece.bound, self.split.bound) if self.split else self.piece.bound

    @property
    def is_closed(self) -> bool:
        return bool(self.bound >= self.piece.cost)

    @property
    def gap(self) -> Number:
        """Where the bound moves in whole units, the LP's value at the weakest node shows progress sooner."""
        piece, weakest = self.piece, self.piece.tree.weakest_estimate
        if self.split or not weakest:
            return piece.cost - self.bound
        return (
            piece.cost
            - Rational(round(weakest, _ESTIMATE_DIGITS)) * self._planes.relaxation.scale * piece.unit
        )

    @property
    def may_branch(self) -> bool:
        return self._x_proves is not None and self._enumeration.may_go_on()

    @property
    def may_find_a_cover(self) -> bool:
        return not self._neighbourhoods.is_exhausted

    def write(self, record: Record) -> None:
        if not self.is_closed:
            self._offer_first_prices()
        if self.split and self.split.bound > self.piece.bound:
            self.split.write(record)
        else:
            record.add_tree(self.piece)

    def _is_new(self, step: str, starting_point: object) -> bool:
        """False if the step has last started from this same object, so that it would only repeat itself."""
        is_new = self._done.get(step) is not starting_point
        self._done[step] = starting_point
        return is_new

    @cached_property
    def _enumeration(self) -> Enumeration:
        return Enumeration(self.piece.tree)

    @cached_property
    def _planes(self) -> "CuttingPlanes":
        from vchc_ref.optimizing.cuts.cutting_planes import CuttingPlanes

        return CuttingPlanes(self.highs, self.piece)

    @cached_property
    def _branch_and_cut(self) -> "BranchAndCut":
        from vchc_ref.optimizing.proof.branch_and_cut import BranchAndCut

        return BranchAndCut(self.piece.tree, self._planes, self._enumeration)

    @cached_property
    def _neighbourhoods(self) -> "NeighbourhoodSearch":
        from vchc_ref.optimizing.covers.neighbourhoods import NeighbourhoodSearch

        return NeighbourhoodSearch(self.highs, self.piece.tree)

    # Bounds at the root

    def bound_without_lp(self) -> None:
        """The paper's dual knows of capacities, and a greedy packing of rows knows of cliques."""
        piece = self.piece
        if piece.crowded or not self.highs.works:
            self._offer_first_prices()
        if not piece.is_closed and self._is_new("greedy", piece):
            piece.tree.offer(greedy(piece.first_rows, piece.instance.weights))

    def _offer_first_prices(self) -> None:
        y, self._first_prices = self._first_prices, ()
        if y:
            self.piece.offer_prices([y[e] for e in self.piece.edges], unit=self.piece.unit)

    def build_lp_over_copies(self) -> None:
        """A step of its own, lest the first import of SciPy use up the LP's time."""
        _ = self._planes

    def solve_lp_over_copies(self) -> None:
        if self._x and not self._lp_lacked_time:
            return
        planes = self._planes
        self._lp_lacked_time = True
        for _ in range(1 if planes.is_large else _FIRST_BENDERS_ROUNDS):
            solution = self._solve_root()
            self._lp_lacked_time = not self._x_proves and seconds_left() <= 0
            if not solution or self.is_closed or not planes.add_benders_cuts(solution.x, at_the_root=True):
                return

    def _solve_root(self) -> "Solution | None":
        """The optimum, if it is reached. Even the duals of an unfinished solve may prove much."""
        relaxation = self._planes.relaxation
        relaxation.set_ranges(0 * relaxation.limits, relaxation.limits)
        if not (solution := relaxation.solve()):
            return None
        value = self.piece.tree.offer(relaxation.multipliers(relaxation.sharpened(solution)))
        if solution.is_optimal:
            self._x, self._x_proves = solution.x.tolist(), value
            return solution
        if not self._x and value is self.piece.tree.root_value and all(map(isfinite, solution.x)):
            self._x = solution.x.tolist()
        return None

    def add_cuts(self) -> None:
        """Rounds of cuts of every kind, for as long as they pay."""
        if not self._x_proves or self._has_all_cuts or self.piece.tree.root.children:
            return
        planes, relaxation = self._planes, self._planes.relaxation
        while not self.is_closed and (solution := self._solve_root()):
            self._root_values.append(solution.value)
            if self._has_stalled():
                break
            is_short = planes.add_benders_cuts(solution.x, at_the_root=True)
            self._has_all_benders_cuts |= not is_short
            if not any([is_short, planes.add_cuts_at_the_root(solution.x), relaxation.recall(solution.x)]):
                break
            relaxation.retire_idle_cuts(_IDLE_SOLVES_AT_THE_ROOT)
        self._has_all_cuts = seconds_left() > 0

    def _has_stalled(self) -> bool:
        values = self._root_values
        gap = self._planes.relaxation.cutoff(self.piece.incumbent.cost) - values[-1]
        return (
            len(values) > _STALLED_ROUNDS and values[-1] - values[-1 - _STALLED_ROUNDS] < _STALLED_GAIN * gap
        )

    def finish_with_shares(self) -> None:
        """On a large piece Benders cuts converge too slowly. Then LP (1) stands for all of them at once."""
        from vchc_ref.optimizing.lp.shares import ShareProgram

        piece, planes = self.piece, self._planes
        if not planes.is_large or self._has_all_benders_cuts or not self._is_new("shares", piece):
            return
        cuts = [cut for cut in planes.relaxation.cuts_in_use() if not isinstance(cut.reason, HallSet)]
        if prices := ShareProgram(piece.instance, piece.incumbent.copies).solve(self.highs, cuts):
            before = piece.bound
            piece.offer_prices(prices.y, prices.cuts)
            if piece.bound > before:
                self._x, self._x_proves = prices.x, None

    def find_prices(self) -> None:
        from vchc_ref.optimizing.lp.shares import ShareProgram

        if prices := ShareProgram(self.piece.instance, self.piece.incumbent.copies).solve(self.highs):
            self.prices = prices.y

    # Covers

    def drop_and_swap(self) -> None:
        incumbent = self.piece.incumbent
        if self._done.get("swaps") is not incumbent.copies:
            drop_and_swap(incumbent, incumbent.copies)
            self._done["swaps"] = incumbent.copies

    def keep_swapping(self) -> None:
        """Where many weights are equal, a long walk of even swaps is what leads to a saving."""
        incumbent = self.piece.incumbent
        if self._x and self.piece.crowded and self._is_new("towards", self._x):
            drop_towards(incumbent, self._x)
        drop_and_swap(incumbent, incumbent.copies)
        while not self.is_closed:
            drop_and_swap(incumbent, kicked(incumbent))

    def round_the_lp(self) -> None:
        piece = self.piece
        if self._x and piece.crowded:
            piece.incumbent.offer(rounded_up(self._x, piece.instance.multiplicities))
        elif self._x:
            piece.incumbent.offer(rounded_where_needed(self._x, piece.instance))

    def meet_the_bound(self) -> None:
        """Not with the duals of an unfinished solve, which no cover meets."""
        piece = self.piece
        if self._x and not self._x_proves:
            return
        whole = sum(abs(count - round(count)) < _NEARLY_WHOLE for count in self._x)
        is_hard = piece.size >= _LEAST_TO_SATISFY and whole < _MOSTLY_WHOLE * len(piece.vertices)
        if is_hard and self._is_new("complementary", piece.tree.root_value):
            seek_complementary_cover(self.highs, piece.tree)

    def dive(self) -> None:
        """What the dive ends with gets as long for swaps as the dive took."""
        from vchc_ref.optimizing.covers.diving import Dive

        if not self._x_proves:
            return
        piece, started = self.piece, time.monotonic()
        dive = Dive(self._planes, self._x)
        with within(seconds_left() * _DIVING_SHARE):
            dive.run(piece.tree.root_ranges(), piece.incumbent.random)
        copies = rounded_up(dive.x, piece.instance.multiplicities)
        piece.incumbent.offer(copies)
        if not self.is_closed:
            with within(time.monotonic() - started):
                drop_and_swap(piece.incumbent, copies)

    def search_neighbourhoods(self) -> None:
        self._neighbourhoods.run(self._x)

    def search_whole(self) -> None:
        from vchc_ref.optimizing.covers.neighbourhoods import search_whole

        search_whole(self.highs, self.piece.incumbent)

    # Trees

    def find_spots(self) -> None:
        from vchc_ref.optimizing.splitting import split_at_spots

        if self._x_proves and self._is_new("spots", self.piece):
            self.split = split_at_spots(self.piece, self._x_proves, self._x)

    def branch_and_cut(self) -> None:
        """The root's cuts come first, if their time ran out before."""
        self.add_cuts()
        self._branch_and_cut.run()

    def enumerate(self) -> None:
        if self.piece.size <= _MOST_TO_ENUMERATE:
            self._enumeration.run()

    def give_up(self) -> None:
        """Unless the LP only lacked time, of which the piece's next turn may have more."""
        self.is_exhausted = not (self._lp_lacked_time and self.highs.works)
