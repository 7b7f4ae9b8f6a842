"""The active pressure from the soils' strength: wedges at all depths, or Coulomb's formula where it says the same."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geom.profile import TOUCH, Array
from ...language import Text, say
from ...model.project import Soil
from ..core.formula import SILENT, Silent, Working, present
from . import formulas
from .burden import Burden
from .diagram import Curve, PressureDiagram, depths_of, diagram_of, direction_of
from .search import DepthSearch, Governing, Wedges, search_foot
from .setting import Friction, Setting, Soils
from .thrust import Coefficient, EarthPressure, by_formula
from .trial_wedge import StraightWedges
from .wedge_memory import recalled

_AGREEMENT = 0.003  # the share within which the formula must match the wedges for it to be printed in their place
_PAST_EXIT = 0.01  # m: a wedge that ends at the edge of a load or a drop is cut short by it, and is not Coulomb's
_NEARLY_LEVEL = 1.0  # degrees


class _Plain(NamedTuple):
    """One slope under one surcharge."""

    beta: float
    q: float
    more_beyond: bool  # higher ground or a heavier load, which a wedge above the foot may feel


def calculated_pressure(setting: Setting) -> EarthPressure:
    """Raises OutOfRange where no greatest thrust exists."""
    return recalled(setting, _by_wedges)


def _by_wedges(setting: Setting) -> EarthPressure:
    study, soils, work = setting.study, setting.soils, Working()
    wedges = _wedges(setting, work)
    peak, wedge, friction = search_foot(wedges, work)
    force = wedge.force if wedge.force > 0 else work.given("P", 0.0, say("note.no_pull"))
    wedge, runs_off = wedge._replace(force=force), _runs_off(setting, wedge)
    plain = _plain(wedges, setting.fan.last_x if runs_off else wedge.cuts.exit_x + _PAST_EXIT) if force else None
    if plain and not plain.more_beyond:  # every wedge above is a smaller copy of the one at the foot
        shape = _coefficient(SILENT, setting, 1.0, plain).diagram(setting.plane, wedge.delta, setting.third)
        diagram = shape.along(*(force * share for share in direction_of(setting.plane, wedge.delta)))
    else:
        diagram = _searched(wedges, wedge, friction)
    method, steps = "layered" if len(soils.each) > 1 else "trial-wedge", setting.steps + work.steps
    pressure = EarthPressure(diagram, setting.in_soil, method, soils.mean.unit_weight, force, wedge.delta, steps)
    reason = "term.for_true_drop" if wedges.approximate else "term.upper_wedge_governs"
    pressure = pressure.with_diagram(diagram, say(reason))
    if study.rules.pressure_method == "coulomb":
        formula = plain and _by_coulomb(setting, plain)
        if plain and formula and (runs_off or _agree(formula, pressure, plain.more_beyond)):
            pressure = formula
        else:
            study.note("wedge_instead")
    if force:
        pressure = replace(pressure, peak=peak, wedge=wedge.outline)
    doubt = _doubt(setting, pressure, wedge.phi, runs_off)
    return replace(pressure, doubt=doubt) if doubt else pressure


def _wedges(setting: Setting, work: Working) -> Wedges:
    study, soils = setting.study, setting.soils.each
    for soil in soils:
        if soil.cohesion:
            strength = {"c": soil.cohesion, "gamma": soil.unit_weight, "phi": soil.friction_angle}
            study.note("cohesion_counted", soil=soil.name, depth=formulas.crack_depth(**strength))
            top = setting.plane.top[0]
            if len(soils) == 1 and (uniform := setting.burden.uniform(top, top + setting.plane.height)):
                work(formulas.crack_depth, **strength, **present(q=uniform[0]))
    soil = setting.soils.mean
    if len(soils) > 1:
        study.note("layered")
    if len(soils) > 1 or soil.cohesion:
        return _bent_wedges(setting)
    return _straight_wedges(setting, soil)


def _bent_wedges(setting: Setting) -> Wedges:
    from .bent_wedge import BentWedges

    return BentWedges(setting)


def _straight_wedges(setting: Setting, soil: Soil) -> StraightWedges:
    gamma_sub = setting.study.submerged_weight(soil) if setting.water > 0 else None
    return StraightWedges(setting, soil.unit_weight, gamma_sub, soil.friction_angle)


def _searched(wedges: Wedges, wedge: Governing, friction: Friction) -> PressureDiagram:
    """The diagram from wedges at all depths, given the one at the foot."""
    setting = wedges.setting
    plane, burden = setting.plane, setting.burden
    foot = wedge.force * np.array(direction_of(plane, wedge.delta))
    one_triangle = setting.third and (setting.in_soil or setting.study.rules.stem_pressure == "back-calculated")
    if one_triangle and isinstance(wedges, StraightWedges) and not burden.without_concentrated:
        return diagram_of(plane, Curve.polynomial(plane.height, foot.tolist(), plane.height**-2), None, True)
    marks = [*(bed.top for bed in setting.soils.beds), plane.top[1] - setting.water]
    depths = depths_of(plane.height, marks)
    search = DepthSearch(wedges, depths, friction)

    def curve(loads: Burden, known: Array | None) -> tuple[Curve, Array]:
        found, angles = search.curve(loads, known)
        if wedges.approximate:
            found = Curve.greatest_so_far(depths, found.thrusts[:, 1:] * _for_true_drop(setting, depths, loads))
        return found, angles

    (total, angles), spread = curve(burden, foot), burden.without_concentrated
    if spread and isinstance(wedges, StraightWedges):
        reach = max(wedge.cuts.exit_x, setting.fan.cut(angles, depths[:-1, None]).exit_x.max())
        if not burden.concentrated[burden.x[:-1] < reach].any():  # no governing wedge carries one, so they add nothing
            spread = None
    return diagram_of(plane, total, spread and curve(spread, None)[0], setting.third)


def _for_true_drop(setting: Setting, depths: Array, burden: Burden) -> Array:
    """At each depth, by what factor slices misjudge a steep drop in the ground. It is found in the mean soil without
    cohesion, where straight wedges are exact."""
    soil = setting.soils.mean._replace(cohesion=0.0)
    setting = setting._replace(study=replace(setting.study, notes={}), soils=Soils.only(soil, setting.plane))
    exact, sliced = (
        DepthSearch(wedges, depths, setting.friction).curve(burden)[0].thrusts[0, 1:]
        for wedges in (_straight_wedges(setting, soil), _bent_wedges(setting))
    )
    return np.divide(exact, sliced, np.ones(len(depths)), where=sliced > 0)


def _plain(wedges: Wedges, exit_x: float) -> _Plain | None:
    """The ground under the wedge that ends at x, if Coulomb's formula describes that wedge."""
    setting = wedges.setting
    if not isinstance(wedges, StraightWedges) or wedges.gamma_sub is not None:
        return None
    ground = setting.fan.straight_to(exit_x)
    load = ground and setting.burden.uniform(setting.plane.top[0], exit_x)
    return _Plain(ground[0], load[0], ground[1] or load[1]) if ground and load else None


def _coefficient(work: Silent, setting: Setting, K: float, plain: _Plain) -> Coefficient:
    beta, q, _ = plain
    if q and round(beta, 6) and round(setting.plane.angle, 6):
        q = work(formulas.surcharge_on_slope, q_all=q, alpha=setting.plane.angle, beta=beta)
    return Coefficient(K, setting.soils.mean.unit_weight, q, setting.equivalent_height)


def _by_coulomb(setting: Setting, plain: _Plain) -> EarthPressure | None:
    work, phi, alpha, beta = Working(), setting.soils.mean.friction_angle, setting.plane.angle, plain.beta
    delta = setting.friction.angle(work, phi, setting.theta, work.given("beta", beta))
    if alpha + delta + setting.theta >= 90:
        return None
    seismic = present(theta=setting.theta, kv=setting.shaking.kv)
    K = work(formulas.active_coefficient, phi=phi, alpha=alpha, delta=delta, beta=beta, **seismic)
    return by_formula(setting, work, "coulomb", _coefficient(work, setting, K, plain), delta)


def _agree(formula: EarthPressure, wedges: EarthPressure, at_all_depths: bool) -> bool:
    if at_all_depths and wedges.diagram.distributed is not wedges.diagram.total:
        return False
    if at_all_depths and not math.isclose(formula.height, wedges.height, rel_tol=_AGREEMENT):
        return False
    return math.isclose(formula.horizontal, wedges.horizontal, rel_tol=_AGREEMENT)


def _runs_off(setting: Setting, wedge: Governing) -> bool:
    """Whether only the end of the given line stopped a wedge that would have grown for as long as the slope."""
    fan = setting.fan
    at_the_end = wedge.force > 0 and wedge.cuts.exit_x >= fan.last_x - TOUCH
    return at_the_end and fan.last_slope + setting.theta > wedge.phi


def _doubt(setting: Setting, pressure: EarthPressure, phi: float, runs_off: bool) -> Text | None:
    """Why the thrust cannot be relied on. What merely needs a look becomes a note."""
    study, fan = setting.study, setting.fan
    cohesive = any(bed.soil.cohesion for bed in setting.soils.beds)
    if not pressure.peak:
        return say("note.no_thrust") if cohesive and not pressure.force and setting.plane.foot[1] <= 0 else None
    if runs_off:
        return say("note.too_steep", beta=fan.last_slope, theta=setting.theta, phi=phi)
    exit_x = pressure.peak.cuts.exit_x
    if exit_x > fan.last_x and abs(fan.last_slope) > _NEARLY_LEVEL:
        study.note("ground_ends_on_slope", x=study.wall.frame.site((fan.last_x, 0.0))[0], beta=round(fan.last_slope, 1))
    if not cohesive and not setting.case.tiered and (slope := fan.steepest_slope_before(exit_x)) > phi:
        study.note("steep_ground", beta=round(slope, 1), phi=phi)
    return None
