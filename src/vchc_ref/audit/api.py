"""An audit from Python."""

import json
import os
import tempfile
from collections.abc import Callable, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from vchc_ref.audit.findings import Finding
from vchc_ref.audit.programs.program import DEFAULT_MAX_OUTPUT, DEFAULT_TIMEOUT
from vchc_ref.audit.programs.protocol import read_request
from vchc_ref.audit.reporting.outcome import LONGEST_LINE, AuditReport
from vchc_ref.audit.reporting.saving import Archive, python_replay
from vchc_ref.audit.requests.own_instances import Batch, read_batches, saved_batch
from vchc_ref.audit.running import audited
from vchc_ref.audit.settings import Settings
from vchc_ref.core.rational import Number, parse
from vchc_ref.core.support.errors import InputError
from vchc_ref.formats import Source, read_instance
from vchc_ref.search.cases import Scope
from vchc_ref.search.shards.workers import here

_Path = str | os.PathLike[str]
_Requests = _Path | Mapping[str, Any]


def audit(
    solver: Callable[[dict[str, Any], int], object] | Sequence[_Path],
    *,
    level: str | None = None,
    tolerance: Number | float | str = 0,
    ratio: Number | float | str | None = None,
    same_dual: bool = False,
    examples: int | None = None,
    seed: int = 0,
    scale: int | None = None,
    instances: Source | Sequence[Source] | None = None,
    replay: _Requests | Sequence[_Requests] | None = None,
    k: int | Sequence[int] | None = None,
    only: str | Sequence[str] = (),
    integers_only: bool = False,
    max_value: int | None = None,
    max_rank: int | None = None,
    max_vertices: int | None = None,
    max_edges: int | None = None,
    timeout: float = DEFAULT_TIMEOUT,
    max_output: int = DEFAULT_MAX_OUTPUT,
    stream: bool = False,
    protocol: str = "json",
    shrink_time: float | None = None,
    out: _Path | None = None,
) -> AuditReport:
    """Test another implementation: send it instances, and check each answer exactly.

    A wrong answer comes with evidence that the checker confirms. A clean audit is evidence, and no proof.
    docs/audit-options.md describes the options and their defaults. Those of the command for `--jobs`,
    `--scheduler`, `--junit` and reading files are not among them.

    Args:
        solver: A command as a list of arguments, or a callable. That gets the instance in the JSON format,
            with every field spelled out, and k. It returns an answer of the audit protocol: a dict, JSON text
            or a `Result`.
        level: What an answer has to hold: "proof", "bound" or "cover".
        tolerance: The relative error that is forgiven a program that computes in floats.
        ratio: The program promises to cost at most this times the optimum.
        same_dual: Compare its dual with ours too.
        examples: How many instances are drawn.
        seed: Picks the random instances. Some stages also follow the program's answers and its speed.
        scale: Also send instances of up to this many edges.
        instances: Send these instead: paths, or anything else that `read_instance` takes.
        replay: Send these requests instead: paths, or dicts.
        k: The values of k to send.
        only: Send only instances of these kinds, such as "feasible".
        integers_only: Send no fractions.
        max_value: The largest numerator and denominator to send.
        max_rank: The most vertices in an edge.
        max_vertices: The most vertices in an instance.
        max_edges: The most edges in an instance.
        timeout: Seconds for one answer.
        max_output: Bytes in one answer of a command.
        stream: The command answers line after line, in one process.
        protocol: "json", or "pace" for a command that reads and writes the files of PACE.
        shrink_time: Seconds for making a finding smaller.
        out: A folder for the findings. Without it nothing is written, except that `assert_clean` saves a
            request that is too long for its message in a temporary folder.

    Returns:
        An `AuditReport`, which is true if nothing was found.

    Raises:
        InputError: The options are bad, or do not go together.

    Example:
        >>> from vchc_ref import solve
        >>> from vchc_ref.testing import audit
        >>> audit(solve, instances="docs/examples/clinics.json").assert_clean()
        >>> report = audit(lambda instance, k: {"status": "infeasible"}, level="cover", examples=0)
        >>> bool(report)
        False
    """
    if not (callable(solver) or (isinstance(solver, list | tuple) and solver)):
        raise InputError("the solver must be a callable, or a command as a list of arguments")
    if callable(solver) and max_output != DEFAULT_MAX_OUTPUT:
        raise InputError("max_output is for a command")
    ks = None if k is None else tuple(k) if isinstance(k, Sequence) else (k,)
    profiles = tuple(map(str.strip, only.split(",")) if isinstance(only, str) else only)
    limits = max_vertices, max_edges, max_rank, integers_only, max_value
    settings = Settings(
        solver=solver if callable(solver) else [*map(os.fspath, solver)],
        narrowing=Scope(*limits, Scope.ks if ks is None else ks, profiles),
        has_ks=ks is not None,
        level=level,
        tolerance=parse(str(tolerance)),
        ratio=None if ratio is None else parse(str(ratio)),
        same_dual=same_dual,
        protocol=protocol,
        stream=stream,
        timeout=timeout,
        max_output=max_output,
        seed=seed,
        examples=examples,
        scale=scale,
        shrink_time=shrink_time,
        instances=None if instances is None else read_batches(_listed(instances), read_instance, ks),
        replay=None if replay is None else [*map(_replayed, _listed(replay))],
    )
    report = audited(settings, None if out is None else Path(out), nullcontext(here))
    return report if out is not None else replace(report, _replay=partial(_how_to_replay, settings))


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def _replayed(requests: _Requests) -> Batch:
    if isinstance(requests, Mapping):
        return Batch("the request", [read_request(json.dumps(requests).encode(), "the request")])
    return saved_batch(os.fspath(requests), os.fspath(requests))


def _how_to_replay(settings: Settings, found: Finding) -> dict[str, str]:
    if not found.history and len(request := found.case.request()) <= LONGEST_LINE:
        return {"replay": python_replay(json.loads(request), settings.standard())}
    return Archive.of(settings, Path(tempfile.mkdtemp(prefix="vchc-findings-"))).save(found)
