"""Closed shapes out of drawn lines that have gaps, duplicates and overshoots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from .profile import Array


class Healed(NamedTuple):
    """The faces that some lines enclose, and the gaps that were closed to find them."""

    faces: list[shapely.Polygon]
    loose_ends: Array  # the ends that met no other line exactly
    gaps: Array  # how far each of those was from the next line


def heal(segments: Array, tolerance: float) -> Healed:
    """The faces that segments (n × 2 × 2) enclose once gaps of up to `tolerance` are closed.

    Loose ends are produced along their own lines, so that a corner is where the draughtsman's two lines cross
    and not at some average of their ends. Overshoots then enclose nothing and drop out.
    """
    grid = tolerance / 5000
    origin = segments.reshape(-1, 2).min(axis=0)
    segments = _distinct(np.round((segments - origin) / grid) * grid)
    if not len(segments):
        return Healed([], np.empty((0, 2)), np.empty(0))
    ends = segments.reshape(-1, 2)
    _, place, count = np.unique(ends[:, 0] + 1j * ends[:, 1], return_inverse=True, return_counts=True)
    heading = ends - segments[:, ::-1].reshape(-1, 2)
    heading /= np.linalg.norm(heading, axis=1, keepdims=True)
    # An end is loose if every line there arrives from the same side: one line, or a line drawn twice.
    pull = np.hypot(np.bincount(place, heading[:, 0]), np.bincount(place, heading[:, 1]))
    loose = np.flatnonzero((pull > count - 1e-6)[place])
    produced = ends.copy()
    produced[loose] += heading[loose] * tolerance * 1.5
    first, second = _facing_pairs(ends[loose], heading[loose], tolerance)
    bridges = np.stack((ends[loose[first]], ends[loose[second]]), axis=1)
    lines = shapely.linestrings(np.concatenate((produced.reshape(-1, 2, 2), bridges)))
    noded = shapely.union_all(lines, grid_size=grid)
    faces = shapely.transform(shapely.get_parts(shapely.polygonize(shapely.get_parts(noded))), lambda p: p + origin)
    return Healed(list(faces), ends[loose] + origin, _gaps(segments, loose, tolerance))


def _distinct(segments: Array) -> Array:
    a, b = segments[:, 0], segments[:, 1]
    backwards = (a[:, 0] > b[:, 0]) | ((a[:, 0] == b[:, 0]) & (a[:, 1] > b[:, 1]))
    ordered = np.where(backwards[:, None, None], segments[:, ::-1], segments)[(a != b).any(axis=1)]
    return np.unique(ordered.reshape(-1, 4), axis=0).reshape(-1, 2, 2)


def _facing_pairs(ends: Array, heading: Array, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """Loose ends that point at each other: produced, they would pass side by side and never cross."""
    points = np.asarray(shapely.points(ends))
    first, second = shapely.STRtree(points).query(points, "dwithin", tolerance)
    keep = (first < second) & (np.sum(heading[first] * heading[second], axis=1) < -0.99)
    return first[keep], second[keep]


def _gaps(segments: Array, loose: np.ndarray, tolerance: float) -> Array:
    lines = np.asarray(shapely.linestrings(segments))
    points = np.asarray(shapely.points(segments.reshape(-1, 2)[loose]))
    end, line = shapely.STRtree(lines).query(points, "dwithin", tolerance * 1.5)
    other = line != loose[end] // 2
    gaps = np.full(len(loose), np.inf)
    np.minimum.at(gaps, end[other], shapely.distance(points[end[other]], lines[line[other]]))
    return np.where(np.isfinite(gaps), gaps, 0.0)
