"""Polygons read along one axis: their thickness, and their area and moment beyond a cut.

A distributed load is a polygon too (distance against intensity), so one sum gives any cantilever's shear and moment.
"""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from .profile import Array
from .section import Ring, edges
from .tolerances import HAIR, TINY


def _edges(rings: Sequence[Ring]) -> tuple[Array, Array, Array, Array]:
    """Each edge's start x, start y, end x and slope, as columns. Vertical edges add nothing to the sums."""
    rows = [
        (x0, y0, x1, 0.0 if abs(x1 - x0) < TINY else (y1 - y0) / (x1 - x0))
        for ring in rings
        for (x0, y0), (x1, y1) in edges(ring)
    ]
    x0, y0, x1, slope = np.array(rows).T[:, :, None]
    return x0, y0, x1, slope


def _first_edges(rings: Sequence[Ring]) -> list[int]:
    """The row at which each ring's edges start."""
    return list(accumulate(map(len, rings[:-1]), initial=0))


def beyond(rings: Sequence[Ring], cuts: Array) -> tuple[Array, Array]:
    """Area on the right of each cut, and its moment about the cut; a row for each clockwise ring."""
    x0, y0, x1, slope = _edges(rings)
    a, b = np.maximum(x0 - cuts, 0.0), np.maximum(x1 - cuts, 0.0)
    at_cut = y0 + slope * (cuts - x0)
    squares = (b * b - a * a) / 2
    area = at_cut * (b - a) + slope * squares
    moment = at_cut * squares + slope * (b * b * b - a * a * a) / 3
    starts = _first_edges(rings)
    return np.add.reduceat(area, starts), np.add.reduceat(moment, starts)


def raised_beyond(rings: Sequence[Ring], cuts: Array) -> Array:
    """The moment of that area about the x axis."""
    x0, y0, x1, slope = _edges(rings)
    a, b = np.maximum(x0, cuts), np.maximum(x1, cuts)
    left, right = y0 + slope * (a - x0), y0 + slope * (b - x0)
    return np.add.reduceat((b - a) * (left * left + left * right + right * right) / 6, _first_edges(rings))


def thickness(ring: Ring, cuts: Array) -> Array:
    """The ring's depth just to the right of each cut."""
    x0, y0, x1, slope = _edges([ring])
    probe = cuts + HAIR
    direction = (x1 > probe).astype(float) - (x0 > probe)
    return np.sum(direction * (y0 + slope * (cuts - x0)), axis=0)
