"""Sliding: friction, adhesion and passive resistance, each as far as the standard admits it."""

from __future__ import annotations

import math

import numpy as np

from ...language import say
from ...model.project import Soil
from ...model.rules.general import Adhesion
from ..core.context import Study
from ..core.expression import Value, cos, maximum, minimum, sin, sqrt, tan
from ..core.forces import Resultant
from ..core.formula import Silent, Stage, Working, formula, present
from ..core.verdict import compare, not_checked
from ..earth_pressure.formulas import seismic_angle
from ..loads.cases import Case
from .bearing import embedment, ground_embedment, soils_in_front
from .reaction import NO_FORCE, Reaction, share_ahead


@formula("B_e", "adhesion_width")
def effective_width(B: Value, e: Value) -> Value:
    """有効底版幅, m. 枚方市 擁壁構造設計指針 5-3(1), with the width of 5-2(2)."""
    return B - 2 * e


@formula("mu", "friction_limit")
def base_friction(phi_B: Value, r: Value) -> Value:
    """底面の摩擦係数, dimensionless. 仙台市 第3章 4."""
    return minimum(tan(phi_B), r)


@formula("c_B", "adhesion.share")
def reduced_adhesion(r: Value, c: Value) -> Value:
    """底面の粘着力, kN/m². 枚方市 擁壁構造設計指針 5-3(1)."""
    return r * c


@formula("R_H")
def sliding_resistance(sum_V: Value = 0, mu: Value = 0, c_B: Value = 0, B_e: Value = 0) -> Value:
    """滑動抵抗力, kN/m. 枚方市 擁壁構造設計指針 5-3(1)."""
    return sum_V * mu + c_B * B_e


@formula("R_H", "adhesion.cap")
def capped_resistance(R_H: Value, r: Value, sum_V: Value) -> Value:
    """上限を設けた滑動抵抗力, kN/m. 枚方市 擁壁構造設計指針 5-3(1)."""
    return minimum(R_H, r * sum_V)


@formula("K_P", "passive")
def passive_coefficient(phi: Value, delta: Value = 0, theta: Value = 0) -> Value:
    """受働土圧係数, dimensionless. Recalled from 道路土工 擁壁工指針; unconfirmed.

    On a vertical face under level ground; δ is negative or zero.
    """
    root = sqrt(sin(phi - delta) * sin(maximum(phi - theta, 0)) / cos(delta - theta))
    return cos(phi - theta) ** 2 / (cos(theta) * cos(delta - theta) * (1 - root) ** 2)


@formula("P_P")
def passive_thrust(K_P: Value, gamma: Value, D_P: Value, delta: Value = 0, kv: Value = 0) -> Value:
    """受働土圧の水平成分, kN/m. Derived: a triangle of pressure, of soil that an upward kv lightens."""
    return (1 - kv) * K_P * gamma * D_P**2 * cos(delta) / 2


@formula("F_sliding", "conditions.normal.sliding")
def sliding_factor(R_H: Value, sum_H: Value, r: Value = 0, P_P: Value = 0) -> Value:
    """滑動に対する安全率, dimensionless. 枚方市 擁壁構造設計指針 5-3."""
    return (R_H + r * P_P) / sum_H


@formula("phi_B", "foundation.friction_share")
def reduced_friction_angle(r: Value, phi: Value) -> Value:
    """底面の摩擦角, degrees. 枚方市 擁壁構造設計指針 5-3(1), 5-3(2)."""
    return r * phi


@formula("N_B")
def across_incline(sum_V: Value, sum_H: Value, alpha_B: Value) -> Value:
    """傾斜底面に垂直な力, kN/m. Derived: the resultant resolved on the base."""
    return sum_V * cos(alpha_B) + sum_H * sin(alpha_B)


@formula("T_B")
def along_incline(sum_V: Value, sum_H: Value, alpha_B: Value) -> Value:
    """傾斜底面に平行な力, kN/m. Derived: the resultant resolved on the base."""
    return sum_H * cos(alpha_B) - sum_V * sin(alpha_B)


def on_incline(study: Study, work: Working, total: Resultant) -> dict[str, float]:
    angle = work.given("alpha_B", math.degrees(math.atan(study.wall.parts.tilt)))
    return {"sum_V": total.vertical, "sum_H": total.horizontal, "alpha_B": angle}


def check_sliding(
    study: Study, case: Case, total: Resultant, e: float, reaction: Reaction | None
) -> tuple[float | None, Stage]:
    required, work, parts = case.limits.sliding, Working(), study.wall.parts
    mu = friction(study, work)
    if mu is None or (reaction is None and parts.base_form == "stepped"):
        reason = say("note.no_friction" if mu is None else "note.no_reaction")
        return None, Stage("sliding", (), (not_checked("sliding", reason, case.id),) if required else ())
    vertical, push, width, checks = total.vertical, abs(total.horizontal), None, []
    if parts.tilt:
        forces = on_incline(study, work, total)
        vertical, push = work(across_incline, **forces), abs(work(along_incline, **forces))
    elif reaction and parts.base_form == "stepped":  # the lowest tread alone resists
        vertical, width = share_ahead(work, reaction, parts.underside[1][0])
    resistance = base_resistance(study, case, work, vertical, mu, e, parts.base_width, width)
    if parts.key and reaction and total.horizontal > NO_FORCE:
        from .shear_key import counted_resistance

        resistance = counted_resistance(study, case, work, total, reaction, mu, resistance, checks)
    passive = passive_terms(study, case, work) if total.horizontal > 0 else {}
    factor = work(sliding_factor, R_H=resistance, sum_H=push, **passive) if push > NO_FORCE else math.inf
    if required:
        checks.append(compare("sliding", "F_sliding", factor, required, case.id, at_least=True))
    return factor, Stage("sliding", work.steps, tuple(checks))


def friction(study: Study, work: Working) -> float | None:
    """μ under the base: as given, from the standard's table, or from the soil's φ. None if nothing gives it."""
    foundation, rules = study.wall.foundation, study.rules
    soil, precast = foundation.soil, foundation.table.precast
    if foundation.table.improved:
        unknown = foundation.table.mixing and not (foundation.natural_soil or foundation.sounded)
        if unknown and foundation.friction is None:  # the slab could slide on the soil under it, unseen
            return None
        most = min(rules.friction_limit, rules.improvement.friction)
        if precast:
            most = math.tan(rules.foundation.friction_share.precast * math.atan(most))
        if foundation.friction is not None and foundation.friction > most:
            study.note("friction_capped", mu=foundation.friction, limit=most)
        return work.given("mu", most if foundation.friction is None else min(foundation.friction, most))
    limit = rules.foundation.rock_friction_limit if foundation.on_rock and not precast else rules.friction_limit
    if foundation.friction is not None:
        return work.given("mu", _capped_friction(study, foundation.friction, limit))
    if soil is None:
        return None
    if soil.from_class and (listed := rules.soil_classes[str(soil.soil_class)].friction):
        if soil.soil_class == 3:
            study.note("clay_replaced")
        return work.given("mu", listed, say("term.by_class", soil_class=soil.soil_class))
    shares = rules.foundation.friction_share
    share = min(shares.precast if precast else 1.0, shares.from_n if soil.from_n else 1.0)
    angle = work(reduced_friction_angle, r=share, phi=soil.friction_angle) if share < 1 else soil.friction_angle
    mu = work(base_friction, phi_B=angle, r=limit)
    study.note("friction_from_soil", mu=mu)
    return mu


def _capped_friction(study: Study, mu: float, limit: float) -> float:
    """A given μ, held to the limit for the ground. Some standards let ground that is not named pass for rock."""
    foundation, rules = study.wall.foundation, study.rules
    soil = foundation.soil
    if soil and _untested(soil) and (soil.from_class or soil.soil_class == 3) and rules.class_friction_binds:
        listed = rules.soil_classes[str(soil.soil_class)].friction
        if listed and listed < min(mu, limit):
            study.note("friction_capped_class", mu=mu, limit=listed, soil=soil.name)
            return listed
    if mu <= limit:
        return mu
    if foundation.on_rock or foundation.table.precast or rules.foundation.rock_friction_limit <= limit:
        study.note("friction_capped", mu=mu, limit=limit)
        return limit
    if soil or foundation.table.ground_type or rules.unnamed_ground == "soil":
        study.note("friction_capped_soil", mu=mu, limit=limit)
        return limit
    study.note("friction_high", mu=mu, limit=limit)
    return friction_on_rock(study, mu)


def friction_on_rock(study: Study, mu: float) -> float:
    """A given μ, held to the limit for rock, which no ground exceeds."""
    limit = max(study.rules.foundation.rock_friction_limit, study.rules.friction_limit)
    if mu > limit:
        study.note("friction_capped", mu=mu, limit=limit)
    return min(mu, limit)


def _untested(soil: Soil) -> bool:
    """Whether a soil's strength is only estimated, from an N value or from its class."""
    return soil.from_n or (soil.from_class and not soil.cohesion)


def _adhesion(study: Study) -> float:
    """The given adhesion, but no more than the cohesion of the soil under the base, which would itself shear.

    Nothing is known of that soil where it is not named, and has only the backfill's strength.
    """
    foundation, fill = study.wall.foundation, study.wall.ground.soil
    soil = foundation.soil
    if soil is None or foundation.adhesion <= soil.cohesion:
        return foundation.adhesion
    if not foundation.table.soil and (soil.friction_angle, soil.cohesion) == (fill.friction_angle, fill.cohesion):
        return foundation.adhesion
    study.note("adhesion_over_soil", adhesion=foundation.adhesion, soil=soil.name, c=soil.cohesion)
    return soil.cohesion


def _adhesion_barred(study: Study, case: Case, rule: Adhesion) -> bool:
    """Whether the standard's conditions on the ground rule out adhesion. 枚方市 5-3(1.1), 5-3(2) の解説."""
    soil = study.wall.foundation.soil
    if rule.tested_only and soil and _untested(soil):
        study.note("adhesion_untested")
        return True
    if rule.unsaturated_only and (case.water.back > 0 or (case.water.front > 0 and not case.water.lined)):
        study.note("adhesion_saturated")
        return True
    return False


def base_resistance(
    study: Study, case: Case, work: Silent, vertical: Value, mu: float, e: Value, B: Value, tread: float | None = None
) -> Value:
    """Friction and adhesion, for one base or for arrays of them."""
    foundation, rule = study.wall.foundation, study.rules.adhesion
    soil = foundation.soil
    clay = soil.soil_class == 3 or not soil.friction_angle if soil else bool(foundation.adhesion)
    terms = {"sum_V": vertical, "mu": mu}
    admitted = rule and (rule.with_friction or clay)
    if foundation.adhesion and not admitted:
        study.note("adhesion_ignored")
    elif foundation.adhesion and rule and not _adhesion_barred(study, case, rule) and (c := _adhesion(study)):
        share = rule.share.seismic if case.limits.seismic else rule.share.normal
        narrowed = study.rules.adhesion_width == "effective" and np.any(e > 0) and tread is None
        terms = {
            **(terms if rule.with_friction else {}),
            "c_B": work(reduced_adhesion, r=share, c=c) if share != 1 else c,
            "B_e": work(effective_width, B=B, e=minimum(maximum(e, 0.0), B / 2))
            if narrowed
            else work.given("B_e", B if tread is None else tread),
        }
    resistance = work(sliding_resistance, **terms)
    if rule and rule.cap:
        on_soil = rule.cap.clay if clay else rule.cap.sand
        cap = study.rules.foundation.rock_friction_limit if foundation.on_rock else on_soil
        return work(capped_resistance, R_H=resistance, r=cap, sum_V=vertical)
    return resistance


def passive_terms(study: Study, case: Case, work: Working) -> dict[str, float]:
    """The passive thrust in front and the share of it that counts; empty where none does."""
    given, rule = study.wall.foundation.passive, study.rules.passive
    if given is None:
        return {}
    if not rule:
        study.note("passive_ignored")
        return {}
    study.note("passive_counted")
    if given.ignored_depth is None:
        thrust = given.seismic if case.limits.seismic else given.normal
        if thrust and thrust > (most := max(_greatest_passive(study, soil) for soil in soils_in_front(study))):
            study.note("passive_too_great", thrust=thrust, most=most)
            return {}
        return {"r": rule.share, "P_P": work.given("P_P", thrust, say("term.as_given"))} if thrust else {}
    soil = min(soils_in_front(study), key=lambda soil: (soil.friction_angle, soil.unit_weight))
    shaking = case.wall_shaking or case.soil_shaking
    depth = work.given("D_P", max(embedment(study) - given.ignored_depth, 0.0))
    theta = work(seismic_angle, kh=shaking.kh, **present(kv=shaking.kv)) if shaking else 0.0
    delta = present(delta=rule.friction * soil.friction_angle)
    K_P = work(passive_coefficient, phi=soil.friction_angle, **delta, **present(theta=theta))
    gamma = study.submerged_weight(soil) if case.water.front else soil.unit_weight
    thrust = work(passive_thrust, K_P=K_P, gamma=gamma, D_P=depth, **delta, **present(kv=shaking.kv))
    return {"r": rule.share, "P_P": thrust}


def _greatest_passive(study: Study, soil: Soil) -> float:
    """What the ground in front could give at best: dry, on a rough face, and with its cohesion."""
    depth, delta = ground_embedment(study), -soil.friction_angle / 2
    K_P = passive_coefficient(phi=soil.friction_angle, delta=delta)
    thrust = passive_thrust(K_P=K_P, gamma=soil.unit_weight, D_P=depth, delta=delta)
    return thrust + 2 * soil.cohesion * math.sqrt(K_P) * depth
