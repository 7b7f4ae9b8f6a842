"""Finding a wall's ground in a drawing: the lines that end at it, followed outwards."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...errors import InputError
from ...geom.profile import FAR, Array, through_concrete
from ...geom.section import Point, Ring, bounds
from ...language import Text, say
from ...model.schema.table import MOST_POINTS
from ..formats.layer_names import GROUNDS, role_of
from ..formats.linework import View

_REACH = 0.02  # m: how near a line must come to a wall, or to the next line
_FIRST_MARGIN = 50.0  # m
_NO_LINE = "error.no_ground_line"

Chain = list[Point]


class DrawnGround(NamedTuple):
    layer: str
    surface: tuple[Point, ...]  # left to right, through the concrete
    notes: tuple[Text, ...]


def guess_ground(view: View, ring: Ring, others: Sequence[Ring]) -> DrawnGround | None:
    """Where no layer was named: finished ground before existing, and layers named as ground before the rest."""
    left, _, right, _ = bounds(ring)
    for roles in (*((role,) for role in GROUNDS), (None, "wall")):
        found: dict[tuple[Point, ...], DrawnGround] = {}
        for layer in (name for name in view.visible if role_of(name) in roles):
            try:
                ground = find_ground(view, ring, others, layer)
            except InputError as error:
                if None in roles or error.message.key == _NO_LINE:
                    continue
                raise
            if ground.surface[0][0] < left - 0.2 or ground.surface[-1][0] > right + 0.2:
                found.setdefault(ground.surface, ground)
        if len(found) > 1:
            raise InputError(say("error.which_ground", names=tuple(ground.layer for ground in found.values())))
        if found:
            return next(iter(found.values()))
    return None


def find_ground(view: View, ring: Ring, others: Sequence[Ring], layer: str) -> DrawnGround:
    box, margin = bounds(ring), _FIRST_MARGIN
    if not len(view.lines(layer, box, _REACH)):
        raise InputError(say(_NO_LINE, layer=layer))
    while True:  # on a large sheet, only as far as the ground goes
        ground = trace_ground(view.lines(layer, box, margin), ring, others, layer)
        if np.abs(np.subtract(bounds(ground.surface), box)).max() < margin - 1:
            break
        margin *= 4
    surface, notes = list(ground.surface), list(ground.notes)
    # Finished ground is drawn only as far as the existing ground, which may go on rising behind the wall.
    for direction in (-1, 1):
        end = surface[0 if direction < 0 else -1]
        if shapely.Polygon(ring).dwithin(shapely.Point(end), _REACH):
            continue
        for name in (name for name in view.visible if name != layer and role_of(name) in GROUNDS):
            if onward := _onward(view, name, end, direction):
                surface = [*onward[::-1], *surface] if direction < 0 else [*surface, *onward]
                notes.append(say("note.ground_continued", layer=name, x=end[0], y=end[1]))
                break
    return DrawnGround(layer, _rising(surface), tuple(notes))


def trace_ground(lines: Array, ring: Ring, others: Sequence[Ring], layer: str) -> DrawnGround:
    start, bottom, end, top = bounds(ring)
    if not _meeting(lines, (start, bottom), (end, top)).any():
        raise InputError(say(_NO_LINE, layer=layer))
    shape = shapely.Polygon(ring)
    walls = {shapely.Polygon(other): other for other in others}
    walls = {other: outline for other, outline in walls.items() if other.intersection(shape).area < 1e-4}
    walls[shape] = ring
    segments = _outside(lines, list(walls))
    left, right = (_follow(segments, ring, walls, direction) for direction in (-1, 1))
    notes: list[Text] = []
    if not left or not right:
        drawn = left or right
        if not drawn or drawn[0][1] < (bottom + top) / 2:
            raise InputError(say(_NO_LINE, layer=layer))
        # Only the retained side is drawn. No soil in front is on the safe side for sliding and bearing.
        corner = (end if left else start, bottom)
        left, right = left or [corner], right or [corner]
        notes.append(say("note.no_front_ground"))
    surface = [*left[::-1], *through_concrete(ring, left[0], right[0]), *right]
    if len(surface) > MOST_POINTS:
        raise InputError(say("error.too_many_points", limit=MOST_POINTS))
    _refuse_gap(segments, surface)
    if widest := _widest_gap(lines, surface, list(walls)):
        notes.append(say("note.ground_gaps", widest=1000 * widest))
    return DrawnGround(layer, _rising(surface), tuple(notes))


def _meeting(lines: Array, low: Point, high: Point) -> np.ndarray:
    return ((lines.max(axis=1) >= np.subtract(low, _REACH)) & (lines.min(axis=1) <= np.add(high, _REACH))).all(axis=1)


def _onward(view: View, layer: str, end: Point, direction: int) -> Chain:
    """The rest of a line on which the ground ends."""
    if not len(view.lines(layer, (*end, *end), _REACH)):
        return []
    lines = view.lines(layer, (*end, *end), FAR)
    segments = np.concatenate((lines, lines[:, ::-1]))
    ahead = direction * (segments[:, :, 0] - end[0])
    rows = np.flatnonzero(_meeting(segments, end, end) & (ahead[:, 1] > _REACH) & (ahead[:, 0] < ahead[:, 1]))
    rows = rows[shapely.dwithin(shapely.linestrings(segments[rows]), shapely.Point(end), _REACH)]
    return _walk(segments, int(rows[0]), direction)[1:] if len(rows) else []


def _widest_gap(lines: Array, surface: Chain, walls: list[shapely.Polygon]) -> float:
    """The longest stretch of the surface, outside the concrete, over which no line is drawn."""
    left, bottom, right, top = bounds(surface)
    near = lines[_meeting(lines, (left, bottom), (right, top))]
    traced = shapely.LineString(surface)
    shapely.prepare(traced)
    on = np.any(shapely.dwithin(traced, shapely.points(near), _REACH).reshape(-1, 2), axis=1)
    spans = np.sort(near[on, :, 0], axis=1).tolist()
    spans += [[part.bounds[0], part.bounds[2]] for wall in walls if not (part := traced.intersection(wall)).is_empty]
    starts, ends = np.array(sorted(spans) or [[left, right]]).T
    gaps = starts[1:] - np.maximum.accumulate(ends)[:-1]
    return float(gaps[(gaps > 1e-4) & (gaps <= _REACH + 1e-6)].max(initial=0.0))


def _outside(segments: Array, walls: list[shapely.Polygon]) -> Array:
    """The segments without what runs through concrete or along its faces."""
    lines = np.asarray(shapely.linestrings(segments))
    concrete = shapely.union_all(shapely.buffer(walls, 1e-3, join_style="mitre"))
    shapely.prepare(concrete)
    cut = shapely.intersects(concrete, lines)
    pieces = shapely.get_parts(shapely.difference(lines[cut], concrete))
    pieces = pieces[shapely.length(pieces) > _REACH]
    ends = [shapely.get_coordinates(shapely.get_point(pieces, end)) for end in (0, -1)]
    kept = np.concatenate((segments[~cut], np.stack(ends, axis=1)))
    kept = kept[np.linalg.norm(kept[:, 1] - kept[:, 0], axis=1) > 1e-6]
    return np.concatenate((kept, kept[:, ::-1]))  # each in both directions


def _follow(segments: Array, ring: Ring, walls: dict[shapely.Polygon, Ring], direction: int) -> Chain:
    """The ground on one side of a wall, outwards, and on over any wall that it meets."""
    shape = shapely.Polygon(ring)
    run, rise = (direction * (segments[:, 1, 0] - segments[:, 0, 0])), segments[:, 1, 1] - segments[:, 0, 1]
    bottom = bounds(ring)[1]
    touching = shapely.dwithin(shape, shapely.points(segments[:, 0]), _REACH)
    starts = np.flatnonzero(touching & (run > 0.2 * np.abs(rise)) & (segments[:, 0, 1] > bottom - _REACH))
    chains = [_walk(segments, int(start), direction) for start in starts]
    chains = [chain for chain in chains if not shape.dwithin(shapely.Point(chain[-1]), _REACH)]
    if not chains:
        return []
    chains.sort(key=lambda chain: -abs(chain[-1][0] - chain[0][0]))
    chain = [_onto(shape, chains[0][0], chains[0][1]), *chains[0][1:]]
    line = shapely.LineString(chain)
    for other in chains[1:]:
        if abs(other[-1][0] - other[0][0]) > 0.3 and not line.dwithin(shapely.Point(other[-1]), _REACH):
            raise InputError(say("error.two_ground_lines", first=chain[0][1], second=other[0][1]))
    rest = {other: outline for other, outline in walls.items() if not other.intersects(shape)}
    for other, outline in rest.items():
        if other.dwithin(shapely.Point(chain[-1]), _REACH) and (onward := _follow(segments, outline, rest, direction)):
            chain[-1] = _onto(other, chain[-1], chain[-2])
            ends = (chain[-1], onward[0])[::direction]
            return [*chain, *through_concrete(outline, ends[0], ends[1])[::direction], *onward]
    return chain


def _walk(segments: Array, start: int, direction: int) -> Chain:
    """From one segment to the next that starts on it near its end, or that it overshoots or overlaps."""
    run = direction * (segments[:, 1, 0] - segments[:, 0, 0])
    onward = np.flatnonzero(run > -1e-6)
    tree = shapely.STRtree(np.asarray(shapely.linestrings(segments[onward])))
    chain: Chain = [_point(segments[start, 0]), _point(segments[start, 1])]
    used = {start % (len(segments) // 2)}
    while True:
        end = np.array(chain[-1])
        near = onward[tree.query(shapely.Point(end), "dwithin", _REACH)]
        near = near[[i % (len(segments) // 2) not in used for i in near.tolist()]] if len(near) else near
        reach = segments[near, 1] - end
        joined = np.linalg.norm(segments[near, 0] - end, axis=1)
        # A vertical line is a step only if it starts here; one that passes by is a frame or a boundary.
        usable = (direction * reach[:, 0] > 1e-6) | ((joined <= _REACH) & (np.abs(reach[:, 1]) > _REACH))
        if not usable.any():
            break
        near, joined = near[usable], joined[usable]
        best = int(near[np.lexsort((-run[near], joined.round(3), run[near] <= 1e-6))[0]])
        used.add(best % (len(segments) // 2))
        chain.append(_point(segments[best, 1]))
    while len(chain) > 2 and abs(chain[-1][0] - chain[-2][0]) < 1e-6:  # an end tick, not a cliff
        chain.pop()
    return chain


def _onto(shape: shapely.Polygon, end: Point, previous: Point) -> Point:
    """A line's end moved along the line onto the wall, or else to the wall's nearest point."""
    heading = np.subtract(end, previous) / np.hypot(*np.subtract(end, previous))
    probe = shapely.LineString([end - 2 * _REACH * heading, end + 2 * _REACH * heading])
    hits = shapely.get_coordinates(probe.intersection(shape))
    if len(hits):
        hit, corners = hits[np.argmin(hits @ heading)], shapely.get_coordinates(shape)
        at_corner = corners[np.linalg.norm(corners - hit, axis=1) < 2e-4]
        return _point(at_corner[0] if len(at_corner) else hit)
    return _point(shapely.get_coordinates(shapely.shortest_line(shape.exterior, shapely.Point(end)))[0])


def _refuse_gap(segments: Array, surface: Chain) -> None:
    """Lines that carry on just beyond where the ground was lost are more likely a gap than another section."""
    for end, direction in ((surface[0], -1), (surface[-1], 1)):
        near = np.linalg.norm(segments[:, 0] - end, axis=1) < 0.5
        if (near & (direction * (segments[:, 1, 0] - end[0]) > 0.5)).any():
            raise InputError(say("error.ground_gap", x=end[0], y=end[1]))


def _rising(surface: Chain) -> tuple[Point, ...]:
    xs = np.maximum.accumulate([x for x, _ in surface]).tolist()
    points = [(x, y) for x, (_, y) in zip(xs, surface, strict=True)]
    return tuple(point for i, point in enumerate(points) if not i or point != points[i - 1])


def _point(pair: Array) -> Point:
    return round(float(pair[0]), 6), round(float(pair[1]), 6)
