"""A bank behind a wall that is steeper than its soil can stand: nothing may pass only while it stays as drawn.

Such a bank runs down to its angle of repose (安息角). Where it is set back, that brings soil nearer to the wall.
"""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.profile import Array, Profile, distinct
from ...geom.strata import thinned
from ...geom.tolerances import HAIR, TINY
from ...model.project import Project, Wall
from ...model.soil_map import ROCKS, Soil, SoilMap
from ..core.context import Study
from .cases import Case, variant

_REACH = 3.0  # heights of the wall behind its heel: soil that runs down further off stays out of any wedge
_ROUGH = 0.02  # m by which a surveyed line may stray
_FINE = 1e-3  # m to which the slumped ground is found
_SAMPLES = 200  # verticals on which the slumped ground is found
_LEVELS = 40  # slabs of a bank, in each of which the soils are weighed
_RUNS = 1e-6, 1e3  # m across for 1 m up: of a soil that stands upright, and of one that has no strength
_SPILT = 0.002  # m² of soil by which sampling may miss a balance


class Repose(NamedTuple):
    """The steepest face that a bank's soils can keep, as the run that it needs to reach each level."""

    levels: Array
    runs: Array

    def run(self, level: Array | float) -> Array:
        return np.asarray(np.interp(level, self.levels, self.runs))

    def level(self, run: Array) -> Array:
        return np.interp(run, self.runs, self.levels)


def slumped_cases(study: Study, project: Project, cases: list[Case]) -> list[Case]:
    """Each case again, as a further one under the slumped ground. There are none behind a bank that stands."""
    ground = study.wall.ground
    start, level = ground.backfill.points[0]
    if ground.backfill.y.max() <= level + _ROUGH:
        return []
    end = _end_of_bank(project, study.wall)
    bank = ground.backfill.between(start, end)
    if (rise := float(bank.y.max()) - level) <= _ROUGH:
        return []
    soils = ground.soil_map.soils_in(ground.backfill.below(start, end, level)) if ground.layered else [ground.soil]
    angles = [standing_angle(soil, rise) for soil in soils]
    if not angles or min(angles) >= 90 or not _steeper(bank, min(angles)):
        return []
    levels, lowest = np.linspace(level, level + rise, _LEVELS + 1), float(bank.y.min())
    firmest = own = _repose(levels, np.full(_LEVELS, _gradient(max(angles))), lowest)
    if not (alike := min(angles) == max(angles)):
        own = _repose(levels, _gradients(ground.soil_map, bank, levels), lowest)
    # Near the wall a bank that has run down wholly can be the lighter load, so one that stops short is tried too.
    whole = slumped(ground.backfill, end, own, _SAMPLES)  # more faces than the verticals could show
    part = slumped(ground.backfill, end, firmest, 1) if max(angles) < 90 else None
    if not (whole or part):
        return []
    study.note("bank_slumped" if alike else "strata_slumped", angle=min(angles))
    grounds = {"slumped": whole, "part-slumped": None if whole and part and _same(whole, part) else part}
    walls = {name: _under(study.wall, backfill) for name, backfill in grounds.items() if backfill}
    return [replace(variant(case, name), further=True, slumped=wall) for name, wall in walls.items() for case in cases]


def _under(wall: Wall, backfill: Profile) -> Wall:
    """The wall with other ground behind it."""
    ground = wall.ground
    ahead = ground.surface.between(min(float(ground.surface.x[0]), 0.0) - 1.0, float(backfill.x[0]))
    surface = Profile.through([*ahead.points, *backfill.points])
    return replace(wall, ground=ground._replace(surface=surface, backfill=backfill))


def _same(first: Profile, second: Profile) -> bool:
    x = distinct(first.x, second.x)
    return bool(np.abs(np.interp(x, first.x, first.y) - np.interp(x, second.x, second.y)).max() < _FINE)


def standing_angle(soil: Soil, height: float) -> float:
    """The steepest face of that height on which no plane slides, in degrees: φ, where there is no cohesion.

    It is Culmann's height, 4c·sin β·cos φ / γ(1 − cos(β − φ)), solved for β. Rock stands upright.
    """
    if soil.cliff in ROCKS:
        return 90.0
    phi = math.radians(soil.friction_angle)
    across, up = math.cos(phi), math.sin(phi) + 4 * soil.cohesion * math.cos(phi) / (soil.unit_weight * height)
    return math.degrees(math.atan2(up, across) + math.acos(min(1 / math.hypot(across, up), 1.0)))


def _gradient(angle: float) -> float:
    """The run of a face for 1 m of rise."""
    return min(max(math.tan(math.radians(90 - angle)), _RUNS[0]), _RUNS[1])


def _steeper(bank: Profile, angle: float) -> bool:
    return bool((np.diff(bank.y) * _gradient(angle) > np.diff(bank.x)).any())


def _gradients(soils: SoilMap, bank: Profile, levels: Array) -> Array:
    """Between each two levels, the mean gradient of the soils behind the face, as far in as the bank is high.

    So a stratum runs down to its own angle, and a thin skin of another soil changes little.
    """
    height, middles = float(levels[-1] - levels[0]), (levels[:-1] + levels[1:]) / 2
    after = np.maximum(np.maximum.accumulate(bank.y).searchsorted(middles), 1)
    (x0, x1), (y0, y1) = bank.x[[after - 1, after]], bank.y[[after - 1, after]]
    face = x0 + (x1 - x0) * ((middles - y0) / np.maximum(y1 - y0, TINY)).clip(0.0, 1.0)
    body = bank.below(float(bank.x[0]), float(bank.x[-1]), float(levels[0]))
    slabs = shapely.box(face, levels[:-1], face + height, levels[1:])
    kinds, regions = zip(*soils.regions(), strict=True)
    areas = shapely.area(shapely.intersection(shapely.intersection(regions, body)[:, None], slabs))
    gradients = np.array([_gradient(standing_angle(soil, height)) for soil in kinds])
    return np.maximum(gradients @ areas / (areas.sum(axis=0) + TINY), _RUNS[0])


def _repose(levels: Array, gradients: Array, lowest: float) -> Repose:
    """Ground that dips under the first level is taken as like that just over it."""
    levels = np.append(min(lowest, levels[0]), levels[1:])
    return Repose(levels, np.append(0.0, np.cumsum(gradients * np.diff(levels))))


def _end_of_bank(project: Project, wall: Wall) -> float:
    """As far as soil could run into the wedge, or to the next wall."""
    start = float(wall.ground.backfill.x[0])
    others = (other for other in project.walls if other.name != wall.name and other.ground.shared)
    fronts = (min(x for x, _ in other.seen_from(wall)) for other in others) if wall.ground.shared else ()
    return min([max(start, wall.parts.base_width) + _REACH * wall.parts.height, *(x for x in fronts if x > start)])


def slumped(backfill: Profile, end: float, repose: Repose, faces: int) -> Profile | None:
    """The ground up to `end`, once so many of its steep faces have run down, the largest first.

    None if none is raised. What runs over the wall is lost.
    """
    start, level = backfill.points[0]
    drawn = backfill.between(start, end)
    behind = distinct(np.linspace(start, end, _SAMPLES), drawn.x)
    x = np.concatenate((np.linspace(2 * start - end, start, _SAMPLES)[:-1], behind))  # with room for what is lost
    y = settled = np.interp(x, drawn.x, drawn.y)
    for _ in range(faces):
        if (turned := _turned(x, settled, repose)) is None:
            break
        settled = turned
    y, settled = y[-len(behind) :], settled[-len(behind) :]
    settled = np.minimum(settled, repose.level(repose.run(level) + behind - start))
    if (settled - y).max() <= _ROUGH:
        return None
    near = thinned(np.column_stack((behind, settled)), HAIR).tolist()
    return Profile.through([*near, *backfill.after((end, float(settled[-1]))).points[1:]])


def _turned(x: Array, y: Array, repose: Repose) -> Array | None:
    """The ground once its largest steep face has turned about its middle, so that its foot gains what its top loses.
    Where that would lose soil, as when a firm stratum is undermined, the foot goes further. None if none is steep."""
    over = repose.run(y) - x
    highest: Array = np.maximum.accumulate(over[::-1])[::-1]  # slopes down from each top
    lowest: Array = np.minimum.accumulate(over)  # and up from each foot
    if (excess := float((highest - lowest).max())) <= HAIR:
        return None

    def ground(advance: float) -> Array:
        return repose.level(over.clip(highest - excess + advance, lowest + advance) + x)

    def loses(advance: float) -> bool:
        gain = ground(advance) - y
        return float(((gain[:-1] + gain[1:]) * np.diff(x)).sum()) / 2 < -_SPILT

    least, most = excess / 2, excess
    if not loses(least):
        return ground(least)
    while most - least > _FINE:
        least, most = (middle, most) if loses(middle := (least + most) / 2) else (least, middle)
    return ground(most)
