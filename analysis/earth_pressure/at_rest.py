"""At-rest pressure (静止土圧), on a wall that cannot yield: one coefficient, with no friction on the wall."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...language import say
from ...model.project import Soil
from ..core.expression import Value, maximum, sin, sqrt, tan
from ..core.formula import Working, formula, present
from ..loads.cases import Shaking
from .calculated import calculated_pressure
from .setting import Setting, setting_of


@formula("K_0", "at_rest_coefficient")
def at_rest_coefficient(r: Value, phi: Value, beta: Value = 0) -> Value:
    """静止土圧係数, dimensionless. Recalled from Jaky's formula, with Eurocode 7's factor for a slope; unconfirmed."""
    return maximum(r, 1 - sin(phi)) * (1 + sin(beta))


@formula("K_0E")
def shaken_at_rest(K_0: Value, K_added: Value) -> Value:
    """地震時の静止土圧係数, dimensionless. Derived: the earthquake adds what it adds to the active pressure."""
    return K_0 + K_added


@formula("K_0back")
def on_battered_back(K_0: Value, alpha: Value) -> Value:
    """傾斜した背面の静止土圧係数, dimensionless. Derived: K0·γ·z across and γ·z down, resolved on the back."""
    return sqrt(K_0**2 + tan(alpha) ** 2)


def at_rest(setting: Setting, work: Working, soil: Soil) -> tuple[float, float]:
    """K and δ of a soil. The horizontal part is never under that of a coefficient given for the soil."""
    study, alpha = setting.study, setting.plane.angle
    study.note("at_rest")
    slope = present(beta=min(_mean_slope(setting), soil.friction_angle))
    K = work(at_rest_coefficient, r=study.rules.at_rest_coefficient, phi=soil.friction_angle, **slope)
    if (soil.pressure_coefficient or 0.0) > K:
        K = work.given("K_0", soil.pressure_coefficient, say("term.as_given"))
    if setting.shaking:
        K = work(shaken_at_rest, K_0=K, K_added=work.given("K_added", _seismic_increment(setting)))
        if (soil.seismic_pressure_coefficient or 0.0) > K:
            K = work.given("K_0E", soil.seismic_pressure_coefficient, say("term.as_given"))
    dip = 0.0  # of the thrust below the horizontal; a back that overhangs the soil carries none of its weight
    if alpha > 0:
        dip = math.degrees(math.atan2(math.tan(math.radians(alpha)), K))
        K = work(on_battered_back, K_0=K, alpha=alpha)
    return work.given("K", K, say("term.at_rest_in_place")), work.given("delta", dip - alpha)


def _mean_slope(setting: Setting) -> float:
    """The even slope that has as much soil over the plane's top as the ground has, within the plane's height of it."""
    (x, y), reach = setting.plane.top, setting.plane.height
    line = setting.case.tiered[0] if setting.case.tiered else setting.study.wall.ground.backfill
    ground = line.between(x, x + reach)
    area = float(np.dot(np.diff(ground.x), (ground.y[1:] + ground.y[:-1]) / 2 - y))
    return math.degrees(math.atan(max(2 * area / reach**2, 0.0)))


def _seismic_increment(setting: Setting) -> float:
    """By how much the earthquake raises the horizontal coefficient of the active pressure."""
    study, case, plane = setting.study, setting.case, setting.plane

    def increment() -> float:
        still = setting_of(study, replace(case, soil_shaking=Shaking()), plane, setting.in_soil, setting.water)
        added = calculated_pressure(setting).horizontal - calculated_pressure(still).horizontal
        weight = (setting.soils.mean.unit_weight * plane.height / 2 + setting.surcharge) * plane.height
        return max(added / weight, 0.0)

    key = plane, setting.in_soil, case.soil_shaking, case.surcharges, case.tiered, setting.water
    return study.once(("at rest", *key), increment)
