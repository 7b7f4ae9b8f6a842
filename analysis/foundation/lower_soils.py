"""The soils under the base that the wall's own bearing check does not see, under the load spread down to them."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import shapely

from ...language import say
from ...model.project import Soil
from ..core.context import Study
from ..core.expression import Value, minimum, tan
from ..core.formula import Stage, Working, formula
from ..core.verdict import OutOfRange, compare, not_checked
from ..results import CaseResult
from ..stability.bearing import as_given, by_formula, embedment, ground_embedment
from ..stability.slope_bearing import failure_reach
from .findings import Findings, SolvedWall

_DEPTH_FELT = 2.0  # base widths
_SKIN, _CONTACT = 0.01, 0.05  # m: thinner than the first is a slip of the pen; nearer than the second is in contact


@formula("B_load", "foundation.spread_from")
def peak_width(sum_V: Value, q_max: Value) -> Value:
    """換算載荷幅, m. Derived: the load over its peak pressure.

    The width over which the whole load would press as hard as it does at its peak.
    """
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


class Bed(NamedTuple):
    """A level under the base to which the load comes down."""

    depth: float
    width: float  # beyond which the load has not spread
    gamma: float  # of what lies between it and the base


class Buried(NamedTuple):
    soil: Soil
    depth: float  # of its top, under the base
    in_contact: bool


def check(wall: SolvedWall) -> Findings | None:
    """The soils under a spread base on the natural ground."""
    study, foundation, ground = wall.study, wall.study.wall.foundation, wall.study.wall.ground
    given = not foundation.by_formula
    if study.wall.piles or foundation.table.replacement or not (ground.layers or (foundation.soil and given)):
        return None
    bed = Bed(0.0, study.wall.parts.base_width, (foundation.soil or ground.soil).unit_weight)
    return Findings(wall.in_each_case(lambda result: check_lower_soils(study, result, bed, foundation.soil, given)))


def _buried(study: Study, depth: float, width: float) -> tuple[Buried, ...]:
    """Each soil that the load reaches within two base widths under a bed, from the top down."""
    wall, B = study.wall, study.wall.parts.base_width
    if not wall.ground.layers:
        return ()
    line = [((B - width) / 2, -depth), ((B + width) / 2, -depth)] if depth else wall.parts.underside
    floor = min(y for _, y in line) - _DEPTH_FELT * B
    flare = _DEPTH_FELT * B * math.tan(math.radians(study.rules.foundation.spread_angle))
    left, right = line[0][0] - flare, line[-1][0] + flare
    zone = shapely.Polygon([*((x, y - _SKIN) for x, y in line), (right, floor), (left, floor)]).buffer(0)
    zone, top = zone.intersection(wall.ground.surface.below(left, right, floor)), shapely.LineString(line)
    found = [
        Buried(soil, max(-part.bounds[3], depth), part.distance(top) < _CONTACT)
        for soil, region in study.once("regions", wall.ground.regions)
        for part in shapely.get_parts(region.intersection(zone))
        if part.area > 1e-6
    ]
    highest: dict[Soil, Buried] = {}
    for part in sorted(found, key=lambda part: (not part.in_contact, part.depth)):
        highest.setdefault(part.soil, part)
    return tuple(highest.values())


def soils_under(study: Study, bed: Bed) -> list[Buried]:
    """A soil that the foundation names stands for the ground's own soil under the base, and not for any layer."""
    wall, table = study.wall, study.wall.foundation.table

    def at(depth: float, width: float) -> tuple[Buried, ...]:
        return study.once(("buried", depth, width), lambda: _buried(study, depth, width))

    named_over = (table.soil or table.replacement) and any(
        part.soil is wall.ground.soil and part.in_contact for part in at(0.0, wall.parts.base_width)
    )
    stand_in = wall.ground.soil if named_over else None
    return [part for part in at(bed.depth, bed.width) if not (part.soil is stand_in and part.in_contact)]


def check_lower_soils(study: Study, result: CaseResult, bed: Bed, soil: Soil | None, given: bool) -> list[Stage]:
    """The bed is checked already: by the formula for `soil`, or against a `given` bearing, which speaks for whatever
    is in contact with it. Any soil that may be weaker than those is checked here."""
    found, table = soils_under(study, bed), study.wall.foundation.table
    covered = [*filter(None, [soil]), *(part.soil for part in found if given and part.in_contact)]
    # A test in place says more of the soil that it was made on than that soil's φ and c do.
    tested = soil if table.soil and (table.plate_test or table.sounding) else None
    stages = [_contradiction(study, result, bed, one) for one in dict.fromkeys(covered) if given and one is not tested]
    for part in found:
        if not any(
            part.soil.friction_angle >= one.friction_angle and part.soil.cohesion >= one.cohesion for one in covered
        ):
            study.note("weak_layer", soil=part.soil.name, depth=part.depth)
            width = spread_width(
                B=bed.width, z_r=part.depth - bed.depth, theta_spread=study.rules.foundation.spread_angle
            )
            gamma = max([bed.gamma, *(other.soil.unit_weight for other in found if other.depth < part.depth)])
            stages.append(check_bed(study, result, Bed(part.depth, width, gamma), part.soil))
    return [stage for stage in stages if stage]


def check_bed(study: Study, result: CaseResult, bed: Bed, below: dict[str, float] | Soil | None) -> Stage | None:
    """`below` is the soil there, or its allowable bearing by term."""
    case, stability, work = result.case, result.stability, Working()
    if not (stability and stability.ground and case.limits.bearing):
        return None
    work.given("z_r", bed.depth, below.name if isinstance(below, Soil) else "")
    pressure, total = _pressure(study, result, bed, work), stability.resultant
    try:
        if isinstance(below, dict):
            allowed = as_given(study, case, work, below)
        else:
            e = min(abs(stability.eccentricity or 0.0), study.wall.parts.base_width / 2)
            load = total.vertical, abs(total.horizontal), e
            allowed = by_formula(study, case, work, below, load, bed.depth, _cover(study, bed, below))
    except OutOfRange as stop:
        return Stage("natural_soil", work.steps, (not_checked("natural_soil", stop.reason, case.id),))
    return Stage("natural_soil", work.steps, (compare("natural_soil", "p_spread", pressure, allowed, case.id),))


def _pressure(study: Study, result: CaseResult, bed: Bed, work: Working) -> float:
    stability, rules, B = result.stability, study.rules.foundation, study.wall.parts.base_width
    assert stability and stability.ground
    total, e = stability.resultant, stability.eccentricity or 0.0
    if rules.spread_from == "peak" or abs(e) >= B / 2:
        loaded = work(peak_width, sum_V=total.vertical, q_max=stability.ground.peak)
    else:
        loaded = work.given("B_load", B - 2 * abs(e) * (rules.spread_from == "effective"))
    reach = work(spread_width, B=B, z_r=bed.depth, theta_spread=rules.spread_angle)
    widths = {"B_load": loaded, "B_least": reach, "B_spread": bed.width, "B": B}
    return work(spread_pressure, sum_V=total.vertical, gamma=bed.gamma, z_r=bed.depth, **widths)


def _cover(study: Study, bed: Bed, soil: Soil | None) -> float:
    """Df of a bed. Where the ground falls away, it counts from the lowest within reach of the failure."""
    cover = min(embedment(study), ground_embedment(study))
    if study.on_slope and soil:
        B = study.wall.parts.base_width
        reach = failure_reach(phi=soil.friction_angle) * B + (bed.width - B) / 2
        cover = min(cover, float(study.wall.ground.surface.between(-reach, 0.0).y.min()))
        if cover + bed.depth < 0:
            raise OutOfRange(say("note.soil_crops_out", soil=soil.name, reach=reach))
    return cover + bed.depth


def _contradiction(study: Study, result: CaseResult, bed: Bed, soil: Soil) -> Stage | None:
    """No given bearing is relied on beyond what the soil's own φ and c allow for an upright, central load."""
    case, stability = result.case, result.stability
    # The φ of a class is meant for earth pressure, and stands in for a cohesion too: it says nothing of bearing.
    if soil.from_class or not (stability and stability.ground and case.limits.bearing == "long"):
        return None
    quiet = replace(study, notes={})
    pressure = _pressure(quiet, result, bed, Working()) if bed.depth else stability.ground.peak
    most = by_formula(quiet, case, Working(), soil, (stability.resultant.vertical, 0.0, 0.0), bed.depth)
    if pressure <= most:
        return None
    reason = say("note.bearing_contradicted", soil=soil.name, most=most, pressure=pressure)
    return Stage("natural_soil", (), (not_checked("given_bearing", reason, case.id),))
