"""Earth pressure from several soils.

The plane is cut into bands where the soil on it changes. A band takes the difference between the wedges to its
foot and to its top, both with the band's friction angle and the true weights of all the soils. Under level
layers this is Rankine's pressure, layer by layer.
"""

from __future__ import annotations

import math
from itertools import pairwise

import shapely

from ...geom.profile import FAR, distinct
from ...geom.regions import band, solid_rings, within
from ...geom.section import Ring
from ...geom.wedge import Plane
from ...language import say
from ...model.project import Soil
from ..core.context import Study
from ..core.expression import Value, maximum
from ..core.formula import Working, formula
from ..loads.cases import Case
from .calculated import doubt_of, wedge_problem
from .thrust import EarthPressure, components
from .trial_wedge import SoilZone, record, search

Soils = list[tuple[Soil, tuple[Ring, ...]]]
_REACH, _NEAR = 15.0, 30.0  # degrees: soil above the first slip plane has weight; above the second, strength too


@formula("P")
def band_thrust(P_foot: Value, P_top: Value = 0) -> Value:
    """各層の土圧, kN/m. Derived: the wedge to a band's foot less the wedge to its top."""
    return maximum(P_foot - P_top, 0)


@formula("y_P")
def band_centre(z_1: Value, z_2: Value, H: Value) -> Value:
    """各層の土圧の作用位置, m. Derived: the centroid of a band of a triangle."""
    return H - 2 * (z_2**3 - z_1**3) / (3 * (z_2**2 - z_1**2))


def _sector(plane: Plane, omega: float) -> shapely.Polygon:
    """Behind the plane and over a slip plane."""
    (x, y), reach = plane.foot, FAR / 2
    far = x + reach, y + reach * math.tan(math.radians(omega))
    return shapely.Polygon([plane.foot, plane.top, (plane.top[0], FAR), (far[0], FAR), far])


def soils_behind(study: Study, case: Case, plane: Plane) -> Soils:
    line = case.tiered[0] if case.tiered else study.wall.ground.backfill
    ground = line.below(min(plane.foot[0], plane.top[0]), FAR / 2, plane.foot[1]).intersection(_sector(plane, _REACH))
    found: dict[Soil, tuple[Ring, ...]] = {}
    for soil, region in study.once("regions", study.wall.ground.regions):
        if rings := solid_rings(ground.intersection(region)):
            found[soil] = (*found.get(soil, ()), *rings)
    return list(found.items()) or [(study.wall.ground.soil, ())]


def layered_pressure(
    study: Study, case: Case, plane: Plane, in_soil: bool, water: float, soils: Soils
) -> EarthPressure:
    study.note("layered")
    for soil, _ in soils:
        if soil.by_table or soil.pressure_coefficient:
            study.note("coefficient_not_for_layers", soil=soil.name)
    strata = tuple(
        SoilZone(part, soil.unit_weight, study.submerged_weight(soil) if wet else None)
        for soil, rings in soils
        for wet, part in ((False, band(rings, low=water)), (True, band(rings, high=water)))
        if part
    )
    near = [(soil, within(rings, _sector(plane, _NEAR))) for soil, rings in soils]
    on_plane = [
        y for _, rings in soils for ring in rings for x, y in ring if abs(x - plane.x_at(y - plane.foot[1])) < 1e-6
    ]
    levels = distinct([round(y, 6) for y in (plane.foot[1], plane.top[1], *on_plane)])[::-1].tolist()
    work, forces, total = Working(), [], 0.0
    last = None
    for top, foot in pairwise(levels):
        present = [soil for soil, rings in near if band(rings, foot + 1e-6, top - 1e-6)] or [soils[0][0]]
        soil = min(present, key=lambda soil: soil.friction_angle)
        work.given("phi", soil.friction_angle, say("term.band", soil=soil.name, top=top, foot=foot))
        ends, delta = {}, 0.0
        for name, level in (("P_top", top), ("P_foot", foot)):
            if plane.top[1] - level > 1e-3:
                part = Plane((plane.x_at(level - plane.foot[1]), level), plane.top, plane.angle)
                own = work if name == "P_foot" else Working()
                trial = wedge_problem(study, case, part, in_soil, water if water > level else -FAR, soil, own, False)
                trial = trial._replace(strata=strata)
                last = trial, search(trial)
                ends[name], delta = record(*last, own)
        if "P_top" in ends:
            work.given("P_top", ends["P_top"])
        if ends:
            force = work(band_thrust, **ends)
            height = work(band_centre, z_1=plane.top[1] - top, z_2=plane.top[1] - foot, H=plane.height)
            forces += components(work, plane, delta, force, [(say("term.pressure_of", soil=soil.name), force, height)])
            total += force
    assert last, "a plane without height never comes here"
    trial, peak = last
    delta = (
        math.degrees(math.atan2(sum(part.vertical for part in forces), sum(part.horizontal for part in forces)))
        - plane.angle
    )
    gamma = sum(soil.unit_weight for soil, _ in soils) / len(soils)
    wedge, doubt = trial.fan.outline(peak.omega), doubt_of(study, case, trial, peak)
    return EarthPressure(
        plane, in_soil, "layered", gamma, total, delta, tuple(forces), work.steps, None, peak, wedge, doubt
    )
