"""What every sheet has: the frame, the title block, and the stamp on a wall that does not pass."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ...analysis.core.verdict import Status
from ...analysis.results import Choice
from ...language import put, say
from ...model.project import Project
from ..document.wording import proviso
from ..drawing.model import FRAME, RULE, STAMP, TITLE, Box, Drawing, Label, Sheet, SheetKind, Style, Titles, text_width
from .paper import BORDERS, TITLE_ROWS, PaperName, is_large, title_block

_ROWS = ("project", "drawing", "date", "scale", "designer", "company", "applicant", "verdict")
_SCALE_ROW = _ROWS.index("scale")
_HEADING, _NUMBER_HEADING, _NUMBER = 20.0, 52.0, 72.0  # mm from the block's left, at which its other cells begin
_STAMP_ANGLE = 20.0  # degrees
_STAMP_SHARE = 0.7  # of the frame's width


def draw_frame(
    sheet: Drawing,
    project: Project,
    name: str,
    status: Status,
    language: str,
    paper: PaperName = "A3",
    choices: Iterable[Choice] = (),
    kind: SheetKind = "structure",
) -> Sheet:
    """The drawing in its frame, still without its number. `choices` are those that an OK would hold only with."""
    border, report = BORDERS[paper], project.report
    titles = Titles(
        report.job or project.title,
        name,
        kind,
        f"1:{sheet.scale}",
        report.date or "",
        report.designer or "",
        report.company or "",
        report.applicant or "",
    )
    framed = Sheet(sheet.scale, list(sheet.items), titles, border)
    framed.rectangle(border, Style("D-TTL", 1.4 if is_large(border) else 0.7))
    verdict = put(say(f"term.status_{status}"), language) + proviso(choices if status == "passed" else (), language)
    values = (titles.job, name, titles.date, f"{titles.scale} ({paper})", titles.designer, titles.company)
    _draw_title_block(framed, (*values, titles.applicant, verdict), language)
    if status != "passed":
        _stamp(framed, status, language)
    return framed


def numbered(sheets: Sequence[Sheet]) -> list[Sheet]:
    """A set, with each sheet's number (図面番号) in its title block."""
    found = []
    for number, sheet in enumerate(sheets, 1):
        text = f"{number} / {len(sheets)}"
        label = _cell(sheet.border, text, _SCALE_ROW, _NUMBER, None)
        found.append(replace(sheet, items=[*sheet.items, label], titles=sheet.titles._replace(number=text)))
    return found


def _draw_title_block(sheet: Sheet, values: Sequence[str], language: str) -> None:
    left, bottom, right, top = title_block(sheet.border)
    pitch = (top - bottom) / TITLE_ROWS
    sheet.line(((left, bottom), (left, top), (right, top)), FRAME)
    sheet.line(((left + _HEADING, bottom), (left + _HEADING, top)), RULE)
    for row, (key, value) in enumerate(zip(_ROWS, values, strict=True)):
        high = top - row * pitch
        if row:
            sheet.line(((left, high), (right, high)), RULE)
        cells: list[tuple[str, float, float | None]] = [(put(say(f"sheet.{key}"), language), 0.0, _HEADING)]
        if row == _SCALE_ROW:
            cells += [(value, _HEADING, _NUMBER_HEADING)]
            cells += [(put(say("sheet.number"), language), _NUMBER_HEADING, _NUMBER)]
            for x in (_NUMBER_HEADING, _NUMBER):
                sheet.line(((left + x, high), (left + x, high - pitch)), RULE)
        elif value:
            cells.append((value, _HEADING, None))
        sheet.items += [_cell(sheet.border, text, row, start, end) for text, start, end in cells]


def _cell(border: Box, text: str, row: int, start: float, end: float | None) -> Label:
    """Text in the middle of a cell of the title block, made smaller where the cell is too narrow."""
    left, bottom, right, top = title_block(border)
    start, end = left + start, right if end is None else left + end
    height = min(3.5 if is_large(border) else 2.5, (end - start - 2) / text_width(text, 1.0))
    return Label(text, ((start + end) / 2, top - (row + 0.5) * (top - bottom) / TITLE_ROWS), TITLE, height, "middle")


def _stamp(sheet: Sheet, status: Status, language: str) -> None:
    left, bottom, right, top = sheet.border
    x, y, width = (left + right) / 2, (bottom + top) / 2, _STAMP_SHARE * (right - left)
    text = put(say(f"sheet.stamp_{status}"), language)
    height = round(0.94 * width / text_width(text, 1.0))
    cos, sin = math.cos(math.radians(_STAMP_ANGLE)), math.sin(math.radians(_STAMP_ANGLE))
    corners = ((a * width / 2, b * height) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1)))
    sheet.line(((x + a * cos - b * sin, y + a * sin + b * cos) for a, b in corners), STAMP, closed=True)
    sheet.items.append(Label(text, (x, y), STAMP, height, "middle", angle=_STAMP_ANGLE))
