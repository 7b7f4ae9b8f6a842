"""断面力図 and 土圧分布図: moment and shear along each member in every load case, and the pressure on a plane."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from ...analysis.earth_pressure.thrust import EarthPressure
from ...analysis.members.diagrams import Diagram
from ...analysis.results import WallResult
from ...geom.profile import distinct
from ...geom.section import Point
from ...geom.tolerances import ROUNDING
from ...language import fixed, trimmed
from ..drawing.model import CURVE, GRID, OUTLINE, Circle, Drawing, Label, Style, text_width
from .composer import Composer
from .figures import round_step

_ENVELOPE = Style("D-BMK", 0.1, "#bbbbbb", "#eceff3")
_PEAK = Style("D-BMK", 0.13, fill="#000000")
_COLOURS = ("#1667b1", "#b3261e", "#1b6e3c", "#9a6700", "#7b3fa0", "#00838f", "#555555")
_SIZES = {True: (52.0, 50.0), False: (62.0, 32.0)}  # mm along and across, by whether the member stands upright
_VISIBLE = 0.005  # what prints as more than zero
_KEY_WIDTH = 150.0  # mm
_PRESSURE_SIZE = 34.0, 42.0
_AT_TOP = 0.002  # of a plane's height: what acts within it is a force on the top, with no pressure to draw
_TABLED_DEPTHS = 8


def write_diagrams(page: Composer, result: WallResult, member: str) -> None:
    strips: dict[str | None, list[tuple[Style, str, Diagram]]] = {}
    for index, case in enumerate(result.cases):
        # Cases that coincide stay apart to the eye: every other one is dashed.
        style = Style("D-BMK", 0.3, _COLOURS[index % len(_COLOURS)], dashed=index % 2 == 1)
        for diagram in case.diagrams:
            if diagram.member == member:
                strips.setdefault(diagram.across, []).append((style, page.put(case.case.name), diagram))
    for across, curves in strips.items():
        styles, names, diagrams = zip(*curves, strict=True)
        first, axis = diagrams[0], page.words("from_root")
        length = result.wall.parts.length_of(first.member)
        charts = (
            _chart(member, length, first.cuts, rows, styles, (axis, title))
            for rows, title in (
                ([diagram.moment for diagram in diagrams], "M (kN·m/m)"),
                ([diagram.shear for diagram in diagrams], "S (kN/m)"),
            )
            if title.startswith("M") or any(map(any, rows))  # there is no shear midway between counterforts
        )
        name = page.named("section", f"{member}-{across}") if across else page.words(f"term.{member}")
        side = page.words("face_back" if member == "stem" else "face_top")
        page.figure(page.words("diagrams", member=name, side=side), *charts, _key(styles, names))


def pressure_charts(page: Composer, pressure: EarthPressure) -> list[Drawing]:
    """The horizontal pressure and its running sum, if there is any."""
    if not pressure.horizontal:
        return []
    plane, diagram = pressure.plane, pressure.diagram.as_at_foot()
    depths, pressures = diagram.total.pressures()
    if depths[1] < _AT_TOP * plane.height:
        depths, pressures = depths[2:], pressures[2:]
    along = distinct(np.linspace(ROUNDING, plane.height, 25), diagram.total.depths[1:])
    curves = (depths, pressures, "p (kN/m²)"), (along, diagram.total.down_to(along)[0][0], "PH (kN/m)")
    axis = page.words("above_foot")
    return [
        _chart(
            "stem", plane.height, (plane.height - z).tolist(), [values.tolist()], [CURVE], (axis, title), _PRESSURE_SIZE
        )
        for z, values, title in curves
    ]


def write_pressure_table(page: Composer, pressure: EarthPressure) -> None:
    """The thrust and its moment down to each depth, where no formula gives them."""
    total = pressure.diagram.as_at_foot().total
    if len(total.depths) > 2:
        depths = pressure.plane.height * np.arange(1, _TABLED_DEPTHS + 1) / _TABLED_DEPTHS
        (thrusts, _), moments = total.down_to(depths)
        rows = ([page.column(key), *(fixed(v, 2) for v in row)] for key, row in (("P_H", thrusts), ("M", moments)))
        headings = [page.words("depth_below_top"), *(fixed(z, 3) for z in depths)]
        page.table(page.words("pressure_table"), headings, rows, "l")


def _chart(
    member: str,
    length: float,
    cuts: Sequence[float],
    rows: Sequence[Sequence[float]],
    styles: Sequence[Style],
    titles: tuple[str, str],
    size: tuple[float, float] | None = None,
) -> Drawing:
    """The member lies as it does in the wall, and moments are drawn on the side in tension."""
    upright = member == "stem"
    along, across = size or _SIZES[upright]
    highs, lows = ([pick(0.0, *values) for values in zip(*rows, strict=True)] for pick in (max, min))
    step = round_step(max(max(highs) - min(lows), 0.1) / 4)
    # Room is left beyond each peak for its value.
    first = math.floor(min(lows) / step - 0.4) if min(lows) <= -_VISIBLE else 0
    last = math.ceil(max(highs) / step + 0.4) if max(highs) >= _VISIBLE or not first else 0

    def at(cut: float, value: float) -> Point:
        x, y = along * cut / length, across * (value / step - first) / (last - first)
        return (y, x) if upright else (along - x if member == "toe" else x, y)

    drawing = Drawing()

    def tick(ends: tuple[Point, Point], value: float) -> None:
        drawing.line(ends, GRID)
        (x, y), (other_x, _) = ends
        below = math.isclose(x, other_x)
        label = (
            Label(trimmed(value), (x, -2.5), anchor="middle")
            if below
            else Label(trimmed(value), (-1.2, y), anchor="end")
        )
        drawing.items.append(label)

    edge = [*zip(cuts, highs, strict=True), *reversed(list(zip(cuts, lows, strict=True)))]
    drawing.line((at(*point) for point in edge), _ENVELOPE, closed=True)
    for index in range(first, last + 1):
        tick((at(0.0, index * step), at(length, index * step)), index * step)
    pitch = round_step(length / 6)
    for index in range(math.floor(length / pitch + ROUNDING) + 1):
        tick((at(index * pitch, first * step), at(index * pitch, last * step)), index * pitch)
    drawing.line((at(0.0, 0.0), at(length, 0.0)), OUTLINE)
    for style, values in sorted(zip(styles, rows, strict=True), key=lambda curve: curve[0].dashed):
        drawing.line(map(at, cuts, values), style)
    width, height = (across, along) if upright else (along, across)
    bottom, side = titles[::-1] if upright else titles
    drawing.items.append(Label(bottom, (width / 2, -6.2), anchor="middle"))
    left = min(label.box[0] for label in drawing.labels)
    drawing.items.append(Label(side, (left - 2.2, height / 2), anchor="middle", upright=True))
    for values, peak in ((highs, max(highs)), (lows, min(lows))):
        if abs(peak) >= _VISIBLE:
            x, y = at(cuts[values.index(peak)], peak)
            drawing.items.append(Circle((x, y), 0.5, _PEAK))
            rightwards = (peak > 0) if upright else x < width / 2
            place = x + (1.2 if rightwards else -1.2), y + (2.0 if upright or peak > 0 else -2.0)
            drawing.write_near(fixed(peak, 2), place, "start" if rightwards else "end")
    return drawing


def _key(styles: Sequence[Style], names: Sequence[str]) -> Drawing:
    drawing, x, y = Drawing(), 0.0, 0.0
    for style, name in zip(styles, names, strict=True):
        width = 13.0 + text_width(name, 2.5)
        if x and x + width > _KEY_WIDTH:
            x, y = 0.0, y - 4.0
        drawing.line(((x, y), (x + 7.0, y)), style)
        drawing.items.append(Label(name, (x + 8.0, y)))
        x += width
    return drawing
