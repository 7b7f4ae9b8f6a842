"""A wall's ground as a drawing gives it: its surface, its layer, and the ground before the works."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geom.profile import Array
from ...geom.section import Point, Ring, bounds
from ...language import Text, say
from ..formats.layer_names import GROUNDS, role_of
from .ground_lines import EXISTING, NAMED, REACH, UNNAMED, GroundLines, nearest
from .ground_search import SHORTEST_HELD, GroundCandidate, GroundSearch, Sides, glance, rising, rounded_point
from .ground_walker import Leg, Walker
from .view import View

_NO_LINE = "error.no_ground_line"


class DrawnGround(NamedTuple):
    layer: str
    surface: tuple[Point, ...]  # left to right, through the concrete
    notes: tuple[Text, ...]
    named: bool = True  # `layer` alone, given in a source, finds this ground again
    existing: tuple[Point, ...] = ()  # the ground before the works, where that is drawn too


def guess_ground(view: View, ring: Ring, others: Sequence[Ring], fence: Ring | None = None) -> DrawnGround | None:
    """The ground on any layers. None where none is drawn; raises InputError where it is drawn and cannot be read."""
    try:
        return find_ground(view, ring, others, None, fence)
    except InputError as error:
        if error.message.key == _NO_LINE:
            return None
        raise


def find_ground(
    view: View, ring: Ring, others: Sequence[Ring], layer: str | None, fence: Ring | None = None
) -> DrawnGround:
    """With `layer`, the ground leaves the wall on that layer; other lines only carry it on."""
    lines, table = GroundLines.of_view(view, layer), view.annotation.lines
    allowed = table.layer == table.names.index(layer) if layer in table.names else None
    search = GroundSearch(lines, ring, others, allowed)
    if fence:
        _refuse_soil_on(fence, lines, ring)
    sides = search.sides()
    if sides is None or (layer and allowed is None):
        raise InputError(say(_NO_LINE, layer=layer or "*"))
    surface, notes = search.surface(sides)
    drawn = [side for side in (sides.back, sides.front) if side]
    names = [table.names[table.layer[side.row]] for side in drawn]
    notes += [note for side in drawn for note in _continuations(side, lines, view)]
    if layer is None and lines.standing[sides.back.row] <= EXISTING:
        notes.append(say("note.ground_existing", layer=names[0]))
    named = layer is not None or (len(set(names)) == 1 and role_of(names[0]) in GROUNDS)
    return DrawnGround(names[0], surface, tuple(dict.fromkeys(notes)), named, _existing(lines, ring, sides))


def _continuations(side: GroundCandidate, lines: GroundLines, view: View) -> Iterator[Text]:
    """Where a side goes on along the line of another layer that is named as ground."""
    table, points = view.annotation.lines, side.course.points
    seen = {int(table.layer[side.row])}
    for row in side.course.rows:
        layer, ends = int(table.layer[row]), lines.ends(row, 1)
        if layer not in seen and table.roles[layer] in GROUNDS:
            start = next((point for point in points if abs(nearest(point, *ends) - point) <= REACH), points[-1])
            yield say("note.ground_continued", layer=table.names[layer], x=start.real, y=start.imag)
        seen.add(layer)


def trace_ground(segments: Array, ring: Ring, others: Sequence[Ring], layer: str) -> DrawnGround:
    """The ground among segments, in metres, that are all known to be ground."""
    search = GroundSearch(GroundLines.of_segments(segments), ring, others)
    sides = search.sides()
    if sides is None:
        raise InputError(say(_NO_LINE, layer=layer))
    surface, notes = search.surface(sides)
    return DrawnGround(layer, surface, tuple(notes))


def _refuse_soil_on(fence: Ring, lines: GroundLines, ring: Ring) -> None:
    """Blocks on the crest are only a load so long as they retain nothing."""
    crest = bounds(ring)[3]
    for own in glance(lines, fence).leaving.values():
        for side in own:
            long = abs((side.course.points[-1] - side.course.points[0]).real) >= SHORTEST_HELD
            if (
                side.level > crest + 0.05
                and long
                and side.free
                and side.short <= REACH
                and lines.standing[side.row] >= UNNAMED
            ):
                point = side.course.points[0]
                raise InputError(say("error.ground_on_blocks", x=point.real, y=point.imag, height=side.level - crest))


def _existing(lines: GroundLines, ring: Ring, sides: Sides) -> tuple[Point, ...]:
    """The line of existing ground that passes nearest to the middle of the wall, if it spans the wall."""
    left, bottom, right, top = bounds(ring)
    middle = complex(left + right, bottom + top) / 2
    before = copy(lines)
    before.standing = np.where(lines.standing == EXISTING, NAMED, 0.0)
    rows = [
        row
        for row in before.in_box(middle - (top - bottom) * 1j, middle + 2j * (top - bottom), 0.0)
        if not lines.is_step(row)
    ]
    for row in sorted(rows, key=lambda row: abs(nearest(middle, *lines.ends(row, 1)) - middle))[:5]:
        back, on = (Walker(before, way, (), np.inf).follow(Leg(row, *lines.ends(row, way))).points for way in (-1, 1))
        points = [*back[:1:-1], *on]
        if (
            points[0].real <= left
            and points[-1].real >= right + 0.0
            and points[-1].real - points[0].real > right - left + 1
        ):
            return rising([rounded_point(point) for point in points]) if row != sides.back.row else ()
    return ()
