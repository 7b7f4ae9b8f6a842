"""Tables and notes as they stand on a sheet."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ...geom.section import Point
from ..drawing.model import TABLE, TABLE_TEXT, Drawing, Label, text_width

ROW = 5.5  # mm
_LETTER, _LINE = 2.5, 4.0  # mm: the height of text, and from one of its lines to the next
_PADDING = 1.5  # mm
_WIDEST_COLUMN = 42.0  # mm


def draw_table(sheet: Drawing, title: str, corner: Point, rows: Sequence[Sequence[str]], text_columns: int) -> None:
    """From the top left corner. Text is set left and numbers right, and made smaller where its cell is too narrow."""
    left, top = corner[0], corner[1] - 6.5
    sheet.items.append(Label(title, (left, corner[1] - 3), TABLE_TEXT, 3.5))
    widest = (max(text_width(cell, _LETTER) for cell in column) for column in zip(*rows, strict=True))
    widths = [min(_WIDEST_COLUMN, 2 * _PADDING + width) for width in widest]
    xs = [left + sum(widths[:column]) for column in range(len(widths) + 1)]
    _rule(sheet, xs, [top - row * ROW for row in range(len(rows) + 1)])
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell:
                height = min(_LETTER, (widths[column] - 2 * _PADDING) / text_width(cell, 1.0))
                at_left = column < text_columns
                at = xs[column] + _PADDING if at_left else xs[column + 1] - _PADDING, top - (row + 0.5) * ROW
                sheet.items.append(Label(cell, at, TABLE_TEXT, height, "start" if at_left else "end"))


def table_view(title: str, rows: Sequence[Sequence[str]], text_columns: int) -> Drawing:
    table = Drawing()
    draw_table(table, title, (0.0, 0.0), rows, text_columns)
    return table


def facts_view(title: str, facts: Sequence[tuple[str, Sequence[str]]], width: float) -> Drawing:
    """A table of names, each with its lines of text, which are wrapped to the width."""
    table, levels = Drawing(), [-6.5]
    table.items.append(Label(title, (0.0, -3.0), TABLE_TEXT, 3.5))
    middle = 2 * _PADDING + max(text_width(name, _LETTER) for name, _ in facts)
    for name, texts in facts:
        lines = [line for text in texts for line in wrapped(text, width - middle - 2 * _PADDING)]
        first = levels[-1] - ROW / 2
        table.items.append(Label(name, (_PADDING, first), TABLE_TEXT))
        table.items += [Label(line, (middle + _PADDING, first - _LINE * i), TABLE_TEXT) for i, line in enumerate(lines)]
        levels.append(levels[-1] - ROW - _LINE * (len(lines) - 1))
    _rule(table, (0.0, middle, width), levels)
    return table


def note_block(notes: Sequence[str], width: float, title: str = "") -> Drawing:
    """Numbered, and wrapped to the width."""
    block, row = Drawing(), 0
    if title:
        block.items.append(Label(title, (0.0, 5.5), height=3.5))
    for number, note in enumerate(notes, 1):
        block.items.append(Label(f"{number}.", (0.0, -_LINE * row)))
        for line in wrapped(note, width - 7):
            block.items.append(Label(line, (7.0, -_LINE * row)))
            row += 1
    return block


def wrapped(text: str, width: float) -> list[str]:
    """Japanese breaks anywhere but before a stop; other text, at its spaces. No number is parted from its unit."""
    lines = [""]
    for piece in re.findall(r"[（「]*(?:[!-~°-³α-ω]{1,24}(?: (?:k?N/m\S*|mm?²?)(?![a-z]))?|.)[、。）」]* *", text):
        if lines[-1] and text_width(lines[-1] + piece.rstrip(), _LETTER) > width:
            lines.append("")
        lines[-1] += piece
    return [line.rstrip() for line in lines]


def _rule(sheet: Drawing, xs: Sequence[float], ys: Sequence[float]) -> None:
    for y in ys:
        sheet.line(((xs[0], y), (xs[-1], y)), TABLE)
    for x in xs:
        sheet.line(((x, ys[0]), (x, ys[-1])), TABLE)
