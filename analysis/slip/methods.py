"""The factor of safety of many surfaces at once, by each method."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.tolerances import ROUNDING, TINY
from ..core.expression import Value
from ..core.formula import SILENT, Silent
from . import formulas as f
from .slices import Slices

LEAST_DIVISOR = 0.2  # under this m_α, a slice at the toe takes a normal force out of all proportion
_IDLE = 1e-7  # a drive under this share of the weight is rounding
_TOLERANCE = 1e-7
_THETAS = np.radians([-20.0, 80.0])  # side forces that lean far against the slope belong to a false root
_LEAST_BISHOP = 1e-6  # a factor under this is as good as none
_LAST_STEP = 1e-3  # of the factor's height over its pole
_LEAST_SPENCER = 1e-4  # the iteration is given up under this factor
_NEAR_POLE = 1e-3  # a slice with a smaller divisor makes an iteration unsound


class Solution(NamedTuple):
    """A method's answer for each surface."""

    factor: Array  # infinite where nothing drives the mass; NaN where the method has no answer
    drive: Array  # the force along the surface
    theta: Array | None = None  # radians
    estimate: Array | None = None  # by a simpler method
    numerator: Array | None = None  # of each slice's strength in Bishop's method, which holds at any factor


class Terms(NamedTuple):
    """Each slice's share of the two sums; they are moments where there is an arm."""

    resisting: Value
    driving: Value
    normal: Value
    divisor: Value = None
    arm: Value = None
    more: tuple[tuple[str, Value], ...] = ()  # other columns of the slice table, by symbol


class Method(NamedTuple):
    """A method of slices: its solver, and the terms that it prints."""

    solve: Callable[[Slices], Solution]
    terms: Callable[[Silent, Slices, Value, Value], Terms]  # at a factor and a θ


def _some(**values: Value) -> dict[str, Value]:
    """The values that are arrays or not zero."""
    return {name: value for name, value in values.items() if isinstance(value, np.ndarray) or value}


def _loads(s: Slices) -> dict[str, Value]:
    return {"W_i": s.weight, "cos_i": s.cos, "sin_i": s.sin, **_some(kh=s.kh, We_i=s.shaken, Hw_i=s.thrust)}


def _thrust_moment(s: Slices, level: Value) -> Value:
    return s.thrust * level - s.thrust_moment if _some(thrust=s.thrust) else 0.0


def _drive(work: Silent, s: Slices) -> tuple[Value, tuple[tuple[str, Value], ...]]:
    extra = _some(h_i=s.pivot_y - s.centroid if s.kh else 0.0, Mw_i=_thrust_moment(s, s.pivot_y))
    shaking = _some(kh=s.kh, We_i=s.shaken)
    return work(f.circle_drive, W_i=s.weight, sin_i=s.sin, r_slip=s.radius, **shaking, **extra), tuple(extra.items())


def _strength(work: Silent, s: Slices, normal: Value) -> Value:
    return work(f.strength, c=s.cohesion, l_i=s.length, N_i=normal, tan_i=s.friction)


def _fellenius(work: Silent, s: Slices, factor: Value = None, theta: Value = None) -> Terms:
    across = work(f.load_across, **_loads(s))
    normal = work(f.fellenius_normal, N0_i=across, l_i=s.length, **_some(u_i=s.pressure))
    resisting, (driving, more) = _strength(work, s, normal), _drive(work, s)
    return Terms(resisting, driving, normal, more=more)


def _modified(work: Silent, s: Slices, factor: Value = None, theta: Value = None) -> Terms:
    extra = _some(u_i=s.pressure, kh=s.kh, We_i=s.shaken)
    normal = work(f.modified_normal, W_i=s.weight, b_i=s.width, cos_i=s.cos, sin_i=s.sin, **extra)
    resisting, (driving, more) = _strength(work, s, normal), _drive(work, s)
    return Terms(resisting, driving, normal, more=more)


def _two_dimensional(work: Silent, s: Slices, factor: Value = None, theta: Value = None) -> Terms:
    across = work(f.load_across, **_loads(s))
    normal = work(f.fellenius_normal, N0_i=across, l_i=s.length, **_some(u_i=s.pressure))
    dx, dy = s.x - s.pivot_x, s.pivot_y - s.y
    arm = dx * s.sin + dy * s.cos
    resisting = work(f.resisting_moment, S_i=_strength(work, s, normal), Rt_i=arm)
    extra = _some(Re_i=s.pivot_y - s.centroid if s.kh else 0.0, Mw_i=_thrust_moment(s, s.pivot_y))
    arms = {"Rw_i": dx, "Rr_i": dx * s.cos - dy * s.sin, **extra}
    driving = work(f.driving_moment, W_i=s.weight, N0_i=across, **arms, **_some(kh=s.kh, We_i=s.shaken))
    return Terms(resisting, driving, normal, arm=arm, more=(("Rt_i", arm), *arms.items()))


def row_sums(values: Value) -> Value:
    return np.einsum("ij->i", values) if isinstance(values, np.ndarray) else values


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("ij,ij->i", first, second)


def _direct(terms: Callable[[Silent, Slices], Terms]) -> Callable[[Slices], Solution]:
    def solve(s: Slices) -> Solution:
        found = terms(SILENT, s)
        resisting, driving = row_sums(found.resisting), row_sums(found.driving)
        if found.arm is None:
            moving = driving > _IDLE * row_sums(s.weight)
            factor = f.factor(sum_S=resisting, sum_T=np.where(moving, driving, 1.0), P_slip=row_sums(s.support))
            return Solution(np.where(moving, factor, np.inf), driving)
        drive = driving * row_sums(s.length) / np.maximum(row_sums(found.arm * s.length), ROUNDING)
        moving = drive > _IDLE * row_sums(s.weight)
        held = row_sums(s.support * found.arm)
        factor = f.moment_factor(sum_MR=resisting, sum_MD=np.where(moving, driving, 1.0), MP_slip=held)
        # A base whose line passes over the pivot would resist with a negative arm.
        sound = ((found.arm > 0) | (s.width == 0)).all(axis=1)
        return Solution(np.where(sound, np.where(moving, factor, np.inf), np.nan), drive)

    return solve


def _bishop_numerator(work: Silent, s: Slices) -> Value:
    return work(f.bishop_numerator, c=s.cohesion, b_i=s.width, W_i=s.weight, tan_i=s.friction, **_some(u_i=s.pressure))


def _bishop(work: Silent, s: Slices, factor: Value, theta: Value = None) -> Terms:
    numerator = _bishop_numerator(work, s)
    divisor = work(f.bishop_divisor, cos_i=s.cos, sin_i=s.sin, tan_i=s.friction, F_slip=factor)
    resisting, (driving, more) = work(f.bishop_strength, S0_i=numerator, m_i=divisor), _drive(work, s)
    return Terms(resisting, driving, None, divisor, more=(*more, ("m_i", divisor)))


def _solve_bishop(s: Slices) -> Solution:
    """Newton's method on F/ΣS, which is concave and all but straight in F, so that two or three steps suffice."""
    numerator, drive, held = _bishop_numerator(SILENT, s), row_sums(_drive(SILENT, s)[0]), row_sums(s.support)
    moving = drive > _IDLE * row_sums(s.weight)
    driving = np.where(moving, drive, 1.0)
    pole = -(s.sin * s.friction / s.cos).min(axis=1, initial=0.0)  # the F at which some m_α is zero
    factor = np.maximum(f.factor(sum_S=row_sums(numerator), sum_T=driving, P_slip=held), 1.5 * pole + _LEAST_BISHOP)
    going, spare, floor = moving, held + TINY, pole * (1 + TINY)
    for turn in range(60):
        divisor = f.bishop_divisor(cos_i=s.cos, sin_i=s.sin, tan_i=s.friction, F_slip=factor[:, None])
        shares = f.bishop_strength(S0_i=numerator, m_i=divisor)
        total = row_sums(shares) + spare
        slope = _dot(shares, np.divide(s.cos, divisor, out=divisor)) + spare
        step = (total / driving - factor) * total / slope
        height = factor - pole
        factor = np.maximum(factor + step, floor + height / 4)
        if turn:  # the error after a step is about the square of that step
            going = moving & (np.abs(step) >= _LAST_STEP * height) & (factor >= _LEAST_BISHOP)
            if not np.count_nonzero(going):
                break
    else:
        factor[going] = np.nan
    return Solution(np.where(moving, factor, np.inf), drive, numerator=numerator)


def _free(work: Silent, s: Slices) -> tuple[Value, Value, Value]:
    across, along = work(f.load_across, **_loads(s)), work(f.load_along, **_loads(s))
    extra = _some(u_i=s.pressure, P_i=s.support)
    return across, along, work(f.free_strength, c=s.cohesion, l_i=s.length, N0_i=across, tan_i=s.friction, **extra)


def _turned(sin: Value, cos: Value, theta: Value) -> tuple[Value, Value]:
    sin_theta, cos_theta = np.sin(theta), np.cos(theta)
    return sin * cos_theta - cos * sin_theta, cos * cos_theta + sin * sin_theta


def spencer_divisors(s: Slices, factor: Value, theta: Value) -> Value:
    sin, cos = _turned(s.sin, s.cos, theta)
    return f.spencer_divisor(cos_d=cos, sin_d=sin, tan_i=s.friction, F_slip=factor)


def _spencer(work: Silent, s: Slices, factor: Value, theta: Value) -> Terms:
    across, along, free = _free(work, s)
    sin, cos = _turned(s.sin, s.cos, theta)
    divisor = work(f.spencer_divisor, cos_d=cos, sin_d=sin, tan_i=s.friction, F_slip=factor)
    side = work(f.side_force, T0_i=along, S0_i=free, F_slip=factor, m_i=divisor)
    normal = work(f.spencer_normal, N0_i=across, Q_i=side, sin_d=sin, l_i=s.length, **_some(u_i=s.pressure))
    resisting = _strength(work, s, normal)
    driving = work(f.spencer_shear, T0_i=along, Q_i=side, cos_d=cos)
    return Terms(resisting, driving, normal, divisor, more=(("Q_i", side),))


def _solve_spencer(s: Slices) -> Solution:
    """Newton's method on the force and moment equations together, from Bishop's factor and each of a few θ."""
    _, along, free = _free(SILENT, s)
    drive = row_sums(along)
    moving = row_sums(_two_dimensional(SILENT, s).driving) > _IDLE * row_sums(s.weight) * s.radius[:, 0]
    estimate = _solve_bishop(s).factor
    guess = np.where(np.isfinite(estimate), np.maximum(estimate, 0.05), 2.0)
    couple = row_sums(s.kh * s.shaken * (s.centroid - s.y) + _thrust_moment(s, s.y)) + np.zeros(len(drive))
    empty = s.width == 0
    chord = np.arctan2(row_sums(s.length * s.sin), row_sums(s.width))
    # A slice of no width is given an inclination that can never make its divisor vanish.
    sin, cos = np.where(empty, np.sin(chord)[:, None], s.sin), np.where(empty, np.cos(chord)[:, None], s.cos)
    places = np.ones((*empty.shape, 3))  # what a force is multiplied by for its sum, and for its two moments
    places[..., 1], places[..., 2] = s.x - s.x[:, :1], s.y - s.y[:, :1]
    scale = row_sums(np.abs(along)) + TINY
    columns = (along, free, sin, cos, s.friction * ~empty, places, couple, scale, scale * places[:, -1, 1])
    factor, theta = np.where(moving, np.nan, np.inf), np.zeros(len(drive))
    for share in (0.7, 0.1):
        if len(rows := np.flatnonzero(np.isnan(factor))):
            own = columns if len(rows) == len(drive) else [values[rows] for values in columns]
            factor[rows], theta[rows] = _newton(own, guess[rows], share * chord[rows])
    return Solution(factor, drive, theta, estimate)


def _newton(columns: Sequence[Array], factor: Array, theta: Array) -> tuple[Array, Array]:
    factors, thetas, rows = np.full(len(factor), np.nan), np.zeros(len(factor)), np.arange(len(factor))
    last = factor, theta
    for turn in range(30):
        *slices, couple, force_scale, moment_scale = columns
        sound, (force, a, b), (moment, c, d) = _imbalance(slices, factor, theta)
        moment = moment - couple
        determinant = a * d - b * c
        regular = np.abs(determinant) > TINY * np.abs(a) * moment_scale
        solved = sound & (np.abs(force) < _TOLERANCE * force_scale) & (np.abs(moment) < _TOLERANCE * moment_scale)
        if count := np.count_nonzero(solved):
            # A negative θ at which the factor for forces falls through that for moments is a second, false root.
            real = solved & (theta > _THETAS[0]) & ((theta >= 0) | (determinant > 0) | ~regular)
            factors[rows[real]], thetas[rows[real]] = factor[real], theta[real]
            if count == len(rows):
                break
        step, swing = b * moment - d * force, c * force - a * moment
        if np.count_nonzero(regular) < len(rows):  # θ is then free, and the forces alone give the factor
            step, swing = np.where(regular, step, -force), swing * regular
            determinant = np.where(regular, determinant, np.where(a == 0, 1.0, a))
        step, swing = step / determinant, swing / determinant
        damping = np.maximum(1.0, np.maximum(np.abs(step) / (0.5 * factor), np.abs(swing) / 0.25))
        ahead = factor + step / damping, theta + swing / damping
        if not turn:  # a start that makes some divisor vanish is given a greater factor
            last = 2 * factor, theta / 2
            factor, theta = np.where(sound, ahead, last)
        elif np.count_nonzero(sound) < len(rows):  # and a step that does so is half undone
            back = (factor + last[0]) / 2, (theta + last[1]) / 2
            last, (factor, theta) = np.where(sound, (factor, theta), last), np.where(sound, ahead, back)
        else:
            last, (factor, theta) = (factor, theta), ahead
        going = (~solved & (theta > 2 * _THETAS[0]) & (theta < _THETAS[1]) & (factor > _LEAST_SPENCER)).nonzero()[0]
        if not len(going):
            break
        if len(going) < len(rows):
            columns, last = [values.take(going, axis=0) for values in columns], (last[0][going], last[1][going])
            rows, factor, theta = rows[going], factor[going], theta[going]
    return factors, thetas


def _imbalance(slices: Sequence[Array], factor: Array, theta: Array) -> tuple[np.ndarray, Array, Array]:
    """Whether no slice's divisor vanishes; the sum of the side forces, with its rates of change by the factor and by θ;
    and the same three of their moment."""
    along, free, base_sin, base_cos, friction, places = slices
    F = factor[:, None]
    sin, cos = _turned(base_sin, base_cos, theta[:, None])
    divisor = f.spencer_divisor(cos_d=cos, sin_d=sin, tan_i=friction, F_slip=F)
    sound = divisor.min(axis=1) > _NEAR_POLE
    divisor[~sound] = 1.0
    side = f.side_force(T0_i=along, S0_i=free, F_slip=F, m_i=divisor)
    by_factor = (along - side * cos) / (F * divisor)
    by_theta = side * (cos * friction / F - sin) / divisor
    forces, by_x, by_y = (np.array((side, by_factor, by_theta)).swapaxes(0, 1) @ places).T
    sin_theta, cos_theta = np.sin(theta), np.cos(theta)
    moments = by_x * sin_theta - by_y * cos_theta
    moments[2] += by_x[0] * cos_theta + by_y[0] * sin_theta  # the arms turn too
    return sound, forces, moments


METHODS = {
    "fellenius": Method(_direct(_fellenius), _fellenius),
    "modified-fellenius": Method(_direct(_modified), _modified),
    "bishop": Method(_solve_bishop, _bishop),
    "spencer": Method(_solve_spencer, _spencer),
    "two-dimensional": Method(_direct(_two_dimensional), _two_dimensional),
}
