"""Trying many surfaces, a bounded number at a time."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...geom.arcs import Chords
from ...geom.profile import Array
from ...geom.slicing import Bases, Breaks, slice_arcs, slice_polylines
from . import formulas as f
from .methods import LEAST_DIVISOR, METHODS, Solution, row_sums, spencer_divisors
from .slices import Slices, load_slices, through_concrete
from .terrain import Terrain

FACTOR, FORCE = 0, 1
"""The columns of a table of scores, in which less is worse: the factor, and minus the force that the surface lacks."""
_AGREEMENT = 1.25  # on a circle, a root of Spencer's equations this far over Bishop's factor may be a false one
_LEAST_THETA = math.radians(-2.0)  # on a deep V, side forces that lean against the slope balance at any low factor
_CHUNK = 24_000  # slices: arrays this small stay in the processor's cache
_ARRAYS_IN_USE = 24  # of a chunk's size, roughly

# glibc hands the top of its heap back whenever a chunk's arrays are freed, and the next must fetch every page again,
# which is a seventh of a search's time. Once it has freed a large block, it keeps up to twice that size.
np.empty(_ARRAYS_IN_USE * _CHUNK)


class TrialSurface(NamedTuple):
    """An arc's ends and bulge, or a polyline's vertices."""

    x: Array
    y: Array
    bulge: float | None = None

    def bases(self, count: int, breaks: Breaks) -> Bases:
        if self.bulge is None:
            return slice_polylines(self.x[None], self.y[None], count, breaks)
        return slice_arcs(self.chord, np.array([self.bulge]), count, breaks)

    @property
    def chord(self) -> Chords:
        ends = self.x + 1j * self.y
        return Chords(ends[:1], ends[-1:])


class SearchLimits(NamedTuple):
    """Where a surface may end, as distances along the ground, and how deep it must go."""

    exit: tuple[float, float]
    entry: tuple[float, float]
    depth: float


@dataclass
class Scorer:
    """Scores surfaces by one method, and keeps count of those that the method cannot solve."""

    terrain: Terrain
    method: str
    slices: int
    tried: int = 0
    unsolved: int = 0
    doubt: float = math.inf  # the least factor, by a simpler method, of an arc that was not solved for certain

    def arcs(self, chords: Chords, bulge: Array, count: int | None = None) -> Array:
        count, breaks = count or self.slices, self.terrain.rough
        return self._in_chunks(
            len(bulge), count, lambda rows: self._score(slice_arcs(chords.pick(rows), bulge[rows], count, breaks))
        )

    def polylines(self, x: Array, y: Array, depth: float) -> Array:
        count, breaks = self.slices, self.terrain.rough
        return self._in_chunks(
            len(x),
            count + x.shape[1],
            lambda rows: self._score(slice_polylines(x[rows], y[rows], count, breaks), depth),
        )

    def _in_chunks(self, total: int, count: int, score: Callable[[slice], Array]) -> Array:
        size = max(1, _CHUNK // (count + self.terrain.rough.size // 3))
        if 0 < total <= size:
            return score(slice(None))
        chunks = max(math.ceil(total / size), 1)
        edges = sorted({total * index // chunks for index in range(chunks + 1)})  # of even size
        return np.concatenate([np.empty((0, 2)), *(score(slice(*span)) for span in pairwise(edges))])

    def _score(self, bases: Bases, depth: float | None = None) -> Array:
        """`depth` is given for polylines, which unlike arcs are not known to keep under the ground."""
        terrain, slices = self.terrain, load_slices(self.terrain, bases)
        if depth is None and not terrain.walls:
            return self._solved(slices, bent=False)
        allowed = ~through_concrete(terrain, bases, slices)
        if depth is not None:
            soil = (slices.width > 0) & ~terrain.materials.concrete.take(slices.material)
            cover = np.where(soil, terrain.strata.top(slices.x) - slices.y, 0.0)
            allowed &= (cover.max(axis=1) >= depth) & (cover.min(axis=1) > -0.02)
        if len(rows := allowed.nonzero()[0]) == len(allowed):
            return self._solved(slices, depth is not None)
        scores = np.full((len(allowed), 2), np.inf)
        if len(rows):
            scores[rows] = self._solved(slices.rows(rows), depth is not None)
        return scores

    def _solved(self, slices: Slices, bent: bool) -> Array:
        solution = METHODS[self.method].solve(slices)
        if bent and solution.theta is not None:
            # A search that may bend the surface freely would otherwise seek out the equations' false roots.
            with np.errstate(all="ignore"):
                divisor = spencer_divisors(slices, solution.factor[:, None], solution.theta[:, None])
            false = ((divisor < LEAST_DIVISOR) & (slices.width > 0)).any(axis=1) | (solution.theta < _LEAST_THETA)
            solution = solution._replace(factor=np.where(false, np.nan, solution.factor))
        factor, lost = solution.factor, np.isnan(solution.factor)
        self.tried += len(factor)
        self.unsolved += int(np.count_nonzero(lost))
        if not bent and solution.estimate is not None:
            suspect = lost | (factor > _AGREEMENT * solution.estimate)
            self.doubt = float(np.fmin.reduce(solution.estimate[suspect], initial=self.doubt))
        scores = np.empty((len(factor), 2))
        scores[:, FACTOR] = np.fmin(factor, np.inf)  # in place of NaN
        scores[:, FORCE] = -force_lacking(slices, solution, self.terrain.case.required)
        return scores


def force_lacking(slices: Slices, solution: Solution, required: float) -> Array:
    """The force along each surface that would bring it to the required factor; minus infinity for one that needs none.
    For Spencer's method it is a first estimate."""
    short = solution.factor < required
    if solution.numerator is None or not np.count_nonzero(short):
        force = (required - np.where(short, solution.factor, 0.0)) * solution.drive
    else:  # Bishop's strengths depend on the factor
        divisor = f.bishop_divisor(cos_i=slices.cos, sin_i=slices.sin, tan_i=slices.friction, F_slip=required)
        with np.errstate(all="ignore"):
            resisting = row_sums(f.bishop_strength(S0_i=solution.numerator, m_i=divisor))
        force = f.force_needed(
            F_planned=required, sum_S=resisting, sum_T=solution.drive, P_slip=row_sums(slices.support)
        )
    return np.where(short, force, -np.inf)
