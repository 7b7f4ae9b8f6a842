"""The loads on each slice and the strength of its base. Trials are rows, and every mass slides to the left."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.arcs import Circles
from ...geom.profile import Array
from ...geom.slicing import Bases
from ...geom.tolerances import HAIR, TINY
from ..core.expression import Value
from . import formulas as f
from .cracks import crack_thrust, cracks_concrete
from .terrain import Materials, Terrain

_GRAZE = 1e-3  # m of base in concrete: a corner that is touched, not cut
_LEAST_COVER = 1e-7  # m: a base that is less deep in a stratum is not in it


class Slices(NamedTuple):
    """The slices of many surfaces. What a section lacks is a plain zero, which costs nothing and drops out of the
    printed formulas."""

    x: Value  # the middle of the base
    y: Value
    width: Value
    length: Value
    sin: Value
    cos: Value
    weight: Value  # with the surcharge, any water over the ground, and vertical inertia
    shaken: Value  # the weight that has inertia
    centroid: Value  # its level
    kh: Value
    pressure: Value  # of the pore water on the base
    cohesion: Value
    friction: Value
    thrust: Value  # of open water, water in a crack and horizontal loads, against the slide
    thrust_moment: Value  # that force times its level
    support: Value  # a countermeasure's force along the base
    material: Value
    pivot_x: Value
    pivot_y: Value
    radius: Value

    def rows(self, which: np.ndarray) -> Slices:
        return Slices(*(value.take(which, axis=0) if isinstance(value, np.ndarray) else value for value in self))


def load_slices(terrain: Terrain, bases: Bases, factor: float | None = None) -> Slices:
    """Give each slice its weight, water, loads and strength. A live load is left off the slices where it would raise
    the `factor`, which by default is the required one."""
    strata, materials, kh = terrain.strata, terrain.materials, terrain.case.kh
    x, y = bases.x[:, :-1].copy(), bases.y[:, :-1].copy()  # sums on whole arrays are much the faster
    width, rise = bases.x[:, 1:] - x, bases.y[:, 1:] - y
    x += 0.5 * width
    y += 0.5 * rise
    length = np.sqrt(width * width + rise * rise)
    divisor = length + TINY  # a slice of no width is level
    sin, cos = rise / divisor, (width + TINY) / divisor

    strip = strata.strip(x)
    stress, moment, band = _overburden(terrain, x, y, strip)
    material = strata.material.take(band)
    friction = materials.friction.take(material)

    total = shaken = stress
    top = strata.top(x) if terrain.ponded or terrain.load_inertia or terrain.push else y
    if terrain.load is not None:
        load = terrain.load.take(strip)
        if terrain.live is not None:
            helps = _helps(terrain, bases, (sin, cos), top, friction, factor)
            load = load - terrain.live.take(strip) * helps
        total = total + load
        if terrain.load_inertia:
            shaken, moment = total, moment + load * (top - y)
    head, pond = _water_pressures(terrain, x, y, top)
    if terrain.ponded:
        total = total + pond
    pressure = _pore_pressure(materials, material, head, pond, stress, total)
    if terrain.case.kv:
        total = f.shaken_weight(W0_i=total, kv=terrain.case.kv, We_i=shaken)
    cohesion = materials.cohesion.take(material)
    if terrain.datum:
        depth = np.maximum(terrain.datum[0].take(band) + terrain.datum[1].take(band) * x - y, 0.0)
        cohesion = f.cohesion_at_depth(c_top=cohesion, k_gain=materials.gain.take(material), z_i=depth)

    return Slices(
        x,
        y,
        width,
        length,
        sin,
        cos,
        total * width,
        shaken * width if kh else 0.0,
        y + moment / np.maximum(shaken, TINY) if kh else 0.0,
        kh,
        pressure,
        cohesion,
        friction,
        *_thrusts(terrain, bases, strip, width, top),
        terrain.support.force * support_shares(terrain, bases, sin, cos) if terrain.support else 0.0,
        material,
        *bases.pivot,
    )


def _overburden(terrain: Terrain, x: Array, y: Array, strip: np.ndarray) -> tuple[Array, Value, np.ndarray]:
    """At each point: the ground's vertical stress; in an earthquake, its moment about the point; and the place in a
    table by band and strip.

    Every boundary is straight across a slice, so the stress at its middle gives its exact weight.
    """
    strata, shaken = terrain.strata, terrain.case.kh
    stress = np.zeros(x.shape)
    moment: Value = np.zeros(x.shape) if shaken else 0.0  # twice over
    over = np.zeros(x.shape, dtype=np.int16)  # how many boundaries
    for level, slope, step in zip(strata.level, strata.slope, terrain.steps, strict=True):
        cover, share = level.take(strip), step.take(strip)
        cover -= y
        if np.count_nonzero(slope):
            cover += slope.take(strip) * x
        np.maximum(cover, 0.0, out=cover)
        over += cover > _LEAST_COVER
        share *= cover
        stress += share
        if shaken:
            share *= cover
            moment += share
    band = over.astype(np.intp)
    band *= strata.level.shape[1]
    band += strip
    return stress, 0.5 * moment, band


def _helps(
    terrain: Terrain, bases: Bases, base: tuple[Array, Array], top: Array, friction: Array, factor: float | None
) -> np.ndarray:
    """Where a load on a slice adds more strength than the factor times what it adds to the drive."""
    (sin, cos), case = base, terrain.case
    across, drive = cos, sin
    if terrain.load_inertia:
        down, sideways = 1 - case.kv, case.kh
        across, drive = down * cos - sideways * sin, down * sin + sideways * (bases.pivot.y - top) / bases.pivot.radius
    return across * friction > (factor or case.required) * drive


def _water_pressures(terrain: Terrain, x: Array, y: Array, top: Array) -> tuple[Value, Value]:
    """The water table's pressure on each base, and that of open water on the ground over it."""
    if terrain.water is None:
        return 0.0, 0.0
    table = np.interp(x, terrain.water[:, 0], terrain.water[:, 1])
    return (
        terrain.water_weight * np.maximum(table - y, 0.0) if terrain.seeping else 0.0,
        terrain.water_weight * np.maximum(table - np.maximum(top, y), 0.0) if terrain.ponded else 0.0,
    )


def _pore_pressure(materials: Materials, material: Value, head: Value, pond: Value, soil: Value, total: Value) -> Value:
    """The pore pressure on each base. `soil` is the vertical stress of the ground alone, `total` that of everything."""
    pressure = head
    if materials.ru is not None:
        pressure = np.maximum(pressure, pond + materials.ru.take(material) * soil)
    if materials.excess is not None:
        pressure = pressure + materials.excess.take(material)
    if materials.pore_ratio is not None:
        pressure = pressure + materials.pore_ratio.take(material) * (head > 0) * np.maximum(total - pressure, 0.0)
    return pressure


def _thrusts(terrain: Terrain, bases: Bases, strip: np.ndarray, width: Array, top: Array) -> tuple[Value, Value]:
    """The horizontal force on each slice against the slide, and that force times its level."""
    force: Value = 0.0
    moment: Value = 0.0
    if terrain.water is not None and terrain.ponded:
        force, moment = _open_water(terrain, terrain.water, bases)
    if terrain.push:
        push, lift = (values.take(strip) * width for values in terrain.push)
        force, moment = force - push, moment - push * top - lift
    if terrain.crack and (terrain.crack.water or terrain.water is not None):
        push, lift = crack_thrust(terrain, bases)
        if push.any():
            last = np.arange(width.shape[1]) == width.shape[1] - 1 - (width[:, ::-1] > 0).argmax(axis=1)[:, None]
            force, moment = force - push * last, moment - lift * last
    return force, moment


def _open_water(terrain: Terrain, water: Array, bases: Bases) -> tuple[Array, Array]:
    """The water standing on a slice passes down the difference between the thrusts on its two sides."""
    floor = np.minimum(terrain.strata.top(bases.x - HAIR), terrain.strata.top(bases.x + HAIR))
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


def through_concrete(terrain: Terrain, bases: Bases, slices: Slices) -> np.ndarray:
    """Whether each surface, or its crack, cuts a wall."""
    if not terrain.walls:
        return np.zeros(len(slices.x), dtype=bool)
    cut = (terrain.materials.concrete.take(slices.material) * slices.length).sum(axis=1) > _GRAZE
    return cut | cracks_concrete(terrain, bases) if terrain.crack else cut


def pivot_at(bases: Bases, x: float, y: float) -> Bases:
    return bases._replace(pivot=Circles(np.full((1, 1), x), np.full((1, 1), y), bases.pivot.radius))
