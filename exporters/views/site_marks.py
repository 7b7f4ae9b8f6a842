"""What makes the whole section a drawing to set out from: heights, widths, levels, set-backs and angles."""

from __future__ import annotations

import math
from collections.abc import Iterator

import shapely

from ...analysis.core.formula import Stage
from ...analysis.results import Results
from ...geom.lines import length
from ...geom.profile import Profile
from ...geom.section import Point
from ...language import put, say, trimmed
from ...model.project import Wall
from ..drawing.callouts import Callouts
from ..drawing.clear_labels import moved_off_lines
from ..drawing.model import DIMENSION, GUIDE, Box, Label, PaperView
from .dimensions import FIRST_ROW, NEXT_ROW
from .hatching import draw_lines
from .subject import LeaderNote
from .surroundings import EXISTING, PROPERTY_LINE, gradient, points_on, slopes_of

_ARC = 12.0  # paper mm: the radius of an angle's arc
_SHORTEST_NAMED = 14.0  # paper mm: a shorter slope has no gradient written on it
_MOST_SLOPES = 6


def draw_site_marks(view: PaperView, results: Results, window: Box, language: str) -> None:
    """Over a section that is already drawn."""
    project, (left, bottom, right, _) = results.project, window
    assert project.site

    def words(key: str, **arguments: object) -> str:
        return put(say(f"sheet.{key}", **arguments), language)

    from ...analysis.slip.site import site_walls

    walls, named = site_walls(project), list[LeaderNote]()
    datum = math.floor(bottom)
    view.line(((left, datum), (right, datum)), GUIDE)
    x, y = view.paper((left, datum))
    view.drawing.items.append(Label(f"DL={trimmed(datum)}.000", (x - 1.5, y), anchor="end"))
    for wall in walls:
        _draw_wall(view, wall, language)
        named += _levels(wall, language)
        named += _draw_lines(view, wall, window, language)
    named += _draw_layout(view, results, words("set_back"))
    concrete = shapely.union_all([shapely.Polygon(wall.on_site).buffer(0.05) for wall in walls])
    every = slopes_of(Profile.through(project.site.surface), left, right)
    slopes = [one for one in every if concrete.intersection(shapely.LineString(one)).length < length(one) / 2]
    slopes = sorted(slopes, key=length, reverse=True)[:_MOST_SLOPES]
    slopes = [slope for slope in slopes if length(slope) > view.metres(_SHORTEST_NAMED)]
    for point in dict.fromkeys(point for slope in slopes for point in slope):
        if not concrete.intersects(shapely.Point(point)):
            named.append(LeaderNote(words("site_ground", level=point[1]), [point], 0))
    for slope in slopes:
        view.measure(slope, y - FIRST_ROW)
    view.drawing.items = moved_off_lines(view.drawing).items
    notes = Callouts(view.drawing)
    for slope in slopes:
        notes.along(gradient(slope), view.paper(slope[0]), view.paper(slope[1]))
    for text, targets, side in named:
        notes.point(text, [view.paper(point) for point in targets], side)


def _draw_layout(view: PaperView, results: Results, set_back: str) -> list[LeaderNote]:
    """Each set-back under that name, and each angle θ."""
    named = []
    for tier in results.layout.tiers:
        site = tier.lower.frame.site
        origin, theta = next(iter(tier.lines.values()))[0], _theta(tier.stage)
        if "Y" in tier.lines:
            level = view.paper(site((0.0, min(origin[1], tier.toe[1]))))[1]
            view.measure(sorted((site(origin), site(tier.toe))), level - FIRST_ROW, name=set_back)
        named += [_draw_angle(view, site(start), theta, tier.lower.frame.sign) for start, _ in tier.lines.values()]
    for on in (on for on in results.layout.slopes if on.wall.ground.shared):
        (foot, top), toe = map(on.wall.frame.site, on.line), on.wall.frame.toe
        view.measure(sorted((top, toe)), view.paper(toe)[1] - FIRST_ROW, name=set_back)
        named.append(_draw_angle(view, foot, _theta(on.stage), on.wall.frame.sign))
    return named


def _theta(stage: Stage) -> float:
    return next(step.value for step in stage.steps if step.symbol == "theta_line")


def _draw_wall(view: PaperView, wall: Wall, language: str) -> None:
    """Its heights in front of it, and its width under it."""
    site, parts = wall.frame.site, wall.parts
    toe, ground, crest = site((0.0, 0.0)), site(wall.ground.front_contact), site(parts.front.face[-1])
    line = view.paper(toe)[0] - wall.frame.sign * FIRST_ROW
    view.measure((toe, ground), line, upright=True)
    view.measure((ground, crest), line, True, put(say("sheet.exposed_height"), language))
    view.measure((toe, crest), line - wall.frame.sign * NEXT_ROW, upright=True)
    lowest = view.paper(site((0.0, min(y for _, y in parts.outline))))[1]
    view.measure(sorted((toe, site(parts.underside[-1]))), lowest - FIRST_ROW)


def _levels(wall: Wall, language: str) -> Iterator[LeaderNote]:
    site, side = wall.frame.site, wall.frame.sign
    crest, ground, base = site(wall.parts.front.face[-1]), site(wall.ground.front_contact), wall.frame.toe
    yield LeaderNote(put(say("sheet.site_levels", wall=wall.name, level=crest[1]), language), [crest], -side)
    yield LeaderNote(put(say("sheet.site_ground", level=ground[1]), language), [ground, (base[0], ground[1])], -side)
    yield LeaderNote(put(say("sheet.site_base", level=base[1]), language), [base], -side)


def _draw_lines(view: PaperView, wall: Wall, window: Box, language: str) -> Iterator[LeaderNote]:
    """The existing ground and the property lines that are given with a wall."""
    left, bottom, right, top = window
    if given := wall.works.existing_ground:
        line = shapely.LineString(wall.frame.site_line(given)).intersection(
            shapely.box(left, bottom, right, 2 * top - bottom)
        )
        if parts := draw_lines(view, line, EXISTING):
            yield LeaderNote(put(say("sheet.existing_ground"), language), points_on(max(parts, key=length)))
    for x in wall.limits:
        if x is not None and left <= x <= right:
            high = wall.frame.toe[1] + wall.parts.height + view.metres(12.0)
            view.line(((x, bottom), (x, high)), PROPERTY_LINE)
            yield LeaderNote(put(say("sheet.property_line"), language), [(x, high)])


def _draw_angle(view: PaperView, origin: Point, theta: float, way: int) -> LeaderNote:
    """From the level up to a line that rises at θ to the right (+1) or left."""
    (x, y), radius = origin, view.metres(_ARC)
    turns = (math.radians(theta * step / 6) for step in range(7))
    arc = [(x + way * radius * math.cos(turn), y + radius * math.sin(turn)) for turn in turns]
    view.line((origin, (x + 1.2 * way * radius, y)), DIMENSION)
    view.line(arc, DIMENSION)
    return LeaderNote(f"θ={trimmed(theta)}°", arc[2:5], way)
