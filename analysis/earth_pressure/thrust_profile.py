"""The earth pressure on the part of a wall above any level."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...language import Words, say
from ..core.context import Study
from ..core.forces import Force
from ..core.formula import SILENT
from ..core.planes import root_level
from ..loads.cases import Case
from . import formulas
from .choose_method import back_pressure
from .thrust import EarthPressure

_WEDGE_LEVELS = 6


class ThrustProfile(NamedTuple):
    pressure: EarthPressure  # down to the lowest level
    # Where no coefficient describes it: depths below the ground, rising; and at each, the horizontal and vertical
    # thrust and its height of action, all over the depth.
    depths: Array
    means: Array

    def above(self, levels: Array) -> tuple[tuple[Words, ...], Array, Array, Array]:
        """Names; and horizontal thrust, vertical thrust and height of action above the level, a row for each name."""
        pressure = self.pressure
        H = np.maximum(pressure.plane.top[1] - levels, 0.0)
        if pressure.closed_form is None:
            horizontal, vertical, arm = (H[None] * np.interp(H, self.depths, row) for row in self.means)
            return (say("term.earth_pressure"),), horizontal, vertical, arm
        names, thrusts, arms = zip(*pressure.closed_form.shares(SILENT, H)[1], strict=True)
        angles = {"P": np.array(thrusts), "alpha": pressure.plane.angle, "delta": pressure.delta}
        return names, formulas.horizontal_part(**angles), formulas.vertical_part(**angles), np.array(arms)

    def forces_above(self, level: float) -> list[Force]:
        plane = self.pressure.plane
        names, *columns = self.above(np.array([level]))
        rows = zip(names, *(column[:, 0].tolist() for column in columns), strict=True)
        return [Force(name, V, plane.x_at(level + arm - plane.foot[1]), H, level + arm) for name, H, V, arm in rows]


def stem_profile(study: Study, case: Case, level: float) -> ThrustProfile:
    """On the wall's own back, from a level up."""
    pressure = back_pressure(study, case, level)
    found = [pressure]
    if pressure.closed_form or (pressure.method == "trial-wedge" and study.rules.stem_pressure == "back-calculated"):
        return triangular(pressure)
    # P/H is straight under a uniform slope and surcharge, so a few wedges describe it well under others.
    wall, full = study.wall, pressure.plane.height
    named = {root_level(wall) + section.from_root for section in wall.sections if section.member == "stem"}
    levels = {level + full * i / _WEDGE_LEVELS for i in range(1, _WEDGE_LEVELS)} | named
    found += [back_pressure(study, case, at) for at in sorted(levels) if level < at < level + full - 0.05]
    means = [_means(item) for item in found[::-1]]
    return ThrustProfile(pressure, np.array([item.plane.height for item in found[::-1]]), np.array(means).T)


def triangular(pressure: EarthPressure) -> ThrustProfile:
    """With the coefficient that the whole thrust gives."""
    horizontal, vertical, arm = _means(pressure)
    depths = np.array([0.0, max(pressure.plane.height, 1e-9)])
    return ThrustProfile(pressure, depths, np.array([[0.0, horizontal], [0.0, vertical], [arm, arm]]))


def _means(pressure: EarthPressure) -> tuple[float, float, float]:
    if not pressure.horizontal:
        return 0.0, 0.0, 0.0
    height, foot = pressure.plane.height, pressure.plane.foot[1]
    arm = sum(force.horizontal * (force.y - foot) for force in pressure.forces) / pressure.horizontal
    return pressure.horizontal / height, pressure.vertical / height, arm / height
