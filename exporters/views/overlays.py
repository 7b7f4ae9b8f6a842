"""What the section on a screen can lay over its site: bars, force diagrams, property lines and the soils' constants."""

from __future__ import annotations

from dataclasses import replace

from ...analysis.members.diagrams import Diagram
from ...analysis.results import CaseResult, WallResult
from ...geom.bends import rounded
from ...geom.lines import at_level
from ...geom.parts import Parts
from ...geom.section import Point
from ...language import fixed, put, say, trimmed
from ...model.project import Project, Soil, Wall
from ..document.soil_names import project_soil_words
from ..drawing.model import BAR, BAR_END, CURVE, Circle, Dimension, Label, LeaderLine, PaperView, Style, collide
from .surroundings import PROPERTY_LINE
from .wall import targets_on

_SOIL_NAMES, _SOIL_FILLS = "D-BGD-TXT", "D-BGD-HCH"  # the layers on which the site has them
_BAR, _FINE_BAR = replace(BAR, pen=0.25), replace(BAR, pen=0.1)
_DIAGRAM = Style(CURVE.layer, 0.25, CURVE.colour, f"{CURVE.colour}38")
_DIAGRAM_DEPTH = 11.0  # paper mm, at the greatest value
_LINE = 3.2  # paper mm from one line of text to the next
_FIGURES = 20.0  # paper mm round a base that its dimensions and its reaction take up
_VISIBLE = 0.05  # what prints as more than zero
_SMALLEST_LABELLED = 28.0  # paper mm of a wall's height, under which labels would hide it
# For each face: where along its bar a leader starts, and how many paper mm behind and above that its text stands.
_LEADERS = {
    "stem_front": (0.93, (12.0, -1.0)),
    "stem_back": (0.72, (10.0, -1.0)),
    "base_top": (0.85, (9.0, 6.0)),
    "base_bottom": (0.93, (10.0, 2.0)),
}


def _is_large(view: PaperView, wall: Wall) -> bool:
    return wall.parts.height > view.metres(_SMALLEST_LABELLED)


def draw_bars_on_site(view: PaperView, result: WallResult, labelled: bool) -> None:
    """A wall that is drawn small has its main bars alone, without labels."""
    site, large = result.wall.frame.site, _is_large(view, result.wall)
    for mark in (mark for mark in result.marks if large or mark.role.startswith(tuple(_LEADERS))):
        for path in mark.copies:
            view.line(map(site, rounded(path, mark.radius)), _BAR if large else _FINE_BAR)
        view.drawing.items += [Circle(view.paper(site(dot)), 0.25, BAR_END) for dot in mark.dots]
    if labelled and large and result.bars:
        for face, bars in result.bars.mats.items():
            marks = [mark for mark in result.marks if mark.role.startswith(face) and mark.path]
            if marks and face in _LEADERS:
                share, (across, up) = _LEADERS[face]
                ends = (point for mark in marks for point in targets_on(mark.path, (share, 1 - share)))
                x, y = view.paper(site(max(ends, key=lambda point: point[face.startswith("stem")])))
                view.drawing.leader(str(bars), (x, y), (x + result.wall.frame.sign * across, y + up))


def draw_force_diagrams(view: PaperView, wall: Wall, solved: CaseResult, force: str) -> None:
    """The "moment" or the "shear" along each member, all to one scale. A plain wall has its thrust line instead."""
    if solved.thrust_line and force == "moment":
        inside = (level for level in solved.thrust_line.levels if abs(level.resultant) < wall.parts.height)
        view.line((wall.frame.site((level.front + level.resultant, level.y)) for level in inside), CURVE)
    diagrams = {diagram.member: diagram for diagram in reversed(solved.diagrams)}
    rows = [(diagram, getattr(diagram, force)) for diagram in diagrams.values()]
    greatest = max((abs(value) for _, values in rows for value in values), default=0.0)
    for diagram, values in rows:
        peak = max(values, key=abs, default=0.0)
        if abs(peak) < _VISIBLE:
            continue
        scale, cuts = min(view.metres(_DIAGRAM_DEPTH), wall.parts.height / 4) / greatest, diagram.cuts
        places = [(cuts[0], 0.0), *zip(cuts, values, strict=True), (cuts[-1], 0.0)]
        ring = [wall.frame.site(_beside(wall.parts, diagram, cut, value * scale, peak)) for cut, value in places]
        view.line(ring, _DIAGRAM, closed=True)
        if _is_large(view, wall):
            _write_peak(view, wall, diagram, ring[1 + values.index(peak)], peak, force)


def _beside(parts: Parts, diagram: Diagram, cut: float, offset: float, peak: float) -> Point:
    """A point off the face that the peak puts in tension."""
    if diagram.member == "stem":
        x, y = at_level((parts.back if peak > 0 else parts.front).chord, parts.root_level + cut)
        return x + offset, y
    x = parts.back.root[0] + cut if diagram.member == "heel" else parts.front.root[0] - cut
    return x, (parts.root_level if peak > 0 else 0.0) + offset


def _write_peak(view: PaperView, wall: Wall, diagram: Diagram, at: Point, peak: float, force: str) -> None:
    x, y = view.paper(at)
    way = wall.frame.sign * (-1 if diagram.member == "toe" else 1)
    lift = 2.0 if diagram.member == "stem" or peak > 0 else -2.0
    text = f"{'M' if force == 'moment' else 'S'} = {fixed(abs(peak), 1)}"
    view.drawing.write_near(text, (x + way * 1.5, y + lift), "start" if way > 0 else "end", CURVE)


def draw_property_lines(view: PaperView, wall: Wall, top: float, language: str) -> None:
    """From under the wall's base up to the level `top` of the site."""
    for x, side in zip(wall.limits, (-wall.frame.sign, wall.frame.sign), strict=True):
        if x is not None:
            view.line(((x, wall.frame.toe[1] - view.metres(10.0)), (x, top + view.metres(7.0))), PROPERTY_LINE)
            at, words = view.paper((x, top)), put(say("sheet.property_line"), language)
            view.drawing.write_near(words, (at[0] + side, at[1] + 6.0), "start" if side > 0 else "end", PROPERTY_LINE)


def write_soil_constants(view: PaperView, project: Project, language: str) -> None:
    """Under the name of each soil of a site that is already drawn. A thin stratum has room for its name alone."""
    if project.site is None:
        return
    soils, items = project.site.soil_map, view.drawing.items
    words = project_soil_words(project, language)
    by_name = {words.get(soil.name, soil.name): soil for soil in soils.soils}
    for index, label in enumerate(list(items)):
        if isinstance(label, Label) and label.style.layer == _SOIL_NAMES and (soil := by_name.get(label.text)):
            has_leader = isinstance(items[index - 1], LeaderLine)
            x, y = label.at if has_leader else _off_dimensions(view, project, soil, label.at)
            items[index] = replace(label, at=(x, y))
            constants = f"γ={trimmed(soil.unit_weight, 1)} φ={trimmed(soil.friction_angle, 1)}°"
            constants += f" c={trimmed(soil.cohesion, 1)}" if soil.cohesion else ""
            under = replace(label, text=constants, at=(x, y - _LINE))
            if not any(collide(under.box, other.box) for other in view.drawing.labels):
                items.append(under)


def _off_dimensions(view: PaperView, project: Project, soil: Soil, at: Point) -> Point:
    """A name that lies among the figures under a base goes behind the wall, if its soil is there too."""
    assert project.site
    x, y = (view.metres(own - origin) for own, origin in zip(at, view.origin, strict=True))
    for wall in (wall for wall in project.walls if wall.ground.shared):
        (across, up), room = wall.frame.local((x, y)), view.metres(_FIGURES)
        if -room < up < 0 and -room < across < wall.parts.base_width + room:
            moved = wall.frame.site((wall.parts.base_width + room, min(up, -room / 2)))
            if project.site.soil_map.column(moved[0], moved[1], moved[1] - view.metres(_LINE))[0].soil == soil:
                return view.paper(moved)
    return at


def erase_soils(view: PaperView) -> None:
    """The fills and names of the soils of a site that is already drawn."""
    view.drawing.items[:] = [
        item
        for item in view.drawing.items
        if isinstance(item, Dimension) or item.style.layer not in (_SOIL_NAMES, _SOIL_FILLS)
    ]
