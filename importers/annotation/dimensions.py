"""A drawing's dimensions: the entities, and those drawn as a number over a line between two extension lines."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...geom.grouping import Complexes, Indices, members
from ...geom.profile import Array
from ...geom.tolerances import ROUNDING
from ..formats.linework import BROKEN, DIMENSION, VARIABLE, Linework
from ..formats.sketch import stated_length
from .lines import DrawnLines, Use
from .wording import is_symbol
from .words import Words

# In heights of the text.
_FURTHEST_LINE = 1.6
_TOUCH = 0.1
_LONGEST_OVERRUN = 2.2  # of an extension line, past the dimension line
_LONGEST_ARROW = 2.0
_PARALLEL = 0.03  # a sine
_MOST_LINES = 4  # that are tried for one figure


class Dimensions(NamedTuple):
    """Columns, with a row for each dimension."""

    spans: Array  # n × 2 × 2, in the drawing's units
    stated: Array  # as written; NaN for a symbol such as H
    certain: np.ndarray  # an entity or a fully drawn dimension, and not just a number that is written along a line

    def where(self, rows: np.ndarray) -> Dimensions:
        return Dimensions(*(column[rows] for column in self))


class _Stop(NamedTuple):
    """A place at which a dimension line may end."""

    at: float  # along the line, from the middle of the text
    rows: list[int]  # of its extension lines, arrows and ticks


class _Found(NamedTuple):
    ends: tuple[complex, complex]
    rows: list[int]  # that draw it; none unless it has a dimension's form
    certain: bool  # the text is surely its own


class _Boxes(NamedTuple):
    """Columns, with a row for each text, as it lies against the line that is looked for."""

    centre: Complexes
    way: Complexes  # of that line
    height: Array  # of its letters
    half: Array  # of its extent along the line
    reach: Array  # how far from its middle the line may pass

    @staticmethod
    def of(words: Words, texts: Indices, turned: bool) -> _Boxes:
        centre, way, height, half = words.centre[texts], words.way[texts], words.height[texts], words.width[texts] / 2
        if turned:
            return _Boxes(centre, 1j * way, height, height / 2, half + height)
        return _Boxes(centre, way, height, half, _FURTHEST_LINE * height)


def find_dimensions(linework: Linework, lines: DrawnLines, words: Words, ground: np.ndarray) -> Dimensions:
    """Sets the drawn ones aside, but for the rows that are known to be `ground`."""
    entities = linework.annotations.where(linework.annotations.having(DIMENSION | VARIABLE))
    entities = entities.where(np.linalg.norm(entities.segments[:, 1] - entities.segments[:, 0], axis=1) > ROUNDING)
    figures = {i: value for i, text in enumerate(words.strings) if not words.taken[i] and (value := _figure(text))}
    chosen = _consistent(_ways_to_read(lines, words, figures), figures)
    words.taken[[text for text, found in chosen.items() if found.rows]] = True
    lines.set_aside((row for found in chosen.values() for row in found.rows if not ground[row]), Use.DIMENSION)
    spans = np.reshape([[(end.real, end.imag) for end in found.ends] for found in chosen.values()], (-1, 2, 2))
    return Dimensions(
        np.concatenate((entities.segments, spans)),
        np.append(np.where(entities.having(VARIABLE), np.nan, entities.values), [figures[text] for text in chosen]),
        np.array([True] * len(entities.values) + [found.certain for found in chosen.values()], dtype=bool),
    )


def _ways_to_read(lines: DrawnLines, words: Words, figures: dict[int, float]) -> dict[int, list[_Found]]:
    """For each figure, the dimensions that it could belong to, the likeliest first."""
    ways: dict[int, list[_Found]] = {}
    texts = np.array(list(figures), dtype=int)
    for turned in (False, True):  # a figure is written along its line, or else level beside an upright one
        boxes = _Boxes.of(words, texts, turned)
        for index, rows in _lines_under(lines, boxes):
            text, found = int(texts[index]), _Reader(lines, boxes, index).dimensions(rows)
            if turned or np.isnan(figures[text]):
                found = [one._replace(certain=one.certain and not turned) for one in found if one.rows]
            if found:
                ways[text] = found
        unread = np.array([text not in ways or not ways[text][0].rows for text in texts.tolist()], dtype=bool)
        texts = texts[unread & (np.abs(words.way[texts].imag) < _PARALLEL)]
    return ways


def _consistent(ways: dict[int, list[_Found]], figures: dict[int, float]) -> dict[int, _Found]:
    """Of the ways to read each figure, the first that is at a scale that other figures are at too."""

    def scale(text: int, found: _Found) -> float:
        return round(200 * math.log(figures[text] / abs(found.ends[1] - found.ends[0])), 0)

    formed = {text: [found for found in own if found.rows] for text, own in ways.items()}
    votes = Counter(scale(text, own[0]) + step for text, own in formed.items() if own for step in (-1, 0, 1))
    chosen = {}
    for text, own in ways.items():
        scales = [scale(text, found) for found in formed[text]]
        others = [votes[one] - (abs(one - scales[0]) <= 1) for one in scales]
        if any(count > 0 for count in others):
            chosen[text] = formed[text][others.index(max(others))]
        else:
            chosen[text] = own[0]._replace(
                certain=own[0].certain and len({found.rows[0] for found in formed[text]}) == 1
            )
    # Of two figures on one line, the one that is at no known scale belongs to some other.
    sound = {found.ends for text, found in chosen.items() if votes[scale(text, found)] > 1}
    return {text: found for text, found in chosen.items() if votes[scale(text, found)] > 1 or found.ends not in sound}


def _figure(text: str) -> float | None:
    stated = stated_length(text)
    if stated and (stated > 40 or "." in text):  # small whole numbers are marks
        return stated
    return np.nan if is_symbol(text) else None


def _lines_under(lines: DrawnLines, boxes: _Boxes) -> Iterator[tuple[int, Indices]]:
    """For each text, the straight lines that run with it, under it or up to its sides."""
    text, row = lines.around(boxes.centre, np.maximum(boxes.half + _FURTHEST_LINE * boxes.height, boxes.reach))
    centre, way, height, half, reach = (column[text] for column in boxes)
    a, b = ((end[row] - centre) * way.conj() for end in (lines.start, lines.end))
    parallel = np.abs((lines.way[row] * way.conj()).imag) < _PARALLEL
    apart = np.maximum(np.minimum(a.real, b.real), -np.maximum(a.real, b.real))
    fits = parallel & (np.abs(a.imag + b.imag) / 2 < reach) & (apart < half + _FURTHEST_LINE * height)
    # Beside a level text, only a line that has it at its middle is tried.
    middle = np.abs(a.real + b.real) / 2 < np.maximum(0.1 * lines.length[row], height)
    fits &= (reach <= _FURTHEST_LINE * height) | middle | (apart > 0)
    for pairs in members(np.where(fits & (lines.uses[row] != Use.RULING), text, -1)):
        yield int(text[pairs[0]]), row[pairs]


class _Reader:
    """Reads the dimension that one text belongs to, in the axes of its line."""

    def __init__(self, lines: DrawnLines, boxes: _Boxes, text: int) -> None:
        self.lines, self.centre, self.way = lines, complex(boxes.centre[text]), complex(boxes.way[text])
        self.height, self.half = float(boxes.height[text]), float(boxes.half[text])
        self._centres = boxes.centre

    def dimensions(self, rows: Indices) -> list[_Found]:
        found = [one for own in self._courses(rows)[:_MOST_LINES] for one in self._on(own)]
        return sorted(found, key=lambda one: (not one.certain, not one.rows))

    def _local(self, points: Complexes) -> Complexes:
        return (points - self.centre) * self.way.conjugate()

    def _courses(self, rows: Indices) -> list[Indices]:
        """Each line that passes the middle of the text, or pair that the text interrupts; the nearest below first."""
        a, b = self._local(self.lines.start[rows]), self._local(self.lines.end[rows])
        low, high, across = np.minimum(a.real, b.real), np.maximum(a.real, b.real), (a.imag + b.imag) / 2
        order = np.argsort(np.abs(across + 0.5 * self.height), kind="stable")
        found = [rows[[i]] for i in order if low[i] <= 0.5 * self.height + self.half and high[i] >= -self.half]
        through = np.abs(across) < 0.5 * self.height
        left, right = rows[through & (high < 0)], rows[through & (low > 0)]
        return [np.array([left[0], right[0]]), *found] if len(left) and len(right) else found

    def _on(self, rows: Indices) -> Iterator[_Found]:
        """The stretches of one line on which the text is centred, the likeliest first."""
        ends = self._local(np.concatenate((self.lines.start[rows], self.lines.end[rows])))
        across = float(ends.imag.mean())
        stops = self._stops(rows, float(ends.real.min()), float(ends.real.max()), across)
        first, last = min(stops), max(stops)
        ended = bool(first.rows and last.rows)  # a line that runs on past its extension lines is something else
        # With an extension line at one end only, a long line is as likely ground with its level written on it.
        short = bool(first.rows or last.rows) and last.at - first.at < 8 * self.half + 4 * self.height
        formed = (ended or short) and self.lines.plain[rows].all()
        # A chain of dimensions may be one line. Otherwise what crosses the line on its way is no extension line.
        order = 1 if ended and self._is_shared(rows) else -1
        places = sorted({round(stop.at / self.height, 2): stop.at for stop in stops}.values())
        pairs = [(a, b) for a, b in combinations(places, 2) if self._is_centred(a, b)]
        for a, b in sorted(pairs, key=lambda pair: order * (pair[1] - pair[0]))[:_MOST_LINES]:
            used = [stop for stop in stops if min(abs(stop.at - a), abs(stop.at - b)) < _TOUCH * self.height]
            own = [*rows.tolist(), *(row for stop in used for row in stop.rows)] if formed else []
            start, end = self._drawn(a, across), self._drawn(b, across)
            yield _Found((start, end), own, bool(formed and ended and b - a > 2 * self.half and a < 0 < b))

    def _is_shared(self, rows: Indices) -> bool:
        """Whether another figure is written along a line, on the same side and at the same distance."""
        ends = self._local(np.concatenate((self.lines.start[rows], self.lines.end[rows]))).real
        others = self._local(self._centres)
        level = np.abs(others.imag) < 0.3 * self.height
        return bool(np.count_nonzero(level & (others.real > ends.min()) & (others.real < ends.max())) > 1)

    def _is_centred(self, a: float, b: float) -> bool:
        return abs(a + b) / 2 <= max(0.1 * (b - a), self.half + 0.7 * self.height)

    def _stops(self, own: Indices, low: float, high: float, across: float) -> list[_Stop]:
        """Where extension lines meet the line, and its own two ends unless it only runs a little past those."""
        lines, touch, margin = self.lines, _TOUCH * self.height, _LONGEST_ARROW * self.height
        ends = [self._drawn(at, across) for at in (low, high)]
        xs, ys = sorted(end.real for end in ends), sorted(end.imag for end in ends)
        rows = lines.in_box((xs[0] - margin, ys[0] - margin, xs[1] + margin, ys[1] + margin))
        rows = rows[lines.drawn[rows] & (rows != own[0]) & (rows != own[-1]) & (lines.uses[rows] == Use.OBJECT)]
        a, b = (self._local(end[rows]) - 1j * across for end in (lines.start, lines.end))
        under, over = np.minimum(a.imag, b.imag), np.maximum(a.imag, b.imag)
        meets, square = (under < touch) & (over > -touch), np.abs(a.real - b.real) < _PARALLEL * lines.length[rows]
        overrun = np.minimum(over, -under)
        fits = meets & square & (overrun < _LONGEST_OVERRUN * self.height) & lines.plain[rows]
        stops = [
            _Stop(float(a[i].real), [int(rows[i])])
            for i in np.flatnonzero(fits & (a.real > low - margin) & (a.real < high + margin))
            if self._is_extension(int(rows[i]), overrun[i] > touch, self._drawn(a[i].real, across))
        ]
        if len(stops) > 1:  # ground may run along an extension line, and on up to the wall
            loose = [stop for stop in stops if self._stops_short(stop.rows[0], self._drawn(stop.at, across))]
            stops = [stop for stop in stops if stop in loose or all(abs(stop.at - one.at) > touch for one in loose)]
        stops += [_Stop(at, []) for at in (low, high) if all(abs(stop.at - at) > margin for stop in stops)]
        arrows = meets & ~square & (over - under > touch / 2) & (lines.length[rows] < margin)
        for stop in stops if arrows.any() else ():
            nearness = np.minimum.reduce([np.abs(point - stop.at) for point in (a, b, (a + b) / 2)])
            stop.rows.extend(rows[arrows & (nearness < touch)].tolist())
        return stops

    def _drawn(self, along: float, across: float) -> complex:
        """The reverse of `_local`."""
        return self.centre + complex(along, across) * self.way

    def _stops_short(self, row: int, foot: complex) -> bool:
        """Whether the far end of an extension line touches nothing that runs across it."""
        return self._is_clear(row, self.lines.ends_of(row, foot)[1])

    def _is_clear(self, row: int, end: complex) -> bool:
        rows = np.array(self.lines.near(end, _TOUCH * self.height / 2), dtype=int)
        ways = self.lines.way[rows[self.lines.table.flags[rows] & BROKEN == 0]]
        return bool((np.abs((ways * self.lines.way[row].conj()).imag) < _PARALLEL).all())

    def _is_extension(self, row: int, overruns: bool, foot: complex) -> bool:
        """The side of a shape makes a plain corner with its next side, or ends on another line at both of its ends."""
        touch = _TOUCH * self.height / 2
        near, far = self.lines.ends_of(row, foot)
        if overruns:
            return self._is_clear(row, near)
        ending, passing = self.lines.meeting(row, far, touch)
        return not passing and len(ending) != 1 and (not ending or len(self.lines.near(foot, touch)) == 2)
