"""Where the drain holes of a block go: staggered rows that follow the ground in front."""

from __future__ import annotations

import math
from itertools import count, pairwise

from ...geom.lines import steepness
from ...geom.section import Point
from ...geom.tolerances import ROUNDING, SAME_PLACE
from ..core.planes import face_of
from ..quantities.drain_rows import ABOVE_GROUND
from .block import Block, Checked
from .corners import corners_of

_UNDER_CREST = 0.35  # m: a higher hole would open above the drainage layer
_ROW_PITCH = 1.5  # m, at most


def face_area(block: Block) -> float:
    """The area of the face that shows, measured along its batter."""

    def exposed(section: Checked) -> float:
        wall = section.wall
        return wall.exposed_height / math.sin(math.radians(steepness(face_of(wall, wall.parts.front))))

    points = zip(block.stations, block.along(map(exposed, block.sections)), strict=True)
    return sum((b[0] - a[0]) * (a[1] + b[1]) / 2 for a, b in pairwise(points))


def _off_corners(block: Block, at: float) -> float:
    """A hole's station, moved out of a corner's fillet where the block has room for that."""
    reach = block.drawn.wall.parts.crest_width + block.drawn.result.take_off.corner_leg
    corners = [corner.station for corner in corners_of(block)]
    places = (at, *(corner + side * reach for corner in corners for side in (-1, 1)))
    free = [x for x in places if block.start < x < block.end and all(abs(x - c) > reach - SAME_PLACE for c in corners)]
    return min(free, key=lambda x: abs(x - at), default=at)


def drain_holes(block: Block, area: float) -> tuple[Point, ...]:
    """The stations and levels of the holes: at least one for each `area` of the face, and in each row no further apart
    than gives each hole that area."""
    needed = math.ceil(face_area(block) / area - ROUNDING)
    _, fronts, tops = block.levels()
    tallest = max(top - front for front, top in zip(fronts, tops, strict=True))
    rows = max(1, math.ceil(tallest / _ROW_PITCH - ROUNDING))
    pitch = tallest / rows
    for columns in count(max(1, math.ceil(block.length * pitch / area - ROUNDING))):
        holes = []
        for row in range(rows):
            shift = 0.5 if rows == 1 else 0.25 + 0.5 * (row % 2)
            places = [block.start + block.length * (index + shift) / columns for index in range(columns)]
            moved = [_off_corners(block, at) for at in places]
            places = [to if moved.count(to) == 1 else at for at, to in zip(places, moved, strict=True)]
            for at, front, top in zip(places, *block.levels(places)[1:], strict=True):
                level = front + min(ABOVE_GROUND, (top - front) / 2) + row * pitch
                if not row or level <= top - _UNDER_CREST:
                    holes.append((round(at, 3), round(level, 3)))
        if len(holes) >= needed:
            return tuple(holes)
    raise AssertionError  # the lowest row grows without end
