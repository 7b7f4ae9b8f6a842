"""Stem, toe and heel as cantilevers: what loads them, and the shear and moment at any distance from the root.

Positive shear and moment put the stem's back, or a slab's top, in tension.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geom.outline import clockwise
from ...geom.parts import Parts
from ...geom.profile import Array
from ...geom.section import Point, Ring
from ...geom.strips import beyond, thickness
from ...geom.tolerances import ROUNDING
from ...language import Words, say
from ...model.project import Member
from ..core.context import Study
from ..core.joints import shortest_block
from ..earth_pressure.choose_method import back_pressure
from ..earth_pressure.thrust import EarthPressure
from ..loads.cases import Case
from ..loads.wall_loads import applied, name_of, spread_length
from ..loads.weights import bodies, heel_triangle, on_stem, over_heel, slab_patch, water_on_slab


class Patch(NamedTuple):
    """A load whose intensity at each distance from the root is the ring's depth there, times the factor."""

    name: Words
    ring: Ring
    factor: float


class Actions(NamedTuple):
    """A row for each load, a column for each cut."""

    names: tuple[Words, ...]
    shear: Array
    moment: Array


class StemLoad(NamedTuple):
    """A load on the stem or above it."""

    name: Words
    horizontal: float
    span: tuple[float, float]  # from the root
    couple: float  # of a vertical load about the stem's centre
    block: float | None  # for an impact, the length that the forces were divided by
    crest: float

    def actions(self, cuts: Array) -> Actions:
        low, high = self.span
        start = np.minimum(np.maximum(cuts, low), high)
        shear = self.horizontal * ((high - start) / (high - low) if high > low else cuts <= low)
        moment = shear * ((start + high) / 2 - cuts) + self.couple
        if self.block:  # an impact acts on a metre of the crest, and spreads as it goes down
            share = self.block / spread_length(z_impact=np.maximum(min(self.crest, high) - cuts, 0.0), L=self.block)
            shear, moment = shear * share, moment * share
        return Actions((self.name,), shear[None], moment[None])


class PointLoad(NamedTuple):
    """A downward force on a slab, and a couple that puts its top in tension."""

    name: Words
    at: float  # from the root
    force: float
    couple: float = 0.0
    width: float = 0.0  # over which the force is spread

    def actions(self, cuts: Array) -> Actions:
        acts, end = cuts <= self.at + ROUNDING, self.at + self.width / 2
        start = np.clip(cuts, end - self.width, end)
        shear = self.force * ((end - start) / self.width if self.width else acts)
        return Actions((self.name,), shear[None], (shear * ((start + end) / 2 - cuts) + self.couple * acts)[None])


class Loading(NamedTuple):
    patches: tuple[Patch, ...]
    thrust: EarthPressure | None = None
    moment_cap: float | None = None
    loads: tuple[StemLoad | PointLoad, ...] = ()

    def actions(self, cuts: Array) -> Actions:
        return actions_of([self], cuts)[0]


def actions_of(loadings: Sequence[Loading], cuts: Array) -> tuple[Actions, ...]:
    """Of one member in several cases. The thrusts and the areas that they share are worked out once."""
    pressing: dict[EarthPressure, Actions] = {}
    for thrust in {loading.thrust for loading in loadings if loading.thrust}:
        names, shear, _, arm = thrust.diagram.above(thrust.plane.foot[1] + cuts)
        pressing[thrust] = Actions(names, shear, shear * arm)
    rows: dict[Ring, int] = {}
    patches = [patch for loading in loadings for patch in loading.patches]
    row = [rows.setdefault(patch.ring, len(rows)) for patch in patches]
    factors = np.array([patch.factor for patch in patches])[:, None]
    shears, moments = (values[row] * factors for values in beyond(list(rows), cuts)) if rows else (factors, factors)
    found, start = [], 0
    for loading in loadings:
        parts, own = [pressing[loading.thrust]] if loading.thrust else [], slice(start, start + len(loading.patches))
        if loading.patches:
            parts.append(Actions(tuple([patch.name for patch in loading.patches]), shears[own], moments[own]))
        found.append(_joined([*parts, *(load.actions(cuts) for load in loading.loads)]))
        start = own.stop
    return tuple(found)


def _joined(parts: Sequence[Actions]) -> Actions:
    if len(parts) == 1:
        return parts[0]
    names, shear, moment = zip(*parts, strict=True)
    return Actions(sum(names, ()), np.concatenate(shear), np.concatenate(moment))


def along(study: Study, member: Member, points: Ring) -> Ring:
    """A ring of the wall's frame, with x as the distance from a member's root."""
    return study.once(("along", member, *points), lambda: _along(study.wall.parts, member, points))


def _along(parts: Parts, member: Member, points: Ring) -> Ring:
    if member == "stem":
        return clockwise([(y - parts.root_level, x) for x, y in points])
    if member == "toe":
        return clockwise([(parts.toe_length - x, y) for x, y in points])
    return clockwise([(x - parts.back.root[0], y) for x, y in points])


def concrete_of(study: Study, member: Member) -> tuple[Ring, ...]:
    """The member's own outline, then its haunches; in the wall's frame."""

    def find() -> tuple[Ring, ...]:
        parts = study.wall.parts
        sides = {"stem": (parts.front, parts.back), "toe": (parts.front,), "heel": (parts.back,)}[member]
        own = parts.stem if member == "stem" else parts.slab_outline(sides[0])
        return own, *(clockwise([side.root, *side.haunch]) for side in sides if side.haunch)

    return study.once(("concrete", member), find)


def depths(study: Study, member: Member, cuts: Array) -> Array:
    """The member's thickness at each cut, in mm."""
    return 1000 * thickness(along(study, member, concrete_of(study, member)[0]), cuts)


def stem_loading(study: Study, case: Case) -> Loading:
    """Horizontal loads only: the stem's weight and the thrust's vertical part are left out, as the standards direct."""
    rules, root = study.rules, study.wall.parts.root_level
    patches = []
    if kh := case.wall_shaking.kh:
        name, factor = say("term.inertia"), kh * rules.concrete_unit_weight
        patches += [Patch(name, along(study, "stem", ring), factor) for ring in concrete_of(study, "stem")]
    for side, level, sign in (("back", case.water.back, 1), ("front", case.water.front, -1)):
        if (head := level - root) > 0:
            triangle = ((0.0, 0.0), (0.0, head), (head, 0.0))
            patches.append(Patch(say(f"term.{side}_water"), triangle, sign * rules.water_unit_weight))
    parts, loads = study.wall.parts, []
    centre = (parts.front.chord[1][0] + parts.back.chord[1][0]) / 2
    for name, load, _ in (applied(study, load) for load in case.loads):
        weight = load.vertical if on_stem(study, sum(load.x) / 2) else 0.0
        span = load.y[0] - root, load.y[1] - root
        block = shortest_block(study.wall, study.rules) if load.impact else None
        couple = weight * (centre - sum(load.x) / 2)
        loads.append(StemLoad(name, load.horizontal + kh * weight, span, couple, block, parts.height - root))
    pressing = replace(case, surcharges=case.on_stem) if case.on_stem else case
    return Loading(tuple(patches), back_pressure(study, pressing, root), None, tuple(loads))


def slab_loading(
    study: Study, case: Case, member: Member, reaction: tuple[Point, ...], thrust: EarthPressure
) -> Loading:
    rules, parts, kv = study.rules, study.wall.parts, case.wall_shaking.kv
    concrete = concrete_of(study, member)
    patches: list[tuple[Words, Ring, float]] = [
        (say("term.self_weight"), ring, (1 - kv) * study.concrete_weight) for ring in concrete
    ]
    patches += water_on_slab(study, case.water, member, concrete)
    if member == "heel":
        carried = ("back_soil",)
    else:
        carried = ("channel_water", "front_soil") if rules.toe_carries_soil else ("channel_water",)
    for body in bodies(study, case.water):
        if body.kind.startswith(carried):
            patches.append((say(f"term.{body.kind}"), body.section.ring, body.unit_weight - kv * body.inertial_weight))
    for name, load, _ in (applied(study, load) for load in case.loads):
        if load.vertical:
            patches.append((name, *slab_patch(load)))
    if member == "heel":
        for load in over_heel(study, case):
            factor = 1 - kv if kv and rules.surcharge_inertia else 1.0
            patches.append((name_of(load), _under((load.start, 1.0), (load.end, 1.0)), factor * load.pressure))
        if abs(thrust.vertical) > ROUNDING and rules.heel_vertical_pressure:
            triangle = heel_triangle(parts.back.root[0], parts.base_width)
            patches.append((say("term.vertical_pressure"), triangle, thrust.vertical))
    if reaction:  # a base on piles has none
        patches.append((say("term.ground_reaction"), _under(*reaction), -1.0))
    return Loading(tuple(Patch(name, along(study, member, ring), factor) for name, ring, factor in patches))


def _under(*points: Point) -> Ring:
    """The area between a line of intensities and zero."""
    return (points[0][0], 0.0), *points, (points[-1][0], 0.0)
