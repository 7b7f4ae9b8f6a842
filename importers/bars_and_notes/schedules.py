"""Bars that are listed in a note or a table, by their marks or by words such as たて壁 背面 主筋."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from .bar_words import BarWords, Place, bars_in, mark_in, place_in, spacing_in, span_spacing
from .headings import column_head, is_heading, proviso_heading
from .note_rows import Owner
from .note_values import NoteValue
from .text_layout import MOST_ROWS, ROW_REACH, Cell, TextLayout
from .wording import PROVISOS, normal

_TABLE_REACH = 10.0  # text heights, within which a member's name may be that of a row's
_MARK_REACH = 1.5  # text heights, from a dimension to the mark of the bars that it spaces


class Listed(NamedTuple):
    words: BarWords
    mark: str | None
    note: NoteValue  # its text and its place on the sheet, with the names of the walls that it is for
    among_members: bool  # a member is named near by, so a row that names none may still be of one


def listed_bars(layout: TextLayout, called_out: Collection[Cell]) -> Iterator[Listed]:
    """Every bar that a sheet names, but for those of callouts."""
    for cell in layout.worded:
        if cell in called_out or not bars_in(cell.text):
            continue
        row = layout.row(cell)
        index = row.index(cell)
        before = _row_words(row[:index], cell, called_out)
        head = _head_words(layout, cell) if before else None
        lead = " ".join(other.text for other in before)
        outer = (
            place_in(lead).over(place_in(head.text) if head else Place()).over(_side_words(layout, (*before, cell)[0]))
        )
        for words in bars_in(cell.text):
            spacing, more = (words.spacing, None) if words.spacing else _spacing_beside(layout, row[index + 1 :])
            words = words._replace(spacing=spacing, place=words.place.over(outer))
            text = " ".join(own.text for own in (head, *before, cell, more) if own)
            mark = mark_in(f"{lead} {cell.text}")
            named = [
                other
                for other in (*before, column_head(layout, cell))
                if other and is_heading(other) and not (mark and mark_in(other.text) == mark)
            ]
            names = frozenset(token for other in named for token in other.tokens if token.kind == "name")
            conditioning = (*named, cell, proviso_heading(layout, (*before, cell)[0]))
            provisos = {token for other in conditioning if other for token in other.having(*PROVISOS)}
            note = NoteValue("bars", f"D{words.size}@{words.spacing}", text, cell, Owner(names | provisos))
            yield Listed(words, mark, note, _is_among_members(layout, cell))


def spaced_marks(layout: TextLayout, called_out: Collection[Cell]) -> Iterator[Listed]:
    """The spacings that dimensions such as 39×250=9750 give to the one mark that is written with each."""
    for cell in layout.worded:
        if cell in called_out or not (spacing := span_spacing(cell.text) or _counted_spacing(cell.text)):
            continue
        reach = _MARK_REACH * cell.height
        near = layout.within((cell.left - reach, cell.bottom - reach, cell.right + reach, cell.top + reach), cell)
        marks = {
            mark: other
            for other in near
            if other not in called_out and not normal(other.text)[:1].isdecimal() and (mark := mark_in(other.text))
        }
        for mark, other in marks.items() if len(marks) == 1 else ():
            text = cell.text if other == cell else f"{other.text} {cell.text}"
            yield Listed(BarWords(None, spacing, Place()), mark, NoteValue("bars", spacing, text, cell), False)


def _counted_spacing(text: str) -> float | None:
    """The spacing in a dimension such as 39@250=9750."""
    return span_spacing(normal(text).replace("@", "×")) if "=" in normal(text) else None


def _row_words(left: list[Cell], cell: Cell, called_out: Collection[Cell]) -> list[Cell]:
    """The cells before a bar's in its row that say what it is. Other bars between are other columns."""
    found: list[Cell] = []
    edge = cell.left
    for other in reversed(left):
        if other in called_out or edge - other.right > ROW_REACH * cell.height:
            break
        edge = other.left
        if bars_in(other.text):
            if found or any(place_in(other.text)) or mark_in(other.text):
                break
        elif any(place_in(other.text)) or is_heading(other) or (mark_in(other.text) and not found):
            found.insert(0, other)
    return found


def _above(layout: TextLayout, cell: Cell) -> Iterator[Cell]:
    return islice(layout.column(cell, 1), MOST_ROWS)


def _head_words(layout: TextLayout, cell: Cell) -> Cell | None:
    """The heading of a column of bars, such as 主筋 or 背面."""
    head = next((other for other in _above(layout, cell) if len(other.text) > 1 and not bars_in(other.text)), None)
    return head if head and any(place_in(head.text)) else None


def _side_words(layout: TextLayout, first: Cell) -> Place:
    """The member that a ruled cell at the side of a table names for the rows that it spans."""
    reach, y = _TABLE_REACH * first.height, first.centre[1]
    for cell in layout.within((first.left - ROW_REACH * first.height, y - reach, first.left, y + reach), first):
        if cell.right <= first.left and place_in(cell.text).member and not bars_in(cell.text):
            span = layout.ruled_span(cell, _TABLE_REACH)
            if span and span[0] < y < span[1]:
                return Place(place_in(cell.text).member)
    return Place()


def _spacing_beside(layout: TextLayout, right: list[Cell]) -> tuple[float | None, Cell | None]:
    """The spacing in a cell of its own: @250, or 250 in a column that is headed ピッチ."""
    for cell in takewhile(lambda cell: not bars_in(cell.text), right):
        if spacing := spacing_in(cell.text):
            return spacing, cell
        figures = normal(cell.text)
        if figures.isdecimal() and any(
            re.search("ピッチ|間隔|^@$|ctc|pitch|spacing", normal(head.text)) for head in _above(layout, cell)
        ):
            return float(figures), cell
    return None, None


def _is_among_members(layout: TextLayout, cell: Cell) -> bool:
    reach = _TABLE_REACH * cell.height
    near = layout.within((cell.left - 3 * reach, cell.bottom - reach, cell.right, cell.top + reach), cell)
    return any(place_in(other.text).member and not bars_in(other.text) and "筋" not in other.text for other in near)
