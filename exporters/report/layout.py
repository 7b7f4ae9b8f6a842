"""The report's chapter on where the walls stand: above one another, and on slopes."""

from __future__ import annotations

from ...analysis.layout import OnSlope, Tier
from ...analysis.results import Results
from ...geom.section import Point, bounds
from ...model.project import Project, Wall
from ..drawing.model import CONCRETE, GROUND, Drawing, PaperView
from ..views.layout import draw_key, draw_slope_line, draw_tier_lines, draw_zones, tier_points
from ..views.slope import site_view
from .composer import Composer


def write_layout(page: Composer, results: Results) -> None:
    layout, project = results.layout, results.project
    if layout.tiers or layout.slopes:
        page.heading(1, page.words("layout_chapter"))
    for tier in layout.tiers:
        names = {"lower": tier.lower.name, "upper": tier.upper.name}
        page.heading(2, page.words("tier_of", **names))
        page.paragraph("tier_unknown" if tier.lower.unknown_structure else "tier_intro", **names)
        page.figure(page.words("tier_figure"), tier_figure(project, tier, page.language))
        page.paragraph("tier_zone", zone=page.named("zone", tier.zone))
        page.working(tier.stage.steps, tier.stage.checks)
    for on in layout.slopes:
        page.heading(2, page.words("on_slope_of", name=on.wall.name))
        page.paragraph("on_slope_intro")
        page.figure(page.words("on_slope_figure"), slope_figure(on))
        page.working(on.stage.steps, on.stage.checks)


def _view(points: list[Point]) -> tuple[PaperView, float, float]:
    left, bottom, right, top = bounds(points)
    return site_view((left - 1.5, bottom, right + 1.5, top), (160.0, 90.0)), left - 1.5, right + 1.5


def _draw_ground(view: PaperView, wall: Wall, left: float, right: float) -> None:
    start, end = sorted(wall.frame.local((x, 0.0))[0] for x in (left, right))
    view.line(map(wall.frame.site, wall.ground.surface.between(start, end).points), GROUND)


def tier_figure(project: Project, tier: Tier, language: str) -> Drawing:
    view, left, right = _view([*tier_points(tier), *tier.lower.on_site, *tier.upper.on_site])
    draw_zones(view, tier)
    _draw_ground(view, tier.lower, left, right)
    for wall in project.walls:
        x0, _, x1, y1 = bounds(wall.on_site)
        if wall.ground.shared and left <= x0 and x1 <= right:
            view.line(wall.on_site, CONCRETE, closed=True)
            x, y = view.paper((wall.frame.site(wall.parts.front.chord[1])[0], y1))
            view.drawing.write_near(wall.name, (x, y + 2.5), "middle")
    draw_tier_lines(view, tier)
    box = view.drawing.box
    draw_key(view, tier, (box[0], box[1] - 5), language)
    return view.drawing


def slope_figure(on: OnSlope) -> Drawing:
    view, left, right = _view([*on.wall.on_site, *map(on.wall.frame.site, on.line)])
    _draw_ground(view, on.wall, left, right)
    view.line(on.wall.on_site, CONCRETE, closed=True)
    draw_slope_line(view, on)
    return view.drawing
