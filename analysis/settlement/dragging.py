"""How deep the ground sinks past a pile or a column, once the backfill has consolidated it."""

from __future__ import annotations

import math
from itertools import pairwise

import numpy as np

from ...model.soil_map import SAME_LEVEL, Soil
from ..core.context import Study
from ..core.formula import SILENT
from ..loads.cases import Case
from .compressibility import SublayerStress, compressibility_of, rough_compressibility
from .soft_soils import fill_pressure, is_clay, is_soft

_SLICE = 0.25  # m
_MOBILISING = 10.0  # mm by which the ground must sink past a shaft to hang on it
_AT_EDGE = 0.5  # of a wide fill's pressure: the stress under its edge, at every depth


def is_weak_clay(study: Study, soil: Soil) -> bool:
    """Whether it is soft clay, or clay in which the rod sank."""
    return is_soft(soil, study.rules) or bool(soil.sounded and soil.sounded.sinks and is_clay(soil))


def settling_depth(study: Study, case: Case, x: float, length: float) -> float:
    """The depth down to which the ground on a vertical sinks past a shaft of some length; 0 where none does.

    Soft clay always does. Any other clay does where, summed from the tip up, it consolidates enough under the fill.
    """
    key = "settling depth", case.surcharges, round(x, 9), length
    return study.once(key, lambda: _settling_depth(study, case, x, length))


def _settling_depth(study: Study, case: Case, x: float, length: float) -> float:
    ground, rules = study.wall.ground, study.rules
    bands = ground.soil_map.column(x, 0.0, -length)
    along = [(soil, 0.0 - top, -bottom) for soil, top, bottom in bands if top - bottom > SAME_LEVEL]
    depth = max((bottom for soil, _, bottom in along if is_weak_clay(study, soil)), default=0.0)
    if not any(is_clay(soil) and bottom > depth for soil, _, bottom in along):
        return depth
    added = _AT_EDGE * fill_pressure(ground, case.surcharges, study.wall.parts.base_width + length)
    water, stress = -ground.groundwater.level(x), ground.soil.unit_weight * max(ground.front_contact[1], 0.0)
    slices = list[tuple[float, float]]()
    for soil, top, bottom in along:
        law = compressibility_of(soil, rules, False) if soil.compression else rough_compressibility(soil, rules)
        for a, b in pairwise(np.linspace(top, bottom, math.ceil((bottom - top) / _SLICE) + 1).tolist()):
            weight = (b - a) * (study.submerged_weight(soil) if a >= water else soil.unit_weight)
            slices.append((b, law.consolidation(SILENT, SublayerStress(b - a, stress + weight / 2, added, 0.0, 1.0))))
            stress += weight
    sunk = 0.0
    for bottom, part in reversed(slices):
        if (sunk := sunk + part) > _MOBILISING:
            return max(depth, bottom)
    return depth
