"""A cut face (切土面) behind a plane: where a slip plane may meet it, and where one may leave it again."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, Profile, distinct
from ...geom.tolerances import HAIR, ROUNDING
from ...geom.wedge import SLOPE_BASE, Cuts, Fan, Plane, thinned
from .setting import Setting

_POINTS = 2000
_NEAR = 4.0  # heights of the plane: a longer face has as many stations again within this distance
_MOST_CORNERS = 12
_LEAST_BEND = 0.5  # degrees by which the face must flatten to have a shoulder
_ANGLES = 46  # of the slip planes that are tried from a shoulder


class Shoulder(NamedTuple):
    """A corner at which the face flattens, as at a bench, and the straight slip planes from it up through the fill."""

    station: int
    angles: Array
    cuts: Cuts


class Stations(NamedTuple):
    """Verticals from behind the plane to where the face, produced if need be, comes out of the ground."""

    x: Array
    face: Array
    surface: Array
    shoulders: tuple[Shoulder, ...]


def stations_on(face: Profile, setting: Setting) -> Stations | None:
    """None where no ground lies on the face behind the plane."""
    ground, plane = setting.fan.line, setting.plane
    x, y = face.x + HAIR * np.arange(len(face.x)), face.y  # a vertical face gets a width
    top = float(ground.y.max()) + 1.0
    if y[-1] < top and y[-1] > y[-2]:
        x, y = np.append(x, x[-1] + (x[-1] - x[-2]) * (top - y[-1]) / (y[-1] - y[-2])), np.append(y, top)
    start = max(float(x[0]), plane.foot[0], plane.top[0]) + ROUNDING
    corners = distinct(x, ground.x, setting.burden.x, [start])
    corners = corners[(corners >= start) & (corners <= x[-1])]
    depth = np.interp(corners, ground.x, ground.y) - np.interp(corners, x, y)
    out = np.flatnonzero(depth <= 0)
    if not len(corners) or (len(out) and out[0] == 0):
        return None
    end = np.interp(0.0, depth[[out[0], out[0] - 1]], corners[[out[0], out[0] - 1]]) if len(out) else corners[-1]
    evenly = (np.linspace(start, last, _POINTS) for last in {end, min(end, start + _NEAR * plane.height)})
    xs = distinct(*evenly, corners[corners < end])
    if len(xs) < 2:
        return None
    shoulders = tuple(_shoulders(Profile(x, y), ground, xs))
    return Stations(xs, np.interp(xs, x, y), np.interp(xs, ground.x, ground.y), shoulders)


def _shoulders(face: Profile, ground: Profile, xs: Array) -> Iterator[Shoulder]:
    """A slip plane that leaves the face clears the rest of it, and is no steeper than the face that it has followed.
    So a straight face has no other way to slide, and one that is a little uneven has none that differs much."""
    face = thinned(face, _MOST_CORNERS)
    along = np.append(0.0, np.cumsum(np.hypot(np.diff(face.x), np.diff(face.y))))
    for corner, (x, y) in enumerate(face.points[1:-1], 1):
        if not (xs[0] <= x < xs[-1] and ground.height(x) > y + ROUNDING):
            continue
        before = (np.interp(along[corner] - SLOPE_BASE, along, own) for own in (face.x, face.y))
        run, rise = np.subtract((x, y), tuple(before))
        beyond = np.minimum(face.x[corner + 1 :], xs[-1])
        flattest = max(np.degrees(np.arctan2(np.interp(beyond, face.x, face.y) - y, beyond - x)).max(), _LEAST_BEND)
        if (steepest := np.degrees(np.arctan2(rise, run))) > flattest + _LEAST_BEND:
            angles = np.linspace(flattest, steepest, _ANGLES)
            fan = Fan(Plane((x, y), (x, ground.height(x)), 0.0), ground)
            yield Shoulder(int(xs.searchsorted(x)), angles, fan.cut(angles))
