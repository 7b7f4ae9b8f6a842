"""A wall's outline from its dimensions."""

import math
from typing import NamedTuple

from ..errors import InputError
from ..geom.section import Point
from ..geom.tolerances import ROUNDING
from ..language import say
from .base_shapes import with_underside
from .schema.wall import DimensionsTable, HaunchTable
from .wall_types import WALL_TYPES


class WallShape(NamedTuple):
    """The outline of a wall and of any footing, with the toe at the origin and the soil on the right."""

    outline: list[Point]
    footing: list[Point] | None = None


def needed(table: DimensionsTable, key: str) -> float:
    """The value of a key that this shape must have."""
    value = getattr(table, key)
    if value is None:
        raise InputError(say("error.missing_key"), (key,))
    return value


def stem_batters(table: DimensionsTable, stem_height: float) -> tuple[float, float]:
    """The n of 1:n for front and back, each positive where that face spreads towards the base."""
    front, back = table.front_batter, table.back_batter
    if table.stem_bottom is None:
        return front or 0.0, back or 0.0
    spread = (table.stem_bottom - needed(table, "stem_top")) / stem_height
    if back is None:
        return front or 0.0, spread - (front or 0.0)
    if front is not None and abs(front + back - spread) * stem_height > 0.001:
        raise InputError(say("error.stem_overdone"), ("stem_bottom",))
    return spread - back, back


def _only(table: DimensionsTable, kind: str, *keys: str) -> None:
    """Refuse any dimension but these."""
    for key in DimensionsTable.model_fields:
        if getattr(table, key) is not None and key not in (*keys, "height", "front_batter", "at"):
            raise InputError(say("error.key_not_for_type", type=kind), (key,))


def _stem_on_base(table: DimensionsTable, kind: str) -> WallShape:
    _only(table, kind, *DimensionsTable.model_fields.keys() - {"thickness", "base"})
    traits = WALL_TYPES[kind]
    if not traits.reinforced:
        if traits.back_overhangs and table.back_batter:
            table = table.model_copy(update={"back_batter": -abs(table.back_batter)})
        if not (table.toe or table.heel or table.base_thickness):
            table = table.model_copy(update={"base_thickness": 0.0})
    height, top, thickness = (needed(table, key) for key in ("height", "stem_top", "base_thickness"))
    toe = needed(table, "toe") if "toe" in traits.slabs else table.toe or 0.0
    heel = needed(table, "heel") if "heel" in traits.slabs else table.heel or 0.0
    stem_height = height - thickness
    if stem_height <= 0:
        raise InputError(say("error.base_too_thick"), ("base_thickness",))
    front, back = stem_batters(table, stem_height)
    root = top + (front + back) * stem_height
    if root < 0.05:
        raise InputError(say("error.stem_vanishes"), ("back_batter",))
    haunch = table.haunch or HaunchTable.model_construct()

    def side(name: str, slab: float, tip: float | None, batter: float, legs: float | Point) -> list[Point]:
        """Upwards from the base, as distances outwards from the stem's root."""
        across, up = legs if isinstance(legs, tuple) else (legs, legs)
        if across > slab or up >= stem_height:
            raise InputError(say("error.haunch_too_big"), ("haunch", name))
        tip = thickness if tip is None else tip
        if tip > thickness:
            raise InputError(say("error.tip_too_thick"), (f"{'toe' if name == 'front' else 'heel'}_tip_thickness",))
        if not slab:
            return [(0.0, 0.0), (0.0, thickness), (-batter * stem_height, height)]
        return [
            (slab, 0.0),
            (slab, tip),
            (across, thickness + (tip - thickness) * across / slab),
            (-batter * up, thickness + up),
            (-batter * stem_height, height),
        ]

    ahead = side("front", toe, table.toe_tip_thickness, front, haunch.front)
    behind = side("back", heel, table.heel_tip_thickness, back, haunch.back)
    outline = [*((toe - x, y) for x, y in ahead), *((toe + root + x, y) for x, y in behind[::-1])]
    return WallShape(with_underside(table, outline))


def _blocks(table: DimensionsTable, kind: str) -> WallShape:
    """Parallel faces, on the ground, on a footing, or on a gravity wall."""
    on_wall = WALL_TYPES[kind].on_gravity_wall
    _only(table, kind, "thickness", "stem_top", "toe", *(("base",) if on_wall else ("base_thickness", "heel")))
    height, batter = needed(table, "height"), needed(table, "front_batter")
    if (table.thickness is None) == (table.stem_top is None):
        raise InputError(say("error.only_one", keys=("thickness", "stem_top")), ("thickness",))
    width = table.stem_top or needed(table, "thickness") * math.hypot(1.0, batter)
    level, left, footing = 0.0, table.toe or 0.0, None
    if on_wall:
        base = table.base
        if base is None:
            raise InputError(say("error.missing_key"), ("base",))
        level, shoulder = base.height, base.front_batter * base.height
        if left + width > base.top + ROUNDING:
            raise InputError(say("error.base_too_narrow", width=left + width), ("base", "top"))
        rear = shoulder + base.top
        footing = [(0.0, 0.0), (shoulder, level), (rear, level), (rear + base.back_batter * level, 0.0)]
        left += shoulder
    elif table.base_thickness or table.toe or table.heel:
        level, right = needed(table, "base_thickness"), left + width + (table.heel or 0.0)
        footing = [(0.0, 0.0), (0.0, level), (right, level), (right, 0.0)]
    if level >= height:
        raise InputError(say("error.base_too_thick"), ("height",))
    top = left + batter * (height - level)
    return WallShape([(left, level), (top, height), (top + width, height), (left + width, level)], footing)


_BUILDERS = {"stem": _stem_on_base, "parallel": _blocks}


def shape_of(table: DimensionsTable, kind: str) -> WallShape:
    """The outline of a wall of this type, and of its footing, from the dimensions that were typed."""
    return _BUILDERS[WALL_TYPES[kind].shape](table, kind)
