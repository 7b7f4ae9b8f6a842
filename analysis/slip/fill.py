"""Whether a fill counts as large-scale: 谷埋め型, 腹付け型 or 高盛土."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.strata import Region, spanning, stratify
from ...geom.tolerances import ROUNDING, SAME_PLACE
from ...language import Text, named, say
from ...model.project import Site
from ...model.rules.general import Rules
from ...model.schema.slope import FillTable

_THINNEST = 0.01  # m of fill


class Fill(NamedTuple):
    kinds: tuple[str, ...]  # "valley", "side", "high"; none for an ordinary fill
    height: float
    ground_angle: float
    area: float | None


def classify(site: Site, table: FillTable | None, rules: Rules, notes: list[Text]) -> Fill | None:
    limits = rules.slope.large_fill
    if table is None:
        relief = max(y for _, y in site.surface) - min(y for _, y in site.surface)
        if relief > limits.high_height + ROUNDING:
            notes.append(say("note.slip_maybe_high", height=relief, limit=limits.high_height))
        elif relief >= limits.side_height - ROUNDING:
            notes.append(say("note.slip_maybe_side", height=relief, angle=limits.side_angle, area=limits.valley_area))
        return None
    bodies = _bodies(np.array(site.surface), np.array(table.original_ground)) if table.original_ground else []
    shapes = [
        (height if table.height is None else table.height, angle if table.ground_angle is None else table.ground_angle)
        for height, angle in bodies or [(0.0, 0.0)]
    ]
    sides = [
        shape
        for shape in shapes
        if shape[0] >= limits.side_height - ROUNDING and shape[1] >= limits.side_angle - ROUNDING
    ]
    height, angle = max(sides or shapes)
    wide = table.area is not None and table.area >= limits.valley_area
    if wide and table.valley is None:
        notes.append(say("note.slip_valley_assumed"))
    elif table.area is None and table.valley is None:
        notes.append(say("note.slip_valley_unknown", area=limits.valley_area))
    applies = {"valley": wide and table.valley is not False, "side": bool(sides)}
    kinds = tuple(kind for kind in applies if applies[kind])
    if not kinds and height > limits.high_height + ROUNDING:
        kinds = ("high",)
    if kinds:
        notes.append(say("note.slip_large_fill", kinds=tuple(named("fill", kind) for kind in kinds)))
    return Fill(kinds, height, angle, table.area)


def _bodies(surface: Array, original: Array) -> list[tuple[float, float]]:
    """Each body of fill's height from its toe to its top, and the angle of the ground under it from the lowest
    point to the highest."""
    origin = surface[0]
    surface, original = surface - origin, original - origin
    left, right = min(0.0, original[0, 0]) - 1, max(surface[-1, 0], original[-1, 0]) + 1
    lines = [Region(spanning(line, left, right), False) for line in (surface, original)]
    x, level, slope = stratify(lines, left, right, ())
    rise = slope * np.diff(x) / 2
    filled = np.flatnonzero(level[0] - level[1] > SAME_PLACE)
    found = []
    for strips in np.split(filled, np.flatnonzero(np.diff(filled) > 1) + 1):
        at = np.concatenate((x[strips], x[strips + 1]))
        top, ground = np.hstack(((level - rise)[:, strips], (level + rise)[:, strips]))
        if len(strips) and (top - ground).max() > _THINNEST:
            lows, highs = at[ground < ground.min() + SAME_PLACE], at[ground > ground.max() - SAME_PLACE]
            run = min(abs(high - low) for low in (lows.min(), lows.max()) for high in (highs.min(), highs.max()))
            toe = min(top.min(), ground[at == at.min()].min(), ground[at == at.max()].min())
            found.append((float(top.max() - toe), math.degrees(math.atan2(round(np.ptp(ground), 6), run))))
    return found
