"""What the wall weighs and carries: concrete, soil over the base, buoyancy, loads, and the water on each side."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import shapely

from ...geom.outline import clockwise
from ...geom.profile import FAR, TOUCH, Profile
from ...geom.regions import band, rings_of, soil_over, within
from ...geom.section import Point, Ring, Section, bounds, measure
from ...language import Words, say
from ...model.project import Levels, Member, Surcharge, Wall, WallLoad
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force
from ..core.formula import Silent, Step, Working, formula
from ..core.joints import shortest_block
from ..core.planes import stability_plane
from .cases import Case, load_rule
from .live_loads import heel_tip
from .uplift import beside_wall, under_base, uplift_steps, uses_uplift
from .wall_loads import applied, name_of, spread_length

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
    unit_weight: float  # negative for buoyancy and uplift
    inertial_weight: float  # the unit weight that an earthquake shakes

    @property
    def weight(self) -> float:
        return self.section.area * self.unit_weight


def bodies(study: Study, water: Levels) -> tuple[Body, ...]:
    """All the concrete, soil and water that weighs on the base, and its buoyancy."""
    return study.once(("bodies", water), lambda: _bodies(study, water))


def buoyancy_level(water: Levels) -> float:
    """The level up to which buoyancy (浮力) acts: the higher of the two, unless the water in front is in a channel."""
    return water.back if water.lined else max(water.front, water.back)


def concrete_bodies(study: Study, rings: Iterable[Ring], water: Levels, underside: Sequence[Point] = ()) -> list[Body]:
    """The weight of these outlines of concrete, and what the water does to them upwards and downwards.

    Each stands on a level underside, unless that is given.
    """
    weight, gamma_w, rings = study.concrete_weight, study.rules.water_unit_weight, tuple(rings)
    found = [Body("concrete", measure(ring), weight, weight) for ring in rings]
    if not uses_uplift(study, water):
        wet = band(rings, high=level) if (level := buoyancy_level(water)) > 0 else ()
        return [*found, *(Body("buoyancy", measure(ring), -gamma_w, 0.0) for ring in wet)]
    for ring in rings:
        base = underside or sorted(point for point in ring if point[1] < bounds(ring)[1] + _ON_FACE)
        found += [Body("uplift", measure(part), -gamma_w, 0.0) for part in under_base(study, base, water)]
        for side, parts, sign in beside_wall(study, ring, base, water):
            found += [Body(f"{side}_water_weight", measure(part), sign * gamma_w, 0.0) for part in parts]
    return found


def water_on_slab(
    study: Study, water: Levels, member: Member, concrete: tuple[Ring, ...]
) -> list[tuple[Words, Ring, float]]:
    """What the ground water does to a toe or a heel of these outlines: named areas, each with its weight in kN/m³."""
    if uses_uplift(study, water):
        kinds = "uplift", "back_water_weight" if member == "heel" else "front_water_weight"
        own = (body for body in bodies(study, water) if body.kind in kinds)
        return [(say(f"term.{body.kind}"), body.section.ring, body.unit_weight) for body in own]
    level = buoyancy_level(water)
    wet = study.once(("submerged", member, level), lambda: band(concrete, high=level))
    return [(say("term.buoyancy"), ring, -study.rules.water_unit_weight) for ring in wet]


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
        *concrete_bodies(study, [wall.parts.body], water, wall.parts.underside),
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
    tip = heel_tip(study)
    return [
        load._replace(end=min(load.end, tip))
        for load in case.surcharges
        if load.start < tip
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
    key = "weights", case.water, case.wall_shaking
    forces = list(study.once(key, lambda: body_forces(case, bodies(study, case.water))))
    for load in over_heel(study, case):
        width, x = load.end - load.start, (load.start + load.end) / 2
        weight, y = load.pressure * width, study.wall.ground.backfill.height(x)
        mass = weight if case.wall_shaking and study.rules.surcharge_inertia else 0.0
        forces.append(Force(name_of(load), weight - kv * mass, x, kh * mass + load.shear * width, y))
    return [*forces, *load_forces(study, case)]


def load_forces(study: Study, case: Case) -> list[Force]:
    """The forces of the loads on the concrete, for the wall as a whole."""
    return [_load_force(case, name, load, 1.0) for name, load, _ in (applied(study, load) for load in case.loads)]


def load_forces_above(study: Study, case: Case, work: Silent, above: Sequence[Ring], level: float) -> list[Force]:
    """What the loads on the concrete do to the outlines `above` a level of a plain wall.

    A weight acts if it stands on them. An impact is shared by the length over which it has spread at that level.
    """
    left, _, right, crest = bounds([point for ring in above for point in ring] or [(0.0, level)])
    forces = []
    for name, load, _ in (applied(study, load) for load in case.loads):
        (low, high), (start, end) = load.y, load.x
        first, last, foot = max(start, left - TOUCH), min(end, right + TOUCH), max(low, level)
        weight = load.vertical * _share(first, last, start, end)
        push = load.horizontal * _share(foot, high, low, high)
        part = load._replace(vertical=weight, x=(first, last), horizontal=push, y=(foot, max(high, foot)))
        share = 1.0
        if load.impact and high >= level:
            block = shortest_block(study.wall, study.rules)
            share = block / work(spread_length, z_impact=max(min(crest, high) - level, 0.0), L=block)
        forces.append(_load_force(case, name, part if weight else part._replace(x=load.x), share))
    return forces


def _share(start: float, end: float, low: float, high: float) -> float:
    """The part from `start` to `end` of a load that is spread from `low` to `high`, which may be one point."""
    if end < start:
        return 0.0
    return (end - start) / (high - low) if high > low else 1.0


def _load_force(case: Case, name: Words, load: WallLoad, factor: float) -> Force:
    """The resultant of a load, with the inertia of its weight."""
    weight, shaking = factor * load.vertical, case.wall_shaking
    push = factor * load.horizontal + shaking.kh * weight
    return Force(name, weight * (1 - shaking.kv), sum(load.x) / 2, push, sum(load.y) / 2)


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
    """The working of the case's uplift, and of its loads on the concrete."""
    return *uplift_steps(study, case.water), *(step for load in case.loads for step in applied(study, load).steps)
