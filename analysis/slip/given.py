"""The one surface that a project gives, in place of a search."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...geom.arcs import Circles
from ...geom.daylight import circle_stretches, polyline_stretches
from ...geom.profile import Array, distinct
from ...language import Text, say
from ...model.project import Site
from ...model.schema.slope import CircleTable, SlopeTable
from ..core.verdict import OutOfRange
from .cracks import crack_depth
from .record import SolvedSurface
from .search import Candidate, Searched, crack_of
from .terrain import Crack, Terrain
from .trials import TrialSurface

_SAMPLES = 2000  # along the surface, to find where it meets the crack
_LEVEL = 1e-6  # m: an end this little over the centre is level with it


def on_given(terrains: Sequence[Terrain], site: Site, table: SlopeTable, method: str, notes: list[Text]) -> Searched:
    """The surface, tried sliding each way. Raises OutOfRange if it has no factor."""
    solved, stops = [], []
    for plain in terrains:
        terrain = plain._replace(crack=crack_of(table))
        try:
            solved.append(_solved(terrain, site, table, method, notes))
        except OutOfRange as stop:
            if terrain.frame.sign == terrains[0].frame.sign:  # uphill there is often no solution, and none is needed
                raise
            stops.append(stop)
    moving = [surface for surface in solved if math.isfinite(surface.factor)]
    if not moving:
        raise stops[0] if stops else OutOfRange(say("note.slip_no_drive"))
    worst = min(moving, key=lambda surface: surface.factor)
    if table.tension_crack and not worst.surface.crack:
        notes.append(say("note.slip_crack_missed"))
    return Searched([Candidate(worst)])


def _solved(terrain: Terrain, site: Site, table: SlopeTable, method: str, notes: list[Text]) -> SolvedSurface:
    if table.circle:
        trial, upright = _arc(terrain, site, table.circle, notes)
        if upright and terrain.crack is None:
            terrain = terrain._replace(crack=Crack(0.0, 0.0, 0.0))
    else:
        trial = _polyline(terrain, site, table)
    pivot = terrain.frame.local(table.moment_centre) if table.moment_centre and method == "two-dimensional" else None
    return SolvedSurface(terrain, method, trial, table.slices, pivot)


def _arc(terrain: Terrain, site: Site, given: CircleTable, notes: list[Text]) -> tuple[TrialSurface, bool]:
    """The arc up to the crack, or up to where it stands upright; and whether it does."""
    ends, *others = circle_stretches(site.surface, given.centre, given.radius)
    if others:
        notes.append(say("note.slip_one_stretch", start=ends[0][0], end=ends[1][0]))
    (x0, y0), (x1, y1) = terrain.frame.line(ends)
    circle = Circles(*np.array([*terrain.frame.local(given.centre), given.radius]))
    if y0 > circle.y + _LEVEL:
        raise OutOfRange(say("note.slip_no_drive"))
    upright = bool(y1 > circle.y + _LEVEL)
    if upright:
        x1, y1 = float(circle.x + circle.radius), float(circle.y)
    x = x0 + (x1 - x0) * np.sin(np.linspace(0.0, np.pi / 2, _SAMPLES))
    if (end := _at_crack(terrain, x, circle.level(x))) < x[-1]:
        x1, y1 = end, float(circle.level(np.array(end)))
    bulge = math.asin(min(math.hypot(x1 - x0, y1 - y0) / (2 * given.radius), 1.0))
    return TrialSurface(np.array([x0, x1]), np.array([y0, y1]), bulge), upright


def _polyline(terrain: Terrain, site: Site, table: SlopeTable) -> TrialSurface:
    (points,) = polyline_stretches(site.surface, sorted(table.surface or ()))
    x, y = np.array(terrain.frame.line(points)).T
    dense = distinct(x, np.linspace(x[0], x[-1], _SAMPLES))
    end = _at_crack(terrain, dense, np.interp(dense, x, y))
    kept = np.append(x[x < end], end)
    return TrialSurface(kept, np.interp(kept, x, y))


def _at_crack(terrain: Terrain, x: Array, y: Array) -> float:
    """The last x at which a surface is as deep as the crack; its own end if it never is."""
    if terrain.crack is None:
        return float(x[-1])
    excess = terrain.strata.top(x) - y - crack_depth(terrain, x)
    deep = np.flatnonzero(excess[1:] >= 0) + 1
    if not len(deep) or (last := deep[-1]) == len(x) - 1:
        return float(x[-1])
    return float(x[last] + (x[last + 1] - x[last]) * excess[last] / (excess[last] - excess[last + 1]))
