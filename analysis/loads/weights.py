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
from ...model.project import Levels, Surcharge, Wall
from ..core.context import Study
from ..core.forces import Force
from ..core.formula import Step, Working
from ..core.planes import stability_plane
from ..earth_pressure import formulas as f
from .cases import Case, load_rule
from .wall_loads import applied, name_of


class Body(NamedTuple):
    kind: str  # its name in words is term.<kind>
    section: Section
    unit_weight: float  # negative for buoyancy
    inertial_weight: float  # the unit weight that an earthquake shakes

    @property
    def weight(self) -> float:
        return self.section.area * self.unit_weight


def bodies(study: Study, water: Levels) -> tuple[Body, ...]:
    return study.once(("bodies", water), lambda: _bodies(study, water))


def buoyancy_level(water: Levels) -> float:
    """The higher level buoys all the concrete beneath it."""
    return water.back if water.lined else max(water.front, water.back)


def concrete_bodies(study: Study, rings: Iterable[Ring], water: Levels) -> list[Body]:
    weight, rings = study.concrete_weight, tuple(rings)
    wet = band(rings, high=level) if (level := buoyancy_level(water)) > 0 else ()
    return [
        *(Body("concrete", measure(ring), weight, weight) for ring in rings),
        *(Body("buoyancy", measure(ring), -study.rules.water_unit_weight, 0.0) for ring in wet),
    ]


def soil_bodies(study: Study, side: str, rings: tuple[Ring, ...], water: Levels) -> list[Body]:
    ground, rules = study.wall.ground, study.rules
    if not rings or (side == "front" and not rules.front_soil_weight):
        return []
    shaken = side == "back" or (rules.front_soil_inertia and study.wall_rule.front_soil_inertia)
    level = water.back if side == "back" else 0.0 if water.lined else water.front
    soils = [(ground.soil, rings)]
    if ground.layers:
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
        pool = soil_over(parts.levelled, Profile.through([(0.0, water.front)]), parts.base_width, parts.front.face[-1])[
            0
        ]
        open_water = shapely.union_all([shapely.Polygon(ring) for ring in pool]).difference(
            shapely.union_all([shapely.Polygon(ring) for ring in front])
        )
        found += [
            Body("channel_water", measure(ring), study.rules.water_unit_weight, 0.0) for ring in rings_of(open_water)
        ]
    return tuple(found)


def rib_outline(wall: Wall) -> Ring:
    """A counterfort runs from the crest to the tip of the heel."""
    back = wall.parts.back
    return clockwise([back.root, back.chord[1], max(back.slab)])


def soil_on_base(study: Study) -> tuple[tuple[Ring, ...], tuple[Ring, ...]]:
    """In front of the wall, and behind it."""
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
    kh, kv = case.wall_shaking.kh, case.wall_shaking.kv
    forces = []
    for body in found:
        mass = body.section.area * body.inertial_weight
        x, y = body.section.centroid
        forces.append(Force(say(f"term.{body.kind}"), body.weight - kv * mass, x, kh * mass, y))
    return forces


def weight_forces(study: Study, case: Case) -> list[Force]:
    kh, kv = case.wall_shaking.kh, case.wall_shaking.kv
    forces = body_forces(case, bodies(study, case.water))
    for load in over_heel(study, case):
        width, x = load.end - load.start, (load.start + load.end) / 2
        weight, y = load.pressure * width, study.wall.ground.backfill.height(x)
        mass = weight if case.wall_shaking and study.rules.surcharge_inertia else 0.0
        forces.append(Force(name_of(load), weight - kv * mass, x, kh * mass + load.shear * width, y))
    return [*forces, *load_forces(study, case, 0.0)]


def load_forces(study: Study, case: Case, level: float) -> list[Force]:
    """What of the loads on the concrete acts above a level."""
    forces = []
    for name, load, _ in (applied(study, load) for load in case.loads):
        (low, high), x = load.y, sum(load.x) / 2
        start = max(low, level)
        share = (high - start) / (high - low) if high > low else 1.0
        weight = load.vertical if not level or on_stem(study, x) else 0.0
        push = (load.horizontal * share + case.wall_shaking.kh * weight) if high >= level else 0.0
        forces.append(Force(name, weight * (1 - case.wall_shaking.kv), x, push, (start + high) / 2))
    return forces


def on_stem(study: Study, x: float) -> bool:
    parts = study.wall.parts
    return x >= parts.toe_length - 1e-9 and (
        not parts.heel_length or x <= parts.back.root[0] + 1e-9 or not study.wall.reinforced
    )


def water_forces(study: Study, water: Levels, level: float | None = None) -> tuple[list[Force], tuple[Step, ...]]:
    """Above a level, or on the whole wall. Horizontal only: buoyancy already holds the vertical part."""
    level = study.wall.parts.heel_level if level is None else level
    work, forces = Working(), []
    for side, surface, sign in (("back", water.back, 1), ("front", water.front, -1)):
        if surface > 0 and (depth := surface - level) > 0:
            name = say(f"term.{side}_water")
            thrust = work(f.water_thrust, gamma_w=study.rules.water_unit_weight, h_w=work.given("h_w", depth, name))
            x = study.wall.parts.base_width if sign > 0 else 0.0
            forces.append(Force(name, 0.0, x, sign * thrust, level + f.triangle_centre(H=depth)))
    return forces, work.steps


def load_steps(study: Study, case: Case) -> tuple[Step, ...]:
    return tuple(step for load in case.loads for step in applied(study, load).steps)
