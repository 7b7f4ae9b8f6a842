"""The underside of a wall: level, inclined or stepped, and any key below it."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

from .lines import steepness
from .section import Point, Ring, edges

LEVEL = 0.002  # m: a base or crest within this is level
_STEEPEST_BASE = 30.0  # degrees
_SHORTEST_TREAD = 0.03  # m
_HIGHEST_TREAD, _WIDEST_KEY = 0.45, 1 / 3  # of the wall's height, and of its base


class Underside(NamedTuple):
    line: tuple[Point, ...]  # left to right, straight across the root of a key
    key: tuple[Point, ...]  # what lies under the line, left to right; empty where there is no key


def underside_of(ring: Ring) -> Underside | None:
    """The underside of a clockwise ring. None where it has no edge that could be a base."""
    low, high = min(y for _, y in ring), max(y for _, y in ring)
    top = max(range(len(ring)), key=lambda i: ring[i][1])
    ring = (*ring[top:], *ring[:top])
    treads = [
        i
        for i, (a, b) in enumerate(edges(ring))
        if a[0] - b[0] > _SHORTEST_TREAD
        and steepness((a, b)) < _STEEPEST_BASE
        and min(a[1], b[1]) < low + _HIGHEST_TREAD * (high - low)
    ]
    if not treads:
        return None
    line = (*ring, ring[0])[treads[0] : treads[-1] + 2][::-1]
    return _with_key(line) or Underside(line, ())


def _with_key(line: tuple[Point, ...]) -> Underside | None:
    level, low = max(y for _, y in line), min(y for _, y in line)
    under = [i for i, (_, y) in enumerate(line) if y < level - LEVEL]
    if len(under) < 2 or len(line) - len(under) < 2 or under[-1] - under[0] != len(under) - 1:
        return None
    first, last = under[0], under[-1]
    left = line[first - 1] if first else (line[0][0], level)
    right = line[last + 1] if last + 1 < len(line) else (line[-1][0], level)
    floor = [point for point in line[first : last + 1] if point[1] <= low + LEVEL]
    if len(floor) < 2 or right[0] - left[0] > _WIDEST_KEY * (line[-1][0] - line[0][0]) + LEVEL:
        return None
    return Underside(((line[0][0], level), (line[-1][0], level)), (left, *line[first : last + 1], right))


def form_of(line: tuple[Point, ...]) -> str | None:
    """The form of an underside in the wall's frame: level, inclined, or stepped up towards the heel; else None."""
    if all(abs(y) <= LEVEL for _, y in line):
        return "level"
    if len(line) == 2:
        return "inclined"
    treads = [abs(b[1] - a[1]) <= LEVEL for a, b in pairwise(line)]
    risers = [b[1] > a[1] and b[0] >= a[0] - LEVEL and steepness((a, b)) >= _STEEPEST_BASE for a, b in pairwise(line)]
    return "stepped" if treads[0] and all(map(max, treads, risers)) else None
