"""地層: the ground that a wall was calculated on, as a figure and as the column under its base."""

from __future__ import annotations

from collections.abc import Callable
from itertools import pairwise

import shapely

from ...analysis.results import WallResult
from ...geom.profile import Profile
from ...geom.regions import solid_rings
from ...language import fixed, trimmed
from ...model.soil_map import Soil
from ..document.amounts import amount
from ..document.soil_names import as_drawn
from ..drawing.model import CONCRETE, WATER, Drawing, PaperView, Style, fitting_scale
from ..drawing.region_names import name_region
from ..views.foundation import depth_below, draw_works, overhang
from ..views.liquefaction import draw_zone, liquefying_zone
from ..views.slope import SOIL_FILLS
from ..views.soundings import draw_logs
from ..views.wall import draw_ground, ground_top
from .composer import Composer

_NAME = Style("D-BGD-TXT", 0.13, "#6b4f2a")
_ROOM = 140.0, 95.0  # mm
_DEEPEST = 5.0  # base widths: about as deep as the load is followed


def write_strata(page: Composer, result: WallResult) -> None:
    """Nothing where the ground is all one soil."""
    if len(result.soil_map.soils) < 2:
        return
    page.figure(page.words("strata_figure"), strata_figure(result, page.language, page.soil))
    strata, rows = result.strata, []
    for band in strata:
        soil, bottom = band.soil, "" if band is strata[-1] else f" {fixed(-band.bottom, 2)}"
        values = amount("gamma", soil.unit_weight), amount("phi", soil.friction_angle), amount("c", soil.cohesion)
        blows = "－" if soil.n_value is None else trimmed(soil.n_value, 1)
        rows.append([f"{fixed(-band.top, 2)} ～{bottom}", page.soil(soil.name), *values, blows])
    headings = [page.words("strata_depth"), page.words("name"), *map(page.column, ("gamma", "phi", "c")), "N"]
    page.table(page.words("strata_table"), headings, rows, "ll")


def strata_figure(result: WallResult, language: str, named: Callable[[str], str]) -> Drawing:
    """`named` puts a soil's name into the reader's words."""
    wall, ground, floor = result.wall, result.soil_map, _floor(result)
    margin = max(wall.parts.height, -0.7 * floor, overhang(result) + 1.0)
    left, right = -margin, max(x for x, _ in wall.parts.outline) + margin
    view = PaperView(Drawing(fitting_scale(right - left, ground_top(wall, left, right) - floor, _ROOM)))
    shown = wall.ground.surface.below(left, right, floor).difference(shapely.Polygon(wall.parts.outline))
    pieces: dict[Soil, list[shapely.Polygon]] = {}
    regions: dict[Soil, list[shapely.Geometry]] = {}
    for soil, region in ground.regions():
        regions.setdefault(as_drawn(soil), []).append(region)
    for index, (soil, own) in enumerate(regions.items()):
        fill = SOIL_FILLS[index % len(SOIL_FILLS)]
        for ring in solid_rings(shapely.union_all(own).intersection(shown)):
            view.line(ring, Style("D-BGD-HCH", 0.13, "#9b8562", fill), closed=True)
            pieces.setdefault(soil, []).append(shapely.Polygon(ring))
    draw_zone(view, liquefying_zone(result), (left, floor, right, wall.parts.height), language)
    if not result.works.replaced:
        draw_works(view, result)
    view.line(wall.parts.outline, CONCRETE, closed=True)
    for row in wall.piles.rows if wall.piles else ():
        _draw_pile(view, result, row.x)
    draw_ground(view, wall, left, right)
    if (line := wall.ground.groundwater.normal) and (
        water := Profile.through(line).between(left, right)
    ).y.min() > floor:
        view.line(water.points, WATER)
    draw_logs(
        view, [(point.x, point) for point in wall.ground.soundings if point.x is not None], (left, floor, right, 0.0)
    )
    changes = (band.bottom for band, under in pairwise(result.strata) if as_drawn(band.soil) != as_drawn(under.soil))
    if stops := [level for level in changes if floor < level < 0]:
        view.chain([*reversed(stops), 0.0], left, -7, upright=True)
    for soil, own in pieces.items():
        name_region(view, named(soil.name), own, _NAME)
    return view.drawing


def _draw_pile(view: PaperView, result: WallResult, x: float) -> None:
    assert result.wall.piles
    radius, tip = result.wall.piles.given.diameter / 2, -result.wall.piles.given.length
    view.line(((x - radius, 0.0), (x + radius, 0.0), (x + radius, tip), (x - radius, tip)), CONCRETE, closed=True)


def _floor(result: WallResult) -> float:
    """A little under the piles' tips, or under the last boundary that the load may reach."""
    B, piles = result.wall.parts.base_width, result.wall.piles
    tops = (-band.top for band in result.strata if -band.top < _DEEPEST * B)
    deepest = max(B / 2, depth_below(result), piles.given.length if piles else 0.0, *tops)
    return -deepest - max(1.0, 0.2 * deepest)
