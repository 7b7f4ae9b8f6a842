"""The quantities that notes give: the units that each may be written in, and the values that it can have."""

from __future__ import annotations

from typing import NamedTuple

_TF = 9.8  # kN: old drawings give weights in tf and kgf
_PRESSURE = {"kn/m2": 1.0, "tf/m2": _TF, "n/mm2": 1000.0, "kgf/cm2": 10 * _TF, "kgf/m2": _TF / 1000}
_STRENGTH = {"n/mm2": 1.0, "kgf/cm2": 0.1}  # the name of a grade: that of 210 kgf/cm² is the one called 21
_WEIGHT = {"kn/m3": 1.0, "tf/m3": _TF, "kgf/m3": _TF / 1000}
_DEPTH = {"mm": 1.0, "cm": 10.0, "m": 1000.0}


class StatedQuantity(NamedTuple):
    units: dict[str, float]  # the factor from each to the project's unit, in which a bare number is taken to be
    least: float
    most: float

    def value(self, number: float, unit: str | None) -> float | None:
        """In the project's unit. None if the unit is not one of this quantity's, or the value cannot be."""
        if unit is not None and unit not in self.units:
            return None
        value = round(number * (self.units[unit] if unit else 1.0), 6)
        return value if self.least <= value <= self.most else None


QUANTITIES = {
    "concrete": StatedQuantity(_STRENGTH, 15, 60),
    "nominal_strength": StatedQuantity(_STRENGTH, 15, 60),
    "unit_weight": StatedQuantity(_WEIGHT, 9, 26),
    "friction_angle": StatedQuantity({"degree": 1.0}, 0, 50),
    "cohesion": StatedQuantity(_PRESSURE, 0, 500),
    "surcharge": StatedQuantity(_PRESSURE, 0, 200),
    "friction": StatedQuantity({}, 0.1, 1),
    "allowable_bearing": StatedQuantity(_PRESSURE, 20, 5000),
    "required_bearing": StatedQuantity(_PRESSURE, 20, 5000),
    "ultimate_bearing": StatedQuantity(_PRESSURE, 50, 15000),
    "cover": StatedQuantity(_DEPTH, 20, 200),
    "clear_cover": StatedQuantity(_DEPTH, 20, 200),
    "centre_depth": StatedQuantity(_DEPTH, 25, 300),
    "length": StatedQuantity({"m": 1.0, "mm": 0.001}, 0.5, 2000),
}
SOIL_KIND = "soil_kind"  # of the backfill, in words
SOIL_PROPERTIES = ("unit_weight", "friction_angle", "cohesion")
BEARINGS = ("allowable_bearing", "required_bearing", "ultimate_bearing")
COVERS = ("cover", "clear_cover", "centre_depth")
