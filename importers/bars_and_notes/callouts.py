"""The callouts of one section: each leader's words, and the drawn bar that it points at."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

import shapely

from ...geom.section import Point
from ...language import Text, say
from ...model.bars import BarSet
from ...model.project import Face
from .bar_words import BarWords, Place, bars_in, keys_for, mark_in, place_in, spacing_in, span_spacing
from .drawn_bars import BarRun, Dot, DrawnBars, dot_at, edges_of
from .leaders import Pointer
from .records import BARS, Unplaced
from .sections import OrientedSection
from .text_layout import Cell

_ON_BAR = 0.03  # m from a bar, within which an arrow points at it
_TOUCHING = 0.002  # m
_SHORTEST_LINK = 0.15  # m: a shorter line is a tick or an arrowhead
_EVEN = 0.003  # m: by which the gaps of evenly spaced dots may differ
_NEXT_LINE, _NEXT_WORD = 1.0, 3.0  # text heights between the texts of one callout


class Called(NamedTuple):
    """Bars that words put under one key of [walls.bars]."""

    key: str
    bars: BarSet | str  # a text for a counterfort's, which are counted
    text: str
    at: Point | None  # of the words, in the drawing
    tip: Point | None = None  # in the wall's own frame
    run: BarRun | None = None
    face: Face | None = None
    slab: str = ""  # toe or heel, where that is known


class CalloutReader:
    """`marks` gives the bars that a schedule lists under a mark."""

    def __init__(
        self,
        section: OrientedSection,
        drawn: DrawnBars,
        pointers: Sequence[Pointer],
        cells: Sequence[Cell],
        marks: Callable[[str], tuple[BarWords, str] | None],
    ) -> None:
        self._section, self._drawn, self._marks = section, drawn, marks
        self.called: list[Called] = []
        self.unplaced: list[Unplaced] = []
        self.used: set[Cell] = set()
        by_cell: dict[Cell, list[Pointer]] = {}
        for pointer in pointers:
            by_cell.setdefault(pointer.cell, []).append(pointer)
        self.tips = [self._local(pointer.tips[0]) for pointer in pointers]
        spare = [cell for cell in cells if cell not in by_cell]
        for cell, own in by_cell.items():
            if is_about_bars(cell.text):
                self._read(_with_neighbours(cell, own[0], spare), own)

    def _local(self, point: Point) -> Point:
        x, y = self._section.local(point).tolist()
        return x, y

    def _read(self, cells: list[Cell], pointers: list[Pointer]) -> None:
        text = " ".join(cell.text for cell in cells)
        named = list(bars_in(text))
        mark = mark_in(text)
        if mark and all(words.spacing is None for words in named) and (listed := self._marks(mark)):
            words, row = listed
            words = words._replace(size=words.size or next((own.size for own in named), None))
            if words.size and all(own.size == words.size and (words.spacing or not own.number) for own in named):
                named, text = [words._replace(place=place_in(text).over(words.place))], f"{text} ({row})"
        if not named:
            return
        self.used.update(cells)
        at = next((cell for cell in cells if bars_in(cell.text)), cells[0]).centre
        for words in named:
            results = [self._placed(words, pointer, text, at, alone=len(named) == 1) for pointer in pointers]
            placed = [called for result in results if isinstance(result, list) for called in result]
            self.called += placed
            if not placed:
                self.unplaced += [result for result in results if isinstance(result, Unplaced)][:1]

    def _placed(self, words: BarWords, pointer: Pointer, text: str, at: Point, alone: bool) -> list[Called] | Unplaced:
        """What one arrow says of one bar that its text names. With several bars, only their words tell them apart."""
        place, parts = words.place, self._drawn.parts
        tips = [self._local(tip) for tip in pointer.tips]
        tip, target = next(((tip, target) for tip in tips if (target := self._target(tip, place))), (tips[0], None))
        in_key = parts.key and tip[1] < min(parts.key[0][1], parts.key[-1][1])
        along_key = in_key and (
            place.duty == "distribution" or (self._drawn.has_dot_at(tip) and not self._is_on_line(tip))
        )
        if place.member in ("other", "counterfort") or along_key or (not in_key and self._is_on_link(tip)):
            return Unplaced(text, at, say("note.why_other_bar"))
        if in_key:
            keys: tuple[str, ...] = ("key",)
        elif target and alone:
            keys = _keys_at(target, place)
            if not _agrees(target, place):
                return Unplaced(text, at, say("note.why_words_and_tip"), tuple(BARS + key for key in keys))
        else:
            keys = self._keys_by_words(place, tip, target)
        if not keys:
            return Unplaced(text, at, say("note.why_no_bar" if alone else "note.why_which_bar"))
        if words.spacing is None and isinstance(target, Dot) and alone:
            words = words._replace(spacing=self._spacing_of(target))
        bars = words.bar_set()
        if isinstance(bars, Text):
            return Unplaced(text, at, bars, tuple(BARS + key for key in keys))
        slab = "toe" if tip[0] < parts.front.root[0] else "heel" if tip[0] > parts.back.root[0] else ""
        return [
            Called(
                key,
                bars,
                text,
                at,
                tip,
                target if isinstance(target, BarRun) and target.face == key else None,
                target and target.face,
                slab,
            )
            for key in keys
        ]

    def _keys_by_words(self, place: Place, tip: Point, target: BarRun | Dot | None) -> tuple[str, ...]:
        """For an arrow that singles out no bar: it tells the member, and the words must tell the rest."""
        parts = self._drawn.parts
        near = target or dot_at(edges_of(parts), tip, 0.0)
        member, _, side = near.face.partition("_") if near else ("", "", "")
        if not place.duty and not place.side:
            return ()
        known = place.over(Place(member, side if target else ""))
        return keys_for(known, bool(parts.toe_length), bool(parts.heel_length))

    def _is_on_link(self, tip: Point) -> bool:
        """Whether an arrow points at a line that follows no face, such as a stirrup or a haunch bar."""
        drawn = self._drawn
        if drawn.has_dot_at(tip) or any(run.distance(tip) <= _TOUCHING for run in drawn.runs):
            return False
        return self._is_on_line(tip)

    def _is_on_line(self, tip: Point) -> bool:
        lines = shapely.linestrings(self._drawn.lines)
        return bool(
            (shapely.dwithin(lines, shapely.Point(tip), _TOUCHING) & (shapely.length(lines) > _SHORTEST_LINK)).any()
        )

    def _target(self, tip: Point, place: Place) -> BarRun | Dot | None:
        """The bar at an arrow's tip. Where a line and a dot are as near, the words decide."""
        runs = [(run.distance(tip), run) for run in self._drawn.runs]
        dots = [(math.dist(dot.centre, tip), dot) for dot in self._drawn.dots]
        dots = [(apart, dot) for apart, dot in dots if apart <= _ON_BAR + dot.radius and self._is_bar(dot)]
        # Of bars that are drawn on one line, an arrow at the end of one means that one, and else the longest.
        to_run, run = min(
            runs,
            key=lambda pair: (round(pair[0] / _TOUCHING), abs(pair[1].end - tip[1]) > _ON_BAR, -pair[1].length),
            default=(math.inf, None),
        )
        to_dot, dot = min(dots, key=lambda pair: pair[0], default=(math.inf, None))
        run = run if to_run <= _ON_BAR else None
        if run is None or dot is None:
            return run or dot
        if place.duty:
            return dot if place.duty == "distribution" else run
        if to_dot <= _TOUCHING or (to_dot <= dot.radius + _TOUCHING < to_run + dot.radius):
            return dot
        return run if 2 * to_run <= to_dot else dot if 2 * to_dot <= to_run else None

    def _is_bar(self, dot: Dot) -> bool:
        """A leader may end in a dot of its own, on a bar's line. A bar's dot has others like it, with no leaders."""
        on_line = any(run.distance(dot.centre) <= _TOUCHING for run in self._drawn.runs)
        alike = self._drawn.row(dot) if on_line else self._drawn.dots
        bare = [other for other in alike if all(math.dist(other.centre, tip) > _TOUCHING for tip in self.tips)]
        return len(bare) >= 2

    def _spacing_of(self, dot: Dot) -> float | None:
        """In mm, if most of a row's dots are evenly spaced."""
        gaps = [math.dist(a.centre, b.centre) for a, b in pairwise(self._drawn.row(dot))]
        usual = median(gaps) if gaps else 0.0
        even = sum(abs(gap - usual) <= _EVEN for gap in gaps)
        return 5.0 * round(200 * usual) if even >= max(3, 0.7 * len(gaps)) else None


def is_about_bars(text: str) -> bool:
    return bool(
        bars_in(text) or mark_in(text) or spacing_in(text) or "筋" in text or (len(text) == 1 and text.isascii())
    )


def _with_neighbours(cell: Cell, pointer: Pointer, spare: Sequence[Cell]) -> list[Cell]:
    """A callout's texts in reading order. One may be in pieces: a mark in a balloon, a size above, a spacing below."""
    cells = [cell]
    for other in _neighbours(cells, pointer, spare):
        whole = " ".join(own.text for own in cells)
        new = bars_in(other.text)
        second_bar = new and bars_in(whole) and not all(words.place.duty for words in (*new, *bars_in(whole)))
        second_spacing = not new and spacing_in(other.text) and spacing_in(whole)
        if not (second_bar or second_spacing or (mark_in(other.text) and mark_in(whole))):
            cells.append(other)
    first = [own for own in cells if mark_in(own.text) and not bars_in(own.text)][:1]
    return first + sorted(
        (own for own in cells if own not in first), key=lambda own: (-round(own.top / cell.height), own.left)
    )


def _neighbours(cells: list[Cell], pointer: Pointer, spare: Sequence[Cell]) -> Iterator[Cell]:
    """The texts about bars that adjoin a callout's, which may grow meanwhile, or its landing."""
    height = cells[0].height
    landing = shapely.LineString(pointer.landing)

    def may_belong(other: Cell) -> bool:
        """A text such as 39×250=9750 is a dimension of something else, unless it is written on the landing."""
        spaced = span_spacing(other.text) and other.shape.dwithin(landing, height / 2)
        return bool(spaced) or is_about_bars(other.text) or any(place_in(other.text))

    waiting = [cell for cell in spare if math.dist(cell.centre, cells[0].centre) < 25 * height and may_belong(cell)]

    def adjoins(other: Cell) -> bool:
        gaps = [
            (max(other.left - own.right, own.left - other.right), max(other.bottom - own.top, own.bottom - other.top))
            for own in cells
        ]
        beside = any(up < -0.3 * height and across < _NEXT_WORD * height for across, up in gaps)
        stacked = any(across < 0 and up < _NEXT_LINE * height for across, up in gaps)
        return (
            beside
            or stacked
            or (other.shape.dwithin(landing, height / 2) and min(across for across, _ in gaps) < _NEXT_WORD * height)
        )

    while near := [cell for cell in waiting if adjoins(cell)]:
        nearest = min(near, key=lambda cell: math.dist(cell.centre, cells[0].centre))
        waiting.remove(nearest)
        yield nearest


def _keys_at(target: BarRun | Dot, place: Place) -> tuple[str, ...]:
    member = target.face.partition("_")[0]
    both = ("stem_back", "stem_front") if member == "stem" else ("base_top", "base_bottom")
    main, distribution = both if place.side == "both" else (target.face,), (f"{member}_distribution",)
    if place.duty == "both":
        return (*main, *distribution)
    return distribution if isinstance(target, Dot) else main


def _agrees(target: BarRun | Dot, place: Place) -> bool:
    """Whether a callout's words can be those of the bar that it points at."""
    member, _, side = target.face.partition("_")
    said = {"toe": "base", "heel": "base"}.get(place.member, place.member)
    duty = "distribution" if isinstance(target, Dot) else "main"
    return said in ("", member) and place.side in ("", "both", side) and place.duty in ("", "both", duty)
