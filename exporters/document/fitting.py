"""Fitting tables, working and figures to the width of a page, alike for every writer that makes pages.

Widths are estimates, a little generous, since a Word file is set in the reader's fonts.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..drawing.model import Drawing
from ..drawing.svg import svg_size
from .math_layout import Atom, Group, Math
from .model import Document, DocumentTable, Line, Paper, Rich, Verdict

POINT = 25.4 / 72  # mm
TABLE_SIZE, SMALLEST_TABLE_SIZE, MATH_SIZE, NOTE_SIZE = 8.0, 6.0, 9.5, 8.0  # pt
CELL_PADDING = 0.45  # em, on each side
FIGURE_GAP = 3.0  # mm
LONGEST_WORD = 18  # letters; a longer one may be broken anywhere
INDENT = 1.5  # em, of a formula's further rows
_CAPTION_ROOM = 20.0  # mm
_WORD = re.compile(rf"[!-~°-ÿ]{{1,{LONGEST_WORD}}}")
_EQUALS, _ONE = Atom("operator", "="), Atom("number", "1")


def ems(text: Rich) -> float:
    if isinstance(text, str):
        return _text_ems(text)
    if isinstance(text, tuple):
        return sum(map(ems, text))
    if isinstance(text, Verdict):
        return 1.1 * ems(text.text) + 0.5
    if isinstance(text, Atom):
        if text.kind == "operator":
            return {",": 0.5, "·": 0.75}.get(text.text, 1.3)
        if text.kind == "symbol":
            stem, _, subscript = text.text.partition("_")
            return 0.8 * len(stem) + 0.5 * len(subscript)
        return 0.93 * ems(text.text)
    widths = [ems(part) for part in text.parts]
    if text.kind == "fraction":
        return max(widths) + 0.3
    if text.kind == "power":
        return widths[0] + 0.75 * widths[1]
    return sum(widths) + {"row": 0.0, "root": 1.1, "brackets": 0.9, "bars": 0.7}[text.kind]


@lru_cache(maxsize=4096)
def _text_ems(text: str) -> float:
    return sum(map(_letter_ems, text))


@lru_cache(maxsize=4096)
def _letter_ems(letter: str) -> float:
    if letter in " .,:;'|()[]ijl":
        return 0.31
    if letter in "°²³/-ftr":
        return 0.41
    if letter.isascii():
        return 0.95 if letter in "mwMW@%" else 0.7 if letter.isupper() else 0.575
    return 1.0 if unicodedata.east_asian_width(letter) in "WFA" else 0.7


def _unbroken(text: Rich) -> float:
    """The width of the widest piece that should stay on one line."""
    if isinstance(text, tuple):
        return max(map(_unbroken, text), default=0.0)
    if isinstance(text, str):
        return max([min(ems(text), 4.0), *map(ems, _WORD.findall(text))])
    return ems(text)


class TablePart(NamedTuple):
    columns: tuple[int, ...]
    widths: tuple[float, ...]  # mm
    size: float  # pt

    def is_one_line(self, cell: Rich, place: int) -> bool:
        """Whether a cell of its column at that place is a single line of text, with no formula to make it taller."""
        return _is_text(cell) and ems(cell) + 2 * CELL_PADDING <= self.widths[place] / (self.size * POINT)


def _is_text(text: Rich) -> bool:
    return all(map(_is_text, text)) if isinstance(text, tuple) else isinstance(text, str | Verdict)


def fit_table(table: DocumentTable, room: float) -> list[TablePart]:
    """Text wraps first; then the type gets smaller; last, the columns go on in further parts, each led by the first."""
    least, most = [], []
    for column, heading in enumerate(table.headings):
        cells = {row[column] for row in table.rows}
        whole = max(map(ems, cells), default=0.0)
        wraps = table.align[column] == "l" or whole > 24
        narrowest = max(min(whole, 7.0), *map(_unbroken, cells)) if wraps and cells else whole
        least.append(max(narrowest, _unbroken(heading)) + 2 * CELL_PADDING + 0.1)
        most.append(max(whole, ems(heading)) + 2 * CELL_PADDING + 0.1)
    groups = [[0]]
    for column in range(1, len(least)):
        needed = sum(least[index] for index in (*groups[-1], column)) * SMALLEST_TABLE_SIZE * POINT
        if needed > room and len(groups[-1]) > 1:
            groups.append([0])
        groups[-1].append(column)
    return [_part(group, [least[i] for i in group], [most[i] for i in group], room) for group in groups]


def _part(columns: list[int], least: list[float], most: list[float], room: float) -> TablePart:
    size = min(TABLE_SIZE, int(2 * room / POINT / sum(least)) / 2 or 0.5)  # Word counts in half points
    space = room / (size * POINT)
    if sum(most) <= space:
        widths = [width * max(1.0, 0.6 * space / sum(most)) for width in most]
    else:
        # The columns that lack least are made whole first, so that short texts do not wrap for the sake of a long one.
        widths, spare = list(least), space - sum(least)
        for done, index in enumerate(sorted(range(len(most)), key=lambda index: most[index] - least[index])):
            gain = min(most[index] - least[index], spare / (len(most) - done))
            widths[index] += gain
            spare -= gain
    return TablePart(tuple(columns), tuple(width * size * POINT for width in widths), size)


def working_columns(room: float) -> tuple[float, float, float]:
    """The widths of a line's name, its formula, and its reference to a source."""
    name = min(38.0, 0.215 * room)
    return name, room - name - 7.0, 7.0


class SetLine(NamedTuple):
    rows: tuple[Group, ...]
    size: float  # pt
    remark: Rich  # follows the last row
    reference: str  # stands at the right margin


def fit_line(line: Line, room: float, smallest: float = 8.0) -> SetLine:
    """Breaks before an equals sign if it can, else before an operator; a piece that is still too wide sets the size.

    A fraction keeps its form unless that would take type below the `smallest`.
    """
    limit = room / (smallest * POINT) - INDENT - ems(_EQUALS)
    terms = [list(_pieces(term, [_EQUALS] if index else [], limit)) for index, term in enumerate(line.terms)]
    measured = [[ems(tuple(piece)) for piece in term] for term in terms]
    widest = max((width for widths in measured for width in widths), default=0.0)
    size = min(MATH_SIZE, int(2 * room / POINT / (widest + INDENT)) / 2 or 0.5)
    space = room / (size * POINT)
    rows: list[list[Math]] = []
    left = 0.0
    for index, (term, widths) in enumerate(zip(terms, measured, strict=True)):
        if not rows or (index > 1 and sum(widths) > left):
            left = space - (INDENT if rows else 0)
            rows.append([])
        for piece, width in zip(term, widths, strict=True):
            if width > left and rows[-1]:
                left = space - INDENT
                rows.append([])
            rows[-1] += piece
            left -= width
    cited = line.remark if isinstance(line.remark, str) and re.fullmatch(r"\[\d+]", line.remark) else ""
    return SetLine(tuple(Group("row", tuple(row)) for row in rows), size, "" if cited else line.remark, cited)


def _pieces(term: Math, piece: list[Math], limit: float) -> Iterator[list[Math]]:
    for part in (part for whole in _flat(term) for part in _factored(whole, limit)):
        if isinstance(part, Atom) and part.kind == "operator" and piece:
            yield piece
            piece = []
        piece.append(part)
    yield piece


def _factored(math: Math, limit: float) -> list[Math]:
    """a/(b·c) as a/b · 1/c where it is too wide, as Coulomb's coefficient is once the numbers are in."""
    if isinstance(math, Atom) or math.kind != "fraction" or ems(math) <= limit:
        return [math]
    numerator, below = math.parts[0], _flat(math.parts[1])
    signs = {index: part for index, part in enumerate(below) if isinstance(part, Atom) and part.kind == "operator"}
    if not signs or any(sign.text not in "·×" for sign in signs.values()):
        return [math]
    cut = max((index for index in signs if ems(tuple(below[:index])) < limit - 0.3), default=min(signs))
    first, rest = (Group("row", tuple(factors)) for factors in (below[:cut], below[cut + 1 :]))
    return [Group("fraction", (numerator, first)), below[cut], *_factored(Group("fraction", (_ONE, rest)), limit)]


def _flat(math: Math) -> list[Math]:
    if isinstance(math, Group) and math.kind == "row":
        return [item for part in math.parts for item in _flat(part)]
    return [math]


class FittedDrawing(NamedTuple):
    drawing: Drawing
    width: float  # mm
    height: float
    reduced: bool


def fit_figure(drawings: Sequence[Drawing], paper: Paper) -> list[list[FittedDrawing]]:
    """Rows of drawings. Each keeps its true size unless it alone is larger than the page."""
    rows: list[list[FittedDrawing]] = []
    for drawing in drawings:
        width, height = svg_size(drawing)
        factor = min(1.0, paper.room / width, (paper.height - paper.top - paper.bottom - _CAPTION_ROOM) / height)
        if not rows or sum(item.width + FIGURE_GAP for item in rows[-1]) + width * factor > paper.room:
            rows.append([])
        rows[-1].append(FittedDrawing(drawing, width * factor, height * factor, factor < 1))
    return rows


def running_head(document: Document) -> str:
    """The titles, cut to one line."""
    text = f"{document.title}　{document.subtitle}".strip()
    while ems(text) * NOTE_SIZE * POINT > document.paper.room:
        text = text[:-2] + "…"
    return text
