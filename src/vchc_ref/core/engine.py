"""What an engine hands to the rest of the solver."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

from vchc_ref.core.certificate import Dual, Step
from vchc_ref.core.instance import Instance, Table

BEFORE_START = -1
"""Stands for a step where an edge was never open, or a vertex never heavy."""


@dataclass(frozen=True)
class Run:
    """A finished ascent. The dual is 0 at vertices with m·c = 0, which take no part in it."""

    steps: Sequence[Step]
    dual: Dual
    assignment: Table
    """h, the sum of the flows that Self-Containment returned."""
    closed_in: Sequence[int]
    """For each edge, the step in which it left E^φ."""
    light_in: Sequence[int]
    """For each vertex, the step in which d^φ(v) fell to c_v or below."""

    @cached_property
    def pending(self) -> set[int]:
        """V_S: the vertices that were ever in S."""
        return {step.vertex for step in self.steps if not step.released}


@dataclass(frozen=True)
class Stuck:
    """V^φ ran out with these edges open. They ask for more than all their vertices can give (erratum 6)."""

    steps: Sequence[Step]
    hall_set: Sequence[int]


class Engine(Protocol):
    """The module `literal` or the module `incremental`."""

    def ascend(self, instance: Instance, k: int) -> Run | Stuck:
        """Dual-VCHC on the instance with k·m copies."""
