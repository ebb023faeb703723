"""What `optimize` and `tighten` try, in which order, and with how much work. The lists are at the end.

Nothing here looks at the clock. The time limit only sets the work that is planned for, so a run that ends by
itself takes the same way under any load. `core/support/budgets.py` has the unit, about a microsecond.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import inf
from typing import NamedTuple

from vchc_ref.core.rational import Rational
from vchc_ref.core.support.budgets import (
    checkpoint,
    end_if_out_of_time,
    is_out_of_time,
    within,
    work_left,
    work_spent,
)
from vchc_ref.core.support.long_runs import stage
from vchc_ref.optimizing.steps.task import Task

WORK_IN_A_SECOND = 700_000
"""What a second of the time limit is planned for. A faster machine just does more rounds."""


class Budget(NamedTuple):
    """A share of the work that is left. `most` caps it, lest a long time limit delay a short proof."""

    share: float
    most: float = inf
    """For a piece of up to `_USUAL_SIZE` incidences. A larger one gets more in proportion."""


_USUAL_SIZE = 10_000
"""That of a location problem with some hundred sites. The budgets below suit a piece of this size."""

GLANCE = Budget(0.2, 100_000)
"""For a heuristic that gains most at its start."""
TRIAL = Budget(0.04, 400_000)
"""Enough to see whether a step is getting anywhere."""
MINOR = Budget(0.15, 400_000)
"""For a step that is tried again later, if it is needed."""
MAJOR = Budget(0.33, 2_000_000)
"""For a step that mostly ends by itself, and may close the gap."""
LONG = Budget(0.9, 3_000_000)
"""For the one step that is left to gain much."""
HALF = Budget(0.5)
"""For a step that the later ones depend on, but that may never end."""
MOST = Budget(0.85)
"""It leaves enough to make exact what the step has proposed."""
ALL = Budget(inf)
"""Until the step ends, or the turn or the run."""

_LEAST_LEFT = 0.25
"""Of the planned work. So much always counts as left, since only the clock knows when the run ends."""
_SHORTEST_TURN = 1_000_000
"""Of a piece among many. Most need far less, so an even share would break off the few that need more."""
_FIRST_ROUND = Budget(1.0, 600_000)
_ROUND_GROWTH = 1.3
"""Of the steps that take turns. Short rounds at first let any of them finish an easy piece."""
_SHORT_TURN = 0.3
_FAIR_PACE = 0.25
"""A step gets that share of its turn if its pace is below this share of the best one."""
_IN_REACH = 0.8
_SHORTEST_SHARE = 0.08
"""It gets only this, if at its latest pace the tree would close that much of the gap in the planned work."""
_MEMORY = 0.3
"""What a pace still counts for a round later. Cheaper covers come in jumps, with idle rounds between."""


class Step(NamedTuple):
    name: str
    """For the progress line."""
    run: Callable[["Schedule", Task], object]
    budget: Budget
    applies: Callable[[Task], bool]


class Schedule:
    """Shares out the work of one run."""

    def __init__(self, time_limit: float) -> None:
        self._planned = time_limit * WORK_IN_A_SECOND
        self._exhausted: set[Task] = set()
        """The tasks for which no step has anything left to try."""

    def left(self) -> float:
        return min(work_left(), max(self._planned - work_spent(), _LEAST_LEFT * self._planned))

    def work_for(self, budget: Budget, task: Task) -> float:
        if budget is ALL:
            return inf
        return min(budget.share * self.left(), budget.most * max(1, task.piece.size / _USUAL_SIZE))

    def run(self, steps: Sequence[Step], task: Task) -> None:
        for step in steps:
            if task.is_closed:
                return
            if step.applies(task):
                checkpoint()
                with stage(step.name), within(self.work_for(step.budget, task)):
                    step.run(self, task)
                if is_out_of_time():  # The clock has stopped HiGHS, a little before the deadline.
                    task.covers.round_the_lp()
                    task.covers.drop_and_swap()
                    end_if_out_of_time()

    def optimize(self, tasks: Sequence[Task]) -> None:
        self._take_turns(lambda: tasks, partial(self._run_to_the_end, OPTIMIZE))

    def _run_to_the_end(self, steps: Sequence[Step], task: Task) -> None:
        """If the turn allows that. An LP that only lacked work may get more in the next one."""
        self.run(steps, task)
        checkpoint()
        if not (task.root.lacked_work and task.highs.works):
            self._exhausted.add(task)

    def _take_turns(self, tasks: Callable[[], Sequence[Task]], advance: Callable[[Task], None]) -> None:
        """Until all are finished. Small pieces go first, and pass on the work that they leave."""
        while waiting := [task for task in tasks() if not task.is_closed and task not in self._exhausted]:
            waiting.sort(key=lambda task: -task.piece.size)
            is_alone = len(waiting) == 1
            while waiting:
                checkpoint()
                with within(inf if is_alone else max(self.left() / len(waiting), _SHORTEST_TURN)):
                    advance(waiting.pop())

    def solve_spots(self, task: Task) -> None:
        """Split the piece at its fractional spots if that is worthwhile, and optimize each by itself."""

        def advance(spot: Task) -> None:
            if task.split and task.split.holds(spot.piece):
                with within(self.work_for(MOST, spot)):
                    self._run_to_the_end([step for step in OPTIMIZE if step is not _SPOTS], spot)
                with within(self.work_for(MOST, spot)):
                    task.split.fit_in(task.highs, spot.piece)

        self._take_turns(task.spots, advance)

    def search_merged(self, task: Task) -> None:
        """Optimize the piece with its equal vertices merged, and take only the cover."""
        merged = task.merged
        try:
            self.run(OPTIMIZE, merged)
        finally:
            task.piece.incumbent.accept(task.twins.original_copies(merged.piece.incumbent.copies), None)
        if merged.is_closed:
            task.covers.give_up()

    def exchange_at_length(self, task: Task) -> None:
        """Exchanges gain most in one long run. They get it if they beat the neighbourhoods in a trial."""
        work = self.work_for(TRIAL, task) / HALF.share
        if self._turn(_EXCHANGING, task, work) > self._turn(_NEIGHBOURHOODS, task, work):
            task.covers.exchange()

    def branch_and_search(self, task: Task) -> None:
        """The tree and the searches for covers take turns, in ever longer rounds.

        Which of them the gap is waiting for cannot be known beforehand. So those that have lately closed far
        less of it for their work than the best one get a short turn. If none has gained, only the tree gets a
        short one: an LP whose value does not rise is a sign that the bound is right already.
        """
        work = self.work_for(_FIRST_ROUND, task)
        paces, shares = [0.0] * len(_TURNS), [1.0] * len(_TURNS)
        while not task.is_closed and any(step.applies(task) for step in _TURNS):
            latest = [
                self._turn(step, task, work * share) for step, share in zip(_TURNS, shares, strict=True)
            ]
            paces = [max(new, _MEMORY * old) for new, old in zip(latest, paces, strict=True)]
            if any(latest):
                is_in_reach = latest[_TURNS.index(_TREE)] * self.left() >= _IN_REACH
                short = _SHORTEST_SHARE if is_in_reach else _SHORT_TURN
                shares = [1.0 if pace >= _FAIR_PACE * max(paces) else short for pace in paces]
            else:
                shares = [_SHORT_TURN if step is _TREE else 1.0 for step in _TURNS]
            work = min(work * _ROUND_GROWTH, self.left())

    def _turn(self, step: Step, task: Task, work: float) -> float:
        """Give the step its share of so much work. Return the part of the gap that a unit of it closes."""
        checkpoint()
        gap, work = task.gap, work * step.budget.share
        with within(work):
            self.run([step._replace(budget=ALL)], task)
        return max(float(1 - Rational(task.gap) / gap), 0.0) / work if gap > 0 and work > 0 else 0.0


def _always(task: Task) -> bool:
    return True


def _with_highs(task: Task) -> bool:
    return task.highs.works


def _without_highs(task: Task) -> bool:
    return not task.highs.works


def _if_crowded(task: Task) -> bool:
    return task.highs.works and bool(task.piece.crowded)


def _unless_crowded(task: Task) -> bool:
    return task.highs.works and not task.piece.crowded


def _with_twins(task: Task) -> bool:
    return _may_find_a_cover(task) and task.twins.are_many


def _may_branch(task: Task) -> bool:
    return task.highs.works and task.branching.is_possible


def _without_a_tree(task: Task) -> bool:
    return _may_find_a_cover(task) and not task.branching.is_possible


def _plain_without_a_tree(task: Task) -> bool:
    return _without_a_tree(task) and not task.piece.crowded


def _crowded_without_a_tree(task: Task) -> bool:
    return _without_a_tree(task) and bool(task.piece.crowded)


def _if_cuts_converge(task: Task) -> bool:
    return task.highs.works and not task.root.converges_slowly


def _unless_cuts_converge(task: Task) -> bool:
    return task.highs.works and task.root.converges_slowly


def _may_lack_the_lp(task: Task) -> bool:
    return _if_crowded(task) and not task.root.has_the_whole_lp


def _may_exchange(task: Task) -> bool:
    return _may_find_a_cover(task) and bool(task.piece.crowded)


def _may_find_a_cover(task: Task) -> bool:
    return task.highs.works and task.covers.may_find_one


_SWAPS = "dropping and swapping copies"
_EXCHANGES = "exchanging copies"
_SPOTS = Step("solving the fractional spots", Schedule.solve_spots, ALL, _unless_crowded)
OPTIMIZE = [
    Step("a first bound", lambda _, task: task.root.bound_without_lp(), ALL, _always),
    Step(_SWAPS, lambda _, task: task.covers.drop_and_swap(), GLANCE, _if_crowded),
    Step("the LP over copies", lambda _, task: task.root.solve_lp_over_copies(), HALF, _with_highs),
    Step("rounding the LP", lambda _, task: task.covers.round_the_lp(), MAJOR, _with_highs),
    Step(
        "seeking a cover that meets the bound",
        lambda _, task: task.covers.meet_the_bound(),
        MAJOR,
        _unless_crowded,
    ),
    _SPOTS,
    Step(_SWAPS, lambda _, task: task.covers.drop_and_swap(), GLANCE, _unless_crowded),
    Step("cutting planes", lambda _, task: task.root.add_cuts(), TRIAL, _with_highs),
    Step("cutting planes", lambda _, task: task.root.add_cuts(), MAJOR, _if_cuts_converge),
    Step("the LP with shares", lambda _, task: task.root.finish_with_shares(), MAJOR, _unless_cuts_converge),
    Step("diving", lambda _, task: task.covers.dive(), MINOR, _may_branch),
    Step("searching with equal vertices merged", Schedule.search_merged, HALF, _with_twins),
    Step(_SWAPS, lambda _, task: task.covers.drop_towards_the_lp(), MINOR, _without_a_tree),
    Step(_SWAPS, lambda _, task: task.covers.keep_swapping(), MAJOR, _plain_without_a_tree),
    Step(_EXCHANGES, Schedule.exchange_at_length, LONG, _crowded_without_a_tree),
    Step("branching and searching", Schedule.branch_and_search, MAJOR, _may_lack_the_lp),
    Step("the LP with shares", lambda _, task: task.root.finish_with_shares(), MINOR, _may_lack_the_lp),
    Step("branching and searching", Schedule.branch_and_search, ALL, _with_highs),
    Step(_SWAPS, lambda _, task: task.covers.drop_and_swap(), ALL, _without_highs),
    Step("enumerating", lambda _, task: task.branching.enumerate(), ALL, _always),
]

_TREE = Step("branch and cut", lambda _, task: task.branching.branch_and_cut(), MOST, _may_branch)
_EXCHANGING = Step(_EXCHANGES, lambda _, task: task.covers.exchange(), HALF, _may_exchange)
_NEIGHBOURHOODS = Step(
    "searching neighbourhoods", lambda _, task: task.covers.search_neighbourhoods(), HALF, _may_find_a_cover
)
_TURNS = [
    _TREE,
    Step(_SWAPS, lambda _, task: task.covers.keep_swapping(), MAJOR, _may_find_a_cover),
    _EXCHANGING,
    _NEIGHBOURHOODS,
    Step("diving", lambda _, task: task.covers.dive(), MINOR, _may_find_a_cover),
]
"""Here a budget is a share of the round."""

PRICING = Step("HiGHS: the linear program", lambda _, task: task.root.find_prices(), HALF, _with_highs)
TIGHTEN = [
    Step(_SWAPS, lambda _, task: task.covers.drop_and_swap(), HALF, _with_highs),
    PRICING,
    Step("HiGHS: the integer program", lambda _, task: task.covers.search_whole(), MOST, _with_highs),
    Step(_SWAPS, lambda _, task: task.covers.drop_and_swap(), ALL, _always),
]
