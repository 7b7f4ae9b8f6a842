"""The search for the critical circle.

A trial is its two ends on the ground and a *dip*: 0 for the flattest arc that passes under the ground and the walls
between them, 1 for the deepest that stays over the bottom and does not overhang. So toe circles, and circles that
graze a heel or the bottom, lie on the axes of the search, and almost no trial is wasted.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.arcs import Chords, Circles
from ...geom.daylight import distances
from ...geom.profile import Array
from ...geom.strata import segments
from .stations import end_pairs, footprints, located
from .terrain import Terrain
from .trials import FACTOR, FORCE, Scorer, SearchLimits, TrialSurface

_DIPS = np.array([0.0, 0.15, 0.35, 0.65, 1.0])
_FIRST_SLICES = 16  # enough to tell the promising trials from the rest
_FIRST_STEP, _LAST_STEP = 0.08, 0.002  # in chord lengths
_FLATTEST = math.radians(1.0)
_CLEAR = 1e-6  # radians of bulge between an arc and what it grazes
_MOST_TANGENTS, _CHORDS = 32, 2000
_SQUARE = np.array([(a, b) for a in (0, -1, 1) for b in (0, -1, 1)], dtype=float)
_MAP_CELLS = 11


class Family(NamedTuple):
    """The surfaces among which one minimum is sought."""

    name: tuple[str, ...] | None  # the walls that they pass under; None for all surfaces
    goal: int
    limits: SearchLimits
    seeds: int


class FactorMap(NamedTuple):
    """The least factor of the circles about each centre of a square grid; NaN where there is none."""

    x: Array
    y: Array
    factors: Array  # by row from the bottom, and column


class Minimum(NamedTuple):
    """The worst surface that a search found in one family."""

    family: Family
    score: float
    trial: TrialSurface
    ends: tuple[float, float]


class Arcs:
    """The arcs that are admissible as slip surfaces in one terrain."""

    def __init__(self, terrain: Terrain, depth: float) -> None:
        self.terrain = terrain
        self._corners, self._along = terrain.outline.T, located(terrain, terrain.outline)
        self._shallow = segments([terrain.outline - (0.0, depth)])
        self._bottom = np.array([[-1.0, 0.0, terrain.ground[-1, 0] + 1, 0.0]])
        hulls = [
            shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(ring))) for ring in terrain.walls.values()
        ]
        rows = [(*point, hull[:, 0].min(), hull[:, 0].max()) for hull in hulls for point in hull[1:]]
        self._concrete = np.array(rows).reshape(-1, 4).T
        layers = segments(terrain.boundaries)
        self._layers = layers[np.argsort(layers[:, 0] - layers[:, 2], kind="stable")[:_MOST_TANGENTS]]

    def chords(self, exits: Array, entries: Array) -> Chords:
        return Chords(*self.terrain.point(exits[:, None]), *self.terrain.point(entries[:, None]))

    def bounds(self, exits: Array, entries: Array) -> tuple[Chords, Array, Array]:
        """The least and the greatest bulge, as columns. Where no arc will do, the first is the greater."""
        chords = self.chords(exits, entries)
        between = (self._along > exits[:, None] + 1e-6) & (self._along < entries[:, None] - 1e-6)
        low = np.where(between, chords.through(*self._corners), 0.0).max(axis=1, keepdims=True)
        if self._concrete.size:
            x, y, left, right = self._concrete
            held = (chords.x0 <= left) & (right <= chords.x1)
            low = np.maximum(low, np.where(held, chords.through(x, y), 0.0).max(axis=1, keepdims=True))
        low = np.maximum(low + _CLEAR, chords.touching(self._shallow).min(axis=1, keepdims=True))
        high = np.minimum(np.pi / 2 - np.abs(chords.tilt), chords.touching(self._bottom)) - _CLEAR
        return chords, np.clip(low, _FLATTEST, 4.0), np.where(chords.x1 - chords.x0 > 1e-3, high, 0.0)

    def tangents(self, chords: Chords, low: Array, high: Array) -> Array:
        """The dips at which arcs graze a layer from above; NaN where they cannot."""
        if not len(self._layers):
            return np.empty((len(low), 0))
        dips = (chords.touching(self._layers) - _CLEAR - low) / np.maximum(high - low, 1e-9)
        return np.where((dips > 0) & (dips < 1), dips, np.nan)


def search_circles(scorer: Scorer, limits: SearchLimits) -> tuple[list[Minimum], FactorMap | None]:
    """The worst circle of each family that has any, the critical one first."""
    arcs, pairs = Arcs(scorer.terrain, limits.depth), end_pairs(scorer.terrain, limits)
    parts = [_first_trials(scorer, arcs, pairs[i : i + _CHORDS]) for i in range(0, len(pairs), _CHORDS)]
    trials = np.concatenate([np.empty((0, 5)), *parts])
    families = _families(scorer.terrain, limits)
    seeds = [(family, seed) for family in families for seed in _seeds(trials, family)]
    if not seeds:
        return [], None
    points = _refine(scorer, arcs, seeds)
    grid = None
    for _ in range(3):
        best = points[points[:, 3].argmin()]
        if not np.isfinite(best[3]):
            return [], None
        grid, lowest = _map(scorer, arcs, limits, _trial(arcs, best))
        if lowest is None or lowest[3] >= best[3]:
            break
        points = np.vstack((points, _refine(scorer, arcs, [(families[0], lowest)])))
        if points[:, 3].min() > best[3] * (1 - 1e-3):
            break
    found = []
    for family in families:
        own = points[_within(points, family.limits) & np.isfinite(points[:, 3 + family.goal])]
        if len(own):
            point = own[own[:, 3 + family.goal].argmin()]
            found.append(Minimum(family, float(point[3 + family.goal]), _trial(arcs, point), (point[0], point[1])))
    return found, grid


def _families(terrain: Terrain, limits: SearchLimits) -> list[Family]:
    walls = dict(sorted(footprints(terrain).items(), key=lambda item: item[1]))
    families = [Family(None, FACTOR, limits, 4), Family(None, FORCE, limits, 2)]
    for names in [*((name,) for name in walls), *([tuple(walls)] if len(walls) > 1 else [])]:
        toe, crest = min(walls[name].toe for name in names), max(walls[name].crest for name in names)
        exits, entries = (limits.exit[0], min(limits.exit[1], toe)), (max(limits.entry[0], crest), limits.entry[1])
        families.append(Family(names, FACTOR, SearchLimits(exits, entries, limits.depth), 2))
    return families


def _within(points: Array, limits: SearchLimits) -> np.ndarray:
    (a, b), (c, d) = limits.exit, limits.entry
    return (points[:, 0] > a - 1e-6) & (points[:, 0] < b + 1e-6) & (points[:, 1] > c - 1e-6) & (points[:, 1] < d + 1e-6)


def _trial(arcs: Arcs, point: Array) -> TrialSurface:
    chord, low, high = arcs.bounds(point[:1], point[1:2])
    x0, y0, x1, y1 = (column.item() for column in chord)
    return TrialSurface(np.array([x0, x1]), np.array([y0, y1]), (low + point[2] * (high - low)).item())


def _scores(scorer: Scorer, chords: Chords, low: Array, high: Array, dips: Array, count: int | None = None) -> Array:
    """The scores of arcs, by chord, dip and goal."""
    rows, columns = np.nonzero((low <= high) & ~np.isnan(dips))
    scores = np.full((*dips.shape, 2), np.inf)
    scores[rows, columns] = scorer.arcs(chords.rows(rows), (low + dips * (high - low))[rows, columns, None], count)
    return scores


def _first_trials(scorer: Scorer, arcs: Arcs, pairs: Array) -> Array:
    """Rows of exit, entry, dip and the two scores."""
    chords, low, high = arcs.bounds(pairs[:, 0], pairs[:, 1])
    dips = np.hstack((np.broadcast_to(_DIPS, (len(pairs), len(_DIPS))), arcs.tangents(chords, low, high)))
    scores = _scores(scorer, chords, low, high, dips, _FIRST_SLICES)
    rows, columns = np.nonzero(np.isfinite(scores[..., FACTOR]))
    return np.column_stack((pairs[rows], dips[rows, columns], scores[rows, columns]))


def _alike(points: Array, point: Array, within: float) -> np.ndarray:
    apart = (np.abs(points[:, 0] - point[0]) + np.abs(points[:, 1] - point[1])) / (point[1] - point[0])
    return (apart < within) & (np.abs(points[:, 2] - point[2]) < 1.5 * within)


def _seeds(trials: Array, family: Family) -> list[Array]:
    """The worst few trials that are unlike each other."""
    column, seeds = 3 + family.goal, []
    left = trials[_within(trials, family.limits) & np.isfinite(trials[:, column])]
    while len(left) and len(seeds) < family.seeds:
        seeds.append(left[left[:, column].argmin()])
        left = left[~_alike(left, seeds[-1], 0.3)]
    return seeds


def _refine(scorer: Scorer, arcs: Arcs, seeds: list[tuple[Family, Array]]) -> Array:
    """A pattern search from all the seeds at once. Returns where each ended, with its scores."""
    points = np.array([seed for _, seed in seeds])
    goals = np.array([family.goal for family, _ in seeds])
    ranges = np.array([(family.limits.exit, family.limits.entry) for family, _ in seeds])
    kin = np.array([[family is other for other, _ in seeds] for family, _ in seeds])
    steps = np.full(len(seeds), _FIRST_STEP)
    for turn in range(100):
        live = np.flatnonzero(steps > _LAST_STEP)
        if not len(live):
            break
        now, step, each = points[live], steps[live], np.arange(len(live))
        moves = _SQUARE
        if scorer.terrain.walls:  # the chords that can clear a heel have an edge that runs in no fixed direction
            angles = 2.4 * turn + np.arange(4) * np.pi / 2
            moves = np.vstack((moves, np.column_stack((np.cos(angles), np.sin(angles)))))
        ends = now[:, None, :2] + moves * (step * (now[:, 1] - now[:, 0]))[:, None, None]
        ends = np.clip(ends, ranges[live, None, :, 0], ranges[live, None, :, 1]).reshape(-1, 2)
        chords, low, high = arcs.bounds(ends[:, 0], ends[:, 1])
        dip = np.repeat(now[:, 2], len(moves))[:, None]
        dips = np.clip(dip + np.repeat(2 * step, len(moves))[:, None] * (0, -1, 1), 0.0, 1.0)
        dips[:, 1:][dips[:, 1:] == dip] = np.nan
        if (tangents := arcs.tangents(chords, low, high)).size:
            nearest = np.where(np.isnan(tangents), np.inf, np.abs(tangents - dip)).argmin(axis=1)
            dips = np.hstack((dips, np.take_along_axis(tangents, nearest[:, None], 1)))
        scores = _scores(scorer, chords, low, high, dips).reshape(len(live), -1, 2)
        own = scores[each, :, goals[live]]
        best = own.argmin(axis=1)
        row = each * len(moves) + best // dips.shape[1]
        points[live] = np.column_stack((ends[row], dips[row, best % dips.shape[1]], scores[each, best]))
        value = own[each, best]
        with np.errstate(invalid="ignore"):
            gained = own[:, 0] - value > 5e-5 * np.abs(value)
        steps[live] = np.where(gained, step, step / 2) * np.isfinite(value)
        if turn:
            steps[_outrun(points, goals, kin, steps)] = 0.0
    return points


def _outrun(points: Array, goals: np.ndarray, kin: np.ndarray, steps: Array) -> np.ndarray:
    """The seeds that follow in a better one's track, or are settling far behind it."""
    score = np.minimum(points[np.arange(len(points)), 3 + goals], 1e12)
    lead = score[:, None] - score
    ahead = kin & ((lead > 0) | ((lead == 0) & np.tri(len(score), k=-1, dtype=bool)))
    gaps = np.abs(points[:, None, :3] - points[:, :3])
    near = (gaps[..., 0] + gaps[..., 1] < 0.1 * (points[:, 1] - points[:, 0])) & (gaps[..., 2] < 0.15)
    hopeless = (lead > 0.1 * np.abs(score)) & (steps[:, None] < _FIRST_STEP / 3)
    return (ahead & (near | hopeless)).any(axis=1)


def _map(scorer: Scorer, arcs: Arcs, limits: SearchLimits, critical: TrialSurface) -> tuple[FactorMap, Array | None]:
    """The grid round the critical centre, and its worst trial."""
    terrain = scorer.terrain
    (x0, x1), (y0, y1) = critical.x, critical.y
    circle = Chords(x0, y0, x1, y1).circles(np.array(critical.bulge))
    offsets = (np.arange(_MAP_CELLS) - _MAP_CELLS // 2) * _round_size(math.hypot(x1 - x0, y1 - y0) / 14)
    across, up = circle.x + offsets, circle.y + offsets
    x, y = np.tile(across, _MAP_CELLS)[:, None], np.repeat(up, _MAP_CELLS)[:, None]
    toe, deepest, sag = np.hypot(x - x0, y - y0), y - (circle.y - circle.radius), 0.08 * (x1 - x0)
    grazing = [
        np.hypot(ring[:, 0] - x, ring[:, 1] - y).max(axis=1, keepdims=True) + 1e-3
        for ring in terrain.walls.values()
        if x0 <= ring[:, 0].min() and ring[:, 0].max() <= x1
    ]
    centres = shapely.points(np.hstack((x, y)))
    resting = [
        np.reshape(shapely.distance(centres, shapely.linestrings(line)), (-1, 1)) - 1e-4
        for line in terrain.boundaries[:6]
    ]
    radii = np.hstack(
        (toe - 1e-7, toe + sag, toe - sag, deepest - 1e-4, np.hypot(x - x1, y - y1), *resting, *grazing[:8])
    )
    cell = np.repeat(np.arange(len(x)), radii.shape[1])
    circles = Circles(x[cell], y[cell], np.maximum(radii.reshape(-1, 1), 1e-3))
    thinned, exact = distances(terrain.outline), located(terrain, terrain.outline)
    starts, ends = np.interp(np.stack(circles.stretches(terrain.outline)), thinned, exact)
    fall = terrain.point(ends)[1] - terrain.point(starts)[1]
    pick = np.where(np.isnan(fall), -np.inf, fall).argmax(axis=1)[:, None]
    pairs = np.hstack((np.take_along_axis(starts, pick, 1), np.take_along_axis(ends, pick, 1)))
    keep = np.flatnonzero(_within(pairs, limits) & (pairs[:, 1] - pairs[:, 0] > 1e-3))
    chords, low, high = arcs.bounds(pairs[keep, 0], pairs[keep, 1])
    bulge = np.arcsin(np.minimum(chords.length / (2 * circles.radius[keep]), 1.0))
    sound = (bulge > low - 1e-4) & (bulge < high + 1e-4) & (np.maximum(chords.y0, chords.y1) < circles.y[keep] + 1e-4)
    dips = np.where(sound, np.clip((bulge - low) / np.maximum(high - low, 1e-9), 0.0, 1.0), np.nan)
    scores = _scores(scorer, chords, low, high, dips)[:, 0]
    factors = np.full(len(x), np.inf)
    np.minimum.at(factors, cell[keep], scores[:, FACTOR])
    grid = FactorMap(across, up, np.where(np.isfinite(factors), factors, np.nan).reshape(_MAP_CELLS, _MAP_CELLS))
    if not np.isfinite(factors).any():
        return grid, None
    worst = scores[:, FACTOR].argmin()
    return grid, np.array([*pairs[keep[worst]], dips[worst, 0], *scores[worst]])


def _round_size(rough: float) -> float:
    power = 10.0 ** math.floor(math.log10(rough))
    return next(size * power for size in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10) if size * power >= rough * (1 - 1e-9))
