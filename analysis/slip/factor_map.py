"""A grid of centres round the critical circle, which checks the search and makes the report's map."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.arcs import Chords, Circles
from ...geom.daylight import distances
from ...geom.profile import Array
from ...geom.tolerances import ROUNDING
from .admissible import ArcRange, Arcs
from .families import within
from .stations import located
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


def score_arcs(scorer: Scorer, arcs: Arcs, span: ArcRange, dips: Array, count: int | None = None) -> Array:
    """The scores of arcs, by pair of ends, dip and goal."""
    rows, columns = np.nonzero((span.low <= span.high) & ~np.isnan(dips))
    scores = np.full((*dips.shape, 2), np.inf)
    values = span.low[rows] + dips[rows, columns, None] * (span.high[rows] - span.low[rows])
    scores[rows, columns] = scorer.arcs(*arcs.shape(span.chords.rows(rows), values), count)
    return scores


def map_round(
    scorer: Scorer, kinds: Sequence[Arcs], limits: SearchLimits, critical: TrialSurface
) -> tuple[FactorMap, list[Array]]:
    """The grid round a circle's centre, and its trials of each kind as rows of exit, entry, dip and the two scores."""
    (x0, x1), (y0, y1) = critical.x, critical.y
    circle = Chords(x0, y0, x1, y1).circles(np.array(critical.bulge))
    offsets = (np.arange(_CELLS) - _CELLS // 2) * _round_size(math.hypot(x1 - x0, y1 - y0) / 14)
    across, up = circle.x + offsets, circle.y + offsets
    x, y = np.tile(across, _CELLS)[:, None], np.repeat(up, _CELLS)[:, None]
    radii = _radii(scorer.terrain, critical, x, y, circle.y - circle.radius)
    cell = np.repeat(np.arange(len(x)), radii.shape[1])
    circles = Circles(x[cell], y[cell], np.maximum(radii.reshape(-1, 1), _SMALLEST))
    ends = _ends(scorer.terrain, circles)
    cut = np.flatnonzero(~np.isnan(ends).any(axis=1))
    cell, circles, ends = cell[cut], Circles(*(column[cut] for column in circles)), ends[cut]
    factors, trials = np.full(len(x), np.inf), []
    for arcs in kinds:
        pairs = np.column_stack((ends[:, 0], arcs.entries(circles, ends)))
        keep = np.flatnonzero(within(pairs, limits) & (pairs[:, 1] - pairs[:, 0] > _SMALLEST))
        span = arcs.span(pairs[keep, 0], pairs[keep, 1])
        dips = arcs.dips_of(Circles(*(column[keep] for column in circles)), span)
        scores = score_arcs(scorer, arcs, span, dips)[:, 0]
        np.minimum.at(factors, cell[keep], scores[:, FACTOR])
        trials.append(np.column_stack((pairs[keep], dips, scores)))
    return FactorMap(across, up, np.where(np.isfinite(factors), factors, np.nan).reshape(_CELLS, _CELLS)), trials


def _radii(terrain: Terrain, critical: TrialSurface, x: Array, y: Array, lowest: Array) -> Array:
    """For each centre: through and near the critical exit, to its depth and head, on each layer, under each wall."""
    (x0, x1), (y0, y1) = critical.x, critical.y
    toe, sag = np.hypot(x - x0, y - y0), 0.08 * (x1 - x0)
    grazing = [
        np.hypot(ring[:, 0] - x, ring[:, 1] - np.maximum(y, ring[:, 1])).max(axis=1, keepdims=True) + _UNDER_WALL
        for ring in terrain.walls.values()
        if x0 <= ring[:, 0].min() and ring[:, 0].max() <= x1
    ]
    centres = shapely.points(np.hstack((x, y)))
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
    thinned, exact = distances(terrain.outline), located(terrain, terrain.outline)
    starts, ends = np.interp(np.stack(circles.stretches(terrain.outline)), thinned, exact)
    fall = terrain.point(ends)[1] - terrain.point(starts)[1]
    pick = np.where(np.isnan(fall), -np.inf, fall).argmax(axis=1)[:, None]
    return np.hstack((np.take_along_axis(starts, pick, 1), np.take_along_axis(ends, pick, 1)))


def _round_size(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if size * power >= rough * (1 - ROUNDING))
