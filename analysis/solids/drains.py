"""Where the drain holes go: as many as the quantities count, in staggered rows over the exposed face."""

from __future__ import annotations

import bisect
import math

from ...geom.section import Point
from ...model.rules.general import Rules
from ..core.joints import joint_positions, rib_stations
from ..rebar.marks import STEP
from ..results import WallResult

ABOVE_GROUND, _CLEAR = 0.05, 0.2  # m
_ONE_ROW = 1.8  # m: a higher face has two rows or more, so that they can be staggered


def drain_holes(result: WallResult, rules: Rules) -> list[Point]:
    """Each hole's station and level. The lowest row is just above the ground in front."""
    wall = result.wall
    count = sum(round(quantity.total) for quantity in result.quantities if quantity.item == "drains")
    if not count:
        return []
    foot = max(wall.ground.front_contact[1], wall.parts.back.root[1], wall.parts.front.root[1])
    height = max(wall.parts.height - foot, 0.0)
    rows = min(count, max(2 if height > _ONE_ROW else 1, round(height / math.sqrt(rules.drains.area))))
    kept = [(at, _CLEAR) for at in joint_positions(wall, rules)]
    kept += [(at, wall.counterforts.thickness / 2 + _CLEAR) for at in rib_stations(wall) if wall.counterforts]
    bars = sorted({at for mark in result.marks if mark.mark[0] == "W" for at in mark.stations})
    holes, lowest = [], foot + min(ABOVE_GROUND, height / 2)
    pitch = (wall.parts.height - lowest) / (rows - 0.5)
    for row in range(rows):
        number, level = (count + rows - 1 - row) // rows, lowest + round(pitch, 2) * row
        for index in range(number):
            at = wall.length * (index + (0.5 if rows == 1 else 0.25 + 0.5 * (row % 2))) / number
            at = next((x + math.copysign(clear, at - x) for x, clear in kept if abs(at - x) < clear), at)
            after = bisect.bisect(bars, at)
            if 0 < after < len(bars) and bars[after] - bars[after - 1] < 2 * _CLEAR:  # between two main bars
                around = range(max(after - 3, 1), min(after + 4, len(bars)))
                after = max(around, key=lambda i: (round(min(bars[i] - bars[i - 1], 0.1), 3), -abs(i - after)))
                at = (bars[after - 1] + bars[after]) / 2
            holes.append((round(at / STEP) * STEP, level))
    return holes
