"""Earth pressure by a coefficient that the user gives, that of 別表第二 under its conditions, or that at rest.

A coefficient describes the soil and a uniform surcharge. Line loads, horizontal loads and an upper wall add to it what
they add to the trial wedges. Where it does not apply by itself, it is still the least pressure that is taken.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.profile import FAR, Profile
from ...geom.tolerances import ROUNDING
from ...geom.wedge import SLOPE_BASE
from ...language import Text, say
from ...model.project import Soil
from ...model.rules.general import TableUse
from ..core.context import Study, deciding_height
from ..core.formula import Working
from ..core.planes import back_plane
from . import formulas
from .at_rest import at_rest
from .calculated import calculated_pressure
from .diagram import Curve, direction_of, sampled
from .setting import Setting, sector
from .thrust import Coefficient, EarthPressure, by_formula, greater

_LEVEL = 0.02  # m: ground that rises no more than this is level, within a survey's roughness
_NEAR = 45.0  # degrees: among several soils, a coefficient holds at the levels where its soil lies over this slip plane
_ON_LIMIT = 1e-6  # degrees: an angle this near to a limit of the table is within it
# Degrees for each unit by which a seismic thrust exceeds a static one. The standards' δ on a virtual back grows about
# as fast with kh, so it stands unless the coefficient is over that of the soil's φ.
_SHAKEN_RATE = 110.0


class _Given(NamedTuple):
    method: str
    form: Coefficient
    delta: float
    alone: bool  # otherwise the calculated thrust is taken where it is the greater
    doubt: Text | None = None


def has_coefficient(setting: Setting) -> bool:
    return setting.study.wall.at_rest or any(map(_is_given, setting.soils.each))


def table_applies(setting: Setting) -> bool:
    """Whether 別表第二 alone gives the thrust of the soil."""
    use, (soil, *others) = setting.study.rules.pressure_table, setting.soils.each
    if others or setting.case.tiered or setting.study.wall.at_rest or not (use and soil.by_table):
        return False
    return not _broken_condition(setting.study, use, _ground_in_reach(setting), setting.surcharge)


def _ground_in_reach(setting: Setting) -> Profile:
    backfill = setting.study.wall.ground.backfill
    return setting.study.once(
        ("in reach", setting.reach), lambda: backfill.between(float(backfill.x[0]), setting.reach)
    )


def _is_given(soil: Soil) -> bool:
    return bool(soil.by_table or soil.pressure_coefficient)


def given_pressure(setting: Setting) -> EarthPressure:
    if len(setting.soils.each) > 1:
        return _among_other_soils(setting)
    soil, work = setting.soils.mean, Working()
    given = _given(setting, work, soil)
    pressure = replace(by_formula(setting, work, given.method, given.form, given.delta), doubt=given.doubt)
    if given.doubt:
        return pressure
    if soil.cohesion and given.alone:
        setting.study.note("cohesion_left_out", soil=soil.name)
    if given.alone and not setting.burden.without_concentrated:
        return pressure
    calculated = calculated_pressure(setting)
    if calculated.diagram.distributed is not calculated.diagram.total:
        setting.study.note("coefficient_and_loads", soil=soil.name)
        diagram = pressure.diagram._replace(total=calculated.diagram.on(pressure.diagram.total), surcharge=None)
        pressure = replace(pressure.with_diagram(diagram, say("term.with_concentrated")), doubt=calculated.doubt)
    if given.alone:
        return pressure
    static = setting.shaking and setting.in_soil and not setting.study.wall.at_rest
    return greater(pressure, calculated, _SHAKEN_RATE) if static else greater(pressure, calculated)


def _given(setting: Setting, work: Working, soil: Soil) -> _Given:
    study, shaken = setting.study, bool(setting.shaking)
    if study.wall.at_rest:
        K, delta = at_rest(setting, work, soil)
        form = Coefficient(K, soil.unit_weight, setting.surcharge, setting.equivalent_height)
        return _Given("at-rest", form, delta, alone=False)
    use = study.rules.pressure_table
    if soil.by_table and use:
        return _by_table(setting, work, soil, use)
    seismic = soil.seismic_pressure_coefficient if shaken else None
    if seismic and soil.pressure_coefficient and seismic < soil.pressure_coefficient:
        study.note("seismic_coefficient_raised", soil=soil.name, given=seismic, K=soil.pressure_coefficient)
        seismic = soil.pressure_coefficient
    K = work.given("K", seismic or soil.pressure_coefficient, say("term.as_given"))
    study.note("coefficient_given", soil=soil.name)
    if shaken and not seismic:
        study.note("seismic_calculated", soil=soil.name)
    form = Coefficient(K, soil.unit_weight, setting.surcharge, setting.equivalent_height)
    return _Given("given", form, _friction(setting, work, soil, bool(seismic)), alone=not shaken or bool(seismic))


def _friction(setting: Setting, work: Working, soil: Soil, seismic: bool = False) -> float:
    """δ for a coefficient. A static one keeps the static δ on a virtual back: it does not grow with kh, so the steeper
    thrust of an earthquake would only steady the wall."""
    return setting.friction.angle(work, soil.friction_angle, setting.theta if seismic else 0.0, setting.local_slope)


def _by_table(setting: Setting, work: Working, soil: Soil, use: TableUse) -> _Given:
    study, plane, q = setting.study, setting.plane, setting.surcharge
    ground = _ground_in_reach(setting)
    highest = float(ground.y.max())
    # Under an upper wall the ground is no slope that the table knows, and the wedges take its place.
    key = "table's conditions", ground, bool(q)
    broken = None if setting.case.tiered else study.once(key, lambda: _broken_condition(study, use, ground, q))
    refused = broken and use.otherwise != "wedge"
    if broken and not refused:
        study.note("table_not_used", why=broken)
    recalculated = setting.shaking and use.seismic == "calculated"
    if recalculated and not broken:
        study.note("seismic_calculated", soil=soil.name)
    K = work.given("K", study.rules.soil_classes[str(soil.soil_class)].coefficient, "別表第二")
    if use.rise_as_surcharge and not setting.case.tiered:
        q += soil.unit_weight * max(0.0, highest - plane.top[1])
    q = work(formulas.surcharge_beyond_table, q_all=q, q_0=use.built_in_surcharge)
    if use.horizontal:
        delta = work.given("delta", -plane.angle, say("term.acts_horizontally"))
    else:
        delta = _friction(setting, work, soil)
    form, alone = Coefficient(K, soil.unit_weight, q, setting.equivalent_height), not (broken or recalculated)
    doubt = say("note.table_refused", why=broken) if refused else None
    return _Given("table", form, delta, alone and not setting.case.tiered, doubt)


def _broken_condition(study: Study, use: TableUse, ground: Profile, q: float) -> Text | None:
    angle, (least, most) = back_plane(study, 0.0).angle, use.back_angle
    rise = float(ground.y.max()) - study.wall.parts.height
    climbs = np.interp(ground.x + SLOPE_BASE, ground.x, ground.y) - ground.y
    slope = float(np.degrees(np.arctan2(climbs.max(), SLOPE_BASE)))
    if use.exposed_height and deciding_height(study.wall, study.rules) > use.exposed_height + ROUNDING:
        return say("note.table_height", limit=use.exposed_height)
    if not least - _ON_LIMIT <= angle <= most + _ON_LIMIT:
        return say("note.table_angle", angle=angle, least=least, most=most)
    if rise > _LEVEL and (rise > use.rise + ROUNDING or slope > use.slope + _ON_LIMIT):
        return say("note.table_rise", rise=use.rise, slope=use.slope)
    if rise > _LEVEL and q and not use.rise_with_surcharge:
        return say("note.table_surcharge")
    return None


def _among_other_soils(setting: Setting) -> EarthPressure:
    """The calculated pressure, raised to K·(q + Σγh) at the levels of each soil that has a coefficient. That
    soil's cohesion is left out, as it is where the soil is alone."""
    for soil in filter(_is_given, setting.soils.each):
        if soil.cohesion:
            setting.study.note("cohesion_left_out", soil=soil.name)
    setting = setting._replace(soils=setting.soils.without_cohesion(_is_given))
    plane, soils, calculated = setting.plane, setting.soils, calculated_pressure(setting)
    near = shapely.make_valid(sector(plane, min(_NEAR, (90.0 + plane.angle) / 2)))
    near = near.intersection(shapely.box(-FAR, plane.foot[1], FAR, plane.top[1]))
    spans = []
    for soil, region in zip(soils.each, soils.regions, strict=True):
        if _is_given(soil):
            setting.study.note("coefficient_among_layers", soil=soil.name)
        if _is_given(soil) or setting.study.wall.at_rest:
            given = _given(setting, Working(), soil)
            calculated = replace(calculated, doubt=calculated.doubt or given.doubt)
            parts = shapely.get_parts(region.intersection(near))
            spans += [(given, *(plane.top[1] - part.bounds[i] for i in (3, 1))) for part in parts if part.area]
    depths, (thrusts,) = sampled(calculated.diagram.distributed, marks=[end for _, *ends in spans for end in ends])
    middles, bands, raised = (depths[1:] + depths[:-1]) / 2, np.diff(thrusts), False
    for given, top, bottom in spans:
        force = given.form.K * (soils.overburden(middles) + given.form.q) * np.diff(depths)
        least = np.outer(direction_of(plane, given.delta), force)
        governs = (least[0] > bands[0]) & (middles > top) & (middles < bottom)
        bands, raised = np.where(governs, least, bands), raised or governs.any()
    if not raised:
        return calculated
    distributed = Curve.greatest_so_far(depths[1:], np.cumsum(bands, axis=1))
    diagram = calculated.diagram._replace(total=calculated.diagram.on(distributed), distributed=distributed)
    return calculated.with_diagram(diagram, say("term.raised_to_coefficient"))
