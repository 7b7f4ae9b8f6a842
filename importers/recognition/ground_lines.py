"""The lines of a drawing that could be ground, and how likely each is. Points are complex numbers, in metres."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import shapely

from ...geom.profile import Array
from ..annotation.lines import Use
from ..formats.linework import BROKEN, CLOSED
from .view import View

REACH = 0.02  # m: how near a line must come to a wall, or to the next line

# How likely a line is to be the finished ground, by its layer, its label and its line type.
UNLIKELY, EXISTING, UNNAMED, NAMED, PLANNED = 0.45, 0.5, 2.0, 3.5, 4.0
_CONNECTING, _CHOSEN = 0.25, 4.0  # it may only carry the ground on; what is added for the layer that the user named
_STANDINGS = {"planned": PLANNED, "ground": NAMED, "existing": EXISTING, "wall": UNNAMED, "bedding": _CONNECTING}
_BY_LAYER = _STANDINGS | {
    "cut": UNLIKELY,
    "strata": UNLIKELY,
    "annotation": _CONNECTING,
}  # 切土 may be a finished slope

_STEEP = 0.2  # run over rise, below which a line is a step


class GroundLines:
    """Lines that may be ground: `segments`, times `factors`, are metres. One with a `standing` of 0 never is."""

    def __init__(self, segments: Array, tree: shapely.STRtree, factors: tuple[float, float], standing: Array) -> None:
        self._segments, self._tree, self._factors, self.standing = segments, tree, factors, standing
        self.strokes, self.closed = np.arange(len(segments)), np.zeros(len(segments), dtype=bool)
        self.marks = np.zeros(len(segments), dtype=bool)  # ticks and level marks
        self.pens = np.zeros(len(segments), dtype=int)
        self.dimensions = self.marks  # the lines of dimensions
        self.marked = self.marks  # the lines that those show to be ground
        self.texts = np.empty(0, dtype=complex)
        self._ends: dict[int, tuple[complex, complex]] = {}

    @staticmethod
    def of_segments(segments: Array) -> GroundLines:
        tree = shapely.STRtree(np.asarray(shapely.linestrings(segments)))
        return GroundLines(segments, tree, (1.0, 1.0), np.full(len(segments), PLANNED))

    @staticmethod
    def of_view(view: View, layer: str | None = None) -> GroundLines:
        annotation, lines = view.annotation, view.annotation.lines
        standing = np.array([_BY_LAYER.get(role, 0.0) if role else UNNAMED for role in lines.roles] or [0.0])[
            lines.layer
        ]
        chosen = lines.layer == (lines.names.index(layer) if layer in lines.names else -1)
        standing[chosen] = np.maximum(standing[chosen], UNNAMED * (standing[chosen] < EXISTING))
        standing[(lines.uses == Use.LABELLED) & (standing == UNNAMED)] -= 0.5
        standing[lines.table.having(BROKEN) & (standing > EXISTING) & (standing < PLANNED)] = EXISTING
        for row, subject in annotation.named.items():
            if standing[row] and standing[row] != PLANNED and (subject != "ground" or standing[row] > EXISTING):
                standing[row] = _STANDINGS.get(subject, 0.0)
        standing[chosen] += _CHOSEN
        standing[~lines.drawn | (lines.uses > Use.LABELLED)] = 0.0
        found = GroundLines(lines.table.segments, lines.tree, view.factors, standing)
        found.strokes, found.closed = lines.table.strokes, lines.table.having(CLOSED)
        found.marks = (lines.uses == Use.HATCHING) | (lines.uses == Use.SYMBOL)
        found.dimensions = lines.uses == Use.DIMENSION
        found.marked, found.pens = annotation.marked, lines.pens
        found.texts = (
            annotation.words.centre.real * view.factors[0] + 1j * annotation.words.centre.imag * view.factors[1]
        )
        return found

    def ends(self, row: int, direction: int) -> tuple[complex, complex]:
        """In the order in which they are passed."""
        if row not in self._ends:
            (x0, y0), (x1, y1) = (self._segments[row] * self._factors).tolist()
            self._ends[row] = complex(x0, y0), complex(x1, y1)
        a, b = self._ends[row]
        return (a, b) if direction * (b.real - a.real) >= 0 else (b, a)

    def in_box(self, a: complex, b: complex, margin: float, every: bool = False) -> list[int]:
        """The rows that could be ground, or `every` row, whose boxes meet that of two points."""
        (x0, x1), (y0, y1), (across, up) = sorted((a.real, b.real)), sorted((a.imag, b.imag)), self._factors
        rows = self._tree.query(
            shapely.box((x0 - margin) / across, (y0 - margin) / up, (x1 + margin) / across, (y1 + margin) / up)
        )
        return sorted((rows if every else rows[self.standing[rows] > 0]).tolist())

    def at(self, point: complex, every: bool = False) -> list[int]:
        return [
            row
            for row in self.in_box(point, point, REACH, every)
            if abs(nearest(point, *self.ends(row, 1)) - point) <= REACH
        ]

    def is_step(self, row: int) -> bool:
        a, b = self.ends(row, 1)
        return b.real - a.real <= _STEEP * abs(b.imag - a.imag)

    def is_extension(self, row: int) -> bool:
        """Whether a dimension line ends on a row."""
        a, b = self.ends(row, 1)
        rows = [
            other for other in self.in_box(a, b, REACH, every=True) if self.dimensions[other] and self.is_step(other)
        ]
        return any(abs(nearest(end, a, b) - end) <= REACH for other in rows for end in self.ends(other, 1))

    def arrives(self, point: complex, direction: int, but: Iterable[int]) -> bool:
        """Whether some other line comes up to a point from behind."""
        rows = set(self.at(point)) - set(but)
        return any(
            direction * (point - self.ends(row, direction)[0]).real > 2 * REACH for row in rows if not self.is_step(row)
        )


def nearest(point: complex, a: complex, b: complex) -> complex:
    """The point of a segment that is nearest to another."""
    return a + (b - a) * min(max(((point - a) / (b - a)).real, 0.0), 1.0)
