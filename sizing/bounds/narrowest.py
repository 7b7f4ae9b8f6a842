"""What the thinnest stem and base of a grid say of all the thicker ones, so that most need never be read.

A thicker wall is the thinnest with more concrete. Were that weight put wherever it helps most, the wall would still
need a base so wide, and a pit for it.
"""

from __future__ import annotations

import math

import numpy as np

from ...geom.profile import Array
from ...geom.tolerances import SAME_PLACE
from ...model.schema.works import PricesTable
from .family import Family
from .stability import Walls, weight_shortfall
from .works_cost import WorksCost

_FINEST = 0.05  # m between the tips that are tried
_NO_SHORTFALL = 1e-3  # kN/m: a wall that lacks less weight may stand
_WHOLE_STEP = 1e-6  # of a step: a reach this near to a whole number of them is not rounded up
_ON_STEP = 1e-4  # of a step: a tip this near to one of the places is on it


def narrowest(family: Family, stems: np.ndarray, prices: PricesTable) -> tuple[Array, Array]:
    """For each row of places, the least width of base (infinite if none serves), and the least cost of the
    earthworks. `family` is the first row's; the others differ from it in `stem_bottom` and `base_thickness`."""
    space, step = family.space, max(family.space.subject.options.grid, _FINEST)
    size, crest = space.at(stems.T), family.wall.parts.front.chord[1][0]
    ahead, width = (np.broadcast_to(extent, len(stems)) for extent in space.extents(size)[:2])
    fronts, front_slack = _tips(family, "toe", crest - ahead, step)
    backs, back_slack = _tips(family, "heel", crest - ahead + width, step)
    slack, (i, j) = front_slack + back_slack, np.indices((len(fronts), len(backs))).reshape(2, -1)
    lacks = weight_shortfall(family, Walls.of(family, fronts[i], backs[j]), space.keyed)
    lacks[~(family.knows_toe(np.minimum(fronts, 0.0))[i] & family.knows_heel(backs)[j])] = -math.inf
    widths = backs[0] - fronts[0] + step * np.arange(len(fronts) + len(backs) - 1)

    def by_width(values: Array) -> Array:
        least = np.full(len(widths), math.inf)
        np.minimum.at(least, i + j, values)
        return least

    height, top, front, back, _ = (np.broadcast_to(part, len(stems)) for part in space.stem(size))
    concrete, behind = family.study.concrete_weight, _gain_behind(family)
    # Over the backfill it displaces nothing.
    bare = family.wall.parts.height - min(float(family.wall.ground.backfill.y.min()), family.wall.parts.height)
    haunches = sum(math.prod(np.broadcast_to(legs, 2)) / 2 for legs in size.get("haunch", {}).values())
    gain = (concrete * front + behind * back) * height**2 / 2
    gain = gain - gain[0] + concrete * (haunches + back * bare**2 / 2)
    thicker = height[0] - height
    per_metre = concrete * (crest - fronts[i] + slack) + behind * (backs[j] - crest - top[0])
    per_metre += concrete * np.maximum(backs[j] - crest, 0.0) * (bare > height.min())
    found = np.zeros(len(stems))
    for more in set(thicker.tolist()):
        enough = gain[thicker == more, None] >= by_width(lacks - more * per_metre) - _NO_SHORTFALL
        found[thicker == more] = np.where(enough.any(axis=1), widths[enough.argmax(axis=1)] - slack, math.inf)
    nested = (stems >= stems[0]).all(axis=1)

    works = WorksCost(family, prices)
    earth = by_width(works.earth(fronts, backs).ravel())
    earth = np.minimum.accumulate(earth[::-1])[::-1][np.searchsorted(widths[:-1], found - slack - SAME_PLACE)]
    area = (front + back) * height**2 / 2
    earth = earth - works.displaced * (area - area[0] + haunches + thicker * np.where(np.isfinite(found), found, 0.0))
    return np.where(nested, found, 0.0), np.where(nested & (found >= widths[0] + slack), np.maximum(earth, 0.0), 0.0)


def _tips(family: Family, slab: str, shortest: Array, step: float) -> tuple[Array, float]:
    """From the stem outwards, places for a slab's tip; and how far from one of them any wall's may be."""
    space, way = family.space, -1 if slab == "toe" else 1
    lengths, options = space.values(slab), space.subject.options
    start = shortest.max() if slab == "toe" else max(shortest.min(), family.root + lengths[0])
    reach = way * (shortest - start)
    tips = start + way * step * np.arange(math.ceil((reach.max() + np.ptp(lengths)) / step - _WHOLE_STEP) + 1)
    if (limit := options.front_limit if slab == "toe" else options.back_limit) is not None:
        tips = tips[: max(np.count_nonzero(way * (tips - family.wall.frame.x(limit)) < step + SAME_PLACE), 1)]
    steps = np.append(reach, lengths - lengths[0]) / step
    return tips, max(-reach.min(), 0.0) + step * (np.abs(steps - np.round(steps)).max() > _ON_STEP)


def _gain_behind(family: Family) -> float:
    """By how much concrete is heavier than the soil that it displaces, at the most."""
    study, ground = family.study, family.wall.ground
    soils = (ground.soil, *(layer.soil for layer in ground.layers))
    weights = [soil.unit_weight for soil in soils]
    if any(case.water.back for case in family.cases):
        weights += [study.submerged_weight(soil) + study.rules.water_unit_weight for soil in soils]
    return max(study.concrete_weight - min(weights), 0.0)
