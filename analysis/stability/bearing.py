"""Allowable bearing: as given, or by the formula of 平成13年国土交通省告示第1113号."""

import math

import numpy as np

from ...geom.regions import SKIN
from ...language import say
from ...model.groundwater import Groundwater
from ...model.project import Soil
from ...model.rules.general import Term
from ...model.soil_map import SAME_LEVEL
from ..core.context import Study, bed_drop
from ..core.expression import Value, atan, maximum, minimum
from ..core.formula import Silent, Working, formula
from ..core.verdict import OutOfRange
from ..loads.cases import Case
from ..loads.weights import buoyancy_level

EMBEDMENT_TOLERANCE = 0.005  # m by which a given embedment may exceed that of the ground line, as rounding


@formula("theta_R")
def load_inclination(sum_H: Value, sum_V: Value) -> Value:
    """荷重の傾斜角, degrees. 枚方市 擁壁構造設計指針 5-2(2)."""
    return atan(sum_H / sum_V)


@formula("theta_gamma", "bearing.inclination_cap")
def capped_inclination(theta_R: Value, phi: Value) -> Value:
    """φ を上限とする荷重の傾斜角, degrees. 仙台市 第3章 3(1)ア."""
    return minimum(theta_R, phi)


@formula("i_c")
def cohesion_inclination(theta_R: Value) -> Value:
    """傾斜荷重の補正係数 ic, dimensionless. 仙台市 第3章 3(1)ア."""
    return (1 - theta_R / 90) ** 2


@formula("i_gamma")
def weight_inclination(theta_R: Value, phi: Value) -> Value:
    """傾斜荷重の補正係数 iγ, dimensionless. 仙台市 第3章 3(1)ア."""
    return (1 - theta_R / phi) ** 2


@formula("eta", "bearing.size_effect")
def size_effect(B: Value) -> Value:
    """寸法効果の補正係数, dimensionless. 枚方市 擁壁構造設計指針 5-2(2)."""
    return B ** (-1 / 3)


@formula("B_e", "bearing.width")
def loaded_width(B: Value, e: Value) -> Value:
    """有効基礎幅, m. 枚方市 擁壁構造設計指針 5-2(2)."""
    return B - 2 * abs(e)


@formula("alpha_s", "bearing.shape")
def cohesion_shape(B: Value, L: Value) -> Value:
    """形状係数 α, dimensionless. 仙台市 第3章 3(1)ア."""
    return 1 + 0.2 * B / L


@formula("beta_s", "bearing.shape")
def weight_shape(B: Value, L: Value) -> Value:
    """形状係数 β, dimensionless. 仙台市 第3章 3(1)ア."""
    return 0.5 - 0.2 * B / L


@formula("q_u", "bearing.factors")
def ultimate_bearing(
    i_c: Value,
    c: Value,
    N_c: Value,
    i_gamma: Value,
    gamma_1: Value,
    B_e: Value,
    N_gamma: Value,
    gamma_2: Value,
    D_f: Value,
    N_q: Value,
    eta: Value = 1,
    alpha_s: Value = 1,
    beta_s: Value = 0.5,
) -> Value:
    """極限支持力度, kN/m². 仙台市 第3章 3(1)ア. α = 1 and β = 0.5 for a strip; i_q equals i_c."""
    return i_c * alpha_s * c * N_c + i_gamma * beta_s * gamma_1 * B_e * eta * N_gamma + i_c * gamma_2 * D_f * N_q


@formula("q_a", "bearing.safety")
def allowable_from_ultimate(q_u: Value, F_bearing: Value) -> Value:
    """許容支持力度, kN/m². 仙台市 第3章 3(1)ア."""
    return q_u / F_bearing


@formula("q_a", "bearing.from_long")
def allowable_from_long(increase: Value, q_long: Value) -> Value:
    """割り増した許容支持力度, kN/m². 仙台市 第3章 3(2)."""
    return increase * q_long


def as_given(study: Study, case: Case, work: Working, given: dict[str, float], symbol: str = "q_a") -> float:
    """The given bearing for the case's term, or else the long-term one with the standard's increase."""
    term, increases = case.limits.bearing or "long", study.rules.bearing.from_long
    if term in given:
        return work.given(symbol, given[term], say(f"term.term_{term}"))
    if term not in increases:
        raise OutOfRange(say("note.no_bearing", term=term))
    study.note("bearing_from_long", term=say(f"term.term_{term}"), factor=increases[term])
    return work(allowable_from_long, symbol, increase=increases[term], q_long=given["long"])


def by_formula(
    study: Study,
    case: Case,
    work: Silent,
    soil: Soil | None,
    load: tuple[float, float, float],
    deeper: float = 0.0,
) -> float:
    """The allowable bearing of a soil by the formula. `load` is V, H and e, and the soil is `deeper` down."""
    term: Term = case.limits.bearing or "long"
    if soil is None:
        raise OutOfRange(say("note.no_bearing", term=term))
    terms = bearing_terms(study, term, work, soil, load, study.wall.parts.base_width)
    terms |= ground_weights(study, case, soil, work, deeper)
    ultimate = work(ultimate_bearing, c=soil.cohesion, **terms)
    return work(allowable_from_ultimate, q_u=ultimate, F_bearing=study.rules.bearing.safety[term])


def bearing_terms(
    study: Study, term: Term, work: Silent, soil: Soil, load: tuple[Value, Value, Value], B: Value
) -> dict[str, Value]:
    """The formula's factors, for one base or for arrays of them."""
    (vertical, horizontal, e), rules, phi = load, study.rules.bearing, soil.friction_angle
    inclination = work(load_inclination, sum_H=horizontal, sum_V=vertical)
    capped = work(capped_inclination, theta_R=inclination, phi=phi) if np.any(inclination > phi) else inclination
    terms = {
        "i_c": work(cohesion_inclination, theta_R=capped if rules.inclination_cap else inclination),
        "i_gamma": work(weight_inclination, theta_R=capped, phi=phi) if phi else work.given("i_gamma", 0.0),
        "B_e": work(loaded_width, B=B, e=e) if rules.width == "effective" else work.given("B_e", B),
    }
    if rules.shape == "rectangle":
        short, long = minimum(B, study.wall.length), maximum(B, study.wall.length)
        terms |= {"alpha_s": work(cohesion_shape, B=short, L=long), "beta_s": work(weight_shape, B=short, L=long)}
        terms["B_e"] = minimum(terms["B_e"], short)
    if term in rules.size_effect:
        terms["eta"] = work(size_effect, B=terms["B_e"])
    angles, *columns = zip(*rules.factors, strict=True)
    for name, column in zip(("N_c", "N_gamma", "N_q"), columns, strict=True):
        terms[name] = work.given(name, np.interp(phi, angles, column), say("term.from_table", phi=phi))
    return terms


def ground_embedment(study: Study) -> float:
    """The depth of the base under the lowest ground within a base width in front of the toe."""
    surface, B = study.wall.ground.surface, study.wall.parts.base_width
    lowest = study.once(("lowest in front", surface, B), lambda: float(surface.between(-B, 0.0).y.min()))
    return max(0.0, lowest - bed_drop(study.wall, study.rules))


def embedment(study: Study) -> float:
    """Df: the ground's, unless given."""
    lowest, depth = ground_embedment(study), study.wall.foundation.embedment
    if depth is None:
        study.note("embedment_from_ground", depth=lowest)
        return lowest
    if depth > lowest + EMBEDMENT_TOLERANCE:
        study.note("embedment_deeper", given=depth, depth=lowest)
    return depth


def soils_in_front(study: Study) -> list[Soil]:
    """The soils above the level of the base, within a base width of the toe."""
    ground, B = study.wall.ground, study.wall.parts.base_width
    if not ground.layered:
        return [ground.soil]
    found = study.once(("soils in front", B), lambda: ground.soil_map.soils_in(ground.surface.below(-B, 0.0, SKIN)))
    return found or [ground.soil]


def ground_weights(
    study: Study,
    case: Case,
    soil: Soil,
    work: Silent,
    deeper: Value = 0.0,
    cover: Value | None = None,
    between: Value = math.inf,
) -> dict[str, Value]:
    """γ1, γ2 and Df of the formula, with the water that the standard counts; for one level or for an array of them.

    The level lies `deeper` under the base and `cover` under the ground in front. `between` is the mean unit weight
    of the soils down to it.
    """
    wall, below = study.wall, soil.unit_weight
    depth = work.given("D_f", embedment(study) + deeper if cover is None else cover)
    lightest = min(below, *(front.unit_weight for front in soils_in_front(study)))
    above = wall.foundation.overburden_unit_weight or lightest
    if np.any(depth) and not wall.foundation.overburden_unit_weight:
        study.note("default", key="foundation.overburden_unit_weight", value=above)
    above, head, B = minimum(above, between), _water_head(study, case) + deeper, wall.parts.base_width
    if np.any(head > -B):
        if study.rules.bearing.submerged == "always" or soil.submerged_unit_weight is not None:
            # Water counts in full where it reaches the loaded level, and not at all from a base width under it.
            below = below + (study.submerged_weight(soil) - below) * np.clip(1 + head / B, 0.0, 1.0)
            if np.any(head > 0):
                drowned = np.clip(head / maximum(depth, SAME_LEVEL), 0.0, 1.0) * (depth > 0)
                above = above - minimum(above, study.rules.water_unit_weight) * drowned
        else:
            study.note("bearing_not_submerged", soil=soil.name)
    return {"gamma_1": work.given("gamma_1", below), "gamma_2": work.given("gamma_2", above), "D_f": depth}


def _water_head(study: Study, case: Case) -> float:
    """The water's level over the base. The ground's water is there in every case, up to the base at least.

    A wall's own levels have cases of their own, so the cases without them have the water table alone. Levels of zero
    have no such cases, and put the water at the base.
    """
    if buoyancy_level(case.water) > 0:
        return case.water.front
    wall, seismic, water = study.wall, case.limits.seismic, study.wall.ground.groundwater
    if wall.own_water and wall.water:
        if buoyancy_level(wall.water.seismic if seismic else wall.water.normal) <= 0:
            study.note("water_at_base")
            return 0.0
        table = wall.ground.water_table and wall.ground.water_table.points
        water = Groundwater(table, table)
    return min(water.highest(0.0, wall.parts.base_width, seismic), 0.0)
