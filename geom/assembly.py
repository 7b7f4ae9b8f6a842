"""Joining the shapes that a wall is drawn in, and telling its bedding from it."""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from .kinds import CANTILEVERS

GAP = 0.005  # m: the widest gap that is closed
_BLINDING, _STONE, _BEDDING = 0.1, 0.2, 0.3  # m: the thickest blinding; stone under a plain wall; and under a slab
_LEDGE = 0.25  # m: the most that they stand out
_LEAST_HOLE = 1e-4  # m²


def united(shapes: Sequence[shapely.Polygon]) -> shapely.Polygon | None:
    """One outline round shapes that touch, or all but touch."""
    whole = shapely.union_all(shapely.buffer(shapes, 0.6 * GAP, join_style="mitre", mitre_limit=50))
    whole = whole.buffer(-0.6 * GAP, join_style="mitre", mitre_limit=50)
    if not isinstance(whole, shapely.Polygon) or whole.is_empty:
        return None
    # Soil that two shapes enclose between them is not concrete.
    return (
        None
        if any(shapely.Polygon(hole).area > _LEAST_HOLE for hole in whole.interiors)
        else shapely.Polygon(whole.exterior)
    )


def is_box(shape: shapely.Polygon) -> bool:
    left, bottom, right, top = shape.bounds
    return shape.area > 0.999 * (right - left) * (top - bottom)


def is_bedding(body: shapely.Polygon, kind: str | None, other: shapely.Polygon) -> bool:
    """Blinding concrete or stone: a thin course under the wall, a little wider than it."""
    (left, bottom, right, _), (start, low, end, high) = body.bounds, other.bounds
    ledge = max(left - start, end - right)
    if abs(high - bottom) > 2 * GAP or high - low > _BEDDING + GAP or other.area < 0.9 * (end - start) * (high - low):
        return False
    stone = kind in CANTILEVERS or (ledge <= _LEDGE and high - low <= _STONE + GAP)
    return high - low <= _BLINDING + GAP or (ledge > GAP and stone)
