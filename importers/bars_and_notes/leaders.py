"""Following leaders from inside a section out to their texts. All in the drawing's own units."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.profile import Array
from ...geom.section import Point, Segment
from ..formats.linework import Leader
from .text_layout import Cell

_MOST_LEGS = 4
_MOST_BRANCHES = 6  # a point at which more lines meet is no bend of a leader
_LEVEL = 0.02  # the slope of a landing
_WIDEST_ARROW = math.cos(math.radians(65))
# In heights of the text:
_JOIN = 0.15
_SHORTEST_LEG = 0.8
_LONGEST_ARROW = 2.0
_TEXT_REACH = 2.0
_OFF_THE_LINE = 0.5  # added to the distance of a text, by the share of it that is not along the landing
_FROM_THE_END = 0.02  # and this share of its distance from where the leader ends
_UNDER_THE_LINE = 0.5  # added to the distance of a text under a landing, since most stand on it


class Pointer(NamedTuple):
    """One arrow of a callout."""

    tips: tuple[Point, ...]  # where it enters the section and ends; then, if the line bends there, where that ends
    cell: Cell
    landing: Segment  # its last leg


class LeaderFinder:
    """The leaders into one outline, among the lines and texts round it. `height` is that of a typical text."""

    def __init__(
        self,
        outline: shapely.Polygon,
        segments: Array,
        arrowheads: Array,
        circles: Array,
        cells: Sequence[Cell],
        height: float,
    ) -> None:
        self._height, self._cells, self._circles = height, cells, circles
        self._join = _JOIN * height
        self._outline = outline
        self._segments = np.concatenate((segments, arrowheads))
        self._drawn = len(segments)
        self._lengths = np.linalg.norm(self._segments[:, 1] - self._segments[:, 0], axis=1)
        self._tree = shapely.STRtree(np.asarray(shapely.linestrings(self._segments)))
        self._boxes = np.array([cell.shape for cell in cells], dtype=object)

    def of_entities(self, leaders: Sequence[Leader]) -> Iterator[Pointer]:
        """Of leaders that are entities. A landing may be a line of its own."""
        for leader in leaders:
            if not self._outline.dwithin(shapely.Point(leader.points[0]), self._join):
                continue
            legs = [leg for leg in pairwise(leader.points) if leg[0] != leg[1]]
            own = [cell for cell in self._cells if cell.text in map(str.strip, leader.text.split("\n"))]
            if legs and own:
                cell = min(own, key=lambda cell: cell.shape.distance(shapely.Point(leader.points[-1])))
                yield Pointer(leader.points[:1], cell, legs[-1])
            elif legs and (found := self._text_of(legs[-1], frozenset(), _MOST_LEGS - 2)):
                yield Pointer(leader.points[:1], *found)

    def of_lines(self, depth: float) -> Iterator[Pointer]:
        """Of leaders that are loose lines, which come from outside and point at least `depth` inside."""
        ends = self._segments[: self._drawn]
        concrete = self._outline.buffer(-depth)
        inside = shapely.contains_xy(concrete, ends[:, :, 0], ends[:, :, 1])
        near = shapely.contains_xy(self._outline.buffer(_LONGEST_ARROW * self._height), ends[:, :, 0], ends[:, :, 1])
        long = self._lengths[: self._drawn] > _SHORTEST_LEG * self._height
        for row, end in zip(*np.nonzero(near & ~inside[:, ::-1] & long[:, None]), strict=True):
            start, away = self._point(row, end), self._point(row, 1 - end)
            tip = self._past_arrowhead(row, start, away)
            if tip is None or not shapely.contains_xy(concrete, *tip):
                continue
            if found := self._text_of((start, away), frozenset({row}), _MOST_LEGS - 1):
                onward = [leg[1] for _, leg in self._legs_from(tip, frozenset({row}))] if tip == start else []
                yield Pointer((tip, *onward) if len(onward) == 1 else (tip,), *found)

    def _point(self, row: int, end: int) -> Point:
        x, y = self._segments[row, end].tolist()
        return x, y

    def _past_arrowhead(self, row: int, start: Point, away: Point) -> Point | None:
        """Where a line points: at the apex of the arrowhead or the middle of the ring that it stops at.

        None for a line that is itself the side of an arrowhead.
        """
        reach = _LONGEST_ARROW * self._height
        near = self._tree.query(shapely.Point(start), "dwithin", reach)
        short = [int(other) for other in near if self._lengths[other] < reach][: 10 * _MOST_BRANCHES]
        way = np.subtract(start, away) / math.dist(start, away)
        for first, second in combinations(short, 2):
            if not (arrow := self._arrow(first, second)):
                continue
            if row in (first, second):
                return None
            apex, base = arrow
            ahead = np.subtract(apex, start)
            if math.dist(base, start) <= self._join and ahead @ way > 0.95 * np.linalg.norm(ahead):
                return apex
        for x, y, radius in self._circles[(self._circles[:, 2] > 0) & (self._circles[:, 2] < reach / 2)].tolist():
            if math.dist(start + radius * way, (x, y)) <= min(self._join, 0.2 * radius):
                return x, y
        return start

    def _arrow(self, first: int, second: int) -> tuple[Point, Point] | None:
        """The apex and the middle of the base, if two lines are the sides of an arrowhead."""
        if not math.isclose(self._lengths[first], self._lengths[second], rel_tol=0.05) or not self._lengths[first]:
            return None
        for one, other in ((0, 0), (0, 1), (1, 0), (1, 1)):
            apex = self._point(first, one)
            if math.dist(apex, self._point(second, other)) < 0.05 * self._lengths[first]:
                sides = self._segments[[first, second], [1 - one, 1 - other]] - apex
                if _WIDEST_ARROW < sides[0] @ sides[1] / self._lengths[first] ** 2 < 0.999:
                    x, y = (sides.mean(axis=0) + apex).tolist()
                    return apex, (x, y)
        return None

    def _legs_from(self, point: Point, used: frozenset[int]) -> list[tuple[int, Segment]]:
        """The lines that go on from a point: from their ends, or else both ways from their middles."""
        rows = [
            int(row)
            for row in self._tree.query(shapely.Point(point), "dwithin", self._join)
            if row not in used and row < self._drawn and self._lengths[row] > 2 * self._join
        ]
        legs = [(row, (self._point(row, end), self._point(row, 1 - end))) for row in rows for end in (0, 1)]
        ending = [(row, leg) for row, leg in legs if math.dist(leg[0], point) <= self._join]
        return ending or legs if len(rows) <= _MOST_BRANCHES else []

    def _text_of(self, leg: Segment, used: frozenset[int], more: int) -> tuple[Cell, Segment] | None:
        """The text that a leader comes to, and the leg that it stands at."""
        found = min(self._texts_along(leg, used, more), key=lambda found: found[0], default=None)
        return found and found[1:]

    def _texts_along(self, leg: Segment, used: frozenset[int], more: int) -> Iterator[tuple[float, Cell, Segment]]:
        onward = self._legs_from(leg[1], used) if more else []
        onward = [
            (row, next_leg)
            for row, next_leg in onward
            if not self._outline.dwithin(shapely.Point(next_leg[1]), self._join)
        ]
        ends_here = not any(math.dist(next_leg[0], leg[1]) <= self._join for _, next_leg in onward)
        own = list(self._texts_at(leg, ends_here))
        yield from own
        for row, next_leg in onward:
            # A line that a leader merely ends on is followed only if the leader has found no text.
            if not (own and ends_here):
                yield from self._texts_along(next_leg, used | {row}, more - 1)

    def _texts_at(self, leg: Segment, ends_here: bool) -> Iterator[tuple[float, Cell, Segment]]:
        """The texts along a leg or at its end, each with how far it is from it, in its own heights."""
        (x0, y0), (x1, y1) = leg
        level, upright = abs(y1 - y0) < _LEVEL * abs(x1 - x0), abs(x1 - x0) < _LEVEL * abs(y1 - y0)
        from_leg, from_end = (
            shapely.distance(self._boxes, shapely.LineString(leg)),
            shapely.distance(self._boxes, shapely.Point(leg[1])),
        )
        for index in np.flatnonzero(from_leg < 2 * _TEXT_REACH * self._height).tolist():
            cell = self._cells[index]
            along = level if cell.level else upright
            if not (along or ends_here):
                continue
            apart = (from_leg if along else from_end)[index] / cell.height
            if apart <= _TEXT_REACH:
                under = _UNDER_THE_LINE if level and cell.top < y1 + self._join else 0.0
                over = min(cell.right, max(x0, x1)) - max(cell.left, min(x0, x1)) if level else 0.0
                off = _OFF_THE_LINE * (1 - max(over, 0.0) / max(cell.right - cell.left, cell.height))
                yield apart + under + off + _FROM_THE_END * from_end[index] / cell.height, cell, leg
