"""The bearing of a footing near a slope: between that at the crest and that on level ground, by the berm's width."""

from __future__ import annotations

import math
from dataclasses import replace

import numpy as np

from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.schema.foundation import by_term
from ...model.soil_map import Soil
from ..core.context import Study
from ..core.expression import Value, exp, minimum, tan
from ..core.formula import Working, formula
from ..core.verdict import OutOfRange
from ..loads.cases import Case
from .bearing import as_given, by_formula

_ANGLES = np.arange(5501) / 100  # every φ that a soil may have, to 0.01°
_ANGLE_STEP = 2.5  # degrees between the smaller φ that are tried
_HALVINGS = 12  # of the range of φ: to 0.01°


@formula("R_slope", "foundation.slope_method")
def failure_reach(phi: Value) -> Value:
    """すべり面の水平長さと基礎幅の比, dimensionless. Recalled from 道路橋示方書 下部構造編; unconfirmed.

    How far in front the failure on level ground comes out, over the footing's width.
    """
    return tan(45 + phi / 2) * exp(round(math.pi / 2, 5) * tan(phi))


@formula("q_a", "foundation.slope_method")
def with_berm(q_a: Value, q_crest: Value, b_berm: Value, R_slope: Value, B_e: Value) -> Value:
    """斜面上の基礎の許容支持力度, kN/m². Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return minimum(q_crest + (q_a - q_crest) * minimum(b_berm / (R_slope * B_e), 1), q_a)


def berm_width(study: Study) -> float:
    """From the toe to the face of the slope, at the level of the base."""
    ground = study.wall.ground.surface
    front = ground.between(min(float(ground.x[0]), -1.0), 0.0)
    last = int(np.flatnonzero(front.y < 0)[-1])
    (x0, y0), (x1, y1) = front.points[last], front.points[min(last + 1, len(front.x) - 1)]
    return -(x0 - y0 * (x1 - x0) / (y1 - y0)) if y1 > y0 else 0.0


def _mobilised_width(study: Study, e: float) -> float:
    """The whole base, unless the standard itself narrows it."""
    B = study.wall.parts.base_width
    return B - 2 * abs(e) if study.rules.bearing.width == "effective" else B


def angle_within_berm(study: Study, e: float) -> float | None:
    """The greatest φ whose failure on level ground ends within the berm; None if even that of φ = 0 does not."""
    fitting = _ANGLES[failure_reach(phi=_ANGLES) * _mobilised_width(study, e) <= berm_width(study) + ROUNDING]
    return float(fitting[-1]) if len(fitting) else None


def _last_angle(study: Study) -> float:
    """The φ beyond which the factors of bearing grow no more."""
    return study.rules.bearing.factors[-1][0]


def _angle_that_bears(study: Study, case: Case, soil: Soil, level: float) -> float:
    """The least φ with which a soil bears a given value on level ground, under an upright, central load."""
    quiet, low, high = replace(study, notes={}), 0.0, _last_angle(study)

    def bears(phi: float) -> bool:
        return by_formula(quiet, case, Working(), soil._replace(friction_angle=phi), (1.0, 0.0, 0.0)) >= level

    if bears(low):
        return low
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (low, middle) if bears(middle) else (middle, high)
    return high


def best_near_slope(study: Study, case: Case, soil: Soil, load: tuple[float, float, float]) -> Soil:
    """The soil, or that soil with less φ, whichever the formula and the berm allow more: less φ has a shorter reach."""
    quiet, e, last = replace(study, notes={}), load[2], _last_angle(study)
    angles = [last, angle_within_berm(study, e), *np.arange(0.0, last, _ANGLE_STEP).tolist()]
    weaker = (soil._replace(friction_angle=phi) for phi in angles if phi is not None and phi < soil.friction_angle)

    def allowed(one: Soil) -> float:
        return near_slope(quiet, case, Working(), by_formula(quiet, case, Working(), one, load), e, one)

    return max((soil, *weaker), key=allowed)


def near_slope(study: Study, case: Case, work: Working, level: float, e: float, soil: Soil | None) -> float:
    """The bearing of level ground, reduced for the berm. Raises OutOfRange."""
    foundation = study.wall.foundation
    crest = by_term(foundation.table.crest_bearing)
    if not crest and foundation.allowable_bearing:
        study.note("bearing_given_on_slope")
        return level
    if soil is None or study.rules.foundation.slope_method != "berm":
        raise OutOfRange(say("note.slope_needs_soil"))
    phi = soil.friction_angle
    if not foundation.by_formula:  # a low φ would shorten the reach, and cost nothing of the given bearing
        key = "φ that bears", soil, case.limits.bearing, case.water, level
        phi = study.once(key, lambda: _angle_that_bears(study, case, soil, level))
        work.given("phi", phi, say("term.angle_that_bears"))
    berm, reach = work.given("b_berm", berm_width(study)), work(failure_reach, phi=phi)
    width = _mobilised_width(study, e)
    if berm >= reach * width:
        return level
    if not crest:
        raise OutOfRange(say("note.no_crest_bearing", berm=berm))
    at_crest = as_given(study, case, work, crest, "q_crest")
    return work(with_berm, q_a=level, q_crest=at_crest, b_berm=berm, R_slope=reach, B_e=width)
