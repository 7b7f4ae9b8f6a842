"""Putting a wall together from the shapes that it is drawn in, and leaving out those drawn against it.

A shape is joined only where nothing else can be meant: a slab under a stem, or one lift on another. Where it might be
concrete or might not, both readings are returned, and the user chooses.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely

from .kinds import CANTILEVERS
from .outline import corners
from .section import Point

GAP = 0.005  # m: the widest gap that is closed
_BLINDING, _STONE, _BEDDING = 0.1, 0.2, 0.3  # m: the thickest blinding; stone under a plain wall; and under a slab
_LEDGE = 0.25  # m: the most that they stand out
_MOST_READINGS = 8

Kind = Callable[[shapely.Polygon], str | None]


class Assembly(NamedTuple):
    """A wall put together from one or more shapes."""

    shape: shapely.Polygon
    kind: str
    members: frozenset[int]
    optional: bool  # holds a shape that may be no part of the wall
    bedded: bool  # stands on bedding, which is left out
    propped: bool  # stands on a slab that makes no wall with it


def united(shapes: Sequence[shapely.Polygon]) -> shapely.Polygon | None:
    """One outline round shapes that touch, or all but touch."""
    whole = shapely.union_all(shapely.buffer(shapes, 0.6 * GAP, join_style="mitre", mitre_limit=50))
    whole = whole.buffer(-0.6 * GAP, join_style="mitre", mitre_limit=50)
    if not isinstance(whole, shapely.Polygon) or whole.is_empty:
        return None
    # Soil that two shapes enclose between them is not concrete.
    return (
        None if any(shapely.Polygon(hole).area > 1e-4 for hole in whole.interiors) else shapely.Polygon(whole.exterior)
    )


def is_box(shape: shapely.Polygon) -> bool:
    left, bottom, right, top = shape.bounds
    return shape.area > 0.999 * (right - left) * (top - bottom)


def is_bedding(body: shapely.Polygon, kind: str | None, other: shapely.Polygon) -> bool:
    """Blinding concrete or stone: a thin course under the wall, a little wider than it."""
    (left, bottom, right, _), (start, low, end, high) = body.bounds, other.bounds
    ledge = max(left - start, end - right)
    if abs(high - bottom) > 2 * GAP or high - low > _BEDDING + GAP or other.area < 0.9 * (end - start) * (high - low):
        return False
    stone = kind in CANTILEVERS or (ledge <= _LEDGE and high - low <= _STONE + GAP)
    return high - low <= _BLINDING + GAP or (ledge > GAP and stone)


def _without_grids(shapes: np.ndarray) -> np.ndarray:
    """The cells of a mat of bars or a table are emptied: boxes with two corners at each of which four boxes meet."""
    bounds = shapely.bounds(shapes).reshape(-1, 4)
    boxes = np.flatnonzero(shapely.area(shapes) > 0.999 * (bounds[:, 2:] - bounds[:, :2]).prod(axis=1))
    if len(boxes) >= 6:
        once, copies = np.unique(np.round(bounds[boxes] / GAP), axis=0, return_inverse=True)
        places = np.repeat(once[:, ::2], 2, axis=1) + 1j * np.tile(once[:, 1::2], 2)
        _, which, meeting = np.unique(places.ravel(), return_inverse=True, return_counts=True)
        cells = (meeting[which].reshape(-1, 4) >= 4).sum(axis=1) >= 2
        shapes[boxes[cells[copies.ravel()]]] = shapely.Polygon()
    return shapes


class Assembler:
    """Joins touching shapes into walls. `spare` marks the shapes that a dimension line closes."""

    def __init__(self, shapes: Sequence[shapely.Polygon], spare: np.ndarray, kind_of: Kind) -> None:
        self.shapes, self.spare, self.kind_of = _without_grids(np.array(shapes, dtype=object)), spare, kind_of
        self.tree = shapely.STRtree(self.shapes)
        self.bounds = shapely.bounds(self.shapes).reshape(-1, 4)

    def bodies(self) -> Iterator[Assembly]:
        used: set[int] = set()
        for seed in self._seeds():
            if seed in used:
                continue
            shape, parts = self._grown(seed)
            if kind := self.kind_of(shape):
                yield from self._readings(shape, kind, parts)
            used |= {part for part in parts if self.bounds[part, 1] >= self.bounds[seed, 1] and not kind}

    def _seeds(self) -> list[int]:
        """Any shape but a plain box; and a box that could be a stem, with a wider shape at its foot."""
        left, bottom, right, top = self.bounds.T
        width, height = right - left, top - bottom
        box = shapely.area(self.shapes) > 0.999 * width * height
        seeds = (height >= 0.25) & ~box
        low = np.flatnonzero(seeds & (height < 0.5))  # too low to be a wall with nothing joined to it
        seeds[low] = np.bincount(self.tree.query(self.shapes[low], "dwithin", GAP)[0], minlength=len(low)) > 1
        stems = np.flatnonzero((height >= 0.25) & box & (width <= 2.0) & (height > width))
        stem, other = self.tree.query(shapely.box(left - GAP, bottom - GAP, right + GAP, bottom + GAP)[stems])
        stem = stems[stem]
        under = (left[other] <= left[stem] + GAP) & (right[stem] - GAP <= right[other])
        fits = under | (np.abs(bottom[other] - bottom[stem]) <= GAP)
        seeds[stem[fits & (top[other] < bottom[stem] + 0.6 * height[stem])]] = True
        return np.flatnonzero(seeds).tolist()

    def _neighbours(self, shape: shapely.Polygon, parts: frozenset[int]) -> list[int]:
        """Largest first, without those that lie inside the shape or surround it."""
        near = np.array([i for i in self.tree.query(shape, "dwithin", GAP).tolist() if i not in parts], dtype=int)
        if not len(near):
            return []
        areas, shared = shapely.area(self.shapes[near]), shapely.area(shapely.intersection(shape, self.shapes[near]))
        keep = shared < 0.9 * np.minimum(areas, shape.area)
        return near[keep][np.argsort(-areas[keep], kind="stable")].tolist()

    def _grown(self, seed: int) -> tuple[shapely.Polygon, frozenset[int]]:
        shape, parts = self.shapes[seed], frozenset([seed])
        while len(parts) < 50 and (step := self._step(shape, parts)):
            shape, parts = step[0], parts | step[1]
        return shape, parts

    def _step(self, shape: shapely.Polygon, parts: frozenset[int]) -> tuple[shapely.Polygon, frozenset[int]] | None:
        kind = self.kind_of(shape)
        near = [i for i in self._neighbours(shape, parts) if not is_bedding(shape, kind, self.shapes[i])]
        if kind not in CANTILEVERS:
            slabs = [i for i in near if self._is_slab(shape, i)]
            under = [[i] for i in slabs if self._carries(i, shape)]
            beside = [i for i in slabs if not kind and not self.spare[i] and self._on_base(shape, i)]
            beside = [i for i in beside if not self.kind_of(self.shapes[i])]
            for chosen in (*under, beside):
                whole = united([shape, *self.shapes[chosen]]) if chosen else None
                if whole and self.kind_of(whole) in CANTILEVERS:
                    return whole, frozenset(chosen)
        for i in near:
            other = self.shapes[i]
            # A box that carries a wall on is as likely to be a dimension's lines as a lift.
            if self.spare[i] or (kind and is_box(other)) or is_bedding(other, None, shape):
                continue
            cut = _cut_between(shape, other)
            if cut and not cut.steep and not (is_box(shape) and self.kind_of(other)):
                return cut.whole, frozenset([i])
        return None

    def _readings(self, shape: shapely.Polygon, kind: str, parts: frozenset[int]) -> Iterator[Assembly]:
        found, seen = [(shape, kind, parts)], {parts}
        for index, (shape, kind, parts) in enumerate(found):
            near = self._neighbours(shape, parts)
            beds = [i for i in near if is_bedding(shape, kind, self.shapes[i])]
            propped = False
            for i in near:
                if i in beds or self.spare[i] or parts | {i} in seen:
                    continue
                carries = self._is_slab(shape, i) and self._carries(i, shape)
                if carries or self._on_base(shape, i) or _cut_between(shape, self.shapes[i]):
                    whole = united([shape, self.shapes[i]])
                    if whole and (more := self.kind_of(whole)) and len(found) < _MOST_READINGS:
                        seen.add(parts | {i})
                        found.append((whole, more, parts | {i}))
                    else:
                        propped |= carries and kind not in CANTILEVERS
            yield Assembly(shape, kind, parts, index > 0, bool(beds), bool(propped))

    def _is_slab(self, shape: shapely.Polygon, i: int) -> bool:
        (_, bottom, _, top), (left, low, right, high) = shape.bounds, self.bounds[i]
        return low <= bottom + GAP and high < low + 0.6 * (top - low) and right - left <= 3 * (top - low) + 1

    def _carries(self, i: int, shape: shapely.Polygon) -> bool:
        start, end = _underside(shape)
        return self.bounds[i, 0] <= start + GAP and end - GAP <= self.bounds[i, 2]

    def _on_base(self, shape: shapely.Polygon, i: int) -> bool:
        start, end = _underside(self.shapes[i])
        return abs(self.bounds[i, 1] - shape.bounds[1]) <= GAP and end - start > 4 * GAP


class _Joint(NamedTuple):
    whole: shapely.Polygon
    steep: bool


def _cut_between(first: shapely.Polygon, second: shapely.Polygon) -> _Joint | None:
    """Where two shapes are one shape cut by a straight line: their sides run straight on past both of its ends."""
    common = [a for a in _corners(first) if any(math.dist(a, b) <= 1.5 * GAP for b in _corners(second))]
    whole = united([first, second]) if len(common) == 2 else None
    if whole is None or any(math.dist(a, b) <= 1.5 * GAP for a in common for b in _corners(whole)):
        return None
    if not shapely.dwithin(shapely.Point(np.mean(common, axis=0)), [first.exterior, second.exterior], GAP).all():
        return None
    spots = shapely.buffer(shapely.points(common), 4 * GAP)
    if (shapely.area(shapely.intersection(whole, spots)) > 0.6 * shapely.area(spots)).any():
        return None  # one fills an inside corner of the other
    (x0, y0), (x1, y1) = common
    return _Joint(whole, abs(y1 - y0) > 1.5 * abs(x1 - x0))


def _corners(shape: shapely.Polygon) -> list[Point]:
    points = shapely.get_coordinates(shape.exterior)
    return corners([(x, y) for x, y in points.tolist()], 1e-3) if len(points) < 300 else []


def _underside(shape: shapely.Polygon) -> tuple[float, float]:
    x, y = shapely.get_coordinates(shape.exterior).T
    lowest = x[y <= y.min() + GAP]
    return float(lowest.min()), float(lowest.max())
