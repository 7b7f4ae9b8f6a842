"""Circular arcs that hang under a chord, many at a time.

The arcs through two points are nested, and are told apart by their *bulge*: half the angle at the centre, in radians.
So "passes under this point" and "stays over that line" are both bounds on the bulge. Trials are rows.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .profile import Array
from .tolerances import HAIR, ROUNDING, TINY


class Chords(NamedTuple):
    """From a left end to a right end; each field is a column."""

    x0: Array
    y0: Array
    x1: Array
    y1: Array

    @property
    def length(self) -> Array:
        return np.hypot(self.x1 - self.x0, self.y1 - self.y0)

    @property
    def tilt(self) -> Array:
        return np.arctan2(self.y1 - self.y0, self.x1 - self.x0)

    def rows(self, which: np.ndarray | slice) -> Chords:
        return Chords(*(column[which] for column in self))

    def through(self, x: Array, y: Array) -> Array:
        """The bulge of the arc through each point; negative for a point over the chord."""
        ax, ay, bx, by = x - self.x0, y - self.y0, self.x1 - x, self.y1 - y
        return np.arctan2(ax * by - ay * bx, ax * bx + ay * by)

    def touching(self, segments: Array) -> Array:
        """The bulge at which the arc first meets each segment; infinite for one that is not under the chord."""
        x0, y0, x1, y1 = segments.T
        length = np.hypot(x1 - x0, y1 - y0)
        cos, sin = (x1 - x0) / length, (y1 - y0) / length
        near = np.maximum((self.y0 - y0) * cos - (self.x0 - x0) * sin, TINY)
        far = np.maximum((self.y1 - y0) * cos - (self.x1 - x0) * sin, TINY)
        run = np.maximum((self.x1 - self.x0) * cos + (self.y1 - self.y0) * sin, TINY)
        # Where a circle through both ends touches the line, from the foot of the left end's perpendicular.
        along = near * (run * run + far * (far - near)) / (near * run + self.length * np.sqrt(near * far))
        low, high = np.maximum(x0, self.x0), np.minimum(x1, self.x1)
        x = np.minimum(np.maximum(self.x0 + near * sin + along * cos, low), high)
        return np.where(low < high, self.through(x, y0 + (x - x0) * (sin / cos)), np.inf)

    def upright_through(self, x: Array, y: Array) -> Array:
        """Of the arc from the left end that stands upright over the right end and passes through each point: the height
        of its centre over the left end. Any with a lower centre passes under the point."""
        run = np.maximum(self.x1 - self.x0, HAIR)
        back, up = np.clip(self.x1 - x, 0.0, run * (1 - ROUNDING)), y - self.y0
        return (up + np.sqrt(back / run) * np.hypot(up, run - back)) / (1 - back / run)

    def upright_reaching(self, level: Array | float) -> Array:
        """Likewise, of the arc that goes down to a level."""
        run = np.maximum(self.x1 - self.x0, 0.0)
        return run - np.sqrt(2 * run * np.maximum(self.y0 - level, 0.0))

    def circles(self, bulge: Array) -> Circles:
        away = 0.5 / np.tan(bulge)
        dx, dy = self.x1 - self.x0, self.y1 - self.y0
        return Circles(self.x0 + dx / 2 - dy * away, self.y0 + dy / 2 + dx * away, self.length / (2 * np.sin(bulge)))


class Circles(NamedTuple):
    x: Array
    y: Array
    radius: Array

    def level(self, x: Array) -> Array:
        """Of the lower half."""
        across = x - self.x
        return self.y - np.sqrt(np.maximum(self.radius * self.radius - across * across, 0.0))

    def shares(self, lines: Array) -> tuple[Array, Array]:
        """How far along each segment, produced, it enters and leaves the circle; NaN where it misses."""
        x0, y0, x1, y1 = lines.T
        dx, dy = x1 - x0, y1 - y0
        square = dx * dx + dy * dy
        ax, ay = self.x - x0, self.y - y0
        middle = (ax * dx + ay * dy) / square
        spread = middle * middle - (ax * ax + ay * ay - self.radius * self.radius) / square
        half = np.sqrt(np.where(spread > 0, spread, np.nan))
        return middle - half, middle + half

    def crossings(self, segments: Array) -> Array:
        """The x at which the lower half crosses each segment, twice over; infinite where it does not."""
        x0, y0, x1, y1 = segments.T
        found = [
            np.where((share > 0) & (share < 1) & (y0 + share * (y1 - y0) < self.y), x0 + share * (x1 - x0), np.inf)
            for share in self.shares(segments)
        ]
        return np.concatenate(found, axis=1)

    def stretches(self, line: Array) -> tuple[Array, Array]:
        """Each stretch of a line that lies inside the circle, as the distances along the line at which it starts and
        ends; NaN fills the rows. The line's own ends must lie outside."""
        lengths = np.hypot(*np.diff(line, axis=0).T)
        before = np.cumsum(lengths) - lengths
        inside = np.hypot(line[:, 0] - self.x, line[:, 1] - self.y) < self.radius
        enters, leaves = self.shares(np.hstack((line[:-1], line[1:])))
        first, last = inside[:, :-1], inside[:, 1:]
        dips = ~first & ~last & (enters + leaves > 0) & (enters + leaves < 2) & (enters < 1) & (leaves > 0)
        starts = np.where(dips | (~first & last), before + enters * lengths, np.nan)
        ends = np.where(dips | (first & ~last), before + leaves * lengths, np.nan)
        ends[inside[:, 0] | inside[:, -1]] = np.nan
        return np.sort(starts, axis=1), np.sort(ends, axis=1)
