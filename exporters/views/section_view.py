"""The section on a screen: the site, each wall's wedge and reaction in one case, the zones, the slip surfaces."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import NamedTuple

from ...analysis.global_slip import section_of
from ...analysis.layout import Tier
from ...analysis.results import CaseResult, Results, WallResult
from ...analysis.slip.results import MethodResult, SlopeResult
from ...geom.section import Point, bounds
from ...language import fixed, named, put
from ...model.project import Project, Wall
from ..drawing.model import WEDGE, Box, Drawing, PaperView, Style
from .foundation import works_outline, works_style
from .layout import ZONES, draw_slope_line, draw_tier_lines
from .slope import LESSER_SLIP, SLIP, draw_site, draw_surface, site_box
from .wall import draw_reaction

_ROUNDING = 1e-6  # of the n of 1:n
_WEDGE = replace(WEDGE, fill="#b3261e24")  # what is under it shows through
_MARGINS = (20.0, 22.0, 20.0, 12.0)  # mm, for the dimensions and the labels


class Shown(NamedTuple):
    drawing: Drawing  # with the box's bottom left at its origin
    box: Box  # of the site, in metres: all that the room holds
    project: Project  # with the walls and the site of this section alone


def section_view(
    results: Results, wall: Wall | None, case: str | None, room: Point, box: Box | None, language: str
) -> Shown:
    """The section in which a wall stands, in so many mm of room; by default, all of it that matters."""
    project, slope = results.project, results.slope
    if wall and not wall.ground.shared:
        own = next((found for found in results.walls if found.name == wall.name), None)
        project, slope = section_of(project, wall, own.soil_map if own else wall.ground.soil_map), own and own.slope
    shared = project is results.project
    walls = {own.name: own for own in project.walls if own.ground.shared}
    cases = [(found, _case(found, case)) for found in results.walls if found.name in walls]
    slips = _slips(slope)
    wedges = [_wedge(found.wall, solved) for found, solved in cases if solved]
    if box is None:
        points = [point for ring in (*wedges, *(own.on_site for own in walls.values())) for point in ring]
        points += [point for slip in slips if slip.critical for point in slip.critical.surface.points]
        box = _with_margins(bounds(points) if walls else site_box(project, points), room)
    view, box = _view(box, room)
    first = next((solved.case for _, solved in cases if solved), None)
    floor = min(box[1], min(y for _, y in project.site.surface) - 1) if project.site else box[1]
    draw_site(view, project, box[0], box[2], floor, seismic=bool(first and first.limits.seismic))
    for tier in results.layout.tiers if shared else ():
        _draw_tier(view, tier)
    for on in results.layout.slopes:
        if on.wall.name in walls:
            draw_slope_line(view, on)
    for ring in filter(None, wedges):
        view.line(ring, _WEDGE, closed=True)
    for found, solved in cases:
        _draw_underside(view, found, solved)
    if wall:
        _draw_dimensions(view, wall)
    for slip, style in zip(slips, (SLIP, *[LESSER_SLIP] * len(slips)), strict=False):
        _draw_slip(view, slip, style, language)
    return Shown(view.drawing, box, project)


def _draw_tier(view: PaperView, tier: Tier) -> None:
    for zone, rings in tier.zones.items():
        for ring in rings:
            style = replace(ZONES[zone], fill=f"{ZONES[zone].colour}1c")
            view.line(map(tier.lower.frame.site, ring), style, closed=True)
    draw_tier_lines(view, tier)


def _draw_underside(view: PaperView, found: WallResult, solved: CaseResult | None) -> None:
    """What lies under a wall: its piles, its foundation works and the ground's reaction."""
    _draw_piles(view, found.wall)
    if works := works_outline(found):
        view.line(map(found.wall.frame.site, works), works_style(found), closed=True)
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


def _with_margins(box: Box, room: Point) -> Box:
    (left, bottom, right, top), (before, under, after, over) = box, _MARGINS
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
    view.chain((frame.toe[1], frame.toe[1] + parts.height), frame.toe[0], -9.0 * frame.sign, upright=True)


def _draw_piles(view: PaperView, wall: Wall) -> None:
    if wall.piles:
        half, tip = wall.piles.given.diameter / 2, -wall.piles.given.length
        for x in (row.x for row in wall.piles.rows):
            corners = (x - half, 0.0), (x - half, tip), (x + half, tip), (x + half, 0.0)
            view.line(map(wall.frame.site, corners), Style("D-STR", 0.25, fill="#d9dde2"), closed=True)


def _draw_slip(view: PaperView, finding: MethodResult, style: Style, language: str) -> None:
    if critical := finding.critical:
        surface = critical.surface
        draw_surface(view, surface, style)
        x, y = view.paper(surface.points[2 * len(surface.points) // 3])
        text = f"{put(named('case', finding.case.id), language)} Fs = {fixed(critical.factor, 3)}"
        anchor = "start" if surface.sign > 0 else "end"
        view.drawing.write_near(text, (x + 2 * surface.sign, y - 2.5), anchor, replace(style, pen=0.13), -1)
