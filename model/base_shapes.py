"""A key, a slope or steps under a wall that is given by its dimensions."""

import math
from itertools import pairwise

import shapely

from ..errors import InputError
from ..geom.lines import at_level
from ..geom.outline import corners
from ..geom.section import Point
from ..geom.tolerances import ROUNDING
from ..language import say
from .schema.wall import DimensionsTable

_THINNEST = 0.05  # m of concrete that a raised underside must leave


def with_underside(table: DimensionsTable, outline: list[Point]) -> list[Point]:
    """The outline runs from the bottom of the toe over the crest to the bottom of the heel."""
    given = [name for name in ("key", "base_drop", "steps") if getattr(table, name)]
    if len(given) > 1:
        raise InputError(say("error.only_one", keys=tuple(given)), (given[-1],))
    outline, width = corners(outline), outline[-1][0]
    if (key := table.key) and key.height:
        front, back = key.from_toe, key.from_toe + key.width
        if back > width + ROUNDING or key.width > width / 3:
            raise InputError(say("error.key_off_base", width=width), ("key",))
        return [*outline, (back, 0.0), (back, -key.height), (front, -key.height), (front, 0.0)]
    if table.base_drop:
        heel = at_level((outline[-1], outline[-2]), -table.base_drop)
        if abs(heel[1]) >= math.tan(math.radians(30)) * heel[0]:
            raise InputError(say("error.base_too_steep"), ("base_drop",))
        return _raised(outline, [(0.0, 0.0), heel], "base_drop")
    if table.steps:
        levels = [0.0, *(level for _, level in table.steps)]
        heel = at_level((outline[-1], outline[-2]), levels[-1])
        xs = [0.0, *(x for x, _ in table.steps), heel[0]]
        if any(b - a < _THINNEST for run in (xs, levels) for a, b in pairwise(run)) or xs[1] <= width / 3 + 0.01:
            raise InputError(say("error.steps_order", width=width), ("steps",))
        line = [(x, level) for level, ends in zip(levels, pairwise(xs), strict=True) for x in ends]
        return _raised(outline, line, "steps")
    return outline


def _raised(outline: list[Point], underside: list[Point], key: str) -> list[Point]:
    top = shapely.LineString(outline[1:-1])
    shape = [*outline[:-1], *underside[:0:-1]]
    if not shapely.Polygon(shape).is_valid or top.distance(shapely.LineString(underside)) < _THINNEST:
        raise InputError(say("error.underside_cuts"), (key,))
    return shape
