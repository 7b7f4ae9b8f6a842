"""Soil boundaries, water tables and cut faces, from the layers of a drawing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...errors import InputError
from ...geom.grouping import groups
from ...geom.outline import corners
from ...geom.profile import Array, through_concrete
from ...geom.section import Point, Ring, bounds
from ...language import Text, say
from ...model.schema.table import MOST_POINTS
from ..formats.layer_names import Role, role_of
from ..formats.linework import CLOSED, FILL
from .view import View

_REACH = 0.02  # m: the widest gap that is closed
_SMALLEST = 0.6  # m: anything narrower is a symbol, such as the ▽ of a water level
_ON_FLOOR = 1e-3  # m over the lowest point of an excavation
_LEAST_NOTED_GAP = 1e-4  # m


class SiteLine(NamedTuple):
    layer: str
    points: tuple[Point, ...]  # left to right, unless closed
    closed: bool
    notes: tuple[Text, ...] = ()

    @property
    def ends(self) -> Text:
        left, bottom, right, top = bounds(self.points)
        (x0, y0), (x1, y1) = ((left, bottom), (right, top)) if self.closed else (self.points[0], self.points[-1])
        return say("note.line_ends", layer=self.layer, x0=x0, y0=y0, x1=x1, y1=y1)


def layers_for(view: View, roles: Sequence[Role]) -> list[str]:
    """The visible layers named for the first of the roles that any is named for."""
    return next((names for role in roles if (names := [n for n in view.visible if role_of(n) == role])), [])


def site_lines(
    view: View, layers: Sequence[str], walls: Sequence[Ring], region: BaseGeometry | None = None
) -> list[SiteLine]:
    """The lines that meet a region, from the top down. Two that end at either side of a wall are one."""
    found = [line for name in layers for line in _lines_on(view, name, walls)]
    found = [line for line in found if region is None or region.intersects(shapely.LineString(line.points))]
    return sorted(found, key=lambda line: (-round(shapely.LineString(line.points).centroid.y, 6), line.points))


def single_valued(line: SiteLine) -> tuple[Point, ...]:
    xs = np.array([x for x, _ in line.points])
    reached = np.maximum.accumulate(xs)
    if line.closed or (reached - xs).max() > _REACH:
        x, y = line.points[int((reached - xs).argmax())]
        raise InputError(say("error.line_turns_back", layer=line.layer, x=x, y=y))
    return tuple((x, y) for x, (_, y) in zip(reached.tolist(), line.points, strict=True))


def drained_in_front(points: tuple[Point, ...], walls: Sequence[Ring]) -> tuple[tuple[Point, ...], bool]:
    """A water line brought down to the base where it stops at a wall, and whether it did stop.

    If it ran on level in front, it would hold the wall up.
    """
    stopped = False
    for ring in walls:
        shape, bottom = shapely.Polygon(ring), bounds(ring)[1]
        for direction in (-1, 1):
            line = points[::direction]
            if line[-1][1] > bottom and shape.dwithin(shapely.Point(line[-1]), _REACH):
                inside = shape.intersection(shapely.LineString([(line[-1][0] + d, line[-1][1]) for d in (-50, 50)]))
                x = (
                    line[-1][0]
                    if inside.is_empty
                    else direction * max(direction * inside.centroid.x, direction * line[-1][0])
                )
                x = round(x, 6)
                points, stopped = tuple(dict.fromkeys((*line, (x, line[-1][1]), (x, bottom))))[::direction], True
    return points, stopped


def rising_side(points: tuple[Point, ...]) -> tuple[Point, ...]:
    """Of an excavation's outline, the slope from its floor up to its higher end."""
    direction = 1 if points[-1][1] > points[0][1] else -1
    line, floor = points[::direction], min(y for _, y in points)
    start = max(i for i, (_, y) in enumerate(line[:-1]) if y <= floor + _ON_FLOOR)
    return line[start:][::direction]


def _lines_on(view: View, name: str, walls: Sequence[Ring]) -> list[SiteLine]:
    layer = view.linework.layers[name]
    layer = layer._replace(segments=view.to_metres(layer.segments))
    rings = layer.where(layer.having(CLOSED))
    starts = np.flatnonzero(np.diff(rings.strokes, prepend=-1))
    chains = [_points(np.concatenate((part[:, 0], part[-1:, 1]))) for part in np.split(rings.segments, starts)[1:]]
    open_ones, widest = _chains(layer.segments[~layer.having(CLOSED | FILL)])
    notes = (say("note.line_gaps", layer=name, widest=1000 * widest),) if widest > _LEAST_NOTED_GAP else ()
    lines: dict[object, SiteLine] = {}
    for chain in _across_walls([*chains, *open_ones], walls):
        left, _, right, _ = bounds(chain)
        if len(chain) > MOST_POINTS:
            raise InputError(say("error.too_many_points", limit=MOST_POINTS))
        if right - left >= _SMALLEST or (chain[0] != chain[-1] and shapely.LineString(chain).length >= 2 * _SMALLEST):
            closed = chain[0] == chain[-1]
            points = tuple(corners(chain)) if closed else chain
            lines.setdefault(frozenset(points), SiteLine(name, points, closed, notes))  # a hatch repeats its outline
    return list(lines.values())


def _chains(segments: Array) -> tuple[list[tuple[Point, ...]], float]:
    """Segments joined end to end, left to right, and the widest gap that was closed."""
    if not len(segments):
        return [], 0.0
    merged = shapely.get_parts(shapely.line_merge(shapely.union_all(shapely.linestrings(segments.round(6)))))
    chains = [shapely.get_coordinates(line) for line in merged if line.length > _REACH]
    if not chains:
        return [], 0.0
    ends = np.array([chain[end] for chain in chains for end in (0, -1)])
    points = np.asarray(shapely.points(ends))
    snapped = ends[groups(len(ends), *shapely.STRtree(points).query(points, "dwithin", _REACH))]
    for index, chain in enumerate(chains):
        chain[[0, -1]] = snapped[2 * index : 2 * index + 2]
    joined = _straight_on([_points(chain) for chain in chains])
    return [_rightwards(chain) for chain in joined], float(np.linalg.norm(snapped - ends, axis=1).max())


def _straight_on(pieces: list[tuple[Point, ...]]) -> Iterator[tuple[Point, ...]]:
    """Where pieces meet, branch or cross, each carries on as straight as it can. Piece i has ends 2i and 2i + 1."""
    meeting: dict[Point, list[tuple[int, complex]]] = {}
    for index, piece in enumerate(pieces):
        for side, (tip, before) in enumerate((piece[:2], piece[:-3:-1])):
            way = complex(*tip) - complex(*before)
            meeting.setdefault(tip, []).append((2 * index + side, way / (abs(way) or 1.0)))
    mates: dict[int, int] = {}
    for ends in meeting.values():
        for _, a, b in sorted((abs(u + v), a, b) for (a, u), (b, v) in combinations(ends, 2)):
            if a not in mates and b not in mates:
                mates[a], mates[b] = b, a
    used: set[int] = set()
    for start in sorted(range(2 * len(pieces)), key=lambda end: end in mates):
        chain: list[Point] = []
        end: int | None = start
        while end is not None and end // 2 not in used:
            used.add(end // 2)
            chain += pieces[end // 2][:: -1 if end % 2 else 1][bool(chain) :]
            end = mates.get(end ^ 1)
        if chain:
            yield tuple(chain)


def _across_walls(chains: list[tuple[Point, ...]], walls: Sequence[Ring]) -> list[tuple[Point, ...]]:
    for ring in walls:
        shape = shapely.Polygon(ring)
        before, after = (
            [chain for chain in chains if chain[0] != chain[-1] and shape.dwithin(shapely.Point(chain[end]), _REACH)]
            for end in (-1, 0)
        )
        if len(before) == len(after) == 1 and before[0][-1][0] <= after[0][0][0]:
            whole = (*before[0], *through_concrete(ring, before[0][-1], after[0][0]), *after[0])
            chains = [whole, *(chain for chain in chains if chain not in (before[0], after[0]))]
    return chains


def _rightwards(chain: tuple[Point, ...]) -> tuple[Point, ...]:
    return chain if chain[0] <= chain[-1] else chain[::-1]


def _points(table: Array) -> tuple[Point, ...]:
    return tuple((x, y) for x, y in table.round(6).tolist())
