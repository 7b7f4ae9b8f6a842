"""What the works add to the ground's load: all that stands on it afterwards, less all that stood on it before.

Loads are total weights. The water is taken to stay where it is, so they are what the soil's skeleton gains in the end.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.profile import FAR, Profile, distinct
from ...geom.section import Point
from ...model.project import Surcharge
from ...model.soil_map import SAME_LEVEL, SoilMap
from ..core.forces import Resultant
from ..core.raft import Raft
from ..stability.spread import as_if_spread
from .stresses import LoadStrip

_GRADED = 0.25 * 1.6 ** np.arange(14)  # m from the base: where a line's own points may miss a change of soil
_GAUSS = 0.5 - 0.5 / 3**0.5  # of a strip's width: two samples so far inside it are clear of any step at its edges
_MOST_POINTS, _FIRST_TOLERANCE = 120, 0.002  # of one line; m, by which a longer line is first simplified
_SAME_LOAD = 1e-4  # kN/m²
_NEAREST_EDGE = 0.02  # of a raft's width: a resultant is brought so far inside it


class Contact(NamedTuple):
    """A neighbouring wall's base, with the pressure under it."""

    left: float
    right: float
    level: float
    pressure: tuple[Point, ...]  # (x, q) at the two ends of the contact


class GroundChange(NamedTuple):
    """The ground before and after the works, in the frame of the wall that settles."""

    soils: SoilMap  # the natural ground and the fill
    before: Profile
    after: Profile
    plane: Profile  # the wall's underside, level beyond its ends
    concrete: shapely.Polygon
    neighbours: tuple[Contact, ...]

    @property
    def width(self) -> float:
        return float(self.plane.x[-1])


def ground_strips(works: GroundChange) -> list[LoadStrip]:
    """Fill, excavation and neighbouring walls. What lies under the plane of the base acts at its own level."""
    above, below = list[LoadStrip](), list[LoadStrip]()
    for left, right in pairwise(_nodes(works)):
        inset = _GAUSS * (right - left)
        first, second = _change(works, left + inset), _change(works, right - inset)
        for strips, a, b, drop in (
            (above, first[0], second[0], 0.0),
            (below, first[1], second[1], (first[2] + second[2]) / 2),
        ):
            beyond = (b - a) * _GAUSS / (1 - 2 * _GAUSS)
            strips.append(LoadStrip(left, right, a - beyond, b + beyond, drop))
    contacts = (
        strip
        for other in works.neighbours
        for strip in _outside(_strip(other.pressure, _drop(works, other.left, other.level)), [(0.0, works.width)])
    )
    return [*_joined(above), *_joined(below), *contacts]


def surcharge_strips(works: GroundChange, loads: Iterable[Surcharge]) -> list[LoadStrip]:
    """What stands over a base is in that base's pressure already."""
    bases = [(0.0, works.width), *((other.left, other.right) for other in works.neighbours)]
    whole = (LoadStrip(max(load.start, -FAR), min(load.end, FAR), load.pressure, load.pressure) for load in loads)
    return [piece for strip in whole if strip.at_left for piece in _outside(strip, bases)]


def base_strips(
    pressure: Sequence[Point], vertical: float, uplift: tuple[float, float], width: float
) -> list[LoadStrip]:
    """The ground reaction, made to carry the whole vertical force; and the water's pressure, which it leaves out."""
    (x0, q0), (x1, q1) = pressure
    scale = 2 * vertical / ((q0 + q1) * (x1 - x0))
    return [LoadStrip(x0, x1, scale * q0, scale * q1), *([LoadStrip(0.0, width, *uplift)] if any(uplift) else [])]


def raft_strips(raft: Raft, total: Resultant, uplift: tuple[float, float], width: float) -> list[LoadStrip]:
    """The wall's vertical force on the raft, where it crosses the base; and what the works themselves add."""
    span = raft.right - raft.left
    at = (total.resisting_moment - total.overturning_moment) / total.vertical - raft.left
    at = min(max(at, _NEAREST_EDGE * span), (1 - _NEAREST_EDGE) * span)
    ends = as_if_spread(total._replace(resisting_moment=at * total.vertical, overturning_moment=0.0), span)
    assert ends
    strips = [_strip([(raft.left + x, q) for x, q in ends], raft.depth)]
    if any(uplift) or raft.added_weight:
        toe, heel = (raft.added_weight + pressure * width / span for pressure in uplift)
        strips.append(LoadStrip(raft.left, raft.right, toe, heel, raft.depth))
    return strips


def _weight(soils: SoilMap, x: float, top: float, bottom: float) -> float:
    """Of the soil between two levels; negative if `top` is the lower."""
    if top < bottom:
        return -_weight(soils, x, bottom, top)
    return sum(band.soil.unit_weight * (band.top - band.bottom) for band in soils.column(x, top, bottom))


def _change(works: GroundChange, x: float) -> tuple[float, float, float]:
    """The weight that is added over the plane of the base; that added under it; and how far under it that acts."""
    plane, before, after, own = works.plane.height(x), works.before.height(x), works.after.height(x), 0.0
    if 0 <= x <= works.width:
        after = plane
    elif levels := [other.level for other in works.neighbours if other.left <= x <= other.right]:
        after = min(levels)
    elif x <= works.concrete.bounds[2]:  # a leaning wall's concrete is in its base's pressure, not in the soil
        cut = works.concrete.intersection(shapely.LineString([(x, after), (x, min(plane, after) - 1.0)]))
        own = _weight(works.soils, x, after, after - cut.length)
    over = _weight(works.soils, x, max(after, plane), max(before, plane)) - own
    under = _weight(works.soils, x, min(after, plane), min(before, plane))
    return over, under, _drop(works, x, min(before, after))


def _drop(works: GroundChange, x: float, level: float) -> float:
    return max(works.plane.height(x) - level, 0.0)


def _nodes(works: GroundChange) -> list[float]:
    """The verticals between which every line is straight."""
    lines = [works.before, works.after, works.plane]
    lines += [line.capped(0.0) for line in lines[:2]]
    low, high = min(float(line.y.min()) for line in lines), max(float(line.y.max()) for line in lines)
    outlines = [np.column_stack((line.x, line.y)) for line in lines] + [np.array(works.concrete.exterior.coords)]
    outlines += [
        np.array(layer.points)
        for layer in works.soils.layers
        if any(y > low + SAME_LEVEL for _, y in layer.points) and any(y < high for _, y in layer.points)
    ]
    edges = [x for other in works.neighbours for x in (other.left, other.right)]
    xs = np.concatenate([*map(_thinned, outlines), edges, -_GRADED, works.width + _GRADED, [-FAR, FAR]])
    return distinct(np.round(np.clip(xs, -FAR, FAR), 7)).tolist()


def _thinned(points: np.ndarray) -> np.ndarray:
    """The x of a line's points, or of those that matter where it has very many."""
    tolerance = _FIRST_TOLERANCE
    while len(points) > _MOST_POINTS:
        points, tolerance = shapely.get_coordinates(shapely.LineString(points).simplify(tolerance)), 2 * tolerance
    return points[:, 0]


def _strip(ends: Sequence[Point], drop: float) -> LoadStrip:
    (x0, q0), (x1, q1) = ends
    return LoadStrip(x0, x1, q0, q1, drop)


def _at(strip: LoadStrip, x: float) -> float:
    return strip.at_left + (strip.at_right - strip.at_left) * (x - strip.left) / (strip.right - strip.left)


def _outside(strip: LoadStrip, spans: Sequence[tuple[float, float]]) -> Iterator[LoadStrip]:
    """The parts of a strip that lie in none of the spans."""
    start = strip.left
    for left, right in (*sorted(spans), (strip.right, strip.right)):
        if (end := min(left, strip.right)) > start + SAME_LEVEL:
            yield LoadStrip(start, end, _at(strip, start), _at(strip, end), strip.drop)
        start = max(start, right)


def _joined(strips: Iterable[LoadStrip]) -> list[LoadStrip]:
    """Without those that carry nothing, and with those in one straight line made one."""
    found: list[LoadStrip] = []
    for strip in strips:
        if max(abs(strip.at_left), abs(strip.at_right)) < _SAME_LOAD:
            continue
        if found and (last := found[-1]).right == strip.left and abs(last.drop - strip.drop) < SAME_LEVEL:
            both = last._replace(right=strip.right, at_right=strip.at_right)
            if all(abs(_at(both, strip.left) - load) < _SAME_LOAD for load in (last.at_right, strip.at_left)):
                found[-1] = both
                continue
        found.append(strip)
    return found
