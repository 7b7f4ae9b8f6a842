"""Where a given slip surface runs under the ground."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .arcs import Circles
from .profile import Array, Profile
from .section import Point
from .strata import meetings, spanning

SNAP = 0.02  # m: an end this near to the ground is on it


def distances(line: Array) -> Array:
    return np.concatenate(([0.0], np.hypot(*(line[1:] - line[:-1]).T).cumsum()))


def circle_stretches(ground: Sequence[Point], centre: Point, radius: float) -> list[tuple[Point, Point]]:
    """The ends of each stretch of ground that a circle cuts off, the one with the greatest fall first."""
    line = spanning(np.array(ground) - centre, -radius - 1, radius + 1)
    starts, ends = (ends[:, 0] for ends in Circles(np.zeros(1), np.zeros(1), np.full(1, radius)).stretches(line))
    along = distances(line)

    def point(distance: float) -> Point:
        x, y = (float(np.interp(distance, along, column)) for column in line.T)
        return centre[0] + x, centre[1] + y

    found = [(point(start), point(end)) for start, end in zip(starts, ends, strict=True) if end - start > SNAP]
    return sorted(found, key=lambda ends: (-round(abs(ends[1][1] - ends[0][1]), 6), ends[0][0] - ends[1][0]))


def buried(ground: Sequence[Point], point: Point) -> bool:
    profile = Profile.through(ground)
    return point[1] < min(profile.height(point[0] + way * SNAP, way) for way in (-1, 1)) - SNAP and all(
        point[1] < profile.height(point[0], way) - SNAP for way in (-1, 1)
    )


def polyline_stretches(ground: Sequence[Point], surface: Sequence[Point]) -> list[tuple[Point, ...]]:
    """Each part of a line, drawn left to right, that lies under the ground."""
    origin = np.array(surface[0])
    line = np.array(surface) - origin
    top = spanning(np.array(ground) - origin, -1.0, line[-1, 0] + 1)
    stops = sorted({0.0, float(line[-1, 0]), *meetings(line, top)[:, 0].tolist()})
    found = []
    for start, end in pairwise(stops):
        x = np.array([start, *line[(line[:, 0] > start) & (line[:, 0] < end), 0], end])
        probes = np.concatenate((x[1:-1], (x[:-1] + x[1:]) / 2))
        if (np.interp(probes, *top.T) - np.interp(probes, *line.T)).max() > SNAP:
            found.append(tuple(map(tuple, (np.column_stack((x, np.interp(x, *line.T))) + origin).tolist())))
    return found
