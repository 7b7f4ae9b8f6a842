"""The loads on each slice and the strength of its base. Trials are rows, and every mass slides to the left."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.arcs import Circles
from ...geom.profile import Array
from ...geom.slicing import Bases
from ..core.expression import Value
from .terrain import Terrain

_TINY = 1e-12
_GRAZE = 1e-3  # m of base in concrete: a corner that is touched, not cut


class Slices(NamedTuple):
    """The slices of many surfaces. What a section lacks is a plain zero, which costs nothing and drops out of the
    printed formulas."""

    x: Value  # the middle of the base
    y: Value
    width: Value
    length: Value
    sin: Value
    cos: Value
    weight: Value  # with the surcharge and any water over the ground
    shaken: Value  # the weight that has inertia
    centroid: Value  # its level
    kh: Value
    pressure: Value  # of the pore water on the base
    cohesion: Value
    friction: Value
    thrust: Value  # of open water and horizontal loads, against the slide
    thrust_moment: Value  # that force times its level
    support: Value  # a countermeasure's force along the base
    material: Value
    pivot_x: Value
    pivot_y: Value
    radius: Value

    def rows(self, which: np.ndarray) -> Slices:
        return Slices(*(value[which] if isinstance(value, np.ndarray) else value for value in self))


def load_slices(terrain: Terrain, bases: Bases) -> Slices:
    """Give each slice its weight, water, loads and strength."""
    strata, materials, kh = terrain.strata, terrain.materials, terrain.case.kh
    width, rise = bases.x[:, 1:] - bases.x[:, :-1], bases.y[:, 1:] - bases.y[:, :-1]
    x, y = bases.x[:, :-1] + width / 2, bases.y[:, :-1] + rise / 2
    rise *= width > 0
    length = np.sqrt(width * width + rise * rise)
    divisor = 1 / (length + _TINY)

    # Every boundary is straight across a slice, so the stress at its middle gives its exact weight.
    strip = strata.strip(x)
    stress: Value = 0.0
    moment: Value = 0.0  # about the base
    band: Value = strip
    for level, slope, step in zip(strata.level, strata.slope, terrain.steps, strict=True):
        cover = np.maximum(level.take(strip) + slope.take(strip) * x - y, 0.0)
        band = band + (cover > 1e-7) * len(level)
        share = step.take(strip) * cover
        stress = stress + share
        if kh:
            moment = moment + share * cover / 2
    material = strata.material.take(band)

    total = shaken = stress
    top = strata.top(x) if terrain.ponded or terrain.load_inertia or terrain.push else y
    if terrain.load is not None:
        load = terrain.load.take(strip)
        total = total + load
        if terrain.load_inertia:
            shaken, moment = total, moment + load * (top - y)
    head: Value = 0.0
    pond: Value = 0.0
    thrust: tuple[Value, Value] = 0.0, 0.0
    if terrain.water is not None:
        table = np.interp(x, terrain.water[:, 0], terrain.water[:, 1])
        if terrain.seeping:
            head = terrain.water_weight * np.maximum(table - y, 0.0)
        if terrain.ponded:
            pond = terrain.water_weight * np.maximum(table - np.maximum(top, y), 0.0)
            total, thrust = total + pond, _open_water(terrain, terrain.water, bases)
    if terrain.push:
        push, lift = (values.take(strip) * width for values in terrain.push)
        thrust = thrust[0] - push, thrust[1] - push * top - lift
    pressure = head
    if materials.ru.any():
        pressure = np.maximum(pressure, pond + materials.ru.take(material) * stress)
    if materials.excess.any():
        pressure = pressure + materials.excess.take(material)
    if materials.pore_ratio.any():
        pressure = pressure + materials.pore_ratio.take(material) * (head > 0) * np.maximum(total - pressure, 0.0)

    sin, cos = rise * divisor, (width + _TINY) * divisor
    return Slices(
        x,
        y,
        width,
        length,
        sin,
        cos,
        total * width,
        shaken * width if kh else 0.0,
        y + moment / np.maximum(shaken, _TINY) if kh else 0.0,
        kh,
        pressure,
        materials.cohesion.take(material),
        materials.friction.take(material),
        *thrust,
        terrain.support.force * support_shares(terrain, bases, sin, cos) if terrain.support else 0.0,
        material,
        *bases.pivot,
    )


def _open_water(terrain: Terrain, water: Array, bases: Bases) -> tuple[Array, Array]:
    """The water standing on a slice passes down the difference between the thrusts on its two sides."""
    floor = np.minimum(terrain.strata.top(bases.x - 1e-6), terrain.strata.top(bases.x + 1e-6))
    floor = np.where((bases.x <= bases.x[:, :1]) | (bases.x >= bases.x[:, -1:]), bases.y, np.maximum(floor, bases.y))
    depth = np.maximum(np.interp(bases.x, water[:, 0], water[:, 1]) - floor, 0.0)
    force = terrain.water_weight * depth * depth / 2
    return -np.diff(force, axis=1), -np.diff(force * (floor + depth / 3), axis=1)


def support_shares(terrain: Terrain, bases: Bases, sin: Array, cos: Array) -> Array:
    """The share of the countermeasure's force that acts along each base: none on a surface that misses it."""
    support = terrain.support
    assert support
    left, right = bases.x[:, :-1], bases.x[:, 1:]
    level = bases.y[:, :-1] + (support.x - left) * sin / cos
    held = (left < support.x) & (support.x <= right) & (support.x < bases.x[:, -1:]) & (level > support.tip)
    if support.angle is None:
        return held.astype(float)
    dip = np.radians(support.angle)
    return held * np.maximum(cos * np.cos(dip) - sin * np.sin(dip), 0.0)


def through_concrete(terrain: Terrain, slices: Slices) -> np.ndarray:
    if not terrain.walls:
        return np.zeros(len(slices.x), dtype=bool)
    return (terrain.materials.concrete.take(slices.material) * slices.length).sum(axis=1) > _GRAZE


def pivot_at(bases: Bases, x: float, y: float) -> Bases:
    return bases._replace(pivot=Circles(np.full((1, 1), x), np.full((1, 1), y), bases.pivot.radius))
