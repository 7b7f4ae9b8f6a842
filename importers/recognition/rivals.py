"""Which of two readings of the same lines stands, where their forms alone can tell."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from ...geom.assembly import GAP
from ...geom.kinds import CANTILEVERS
from .attachments import CONCRETE, OTHER, Attachment, Part
from .outlines import Reading, pieces_of, takes_in
from .view import View

_PLAINER = 0.4  # how much cheaper a reading must be to stand for that reason alone
_CLEAR = 0.01  # m: a shape this far inside another is its reinforcement
_DEEPEST_COVER = 0.3  # m


def overlap(first: shapely.Polygon, second: shapely.Polygon) -> bool:
    """Whether two shapes share more than a sliver."""
    return first.intersection(second).area > 0.05 * min(first.area, second.area)


def touching(shapes: Sequence[shapely.Polygon]) -> list[tuple[int, int]]:
    """The pairs that touch or overlap, each once."""
    pairs = shapely.STRtree(shapes).query(shapes, "dwithin", 2 * GAP).T.tolist() if shapes else []
    return sorted((a, b) for a, b in pairs if a < b)


def plainest(readings: Sequence[Reading], view: View) -> list[Reading]:
    """Each outline once, without those that another reading of their lines explains better."""
    readings = sorted(readings, key=lambda one: (bool(one.opening), one.optional, round(one.cost, 2), len(one.joined)))
    pairs = touching([reading.shape for reading in readings])
    beaten: set[int] = set()
    for a, b in pairs:
        own, other = readings[a], readings[b]
        if a not in beaten and b not in beaten and _same(own.shape, other.shape):
            beaten.add(b)
            if not other.optional:  # traced in one piece, it does not know its parts
                readings[a] = own._replace(members=own.members + other.members, footing=own.footing or other.footing)
    for a, b in pairs:  # one that is beaten beats no other, so that some reading always stands
        if a not in beaten and b not in beaten and overlap(readings[a].shape, readings[b].shape):
            small, large = sorted((a, b), key=lambda index: readings[index].shape.area)
            if winner := _winner(readings[small], readings[large], view):
                beaten.add(large if winner is readings[small] else small)
    return [reading for index, reading in enumerate(readings) if index not in beaten]


def is_inside(inner: shapely.Polygon, outer: shapely.Polygon) -> bool:
    """Whether a shape lies within another and clear of most of its edge, as bars do."""
    shared = inner.exterior.intersection(outer.exterior.buffer(_CLEAR)).length
    return _covers(outer, inner) and shared < 0.2 * inner.length


def _same(first: shapely.Polygon, second: shapely.Polygon) -> bool:
    if abs(first.area - second.area) > 1.5 * GAP * first.length:
        return False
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
    return _by_difference(small, large, _differences(small, large, view))


def _by_difference(small: Reading, large: Reading, parts: list[Part | None]) -> Reading | None:
    """The same, by what the larger has beyond the smaller, and by how plainly each is drawn."""
    if bool(small.opening) != bool(large.opening):  # what closes within an open outline may be only its stem
        return large if small.opening or (parts and all(part is Part.BASE for part in parts)) else small
    if Part.RIB in parts and small.cost < large.cost + 3 * _PLAINER:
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
