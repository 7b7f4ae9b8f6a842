"""The dimensions of a wall's section. Each is taken from the feature that it measures."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise

from ...geom.parts import Parts, Side
from ...geom.profile import Profile
from ...geom.section import Point
from ..drawing.model import PaperView

FIRST_ROW, NEXT_ROW = 7.0, 7.0  # mm: to the nearest row of dimensions, and between rows
_IN_KEY = 2.0  # mm: a key's depth is written inside it, since the bed lies beside it
_MOST_STOPS = 7
_LOW = 0.3  # of the height: a feature under this is dimensioned from the underside straight below it


def draw_dimensions(view: PaperView, parts: Parts, left: float = 0.0, depth: float = 0.0) -> None:
    """Under, over and beside the outline. Those in front stand clear of x = `left`, and those under it of `depth`."""
    x, y = view.paper((left, -depth))
    draw_widths(view, parts, y - FIRST_ROW)
    view.measure(((0.0, 0.0), parts.front.face[-1]), draw_thicknesses(view, parts, x - FIRST_ROW), upright=True)


def draw_widths(view: PaperView, parts: Parts, line: float) -> float:
    """The crest's width over it, and the base's in rows from a level of the paper down. Returns the next row's."""
    front, back, under = parts.front, parts.back, Profile.through(parts.underside)
    view.measure((front.chord[1], back.chord[1]), view.paper((0.0, parts.height))[1] + FIRST_ROW)
    toe, heel = parts.underside[0], parts.underside[-1]
    feet = [side.face_from(parts.root_level)[0] for side in (front, back)]
    corners = (point for side in (front, back) for point in (*side.haunch, *side.slab))
    slabs = _stops([toe, heel, *feet], (point for point in corners if not feet[0][0] < point[0] < feet[1][0]), 0)
    slabs = slabs if front.slab or back.slab else []
    slabs = [(x, y if y > _LOW * parts.height else under.height(x, -1)) for x, y in slabs]
    below = _stops([toe, heel, *sorted((*parts.key, *parts.underside), key=lambda point: point[1])], (), 0)
    for row in (*(row for row in (below, slabs) if len(row) > 2), (toe, heel)):
        view.measure(row, line)
        line -= NEXT_ROW
    return line


def draw_thicknesses(view: PaperView, parts: Parts, line: float, clear: float = 0.0) -> float:
    """The heights of the slabs, haunches, key and steps. Those in front stand at an x of the paper, and those behind
    keep `clear` metres from the concrete. Returns the x of the next row in front."""
    toe, heel = parts.underside[0], parts.underside[-1]
    ahead, rear = _levels(parts.front, toe), _levels(parts.back, heel)
    if parts.base_form == "inclined" and parts.tilt > 0:
        ahead.insert(0, heel)
    elif parts.base_form == "inclined":
        rear.insert(0, toe)
    elif parts.base_form == "stepped":
        for foot, top in pairwise(parts.underside):
            view.measure((foot, top), view.paper(top)[0] + FIRST_ROW, upright=True)
    if parts.key:
        tip = min(parts.key, key=lambda point: (point[1], -point[0]))
        view.measure((tip, parts.key[-1]), view.paper(tip)[0] - _IN_KEY, upright=True)
    if len(rear) > 1 and [round(y, 3) for _, y in rear] != [round(y, 3) for _, y in ahead]:
        view.measure(rear, view.paper((max(x for x, _ in rear) + clear, 0.0))[0] + FIRST_ROW, upright=True)
    if len(ahead) == 1:
        return line
    view.measure([*ahead, parts.front.face[-1]], line, upright=True)
    return line - NEXT_ROW


def _levels(side: Side, foot: Point) -> list[Point]:
    """One side's corners, from the underside to the last before the crest."""
    corners = (*side.slab[1:2], *side.haunch[-1:], *side.face[1:])
    return _stops([foot, side.root], (point for point in corners if point[1] < side.chord[1][1]), 1)


def _stops(main: Sequence[Point], others: Iterable[Point], axis: int) -> list[Point]:
    """The first point at each millimetre along an axis. A curve's many corners are left to the report's table."""
    every, few = ({round(point[axis], 3): point for point in reversed(own)} for own in ((*others, *main), main))
    found = every if len(every) <= _MOST_STOPS else few
    return [found[place] for place in sorted(found)]
