"""Views of the whole section, in the project's own coordinates, that the report and the sheet both show."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
import shapely

from ...geom.profile import Profile
from ...geom.section import Point, Ring, bounds
from ...geom.site_regions import outside, soil_shapes
from ...geom.strata import thinned
from ...geom.tolerances import HAIR
from ...language import fixed, trimmed
from ...model.project import LINE_WIDTH, Project, Soil, Surcharge, Wall
from ...model.soil_map import SoilMap
from ..document.soil_names import as_drawn, project_soil_words
from ..drawing.model import CONCRETE, GROUND, GUIDE, LOAD, WATER, Box, Circle, Drawing, PaperView, Style, fitting_scale
from ..drawing.region_names import name_region
from .piles import draw_piles_on_site
from .soundings import draw_logs, places_on_site

if TYPE_CHECKING:
    from ...analysis.slip.results import Analysis, Surface

SLIP = Style("D-BMK-SLIP", 0.5, "#b3261e")
LESSER_SLIP = Style(SLIP.layer, 0.35, "#6a3d9a")
OTHER_SLIP = Style("D-BMK-SLP2", 0.25, "#6a3d9a", dashed=True)
SLICE = Style("D-BMK-SLCE", 0.1, "#8a5a55")
SUPPORT = Style("D-STR-STR2", 0.7, "#1b6e3c")
_LAYER_TEXT = Style("D-BGD-TXT", 0.13, "#6b4f2a")
SOIL_FILLS = ("#f3e9d2", "#dfe6cf", "#e6d3c3", "#d8dde8", "#efe0a8", "#d5c9b4", "#e7d5e3", "#cfe3de")
_MOST_SLICES = 200  # more would print as a smear
_LEAST_SIDE = 1e-3  # m: a lower side of a slice is not drawn


def site_soils(project: Project) -> list[Soil]:
    return list(project.site.soil_map.soils) if project.site else []


def site_box(project: Project, points: Iterable[Point] = ()) -> Box:
    """What a view should show: the slope, the walls and these points, with some ground round them."""
    from ...analysis.slip.site import features

    site = project.site
    assert site
    left, bottom, right, top = features(project, site._replace(surcharges=()))
    left, bottom, right, top = bounds([(left, bottom), (right, top), *points])
    margin = max(0.08 * (right - left), 0.3 * (top - bottom), 1.0)
    return left - margin, bottom - margin / 2, right + margin, top


def site_view(box: Box, room: tuple[float, float], corner: Point = (0.0, 0.0)) -> PaperView:
    """A new drawing at a scale that fits the box in the room, with the box's bottom left at a corner of the paper."""
    left, bottom, right, top = box
    drawing = Drawing(fitting_scale(right - left, top - bottom, room))
    return PaperView(drawing, (corner[0] - 1000 * left / drawing.scale, corner[1] - 1000 * bottom / drawing.scale))


def draw_site(
    view: PaperView,
    project: Project,
    language: str | None,
    left: float,
    right: float,
    floor: float | None = None,
    loads: Iterable[Surcharge] | None = None,
    seismic: bool = False,
) -> None:
    """Soils down to `floor`, the ground, the water, the walls and the loads: by default, all of them. Without a
    language the soils are not named."""
    from ...analysis.slip.site import site_walls

    site = project.site
    if site is None:
        return
    floor = site_box(project)[1] if floor is None else floor
    window = _Window(PaperView(view.drawing, view.paper((left, floor))), left, right, floor)
    near, walls = window.view, site_walls(project)
    ground = window.cut(site.surface)
    concrete = [window.moved(ring) for wall in walls for ring in (wall.on_site, wall.block_on_site) if ring]
    regions = _draw_soils(window, site.soil_map, ground, concrete)
    for ring in concrete:
        near.line(ring, CONCRETE, closed=True)
    for wall in walls:
        draw_piles_on_site(view, wall, floor)
    for part in outside(ground, concrete):
        near.line(part, GROUND)
    if water := site.groundwater.line(seismic):
        _draw_water(near, window.cut(water))
    _draw_marks(view, project, walls, window)
    draw_logs(view, places_on_site(project), (left, floor, right, 0.0))
    spans = [
        load._replace(start=load.start - left, end=load.end - left)
        for load in (site.surcharges if loads is None else loads)
    ]
    _draw_loads(near, Profile.through(ground), concrete, spans)
    if language:
        words = project_soil_words(project, language)
        for soil, pieces in regions.items():
            name_region(near, words.get(soil.name, soil.name), pieces, _LAYER_TEXT)


class _Window(NamedTuple):
    """The part of a section that is drawn. Rounding errors in survey coordinates would leave slivers, so its shapes are
    cut with the window's bottom left as their origin."""

    view: PaperView
    left: float
    right: float
    floor: float

    def moved(self, points: Iterable[Point]) -> tuple[Point, ...]:
        return tuple((round(x - self.left, 6), round(y - self.floor, 6)) for x, y in points)

    def cut(self, line: Iterable[Point]) -> tuple[Point, ...]:
        part = Profile.through(self.moved(line)).between(0.0, self.right - self.left)
        return tuple(map(tuple, thinned(np.column_stack((part.x, part.y)), self.view.metres(0.02)).tolist()))


def _draw_soils(
    window: _Window, soils: SoilMap, ground: Ring, concrete: list[Ring]
) -> dict[Soil, list[shapely.Polygon]]:
    """Fill each soil's polygons, and return them."""
    parts = [(window.cut(one.top), None) if one.top else (None, window.moved(one.points)) for one in soils.layers]
    shapes = soil_shapes(ground, parts, concrete, (0.0, window.right - window.left, 0.0))
    found: dict[Soil, list[shapely.Polygon]] = {}
    for soil, own in zip((soils.fill, *(layer.soil for layer in soils.layers)), shapes, strict=True):
        found.setdefault(as_drawn(soil), []).extend(own)
    pieces = [(index, piece) for index, own in enumerate(found.values()) for piece in own]
    # A piece that fills a hole in another is drawn after it.
    for index, piece in sorted(pieces, key=lambda pair: -shapely.Polygon(pair[1].exterior).area):
        style = Style("D-BGD-HCH", 0.13, "#9b8562", SOIL_FILLS[index % len(SOIL_FILLS)])
        window.view.line(((x, y) for x, y in shapely.get_coordinates(piece.exterior)[:-1].tolist()), style, closed=True)
    return {soil: own for soil, own in found.items() if own}


def _draw_marks(view: PaperView, project: Project, walls: Sequence[Wall], window: _Window) -> None:
    """The bottom, any countermeasure, and the walls' names."""
    site, (_, left, right, floor) = project.site, window
    assert site
    if site.bottom is not None and site.bottom >= floor:
        view.line(((left, site.bottom), (right, site.bottom)), GUIDE)
    if support := project.slope and project.slope.countermeasure:
        top = Profile.through(site.surface).height(support.x)
        if left < support.x < right and support.tip < top:
            view.line(((support.x, top), (support.x, max(support.tip, floor))), SUPPORT)
    for wall in walls:
        x0, _, x1, y1 = bounds(wall.on_site)
        if left <= x0 and x1 <= right:
            x, y = view.paper((wall.frame.site(wall.parts.front.chord[1])[0], y1))
            anchor = "end" if wall.frame.sign > 0 else "start"
            view.drawing.write_near(wall.name, (x - 1.5 * wall.frame.sign, y), anchor)


def _draw_water(view: PaperView, line: tuple[Point, ...]) -> None:
    profile = Profile.through(line)
    floor = Profile(profile.x, -profile.y).capped(0.0)  # what lies under the view is left off
    for part in outside([(x, -y) for x, y in floor.points], [((-1, -1), (-1, HAIR), (1e7, HAIR), (1e7, -1))]):
        view.line(part, WATER)
    for share in (0.04, 0.96):
        if (level := profile.height(at := share * line[-1][0])) > 0:
            x, y = view.paper((at, level))
            mark = Style(WATER.layer, 0.18, WATER.colour)
            view.drawing.line(((x, y), (x - 1, y + 1.7), (x + 1, y + 1.7)), mark, closed=True)


def _draw_loads(view: PaperView, ground: Profile, walls: list[tuple[Point, ...]], loads: list[Surcharge]) -> None:
    thickness, drawn, labels = view.metres(1.8), [], []
    for load in loads:
        start, end = max(load.start, 0.0), min(load.end, float(ground.x[-1]))
        if start < end and load.is_line:
            x, y = view.paper((start, ground.height(start)))
            view.drawing.arrow((x, y + 8), (x, y))
            view.drawing.write_near(f"{trimmed(load.pressure * LINE_WIDTH, 3)} kN/m", (x, y + 10), "middle")
        elif start < end:
            row = 1 + max((row for a, b, row in drawn if a < end and start < b), default=-1)
            drawn.append((start, end, row))
            lift = view.metres(0.4) + row * thickness
            lines = outside(ground.between(start, end).points, walls)
            for line in lines:
                band = [*((x, y + lift) for x, y in line), *((x, y + lift + thickness) for x, y in line[::-1])]
                view.line(band, LOAD, closed=True)
            middle = (start + end) / 2
            if lines:
                labels.append((load.pressure, (middle, ground.height(middle) + lift + thickness + view.metres(2.0))))
    for pressure, at in labels:
        view.drawing.write_near(f"q = {trimmed(pressure)} kN/m²", view.paper(at), "middle")


def slip_points(surfaces: Sequence[Surface]) -> list[Point]:
    """What a view of these critical surfaces must hold: their centres too, unless they lie far off."""
    centres = [surface.centre for surface in surfaces if shows_centre(surface)]
    return [*(point for surface in surfaces for point in surface.points), *centres]


def shows_centre(surface: Surface) -> bool:
    left, bottom, right, top = bounds(surface.points)
    return surface.radius is not None and surface.radius < 1.3 * max(right - left, top - bottom)


def draw_slices(view: PaperView, analysis: Analysis) -> None:
    if len(analysis.tops) <= _MOST_SLICES:
        for (x, y), top in zip(analysis.surface.points, analysis.tops.tolist(), strict=True):
            if top > y + _LEAST_SIDE:
                view.line(((x, y), (x, top)), SLICE)


def draw_surface(view: PaperView, surface: Surface, style: Style) -> None:
    view.line(map(tuple, thinned(np.array(surface.points), view.metres(0.005)).tolist()), style)
    if crack := surface.crack:
        x, y = surface.points[-1]
        view.line(((x, y), (x, crack.top)), style)
        if crack.water is not None:
            beside = x + surface.sign * view.metres(0.6)
            view.line(((beside, y), (beside, crack.water)), Style(WATER.layer, 0.5, WATER.colour))


def draw_critical(view: PaperView, analysis: Analysis, name: str = "", style: Style = SLIP) -> None:
    surface, mark = analysis.surface, Style(style.layer, 0.13, style.colour)
    draw_surface(view, surface, style)
    text = f"{name} Fs = {fixed(analysis.factor, 3)}".strip()
    if shows_centre(surface):
        view.line(
            (surface.points[0], surface.centre, surface.points[-1]), Style(style.layer, 0.13, style.colour, dashed=True)
        )
        x, y = view.paper(surface.centre)
        view.drawing.items.append(Circle((x, y), 0.6, mark))
        view.drawing.write_near(text, (x, y + 2.8), "middle", mark)
    else:
        x, y = view.paper(surface.points[len(surface.points) // 2])
        view.drawing.write_near(text, (x + 2 * surface.sign, y - 2.5), "start" if surface.sign > 0 else "end", mark, -1)
