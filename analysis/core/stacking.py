"""What a wall of stones or blocks is built of, as polygons in the wall's frame. Together they make its section."""

import math
from typing import NamedTuple

import shapely

from ...geom.lines import at_level, steepness
from ...geom.regions import solid_rings
from ...geom.section import Ring, bounds
from ...model.project import Wall
from .planes import face_of, root_level

# Customary sizes in metres. No standard that was read gives them, and no check rests on them.
_UNIT_DEPTH = 0.35
COPING = 0.1
FOOTING_DEPTH, _FOOTING_LEDGE = 0.3, 0.1
_THINNEST_BACKING = 0.02  # m: less than this is taken up by the units' own filling
_LEVEL = 1e-6  # m


class Stacking(NamedTuple):
    """Each part is any number of rings."""

    unit_depth: float  # 控長, square to the face
    units: tuple[Ring, ...]  # with the concrete between them (胴込めコンクリート)
    backing: tuple[Ring, ...]  # 裏込めコンクリート
    coping: tuple[Ring, ...]  # 天端コンクリート
    footing: tuple[Ring, ...]  # or the gravity wall under a mixed wall's blocks
    added: bool  # the footing is no part of the wall's outline, and lies under it


def lacks_footing(wall: Wall) -> bool:
    """Whether 施行令 第10条第4号 asks for a footing that the wall's shape does not have."""
    return wall.masonry is not None and not wall.masonry.on_rock and root_level(wall) <= _LEVEL


def added_footing(wall: Wall) -> Ring:
    """The footing that is put under such a wall, inside any property lines; else empty."""
    if not lacks_footing(wall):
        return ()
    left, right = wall.within_property(-_FOOTING_LEDGE, wall.parts.base_width + _FOOTING_LEDGE)
    return (left, -FOOTING_DEPTH), (left, 0.0), (right, 0.0), (right, -FOOTING_DEPTH)


def deepest_units(wall: Wall) -> float:
    """The most that the layer of units can measure square to the face, in m, whatever the wall's thickness. It does
    not hold for large blocks."""
    given = wall.works.unit_depth, wall.masonry and wall.masonry.unit_depth
    return max(_UNIT_DEPTH, *(depth or 0.0 for depth in given)) + _THINNEST_BACKING


def stacking(wall: Wall) -> Stacking:
    """For a wall whose type is `stacked`. A large block fills the wall's whole thickness, unless its depth is given."""
    whole, level, height = shapely.Polygon(wall.parts.outline), root_level(wall), wall.parts.height
    left, _, right, _ = bounds(wall.parts.outline)
    footing = shapely.Polygon(wall.footing) if wall.footing else whole & shapely.box(left, -1.0, right, level)
    body = whole - footing if wall.footing else whole & shapely.box(left, level, right, height)
    front, back = face_of(wall, wall.parts.front), face_of(wall, wall.parts.back)
    sine = math.sin(math.radians(steepness(front)))
    thickness = max(at_level(back, y)[0] - at_level(front, y)[0] for y in (level, height)) * sine
    given = (wall.masonry.unit_depth if wall.masonry else None) or wall.works.unit_depth
    depth = given or (thickness if wall.traits.solid_units else _UNIT_DEPTH)
    depth = thickness if depth > thickness - _THINNEST_BACKING else depth
    coping = body & shapely.box(left, height - min(COPING, (height - level) / 2), right, height)
    rear = [(x + depth / sine, y) for x, y in (at_level(front, -1.0), at_level(front, height + 1.0))]
    behind = shapely.Polygon([*rear, (right + height + depth, height + 1.0), (right + height + depth, -1.0)])
    backing = (body - coping) & behind if depth < thickness else shapely.Polygon()
    units = body - coping - behind if depth < thickness else body - coping
    extra = added_footing(wall)
    under = (extra,) if extra else solid_rings(footing)
    return Stacking(round(depth, 6), solid_rings(units), solid_rings(backing), solid_rings(coping), under, bool(extra))
