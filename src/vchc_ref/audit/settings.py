"""The options of an audit, from the command line or from Python: their defaults, and which go together."""

import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from vchc_ref.audit.examiner import Examiner
from vchc_ref.audit.judging.judge import LEVELS
from vchc_ref.audit.judging.repair import check_tolerance
from vchc_ref.audit.programs import pace
from vchc_ref.audit.programs.command import Command
from vchc_ref.audit.programs.function import Function
from vchc_ref.audit.programs.program import DEFAULT_MAX_OUTPUT, DEFAULT_TIMEOUT, Program
from vchc_ref.audit.requests.drawn import usual_ks
from vchc_ref.audit.requests.own_instances import Batch
from vchc_ref.core.rational import Number, Rational, to_text
from vchc_ref.core.support.errors import InputError
from vchc_ref.search.cases import Scope, require_positive

PROTOCOLS = ("json", "pace")
DEFAULT_SHRINK_TIME = 60.0  # Seconds, which a CI job that fails anyway can spare.
_WIDEST_GAP = Rational(101, 100)  # A MIP solver's default gap breaks no ratio from here on.
_LARGEST_SCALE = 10**7  # Edges. A larger rung would not fit in memory.

Solver = Callable[[dict[str, Any], int], object] | Sequence[str]
_EXAMPLES, _EXAMPLES_WITH_A_PROCESS_EACH = 1000, 250
"""By default an audit should take seconds, and starting a process costs more than most answers."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    """None stands for an option that was not given. The ks of `narrowing` count only if `has_ks`."""

    solver: Solver
    narrowing: Scope
    has_ks: bool = False
    level: str | None = None
    tolerance: Number = 0
    ratio: Number | None = None
    same_dual: bool = False
    protocol: str = "json"
    stream: bool = False
    timeout: float = DEFAULT_TIMEOUT
    max_output: int = DEFAULT_MAX_OUTPUT
    seed: int = 0
    examples: int | None = None
    scale: int | None = None
    shrink_time: float | None = None
    instances: Sequence[Batch] | None = None
    replay: Sequence[Batch] | None = None

    def __post_init__(self) -> None:
        self._check_values()
        if self.tolerance and self.level == "proof":
            raise InputError("level proof is exact; with a tolerance, choose the level bound or cover")
        if self.protocol == "pace":
            self._check_pace()
        if self.is_replay or self.instances is not None:
            self._check_own_files()

    def _check_pace(self) -> None:
        if callable(self.solver):
            raise InputError("--protocol pace is for a command")
        if self.stream:
            raise InputError("a PACE solver reads one file and ends, so --stream has no place")
        if self.level not in (None, "cover") or self.same_dual:
            raise InputError(
                "a PACE solution has no dual, so it suits --level cover alone, without --same-dual"
            )

    def _check_own_files(self) -> None:
        flag = "--replay" if self.is_replay else "--instances"
        if not (self.replay or self.instances):
            raise InputError(f"{flag} names nothing to send")
        if self.examples is not None:
            raise InputError(f"{flag} generates nothing, so --examples has no place")
        if self.seed and not self.scale:
            raise InputError(f"{flag} generates nothing, so --seed has no place")
        if self.is_replay and self.scale:
            raise InputError("--replay sends only its requests, so --scale has no place")
        if self.is_replay and self.instances is not None:
            raise InputError("--replay sends only its requests; --instances takes such files too")
        if self.is_replay and self.shrink_time is not None:
            raise InputError("--replay shrinks nothing, so --shrink-time has no place")

    def _check_values(self) -> None:
        if self.level not in (None, *LEVELS):
            raise InputError(f"unknown level {self.level!r}; choose from {', '.join(LEVELS)}")
        if self.protocol not in PROTOCOLS:
            raise InputError(f"unknown protocol {self.protocol!r}; choose from {', '.join(PROTOCOLS)}")
        check_tolerance(self.tolerance)
        if self.ratio is not None and self.ratio < 1:
            raise InputError("the ratio bounds cost / optimum, so it must be at least 1")
        if type(self.seed) is not int or not (
            self.examples is None or (type(self.examples) is int and self.examples >= 0)
        ):
            raise InputError("seed must be an integer, and examples an integer of at least 0")
        if self.scale is not None:
            require_positive("scale", self.scale)
            if self.scale > _LARGEST_SCALE:
                raise InputError(f"the scale is a number of edges, at most {_LARGEST_SCALE:,}")
        if self.shrink_time is not None and not (
            isinstance(self.shrink_time, int | float) and self.shrink_time >= 0
        ):
            raise InputError("the time for shrinking must be a number of seconds, 0 or more")

    @cached_property
    def scope(self) -> Scope:
        scope = replace(self.narrowing, tolerance=self.tolerance)
        if not self.has_ks:
            has_one_k = self.protocol == "pace" or (self.instances and not self.scale)
            scope = replace(scope, ks=(2,) if has_one_k else usual_ks(scope.max_value))
        if self.protocol == "pace":
            scope = replace(scope, only=tuple(dict.fromkeys(scope.only + pace.PROFILES)), min_vertices=1)
        return scope

    @cached_property
    def examiner(self) -> Examiner:
        level = "bound" if self.tolerance or self.same_dual else "proof"
        if self.protocol == "pace" or (self.ratio is not None and not self.same_dual):
            level = "cover"
        return Examiner(
            program=self._program(),
            level=self.level or level,
            scope=self.scope,
            ratio=self.ratio,
            same_dual=self.same_dual,
        )

    def _program(self) -> Program:
        if callable(self.solver):
            return Function(self.solver, self.timeout)
        kind = "td" if "simple-graphs" in self.scope.only else "hs"
        return Command(
            arguments=self.solver,
            folder=os.getcwd(),
            stream=self.stream,
            timeout=self.timeout,
            max_output=self.max_output,
            pace_kind=kind if self.protocol == "pace" else None,
        )

    @cached_property
    def left_out(self) -> dict[str, str]:
        """The user's files that the options rule out, each with its option."""
        objections = {}
        for name, cases, *_ in self.replay or self.instances or ():
            scope = self.scope if self.has_ks else replace(self.scope, ks=tuple({case.k for case in cases}))
            if flag := next(filter(None, map(scope.objection, cases)), None):
                objections[name] = (
                    flag if flag.removeprefix("--only ") in (flag, *self.narrowing.only) else "--protocol"
                )
        return objections

    @cached_property
    def batches(self) -> list[Batch] | None:
        """The user's own requests, which are sent in place of the corpus and all random ones."""
        given = self.replay if self.is_replay else self.instances
        if given is None:
            return None
        batches = [batch for batch in given if batch.name not in self.left_out]
        for name, flag in self.left_out.items():
            if self.is_replay or not batches:
                raise InputError(f"{flag} rules out {name}" + ("" if batches else ", and no file is left"))
        return batches

    @property
    def is_replay(self) -> bool:
        return self.replay is not None

    @property
    def has_one_process(self) -> bool:
        return self.stream or callable(self.solver)

    @property
    def small_count(self) -> int:
        """Fewer by default where each request needs a process."""
        if self.examples is not None:
            return self.examples
        return _EXAMPLES if self.has_one_process else _EXAMPLES_WITH_A_PROCESS_EACH

    @property
    def near_tie_count(self) -> int:
        """HiGHS with its default gap fails on about one in four."""
        if self.ratio is None or self.ratio >= _WIDEST_GAP or "no-capacities" in self.scope.only:
            return 0
        return self.small_count // 16

    @property
    def medium_count(self) -> int:
        """One takes several times as long as a small one. But without capacities, rules solve most small
        instances outright, and a fault of the search may show on one medium instance in several hundred.
        Such a program gets 1,000 by default, even where each needs a process. With a ratio, the metamorphic
        stage takes the place of half of them.
        """
        if "no-capacities" not in self.scope.only:
            return self.small_count // 4
        count = self.small_count if self.has_one_process else 4 * self.small_count
        return count if self.ratio is None else count // 2

    @property
    def climb_count(self) -> int:
        """More for a ratio of the program's own, unless that is 1 and leaves no slope to climb."""
        return self.small_count // 2 if self.ratio in (None, 1) else self.small_count

    @property
    def metamorphic_count(self) -> int:
        """It follows the medium count, for the same reasons. The stage then takes up to half of an audit."""
        if self.ratio is None or self.batches is not None:
            return 0
        return self.medium_count * (3 if "no-capacities" in self.scope.only else 2)

    @property
    def shrink_seconds(self) -> float:
        return DEFAULT_SHRINK_TIME if self.shrink_time is None else self.shrink_time

    def standard(self) -> dict[str, str | float | bool]:
        """The options that a replay needs, by their names in Python."""
        is_pace = self.protocol == "pace"
        options: dict[str, str | float | bool] = {
            "level": self.examiner.level,
            "stream": self.stream,
            "tolerance": bool(self.tolerance) and to_text(self.tolerance),
            "ratio": self.ratio is not None and to_text(self.ratio),
            "same_dual": self.same_dual,
            "protocol": is_pace and self.protocol,
            "only": is_pace and "simple-graphs" in self.scope.only and "simple-graphs",
            "timeout": self.timeout != DEFAULT_TIMEOUT and self.timeout,
            "max_output": self.max_output != DEFAULT_MAX_OUTPUT and self.max_output,
        }
        return {name: value for name, value in options.items() if value}
