"""The headings that say whose a value is: over its column, at the side of its table, or on a line above it."""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple

from .quantities import BEARINGS, SOIL_PROPERTIES
from .text_layout import MOST_ROWS, ROW_REACH, Cell, TextLayout
from .wording import IGNORED, NAMING, PROVISOS, QUALIFIERS

_MOST_LINES = 8  # under one heading
# In heights of the text:
_INDENT, _DEEPEST_INDENT = 1.5, 4.0
_ROW, _TALLEST_CELL = 3.0, 12.0  # the most from a text's middle to the rulings of one row, and of a cell of several


class MaterialHeading(NamedTuple):
    """A text that names a material, and whether it surely speaks of the value in question."""

    cell: Cell
    sure: bool


def is_heading(cell: Cell) -> bool:
    """Whether a text only says whose the values beside or below it are."""
    values = cell.having(*NAMING, "number", "steel", "mix")
    return bool(cell.having(*QUALIFIERS)) and not values and not is_of_fitting(cell)


def is_of_fitting(cell: Cell) -> bool:
    """Whether a text is about a fence, a pipe or the like, and so says nothing of the texts beside it."""
    return any(token.value == "fitting" for token in cell.having("subject"))


def column_head(layout: TextLayout, cell: Cell) -> Cell | None:
    """The heading of a value's column, such as 背面土, 地震時 or 1号擁壁."""
    for above in islice(layout.column(cell, 1), MOST_ROWS):
        if above.having("label"):
            return None
        if not is_heading(above):
            continue
        row = layout.row(above)
        own = set(above.having(*QUALIFIERS))
        # In the row 支持地盤 | 地山, the second cell is a value.
        if not any(other.having("label") or own == set(other.having(*QUALIFIERS)) for other in row[: row.index(above)]):
            return above if len(row) > 1 else None
    return None


def proviso_heading(layout: TextLayout, label: Cell) -> Cell | None:
    """The line, such as 高さ2m以下の場合, that puts a condition on the values below it."""
    for cell in islice(layout.column(label, 1, _DEEPEST_INDENT), _MOST_LINES):
        if cell.having(*PROVISOS):
            return cell if is_heading(cell) and not any(other.having("number") for other in layout.row(cell)) else None
        if not cell.having(*NAMING, "number", "steel", "mix", "subject"):
            break
    return None


def material_heading(layout: TextLayout, label: Cell, quantity: str) -> MaterialHeading | None:
    """What names the material of the row that begins with a label, where the row itself does not."""
    sides = _side_cells(layout, label)
    if not sides:
        return _line_above(layout, label, quantity)
    y, own = label.centre[1], layout.ruled_span(label, _ROW)
    spans = [layout.ruled_span(cell, _TALLEST_CELL) for cell in sides]
    if own and all(spans):
        ruled = [(cell, span) for cell, span in zip(sides, spans, strict=True) if span]
        if spanning := [cell for cell, (low, high) in ruled if low < y < high]:
            return MaterialHeading(max(spanning, key=lambda cell: cell.right), True)
        if all(high - low > 1.5 * (own[1] - own[0]) for _, (low, high) in ruled):
            return None
    return _unruled_side(layout, label, sides)


def _side_cells(layout: TextLayout, label: Cell) -> list[Cell]:
    """The names of materials that stand to the left of a label's column, beside its rows."""
    height, y = label.height, label.centre[1]
    box = label.left - ROW_REACH * height, y - _TALLEST_CELL * height, label.left, y + _TALLEST_CELL * height

    def is_beside_labels(cell: Cell) -> bool:
        rows = label.left, cell.bottom - height, label.right, cell.top + height
        return any(other.having(*NAMING) for other in layout.within(rows, label))

    left = (cell for cell in layout.within(box, label) if cell.right < label.left + height / 2)
    return [cell for cell in left if is_heading(cell) and cell.having("subject") and is_beside_labels(cell)]


def _unruled_side(layout: TextLayout, label: Cell, sides: list[Cell]) -> MaterialHeading | None:
    """With no rulings to show it, a cell at the side stands either by the first of its rows or at their middle."""
    y, highest = label.centre[1], max(cell.top for cell in sides)
    above = layout.within((label.left, highest, label.right, highest + _ROW * label.height), label)
    if not any(cell.bottom > highest - label.height / 2 and cell.quantities & {*SOIL_PROPERTIES} for cell in above):
        over = [cell for cell in sides if cell.top > y - label.height]
        return MaterialHeading(min(over, key=lambda cell: cell.top), True) if over else None
    nearest, *others = sorted(sides, key=lambda cell: abs(cell.centre[1] - y))
    return MaterialHeading(nearest, not others or abs(others[0].centre[1] - y) > 1.5 * abs(nearest.centre[1] - y))


def _line_above(layout: TextLayout, label: Cell, quantity: str) -> MaterialHeading | None:
    """The line that names the material of those below it. That is sure if it stands alone, or they are indented."""
    soil, repeated = quantity in SOIL_PROPERTIES, False
    for cell in islice(layout.column(label, 1, _DEEPEST_INDENT), _MOST_LINES if soil else 1):
        repeated |= quantity in cell.quantities
        if {token.value for token in cell.having("subject")} - {"ground", "fitting"}:
            centred = abs(label.centre[0] - cell.centre[0]) < label.height / 4
            indented = label.left - cell.left > _INDENT * label.height and not centred
            if not (indented or is_heading(cell) or (cell.quantities & {*SOIL_PROPERTIES} if soil else not repeated)):
                return None  # it spoke only of the values on its own line
            alone = all(map(is_heading, (row := layout.row(cell))[row.index(cell) :]))
            return MaterialHeading(cell, not repeated and (indented or alone))
        if (
            cell.quantities - {*SOIL_PROPERTIES, *BEARINGS, "friction", IGNORED}
            or cell.having("steel")
            or "条件" in cell.text
        ):
            break
    return None
