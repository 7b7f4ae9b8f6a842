"""The families of surfaces whose worst a search looks for: all, those under each wall, and each bank's."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from .stations import bank_faces, footprints
from .terrain import Terrain
from .trials import FACTOR, FORCE, SearchLimits, TrialSurface

_ON_LIMIT = 1e-6  # m


class SurfaceFamily(NamedTuple):
    """The surfaces among which one minimum is sought."""

    name: tuple[str, ...] | None  # the walls that they pass under; empty for a bank's; None for all surfaces
    goal: int
    limits: SearchLimits
    seeds: int


class Minimum(NamedTuple):
    """The worst surface that a search found in one family."""

    family: SurfaceFamily
    score: float
    trial: TrialSurface
    ends: tuple[float, float]  # distances along the ground


def families_of(terrain: Terrain, limits: SearchLimits) -> list[SurfaceFamily]:
    """The first is that of all surfaces."""
    walls = dict(sorted(footprints(terrain).items(), key=lambda item: item[1]))
    families = [SurfaceFamily(None, FACTOR, limits, 4), SurfaceFamily(None, FORCE, limits, 2)]
    groups: list[tuple[str, ...]] = [(name,) for name in walls]
    if len(walls) > 1:
        groups.append(tuple(walls))
    for names in groups:
        toe, crest = min(walls[name].toe for name in names), max(walls[name].crest for name in names)
        exits, entries = (limits.exit[0], min(limits.exit[1], toe)), (max(limits.entry[0], crest), limits.entry[1])
        families.append(SurfaceFamily(names, FACTOR, SearchLimits(exits, entries, limits.depth), 2))
    for start, end in _banks(terrain):
        exits, entries = ((max(low, start), min(high, end)) for low, high in (limits.exit, limits.entry))
        families.append(SurfaceFamily((), FACTOR, SearchLimits(exits, entries, limits.depth), 2))
    return families


def _banks(terrain: Terrain) -> list[tuple[float, float]]:
    """The stretches of ground before, between and behind the walls' crests in which a bank rises."""
    if not terrain.walls:
        return []
    crests = sorted(terrain.distance(_crest_front(terrain, name)) for name in terrain.walls)
    middles = [(face.toe + face.crest) / 2 for face in bank_faces(terrain)]
    stretches = pairwise((0.0, *crests, float(terrain.along[-1])))
    return [(start, end) for start, end in stretches if any(start < at < end for at in middles)]


def _crest_front(terrain: Terrain, name: str) -> float:
    """The x of the front edge of a wall's crest, in whatever order its corners are listed."""
    x, y = terrain.walls[name].T
    top = x[y == y.max()]
    return float(top.min() if name in terrain.retaining else top.max())


def within(ends: Array, limits: SearchLimits) -> np.ndarray:
    """Which rows, of exit and entry first, lie in the limits."""
    (a, b), (c, d) = limits.exit, limits.entry
    exits, entries = ends[:, 0], ends[:, 1]
    return (exits > a - _ON_LIMIT) & (exits < b + _ON_LIMIT) & (entries > c - _ON_LIMIT) & (entries < d + _ON_LIMIT)
