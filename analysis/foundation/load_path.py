"""The ground through which a base's load spreads, and the soils that it meets on the way down."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...geom.profile import Array
from ...geom.regions import CONTACT, SKIN, contact_strip
from ...geom.tolerances import SLIVER
from ...model.soil_map import SAME_LEVEL, Soil
from ..core.context import Study
from ..core.expression import Value, minimum

_FLOOR = 300.0  # m: deeper than any wall's load is felt
_DEEPEST_MAT = 2.0  # base widths: a deeper layer is the ground itself


class Mat(NamedTuple):
    """A body of better ground, centred under the base, whose sides stop the load from spreading further."""

    depth: float = 0.0
    overhang: float = 0.0  # beyond the toe, and beyond the heel
    unit_weight: float | None = None  # of replaced ground; None for a mat that is among the layers


class BuriedSoil(NamedTuple):
    """A soil, and the depth under the base at which the load first meets it."""

    soil: Soil
    depth: float


def _flare(study: Study) -> float:
    return math.tan(math.radians(study.rules.foundation.spread_angle))


def replaced_mat(study: Study, depth: float, width: float, unit_weight: float) -> Mat:
    """Replaced ground, as far as the load spreads within it."""
    return Mat(depth, min((width - study.wall.parts.base_width) / 2, depth * _flare(study)), unit_weight)


def drawn_mat(study: Study) -> Mat:
    """A layer that is drawn under the whole of a level base works as replaced ground of the same size does."""
    parts, B = study.wall.parts, study.wall.parts.base_width
    outlines = [layer.outline for layer in study.wall.ground.soil_map.layers if layer.origin == "layers"]
    for outline in filter(None, reversed(outlines)) if parts.base_form == "level" else ():
        body = shapely.Polygon(outline)
        under = shapely.box(SAME_LEVEL, -_FLOOR, B - SAME_LEVEL, -SKIN).difference(body)
        depth = _FLOOR if under.is_empty else -under.bounds[3]
        if CONTACT < depth <= _DEEPEST_MAT * B:
            core = shapely.box(0.0, SAME_LEVEL - depth, B, -SKIN)
            beside = _spread(study, Mat(), depth - SAME_LEVEL).difference(body)
            return Mat(depth, core.distance(beside)) if beside.area > SLIVER else Mat()
    return Mat()


def overhang_at(study: Study, mat: Mat, depth: Value) -> Value:
    """How far the load has spread beyond each end of the base."""
    inside = minimum(depth, mat.depth)
    return minimum(inside * _flare(study), mat.overhang) + (depth - inside) * _flare(study)


def _spread(study: Study, mat: Mat, floor: float = _FLOOR) -> BaseGeometry:
    """The ground under the base that carries its load, down to a depth."""
    line, B = study.wall.parts.underside, study.wall.parts.base_width
    knee = mat.overhang / _flare(study) if mat.overhang else 0.0
    depths = [depth for depth in (min(knee, mat.depth), mat.depth, floor) if depth > SKIN]
    side = [(overhang_at(study, mat, depth), -depth) for depth in depths]
    top = ((x, y - SKIN) for x, y in line)
    return shapely.Polygon([*top, *((B + x, y) for x, y in side), *((-x, y) for x, y in reversed(side))]).buffer(0)


def soils_at_foot(study: Study, mat: Mat) -> list[Soil]:
    """The soils that touch the underside of a mat, or of the base where the mat has no depth."""
    parts = study.wall.parts
    line = ((-mat.overhang, -mat.depth), (parts.base_width + mat.overhang, -mat.depth)) if mat.depth else None
    return study.wall.ground.soil_map.soils_in(contact_strip(line or parts.underside))


def is_narrow(study: Study, mat: Mat) -> bool:
    """Whether the load would spread beyond a mat's sides before it reached its foot."""
    return mat.overhang < mat.depth * _flare(study) - SAME_LEVEL


def soils_reached(study: Study, mat: Mat) -> list[BuriedSoil]:
    """Each soil that the load reaches, from the top down.

    A narrow mat may fail through its sides, whatever lies under it. The soil beside it is met where the load would
    reach it, but no higher than the tip of the wedge under the mat's top, which is half its width down at the least.
    """
    B = study.wall.parts.base_width
    zone = _spread(study, mat)
    if mat.unit_weight is not None:  # what was there is dug out
        zone = zone.difference(shapely.box(-mat.overhang - SKIN, -mat.depth - SKIN, B + mat.overhang + SKIN, 0.0))
    found = _tops(study, zone)
    if is_narrow(study, mat):
        body = shapely.box(-mat.overhang, -mat.depth, B + mat.overhang, 0.0)
        wedge = min(B / 2 + mat.overhang, mat.depth)
        for soil, depth in _tops(study, _spread(study, Mat(), mat.depth).difference(body)).items():
            found[soil] = min(max(depth, wedge), found.get(soil, math.inf))
    for soil, depth in found.items():
        if mat.unit_weight is not None and abs(depth - mat.depth - SKIN) < SAME_LEVEL:
            found[soil] = mat.depth
    return sorted((BuriedSoil(*item) for item in found.items()), key=lambda buried: buried.depth)


def _tops(study: Study, zone: BaseGeometry) -> dict[Soil, float]:
    """The least depth of each soil in a zone, from the lowest part of the underside."""
    ground, found = study.wall.ground, dict[Soil, float]()
    if zone.is_empty:
        return found
    left, floor, right, _ = zone.bounds
    if ground.surface.y.min() < 0:
        zone = zone.intersection(ground.surface.below(left, right, floor))
    for soil, region in ground.regions():
        for part in shapely.get_parts(region.intersection(zone)):
            if part.area > SLIVER:
                depth = round(ground.floor - part.bounds[3], 7)
                found[soil] = min(found.get(soil, math.inf), depth if depth > SKIN + SAME_LEVEL else 0.0)
    return found


def mean_weights(study: Study, mat: Mat, depths: Array) -> Array:
    """The mean unit weight of the ground under the middle of the base, down to each depth."""
    ground, middle = study.wall.ground, study.wall.parts.base_width / 2
    bands = study.once("column under the base", lambda: ground.soil_map.column(middle, ground.floor, -_FLOOR))
    levels = np.array([0.0, *(ground.floor - band.bottom for band in bands)])
    weights = np.cumsum([0.0, *(band.soil.unit_weight * (band.top - band.bottom) for band in bands)])
    depths = np.maximum(depths, SAME_LEVEL)
    total = np.interp(depths, levels, weights)
    if mat.unit_weight is not None:
        inside = np.minimum(depths, mat.depth)
        total += mat.unit_weight * inside - np.interp(inside, levels, weights)
    return np.round(total / depths, 7)
