"""A drawing's dimensions: the entities, and those drawn as a number over a line between two extension lines."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...geom.grouping import Indices, members
from ...geom.profile import Array
from ..formats.linework import DIMENSION, VARIABLE, Linework
from ..formats.sketch import stated_length
from .lines import Lines, Use
from .wording import is_symbol
from .words import Words

# In heights of the text.
_FURTHEST_LINE = 1.6
_TOUCH = 0.1
_LONGEST_OVERRUN = 2.2  # of an extension line, past the dimension line
_LONGEST_ARROW = 2.0
_PARALLEL = 0.03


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


def find_dimensions(linework: Linework, lines: Lines, words: Words, ground: np.ndarray) -> Dimensions:
    """Sets the drawn ones aside, but for the rows that are known to be `ground`."""
    entities = linework.annotations.where(linework.annotations.having(DIMENSION | VARIABLE))
    entities = entities.where(np.linalg.norm(entities.segments[:, 1] - entities.segments[:, 0], axis=1) > 1e-9)
    spans, certain = entities.segments.tolist(), [True] * len(entities.values)
    stated = np.where(entities.having(VARIABLE), np.nan, entities.values).tolist()
    figures = {i: value for i, text in enumerate(words.strings) if not words.taken[i] and (value := _figure(text))}
    aside: list[int] = []
    for text, rows in _lines_under(lines, words, np.array(list(figures), dtype=int)):
        if found := _Reader(lines, words, text).dimension(rows):
            ends, own, sure = found
            if own or not np.isnan(figures[text]):
                spans.append([(end.real, end.imag) for end in ends])
                stated.append(figures[text])
                certain.append(sure)
            words.taken[text] |= bool(own)
            aside += own
    lines.set_aside((row for row in aside if not ground[row]), Use.DIMENSION)
    return Dimensions(np.reshape(spans, (-1, 2, 2)), np.array(stated), np.array(certain, dtype=bool))


def _figure(text: str) -> float | None:
    stated = stated_length(text)
    if stated and (stated > 40 or "." in text):  # small whole numbers are marks
        return stated
    return np.nan if is_symbol(text) else None


def _lines_under(lines: Lines, words: Words, texts: Indices) -> Iterator[tuple[int, Indices]]:
    """For each text, the straight lines that run with it, under it or up to its sides."""
    height, half = words.height[texts], words.width[texts] / 2
    which, row = lines.around(words.centre[texts], half + _FURTHEST_LINE * height)
    text, height, half = texts[which], height[which], half[which]
    a, b = ((end[row] - words.centre[text]) * words.way[text].conj() for end in (lines.start, lines.end))
    parallel = np.abs((lines.way[row] * words.way[text].conj()).imag) < _PARALLEL
    apart = np.maximum(np.minimum(a.real, b.real), -np.maximum(a.real, b.real))
    fits = parallel & (np.abs(a.imag + b.imag) / 2 < _FURTHEST_LINE * height) & (apart < half + _FURTHEST_LINE * height)
    fits &= lines.uses[row] != Use.RULING
    for pairs in members(np.where(fits, text, -1)):
        yield int(text[pairs[0]]), row[pairs]


class _Reader:
    """Reads the dimension that one text belongs to, in the text's own axes."""

    def __init__(self, lines: Lines, words: Words, text: int) -> None:
        self.lines, self.centre, self.way = lines, complex(words.centre[text]), complex(words.way[text])
        self.height, self.half = float(words.height[text]), float(words.width[text]) / 2

    def dimension(self, rows: Indices) -> tuple[list[complex], list[int], bool] | None:
        """Its two ends; the rows that draw it, if it has a dimension's form; and whether the text is surely its own."""
        found = [one for own in self._courses(rows) if (one := self._on(own))]
        return max(found, key=lambda one: (one[2], bool(one[1])), default=None)

    def _local(self, points: np.ndarray) -> np.ndarray:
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

    def _on(self, rows: Indices) -> tuple[list[complex], list[int], bool] | None:
        ends = self._local(np.concatenate((self.lines.start[rows], self.lines.end[rows])))
        low, high, across = float(ends.real.min()), float(ends.real.max()), float(ends.imag.mean())
        stops = self._stops(rows, low, high, across)
        pairs = [(a, b) for a in stops for b in stops if b.at - a.at > _TOUCH * self.height and self._is_centred(a, b)]
        if not pairs:
            return None
        a, b = min(pairs, key=lambda pair: (-bool(pair[0].rows) - bool(pair[1].rows), pair[1].at - pair[0].at))
        points = [self.centre + complex(stop.at, across) * self.way for stop in (a, b)]
        if not (a.rows or b.rows) or not self.lines.plain[rows].all():
            return points, [], False
        if not (a.rows and b.rows) and b.at - a.at > 8 * self.half + 4 * self.height:
            return points, [], False  # as likely ground, with its level written on it
        own = [
            *rows.tolist(),
            *(
                row
                for stop in stops
                if min(abs(stop.at - a.at), abs(stop.at - b.at)) < _TOUCH * self.height
                for row in stop.rows
            ),
        ]
        return points, own, bool(a.rows and b.rows) and b.at - a.at > 2 * self.half and a.at < 0 < b.at

    def _is_centred(self, a: _Stop, b: _Stop) -> bool:
        return abs(a.at + b.at) / 2 <= max(0.1 * (b.at - a.at), self.half + 0.7 * self.height)

    def _stops(self, own: Indices, low: float, high: float, across: float) -> list[_Stop]:
        """Where extension lines meet the line, and its own two ends unless it only runs a little past those."""
        lines, height, touch = self.lines, self.height, _TOUCH * self.height
        corners = self.centre + (np.array([low, high]) + 1j * across) * self.way
        margin = _LONGEST_ARROW * height
        rows = lines.in_box(
            (
                corners.real.min() - margin,
                corners.imag.min() - margin,
                corners.real.max() + margin,
                corners.imag.max() + margin,
            )
        )
        rows = rows[lines.drawn[rows] & ~np.isin(rows, own) & (lines.uses[rows] == Use.OBJECT)]
        a, b = (self._local(end[rows]) - 1j * across for end in (lines.start, lines.end))
        under, over = np.minimum(a.imag, b.imag), np.maximum(a.imag, b.imag)
        meets, square = (under < touch) & (over > -touch), np.abs(a.real - b.real) < _PARALLEL * lines.length[rows]
        extension = meets & square & (np.minimum(over, -under) < _LONGEST_OVERRUN * height) & lines.plain[rows]
        extension &= (a.real > low - margin) & (a.real < high + margin)
        stops = [
            _Stop(float(a[i].real), [int(rows[i])])
            for i in np.flatnonzero(extension)
            if self._is_extension(
                int(rows[i]), min(over[i], -under[i]) > touch, self.centre + (a[i].real + 1j * across) * self.way
            )
        ]
        # Ground may run along an extension line, and on up to the wall.
        loose = [
            stop for stop in stops if self._stops_short(stop.rows[0], self.centre + complex(stop.at, across) * self.way)
        ]
        stops = [stop for stop in stops if stop in loose or all(abs(stop.at - other.at) > touch for other in loose)]
        stops += [_Stop(at, []) for at in (low, high) if all(abs(stop.at - at) > margin for stop in stops)]
        slanting = meets & ~square & (over - under > touch / 2) & (lines.length[rows] < margin)
        for stop in stops:
            nearness = np.minimum.reduce([np.abs(point - stop.at) for point in (a, b, (a + b) / 2)])
            stop.rows.extend(rows[slanting & (nearness < touch)].tolist())
        return stops

    def _stops_short(self, row: int, foot: complex) -> bool:
        """Whether the far end of an extension line touches nothing that runs across it."""
        return self._is_clear(row, self.lines.ends_of(row, foot)[1])

    def _is_clear(self, row: int, end: complex) -> bool:
        ways = self.lines.way[self.lines.near(end, _TOUCH * self.height / 2)]
        return bool((np.abs((ways * self.lines.way[row].conj()).imag) < _PARALLEL).all())

    def _is_extension(self, row: int, overruns: bool, foot: complex) -> bool:
        """The side of a shape makes a plain corner with its next side, or ends on another line at both of its ends."""
        touch = _TOUCH * self.height / 2
        near, far = self.lines.ends_of(row, foot)
        if overruns:
            return self._is_clear(row, near)
        ending, passing = self.lines.meeting(row, far, touch)
        return not passing and len(ending) != 1 and (not ending or len(self.lines.near(foot, touch)) == 2)
