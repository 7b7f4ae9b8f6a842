"""The cliffs on a view of the whole section: cut and fill, the faces, the lines of the order and of an ordinance."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ...analysis.cliffs.results import Cliff, CliffFindings, CliffPart, HouseFinding
from ...geom.profile import Profile
from ...geom.regions import solid_rings
from ...geom.section import Point, bounds
from ...language import fixed, named, put, say, trimmed
from ...model.project import Project
from ..drawing.model import SOIL, Box, Label, PaperView, Shape, Style
from .slope import draw_site

_FILL = Style("D-BGD-FILL", 0.13, "#c98b84", "#f9dcd9")
_CUT = Style("D-BGD-CUT", 0.13, "#c9b45a", "#fff6bf")
_EXISTING = Style("D-BGD-EXST", 0.25, "#555555", dashed=True)
_FACES = {
    "open": Style("D-BMK-CLF1", 1.0, "#b3261e"),
    "held": Style("D-BMK-CLF2", 1.0, "#1b6e3c"),
    "bare": Style("D-BMK-CLF3", 1.0, "#9a6700"),
}
_JOINING = Style("D-BMK-LINE", 0.25, "#1667b1", dashed=True)
_ORDINANCE = Style("D-BMK-ORD", 0.25, "#6a3d9a", dashed=True, chain=True)
_HOUSE = Style("D-BGD-BLDG", 0.35, "#333333")
_MOST_ROWS = 4  # of dimensions under the section
_STOREY, _ROOF = 2.5, 1.0  # m: a house is drawn so high, whatever it is


def cliff_points(project: Project, found: CliffFindings) -> list[Point]:
    """What a view should show: the cliffs, the walls, the houses and the reaches; failing those, the ground."""
    ground = Profile.through(found.finished)
    points = [point for cliff in (*found.cliffs, *found.reaches) for point in (cliff.foot, cliff.top)]
    points += [(x, ground.height(x)) for reach in found.reaches for x in reach.span]
    points += [point for wall in project.walls if wall.ground.shared for point in wall.on_site]
    points += [point for own in found.houses for point in (*_house(ground, own), *_footing(ground, own))]
    return points or list(found.finished)


def cliff_box(project: Project, found: CliffFindings) -> Box:
    """Those points with some ground round them, and both lines of the ground."""
    left, bottom, right, top = bounds(cliff_points(project, found))
    margin = max(0.06 * (right - left), 1.5)
    left, right = left - margin, right + margin
    lines = (Profile.through(line).between(left, right) for line in (found.finished, found.existing) if line)
    levels = [bottom, top, *(y for line in lines for y in line.y.tolist())]
    return left, min(levels) - margin, right, max(levels)


def draw_cliff_section(view: PaperView, project: Project, found: CliffFindings, box: Box, language: str) -> None:
    """The site with its cliffs, their dimensions and a key."""
    draw_site(view, project, language, box[0], box[2], box[1])
    draw_cliffs(view, found, box, language)
    floor = view.paper(box[:2])[1]
    ground = Profile.through(found.finished)
    for number, reach in enumerate(found.reaches):
        stops = [(x, min(ground.height(x), ground.height(x, -1))) for x in sorted({*reach.span, reach.foot[0]})]
        view.measure(stops, floor - 7 - 7 * (number % _MOST_ROWS), name=reach.name)
    x, y = view.paper(box[:2])[0], floor - 8 - 7 * min(len(found.reaches), _MOST_ROWS)
    for key, style in _key(found):
        if style.fill:
            view.drawing.rectangle((x, y - 1.3, x + 8, y + 1.3), style)
        else:
            view.drawing.line(((x, y), (x + 8, y)), style)
        view.drawing.items.append(label := Label(put(say(f"sheet.cliff_key_{key}"), language), (x + 9.5, y)))
        x = label.box[2] + 4
        if x > view.paper(box[2:])[0] - 35:
            x, y = view.paper(box[:2])[0], y - 5


def _key(found: CliffFindings) -> Iterator[tuple[str, Style]]:
    if found.existing:
        yield from (("existing", _EXISTING), ("fill", _FILL), ("cut", _CUT))
    shown = {_face_kind(part) for cliff in found.cliffs for part in cliff.parts}
    yield from ((name, style) for name, style in _FACES.items() if name in shown)
    if any(cliff.benches for cliff in found.cliffs):
        yield "joining", _JOINING
    if found.reaches:
        yield "ordinance", _ORDINANCE


def draw_cliffs(view: PaperView, found: CliffFindings | None, box: Box, language: str) -> None:
    """On a view that already shows the site."""
    if found is None:
        return
    ground = Profile.through(found.finished)
    if found.existing:
        _draw_earthworks(view, ground, Profile.through(found.existing), box)
    for cliff in found.cliffs:
        _draw_cliff(view, cliff, found.angle, language)
    for reach in found.reaches:
        view.line(reach.safe_line, _ORDINANCE)
        for x in reach.span:
            level = ground.height(x)
            view.line(((x, level), (x, level + view.metres(8))), _ORDINANCE)
            text = put(say("sheet.cliff_reach", name=reach.name), language)
            view.drawing.write_near(text, view.paper((x, level + view.metres(10))), "middle", _ORDINANCE)
    _draw_houses(view, ground, found, language)
    _name_old_walls(view, ground, found, language)


def _draw_houses(view: PaperView, ground: Profile, found: CliffFindings, language: str) -> None:
    for own in {own.house: own for own in found.houses}.values():
        view.line(_house(ground, own), _HOUSE)
        middle = (own.house.left + own.house.right) / 2
        view.drawing.write_near(own.house.name, view.paper((middle, ground.height(middle) + _STOREY / 2)), "middle")
        if footing := _footing(ground, own):
            view.line(footing, _HOUSE)
    for own in found.houses:
        if own.footing and own.footing.depth and own.reach:
            (x, y), depth = own.footing.ground, own.footing.depth
            view.line((own.footing.origin, (x, y - depth)), _ORDINANCE)
            tip, text = view.paper((x, y - depth)), put(say("sheet.cliff_depth", depth=1000 * depth), language)
            view.drawing.leader(text, tip, (tip[0] + 5 * own.reach.sign, tip[1] - 9))


def _name_old_walls(view: PaperView, ground: Profile, found: CliffFindings, language: str) -> None:
    for old in found.old_walls:
        if old.wall.span:
            x = sum(old.wall.span) / 2
            text = put(
                say("sheet.cliff_old_wall", name=old.wall.name, structure=named("structure", old.wall.structure)),
                language,
            )
            point = view.paper((x, (ground.height(x) + ground.height(x, -1)) / 2))
            view.drawing.leader(text, point, (point[0] + 6, point[1] - 9))


def _draw_earthworks(view: PaperView, after: Profile, before: Profile, box: Box) -> None:
    """The tints go over the soils, and under the walls and the words."""
    left, floor, right, _ = box
    new, old = (line.below(left, right, floor).buffer(0) for line in (after, before))
    tints = [
        Shape(tuple(map(view.paper, ring)), style, True)
        for shape, style in ((new.difference(old), _FILL), (old.difference(new), _CUT))
        for ring in solid_rings(shape)
    ]
    items = view.drawing.items
    soils = (at + 1 for at, item in enumerate(items) if isinstance(item, Shape) and item.style.layer == SOIL.layer)
    place = max(soils, default=0)
    items[place:place] = tints
    view.line(before.between(left, right).points, _EXISTING)


def _face_kind(part: CliffPart) -> str:
    if part.open or (part.cover and part.cover.standing == "unfit"):
        return "open"
    return "held" if part.cover and part.cover.holds else "bare"


def _draw_cliff(view: PaperView, cliff: Cliff, angle: float, language: str) -> None:
    for part in cliff.parts:
        view.line(part.points, _FACES[_face_kind(part)])
    anchor, (x0, y0) = "end" if cliff.sign > 0 else "start", cliff.foot
    if cliff.benches:
        x, level = cliff.benches[-1].upper_foot[0], min(cliff.benches[-1].line_level, cliff.top[1] + 1.0)
        run = min(abs(x - x0), (level - y0) / math.tan(math.radians(angle)))
        view.line((cliff.foot, end := (x0 + cliff.sign * run, level)), _JOINING)
        view.drawing.write_near(
            f"{trimmed(angle, 1)}°", view.paper(((x0 + end[0]) / 2, (y0 + level) / 2)), style=_JOINING, up=-1
        )
    at = view.paper(cliff.foot)[0] - 6 * cliff.sign
    view.measure([cliff.foot, cliff.top], at, upright=True)
    view.drawing.write_near(cliff.name, (at, view.paper(cliff.top)[1] + 3), "middle")
    for part in cliff.parts:
        if not part.cover and part.height > view.metres(5):
            (xa, ya), (xb, yb) = part.points[0], part.points[-1]
            x, y = view.paper(((xa + xb) / 2, (ya + yb) / 2))
            text = f"{put(named('work', part.work), language)} {fixed(part.angle, 1)}°"
            view.drawing.write_near(text, (x - 2 * cliff.sign, y + 1.5), anchor)


def _house(ground: Profile, found: HouseFinding) -> list[Point]:
    left, right = found.house.left, found.house.right
    plot = ground.between(left, right)
    eaves = float(plot.y.max()) + _STOREY
    return [plot.points[0], (left, eaves), ((left + right) / 2, eaves + _ROOF), (right, eaves), plot.points[-1]]


def _footing(ground: Profile, found: HouseFinding) -> list[Point]:
    """The depth that the project gives, under the whole house."""
    if not (depth := found.house.footing_depth):
        return []
    plot = ground.between(found.house.left, found.house.right).points
    return [plot[0], *((x, y - depth) for x, y in plot), plot[-1]]
