"""An `Instance` that a caller passes in. Its constructor checks nothing, so it may hold anything."""

import re
from collections.abc import Iterable
from itertools import chain

from vchc_ref.core.instance import Instance
from vchc_ref.core.rational import Rational
from vchc_ref.core.support.limits import Limits
from vchc_ref.formats.arithmetic_limit import check_instance

_SURROGATE = re.compile("[\ud800-\udfff]")
_MARK = "_is_checked"
"""It is no field, so `dataclasses.replace` gives an instance without it."""


def marked_as_checked(instance: Instance) -> Instance:
    vars(instance)[_MARK] = True
    return instance


def is_as_read(instance: Instance, limits: Limits) -> bool:
    """Whether a reader could have made it. Any other has to be read, which converts it or names its fault."""
    if _MARK in vars(instance):
        return True
    if not _is_well_formed(instance):
        return False
    by_vertex = instance.weights, instance.capacities, instance.multiplicities
    check_instance(instance.members, instance.demands, by_vertex, limits.max_work)
    marked_as_checked(instance)
    return True


def _is_well_formed(instance: Instance) -> bool:
    by_vertex = instance.vertex_ids, instance.weights, instance.capacities, instance.multiplicities
    by_edge = instance.edge_ids, instance.members, instance.demands
    if not (_all_of({tuple}, (*by_vertex, *by_edge)) and _all_of({tuple}, instance.members)):
        return False
    amounts = *instance.weights, *instance.capacities, *instance.demands
    positions = [*chain.from_iterable(instance.members)]
    titles = [title for title in (instance.name, instance.description) if title is not None]
    texts = *instance.vertex_ids, *instance.edge_ids, *titles
    return (
        all(len(set(map(len, columns))) == 1 for columns in (by_vertex, by_edge))
        and _all_of({str}, texts)
        and not _SURROGATE.search("".join(texts))
        and all(len(set(ids)) == len(ids) for ids in (instance.vertex_ids, instance.edge_ids))
        and _all_of({int, Rational}, amounts)
        and _all_of({int}, (*instance.multiplicities, *positions))
        and min(chain(amounts, instance.multiplicities, positions), default=0) >= 0
        and max(positions, default=-1) < len(instance.vertex_ids)
        and sum(map(len, map(set, instance.members))) == len(positions)
    )


def _all_of(types: set[type], values: Iterable[object]) -> bool:
    return set(map(type, values)) <= types
