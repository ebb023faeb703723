"""What `optimize` and `tighten` try, in which order, and for how long. The lists are at the end."""

from collections.abc import Callable, Sequence
from math import inf
from typing import NamedTuple

from vchc_ref.core.rational import Rational
from vchc_ref.core.support.long_runs import checkpoint, seconds_left, stage, within
from vchc_ref.optimizing.steps import Task


class Budget(NamedTuple):
    """A share of the time that is left. `seconds` caps it, lest a long limit delay a short proof."""

    share: float
    seconds: float = inf
    """For a piece of up to `_USUAL_SIZE` incidences. A larger one gets more in proportion."""


_USUAL_SIZE = 10_000
"""That of a location problem with some hundred sites. The budgets below suit a piece of this size."""

GLANCE = Budget(0.2, 0.1)
"""For a heuristic that gains most at its start."""
MINOR = Budget(0.15, 0.4)
"""For a step that is tried again later, if it is needed."""
MAJOR = Budget(0.3, 2.0)
"""For a step that mostly ends by itself, and may close the gap."""
HALF = Budget(0.5)
"""For a step that the later ones depend on, but that may never end."""
MOST = Budget(0.85)
"""It leaves the time to make exact what the step has proposed."""
ALL = Budget(1.0)

_SHORTEST_TURN_SECONDS = 1.0
"""Of a piece among many. Most need far less, so an even share would break off the few that need more."""
_FIRST_ROUND = Budget(1.0, 0.6)
_ROUND_GROWTH = 1.3
"""Of the steps that take turns. Short rounds at first let any of them finish an easy piece."""
_SHORT_TURN = 0.3
_FAIR_PACE = 0.25
"""A step gets that share of its turn if its pace is below this share of the best one."""
_MEMORY = 0.3
"""What a pace still counts for a round later. Cheaper covers come in jumps, with idle rounds between."""


class Step(NamedTuple):
    name: str
    """For the progress line."""
    run: Callable[[Task], object]
    budget: Budget
    applies: Callable[[Task], bool]


def _seconds(budget: Budget, task: Task) -> float:
    return min(budget.share * seconds_left(), budget.seconds * max(1, task.piece.size / _USUAL_SIZE))


def run(schedule: Sequence[Step], task: Task) -> None:
    for step in schedule:
        if task.is_closed:
            return
        if step.applies(task):
            checkpoint()
            with stage(step.name), within(_seconds(step.budget, task)):
                step.run(task)


def take_turns(tasks: Callable[[], list[Task]], advance: Callable[[Task], None]) -> None:
    """Until all are finished. Small pieces go first, and pass on the time that they leave."""
    while waiting := [task for task in tasks() if not task.is_closed and not task.is_exhausted]:
        waiting.sort(key=lambda task: -task.piece.size)
        while waiting:
            checkpoint()
            with within(max(seconds_left() / len(waiting), _SHORTEST_TURN_SECONDS)):
                advance(waiting.pop())


def _solve_spots(task: Task) -> None:
    """Split the piece at its fractional spots if that is worthwhile, and optimize each by itself."""
    task.find_spots()
    if not (split := task.split):
        return

    def spots() -> list[Task]:
        task.spots = {piece: task.spots.get(piece) or Task(task.highs, piece) for piece in split.pieces()}
        return [*task.spots.values()]

    def advance(spot: Task) -> None:
        if split.holds(spot.piece):
            with within(_seconds(MOST, spot)):
                run([step for step in OPTIMIZE if step.run is not _solve_spots], spot)
            split.fit_in(task.highs, spot.piece)

    take_turns(spots, advance)


def _branch_and_search(task: Task) -> None:
    """The tree and the searches for covers take turns, in ever longer rounds.

    Which of them the gap is waiting for cannot be known beforehand. So those that have lately closed far less
    of it for their time than the best one get a short turn. If none has gained, only the tree gets a short
    one: an LP whose value does not rise is a sign that the bound is right already.
    """
    seconds = _seconds(_FIRST_ROUND, task)
    paces, shares = [0.0] * len(_TURNS), [1.0] * len(_TURNS)
    while not task.is_closed and any(step.applies(task) for step in _TURNS):
        latest = [_turn(step, task, seconds * share) for step, share in zip(_TURNS, shares, strict=True)]
        paces = [max(new, _MEMORY * old) for new, old in zip(latest, paces, strict=True)]
        if any(latest):
            shares = [1.0 if pace >= _FAIR_PACE * max(paces) else _SHORT_TURN for pace in paces]
        else:
            shares = [_SHORT_TURN if step.run is Task.branch_and_cut else 1.0 for step in _TURNS]
        seconds = min(seconds * _ROUND_GROWTH, seconds_left())


def _turn(step: Step, task: Task, seconds: float) -> float:
    """Give the step its share of so many seconds. Return the part of the gap that it closes in a second."""
    checkpoint()
    gap, seconds = task.gap, seconds * step.budget.share
    with within(seconds):
        run([step._replace(budget=ALL)], task)
    return max(float(1 - Rational(task.gap) / gap), 0.0) / seconds if gap > 0 and seconds > 0 else 0.0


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


def _may_branch(task: Task) -> bool:
    return task.highs.works and task.may_branch


def _without_a_tree(task: Task) -> bool:
    return _may_find_a_cover(task) and not task.may_branch


def _may_find_a_cover(task: Task) -> bool:
    return task.highs.works and task.may_find_a_cover


OPTIMIZE = [
    Step("a first bound", Task.bound_without_lp, ALL, _always),
    Step("dropping and swapping copies", Task.drop_and_swap, GLANCE, _if_crowded),
    Step("building the LP", Task.build_lp_over_copies, ALL, _with_highs),
    Step("the LP over copies", Task.solve_lp_over_copies, HALF, _with_highs),
    Step("rounding the LP", Task.round_the_lp, MAJOR, _with_highs),
    Step("seeking a cover that meets the bound", Task.meet_the_bound, MAJOR, _unless_crowded),
    Step("solving the fractional spots", _solve_spots, ALL, _unless_crowded),
    Step("dropping and swapping copies", Task.drop_and_swap, GLANCE, _unless_crowded),
    Step("cutting planes", Task.add_cuts, MAJOR, _with_highs),
    Step("the LP with shares", Task.finish_with_shares, MAJOR, _if_crowded),
    Step("diving", Task.dive, MINOR, _may_branch),
    Step("dropping and swapping copies", Task.keep_swapping, MAJOR, _without_a_tree),
    Step("branching and searching", _branch_and_search, ALL, _with_highs),
    Step("dropping and swapping copies", Task.drop_and_swap, ALL, _without_highs),
    Step("enumerating", Task.enumerate, ALL, _always),
    Step("giving up", Task.give_up, ALL, _always),
]

_TURNS = [
    Step("branch and cut", Task.branch_and_cut, MOST, _may_branch),
    Step("dropping and swapping copies", Task.keep_swapping, MAJOR, _may_find_a_cover),
    Step("searching neighbourhoods", Task.search_neighbourhoods, HALF, _may_find_a_cover),
    Step("diving", Task.dive, MINOR, _may_find_a_cover),
]
"""Here a budget is a share of the round."""

TIGHTEN = [
    Step("dropping and swapping copies", Task.drop_and_swap, HALF, _with_highs),
    Step("HiGHS: the linear program", Task.find_prices, HALF, _with_highs),
    Step("HiGHS: the integer program", Task.search_whole, MOST, _with_highs),
    Step("dropping and swapping copies", Task.drop_and_swap, ALL, _always),
]
