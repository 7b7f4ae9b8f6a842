"""The report's chapter on global slip."""

from __future__ import annotations

import math

import numpy as np

from ...analysis.core.verdict import Check, severity
from ...analysis.slip.results import Analysis, MethodResult, SlipVerdict, SlopeResult, Surface
from ...geom.strata import thinned
from ...language import Text, Words, fixed, named, say, trimmed
from ...model.project import Project
from ...model.schema.slope import SlopeTable
from ..document.amounts import amount
from ..document.math_layout import letter
from ..document.model import Items, Rich
from ..document.wording import comparison
from ..views.slope import site_soils
from .composer import Composer
from .ground_works.liquefaction import write_weakened_layers
from .slope_figures import map_figure, section_figure, surface_figure

_MOST_ROWS, _MOST_POINTS = 300, 40
_SUMMED = ("l_i", "W_i", "We_i", "Hw_i", "Mw_i", "Q_i", "N_i", "S_i", "T_i", "MR_i", "MD_i")
_MOST_COLUMNS = 12  # across an A4 page
_OFF_LINE = 1e-4  # m: a point nearer to the line of its neighbours is not listed


def write_slope(page: Composer, slope: SlopeResult, wall: str | None = None) -> None:
    """The chapter of the shared section, or of that of one `wall` with a ground line of its own."""
    page.heading(1, page.words("slip_chapter") + (f": {wall}" if wall else ""))
    if project := slope.section:
        _conditions(page, project, slope)
        _overview(page, slope)
    page.working((), (check for check in slope.checks if check.section is None))
    worst = {own.case.id: own for own in sorted(slope.findings, key=lambda own: severity(own.check))}
    for finding in slope.findings if page.full else ():
        page.heading(2, page.words("slip_case_method", case=named("case", finding.case.id), method=_method(finding)))
        if project and finding.critical:
            _write_finding(page, project, finding, page.all_cases or finding is worst[finding.case.id])
        else:
            page.working((), [finding.check])


def write_slip_check(page: Composer, slope: SlopeResult, check: Check) -> None:
    """The working that leads to one check, if it is one of this section's."""
    for finding in slope.findings:
        for own, critical in (
            *((part.check, part.critical) for part in finding.parts),
            (finding.check, finding.critical),
        ):
            if own is check and critical and slope.section:
                page.working(critical.steps, [check])
                _write_surface(page, slope.section, finding, critical, [check])
                return


def _method(finding: MethodResult) -> Words:
    """The method, with the reason for a search that the project did not ask for."""
    method = named("section", finding.method)
    return (
        say("report.slip_unasked", method=method, why=named("unasked", finding.unasked)) if finding.unasked else method
    )


def _conditions(page: Composer, project: Project, slope: SlopeResult) -> None:
    page.heading(2, page.words("conditions"))
    page.paragraph("slip_intro", stress=named("stress", slope.stress))
    if slope.reasons:
        page.blocks.append(Items(tuple(map(page.put, slope.reasons))))
    if any(finding.parts for finding in slope.findings):
        page.paragraph("slip_parts")
    if slope.extent and any(finding.mode != "given" for finding in slope.findings):
        page.paragraph("slip_range", **slope.extent._asdict())
    page.figure(page.words("slip_section"), section_figure(project, slope.extent, page.language))
    assert project.site
    points = project.site.surface
    page.paragraph("ground_line", points=_listed(points[:_MOST_POINTS]) + (" …" if len(points) > _MOST_POINTS else ""))
    symbols, rows = ("gamma", "gamma_sub", "phi", "c"), []
    for soil in site_soils(project):
        values = (soil.unit_weight, soil.submerged_unit_weight, soil.friction_angle, soil.cohesion)
        cells = ("－" if v is None else amount(s, v) for s, v in zip(symbols, values, strict=True))
        rows.append([page.soil(soil.name), *cells])
    page.table(page.words("soils"), [page.words("name"), *map(page.column, symbols)], rows, "l")
    if slope.weakened and slope.extent:
        write_weakened_layers(page, slope.weakened, slope.extent)
    if project.slope:
        _extras(page, project.slope)
    if fill := slope.fill:
        kinds = page.words("list", items=tuple(named("fill", kind) for kind in fill.kinds))
        area = "－" if fill.area is None else trimmed(fill.area, 1)
        row = [
            kinds or page.words("slip_fill_ordinary"),
            fixed(fill.height, 2),
            f"{fixed(fill.ground_angle, 1)}°",
            area,
        ]
        headings = [page.words(f"slip_fill{key}") for key in ("", "_height", "_angle", "_area")]
        page.table(page.words("slip_fill"), headings, [row], "l")


def _extras(page: Composer, table: SlopeTable) -> None:
    strengths = {
        name: f"{trimmed(s.cohesion)} / {trimmed(s.friction_angle)}°"
        for name, s in (table.seismic_strength or {}).items()
    }
    given = {
        "slip_ru": table.ru,
        "slip_excess": table.excess_pore_pressure,
        "slip_seismic_ratio": table.seismic_pore_ratio,
    }
    columns = {key: {name: trimmed(value) for name, value in values.items()} for key, values in given.items() if values}
    columns |= {"slip_seismic_strength": strengths} if strengths else {}
    if gains := table.cohesion_gain:
        columns["slip_gain"] = {name: trimmed(gain.rate) for name, gain in gains.items()}
        columns["slip_gain_level"] = {
            name: page.words("slip_gain_top") if gain.level is None else fixed(gain.level, 2)
            for name, gain in gains.items()
        }
    if columns:
        names = dict.fromkeys(name for column in columns.values() for name in column)
        rows = ([page.soil(name), *(column.get(name, "－") for column in columns.values())] for name in names)
        page.table(page.words("slip_pores"), [page.words(key) for key in ("name", *columns)], rows, "l")
    if crack := table.tension_crack:
        depth = say("report.slip_crack_rankine") if crack.depth is None else f"{fixed(crack.depth, 2)} m"
        page.paragraph("slip_crack_given", depth=depth, share=100 * crack.water)
    if support := table.countermeasure:
        way = say("report.slip_along") if support.angle is None else say("report.slip_dipping", angle=support.angle)
        page.paragraph("slip_countermeasure", x=support.x, tip=support.tip, force=support.force, way=way)


def _overview(page: Composer, slope: SlopeResult) -> None:
    rows: list[list[Rich]] = []
    for finding in slope.findings:
        mode = named("mode", finding.mode)
        shared: list[Rich] = [
            page.named("case", finding.case.id),
            amount("kh", finding.case.kh) if finding.case.kh else "－",
            page.put(_method(finding)),
            page.words("slip_tried", mode=mode, count=finding.tried) if finding.tried else page.put(mode),
        ]
        need = amount("P_needed", finding.need.force) if finding.need else "－"
        parts = [(_whose(page, part), part.check) for part in finding.parts] or [("－", finding.check)]
        for index, (whose, check) in enumerate(parts):
            own = [whose, comparison(check) or "－", "" if index else need, page.verdict(check.status)]
            rows.append([*([""] * len(shared) if index else shared), *own])
    keys = "case", "slip_method", "slip_surfaces", "slip_whose", "verdict"
    case, method, surfaces, whose, verdict = map(page.words, keys)
    figures = page.column("F_slip"), page.column("P_needed")
    page.table(
        page.words("slip_results"),
        [case, page.column("kh"), method, surfaces, whose, *figures, verdict],
        rows,
        "lrlllrrc",
    )


def _whose(page: Composer, part: SlipVerdict) -> str:
    return part.wall or page.words("slip_bank")


def _listed(points: tuple[tuple[float, float], ...] | list[list[float]]) -> str:
    return ", ".join(f"({fixed(x, 3)}, {fixed(y, 3)})" for x, y in points)


def _described(surface: Surface) -> Text:
    if surface.radius is None:
        return say("report.slip_polyline", points=_listed(thinned(np.array(surface.points), _OFF_LINE).tolist()))
    return say("report.slip_circle", x=surface.centre[0], y=surface.centre[1], radius=surface.radius)


def _write_finding(page: Composer, project: Project, finding: MethodResult, worked: bool) -> None:
    """The worst surface of all, and then that of the worst wall if it is another. Unless it is `worked`, a surface has
    its figure and its sums, without its slices."""
    critical = finding.critical
    assert critical
    own = [part.check for part in finding.parts if part.critical is critical]
    _write_surface(page, project, finding, critical, own[:1] or [finding.check], worked)
    walls = [part for part in finding.parts if part.wall and part.critical]
    if walls and all(part.critical is not critical for part in walls):
        worst = min(walls, key=lambda part: part.critical.factor if part.critical else math.inf)
        assert worst.critical
        page.heading(4, page.words("slip_of_wall", name=worst.wall))
        _write_surface(page, project, finding, worst.critical, [worst.check], worked)
    page.working((), (part.check for part in finding.parts if not part.critical))
    if finding.deep:
        rows = (
            [", ".join(deep.walls), page.put(_described(deep.surface)), amount("F_slip", deep.factor)]
            for deep in finding.deep
        )
        headings = [page.words("slip_under"), page.words("slip_surfaces"), page.column("F_slip")]
        page.table(page.words("slip_deep"), headings, rows, "ll")
    if need := finding.need:
        page.heading(4, page.words("slip_need"))
        page.paragraph("slip_need_intro", surface=_described(need.surface), factor=need.factor)
        page.working(need.steps)


def _write_surface(
    page: Composer,
    project: Project,
    finding: MethodResult,
    critical: Analysis,
    checks: list[Check],
    worked: bool = True,
) -> None:
    surface = critical.surface
    (x0, y0), (x1, y1) = surface.points[0], surface.points[-1]
    page.paragraph("slip_critical", surface=_described(surface), x0=x0, y0=y0, x1=x1, y1=y1)
    if critical.kv:
        page.paragraph("report.slip_kv_up" if critical.kv > 0 else "report.slip_kv_down", kv=abs(critical.kv))
    page.figure(page.words("slip_figure"), surface_figure(project, finding, critical, page.language))
    if not worked:
        page.working(critical.steps, checks)
        return
    if finding.grid and critical is finding.critical:
        page.figure(page.words("slip_map"), map_figure(finding.grid, finding.case.required))
    if surface.crack:
        page.heading(4, page.words("slip_crack"))
        page.paragraph("report.slip_crack_dry" if surface.crack.water is None else "report.slip_crack_wet", x=x1)
        page.working(critical.crack_steps)
    page.heading(4, page.words("slip_example", number=critical.example + 1))
    page.working(critical.example_steps)
    _slices(page, critical)
    page.heading(4, page.words("slip_factor"))
    page.working(critical.steps, checks)


def _slices(page: Composer, critical: Analysis) -> None:
    columns, count = critical.columns, len(critical.soils)
    names = [name for name in columns if name not in ("alpha", "c", "phi")]
    key = tuple(f"{letter(name).text.replace('_', '')}: {page.words(f'symbol.{name}')}" for name in names)
    page.paragraph("slip_key", items=page.words("list", items=key) if page.language == "ja" else "; ".join(key))
    shown = sorted({*range(0, count, -(-count // _MOST_ROWS)), critical.example})
    if len(shown) < count:
        page.paragraph("slip_slices_cut", count=count, shown=len(shown))
    names = list(columns)
    for part in [names] if len(names) <= _MOST_COLUMNS else [names[: len(names) // 2], names[len(names) // 2 :]]:
        rows = [[str(row + 1), *(amount(name, float(columns[name][row])) for name in part)] for row in shown]
        rows.append(["Σ", *(amount(name, float(columns[name].sum())) if name in _SUMMED else "" for name in part)])
        headings = map(page.column, part)
        page.table(page.words("slip_slices"), [page.words("number"), *headings], rows, "c", total=True)
