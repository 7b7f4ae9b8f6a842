"""Earth pressure by a coefficient that the user gives, or that of 別表第二 under the standard's conditions."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geom.profile import TOUCH, Profile
from ...geom.wedge import Plane
from ...language import Text, say
from ...model.project import Soil
from ...model.rules.general import TableUse
from ..core.context import Study
from ..core.formula import Working
from ..core.planes import back_plane
from ..loads.cases import Case
from . import formulas
from .calculated import by_coefficient, calculated_pressure, wedge_problem
from .thrust import EarthPressure
from .trial_wedge import WedgeProblem

_REACH = 1.5  # heights behind the plane within which the ground and its loads bear on the wall


def given_pressure(
    study: Study, case: Case, plane: Plane, in_soil: bool, water: float, soil: Soil
) -> EarthPressure | None:
    """None where the coefficient does not apply, and the thrust is to be calculated."""
    work = Working()
    trial = wedge_problem(study, case, plane, in_soil, water, soil, work, cohesive=False)
    start = float(study.wall.ground.backfill.x[0])
    end = max(plane.top[0], study.wall.parts.base_width) + _REACH * study.wall.parts.height
    ground = study.wall.ground.backfill.between(start, end)
    acting = [load for load in trial.surcharges if load.start < end and load.end > plane.top[0]]
    if case.tiered or any(load.is_line or load.shear for load in acting):
        study.note("coefficient_not_for_loads", soil=soil.name)
        return None
    # A coefficient knows only a uniform load, so the heaviest stretch stands for them all.
    q = max(
        (sum(other.pressure for other in acting if other.start <= load.start < other.end) for load in acting),
        default=0.0,
    )
    use = study.rules.pressure_table
    if soil.by_table and use:
        pressure = _by_table(study, trial, work, soil, use, ground, q)
        calculate = pressure and case.soil_shaking and use.seismic == "calculated"
    else:
        seismic = soil.seismic_pressure_coefficient if case.soil_shaking else None
        K = work.given("K", seismic or soil.pressure_coefficient, say("term.as_given"))
        study.note("coefficient_given", soil=soil.name)
        pressure = by_coefficient(study, trial, work, "given", K, q, _friction(trial, work))
        calculate = case.soil_shaking and not seismic
    if pressure and calculate:
        study.note("seismic_calculated", soil=soil.name)
        calculated = calculated_pressure(study, case, plane, in_soil, water, soil)
        return max(pressure, calculated, key=lambda found: found.horizontal) if not pressure.doubt else pressure
    return pressure


def _friction(trial: WedgeProblem, work: Working) -> float:
    return trial.friction.angle(work, trial.phi, trial.theta, trial.fan.first_slope)


def _by_table(
    study: Study, trial: WedgeProblem, work: Working, soil: Soil, use: TableUse, ground: Profile, q: float
) -> EarthPressure | None:
    rise = max(0.0, float(ground.y.max()) - study.wall.parts.height)
    broken = _broken_condition(study, use, ground, rise, q)
    if broken and use.otherwise == "wedge":
        study.note("table_not_used", why=broken)
        return None
    K = work.given("K", study.rules.soil_classes[str(soil.soil_class)].coefficient, "別表第二")
    if use.rise_as_surcharge:
        q += soil.unit_weight * max(0.0, float(ground.y.max()) - trial.fan.plane.top[1])
    q = work(formulas.surcharge_beyond_table, q_all=q, q_0=use.built_in_surcharge)
    delta = (
        work.given("delta", -trial.fan.plane.angle, say("term.acts_horizontally"))
        if use.horizontal
        else _friction(trial, work)
    )
    pressure = by_coefficient(study, trial, work, "table", K, q, delta)
    return replace(pressure, doubt=say("note.table_refused", why=broken)) if broken else pressure


def _broken_condition(study: Study, use: TableUse, ground: Profile, rise: float, q: float) -> Text | None:
    angle, (least, most) = back_plane(study, 0.0).angle, use.back_angle
    slope = float(np.degrees(np.arctan2(np.diff(ground.y), np.diff(ground.x))).max())
    if use.exposed_height and study.wall.exposed_height > use.exposed_height + 1e-9:
        return say("note.table_height", limit=use.exposed_height)
    if not least - 1e-6 <= angle <= most + 1e-6:
        return say("note.table_angle", angle=angle, least=least, most=most)
    if rise > TOUCH and (rise > use.rise + 1e-9 or slope > use.slope + 1e-6):
        return say("note.table_rise", rise=use.rise, slope=use.slope)
    if rise > TOUCH and q and not use.rise_with_surcharge:
        return say("note.table_surcharge")
    return None
