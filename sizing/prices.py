"""The unit prices by which walls are ranked."""

from __future__ import annotations

from ..analysis.quantities.cost import Cost
from ..model.schema.works import PricesTable

STAND_IN = PricesTable(concrete=25_000.0, forms=8_000.0, steel=170.0, block_face=20_000.0, block_body=25_000.0)
"""Round figures from no price list, for a project with no [prices]. Whatever shows a cost from them says so."""


def unpriced_items(cost: Cost) -> tuple[str, ...]:
    """The items of the structure itself that have no price. A search would take them as free."""
    return tuple(dict.fromkeys(item.item for item in cost.unpriced if item.item in STAND_IN.model_fields_set))
