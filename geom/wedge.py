"""Wedges of ground behind a plane, for whole arrays of depths and slip angles at once."""

import math
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely

from .profile import FAR, Array, Profile
from .section import Point, Ring
from .tolerances import ROUNDING, TINY

FLATTEST = 0.05  # degrees: no slip line is nearer to level, or to the plane itself
SLOPE_BASE = 0.5  # m: the ground's slope is measured over this run, so that a survey's roughness does not count
_STRAIGHT = 0.001  # m: ground this near to a straight line is that line
_MOST_CORNERS = 40
_ASIDE = 1e-6  # m: enough to be on one side of a vertical step


class Plane(NamedTuple):
    """The plane that the soil presses on, from its foot up to the ground."""

    foot: Point
    top: Point
    angle: float  # α: degrees from the vertical, positive where the soil lies over the plane

    @property
    def height(self) -> float:
        return self.top[1] - self.foot[1]

    def x_at(self, height: float) -> float:
        return self.foot[0] - height * math.tan(math.radians(self.angle))


def plane_from(foot: Point, angle: float, ground: Profile) -> Plane:
    """The plane that rises from a foot until it leaves the ground. Under no ground it has no height."""
    lean = math.tan(math.radians(angle))
    xs = np.concatenate(([-FAR], ground.x, [FAR]))
    ys = np.concatenate((ground.y[:1], ground.y, ground.y[-1:]))
    behind = xs - (foot[0] - (ys - foot[1]) * lean)
    # The last crossing: a line that steps up along the plane itself ends above the step.
    i = int(np.flatnonzero(behind <= ROUNDING)[-1])
    share = max(0.0, float(behind[i] / (behind[i] - behind[i + 1])))
    top = float(xs[i] + share * (xs[i + 1] - xs[i])), float(ys[i] + share * (ys[i + 1] - ys[i]))
    return Plane(foot, top if top[1] > foot[1] else foot, angle)


def thinned(line: Profile, most: int) -> Profile:
    """The line itself, or the nearest one with no more than so many points."""
    tolerance = _STRAIGHT / 2
    shape = shapely.linestrings(line.x, line.y) if len(line.x) > most else None
    while len(line.x) > most:
        line = Profile(*shapely.get_coordinates(shapely.simplify(shape, tolerance, preserve_topology=False)).T)
        tolerance *= 2
    return line


def slope_between(line: Profile, left: float, right: float) -> float:
    """The angle of a line's chord, in degrees; level where there is no room for one."""
    if right - left < 2 * _ASIDE:
        return 0.0
    return math.degrees(math.atan2(line.height(right, -1) - line.height(left), right - left))


class Cuts(NamedTuple):
    """One wedge for each angle: arrays, or floats for a single wedge."""

    exit_x: Any  # where the slip plane reaches the surface
    length: Any = 0.0  # of the slip plane
    area: Any = 0.0
    submerged_area: Any = 0.0
    mean_slope: Any = 0.0  # β′ in degrees, where it has been asked for


class Fan:
    """Straight slip planes from a plane up to the ground. They start at its foot, or at each of a column of `depths`
    below its top, with a row of angles for each."""

    def __init__(self, plane: Plane, ground: Profile, water: float = -FAR) -> None:
        self.plane, self.line = plane, ground.after(plane.top)
        self.last_x = float(self.line.x[-1])
        self._lean = math.tan(math.radians(plane.angle))
        # From here on, places are measured from the plane's top.
        self._x = np.append(self.line.x, 1e3 * FAR) - plane.top[0]
        self._y = np.append(self.line.y, self.line.y[-1]) - plane.top[1]
        self._under = _integral(self._x, self._y)
        self._foot_horizon = -self._horizon(plane.height)  # negated, so that it rises
        self._water = water - plane.top[1]
        self._wet = Profile(self._x, self._y).capped(self._water) if water > plane.foot[1] else None

    def _horizon(self, depth: Any) -> Array:
        """For each point of the ground, the angle below which a slip plane passes under it and all before it."""
        return np.minimum.accumulate(np.degrees(np.arctan2(self._y + depth, self._x - depth * self._lean)), axis=-1)

    @cached_property
    def corners(self) -> Profile:
        """The points that give the ground its shape, from the plane's top."""
        return thinned(Profile(self._x[:-1], self._y[:-1]), _MOST_CORNERS)

    @property
    def last_slope(self) -> float:
        """The slope at which the given line ends; beyond it the ground is taken as level."""
        return slope_between(self.line, max(self.last_x - SLOPE_BASE, self.plane.top[0]), self.last_x)

    def steepest_slope_before(self, x: float) -> float:
        starts = self._x[: max(1, int(np.searchsorted(self._x, x - self.plane.top[0] - _ASIDE)))]
        rises = np.interp(starts + SLOPE_BASE, self._x, self._y) - self._y[: len(starts)]
        return math.degrees(math.atan2(float(rises.max()), SLOPE_BASE))

    def straight_to(self, x: float) -> tuple[float, bool] | None:
        """The ground's slope if it is one plane as far as x, and whether any ground beyond rises above that plane."""
        run = max(x - self.plane.top[0], _STRAIGHT)
        gradient = float(np.interp(run, self._x, self._y)) / run
        over = self._y - gradient * self._x
        if np.abs(over[self._x < run]).max() > _STRAIGHT:
            return None
        return math.degrees(math.atan(gradient)), bool((over > _STRAIGHT).any())

    def mean_slope(self, exit_x: Array) -> Array:
        """β′: the slope from the plane's top to the point halfway between the shoulder and a slip plane's exit.

        The shoulder is the point from which the ground climbs at less than half its mean gradient, so a terrace that
        is a little uneven is still a terrace. Any fall from the highest point is spread over the whole run, and
        counts only as far as it is kept up over the plane's height: a drop next to the plane is no steep slope.
        """
        x, y = self.corners.x, np.maximum.accumulate(self.corners.y)
        run = np.maximum(exit_x - self.plane.top[0] - _ASIDE, SLOPE_BASE)
        rise = np.interp(run, self._x, self._y)
        highest = np.maximum(y[np.searchsorted(x, run) - 1], rise)
        to_climb = np.maximum(1 - y / np.maximum(highest, _ASIDE)[..., None], 0.0)
        terrace = np.maximum((run[..., None] * (1 - 2 * to_climb) - x).max(axis=-1), 0.0)
        far = np.maximum(run, self.plane.height)
        kept_up = np.maximum(highest - np.interp(far, self._x, self._y), 0.0) / far
        return np.degrees(np.arctan(highest / (run - terrace / 2) - np.minimum((highest - rise) / run, kept_up)))

    def angles_through(self, xs: Array, depths: Array | None = None) -> Array:
        """Angles at which a wedge's weight has a kink or a jump: to the ground's corners, and to it at the given x."""
        depth = self.plane.height if depths is None else depths
        at = xs - self.plane.top[0]
        at = at[at > 0]
        x = np.concatenate((self.corners.x[1:], at))
        y = np.concatenate((self.corners.y[1:], np.interp(at, self._x, self._y)))
        return np.degrees(np.arctan2(y + depth, x - depth * self._lean))

    def cut(self, angles: Array, depths: Array | None = None) -> Cuts:
        x, y = self._x, self._y
        if depths is None:
            depth, beyond = self.plane.height, self._foot_horizon.searchsorted(-angles)
        else:  # all the rows are searched at once, each set apart from the next by more than any angle
            depth, rows = depths, np.arange(len(depths))[:, None]
            beyond = np.searchsorted((1e3 * rows - self._horizon(depths)).ravel(), 1e3 * rows - angles) - len(x) * rows
        i = np.minimum(np.maximum(beyond, 1), len(x) - 1) - 1
        radians, foot_x = np.radians(angles), depth * self._lean
        cos, sin = np.cos(radians), np.sin(radians)
        x0, y0 = x[i], y[i]
        dx, dy = x[i + 1] - x0, y[i + 1] - y0
        length = ((x0 - foot_x) * dy - (y0 + depth) * dx) / (cos * dy - sin * dx)
        run, rise = length * cos, length * sin
        at = run + foot_x
        area = self._under[i] + (at - x0) * (y0 + rise - depth) / 2 + depth * (at - foot_x / 2) - run * rise / 2
        submerged = self._submerged(self._wet, depth, run, rise) if self._wet else 0.0 * area
        return Cuts(at + self.plane.top[0], length, area, submerged)

    def _submerged(self, wet: Profile, depth: Any, run: Array, rise: Array) -> Array:
        level, foot_x = np.maximum(self._water + depth, 0.0), depth * self._lean
        at = run + foot_x
        k = np.maximum(wet.x.searchsorted(at) - 1, 0)
        last = (at - wet.x[k]) * (wet.y[k] + np.minimum(rise - depth, self._water)) / 2
        under_surface = _integral(wet.x, wet.y)[k] + last + depth * at
        return (under_surface + _under_ray(-foot_x, depth, level) - _under_ray(run, rise, level)) * (level > 0)

    def area_to(self, x: Array, depth: Any) -> Array:
        """The ground behind the plane and before a vertical at x, down to a depth below the plane's top."""
        at = x - self.plane.top[0]
        i = np.clip(np.searchsorted(self._x, at) - 1, 0, len(self._x) - 1)
        under = self._under[i] + (at - self._x[i]) * (self._y[i] + np.interp(at, self._x, self._y)) / 2
        return under + depth * (at - depth * self._lean / 2)

    def outline(self, slip_line: Ring) -> Ring:
        """The wedge over a line that runs from the plane's foot to the ground, for drawing."""
        surface = (point for point in self.line.points if point[0] < slip_line[-1][0])
        return slip_line[0], *surface, *slip_line[:0:-1]

    def straight_outline(self, angle: float, length: float | None = None) -> Ring:
        """The wedge over a slip plane from the foot. `length` is that plane's, where it is known already."""
        x, y = self.plane.foot
        if length is None:
            length = float(self.cut(np.array([angle])).length[0])
        end = x + length * math.cos(math.radians(angle)), y + length * math.sin(math.radians(angle))
        return self.outline(((x, y), end))


def _integral(x: Array, y: Array) -> Array:
    return np.concatenate(([0.0], np.cumsum((x[1:] - x[:-1]) * (y[:-1] + y[1:]) / 2)))


def _under_ray(x: Any, y: Any, level: Array) -> Array:
    """∫ min(height, level) dx along the line from the origin to (x, y)."""
    capped = np.minimum(y, level)
    return x * capped * (1 - capped / np.maximum(y, TINY) / 2)
