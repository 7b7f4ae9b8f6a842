"""Filling a shape with lines, and finding places in it for a leader."""

from __future__ import annotations

import shapely

from ...geom.section import Point, Ring, bounds
from ..drawing.model import PaperView, Style


def draw_hatched(view: PaperView, ring: Ring, edge: Style, hatch: Style, pitch: float = 3.0) -> None:
    """Lines at 45°, `pitch` paper mm apart along the level."""
    (left, bottom, right, top), step = bounds(ring), view.metres(pitch)
    starts = [left - (top - bottom) + step * index for index in range(int((right - left + top - bottom) / step) + 1)]
    lines = shapely.MultiLineString([((x, bottom), (x + top - bottom, top)) for x in starts])
    view.line(ring, edge, closed=True)
    draw_lines(view, lines.intersection(shapely.make_valid(shapely.Polygon(ring))), hatch)


def draw_lines(view: PaperView, shape: shapely.Geometry, style: Style) -> list[list[Point]]:
    """Draws the lines among the parts of a shape, and returns them."""
    parts = (part for part in shapely.get_parts(shape) if isinstance(part, shapely.LineString) and part.length)
    lines = [[(x, y) for x, y in part.coords] for part in parts]
    for line in lines:
        view.line(line, style)
    return lines


def points_in(ring: Ring, shares: tuple[float, ...] = (0.5, 0.7, 0.3, 0.85)) -> list[Point]:
    """Points in the middle of a layer's thickness, at shares of its length from the left or the bottom."""
    shape, (left, bottom, right, top) = shapely.make_valid(shapely.Polygon(ring)), bounds(ring)
    lying = right - left > 2 * (top - bottom)
    cuts = (
        shapely.LineString(((x, bottom), (x, top)) if lying else ((left, y), (right, y))).intersection(shape)
        for x, y in ((left + k * (right - left), bottom + k * (top - bottom)) for k in shares)
    )
    points = [cut.centroid for cut in cuts if isinstance(cut, shapely.LineString) and cut.length]
    return [(point.x, point.y) for point in points or [shape.representative_point()]]
