"""Where a sheet's texts stand to one another: in rows, in columns, and in the cells of ruled tables."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely

from ...geom.profile import Array
from ...geom.section import Point, bounds
from ..formats.linework import FILL, Linework, TextLine
from .wording import NAMING, Kind, Token, tokens_of

MOST_ROWS = 30  # of a table
# In heights of the text:
ROW_REACH = 15.0  # the most between a cell that says whose a row is and the next
_SAME_ROW = 0.6
_WIDEST_CELL = 25.0
_ROW_GAP = 4.0  # the most between a text and the one above it in a table
_STACKED = 2.5  # the most between the middles of letters that are written one under another
_SIMILAR = 2.0  # the ratio of the heights of texts in one table is less
_CUT_UNIT = re.compile(r"[/／][cｃ]?[mｍ]{1,2}(?![mｍ\d²³^])", re.I)
_LEVEL = 1e-3  # the slope of a table's ruling


class Cell(NamedTuple):
    """A text and its upright box."""

    text: str
    left: float
    bottom: float
    right: float
    top: float
    height: float  # of its letters
    level: bool  # written from left to right
    layout: str

    @property
    def centre(self) -> Point:
        return (self.left + self.right) / 2, (self.bottom + self.top) / 2

    @property
    def shape(self) -> shapely.Polygon:
        return shapely.box(self.left, self.bottom, self.right, self.top)

    @property
    def tokens(self) -> tuple[Token, ...]:
        return tokens_of(self.text)

    def having(self, *kinds: Kind) -> list[Token]:
        return [token for token in self.tokens if token.kind in kinds]

    @property
    def quantities(self) -> set[str]:
        """Those that its labels and symbols name."""
        return {token.value for token in self.having(*NAMING)}


def cell_of(line: TextLine) -> Cell:
    return Cell(line.text, *bounds(line.corners), line.height, min(line.angle, 360 - line.angle) < 1, line.layout)


class TextLayout:
    """The texts of a drawing, and each one's neighbours."""

    def __init__(self, linework: Linework) -> None:
        self._linework = linework
        self.cells = _with_upright_words(_with_exponents(list(dict.fromkeys(map(cell_of, linework.texts)))))
        boxes = np.array([cell[1:7] for cell in self.cells], dtype=float).reshape(-1, 6).T
        self._left, self._bottom, self._right, self._top, self._height, self._level = boxes
        self._x, self._y = (self._left + self._right) / 2, (self._bottom + self._top) / 2
        self._layouts = np.array([cell.layout for cell in self.cells], dtype=object)

    @cached_property
    def worded(self) -> list[Cell]:
        """The texts that are more than a figure."""
        return [cell for cell in self.cells if cell.text.strip("0123456789.,+-")]

    def _alike(self, cell: Cell, rows: np.ndarray) -> np.ndarray:
        """Of some texts, those that could be in one table with a cell."""
        found = np.flatnonzero(rows)
        ratios = self._height[found] / cell.height
        return found[(ratios < _SIMILAR) & (ratios > 1 / _SIMILAR) & (self._layouts[found] == cell.layout)]

    def row(self, cell: Cell) -> list[Cell]:
        """The texts on a cell's line, from left to right, as far as they follow one another."""
        if not cell.level:
            return [cell]
        found = self._alike(cell, (np.abs(self._y - cell.centre[1]) < _SAME_ROW * cell.height) & (self._level > 0))
        cells = [self.cells[index] for index in found[np.argsort(self._left[found], kind="stable")].tolist()]
        start = stop = cells.index(cell)
        while start > 0 and cells[start].left - cells[start - 1].right < _WIDEST_CELL * cell.height:
            start -= 1
        while stop + 1 < len(cells) and cells[stop + 1].left - cells[stop].right < _WIDEST_CELL * cell.height:
            stop += 1
        return cells[start : stop + 1]

    def column(self, cell: Cell, way: int, slack: float = 0.0) -> Iterator[Cell]:
        """The texts above a cell (`way` 1) or below it (-1), nearest first, as far as they follow one another.

        They overlap the cell, or lie within `slack` of its heights to its left.
        """
        ahead = way * (self._y - cell.centre[1])
        reach = cell.height * np.array([slack + 0.5, 0.5])
        rows = (self._right > cell.left - reach[0]) & (self._left < cell.right + reach[1]) & (self._level > 0)
        found = self._alike(cell, rows & (ahead > _SAME_ROW * cell.height))
        last = 0.0
        for index in found[
            np.lexsort((np.abs(self._x[found] - cell.centre[0]), (ahead[found] / cell.height).round(1)))
        ]:
            if ahead[index] - last > (1 + _ROW_GAP) * cell.height:
                return
            if ahead[index] - last > _SAME_ROW * cell.height:
                last = ahead[index]
                yield self.cells[index]

    def within(self, box: Sequence[float], like: Cell | None = None) -> list[Cell]:
        """The texts that meet a box; with `like`, only those that could be in one table with that cell."""
        left, bottom, right, top = box
        rows = (self._right >= left) & (self._left <= right) & (self._top >= bottom) & (self._bottom <= top)
        return [self.cells[index] for index in (self._alike(like, rows) if like else np.flatnonzero(rows)).tolist()]

    def ruled_span(self, cell: Cell, reach: float) -> tuple[float, float] | None:
        """The levels of the rulings next below and above a cell, if both are within so many of its heights."""
        (x, y), (left, right, level) = cell.centre, self._rulings
        rises = level[(left <= x) & (right >= x) & (np.abs(level - y) < reach * cell.height)] - y
        if not ((rises < 0).any() and (rises > 0).any()):
            return None
        return y + float(rises[rises < 0].max()), y + float(rises[rises > 0].min())

    @cached_property
    def _rulings(self) -> Array:
        """The left end, the right end and the level of every level line."""
        lines = shown_segments(self._linework)
        run, rise = np.abs(lines[:, 1] - lines[:, 0]).T
        lines = lines[rise < _LEVEL * run]
        return np.array([lines[:, :, 0].min(axis=1), lines[:, :, 0].max(axis=1), lines[:, 0, 1]])


def shown_segments(linework: Linework) -> Array:
    """The segments of every visible layer, without the edges of hatches."""
    layers = (layer for name, layer in linework.layers.items() if name not in linework.hidden)
    return np.concatenate([np.empty((0, 2, 2)), *(layer.segments[~layer.having(FILL)] for layer in layers)])


def _with_exponents(cells: list[Cell]) -> list[Cell]:
    """The raised 2 or 3 of a unit, where it is a text of its own, goes into the text of the unit."""
    figures = [cell for cell in cells if cell.text in ("2", "3", "２", "３", "²", "³")]
    whole, taken = [], set()
    for cell in cells:
        for figure in figures if figures and _CUT_UNIT.search(cell.text) else ():
            raised = cell.bottom + cell.height / 5 < figure.bottom < cell.top + cell.height / 5
            if raised and cell.left < figure.left < cell.right + _ROW_GAP * cell.height:
                cell = cell._replace(text=_CUT_UNIT.sub(rf"\g<0>{figure.text}", cell.text, count=1))
                taken.add(figure)
        whole.append(cell)
    return [cell for cell in whole if cell not in taken]


def _with_upright_words(cells: list[Cell]) -> list[Cell]:
    """Single Japanese letters that stand one under another, as in the side of a table, become one text."""
    words: list[Cell] = []
    columns: dict[tuple[str, float, int], int] = {}
    letters = [
        cell for cell in cells if len(cell.text) == 1 and "\u3040" <= cell.text <= "\u9fff" and cell.text != "度"
    ]
    for letter in sorted(letters, key=lambda cell: -cell.top):
        key = letter.layout, round(letter.height, 6), round(letter.centre[0] / letter.height)
        if key in columns and (word := words[columns[key]]).bottom - letter.bottom < _STACKED * letter.height:
            words[columns[key]] = word._replace(text=word.text + letter.text, bottom=letter.bottom, level=False)
        else:
            columns[key] = len(words)
            words.append(letter)
    single = set(letters)
    return [*(cell for cell in cells if cell not in single), *words]
