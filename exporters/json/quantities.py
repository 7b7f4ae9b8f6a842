"""Quantities and their cost as plain data."""

from __future__ import annotations

from collections.abc import Sequence

from ...analysis.core.symbols import SYMBOLS
from ...analysis.quantities.cost import cost
from ...analysis.results import WallResult
from ...language import put
from ...model.plain_data import Data
from ...model.schema.works import PricesTable
from ..document.math_layout import working_text


def quantities_data(result: WallResult, prices: PricesTable | None, language: str) -> list[Data]:
    return [
        {
            "item": line.quantity.item,
            "grade": put(line.quantity.grade, language),
            "unit": SYMBOLS[line.quantity.symbol].unit,
            "total": line.quantity.total,
            "per_metre": line.quantity.per_metre,
            "per_10_metres": 10 * line.quantity.per_metre,
            "working": working_text(line.quantity.terms),
            "price": line.price,
            "amount": line.amount,
        }
        for line in cost(result.quantities, prices).lines
    ]


def cost_data(walls: Sequence[WallResult], prices: PricesTable | None, language: str) -> Data | None:
    if prices is None:
        return None
    found = cost((quantity for wall in walls for quantity in wall.quantities), prices)
    unpriced = dict.fromkeys((quantity.item, put(quantity.grade, language)) for quantity in found.unpriced)
    return {
        "total": found.known,
        "complete": not unpriced,
        "unpriced": [{"item": item, "grade": grade} for item, grade in unpriced],
    }
