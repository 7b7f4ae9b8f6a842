"""Tension cracks (引張亀裂): a surface ends under the ground, and a vertical face with no strength rises from there."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.arcs import Chords
from ...geom.profile import Array
from ...geom.slicing import Bases
from ...geom.tolerances import ROUNDING
from . import formulas as f
from .terrain import Terrain

SHALLOWEST = 1e-3  # m: a surface that ends nearer to the ground has no crack
_BESIDE = 1e-6  # m: a crack is looked at from the side of the sliding mass


class CrackWater(NamedTuple):
    """A column of water against the face at each surface's head. Its pressure starts from nothing at `level`."""

    level: Array
    floor: Array


def crack_depth(terrain: Terrain, x: Array) -> Array:
    """How deep the terrain's crack goes at each x."""
    crack = terrain.crack
    if crack is None or not crack.share:
        return np.zeros_like(x)
    return crack.share * (_tension_depth(terrain, x) if crack.depth is None else np.full_like(x, crack.depth))


def chords_of(terrain: Terrain, ends: Array) -> Chords:
    """The ends of surfaces, from rows of exit and entry. A head lies at the bottom of any crack."""
    points = terrain.point(ends.T)
    if terrain.crack and terrain.crack.share:
        points[1] -= 1j * crack_depth(terrain, points[1].real)
    return Chords(points[0], points[1])


def _tension_depth(terrain: Terrain, x: Array) -> Array:
    """The depth down to which Rankine's active pressure is a tension, through as many soils as that takes."""
    strata, materials = terrain.strata, terrain.materials
    strip = strata.strip(x - _BESIDE)
    levels = strata.level[:, strip] + strata.slope[:, strip] * x
    depth, stress, going = np.zeros_like(x), np.zeros_like(x), np.ones(x.shape, dtype=bool)
    for top, bottom, row in zip(levels, (*levels[1:], 0.0), strata.material[1:], strict=True):
        material, thickness = row[strip], np.maximum(top - np.maximum(bottom, 0.0), 0.0)
        weight = np.maximum(materials.weight[material], ROUNDING)
        angle = np.degrees(np.arctan(materials.friction[material]))
        reach = f.tension_depth(c=materials.cohesion[material], gamma=weight, phi=angle) - stress / weight
        depth += going * np.clip(reach, 0.0, thickness)
        going &= (reach >= thickness) | (thickness == 0)
        stress += weight * thickness
    return depth


def crack_top(terrain: Terrain, bases: Bases) -> Array:
    """The ground over each surface's head, as a column."""
    return terrain.strata.top(bases.x[:, -1:] - _BESIDE)


def crack_water(terrain: Terrain, bases: Bases) -> tuple[CrackWater, CrackWater]:
    """The groundwater against the whole face, and the water that stands in the crack. A circle with a low centre has a
    face that goes on under the crack."""
    assert terrain.crack
    x, bottom, top = bases.x[:, -1:], bases.y[:, -1:], crack_top(terrain, bases)
    table = bottom if terrain.water is None else np.maximum(np.interp(x, *terrain.water.T), bottom)
    floor = np.clip(top - crack_depth(terrain, x), bottom, np.maximum(top, bottom))
    return CrackWater(table, bottom), CrackWater(floor + terrain.crack.water * np.maximum(top - floor, 0.0), floor)


def crack_thrust(terrain: Terrain, bases: Bases) -> tuple[Array, Array]:
    """The water's push on each surface's face, and that force times its level. The greater pressure acts."""
    ground, standing = crack_water(terrain, bases)

    def triangle(level: Array, floor: Array) -> Array:
        depth = np.maximum(level - floor, 0.0)
        force = f.crack_thrust(gamma_w=terrain.water_weight, z_water=depth)
        return np.stack((force, force * (floor + depth / 3)))

    push = np.zeros((2, *ground.level.shape)) if terrain.ponded else triangle(*ground)  # open water has its own thrusts
    if terrain.crack and terrain.crack.water:
        push += triangle(np.maximum(standing.level, ground.level), standing.floor)
        push -= triangle(ground.level, standing.floor)
    return push[0], push[1]


def cracks_concrete(terrain: Terrain, bases: Bases) -> np.ndarray:
    """Whether the face over each surface's head would cut a wall."""
    strata, x, y = terrain.strata, bases.x[:, -1], bases.y[:, -1]
    strip = strata.strip(x - _BESIDE)
    over = strata.level.take(strip, axis=1) + strata.slope.take(strip, axis=1) * x > y + SHALLOWEST
    return (over & terrain.materials.concrete.take(strata.material[1:]).take(strip, axis=1)).sum(axis=0) > 0
