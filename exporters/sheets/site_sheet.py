"""The A3 sheet of the whole section: soils, water, walls, loads and the critical slip surfaces."""

from __future__ import annotations

from ...analysis.results import Results
from ...analysis.slip.results import SlipVerdict, SlopeResult
from ...language import fixed, named, put, say
from ..document.math_layout import amount
from ..document.wording import comparison
from ..drawing.model import Drawing, Label, Sheet
from ..views.layout import draw_layout, layout_points
from ..views.slope import (
    LESSER_SLIP,
    OTHER_SLIP,
    SLIP,
    draw_critical,
    draw_site,
    draw_slices,
    draw_surface,
    site_box,
    site_soils,
    site_view,
    slip_points,
)
from .paper import BORDER
from .ruled_tables import ROW, draw_table
from .sheet_frame import draw_frame

_WIDTH, _TOP = 360.0, 258.0
_MOST_SOILS = 12  # the report lists them all


def site_sheet(results: Results, language: str) -> Sheet:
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
        surfaces = [item.critical.surface for item in shown if item.critical]
        # Where a bank governs, the surfaces that decide the walls' verdicts are shown too.
        own = (part.critical.surface for item in shown for part in item.parts if part.wall and part.critical)
        carrying = [surface for surface in dict.fromkeys(own) if surface not in surfaces]
        points = layout_points(results.layout._replace(slopes=()))
        box = left, bottom, right, top = site_box(project, [*points, *slip_points([*surfaces, *carrying])])
        room = _WIDTH, _TOP - tables_top - 8
        scale = site_view(box, room).drawing.scale
        corner = 210 - 500 * (right - left) / scale, _TOP - room[1] / 2 - 500 * (top - bottom) / scale
        view = site_view(box, room, corner)
        sheet = view.drawing
        sheet.items.append(Label(f"{name}  S=1:{scale}", (210.0, 278.0), height=5.0, anchor="middle"))
        draw_site(view, project, left, right, bottom)
        draw_layout(view, results)
        for surface in carrying:
            draw_surface(view, surface, OTHER_SLIP)
        for finding in shown:
            assert finding.critical
            if finding is solved[0]:
                draw_slices(view, finding.critical)
            case = put(named("case", finding.case.id), language)
            draw_critical(view, finding.critical, case, SLIP if finding is solved[0] else LESSER_SLIP)
    for (key, rows), x, columns in zip(tables.items(), (15.0, 110.0), (1, 3), strict=True):
        if len(rows) > 1:
            draw_table(sheet, put(say(f"sheet.{key}"), language), (x, tables_top), rows, columns)
    choices = (choice for _, choice in results.holds_only_with)
    return draw_frame(sheet, project, name, results.status, language, choices=choices, kind="site")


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
    rows = [[case, method, put(say("report.slip_whose"), language), "kh", "x", "y", "r", "Fs", verdict]]
    for finding in slope.findings:
        case, method = put(named("case", finding.case.id), language), put(named("section", finding.method), language)
        parts = [part for part in finding.parts if any(part.check is check for check in finding.checks)]
        for part in parts or [SlipVerdict("-", finding.check, finding.critical)]:
            surface = part.critical and part.critical.surface
            circle = (
                [fixed(v, 2) for v in (*surface.centre, surface.radius)] if surface and surface.radius else ["-"] * 3
            )
            whose = part.wall or put(say("report.slip_bank"), language)
            verdict = comparison(part.check) or "-", put(named("status", part.check.status), language)
            rows.append([case, method, whose, fixed(finding.case.kh, 2), *circle, *verdict])
    return rows
