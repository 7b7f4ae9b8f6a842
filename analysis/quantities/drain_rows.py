"""How a wall's drain holes are shared among rows."""

from __future__ import annotations

import math

from ...model.project import Wall
from .earthworks import drained_back

ABOVE_GROUND = 0.05  # m
_ONE_ROW = 1.8  # m: a higher face has two rows or more, so that they can be staggered


def drain_rows(wall: Wall, count: int, area: float) -> list[tuple[float, int]]:
    """Each row's level and its number of holes. The lowest row is just above the ground in front."""
    foot = max(wall.ground.front_contact[1], drained_back(wall)[0][1])
    if not wall.traits.on_gravity_wall:
        foot = max(foot, wall.parts.front.root[1])
    height = max(wall.parts.height - foot, 0.0)
    rows = min(count, max(2 if height > _ONE_ROW else 1, round(height / math.sqrt(area))))
    lowest = foot + min(ABOVE_GROUND, height / 2)
    pitch = round((wall.parts.height - lowest) / (rows - 0.5), 2)
    return [(lowest + pitch * row, (count + rows - 1 - row) // rows) for row in range(rows)]
