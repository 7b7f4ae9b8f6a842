"""The zones, lines and wedges of a layout, on the whole section and in the project's own coordinates."""

from __future__ import annotations

from ...analysis.layout import Layout, OnSlope, Tier, Zone
from ...analysis.results import Results
from ...geom.section import Point
from ...language import named, put
from ..drawing.model import WEDGE, Circle, PaperView, Style

ZONES: dict[Zone, Style] = {
    "independent": Style("D-BMK-ZON1", 0.13, "#1b6e3c", "#dcefe2"),
    "interacting": Style("D-BMK-ZON2", 0.13, "#9a6700", "#fbefcf"),
    "not-allowed": Style("D-BMK-ZON3", 0.13, "#b3261e", "#f9dcd9"),
}
_LINE = Style("D-BMK-LINE", 0.35, "#1667b1", dashed=True)
_POINT = Style(_LINE.layer, 0.18, _LINE.colour, _LINE.colour)


def tier_points(tier: Tier) -> list[Point]:
    return [tier.lower.frame.site(point) for rings in tier.zones.values() for ring in rings for point in ring]


def layout_points(layout: Layout) -> list[Point]:
    """The ends of the lines at θ from the feet of slopes. Those of tiers lie between the walls."""
    return [on.wall.frame.site(point) for on in layout.slopes for point in on.line]


def draw_zones(view: PaperView, tier: Tier) -> None:
    for zone, rings in tier.zones.items():
        for ring in rings:
            view.line(map(tier.lower.frame.site, ring), ZONES[zone], closed=True)


def draw_tier_lines(view: PaperView, tier: Tier) -> None:
    site, top = tier.lower.frame.site, tier.toe[1] + tier.upper.parts.height
    for name, ((x0, y0), (x1, y1)) in tier.lines.items():
        share = min(1.0, (top - y0) / (y1 - y0))
        end = site((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
        view.line((site((x0, y0)), end), _LINE)
        x, y = view.paper(end)
        view.drawing.write_near(name, (x + 2 * tier.lower.frame.sign, y + 2), "middle", _LINE)
    _mark(view, site(tier.toe), "P")


def draw_slope_line(view: PaperView, on: OnSlope) -> None:
    foot, top = map(on.wall.frame.site, on.line)
    view.line((foot, top, on.wall.frame.site((0.0, on.line[1][1]))), _LINE)
    _mark(view, top, "A")


def _mark(view: PaperView, point: Point, name: str) -> None:
    x, y = view.paper(point)
    view.drawing.items.append(Circle((x, y), 0.7, _POINT))
    view.drawing.write_near(name, (x, y - 3), "middle", _LINE, up=-1)


def draw_key(view: PaperView, tier: Tier, at: Point, language: str) -> None:
    """What the colours mean, in a column down from a place on the paper."""
    shown: list[Zone] = [zone for zone, rings in tier.zones.items() if rings]
    for row, zone in enumerate(shown):
        x, y = at[0], at[1] - 4.5 * row
        view.drawing.rectangle((x, y - 1.5, x + 6, y + 1.5), ZONES[zone])
        view.drawing.write_near(put(named("zone", zone), language), (x + 7.5, y), up=-1)


def draw_layout(view: PaperView, results: Results) -> None:
    """For the sheet: the lines at θ, and each wall's wedge in its first load case."""
    for tier in results.layout.tiers:
        draw_tier_lines(view, tier)
    for on in results.layout.slopes:
        if on.wall.ground.shared:
            draw_slope_line(view, on)
    for result in results.walls:
        pressure = result.cases[0].earth_pressure if result.cases else None
        if pressure and pressure.wedge and result.wall.ground.shared:
            reach = result.wall.parts.base_width + 4 * result.wall.parts.height
            ring = (result.wall.frame.site((min(x, reach), y)) for x, y in pressure.wedge)
            view.line(ring, Style(WEDGE.layer, 0.18, WEDGE.colour), closed=True)
