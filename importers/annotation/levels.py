"""Level marks: a level written beside a ▽, on a level line, or at the end of a leader."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ...geom.section import Point
from .leaders import Callout
from .lines import SQUARE, DrawnLines, Use
from .wording import stated_level
from .words import Words

# In heights of the text.
_LARGEST_MARK, _FURTHEST_MARK, _FURTHEST_LINE = 3.0, 6.0, 1.4
_BARE_LEVEL = re.compile(r"[+-]?\d+\.\d{2,3}")


class LevelMark(NamedTuple):
    at: Point  # in the drawing's units
    level: float  # m
    text: int  # a row of the drawing's texts


def find_pointed_marks(lines: DrawnLines, words: Words) -> list[LevelMark]:
    """The levels written beside a triangle that stands on its point. Sets the triangles aside."""
    texts = np.array(
        [i for i, text in enumerate(words.strings) if not words.taken[i] and _level(text) is not None], int
    )
    which, row = lines.around(words.centre[texts], words.width[texts] / 2 + _FURTHEST_MARK * words.height[texts])
    rise = np.abs(lines.way[row].imag)
    sides = (rise > 0.6) & (rise < 0.97) & (lines.length[row] < _LARGEST_MARK * words.height[texts[which]])
    which, row = which[sides], row[sides]
    marks, order = [], np.flatnonzero(np.bincount(which) > 1).tolist()
    found = [
        (int(texts[i]), one) for i in order if (one := _triangle(lines, row[which == i].tolist(), words, texts[i]))
    ]
    # A triangle belongs to one text: a named level before a bare number, and then the nearest.
    for text, (apex, rows) in sorted(
        found, key=lambda pair: (not words.lettered[pair[0]], abs(pair[1][0] - words.centre[pair[0]]))
    ):
        if (lines.uses[rows] != Use.SYMBOL).all():
            lines.set_aside(rows, Use.SYMBOL)
            words.taken[text] = True
            marks.append(LevelMark((apex.real, apex.imag), _level(words.strings[text]) or 0.0, text))
    return marks


def find_plain_marks(lines: DrawnLines, words: Words, callouts: Sequence[Callout]) -> list[LevelMark]:
    """The levels that have no triangle: those at the end of a leader, and those written on a level line."""
    tips = {text: callout.tips[0] for callout in callouts for text in callout.texts}
    marks = []
    for text in np.flatnonzero(words.lettered).tolist():
        level = stated_level(words.strings[text])
        if level is None:
            continue
        if words.taken[text] and text in tips:
            marks.append(LevelMark(tips[text], level, text))
        elif not words.taken[text] and (row := line_under(lines, words, text)) is not None:
            at = float(words.centre[text].real), float(lines.start[row].imag)
            marks += [LevelMark(at, level, text)] if abs(lines.way[row].imag) < SQUARE else []
    return marks


def line_under(lines: DrawnLines, words: Words, text: int) -> int | None:
    """The row that a text is written on."""
    centre, way, height = complex(words.centre[text]), complex(words.way[text]), float(words.height[text])
    depths = {}
    for row in lines.near(centre, _FURTHEST_LINE * height):
        own = complex(lines.way[row]) * way.conjugate()
        if abs(own.imag) < 0.1 and lines.length[row] > 0.6 * words.width[text] and lines.uses[row] != Use.RULING:
            depth = ((complex(lines.start[row]) - centre) * lines.way[row].conj()).imag * -np.sign(own.real)
            depths[row] = depth if depth > 0.2 * height else np.inf
    return min((row for row in depths if np.isfinite(depths[row])), key=depths.__getitem__, default=None)


def _level(text: str) -> float | None:
    return float(text) if _BARE_LEVEL.fullmatch(text) else stated_level(text)


def _triangle(lines: DrawnLines, rows: list[int], words: Words, text: int) -> tuple[complex, list[int]] | None:
    """The nearest triangle whose point is below the text: that point, and its three sides."""
    centre, height, found = complex(words.centre[text]), float(words.height[text]), []
    touch = 0.05 * height
    sides = {
        row: sorted((complex(lines.start[row]), complex(lines.end[row])), key=lambda end: end.imag) for row in rows
    }
    for one, other in combinations(rows[:40], 2):
        (apex, left), (point, right) = sides[one], sides[other]
        if (
            abs(apex - point) < touch
            and abs((left - right).imag) < touch < abs(left - right)
            and 0 < (centre - apex).imag < _FURTHEST_MARK * height / 2
        ):
            tops = [
                row for row in lines.near((left + right) / 2, touch) if lines.length[row] < abs(left - right) + touch
            ]
            found += [(apex, [one, other, *tops])] if tops else []
    return min(found, key=lambda one: abs(one[0] - centre), default=None)
