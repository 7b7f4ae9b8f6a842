"""The A3 sheet of the whole section: soils, water, walls, loads and the critical slip surfaces."""

from __future__ import annotations

from ...analysis.results import Results
from ...analysis.slip.results import SlopeResult
from ...language import fixed, named, put, say
from ..document.math_layout import amount
from ..document.wording import comparison
from ..drawing.model import Drawing, Label
from ..views.layout import draw_layout, layout_points
from ..views.slope import (
    LESSER_SLIP,
    SLIP,
    draw_critical,
    draw_site,
    draw_slices,
    site_box,
    site_soils,
    site_view,
    slip_points,
)
from .sheet_frame import BORDER, ROW, draw_frame, draw_table

_WIDTH, _TOP = 360.0, 258.0
_MOST_SOILS = 12  # the report lists them all


def site_sheet(results: Results, language: str) -> Drawing:
    project, slope = results.project, results.slope
    name = put(say("sheet.site_section"), language)
    tables = {
        "slip_soils": _soil_rows(results, language),
        "slip_factors": _factor_rows(slope, language) if slope else [],
    }
    tables_top = max(50.0, BORDER[1] + ROW * max(map(len, tables.values())) + 11)
    sheet = Drawing()
    if project.site:
        # Each case is shown by the method that governs it.
        solved = (
            sorted((item for item in slope.findings if item.critical), key=lambda item: item.margin) if slope else []
        )
        shown = list({item.case.id: item for item in reversed(solved)}.values())
        points = layout_points(results.layout._replace(slopes=()))
        box = left, bottom, right, top = site_box(project, [*points, *slip_points(shown)])
        room = _WIDTH, _TOP - tables_top - 8
        scale = site_view(box, room).drawing.scale
        corner = 210 - 500 * (right - left) / scale, _TOP - room[1] / 2 - 500 * (top - bottom) / scale
        view = site_view(box, room, corner)
        sheet = view.drawing
        sheet.items.append(Label(f"{name}  S=1:{scale}", (210.0, 278.0), height=5.0, anchor="middle"))
        draw_site(view, project, left, right, bottom)
        draw_layout(view, results)
        for finding in shown:
            assert finding.critical
            if finding is solved[0]:
                draw_slices(view, finding.critical)
            case = put(named("case", finding.case.id), language)
            draw_critical(view, finding.critical, case, SLIP if finding is solved[0] else LESSER_SLIP)
    for (key, rows), x, columns in zip(tables.items(), (15.0, 135.0), (1, 2), strict=True):
        if len(rows) > 1:
            draw_table(sheet, put(say(f"sheet.{key}"), language), (x, tables_top), rows, columns)
    draw_frame(sheet, project.title, name, results.status, language)
    return sheet


def _soil_rows(results: Results, language: str) -> list[list[str]]:
    rows = [[put(say("sheet.slip_soil"), language), "γ (kN/m³)", "c (kN/m²)", "φ"]]
    soils = site_soils(results.project)
    for soil in soils[:_MOST_SOILS]:
        values = {"gamma": soil.unit_weight, "c": soil.cohesion, "phi": soil.friction_angle}
        rows.append([soil.name, *(amount(symbol, value) for symbol, value in values.items())])
    if len(soils) > _MOST_SOILS:
        rows.append(["…", "", "", ""])
    return rows


def _factor_rows(slope: SlopeResult, language: str) -> list[list[str]]:
    case, method, verdict = (put(say(key), language) for key in ("report.case", "report.slip_method", "report.verdict"))
    rows = [[case, method, "kh", "x", "y", "r", "Fs", verdict]]
    for finding in slope.findings:
        surface = finding.critical and finding.critical.surface
        circle = (
            [fixed(value, 2) for value in (*surface.centre, surface.radius)]
            if surface and surface.radius
            else ["-"] * 3
        )
        names = (("case", finding.case.id), ("section", finding.method), ("status", finding.check.status))
        case, method, verdict = (put(named(*name), language) for name in names)
        rows.append([case, method, fixed(finding.case.kh, 2), *circle, comparison(finding.check) or "-", verdict])
    return rows
