"""Equal vertices, which have the same weight, capacity and edges, as one vertex with all their copies.

Someone who gives each vehicle a row of its own has many. The covers are the same either way, but a search
among equal vertices meets each cover again in every order of them. So covers are sought with them merged.
A proof cannot be: no rule of the certificate branches on a sum of copies.
"""

from collections.abc import Sequence
from dataclasses import replace

from vchc_ref.core.instance import Instance, edges_at, sub_instance
from vchc_ref.core.rational import key_of

_WORTHWHILE = 0.9
"""Merging has to leave less than this share of the vertices, to be worth a search of its own."""


class Twins:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        alike: dict[tuple[bytes, bytes, str], list[int]] = {}
        for v, edges in enumerate(edges_at(instance)):
            if edges and instance.multiplicities[v] and instance.capacities[v]:
                key = key_of(instance.weights[v]), key_of(instance.capacities[v]), str(edges)
                alike.setdefault(key, []).append(v)
        self.groups = [*alike.values()]
        """Of the vertices that can serve some edge."""
        count = sum(map(len, self.groups))
        self.are_many = len(self.groups) < _WORTHWHILE * count

    def merged(self) -> Instance:
        instance = self._instance
        firsts = sub_instance(instance, [group[0] for group in self.groups], range(len(instance.members)))
        return replace(firsts, multiplicities=tuple(self.merged_copies(instance.multiplicities)))

    def merged_copies(self, copies: Sequence[int]) -> list[int]:
        return [sum(copies[v] for v in group) for group in self.groups]

    def original_copies(self, merged: Sequence[int]) -> list[int]:
        """The first vertices of each group are used first."""
        copies = [0] * len(self._instance.weights)
        for group, left in zip(self.groups, merged, strict=True):
            for v in group:
                copies[v] = min(left, self._instance.multiplicities[v])
                left -= copies[v]
        return copies
