"""What quantities cost at the project's unit prices."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...language import put
from ...model.schema.works import PricesTable
from .formulas import Quantity


class Priced(NamedTuple):
    quantity: Quantity
    price: float | None  # yen for a unit; None where the project gives none

    @property
    def amount(self) -> float | None:
        return None if self.price is None else self.price * self.quantity.total


class Cost(NamedTuple):
    lines: tuple[Priced, ...]

    @property
    def total(self) -> float:
        """Yen, of the items that have a price. It is the whole cost only if `unpriced` is empty."""
        return sum((line.amount or 0.0 for line in self.lines), 0.0)

    @property
    def unpriced(self) -> tuple[Quantity, ...]:
        return tuple(line.quantity for line in self.lines if line.price is None)

    @property
    def known(self) -> float | None:
        """The total, or None if nothing at all has a price."""
        return self.total if len(self.unpriced) < len(self.lines) else None


def cost(quantities: Iterable[Quantity], prices: PricesTable | None) -> Cost:
    return Cost(tuple(Priced(quantity, _price(quantity, prices)) for quantity in quantities))


def _price(quantity: Quantity, prices: PricesTable | None) -> float | None:
    given = getattr(prices, quantity.item.replace("-", "_"), None)
    if not isinstance(given, dict):
        return given
    # A key is words of the grade. More words beat fewer, and a bar's size, which comes last, beats its steel.
    words = put(quantity.grade, "en").replace("φ", "").replace(",", " ").split()
    fitting = [key for key in given if set(key.split()) <= set(words)]
    best = max(fitting, key=lambda key: (len(key.split()), words.index(key.split()[-1])), default="other")
    return given.get(best)
