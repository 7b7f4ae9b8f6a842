"""Finding the greatest of a family of trial wedges, at a plane's foot and at all its depths at once."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

import numpy as np

from ...geom.profile import Array
from ...geom.section import Ring
from ...geom.wedge import FLATTEST, Cuts
from ...language import say
from ..core.formula import Working
from ..core.verdict import OutOfRange
from .burden import Burden
from .diagram import Curve
from .setting import Friction, Setting

SIZE, HORIZONTAL, VERTICAL, SLOPE = range(4)
"""The rows of an array of trials: the thrust that is to be greatest, its two parts, and the wedge's β′."""
INCLINATION_RATE = 40.0
"""Degrees. A thrust that is 1 % greater than another may be 0.4° steeper, and is then still the worse for a wall."""
_SAME_SUMMIT, _SAME_SLOPE = 1.0, 0.2  # degrees of ω and of β′
_SETTLED_SLOPE = 0.001  # degrees: β′ is known once it changes no more than this across a summit
_EVEN = 1e-9  # degrees


class Effort(NamedTuple):
    """How closely a summit of the P–ω curve is closed in on."""

    summits: int
    points: int
    passes: int
    tolerance: float  # it is done when its neighbours are within this share of the greatest thrust


class Governing(NamedTuple):
    """One wedge, worked out for the report."""

    force: float
    delta: float
    cuts: Cuts
    outline: Ring
    phi: float  # of the soil in which it reaches the surface


class Wedges(Protocol):
    """A family of trial wedges. `depths` is a column with a row of angles for each; None is the foot alone."""

    @property
    def setting(self) -> Setting: ...

    @property
    def least_phi(self) -> float: ...

    @property
    def approximate(self) -> bool:
        """Whether the ground's shape is not quite the one that the wedges take."""
        ...

    def effort(self, depths: Array | None) -> Effort: ...

    def angles(self, depths: Array | None) -> Array:
        """To be tried first, rising."""
        ...

    def trials(self, angles: Array, depths: Array | None, burden: Burden, friction: Friction) -> Array:
        """An impossible wedge's size is −∞."""
        ...

    def record(self, work: Working, omega: float, friction: Friction) -> Governing: ...


class Peak(NamedTuple):
    """The governing wedge at the foot."""

    omega: float
    cuts: Cuts  # of that one wedge, as floats
    angles: Array  # the P-ω curve
    thrusts: Array


def search_foot(wedges: Wedges, work: Working) -> tuple[Peak, Governing, Friction]:
    """The greatest wedge, and the wall friction that then holds all along the plane."""
    setting, angles = wedges.setting, wedges.angles(None)

    def search(friction: Friction) -> tuple[Array, float, Array]:
        trials = wedges.trials(angles, None, setting.burden, friction)
        if trials[SIZE].argmax() == 0 and trials[SIZE, 0, 0] > 0:
            raise OutOfRange(say("note.no_maximum", phi=wedges.least_phi, theta=setting.theta))
        omega, found = _climb(
            lambda fine: wedges.trials(fine, None, setting.burden, friction), angles, trials, wedges.effort(None)
        )
        return trials, float(omega[0]), found[:, 0]

    friction = setting.friction
    trials, omega, best = search(friction)
    if friction.slope is None:
        # Each summit is another way to fail. One that is nearly as high, and flatter, is the worse for the wall.
        size, slope = trials[SIZE, 0], trials[SLOPE, 0]
        rivals = _summits(trials[SIZE])[0] & (size > 0) & (np.abs(angles[0] - omega) > _SAME_SUMMIT)
        most = (slope[rivals] + INCLINATION_RATE * (1 - size[rivals] / best[SIZE])).min(initial=np.inf)
        lowered = most < best[SLOPE] - _SAME_SLOPE
        friction = friction._replace(slope=float(most if lowered else best[SLOPE]))
        if lowered:
            setting.study.note("rival_wedge")
            trials, omega, _ = search(friction)
    governing = wedges.record(work, omega, friction)
    return Peak(omega, governing.cuts, angles[0], trials[SIZE, 0]), governing, friction


class DepthSearch:
    """The greatest wedge at every depth. Every burden is tried on the same wedges first."""

    def __init__(self, wedges: Wedges, depths: Array, friction: Friction) -> None:
        self._wedges, self._depths, self._friction = wedges, depths, friction
        # Flatter wedges are driven by nothing but a horizontal load, which a sliver of ground cannot bring from afar.
        self._flattest = max((wedges.least_phi - wedges.setting.theta) / 2, FLATTEST)
        angles = wedges.angles(depths[:, None])
        self._angles = np.maximum(angles[:, self._first_column(angles) :], self._flattest)

    def _first_column(self, angles: Array) -> int:
        """The last in which no angle is steeper than the flattest."""
        return max(int((angles <= self._flattest).sum(axis=1).min()) - 1, 0)

    def curve(self, burden: Burden, foot: Array | None = None) -> tuple[Curve, Array]:
        """The thrusts, and a column of the angles that were found. `foot` holds the two parts of the last thrust, where
        that is known already."""
        wedges, angles, rows = self._wedges, self._angles, self._depths[:, None]
        trials = wedges.trials(angles, rows, burden, self._friction)
        if foot is not None:
            first = self._first_column(angles[:-1])
            angles, trials, rows = angles[:-1, first:], trials[:, :-1, first:], rows[:-1]
        trials[SIZE, :, :-1][angles[:, 1:] == self._flattest] = -np.inf  # it is tried once, beside the next angle
        omega, best = _climb(
            lambda fine: wedges.trials(fine, rows, burden, self._friction), angles, trials, wedges.effort(rows)
        )
        thrusts = np.where(best[SIZE] > 0, best[HORIZONTAL : VERTICAL + 1], 0.0)
        thrusts = thrusts if foot is None else np.column_stack((thrusts, foot))
        return Curve.greatest_so_far(self._depths, thrusts), omega[:, None]


def _summits(size: Array) -> np.ndarray:
    summits, rising = np.ones(size.shape, bool), size[:, 1:] > size[:, :-1]
    summits[:, 1:] = rising
    summits[:, :-1] &= ~rising
    return summits


def _climb(trials_at: Callable[[Array], Array], angles: Array, trials: Array, effort: Effort) -> tuple[Array, Array]:
    """For each row of angles, the best angle and its trial. The highest summits are closed in on together."""
    count, summits = len(angles), _summits(trials[SIZE])
    if count == 1 and (found := _lone_summit(angles[0], trials[:, 0], summits[0], effort.tolerance)):
        return found
    rows, climbed = np.arange(count)[:, None], min(effort.summits, int(summits.sum(axis=1).max()))
    at = np.argsort(np.where(summits, -trials[SIZE], np.inf), axis=1)[:, :climbed]
    omega, best = angles[rows, at].ravel(), trials[:, rows, at].reshape(4, -1)
    # From here on there is a row for each summit.
    size, rows, at, each = trials[SIZE], np.repeat(rows, climbed), at.ravel(), np.arange(count * climbed)
    steps = np.arange(effort.points) / (effort.points - 1)
    for _ in range(effort.passes):
        before, after = np.maximum(at - 1, 0), np.minimum(at + 1, angles.shape[1] - 1)
        low, high = angles[rows, before], angles[rows, after]
        around = np.maximum([size[rows, before], size[rows, at], size[rows, after]], 0.0)
        settled = np.abs(trials[SLOPE, rows, after] - trials[SLOPE, rows, before]).max() < _SETTLED_SLOPE
        if effort.tolerance and settled and not _is_sharp(around, climbed, effort.tolerance):
            shift, gain = _vertex(around, np.abs(2 * omega - low - high) < _EVEN, effort.tolerance)
            omega, best[:SLOPE] = omega + shift * (high - low) / 2, best[:SLOPE] * gain
            break
        angles = low[:, None] + (high - low)[:, None] * steps
        trials = trials_at(angles.reshape(count, -1)).reshape(4, len(each), -1)
        size, rows = trials[SIZE], each
        at = size.argmax(axis=1)
        better = size[each, at] > best[SIZE]
        omega, best = np.where(better, angles[each, at], omega), np.where(better, trials[:, each, at], best)
    winner = best[SIZE].reshape(count, climbed).argmax(axis=1) + climbed * np.arange(count)
    return omega[winner], best[:, winner]


def _lone_summit(angles: Array, trials: Array, summits: np.ndarray, tolerance: float) -> tuple[Array, Array] | None:
    """What `_climb` gives for one curve with one smooth summit, as most are, without its arrays. None for any other."""
    at, *others = summits.nonzero()[0].tolist()
    if others or not 0 < at < len(angles) - 1:
        return None
    (low, omega, high), (before, size, after) = angles[at - 1 : at + 2].tolist(), trials[SIZE, at - 1 : at + 2].tolist()
    curvature, turn = 2 * size - before - after, abs(trials[SLOPE, at + 1] - trials[SLOPE, at - 1])
    gentle = 0 < size - min(before, after) <= tolerance * size and curvature < 2 * tolerance * size
    if not (gentle and turn < _SETTLED_SLOPE and abs(2 * omega - low - high) < _EVEN):
        return None
    shift, best = (after - before) / (2 * curvature), trials[:, at : at + 1].copy()
    best[:SLOPE] *= 1 + shift * (after - before) / (4 * size)
    return np.array([omega + shift * (high - low) / 2]), best


def _is_sharp(around: Array, climbed: int, tolerance: float) -> bool:
    """Whether a summit that may yet be the highest of its row falls away too steeply to be trusted.
    `around` has the thrusts before, at and after each summit."""
    size, lower = around[1], around.min(axis=0)
    highest = np.repeat(size.reshape(-1, climbed).max(axis=1), climbed)
    return bool(((size - lower > tolerance * size.max()) & (2 * size - lower > highest)).any())


def _vertex(around: Array, evenly_spaced: np.ndarray, tolerance: float) -> tuple[Array, Array]:
    """For each smooth summit, how many steps away the top of its parabola is, and how many times as high."""
    before, size, after = around
    curvature = 2 * size - before - after
    smooth = evenly_spaced & (size >= np.maximum(before, after)) & (curvature > 0) & (curvature < 2 * tolerance * size)
    shift = np.divide(after - before, 2 * curvature, 0.0 * size, where=smooth)
    return shift, 1 + np.divide(shift * (after - before), 4 * size, 0.0 * size, where=smooth)
