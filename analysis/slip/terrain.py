"""The site under one load case, turned so that it slides to the left, and made ready for look-ups."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.arcs import Places, Segments, places
from ...geom.daylight import distances
from ...geom.frame import Frame
from ...geom.profile import Array, distinct
from ...geom.section import Point
from ...geom.slicing import Breaks
from ...geom.strata import Bands, Region, Strata, bands, segments, spanning, thinned
from ...geom.tolerances import ROUNDING
from ...model.project import Project, Site, Soil
from ...model.rules.general import Rules
from ...model.schema.slope import CountermeasureTable, SlopeTable
from ..core.context import concrete_weight
from .cases import SlipCase
from .loads import Strip, strips
from .site import Extent, site_walls

# A search breaks its slices only at the vertices that shape a line. The surface that it reports breaks at them all.
_TOLERANCE, _MOST_VERTICES = 0.005, 60
_LEAST_POND = 1e-5  # m of water over the ground


class Materials(NamedTuple):
    """The properties of each material: air, then each body of concrete, then each soil above and under the water
    table."""

    names: tuple[str, ...]
    concrete: np.ndarray
    weight: Array
    cohesion: Array
    friction: Array  # tan φ
    gain: Array  # of cohesion, for each metre of depth
    ru: Array | None  # this and the next two are None where no soil has any
    excess: Array | None
    pore_ratio: Array | None


class Crack(NamedTuple):
    """The tension crack at the head of every surface."""

    depth: float | None  # None for the depth down to which the soil is in tension
    water: float  # the share of its depth that is filled
    share: float = 1.0  # of that depth, which this search takes; with none, only a low centre makes a crack


class Terrain(NamedTuple):
    """The site as a search sees it. Its origin is on the bottom, at the end of the range that lies in front of the
    toe."""

    frame: Frame
    case: SlipCase
    strata: Strata
    steps: Array  # by boundary and strip: how much heavier the material under it is than that over it
    materials: Materials
    load: Array | None  # the surcharge on each strip
    live: Array | None  # the part of it that may be absent
    load_inertia: bool
    push: tuple[Array, Array] | None  # the horizontal load on each strip, and its moment about the ground there
    ground: Array
    along: Array  # the distance along the ground to each of its vertices
    vertices: Places  # those of the ground again
    outline: Array  # the ground's main vertices
    outline_along: Array  # the distance along the ground to each of them
    boundaries: tuple[Array, ...]  # those of the layers
    walls: dict[str, Array]  # the corners of each wall's concrete, by name
    retaining: tuple[str, ...]  # the walls that face the way of the slide
    load_edges: tuple[float, ...]  # where a surcharge begins, seen from the toe
    water: Array | None
    water_weight: float
    seeping: bool  # whether the water table's pressure acts on the bases
    ponded: bool
    support: CountermeasureTable | None
    rough: Breaks
    fine: Breaks
    datum: tuple[Array, Array] | None  # by band and strip, the line under which cohesion grows: its level and slope
    crack: Crack | None = None

    def point(self, distance: Array) -> Places:
        return np.interp(distance, self.along, self.vertices)

    def distance(self, x: float, side: int = 1) -> float:
        """Along the ground to a vertical; at a step, to its far (+1) or near (-1) end."""
        return float(np.interp(x + side * ROUNDING, self.ground[:, 0], self.along))


def located(ground: Array, points: Array) -> Array:
    """How far along the ground its own points lie."""
    return np.asarray(shapely.line_locate_point(shapely.linestrings(ground), shapely.points(points)))


def terrain_of(
    project: Project, site: Site, rules: Rules, table: SlopeTable, case: SlipCase, extent: Extent, sign: int
) -> Terrain:
    frame = Frame((extent.left if sign > 0 else extent.right, extent.bottom), sign)
    width = frame.x(extent.right if sign > 0 else extent.left)

    def local(points: Sequence[Point]) -> Array:
        return np.round((np.array(points, dtype=float) - frame.toe) * (sign, 1), 7)

    def line(points: Sequence[Point]) -> Region:
        return Region(spanning(local(points)[::sign], 0.0, width), False)

    def ring(points: Sequence[Point]) -> Region:
        return Region(local((*points, points[0])), True)

    walls, layers, table_line = site_walls(project), site.soil_map.layers, site.groundwater.line(case.seismic)
    ground = line(site.surface)
    parts = [line(layer.top) if layer.top else ring(layer.outline or ()) for layer in layers]
    pieces = [(wall.name, concrete_weight(wall, rules), ring(wall.on_site)) for wall in walls]
    pieces += [(wall.name, rules.plain_unit_weight, ring(block)) for wall in walls if (block := wall.block_on_site)]
    bodies = [body for _, _, body in pieces]
    water = [line(table_line)] if table_line else []
    loads = strips(project, site, rules, case.seismic, sign)
    spans = [sorted((frame.x(load.start), frame.x(load.end))) for load in loads]
    support = table.countermeasure
    if support:
        support = support.model_copy(update={"x": frame.x(support.x), "tip": support.tip - extent.bottom})
    cuts = [x for span in spans for x in span if 0 < x < width]
    regions = [ground, *parts, *bodies, *water]
    found = bands(regions, 0.0, width, cuts)

    soils = site.soil_map.soils
    wet = water or (table.tension_crack and table.tension_crack.water)
    water_weight = rules.water_unit_weight if wet else 0.0
    materials = _materials([weight for _, weight, _ in pieces], soils, water_weight, table, case)
    strata = _filled(found, [soils.index(layer.soil) for layer in layers], len(bodies), bool(water), materials)

    middle = (strata.x[:-1] + strata.x[1:]) / 2
    covers = [(load, (a < middle) & (middle < b)) for load, (a, b) in zip(loads, spans, strict=True)]
    live = [load.pressure * cover for load, cover in covers if load.live]
    exact = [region.points for region in regions]
    main = [thinned(points, _TOLERANCE, _MOST_VERTICES) for points in exact]
    corners = strata.x if len(strata.x) <= _MOST_VERTICES else distinct(cuts, *(points[:, 0] for points in main))
    along = distances(ground.points)
    return Terrain(
        frame=frame,
        case=case,
        strata=strata,
        steps=np.diff(materials.weight[strata.material], axis=0),
        materials=materials,
        load=np.sum([load.pressure * cover for load, cover in covers], axis=0) if loads else None,
        live=np.sum(live, axis=0) if live else None,
        push=_push(covers, strata.top(middle) + extent.bottom),
        load_inertia=bool(loads and case.kh and rules.surcharge_inertia),
        ground=ground.points,
        along=along,
        vertices=places(ground.points)[:, 0],
        outline=main[0],
        outline_along=along if len(main[0]) == len(along) else located(ground.points, main[0]),
        boundaries=tuple(main[1 : 1 + len(parts)]),
        walls={wall.name: np.vstack([body.points for name, _, body in pieces if name == wall.name]) for wall in walls},
        retaining=tuple(wall.name for wall in walls if wall.frame.sign == sign),
        load_edges=tuple(a for load, (a, _) in zip(loads, spans, strict=True) if load.level is None and 0 < a < width),
        water=water[0].points if water else None,
        water_weight=water_weight,
        seeping=bool(water) and (table.stress == "effective" or rules.slope.total_stress_water),
        ponded=bool(water) and bool((np.interp(middle, *water[0].points.T) > strata.top(middle) + _LEAST_POND).any()),
        support=support,
        rough=Breaks(corners[(corners > 0) & (corners < width)], Segments.of(segments(main[1:]))),
        fine=Breaks(strata.x, Segments.of(segments(exact))),
        datum=_datum(strata, materials, table, extent.bottom) if materials.gain.any() else None,
    )


def _filled(found: Bands, layers: Sequence[int], bodies: int, wet: bool, materials: Materials) -> Strata:
    """The bands with their materials. Their regions are the ground, each layer, each body of concrete and any water;
    `layers` has the number of each layer's soil."""
    first = 1 + bodies
    material = np.full(found.level.shape, first)
    for soil, inside in zip(layers, found.inside[1:], strict=False):
        material[inside] = first + 2 * soil
    if wet:
        material += found.inside[-1] & (materials.weight[material] != materials.weight[material + 1])
    material[~found.inside[0]] = 0
    for number in range(bodies):
        material[found.inside[1 + len(layers) + number]] = 1 + number
    return found.filled(material)


def _datum(strata: Strata, materials: Materials, table: SlopeTable, bottom: float) -> tuple[Array, Array]:
    """Cohesion grows under the level that is given, or else under the highest top of its soil in each strip."""
    level, slope = np.zeros(strata.material.shape), np.zeros(strata.material.shape)
    for name, gain in (table.cohesion_gain or {}).items():
        own = (np.array(materials.names) == name)[strata.material]
        if gain.level is None:
            top = own[1:].argmax(axis=0)[None]
            level = np.where(own, np.take_along_axis(strata.level, top, 0), level)
            slope = np.where(own, np.take_along_axis(strata.slope, top, 0), slope)
        else:
            level[own] = gain.level - bottom
    return level, slope


def _push(covers: Sequence[tuple[Strip, np.ndarray]], top: Array) -> tuple[Array, Array] | None:
    pushes = [
        (load.push * cover, 0.0 if load.level is None else load.level - top) for load, cover in covers if load.push
    ]
    if not pushes:
        return None
    return np.sum([push for push, _ in pushes], axis=0), np.sum([push * arm for push, arm in pushes], axis=0)


def _materials(
    concrete: Sequence[float], soils: Sequence[Soil], water_weight: float, table: SlopeTable, case: SlipCase
) -> Materials:
    rows = [(weight, *(0.0,) * 6) for weight in (0.0, *concrete)]
    for soil in soils:
        name = soil.made_of or soil.name  # what [slope] says of a soil holds between columns too
        strength = (case.seismic and (table.seismic_strength or {}).get(name)) or soil
        pores = (table.ru, table.excess_pore_pressure, table.seismic_pore_ratio if case.seismic else None)
        gain = (table.cohesion_gain or {}).get(soil.name) if strength is soil else None
        rest = (
            strength.cohesion,
            math.tan(math.radians(strength.friction_angle)),
            gain.rate if gain else 0.0,
            *((values or {}).get(name, 0.0) for values in pores),
        )
        saturated = soil.submerged_unit_weight + water_weight if soil.submerged_unit_weight else soil.unit_weight
        rows += [(weight, *rest) for weight in (soil.unit_weight, saturated)]
    names = ("",) * (1 + len(concrete)) + tuple(soil.name for soil in soils for _ in range(2))
    index = np.arange(len(rows))
    weights, cohesions, frictions, gains, *others = np.array(rows).T.copy()
    ru, excess, pore_ratio = (column if column.any() else None for column in others)
    solid = (index > 0) & (index <= len(concrete))
    return Materials(names, solid, weights, cohesions, frictions, gains, ru, excess, pore_ratio)
