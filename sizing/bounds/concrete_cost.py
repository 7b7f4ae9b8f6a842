"""What a wall costs at the very least, from its dimensions alone. They may be arrays."""

from __future__ import annotations

from itertools import pairwise
from typing import Any

import numpy as np

from ...analysis.core.stacking import deepest_units
from ...analysis.quantities.earthworks import filling_share
from ...model.schema.works import PricesTable
from ...model.wall_types import WALL_TYPES
from ..grid import Space
from ..target_wall import Data


def least_price(prices: PricesTable, item: str) -> float:
    """Of any grade."""
    given = getattr(prices, item)
    return min(given.values(), default=0.0) if isinstance(given, dict) else given or 0.0


def concrete_area(space: Space, size: Data) -> Any:
    """Of the section of a wall that is cast whole. Haunches and a key are left out."""
    (height, top, front, back, _), width = space.stem(size), space.extents(size)[1]
    thickness = size.get("base_thickness", 0.0)
    area = (top + (front + back) * height / 2) * height + width * (thickness + size.get("base_drop", 0.0) / 2)
    for slab in ("toe", "heel"):
        area = area - size.get(slab, 0.0) * (thickness - size.get(f"{slab}_tip_thickness", thickness)) / 2
    if steps := size.get("steps"):
        end = space.subject.crest + space.extents(size)[2]
        area = area - sum(level * np.maximum(b - a, 0.0) for (a, level), (b, _) in pairwise([*steps, (end, 0.0)]))
    return area


def _cast_in_body(space: Space, area: Any, face: Any) -> Any:
    """The least concrete in a body of blocks or stones, from the area of its section and the length of its face."""
    wall, rules = space.subject.wall, space.subject.project.standard.rules
    layer = area if WALL_TYPES[space.kind].solid_units else np.minimum(area, deepest_units(wall) * face)
    return area - (1 - filling_share(wall, rules)) * layer


def floor_cost(space: Space, size: Data, prices: PricesTable) -> Any:
    """Yen for a metre of wall, of its concrete, forms and blocks."""
    concrete, forms, face, body = (
        least_price(prices, item) for item in ("concrete", "forms", "block_face", "block_body")
    )
    (height, top, front, back, _), width = space.stem(size), space.extents(size)[1]
    thickness, ends = size.get("base_thickness", 0.0), 2 / space.subject.wall.length
    slope = height * np.hypot(1.0, front)
    if WALL_TYPES[space.kind].by_table:
        return face * slope + body * _cast_in_body(space, concrete_area(space, size), slope)
    if "thickness" in size:
        area, formed = width * thickness, 2 * thickness
        if base := size.get("base"):
            area = (size["base_top_width"] + width) * base["height"] / 2
            formed = base["height"] * sum(np.hypot(1.0, size[f"base_{side}_batter"]) for side in ("front", "back"))
        blocks = face * slope + body * _cast_in_body(space, height * top, slope)
        return blocks + concrete * area + forms * (formed + ends * area)
    area = concrete_area(space, size)
    formed = sum(size.get(f"{slab}_tip_thickness", thickness) for slab in ("toe", "heel"))
    raised = size["steps"][-1][1] if "steps" in size else max(-size.get("base_drop", 0.0), 0.0)
    for side, batter, lost in (("front", front, 0.0), ("back", back, raised)):
        haunch = np.ravel(size.get("haunch", {}).get(side, 0.0))[-1]
        formed = formed + (height - haunch - lost) * np.hypot(1.0, batter)
    return concrete * area + forms * (formed + ends * area)
