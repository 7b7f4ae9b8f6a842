"""Which circles are slip surfaces.

A trial is its two ends on the ground and a *dip*: 0 for the shallowest arc that passes under the ground and the walls
between them, 1 for the deepest that stays over the bottom. So toe circles, and circles that graze a heel or the bottom,
lie on the axes of the search, and almost no trial is wasted.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ....geom.arcs import Chords, Circles, Segments, places
from ....geom.profile import Array
from ....geom.strata import segments
from ....geom.tolerances import ROUNDING, SAME_PLACE
from ..cracks import chords_of, crack_depth
from ..terrain import Terrain

_FLATTEST = math.radians(1.0)
_NO_BULGE = 4.0  # radians: more than any arc has
_CLEAR = 1e-6  # between an arc and what it grazes: radians of bulge, or metres of a low centre
_NARROWEST = 1e-3  # m between a trial's ends
_ON_BOUND = 1e-4  # by how much a circle of the map may overstep a bound
_MOST_TANGENTS = 32
_SAMPLES = np.linspace(0.0, 1.0, 200)


class ArcRange(NamedTuple):
    """For each pair of ends, the range of the value that picks an arc. Where none will do, it is empty."""

    ends: Array  # rows of exit and entry
    chords: Chords
    low: Array
    high: Array

    def values(self, dips: Array) -> Array:
        return self.low + dips * (self.high - self.low)

    def dips(self, values: Array) -> Array:
        return (values - self.low) / np.maximum(self.high - self.low, ROUNDING)


class Arcs:
    """The arcs whose centre is no lower than either end. The value that picks one is its bulge."""

    first_dips = np.array([0.0, 0.15, 0.35, 0.65, 1.0])

    def __init__(self, terrain: Terrain, depth: float) -> None:
        self.terrain, self._depth = terrain, depth
        hulls = [
            shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(ring))) for ring in terrain.walls.values()
        ]
        self._corners = places(np.vstack((terrain.outline, *(hull[1:] for hull in hulls))))  # the ground's, then walls'
        self._before, self._beyond = (terrain.outline_along[:, None] + way * SAME_PLACE for way in (-1, 1))
        sides = [(hull[:, 0].min(), hull[:, 0].max()) for hull in hulls for _ in hull[1:]]
        self._fronts, self._backs = np.array(sides).T.reshape(2, -1, 1)  # of the wall that each corner belongs to
        bottom = np.array([[-1.0, 0.0], [terrain.ground[-1, 0] + 1, 0.0]])
        self._bounds = Segments.of(segments([terrain.outline - (0.0, depth), bottom]))  # the least depth, the bottom
        self._layers = None
        if len(layers := segments(terrain.boundaries)):
            self._layers = Segments.of(layers[np.argsort(layers[:, 0] - layers[:, 2], kind="stable")[:_MOST_TANGENTS]])

    def span(self, ends: Array) -> ArcRange:
        """For rows of exit and entry."""
        chords, under = self._obstacles(ends)
        clear = (chords.through(self._corners) * under).max(axis=0, initial=_FLATTEST - _CLEAR) + _CLEAR
        touching = chords.touching(self._bounds)
        low = np.maximum(clear, touching[:-1].min(axis=0, initial=_NO_BULGE))
        high = np.minimum(np.pi / 2 - np.abs(chords.tilt), touching[-1]) - _CLEAR
        real = ((chords.end - chords.start).real > _NARROWEST) & (chords.end.imag >= 0)
        return ArcRange(ends, chords, low, np.where(real, high, 0.0))

    def shape(self, chords: Chords, values: Array) -> tuple[Chords, Array]:
        """The chord and the bulge of the arc that each value picks."""
        return chords, values

    def tangents(self, span: ArcRange) -> Array:
        """By layer and chord, the dips at which arcs graze a layer from above; NaN where they cannot."""
        if self._layers is None:
            return np.empty((0, len(span.low)))
        dips = span.dips(span.chords.touching(self._layers) - _CLEAR)
        return np.where((dips > 0) & (dips < 1), dips, np.nan)

    def entries(self, circles: Circles, ends: Array) -> Array:
        """Where circles that meet the ground at these ends enter it: over the point at which they meet any crack."""
        terrain = self.terrain
        if not (terrain.crack and terrain.crack.share):
            return ends[:, 1]
        left, head, circles = terrain.point(ends[:, :1]).real, terrain.point(ends[:, 1:]), circles.as_columns()
        right = np.where(head.imag > circles.y, circles.x + circles.radius, head.real)
        x = left + (right - left) * np.sin(_SAMPLES * np.pi / 2)
        deep = terrain.strata.top(x) - circles.level(x) >= crack_depth(terrain, x)
        return np.interp(np.where(deep, x, left).max(axis=1), terrain.ground[:, 0], terrain.along)

    def dips_of(self, circles: Circles, span: ArcRange) -> Array:
        """The dip of each circle between its ends; NaN for one that is not of this kind."""
        chords = span.chords
        bulge = np.arcsin(np.minimum(chords.length / (2 * circles.radius), 1.0))
        top = np.maximum(chords.start.imag, chords.end.imag)
        return _bounded(span, np.where(top < circles.y + _ON_BOUND, bulge, np.nan))

    def _obstacles(self, ends: Array) -> tuple[Chords, np.ndarray]:
        """The chords, and which corners each arc must pass under."""
        chords, under = chords_of(self.terrain, ends), (self._before > ends[:, 0]) & (self._beyond < ends[:, 1])
        if self.terrain.walls:
            held = (chords.start.real <= self._fronts) & (self._backs <= chords.end.real)
            under = np.concatenate((under, held))
        return chords, under


class LowArcs(Arcs):
    """The arcs whose centre is lower than their entry. Each ends where it stands upright, level with its centre, and a
    crack rises from there. The value that picks one is the depth of its centre under its exit, which is negative."""

    first_dips = np.array([0.0, 0.3, 0.7])

    def __init__(self, terrain: Terrain, depth: float, under_walls: bool) -> None:
        super().__init__(terrain, depth)
        self._under_walls = under_walls

    def span(self, ends: Array) -> ArcRange:
        chords, under = self._obstacles(ends)
        chord = chords.end - chords.start
        run, rise = np.maximum(chord.real, _NARROWEST), chord.imag
        through = np.where(under, chords.upright_through(self._corners), np.inf).min(axis=0)
        highest = np.minimum(np.minimum(rise, run), through)
        deep_enough = np.maximum(rise - self._depth, chords.upright_reaching(chords.start.imag - self._depth))
        lowest = np.maximum(chords.upright_reaching(0.0), 0.0)
        real = run > _NARROWEST
        if self._under_walls:
            real &= under[len(self._before) :].any(axis=0)
        return ArcRange(ends, chords, np.where(real, _CLEAR - np.minimum(highest, deep_enough), 1.0), -lowest - _CLEAR)

    def shape(self, chords: Chords, values: Array) -> tuple[Chords, Array]:
        chords = Chords(chords.start, chords.end.real + 1j * (chords.start.imag - values))
        return chords, np.pi / 2 - chords.tilt

    def tangents(self, span: ArcRange) -> Array:
        """A layer is taken as level, at its height under the middle of the chord."""
        if self._layers is None:
            return np.empty((0, len(span.low)))
        layers, middle = self._layers, (span.chords.start + span.chords.end).real / 2
        dips = span.dips(-span.chords.upright_reaching(layers.at(middle).imag) - _CLEAR)
        return np.where((dips > 0) & (dips < 1) & (layers.left < middle) & (middle < layers.right), dips, np.nan)

    def entries(self, circles: Circles, ends: Array) -> Array:
        return np.interp(circles.x + circles.radius, self.terrain.ground[:, 0], self.terrain.along)

    def dips_of(self, circles: Circles, span: ArcRange) -> Array:
        return _bounded(span, span.chords.start.imag - circles.y)


def _bounded(span: ArcRange, values: Array) -> Array:
    inside = (values > span.low - _ON_BOUND) & (values < span.high + _ON_BOUND)
    return np.where(inside, np.clip(span.dips(values), 0.0, 1.0), np.nan)
