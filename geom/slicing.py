"""Dividing trial surfaces into slices with straight bases. Trials are rows; slices of no width fill the short ones."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from .arcs import Chords, Circles, Segments
from .profile import Array
from .tolerances import ROUNDING, TINY

_NARROWEST = 1e-7  # m: of a slice
_FEW_STOPS = 4  # so few slices of no width cost less to keep than to cut off
_FLATTEST = np.radians(5.0)  # the bulge of the arc about whose centre a polyline's moments are taken


class Breaks(NamedTuple):
    """A slice ends at each of these verticals, and wherever the surface crosses one of these segments."""

    x: Array
    segments: Segments

    @property
    def size(self) -> int:
        return len(self.x) + 2 * len(self.segments.start)


class Bases(NamedTuple):
    """The slices' bottom corners, and the point about which moments are taken."""

    x: Array
    y: Array
    pivot: Circles


def slice_arcs(chords: Chords, bulge: Array, count: int, breaks: Breaks) -> Bases:
    """Equal angles, so that the slices are narrow where the arc is steep."""
    circles = chords.circles(bulge)
    crossings = [found.T for found in circles.crossings(breaks.segments)] if len(breaks.segments.start) else []
    pivot = circles.as_columns()
    half = bulge[:, None] * _from_middle(count)
    half += 0.5 * chords.tilt[:, None]
    np.tan(half, out=half)  # faster than a sine
    even = half / (1 + half * half)
    even *= 2 * pivot.radius
    even += pivot.x
    x = _ordered(chords.start.real[:, None], chords.end.real[:, None], even, crossings, breaks.x)
    return Bases(x, pivot.level(x), pivot)


@cache
def _from_middle(count: int) -> Array:
    """The inner sides of equal slices, in shares of the whole."""
    return np.arange(1, count) / count - 0.5


def slice_polylines(x: Array, y: Array, count: int, breaks: Breaks) -> Bases:
    """Vertices may repeat. Moments are taken about the centre of the arc through the ends and the farthest vertex."""
    left, right = x[:, :1], x[:, -1:]
    run = x[:, 1:] - x[:, :-1]
    slope = (y[:, 1:] - y[:, :-1]) / np.maximum(run, TINY)
    even = left + (right - left) * (np.arange(1, count) / count)
    sides = _ordered(left, right, even, [x[:, 1:-1], _crossings(x, y, slope, breaks.segments)], breaks.x)
    levels = y[:, :1]
    for piece in range(run.shape[1]):
        covered = np.minimum(np.maximum(sides - x[:, piece, None], 0.0), run[:, piece, None])
        levels = levels + slope[:, piece, None] * covered
    vertices = (x + 1j * y).T
    chords = Chords(vertices[0], vertices[-1])
    sag = ((vertices - chords.start).conj() * (chords.end - chords.start)).imag
    farthest = sag.argmax(axis=0), np.arange(len(x))
    bulge = np.where(sag[farthest] > ROUNDING, chords.through(vertices[farthest]), 0.0)
    return Bases(sides, levels, chords.circles(bulge.clip(_FLATTEST, np.pi / 2)).as_columns())


def _crossings(x: Array, y: Array, slope: Array, lines: Segments) -> Array:
    """The x at which each polyline crosses the segments, filled out with infinities."""
    start, end, level, rise = (values.T[:, None] for values in (x[:, :-1], x[:, 1:], y[:, :-1], slope))
    closing = rise - lines.climb.imag
    at = start + (lines.at(start).imag - level) / np.where(np.abs(closing) > TINY, closing, np.nan)
    real = ((at > np.maximum(start, lines.left)) & (at < np.minimum(end, lines.right))).reshape(-1, len(x))
    return np.where(real, at.reshape(real.shape), np.inf)[real.any(axis=1)].T


def _ordered(left: Array, right: Array, even: Array, stops: list[Array], verticals: Array) -> Array:
    """The sides of the slices. `even` lie between the ends; the other stops may lie anywhere."""
    loose = np.concatenate((*stops, verticals[None].repeat(len(left), axis=0)), axis=1) if stops else verticals
    inside = (loose > left) & (loose < right)
    x = np.concatenate((left, even, np.where(inside, loose, right), right), axis=1)
    x.sort(axis=1)
    if inside.shape[1] > _FEW_STOPS:
        x = x[:, : even.shape[1] + inside.sum(axis=1).max() + 2].copy()
    # A sliver between two breaks that all but coincide would have an inclination made of rounding errors.
    before = x[:, :-2].copy()
    np.copyto(x[:, 1:-1], before, where=x[:, 1:-1] - before < _NARROWEST)
    return x
