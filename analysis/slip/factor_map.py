"""A grid of centres round the critical circle, which checks the search and makes the report's map."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.arcs import Circles
from ...geom.daylight import distances
from ...geom.profile import Array
from ...geom.tolerances import ROUNDING
from .circles.admissible import Arcs
from .circles.fans import Fans, score_fans
from .families import within
from .terrain import Terrain
from .trials import FACTOR, Scorer, SearchLimits, TrialSurface

_CELLS = 11
_SMALLEST = 1e-3  # m: of a radius, and between a circle's ends
_UNDER_WALL = 1e-3  # m by which a circle clears a wall
_OVER_LEVEL = 1e-4  # m by which a circle stays over a layer or a level
_INSIDE_EXIT = 1e-7  # m by which a circle falls short of the critical exit


class FactorMap(NamedTuple):
    """The least factor of the circles about each centre of a square grid; NaN where there is none."""

    x: Array
    y: Array
    factors: Array  # by row from the bottom, and column


def map_round(
    scorer: Scorer, kinds: Sequence[Arcs], limits: SearchLimits, critical: TrialSurface
) -> tuple[FactorMap, list[Array]]:
    """The grid round a circle's centre, and its trials of each kind as rows of exit, entry, dip and the two scores."""
    centre_x, centre_y, radius = (value.item() for value in critical.chord.circles(np.array(critical.bulge)))
    offsets = (np.arange(_CELLS) - _CELLS // 2) * _round_size(critical.chord.length.item() / 14)
    across, up = centre_x + offsets, centre_y + offsets
    x, y = across[None].repeat(_CELLS, axis=0).reshape(-1, 1), up.repeat(_CELLS)[:, None]
    radii = _radii(scorer.terrain, critical, x, y, centre_y - radius)
    cell = np.arange(len(x)).repeat(radii.shape[1])
    circles = Circles(x.take(cell), y.take(cell), np.maximum(radii.ravel(), _SMALLEST))
    ends = _ends(scorer.terrain, circles)
    cut = np.flatnonzero(~np.isnan(ends[:, 0] + ends[:, 1]))
    cell, circles, ends = cell[cut], circles.pick(cut), ends[cut]
    fans, cells = [], []
    for arcs in kinds:
        pairs = np.column_stack((ends[:, 0], arcs.entries(circles, ends)))
        keep = np.flatnonzero(within(pairs, limits) & (pairs[:, 1] - pairs[:, 0] > _SMALLEST))
        span = arcs.span(pairs[keep])
        fans.append(Fans(arcs, span, arcs.dips_of(circles.pick(keep), span)[:, None]))
        cells.append(cell[keep])
    factors, trials = np.full(len(x), np.inf), []
    for own, cell, scores in zip(fans, cells, score_fans(scorer, fans), strict=True):
        np.minimum.at(factors, cell, scores[:, 0, FACTOR])
        trials.append(np.concatenate((own.span.ends, own.dips, scores[:, 0]), axis=1))
    return FactorMap(across, up, np.where(np.isfinite(factors), factors, np.nan).reshape(_CELLS, _CELLS)), trials


def _radii(terrain: Terrain, critical: TrialSurface, x: Array, y: Array, lowest: float) -> Array:
    """For each centre: through and near the critical exit, to its depth and head, on each layer, under each wall."""
    (x0, x1), (y0, y1) = critical.x, critical.y
    toe, sag = np.hypot(x - x0, y - y0), 0.08 * (x1 - x0)
    grazing = [
        np.hypot(ring[:, 0] - x, ring[:, 1] - np.maximum(y, ring[:, 1])).max(axis=1, keepdims=True) + _UNDER_WALL
        for ring in terrain.walls.values()
        if x0 <= ring[:, 0].min() and ring[:, 0].max() <= x1
    ]
    centres = shapely.points(np.hstack((x, y))) if terrain.boundaries else None
    resting = [
        np.reshape(shapely.distance(centres, shapely.linestrings(line)), (-1, 1)) - _OVER_LEVEL
        for line in terrain.boundaries[:6]
    ]
    return np.hstack(
        (
            toe - _INSIDE_EXIT,
            toe + sag,
            toe - sag,
            y - lowest - _OVER_LEVEL,
            np.hypot(x - x1, y - y1),
            *resting,
            *grazing[:8],
        )
    )


def _ends(terrain: Terrain, circles: Circles) -> Array:
    """The ends of the stretch of ground with the greatest fall that each circle cuts off; NaN where there is none."""
    stretches = np.array(circles.stretches(terrain.outline))
    most = max(np.count_nonzero(~np.isnan(stretches[1]).all(axis=1)), 1)  # that any circle has
    stretches = np.interp(stretches[:, :most], distances(terrain.outline), terrain.outline_along)
    foot, head = terrain.point(stretches).imag
    pick = np.fmax(head - foot, -np.inf).argmax(axis=0)
    return stretches[:, pick, np.arange(len(pick))].T


def _round_size(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if size * power >= rough * (1 - ROUNDING))
