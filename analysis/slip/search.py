"""The search of a section by one method: every way that it may slide, with each depth of crack."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geom.tolerances import HAIR, SAME_PLACE
from ...model.schema.slope import SlopeTable
from ..core.verdict import OutOfRange
from .circles.admissible import Arcs, LowArcs
from .circles.search import search_circles
from .factor_map import FactorMap
from .families import Minimum, families_of
from .plan import MethodRun
from .polylines import search_polylines
from .record import SolvedSurface
from .terrain import Crack, Terrain
from .trials import FACTOR, FORCE, Scorer, SearchLimits, TrialSurface

_CRACK_SHARES = (0.0, 0.5, 1.0)  # a crack may be any depth up to its own, so adding one never raises a factor


class Candidate(NamedTuple):
    """The worst surface of one family in one terrain."""

    solved: SolvedSurface
    under: tuple[str, ...] | None = None  # the name of its family
    edges: tuple[str, ...] = ()  # the limits of the search on which it lies
    grid: FactorMap | None = None

    @property
    def factor(self) -> float:
        return self.solved.factor


class Searched(NamedTuple):
    """All that a search found."""

    candidates: list[Candidate]
    neediest: Sequence[tuple[Terrain, TrialSurface]] = ()  # the surfaces that lack the most force
    tried: int = 0
    unsolved: int = 0
    doubt: float = math.inf  # the least factor, by a simpler method, of an arc that was not solved for certain


def crack_of(table: SlopeTable, share: float = 1.0) -> Crack | None:
    given = table.tension_crack
    return given and Crack(given.depth, given.water, share)


def solved_surface(terrain: Terrain, method: str, trial: TrialSurface, count: int) -> SolvedSurface:
    """A surface that a search ended on, worked in full."""
    try:
        return SolvedSurface(terrain, method, trial, count)
    except OutOfRange:  # a search may end at the very limit of a method's solutions: its own slices did have one
        return SolvedSurface(terrain._replace(fine=terrain.rough), method, trial, count)


def by_search(terrains: Sequence[Terrain], run: MethodRun, depth: float) -> Searched:
    """Search each terrain for surfaces that go `depth` deep at least. Raises OutOfRange."""
    table, candidates, neediest, scorers = run.table, [], [], []
    for plain in terrains:
        for share in _CRACK_SHARES if table.tension_crack else (0.0,):
            low = _admits_low_centres(plain, run)
            terrain = plain._replace(crack=crack_of(table, share) or (Crack(0.0, 0.0, 0.0) if low else None))
            limits = _limits(terrain, table, depth)
            scorers.append(scorer := Scorer(terrain, run.method, table.slices))
            minima, grid = _minima(scorer, run, limits, low)
            neediest += [(terrain, item.trial) for item in minima if item.family.goal == FORCE]
            candidates += _candidates(
                scorer, [item for item in minima if item.family.goal == FACTOR], limits, grid, run
            )
    doubt = math.inf if run.seams else min(scorer.doubt for scorer in scorers)  # circles are another run's affair
    return Searched(candidates, neediest, sum(s.tried for s in scorers), sum(s.unsolved for s in scorers), doubt)


def _admits_low_centres(terrain: Terrain, run: MethodRun) -> bool:
    asked = run.table.low_centres
    return not run.seams and (bool(terrain.retaining) if asked is None else asked)


def _minima(scorer: Scorer, run: MethodRun, limits: SearchLimits, low: bool) -> tuple[list[Minimum], FactorMap | None]:
    terrain = scorer.terrain
    kinds = [Arcs(terrain, limits.depth)]
    if low:
        kinds.append(LowArcs(terrain, limits.depth, under_walls=not run.table.low_centres))
    (found, *others), grid = search_circles(scorer, kinds, families_of(terrain, limits), mapped=not run.seams)
    if run.mode == "non-circular":
        found = search_polylines(scorer, limits, found, run.seams)
    return [*found, *(item for own in others for item in own)], grid


def _candidates(
    scorer: Scorer, minima: list[Minimum], limits: SearchLimits, grid: FactorMap | None, run: MethodRun
) -> list[Candidate]:
    """The worst of each family, worked in full. Families often share it, and it is then worked once."""
    terrain, worst, solved = scorer.terrain, {}, {}
    for item in sorted(minima, key=lambda item: item.score):
        worst.setdefault(item.family, item)
    found, grid = [], grid and _on_site(grid, terrain)
    for item in worst.values():
        if (key := (item.score, item.ends)) not in solved:
            solved[key] = solved_surface(terrain, run.method, item.trial, scorer.slices)
        edges = _edges(terrain, limits, item)
        if _admits_low_centres(terrain, run) and (run.table.low_centres or solved[key].walls):
            edges = tuple(edge for edge in edges if edge != "overhang")
        if math.isfinite(solved[key].factor):
            found.append(Candidate(solved[key], item.family.name, edges, grid))
    return found


def _limits(terrain: Terrain, table: SlopeTable, depth: float) -> SearchLimits:
    def along(given: tuple[float, float] | None) -> tuple[float, float]:
        if given is None:
            return 0.0, float(terrain.along[-1])
        low, high = sorted(map(terrain.frame.x, given))
        return terrain.distance(low, -1), terrain.distance(high)

    return SearchLimits(along(table.exit), along(table.entry), depth)


def _edges(terrain: Terrain, limits: SearchLimits, found: Minimum) -> tuple[str, ...]:
    bases = found.trial.bases(100, terrain.rough)
    x, y = bases.x[0], bases.y[0]
    near = 0.004 * (found.ends[1] - found.ends[0])
    reached = {
        name: low < high - SAME_PLACE and min(at - low, high - at) < near
        for name, at, (low, high) in zip(("exit", "entry"), found.ends, limits[:2], strict=True)
    }
    cover = np.maximum(terrain.strata.top(x - HAIR), terrain.strata.top(x + HAIR)) - y
    reached |= {"bottom": y.min() < max(0.02, near / 2), "depth": cover.max() < 1.03 * limits.depth}
    reached["overhang"] = found.trial.bulge is not None and bases.pivot.y.item() - max(y[0], y[-1]) < near
    return tuple(name for name, yes in reached.items() if yes)


def _on_site(grid: FactorMap, terrain: Terrain) -> FactorMap:
    (x, y), sign = terrain.frame.toe, terrain.frame.sign
    return FactorMap((x + sign * grid.x)[::sign], y + grid.y, grid.factors[:, ::sign])
