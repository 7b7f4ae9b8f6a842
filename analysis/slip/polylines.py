"""The search for a non-circular surface: blocks that ride on each layer boundary, and the worst circles, bent vertex
by vertex until they get no worse."""

from __future__ import annotations

import math
from collections.abc import Collection
from functools import cache
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.arcs import Segments
from ...geom.profile import Array, distinct
from ...geom.slicing import Breaks
from ...geom.strata import Region, chains
from ...geom.tolerances import ROUNDING, TINY
from .cracks import chords_of
from .families import Minimum, SurfaceFamily, within
from .stations import end_pairs
from .terrain import Terrain, located
from .trials import FACTOR, FORCE, Scorer, SearchLimits, TrialSurface

_OVER = 0.001  # m over a boundary: at the very bottom of the layer that lies on it
_TOE_SLOPES, _HEAD_SLOPES = np.tan(np.radians([15.0, 35.0])), np.tan(np.radians([40.0, 58.0]))
_STEEPEST_TOE, _STEEPEST_HEAD = math.tan(math.radians(50.0)), math.tan(math.radians(80.0))
_MOST_GUIDES, _MOST_PAIRS, _SEEDS, _VERTICES = 200, 250, 3, 9
_SHORTEST_BLOCK = 0.2  # of the surface's width
_SHARPEST_TURN = math.radians(70.0)  # within that width
_FIRST_STEP, _LAST_STEP = 0.04, 0.002  # in lengths of the surface
_LEAST_RUN = 1e-3  # m across, between two vertices
_LEAST_SEED_RUN = 2e-3  # m: the same for a seed, with room to move
_SAME_SLOPE = 1e-6  # a hump that is larger by less is no larger
_LEAST_GAIN = 1e-4  # of the score: a move that gains less halves the step


class Blocks(NamedTuple):
    """Surfaces of a wedge at the toe, a block on a guide, and a wedge at the head."""

    guide: Array
    ends: Array
    x: Array
    y: Array
    scores: Array

    def of(self, family: SurfaceFamily) -> Blocks:
        """Those that belong to a family and have a score in it."""
        rows = within(self.ends, family.limits) & np.isfinite(self.scores[:, family.goal])
        return Blocks(self.guide, self.ends[rows], self.x[rows], self.y[rows], self.scores[rows])


def search_polylines(
    scorer: Scorer, limits: SearchLimits, circles: list[Minimum], seams: Collection[str] = ()
) -> list[Minimum]:
    """The circles that were found, each replaced by a polyline where one is worse. With `seams`, blocks ride in those
    soils alone."""
    if not circles:
        return []
    terrain = scorer.terrain
    pairs = end_pairs(terrain, limits)
    pairs = pairs[np.linspace(0, len(pairs) - 1, min(len(pairs), _MOST_PAIRS)).astype(int)]
    blocks = [_blocks(scorer, limits, guide, pairs) for guide in _guides(terrain, seams)]
    # A method that ignores the forces between slices would bend any surface into a deep V that cannot slide.
    shaper = scorer if scorer.method == "spencer" else Scorer(terrain, "spencer", scorer.slices)

    def worst(family: SurfaceFamily, start: Minimum) -> Minimum:
        own = [block for block in (block.of(family) for block in blocks) if len(block.ends)]
        best = sorted(own, key=lambda block: block.scores[:, family.goal].min())[:_SEEDS]
        found = [start, *(_slide(scorer, family, block) for block in best)]
        # Along a seam only the worst block is bent: other surfaces are for the circles of another search.
        seeds = sorted(found[1:], key=lambda item: item.score)[:1] if seams else found
        for seed in [_polygon(terrain, item.trial) for item in seeds]:
            line, ends = _bend(shaper, family.limits, family.goal, seed)
            score = _scores(scorer, family.limits, line.x[None], line.y[None], math.inf)[0, family.goal]
            found.append(Minimum(family, float(score), line, ends))
        return min(found, key=lambda item: item.score)

    found: list[Minimum] = []
    for circle in circles:
        family = circle.family
        if seams and found and family.goal == FACTOR and within(np.array([found[0].ends]), family.limits)[0]:
            found.append(found[0]._replace(family=family))  # the worst of all is this family's too
        else:
            found.append(worst(family, circle))
    critical = min((item for item in found if item.family.goal == FACTOR), key=lambda item: item.score)
    needy = [circle for circle in circles if circle.family.goal == FORCE]
    if critical.score < terrain.case.required and not needy:  # no circle fell short, but a polyline does
        family = circles[0].family._replace(goal=FORCE)
        needy = [worst(family, critical._replace(family=family, score=0.0))]
    # A surface that one search came upon may belong to another's family too.
    for index, item in enumerate(found):
        if item.family.goal == FACTOR:
            (a, b), (c, d), _ = item.family.limits
            kin = [
                other
                for other in found
                if other.family.goal == FACTOR and a <= other.ends[0] <= b and c <= other.ends[1] <= d
            ]
            found[index] = min((item, *kin), key=lambda other: other.score)._replace(family=item.family)
    # The scores of force may be estimates, so the neediest circle is worked out too.
    return [*found, *needy]


def _guides(terrain: Terrain, seams: Collection[str]) -> list[Array]:
    """The lines on which blocks ride: just over each boundary, and over the bottom."""
    lines = [chain for line in terrain.boundaries for chain in chains(Region(line, bool((line[0] == line[-1]).all())))]
    lines.sort(key=lambda line: line[0, 0] - line[-1, 0])
    bottom = np.array([[0.0, 0.0], [terrain.ground[-1, 0], 0.0]])
    guides = [line + np.array([0.0, _OVER]) for line in (*lines[:_MOST_GUIDES], bottom)]
    return [guide for guide in guides if not seams or _runs_in(terrain, guide, seams)]


def _runs_in(terrain: Terrain, guide: Array, soils: Collection[str]) -> bool:
    sides = distinct(terrain.strata.x, guide[:, 0])
    x = (sides[:-1] + sides[1:]) / 2
    x = x[(x > max(guide[0, 0], 0.0)) & (x < min(guide[-1, 0], terrain.ground[-1, 0]))]
    found = terrain.strata.material_at(x, np.interp(x, *guide.T))
    return any(terrain.materials.names[material] in soils for material in set(found.tolist()))


def _blocks(scorer: Scorer, limits: SearchLimits, guide: Array, pairs: Array) -> Blocks:
    gx, gy = guide.T
    foot, top = (end[:, None] for end in chords_of(scorer.terrain, pairs))
    x0, y0, x1, y1 = foot.real, foot.imag, top.real, top.imag
    ends, xs, ys = [], [], []
    for toe in _TOE_SLOPES:
        for head in _HEAD_SLOPES:
            start = np.maximum(np.interp(y0 + toe * x0, np.maximum.accumulate(gy + toe * gx), gx), x0 + 0.01)
            end = np.minimum(np.interp(head * x1 - y1, np.maximum.accumulate(head * gx - gy), gx), x1 - 0.01)
            inner = np.clip(gx, start, np.maximum(start, end))
            keep = (end - start > _SHORTEST_BLOCK * (x1 - x0))[:, 0]
            ends.append(pairs[keep])
            xs.append(np.hstack((x0, inner, x1))[keep])
            ys.append(np.hstack((y0, np.interp(inner, gx, gy), y1))[keep])
    x, y = np.concatenate(xs), np.concatenate(ys)
    return Blocks(guide, np.concatenate(ends), x, y, _scores(scorer, limits, x, y, math.inf))


def _slide(scorer: Scorer, family: SurfaceFamily, blocks: Blocks) -> Minimum:
    """The worst block, its ends moved along the ground on ever finer grids."""
    ranges = np.array([family.limits.exit, family.limits.entry])
    grid = np.array([(a, b) for a in range(-2, 3) for b in range(-2, 3)])
    for step in (0.08, 0.04, 0.015, 0.005):
        ends = blocks.ends[blocks.scores[:, family.goal].argmin()]
        pairs = np.clip(ends + grid * step * (ends[1] - ends[0]), ranges[:, 0], ranges[:, 1])
        blocks = _blocks(scorer, family.limits, blocks.guide, pairs)
    row = blocks.scores[:, family.goal].argmin()
    trial = TrialSurface(blocks.x[row], blocks.y[row])
    return Minimum(family, float(blocks.scores[row, family.goal]), trial, (blocks.ends[row, 0], blocks.ends[row, 1]))


def _scores(scorer: Scorer, limits: SearchLimits, x: Array, y: Array, hump: float) -> Array:
    """`hump` is by how much the slope may slacken at a vertex: a mass cannot slide over a ridge without breaking."""
    run, rise = x[:, 1:] - x[:, :-1], y[:, 1:] - y[:, :-1]
    sound = (run >= 0) & (rise <= _STEEPEST_HEAD * run + ROUNDING) & (rise >= -_STEEPEST_TOE * run - ROUNDING)
    sound = sound.all(axis=1) & (y.min(axis=1) >= 0) & (x[:, -1] - x[:, 0] > 0.01)
    if math.isfinite(hump):
        angle = np.arctan2(rise, run)
        sound &= (run > _LEAST_RUN).all(axis=1) & (_hump(angle) <= hump + _SAME_SLOPE) & ~_notched(x, angle)
    scores = np.full((len(x), 2), np.inf)
    scores[sound] = scorer.polylines(x[sound], y[sound], limits.depth)
    return scores


def _hump(angle: Array) -> Array:
    return (angle[..., :-1] - angle[..., 1:]).max(axis=-1, initial=0.0)


def _notched(x: Array, angle: Array) -> np.ndarray:
    """Whether each surface turns so sharply that its mass would lock, as in a V."""
    first, later = _pairs_of_sides(angle.shape[1])
    near = x[:, later] - x[:, first + 1] < _SHORTEST_BLOCK * (x[:, -1:] - x[:, :1])
    return (near & (angle[:, later] - angle[:, first] > _SHARPEST_TURN)).sum(axis=1) > 0


@cache
def _pairs_of_sides(count: int) -> tuple[np.ndarray, ...]:
    return np.triu_indices(count, 1)


def _polygon(terrain: Terrain, arc: TrialSurface) -> Array:
    """A few chords of an arc, bent out round any corner of the ground or a wall that they would cut."""
    if arc.bulge is None:
        return np.column_stack((arc.x, arc.y))
    bases = arc.bases(5, Breaks(np.empty(0), Segments.of(np.empty((0, 4)))))
    held = [ring for ring in terrain.walls.values() if arc.x[0] <= ring[:, 0].min() and ring[:, 0].max() <= arc.x[1]]
    corners = np.vstack((terrain.outline, *held)) - (0.0, 2 * _OVER)
    corners = corners[(corners[:, 0] > arc.x[0] + 0.01) & (corners[:, 0] < arc.x[1] - 0.01)]
    points = np.vstack((np.column_stack((bases.x[0], bases.y[0])), corners))
    hull = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(points)))
    return min(chains(Region(hull, True)), key=lambda line: np.interp(arc.x.mean(), *line.T))


def _bend(scorer: Scorer, limits: SearchLimits, goal: int, seed: Array) -> tuple[TrialSurface, tuple[float, float]]:
    terrain = scorer.terrain
    line = seed[np.append(True, np.diff(seed[:, 0]) > _LEAST_SEED_RUN)]
    line[-1] = seed[-1]
    hump = float(_hump(np.arctan2(np.diff(line[:, 1]), np.diff(line[:, 0]))))
    ranges = np.array([limits.exit, limits.entry])
    # The state is the two ends' distances along the ground, and the inner vertices' x and y.
    ends = located(terrain.ground, line[[0, -1]])
    if terrain.crack and terrain.crack.share:
        ends[1] = terrain.distance(line[-1, 0])
    state, score = np.concatenate((ends, line[1:-1].ravel())), math.inf

    def vertices(states: Array) -> tuple[Array, Array]:
        (foot, top), inner = chords_of(terrain, states[:, :2]), states[:, 2::2] + 1j * states[:, 3::2]
        line = np.concatenate((foot[:, None], inner, top[:, None]), axis=1)
        return line.real, line.imag

    for stage in range(2):
        step, drift = _FIRST_STEP / (1 + stage), np.zeros(len(state))
        for _ in range(60):
            x, y = (values[0] for values in vertices(state[None]))
            moves = _moves(x, y) * step * (x[-1] - x[0])
            states = state + np.vstack((np.zeros(len(state)), moves, drift * [[0.5], [1.0], [2.0]]))
            states[:, :2] = np.clip(states[:, :2], ranges[:, 0], ranges[:, 1])
            scores = _scores(scorer, limits, *vertices(states), hump)[:, goal]
            best = int(scores.argmin())
            score = float(scores[best])
            # The moves that helped, but were not taken, are tried together next time.
            helped = scores[1 : 1 + len(moves)] < scores[0]
            state, drift = states[best], moves[helped].sum(axis=0) / 2
            if not math.isfinite(score) or scores[0] - score < _LEAST_GAIN * abs(score):
                step /= 2
            if step < _LAST_STEP:
                break
        line = np.column_stack([values[0] for values in vertices(state[None])])
        if stage or not math.isfinite(score):
            break
        for index in sorted(np.argsort(-np.hypot(*np.diff(line, axis=0).T))[: max(_VERTICES - len(line), 0)])[::-1]:
            line = np.insert(line, index + 1, (line[index] + line[index + 1]) / 2, axis=0)
        state = np.concatenate((state[:2], line[1:-1].ravel()))
    return TrialSurface(line[:, 0], line[:, 1]), (state[0], state[1])


def _moves(x: Array, y: Array) -> Array:
    """Each end along the ground, alone and with its neighbour; each vertex up, and along either of its sides."""
    size, sides = 2 * len(x) - 2, np.column_stack((np.diff(x), np.diff(y)))
    sides /= np.maximum(np.hypot(*sides.T), TINY)[:, None]
    moves = list(np.eye(2, size))
    for vertex in range(len(x) - 2):
        for way, end in (((0.0, 0.5), None), (sides[vertex], len(x) - 3), (sides[vertex + 1], 0)):
            moves.append(np.zeros(size))
            moves[-1][2 + 2 * vertex : 4 + 2 * vertex] = way
            if vertex == end:
                moves.append(moves[-1] + moves[int(way[0] == sides[vertex][0])])
    return np.vstack((moves, np.negative(moves)))
