"""Bending diagrams (加工図) and the bar table (鉄筋表)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...analysis.quantities.formulas import mass_of
from ...analysis.rebar.marks import Mark
from ...analysis.results import WallResult
from ...analysis.solids.bar_model import Rebar
from ...geom.bends import bends, rounded
from ...geom.section import Point, bounds
from ...language import fixed, put, say, trimmed
from ..drawing.callouts import Callouts
from ..drawing.model import BAR, TABLE, Drawing, Label, text_width
from ..tables.schedules import headings
from .arrange import moved, titled
from .ruled_tables import draw_table

_ROUNDING = 1e-6  # mm
_CELL, _COLUMNS, _ROWS = (52.0, 41.0), 4, 6
_ROOM = (26.0, 19.0)  # for the shape, with its figures round it
_FIGURES = 2.0  # mm high
_TABLE_ROWS = 36


def bending_diagrams(result: WallResult, model: Sequence[Rebar], language: str) -> Iterator[Drawing]:
    pairs, (width, height) = list(zip(result.marks, model, strict=False)), _CELL
    for first in range(0, len(pairs), _COLUMNS * _ROWS):
        block = Drawing()
        for index, (mark, bars) in enumerate(pairs[first : first + _COLUMNS * _ROWS]):
            x, y = width * (index % _COLUMNS), -height * (index // _COLUMNS + 1)
            block.items += [moved(item, x, y) for item in _cell(mark, bars, language).items]
        yield titled(block, put(say("sheet.bending"), language), scale=False)


def _cell(mark: Mark, bars: Rebar, language: str) -> Drawing:
    cell, (width, height) = Drawing(), _CELL
    cell.rectangle((0.0, 0.0, width, height), TABLE)
    corners = _flat(mark)
    turns = [round(180 - math.degrees(bend.turn)) for bend in bends(corners, mark.radius)]
    remarks = [f"R={fixed(1000 * mark.radius, 0)}"] if turns else []
    remarks += [f"{angle}°" for angle in dict.fromkeys(turns) if angle != 90 and not mark.varies][:3]
    remarks += [put(say("sheet.mean_length"), language)] if mark.varies else []
    if mark.laps:
        cut = (sum(math.dist(a, b) for a, b in pairwise(batch.corners)) for batch in bars.batches[: mark.laps + 1])
        pieces = "+".join(fixed(1000 * length, 0) for length in cut)
        remarks.append(put(say("sheet.lapped", pieces=pieces, lap=1000 * mark.lap), language))
    heading = f"{mark.mark}  {mark.count}-{mark.bar.name}  L={fixed(1000 * mark.length, 0)}"
    for text, y, size in ((heading, height - 2.8, 2.5), ("  ".join(remarks), 2.2, _FIGURES)):
        if text:
            cell.items.append(Label(text, (1.5, y), height=min(size, (width - 3) / text_width(text, 1.0))))
    sketch = _sketch(corners)
    cell.line(rounded(sketch, 0.8), BAR)
    notes, centre = Callouts(cell), (width / 2, height / 2 - 0.5)
    for leg, (a, b) in sorted(zip(mark.legs, pairwise(sketch), strict=True), key=lambda pair: -pair[0]):
        run, middle = math.dist(a, b), ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
        away = (a[1] - b[1]) / run, (b[0] - a[0]) / run
        way = -1 if away[0] * (middle[0] - centre[0]) + away[1] * (middle[1] - centre[1]) < -_ROUNDING else 1
        notes.write(fixed(leg, 0), middle, (way * away[0], way * away[1]), _FIGURES)
    return cell


def _flat(mark: Mark) -> list[Point]:
    """The bar in its own plane."""
    legs = [leg / 1000 for leg in mark.legs]
    if mark.straddle:
        tail, leg, width = legs[:3]
        return [(-tail, 0.0), (0.0, 0.0), (0.0, leg), (width, leg), (width, 0.0), (width + tail, 0.0)]
    return list(mark.path) or [(0.0, 0.0), (legs[0], 0.0)]


def _sketch(corners: Sequence[Point]) -> list[Point]:
    """True in its angles, but with the long legs shortened so that the short ones show; in the middle of a cell."""
    points = [(0.0, 0.0)]
    for a, b in pairwise(corners):
        shrink = math.dist(a, b) ** -0.45
        points.append((points[-1][0] + (b[0] - a[0]) * shrink, points[-1][1] + (b[1] - a[1]) * shrink))
    left, bottom, right, top = bounds(points)
    factor = 1 / max((right - left) / _ROOM[0], (top - bottom) / _ROOM[1])
    x0, y0 = _CELL[0] / 2 - factor * (left + right) / 2, _CELL[1] / 2 - 0.5 - factor * (bottom + top) / 2
    return [(x0 + factor * x, y0 + factor * y) for x, y in points]


def bar_tables(result: WallResult, language: str) -> Iterator[Drawing]:
    masses = [mass_of(mark).value for mark in result.marks]
    rows = [
        [
            *(mark.mark, put(say(f"term.{mark.role}"), language), mark.bars, fixed(1000 * mark.length, 0)),
            *(str(mark.count), trimmed(mark.bar.mass), fixed(mass, 1)),
        ]
        for mark, mass in zip(result.marks, masses, strict=True)
    ]
    for bar in sorted({mark.bar for mark in result.marks}):
        total = sum(mass for mark, mass in zip(result.marks, masses, strict=True) if mark.bar == bar)
        rows.append(
            ["", *headings(language, "subtotal"), f"{result.wall.steel} {bar.name}", "", "", "", fixed(total, 1)]
        )
    rows.append(["", *headings(language, "grand_total"), "", "", "", "", fixed(sum(masses), 1)])
    top = headings(language, "mark", "role", "bars", "bar_length", "count", "unit_mass", "mass")
    for first in range(0, len(rows), _TABLE_ROWS):
        table, title = Drawing(), put(say("sheet.bar_table", length=result.wall.length), language)
        draw_table(table, title, (0.0, 0.0), [top, *rows[first : first + _TABLE_ROWS]], 3)
        yield table
