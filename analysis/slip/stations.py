"""Where the first trial surfaces end: round each face of the ground, each wall, and each run of them, at its own
scale, so that a low wall on a long hillside is searched as closely as the hillside."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.strata import meetings, thinned
from .terrain import Terrain, located
from .trials import SearchLimits

_AHEAD = (0.0, 0.15, 0.45, 1.0, 2.0)  # in heights, from the toe
_BEHIND = (0.03, 0.25, 0.55, 1.0, 1.6, 2.6)  # from the crest
_MOST_FACES, _MOST_OUTCROPS = 40, 24
_LOWEST_BANK = 0.3  # m
_CLEAR_OF_WALL = 1e-3  # m
_LEAST_RISE = 1e-3  # m: a stretch that rises less is no face


class Face(NamedTuple):
    """A rise of the ground, or a wall, by its distances along the ground."""

    toe: float
    crest: float
    size: float
    walled: bool = False


def footprints(terrain: Terrain) -> dict[str, Face]:
    """The stretch of ground over each wall that faces the way of the slide."""
    found = {}
    for name in terrain.retaining:
        ring = terrain.walls[name]
        ends = (
            terrain.distance(ring[:, 0].min() - _CLEAR_OF_WALL, -1),
            terrain.distance(ring[:, 0].max() + _CLEAR_OF_WALL),
        )
        found[name] = Face(*ends, float(np.ptp(ring, axis=0).max()), walled=True)
    return found


def end_pairs(terrain: Terrain, limits: SearchLimits) -> Array:
    """The ends of the first trial surfaces, as rows of exit and entry."""
    faces, outcrops = _faces(terrain), _outcrops(terrain)
    if not faces:
        return np.empty((0, 2))
    whole = Face(min(face.toe for face in faces), max(face.crest for face in faces), float(terrain.ground[:, 1].max()))
    pairs: set[tuple[float, float]] = set()

    def add(exits: list[float], entries: list[float]) -> None:
        exits = [round(min(max(at, limits.exit[0]), limits.exit[1]), 7) for at in exits]
        entries = [round(min(max(at, limits.entry[0]), limits.entry[1]), 7) for at in entries]
        pairs.update((a, b) for a in exits for b in entries if b - a > limits.depth)

    for toe, crest, size, walled in faces:
        inner = [at for at in outcrops if toe < at < crest and not walled]
        low, high = ([toe + (crest - toe) * share for share in shares if not walled] for shares in ((0.3,), (0.7,)))
        add([*(toe - size * n for n in _AHEAD), *low, *inner], [*(crest + size * n for n in _BEHIND), *high, *inner])
    deep = (0.4, 0.9, 1.6, 2.8)  # in depths to the bottom
    add([whole.toe - whole.size * n for n in deep], [whole.crest + whole.size * n for n in deep])
    if (*limits.exit, *limits.entry) != (0.0, terrain.along[-1]) * 2:
        add(np.linspace(*limits.exit, 9).tolist(), np.linspace(*limits.entry, 9).tolist())
    return np.array(sorted(pairs)).reshape(-1, 2)


def bank_faces(terrain: Terrain) -> list[Face]:
    """The rises of the ground that no wall holds."""
    faces = _rising(terrain, thinned(terrain.outline, 0.05, _MOST_FACES))
    return [face for face in faces if face.size > _LOWEST_BANK]


def _rising(terrain: Terrain, line: Array) -> list[Face]:
    """The rises of a line, but for the walls' own faces. A bank over a heel is one of them."""
    walls = []
    for name, footprint in footprints(terrain).items():
        x, y = terrain.walls[name].T
        walls.append(footprint._replace(crest=terrain.distance(x[y > y.max() - _LEAST_RISE].max() + _CLEAR_OF_WALL)))
    along = (terrain.outline_along if line is terrain.outline else located(terrain.ground, line)).tolist()
    rises = np.diff(line[:, 1]).tolist()
    found = [Face(along[i], along[i + 1], rise) for i, rise in enumerate(rises) if rise > _LEAST_RISE]
    return [face for face in found if not any(w.toe <= face.toe and face.crest <= w.crest for w in walls)]


def _faces(terrain: Terrain) -> list[Face]:
    walls = list(footprints(terrain).values())
    small = sorted(_rising(terrain, terrain.outline), key=lambda face: -(face.size**2) / (face.crest - face.toe))
    small = small[:_MOST_FACES]
    main = sorted(
        [*(_rising(terrain, thinned(terrain.outline, 0.05, 10)) if len(terrain.outline) > 10 else small), *walls]
    )
    runs = []
    for first, low in enumerate(main):
        for last, high in enumerate(main[first + 1 :], first + 1):
            if last - first <= 2 or first == 0 or last == len(main) - 1:
                levels = terrain.point(np.array([low.toe, high.crest])).imag
                size = max(float(levels[1] - levels[0]), low.size, high.size)
                runs.append(Face(low.toe, max(low.crest, high.crest), size, low.walled and high.walled))
    edges = [terrain.distance(x) for x in terrain.load_edges[:_MOST_FACES]]
    loads = [Face(at, at, 2.0, True) for at in edges if not any(face.toe <= at <= face.crest for face in main)]
    # A low face is still tried with surfaces as deep as are asked for.
    return [face._replace(size=max(face.size, 1.0)) for face in dict.fromkeys((*small, *main, *runs, *loads))]


def _outcrops(terrain: Terrain) -> list[float]:
    lines = [*terrain.boundaries, *([thinned(terrain.water, 0.01, 20)] if terrain.water is not None else [])]
    points = [meetings(terrain.outline, line) for line in lines]
    found = sorted({round(at, 7) for part in points if len(part) for at in located(terrain.ground, part).tolist()})
    return found[:: 1 + len(found) // _MOST_OUTCROPS]
