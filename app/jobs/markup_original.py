"""A drawing as its marked-up copy shows it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ...exporters.markup.records import Lettering, MarkedWall, Original, Strokes
from ...geom.profile import Array
from ...geom.section import Point
from ...importers.formats.as_shown import as_shown
from ...importers.formats.linework import CHAIN, DASHED, DIMENSION, Linework
from ...language import trimmed

_MARGIN = 0.01  # of a sheet's width


class PaperSpace:
    """The sheets of paper space that are read beside the model, at a size that may be a hundredth of its own.

    Each is enlarged to the scale of its viewport, so that its notes can be read. If a wall is drawn on one of them,
    all stay as they are, since its marks are placed by those coordinates.
    """

    def __init__(self, linework: Linework, walls: Any) -> None:
        self.linework, self._moves = linework, list[tuple[float, float, Array]]()
        self.has_wall = any(map(self.holds, np.reshape(walls, (-1, 2)).tolist()))
        left = None
        for sheet in () if self.has_wall else linework.set_aside:
            ports = [port for port in linework.viewports if port.layout == sheet.layout]
            scale, width = max((port.scale for port in ports), default=1.0), sheet.right - sheet.left
            left = sheet.left if left is None else left + 0.1 * scale * width
            foot = min((port.box[1] for port in ports), default=0.0)
            self._moves.append((sheet.left - _MARGIN * width, scale, np.array([left - scale * sheet.left, foot])))
            left += scale * width

    def holds(self, point: Sequence[float]) -> bool:
        return any(sheet.left <= point[0] <= sheet.right for sheet in self.linework.set_aside)

    def moved(self, points: Any) -> Array:
        """Of an array whose last axis is x and y."""
        given = found = np.asarray(points, dtype=float)
        for start, scale, shift in self._moves:
            found = np.where(given[..., :1] >= start, given * scale + shift, found)
        return found

    def points(self, points: Sequence[Point]) -> tuple[Point, ...]:
        return tuple((x, y) for x, y in self.moved(points).tolist()) if self._moves else tuple(points)


def original_of(linework: Linework, walls: Sequence[MarkedWall]) -> Original:
    shown, paper = as_shown(linework), PaperSpace(linework, [wall.outline[0] for wall in walls])
    parts = [linework, *filter(None, [shown.dimensions])]
    strokes = [one for part in parts for one in _strokes(part)]
    texts = [Lettering(text.text, text.corners, text.align, text.layer) for part in parts for text in part.texts]
    height = float(np.median([text.height for text in linework.texts] or [np.ptp(walls[0].outline, axis=0)[1] / 30]))
    for span, figure in _dimensions_without_picture(linework, shown.dimensions):
        strokes.append(Strokes("DIMENSIONS", span[None]))
        texts.append(_figure_over(span, figure, height))
    circles = np.concatenate([part.circles for part in parts])
    centres, tops = paper.moved(circles[:, :2]), paper.moved(circles[:, :2] + circles[:, 2:] * (0, 1))
    return Original(
        linework.path.name,
        linework.header_units,
        tuple(one._replace(segments=paper.moved(one.segments)) for one in strokes),
        tuple(text._replace(corners=paper.points(text.corners)) for text in texts),
        np.column_stack((centres, tops[:, 1] - centres[:, 1])),
        None if paper.has_wall else shown.document,  # marks in the coordinates that were read would miss that wall
        shown.layout,
    )


def _strokes(linework: Linework) -> Iterator[Strokes]:
    for name, layer in linework.layers.items():
        chain = layer.having(CHAIN)
        dashed = layer.having(DASHED) & ~chain
        for pattern, rows in (("solid", ~(chain | dashed)), ("dashed", dashed), ("chain", chain)):
            if rows.any():
                yield Strokes(name, layer.segments[rows], pattern, name in linework.hidden)
    for leader in linework.leaders:
        yield Strokes(leader.layer, np.array(list(pairwise(leader.points))))
    if len(linework.arrowheads):
        yield Strokes("DIMENSIONS", linework.arrowheads)


def _dimensions_without_picture(linework: Linework, pictures: Linework | None) -> Iterator[tuple[np.ndarray, float]]:
    pictured = {span.tobytes() for span in pictures.annotations.segments} if pictures else set()
    dimensions = linework.annotations.where(linework.annotations.having(DIMENSION))
    for span, figure in zip(dimensions.segments, dimensions.values.tolist(), strict=True):
        if span.tobytes() not in pictured and np.ptp(span, axis=0).any():
            yield span, figure


def _figure_over(span: np.ndarray, figure: float, height: float) -> Lettering:
    words, (start, end) = trimmed(round(figure, 3)), (complex(*point) for point in sorted(span.round(6).tolist()))
    way = (end - start) / abs(end - start)
    half = 0.35 * height * len(words)
    corners = (
        (start + end) / 2 + way * complex(x, y * height)
        for x, y in ((-half, 0.3), (half, 0.3), (half, 1.3), (-half, 1.3))
    )
    return Lettering(words, tuple((point.real, point.imag) for point in corners), 0.5, "DIMENSIONS")
