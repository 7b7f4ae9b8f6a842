"""Following drawn lines round a shape, as the eye does: by the turns that cost least.

To turn where both lines end costs nothing. To turn off a line that runs on costs more, and so does a change of pen.
An outline is therefore found among leaders, bars and hatching without their being recognised. Points are complex
numbers in metres, and loops run clockwise.
"""

from __future__ import annotations

import heapq
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from .grouping import Indices, groups
from .junctions import FAR_OVERSHOOT, OVERSHOOT, REACH, Network
from .profile import Array
from .section import Ring
from .tolerances import SAME_PLACE

# What a turn costs. A crest is often part of the ground's line, and a base part of its blinding's.
_OFF_A_LINE, _OFF_A_LEVEL_LINE, _UNTRIMMED, _OFF_A_POLYLINE = 1.0, 0.5, 0.2, 0.2
_OVERLAP, _OTHER_PEN, _ACROSS_A_GAP, _ACROSS_A_HOLE = 0.05, 0.3, 0.25, 0.1
_DEAREST_LOOP, _DEAREST_EAR = 2.6, 1.05
_AS_GOOD, _WORTH_TRYING = 0.35, 1.05  # how much dearer a loop may be than the cheapest wall; and than any other loop
_STEEP, _FLAT = 0.72, 0.05  # sines
_WIDEST_CREST, _FURTHEST = 2.1, 60.0  # m
_LOWEST = 0.25  # m
_VISITS, _MOST_STEPS = 4, 2500  # to one place on a line; and in one search
_CREST, _DOWN, _UNDER, _UP, _OVER = range(5)  # the stages of a loop
_SQUARE = 1e-4  # the sine of the angle within which a line is level or upright


class Turn(NamedTuple):
    """A way off one segment onto another. A course is 2i for segment i followed forwards, and 2i + 1 backwards."""

    at: float  # how far along the course that is left
    cost: float
    course: int
    onto: float  # how far along the new course
    leaving: complex
    entering: complex
    gap: float
    place: complex


class Path(NamedTuple):
    """Some turns, and the segments between them."""

    cost: float
    turns: tuple[Turn, ...]

    @property
    def points(self) -> list[complex]:
        return [point for turn in self.turns for point in (turn.leaving, turn.entering)]

    @property
    def rows(self) -> frozenset[int]:
        return frozenset(turn.course // 2 for turn in self.turns)

    @property
    def is_open(self) -> bool:
        return any(turn.gap > REACH for turn in self.turns)


class Ear(NamedTuple):
    """Lines that leave an outline and come back to it."""

    path: Path
    whole: list[complex]  # the outline, with the ear in place of the stretch that it spans
    trimmed: bool  # its lines end on the outline, and do not run on through it


class _Contact(NamedTuple):
    edge: int
    point: complex
    course: int  # away from the outline
    at: float


class Tracer:
    """`pens` are equal for segments drawn alike. `tolls` are added for each segment that a path uses."""

    def __init__(self, network: Network, pens: Indices, tolls: Array) -> None:
        self.network, self._pens, self._tolls = network, pens, tolls
        self._first = np.searchsorted(network.junctions.first, np.arange(len(pens) + 1))
        self._turns: dict[int, list[Turn]] = {}
        self.steps = 0  # taken by all searches

    def crests(self, allowed: np.ndarray) -> list[tuple[int, Turn]]:
        """Each turn from a line that rises steeply onto one that runs to the right, with the course that it leaves."""
        network, table = self.network, self.network.junctions
        rise = np.abs(network.way.imag)
        rows = (rise[table.first] > 0.7) & (rise[table.second] < _STEEP) & (allowed & self._in_a_figure)[table.first]
        found = []
        for row in np.unique(table.first[rows]).tolist():
            course = 2 * row + int(network.way[row].imag < 0)
            turns = [turn for turn in self.turns(course) if turn.at > OVERSHOOT and turn.cost <= 1.5]
            found += [(course, turn) for turn in turns if _stage_after(_CREST, self._way(turn.course)) == _CREST]
        return sorted(found, key=lambda crest: crest[1].cost)

    def loops(self, course: int, first: Turn, wanted: Callable[[Path], bool]) -> Iterator[Path]:
        """The cheapest loops that go over a crest, down, and up again. It stops soon after one that is wanted."""
        limit, origin = _DEAREST_LOOP, first.leaving
        heap: list[tuple[float, int, int, tuple[Turn, ...]]] = [(first.cost, 0, _CREST, (first,))]
        visits, count = Counter(), 0
        while heap and heap[0][0] <= limit and count < _MOST_STEPS:
            cost, _, stage, turns = heapq.heappop(heap)
            last = turns[-1]
            if last.course == course and stage >= _UP and last.onto < first.at:
                path = Path(cost, turns)
                if origin.imag - min(point.imag for point in path.points) >= _LOWEST:
                    margin = _AS_GOOD if wanted(path) else _WORTH_TRYING
                    limit = limit if path.is_open else min(limit, cost + margin)
                    yield path
                continue
            visits[last.course, last.onto, stage] += 1
            if visits[last.course, last.onto, stage] > _VISITS:
                continue
            for turn in self._onward(last, limit - cost):
                offset, following = turn.leaving - origin, _stage_after(stage, self._way(turn.course))
                stray = offset.real > _WIDEST_CREST if stage == _CREST else stage >= _UP and offset.imag > REACH
                if following is not None and not stray and abs(offset) < _FURTHEST:
                    count += 1
                    heapq.heappush(heap, (cost + turn.cost, count, following, (*turns, turn)))
        self.steps += count

    def ears(self, ring: Ring, ceiling: float = np.inf) -> Iterator[Ear]:
        """What is drawn against a clockwise outline, below a ceiling: keys, haunches, slabs, bedding, drains."""
        corners = [complex(*point) for point in ring]
        contacts = self._contacts(ring, ceiling)
        returns: dict[int, list[_Contact]] = {}
        for contact in contacts:
            returns.setdefault(contact.course ^ 1, []).append(contact)
        extent = 3 * max(abs(corner - corners[0]) for corner in corners) + 1
        for start in contacts:
            for path, end in self._returning(start, returns, extent, ceiling):
                count = (start.edge - end.edge) % len(corners)
                if not count:
                    corner = corners[start.edge]
                    if abs(end.point - corner) < abs(start.point - corner):
                        continue
                    count = len(corners)
                rest = [corners[(end.edge + step) % len(corners)] for step in range(1, count + 1)]
                yield Ear(path, [*path.points, end.point, *rest], max(start.at, end.at) <= OVERSHOOT)

    def turns(self, course: int) -> list[Turn]:
        """The ways off a course."""
        if course not in self._turns:
            rows = slice(self._first[course // 2], self._first[course // 2 + 1])
            found: dict[tuple[int, float], Turn] = {}
            for _, *junction in zip(*(column[rows].tolist() for column in self.network.junctions), strict=True):
                for turn in self._turns_at(course, *junction):
                    key = turn.course, round(turn.at, 3)
                    found[key] = min(found.get(key, turn), turn, key=lambda turn: (turn.gap > REACH, -turn.gap))
            self._turns[course] = list(found.values())
        return self._turns[course]

    def _turns_at(
        self, course: int, other: int, leaving: complex, entering: complex, gap: float, place: complex
    ) -> Iterator[Turn]:
        network, row, way = self.network, course // 2, self._way(course)
        at = self._distance(course, leaving)
        foreign = network.strokes[row] != network.strokes[other]
        base = float(self._tolls[other] + _OTHER_PEN * (self._pens[row] != self._pens[other]))
        base += _ACROSS_A_GAP if gap > REACH else _ACROSS_A_HOLE * (leaving != entering)
        for new in (2 * other, 2 * other + 1):
            onto, bend = self._distance(new, entering), (self._way(new) * way.conjugate()).real
            if onto > network.length[other] - SAME_PLACE or (bend < -0.995 and gap <= REACH):
                continue
            off = self._leftover(course ^ 1, network.length[row] - at, foreign) + self._leftover(new, onto, foreign)
            yield Turn(
                at, base + (min(off, _OVERLAP) if bend > 0.9999 else off), new, onto, leaving, entering, gap, place
            )

    def _leftover(self, end: int, length: float, foreign: bool) -> float:
        """The cost of leaving a length unused at the end of a segment."""
        if length <= OVERSHOOT:
            return _OFF_A_POLYLINE if foreign and self.network.linked[end] else 0.0
        if length <= FAR_OVERSHOOT and self.network.free[end]:
            return _UNTRIMMED
        return _OFF_A_LEVEL_LINE if abs(self._way(end).imag) < _FLAT else _OFF_A_LINE

    def _onward(self, last: Turn, budget: float) -> list[Turn]:
        return [turn for turn in self.turns(last.course) if turn.cost <= budget and turn.at > last.onto + SAME_PLACE]

    def _way(self, course: int) -> complex:
        way = self._ways[course // 2]
        return -way if course % 2 else way

    def _distance(self, course: int, point: complex) -> float:
        return ((point - complex(self.network.ends[course])) * self._way(course).conjugate()).real

    @cached_property
    def _ways(self) -> list[complex]:
        return self.network.way.tolist()

    @cached_property
    def _in_a_figure(self) -> np.ndarray:
        """The segments of sets that could hold a wall. Thousands on a sheet are triangles or lone rectangles."""
        network, table, count = self.network, self.network.junctions, len(self._pens)
        labels, used = groups(count, table.first, table.second), np.diff(self._first) > 0
        run, rise = np.abs(network.way.real), np.abs(network.way.imag)
        sizes, skew, flat = (
            np.bincount(labels, used & rows, count) for rows in (True, np.minimum(run, rise) > _SQUARE, rise < _FLAT)
        )
        return ((flat > 0) & (sizes > np.where(skew > 0, 3, 4)))[labels] & ~self._in_a_lone_box

    @property
    def _in_a_lone_box(self) -> np.ndarray:
        """The sides of rectangles that nothing level or upright leaves: no slab is drawn against them."""
        network, table, count = self.network, self.network.junctions, len(self._pens)
        square = np.minimum(np.abs(network.way.real), np.abs(network.way.imag)) < _SQUARE
        table = table.where(square[table.first] & square[table.second] & (table.gap <= REACH))
        labels = groups(count, table.first, table.second)
        along, length = network.along(table.first, table.leaving), network.length[table.first]
        ends = np.unique((2 * table.first + (along > length / 2))[np.minimum(along, length - along) < SAME_PLACE]) // 2
        # A triangle of concrete beside it would end on its corners.
        slanted = self.network.junctions.where(square[network.junctions.first] & ~square[network.junctions.second])
        at = network.along(slanted.first, slanted.leaving)
        cornered = labels[slanted.first[np.minimum(at, network.length[slanted.first] - at) < OVERSHOOT]]
        boxes = (np.bincount(labels, minlength=count) == 4) & (np.bincount(labels[ends], minlength=count) == 8)
        boxes[cornered] = False
        return boxes[labels]

    @cached_property
    def _held(self) -> tuple[Indices, shapely.STRtree]:
        rows = np.flatnonzero(np.diff(self._first))
        return rows, shapely.STRtree(np.asarray(shapely.linestrings(self.network.segments[rows])))

    def _contacts(self, ring: Ring, ceiling: float) -> list[_Contact]:
        """Where lines leave an outline for the outside."""
        network, (held, tree) = self.network, self._held
        start = np.array([complex(*point) for point in ring])
        span = np.append(start[1:], start[0]) - start
        edges = shapely.linestrings(np.stack((start, start + span), axis=1).view(float).reshape(-1, 2, 2))
        edge, row = tree.query(edges, "dwithin", REACH)
        row, length, way = held[row], np.abs(span)[edge], (span / np.abs(span))[edge]
        local, turn = (network.start[row] - start[edge]) * way.conj(), network.way[row] * way.conj()
        at = -local.imag / np.where(np.abs(turn.imag) < 0.02, np.nan, turn.imag)
        on, points = local.real + at * turn.real, network.start[row] + at * network.way[row]
        meets = (on > -REACH) & (on < length + REACH) & (at > -REACH) & (at < network.length[row] + REACH)
        # The outside of a clockwise outline is on the left of each edge.
        course = 2 * row + (turn.imag < 0)
        behind = np.where(course % 2, network.length[row] - at, at)
        meets &= (points.imag < ceiling) & (network.length[row] - behind > REACH)
        found: dict[tuple[int, float], _Contact] = {}
        shape = shapely.Polygon(ring)
        for index in np.flatnonzero(meets).tolist():
            contact = _Contact(int(edge[index]), complex(points[index]), int(course[index]), float(behind[index]))
            # At an inside corner, a line that leaves one edge may run along the next, or into the body.
            probe = contact.point + min(network.length[row[index]] - contact.at, 4 * REACH) * self._way(contact.course)
            beside = (probe - start) * (span / np.abs(span)).conj()
            slant = np.abs((self._way(contact.course) * span.conj()).imag) / np.abs(span)
            along = (np.abs(beside.imag) <= REACH) & (beside.real > 0) & (beside.real < np.abs(span)) & (slant < 0.02)
            if not along.any() and not shapely.contains_xy(shape, probe.real, probe.imag):
                found.setdefault((contact.course, round(contact.at, 3)), contact)
        self.steps += len(row)
        return list(found.values())

    def _returning(
        self, start: _Contact, returns: dict[int, list[_Contact]], extent: float, ceiling: float
    ) -> Iterator[tuple[Path, _Contact]]:
        """The cheapest paths from one contact with an outline to another."""
        first = Turn(0.0, float(self._tolls[start.course // 2]), start.course, start.at, start.point, start.point, 0, 0)
        heap: list[tuple[float, int, tuple[Turn, ...]]] = [(first.cost, 0, (first,))]
        visits, count, limit = Counter(), 0, _DEAREST_EAR
        while heap and heap[0][0] <= limit and count < _MOST_STEPS // 5:
            cost, _, turns = heapq.heappop(heap)
            last = turns[-1]
            length = self.network.length[last.course // 2]
            ahead = [end for end in returns.get(last.course, ()) if length - end.at > last.onto + SAME_PLACE]
            end = max(ahead, key=lambda end: end.at, default=None)
            if end and abs(end.point - start.point) > REACH:
                yield Path(cost, turns), end
            visits[last.course, last.onto] += 1
            if visits[last.course, last.onto] > 2:
                continue
            for turn in self._onward(last, limit - cost):
                near = abs(turn.leaving - start.point) < extent and turn.leaving.imag < ceiling
                if near and (end is None or turn.at < length - end.at - REACH):
                    count += 1
                    heapq.heappush(heap, (cost + turn.cost, count, (*turns, turn)))
        self.steps += count


def _stage_after(stage: int, way: complex) -> int | None:
    """The stage that a loop is at once it heads some way; None if no wall's outline goes that way next."""
    steep, rising, falling = abs(way.imag) >= _STEEP, way.imag > _FLAT, way.imag < -_FLAT
    if stage == _CREST:
        return (_DOWN if falling else None) if steep else _CREST if way.real > 0 else None
    if stage < _UP:
        if rising:
            return _UP if steep or way.real < 0 else None
        return stage if steep else _UNDER if way.real < 0 else _DOWN if stage == _DOWN else None
    if falling:
        return None
    return stage if steep else _OVER if way.real > 0 else _UP if stage == _UP else None
