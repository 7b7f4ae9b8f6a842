"""Bars of one shape with all their places, and the schedule that numbers them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ...geom.bends import Place, bent_length, stretch, towards
from ...geom.section import Point
from ...geom.tolerances import ROUNDING
from ...model.bars import Bar, BarSet
from ...model.project import Face
from ...model.reinforcement import BarGroup, Stirrups
from ..core.context import Study
from ..core.formula import SILENT
from ..core.joints import Span, blocks, rib_stations
from ..members.cutoff import anchorage_length
from ..members.one_mat import least_clearance

END_COVER = 0.1  # m from the end of a block to the centre of its first bar, unless the cover needs more
STEP = 0.005  # m: bars are set out and bent to multiples of this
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
    length: float  # m, laps included, rounded up to 10 mm; `cuts.py` gives each one where the copies differ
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
    stock: float = math.inf  # m, the longest piece
    planned: tuple[float, ...] = ()  # the stations, or the dots' places along their member, before any is moved singly
    alternates: bool = False  # it shares one row of stations with another mark
    lap_sides: tuple[float, ...] = ()  # from each station to the lapped piece beside it
    lap_shifts: Path = ()  # from each dot to the lapped piece beside it


def legs_of(path: Path, straddle: tuple[float, float] | None = None) -> list[float]:
    """The lengths from corner to corner, in m."""
    legs = [math.dist(a, b) for a, b in pairwise(path)]
    return [straddle[1], *legs, straddle[0], *legs, straddle[1]] if straddle else legs


def laps_in(run: float, lap: float, stock: float) -> int:
    """The number of laps in a bar so long."""
    return max(0, math.ceil((run - lap) / (stock - lap) - ROUNDING) - 1)


def lapped_pieces(corners: Sequence[Place], laps: int, lap: float, stock: float) -> list[tuple[Place, ...]]:
    """A bar cut into lapped pieces. The last is the shortest, so a bar turned end for end laps elsewhere."""
    if not laps:
        return [tuple(corners)]
    run = sum(math.dist(a, b) for a, b in pairwise(corners))
    piece = min(stock, round_up_to_10mm((run + laps * lap) / (laps + 1) * (1 + 0.2 / laps)))
    starts = (index * (piece - lap) for index in range(laps + 1))
    return [tuple(stretch(corners, start, min(start + piece, run))) for start in starts]


def set_out(start: float, end: float, spacing: float, crowded: float) -> list[float]:
    """Places from one end to the other at the full spacing (mm). The last gap takes up the rest; if that would make it
    narrower than `crowded`, the last few share it."""
    gaps, pitch = gaps_along(end - start, spacing), spacing / 1000
    shared = next((n for n in range(1, gaps) if end - start - (gaps - n) * pitch >= n * crowded - ROUNDING), gaps)
    rest = end - start - (gaps - shared) * pitch
    step = STEP * math.ceil(rest / shared / STEP - ROUNDING)
    if step > pitch + ROUNDING or rest - (shared - 1) * step < crowded - ROUNDING:
        step = rest / shared
    full = [start + pitch * index for index in range(gaps - shared + 1)]
    return [*full, *(full[-1] + step * index for index in range(1, shared)), end]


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
        # Bars that cross in the section stand side by side along the wall, so the outermost needs room.
        beside = STEP * math.ceil(self.thickest / STEP - ROUNDING)
        margin = max(END_COVER, round_up_to_10mm(study.rules.cover.base / 1000 + self.thickest / 2 + beside))
        self.blocks = blocks(study.wall, study.rules)
        self.spans = [(start + margin, end - margin) for start, end in self.blocks]
        self.marks: list[Mark] = []

    def rows(self, spacing: float) -> list[list[float]]:
        """Stations by block. Every spacing starts from the same place, so those of one module keep in step."""
        crowded = 2 * self.thickest + least_clearance(self.study.rules, 1000 * self.thickest) / 1000
        return [set_out(start, end, spacing, crowded) for start, end in self.spans]

    def stations(self, spacing: float) -> tuple[float, ...]:
        return tuple(at for row in self.rows(spacing) for at in row)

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
        lap, stock = self.laps(_bar_of(bars), 0.0)[1], self.study.rules.stock_length
        for path in copies if stations else ():
            legs = legs_of(path, more.get("straddle"))
            by_laps.setdefault(laps_in(sum(legs), lap, stock), []).append((path, legs))
        for laps, group in by_laps.items():
            paths, each = zip(*group, strict=True)
            where = {"path": paths[len(paths) // 2], "copies": paths, "stations": stations, "planned": stations}
            size = _bar_of(bars).size / 1000
            sides = tuple(math.copysign(size, self._inwards(role, at)) for at in stations) if laps else ()
            self._add(letter, role, bars, len(paths) * len(stations), each, lap_sides=sides, **where, **more)

    def _inwards(self, role: str, at: float) -> float:
        """From a station to the middle of its counterfort or its block: a lapped piece keeps its cover on that side."""
        if role == "counterfort":
            return min((rib - at for rib in rib_stations(self.study.wall)), key=abs)
        return sum(next((span for span in self.spans if at <= span[1] + END_COVER / 2), self.spans[-1])) / 2 - at

    def lengthwise(
        self,
        letter: str,
        role: str,
        bars: BarSet,
        dots: Sequence[Point],
        lap_shifts: Path = (),
        planned: tuple[float, ...] = (),
    ) -> None:
        """A mark for each length of block."""
        by_length: dict[float, list[Span]] = {}
        for start, end in self.spans if dots else ():
            by_length.setdefault(round(end - start, 6), []).append((start, end))
        for run, spans in by_length.items():
            where = {"dots": tuple(dots), "spans": tuple(spans), "planned": planned}
            shifts = lap_shifts if self.laps(bars.bar, run)[0] else ()
            self._add(letter, role, bars, len(dots) * len(spans), [[run]], lap_shifts=shifts, **where)

    def laps(self, bar: Bar, run: float) -> tuple[int, float]:
        """The number of laps in a bar so long, and the length of each (m)."""
        lap = self.study.rules.detailing.lap * bar.size / 1000
        return laps_in(run, lap, self.study.rules.stock_length), lap

    def _add(
        self, letter: str, role: str, bars: BarCallout, count: int, each: Sequence[Sequence[float]], **where: Any
    ) -> None:
        """`each` holds the legs of each copy."""
        bar = _bar_of(bars)
        laps, lap = self.laps(bar, sum(each[0]))
        name = f"{letter}{1 + sum(mark.mark.startswith(letter) for mark in self.marks)}"
        legs_mm = tuple(1000 * sum(lengths) / len(each) for lengths in zip(*each, strict=True))
        total = sum(round_up_to_10mm(sum(legs) + laps * lap) for legs in each) / len(each)
        where = {"radius": bend_radius(self.study, bar), "stock": self.study.rules.stock_length, **where}
        self.marks.append(Mark(name, role, str(bars), bar, count, legs_mm, total, laps, lap, **where))


def _bar_of(bars: BarCallout) -> Bar:
    return bars.along.bar if isinstance(bars, Stirrups) else bars.bar
