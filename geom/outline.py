"""Making a list of points a sound polygon, or saying why it is none."""

import math
import re
from collections.abc import Sequence

import shapely

from ..errors import InputError
from ..language import say
from .section import Point, Ring, edges

_STRAIGHT = 1e-5  # m: a corner this close to the line of its neighbours is no corner


def clockwise(points: Sequence[Point]) -> Ring:
    """One form for every way of listing the same corners: clockwise from the lowest, leftmost."""
    x0, y0 = points[0]
    turn = sum((a[0] - x0) * (b[1] - y0) - (b[0] - x0) * (a[1] - y0) for a, b in edges(points))
    ordered = list(points)[:: -1 if turn > 0 else 1]
    start = min(range(len(ordered)), key=lambda i: (round(ordered[i][1], 7), ordered[i][0]))
    return (*ordered[start:], *ordered[:start])


def corners(points: Sequence[Point], tolerance: float = _STRAIGHT) -> list[Point]:
    """The points without repeats and without those that lie on a straight run."""
    kept: list[Point] = []
    for point in points:
        while len(kept) > 1 and _between(kept[-2], kept[-1], point, tolerance):
            kept.pop()
        if not kept or math.dist(kept[-1], point) > tolerance:
            kept.append(point)
    while len(kept) > 2:
        if _between(kept[-2], kept[-1], kept[0], tolerance):
            kept.pop()
        elif _between(kept[-1], kept[0], kept[1], tolerance):
            kept.pop(0)
        else:
            break
    return kept


def sound_ring(points: Sequence[Point]) -> Ring:
    """The points as a clockwise ring. Raises InputError if they are flat or cross themselves."""
    kept = corners(points)
    if len(kept) < 3:
        raise InputError(say("error.outline_flat"))
    polygon = shapely.Polygon(kept)
    if not polygon.is_valid:
        x, y = map(float, re.findall(r"\[(\S+) (\S+)\]", shapely.is_valid_reason(polygon))[0])
        raise InputError(say("error.outline_crossed", x=x, y=y))
    return clockwise(kept)


def _between(a: Point, b: Point, c: Point, tolerance: float) -> bool:
    dx, dy = c[0] - a[0], c[1] - a[1]
    length = dx * dx + dy * dy
    along = min(1.0, max(0.0, ((b[0] - a[0]) * dx + (b[1] - a[1]) * dy) / length)) if length else 0.0
    return math.dist(b, (a[0] + along * dx, a[1] + along * dy)) <= tolerance
