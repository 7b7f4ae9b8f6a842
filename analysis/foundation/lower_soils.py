"""The bearing of each stratum under a base (下層の支持力), under the load spread down to it.

Three things keep the result free of jumps, and keep weaker ground from ever passing where stronger fails:
a stratum is judged on its own strength alone; it is judged as if it lay higher where that is better for it, so that
it is never worse than the same soil right under the base; and its check fades out as the load adds less and less
to the weight that it has always carried.

A given or tested bearing speaks for the soils that lie where it was given. Any other soil must show its own strength.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.regions import CONTACT
from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.schema.foundation import by_term
from ...model.soil_map import SAME_LEVEL, Layer, Soil
from ..core.context import Study
from ..core.expression import Value, maximum, minimum, tan
from ..core.formula import SILENT, Silent, Stage, Working, formula
from ..core.verdict import OutOfRange, compare, not_checked, severity
from ..results import CaseResult
from ..stability.allowable_bearing import allowable_bearing
from ..stability.bearing import (
    allowable_from_ultimate,
    as_given,
    bearing_terms,
    by_formula,
    embedment,
    ground_embedment,
    ground_weights,
    ultimate_bearing,
)
from ..stability.check import bearing_load
from ..stability.slope_bearing import failure_reach
from .findings import Findings, SolvedWall
from .load_path import BuriedSoil, Mat, drawn_mat, mean_weights, overhang_at, soils_reached
from .sounded_strata import beyond_the_mean

_DEPTH_STEP = 0.05  # m between the depths at which a stratum is tried
_ANGLE_STEP = 2.5  # degrees between the smaller φ that are tried near a slope
_PLATE_REACH = 0.6  # m: a plate load test feels the ground to twice the width of its 0.3 m plate


@formula("B_load", "foundation.spread_from")
def peak_width(sum_V: Value, q_max: Value) -> Value:
    """換算載荷幅, m. Derived: the width over which the whole load would press as hard as it does at its peak."""
    return sum_V / q_max


@formula("B_least", "foundation.spread_angle")
def spread_width(B: Value, z_r: Value, theta_spread: Value) -> Value:
    """荷重の分散幅, m. Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return B + 2 * z_r * tan(theta_spread)


@formula("p_spread", "foundation.spread_angle")
def spread_pressure(
    sum_V: Value, B_load: Value, B_least: Value, B_spread: Value, B: Value, gamma: Value, z_r: Value
) -> Value:
    """下層の地盤に作用する鉛直応力度, kN/m². Recalled from 道路土工 擁壁工指針; unconfirmed.

    The load spreads no further than the replaced ground reaches.
    """
    return sum_V / (B_load + minimum(B_least, B_spread) - B) + gamma * z_r


@formula("p_added", "foundation.spread_angle")
def added_pressure(sum_V: Value, B_load: Value, B_least: Value, B_spread: Value, B: Value) -> Value:
    """擁壁による増加応力, kN/m². Derived: the spread pressure without the weight of the soil."""
    return sum_V / (B_load + minimum(B_least, B_spread) - B)


@formula("r_added", "foundation.depth_fade")
def added_ratio(p_added: Value, gamma: Value, D_f: Value) -> Value:
    """増加応力と土被り圧の比, dimensionless. Derived: by definition."""
    return p_added / (gamma * D_f)


@formula("w_load", "foundation.depth_fade")
def counted_share(r_added: Value, r_none: Value, r_span: Value) -> Value:
    """深さによる低減係数, dimensionless. Derived: a straight line from none to all."""
    return minimum(maximum((r_added - r_none) / r_span, 0), 1)


@formula("p_spread", "foundation.depth_fade")
def deep_pressure(w_load: Value, p_added: Value, gamma: Value, z_r: Value, w_cover: Value, z_even: Value) -> Value:
    """深い層に作用する鉛直応力度, kN/m². Derived: soil that lies beside the load as well as under it drives nothing."""
    return w_load * (p_added + gamma * (z_r - (1 - w_cover) * z_even))


@formula("q_net", "foundation.depth_fade")
def net_bearing(q_u: Value, w_cover: Value, i_c: Value, gamma_2: Value, z_even: Value) -> Value:
    """正味の極限支持力度, kN/m². Derived: the weight that is left out of the pressure is left out of the bearing."""
    return q_u - (1 - w_cover) * i_c * gamma_2 * z_even


class Footing(NamedTuple):
    """What the strata under one base are checked with, in every load case."""

    mat: Mat
    strata: tuple[BuriedSoil, ...]
    given_at: tuple[float, ...] = ()  # the depth at which a bearing is given, and that to which its test reaches
    vouched: frozenset[Soil] = frozenset()  # the soils that lie there


def check(wall: SolvedWall) -> Findings | None:
    """The strata under a spread base. Those under replaced ground are checked as that is sized."""
    study, foundation = wall.study, wall.study.wall.foundation
    if (
        study.wall.piles
        or foundation.table.replacement
        or foundation.table.columns
        or not (footing := _on_natural_ground(study))
    ):
        return None
    return Findings(wall.in_each_case(lambda result: check_strata(study, result, footing)))


def _on_natural_ground(study: Study) -> Footing | None:
    """The wall's own check has dealt with `foundation.soil` where the formula gives the bearing."""
    ground, foundation = study.wall.ground, study.wall.foundation
    named, table = foundation.named_soil, foundation.table
    strata = [BuriedSoil(named, 0.0)] if named else []
    sounded = (study.rules.foundation.sounding.depth,) if foundation.by_soundings else ()
    tested = (_PLATE_REACH,) if table.plate_test else sounded
    if not any(_says_more(study, layer) for layer in ground.soil_map.layers):
        return given_footing(Mat(), strata, (0.0, *tested)) if named and not foundation.by_formula else None
    mat = drawn_mat(study)
    strata += soils_reached(study, mat)
    if foundation.by_soundings:
        strata = beyond_the_mean(study, strata)
    if foundation.soil is None:  # nothing describes the soil under the base: the fill only stands in for it
        strata = [one for one in strata if one.soil != ground.soil]
    elif foundation.by_formula:
        return Footing(mat, to_check(strata, [foundation.soil]))
    return given_footing(mat, strata, (0.0, *tested))


def given_footing(mat: Mat, strata: Sequence[BuriedSoil], given_at: tuple[float, ...]) -> Footing:
    """The strata under a bearing that is given at some depth.

    The φ of a class is meant for earth pressure, and stands in for a cohesion too: it cannot contradict a bearing
    that is given for that soil. A lower soil is another one, whatever its class.
    """
    classed = {one.soil for one in strata if one.soil.from_class and one.depth <= given_at[0] + CONTACT}
    known = [one for one in strata if one.soil not in classed]
    tested = (one for one in known if one.depth <= given_at[-1] + CONTACT)
    vouched = frozenset(one.soil for one in tested if not (one.soil.sounded and one.depth > given_at[0] + CONTACT))
    groups = ([one for one in known if (one.soil in vouched) == own] for own in (True, False))
    return Footing(mat, tuple(one for group in groups for one in to_check(group, [])), given_at, vouched)


def _says_more(study: Study, layer: Layer) -> bool:
    """Whether a layer tells anything of the ground under the base that the site would not have without it."""
    wall, named = study.wall, study.wall.foundation.named_soil
    if layer.origin != "layers":
        return not (layer.origin == "foundation" and layer.soil == named)
    if layer.outline and min(y for _, y in layer.outline) >= max(y for _, y in wall.parts.underside):
        return False
    return bool(named) or layer.soil._replace(name="") != wall.ground.soil._replace(name="")


def to_check(strata: Sequence[BuriedSoil], checked: Sequence[Soil]) -> tuple[BuriedSoil, ...]:
    """Without any that cannot govern, since one no better and no deeper, or one under the base, is checked."""
    kept: list[BuriedSoil] = []
    for one in sorted(strata, key=lambda one: one.depth):
        if not any(one.soil.no_worse_than(other) for other in (*checked, *(each.soil for each in kept))):
            kept.append(one)
    return tuple(kept)


def check_strata(study: Study, result: CaseResult, footing: Footing) -> list[Stage]:
    """One load case's checks of the strata."""
    if not (result.stability and result.stability.ground and result.case.limits.bearing):
        return []
    return list(filter(None, (_by_either(study, result, footing, stratum) for stratum in footing.strata)))


def _by_either(study: Study, result: CaseResult, footing: Footing, stratum: BuriedSoil) -> Stage | None:
    """A stratum bears the load spread down to it; or else it could be the soil for which the bearing is given."""
    mat, soil, quiet = footing.mat, stratum.soil, replace(study, notes={})
    if not footing.given_at or (given := _given_bearing(quiet, result)) is None:
        return _check_stratum(study, result, mat, stratum) if stratum.depth or not footing.given_at else None
    if soil not in footing.vouched:
        return _unvouched(study, result, footing, stratum, given)
    tried = {depth: _upright(quiet, result, mat, soil, depth, SILENT) for depth in footing.given_at}
    depth = min(tried, key=lambda depth: tried[depth][0] / max(tried[depth][1], ROUNDING))
    (pressure, most), (at_given, _) = tried[depth], tried[footing.given_at[0]]
    if pressure * given <= at_given * most:  # it has more to spare than the given bearing's own check
        return None
    matched = compare("given_bearing", "p_spread" if depth else "q_max", pressure, most, result.case.id)
    if stratum.depth:
        spread = _check_stratum(study, result, mat, stratum)
        if spread is None or severity(spread.checks[0]) <= severity(matched):
            return spread
    if result.case.id == "normal" and pressure > most:
        study.note("bearing_contradicted", soil=soil.name, most=most, pressure=pressure)
    elif result.case.id == "normal" and given > most:
        study.note("bearing_over_soil", soil=soil.name, most=most, given=given)
    work = Working()
    work.given("q_given", given, say("term.judged_as_given", soil=soil.name, depth=stratum.depth))
    _upright(quiet, result, mat, soil, depth, work)
    return Stage("natural_soil", work.steps, (matched,))


def _unvouched(study: Study, result: CaseResult, footing: Footing, stratum: BuriedSoil, given: float) -> Stage | None:
    """A lower soil could have been given the bearing only if it bears all of it."""
    work, depth = Working(), footing.given_at[0]
    work.given("q_given", given, say("term.judged_by_given", soil=stratum.soil.name, depth=stratum.depth))
    pressure, most = _upright(replace(study, notes={}), result, footing.mat, stratum.soil, depth, work)
    if given * given <= pressure * most:  # it has more to spare than the given bearing's own check
        return None
    matched = compare("natural_soil", "q_given", given, most, result.case.id)
    spread = _check_stratum(study, result, footing.mat, stratum)
    if spread is None or severity(spread.checks[0]) <= severity(matched):
        return spread
    return Stage("natural_soil", work.steps, (matched,))


def _upright(study: Study, result: CaseResult, mat: Mat, soil: Soil, depth: float, work: Silent) -> tuple[float, float]:
    """The pressure at a depth, and what a soil there bears under an upright, central load."""
    stability = result.stability
    assert stability and stability.ground
    pressure = _pressure_at(study, result, mat, work.given("z_r", depth), work) if depth else _peak(study, result, work)
    most = by_formula(study, result.case, work, soil, (stability.resultant.vertical, 0.0, 0.0), depth)
    return float(pressure), float(most)


def _given_bearing(study: Study, result: CaseResult) -> float | None:
    """That of the ground under any replacement, or else of the base. None where there is none for this case."""
    replacement = study.wall.foundation.table.replacement
    try:
        if replacement:
            return as_given(study, result.case, Working(), by_term(replacement.allowable_bearing))
        return allowable_bearing(study, result.case, Working(), 1.0, 0.0, 0.0)
    except OutOfRange:
        return None


def check_given(study: Study, result: CaseResult, mat: Mat, given: dict[str, float]) -> Stage | None:
    """The ground at the foot of a mat, against its given allowable bearing."""
    case, work = result.case, Working()
    if not (result.stability and result.stability.ground and case.limits.bearing):
        return None
    pressure = _pressure_at(study, result, mat, work.given("z_r", mat.depth), work)
    try:
        verdict = compare("natural_soil", "p_spread", pressure, as_given(study, case, work, given), case.id)
    except OutOfRange as stop:
        verdict = not_checked("natural_soil", stop.reason, case.id)
    return Stage("natural_soil", work.steps, (verdict,))


def _check_stratum(study: Study, result: CaseResult, mat: Mat, stratum: BuriedSoil) -> Stage | None:
    """None where the load no longer matters."""
    soil, work, quiet = stratum.soil, Working(), replace(study, notes={})
    depths = np.append(np.arange(0.0, stratum.depth - SAME_LEVEL, _DEPTH_STEP), stratum.depth)[::-1]
    best, base = None, min(embedment(study), ground_embedment(study))
    for weaker, cover in study.once(("covers", mat, stratum, base), lambda: _covers(study, mat, soil, depths, base)):
        if not (usable := cover >= 0).any():
            continue
        pressure, allowed = _bearing(quiet, result, mat, weaker, depths[usable], cover[usable], SILENT)
        utilisation = pressure / np.maximum(allowed, ROUNDING)
        at = int(np.argmax(utilisation <= utilisation.min() * (1 + ROUNDING)))
        if best is None or utilisation[at] < best[0]:
            best = float(utilisation[at]), weaker, float(depths[usable][at]), float(cover[usable][at])
    if best is None:
        reason = say("note.soil_crops_out", soil=soil.name, reach=_reach(study, mat, soil, stratum.depth))
        work.given("z_r", stratum.depth, soil.name)
        return Stage("natural_soil", work.steps, (not_checked("natural_soil", reason, result.case.id),))
    utilisation, weaker, depth, cover = best
    if not utilisation:
        return None
    if stratum.soil != study.wall.foundation.natural_soil:
        study.note("weak_layer", soil=soil.name, depth=stratum.depth)
    higher = say("term.judged_higher", soil=soil.name, depth=stratum.depth)
    work.given("z_r", depth, soil.name if depth == stratum.depth else higher)
    if weaker is not soil:
        work.given("phi", weaker.friction_angle, say("term.judged_weaker", phi=soil.friction_angle))
    pressure, allowed = _bearing(study, result, mat, weaker, depth, cover, work)
    return Stage("natural_soil", work.steps, (compare("natural_soil", "p_spread", pressure, allowed, result.case.id),))


def _as_weaker(study: Study, soil: Soil) -> list[Soil]:
    """The soil; and near a slope, that soil with less φ, whose failure may end before the ground falls away."""
    angles = np.arange(0.0, soil.friction_angle, _ANGLE_STEP).tolist() if study.on_slope else []
    return [soil, *(soil._replace(friction_angle=angle) for angle in reversed(angles) if angle or soil.cohesion)]


def _covers(study: Study, mat: Mat, soil: Soil, depths: Array, base: float) -> list[tuple[Soil, Array]]:
    """Each soil to try, with its Df at each depth. One with less φ is worth trying only if that gives it more cover."""
    found: list[tuple[Soil, Array]] = []
    for weaker in _as_weaker(study, soil):
        cover = _cover(study, mat, weaker, depths, base)
        if not found or (cover > found[-1][1]).any():
            found.append((weaker, cover))
    return found


def _bearing(
    study: Study, result: CaseResult, mat: Mat, soil: Soil, depth: Value, cover: Value, work: Silent
) -> tuple[Value, Value]:
    """The pressure on a soil and its allowable bearing, at one depth or at an array of them."""
    case, stability, fade = result.case, result.stability, study.rules.foundation.depth_fade
    assert stability and stability.ground and case.limits.bearing
    spread, gamma = _widths(study, result, mat, depth, work), _gamma(study, mat, depth)
    D_f = maximum(cover, SAME_LEVEL)
    deep = np.any(
        added_ratio(p_added=added_pressure(**spread), gamma=gamma, D_f=D_f) < max(sum(fade.cover), sum(fade.load))
    )
    if deep:
        added = work(added_pressure, **spread)
        ratio = work(added_ratio, p_added=added, gamma=gamma, D_f=D_f)
        w_cover = work(counted_share, "w_cover", r_added=ratio, r_none=fade.cover[0], r_span=fade.cover[1])
        w_load = work(counted_share, r_added=ratio, r_none=fade.load[0], r_span=fade.load[1])
        even = {"w_cover": w_cover, "z_even": work.given("z_even", minimum(depth, cover))}
        pressure = work(deep_pressure, w_load=w_load, p_added=added, gamma=gamma, z_r=depth, **even)
    else:
        pressure, even = work(spread_pressure, gamma=gamma, z_r=depth, **spread), {}
    B = study.wall.parts.base_width
    V, H, e = bearing_load(study, stability.resultant, stability.eccentricity or 0.0, stability.ground)
    terms = bearing_terms(study, case.limits.bearing, work, soil, (V, H, min(abs(e), B / 2)), B)
    terms |= ground_weights(study, case, soil, work, depth, cover, np.where(depth > 0, gamma, np.inf)[()])
    ultimate = work(ultimate_bearing, c=soil.cohesion, **terms)
    if deep:
        ultimate = work(net_bearing, q_u=ultimate, i_c=terms["i_c"], gamma_2=terms["gamma_2"], **even)
    safety = study.rules.bearing.safety[case.limits.bearing]
    return pressure, work(allowable_from_ultimate, q_u=ultimate, F_bearing=safety)


def _gamma(study: Study, mat: Mat, depth: Value) -> Value:
    found = mean_weights(study, mat, np.atleast_1d(depth))
    return found if np.ndim(depth) else float(found[0])


def _peak(study: Study, result: CaseResult, work: Silent) -> float:
    """The peak reaction; under a certified wall, no less than the bearing that its certificate asks of the ground."""
    assert result.stability and result.stability.ground
    peak, precast, term = result.stability.ground.peak, study.wall.precast, result.case.limits.bearing
    if precast and term and (needed := precast.product.conditions.needed_bearing(term) or 0.0) > peak:
        return work.given("q_max", needed, say("term.product_bearing"))
    return peak


def _widths(study: Study, result: CaseResult, mat: Mat, depth: Value, work: Silent) -> dict[str, Value]:
    """The load, and the widths over which it has spread at a depth."""
    stability, rules, B = result.stability, study.rules.foundation, study.wall.parts.base_width
    assert stability and stability.ground
    V, e = stability.resultant.vertical, stability.eccentricity or 0.0
    peak = _peak(study, result, work)
    if rules.spread_from == "peak" or abs(e) >= B / 2 or peak > stability.ground.peak:
        loaded = work(peak_width, sum_V=V, q_max=peak)
    else:
        loaded = work.given("B_load", B - 2 * abs(e) if rules.spread_from == "effective" else B)
    reach = work(spread_width, B=B, z_r=depth, theta_spread=rules.spread_angle)
    return {"sum_V": V, "B_load": loaded, "B_least": reach, "B_spread": B + 2 * overhang_at(study, mat, depth), "B": B}


def _pressure_at(study: Study, result: CaseResult, mat: Mat, depth: float, work: Silent) -> float:
    return work(spread_pressure, gamma=_gamma(study, mat, depth), z_r=depth, **_widths(study, result, mat, depth, work))


def _reach(study: Study, mat: Mat, soil: Soil, depth: Value) -> Value:
    """How far in front of the toe a failure of the soil comes out."""
    return failure_reach(phi=soil.friction_angle) * study.wall.parts.base_width + overhang_at(study, mat, depth)


def _cover(study: Study, mat: Mat, soil: Soil, depths: Array, cover: float) -> Array:
    """Df at each depth, given that of the base. Where the ground falls away, it counts from the lowest within reach of
    the failure."""
    if not study.on_slope:
        return cover + depths
    reach = _reach(study, mat, soil, depths)
    front = study.wall.ground.surface.between(-float(reach.max()), 0.0)
    within = np.where(front.x[:, None] >= -reach, front.y[:, None], np.inf).min(axis=0)
    return np.minimum(np.minimum(within, np.interp(-reach, front.x, front.y)), cover) + depths
