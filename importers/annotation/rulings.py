"""Grids, tables and frames: level or upright lines that run side by side between the same two ends."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.grouping import Indices, alike, members
from ...geom.profile import Array
from ...geom.tolerances import ROUNDING
from ..formats.linework import CURVED
from ..formats.sketch import stated_length
from .lines import SQUARE, DrawnLines, Use
from .words import Words

_LEAST_GRID = 5  # lines at one spacing
_TALLEST_ROW = 8.0  # text heights
_LEAST_FILLED = 0.2  # of a table's cells
_LEAST_FRAME = 30.0  # text heights
_PAPER_SHAPE = (1.2, 1.75)  # a frame's long side over its short one
_SAME_LINE = 1e-3  # of the median length of a line: rulings nearer than this are one

Box = tuple[float, float, float, float]


class Grid(NamedTuple):
    """A ruled table, in the drawing's units."""

    box: Box
    xs: tuple[float, ...]  # of its upright lines, left to right
    ys: tuple[float, ...]  # of its level lines, bottom to top


class _Family(NamedTuple):
    rows: Indices
    offsets: Array  # across the lines, for each row
    low: float  # along them
    high: float


def set_aside_rulings(lines: DrawnLines, words: Words) -> list[Grid]:
    """Returns the tables."""
    if not len(lines.length):
        return []
    tolerance = _SAME_LINE * float(np.median(lines.length))
    boxes = []
    for axis in (0, 1):
        for family in _families(lines, axis, tolerance, 3):
            grid = _evenly_spaced(family, tolerance)
            lines.set_aside([*grid, *_across(lines, grid, axis, tolerance)], Use.RULING)
            boxes += _table_boxes(family, lines, words) if axis == 0 else []
    for family in _families(lines, 0, tolerance, 2, _LEAST_FRAME * words.usual_height):
        lines.set_aside(_frame(family, lines, words, tolerance), Use.RULING)
    merged = shapely.get_parts(shapely.union_all([shapely.box(*box).buffer(tolerance) for box in boxes]))
    tables = [table for shape in merged if (table := _table(shape.bounds, lines, words, tolerance))]
    for table in tables:
        words.tabled[words.within(table.box)] = True
    return tables


def _families(lines: DrawnLines, axis: int, tolerance: float, least: int, shortest: float = 0.0) -> Iterator[_Family]:
    """Sets of lines along an axis that start together and end together."""
    aslant = np.abs(lines.way.real if axis else lines.way.imag)
    rows = np.flatnonzero((aslant < SQUARE) & lines.drawn & ~lines.table.having(CURVED) & (lines.length > shortest))
    low, high = np.sort(lines.table.segments[rows, :, axis], axis=1).T
    labels = alike(high, tolerance, alike(low, tolerance))
    for own in members(np.where(np.bincount(labels)[labels] >= least, labels, -1)):
        yield _Family(rows[own], lines.table.segments[rows[own], 0, 1 - axis], float(low[own[0]]), float(high[own[0]]))


def _distinct(values: Array, tolerance: float) -> Array:
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > tolerance]


def _evenly_spaced(family: _Family, tolerance: float) -> Indices:
    """The lines of a grid, with its borders. The faces of like walls in a row are further apart than they are long."""
    offsets = _distinct(family.offsets, tolerance)
    steps = np.diff(offsets)
    runs = np.cumsum(np.abs(np.diff(steps, prepend=0.0)) > 0.02 * steps)
    found = np.zeros(len(family.rows), dtype=bool)
    for run in members(runs):
        step = steps[run[0]]
        if len(run) >= _LEAST_GRID - 1 and step <= 0.75 * (family.high - family.low):
            found |= (family.offsets > offsets[run[0]] - 1.02 * step) & (
                family.offsets < offsets[run[-1] + 1] + 1.02 * step
            )
    return family.rows[found]


def _across(lines: DrawnLines, grid: Indices, axis: int, tolerance: float) -> Indices:
    """The lines that cross the whole of a grid, however they are spaced."""
    if not len(grid):
        return grid
    points = lines.table.segments[grid].reshape(-1, 2)
    low, high = points.min(axis=0), points.max(axis=0)
    rows = lines.in_box((*low, *high))
    start, end = np.sort(lines.table.segments[rows], axis=1).transpose(1, 0, 2)
    within = (start[:, axis] > low[axis] + tolerance) & (end[:, axis] < high[axis] - tolerance)
    across = (start[:, 1 - axis] < low[1 - axis] + tolerance) & (end[:, 1 - axis] > high[1 - axis] - tolerance)
    rows = rows[within & across & (end[:, axis] - start[:, axis] < tolerance) & lines.plain[rows]]
    return rows if len(rows) > 1 else rows[:0]


def _table_boxes(family: _Family, lines: DrawnLines, words: Words) -> list[Box]:
    """The stacks of rows, between a family's level lines, that have words in them."""
    texts = words.within((family.low, family.offsets.min(), family.high, family.offsets.max()))
    if len(texts) < 3:
        return []
    height = float(np.median(words.height[texts]))
    ys = _distinct(family.offsets, 0.2 * height)
    steps = np.diff(ys)
    off = np.abs(words.centre[texts, None].imag - ys).min(axis=1)
    texts = texts[(off > 0.4 * words.height[texts]) & (words.width[texts] < 1.5 * (family.high - family.low))]
    counts = np.histogram(words.centre[texts].imag, ys)[0] if len(steps) else steps
    fits = (steps > 1.05 * height) & (steps <= _TALLEST_ROW * height)
    # A section drawn on a grid has words between its lines too, and slopes that run from one row into the next.
    rows = lines.in_box((family.low, ys[0], family.high, ys[-1]))
    rows = rows[(np.minimum(np.abs(lines.way[rows].real), np.abs(lines.way[rows].imag)) > 0.01) & lines.drawn[rows]]
    low, high = np.searchsorted(
        ys, np.sort(lines.table.segments[rows, :, 1], axis=1) + np.array([0.2, -0.2]) * height
    ).T
    if (crossing := (low < high) & (lines.length[rows] > 3 * height)).any():
        fits[max(low[crossing].min() - 1, 0) : high[crossing].max()] = False
    stacks = members(np.where(fits, np.cumsum(~fits), -1))
    return [
        (family.low, float(ys[stack[0]]), family.high, float(ys[stack[-1] + 1]))
        for stack in stacks
        if np.count_nonzero(counts[stack]) >= max(2, len(stack) / 3) and counts[stack].sum() >= 3
    ]


def _table(box: Box, lines: DrawnLines, words: Words, tolerance: float) -> Grid | None:
    """The rulings in a box, if it has uprights, and words in a fair share of its cells."""
    rows = lines.in_box(box)
    points = lines.table.segments[rows]
    rows = rows[((points >= box[:2]) & (points <= box[2:])).all(axis=(1, 2)) & lines.drawn[rows]]
    rows = _ruled(
        rows[np.minimum(np.abs(lines.way[rows].real), np.abs(lines.way[rows].imag)) < SQUARE], box, lines, tolerance
    )
    upright, level = (rows[np.abs(part[rows]) < SQUARE] for part in (lines.way.real, lines.way.imag))
    if not len(upright) or len(level) < 3:
        return None
    xs = _distinct(
        np.append(lines.start[upright].real, (box[0] + tolerance, box[2] - tolerance)), 2 * tolerance
    ).tolist()
    ys = _distinct(lines.start[level].imag, tolerance).tolist()
    centres = words.centre[words.within(box)]
    filled = np.histogram2d(centres.real, centres.imag, (xs, ys))[0] > 0 if min(len(xs), len(ys)) > 1 else np.zeros(1)
    worded = any(stated_length(words.strings[text]) is None for text in words.within(box))  # not a stack of dimensions
    if filled.sum() < max(3, _LEAST_FILLED * filled.size) or not worded:
        return None
    lines.set_aside([*upright, *level], Use.RULING)
    return Grid((xs[0], ys[0], xs[-1], ys[-1]), tuple(xs), tuple(ys))


def _ruled(rows: Indices, box: Box, lines: DrawnLines, tolerance: float) -> Indices:
    """The lines that run from the edge of a box, or from such a line, to another. A sketch in a cell does not."""
    ends, drawn = np.asarray(shapely.points(lines.table.segments[rows])), lines.tree.geometries[rows]
    axis = (np.abs(lines.way[rows].imag) > 0.5).astype(int)  # each end is held by an edge across its line
    along = lines.table.segments[rows, :, axis]
    held = np.abs(along[:, :, None] - np.reshape(box, (2, 2)).T[axis, None]).min(axis=2) < 3 * tolerance
    end, other = shapely.STRtree(drawn).query(np.ravel(ends), "dwithin", 2 * tolerance)
    across = np.abs((lines.way[rows[end // 2]] * lines.way[rows[other]].conj()).real) < 0.5
    end, other = end[across], other[across]
    for _ in range(4):
        held.ravel()[end[np.asarray(held.all(axis=1))[other]]] = True
    return rows[np.asarray(held.all(axis=1))]


def _frame(family: _Family, lines: DrawnLines, words: Words, tolerance: float) -> list[int]:
    """The sides of rectangles of the shape of paper that have words in them."""
    found, ys = [], _distinct(family.offsets, tolerance)
    width = family.high - family.low
    for bottom in ys[:20]:
        shape = np.maximum(width / np.maximum(ys - bottom, ROUNDING), (ys - bottom) / width)
        for top in ys[(shape > _PAPER_SHAPE[0]) & (shape < _PAPER_SHAPE[1])][:1]:
            sides = [
                row
                for x in (family.low, family.high)
                for row in lines.near(complex(x, (bottom + top) / 2), tolerance)
                if abs(lines.length[row] - (top - bottom)) < 2 * tolerance
            ]
            heights = words.height[words.within((family.low, bottom, family.high, top))]
            if len(sides) >= 2 and len(heights) and width > _LEAST_FRAME * np.median(heights):
                edges = np.minimum(np.abs(family.offsets - bottom), np.abs(family.offsets - top)) < tolerance
                found += [*sides, *family.rows[edges]]
    return found
