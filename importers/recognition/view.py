"""A drawing read at one scale."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import shapely

from ...geom.grouping import Indices
from ...geom.profile import Array
from ..annotation.sheet import Annotation
from ..formats.linework import FILL, Linework


class View(NamedTuple):
    """Converts between a drawing's own coordinates and the metres of the walls that were found in it."""

    annotation: Annotation
    metres: float  # in one unit of the drawing, across
    stretch: float = 1.0  # the metres in a unit upwards, over those across

    @property
    def linework(self) -> Linework:
        return self.annotation.linework

    @property
    def visible(self) -> list[str]:
        return [name for name in self.linework.layers if name not in self.linework.hidden]

    @property
    def factors(self) -> tuple[float, float]:
        return self.metres, self.metres * self.stretch

    def to_metres(self, points: Any) -> Array:
        """Of a point, or of an array of any shape whose last axis is x and y."""
        return np.multiply(points, self.factors)

    def to_drawing(self, points: Any) -> Array:
        return np.divide(points, self.factors)

    def drawn_box(self, box: Sequence[float], margin: float = 0.0) -> Array:
        """A box in metres, with a margin, in the drawing's coordinates."""
        return self.to_drawing(np.reshape(box, (2, 2)) + np.array([[-margin], [margin]])).ravel()

    def drawn_shape(self, shape: shapely.Geometry) -> Any:
        return shapely.transform(shape, lambda points: points / self.factors)

    def near(self, shape: shapely.Geometry, margin: float) -> tuple[Indices, np.ndarray]:
        """The rows of the sheet's lines that come within a margin of a shape, and those lines in metres."""
        lines = self.annotation.lines
        rows = lines.in_box(self.drawn_box(shapely.bounds(shape).tolist(), margin).tolist())
        drawn = np.asarray(shapely.linestrings(self.to_metres(lines.table.segments[rows])))
        close = shapely.dwithin(shape, drawn, margin)
        return rows[close], drawn[close]

    def lines(self, name: str, box: Sequence[float], margin: float = 0.0) -> Array:
        """A layer's segments that come near a box, without the edges of hatches. All in metres."""
        layer, (left, bottom, right, top) = self.linework.layers[name], self.linework.extents[name]
        x0, y0, x1, y1 = self.drawn_box(box, margin)
        near = layer.where(np.flatnonzero((right >= x0) & (left <= x1) & (top >= y0) & (bottom <= y1)))
        return self.to_metres(near.segments[~near.having(FILL)])
