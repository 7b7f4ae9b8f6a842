"""Checking a wall that stands by its weight: gravity, leaning, block, large block and mixed."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...geom.section import Point
from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.project import Member
from ..core.context import Study
from ..core.forces import Force, Resultant
from ..core.formula import Working
from ..core.planes import along_line, root_level
from ..core.verdict import OutOfRange, governing, not_checked, severity
from ..earth_pressure.choose_method import back_pressure, earth_pressure
from ..earth_pressure.for_stability import stability_pressure
from ..earth_pressure.thrust import EarthPressure
from ..loads.cases import Case, study_in
from ..members.demand import scan
from ..members.member_loads import depths, slab_loading
from ..members.plain_section import PlainSection, forces_above, plain_section, width_at
from ..results import Analysed, CaseResult
from ..stability.thrust_line import thrust_line
from .back_support import back_support
from .rigid_body import check_rigid_body, stopped

_LEVELS = 12  # at which the wall is cut
_UNDER_IMPACT = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0, 1.25, 1.5, 2.0)  # m: where its stress peaks, and quickly
_UNDER_JOINT = 1e-4  # m: where the width of a gravity base is read, just under its blocks
_CREST = 0.1  # m: a corner nearer to the crest is a chamfer
Thrusts = Callable[[float], list[Force]]
Sections = dict[tuple[Member, float], PlainSection]


def check_wall(study: Study, cases: list[Case]) -> Analysed:
    solved = [_solve(study_in(study, case), case) for case in cases]
    places = _places(study, [sections for _, sections in solved])
    results = []
    for result, sections in solved:
        named = ((name, sections[place]) for name, place in places.items() if place in sections)
        kept = (
            section._replace(name=name, checks=tuple(replace(check, section=name) for check in section.checks))
            for name, section in named
        )
        results.append(replace(result, plain_sections=tuple(kept)))
    return Analysed(tuple(results))


def _places(study: Study, solved: list[Sections]) -> dict[str, tuple[Member, float]]:
    """Each member's root, the named sections, and the worst place if it is another."""
    wall = study.wall
    places: dict[str, tuple[Member, float]] = {}
    for member in ("stem", "toe", "heel"):
        prefix = "wall" if member == "stem" else member
        places[f"{prefix}-root"] = member, 0.0
        if member == "stem" and wall.traits.on_gravity_wall:
            places["wall-base"] = member, -root_level(wall)
        places |= {own.name: (member, own.from_root) for own in wall.sections if own.member == member}
        found = [
            (governing(section.checks), place)
            for sections in solved
            for place, section in sections.items()
            if place[0] == member
        ]
        worst = max(((severity(check), -abs(place[1]), place) for check, place in found if check), default=None)
        if worst and worst[2] not in places.values():
            places[f"{prefix}-worst"] = worst[2]
    return places


def as_rigid_body(study: Study, case: Case) -> tuple[CaseResult, Thrusts | None]:
    """Stability and the line of thrust; and the earth pressure above any level, unless the case is stopped."""
    wall, root = study.wall, root_level(study.wall)
    try:
        # The blocks' own pressure is that for stability.
        upper = back_pressure(study, case, 0.0 if wall.traits.all_blocks else root)
        pressure, thrusts = (
            _mixed_thrusts(study, case, upper)
            if wall.traits.on_gravity_wall
            else (stability_pressure(study, case), None)
        )
    except OutOfRange as stop:
        return stopped(case, stop), None
    forces = thrusts(0.0) if thrusts else list(pressure.forces)
    if study.wall_rule.horizontal_thrust:
        forces = [
            force._replace(vertical=0.0, horizontal=float(np.hypot(force.vertical, force.horizontal)))
            for force in forces
        ]
    result = check_rigid_body(study, case, pressure, forces, upper)
    if study.wall_rule.overturning != "resultant":
        whole = wall.traits.all_blocks
        result = replace(result, thrust_line=thrust_line(study, case, upper, 0.0 if whole else root))
    return result, thrusts or upper.diagram.forces_above


def _solve(study: Study, case: Case) -> tuple[CaseResult, Sections]:
    wall, (result, thrusts) = study.wall, as_rigid_body(study, case)
    if not (thrusts and (pressure := result.earth_pressure)):
        return result, {}
    ground = result.stability.ground if result.stability else None
    sections = _wall_sections(study, case, thrusts, ground.back if ground else 0.0)
    reaction = ground.ends if ground else ()
    for member in ("toe", "heel"):
        if wall.parts.length_of(member) and not wall.traits.on_gravity_wall:
            if not reaction:
                return replace(
                    result, stopped=(*result.stopped, not_checked("slabs", say("note.no_reaction"), case.id))
                ), sections
            sections |= _slab_sections(study, case, member, reaction, pressure)
    return result, sections


def _mixed_thrusts(study: Study, case: Case, upper: EarthPressure) -> tuple[EarthPressure, Thrusts]:
    """The gravity base takes the blocks' reactions, and on its own back the lower part of the thrust that a wall
    of the full height with that back would take."""
    wall, joint = study.wall, root_level(study.wall)
    assert wall.footing
    rear = (wall.parts.base_width, 0.0), (width_at(wall.footing, joint - _UNDER_JOINT)[1], joint - _UNDER_JOINT)
    pressure = earth_pressure(study, case, along_line(study, rear, 0.0), in_soil=False)
    blocks, lower = upper.diagram, pressure.diagram.as_at_foot()

    def thrusts(level: float) -> list[Force]:
        if level >= joint - ROUNDING:
            return blocks.forces_above(level)
        whole, part = (Resultant.of(lower.forces_above(y)) for y in (level, joint))
        H, V = whole.horizontal - part.horizontal, whole.vertical - part.vertical
        y = (whole.overturning_moment - part.overturning_moment) / H if H else level
        return [*blocks.forces_above(joint), Force(say("term.base_pressure"), V, pressure.plane.x_at(y), H, y)]

    return pressure, thrusts


def _wall_sections(study: Study, case: Case, thrusts: Thrusts, back_reaction: float) -> Sections:
    """The wall's sections at many levels. `back_reaction` is the support from behind that its stability counts."""
    wall, root = study.wall, root_level(study.wall)
    ring, height = wall.parts.outline, wall.parts.height - root
    cuts = {height * i / _LEVELS for i in range(_LEVELS)} | {
        own.from_root for own in wall.sections if own.member == "stem"
    }
    if not wall.traits.stacked:
        cuts |= {y - root for _, y in ring if root < y < wall.parts.height - _CREST}
    elif wall.traits.on_gravity_wall:
        cuts |= {-root, -root / 2}
    for struck in (min(load.y[1] - root, height) for load in case.loads if load.impact):
        cuts |= {round(struck - depth, 6) for depth in _UNDER_IMPACT if depth < struck}
    found: Sections = {}
    for cut in cuts:
        level = root + cut
        front, back = width_at(ring, level)
        work = Working()
        forces = [*forces_above(study, case, ring, level, work), *thrusts(level)]
        forces += back_support(study, work, back_reaction, level)
        total = Resultant.about(forces, (front + back) / 2, level)
        found["stem", cut] = plain_section(study, case, work, "stem", cut, back - front, total)
    return found


def _slab_sections(
    study: Study, case: Case, member: Member, reaction: tuple[Point, ...], pressure: EarthPressure
) -> Sections:
    named = [own.from_root for own in study.wall.sections if own.member == member]
    cuts = np.concatenate((scan(study, member)[::4], named))
    names, shears, moments = slab_loading(study, case, member, reaction, pressure).actions(cuts)
    found: Sections = {}
    for column, (cut, depth) in enumerate(zip(cuts.tolist(), depths(study, member, cuts).tolist(), strict=True)):
        loads = zip(names, shears[:, column].tolist(), moments[:, column].tolist(), strict=True)
        total = Resultant.of([Force(name, 0.0, 0.0, shear, moment / shear) for name, shear, moment in loads if shear])
        found[member, cut] = plain_section(study, case, Working(), member, cut, depth / 1000, total)
    return found
