"""What the wall weighs and carries: concrete, soil over the base, buoyancy, loads, and the water on each side."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import shapely

from ...geom.outline import clockwise
from ...geom.profile import FAR, Profile
from ...geom.regions import band, rings_of, soil_over, within
from ...geom.section import Ring, Section, measure
from ...language import say
from ...model.project import Levels, Surcharge, Wall, WallLoad
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force
from ..core.formula import Step, Working, formula
from ..core.planes import stability_plane
from .cases import Case, load_rule
from .wall_loads import applied, name_of

_ON_FACE = 1e-9  # m: a load this near to a face of the stem is on the stem
_POINT_LOAD_WIDTH = 1e-6  # m over which a load at one point of a slab is spread


@formula("P_w", "water_unit_weight")
def water_thrust(gamma_w: Value, h_w: Value) -> Value:
    """静水圧の合力, kN/m. Derived: the area of the hydrostatic triangle."""
    return gamma_w * h_w**2 / 2


class Body(NamedTuple):
    """A polygon of concrete, soil or water that weighs on the wall, or buoys it."""

    kind: str  # its name in words is term.<kind>
    section: Section
    unit_weight: float  # negative for buoyancy
    inertial_weight: float  # the unit weight that an earthquake shakes

    @property
    def weight(self) -> float:
        return self.section.area * self.unit_weight


def bodies(study: Study, water: Levels) -> tuple[Body, ...]:
    """All the concrete, soil and water that weighs on the base, and its buoyancy."""
    return study.once(("bodies", water), lambda: _bodies(study, water))


def buoyancy_level(water: Levels) -> float:
    """The level up to which concrete is buoyed: the higher of the two, unless the water in front is in a channel."""
    return water.back if water.lined else max(water.front, water.back)


def concrete_bodies(study: Study, rings: Iterable[Ring], water: Levels) -> list[Body]:
    """The weight of these outlines of concrete, and the buoyancy of what is under water."""
    weight, rings = study.concrete_weight, tuple(rings)
    wet = band(rings, high=level) if (level := buoyancy_level(water)) > 0 else ()
    return [
        *(Body("concrete", measure(ring), weight, weight) for ring in rings),
        *(Body("buoyancy", measure(ring), -study.rules.water_unit_weight, 0.0) for ring in wet),
    ]


def soil_bodies(study: Study, side: str, rings: tuple[Ring, ...], water: Levels) -> list[Body]:
    """The soil within these outlines, by stratum and water level. `side` is "front" or "back"."""
    ground, rules = study.wall.ground, study.rules
    if not rings or (side == "front" and not rules.front_soil_weight):
        return []
    shaken = side == "back" or (rules.front_soil_inertia and study.wall_rule.front_soil_inertia)
    level = water.back if side == "back" else 0.0 if water.lined else water.front
    soils = [(ground.soil, rings)]
    if ground.layered:
        soils = [(soil, within(rings, region)) for soil, region in study.once("regions", ground.regions)]
    found = []
    for soil, parts in soils:
        mass = soil.unit_weight if shaken else 0.0
        found += [Body(f"{side}_soil", measure(ring), soil.unit_weight, mass) for ring in band(parts, low=level)]
        for ring in band(parts, high=level):
            found.append(Body(f"{side}_soil_submerged", measure(ring), study.submerged_weight(soil), mass))
    return found


def _bodies(study: Study, water: Levels) -> tuple[Body, ...]:
    wall = study.wall
    front, back = soil_on_base(study)
    found = [
        *concrete_bodies(study, [wall.parts.body], water),
        *soil_bodies(study, "back", back, water),
        *soil_bodies(study, "front", front, water),
    ]
    if ribs := wall.counterforts:  # spread along the wall, and less the soil that they displace
        extra = (study.concrete_weight - wall.ground.soil.unit_weight) * ribs.thickness / ribs.spacing
        found.append(Body("counterforts", measure(rib_outline(wall)), extra, extra))
    if water.lined:
        parts = wall.parts
        water_line = Profile.through([(0.0, water.front)])
        pool, _ = soil_over(parts.levelled, water_line, parts.base_width, parts.front.face[-1])
        open_water = shapely.union_all([shapely.Polygon(ring) for ring in pool]).difference(
            shapely.union_all([shapely.Polygon(ring) for ring in front])
        )
        found += [
            Body("channel_water", measure(ring), study.rules.water_unit_weight, 0.0) for ring in rings_of(open_water)
        ]
    return tuple(found)


def rib_outline(wall: Wall) -> Ring:
    """The outline of a counterfort, which runs from the crest to the tip of the heel."""
    back = wall.parts.back
    return clockwise([back.root, back.chord[1], max(back.slab)])


def soil_on_base(study: Study) -> tuple[tuple[Ring, ...], tuple[Ring, ...]]:
    """The outlines of the soil that rests on the base: in front of the wall, and behind it."""
    return study.once("soil", lambda: _soil_on_base(study))


def _soil_on_base(study: Study) -> tuple[tuple[Ring, ...], tuple[Ring, ...]]:
    wall, parts = study.wall, study.wall.parts
    reach = max(x for x, _ in parts.outline)
    front, back = soil_over(parts.levelled, wall.ground.surface, reach, parts.front.face[-1])
    if wall.reinforced and parts.heel_length:
        return front, back if reach <= parts.base_width else within(back, shapely.box(0, 0, parts.base_width, FAR))
    if not wall.traits.mass_concrete or not parts.heel_length:
        return front, ()  # the thrust acts on the concrete itself, and all soil behind is part of the wedge
    plane, _ = stability_plane(study)
    return front, within(back, shapely.Polygon([(0.0, 0.0), plane.foot, plane.top, (0.0, plane.top[1])]))


def over_heel(study: Study, case: Case) -> list[Surcharge]:
    """The stretches of surcharge that the wall carries as weight."""
    parts = study.wall.parts
    return [
        load._replace(end=min(load.end, parts.base_width))
        for load in case.surcharges
        if study.wall.reinforced and parts.heel_length and load.start < parts.base_width
        if case.live_over_heel or not load_rule(study, load.kind).live
    ]


def body_forces(case: Case, found: Iterable[Body]) -> list[Force]:
    """The weight and the inertia of each body."""
    kh, kv = case.wall_shaking.kh, case.wall_shaking.kv
    forces = []
    for body in found:
        mass = body.section.area * body.inertial_weight
        x, y = body.section.centroid
        forces.append(Force(say(f"term.{body.kind}"), body.weight - kv * mass, x, kh * mass, y))
    return forces


def weight_forces(study: Study, case: Case) -> list[Force]:
    """All the forces on the wall but those of earth pressure and water pressure."""
    kh, kv = case.wall_shaking.kh, case.wall_shaking.kv
    forces = body_forces(case, bodies(study, case.water))
    for load in over_heel(study, case):
        width, x = load.end - load.start, (load.start + load.end) / 2
        weight, y = load.pressure * width, study.wall.ground.backfill.height(x)
        mass = weight if case.wall_shaking and study.rules.surcharge_inertia else 0.0
        forces.append(Force(name_of(load), weight - kv * mass, x, kh * mass + load.shear * width, y))
    return [*forces, *load_forces(study, case, 0.0)]


def load_forces(study: Study, case: Case, level: float) -> list[Force]:
    """The forces of the loads on the concrete, so far as they act above a level."""
    forces = []
    for name, load, _ in (applied(study, load) for load in case.loads):
        (low, high), x = load.y, sum(load.x) / 2
        start = max(low, level)
        share = (high - start) / (high - low) if high > low else 1.0
        weight = load.vertical if not level or on_stem(study, x) else 0.0
        push = (load.horizontal * share + case.wall_shaking.kh * weight) if high >= level else 0.0
        forces.append(Force(name, weight * (1 - case.wall_shaking.kv), x, push, (start + high) / 2))
    return forces


def slab_patch(load: WallLoad) -> tuple[Ring, float]:
    """The vertical part of a load on the concrete: a strip of unit depth along the base, and its pressure (kN/m²)."""
    start, end = load.x[0], max(load.x[1], load.x[0] + _POINT_LOAD_WIDTH)
    return ((start, 0.0), (start, 1.0), (end, 1.0), (end, 0.0)), load.vertical / (end - start)


def heel_triangle(root: float, tip: float) -> Ring:
    """How the thrust's vertical part lies on a heel: a triangle of unit area that rises from the root to the tip.
    仙台市 第3章 6(2)."""
    return (root, 0.0), (tip, 2 / (tip - root)), (tip, 0.0)


def on_stem(study: Study, x: float) -> bool:
    """Whether a vertical load at x stands on the stem, and not on a slab."""
    parts = study.wall.parts
    return x >= parts.toe_length - _ON_FACE and (
        not parts.heel_length or x <= parts.back.root[0] + _ON_FACE or not study.wall.reinforced
    )


def water_forces(study: Study, water: Levels, level: float | None = None) -> tuple[list[Force], tuple[Step, ...]]:
    """The water's thrust on each side, above a level or on the whole wall. It is horizontal: buoyancy holds the
    vertical part."""
    level = study.wall.parts.heel_level if level is None else level
    work, forces = Working(), []
    for side, surface, sign in (("back", water.back, 1), ("front", water.front, -1)):
        if surface > 0 and (depth := surface - level) > 0:
            name = say(f"term.{side}_water")
            thrust = work(water_thrust, gamma_w=study.rules.water_unit_weight, h_w=work.given("h_w", depth, name))
            x = study.wall.parts.base_width if sign > 0 else 0.0
            forces.append(Force(name, 0.0, x, sign * thrust, level + depth / 3))
    return forces, work.steps


def load_steps(study: Study, case: Case) -> tuple[Step, ...]:
    """The working of the case's loads on the concrete."""
    return tuple(step for load in case.loads for step in applied(study, load).steps)
