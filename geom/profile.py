"""A ground line: left to right, level beyond its ends, with vertical steps allowed."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from .section import Point, Ring

Array = NDArray[np.floating[Any]]
FAR = 1e4  # m: beyond any slip plane
TOUCH = 0.002  # m: a ground line this near to the concrete meets it
_JUST_BEYOND = 1e-9  # m: to the far side of a vertical step
_LEAST_STEP = 1e-6  # m: a lower step is none


@dataclass(frozen=True, eq=False)
class Profile:
    """A line of heights from left to right, such as the ground's surface."""

    x: Array
    y: Array

    @staticmethod
    def through(points: Sequence[Point]) -> Profile:
        table = np.array(points, dtype=float)
        return Profile(table[:, 0], table[:, 1])

    @property
    def points(self) -> tuple[Point, ...]:
        return tuple(zip(self.x.tolist(), self.y.tolist(), strict=True))

    def height(self, x: float, side: int = 1) -> float:
        """The level at x; at a step, on its right (+1) or left (-1)."""
        i = int(self.x.searchsorted(x, "right" if side > 0 else "left"))
        if i in (0, len(self.x)):
            return float(self.y[max(i - 1, 0)])
        x0, x1, y0, y1 = self.x[i - 1], self.x[i], self.y[i - 1], self.y[i]
        return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))

    def between(self, left: float, right: float) -> Profile:
        inside = (self.x > left) & (self.x < right)
        return Profile(
            np.concatenate(([left], self.x[inside], [right])),
            np.concatenate(([self.height(left)], self.y[inside], [self.height(right, -1)])),
        )

    def below(self, left: float, right: float, floor: float) -> BaseGeometry:
        """The ground between two verticals and above a level."""
        part = self.between(left, right)
        lowest = float(part.y.min())
        depth = floor if lowest > floor else lowest - 1.0
        body = shapely.Polygon([(left, depth), *part.points, (right, depth)])
        if not body.is_valid:  # a step drawn up and down the same vertical
            body = shapely.make_valid(body)
        elif lowest > floor:  # there is nothing to cut off
            return body
        return body.intersection(shapely.box(left, floor, right, max(floor, float(part.y.max())) + 1.0))

    def capped(self, level: float) -> Profile:
        """The line with everything above a level brought down to it."""
        over = self.y - level
        i = np.flatnonzero(over[:-1] * over[1:] < 0)
        at = self.x[i] + (self.x[i + 1] - self.x[i]) * over[i] / (over[i] - over[i + 1])
        return Profile(np.insert(self.x, i + 1, at), np.minimum(np.insert(self.y, i + 1, level), level))

    def contacts(self, outline: Ring) -> tuple[Point, Point] | None:
        """Where the line, coming from the left, first meets a wall, and where it last leaves it."""
        points = np.column_stack(([-FAR, *self.x, FAR], [self.y[0], *self.y, self.y[-1]]))
        line, wall = shapely.LineString(points), shapely.Polygon(outline)
        # A point typed to the millimetre on a battered face may lie just off it.
        near = points[shapely.dwithin(wall, shapely.points(points), TOUCH)]
        found = np.concatenate((shapely.get_coordinates(line.intersection(wall)), near))
        if not len(found):
            return None
        order = shapely.line_locate_point(line, shapely.points(found))
        first, last = found[order.argmin()].tolist(), found[order.argmax()].tolist()
        return (first[0], first[1]), (last[0], last[1])

    def after(self, start: Point) -> Profile:
        """The line from one of its points onwards."""
        ahead = self.x > start[0] + _JUST_BEYOND
        step = self.height(start[0] + _JUST_BEYOND)
        rise = [(start[0], step)] if abs(step - start[1]) > _LEAST_STEP else []
        return Profile.through([start, *rise, *zip(self.x[ahead].tolist(), self.y[ahead].tolist(), strict=True)])


def through_concrete(outline: Ring, left: Point, right: Point) -> list[Point]:
    """The corner that a ground line needs between its two contacts with a wall, so as to heap no soil on a slab."""
    wall = shapely.Polygon(outline).buffer(TOUCH)
    if wall.covers(shapely.LineString([left, right])):
        return []
    low, high = sorted((left, right), key=lambda point: point[1])
    # Level from the lower contact until under the crest's near corner, or under the higher contact if that is nearer.
    top = max(y for _, y in outline)
    crest = [x for x, y in outline if y > top - TOUCH]
    x = min(*crest, high[0]) if low == left else max(*crest, high[0])
    return [(min(max(x, left[0]), right[0]), low[1])]


def distinct(*arrays: Any) -> Array:
    """Sorted, without repeats. np.unique would import numpy.ma, which takes as long as checking a wall."""
    values = np.sort(np.concatenate(arrays))
    return values[np.append(True, values[1:] != values[:-1])]
