"""Bars of one shape with all their places, and the schedule that numbers them."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ...geom.bends import bent_length, towards
from ...geom.section import Point
from ...model.bars import Bar, BarSet
from ...model.project import Face
from ...model.reinforcement import BarGroup, Stirrups
from ..core.context import Study
from ..core.formula import SILENT
from ..core.joints import Span, blocks
from ..core.verdict import ROUNDING
from ..members.cutoff import anchorage_length
from ..members.one_mat import least_clearance

END_COVER = 0.1  # m from the end of a block to the centre of its first bar, unless the cover needs more
_LENGTH_NOISE = 1e-8  # m: a length is not rounded up for so little

Path = tuple[Point, ...]
BarCallout = BarSet | Stirrups | BarGroup


class Anchor(NamedTuple):
    """How far a bar in tension runs on past the root of its member, along its bends."""

    face: Face  # whose bond stress applies
    bars: BarSet
    length: float


@dataclass(frozen=True, slots=True)
class Mark:
    """Bars of one shape. They lie in the section (`path`) or run along the wall (`dots`)."""

    mark: str
    role: str  # its name in words is term.<role>
    bars: str  # as they are called for: D13@250
    bar: Bar
    count: int
    legs: tuple[float, ...]  # mm, corner to corner; means, where the copies differ
    length: float  # m, laps included, rounded up to 10 mm
    laps: int
    lap: float  # m
    radius: float  # m, of the centre line at bends
    path: Path = ()
    dots: Path = ()
    copies: tuple[Path, ...] = ()  # every place in the section; `path` is the middle one
    stations: tuple[float, ...] = ()  # where each copy stands along the wall
    spans: tuple[Span, ...] = ()  # where each dot starts and ends along the wall
    straddle: tuple[float, float] | None = None  # a tie is two copies so far apart, joined, with tails so long
    anchor: Anchor | None = None

    @property
    def varies(self) -> bool:
        lengths = [sum(math.dist(a, b) for a, b in pairwise(path)) for path in self.copies]
        return bool(lengths) and max(lengths) - min(lengths) > 0.001


def bend_radius(study: Study, bar: Bar) -> float:
    """The radius of a bend, to the bar's centre line, in m."""
    strength, steps = study.rules.steel[study.wall.steel].strength, study.rules.detailing.bend_radius
    return (next((inside for most, inside in steps if strength <= most), steps[-1][1]) + 0.5) * bar.size / 1000


def round_up_to_10mm(metres: float) -> float:
    return math.ceil(100 * (metres - _LENGTH_NOISE)) / 100


def gaps_along(run: float, spacing: float) -> int:
    """The fewest equal gaps into which a run (m) divides with none wider than the spacing (mm)."""
    return max(1, math.ceil(1000 * run / spacing - ROUNDING))


def beyond(path: Sequence[Point], axis: int, limit: float, way: int) -> Path:
    """What is left of a path once it has passed a limit, going up (+1) or down (-1) an axis."""
    for index, (a, b) in enumerate(pairwise(path)):
        if way * (b[axis] - limit) > ROUNDING:
            start = a if way * (a[axis] - limit) >= 0 else towards(a, b, (limit - a[axis]) / (b[axis] - a[axis]))
            return start, *path[index + 1 :]
    return ()


class Schedule:
    """Collects marks, numbering them by their letter."""

    def __init__(self, study: Study, thickest: int) -> None:
        self.study, self.thickest = study, thickest / 1000
        # Bars that cross in the section are set one diameter apart along the wall, so the outermost needs room.
        margin = max(END_COVER, round_up_to_10mm(study.rules.cover.base / 1000 + 1.5 * self.thickest))
        self.spans = [(start + margin, end - margin) for start, end in blocks(study.wall, study.rules)]
        self.marks: list[Mark] = []

    def rows(self, spacing: float) -> list[list[float]]:
        """Stations by block, at the full spacing. The two end gaps take up the rest, unless that crowds them."""
        found, pitch = [], spacing / 1000
        crowded = 2 * self.thickest + least_clearance(self.study.rules, 1000 * self.thickest) / 1000
        for start, end in self.spans:
            gaps = gaps_along(end - start, spacing)
            first = (end - start - (gaps - 2) * pitch) / 2
            first, step = (first, pitch) if first >= crowded else ((end - start) / gaps,) * 2
            found.append([start, *(start + first + step * index for index in range(gaps - 1)), end])
        return found

    def stations(self, spacing: float, lane: int = 0) -> tuple[float, ...]:
        return self.in_lane(self.rows(spacing), lane)

    def in_lane(self, rows: Sequence[Sequence[float]], lane: int) -> tuple[float, ...]:
        return tuple(at + lane * self.thickest for row in rows for at in row)

    def tail(self, bar: Bar) -> float:
        """The least leg after a right angle, from the corner."""
        return round_up_to_10mm(self.study.rules.detailing.bend_tail * bar.size / 1000 + bend_radius(self.study, bar))

    def anchored(
        self, face: Face, bars: BarSet, build: Callable[[float], Path], held: Callable[[Path], Path], least: float
    ) -> tuple[Path, Anchor]:
        """A bar whose end is made longer until it is anchored, or until `build` has no more room for it."""
        wanted, radius = anchorage_length(self.study, SILENT, face, bars), bend_radius(self.study, bars.bar)
        extra, tries = least, 4
        while True:
            path = build(extra)
            found, tries = bent_length(held(path), radius), tries - 1
            if found >= wanted or not tries:
                return path, Anchor(face, bars, found)
            extra = round_up_to_10mm(extra + wanted - found)

    def in_section(
        self, letter: str, role: str, bars: BarCallout, copies: Sequence[Path], stations: tuple[float, ...], **more: Any
    ) -> None:
        """One mark; or more, where the copies differ so much in length that some need more laps than others."""
        by_laps: dict[int, list[tuple[Path, list[float]]]] = {}
        for path in copies if stations else ():
            legs = [math.dist(a, b) for a, b in pairwise(path)]
            if straddle := more.get("straddle"):
                legs = [straddle[1], *legs, straddle[0], *legs, straddle[1]]
            by_laps.setdefault(self._laps(_bar_of(bars), sum(legs))[0], []).append((path, legs))
        for group in by_laps.values():
            paths, each = zip(*group, strict=True)
            means = [sum(lengths) / len(paths) for lengths in zip(*each, strict=True)]
            where = {"path": paths[len(paths) // 2], "copies": paths, "stations": stations}
            self._add(letter, role, bars, len(paths) * len(stations), means, **where, **more)

    def lengthwise(self, letter: str, role: str, bars: BarSet, dots: Sequence[Point]) -> None:
        """A mark for each length of block."""
        by_length: dict[float, list[Span]] = {}
        for start, end in self.spans if dots else ():
            by_length.setdefault(round(end - start, 6), []).append((start, end))
        for run, spans in by_length.items():
            self._add(letter, role, bars, len(dots) * len(spans), [run], dots=tuple(dots), spans=tuple(spans))

    def _laps(self, bar: Bar, run: float) -> tuple[int, float]:
        """The number of laps in a bar so long, and the length of each (m)."""
        lap = self.study.rules.detailing.lap * bar.size / 1000
        return max(0, math.ceil((run - lap) / (self.study.rules.stock_length - lap) - ROUNDING) - 1), lap

    def _add(self, letter: str, role: str, bars: BarCallout, count: int, legs: Sequence[float], **where: Any) -> None:
        bar = _bar_of(bars)
        laps, lap = self._laps(bar, sum(legs))
        name = f"{letter}{1 + sum(mark.mark.startswith(letter) for mark in self.marks)}"
        legs_mm, total = tuple(1000 * leg for leg in legs), round_up_to_10mm(sum(legs) + laps * lap)
        where = {"radius": bend_radius(self.study, bar), **where}
        self.marks.append(Mark(name, role, str(bars), bar, count, legs_mm, total, laps, lap, **where))


def _bar_of(bars: BarCallout) -> Bar:
    return bars.along.bar if isinstance(bars, Stirrups) else bars.bar
