"""One case by one method: from a search, or a given surface, to a verdict."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...geom.daylight import circle_stretches, polyline_stretches
from ...geom.section import Point
from ...language import Text, named, say
from ...model.project import Site
from ...model.schema.slope import SlopeTable
from ..core.verdict import Check, OutOfRange, compare
from .cases import SlipCase
from .circles import FactorMap, Minimum, search_circles
from .polylines import search_polylines
from .record import SolvedSurface
from .results import MethodResult, RequiredForce, UnderWalls
from .terrain import Terrain
from .trials import FORCE, Scorer, SearchLimits, TrialSurface


def _verdict(case: SlipCase, method: str, factor: float) -> Check:
    return compare("slip", "F_slip", factor, case.required, case.id, method, at_least=True)


def _stopped(case: SlipCase, method: str, reason: Text) -> Check:
    return Check("slip", "not-checked", case.id, method, reason=reason)


def _worked(terrain: Terrain, method: str, trial: TrialSurface, count: int) -> SolvedSurface:
    try:
        return SolvedSurface(terrain, method, trial, count)
    except OutOfRange:  # a search may end at the very limit of a method's solutions: its own slices did have one
        return SolvedSurface(terrain._replace(fine=terrain.rough), method, trial, count)


def _need(
    worst: SolvedSurface, others: Sequence[tuple[Terrain, TrialSurface]], count: int, notes: list[Text]
) -> RequiredForce | None:
    try:
        candidates = [worst, *(_worked(terrain, worst.method, trial, count) for terrain, trial in others)]
        return max(filter(None, (worked.need() for worked in candidates)), key=lambda need: need.force, default=None)
    except OutOfRange:
        notes.append(say("note.slip_no_force"))
        return None


def on_given(
    terrains: Sequence[Terrain], site: Site, table: SlopeTable, method: str, notes: list[Text]
) -> MethodResult:
    """The result on the surface that the project gives, which is tried sliding each way."""
    case, solved = terrains[0].case, []
    points: Sequence[Point]
    if table.circle:
        points, *others = circle_stretches(site.surface, table.circle.centre, table.circle.radius)
        if others:
            notes.append(say("note.slip_one_stretch", start=points[0][0], end=points[1][0]))
    else:
        (points,) = polyline_stretches(site.surface, sorted(table.surface or ()))
    try:
        for terrain in terrains:
            x, y = np.array(terrain.frame.line(points)).T
            bulge = math.asin(min(math.dist(*points) / (2 * table.circle.radius), 1.0)) if table.circle else None
            pivot = terrain.frame.local(table.moment_centre) if table.moment_centre else None
            pivot = pivot if method == "two-dimensional" else None
            solved.append(SolvedSurface(terrain, method, TrialSurface(x, y, bulge), table.slices, pivot))
    except OutOfRange as stop:
        # Uphill there is often no solution, and none is needed.
        if not solved or math.isinf(solved[0].factor):
            return MethodResult(case, method, "given", _stopped(case, method, stop.reason))
    worst = min(solved, key=lambda worked: worked.factor)
    if math.isinf(worst.factor):
        return MethodResult(case, method, "given", _stopped(case, method, say("note.slip_no_drive")))
    return MethodResult(
        case,
        method,
        "given",
        _verdict(case, method, worst.factor),
        worst.analysis(),
        _need(worst, (), table.slices, notes),
    )


def by_search(
    terrains: Sequence[Terrain], site: Site, table: SlopeTable, method: str, mode: str, depth: float, notes: list[Text]
) -> MethodResult:
    """The result on the worst surface that a search finds."""
    case, scorers = terrains[0].case, [Scorer(terrain, method, table.slices) for terrain in terrains]
    critical: list[tuple[SolvedSurface, tuple[str, ...], FactorMap | None]] = []
    neediest, deep = [], []
    try:
        for scorer in scorers:
            terrain, limits = scorer.terrain, _limits(scorer.terrain, table, depth)
            found, grid = search_circles(scorer, limits)
            if mode == "non-circular":
                found = search_polylines(scorer, limits, found)
            for item in found:
                if item.family.goal == FORCE:
                    neediest.append((terrain, item.trial))
                    continue
                worked = _worked(terrain, method, item.trial, table.slices)
                critical.append((worked, _edges(terrain, limits, item), grid))
                if item.family.name:
                    deep.append(UnderWalls(item.family.name, worked.factor, worked.surface))
    except OutOfRange as stop:
        return MethodResult(case, method, mode, _stopped(case, method, stop.reason))
    tried, unsolved = sum(scorer.tried for scorer in scorers), sum(scorer.unsolved for scorer in scorers)
    if not critical:
        reason = say("note.slip_no_solution" if unsolved else "note.slip_no_surface")
        return MethodResult(case, method, mode, _stopped(case, method, reason), tried=tried, unsolved=unsolved)
    worst, edges, grid = min(critical, key=lambda item: item[0].factor)
    check = _verdict(case, method, worst.factor)
    given = {"exit": table.exit, "entry": table.entry, "bottom": site.bottom}
    missed = [name for t in terrains for name in t.retaining if all((name,) != item.walls for item in deep)]
    if missed:
        notes.append(say("note.slip_walls_missed", names=tuple(missed)))
    doubt = min(scorer.doubt for scorer in scorers)
    doubted = say("note.slip_doubt", factor=worst.factor, estimate=doubt)
    if doubt < 0.9 * worst.factor:
        notes.append(doubted)
    if check.status == "passed":
        # A pass stands only if nothing that the search left out by itself could overturn it.
        if own := tuple(named("edge", edge) for edge in edges if given.get(edge, True) is None):
            check = _stopped(case, method, say("note.slip_open_edge", factor=worst.factor, edges=own))
        elif doubt < case.required:
            check = _stopped(case, method, doubted)
        elif missed and not (table.exit or table.entry):
            check = _stopped(case, method, say("note.slip_walls_missed", names=tuple(missed)))
    grid = grid and _on_site(grid, worst.terrain)
    need = _need(worst, neediest, table.slices, notes)
    return MethodResult(case, method, mode, check, worst.analysis(), need, tuple(deep), grid, edges, tried, unsolved)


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
        name: low < high - 1e-6 and min(at - low, high - at) < near
        for name, at, (low, high) in zip(("exit", "entry"), found.ends, limits[:2], strict=True)
    }
    cover = np.maximum(terrain.strata.top(x - 1e-6), terrain.strata.top(x + 1e-6)) - y
    reached |= {"bottom": y.min() < max(0.02, near / 2), "depth": cover.max() < 1.03 * limits.depth}
    reached["overhang"] = found.trial.bulge is not None and bases.pivot.y.item() - max(y[0], y[-1]) < near
    return tuple(name for name, yes in reached.items() if yes)


def _on_site(grid: FactorMap, terrain: Terrain) -> FactorMap:
    (x, y), sign = terrain.frame.toe, terrain.frame.sign
    return FactorMap((x + sign * grid.x)[::sign], y + grid.y, grid.factors[:, ::sign])
