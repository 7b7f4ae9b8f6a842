"""Which of two readings of the same lines stands, where their forms alone can tell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import shapely

from ...geom.assembly import GAP
from ...geom.kinds import CANTILEVERS
from .attachments import CONCRETE, OTHER, Attachment, Part
from .outlines import Reading, pieces_of, takes_in
from .view import View

_PLAINER = 0.4  # how much cheaper a reading must be to stand for that reason alone
_CLEAR = 0.01  # m: a shape this far inside another is its reinforcement
_DEEPEST_COVER = 0.3  # m


def overlapping(shapes: Sequence[shapely.Polygon]) -> Iterator[tuple[int, int]]:
    """The pairs that share more than a sliver, each once."""
    for a, b in touching(shapes):
        if shapes[a].intersection(shapes[b]).area > 0.05 * min(shapes[a].area, shapes[b].area):
            yield a, b


def touching(shapes: Sequence[shapely.Polygon]) -> list[tuple[int, int]]:
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", 2 * GAP).T.tolist() if shapes else []
    return sorted((a, b) for a, b in pairs if a < b)


def plainest(readings: Sequence[Reading], view: View) -> list[Reading]:
    """Each outline once, without those that another reading of their lines explains better."""
    readings = sorted(readings, key=lambda one: (bool(one.opening), one.optional, round(one.cost, 2), len(one.joined)))
    pairs = list(overlapping([reading.shape for reading in readings]))
    copies: set[int] = set()
    for a, b in pairs:
        if a not in copies and _same(readings[a].shape, readings[b].shape):
            copies.add(b)
            if not readings[b].optional:  # traced in one piece, it does not know its parts
                own, other = readings[a], readings[b]
                readings[a] = own._replace(members=own.members + other.members, footing=own.footing or other.footing)
    beaten = set(copies)
    for a, b in pairs:
        if a in copies or b in copies or {a, b} <= beaten:
            continue
        small, large = sorted((a, b), key=lambda index: readings[index].shape.area)
        winner = _winner(readings[small], readings[large], view)
        if winner is not None:
            beaten.add(large if winner is readings[small] else small)
    return [reading for index, reading in enumerate(readings) if index not in beaten]


def is_inside(inner: shapely.Polygon, outer: shapely.Polygon) -> bool:
    """Whether a shape lies within another and clear of most of its edge, as bars do."""
    shared = inner.exterior.intersection(outer.exterior.buffer(_CLEAR)).length
    return _covers(outer, inner) and shared < 0.2 * inner.length


def _same(first: shapely.Polygon, second: shapely.Polygon) -> bool:
    return first.exterior.hausdorff_distance(second.exterior) <= 1.5 * GAP


def _covers(outer: shapely.Polygon, inner: shapely.Polygon) -> bool:
    return outer.buffer(1.5 * GAP, join_style="mitre").covers(inner)


def _winner(small: Reading, large: Reading, view: View) -> Reading | None:
    """None where the evidence round them must decide."""
    if is_inside(small.shape, large.shape):
        bars = small.shape.buffer(_DEEPEST_COVER).covers(large.shape) and large.cost < small.cost + 2 * _PLAINER
        return large if bars else None
    if not (large.optional or large.opening) and any(_covers(member, small.shape) for member in large.members):
        return large
    if small.optional and not large.optional and small.cost >= large.cost and not large.opening and large.joined:
        return large
    if not small.opening and takes_in(large.shape, small.pieces(Part.BEDDING)):
        return large if large.cost < small.cost - _PLAINER else small
    parts = _differences(small, large, view)
    if bool(small.opening) != bool(large.opening):  # what closes within an open outline may be only its stem
        return large if small.opening or (parts and all(part is Part.BASE for part in parts)) else small
    if Part.RIB in parts and small.cost < large.cost + 4 * _PLAINER:
        return small
    if small.kind in CANTILEVERS and large.kind not in CANTILEVERS and small.cost < large.cost + 3 * _PLAINER:
        return None if small.cost > large.cost + _PLAINER else small
    if parts and all(part in CONCRETE for part in parts) and large.cost < small.cost + 3 * _PLAINER:
        return large if all(part is not Part.HAUNCH for part in parts) or large.cost <= small.cost else small
    if abs(small.cost - large.cost) >= _PLAINER or small.opening:
        return min(small, large, key=lambda reading: reading.cost)
    if any(part in OTHER for part in parts):
        return small
    return large if large.kind in CANTILEVERS and small.kind not in CANTILEVERS and not large.optional else None


def _differences(small: Reading, large: Reading, view: View) -> list[Part | None]:
    """What each piece is that the larger has beyond the smaller; nothing unless it covers that."""
    if not _covers(large.shape, small.shape):
        return []
    pieces = pieces_of(large.shape, small.shape)
    return [Attachment(small.shape, piece, large.shape, view).part() for piece in pieces]
