"""Hatching drawn line by line, and the ticks under a ground line: slanting lines side by side at one spacing."""

from __future__ import annotations

import numpy as np
import shapely

from ...geom.grouping import Complexes, Indices, groups, least_of_each
from .lines import DrawnLines, Use

_SLANT = 0.17  # the sine of the least angle to the level and to the upright
_PARALLEL, _EVEN = 0.01, 0.06
_LEAST_PATTERN = 3  # lines with a neighbour on each side; the faces of a block wall and its stone make two
_MOST_TICKS = 20_000
_STUBBY = 0.2  # the least spacing of ticks, over their length
_IN_LINE = 1e-3  # of a stroke's length: a neighbour nearer to its line carries it on


def find_hatching(lines: DrawnLines) -> Indices:
    slant = np.minimum(np.abs(lines.way.real), np.abs(lines.way.imag))
    strokes = lines.table.strokes
    alone = (np.diff(strokes, prepend=-1) != 0) & (np.diff(strokes, append=-1) != 0)
    rows = np.flatnonzero((slant > _SLANT) & lines.plain & alone & (lines.uses == Use.OBJECT))
    if len(rows) < 3:
        return rows[:0]
    middle, length = (lines.start[rows] + lines.end[rows]) / 2, lines.length[rows]
    way = lines.way[rows] * np.sign(lines.way[rows].imag)
    one, other = _neighbours(middle, length, way)
    offset = (middle[other] - middle[one]) * way[one].conj()
    beside = (np.abs(offset.imag) > _IN_LINE * length[one]) & (
        np.abs(offset.real) < 0.75 * (length[one] + length[other])
    )
    one, other, across = one[beside], other[beside], offset.imag[beside]
    spacing, neighbour = np.full((2, len(rows)), np.nan), np.zeros((2, len(rows)), dtype=int)
    for side, own in enumerate((np.flatnonzero(across > 0), np.flatnonzero(across < 0))):
        nearest = own[least_of_each(one[own], np.abs(across[own]))]
        spacing[side, one[nearest]], neighbour[side, one[nearest]] = np.abs(across[nearest]), other[nearest]
    inner = np.flatnonzero(np.abs(spacing[0] - spacing[1]) < _EVEN * spacing[0])
    labels = groups(len(rows), np.tile(inner, 2), neighbour[:, inner].ravel())
    ticks = inner[spacing[0, inner] > _STUBBY * length[inner]]
    found = (np.bincount(labels[inner], minlength=len(rows)) >= _LEAST_PATTERN) | np.isin(
        np.arange(len(rows)), labels[ticks]
    )
    return rows[found[labels]]


def marked_rows(lines: DrawnLines, hatching: Indices) -> np.ndarray:
    """The rows that are shown to be ground: a level mark stands on them, or ticks with free ends hang from them."""
    marked = np.zeros(len(lines.length), dtype=bool)
    for rows, on_top in ((np.flatnonzero(lines.uses == Use.SYMBOL), False), (hatching[:_MOST_TICKS], True)):
        rows = rows[np.abs(lines.way[rows].imag) > _SLANT]
        rising = (lines.way[rows].imag > 0) == on_top
        held, other = np.where(rising, (lines.end[rows], lines.start[rows]), (lines.start[rows], lines.end[rows]))
        tick, row = _touching(lines, rows, held)
        loose = ~np.isin(tick, _touching(lines, rows, other)[0]) | (not on_top)
        long = (lines.length[row] > 3 * lines.length[rows[tick]]) & (np.abs(lines.way[row].imag) < 0.75)
        marked[row[loose & long]] = True
    return marked


def _touching(lines: DrawnLines, rows: Indices, points: Complexes) -> tuple[Indices, Indices]:
    """Pairs of a row's place among `rows`, and a longer row that passes through its point."""
    reach = 0.05 * lines.length[rows]
    which, other = lines.around(points, reach)
    local = (points[which] - lines.start[other]) * lines.way[other].conj()
    near = np.abs(local - local.real.clip(0, lines.length[other])) < reach[which]
    keep = near & (lines.length[other] > 1.5 * lines.length[rows[which]])
    return which[keep], other[keep]


def _neighbours(middle: Complexes, length: np.ndarray, way: Complexes) -> tuple[np.ndarray, np.ndarray]:
    """Pairs of parallel lines whose middles are no further apart than one and a half times the first is long."""
    tree = shapely.STRtree(np.asarray(shapely.points(middle.real, middle.imag)))
    found, reach = [], 1.5 * length
    for first in range(0, len(middle), 500):  # a dense pattern has very many pairs
        at, size = middle[first : first + 500], reach[first : first + 500]
        one, other = tree.query(shapely.box(at.real - size, at.imag - size, at.real + size, at.imag + size))
        one = one + first
        parallel = np.abs((way[one] * way[other].conj()).imag) < _PARALLEL
        found.append(np.stack((one[parallel], other[parallel])))
    one, other = np.concatenate(found, axis=1)
    return one, other
