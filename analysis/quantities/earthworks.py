"""The bed under a wall, the stone behind it and the pit round it, as polygons in the wall's frame."""

import math
from itertools import pairwise
from typing import NamedTuple

import shapely
from shapely.geometry.base import BaseGeometry

from ...geom.lines import steepness
from ...geom.profile import Profile
from ...geom.regions import solid_rings
from ...geom.section import Point, Ring, Segment, bounds, edges
from ...geom.underside import LEVEL
from ...model.project import Wall
from ...model.rules.general import Rules
from ..core.planes import face_of
from ..core.stacking import FOOTING_DEPTH, added_footing

KEY_BERM = 2.0
"""Before a key the ground is left undug, and has no bed, for so many of the key's heights: about the reach of a
passive wedge. So the key bears on the ground over its whole height."""
_RISER = 30.0  # degrees: anything steeper is cast against the ground, with no bed
WATER_STOP = 0.05  # m: its thickness, and how far it reaches beyond the drainage layer
NARROWEST_STOP = 0.3  # m of ground that it covers behind a mat
_GRID = 1e-7  # m: edges that differ by rounding alone leave no slivers


class Replaced(NamedTuple):
    """Ground that is replaced or improved under the base, in metres."""

    depth: float
    width: float
    least_depth: float | None  # None where no depth passes
    least_width: float | None


class Sizes(NamedTuple):
    """The wall's own [walls.works], or else the standard's, in metres."""

    blinding: float
    base_stone: float
    bed_projection: float
    backfill_stone: float
    stone_cover: float
    working_space: float
    cut_slope: float  # n of 1:n
    mortar: float = 0.0  # between a precast wall and its blinding

    @property
    def bed(self) -> float:
        """The depth of all the courses under the base."""
        return self.mortar + self.blinding + self.base_stone


class Earthworks(NamedTuple):
    """Each part is any number of rings: none where the wall has no such part."""

    sizes: Sizes
    blinding: tuple[Ring, ...]
    base_stone: tuple[Ring, ...]
    backfill_stone: tuple[Ring, ...]
    replacement: tuple[Ring, ...]  # replaced ground, less the bed and any key in it
    excavation: tuple[Ring, ...]
    backfill: tuple[Ring, ...]
    existing: Profile  # the ground before the work, as given or assumed
    mortar: tuple[Ring, ...] = ()


def sizes_of(wall: Wall, rules: Rules) -> Sizes:
    given = {key: getattr(wall.works, key) for key in Sizes._fields}
    if given["backfill_stone"] is None and (wall.drainage_mat or wall.traits.holds_water):
        given["backfill_stone"] = 0.0
    if given["base_stone"] is None and (wall.foundation.on_rock or (wall.masonry and wall.masonry.on_rock)):
        given["base_stone"] = 0.0  # the friction of rock, and masonry's want of embedment, need the two in contact
    if not wall.precast:
        given["mortar"] = 0.0
    return Sizes(*(getattr(rules.works, key) if value is None else value for key, value in given.items()))


def filling_share(wall: Wall, rules: Rules) -> float:
    """How much of a layer of blocks or stones is the concrete between them (胴込めコンクリート)."""
    return rules.works.filling_share if wall.works.filling_share is None else wall.works.filling_share


def earthworks(wall: Wall, rules: Rules, replaced: Replaced | None = None) -> Earthworks:
    return lay_out(wall, sizes_of(wall, rules), replaced)


def key_berm(wall: Wall) -> float:
    """The width of the ground that is left undug before the key, in m."""
    return KEY_BERM * -min(y for _, y in wall.parts.key)


def _undug(wall: Wall, bed: float) -> BaseGeometry:
    """That ground and any under the key, down to the bottom of the bed."""
    if not (key := wall.parts.key):
        return shapely.Polygon()
    low, top = min(y for _, y in wall.parts.outline) - 2 * bed - 1.0, max(key[0][1], key[-1][1])
    box = shapely.box(max(key[0][0] - key_berm(wall), 0.0), low, key[-1][0], top)
    return box.difference(shapely.Polygon(wall.parts.outline))


def lay_out(wall: Wall, sizes: Sizes, replaced: Replaced | None) -> Earthworks:
    concrete = shapely.Polygon(wall.parts.outline)
    if block := wall.foundation.table.replacement_concrete:
        concrete = concrete.union(shapely.box(-block.projection, -block.depth, block.width, 0.0))
    if footing := added_footing(wall):
        concrete = concrete.union(shapely.Polygon(footing))
    bed = sizes.bed
    undug = _undug(wall, bed)
    taken = concrete if undug.is_empty else concrete.union(undug)
    levels = 0.0, sizes.mortar, sizes.mortar + sizes.blinding, bed
    mortar, blinding, base_stone = (_layer(wall, sizes, *span).difference(taken) for span in pairwise(levels))
    stone = _behind(wall, sizes).difference(concrete)
    stop = map(shapely.Polygon, water_stop(wall, sizes))
    built = shapely.union_all([concrete, mortar, blinding, base_stone, stone, *stop], grid_size=_GRID)
    improved = shapely.Polygon()
    if replaced and replaced.depth:
        left = (wall.parts.base_width - replaced.width) / 2
        improved = shapely.box(left, -replaced.depth, left + replaced.width, 0.0)

    given, surface = wall.works.existing_ground, wall.ground.surface
    existing = Profile.through(given) if given else assumed_ground(wall)
    top = max(float(existing.y.max()), wall.parts.height) + 1.0
    dug_out = shapely.Polygon() if wall.foundation.table.mixing else improved  # mixed ground stays where it is
    pit = shapely.union_all([built, *_cuts(wall, sizes, stone, dug_out, top)], grid_size=_GRID)
    if not undug.is_empty and improved.is_empty:
        pit = _areas(pit.difference(undug, grid_size=_GRID))
    left, floor, right, _ = pit.bounds
    dug = _areas(pit.intersection(_areas(existing.below(left, right, floor)), grid_size=_GRID))
    filled = _areas(dug.intersection(_areas(surface.below(left, right, floor)), grid_size=_GRID))
    filled = filled.difference(built.union(improved), grid_size=_GRID)
    shapes = (blinding, base_stone, stone, improved.difference(built), dug, filled)
    blinding, base_stone, stone, improved, dug, filled = map(solid_rings, shapes)
    return Earthworks(sizes, blinding, base_stone, stone, improved, dug, filled, existing, solid_rings(mortar))


def assumed_ground(wall: Wall) -> Profile:
    """Level with the ground in front. Steps are cut into a slope, so it rises to the top of any that stand higher."""
    x, level = wall.ground.front_contact
    flat = wall.ground.surface.capped(level)
    tops = [b for a, b in pairwise(wall.parts.underside) if b[1] > max(a[1] + LEVEL, level) and b[0] > x]
    return Profile.through([*(point for point in flat.points if point[0] < x), (x, level), *tops]) if tops else flat


def _areas(shape: BaseGeometry) -> BaseGeometry:
    """Without the lines and points that are left where two shapes only touch."""
    if isinstance(shape, shapely.Polygon | shapely.MultiPolygon):
        return shape
    return shapely.MultiPolygon([part for part in shapely.get_parts(shape) if isinstance(part, shapely.Polygon)])


def _treads(wall: Wall, beyond: float, depth: float) -> list[Segment]:
    """The parts of the underside that have a bed: produced past the toe and the heel, and lowered square to them."""
    line, found = wall.parts.underside, []
    if footing := added_footing(wall):
        line = (footing[0][0], -FOOTING_DEPTH), (footing[-1][0], -FOOTING_DEPTH)
    for a, b in pairwise(line):
        if steepness((a, b)) < _RISER:
            slope = (b[1] - a[1]) / (b[0] - a[0])
            ends = a[0] - beyond * (a == line[0]), b[0] + beyond * (b == line[-1])
            start, end = ((x, a[1] + slope * (x - a[0]) - depth * math.hypot(1, slope)) for x in ends)
            found.append((start, end))
    return found


def _layer(wall: Wall, sizes: Sizes, top: float, bottom: float) -> BaseGeometry:
    if bottom <= top:
        return shapely.Polygon()
    upper, lower = (_treads(wall, sizes.bed_projection, depth) for depth in (top, bottom))
    layer = shapely.union_all([shapely.Polygon([*a, *b[::-1]]) for a, b in zip(upper, lower, strict=True)])
    if wall.limits != (None, None) and not layer.is_empty:
        left, low, right, high = layer.bounds
        left, right = wall.within_property(left, right)
        layer = _areas(layer.intersection(shapely.box(left, low - 1, right, high + 1)))
    if block := wall.foundation.table.replacement_concrete:  # the base is cast straight on it
        left, low, _, high = layer.bounds
        return layer.difference(shapely.box(left - 1, low - 1, block.width, high + 1))
    return layer


def drained_back(wall: Wall) -> tuple[Point, ...]:
    """The line that the drainage layer follows, from its foot. A mixed wall's takes in the gravity wall."""
    back = wall.parts.back
    return (*back.slab[:-1], *back.face) if wall.traits.on_gravity_wall else back.face


def faces_at(wall: Wall, level: float) -> tuple[float, float]:
    """The x of the wall's front and of its back at a level."""
    concrete = shapely.Polygon(wall.parts.outline)
    left, _, right, _ = concrete.bounds
    front, _, back, _ = concrete.intersection(shapely.LineString(((left, level), (right, level)))).bounds
    return front, back


def stone_levels(wall: Wall, sizes: Sizes) -> tuple[float, float]:
    """The drainage layer runs from the ground in front, where the lowest drains let out, to under its cover."""
    low = max(wall.ground.front_contact[1], drained_back(wall)[0][1])
    return low, max(low, min(float(wall.ground.backfill.y[0]), wall.parts.height) - sizes.stone_cover)


def water_stop(wall: Wall, sizes: Sizes) -> tuple[Ring, ...]:
    """止水コンクリート: the floor of the drainage layer, which turns its water to the lowest drains. There is none
    where the layer stands on the base."""
    low, high = stone_levels(wall, sizes)
    if high <= low or not (sizes.backfill_stone or wall.drainage_mat):
        return ()
    back, concrete = face_of(wall, wall.parts.back), shapely.Polygon(wall.parts.outline)
    left, _, right, _ = concrete.bounds
    above = concrete.intersection(shapely.LineString(((left, low + LEVEL), (right, low + LEVEL))))
    width = max(sizes.backfill_stone / math.sin(math.radians(steepness(back))), NARROWEST_STOP) + WATER_STOP
    slab = shapely.box(sum(above.bounds[::2]) / 2, max(low - WATER_STOP, 0.0), above.bounds[2] + width, low)
    return solid_rings(slab.difference(concrete)) if low > drained_back(wall)[0][1] + LEVEL else ()


def _behind(wall: Wall, sizes: Sizes) -> BaseGeometry:
    low, high = stone_levels(wall, sizes)
    if not sizes.backfill_stone or high <= low:
        return shapely.Polygon()
    line = drained_back(wall)
    width = sizes.backfill_stone / math.sin(math.radians(steepness(face_of(wall, wall.parts.back))))
    strips = [
        shapely.Polygon([a, b, (b[0] + width, b[1]), (a[0] + width, a[1])]) for a, b in pairwise(line) if b[1] > a[1]
    ]
    if wall.traits.on_gravity_wall:  # the layer runs on over the ledge behind the blocks
        ledges = [(a, b) for a, b in pairwise(line) if abs(b[1] - a[1]) < LEVEL and b[0] < a[0] and a[1] > low]
        strips += [shapely.box(b[0], min(a[1], b[1]), a[0] + width, a[1] + sizes.backfill_stone) for a, b in ledges]
    left, _, right, _ = bounds(line)
    soil = wall.ground.surface.capped(high).below(left, right + width, low)
    return _areas(shapely.union_all(strips).intersection(_areas(soil)))


def _cuts(wall: Wall, sizes: Sizes, stone: BaseGeometry, improved: BaseGeometry, top: float) -> list[BaseGeometry]:
    """Open cuts that together make the pit. A key is dug to its own shape, and is not among them."""

    def opened(*floor: Point, front: float = sizes.cut_slope, back: float = sizes.cut_slope) -> BaseGeometry:
        (x0, y0), (x1, y1) = floor[0], floor[-1]
        return shapely.MultiPoint([(x0 - front * (top - y0), top), *floor, (x1 + back * (top - y1), top)]).convex_hull

    bed = sizes.bed
    treads = _treads(wall, max(sizes.working_space, sizes.bed_projection if bed else 0.0), bed)
    # A riser stands as it is cut.
    cuts = [opened(*tread, back=sizes.cut_slope if tread is treads[-1] else 0.0) for tread in treads]
    # What leans back past the cut's slope is laid on the ground, and the cut goes on from its far edge.
    leaning = [*pairwise(wall.parts.back.face), *(edge for ring in solid_rings(stone) for edge in edges(ring))]
    cuts += [opened(*sorted(edge)) for edge in leaning]
    if not improved.is_empty:
        left, floor, right, _ = improved.bounds
        cuts.append(opened((left, floor), (right, floor)))
    if block := wall.foundation.table.replacement_concrete:
        front = -block.projection - sizes.working_space
        cuts.append(opened((front, -block.depth), (block.width, -block.depth), back=0.0))
    return [cut for cut in cuts if cut.area]
