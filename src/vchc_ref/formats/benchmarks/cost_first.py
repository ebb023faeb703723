"""Set cover by sets: `ITEMS SETS`, then a line for each set, with its cost and its items.

A set is a vertex and an item an edge.
"""

from vchc_ref.core.support.errors import InputError
from vchc_ref.formats.benchmarks.numbered import Lines, Numbering, check_count, edges_of, two_counts
from vchc_ref.formats.choices import Choices
from vchc_ref.formats.draft import Column, Draft
from vchc_ref.formats.values import amount


def read(text: str, choices: Choices) -> Draft:
    costs: Column = []
    sets: list[tuple[int, ...]] = []
    with Lines(text) as lines:
        item_count, set_count = two_counts(lines, "items", "sets", choices.limits)
        item = Numbering(item_count, "member")
        for words in lines:
            costs.append(amount(words[0], "weight", choices.limits))
            sets.append(tuple(map(item.__getitem__, words[1:])))
    check_count(set_count, len(sets), "set")
    if not (item.has_zero or item.has_last):
        raise InputError(f"no set has the item 0 or {item_count:,}, so it is open where their numbers start")
    return Draft(
        kind="sets with their costs first",
        vertex_ids=[f"{v}" for v in range(set_count)],
        members=edges_of(sets, item),
        columns={"weight": costs},
        notes=lines.skipped(),
    )
