"""The figures of global slip."""

from __future__ import annotations

import math

from ...analysis.slip.factor_map import FactorMap
from ...analysis.slip.loads import ground_loads
from ...analysis.slip.results import Analysis, MethodResult
from ...analysis.slip.site import Extent
from ...language import fixed
from ...model.project import Project
from ..drawing.model import DIMENSION, Drawing, Label, PaperView, Style
from ..views.slope import (
    OTHER_SLIP,
    draw_critical,
    draw_site,
    draw_slices,
    draw_surface,
    shows_centre,
    site_box,
    site_view,
    slip_points,
)

_ROOM = (165.0, 115.0)
_DEEPEST = 4.0  # heights of the section that its figure goes down
_CELL = 11.0, 6.0
# Warm colours are kept for factors under the required one, so that a failing map cannot look safe.
_FAILING, _PASSING = ("#ee7f6d", "#f7b596", "#fde0c5"), ("#fbf7c6", "#d9efb4", "#b1dfbb", "#a6d4e0", "#c5d3ee")


def section_figure(project: Project, extent: Extent | None, language: str) -> Drawing:
    """The ground that was calculated, down to the bottom of the search."""
    box = site_box(project)
    floor = min(box[1], max(extent.bottom, box[1] - _DEEPEST * (box[3] - box[1]))) if extent else box[1]
    view = site_view((box[0], floor, *box[2:]), (_ROOM[0], 80.0))
    draw_site(view, project, language, box[0], box[2], floor)
    return view.drawing


def surface_figure(project: Project, finding: MethodResult, critical: Analysis, language: str) -> Drawing:
    grid = finding.grid if critical is finding.critical else None
    assert project.site
    others = [deep.surface for deep in finding.deep if deep.surface != critical.surface]
    points = [*slip_points([critical.surface]), *(point for surface in others for point in surface.points)]
    grid = grid if shows_centre(critical.surface) else None
    if grid:
        points += [(float(grid.x[end]), float(grid.y[end])) for end in (0, -1)]
    box = site_box(project, points)
    view = site_view(box, _ROOM)
    if grid:
        _draw_cells(view, grid, _bands(grid, finding.case.required))
    acting = ground_loads(project.site, project.standard.rules, finding.case.seismic)
    draw_site(view, project, language, box[0], box[2], box[1], acting, finding.case.seismic)
    draw_slices(view, critical)
    for surface in others:
        draw_surface(view, surface, OTHER_SLIP)
    draw_critical(view, critical)
    return view.drawing


def _bands(grid: FactorMap, required: float) -> list[tuple[float, str]]:
    """Each colour and the factor under which it is used."""
    least = min((factor for factor in grid.factors.ravel().tolist() if not math.isnan(factor)), default=required)
    failing = [least * 1.03, least * 1.1] if least < required else []
    bands = [
        (round(top, 2), colour) for top, colour in zip(failing, _FAILING, strict=False) if round(top, 2) < required
    ]
    if least < required:
        bands.append((required, _FAILING[len(bands)]))
    tops = [round(max(least, required) * share, 2) for share in (1.03, 1.1, 1.25, 1.5)]
    return [*bands, *zip((*tops, math.inf), _PASSING, strict=True)]


def _paint(factor: float, bands: list[tuple[float, str]]) -> Style:
    return Style("D-BMK-FMAP", 0.1, "#ffffff", next(colour for top, colour in bands if factor < top))


def _draw_cells(view: PaperView, grid: FactorMap, bands: list[tuple[float, str]]) -> None:
    half = float(grid.x[1] - grid.x[0]) / 2
    for y, row in zip(grid.y.tolist(), grid.factors.tolist(), strict=True):
        for x, factor in zip(grid.x.tolist(), row, strict=True):
            if not math.isnan(factor):
                box = (*view.paper((x - half, y - half)), *view.paper((x + half, y + half)))
                view.drawing.rectangle(box, _paint(factor, bands))


def map_figure(grid: FactorMap, required: float) -> Drawing:
    """The grid with its numbers. It is to no scale."""
    drawing, bands, (width, height) = Drawing(), _bands(grid, required), _CELL
    right, top = width * len(grid.x), height * len(grid.y)
    for row, factors in enumerate(grid.factors.tolist()):
        y = (row + 0.5) * height
        drawing.items.append(Label(fixed(float(grid.y[row]), 2), (-1.0, y), height=2.2, anchor="end"))
        for column, factor in enumerate(factors):
            x = column * width
            if not math.isnan(factor):
                drawing.rectangle((x, y - height / 2, x + width, y + height / 2), _paint(factor, bands))
            text = fixed(factor, 3 if factor < 10 else 0) if not factor > 999 else ">999"
            drawing.items.append(Label(text, (x + width / 2, y), height=2.2, anchor="middle"))
    texts = [fixed(x, 2) for x in grid.x.tolist()]
    every = 1 if max(map(len, texts)) <= 6 else 2
    for column in range(0, len(texts), every):
        drawing.items.append(Label(texts[column], ((column + 0.5) * width, -2.3), height=2.2, anchor="middle"))
    drawing.rectangle((0.0, 0.0, right, top), DIMENSION)
    drawing.rectangle(
        ((right - width) / 2, (top - height) / 2, (right + width) / 2, (top + height) / 2), Style("D-BMK-FMAP", 0.5)
    )
    drawing.items += [Label("x (m)", (right / 2, -6.0), anchor="middle"), Label("y (m)", (-1.0, top + 2), anchor="end")]
    for index, (limit, colour) in enumerate(bands):
        y = top - 5.0 * (index + 1)
        drawing.rectangle((right + 4, y, right + 9, y + 4), Style("D-BMK-FMAP", 0.1, "#666666", colour))
        text = f"< {fixed(limit, 2)}" if math.isfinite(limit) else f"≧ {fixed(bands[-2][0], 2)}"
        drawing.items.append(Label(text, (right + 10, y + 2), height=2.2))
    return drawing
