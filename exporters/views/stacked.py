"""A wall of stones or blocks in section: its units, the concrete between and behind them, its coping and footing."""

from __future__ import annotations

import math

import shapely

from ...analysis.core.planes import face_of, root_level
from ...analysis.core.stacking import Stacking
from ...geom.lines import at_level
from ...geom.section import Point, Ring, bounds
from ...geom.tolerances import SAME_PLACE
from ...language import fixed
from ...model.project import Wall
from ..drawing.model import PaperView, Style
from .hatching import points_in
from .subject import DrawnSubject, LeaderNote

_PARTING = Style("D-STR-HCH", 0.25)
_UNIT = Style("D-STR-HCH", 0.18, fill="#ffffff")
_FACE = Style("D-STR-HCH", 0.5)
_ADDED = Style("D-STR-STR3", 0.5, fill="#d9dde2")
_COURSE, _LARGE_COURSE = 0.3, 1.0  # m along the face: the coursing is a diagram, not a maker's size
_FACE_SHARE, _TAPER = 0.22, 0.3  # of a unit's depth that is full height; of its height lost on each side at the tail


def draw_stacking(view: PaperView, subject: DrawnSubject, parts: Stacking) -> list[LeaderNote]:
    """Over the wall's outline, which is already drawn."""
    wall, words = subject.wall, subject.words
    units, between = _courses(wall, parts)
    for ring in units:
        view.line(ring, _UNIT, closed=True)
    view.line(face_of(wall, wall.parts.front), _FACE)  # the units have covered half of the outline's stroke
    for ring in (*parts.backing, *parts.coping, *parts.footing):
        view.line(ring, _ADDED if parts.added and ring in parts.footing else _PARTING, closed=True)
    name = words("large_unit" if wall.traits.solid_units else "unit_of", depth=1000 * parts.unit_depth)
    found = [LeaderNote(name, [points_in(ring)[0] for ring in units[len(units) * 2 // 3 :]], -1)] if units else []
    if between:
        found.append(LeaderNote(words("filling"), between[len(between) // 3 :][:3], -1))
    if parts.backing:
        sizes = "～".join(dict.fromkeys(fixed(1000 * size, 0) for size in _backing_thickness(wall, parts)))
        found.append(LeaderNote(words("backing", sizes=sizes), points_in(parts.backing[0], (0.55, 0.45, 0.65))))
    for ring in parts.coping[:1]:
        _, bottom, _, top = bounds(ring)
        found.append(LeaderNote(words("coping", thickness=1000 * (top - bottom)), points_in(ring, (0.3,)), -1))
    for ring in parts.footing[:1]:
        left, bottom, right, top = bounds(ring)
        text = words("footing", width=1000 * (right - left), depth=1000 * (top - bottom))
        text = words("gravity_part", concrete=wall.concrete) if wall.traits.on_gravity_wall else text
        found.append(LeaderNote(text, points_in(ring, (0.7, 0.5))))
    return found


def _backing_thickness(wall: Wall, parts: Stacking) -> list[float]:
    """Of the backing concrete, square to the face: at the crest, and at the foot."""
    front, back = face_of(wall, wall.parts.front), face_of(wall, wall.parts.back)
    sine = (front[1][1] - front[0][1]) / math.dist(*front)
    return [
        max((at_level(back, y)[0] - at_level(front, y)[0]) * sine - parts.unit_depth, 0.0)
        for y in (wall.parts.height, root_level(wall))
    ]


def _courses(wall: Wall, parts: Stacking) -> tuple[list[Ring], list[Point]]:
    """Each unit from the foot up, and a point in the filling between each two."""
    face, depth, solid = face_of(wall, wall.parts.front), parts.unit_depth, wall.traits.solid_units
    zone = shapely.union_all([shapely.Polygon(ring) for ring in parts.units])
    if zone.is_empty:
        return [], []
    (x, y), top = at_level(face, zone.bounds[1]), at_level(face, zone.bounds[3])
    length = math.dist((x, y), top)
    cos, sin = (top[0] - x) / length, (top[1] - y) / length
    count = max(1, round(length / (_LARGE_COURSE if solid else _COURSE)))
    pitch = length / count

    def at(up: float, inwards: float) -> Point:
        return x + up * pitch * cos + inwards * depth * sin, y + up * pitch * sin - inwards * depth * cos

    def unit(course: int) -> shapely.Geometry:
        if solid:  # bedded on the level
            return zone & shapely.box(zone.bounds[0], at(course, 0)[1], zone.bounds[2], at(course + 1, 0)[1])
        shape = ((0, 0), (0, _FACE_SHARE), (_TAPER, 1), (1 - _TAPER, 1), (1, _FACE_SHARE), (1, 0))
        return zone & shapely.Polygon([at(course + up, inwards) for up, inwards in shape])

    pieces = (piece for course in range(count) for piece in shapely.get_parts(unit(course)))
    shapes = (piece for piece in pieces if isinstance(piece, shapely.Polygon) and piece.area > SAME_PLACE)
    units = [tuple((x, y) for x, y in shape.exterior.coords[:-1]) for shape in shapes]
    return units, [] if solid else [at(course, 0.8) for course in range(1, count)]
