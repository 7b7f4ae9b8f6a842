"""The blocks and the quantities of a wall along a line as rows, as CSV, as a workbook and as plain data."""

from __future__ import annotations

import csv
import io
from datetime import datetime
from typing import Any

from ...analysis.alignment.block import Block, Checked
from ...analysis.alignment.corners import corners_of
from ...analysis.alignment.results import LineResults, Measured
from ...analysis.core.formula import Step
from ...analysis.core.symbols import SYMBOLS
from ...analysis.quantities.cost import Cost, cost
from ...analysis.quantities.formulas import Quantity
from ...analysis.results import Choice
from ...language import fixed, named, put, say, trimmed
from ...model.plain_data import Data
from ...version import VERSION
from ..document.wording import subject, utilisation
from ..json.results import FORMAT, finite, results_data
from .schedules import headings, quantity_names
from .spreadsheets import inert


def as_quantity(measured: Measured) -> Quantity:
    return Quantity(measured.item, measured.grade, (Step(measured.symbol, measured.total, None, {}),), 0.0)


def line_cost(line: LineResults) -> Cost:
    return cost(map(as_quantity, line.totals), line.project.prices)


def amount_row(measured: Measured, language: str) -> list[str]:
    """Item, grade, unit, total."""
    return [*quantity_names(as_quantity(measured), language), fixed(measured.total, SYMBOLS[measured.symbol].digits)]


def working(measured: Measured) -> str:
    return " + ".join(f"({fixed(a, 3)} + {fixed(b, 3)}) / 2 × {fixed(length, 3)}" for a, b, length in measured.strips)


def verdict_cells(section: Checked, language: str) -> list[str]:
    """The governing check and its utilisation."""
    worst = section.governing
    return [subject(worst, language), utilisation(worst)] if worst else ["-", "-"]


def block_headings(language: str) -> list[str]:
    keys = ("line_block", "line_range", "line_height", "line_governing", "batch_check", "batch_utilisation")
    return headings(language, *keys, "batch_status")


def chosen_for(line: LineResults) -> tuple[Choice, ...]:
    """The chosen bars and replacement that a line's OK rests on."""
    return tuple(choice for built in line.blocks for choice in built.block.drawn.result.choices) if line.ok else ()


def block_row(block: Block, language: str) -> list[str]:
    base, _, top = block.levels()
    heights = [b - a for a, b in zip(base, top, strict=True)]
    return [
        block.name,
        f"{fixed(block.start, 3)} - {fixed(block.end, 3)}",
        " - ".join(dict.fromkeys(fixed(value, 3) for value in (min(heights), max(heights)))),
        fixed(block.governing.station, 3),
        *verdict_cells(block.governing, language),
        put(named("status", block.status), language),
    ]


def _columns(language: str) -> list[str]:
    return headings(language, "line_block", "item", "grade", "unit", "total", "working")


def to_csv(line: LineResults, language: str) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_columns(language))
    groups = [(built.block.name, built.quantities) for built in line.blocks]
    for name, quantities in (*groups, (put(say("sheet.line_whole"), language), line.totals)):
        writer.writerows(map(inert, [name, *amount_row(one, language), working(one)]) for one in quantities)
    return text.getvalue().encode("utf-8-sig")


def to_xlsx(line: LineResults, language: str) -> bytes:
    """The totals are live sums of the blocks' rows, and those are live averages of their sections."""
    import xlsxwriter

    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": line.project.title, "created": datetime(2000, 1, 1)})
        sheet: Any = book.add_worksheet(put(say("sheet.quantities"), language))
        cell, head = book.add_format({"border": 1}), book.add_format({"border": 1, "bg_color": "#EEF0F3"})
        for index, (name, width) in enumerate(zip(_columns(language), (14, 22, 30, 8, 14, 80), strict=True)):
            sheet.write_string(0, index, name, head)
            sheet.set_column(index, index, width)
        sheet.freeze_panes(1, 0)
        parts = [(built.block.name, one) for built in line.blocks for one in built.quantities]
        totals = [(put(say("sheet.line_whole"), language), one) for one in line.totals]
        for row, (name, one) in enumerate((*totals, *parts), 1):
            terms = [f"({a:.12g}+{b:.12g})/2*{length:.12g}" for a, b, length in one.strips]
            if row <= len(totals):
                terms = [f"E{at}" for at, (_, part) in enumerate(parts, len(totals) + 2) if part.kind == one.kind]
            for index, text in enumerate([name, *amount_row(one, language)[:3], "", working(one)]):
                sheet.write_string(row, index, text, cell)
            digits = SYMBOLS[one.symbol].digits
            style = book.add_format({"border": 1, "num_format": "#,##0" + ("." + "0" * digits if digits else "")})
            sheet.write_formula(row, 4, "=" + ("+".join(terms) or trimmed(one.total, 9)), style, one.total)
    return data.getvalue()


def line_data(line: LineResults, language: str) -> Data:
    def amounts(quantities: tuple[Measured, ...]) -> list[Data]:
        return [
            {"item": one.item, "grade": put(one.grade, language), "unit": SYMBOLS[one.symbol].unit, "total": one.total}
            for one in quantities
        ]

    def section(one: Checked) -> Data:
        worst = one.governing
        return {
            "station": one.station,
            **dict(zip(("base", "front", "top"), one.levels, strict=True)),
            "status": one.results.status,
            "check": worst and worst.kind,
            "utilisation": worst and worst.utilisation,
            "outline": one.wall.on_site,
        }

    blocks = [
        {
            "name": block.name,
            "start": block.start,
            "end": block.end,
            "status": block.status,
            "drawn_station": block.drawn.station,
            "governing_station": block.governing.station,
            "sections": list(map(section, block.sections)),
            "drains": drains,
            "corners": [corner._asdict() for corner in corners_of(block)],
            "quantities": amounts(quantities),
            "governing": results_data(block.governing.results, language),
        }
        for block, drains, quantities in line.blocks
    ]
    notes = [
        {"code": item.text.key.partition(".")[2], "wall": item.wall, "text": item.text.render(language)}
        for item in line.assumptions
    ]
    head = {"format": FORMAT, "version": VERSION, "title": line.project.title, "standard": line.project.standard.name}
    verdict = {"ok": line.ok, "status": line.status, "conditional": bool(chosen_for(line)), "assumptions": notes}
    return finite(
        {**head, **verdict, "blocks": blocks, "quantities": amounts(line.totals), "cost": line_cost(line).known}
    )
