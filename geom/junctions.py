"""Where drawn lines meet: at corners, against each other, and across gaps that would have to be closed.

Segments are in metres, and points are complex numbers. End 2i is the start of segment i, and end 2i + 1 its finish.
Lines that merely cross have no junction: a draughtsman's outline turns only where a line ends.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from .assembly import GAP
from .grouping import Complexes, Indices, groups, least_of_each, members
from .profile import Array
from .tolerances import SAME_PLACE

REACH = 1.5 * GAP  # two ends that each stop a gap short of their corner are this far apart
OVERSHOOT = 0.035  # m: a line that runs on further than this does not end at the corner
FAR_OVERSHOOT = 0.3  # m: but it may have been left untrimmed, if its end is free
_WIDEST_GAP = 0.5  # m: between two free ends, of those that are looked for to be reported
_WIDEST_SHORTFALL = 0.05  # m: the same between a free end and the side of a line
_NARROWEST_HOLE, _WIDEST_HOLE = 0.04, 0.17  # m
_SHALLOW = 0.1  # the sine of an angle at which two lines give no clear crossing
_PAIRS_PER_END, _SPARE_PAIRS = 40, 400_000
_CLEARLY_LESS = 1e-4  # m: a shortfall of exactly the widest is too wide
_IN_LINE = 1e-3  # m by which the two sides of a weep hole may be out of line
_PARALLEL = 2e-3  # the sine of the angle that they may make
_SQUARE = 1e-3  # the sine of the angle within which a line is level or upright


class TooDenseError(Exception):
    """So many lines touch that to follow them would take hours."""


class Junctions(NamedTuple):
    """Columns, with a row for each place at which one segment can be left for another."""

    first: Indices
    second: Indices
    leaving: Complexes  # the point at which the first is left,
    entering: Complexes  # and the second entered; they differ only across a gap
    gap: Array  # between the lines as drawn
    place: Complexes  # the middle of that gap

    def where(self, rows: np.ndarray) -> Junctions:
        return Junctions._make(column[rows] for column in self)

    @staticmethod
    def of(*tables: Junctions) -> Junctions:
        return Junctions(*map(np.concatenate, zip(*tables, strict=True)))

    @property
    def reversed(self) -> Junctions:
        return self._replace(first=self.second, second=self.first, leaving=self.entering, entering=self.leaving)


class Network:
    """Segments, none of zero length, and their junctions in both directions.

    Successive segments with the same number in `strokes` are one polyline. Those marked `apart`, such as the edges of
    a hatch, meet only their own polyline.
    """

    def __init__(self, segments: Array, strokes: Indices, apart: np.ndarray) -> None:
        self.segments, self.strokes = segments, strokes
        self.ends = (segments[:, :, 0] + 1j * segments[:, :, 1]).ravel()
        self.start, span = self.ends[::2], self.ends[1::2] - self.ends[::2]
        self.length = np.abs(span)
        self.way = span / self.length
        self.linked = np.zeros(len(self.ends), dtype=bool)  # the end is a vertex within a polyline
        self.free = np.zeros(len(self.ends), dtype=bool)  # the end touches nothing
        links = self._links()
        tips = np.flatnonzero(~self.linked & ~np.repeat(apart, 2))
        met, shortfalls = self._meetings(tips, apart)
        drawn = Junctions.of(links, met)
        found = Junctions.of(drawn, self._holes(tips), shortfalls, self._gaps(), self._missing_sides(drawn))
        self.junctions = self._on_loops(Junctions.of(found, found.reversed))

    def along(self, rows: Indices, points: Complexes) -> Array:
        """How far along their segments some points lie."""
        return ((points - self.start[rows]) * self.way[rows].conj()).real

    def _heading(self, ends: Indices) -> Complexes:
        return self.way[ends // 2] * (2 * (ends % 2) - 1)

    def _links(self) -> Junctions:
        count = len(self.strokes)
        firsts = np.flatnonzero(np.diff(self.strokes, prepend=-1))
        following = np.arange(1, count + 1)
        following[np.append(firsts[1:], count) - 1] = firsts
        rows = np.flatnonzero(np.abs(self.ends[1::2] - self.start[following]) < SAME_PLACE)
        self.linked[2 * rows + 1] = self.linked[2 * following[rows]] = True
        points = self.start[following[rows]]
        return Junctions(rows, following[rows], points, points, np.zeros(len(rows)), points)

    def _near(self, tips: Indices) -> tuple[Indices, Indices]:
        """The segments whose boxes meet that of the last stretch before each end."""
        heading = self._heading(tips)
        inner = self.ends[tips] - heading * np.minimum(self.length[tips // 2], FAR_OVERSHOOT)
        outer = self.ends[tips] + heading * _WIDEST_SHORTFALL
        corners = np.stack((inner, outer), axis=1).view(float).reshape(-1, 2, 2)
        boxes = np.stack((corners.min(axis=1) - REACH, corners.max(axis=1) + REACH), axis=1)
        tree = shapely.STRtree(np.asarray(shapely.linestrings(self.segments)))
        found, allowance = [np.empty((2, 0), dtype=int)], _PAIRS_PER_END * len(tips) + _SPARE_PAIRS
        for first in range(0, len(tips), 1000):
            pairs = tree.query(np.asarray(shapely.linestrings(boxes[first : first + 1000])))
            if (allowance := allowance - pairs.shape[1]) < 0:
                raise TooDenseError
            found.append(pairs + np.array([[first], [0]]))
        tip, other = np.concatenate(found, axis=1)
        return tips[tip], other

    def _meetings(self, tips: Indices, apart: np.ndarray) -> tuple[Junctions, Junctions]:
        """Where ends touch or overshoot other segments; and where free ends stop just short of them."""
        end, other = self._near(tips)
        keep = (end // 2 != other) & ~apart[other]
        end, other = end[keep], other[keep]
        point, heading, length = self.ends[end], self._heading(end), self.length[other]
        # In the other segment's own axes: it runs from 0 to `length` along the real one.
        local, turn = (point - self.start[other]) * self.way[other].conj(), heading * self.way[other].conj()
        distance = np.abs(local - local.real.clip(0, length))
        clear = np.abs(turn.imag) > _SHALLOW
        beyond = -local.imag / np.where(clear, turn.imag, np.nan)
        at = local.real + beyond * turn.real
        on = (at > -REACH) & (at < length + REACH) & (beyond > -np.minimum(self.length[end // 2] / 2, FAR_OVERSHOOT))
        exact = distance < SAME_PLACE
        crossing = on & (beyond <= REACH) & (beyond >= -OVERSHOOT) & ~exact
        onward = (
            np.where(turn.real > 0, length - local.real, local.real) > SAME_PLACE
        )  # a line drawn twice holds no end
        touching = (distance <= REACH) & ~crossing & (clear | onward)
        self.free[tips] = True
        self.free[end[crossing | touching]] = False
        overshot = on & (beyond < -OVERSHOOT) & self.free[end]
        short = np.flatnonzero(on & (beyond > REACH) & (beyond < _WIDEST_SHORTFALL - _CLEARLY_LESS) & self.free[end])
        points = np.where(touching, point, point + beyond * heading)
        gap = np.where(overshot, 0.0, np.minimum(distance, np.where(crossing | touching, REACH, np.inf)))
        table = Junctions(end // 2, other, points, points, gap, (point + points) / 2)
        return table.where(crossing | touching | overshot), table.where(short[least_of_each(end[short], beyond[short])])

    def _holes(self, tips: Indices) -> Junctions:
        """Across a weep hole: between two pieces of one face, each of which ends on another line."""
        tips = tips[~self.free[tips] & (np.abs(self.way[tips // 2].imag) > 0.7)]
        lower, upper = tips[self._heading(tips).imag > 0], tips[self._heading(tips).imag < 0]
        below, above = (np.asarray(shapely.points(self.ends[own].real, self.ends[own].imag)) for own in (lower, upper))
        one, other = shapely.STRtree(above).query(below, "dwithin", _WIDEST_HOLE)
        a, b = lower[one], upper[other]
        span, bend = ((value * self._heading(a).conj()) for value in (self.ends[b] - self.ends[a], self._heading(b)))
        in_line = (span.real > _NARROWEST_HOLE) & (np.abs(span.imag) < _IN_LINE) & (np.abs(bend.imag) < _PARALLEL)
        return Junctions(a // 2, b // 2, self.ends[a], self.ends[b], np.zeros(len(a)), self.ends[a]).where(in_line)

    def _gaps(self) -> Junctions:
        """Between free ends that are each other's nearest: to the corner of their lines, or straight across."""
        free = np.flatnonzero(self.free)
        points = np.asarray(shapely.points(self.ends[free].view(float).reshape(-1, 2)))
        one, near = shapely.STRtree(points).query_nearest(points, _WIDEST_GAP, exclusive=True, all_matches=False)
        mate = np.full(len(free), -1)
        mate[one] = near
        paired = np.flatnonzero((mate > np.arange(len(free))) & (mate[mate] == np.arange(len(free))))
        a, b = free[paired], free[mate[paired]]
        a, b = a[a // 2 != b // 2], b[a // 2 != b // 2]
        first, second, span = self._heading(a), self._heading(b), self.ends[b] - self.ends[a]
        turn = (first.conj() * second).imag
        ahead = (span.conj() * second).imag / np.where(np.abs(turn) > _SHALLOW, turn, np.nan)
        corner = self.ends[a] + ahead * first
        behind = ((corner - self.ends[b]) * second.conj()).real
        meet = (np.minimum(ahead, behind) > -OVERSHOOT) & (np.maximum(ahead, behind) < _WIDEST_GAP)
        meet &= np.minimum(np.abs(first.imag), np.abs(second.imag)) < _SHALLOW  # at a crest, a base or a slab
        facing = ((first * second.conj()).real < -0.99) & ((span * first.conj()).real > 0.7 * np.abs(span))
        leaving, entering = np.where(meet, corner, self.ends[a]), np.where(meet, corner, self.ends[b])
        return Junctions(a // 2, b // 2, leaving, entering, np.abs(span), self.ends[a] + span / 2).where(meet | facing)

    def _missing_sides(self, joined: Junctions) -> Junctions:
        """Between the two free ends of a chain of lines that has a level line and two upright ones."""
        count, free = len(self.length), np.flatnonzero(self.free)
        chains = groups(count, joined.first, joined.second)
        level, upright = (np.bincount(chains, rows, count) for rows in (self._level, np.abs(self.way.real) < _SQUARE))
        free = free[((level > 0) & (upright > 1) & (np.bincount(chains, minlength=count) > 4))[chains[free // 2]]]
        a, b = np.array([free[rows] for rows in members(chains[free // 2]) if len(rows) == 2], int).reshape(-1, 2).T
        span = self.ends[b] - self.ends[a]
        table = Junctions(a // 2, b // 2, self.ends[a], self.ends[b], np.abs(span), self.ends[a] + span / 2)
        return table.where(table.gap > _WIDEST_GAP)

    @property
    def _level(self) -> np.ndarray:
        return np.abs(self.way.imag) < _SQUARE

    def _on_loops(self, table: Junctions) -> Junctions:
        """Without the segments that lead nowhere, since they meet others at one place only; in order of `first`."""
        table = table.where(np.argsort(table.first, kind="stable"))
        rows, along = np.arange(len(table.first)), self.along(table.first, table.leaving)
        for _ in range(12):
            starts = np.flatnonzero(np.diff(table.first[rows], prepend=-1))
            if not len(starts):
                break
            spread = np.maximum.reduceat(along[rows], starts) - np.minimum.reduceat(along[rows], starts)
            held = np.zeros(len(self.length), dtype=bool)
            held[table.first[rows[starts]]] = spread > SAME_PLACE
            keep = held[table.first[rows]] & held[table.second[rows]]
            if keep.all():
                break
            rows = rows[keep]
        return table.where(rows)
