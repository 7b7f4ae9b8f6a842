"""Keeping bars clear of one another: those in the section are moved along the wall, and the others in the section."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ...geom.profile import Array
from ...geom.section import Point
from ..core.joints import blocks
from ..members.one_mat import least_clearance
from .clashes import Piece, pieces_of
from .marks import STEP, Mark, Schedule

_GRAZING = 4e-4  # m of overlap that is no reason to move a bar
_NOISE = 1e-7  # m
_SHIFTS = STEP * np.array([0, *(way * count for count in range(1, 25) for way in (1, -1))])  # nearest first
_WHOLE_SHIFTS = 29  # so many of those are tried for a whole mark: up to 70 mm
_MOST_TRIES = 8  # of those shifts are worked through, where bars must be moved singly too
_MOST_SHARE = 0.45  # of its spacing: no bar is moved further
_LIFTS = np.array([0, 1, 2, 3, 4, 6, 8, 10, 13, 16, 20, 25, 32, 40, 50]) / 1000
_NEAR_MOVES = 80  # so many moves are tried before the rest, since one of them nearly always serves
_LIFT_COST = 2.0  # a bar is slid along its mat so much further rather than lifted off it
_MOVES = (_SHIFTS[:37, None] + 1j * _LIFTS).ravel()
_MOVES = _MOVES[np.argsort(np.abs(_MOVES.real) + _LIFT_COST * _MOVES.imag, kind="stable")]


class Obstacles:
    """The bars laid so far, as seen in the section. Points are complex numbers."""

    def __init__(self, marks: Iterable[Mark]) -> None:
        pieces = [piece for mark in marks for piece in pieces_of(mark)]
        parts, owner = shapely.get_parts([piece.shape for piece in pieces], return_index=True)
        xy, part = shapely.get_coordinates(parts, return_index=True)
        points = xy @ (1, 1j)
        goes_on, first = np.diff(part, append=-1) == 0, np.diff(part, prepend=-1) != 0
        kept = goes_on | first  # the start of each straight run, and each bar that is seen end on
        self._starts, self._runs = points[kept], (np.diff(points, append=0) * goes_on)[kept]
        self._radii = np.array([piece.mark.bar.size / 2000 for piece in pieces])[owner[part[kept]]]

    def add(self, points: np.ndarray, size: int) -> None:
        """Bars along the wall."""
        self._starts = np.concatenate((self._starts, points))
        self._runs = np.concatenate((self._runs, np.zeros(len(points))))
        self._radii = np.concatenate((self._radii, [size / 2000] * len(points)))

    def _room(self, points: np.ndarray, which: np.ndarray | slice = slice(None)) -> Array:
        """From each point to the surface of each obstacle."""
        apart, runs = points[:, None] - self._starts[which], self._runs[which]
        share = ((apart * runs.conj()).real / (np.abs(runs) ** 2 + _NOISE**2)).clip(0.0, 1.0)
        return np.abs(apart - share * runs) - self._radii[which]

    def clear(self, points: np.ndarray, size: int) -> np.ndarray:
        """Whether a bar along the wall is free at each of some points, which lie near one another."""
        near = self._room(points[:1])[0] < np.abs(points - points[0]).max() + size / 2000
        return np.asarray((self._room(points, near) >= size / 2000 - _GRAZING).all(axis=1))

    def lay(
        self, dots: Sequence[Point], ways: Sequence[complex], side: int, size: int, lapped: bool, room: shapely.Polygon
    ) -> list[Point]:
        """Bars along the wall, each at the free place nearest to its own. It slides along its mat, which runs the way
        of a unit vector, or is lifted to the left (+1) or right (-1) of that. A lapped piece lies beside it, towards
        the mat's middle. `room` is where a bar has its cover."""
        points, beside = np.array(dots) @ (1, 1j), lap_shifts(ways, size) * lapped
        blocked = np.zeros(len(points), bool)
        for own in (points, points + beside)[: 1 + lapped]:
            blocked |= (self._room(own) < size / 2000 - _GRAZING).any(axis=1)
        self.add(np.append(points[~blocked], (points + beside)[~blocked & lapped]), size)
        for index in np.flatnonzero(blocked).tolist():
            tried = points[index] + ways[index] * (_MOVES if side > 0 else _MOVES.conj())
            points[index] = self._first_free(tried, (0, beside[index])[: 1 + lapped], size, room)
            self.add(points[index] + np.array([0, beside[index]]), size)
        return [(point.real, point.imag) for point in points.tolist()]

    def _first_free(self, tried: np.ndarray, pieces: Sequence[complex], size: int, room: shapely.Polygon) -> complex:
        """The first place where a bar's pieces, each so far aside, are all free and have their cover. Where there is
        none the bar stays, and the check finds it."""
        for places in (tried[:_NEAR_MOVES], tried[_NEAR_MOVES:]):
            own = np.concatenate([places + aside for aside in pieces])
            free = self.clear(own, size)
            free[free] = shapely.intersects_xy(room, own.real[free], own.imag[free])
            whole = free.reshape(len(pieces), -1).all(axis=0)
            if whole.any():
                return places[whole.argmax()]
        return tried[0]


def lap_shifts(ways: Sequence[complex], size: int) -> np.ndarray:
    """From each bar of a mat to its lapped piece."""
    return np.array(ways) * size / 1000 * np.where(2 * np.arange(len(ways)) < len(ways) - 1, 1, -1)


def set_side_by_side(schedule: Schedule) -> None:
    """Move each mark along the wall until it is clear of those that it meets in the section. Where no one shift frees
    all its bars, as beside a counterfort or with spacings of two modules, the rest are moved singly."""
    marks = schedule.marks
    placed = [piece for mark in marks if mark.mark[0] == "C" for piece in pieces_of(mark)]
    groups: dict[object, list[int]] = {}
    for index, mark in sorted(enumerate(marks), key=lambda pair: pair[1].mark[0] == "S"):
        if mark.path and mark.mark[0] != "C":
            groups.setdefault("alternate" if mark.alternates else index, []).append(index)
    for indices in groups.values():
        for index, mark in zip(indices, _moved(schedule, [marks[i] for i in indices], placed), strict=True):
            marks[index] = mark
            placed += pieces_of(mark)


def _taken(piece: Piece, placed: Sequence[Piece]) -> tuple[Array, Array]:
    """The stretches of wall in which a piece cannot stand: their starts in order, and the furthest end before each."""
    lows, highs = [np.array([-np.inf])], [np.array([-np.inf])]
    for other, apart in zip(placed, shapely.distance(piece.shape, [one.shape for one in placed]), strict=True):
        reach = (piece.mark.bar.size + other.mark.bar.size) / 2000
        if apart < reach - _GRAZING:
            lows.append(other.starts - reach + _NOISE)
            highs.append(other.ends + reach - _NOISE)
    low, high = np.concatenate(lows), np.concatenate(highs)
    order = np.argsort(low)
    return low[order], np.maximum.accumulate(high[order])


def _tests(group: Sequence[Mark], owner: np.ndarray, placed: Sequence[Piece]) -> Iterator[tuple[Array, Array, Array]]:
    """For each piece: how far it lies beside each station (NaN at those of other marks), and where it cannot stand."""
    for number, mark in enumerate(group):
        for piece in pieces_of(mark):
            aside = np.full(len(owner), np.nan)
            aside[owner == number] = piece.starts - mark.stations
            yield aside, *_taken(piece, placed)


def _moved(schedule: Schedule, group: Sequence[Mark], placed: Sequence[Piece]) -> list[Mark]:
    """Marks that share one row of stations, moved together."""
    if not placed:
        return list(group)
    rules, size = schedule.study.rules, max(mark.bar.size for mark in group)
    at = np.concatenate([mark.stations for mark in group])
    owner = np.repeat(np.arange(len(group)), [len(mark.stations) for mark in group])
    spans = np.array(blocks(schedule.study.wall, rules))
    start, end = spans[np.searchsorted(spans[:-1, 1], at)].T
    cover = (max(rules.cover.base, rules.cover.stem) + size / 2) / 1000 - _NOISE
    tests = list(_tests(group, owner, placed))

    def blocked(places: Array, bars: slice | np.intp = slice(None)) -> np.ndarray:
        found = (places < start[bars] + cover) | (places > end[bars] - cover)
        for aside, lows, highs in tests:
            own = places + aside[bars]
            found |= own < highs[lows.searchsorted(own) - 1]
        return found

    if not blocked(at).any():
        return list(group)
    order = np.argsort(at)
    gaps = np.diff(at[order], prepend=-np.inf, append=np.inf)
    pitch = float(gaps[1:-1].max()) if len(at) > 1 else np.inf
    shifts = _SHIFTS[np.abs(_SHIFTS) <= _MOST_SHARE * pitch]
    shifts = shifts[:_WHOLE_SHIFTS]
    margin = STEP * np.ceil(cover / STEP)  # an end bar keeps its cover even where it finds no free place
    lapped, link = any(mark.laps for mark in group), group[0].mark[0] == "S"
    least = np.minimum(gaps, (size * (1 + lapped) + least_clearance(rules, size)) / 1000) - _NOISE

    def moved_singly(planned: Array) -> Array:
        """A link may stand nearer to the next than main bars may."""
        laid, found = np.array([-np.inf, *planned[order], np.inf]), planned.copy()
        for rank in np.flatnonzero(blocked(planned)[order]):
            tried = laid[rank + 1] + _SHIFTS
            apart = np.abs(tried[:, None] - np.delete(laid, rank + 1)).min(axis=1) >= size / 1000
            roomy = (tried - laid[rank] >= least[rank]) & (laid[rank + 2] - tried >= least[rank + 1])
            laid[rank + 1] = tried[(~blocked(tried, order[rank]) & (roomy | (link & apart))).argmax()]
        found[order] = laid[1:-1]
        return found

    def faults(laid: Array) -> int:
        crowded = 0 if link else np.count_nonzero(np.diff(laid[order]) < least[1:-1])
        return int(np.count_nonzero(blocked(laid)) + len(laid) * crowded)

    tries = []
    for shift in (*shifts[np.argsort(blocked(at + shifts[:, None]).sum(axis=1), kind="stable")][:_MOST_TRIES], 0.0):
        planned = np.clip(at + shift, start + margin, end - margin)
        laid = moved_singly(planned)
        tries.append((left := faults(laid), planned, laid))
        if not left:
            break
    _, planned, at = min(tries, key=lambda tried: tried[0])
    return [
        replace(mark, stations=tuple(at[owner == number].tolist()), planned=tuple(planned[owner == number].tolist()))
        for number, mark in enumerate(group)
    ]
