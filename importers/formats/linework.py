"""What every drawing format is reduced to: straight segments on layers, in the drawing's own units."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...language import Text

METRES = {"mm": 0.001, "m": 1.0, "cm": 0.01, "inch": 0.0254, "ft": 0.3048}
LARGEST = 500_000_000  # bytes

CLOSED, FILL, CURVED = 1, 2, 4  # what a segment is part of
# Segments that stand for a dimension, a written number, "S=1:n", and a dimension that shows a symbol such as H.
DIMENSION, FIGURES, SCALE, VARIABLE = 8, 16, 32, 64
WRITTEN = DIMENSION | FIGURES | SCALE | VARIABLE


class Layer(NamedTuple):
    """Columns, with a row for each segment."""

    segments: Array  # n × 2 × 2
    strokes: np.ndarray  # equal for the successive segments of one line
    flags: np.ndarray
    handles: np.ndarray
    values: Array  # the n of 1:n at which a line is drawn; of an annotation, the number that it shows

    def where(self, rows: np.ndarray) -> Layer:
        return Layer(*(column[rows] for column in self))

    def having(self, flags: int) -> np.ndarray:
        return self.flags & flags != 0


@dataclass(frozen=True, eq=False)
class Linework:
    path: Path
    layers: dict[str, Layer]
    annotations: Layer
    hidden: frozenset[str]  # layers that are frozen or switched off
    header_units: str | None
    scaled: bool  # the format itself records each line's scale
    notes: tuple[Text, ...]

    @cached_property
    def extents(self) -> dict[str, Array]:
        """For each layer, the rows left, bottom, right and top of its segments."""
        ends = {name: layer.segments.transpose(1, 2, 0) for name, layer in self.layers.items()}
        return {name: np.concatenate((np.minimum(a, b), np.maximum(a, b))) for name, (a, b) in ends.items()}


class View(NamedTuple):
    """A drawing read at one scale."""

    linework: Linework
    metres: float  # in one unit of the drawing

    @property
    def visible(self) -> list[str]:
        return [name for name in self.linework.layers if name not in self.linework.hidden]

    def lines(self, name: str, box: Sequence[float], margin: float = 0.0) -> Array:
        """A layer's segments that come near a box, without the edges of hatches. All in metres."""
        layer, (left, bottom, right, top) = self.linework.layers[name], self.linework.extents[name]
        x0, y0, x1, y1 = np.add(box, (-margin, -margin, margin, margin)) / self.metres
        near = layer.where(np.flatnonzero((right >= x0) & (left <= x1) & (top >= y0) & (bottom <= y1)))
        return near.segments[~near.having(FILL)] * self.metres
