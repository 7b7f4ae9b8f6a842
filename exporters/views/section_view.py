"""The section on a screen: the site, each wall's wedge and reaction in one case, the zones, the slip surfaces."""

from __future__ import annotations

import math
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from ...analysis.global_slip import section_of
from ...analysis.layout import Tier
from ...analysis.results import CaseResult, Results, WallResult
from ...analysis.slip.results import MethodResult, SlopeResult
from ...geom.section import Point, bounds
from ...language import fixed, named, put
from ...model.project import Project, Wall
from ..drawing.model import WEDGE, Box, Drawing, Label, PaperView, Style
from . import overlays
from .cliffs import cliff_points, draw_cliffs
from .fences import FENCE, described_fences, draw_fence
from .foundation import column_outlines, works_outline, works_style
from .layout import ZONES, draw_slope_line, draw_tier_lines
from .liquefaction import draw_zone, zone_on_site
from .slope import LESSER_SLIP, SLIP, draw_site, draw_surface, site_box
from .wall import draw_joints, draw_reaction

_ROUNDING = 1e-6  # of the n of 1:n
_WEDGE = replace(WEDGE, fill="#b3261e24")  # what is under it shows through
_MARGINS = (24.0, 22.0, 20.0, 12.0)  # mm, for the dimensions and the labels
_THUMBNAIL_MARGINS = (3.0, 2.0, 4.0, 2.0)
_FENCE_FILL = "#ece7df"
LAYERS = ("bars", "fence", "strata", "wedge", "moment", "shear", "slip")
"""What can be switched on and off. The wedge comes with the ground's reaction."""
USUAL_LAYERS = tuple(layer for layer in LAYERS if layer != "shear")


class Shown(NamedTuple):
    drawing: Drawing  # with the box's bottom left at its origin
    box: Box  # of the site, in metres: all that the room holds
    project: Project  # with the walls and the site of this section alone


def section_view(
    results: Results,
    wall: Wall | None,
    case: str | None,
    room: Point,
    box: Box | None,
    language: str,
    layers: Collection[str] = USUAL_LAYERS,
) -> Shown:
    """The section in which a wall stands, in so many mm of room; by default, all of it that matters."""
    project, slope = results.project, results.slope
    if wall and not wall.ground.shared:
        own = next((found for found in results.walls if found.name == wall.name), None)
        project, slope = section_of(project, wall, own.soil_map if own else wall.ground.soil_map), own and own.slope
    shared = project is results.project
    walls = {own.name: own for own in project.walls if own.ground.shared}
    cases = [(found, _case(found, case)) for found in results.walls if found.name in walls]
    slips = _slips(slope if "slip" in layers else None)
    wedges = [_wedge(found.wall, solved) for found, solved in cases if solved]
    cliffs = results.cliffs if shared else None
    if box is None:
        points = [point for ring in (*wedges, *(own.on_site for own in walls.values())) for point in ring]
        points += [point for slip in slips if slip.critical for point in slip.critical.surface.points]
        points += [point for own in walls.values() for point in _surroundings(own, layers)]
        points += [point for found, _ in cases if "strata" in layers for ring in _works(found) for point in ring]
        points += cliff_points(project, cliffs) if cliffs else ()
        box = _with_margins(bounds(points) if walls or cliffs else site_box(project, points), room)
    view, box = _view(box, room)
    first = next((solved.case for _, solved in cases if solved), None)
    floor = min(box[1], min(y for _, y in project.site.surface) - 1) if project.site else box[1]
    draw_site(view, project, language, box[0], box[2], floor, seismic=bool(first and first.limits.seismic))
    _finish_soils(view, project, layers, language)
    draw_zone(view, [ring for found, _ in cases for ring in zone_on_site(found)], box, language)
    draw_cliffs(view, cliffs, (box[0], floor, box[2], box[3]), language)
    for tier in results.layout.tiers if shared else ():
        _draw_tier(view, tier)
    for on in results.layout.slopes:
        if on.wall.name in walls:
            draw_slope_line(view, on)
    for ring in filter(None, wedges if "wedge" in layers else ()):
        view.line(ring, _WEDGE, closed=True)
    for found, solved in cases:
        _draw_underside(view, found, solved if "wedge" in layers else None)
        _draw_overlays(view, found, solved, layers, found.wall is wall, language)
    if wall:
        _draw_dimensions(view, wall)
    for slip, style in zip(slips, (SLIP, *[LESSER_SLIP] * len(slips)), strict=False):
        _draw_slip(view, slip, style, language)
    return Shown(view.drawing, box, project)


def close_box(wall: Wall, room: Point) -> Box:
    """A view of one wall alone, with its fence and its dimensions."""
    return _with_margins(bounds([*wall.on_site, *_surroundings(wall, ("fence",))]), room)


def sketch(project: Project, room: Point, language: str) -> Drawing:
    """A new wall before it is sized: its ground, loads, fence and property lines, and only its heights."""
    wall = project.walls[0]
    behind = wall.ground.backfill.points[:-1]
    view = _site_alone(project, language, [*_surroundings(wall, LAYERS), *map(wall.frame.site, behind)], room, _MARGINS)
    overlays.write_soil_constants(view, project, language)
    _draw_heights(view, wall)
    _draw_crest(view, wall, language, fences=True)
    return view.drawing


def thumbnail(project: Project, number: int, room: Point, checked: Collection[WallResult] = ()) -> Drawing:
    """The section in which a wall stands, without words. Only foundation works need a wall to be `checked`."""
    if project.walls and not (wall := project.walls[number]).ground.shared:
        project = section_of(project, wall, wall.ground.soil_map)
    walls = [wall for wall in project.walls if wall.ground.shared]
    under = [wall.frame.site((0.0, -wall.parts.height / 2)) for wall in walls if wall.piles or wall.ground.layers]
    fences = [(wall.frame, fence) for wall in walls for fence in described_fences(wall)]
    tops = [frame.site((fence.x, fence.top)) for frame, fence in fences]
    works = [point for found in checked for ring in _works(found) for point in ring]
    view = _site_alone(project, None, [*under, *tops, *works], room, _THUMBNAIL_MARGINS, loads=False)
    for found in checked:
        _draw_underside(view, found, None)
    for frame, fence in fences:
        draw_fence(view, fence, frame, _FENCE_FILL)
    view.drawing.items[:] = [item for item in view.drawing.items if not isinstance(item, Label)]
    return view.drawing


def _site_alone(
    project: Project, language: str | None, points: list[Point], room: Point, margins: Box, loads: bool = True
) -> PaperView:
    """The site and its walls, in a view that also holds these points."""
    walls = [wall for wall in project.walls if wall.ground.shared]
    points = [*points, *(point for wall in walls for point in wall.on_site)]
    view, box = _view(_with_margins(bounds(points), room, margins) if walls else site_box(project), room)
    floor = min(box[1], min(y for _, y in project.site.surface) - 1) if project.site else box[1]
    draw_site(view, project, language, box[0], box[2], floor, None if loads else ())
    for wall in walls:
        draw_joints(view, wall, wall.frame)
    return view


def _surroundings(wall: Wall, layers: Collection[str]) -> list[Point]:
    """What the view must hold besides a wall: its fence, near property lines, and the strata close under it."""
    height, width = wall.parts.height, wall.parts.base_width
    points = [(fence.x, fence.top) for fence in described_fences(wall) if "fence" in layers]
    points += [(load.x[0], load.y[1]) for load in wall.loads if "fence" in layers]
    points += [(x, 0.0) for x in wall.property_lines if x is not None and -height < x < width + height]
    if "strata" in layers and wall.ground.layers:
        tops = (band.top for band in wall.ground.soil_map.column(width / 2, 0.0, -max(height, width)))
        points += [(0.0, top) for top in tops]
    if "strata" in layers and wall.ground.soundings:
        points.append((0.0, max(min(point.end for point in wall.ground.soundings), -2 * height)))
    return [*map(wall.frame.site, points)]


def _finish_soils(view: PaperView, project: Project, layers: Collection[str], language: str) -> None:
    if "strata" in layers:
        overlays.write_soil_constants(view, project, language)
    else:
        overlays.erase_soils(view)


def _draw_overlays(
    view: PaperView, found: WallResult, solved: CaseResult | None, layers: Collection[str], chosen: bool, language: str
) -> None:
    """Only the chosen wall has labels and force diagrams."""
    draw_joints(view, found.wall, found.wall.frame)
    _draw_crest(view, found.wall, language, "fence" in layers)
    for force in ("moment", "shear"):
        if chosen and solved and force in layers:
            overlays.draw_force_diagrams(view, found.wall, solved, force)
    if "bars" in layers:
        overlays.draw_bars_on_site(view, found, chosen)


def _draw_crest(view: PaperView, wall: Wall, language: str, fences: bool) -> None:
    """The fences and the other horizontal loads on or over a wall's crest, and its property lines."""
    frame, top = wall.frame, wall.parts.height
    anchor = "start" if frame.sign > 0 else "end"
    for fence in described_fences(wall) if fences else ():
        draw_fence(view, fence, frame, _FENCE_FILL)
        x, y = view.paper(frame.site((fence.x, top := fence.top)))
        view.drawing.write_near(put(fence.name, language), (x + 3.0 * frame.sign, y + 2.0), anchor)
    for load in wall.loads if fences else ():
        if load.horizontal > 0 and (level := sum(load.y) / 2) >= wall.parts.height:
            if not load.fence:
                view.line(map(frame.site, ((load.x[0], wall.parts.height), (load.x[0], load.y[1]))), FENCE)
            x, y = view.paper(frame.site((load.x[0], level)))
            view.drawing.arrow((x + 9.0 * frame.sign, y), (x + 1.5 * frame.sign, y))
            words = f"{fixed(load.horizontal, 2)} {'kN' if load.impact else 'kN/m'}"
            view.drawing.write_near(words, (x + 10.0 * frame.sign, y), anchor, up=-1)
    overlays.draw_property_lines(view, wall, frame.toe[1] + top, language)


def _draw_tier(view: PaperView, tier: Tier) -> None:
    for zone, rings in tier.zones.items():
        for ring in rings:
            style = replace(ZONES[zone], fill=f"{ZONES[zone].colour}1c")
            view.line(map(tier.lower.frame.site, ring), style, closed=True)
    draw_tier_lines(view, tier)


def _works(found: WallResult) -> list[list[Point]]:
    """The outlines of a wall's foundation works, on the site."""
    return [[*map(found.wall.frame.site, ring)] for ring in (works_outline(found), *column_outlines(found)) if ring]


def _draw_underside(view: PaperView, found: WallResult, solved: CaseResult | None) -> None:
    """What lies under a wall: its foundation works and the ground's reaction."""
    for ring in _works(found):
        view.line(ring, works_style(found), closed=True)
    if solved and solved.stability:
        draw_reaction(view, solved.stability, 8.0, found.wall.frame)


def _case(result: WallResult, name: str | None) -> CaseResult | None:
    return next((case for case in result.cases if name in (None, case.case.id)), None)


def _slips(slope: SlopeResult | None) -> list[MethodResult]:
    """The worst of each case, the worst of all first."""
    worst: dict[str, MethodResult] = {}
    for finding in sorted(slope.findings if slope else (), key=lambda finding: finding.margin):
        worst.setdefault(finding.case.id, finding)
    return list(worst.values())


def _wedge(wall: Wall, case: CaseResult) -> list[Point]:
    reach = wall.parts.base_width + 4 * wall.parts.height
    ring = case.earth_pressure.wedge if case.earth_pressure else ()
    return [wall.frame.site((min(x, reach), y)) for x, y in ring]


def _with_margins(box: Box, room: Point, margins: Box = _MARGINS) -> Box:
    (left, bottom, right, top), (before, under, after, over) = box, margins
    step = max((right - left) / max(room[0] - before - after, 10), (top - bottom) / max(room[1] - under - over, 10))
    return left - before * step, bottom - under * step, right + after * step, top + over * step


def _view(box: Box, room: Point) -> tuple[PaperView, Box]:
    left, bottom, right, top = box
    scale = max(math.ceil(1000 * max((right - left) / room[0], (top - bottom) / room[1]) - _ROUNDING), 2)
    width, height = (scale * length / 1000 for length in room)
    left, bottom = (left + right - width) / 2, (bottom + top - height) / 2
    view = PaperView(Drawing(scale), (-1000 * left / scale, -1000 * bottom / scale))
    return view, (left, bottom, left + width, bottom + height)


def _draw_dimensions(view: PaperView, wall: Wall) -> None:
    parts, frame = wall.parts, wall.frame
    stops = {0.0, parts.toe_length, parts.base_width - parts.heel_length, parts.base_width}
    view.chain(sorted({round(frame.site((x, 0.0))[0], 6) for x in stops}), frame.toe[1], -16.0)
    _draw_heights(view, wall)


def _draw_heights(view: PaperView, wall: Wall) -> None:
    """The embedment and the exposed height, and beyond them the whole height."""
    (x, base), sign, ground = wall.frame.toe, wall.frame.sign, wall.ground.front_contact[1]
    if ground > view.metres(1.0):
        view.chain((base, base + ground, base + wall.parts.height), x, -9.0 * sign, upright=True)
    view.chain((base, base + wall.parts.height), x, -16.0 * sign, upright=True)


def _draw_slip(view: PaperView, finding: MethodResult, style: Style, language: str) -> None:
    if critical := finding.critical:
        surface = critical.surface
        draw_surface(view, surface, style)
        x, y = view.paper(surface.points[2 * len(surface.points) // 3])
        text = f"{put(named('case', finding.case.id), language)} Fs = {fixed(critical.factor, 3)}"
        anchor = "start" if surface.sign > 0 else "end"
        view.drawing.write_near(text, (x + 2 * surface.sign, y - 2.5), anchor, replace(style, pen=0.13), -1)
