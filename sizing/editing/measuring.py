"""The dimensions that give an outline, if any do."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

import shapely

from ...errors import InputError
from ...geom.parts import Parts, Side
from ...geom.section import Ring, bounds
from ...importers.text.validation import validate
from ...model.project import Wall
from ...model.schema.wall import DimensionsTable
from ...model.shapes import shape_of
from ..target_wall import Data

_NEAR = 0.0005  # m


def dimensions_of(parts: Parts, kind: str, footing: Ring | None = None) -> Data | None:
    """None unless the wall that they give has this very outline."""
    for guess in _guesses(parts, footing):
        with suppress(InputError):
            shape = shape_of(validate(DimensionsTable, guess), kind)
            made = shapely.union_all([shapely.Polygon(ring) for ring in shape if ring])
            apart = shapely.hausdorff_distance(made.boundary, shapely.Polygon(parts.outline).boundary)
            if apart < _NEAR and bool(shape.footing) == bool(footing):
                return guess
    return None


def main_dimensions(parts: Parts) -> Data:
    """Those that any outline has."""
    sizes = {"height": parts.height, "toe": parts.toe_length, "heel": parts.heel_length, "stem_top": parts.crest_width}
    return {key: _mm(value) for key, value in sizes.items() if value}


def measured(wall: Wall) -> Data:
    return dimensions_of(wall.parts, wall.kind, wall.footing) or main_dimensions(wall.parts)


def _guesses(parts: Parts, footing: Ring | None) -> Iterator[Data]:
    front, back = parts.front, parts.back
    (x0, y0), (x1, y1) = front.chord
    batter, found = round((x1 - x0) / (y1 - y0), 6) + 0.0, main_dimensions(parts)
    level = parts.root_level
    stem = found | {"stem_bottom": _mm(parts.root_width)} | ({"front_batter": batter} if batter else {})
    if front.slab or back.slab:
        stem["base_thickness"] = _mm(level)
    for name, side in (("toe", front), ("heel", back)):
        if side.slab and abs(side.slab[1][1] - level) > _NEAR:
            stem[f"{name}_tip_thickness"] = _mm(side.slab[1][1])
    if haunch := {name: _legs(side) for name, side in (("front", front), ("back", back)) if side.haunch}:
        stem["haunch"] = haunch
    yield {**stem, **_underside(parts)}
    (x0, y0), (x1, y1) = back.chord  # where steps cut the stem's foot away
    del stem["stem_bottom"]
    yield stem | _underside(parts) | {"back_batter": round((x0 - x1) / (y1 - y0), 6) + 0.0}
    if footing:
        found["base_thickness"] = _mm(bounds(footing)[3])
    yield found | {"front_batter": batter}


def _legs(side: Side) -> list[float]:
    left, _, right, top = bounds(side.haunch)
    return [_mm(max(side.root[0] - left, right - side.root[0])), _mm(top - side.root[1])]


def _underside(parts: Parts) -> Data:
    if parts.key:
        left, bottom, right, _ = bounds(parts.key)
        return {"key": {"height": _mm(-bottom), "width": _mm(right - left), "from_toe": _mm(left)}}
    if parts.base_form == "stepped":
        return {"steps": [[_mm(x), _mm(y)] for x, y in parts.underside[2::2]]}
    return {"base_drop": _mm(-parts.underside[-1][1])} if parts.base_form == "inclined" else {}


def _mm(length: float) -> float:
    return round(length, 4) + 0.0
