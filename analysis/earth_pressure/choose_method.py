"""The active thrust on a plane, by whichever method the ground behind it calls for."""

from __future__ import annotations

from ...geom.profile import FAR, TOUCH
from ...geom.wedge import Plane
from ..core.context import Study
from ..core.planes import back_plane
from ..loads.cases import Case
from .by_coefficient import given_pressure
from .calculated import calculated_pressure
from .cut_wedge import with_cut_wedge
from .layered import layered_pressure, soils_behind
from .thrust import EarthPressure


def back_pressure(study: Study, case: Case, level: float) -> EarthPressure:
    return earth_pressure(study, case, back_plane(study, level), in_soil=False)


def earth_pressure(study: Study, case: Case, plane: Plane, in_soil: bool) -> EarthPressure:
    """Raises OutOfRange where no greatest thrust exists."""
    water = case.water.back if case.water.back > max(plane.foot[1], 0.0) and study.rules.submerged_wedge else -FAR
    key = plane, in_soil, case.soil_shaking, case.surcharges, case.tiered, water
    return study.once(key, lambda: _pressure(study, case, plane, in_soil, water))


def _pressure(study: Study, case: Case, plane: Plane, in_soil: bool, water: float) -> EarthPressure:
    ground = study.wall.ground
    soil, pressure = ground.soil, None
    if plane.height < TOUCH:
        return EarthPressure(plane, in_soil, "trial-wedge", soil.unit_weight, 0.0, 0.0, (), ())
    if ground.layered:
        soils = soils_behind(study, case, plane)
        soil = soils[0][0]
        if len(soils) > 1:
            pressure = layered_pressure(study, case, plane, in_soil, water, soils)
    if pressure is None and (soil.by_table or soil.pressure_coefficient):
        pressure = given_pressure(study, case, plane, in_soil, water, soil)
    pressure = pressure or calculated_pressure(study, case, plane, in_soil, water, soil)
    if ground.cut:
        return with_cut_wedge(study, case, pressure, soil, ground.cut)
    return pressure
