"""A wall's concrete and piles in space, and where its frame lies in the source model."""

from __future__ import annotations

from typing import Literal, NamedTuple

import shapely

from ...geom.regions import solid_rings
from ...geom.section import Point, Ring, bounds, measure
from ...model.project import Wall
from ...model.rules.general import Rules
from ..core.joints import Span, blocks, rib_stations
from ..core.stacking import added_footing
from ..loads.weights import rib_outline

Place = tuple[float, float, float]
Part = Literal["stem", "footing", "rib", "replacement_concrete"]


class Prism(NamedTuple):
    """A piece of concrete: rings of the section, from one station to another."""

    part: Part
    number: int  # of the block or the counterfort, from 1
    rings: tuple[Ring, ...]
    span: Span

    @property
    def volume(self) -> float:
        return sum(measure(ring).area for ring in self.rings) * (self.span[1] - self.span[0])


def prisms(wall: Wall, rules: Rules) -> list[Prism]:
    """A wall's concrete, by block and part."""
    whole = shapely.Polygon(wall.parts.outline)
    left, bottom, right, _ = bounds(wall.parts.outline)
    footing = shapely.Polygon()
    if wall.traits.stacked and (cast := wall.footing or added_footing(wall)):
        footing = shapely.Polygon(cast)
    elif not wall.traits.stacked and (wall.parts.toe_length or wall.parts.heel_length):
        top = max(wall.parts.front.root[1], wall.parts.back.root[1], wall.parts.root_level)
        footing = whole.intersection(shapely.box(left - 1, bottom - 1, right + 1, top))
    shapes: dict[Part, tuple[Ring, ...]] = {"stem": solid_rings(whole - footing), "footing": solid_rings(footing)}
    if block := wall.foundation.table.replacement_concrete:
        shapes["replacement_concrete"] = solid_rings(shapely.box(-block.projection, -block.depth, block.width, 0.0))
    found = [
        Prism(part, number, rings, span)
        for number, span in enumerate(blocks(wall, rules), 1)
        for part, rings in shapes.items()
        if rings
    ]
    if ribs := wall.counterforts:
        rings, half = solid_rings(shapely.Polygon(rib_outline(wall)) - whole), ribs.thickness / 2
        found += [Prism("rib", n, rings, (at - half, at + half)) for n, at in enumerate(rib_stations(wall), 1)]
    return found


def pile_heads(wall: Wall) -> list[Point]:
    """Each pile's x and station."""
    rows = wall.piles.rows if wall.piles else ()
    return [(row.x, wall.length * (index + 0.5) / row.count) for row in rows for index in range(row.count)]


def origin_of(wall: Wall) -> Place:
    """The bottom of the toe at the wall's start, in the source model; or else at the section's own x and y."""
    return *wall.axis.moved(wall.frame.toe[0]).origin, wall.frame.toe[1]
