"""自重 and 土圧: the weights by the coordinate method, and each distinct earth pressure."""

from __future__ import annotations

from collections.abc import Callable

from ...analysis.earth_pressure.thrust import EarthPressure
from ...analysis.loads.weights import Body
from ...analysis.results import CaseResult, WallResult
from ...geom.section import Section
from ...language import fixed, trimmed
from ..document.math_layout import Atom
from ..document.model import Rich
from .composer import Composer
from .diagrams import write_pressure_diagram
from .figures import bodies_figure, thrust_curve, wedge_figure

_LONGEST_TABLE = 60


def write_weights(page: Composer, result: WallResult) -> None:
    page.heading(2, page.words("weights"))
    page.paragraph("coordinate_method")
    _coordinates(page, page.words("term.concrete"), result.section)
    shown = {result.section}
    states: dict[tuple[Body, ...], list[CaseResult]] = {}
    for case in result.cases:
        if case.bodies:
            states.setdefault(case.bodies, []).append(case)
    for bodies, cases in states.items():
        page.heading(3, _names(page, cases))
        page.figure(page.words("parts"), bodies_figure(result.wall, bodies, cases[0].case.water))
        rows = []
        for number, body in enumerate(bodies, 1):
            name, section = f"({number}) {page.words(f'term.{body.kind}')}", body.section
            if section not in shown and len(section.ring) <= _LONGEST_TABLE:
                _coordinates(page, name, section)
                shown.add(section)
            product = f"{fixed(section.area, 3)} × {trimmed(body.unit_weight, 3)}"
            rows.append([name, product, fixed(body.weight, 2), *(fixed(value, 3) for value in section.centroid)])
        headings = [
            page.words("part"),
            (Atom("symbol", "A"), " × ", Atom("symbol", "γ")),
            page.column("W"),
            *_axes("c"),
        ]
        page.table(page.words("weights"), headings, rows, "l")


def _axes(subscript: str) -> list[Rich]:
    return [(Atom("symbol", f"{axis}_{subscript}"), " (m)") for axis in "xy"]


def _coordinates(page: Composer, name: str, section: Section) -> None:
    rows: list[list[Rich]] = [
        [str(number), *(fixed(value, 3) for value in (*share.corner, share.area, share.moment_x, share.moment_y))]
        for number, share in enumerate(section.shares, 1)
    ]
    rows.append(["Σ", "", "", *(fixed(value, 3) for value in (section.area, section.moment_x, section.moment_y))])
    moments = [(Atom("symbol", f"G_{axis}"), " (m³)") for axis in "xy"]
    page.table(
        page.words("coordinates_of", name=name), ["i", *_axes("i"), page.column("A"), *moments], rows, "c", total=True
    )
    x, y = section.centroid
    page.paragraph("centroid", gy=section.moment_y, gx=section.moment_x, area=section.area, x=x, y=y)


def _names(page: Composer, cases: list[CaseResult]) -> str:
    return page.words("list", items=tuple(case.case.name for case in cases))


def write_pressures(page: Composer, result: WallResult) -> None:
    if not result.cases:
        return
    page.heading(2, page.words("pressures"))
    if pressure := next(filter(None, (case.earth_pressure for case in result.cases)), None):
        page.paragraph("by_third" if pressure.diagram.third else "by_diagram")
    pressure_sections(page, result, lambda case: case.earth_pressure, 3)
    for case in result.cases:
        if case.earth_pressure is None:
            page.heading(3, page.put(case.case.name))
            page.working((), case.stopped)


def pressure_sections(
    page: Composer, result: WallResult, pick: Callable[[CaseResult], EarthPressure | None], level: int
) -> None:
    """Cases that share an earth pressure share its section."""
    shared: dict[EarthPressure, list[CaseResult]] = {}
    for case in result.cases:
        if pressure := pick(case):
            shared.setdefault(pressure, []).append(case)
    for pressure, cases in shared.items():
        page.heading(level, _names(page, cases))
        plane = page.words("virtual_back" if pressure.in_soil else "wall_back")
        x, y = pressure.plane.foot
        page.paragraph("pressure_intro", method=page.named("method", pressure.method), plane=plane, x=x, y=y)
        if pressure.peak:
            drawings = wedge_figure(result.wall, cases[0].case, pressure), thrust_curve(pressure.peak)
            page.figure(page.words("wedge_reference" if pressure.closed_form else "wedge"), *drawings)
        page.working(
            pressure.steps, [check for check in cases[0].stopped if pressure.doubt and check.reason == pressure.doubt]
        )
        write_pressure_diagram(page, pressure)
