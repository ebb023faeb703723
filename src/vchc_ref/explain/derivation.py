"""How a lower bound of version 2 arises: its parts, its rows and its largest tree, in words."""

from collections import Counter
from collections.abc import Iterator
from heapq import nlargest
from itertools import islice

from vchc_ref.checker import branching
from vchc_ref.checker.model import Bound, Instance, Part
from vchc_ref.core.rational import Number, total
from vchc_ref.core.support.display import counted
from vchc_ref.core.support.errors import quoted
from vchc_ref.explain.figures import MOST_NAMED, figure

_DEEPEST = 20
"""Nodes below this depth are indented no further, or a deep tree would run off the page."""


class Derivation:
    """No list is longer than `most`. The numbers are the checker's."""

    def __init__(
        self,
        instance: Instance,
        bound: Bound,
        rows: list[branching.Inequality],
        costs: list[Number],
        most: int,
    ) -> None:
        self._instance, self._rows = instance, rows
        kinds = [type(rule).__name__.lower() for rule in bound.rows]
        by_rule = ", ".join(f"{count:,} by {kind}" for kind, count in Counter(kinds).items())
        self.summary = (
            f"The lower bound is the sum of the bounds of {counted(len(bound.parts), 'part')}. They rest on "
            f"{counted(len(rows), 'row')} that every cover's copies x must meet{': ' * bool(rows)}{by_rule}."
        )
        largest = nlargest(most, enumerate(bound.parts), key=lambda item: (len(item[1].tree), item[1].bound))
        self.parts = [
            (p, len(part.vertices), len(part.tree), part.bound, total(costs[v] for v in part.vertices))
            for p, part in largest
        ]
        self.rows = [(index, kinds[index], self._inequality(row)) for index, row in enumerate(rows[:most])]
        self.lead, self.outline = "", list[tuple[int, str]]()
        for p, part in largest[:1]:
            cutoff = figure(branching.cutoff(instance, part))
            self.lead = (
                f"Below its bound, part {p} would cost at most the cutoff {cutoff}. In each case of its tree"
                f" ({counted(len(part.tree), 'node')}), a sum of rows shows that it costs more."
            )
            self.outline = list(islice(self._outline(part), most))

    def _copies(self, v: int) -> str:
        return f"x({quoted(self._instance.vertex_ids[v])})"

    def _inequality(self, row: branching.Inequality) -> str:
        used = [(v, a) for v, a in row.a.items() if a]
        terms = [f"{figure(a)} " * (a != 1) + self._copies(v) for v, a in used[:MOST_NAMED]]
        terms += [f"{len(used) - MOST_NAMED:,} more"] * (len(used) > MOST_NAMED)
        return f"{' + '.join(terms) or 0} >= {figure(row.b)}"

    def _outline(self, part: Part) -> Iterator[tuple[int, str]]:
        """The depth of each node, with its case and what happens there."""
        values = {index: value for value, _, index in branching.leaves(self._instance, part, self._rows)}
        cases = [(0, "all covers")]
        for index, (multipliers, narrow, branch) in enumerate(part.tree):
            depth, case = cases.pop() if cases else (0, "past the end")
            outcome = "the ranges are empty"
            if branch:
                name, t = self._copies(branch[0]), branch[1]
                cases += [(depth + 1, f"{name} >= {figure(t + 1)}"), (depth + 1, f"{name} <= {figure(t)}")]
                outcome = f"narrow {counted(len(narrow), 'range')}, and " * bool(narrow) + f"branch on {name}"
            elif index in values:
                outcome = (
                    f"costs at least {figure(values[index], 'down')}, by {counted(len(multipliers), 'row')}"
                )
            yield min(depth, _DEEPEST), f"node {index}, {case}: {outcome}"
