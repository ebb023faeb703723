"""A cover that costs just what the root's multipliers prove. No capacity may bind.

By complementary slackness such a cover meets each row with a multiplier exactly, and leaves each vertex with
a reduced cost at its cheaper end. That is a problem of satisfiability, in which each choice settles many
others. A SAT solver finds the optimum where the bound is exact, but the LP's solution is ½ nearly everywhere,
so that rounding and diving have nothing to go by.
"""

from collections.abc import Iterator
from importlib.util import find_spec
from itertools import combinations

from vchc_ref.core.support.budgets import work_left
from vchc_ref.optimizing.cuts.rows import Clique, OneEdge
from vchc_ref.optimizing.lp.highs import Highs
from vchc_ref.optimizing.proof.tree import Tree

_MOST_CONFLICTS = 30_000
"""Mostly there is no such cover, and showing that is the tree's work."""
_LONGEST_EXACT_EDGE = 8
"""Saying that an edge has just one copy takes a clause for each pair of its vertices."""


def seek_complementary_cover(highs: Highs, tree: Tree) -> None:
    if not find_spec("pysat"):
        return
    call = "satisfy", [*_clauses(tree)], _MOST_CONFLICTS, work_left()
    if true := highs.for_long_runs.ask([call]):
        copies = [0] * len(tree.incumbent.copies)
        for variable in true:
            copies[variable - 1] = 1
        tree.incumbent.offer(copies)


def _clauses(tree: Tree) -> Iterator[list[int]]:
    """The literal v + 1 says that v has a copy, and its negative that it has none."""
    value = tree.root_value
    allowance = value.bound * value.multipliers.scale - value.least  # What rounding L up leaves to spend.
    for members in tree.incumbent.instance.members:
        yield [v + 1 for v in members]
    for row, factor in value.multipliers.rows:
        if factor <= allowance:
            continue
        if isinstance(row.reason, Clique):
            yield [-v - 1 for v in row.vertices]
        elif isinstance(row.reason, OneEdge) and len(row.vertices) <= _LONGEST_EXACT_EDGE:
            yield from ([-u - 1, -v - 1] for u, v in combinations(row.vertices, 2))
    for v, reduced in enumerate(value.reduced):
        if abs(reduced) > allowance:
            yield [-v - 1 if reduced > 0 else v + 1]
