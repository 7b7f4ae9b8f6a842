"""The reinforced walls that share a stem and a base thickness, and differ in toe, heel and key.

One of them is read as any project is, and the ordinary code gives its cases, its bodies and its stem. The others are
that wall with its slabs, and what lies on them, cut off at other places. All is in that wall's frame.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...analysis.core.context import Study, bed_drop
from ...analysis.core.forces import Resultant
from ...analysis.core.verdict import OutOfRange
from ...analysis.earth_pressure.for_stability import stability_pressure
from ...analysis.earth_pressure.setting import REACH
from ...analysis.layout import Layout, review_layout
from ...analysis.loads.cases import Case, load_cases
from ...analysis.loads.live_loads import may_be_absent
from ...analysis.loads.weights import Body, bodies, concrete_bodies, load_forces, over_heel, soil_bodies, water_forces
from ...geom.profile import FAR, TOUCH, Array, Profile
from ...geom.regions import SKIN, rings_of
from ...geom.section import Ring
from ...geom.strips import beyond, raised_beyond
from ...geom.tolerances import ROUNDING
from ...model.project import Levels, Wall
from ...model.wall_types import WALL_TYPES
from ..grid import Space, haunch_reach

SLABS = ("toe", "heel")
_LONGEST = 40.0  # m: further than any slab
_HAUNCH = 36.0, 67.0  # degrees: a flatter one is read as part of the slab, and a steeper one as part of the stem
_INSIDE = 1e-7  # m: the ground is read this far within a stretch, clear of a step at its end
_WHOLE_CENTIMETRE = 1e-4  # cm: a depth this near to one is not rounded up
Thrusts = dict[object, tuple[float, float, float]]


def has_families(space: Space) -> bool:
    """Whether the array bounds apply to the walls of a grid. If they do not, no wall is dropped by them."""
    subject, rules = space.subject, space.subject.project.standard.rules
    wall, rule = subject.wall, rules.walls[space.kind]
    channel = WALL_TYPES[space.kind].holds_water and all(axis.name != "toe" for axis in space.axes)
    table = None if wall.own_water else wall.ground.groundwater.normal or wall.ground.groundwater.seismic
    haunches = (np.broadcast_to(legs, 2) for legs in space.fixed.get("haunch", {}).values())
    return not (
        not (channel or WALL_TYPES[space.kind].bare_cantilever)
        or space.fixed.keys() & {"base_drop", "steps", "toe_tip_thickness", "heel_tip_thickness"}
        or any(up and not _HAUNCH[0] < math.degrees(math.atan2(up, across)) < _HAUNCH[1] for across, up in haunches)
        or wall.piles
        or (rules.buoyancy == "uplift" and (wall.water or table))
        or wall.foundation.table.replacement_concrete
        or ((columns := wall.foundation.table.columns) and (columns.spacing or isinstance(columns.rows, list)))
        or ((mixing := wall.foundation.table.mixing) and mixing.width)
        or rules.pressure_method == "improved-wedge"
        or rule.overturning != "resultant"
        or rule.least_resultant
        or rule.reaction in ("uniform", "wall-supported")
        or len({y for _, y in table or ()}) > 1
        or any(tier.lower is wall for tier in review_layout(subject.project, rules).tiers)
    )


class Weights(NamedTuple):
    """Polygons, and for each case (a row) what a square metre of each (a column) does."""

    rings: list[Ring]
    down: Array
    forward: Array
    in_front: np.ndarray  # it is soil over the toe


class Family:
    """The walls of a grid that share a stem and a base thickness. Their toes, heels and keys come as arrays."""

    def __init__(self, space: Space, wall: Wall, thrusts: Thrusts) -> None:
        """`thrusts` is kept from one family to the next, since the virtual back knows nothing of the stem."""
        project = space.subject.project
        self.space, self.project, self.wall, self._thrusts = space, project, wall, thrusts
        self.study = Study(wall, project.standard.rules)
        self.thickness, self.root = wall.parts.root_level, wall.parts.back.root[0]
        self._long = self._with_heel_at(wall.parts.base_width + (_LONGEST if wall.parts.heel_length else 0.0))
        # Another wall can call for an earthquake too. Cases that are left out only let more walls through.
        self._shaken = Layout((), ()).needs_earthquake(project, wall, self.study.rules)
        self.cases: list[Case] = self._shared_cases(self._long)
        self.in_soil = bool(wall.parts.heel_length) and self.study.rules.pressure_plane == "virtual-back"

    def _shared_cases(self, study: Study) -> list[Case]:
        """The cases that every wall of the family has.

        Of the further ones, those in which only some live loads on the ground are absent depend on the heel. The rest
        are left out too where every load pushes forwards, since the stem's bars are then chosen without them.
        """
        bare = Study(replace(study.wall, toe_loads=()), study.rules)  # how much of them lies over it depends on the toe
        cases = load_cases(bare, self.project, self._shaken)[0]
        listed = [case for case in cases if not case.further]
        if not any(case.water.front or case.loads or any(s.shear < 0 for s in case.surcharges) for case in listed):
            return listed
        whole = {case.surcharges for case in listed}
        whole |= {tuple(load for load in loads if not may_be_absent(study, load)) for loads in whole}
        return [case for case in cases if case.surcharges in whole]

    def _with_heel_at(self, x: float) -> Study:
        return Study(replace(self.wall, parts=replace(self.wall.parts, base_width=x)), self.study.rules)

    @property
    def uniform(self) -> bool:
        """Whether the cases, the stem's loads and the soil under the base are the same for every toe and heel."""
        wall, ground, shortest = self.wall, self.wall.ground, self._with_heel_at(self.root + TOUCH)
        if not self.cases or (self.project.cases and self._shared_cases(shortest) != self.cases):
            return False
        soils = (ground.soil, *(layer.soil for layer in ground.layers))
        by_coefficient = wall.at_rest or any(soil.by_table or soil.pressure_coefficient for soil in soils)
        if by_coefficient and self._last_rise > self.root + REACH * wall.parts.height:
            return False
        return self._same_foundation

    @property
    def _same_foundation(self) -> bool:
        """Whether the soil under the base, and what counts in front of it, are the same wherever the toe is."""
        ground, foundation = self.wall.ground, self.wall.foundation
        given_thrust = foundation.passive and foundation.passive.ignored_depth is None  # it is held to the embedment
        if given_thrust and np.ptp(ground.surface.between(-_LONGEST, -_INSIDE).y) > ROUNDING:
            return False
        if not ground.layers:
            return True
        places: list[BaseGeometry] = [shapely.box(-_LONGEST, -0.05, _LONGEST, -0.01)]
        if foundation.by_formula or foundation.passive:
            places.append(ground.surface.below(-_LONGEST, 0.0, SKIN))
        return all(len(ground.soil_map.soils_in(place)) <= 1 for place in places)

    @cached_property
    def _last_rise(self) -> float:
        """The x beyond which the ground is level and evenly loaded."""
        edges = (x for load in self.wall.surcharges for x in (load.start, load.end) if x < FAR / 2)
        return max([_last_bend(self.wall.ground.backfill), *edges])

    @cached_property
    def _last_change(self) -> float:
        """The x beyond which the thrust on a virtual back is the same wherever that stands. No wedge reaches what lies
        under the base's level."""
        ground = self.wall.ground
        lines = (Profile.through(layer.top) for layer in ground.layers if layer.top)
        tops = (_last_bend(Profile(line.x, np.maximum(line.y, 0.0))) for line in lines)
        outlines = (layer.outline for layer in ground.layers if layer.outline)
        corners = (x for outline in outlines if max(y for _, y in outline) > 0 for x, _ in outline)
        return math.inf if ground.cut else max([self._last_rise, *tops, *corners])

    def tips(self, toe: Array, heel: Array) -> tuple[Array, Array]:
        """Where slabs of these lengths end."""
        return self.wall.parts.toe_length - toe, self.root + heel

    def lowest(self, left: Array, right: Array | float) -> Array:
        """The lowest level of the ground between two places."""
        line = self.wall.ground.surface
        ends = np.minimum(np.interp(left + _INSIDE, line.x, line.y), np.interp(right - _INSIDE, line.x, line.y))
        inside = (line.x[:, None] > left + _INSIDE) & (line.x[:, None] < right - _INSIDE)
        return np.minimum(ends, np.where(inside, line.y[:, None], np.inf).min(axis=0))

    def at_toe(self, tip: Array) -> Array:
        return self.lowest(tip - 3 * _INSIDE, tip)

    def buried(self, tip: Array) -> np.ndarray:
        """Whether the ground covers the whole of the toe that ends there."""
        contact = max(self.wall.ground.front_contact[0], 0.0)
        return self.lowest(tip - 2 * _INSIDE, contact) > self.thickness + TOUCH

    def knows_toe(self, tip: Array) -> np.ndarray:
        """Whether the arrays hold for a toe that ends at each tip: not where the ground dips into the slab, or a haunch
        leaves too little of it."""
        length = self.wall.parts.toe_length - tip
        weighs = self.study.rules.front_soil_weight or WALL_TYPES[self.space.kind].holds_water
        plain = self.buried(tip) | (self.at_toe(tip) <= self.thickness + ROUNDING) | (not weighs)
        return plain & ((length > haunch_reach(self.space.fixed, "front") + 0.03) | (not self.wall.parts.toe_length))

    def knows_heel(self, tip: Array) -> np.ndarray:
        """Whether the arrays hold for a heel that ends at each tip."""
        if not self.wall.parts.heel_length:
            return np.ones(len(tip), bool)
        covered = (
            self.lowest(np.full(len(tip), self.wall.ground.backfill.x[0]), tip + 2 * _INSIDE) > self.thickness + TOUCH
        )
        return covered & (tip - self.root > haunch_reach(self.space.fixed, "back") + 0.03)

    def embedment(self, toe: Array, heel: Array) -> Array:
        """The embedment of walls with these tips, rounded up to a centimetre."""
        if (given := self.wall.foundation.embedment) is not None:
            return np.full(len(toe), given)
        depth = np.maximum(
            self.lowest(2 * toe - heel, np.minimum(toe, 0.0)) - bed_drop(self.wall, self.study.rules), 0.0
        )
        return np.ceil(100 * depth - _WHOLE_CENTIMETRE) / 100

    def _bodies(self, water: Levels) -> list[Body]:
        study, parts, found = self.study, self.wall.parts, list(bodies(self.study, water))
        ends = ("front", -_LONGEST, 0.0), ("back", parts.base_width, parts.base_width + _LONGEST)
        for slab, (side, left, right) in zip(SLABS, ends, strict=True):
            if parts.length_of(slab):
                found += concrete_bodies(study, [_strip(left, right, self.thickness)], water)
                if side == "back" or study.rules.front_soil_weight:
                    soil = rings_of(self.wall.ground.surface.below(left, right, self.thickness))
                    found += soil_bodies(study, side, soil, water)
        return found

    @cached_property
    def weights(self) -> Weights:
        columns: dict[object, tuple[Ring, bool, dict[int, tuple[float, float]]]] = {}
        found = {water: self._bodies(water) for water in {case.water for case in self.cases}}
        for row, case in enumerate(self.cases):
            kh, kv = case.wall_shaking.kh, case.wall_shaking.kv
            for body in found[case.water]:
                ring, mass = body.section.ring, body.inertial_weight
                column = columns.setdefault((body.kind, ring), (ring, body.kind.startswith("front_soil"), {}))
                column[2][row] = body.unit_weight - kv * mass, kh * mass
            for load in over_heel(self._long, case):
                column = columns.setdefault(load, (_strip(load.start, load.end, 1.0), False, {}))
                column[2][row] = load.pressure * (1 - kv * self.study.rules.surcharge_inertia), 0.0
        rings, in_front, acts = zip(*columns.values(), strict=True)
        table = np.array([[own.get(row, (0.0, 0.0)) for own in acts] for row in range(len(self.cases))])
        return Weights(list(rings), table[..., 0], table[..., 1], np.array(in_front))

    def _beyond(self, cuts: Array, share: Array | float = 1.0) -> Array:
        rings, down, forward, _ = self.weights
        area, moment = (part * share for part in beyond(rings, cuts))
        raised = raised_beyond(rings, cuts) * share
        return np.array([down @ area, forward @ area, down @ (moment + area * cuts), forward @ raised])

    def from_toe(self, tips: Array) -> Array:
        """With `from_heel`, the resultant: V, H, Mr about the origin and Mo; each by case and tip."""
        covered = self.at_toe(tips) > self.thickness + ROUNDING
        found = self._beyond(tips, np.where(self.weights.in_front[:, None], covered, 1.0))
        forces = ([*load_forces(self.study, case), *water_forces(self.study, case.water)[0]] for case in self.cases)
        return found + np.array([Resultant.of(own)[1:] for own in forces]).T[..., None]

    def from_heel(self, tips: Array) -> Array:
        """The heel's part of the resultant, as `from_toe` gives the toe's. NaN where the earth pressure cannot be
        relied on."""
        found, ground = self.thrust(tips) - self._beyond(tips), self.wall.ground.backfill
        for row, case in enumerate(self.cases):
            for load in over_heel(self._long, case):
                width = np.clip(tips, load.start, load.end) - load.start
                push = (case.wall_shaking.kh * load.pressure * self.study.rules.surcharge_inertia + load.shear) * width
                found[1, row] += push
                found[3, row] += push * np.interp(load.start + width / 2, ground.x, ground.y)
        return found

    def thrust(self, tips: Array) -> Array:
        """The earth pressure's V, H, Mr and Mo, by case and tip. The ordinary code gives it, once for each place that
        makes a difference."""
        if not self.in_soil:
            fixed = np.array([_resultant(self.study, case) for case in self.cases])
            return np.repeat(fixed.T[..., None], len(tips), axis=2)
        ground = self.wall.ground
        # A tabled coefficient depends on the slope of the stem's back.
        owner = any(soil.by_table for soil in (ground.soil, *(layer.soil for layer in ground.layers))) and self.root
        last = max(self._last_change, self.root) + TOUCH
        places, back = np.unique(np.minimum(tips, last), return_inverse=True)
        found = []
        for x in places.tolist():
            site, study = None if x == last else round(self.wall.frame.site((x, 0.0))[0], 6), None
            for case in self.cases:
                loads = tuple(load.number for load in case.surcharges)
                key = site, owner and (self.wall.parts.back.chord,), case.soil_shaking, case.water.back, loads
                if key not in self._thrusts:
                    study = study or self._with_heel_at(x)
                    V, H, _, M_o = _resultant(study, case)
                    self._thrusts[key] = V, H, M_o
                found.append(self._thrusts[key])
        V, H, M_o = np.array(found).reshape(len(places), len(self.cases), 3).T[..., back]
        return np.array([V, H, V * tips, M_o])


def _resultant(study: Study, case: Case) -> tuple[float, ...]:
    try:
        pressure = stability_pressure(study, case)
    except OutOfRange:
        return (math.nan,) * 4
    return (math.nan,) * 4 if pressure.doubt else Resultant.of(list(pressure.forces))[1:]


def _strip(left: float, right: float, height: float) -> Ring:
    return (left, 0.0), (left, height), (right, height), (right, 0.0)


def _last_bend(line: Profile) -> float:
    uneven = np.flatnonzero(line.y != line.y[-1])
    return float(line.x[uneven[-1] + 1]) if len(uneven) else -math.inf
