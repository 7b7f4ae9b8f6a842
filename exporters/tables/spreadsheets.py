"""Quantities as CSV and as an Excel workbook."""

from __future__ import annotations

import csv
import io

from ...analysis.quantities.cost import cost
from ...analysis.results import Results
from ...language import fixed, put, say, trimmed
from ..document.math_layout import working_text
from .schedules import headings, quantity_figures, quantity_names


def to_csv(results: Results, language: str) -> bytes:
    """With the byte-order mark that makes Japanese Excel read it as UTF-8."""
    text, prices = io.StringIO(), results.project.prices
    writer = csv.writer(text)
    columns = ["wall", "item", "grade", "unit", "total", "per_metre", "per_ten", "length", "working"]
    writer.writerow(headings(language, *columns, *(() if prices is None else ("price", "amount"))))
    for wall in results.walls:
        for line in cost(wall.quantities, prices).lines:
            quantity = line.quantity
            row = [wall.name, *quantity_names(quantity, language), *quantity_figures(quantity)]
            row += [trimmed(wall.wall.length), working_text(quantity.terms)]
            if line.price is not None:
                row += [trimmed(line.price), fixed(line.amount or 0.0, 0)]
            elif prices is not None:
                row += ["", put(say("sheet.unpriced"), language)]
            writer.writerow(map(inert, row))
    return text.getvalue().encode("utf-8-sig")


def inert(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@", "＝", "＋", "－", "＠")) else cell


def to_xlsx(results: Results, language: str) -> bytes:
    from .workbook import write_workbook

    return write_workbook(results, language)
