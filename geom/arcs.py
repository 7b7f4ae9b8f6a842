"""Circular arcs that hang under a chord, many at a time.

The arcs through two points are nested, and are told apart by their *bulge*: half the angle at the centre, in radians.
So "passes under this point" and "stays over that line" are both bounds on the bulge.
Chords and circles are vectors, and the points and segments that they are held against are columns. A point is the
complex number x + iy, so that one operation moves or turns both its coordinates.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .lines import unit_complex
from .profile import Array
from .tolerances import HAIR, ROUNDING, TINY

Places = NDArray[np.complex128]


def places(points: Array) -> Places:
    """From rows of x and y, a column of x + iy."""
    return points[:, :1] + 1j * points[:, 1:2]


class Segments(NamedTuple):
    """Straight pieces of lines, each running from left to right."""

    start: Places
    left: Array
    right: Array
    cos: Array
    sin: Array
    levelling: Places  # the factor that turns each one level
    climb: Places  # the way along each, for one metre to the right

    @staticmethod
    def of(rows: Array) -> Segments:
        """From rows of x0, y0, x1, y1."""
        start = places(rows)
        way = places(rows[:, 2:]) - start
        way /= np.abs(way)
        return Segments(start, rows[:, :1], rows[:, 2:3], way.real, way.imag, way.conj(), way / way.real)

    def at(self, x: Array) -> Places:
        return self.start + (x - self.left) * self.climb


class Chords(NamedTuple):
    """From a left end to a right end."""

    start: Places
    end: Places

    @property
    def length(self) -> Array:
        return np.abs(self.end - self.start)

    @property
    def tilt(self) -> Array:
        return _angle(self.end - self.start)

    def pick(self, which: np.ndarray | slice) -> Chords:
        return Chords(self.start[which], self.end[which])

    def through(self, points: Places) -> Array:
        """The bulge of the arc through each point; negative for a point over the chord."""
        return _angle((points - self.start).conj() * (self.end - points))

    def touching(self, lines: Segments) -> Array:
        """The bulge at which the arc first meets each segment; infinite for one that is not under the chord."""
        chord, x0 = self.end - self.start, self.start.real
        height, seen = ((self.start - lines.start) * lines.levelling).imag, chord * lines.levelling
        near, far, run = np.maximum(height, TINY), np.maximum(height + seen.imag, TINY), np.maximum(seen.real, TINY)
        # Where a circle through both ends touches the line, from the foot of the left end's perpendicular.
        along = near * (run * run + far * (far - near)) / (near * run + np.abs(chord) * np.sqrt(near * far))
        low, high = np.maximum(lines.left, x0), np.minimum(lines.right, self.end.real)
        x = np.minimum(np.maximum(x0 + near * lines.sin + along * lines.cos, low), high)
        return np.where(low < high, self.through(lines.at(x)), np.inf)

    def upright_through(self, points: Places) -> Array:
        """Of the arc from the left end that stands upright over the right end and passes through each point: the height
        of its centre over the left end. Any with a lower centre passes under the point."""
        run, up = np.maximum((self.end - self.start).real, HAIR), points.imag - self.start.imag
        back = np.minimum(np.maximum(self.end.real - points.real, 0.0), run * (1 - ROUNDING))
        share, ahead = back / run, run - back
        return (up + np.sqrt(share * (up * up + ahead * ahead))) / (1 - share)

    def upright_reaching(self, level: Array | float) -> Array:
        """Likewise, of the arc that goes down to a level."""
        run = np.maximum((self.end - self.start).real, 0.0)
        return run - np.sqrt(2 * run * np.maximum(self.start.imag - level, 0.0))

    def circles(self, bulge: Array) -> Circles:
        half = 0.5 * (self.end - self.start)
        centre = self.start + half * (1 + 1j / np.tan(bulge))
        return Circles(centre.real, centre.imag, np.abs(half) / np.sin(bulge))


def _angle(ways: Places) -> Array:
    return np.arctan2(ways.imag, ways.real)


class Circles(NamedTuple):
    x: Array
    y: Array
    radius: Array

    def pick(self, which: np.ndarray) -> Circles:
        return Circles(self.x[which], self.y[which], self.radius[which])

    def as_columns(self) -> Circles:
        return Circles(self.x[:, None], self.y[:, None], self.radius[:, None])

    def level(self, x: Array) -> Array:
        """Of the lower half."""
        across = x - self.x
        return self.y - np.sqrt(np.maximum(self.radius * self.radius - across * across, 0.0))

    def _meetings(self, start: Places, levelling: Places) -> tuple[Array, Array]:
        """How far from its start each line enters and leaves the circle; NaN where it misses."""
        centre = (self.x + 1j * self.y - start) * levelling
        spread = self.radius * self.radius - centre.imag * centre.imag
        half = np.sqrt(np.where(spread > 0, spread, np.nan))
        return centre.real - half, centre.real + half

    def crossings(self, lines: Segments) -> list[Array]:
        """The x at which the lower half enters each segment, and at which it leaves; infinite where it does not."""
        over, found = self.y - lines.start.imag, []
        for along in self._meetings(lines.start, lines.levelling):
            x = lines.left + along * lines.cos
            found.append(np.where((along > 0) & (x < lines.right) & (along * lines.sin < over), x, np.inf))
        return found

    def stretches(self, line: Array) -> tuple[Array, Array]:
        """Each stretch of a line that lies inside the circle, as the distances along the line at which it starts and
        ends; NaN fills the columns. The line's own ends must lie outside."""
        points = places(line)
        ways = points[1:] - points[:-1]
        lengths = np.abs(ways)
        before = lengths.cumsum(axis=0) - lengths
        inside = np.abs(points - (self.x + 1j * self.y)) < self.radius
        enters, leaves = self._meetings(points[:-1], unit_complex(-_angle(ways)))
        first, last, middle = inside[:-1], inside[1:], (enters + leaves) / 2
        dips = ~first & ~last & (middle > 0) & (middle < lengths)
        starts = np.where(dips | (~first & last), before + enters, np.nan)
        ends = np.where(dips | (first & ~last), before + leaves, np.nan)
        ends[:, inside[0] | inside[-1]] = np.nan
        return np.sort(starts, axis=0), np.sort(ends, axis=0)
