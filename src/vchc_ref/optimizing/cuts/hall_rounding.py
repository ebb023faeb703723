"""Rounded Hall rows, of the kind "this region needs three copies". They carry the bound past the LP's.

A row can be divided by any number before it is rounded. What works is the coefficient of a vertex with a
fractional x, or a simple part of it, since that vertex then loses nothing. There are thousands of such
trials in a round. So they are weighed in doubles, all at once, and only the best few are made exact.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from vchc_ref.core.rational import Rational, simplest
from vchc_ref.core.support.budgets import checkpoint, spend
from vchc_ref.optimizing.cuts.network import EdgeSets, Network
from vchc_ref.optimizing.cuts.rows import LEAST_VIOLATION, Row, rounding
from vchc_ref.optimizing.lp.doubles import TOLERANCE
from vchc_ref.optimizing.lp.matrix import Floats, Indices, Mask, fractional, owners, spans, starts_of

_PARTS = np.array([1, 2, 3, 4])
"""A coefficient is divided by each of these. Finer parts gained nothing on the public instances."""
_MOST_TERMS = 200_000
"""Of all trials together. Past that, trials are left out at random, those of long rows most often."""
_FINALISTS_FOR_A_CUT = 8
"""So many are weighed with all their vertices, since most turn out to be alike."""
_MOST_PARALLEL = 0.9
"""The cosine between two cuts above which the weaker one is left out."""
_ROUNDING_ERROR = 1e-9
"""A quotient this near a whole number is taken to be one."""
_WORK_OF_A_ROUND = 1500
_WORK_OF_AN_EDGE = 0.06
_WORK_OF_A_TERM = 0.06


class _Trials(NamedTuple):
    """Each divides the row of a set by the coefficient of a vertex, and multiplies it by `parts`."""

    sets: Indices
    vertices: Indices
    parts: Indices
    divisors: Floats

    def take(self, chosen: Indices | Mask) -> "_Trials":
        return _Trials(self.sets[chosen], self.vertices[chosen], self.parts[chosen], self.divisors[chosen])


class _Rounded(NamedTuple):
    """A row for each trial, term after term."""

    lengths: Indices
    vertices: Indices
    coefficients: Floats
    is_lowered: Mask
    violations: Floats


class HallRounding:
    def __init__(
        self, network: Network, limits: Sequence[int], float_limits: Floats, random: np.random.Generator
    ) -> None:
        self._network = network
        self._limits = limits
        self._float_limits = float_limits
        self._random = random
        self._fingerprints = random.integers(2**62, size=len(network.demands))

    def cuts(self, sets: EdgeSets, x: Floats, most: int) -> list[Row]:
        """Up to `most` roundings of these sets' rows that x violates: deep ones, and unlike each other."""
        network = self._network
        if not len(sets.edges):
            return []
        checkpoint(_WORK_OF_A_ROUND + _WORK_OF_AN_EDGE * len(sets.edges))
        _, distinct = np.unique(
            np.add.reduceat(self._fingerprints[sets.edges], sets.starts[:-1]), return_index=True
        )
        sets = _taken(sets, distinct)
        demands = np.add.reduceat(network.demands[sets.edges], sets.starts[:-1])

        # Only the vertices with copies decide whether a cut is violated, and they are few.
        asks = network.asks.copy()
        asks.data *= x[asks.indices] > TOLERANCE
        asks.eliminate_zeros()
        rows = network.hall_coefficients(sets, asks)
        trials = self._trials(rows, demands, x)
        rounded = self._rounded(rows, demands, trials, x)
        finalists = trials.take(_deepest(rounded)[: _FINALISTS_FOR_A_CUT * most])
        if not len(finalists.sets):
            return []

        used, places = np.unique(finalists.sets, return_inverse=True)
        rows = network.hall_coefficients(_taken(sets, used), network.asks)
        rounded = self._rounded(rows, demands[used], finalists._replace(sets=places), x)
        starts, cuts = starts_of(rounded.lengths), []
        for i in _unlike(rounded, len(x), most):
            terms = slice(starts[i], starts[i + 1])
            at_top = set(rounded.vertices[terms][rounded.is_lowered[terms]].tolist())
            row = network.hall_row(
                sets.edges[sets.starts[finalists.sets[i]] : sets.starts[finalists.sets[i] + 1]]
            )
            coefficient = (row.coefficients or ())[row.vertices.index(finalists.vertices[i])]
            divisor = simplest(Rational(coefficient) / int(finalists.parts[i]))
            cuts.append(rounding([row], divisor, at_top, self._limits))
        return cuts

    def _trials(self, rows: csr_array, demands: Floats, x: Floats) -> _Trials:
        """Those that can succeed: rounding gains less than the divisor, so the slack must be below it."""
        is_fractional = np.zeros(len(x), bool)
        is_fractional[fractional(x)] = True
        lengths = np.diff(rows.indptr)
        terms = np.flatnonzero(is_fractional[rows.indices])
        sets = owners(lengths)[terms]
        _, distinct = np.unique(sets + 1j * rows.data[terms], return_index=True)
        terms, sets = np.tile(terms[distinct], len(_PARTS)), np.tile(sets[distinct], len(_PARTS))
        parts = np.repeat(_PARTS, len(distinct))
        trials = _Trials(sets, rows.indices[terms], parts, rows.data[terms] / parts)
        slacks = rows @ x - demands
        is_sound = trials.divisors > _ROUNDING_ERROR * TOLERANCE * demands[sets]
        trials = trials.take(is_sound & (slacks[sets] < (1 - LEAST_VIOLATION) * trials.divisors))
        sizes = lengths[trials.sets]
        if sizes.sum() <= _MOST_TERMS:
            return trials
        order = np.argsort(sizes * self._random.random(len(sizes)))
        return trials.take(order[np.cumsum(sizes[order]) <= _MOST_TERMS])

    def _rounded(self, rows: csr_array, demands: Floats, trials: _Trials, x: Floats) -> _Rounded:
        """What `rounding` would give. Each coefficient goes up or down, whichever loses less at x."""
        lengths = np.diff(rows.indptr)[trials.sets].astype(np.intp)
        terms, trial_of = spans(rows.indptr[trials.sets], lengths), owners(lengths)
        spend(_WORK_OF_A_TERM * len(terms))
        vertices = rows.indices[terms]
        quotients = rows.data[terms] / trials.divisors[trial_of]
        wholes = np.floor(quotients + _ROUNDING_ERROR)
        rests = quotients - wholes
        copies, limits = x[vertices], self._float_limits[vertices]
        is_lowered = copies > limits * rests  # That is, (1 − rest)·x > rest·(m − x).
        coefficients = wholes + ((rests > _ROUNDING_ERROR) & ~is_lowered)
        count = len(lengths)
        floors = demands[trials.sets] / trials.divisors - np.bincount(
            trial_of, rests * limits * is_lowered, count
        )
        violations: Floats = np.ceil(floors - TOLERANCE) - np.bincount(trial_of, coefficients * copies, count)
        return _Rounded(lengths, vertices, coefficients, is_lowered, violations)


def _taken(sets: EdgeSets, chosen: Indices) -> EdgeSets:
    lengths = np.diff(sets.starts)[chosen]
    return EdgeSets(starts_of(lengths), sets.edges[spans(sets.starts[chosen], lengths)])


def _norms(rounded: _Rounded) -> Floats:
    squares = np.bincount(owners(rounded.lengths), rounded.coefficients**2, len(rounded.lengths))
    return np.sqrt(np.maximum(squares, 1))


def _deepest(rounded: _Rounded) -> Indices:
    """The violated ones, by the distance of x from them."""
    order = np.argsort(-rounded.violations / _norms(rounded))
    return order[rounded.violations[order] > LEAST_VIOLATION]


def _unlike(rounded: _Rounded, vertices: int, most: int) -> list[int]:
    """The deepest, without those that point nearly the same way as a deeper one."""
    directions = rounded.coefficients / np.repeat(_norms(rounded), rounded.lengths)
    matrix = csr_array(
        (directions, rounded.vertices, starts_of(rounded.lengths)), (len(rounded.lengths), vertices)
    )
    is_left = np.ones(len(rounded.lengths), bool)
    chosen: list[int] = []
    for i in _deepest(rounded).tolist():
        if is_left[i] and len(chosen) < most:
            chosen.append(i)
            terms = slice(matrix.indptr[i], matrix.indptr[i + 1])
            direction = np.zeros(vertices)
            direction[matrix.indices[terms]] = matrix.data[terms]
            is_left &= matrix @ direction < _MOST_PARALLEL
    return chosen
