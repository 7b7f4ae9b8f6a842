"""The sheets of the whole section: one that dimensions it (全体断面図), and one of the critical slip surfaces."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING

from ...analysis.global_slip import section_of
from ...analysis.results import Results
from ...geom.section import Point, Ring
from ...language import fixed, named, put, say
from ...model.project import Project
from ..document.amounts import amount
from ..document.soil_names import project_soil_words
from ..document.wording import comparison
from ..drawing.clear_labels import moved_off_lines
from ..drawing.model import TEXT, Box, Drawing, Label, PaperView, Sheet
from ..views.layout import draw_layout, layout_points
from ..views.liquefaction import draw_zone, zone_on_site
from ..views.site_marks import draw_site_marks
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
    slip_points,
)
from ..views.soundings import places_on_site
from .arrange import fitted, room_of, titled
from .paper import BORDERS, LEGAL_SCALE, PaperName, lettering, papers_from
from .ruled_tables import note_block, table_view
from .sheet_frame import draw_frame

if TYPE_CHECKING:
    from ...analysis.slip.results import SlopeResult

_MOST_SOILS = 12  # the report lists them all
_ROUND_VIEW = (24.0, 36.0)  # mm that text and the title add to the section, across and up
_NOTES_WIDTH = 100.0  # mm


def site_sheets(results: Results, language: str) -> list[Sheet]:
    """None for a site that has no tiers, global slip, soundings or ground that liquefies."""
    found, site = [], results.project.site
    if site and (results.slope or results.layout.tiers or site.soundings or _liquefying(results)):
        found += site_sheet(results, language)
    if results.slope:
        found += _slip_sheet(results, results.project, results.slope, "", language)
    for result in results.walls:
        if result.slope and not result.wall.ground.shared:  # it is a section of its own
            own = section_of(results.project, result.wall, result.soil_map)
            found += _slip_sheet(results, own, result.slope, result.name, language)
    return found


def site_sheet(results: Results, language: str) -> list[Sheet]:
    """One sheet, unless its tables are too long for that."""
    project, layout = results.project, results.layout
    shared = layout._replace(slopes=tuple(on for on in layout.slopes if on.wall.ground.shared))
    zone, middle = _liquefying(results), site_box(project)
    levels = (((middle[0] + middle[2]) / 2, y) for ring in zone for _, y in ring)
    box = site_box(project, [*layout_points(shared), *_deepest(project), *levels])

    def draw(view: PaperView) -> Drawing:
        draw_site(view, project, language, box[0], box[2], box[1])
        draw_zone(view, zone, box, language)
        draw_layout(view, results)
        names = {wall.name for wall in project.walls}  # its levels name each wall
        view.drawing.items = [
            one
            for one in view.drawing.items
            if not (isinstance(one, Label) and one.style == TEXT and one.text in names)
        ]
        draw_site_marks(view, results, box, language)
        return view.drawing

    keys = ["units", *(["lines"] if layout.tiers else []), *(["slope"] if shared.slopes else [])]
    notes = [put(say(f"sheet.site_note_{key}"), language) for key in (*keys, *(["wedges"] if results.walls else []))]
    tables = [
        *_tables(language, slip_soils=_soil_rows(project, language), site_layout=list(_layout_rows(results, language)))
    ]
    tables.append(note_block(notes, _NOTES_WIDTH, put(say("sheet.notes"), language)))
    return section_sheets(results, put(say("sheet.site_section"), language), box, draw, tables, language)


def _deepest(project: Project) -> Iterator[Point]:
    """The tips of the piles and the ends of the soundings."""
    for wall in (wall for wall in project.walls if wall.ground.shared):
        yield from (wall.frame.site((row.x, -wall.piles.given.length)) for row in wall.piles.rows) if wall.piles else ()
    yield from ((x, level) for x, point in places_on_site(project) for level in (point.level, point.end))


def _liquefying(results: Results) -> list[Ring]:
    return [ring for result in results.walls if result.wall.ground.shared for ring in zone_on_site(result)]


def _slip_sheet(results: Results, project: Project, slope: SlopeResult, wall: str, language: str) -> list[Sheet]:
    """Each case is shown by the method that governs it."""
    solved = sorted((item for item in slope.findings if item.critical), key=lambda item: item.margin)
    shown = list({item.case.id: item for item in reversed(solved)}.values())
    surfaces = [item.critical.surface for item in shown if item.critical]
    # Where a bank governs, the surfaces that decide the walls' verdicts are shown too.
    own = (part.critical.surface for item in shown for part in item.parts if part.wall and part.critical)
    carrying = [surface for surface in dict.fromkeys(own) if surface not in surfaces]
    if not project.site:
        return []
    box = site_box(project, slip_points([*surfaces, *carrying]))

    def draw(view: PaperView) -> Drawing:
        draw_site(view, project, language, box[0], box[2], box[1])
        for surface in carrying:
            draw_surface(view, surface, OTHER_SLIP)
        for finding in shown:
            assert finding.critical
            if finding is solved[0]:
                draw_slices(view, finding.critical)
            case = put(named("case", finding.case.id), language)
            draw_critical(view, finding.critical, case, SLIP if finding is solved[0] else LESSER_SLIP)
        return moved_off_lines(view.drawing)

    tables = _tables(language, slip_soils=_soil_rows(project, language), slip_factors=_factor_rows(slope, language))
    name = f"{wall}  {put(say('sheet.slip_section'), language)}".strip()
    return section_sheets(results, name, box, draw, list(tables), language)


def section_sheets(
    results: Results,
    name: str,
    box: Box,
    draw: Callable[[PaperView], Drawing],
    tables: Sequence[Drawing],
    language: str,
    for_permit: bool = False,
) -> list[Sheet]:
    """A view of a box of the site, with its tables, at the largest scale that the paper allows.

    One that is `for_permit` takes larger paper, if any will hold it at the scale that the application asks for.
    """
    project, (left, bottom, right, top) = results.project, box
    under = max(table.box[3] - table.box[1] for table in tables)

    def least_on(paper: PaperName) -> float:
        width, height = room_of(BORDERS[paper])
        height = max(height - _ROUND_VIEW[1] - under, height / 3)
        needed = max((right - left) / (width - _ROUND_VIEW[0]), (top - bottom) / height)
        return 1000 * needed / lettering(BORDERS[paper])

    def views(scale: int) -> list[Drawing]:
        view = PaperView(Drawing(scale), (-1000 * left / scale, -1000 * bottom / scale))
        return [titled(draw(view), name), *tables]

    def on(paper: PaperName) -> list[Sheet]:
        choices = [choice for _, choice in results.holds_only_with]
        return [
            draw_frame(sheet, project, name, results.status, language, paper, choices, "site")
            for sheet in fitted(views, BORDERS[paper], least_on(paper), 2 * least_on(paper))
        ]

    for paper in papers_from(project.drawing.paper) if for_permit else ():
        if least_on(paper) <= LEGAL_SCALE and (found := on(paper))[0].scale <= LEGAL_SCALE:
            return found
    return on(project.drawing.paper)


def _tables(language: str, **tables: Sequence[Sequence[str]]) -> Iterator[Drawing]:
    for key, rows in tables.items():
        if len(rows) > 1:
            yield table_view(put(say(f"sheet.{key}"), language), rows, {"slip_soils": 1, "site_layout": 2}.get(key, 3))


def _layout_rows(results: Results, language: str) -> Iterator[list[str]]:
    yield [put(say(key), language) for key in ("sheet.wall", "sheet.site_check", "sheet.site_value", "report.verdict")]
    for tier in results.layout.tiers:
        relation = put(say("sheet.site_zone", lower=tier.lower.name), language)
        yield [tier.upper.name, relation, put(named("zone", tier.zone), language), ""]
    for wall in results.project.walls:
        for check in (check for stage in results.layout.stages_of(wall) for check in stage.checks if check.symbol):
            kind, status = put(named("check", check.kind), language), put(named("status", check.status), language)
            yield [wall.name, kind, comparison(check), status]


def _soil_rows(project: Project, language: str) -> list[list[str]]:
    rows = [[put(say("sheet.slip_soil"), language), "γ (kN/m³)", "c (kN/m²)", "φ"]]
    soils, words = site_soils(project), project_soil_words(project, language)
    for soil in soils[:_MOST_SOILS]:
        values = {"gamma": soil.unit_weight, "c": soil.cohesion, "phi": soil.friction_angle}
        rows.append([words.get(soil.name, soil.name), *(amount(symbol, value) for symbol, value in values.items())])
    if len(soils) > _MOST_SOILS:
        rows.append(["…", "", "", ""])
    return rows


def _factor_rows(slope: SlopeResult, language: str) -> list[list[str]]:
    from ...analysis.slip.results import SlipVerdict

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
