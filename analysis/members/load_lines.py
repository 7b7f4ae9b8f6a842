"""A member's loading as a reader checks it: each load's ordinates, and a plate's forces as coefficients."""

from __future__ import annotations

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ...geom.section import Point
from ...geom.strips import beyond, thickness
from ...language import Words
from .counterfort import ROOT_SHARE, PlateStrip, intensity
from .demand import Loaded
from .member_loads import Loading, Patch, PointLoad
from .stresses import Action, SectionResult

_NARROW = 0.05  # m: a load no wider is shown as a force
_BESIDE = 4e-5  # m: on either side of a corner
_NOTHING = 0.005  # kN/m² or kN/m: what prints as zero
_STATIONS = 41


class LoadLine(NamedTuple):
    """One load on a slab. Places are from the root, and downwards is positive."""

    name: Words
    ordinates: tuple[Point, ...]  # kN/m² at its ends and corners; two at one place make a step
    forces: tuple[Point, ...]  # kN/m


class PlateTerms(NamedTuple):
    """M = coefficient · load · span², and S = shear_load · width."""

    span: float  # between the counterforts' faces
    length: float  # from the root to the free edge
    poisson: float
    load: float  # the greatest on the plate, kN/m²
    coefficient: float
    shear_load: float
    width: float  # whose load goes to the edge


def _loads_of(loading: Loaded) -> Loaded:
    return loading.loading if isinstance(loading, PlateStrip) else loading


def as_cantilever(loading: Loaded, cut: float) -> list[Action]:
    """Each load's shear and moment at a cut, were there no counterforts."""
    names, shears, moments = _loads_of(loading).actions(np.array([cut]))
    return list(map(Action, names, shears[:, 0].tolist(), moments[:, 0].tolist()))


def load_lines(loading: Loaded, length: float) -> list[LoadLine]:
    """The loads that act on a toe or a heel."""
    loads = _loads_of(loading)
    assert isinstance(loads, Loading)
    spread: dict[Words, list[Patch]] = {}
    forces: dict[Words, list[Point]] = {}
    for patch in loads.patches:
        xs = [x for x, _ in patch.ring]
        if max(xs) - min(xs) > _NARROW:
            spread.setdefault(patch.name, []).append(patch)
        else:
            force = patch.factor * float(beyond([patch.ring], np.zeros(1))[0][0, 0])
            forces.setdefault(patch.name, []).append(((min(xs) + max(xs)) / 2, force))
    for load in loads.loads:
        if isinstance(load, PointLoad):
            forces.setdefault(load.name, []).append((load.at, load.force))
    lines = (
        LoadLine(
            name,
            _ordinates(spread.get(name, []), length),
            tuple(point for point in forces.get(name, ()) if abs(point[1]) > _NOTHING),
        )
        for name in dict.fromkeys((*spread, *forces))
    )
    return [line for line in lines if line.ordinates or line.forces]


def _ordinates(patches: list[Patch], length: float) -> tuple[Point, ...]:
    corners = np.array(sorted({0.0, round(length, 4), *(round(x, 4) for own in patches for x, _ in own.ring if x > 0)}))
    cuts = (corners[:, None] + _BESIDE * np.array([-1.0, 1.0])).ravel()
    loads = sum((patch.factor * thickness(patch.ring, cuts) for patch in patches), np.zeros(len(cuts)))
    # Each stretch is straight, so its ends follow from two points just inside it.
    points: list[Point] = []
    for index in range(len(corners) - 1):
        (a, b), (first, second) = cuts[2 * index + 1 : 2 * index + 3], loads[2 * index + 1 : 2 * index + 3]
        slope = (second - first) / (b - a)
        points += [(float(x), float(first + slope * (x - a))) for x in corners[index : index + 2]]
    acting = [
        index for index in range(0, len(points), 2) if max(abs(w) for _, w in points[index : index + 2]) > _NOTHING
    ]
    return _corners_only(points[acting[0] : acting[-1] + 2]) if acting else ()


def _corners_only(points: list[Point]) -> tuple[Point, ...]:
    kept = points[:1]
    for (x, w), (next_x, next_w) in pairwise(points[1:]):
        last_x, last_w = kept[-1]
        straight = last_w + (next_w - last_w) * (x - last_x) / (next_x - last_x) if next_x > last_x else w
        if abs(w - straight) > _NOTHING or (next_x == x and abs(next_w - w) <= _NOTHING):
            kept.append((x, w))
    return *kept, points[-1]


def plate_terms(loading: Loaded, section: SectionResult) -> PlateTerms:
    """The coefficient is that of the plate's own solution, for its own shape and load."""
    assert isinstance(loading, PlateStrip)
    plate, cut = loading.plates[0][0], section.from_root
    load = float(np.abs(intensity(loading.loading, np.linspace(0.0, plate.length, _STATIONS), plate.length)).max())
    widths = {None: max(min(ROOT_SHARE * plate.span, plate.length) - cut, 0.0), "support": min(cut, plate.span / 2)}
    width = widths.get(loading.across, 0.0)
    coefficient = section.moment / (load * plate.span**2) if load else 0.0
    shear_load = section.shear / width if width else 0.0
    return PlateTerms(plate.span, plate.length, plate.poisson, load, coefficient, shear_load, width)
