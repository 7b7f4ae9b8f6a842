"""The wall as a rigid body: uplift (浮上り), overturning, eccentricity, sliding, ground reaction and bearing."""

import math
from typing import NamedTuple

from ...geom.section import Point
from ...language import say
from ..core.context import Study
from ..core.expression import Value, cos, maximum, tan
from ..core.forces import Force, Resultant
from ..core.formula import Stage, Working, formula
from ..core.verdict import Check, OutOfRange, compare, failed, not_checked
from ..loads.cases import Case
from .allowable_bearing import allowable_bearing
from .reaction import NO_FORCE, Reaction, ground_reaction
from .sliding import check_sliding, on_incline


@formula("d_R")
def resultant_distance(M_r: Value, M_o: Value, sum_V: Value) -> Value:
    """つま先から合力の作用点までの距離, m. 枚方市 擁壁構造設計指針 5-1."""
    return (M_r - M_o) / sum_V


@formula("d_R")
def distance_on_incline(M_r: Value, M_o: Value, sum_V: Value, sum_H: Value, alpha_B: Value) -> Value:
    """傾斜底面での合力の作用位置, m. Derived: moments about the toe.

    Horizontally, to where the resultant crosses the base.
    """
    return (M_r - M_o) / (sum_V + sum_H * tan(alpha_B))


@formula("q_max")
def normal_pressure(q_max: Value, sum_V: Value, sum_H: Value, alpha_B: Value) -> Value:
    """傾斜底面の地盤反力度, kN/m². Derived: the greater of the vertical and the normal pressure."""
    return q_max * maximum((1 + sum_H / sum_V * tan(alpha_B)) * cos(alpha_B) ** 2, 1)


@formula("e")
def eccentricity(B: Value, d_R: Value) -> Value:
    """偏心距離, m. 枚方市 擁壁構造設計指針 5-1."""
    return B / 2 - d_R


@formula("e_a", "conditions.normal.eccentricity")
def eccentricity_limit(B: Value, n_e: Value) -> Value:
    """許容偏心距離, m. 枚方市 擁壁構造設計指針 5-1."""
    return B / n_e


@formula("d_a", "walls.leaning.least_resultant")
def least_distance(r: Value, B: Value) -> Value:
    """合力の作用位置の下限, m. Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return r * B


@formula("F_overturning", "conditions.normal.overturning")
def overturning_factor(M_r: Value, M_o: Value) -> Value:
    """転倒に対する安全率, dimensionless. 枚方市 擁壁構造設計指針 5-1."""
    return M_r / M_o


class Stability(NamedTuple):
    resultant: Resultant
    stages: tuple[Stage, ...]
    eccentricity: float | None = None  # positive towards the toe
    overturning_factor: float | None = None
    sliding_factor: float | None = None
    ground: Reaction | None = None  # None if the wall floats or overturns
    allowable_bearing: float | None = None

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(check for stage in self.stages for check in stage.checks)

    @property
    def reaction(self) -> tuple[Point, ...]:
        return self.ground.ends if self.ground else ()

    @property
    def q_max(self) -> float | None:
        return self.ground.peak if self.ground else None

    @property
    def q_min(self) -> float | None:
        return min((q for _, q in self.reaction), default=None)


def check_stability(study: Study, case: Case, forces: list[Force]) -> Stability:
    total = Resultant.of(forces)
    if min(total.vertical, total.vertical + total.horizontal * study.wall.parts.tilt) <= NO_FORCE:
        floats = failed("uplift", say("note.floats", vertical=total.vertical), case.id)
        return Stability(total, (Stage("uplift", (), (floats,)),))
    e, factor, turning = _overturning(study, case, total)
    reaction, allowable, bearing = _bearing(study, case, total, e)
    sliding, slide = check_sliding(study, case, total, e, reaction)
    return Stability(total, (turning, slide, bearing), e, factor, sliding, reaction, allowable)


def _overturning(study: Study, case: Case, total: Resultant) -> tuple[float, float, Stage]:
    B, limits, rule, work = study.wall.parts.base_width, case.limits, study.wall_rule, Working()
    moments = {"M_r": total.resisting_moment, "M_o": total.overturning_moment}
    factor = work(overturning_factor, **moments) if total.overturning_moment > 0 else math.inf
    if study.wall.parts.tilt:
        distance = work(distance_on_incline, **on_incline(study, work, total), **moments)
    else:
        distance = work(resultant_distance, sum_V=total.vertical, **moments)
    e = work(eccentricity, B=B, d_R=distance)
    checks = []
    if limits.overturning and rule.overturning != "thrust-line":
        checks.append(compare("overturning", "F_overturning", factor, limits.overturning, case.id, at_least=True))
    if rule.least_resultant and limits.eccentricity:
        share = rule.least_resultant.normal if limits.bearing == "long" else rule.least_resultant.seismic
        checks.append(
            compare("eccentricity", "d_R", distance, work(least_distance, r=share, B=B), case.id, at_least=True)
        )
    elif limits.eccentricity and rule.overturning != "thrust-line":
        limit = work(eccentricity_limit, B=B, n_e=limits.eccentricity)
        # A wall that leans on the soil is held from behind, so only its front limit counts.
        leans = study.wall.traits.rests_on_soil
        checks.append(compare("eccentricity", "e" if leans else "e_abs", e if leans else abs(e), limit, case.id))
    return e, factor, Stage("overturning", work.steps, tuple(checks))


def _bearing(study: Study, case: Case, total: Resultant, e: float) -> tuple[Reaction | None, float | None, Stage]:
    work = Working()
    reaction = ground_reaction(study, work, total, e)
    if reaction is None:
        reason = say("note.overturns", e=e, half=study.wall.parts.base_width / 2)
        return None, None, Stage("bearing", (), (failed("bearing", reason, case.id),))
    if study.wall.parts.tilt:
        reaction = reaction._replace(peak=work(normal_pressure, q_max=reaction.peak, **on_incline(study, work, total)))
    if not case.limits.bearing:
        return reaction, None, Stage("bearing", work.steps)
    try:
        allowable = allowable_bearing(study, case, work, *bearing_load(study, total, e, reaction), reaction.peak)
    except OutOfRange as stop:
        return reaction, None, Stage("bearing", work.steps, (not_checked("bearing", stop.reason, case.id),))
    return (
        reaction,
        allowable,
        Stage("bearing", work.steps, (compare("bearing", "q_max", reaction.peak, allowable, case.id),)),
    )


def bearing_load(study: Study, total: Resultant, e: float, reaction: Reaction) -> tuple[float, float, float]:
    """V, H and e as the bearing formula takes them, for the soil under the base and for every stratum below."""
    if study.wall_rule.reaction == "uniform":  # the method takes the load as vertical and central
        return total.vertical, 0.0, 0.0
    if reaction.back:
        e = (0.5 - study.rules.leaning.base_share) * study.wall.parts.base_width
    return total.vertical, abs(total.horizontal), e
