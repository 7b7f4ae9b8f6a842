"""Slip lines that bend where the soil changes, followed through the ground for whole arrays of them at once.

The ground behind a plane is sheared until that plane is vertical: u is the distance behind it, and y the level.
Shearing keeps areas, so a column over a slip line weighs what the slice parallel to the plane does. Verticals through
every corner cut the ground into slabs, and the soils' boundaries cut each slab into cells of four straight sides.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .profile import FAR, Array, Profile, distinct
from .section import Point
from .wedge import FLATTEST, Plane, thinned

_MOST_POINTS = 200  # of the ground line
_DIGITS = 7  # of a metre, to which corners are placed
_ON_LINE = 1e-8  # m
_LEDGE = 1e-3  # m: the width that carries what overhangs
_SKY = 2e3  # m: above and below all ground
_AIR = -1


class Pieces(NamedTuple):
    """The straight pieces of some slip lines, one for each cell crossed. Those of one line come in its own order."""

    line: np.ndarray
    cell: np.ndarray
    u: Array  # of the lower end
    y: Array
    run: Array
    gradient: Array  # dy/du
    angle: Array  # from the horizontal, in the ground as it really is


class Cells:
    """The ground behind a plane. A cell's `region` is its index among the regions given, and `wet` is 1 under water."""

    def __init__(self, plane: Plane, line: Profile, regions: Sequence[BaseGeometry], water: float, xs: Array) -> None:
        """`line` is the ground from the plane's top on. There is a slab's edge under each of its points at `xs`."""
        self.plane, self._lean = plane, math.tan(math.radians(plane.angle))
        line = thinned(line, _MOST_POINTS)
        self._x, self._y = np.append(line.x, max(FAR / 2, line.x[-1] + 1.0)), np.append(line.y, line.y[-1])
        u, heaps = self._without_overhangs()
        # A steep drop may overhang once it is sheared. It is stood upright through its middle, which keeps its area.
        self._u = np.maximum((np.maximum.accumulate(u) + np.minimum.accumulate(u[::-1])[::-1]) / 2, 0.0)
        self._u[0] = 0.0
        self.shift = float(np.abs(self._u - u).max())  # the furthest that this moves any point
        starts, ends, zones = self._tops(regions, water)
        self.edges = distinct(starts[:, 0], ends[:, 0], self.under(xs))
        if heaps:
            self.edges = distinct(self.edges, np.round([(at, at + _LEDGE) for at, _ in heaps], _DIGITS).ravel())
        middles = (self.edges[1:] + self.edges[:-1]) / 2
        self._heaped = np.zeros(len(middles))  # on each slab, as a depth of soil
        for at, area in heaps:
            self._heaped[(middles > at) & (middles < at + _LEDGE)] += area / _LEDGE
        first, last = (np.searchsorted(self.edges, points[:, 0]) for points in (starts, ends))
        top = np.repeat(np.arange(len(zones)), last - first)
        slab = np.arange(len(top)) - np.repeat(np.cumsum(last - first) - last, last - first)
        slope = ((ends[:, 1] - starts[:, 1]) / (ends[:, 0] - starts[:, 0]))[top]
        level = starts[top, 1] + slope * (self.edges[slab] - starts[top, 0])
        order = np.lexsort((level + slope * np.diff(self.edges)[slab] / 2, slab))
        self.slab, self._top, self._top_slope = slab[order], level[order], slope[order]
        self.region, self.wet = np.divmod(zones[top][order], 2)
        self._left, self._right = self.edges[self.slab], self.edges[self.slab + 1]
        lowest = np.append(True, self.slab[1:] != self.slab[:-1])
        self._floor = np.where(lowest, -_SKY, np.roll(self._top, 1))
        self._floor_slope = np.where(lowest, 0.0, np.roll(self._top_slope, 1))
        self._keys = np.maximum.accumulate(3 * _SKY * self.slab + self._top)

    def _without_overhangs(self) -> tuple[Array, list[Point]]:
        """u of the ground's points. Behind a plane that leans over the soil, a steep rise overhangs once it is sheared.
        Only slip lines that pass under its foot carry it, so it is cut off there, and its area is put on the ledge just
        behind. The u and area of each such heap are given too."""
        u, heaps = self._sheared(np.column_stack((self._x, self._y)))[:, 0], []
        while self._lean < 0 and (backwards := np.flatnonzero(np.diff(u) < -_ON_LINE)).size:
            foot = int(backwards[0])
            past = foot + int(np.argmax(u[foot:] > u[foot] + _LEDGE))
            points = np.array([u, self._x, self._y])
            share = (u[foot] + _LEDGE - u[past - 1]) / (u[past] - u[past - 1])
            end = points[:, past - 1] + share * (points[:, past] - points[:, past - 1])
            cut_off = np.column_stack((points[:, foot:past], end, points[:, foot]))
            heaps.append((float(u[foot]), float(np.diff(cut_off[0]) @ (cut_off[2, 1:] + cut_off[2, :-1]) / 2)))
            u, self._x, self._y = np.column_stack((points[:, : foot + 1], end, points[:, past:]))
        return u, heaps

    def _sheared(self, points: np.ndarray) -> np.ndarray:
        (x, y), (top_x, top_y) = points.T, self.plane.top
        return np.column_stack((x - top_x + (y - top_y) * self._lean, y))

    def _tops(self, regions: Sequence[BaseGeometry], water: float) -> tuple[Array, Array, np.ndarray]:
        """The edges that have soil under them, from left to right, each with 2·region + wet; and one over the air."""
        floor = min(self.plane.foot[1], float(self._y.min())) - 1.0
        body = shapely.Polygon([(0.0, floor), *zip(self._u, self._y, strict=True), (self._u[-1], floor)])
        halves = [shapely.box(-1.0, low, 2 * FAR, high) for low, high in ((water, FAR), (-2 * FAR, water))]
        bodies = shapely.intersection(shapely.make_valid(body), halves)
        zones = shapely.intersection(shapely.transform(np.array(regions), self._sheared)[:, None], bodies).ravel()
        parts, zone = shapely.get_parts(zones, return_index=True)
        rings, part = shapely.get_rings(shapely.normalize(shapely.simplify(parts, _ON_LINE)), return_index=True)
        points, ring = shapely.get_coordinates(rings, return_index=True)
        points[:, 0] = points[:, 0].round(_DIGITS)
        i = np.flatnonzero((ring[1:] == ring[:-1]) & (points[1:, 0] > points[:-1, 0]))  # the rings run clockwise
        return (
            np.vstack((points[i], (0.0, _SKY))),
            np.vstack((points[i + 1], (self._u[-1] + 1.0, _SKY))),
            np.append(zone[part[ring[i]]], 2 * _AIR),
        )

    def under(self, xs: Array) -> Array:
        """u of the ground at each x."""
        return np.interp(xs, self._x, self._u).round(_DIGITS)

    def surface_x(self, u: Array) -> Array:
        """Where the ground over each u really is."""
        return np.interp(u, self._u, self._x)

    def surface_y(self, u: float) -> float:
        return float(np.interp(u, self._u, self._y))

    def place(self, u: float, y: float) -> Point:
        return u + self.plane.top[0] - (y - self.plane.top[1]) * self._lean, y

    def _cell_at(self, slab: np.ndarray | int, y: Array) -> np.ndarray:
        """At a slab's left edge. A level on a boundary is in the cell above it."""
        return np.searchsorted(self._keys, 3 * _SKY * slab + y + _ON_LINE)

    def overburden(self, unit_weights: Array, pieces: Pieces) -> tuple[Array, Array]:
        """The weight of the column over each piece's middle, and by how much it grows from one end to the other.
        `unit_weights` has a row for each region, dry and then wet."""
        own = np.where(self.region == _AIR, 0.0, unit_weights[self.region, self.wet])
        last = np.searchsorted(self.slab, self.slab, "right") - 1
        above = np.cumsum(own * np.array([self._top - self._floor, self._top_slope - self._floor_slope]), axis=1)
        at_left, slope = above[:, last] - above + own * np.array([self._top, self._top_slope])
        if self._heaped.any():  # of the soil at the surface, which is in the cell under the air
            at_left += self._heaped[self.slab] * own[last - 1]
        cell = pieces.cell
        own, slope = own[cell], slope[cell]
        growth = (slope - own * pieces.gradient) * pieces.run
        return at_left[cell] + slope * (pieces.u - self._left[cell]) - own * pieces.y + growth / 2, growth

    def follow(self, levels: Array, angles: Array, bends: Array, friction: Array) -> Pieces:
        """Lines that leave the plane at these levels and angles. Where one passes into a region whose `friction`
        angle differs, it turns by `bends` times the difference. It runs along a boundary that it cannot cross, to the
        end of the slab; so it never goes to and fro between two cells."""
        steepest, friction = 90.0 + self.plane.angle - FLATTEST, friction[self.region]
        line, u, y, cell = np.arange(len(levels)), np.zeros(len(levels)), levels, self._cell_at(0, levels)
        angles, found = angles - bends * friction[cell], []

        def direction(cell: np.ndarray, own: np.ndarray | slice = slice(None)) -> tuple[Array, Array]:
            angle = np.minimum(np.maximum(angles[own] + bends[own] * friction[cell], FLATTEST), steepest)
            return angle, 1 / (1 / np.tan(np.radians(angle)) + self._lean)

        with np.errstate(divide="ignore", invalid="ignore"):
            while True:
                if len(going := np.flatnonzero(self.region[cell] != _AIR)) < len(cell):
                    line, cell = line[going], cell[going]
                    u, y, angles, bends = u[going], y[going], angles[going], bends[going]
                if found and not len(line):
                    return Pieces(*map(np.concatenate, zip(*found, strict=True)))
                angle, gradient = direction(cell)
                along, floor_slope, top_slope = u - self._left[cell], self._floor_slope[cell], self._top_slope[cell]
                head = self._top[cell] + top_slope * along - y
                to_top, to_floor = np.where(gradient > top_slope, head / (gradient - top_slope), np.inf), np.inf
                if len(sinking := np.flatnonzero(floor_slope > gradient)):
                    slope, to_floor = floor_slope[sinking], np.full(len(line), np.inf)
                    gap = y[sinking] - self._floor[cell[sinking]] - slope * along[sinking]
                    to_floor[sinking] = gap / (slope - gradient[sinking])
                    on_floor = gap < _ON_LINE * (1 + np.abs(slope))
                    held = sinking[on_floor & (direction(cell[sinking] - 1, sinking)[1] >= slope)]
                    to_top[held] = to_floor[held] = np.inf
                    gradient[held] = floor_slope[held]
                    angle[held] = np.degrees(np.arctan2(gradient[held], 1 - gradient[held] * self._lean))
                to_side = self._right[cell] - u
                run = np.minimum(np.maximum(np.minimum(to_top, to_floor), 0.0), to_side)
                found.append((line, cell, u, y, run, gradient, angle))
                upwards, onwards = to_top <= to_floor, np.flatnonzero(run == to_side)
                entered = self._cell_at(self.slab[cell[onwards]] + 1, (y + run * gradient)[onwards])
                # A line that rises into the next cell is put exactly on that cell's floor.
                u, y = u + run, y + np.where(upwards & (run < to_side), head + top_slope * run, run * gradient)
                cell = cell + np.where(upwards, 1, -1)
                cell[onwards] = entered
