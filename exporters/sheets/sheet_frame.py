"""What every sheet has: the frame, the title block, and ruled tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ...analysis.core.verdict import Status
from ...analysis.results import Choice
from ...geom.section import Point
from ...language import put, say
from ...model.schema.drawing import Paper
from ...version import VERSION
from ..document.wording import proviso
from ..drawing.model import FRAME, RULE, TABLE, TABLE_TEXT, TITLE, Box, Drawing, Label, Style, text_width

BORDERS: dict[Paper, Box] = {"A3": (10.0, 10.0, 410.0, 287.0), "A1": (20.0, 20.0, 821.0, 574.0)}
BORDER = BORDERS["A3"]
ROW = 5.5


def title_block(border: Box) -> Box:
    return border[2] - 110, border[1], border[2], border[1] + 35


def draw_frame(
    sheet: Drawing,
    title: str,
    name: str,
    status: Status,
    language: str,
    paper: Paper = "A3",
    choices: Iterable[Choice] = (),
) -> None:
    """`choices` are those that an OK would hold only with."""
    left, _, _, top = title_block(BORDERS[paper])
    sheet.rectangle(BORDERS[paper], FRAME)
    values = {
        "project": title,
        "drawing": name,
        "scale": f"1:{sheet.scale} ({paper})",
        "verdict": put(say(f"term.status_{status}"), language)
        + proviso(choices if status == "passed" else (), language),
        "program": f"yoheki {VERSION}",
    }
    block = [(put(say(f"sheet.{key}"), language), value) for key, value in values.items()]
    _table(sheet, (left, top), block, (22.0, 88.0), 2, 7.0, RULE, TITLE)


def draw_table(sheet: Drawing, title: str, corner: Point, rows: Sequence[Sequence[str]], text_columns: int) -> None:
    sheet.items.append(Label(title, (corner[0], corner[1] - 3), TABLE_TEXT, 3.5))
    widths = [min(42.0, 3 + max(text_width(cell, 2.5) for cell in column)) for column in zip(*rows, strict=True)]
    _table(sheet, (corner[0], corner[1] - 6.5), rows, widths, text_columns, ROW, TABLE, TABLE_TEXT)


def _table(
    sheet: Drawing,
    corner: Point,
    rows: Sequence[Sequence[str]],
    widths: Sequence[float],
    text_columns: int,
    pitch: float,
    lines: Style,
    letters: Style,
) -> None:
    """From the top left corner. Text is set left and numbers right, and made smaller where its cell is too narrow."""
    left, top = corner
    xs = [left + sum(widths[:column]) for column in range(len(widths) + 1)]
    for row in range(len(rows) + 1):
        sheet.line(((left, top - row * pitch), (xs[-1], top - row * pitch)), lines)
    for x in xs:
        sheet.line(((x, top), (x, top - len(rows) * pitch)), lines)
    for row, cells in enumerate(rows):
        for column, cell in enumerate(cells):
            if cell:
                height = min(2.5, (widths[column] - 3) / text_width(cell, 1.0))
                x, anchor = (xs[column] + 1.5, "start") if column < text_columns else (xs[column + 1] - 1.5, "end")
                sheet.items.append(Label(cell, (x, top - (row + 0.5) * pitch), letters, height, anchor))
