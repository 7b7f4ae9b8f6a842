"""A drawing's dimensions as evidence of its scale."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
import shapely

from ...geom.networks import members
from ...geom.profile import Array
from ...geom.section import Ring
from ..formats.linework import DIMENSION, FIGURES, VARIABLE, Linework

_MOST_SCALES = 8
_AGREE = 0.004


class Measures(NamedTuple):
    spans: Array  # n × 2 × 2, in the drawing's units
    stated: Array  # as written
    certain: np.ndarray  # a dimension entity, and not just a number that is written along a line

    def where(self, rows: np.ndarray) -> Measures:
        return Measures(*(column[rows] for column in self))

    @property
    def drawn(self) -> Array:
        return np.linalg.norm(self.spans[:, 1] - self.spans[:, 0], axis=1)

    @property
    def ratios(self) -> Array:
        """Metres in a unit of the drawing. No wall has a dimension of 40 mm, or one of over 40 m."""
        return np.where(self.stated > 40, self.stated / 1000, self.stated) / self.drawn

    def agree(self, metres: float, units: tuple[float, ...] = (0.001, 1.0)) -> np.ndarray:
        """Allowing for figures rounded to the centimetre, and for those that merely repeat the drawn length."""
        true = self.drawn * metres
        errors = np.abs(self.stated[:, None] * (*units, metres) - true[:, None]).min(axis=1)
        return errors <= np.maximum(0.0051, _AGREE * true)

    def of(self, ring: Ring, metres: float) -> Measures:
        """Those that run, level or upright and close by, between two corners of an outline."""
        points = np.array(ring) / metres
        low, high = points.min(axis=0), points.max(axis=0)
        size = (high - low).max()
        near = self.where(((self.spans > low - size / 2) & (self.spans < high + size / 2)).all(axis=(1, 2)))
        rows = np.zeros(len(near.stated), dtype=bool)
        for axis in (0, 1):
            straight = np.ptp(near.spans[:, :, 1 - axis], axis=1) < 1e-3 * near.drawn
            off = np.abs(near.spans[:, :, axis, None] - points[:, axis]).min(axis=2, initial=np.inf)
            rows |= straight & (off < 5e-4 * size).all(axis=1) & (near.drawn > 2e-3 * size)
        return near.where(rows)

    def scales(self) -> list[tuple[float, Measures]]:
        """The scales that the dimensions speak for, the best attested first."""
        ratios = self.ratios
        order = np.argsort(ratios)
        labels = np.empty(len(order), dtype=int)
        labels[order] = np.cumsum(np.diff(np.log(ratios[order]), prepend=-np.inf) > _AGREE / 2)
        found = [self.where(rows) for rows in members(labels) if len(rows) > 1 or self.certain[rows].any()]
        found = [some for some in found if some.certain.any() or some.votes > 1]
        found.sort(key=lambda some: (-some.certain.sum(), -some.votes))
        return [(_round(float(some.ratios[some.drawn.argmax()])), some) for some in found[:_MOST_SCALES]]

    def rule_out(self, metres: float) -> bool:
        """Whether several figures agree on some scale, and no such set on this one."""
        sets = [some for _, some in self.scales() if some.votes > 3]
        return bool(sets) and not any(some.agree(metres, (0.001, 0.01, 1.0)).all() for some in sets)

    @property
    def votes(self) -> int:
        """One figure, however often it is written, may be a mistake."""
        return len(set(self.stated.tolist()))


def measures_of(linework: Linework) -> Measures:
    notes = linework.annotations
    notes = notes.where(np.linalg.norm(notes.segments[:, 1] - notes.segments[:, 0], axis=1) > 1e-9)
    dimensions, figures = notes.where(notes.having(DIMENSION)), notes.where(notes.having(FIGURES))
    spans, stated = dimensions.segments, dimensions.values
    shown = [layer.segments for name, layer in linework.layers.items() if name not in linework.hidden]
    if len(figures.values) and shown:
        text, lines = _underlines(figures.segments, np.concatenate(shown))
        spans, stated = np.concatenate((spans, lines)), np.concatenate((stated, figures.values[text]))
    return Measures(spans, stated, np.arange(len(stated)) < len(dimensions.values))


def is_variable(linework: Linework, ring: Ring, metres: float) -> bool:
    """Whether an outline is dimensioned with symbols, as a standard section is, whose sizes stand in a table."""
    symbols = linework.annotations.where(linework.annotations.having(VARIABLE))
    return len(Measures(symbols.segments, symbols.values, symbols.values > 0).of(ring, metres).stated) > 0


def cell_of(points: Array, size: float) -> Array:
    """A number for each cell of a square grid. Two cells that share one only cost time."""
    return np.floor(points[..., 0] / size) + 1e6 * np.floor(points[..., 1] / size)


def _underlines(texts: Array, segments: Array) -> tuple[np.ndarray, Array]:
    """For each text, the nearest line that runs with it and has it at its middle."""
    centres, along = texts[:, 0], texts[:, 1] - texts[:, 0]
    heights = np.linalg.norm(along, axis=1)
    middles, reach = (segments[:, 0] + segments[:, 1]) / 2, 2 * heights[:, None]
    # Most lines have no text in their own cell of a coarse grid, and need not be looked at.
    size = 2 * reach.max()
    cells = np.concatenate([cell_of(centres + reach * (dx, dy), size) for dx in (-1, 1) for dy in (-1, 1)])
    rows = np.isin(cell_of(middles, size), cells)
    segments, middles = segments[rows], middles[rows]
    text, line = shapely.STRtree(np.asarray(shapely.points(middles))).query(
        shapely.box(*(centres - reach).T, *(centres + reach).T)
    )
    way, run, offset = (
        along[text] / heights[text, None],
        segments[line, 1] - segments[line, 0],
        middles[line] - centres[text],
    )
    across = np.abs(way[:, 0] * offset[:, 1] - way[:, 1] * offset[:, 0])
    parallel = np.abs(np.sum(way * run, axis=1)) > 0.9995 * np.linalg.norm(run, axis=1)
    fits = parallel & (across < 1.5 * heights[text]) & (np.abs(np.sum(way * offset, axis=1)) < 1.5 * heights[text])
    order = np.lexsort((across[fits], text[fits]))
    text, first = np.unique(text[fits][order], return_index=True)
    return text, segments[line[fits][order][first]]


def _round(ratio: float) -> float:
    """Scales are round numbers, or their reciprocals; figures are rounded."""
    for value in (float(f"{ratio:.2g}"), 1 / float(f"{1 / ratio:.2g}")):
        if abs(value / ratio - 1) < _AGREE / 4:
            return value
    return ratio
