"""Bars that pass through one another (鉄筋の干渉).

Every piece of a bar lies in the section or runs along the wall. So the distance between two pieces in space follows
from their distance in the section and their distance along the wall.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...geom.bends import rounded
from ...geom.profile import Array
from ...geom.section import Point
from .marks import Mark, Path, lapped_pieces

TOUCHING = 1.0
"""Two bars that overlap by no more than this, in mm, only touch."""
_SAME_SHAPE = 1e-10  # m


class Piece(NamedTuple):
    """Parts of a mark's bars that look the same in the section. Each reaches from a start to an end along the wall."""

    mark: Mark
    shape: BaseGeometry
    starts: Array
    ends: Array


class Clash(NamedTuple):
    one: Mark
    other: Mark
    overlap: float  # mm, at the worst place


@lru_cache(maxsize=256)
def centre_lines(paths: tuple[Path, ...], radius: float) -> BaseGeometry:
    """Bars in the section, with their bends rounded. Those of one shape are rounded once."""
    if len(paths) == 1:
        return shapely.linestrings(np.array(rounded(paths[0], radius)))  # pyright: ignore[reportReturnType]
    shapes: dict[tuple[int, ...], Array] = {}
    lines = []
    for path in paths:
        x, y = path[0]
        shape = tuple([round(offset / _SAME_SHAPE) for a, b in path[1:] for offset in (a - x, b - y)])
        if shape not in shapes:
            shapes[shape] = np.array(rounded(path, radius)) - path[0]
        lines.append(shapes[shape])
    counts = list(map(len, lines))
    return _joined(np.concatenate(lines) + np.array([path[0] for path in paths]).repeat(counts, axis=0), counts)


def polylines(lines: Sequence[Sequence[Point]]) -> BaseGeometry:
    """Several lines as one shape."""
    return _joined(np.array([point for line in lines for point in line]), list(map(len, lines)))


def _joined(points: Array, counts: list[int]) -> BaseGeometry:
    """The same from all their points, and how many each line has."""
    owner = np.arange(len(counts)).repeat(counts)
    return shapely.multilinestrings(np.asarray(shapely.linestrings(points, indices=owner)))  # pyright: ignore


def pieces_of(mark: Mark) -> Iterator[Piece]:
    """A tie is taken with square corners, since the main bars sit in its bends."""
    if mark.dots:
        beside = [(x + dx, y + dy) for (x, y), (dx, dy) in zip(mark.dots, mark.lap_shifts, strict=False)]
        yield Piece(mark, _points([*mark.dots, *beside]), *np.array(mark.spans).T)
        return
    at = np.array(mark.stations)
    if mark.straddle:
        half, tail = mark.straddle[0] / 2, mark.straddle[1]
        legs, tails = (np.ravel([at - half - reach, at + half], "F") for reach in (0.0, tail))
        yield Piece(mark, centre_lines(mark.copies, 0.0), legs, legs)
        yield Piece(mark, _points([path[0] for path in mark.copies]), tails, tails + tail)
        yield Piece(mark, _points([path[-1] for path in mark.copies]), at - half, at + half)
    elif mark.laps:
        cut = [lapped_pieces(path, mark.laps, mark.lap, mark.stock) for path in mark.copies]
        for odd, own in enumerate((at, at + mark.lap_sides)):
            paths = tuple(piece for pieces in cut for piece in pieces[odd::2])
            yield Piece(mark, centre_lines(paths, mark.radius), own, own)
    else:
        yield Piece(mark, centre_lines(mark.copies, mark.radius), at, at)


def _points(points: Sequence[Point]) -> BaseGeometry:
    return shapely.multipoints(np.array(points))  # pyright: ignore[reportReturnType]


def find_clashes(marks: Sequence[Mark]) -> list[Clash]:
    """Each pair of marks of which one passes through the other."""
    pieces = [piece for mark in marks for piece in pieces_of(mark)]
    shapes, radii = np.array([piece.shape for piece in pieces]), np.array([p.mark.bar.size / 2000 for p in pieces])
    each = np.arange(len(pieces))
    first, second = (each[:, None] < each).nonzero()
    apart, reach = shapely.distance(shapes[first], shapes[second]), radii[first] + radii[second]
    found = [clash for mark in marks if mark.dots and (clash := _within(mark))]
    for index in np.flatnonzero(1000 * (reach - apart) > TOUCHING):
        one, other = pieces[first[index]], pieces[second[index]]
        if one.mark is not other.mark:
            overlap = 1000 * float(reach[index] - np.hypot(apart[index], _gap(one, other)))
            if overlap > TOUCHING:
                found.append(Clash(one.mark, other.mark, overlap))
    return found


def _within(mark: Mark) -> Clash | None:
    """Between the bars of one mark along the wall, as where the two mats of a thin member meet."""
    dots = np.array(mark.dots, float).view(complex)
    apart = np.abs(dots - dots.T)
    apart.flat[:: len(dots) + 1] = np.inf
    overlap = mark.bar.size - 1000 * float(apart.min())
    return Clash(mark, mark, overlap) if overlap > TOUCHING else None


def _gap(one: Piece, other: Piece) -> float:
    """The least distance along the wall between the places of two pieces."""
    order = other.starts.argsort()
    starts = np.concatenate((other.starts[order], [np.inf]))
    ends = np.maximum.accumulate(np.concatenate(([-np.inf], other.ends[order])))
    after = starts.searchsorted(one.ends)
    return max(float(np.minimum(starts[after] - one.ends, one.starts - ends[after]).min()), 0.0)
