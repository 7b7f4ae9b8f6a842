"""The active thrust of one soil, from its strength: by Coulomb's formula if it applies, else by the trial wedge."""

from __future__ import annotations

from dataclasses import replace

from ...geom.profile import TOUCH
from ...geom.wedge import Fan, Plane
from ...language import Text, say
from ...model.project import Soil
from ..core.context import Study
from ..core.formula import Working, present
from ..loads.cases import Case
from . import formulas
from .thrust import Coefficient, EarthPressure, as_triangle, components
from .trial_wedge import Burden, Friction, Peak, WedgeProblem, record, search

_NO_WEDGE = 0.1  # degrees: where no slip plane can be steeper, the crack reaches the foot
_LOAD_EDGE = 0.01  # m: a load that starts or ends this near to a wedge's edge covers that edge


def wedge_problem(
    study: Study,
    case: Case,
    plane: Plane,
    in_soil: bool,
    water: float,
    soil: Soil,
    work: Working,
    cohesive: bool = True,
) -> WedgeProblem:
    shaking = case.soil_shaking
    work.given("H", plane.height)
    work.given("alpha", plane.angle)
    theta = work(formulas.seismic_angle, kh=shaking.kh, **present(kv=shaking.kv)) if shaking else 0.0
    c = soil.cohesion if soil.cohesion and cohesive and study.rules.backfill_cohesion else 0.0
    if soil.cohesion and not c:
        study.note("cohesion_ignored" if cohesive else "cohesion_left_out", soil=soil.name)
    crack = work(formulas.crack_depth, c=c, gamma=soil.unit_weight, phi=soil.friction_angle) if c else 0.0
    if c:
        study.note("cohesion_counted", soil=soil.name, depth=crack)
    line, loads = case.tiered or (study.wall.ground.backfill, case.surcharges)
    if in_soil:
        friction = Friction(None, bool(case.tiered) or study.rules.broken_slope == "local")
    else:
        shares = study.rules.wall_friction
        friction = Friction(
            shares.seismic if shaking else shares.drainage_mat if study.wall.drainage_mat else shares.normal
        )
    gamma_sub = study.submerged_weight(soil) if water > 0 else None
    fan, burden = Fan(plane, line, crack, water), study.once(loads, lambda: Burden.of(loads))
    return WedgeProblem(
        fan, soil.unit_weight, gamma_sub, soil.friction_angle, c, friction, shaking, theta, loads, burden
    )


def calculated_pressure(
    study: Study, case: Case, plane: Plane, in_soil: bool, water: float, soil: Soil
) -> EarthPressure:
    work = Working()
    trial = wedge_problem(study, case, plane, in_soil, water, soil, work)
    if trial.fan.steepest <= _NO_WEDGE:
        work.given("P", 0.0)
        doubt = say("note.no_thrust") if plane.foot[1] == 0 else None
        return EarthPressure(plane, in_soil, "trial-wedge", trial.gamma, 0.0, 0.0, (), work.steps, doubt=doubt)
    peak = search(trial)
    q = _uniform_surcharge(trial, peak) if study.rules.pressure_method == "coulomb" else None
    if q is None:
        if study.rules.pressure_method == "coulomb":
            study.note("wedge_instead")
        force, delta = record(trial, peak, work)
        if force <= 0:
            force = work.given("P", 0.0, say("note.no_pull"))
        forces = as_triangle(work, plane, trial.gamma, force, delta)
        pressure = EarthPressure(plane, in_soil, "trial-wedge", trial.gamma, force, delta, forces, work.steps)
    else:
        beta = work.given("beta", trial.fan.first_slope)
        delta = trial.friction.angle(work, trial.phi, trial.theta, beta)
        seismic = present(theta=trial.theta, kv=trial.shaking.kv)
        K = work(formulas.active_coefficient, phi=trial.phi, alpha=plane.angle, delta=delta, beta=beta, **seismic)
        pressure = by_coefficient(study, trial, work, "coulomb", K, q, delta)
    return replace(pressure, peak=peak, wedge=trial.fan.outline(peak.omega), doubt=doubt_of(study, case, trial, peak))


def by_coefficient(
    study: Study, trial: WedgeProblem, work: Working, method: str, K: float, q: float, delta: float
) -> EarthPressure:
    plane, in_soil = trial.fan.plane, trial.friction.share is None
    closed_form = Coefficient(K, trial.gamma, q, study.rules.surcharge_thrust == "equivalent-height")
    force, shares = closed_form.shares(work, plane.height)
    forces = components(work, plane, delta, force, shares)
    return EarthPressure(plane, in_soil, method, trial.gamma, force, delta, forces, work.steps, closed_form)


def _uniform_surcharge(trial: WedgeProblem, peak: Peak) -> float | None:
    """The pressure on the governing wedge, if that wedge is the plain one that Coulomb's formula describes."""
    fan = trial.fan
    start, end = fan.plane.top[0], fan.last_x if _runs_off(trial, peak) else peak.cuts.exit_x + _LOAD_EDGE
    if trial.c or trial.gamma_sub is not None or not fan.straight_to(end):
        return None
    acting = [load for load in trial.surcharges if load.start < end and load.end > start]
    if any(load.shear or load.start > start + _LOAD_EDGE or load.end < end for load in acting):
        return None
    return sum(load.pressure for load in acting)


def _runs_off(trial: WedgeProblem, peak: Peak) -> bool:
    """Whether only the end of the given line stopped a wedge that would have grown for as long as the slope."""
    return peak.cuts.exit_x >= trial.fan.last_x - TOUCH and trial.fan.last_slope + trial.theta > trial.phi


def doubt_of(study: Study, case: Case, trial: WedgeProblem, peak: Peak) -> Text | None:
    if _runs_off(trial, peak):
        return say("note.too_steep", beta=trial.fan.last_slope, theta=trial.theta, phi=trial.phi)
    slope = trial.fan.steepest_slope_before(peak.cuts.exit_x)
    if slope > trial.phi and not trial.c and not case.tiered:
        study.note("steep_ground", beta=round(slope, 1), phi=trial.phi)
    return None
