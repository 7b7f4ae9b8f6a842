"""One load case of a wall on piles."""

from __future__ import annotations

import numpy as np

from ...language import say
from ...model.project import Levels
from ..core.context import Study
from ..core.expression import Value, maximum
from ..core.forces import Force, Resultant
from ..core.formula import SILENT, Stage, Working, formula
from ..core.verdict import OutOfRange, compare, not_checked
from ..loads.cases import Case
from ..loads.weights import soil_bodies, soil_on_base
from ..stability.check import Stability
from .body import Forces, check_body
from .capacity import Capacity, capacity_of
from .drag import check_drag
from .group import Loads, Reactions, block_horizontal, block_moment, block_vertical, solve_group
from .head import check_head
from .liquefied import on_intact_ground
from .results import PileCase
from .shaft import piles_of, rules_of
from .small_capacity import small_capacity
from .small_pipe import check_pipe, magnified_shift, magnifier
from .springs import springs_of, subgrade_of


@formula("delta_allowed", "piles.displacement")
def allowable_shift(delta_least: Value, r: Value, D_pile: Value) -> Value:
    """許容変位, mm. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return maximum(delta_least, r * D_pile * 1e3)


def stand_on_piles(study: Study, case: Case, forces: list[Force]) -> tuple[Stability, PileCase | None]:
    total = Resultant.of([*forces, *_soil_on_toe(study, case)])
    try:
        stages, found = check_piles(on_intact_ground(study) if case.intact else study, case, total)
    except OutOfRange as stop:
        return Stability(total, (Stage("pile_reactions", (), (not_checked("piles", stop.reason, case.id),)),)), None
    return Stability(total, stages), found


def _soil_on_toe(study: Study, case: Case) -> list[Force]:
    """The soil on the toe, where the standard leaves it out because it steadies a spread base. It loads a pile."""
    if study.rules.front_soil_weight:
        return []
    found, shaking, level = [], case.wall_shaking, 0.0 if case.water.lined else case.water.front
    rings = soil_on_base(study)[0]
    for body in study.once(("toe soil", level), lambda: soil_bodies(study, "back", rings, Levels(level, level))):
        mass, (x, y) = body.section.area * body.inertial_weight, body.section.centroid
        found.append(Force(say("term.pile_toe_soil"), body.weight - shaking.kv * mass, x, shaking.kh * mass, y))
    return found


def check_piles(study: Study, case: Case, total: Resultant) -> tuple[tuple[Stage, ...], PileCase]:
    """The piles' reactions and their checks in one case. `total` is per metre of wall, about the toe."""
    piles, length, work = piles_of(study), study.wall.length, Working()
    axial_spring, springs = subgrade_of(study).axial, springs_of(study, case.limits.seismic)
    centre = work.given("x_group", sum(row.x * row.count for row in piles.rows) / piles.total)
    moments = {"M_r": total.resisting_moment, "M_o": total.overturning_moment}
    loads = Loads(
        work(block_vertical, sum_V=total.vertical, L=length),
        work(block_horizontal, sum_H=total.horizontal, L=length),
        work(block_moment, sum_V=total.vertical, x_group=centre, L=length, **moments),
    )
    rows = [(centre - row.x, row.count) for row in piles.rows]
    reactions = solve_group(work, loads, rows, axial_spring, springs.head)

    curves, axial, beam = {}, reactions.axial, springs.beam
    if piles.given.head == "fixed":
        curves["fixed"] = beam.moved(reactions.shift / 1000, reactions.turn / 1000)
    if not curves or rules_of(study).hinged_envelope:
        curves["hinged"] = beam.hinged(reactions.shear)
        if len(rows) > 1:  # with hinged heads, the axial forces do not depend on K1
            axial += solve_group(SILENT, loads, rows, axial_spring, (springs.head[0], 0.0, 0.0)).axial
    moment, shear = np.abs([(each.moment, each.shear) for each in curves.values()]).max(axis=(0, 2)).tolist()
    forces, head = Forces(max(axial), min(axial), moment, shear), check_head(study, case, reactions)
    if piles.given.small:
        capacity = small_capacity(study, case.limits)
        body = check_pipe(study, case, forces, capacity)
    else:
        capacity, body = capacity_of(study, case.limits), check_body(study, case, forces)
    drag = check_drag(study, case, forces.most, capacity)
    stages = Stage("pile_reactions", work.steps), _limits(study, case, reactions, capacity), *drag
    return stages, PileCase(springs, capacity, loads, reactions, curves, forces, body, head)


def _limits(study: Study, case: Case, reactions: Reactions, capacity: Capacity) -> Stage:
    work, given, moved = Working(), piles_of(study).given, abs(reactions.shift)
    if given.small:
        moved = work(
            magnified_shift, m_sway=magnifier(study, case, work, max(reactions.axial)), delta_x=reactions.shift
        )
        allowed = work.given("delta_allowed", rules_of(study).small.displacement)
    else:
        least, share = rules_of(study).displacement
        allowed = work(allowable_shift, delta_least=least, r=share, D_pile=given.diameter)
    push = compare("pile_push", "N_push", max(*reactions.axial, 0.0), capacity.push, case.id)
    pull = compare("pile_pull", "N_pull", max(0.0, -min(reactions.axial)), capacity.pull, case.id)
    shift = compare("pile_shift", "delta_abs", moved, allowed, case.id)
    return Stage("pile_limits", work.steps, (push, pull, shift))
