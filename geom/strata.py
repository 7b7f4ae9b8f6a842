"""A section as vertical strips, in each of which every boundary is straight: what lies over a point is a look-up."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from .profile import Array, Profile, distinct
from .tolerances import HAIR

Index = NDArray[np.intp]
_NOWHERE = -1e7


class Region(NamedTuple):
    """What lies under a line that runs left to right, or inside a ring that ends where it began."""

    points: Array
    closed: bool


class Strata(NamedTuple):
    """Boundaries are numbered from the top. A strip with fewer than the most has its last ones far below."""

    x: Array  # the strips' sides
    level: Array  # by boundary and strip, at x = 0
    slope: Array
    material: Index  # by band and strip; band 0 lies over the first boundary

    def strip(self, x: Array) -> Index:
        return self.x[1:-1].searchsorted(x)

    def top(self, x: Array) -> Array:
        strip = self.strip(x)
        return self.level[0].take(strip) + self.slope[0].take(strip) * x

    def material_at(self, x: Array, y: Array) -> Index:
        strip = self.strip(x)
        return self.material[(self.level[:, strip] + self.slope[:, strip] * x > y).sum(axis=0), strip]


def stratify(regions: Sequence[Region], left: float, right: float, cuts: Sequence[float]) -> tuple[Array, Array, Array]:
    """Strips that break at every vertex, crossing and cut: their sides, and each chain's middle level and slope."""
    runs = [chain for region in regions for chain in chains(region)]
    x = _sides(left, right, np.array(cuts, dtype=float), *(chain[:, 0] for chain in runs))
    level, slope = _lines(runs, x)
    middle, found = (x[:-1] + x[1:]) / 2, []
    for index in range(1, len(runs)):
        gap, closing = level[:index] - level[index], slope[:index] - slope[index]
        which, strip = np.nonzero(np.abs(gap) < np.abs(closing) * np.diff(x) / 2 - HAIR)
        found.append(middle[strip] - gap[which, strip] / closing[which, strip])
    if not any(map(len, found)):
        return x, level, slope
    x = _sides(left, right, x, *found)
    return x, *_lines(runs, x)


class Bands(NamedTuple):
    """Strips whose bands are not yet given their materials."""

    x: Array
    level: Array  # at each strip's middle, from the top down
    slope: Array
    inside: list[NDArray[np.bool_]]  # for each region, whether it holds what lies just under each boundary

    def filled(self, material: Index) -> Strata:
        """Boundaries between like materials are dropped. Material 0 lies over them all."""
        above = np.vstack((np.zeros_like(material[:1]), material[:-1]))
        real = (material != above) & (self.level > _NOWHERE)
        order = np.argsort(~real, axis=0, kind="stable")[: real.sum(axis=0).max()]
        kept = order, np.arange(real.shape[1])
        real, level, slope, material = real[kept], self.level[kept], self.slope[kept], material[kept]
        slope = np.where(real, slope, 0.0)
        level = np.where(real, level - slope * (self.x[:-1] + self.x[1:]) / 2, _NOWHERE)
        return Strata(self.x, level, slope, np.vstack((np.zeros_like(material[:1]), material)))


def bands(regions: Sequence[Region], left: float, right: float, cuts: Sequence[float] = ()) -> Bands:
    x, level, slope = stratify(regions, left, right, cuts)
    order = np.argsort(-level, axis=0, kind="stable"), np.arange(level.shape[1])
    ranked = level[order]
    inside, first = [], 0
    for region in regions:
        odd = np.zeros(ranked.shape, dtype=bool)
        for _ in chains(region):
            odd ^= level[first] > ranked - HAIR
            first += 1
        inside.append(odd)
    return Bands(x, ranked, slope[order], inside)


def _sides(left: float, right: float, *stops: Array) -> Array:
    x = distinct([left, right], *(values[(values > left) & (values < right - HAIR)] for values in stops))
    return x[np.append(True, np.diff(x) > HAIR / 2)]


def chains(region: Region) -> list[Array]:
    """A region's boundary as runs from left to right."""
    points = region.points
    if not region.closed:
        return [points]
    first = int(points[:, 0].argmin())  # from anywhere else, the ring's start would cut a run in two
    points = np.vstack((points[first:-1], points[: first + 1]))
    way = np.sign(np.diff(points[:, 0]))
    turns = [0, *(np.flatnonzero(way[1:] != way[:-1]) + 1).tolist(), len(way)]
    return [points[start : end + 1][:: int(way[start])] for start, end in pairwise(turns) if way[start]]


def _lines(runs: Sequence[Array], x: Array) -> tuple[Array, Array]:
    middle = (x[:-1] + x[1:]) / 2
    level, slope = np.full((len(runs), len(middle)), _NOWHERE), np.zeros((len(runs), len(middle)))
    for index, chain in enumerate(runs):
        over = (middle > chain[0, 0]) & (middle < chain[-1, 0])
        after = np.searchsorted(chain[:, 0], middle[over])
        start, run = chain[after - 1], chain[after] - chain[after - 1]
        slope[index, over] = run[:, 1] / run[:, 0]
        level[index, over] = start[:, 1] + slope[index, over] * (middle[over] - start[:, 0])
    return level, slope


def spanning(points: Array, left: float, right: float) -> Array:
    """A line that is level beyond its ends, from one vertical to another, without its idle vertices."""
    part = Profile(points[:, 0], points[:, 1]).between(left, right)
    return thinned(np.column_stack((part.x, part.y)), HAIR)


def thinned(points: Array, tolerance: float, most: int | None = None) -> Array:
    """The vertices that shape a line, the tolerance being raised until they are few enough."""
    while len(points) > 2:
        points = shapely.get_coordinates(
            shapely.simplify(shapely.linestrings(points), tolerance, preserve_topology=False)
        )
        if most is None or len(points) <= most:
            break
        tolerance *= 1.5
    return points


def segments(lines: Sequence[Array]) -> Array:
    """Rows of x0, y0, x1, y1, each running left to right. Verticals are left out."""
    if not len(lines):
        return np.empty((0, 4))
    rows = np.concatenate([np.concatenate((line[:-1], line[1:]), axis=1) for line in lines])
    rows = np.where(rows[:, :1] > rows[:, 2:3], rows.take((2, 3, 0, 1), axis=1), rows)
    return rows[rows[:, 2] - rows[:, 0] > HAIR]


def meetings(first: Array, second: Array) -> Array:
    """The points at which two lines cross or touch, from left to right."""
    points = shapely.get_coordinates(shapely.intersection(shapely.linestrings(first), shapely.linestrings(second)))
    return points[np.argsort(points[:, 0], kind="stable")]


def lower(first: Array, second: Array) -> Array:
    """The lower of two lines with the same span, everywhere."""
    x, level, slope = stratify([Region(first, False), Region(second, False)], first[0, 0], first[-1, 0], ())
    pick = level.argmin(axis=0)[None]
    level, rise = np.take_along_axis(level, pick, 0)[0], np.take_along_axis(slope, pick, 0)[0] * np.diff(x) / 2
    return thinned(np.column_stack((x[:-1], level - rise, x[1:], level + rise)).reshape(-1, 2), HAIR)
