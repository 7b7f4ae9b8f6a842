"""Following a ground line outwards, across ditches, kerbs and pavement. Points are complex numbers, in metres."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.tolerances import ROUNDING, SAME_PLACE
from ...language import Text, say
from .ground_lines import EXISTING, NAMED, REACH, UNNAMED, GroundLines, nearest

_KERB, _TALLEST_EDGE = 0.35, 0.6  # m: a step that any line may make; and one along a line that passes by
_WIDEST_DITCH, _WIDEST_BUILDING, _FURTHEST_RESUMED = 2.0, 30.0, 3.0  # m
_SHORTEST_TERRACE, _HORIZON, _LEVEL_ENOUGH = 1.5, 12.0, 0.1  # m
_MOST_LOOKED_AT, _MOST_RESUMED = 60, 12  # lines: in judging where a fork leads, and beyond a gap


class Leg(NamedTuple):
    """A stretch of ground along one row, after any step up or down that leads to it."""

    row: int
    start: complex
    end: complex
    step: tuple[complex, ...] = ()  # the corners from the last leg's end to `start`
    own_step: bool = False  # the step is part of the ground's own line


class Course(NamedTuple):
    """Ground followed to its end."""

    points: list[complex]
    rows: list[int]
    notes: list[Text]
    wall: int | None = None  # the other wall at which it ends
    broken: complex | None = None  # where it stops, if it carries on beyond a gap that nothing explains


class Walker:
    """Follows lines in one direction, +1 for rightwards, until they end or come to one of some walls."""

    def __init__(self, lines: GroundLines, direction: int, walls: Sequence[shapely.Polygon], limit: float) -> None:
        self.lines, self.direction, self.walls, self.limit = lines, direction, walls, limit
        self._tree = shapely.STRtree(walls)
        self._ways_on = cache(self._legs_from)

    def follow(self, first: Leg) -> Course:
        """From a first leg, for up to `limit` metres."""
        legs, notes, wall, broken = [first], [], None, None
        passed: set[int] = set()
        while True:
            passed.add(legs[-1].row)
            legs[-1:] = self._with_branch(legs[-1], notes)
            if (met := self._wall_met(legs[-1], len(legs) == 1)) is not None:
                wall, legs[-1] = met[0], legs[-1]._replace(end=met[1])
                break
            if self._run(first.start, legs[-1].end) > self.limit:
                break
            following = self._next(legs[-1], notes)
            if following is None:
                following, broken = self._resumed(legs[-1], notes)
            if following is None or following.row in passed:
                break
            legs.append(self._uppermost(following))
        kept = self._levelled(legs, notes, wall is not None)
        points = [first.start, *(point for leg in kept for point in (*leg.step, leg.end))]
        whole = kept[-1].end == legs[-1].end
        return Course(points, [leg.row for leg in kept], notes, wall if whole else None, broken if whole else None)

    def _run(self, a: complex, b: complex) -> float:
        return self.direction * (b.real - a.real)

    def _is_at_wall(self, point: complex) -> bool:
        return len(self._tree.query(shapely.Point(point.real, point.imag), "dwithin", REACH)) > 0

    def _wall_met(self, leg: Leg, first: bool) -> tuple[int, complex] | None:
        """The first wall that a leg runs into or ends at, and where. A first leg starts on a wall."""
        way = (leg.end - leg.start) / abs(leg.end - leg.start)
        start, end = leg.start + way * min(2 * REACH * first, abs(leg.end - leg.start)), leg.end + way * REACH
        line = shapely.LineString([(start.real, start.imag), (end.real, end.imag)])
        hits = [
            (index, complex(*point))
            for index in self._tree.query(line, "intersects").tolist()
            for point in shapely.get_coordinates(line.intersection(self.walls[index])).tolist()
        ]
        ending = self._tree.query(shapely.Point(leg.end.real, leg.end.imag), "dwithin", REACH).tolist()
        hits = hits or [(index, leg.end) for index in ending if not first or abs(leg.end - leg.start) > 4 * REACH]
        return min(hits, key=lambda hit: abs(hit[1] - start), default=None)

    def _legs_from(self, point: complex, last: int) -> list[Leg]:
        """The ways on from a point: straight on, or by a step."""
        lines, found = self.lines, []
        for row in lines.at(point):
            if lines.is_step(row):  # but never the face of a wall
                found += [] if self._is_at_wall(point) else self._stepped(point, row, last, (), 3)
            elif row != last and self._run(point, end := lines.ends(row, self.direction)[1]) > SAME_PLACE:
                found.append(Leg(row, point, end))
        return found

    def _stepped(self, origin: complex, row: int, last: int, passed: tuple[complex, ...], depth: int) -> list[Leg]:
        """The legs that leave an upright line, or the uprights that follow it, above or below a point on it."""
        lines, found = self.lines, []
        a, b = lines.ends(row, 1)
        point = passed[-1] if passed else origin
        tallest = np.inf if min(abs(a - point), abs(b - point)) <= REACH else _TALLEST_EDGE
        own = bool(
            lines.standing[row] >= NAMED or (lines.strokes[row] == lines.strokes[last] and not lines.closed[row])
        )
        for other in lines.in_box(a, b, REACH):
            start, end = lines.ends(other, self.direction)
            if lines.is_step(other) and abs(end - nearest(end, a, b)) < abs(start - nearest(start, a, b)):
                start, end = end, start
            rise = start.imag - point.imag
            if other == row or abs(nearest(start, a, b) - start) > REACH or not REACH < abs(rise) <= tallest:
                continue
            if self._run(origin, start) < -2 * REACH or (not lines.is_step(other) and self._run(origin, end) <= 0):
                continue
            if passed and rise * (point.imag - origin.imag) < 0:
                continue
            if not lines.is_step(other):
                found.append(Leg(other, start, end, (*passed, start), own))
            elif depth and (end.imag - start.imag) * rise > 0:
                found += self._stepped(origin, other, last, (*passed, start), depth - 1)
        return found

    def _reach(self, leg: Leg) -> float:
        """How far the lines lead on from a leg's start, up to a horizon."""
        waiting, seen, furthest = [leg], {leg.row}, 0.0
        while waiting and furthest < _HORIZON and len(seen) < _MOST_LOOKED_AT:
            last = waiting.pop()
            furthest = max(furthest, self._run(leg.start, last.end))
            if self._is_at_wall(last.end):
                return _HORIZON
            following = [other for other in self._ways_on(last.end, last.row) if other.row not in seen]
            seen.update(other.row for other in following)
            waiting += sorted(following, key=lambda other: self._run(leg.start, other.end))
        return _HORIZON if waiting else furthest

    def _next(self, last: Leg, notes: list[Text]) -> Leg | None:
        """Of the ways on that lead somewhere: the same polyline, the likeliest ground, no step, and the upper."""
        lines, legs = self.lines, self._ways_on(last.end, last.row)
        same = [leg for leg in legs if lines.strokes[leg.row] == lines.strokes[last.row] and not lines.closed[leg.row]]
        if len(same or legs) < 2:
            return next(iter(same or legs), None)
        reaches = [self._reach(leg) for leg in legs]
        legs = [leg for leg, reach in zip(legs, reaches, strict=True) if reach >= 0.5 * max(reaches)]

        def merit(leg: Leg) -> tuple[float, ...]:
            passing = self._run(lines.ends(leg.row, self.direction)[0], leg.start) > 2 * REACH
            standing = float(lines.standing[leg.row])
            return standing > EXISTING, not leg.step, min(standing, 2 * EXISTING) if leg.step else standing, not passing

        legs = [leg for leg in legs if merit(leg) == max(map(merit, legs))]
        best = max(
            legs, key=lambda leg: (round(leg.start.imag, 2), round(_slope(leg), 2), self._run(leg.start, leg.end))
        )
        if _slope(best) > 0.1 and any(_slope(best) - _slope(leg) > 0.1 and not leg.step for leg in legs):
            notes.append(say("note.ground_forks", x=last.end.real, y=last.end.imag))
        return best

    def _uppermost(self, leg: Leg) -> Leg:
        """A step may come out on a lower course of pavement: the leg along the top one."""
        lines, best = self.lines, leg
        if leg.own_step or not leg.step or self._run(leg.start, leg.end) < 1.0:
            return leg
        for row in lines.in_box(leg.start, leg.end + _TALLEST_EDGE * 1j, REACH):
            start, end = lines.ends(row, self.direction)
            alike = abs((end - leg.end).real) < 0.1 and abs((start - leg.start).real) < 0.3 and not lines.is_step(row)
            parallel = abs((end - leg.end).imag - (start - leg.start).imag) < REACH
            if alike and parallel and lines.standing[row] > EXISTING and REACH < (end - best.end).imag < _TALLEST_EDGE:
                best = Leg(row, start, end, (complex(leg.step[0].real, start.imag), start))
        return best

    def _with_branch(self, leg: Leg, notes: list[Text]) -> list[Leg]:
        """A slope may start on the middle of a line, which then runs on under it."""
        lines = self.lines
        for row in lines.in_box(leg.start, leg.end, REACH):
            start, end = lines.ends(row, self.direction)
            if min(self._run(leg.start, start), self._run(start, leg.end)) <= REACH or self._run(start, end) < 0.8:
                continue
            branch = Leg(row, start, end)
            likely = lines.standing[row] >= max(lines.standing[leg.row], UNNAMED) and not lines.closed[row]
            on = abs(nearest(start, leg.start, leg.end) - start) <= REACH and 0.15 < _slope(branch) - _slope(leg) < 2.1
            if likely and on and not lines.arrives(start, self.direction, (row, leg.row)) and self._reach(branch) > 2.0:
                notes.append(say("note.ground_forks", x=start.real, y=start.imag))
                return [leg._replace(end=start), branch]
        return [leg]

    def _resumed(self, last: Leg, notes: list[Text]) -> tuple[Leg | None, complex | None]:
        """Ground that carries on beyond a gap: the leg, if something fills the gap; or else where it broke off."""
        point = last.end
        for leg in self._beyond(last) if self.limit > _HORIZON else ():
            course = Walker(self.lines, self.direction, self.walls, _HORIZON).follow(leg)
            width, end = self._run(point, leg.start), course.points[-1]
            free = self._run(leg.start, end) > _HORIZON or self.lines.at(end, every=True) == course.rows[-1:]
            if self._run(leg.start, end) < 1.0 or not (free or course.wall or self.lines.standing[leg.row] >= NAMED):
                continue
            in_line = (
                min(abs((leg.start - point).imag - width * slope) for slope in (0.0, _slope(last))) <= 2 * _LEVEL_ENOUGH
            )
            if width <= _WIDEST_DITCH and in_line and self._is_filled(point, leg.start, (last.row, leg.row)):
                notes.append(say("note.ground_bridged", x=point.real, y=point.imag, width=width))
                return leg._replace(step=(leg.start,), own_step=True), None
            matters = max(abs(other.imag - point.imag) for other in course.points) > _LEVEL_ENOUGH
            # Further off, a line that comes to a wall is the ground of the next section.
            return None, point if matters and (course.wall is None or width <= _TALLEST_EDGE) else None
        return None, None

    def _beyond(self, last: Leg) -> Iterator[Leg]:
        """The lines that start a little way past the end of a leg, in line with it; the nearest first."""
        lines, point, slope = self.lines, last.end, _slope(last)
        far = point + complex(self.direction, slope) * _FURTHEST_RESUMED
        legs = [Leg(row, *lines.ends(row, self.direction)) for row in lines.in_box(point, far, _TALLEST_EDGE)]
        legs = [leg for leg in legs if self._run(point, leg.start) > -REACH and not lines.is_step(leg.row)]
        for leg in sorted(legs, key=lambda leg: abs(leg.start - point))[:_MOST_RESUMED]:
            width, rise = self._run(point, leg.start), leg.start.imag - point.imag
            in_line = width <= _FURTHEST_RESUMED and min(abs(rise), abs(rise - width * slope)) <= _KERB
            likely = lines.standing[leg.row] >= min(lines.standing[last.row], NAMED) and not lines.closed[leg.row]
            if in_line and likely and not lines.arrives(leg.start, self.direction, (leg.row, last.row)):
                yield leg

    def _is_filled(self, a: complex, b: complex, but: tuple[int, ...]) -> bool:
        """Whether something drawn takes up most of a gap in the ground, or some words stand in it."""
        lines, middle, width = self.lines, (a + b) / 2, abs(b.real - a.real)
        xs, covered = middle.real + width * np.linspace(-0.45, 0.45, 10), np.zeros(10, dtype=bool)
        for row in set(lines.in_box(a - _WIDEST_DITCH * 1j, b + _KERB * 1j, 0.0, every=True)) - set(but):
            start, end = lines.ends(row, 1)
            if max(middle.real - start.real, end.real - middle.real) <= width / 2 + 0.15 and not lines.marks[row]:
                covered |= (xs >= start.real) & (xs <= end.real)
        offsets = lines.texts - middle
        written = ((np.abs(offsets.real) < width / 2) & (np.abs(offsets.imag) < 0.15)).any()
        return bool(written or covered.mean() >= 0.6)

    def _levelled(self, legs: list[Leg], notes: list[Text], at_wall: bool) -> list[Leg]:
        """Without the ditches, kerbs and buildings that were gone round; cut short at a step that leads nowhere."""
        kept, index = legs[:1], 1
        while index < len(legs):
            leg, before = legs[index], kept[-1].end
            rise = leg.start.imag - before.imag
            if leg.step and not leg.own_step:
                if (back := self._return(legs, index, before)) is not None:
                    key = (
                        "note.ground_ditch"
                        if rise < 0 or legs[back].step[-1].imag > legs[back - 1].end.imag
                        else "note.ground_obstacle"
                    )
                    extent = max(abs(other.end.imag - before.imag) for other in legs[index:back])
                    notes.append(
                        say(key, x=before.real, y=before.imag, width=self._run(before, legs[back].start), height=extent)
                    )
                    start = legs[back].start
                    index, leg = back, legs[back]._replace(step=(complex(start.real, before.imag), start))
                elif abs(rise) > _KERB and not at_wall and not self._is_terrace(legs[index:]):
                    notes.append(say("note.ground_stops", x=before.real, y=before.imag))
                    break
                elif abs(rise) > _TALLEST_EDGE:
                    notes.append(say("note.ground_steps", x=before.real, y=before.imag, height=abs(rise)))
            kept.append(leg)
            index += 1
        while len(kept) > 1 and not at_wall and self._is_barb(kept[-1], kept[-2]):
            kept.pop()
        return kept

    def _is_barb(self, leg: Leg, before: Leg) -> bool:
        """Whether a last leg is only a tick or an arrowhead that stands on the end of the ground."""
        foreign = self.lines.strokes[leg.row] != self.lines.strokes[before.row] and self.lines.standing[leg.row] < NAMED
        return bool(foreign) and abs(leg.end - before.end) < _KERB and abs(_slope(leg)) > 0.3

    def _return(self, legs: list[Leg], index: int, before: complex) -> int | None:
        """The later step by which the lines come back to the level that they left."""
        up = legs[index].start.imag > before.imag
        widest = _WIDEST_BUILDING if legs[index].start.imag > before.imag + _KERB else _WIDEST_DITCH
        returns = {
            later: abs(leg.start.imag - before.imag)
            for later, leg in enumerate(legs[index + 1 : index + 200], index + 1)
            if leg.step and self._run(before, leg.start) <= widest and (leg.start.imag < legs[later - 1].end.imag) == up
        }
        best = min(returns, key=lambda later: round(returns[later], 2), default=None)
        return best if best is not None and returns[best] <= _KERB else None

    def _is_terrace(self, legs: list[Leg]) -> bool:
        """Whether what follows a tall step is more ground, and not a roof or a sign."""
        long = self._run(legs[0].start, legs[-1].end) >= _SHORTEST_TERRACE
        return long and not self.lines.closed[legs[-1].row] and self.lines.at(legs[-1].end) == [legs[-1].row]


def _slope(leg: Leg) -> float:
    """The rise over the run, outwards."""
    return (leg.end.imag - leg.start.imag) / max(abs(leg.end.real - leg.start.real), ROUNDING)
