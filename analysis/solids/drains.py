"""Where the drain holes go: as many as the quantities count, in staggered rows over the exposed face."""

from __future__ import annotations

import bisect
import math

from ...geom.section import Point
from ...model.rules.general import Rules
from ..core.joints import joint_positions, rib_stations
from ..quantities.drain_rows import drain_rows
from ..rebar.marks import STEP
from ..results import WallResult

_CLEAR = 0.2  # m


def drain_holes(result: WallResult, rules: Rules) -> list[Point]:
    """Each hole's station and level. The lowest row is just above the ground in front."""
    wall = result.wall
    count = sum(round(quantity.total) for quantity in result.quantities if quantity.item == "drains")
    if not count:
        return []
    rows = drain_rows(wall, count, rules.drains.area)
    kept = [(at, _CLEAR) for at in joint_positions(wall, rules)]
    kept += [(at, wall.counterforts.thickness / 2 + _CLEAR) for at in rib_stations(wall) if wall.counterforts]
    bars = sorted({at for mark in result.marks if mark.mark[0] == "W" for at in mark.stations})
    holes = []
    for row, (level, number) in enumerate(rows):
        for index in range(number):
            at = wall.length * (index + (0.5 if len(rows) == 1 else 0.25 + 0.5 * (row % 2))) / number
            at = next((x + math.copysign(clear, at - x) for x, clear in kept if abs(at - x) < clear), at)
            after = bisect.bisect(bars, at)
            if 0 < after < len(bars) and bars[after] - bars[after - 1] < 2 * _CLEAR:  # between two main bars
                around = range(max(after - 3, 1), min(after + 4, len(bars)))
                after = max(around, key=lambda i: (round(min(bars[i] - bars[i - 1], 0.1), 3), -abs(i - after)))
                at = (bars[after - 1] + bars[after]) / 2
            holes.append((round(at / STEP) * STEP, level))
    return holes
