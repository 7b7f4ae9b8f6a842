"""The closed shapes on one layer, read in three ways from the strictest to the loosest."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.assembly import GAP
from ...geom.circuits import circuits
from ...geom.healing import heal
from ...geom.networks import Indices, Network, bridges, members, network
from ...geom.profile import Array
from ...model.schema.table import TALLEST_WALL
from ..formats.linework import CLOSED, FILL, Layer
from .wall_shapes import LOWEST_WALL, wall_kind

_REACH = 1.5 * GAP
_WIDEST_GAP = 0.5  # m: of those that are looked for, to be reported
_FAR_OVERSHOOT = 0.3  # m
_MOST_TANGLED = 3000  # lines that are intersected with each other
_MOST_BRANCHED = 100
_NO_GAPS = np.empty(0)


class Piece(NamedTuple):
    shape: shapely.Polygon
    layer: str
    drawn: bool  # one closed entity
    gaps: Array = _NO_GAPS  # that were closed


class LayerShapes:
    """Of a layer in metres."""

    def __init__(self, name: str, layer: Layer) -> None:
        self.name, self._layer = name, layer
        lengths = np.linalg.norm(layer.segments[:, 1] - layer.segments[:, 0], axis=1)
        self._lines = layer.where(~layer.having(FILL) & (lengths > 1e-6))
        self.tangled = False  # some lines were too many to be intersected

    def closed(self) -> list[Piece]:
        layer = self._layer.where(self._layer.having(CLOSED))
        strokes, counts = np.unique(layer.strokes, return_inverse=True, return_counts=True)[1:]
        rows = counts[strokes] > 2
        if not rows.any():
            return []
        rings = shapely.linearrings(layer.segments[rows, 0], indices=np.unique(strokes[rows], return_inverse=True)[1])
        shapes = np.asarray(shapely.polygons(rings))
        shapes = shapes[_sized(shapely.bounds(shapes))]
        return [Piece(shape, self.name, True) for shape in shapes[shapely.is_valid(shapes)]]

    def outlined(self) -> Iterator[Piece]:
        """What lines enclose that end at each other."""
        if self._network:
            yield from self._faces(self._network.segments, self._outlines, ~self._lines.having(CLOSED))

    def whole_lined(self) -> Iterator[Piece]:
        """The walls that whole lines draw, where other lines leave the same corners and cut their faces up."""
        for rows in members(self._outlines) if self._network else ():
            if 4 < len(rows) <= _MOST_BRANCHED:
                shapes = map(shapely.Polygon, circuits(self._lines.segments[rows]))
                yield from (Piece(shape, self.name, False) for shape in shapes if wall_kind(shape))

    def enclosed(self, overshot: bool) -> Iterator[Piece]:
        """What lines enclose however they meet; with `overshot`, even if they run well past their corners."""
        if not self._network:
            return
        segments, labels, known = self._network.segments, self._held, self._outlines
        if overshot:
            labels, known = self._network.overshot(_REACH, _FAR_OVERSHOOT), labels
        new, sizes = (labels >= 0) & (known < 0), np.bincount(labels + 1)[labels + 1]
        self.tangled |= bool((new & (sizes > _MOST_TANGLED)).any())
        yield from self._faces(segments, np.where(sizes > _MOST_TANGLED, -1, labels), new, LOWEST_WALL)

    def bridged(self, whole_sides: bool) -> tuple[list[Piece], Array]:
        """What would be enclosed if wider gaps were closed, and the segments that would close them."""
        if not self._network:
            return [], np.empty((0, 2, 2))
        lines = self._network
        added = bridges(lines, _WIDEST_GAP)
        if whole_sides:
            ends, free = lines.segments.reshape(-1, 2), lines.free_ends
            pairs = [ends[free[rows]] for rows in members(lines.chains()[free // 2]) if len(rows) == 2]
            added = np.concatenate(
                (added, np.reshape([p for p in pairs if np.hypot(*(p[1] - p[0])) > _WIDEST_GAP], (-1, 2, 2)))
            )
        if not len(added):
            return [], added
        segments = np.concatenate((added, lines.segments[lines.closable(added.reshape(-1, 2))]))
        new = np.arange(len(segments)) < len(added)
        return list(self._faces(segments, network(segments, _REACH).outlines(), new)), added

    @cached_property
    def _network(self) -> Network | None:
        lines = self._lines
        if lines.having(CLOSED).all() or not _level(lines.segments).any():
            return None
        return network(lines.segments, _REACH)

    @cached_property
    def _outlines(self) -> Indices:
        assert self._network
        return self._network.outlines()

    @cached_property
    def _held(self) -> Indices:
        assert self._network
        return self._network.held()

    def _faces(self, segments: Array, labels: Indices, new: np.ndarray, lowest: float = 0.0) -> Iterator[Piece]:
        """Of each set of lines that has a level line, and a line that no stricter reading had."""
        count = len(labels) + 1
        wanted = np.bincount(labels + 1, minlength=count) > 2
        for rows in (new, _level(segments)):
            wanted &= np.bincount(labels[rows] + 1, minlength=count) > 0
        for rows in members(np.where(wanted[labels + 1], labels, -1)):
            lines = segments[rows]
            if np.ptp(lines[:, :, 1]) < lowest:
                continue
            if len(rows) == 4 and (box := _box(lines)):
                yield Piece(box, self.name, False)
                continue
            healed = heal(lines, GAP)
            shapes = (
                np.asarray(shapely.polygons(shapely.get_exterior_ring(healed.faces))) if healed.faces else np.empty(0)
            )
            loose, gaps = shapely.points(healed.loose_ends[healed.gaps > 1e-5]), healed.gaps[healed.gaps > 1e-5]
            for shape in shapes[_sized(shapely.bounds(shapes))] if len(shapes) else ():
                yield Piece(shape, self.name, False, gaps[shapely.dwithin(shape.exterior, loose, _REACH)])


def _level(segments: Array) -> np.ndarray:
    run, rise = np.abs(segments[:, 1] - segments[:, 0]).T
    return (run > 0.05) & (rise <= 0.002)


def _sized(bounds: Array) -> np.ndarray:
    width, height = (bounds[:, 2:] - bounds[:, :2]).T
    return (np.minimum(width, height) > GAP) & (height <= TALLEST_WALL) & (width <= 2 * TALLEST_WALL)


def _box(lines: Array) -> shapely.Polygon | None:
    """Four lines that are exactly a rectangle, as thousands on a sheet are, need no healing."""
    points = lines.reshape(-1, 2).tolist()
    xs, ys = sorted({x for x, _ in points}), sorted({y for _, y in points})
    square = all(a[0] == b[0] or a[1] == b[1] for a, b in zip(points[::2], points[1::2], strict=True))
    if square and len(xs) == len(ys) == 2 and all(points.count(point) == 2 for point in points):
        return shapely.box(xs[0], ys[0], xs[1], ys[1])
    return None
