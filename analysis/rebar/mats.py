"""The lines in the section along which the main bars lie."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from ...geom.lines import at_level, crossing, offset, steepness
from ...geom.parts import Parts, Side
from ...geom.profile import Profile
from ...geom.section import Point
from ...geom.tolerances import ROUNDING
from .marks import Path

_LEDGE, _SLAB_TOP = 45.0, 36.0  # degrees from the horizontal
_CHAMFER = 0.1  # m: a shorter edge is not followed
SAME_POINT = 1e-6  # m


def between(line: Path, low: float, high: float) -> Path:
    """The part of a rising polyline between two levels, produced if need be."""
    pieces = [piece for piece in pairwise(line) if piece[1][1] > piece[0][1]]

    def at(level: float) -> Point:
        return at_level(next((piece for piece in pieces if piece[1][1] >= level), pieces[-1]), level)

    return at(low), *(point for point in line if low + SAME_POINT < point[1] < high - SAME_POINT), at(high)


def across(line: Path, left: float, right: float) -> Path:
    """The same between two verticals, of a line that runs to the right."""
    return straightened([(x, y) for y, x in between(tuple((y, x) for x, y in line), left, right)])


def straightened(points: Sequence[Point]) -> Path:
    """Without repeated points, and those at which the line does not turn."""
    points = [points[0], *(b for a, b in pairwise(points) if math.dist(a, b) > SAME_POINT)]
    kept = [points[0]]
    for point, following in pairwise(points[1:]):
        if crossing((kept[-1], point), (point, following)):
            kept.append(point)
    return *kept, points[-1]


def _face(parts: Parts, side: Side) -> list[Point]:
    foot, crest = side.face_from(parts.root_level)[0], side.chord[1]
    return [foot, *(point for point in side.face if foot[1] < point[1] < crest[1]), crest]


def stem_line(parts: Parts, side: Side, depth: float, floor: float, top_depth: float) -> Path:
    """Along a face, from the floor to under the crest. Past a ledge it runs straight, inside it."""
    face = _face(parts, side)
    if any(steepness(edge) < _LEDGE for edge in pairwise(face)):
        x = (min if side is parts.back else max)(x for x, _ in face)
        face = [(x, face[0][1]), (x, face[-1][1])]
    top = min(parts.front.chord[1][1], parts.back.chord[1][1]) - top_depth
    return _down_to(parts, offset(face, depth if side is parts.back else -depth), depth, floor, top)


def ledge_lines(parts: Parts, side: Side, depth: float, floor: float) -> list[Path]:
    """Along each stretch of a face that ends under a ledge: the stem's strength there counts on bars at that face."""
    runs = [
        (steep, list(run)) for steep, run in groupby(pairwise(_face(parts, side)), lambda e: steepness(e) >= _LEDGE)
    ]
    lines = [[run[0][0], *(b for _, b in run)] for steep, run in runs[:-1] if steep]
    moved = depth if side is parts.back else -depth
    return [
        _down_to(parts, offset(line, moved), depth, floor, line[-1][1] - depth)
        for line in lines
        if line[-1][1] - depth > parts.root_level + _CHAMFER
    ]


def _down_to(parts: Parts, line: Path, depth: float, floor: float, top: float) -> Path:
    x, y = at_level((line[0], line[1]), floor)
    if depth - ROUNDING <= x <= parts.base_width - depth + ROUNDING:
        return straightened([(x, y), *between(line, max(floor, line[0][1]), top)[1:]])
    # A battered face with no slab beside it would carry the bar out of the base: it is cranked at the root.
    x = min(max(x, depth), parts.base_width - depth)
    return straightened([(x, y), *between(line, max(floor + 0.01, line[0][1]), top)])


def base_ends(parts: Parts, depth: float) -> tuple[float, float]:
    """Between which the base's bars lie, clear of its two end faces even where they lean."""
    ends = []
    for side, way in ((parts.front, -1), (parts.back, 1)):
        chain = side.slab or side.face
        edge = next((edge for edge in pairwise(chain) if steepness(edge) > 60), None)
        places = [(parts.base_width if way > 0 else 0.0) - way * depth]
        if edge and edge[0][1] < parts.root_level:
            a, b = offset(edge, way * depth)
            places.append(at_level((a, b), min(edge[1][1], parts.root_level))[0])
        ends.append(min(places) if way > 0 else max(places))
    return ends[0], ends[1]


def _slab_top(side: Side) -> list[Point]:
    """From the tip to the root."""
    top = list(side.slab[-2:])
    for point in side.slab[-3::-1]:
        if steepness((point, top[0])) > _SLAB_TOP or math.dist(point, top[0]) < _CHAMFER:
            break
        top.insert(0, point)
    return top


def top_lines(parts: Parts, depth: float, ends: tuple[float, float]) -> dict[tuple[str, ...], Path]:
    """Under the tops of the slabs, by the members served. Slabs of two thicknesses have a line each, through the stem
    to its far side, since one line could not lie at its depth in both roots."""
    toe, heel = _slab_top(parts.front), _slab_top(parts.back)[::-1]
    if toe and heel and abs(toe[-1][1] - heel[0][1]) > 0.002:
        near, far = toe[-1][0], heel[0][0]
        room = min(depth + 0.02, (far - near) / 2)
        return {
            ("toe",): across(offset([*toe, (far, toe[-1][1])], -depth), ends[0], far - room),
            ("heel",): across(offset([(near, heel[0][1]), *heel], -depth), near + room, ends[1]),
        }
    level = (toe[-1] if toe else heel[0])[1] if toe or heel else parts.root_level
    surface = [*(toe or [(0.0, level)]), *(heel or [(parts.base_width, level)])]
    return {("toe", "heel"): across(offset(surface, -depth), *ends)}


def bottom_line(parts: Parts, depth: float, ends: tuple[float, float]) -> Path:
    if parts.base_form == "stepped":
        return straightened(Profile.through(offset(parts.underside, depth)).between(*ends).points)
    return across(offset(parts.underside, depth), *ends)


def run_along(line: Path, start: float, distance: float) -> Path:
    """From a place on a line of the base, so far to the right (or, if negative, the left), but not past its end."""
    if len(line) == 2:
        end = min(max(start + distance, line[0][0]), line[1][0])
        (x0, y0), (x1, y1) = line
        return tuple((x, y0 + (y1 - y0) * (x - x0) / (x1 - x0)) for x in (start, end))
    low, high = sorted((start, min(max(start + distance, line[0][0]), line[-1][0])))
    points = tuple(Profile.through(line).between(low, max(high, low + ROUNDING)).points)
    return points if distance >= 0 else points[::-1]


def height_on(line: Path, x: float) -> float:
    """Level beyond the line's ends."""
    for (x0, y0), (x1, y1) in pairwise(line):
        if x <= x1 and x1 > x0:
            return y0 + (y1 - y0) * max(x - x0, 0.0) / (x1 - x0)
    return line[-1][1]
