"""The viewports of a sheet of paper space, and what lies over them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from .linework import FARTHEST, SegmentTable, Viewport

_ADJOINING = 15.0, 4.0  # text heights across and up, between the texts of one table
_VIEWPORT_MARGIN = 0.05  # of its size: a callout may stand this far outside a viewport


class Window(NamedTuple):
    """A viewport as it lies on the paper."""

    box: tuple[float, float, float, float]
    to_model: Array  # a 4 × 4 matrix that acts on row vectors


def span_of(table: SegmentTable) -> tuple[float, float]:
    """The least and the greatest x."""
    xs = table.segments[:, :, 0]
    xs = xs[np.abs(xs) < FARTHEST]
    return (float(xs.min()), float(xs.max())) if len(xs) else (0.0, 0.0)


def over_windows(
    table: SegmentTable, texts: np.ndarray, leaders: np.ndarray, windows: Sequence[Window]
) -> Iterator[tuple[Window, np.ndarray]]:
    """Each viewport with the rows that lie over it. Where viewports overlap, the smallest has them."""
    windows = sorted(windows, key=lambda window: math.dist(window.box[:2], window.box[2:]))
    inside = [_within(table, leaders, window.box) for window in windows]
    free = np.ones(len(texts), dtype=bool)
    loose = ~np.any([~free, *inside], axis=0)
    for window, rows in zip(windows, inside, strict=True):
        rows = _with_adjoining_texts(table, texts & free & (rows | loose), rows & free)
        free &= ~rows
        yield window, rows


def _within(table: SegmentTable, leaders: np.ndarray, box: Sequence[float]) -> np.ndarray:
    """The segments of the strokes that lie in a box or just outside it, and of the `leaders` that point into it."""
    low, high = np.array(box[:2]), np.array(box[2:])
    margin = _VIEWPORT_MARGIN * (high - low)
    ends = table.segments[:, :, :2]
    inside = np.asarray(((ends >= low - margin) & (ends <= high + margin)).all(axis=2))
    first = np.diff(table.strokes, prepend=-1) != 0
    astray = np.where(leaders, first & ~inside[:, 0], ~inside.all(axis=1))
    return ~np.isin(table.strokes, table.strokes[astray])


def _with_adjoining_texts(table: SegmentTable, texts: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """Some rows, with the `texts` that go on from theirs: a table that crosses a viewport's edge is not torn apart.

    Each text is two rows: the left side of its box, and its foot.
    """
    sides, feet = np.flatnonzero(texts).reshape(-1, 2).T
    heights = np.linalg.norm(table.segments[sides, 1] - table.segments[sides, 0], axis=1)
    low, high = table.segments[feet, :, :2].min(axis=1), table.segments[feet, :, :2].max(axis=1)
    taken = rows[sides]
    waiting = np.flatnonzero(taken).tolist()
    while waiting and not taken.all():
        index = waiting.pop()
        gaps = np.maximum(low - high[index], low[index] - high)
        near = ~taken & (gaps < heights[index] * np.array(_ADJOINING)).all(axis=1)
        taken |= near
        waiting += np.flatnonzero(near).tolist()
    rows = rows.copy()
    rows[sides[taken]] = rows[feet[taken]] = True
    return rows


def viewport_of(layout: str, window: Window) -> Viewport:
    left, bottom, right, top = window.box
    corners = np.array([(x, y, 0.0, 1.0) for x in (left, right) for y in (bottom, top)]) @ window.to_model
    (x0, y0), (x1, y1) = corners[:, :2].min(axis=0).tolist(), corners[:, :2].max(axis=0).tolist()
    return Viewport(layout, (x0, y0, x1, y1), float(np.linalg.norm(window.to_model[0, :2])))
