"""The viewports of a sheet of paper space, and what lies over them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from .linework import FARTHEST, Layer, Viewport

_VIEWPORT_MARGIN = 0.05  # of its size: a callout may stand this far outside a viewport


class Window(NamedTuple):
    """A viewport as it lies on the paper."""

    box: tuple[float, float, float, float]
    to_model: Array  # a 4 × 4 matrix that acts on row vectors


def span_of(table: Layer) -> tuple[float, float]:
    """The least and the greatest x."""
    xs = table.segments[:, :, 0]
    xs = xs[np.abs(xs) < FARTHEST]
    return (float(xs.min()), float(xs.max())) if len(xs) else (0.0, 0.0)


def shown_within(table: Layer, leaders: np.ndarray, box: Sequence[float]) -> np.ndarray:
    """The segments of the strokes that lie in a box or just outside it, and of the `leaders` that point into it."""
    low, high = np.array(box[:2]), np.array(box[2:])
    margin = _VIEWPORT_MARGIN * (high - low)
    ends = table.segments[:, :, :2]
    inside = np.asarray(((ends >= low - margin) & (ends <= high + margin)).all(axis=2))
    first = np.diff(table.strokes, prepend=-1) != 0
    astray = np.where(leaders, first & ~inside[:, 0], ~inside.all(axis=1))
    return ~np.isin(table.strokes, table.strokes[astray])


def viewport_of(layout: str, window: Window) -> Viewport:
    left, bottom, right, top = window.box
    corners = np.array([(x, y, 0.0, 1.0) for x in (left, right) for y in (bottom, top)]) @ window.to_model
    (x0, y0), (x1, y1) = corners[:, :2].min(axis=0).tolist(), corners[:, :2].max(axis=0).tolist()
    return Viewport(layout, (x0, y0, x1, y1), float(np.linalg.norm(window.to_model[0, :2])))
