"""The views of a wall's general sheet: the section with its ground and bed, the front, and the corners."""

from __future__ import annotations

import math
from collections.abc import Sequence

import shapely

from ...analysis.core.joints import joint_positions, rib_stations
from ...analysis.rebar.corners import corner_bars
from ...analysis.results import WallResult
from ...analysis.solids.drains import drain_holes
from ...geom.section import Point, Ring, bounds
from ...language import fixed, put, say, trimmed
from ...model.rules.general import Rules
from ..drawing.callouts import Callouts
from ..drawing.model import BAR, BAR_END, CONCRETE, GROUND, GUIDE, JOINT, Circle, Drawing, PaperView, Style
from .foundation import draw_works, works_outline
from .piles import draw_stubs
from .wall import EDGE, draw_dimensions, draw_ground, draw_joints, draw_water

_BLINDING = Style("D-STR-STR4", 0.25, fill="#eceef1")
_STONE = Style("D-BGD-STON", 0.25, "#6b4f2a")
_HATCH = Style("D-BGD-HCH", 0.13, "#6b4f2a")
_DRAIN = Style("D-STR-STR5", 0.25, "#1667b1")
_FALL = 0.02  # of a drain, towards the front


def section_box(result: WallResult) -> tuple[float, float, float, float]:
    earth = result.take_off.earthworks
    rings = (
        result.wall.parts.outline,
        works_outline(result),
        *earth.blinding,
        *earth.base_stone,
        *earth.backfill_stone,
    )
    return bounds([point for ring in rings for point in ring])


def general_section(result: WallResult, rules: Rules, language: str, scale: int) -> Drawing:
    wall, earth, view = result.wall, result.take_off.earthworks, PaperView(Drawing(scale))
    parts = wall.parts
    left, bottom, right, _ = section_box(result)
    front, back = left - view.metres(5.0), right + view.metres(14.0)
    depth = -bottom + (view.metres(3.0) if wall.piles else 0)
    draw_works(view, result)
    for ring in earth.blinding:
        view.line(ring, _BLINDING, closed=True)
    for ring in (*earth.base_stone, *earth.backfill_stone):
        _stone(view, ring)
    view.line(parts.outline, CONCRETE, closed=True)
    draw_joints(view, wall)
    draw_stubs(view, result, -bottom)
    draw_ground(view, wall, front, back)
    if wall.water:
        draw_water(view, wall, wall.water.normal, front, back)
    levels = sorted({level for _, level in drain_holes(result, rules)})
    pipes = [pipe for level in levels if (pipe := _drain(view, parts.outline, level, rules.drains.diameter / 1000))]
    draw_dimensions(view, parts, front, depth)
    if 0 < (ground := wall.ground.front_contact[1]) < parts.height:
        view.chain([0.0, ground, parts.height], front, -23, upright=True)
    _name_parts(view, result, rules, language, pipes, back - view.metres(4.0))
    return view.drawing


def _name_parts(
    view: PaperView, result: WallResult, rules: Rules, language: str, pipes: Sequence[Point], ground_x: float
) -> None:
    """The callouts of a section: its bed, its works, the drains at their mouths, and the ground behind."""
    wall, earth = result.wall, result.take_off.earthworks
    parts, sizes = wall.parts, earth.sizes

    def words(key: str, **arguments: object) -> str:
        return put(say(key, **arguments), language)

    notes = Callouts(view.drawing, [view.paper(point) for point in parts.outline])
    layers = (
        ("blinding", earth.blinding, sizes.blinding),
        ("base_stone", earth.base_stone, sizes.base_stone),
        ("backfill_stone", earth.backfill_stone, sizes.backfill_stone),
    )
    for item, rings, thickness in layers:
        if rings:
            notes.point(f"{words(f'term.item_{item}')} t={trimmed(1000 * thickness)}", _within(view, rings[-1]), 1)
    if ring := works_outline(result):
        item = "replacement" if result.works.replaced else "replacement_concrete"
        notes.point(
            words(f"term.item_{item}"), [view.paper(((a + ring[2][0]) / 2, ring[2][1])) for a, _ in ring[:2]], 1
        )
    if pipes:
        notes.point(words("sheet.drain", diameter=rules.drains.diameter), [view.paper(end) for end in pipes[::-1]], -1)
    if wall.drainage_mat:
        (x0, y0), (x1, y1) = parts.back.main
        notes.point(words("term.item_drainage_mat"), [view.paper(((x0 + x1) / 2, (y0 + y1) / 2))], 1)
    notes.point(words("sheet.ground_behind"), [view.paper((ground_x, wall.ground.backfill.height(ground_x)))], 1)


def _within(view: PaperView, ring: Ring) -> list[Point]:
    """Points in a layer, from its right or top end."""
    shape, (left, bottom, right, top) = shapely.Polygon(ring), bounds(ring)
    lying = right - left > top - bottom
    cuts = (
        shapely.LineString(((x, bottom), (x, top)) if lying else ((left, y), (right, y))).intersection(shape)
        for x, y in ((left + k * (right - left), bottom + k * (top - bottom)) for k in (0.98, 0.75, 0.5))
    )
    points = [cut.representative_point() for cut in cuts if not cut.is_empty] or [shape.representative_point()]
    return [view.paper((point.x, point.y)) for point in points]


def _stone(view: PaperView, ring: Ring) -> None:
    (left, bottom, right, top), step = bounds(ring), view.metres(3.0)
    starts = [left - (top - bottom) + step * index for index in range(int((right - left + top - bottom) / step) + 1)]
    lines = shapely.MultiLineString([((x, bottom), (x + top - bottom, top)) for x in starts])
    for line in shapely.get_parts(lines.intersection(shapely.Polygon(ring))):
        if line.length:
            view.line(line.coords, _HATCH)
    view.line(ring, _STONE, closed=True)


def _drain(view: PaperView, outline: Ring, level: float, diameter: float) -> Point | None:
    """Returns its mouth."""
    (left, _, right, _), concrete, mouth = bounds(outline), shapely.Polygon(outline), None
    face = concrete.intersection(shapely.LineString(((left, level), (right, level)))).bounds[0]
    for side in (-1, 1) if math.isfinite(face) else ():
        ends = [(x, level + side * diameter / 2 + _FALL * (x - face)) for x in (left, right)]
        if (cut := concrete.intersection(shapely.LineString(ends))).length:
            x0, y0, x1, y1 = cut.bounds
            view.line(((x0, y0), (x1, y1)), _DRAIN)
            mouth = face, level
    return mouth


def front_view(result: WallResult, rules: Rules, language: str, scale: int, room: float) -> Drawing:
    """From the wall's start, as far as `room` paper mm allow."""
    wall, view = result.wall, PaperView(Drawing(scale))
    parts, shown = wall.parts, min(wall.length, math.floor(2 * view.metres(room)) / 2)
    foot = min(y for _, y in parts.outline)
    view.line(((shown, foot), (0.0, foot), (0.0, parts.height), (shown, parts.height)), EDGE, shown == wall.length)
    if shown < wall.length:
        draw_break(view, shown, foot, parts.height)
    for level in {0.0, parts.front.root[1]} - {foot}:
        view.line(((0.0, level), (shown, level)), JOINT)
    view.line(((-view.metres(3.0), wall.ground.front_contact[1]), (shown, wall.ground.front_contact[1])), GROUND)
    joints = [at for at in joint_positions(wall, rules) if at < shown]
    corners = [corner.at for corner in wall.corners if corner.at <= shown]
    half = wall.counterforts.thickness / 2 if wall.counterforts else 0.0
    ribs = [at + side * half for at in rib_stations(wall) for side in (-1, 1) if at + half < shown]
    for stations, low, style in ((joints, foot, EDGE), (corners, foot, GUIDE), (ribs, parts.back.root[1], GUIDE)):
        for at in stations:
            view.line(((at, low), (at, parts.height)), style)
    holes = [hole for hole in drain_holes(result, rules) if hole[0] < shown - 0.1]
    view.drawing.items += [Circle(view.paper(at), max(0.5, rules.drains.diameter / 2 / scale), _DRAIN) for at in holes]
    view.chain(sorted({0.0, *joints, *corners, *([wall.length] if shown == wall.length else [])}), foot, -7)
    view.chain([0.0, *sorted({level for _, level in holes}), parts.height], 0.0, -9, upright=True)
    frame = [view.paper(point) for point in ((0, foot), (shown, foot), (shown, parts.height), (0, parts.height))]
    notes = Callouts(view.drawing, frame)
    if holes:
        highest = [view.paper(hole) for hole in holes if hole[1] == holes[-1][1]][:3]
        notes.point(put(say("sheet.drain", diameter=rules.drains.diameter), language), highest, 1)
    for key, stations in (("joint", joints), ("wall_corner", corners)):
        if stations:
            notes.point(put(say(f"sheet.{key}"), language), [view.paper((stations[0], parts.height))])
    return view.drawing


def draw_break(view: PaperView, at: float, low: float, high: float) -> None:
    (x, bottom), top = view.paper((at, low)), view.paper((at, high))[1]
    y = (bottom + top) / 2
    view.drawing.line(
        ((x, bottom - 2), (x, y - 2), (x - 1.5, y - 1), (x + 1.5, y + 1), (x, y + 2), (x, top + 2)), GUIDE
    )


def corner_plan(result: WallResult, angle: float, language: str, scale: int) -> Drawing:
    """At the crest. Its sizes are written, since they lie along neither axis."""
    wall, leg, view = result.wall, result.take_off.corner_leg, PaperView(Drawing(scale))
    cos, sin = math.cos(math.radians(angle / 2)), math.sin(math.radians(angle / 2))
    bars, thickness = corner_bars(wall, result.marks, angle, leg), wall.parts.crest_width
    reach = 0.2 + max(leg, *((x * cos + y * sin for x, y in bars.path) if bars else (0.0,)))

    def both(half: Sequence[Point]) -> list[Point]:
        return [*half, *((x, -y) for x, y in half[::-1] if y)]

    outer = reach * cos - thickness * sin, reach * sin + thickness * cos
    view.line(both([(reach * cos, reach * sin), (0.0, 0.0)]), EDGE)
    view.line(both([outer, (-thickness / sin, 0.0)]), EDGE)
    view.line(both([(leg * cos, leg * sin)]), EDGE)
    if bars:
        view.line(bars.path, BAR)
        view.drawing.items += [Circle(view.paper(dot), 0.35, BAR_END) for dot in bars.dots]
    notes = Callouts(view.drawing)
    text = put(say("sheet.fillet", leg=1000 * leg, angle=angle), language)
    notes.point(text, [view.paper((leg * cos, leg * sin / 2))], 1)
    if bars:
        for (length, count), target in zip(bars.lengths, ((bars.path[1][0], 0.0), bars.dots[0]), strict=True):
            notes.point(f"{count}-{bars.bar.name} L={fixed(1000 * length, 0)}", [view.paper(target)], 1)
    return view.drawing
