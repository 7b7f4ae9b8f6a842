"""Which of a sheet's walls a source means. Where that is not certain, the choices are given."""

from __future__ import annotations

import numpy as np
import shapely

from ...errors import InputError
from ...geom.section import bounds
from ...language import Text, say
from ...model.schema.ground import SourceTable
from ..formats.linework import CLOSED
from .wall_finder import SourceSheet
from .wall_shapes import DrawnWall, ring_of

_ON_EDGE = 1e-3  # m: a wall this far over the edge of a window is inside it


def matching(sheet: SourceSheet, source: SourceTable) -> dict[int, DrawnWall]:
    """The walls that fit a source, by their numbers. A doubtful shape fits only if it is asked for and no wall does."""
    found = _fitting(dict(enumerate(sheet.walls, 1)), source)
    return found or (
        doubtful_shapes(sheet, source) if source.number or source.handle or source.layer or source.window else {}
    )


def doubtful_shapes(sheet: SourceSheet, source: SourceTable) -> dict[int, DrawnWall]:
    return _fitting(sheet.numbered_doubtful, source)


def _fitting(walls: dict[int, DrawnWall], source: SourceTable) -> dict[int, DrawnWall]:
    handle = source.handle and source.handle.upper()
    found = {
        number: wall
        for number, wall in walls.items()
        if source.layer in (None, *wall.layers)
        and source.number in (None, number)
        and handle in (None, *wall.handles)
        and (source.window is None or _within(wall, source.window))
    }
    alone = {number: wall for number, wall in found.items() if wall.handles == (handle,)}
    return alone or found


def choose(sheet: SourceSheet, found: dict[int, DrawnWall], source: SourceTable) -> DrawnWall:
    if len(found) != 1:
        raise refusal(sheet, found, source.file)
    (wall,) = found.values()
    if wall.contested and source.number is None and source.handle is None:
        raise contest(sheet, wall)
    if wall.doubt:
        raise InputError(wall.doubt)
    if sheet.gaps and source.number is None and source.handle is None and source.window is None:
        open_ones = [gap for gap in sheet.gaps if source.layer in (None, gap.layer)]
        if open_ones:  # the one that is open may be the one that is meant
            raise InputError(say("error.other_open", gap=open_ones[0].note, choices=_choices(found)))
    return wall


def refusal(sheet: SourceSheet, found: dict[int, DrawnWall], file: str) -> InputError:
    if found:
        return InputError(say("error.which_section", choices=_choices(found)))
    if sheet.walls:
        return InputError(say("error.no_such_wall", choices=_choices(dict(enumerate(sheet.walls, 1)))))
    if sheet.gaps:
        return InputError(say("error.outline_open", file=file, gaps=tuple(gap.note for gap in sheet.gaps[:3])))
    if sheet.doubtful:
        return InputError(say("error.only_doubtful", file=file, choices=_choices(sheet.numbered_doubtful)))
    key = "error.no_element_wall" if sheet.linework.path.suffix.lower() == ".ifc" else "error.no_section"
    return InputError(say(key, file=file, notes=(*sheet.linework.notes, *sheet.notes)[:6]))


def contest(sheet: SourceSheet, wall: DrawnWall) -> InputError:
    shape = shapely.Polygon(wall.ring)
    rivals = {
        number: other
        for number, other in enumerate(sheet.walls, 1)
        if other.view == wall.view and shape.intersection(shapely.Polygon(other.ring)).area > 0
    }
    return InputError(say("error.contested", choices=_choices(rivals)))


def outline_by_handle(sheet: SourceSheet, handle: str) -> DrawnWall | None:
    """One closed entity that was not recognised as a wall."""
    for name, layer in sheet.linework.layers.items():
        own = layer.where((layer.handles == handle.upper()) & layer.having(CLOSED))
        if len(own.strokes) < 3 or np.ptp(own.strokes) or not sheet.view:
            continue
        if ring := ring_of(shapely.Polygon(sheet.view.to_metres(own.segments[:, 0]))):
            return DrawnWall(ring, (name,), (say("note.by_handle", handle=handle),), sheet.view, (handle.upper(),))
    return None


def _choices(walls: dict[int, DrawnWall]) -> tuple[Text, ...]:
    return tuple(
        say("error.element_choice", guid=wall.handles[0], name=wall.layer, area=wall.area)
        if wall.plane
        else say("error.wall_choice", number=number, layer=wall.layer, area=wall.area)
        for number, wall in list(walls.items())[:20]
    )


def _within(wall: DrawnWall, window: tuple[float, float, float, float]) -> bool:
    left, bottom, right, top = np.multiply(window, wall.view.factors * 2 if wall.view else 1.0).tolist()
    return shapely.box(left, bottom, right, top).buffer(_ON_EDGE).covers(shapely.box(*bounds(wall.ring)))
