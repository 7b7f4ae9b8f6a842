"""Choosing among the lines that leave a wall: one for the ground behind it, and one for that in front."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...errors import InputError
from ...geom.frame import frame_of
from ...geom.grouping import Complexes
from ...geom.kinds import likely_sign
from ...geom.profile import Array, through_concrete
from ...geom.section import Point, Ring, bounds
from ...geom.tolerances import ROUNDING, SAME_PLACE
from ...language import Text, say
from ...model.schema.table import MOST_POINTS
from .ground_lines import EXISTING, NAMED, REACH, UNLIKELY, UNNAMED, GroundLines, nearest
from .ground_walker import Course, Leg, Walker

_PRODUCED, _NEAR_MISS = 0.1, 0.5  # m: a named line that stops this short is produced to the wall; any is reported
_SHORTEST_NAMED, _SHORTEST_FREE, SHORTEST_HELD = 0.2, 0.45, 1.0  # m: by its name, and by whether its far end is free
_LEAST_STEP = 0.2  # m: from the ground in front to that behind
_PAVING = 0.6  # m: lines that keep this near to each other are courses of one surface
_AT_CREST, _CLEARLY = 2.5, 0.7  # what meeting the crest adds to a line's merit; and a difference that decides
_WIDEST_DRAIN = 2.5  # m
_GLANCE = 8.0  # m: how far lines are followed to judge a wall by
_LEAST_OVERLAP = 1e-4  # m²: an outline that shares less with the wall is another wall's
_LEAST_NOTED_GAP = 1e-4  # m
_LEVEL = 1e-3  # m between the ends of a level line
_TOUCH = 1e-3  # m: a point this near to the wall or to a line is on it
_AT_CORNER = 2e-4  # m: a line that leaves the wall this near to a corner starts from it


class GroundCandidate(NamedTuple):
    """A line that leaves a wall, and how likely it is to be the finished ground."""

    course: Course
    row: int  # the one that draws most of it near the wall
    merit: float
    free: bool  # its far end touches nothing
    short: float  # by how much it stops short of the wall

    @property
    def level(self) -> float:
        return self.course.points[0].imag


class Sides(NamedTuple):
    sign: int  # +1 where the soil is retained on the right
    back: GroundCandidate
    front: GroundCandidate | None


def glance(lines: GroundLines, ring: Ring) -> GroundSearch:
    """A search that goes only as far as is needed to tell whether a shape retains anything."""
    return GroundSearch(lines, ring, (), None, _GLANCE)


class GroundSearch:
    """`allowed` marks the rows on which ground may leave the wall."""

    def __init__(
        self,
        lines: GroundLines,
        ring: Ring,
        others: Sequence[Ring],
        allowed: np.ndarray | None = None,
        limit: float = np.inf,
    ) -> None:
        self.lines, self.ring, self.allowed, self.limit = lines, ring, allowed, limit
        self.shape = shapely.Polygon(ring)
        self.others = [
            other
            for other in dict.fromkeys(others)
            if shapely.Polygon(other).intersection(self.shape).area < _LEAST_OVERLAP
        ]
        self.top = bounds(ring)[3]
        self.bottom, self.base = sorted(frame_of(ring, sign).toe[1] for sign in (1, -1))  # above any key
        self.leaving = {direction: list(self._leaving(direction)) for direction in (-1, 1)}

    def sides(self) -> Sides | None:
        """The likeliest ground behind and in front. None where no line could be the ground behind."""
        readings = []
        for sign in (1, -1):
            backs = self._backs(sign)
            if backs:
                fronts = self._fronts(-sign, backs[0].level, backs[0].row)
                merit = backs[0].merit + (fronts[0].merit if fronts else 0.0)
                readings.append((merit, sign, backs, fronts))
        if len(readings) == 2:
            likely = likely_sign(self.ring)
            readings.sort(key=lambda reading: -reading[0] - 0.5 * (reading[1] == likely))
            if readings[0][0] + 0.5 * (readings[0][1] == likely) - readings[1][0] < _CLEARLY:
                raise InputError(say("error.ground_both_sides", y=readings[0][2][0].level))
        if not readings:
            self._refuse_low_ground()
            return None
        _, sign, backs, fronts = readings[0]
        return Sides(sign, _the_one(backs, True), _the_one(fronts, False) if fronts else None)

    def surface(self, sides: Sides) -> tuple[tuple[Point, ...], list[Text]]:
        """The whole line from left to right, and what was done to make it."""
        notes: list[Text] = []
        back = self._onward(sides.back, sides.sign, notes)
        if sides.front:
            front = self._onward(sides.front, -sides.sign, notes)
        else:  # no soil in front is on the safe side for sliding and bearing
            front = [frame_of(self.ring, sides.sign).toe]
            notes.append(say("note.no_front_ground"))
        left, right = (front, back)[:: sides.sign]
        surface = [*left[::-1], *through_concrete(self.ring, left[0], right[0]), *right]
        if len(surface) > MOST_POINTS:
            raise InputError(say("error.too_many_points", limit=MOST_POINTS))
        lower = [
            side.level for side in self._backs(sides.sign) if side.free and side.level < sides.back.level - _PAVING
        ]
        if lower:
            notes.append(say("note.ground_lower_line", y=lower[0]))
        return rising(surface), notes

    def _backs(self, direction: int) -> list[GroundCandidate]:
        """The lines that could be the retained ground on one side, the likeliest first."""
        height, found = self.top - self.bottom, []
        for side in self.leaving[direction]:
            standing = self.lines.standing[side.row]
            if side.level >= self.top - max(0.5, 0.15 * height) and side.level > self.bottom + height / 2:
                found.append(side._replace(merit=side.merit + _AT_CREST))
            elif standing > EXISTING and side.level > self.bottom + height / 2:
                found.append(side)
            elif standing >= NAMED and any(
                self.lines.standing[other.row] >= NAMED for other in self._fronts(-direction, side.level)
            ):
                found.append(side._replace(merit=side.merit - _AT_CREST))
        return sorted(found, key=lambda side: -side.merit)

    def _fronts(self, direction: int, behind: float, back: int | None = None) -> list[GroundCandidate]:
        """The lines that could be the ground in front of ground at a level. `back` is the row that draws that."""
        middle = (self.bottom + behind) / 2
        found = [side for side in self.leaving[direction] if side.level <= behind - _LEAST_STEP]
        found = [side for side in found if self.lines.standing[side.row] >= EXISTING]
        found = [side for side in found if side.level < middle or self.lines.standing[side.row] > EXISTING]
        if back is not None:  # both sides are likely to be drawn with one pen
            pens = self.lines.pens
            found = [side._replace(merit=side.merit + 1.5 * (pens[side.row] == pens[back])) for side in found]
        return sorted(found, key=lambda side: -side.merit)

    def _refuse_low_ground(self) -> None:
        """Ground is drawn on both sides, or only as it was before the works, and none of it is the retained ground."""
        sides = [max(own, key=lambda side: side.level) for own in self.leaving.values() if own]
        highest = max(sides, key=lambda side: side.level, default=None)
        drawn = highest and highest.level > self.bottom + REACH and len(sides) == 2
        if highest and drawn and all(side.free or self.lines.standing[side.row] != UNNAMED for side in sides):
            point = highest.course.points[0]
            raise InputError(say("error.ground_too_low", x=point.real, y=point.imag, crest=self.top))

    def _onward(self, side: GroundCandidate, direction: int, notes: list[Text]) -> list[Point]:
        """A side's points outwards, and on over any wall that it comes to."""
        course, start = side.course, side.course.points[0]
        sure = self.lines.standing[side.row] >= NAMED or self.lines.marked[side.row]
        if side.short > (_PRODUCED if sure else REACH):
            raise InputError(say("error.ground_short", x=start.real, y=start.imag, width=1000 * side.short))
        if course.broken is not None:
            raise InputError(say("error.ground_gap", x=course.broken.real, y=course.broken.imag))
        notes += course.notes
        if (widest := max(side.short, _widest_gap(self.lines, course, direction))) > _LEAST_NOTED_GAP:
            notes.append(say("note.ground_gaps", widest=1000 * widest))
        points = [rounded_point(point) for point in course.points if point is start or abs(point - start) > REACH]
        if not course.wall:
            return points
        ring = self.others[course.wall - 1]
        beyond = GroundSearch(self.lines, ring, [other for other in self.others if other != ring], self.allowed)
        sides = [side for side in beyond._backs(direction) if side.level >= points[-1][1] + _LEAST_STEP]
        climbing = bool(sides)
        sides = sides or beyond._fronts(direction, points[-1][1], side.row)
        if not sides:
            notes.append(say("note.ground_stops", x=points[-1][0], y=points[-1][1]))
            return points
        onward = beyond._onward(_the_one(sides, climbing), direction, notes)
        left, right = (points[-1], onward[0])[::direction]
        return [*points, *through_concrete(ring, left, right)[::direction], *onward]

    def _leaving(self, direction: int) -> Iterator[GroundCandidate]:
        lines, (left, _, right, _) = self.lines, bounds(self.ring)
        walker = Walker(lines, direction, [self.shape, *map(shapely.Polygon, self.others)], self.limit)
        for row in lines.in_box(complex(left, self.bottom), complex(right, self.top), _NEAR_MISS):
            start = None if lines.is_step(row) else self._start(row, direction)
            if start is None or start[0].imag < self.bottom - REACH:
                continue
            course = walker.follow(Leg(row, start[0], lines.ends(row, direction)[1]))
            if course.wall != 0 and (side := self._judged(course, direction, start[1])):
                yield side

    def _start(self, row: int, direction: int) -> tuple[complex, float] | None:
        """Where a row leaves the wall, produced to it if need be; and by how much it stops short."""
        a, b = self.lines.ends(row, direction)
        way = (b - a) / abs(b - a)
        if self.shape.dwithin(shapely.Point(b.real, b.imag), _TOUCH):
            return None
        back = a - way * _NEAR_MISS
        line = shapely.LineString([(back.real, back.imag), (b.real, b.imag)])
        hits = [complex(*hit) for hit in shapely.get_coordinates(line.intersection(self.shape)).tolist()]
        corners = [complex(*corner) for corner in self.ring]
        grazed = [corner for corner in corners if abs(nearest(corner, a, b) - corner) <= _TOUCH]
        point = min([*hits, *grazed], key=lambda hit: abs(hit - b), default=None)
        short = 0.0 if point is None else max(((a - point) * way.conjugate()).real, 0.0)
        if (point is None or short > REACH) and self.shape.dwithin(tip := shapely.Point(a.real, a.imag), REACH):
            point = complex(*shapely.get_coordinates(shapely.shortest_line(self.shape.exterior, tip))[0])
            short = abs(point - a)
        if point is None or direction * (b - point).real < SAME_PLACE:
            return None
        if short > REACH and (len(self.lines.at(a)) > 1 or self.lines.closed[row]):
            return None  # it carries on some other line
        return next((corner for corner in corners if abs(corner - point) < _AT_CORNER), point), short

    def _judged(self, course: Course, direction: int, short: float) -> GroundCandidate | None:
        """None for a line that is too short, or too much like a leader, to be ground."""
        lines, start, end = self.lines, course.points[0], course.points[-1]
        rows = [row for row in course.rows[:50] if self.allowed is None or self.allowed[row]]
        rows = [row for row in rows if direction * (lines.ends(row, direction)[0] - start).real < 3.0]
        if not rows:
            return None
        row = next((row for row in rows if np.ptp([end.real for end in lines.ends(row, 1)]) >= 0.8), None)
        row = row if row is not None else max(rows, key=lambda row: lines.standing[row])
        standing, run = float(lines.standing[row]), direction * (end - start).real
        free = course.wall is not None or run >= self.limit or lines.at(end) == course.rows[-1:]
        inner = lines.ends(course.rows[0], direction)[0]
        tip = shapely.Point(inner.real, inner.imag)
        embedded = self.shape.contains(tip) and self.shape.exterior.distance(tip) > REACH and len(lines.at(inner)) == 1
        slanting = abs((start - inner).imag) > 0.1 * abs((start - inner).real)
        stub = free and short <= REACH and abs((end - start).imag) < _LEVEL  # level, as no weep pipe is
        shortest = _SHORTEST_FREE if free and short <= REACH else SHORTEST_HELD
        shortest = _SHORTEST_NAMED if standing >= NAMED or stub else shortest
        if standing < UNLIKELY or run < shortest or (embedded and slanting and standing < NAMED):
            return None
        if short > REACH and standing < NAMED and lines.is_extension(course.rows[0]):
            return None
        if not free and standing < NAMED and run < _WIDEST_DRAIN and start.imag - end.imag > 0.6 * run:
            return None  # the outline of drainage stone, which turns back to the wall
        through = direction * (start - inner).real > REACH and not self.shape.dwithin(tip, REACH)
        merit = (
            standing
            + min(run, 4.0) / 4
            + bool(lines.marked[rows].any())
            - 0.9 * through
            - 0.5 * embedded
            - (short > REACH)
        )
        merit -= any(note.key == "note.ground_bridged" for note in course.notes) * 0.5
        merit -= 1.0 * (start.imag < self.base + REACH)  # bedding, an excavation and a dimension all start there
        return GroundCandidate(course, row, merit, free, short)


def _the_one(sides: list[GroundCandidate], retained: bool) -> GroundCandidate:
    """The likeliest of some lines, or the uppermost of those that are as likely and are courses of one surface."""
    best = sides[0]
    for other in sides[1:]:
        upper, lower = sorted((best, other), key=_mean_level, reverse=True)
        apart = np.abs(_levels(upper, lower) - _levels(lower, upper))
        ends = [side.course.points[-1] for side in (upper, lower)]
        joins = abs(ends[0] - ends[1]) <= REACH
        paved = apart.max() <= _PAVING and (joins or not upper.free or abs((ends[0] - ends[1]).real) < 0.1)
        if other.merit < sides[0].merit - _CLEARLY:
            laid_on = paved and not upper.free and np.ptp(apart[2:-2]) < 0.03 and upper.merit > UNNAMED
            best = upper if laid_on else best
        elif apart.max() <= 0.05 and upper.level - lower.level <= REACH:
            best = max(best, other, key=lambda side: abs((side.course.points[-1] - side.course.points[0]).real))
        elif paved or (retained and apart.max() <= _PAVING) or (joins and lower.course.rows[0] != lower.row):
            best = upper
        else:
            raise InputError(say("error.two_ground_lines", first=best.level, second=other.level))
    return best


def _levels(side: GroundCandidate, other: GroundCandidate) -> Array:
    """A line's levels at even steps over the stretch that it shares with another."""
    lines: list[Complexes] = [
        np.array(sorted(own.course.points, key=lambda point: point.real)) for own in (side, other)
    ]
    xs = np.linspace(max(line[0].real for line in lines), min(line[-1].real for line in lines), 41)
    return np.interp(xs, lines[0].real, lines[0].imag)


def _mean_level(side: GroundCandidate) -> tuple[float, float]:
    first, second = side.course.points[:2]
    return round(side.level, 2), (second - first).imag / max(abs((second - first).real), ROUNDING)


def _widest_gap(lines: GroundLines, course: Course, direction: int) -> float:
    """The widest of the small gaps between the lines that a course follows."""
    ends = [lines.ends(row, direction) for row in course.rows]
    gaps = [abs(nearest(before[1], *after) - before[1]) for before, after in pairwise(ends)]
    return max((gap for gap in gaps if gap <= REACH), default=0.0)


def rising(surface: list[Point]) -> tuple[Point, ...]:
    """The points without repeats, and with an x that never goes back."""
    xs = np.maximum.accumulate([x for x, _ in surface]).tolist()
    points = [(x, y) for x, (_, y) in zip(xs, surface, strict=True)]
    return tuple(point for i, point in enumerate(points) if not i or point != points[i - 1])


def rounded_point(point: complex) -> Point:
    return round(point.real, 6), round(point.imag, 6)
