"""The bars of one block, seen in section, from the front and the back, from above and below, and taken apart."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ...analysis.core.joints import Span, rib_stations
from ...analysis.rebar.mats import height_on
from ...analysis.results import WallResult
from ...analysis.solids.bar_model import Rebar
from ...geom.bends import rounded
from ...geom.lines import at_level
from ...geom.parts import Parts
from ...geom.section import Point, bounds
from ..drawing.callouts import Callouts
from ..drawing.model import BAR, GUIDE, Circle, Drawing, PaperView, Style
from .wall import EDGE, draw_bars, draw_dimensions, targets_on

_SAME_LEVEL = 1e-3  # m
_THIN = Style(BAR.layer, 0.13, BAR.colour)
_MAIN = Style(BAR.layer, 0.18, BAR.colour)
_APART = {"stem_back": (1, 1), "stem_front": (-1, 1), "haunch": (2, 2), "counterfort": (2, 2), "key": (0, -2)}
_APART |= {"base_top": (0, -0.5), "base_bottom": (0, -1.5)}


class DrawnMat(NamedTuple):
    roles: tuple[str, ...]  # how those of its bars in the section begin
    across: str  # the role of its bars along the wall
    holds: Callable[[Parts, float, float], bool]  # whether such a bar, at x and y, is on this side
    axis: int  # of a place, that runs up the paper


def _behind(parts: Parts, x: float, y: float) -> bool:
    return 2 * x > at_level(parts.front.chord, y)[0] + at_level(parts.back.chord, y)[0]


def _above(parts: Parts, x: float, y: float) -> bool:
    top = (*parts.front.slab[1:], *parts.back.slab[:0:-1]) or ((0.0, parts.root_level),)
    return 2 * y > height_on(top, x) + height_on(parts.underside, x)


MATS = {
    "front": DrawnMat(("stem_front", "stem_s"), "stem_distribution", lambda *at: not _behind(*at), 2),
    "back": DrawnMat(("stem_back", "counterfort", "stem_ties"), "stem_distribution", _behind, 2),
    "top": DrawnMat(("base_top", "toe_s", "heel_s", "heel_ties"), "base_distribution", _above, 0),
    "bottom": DrawnMat(("base_bottom", "key"), "base_distribution", lambda *at: not _above(*at), 0),
}


def mats_of(result: WallResult) -> dict[str, DrawnMat]:
    """The mats that a wall has. The one mat of a thin stem or base holds all its bars along the wall."""
    bare = {face.partition("_")[2] for face in result.bars.bare} if result.bars else set()
    alone = {MATS[name].across for name in bare}
    return {
        name: mat._replace(holds=lambda *_: True) if mat.across in alone else mat
        for name, mat in MATS.items()
        if name not in bare
    }


def rebar_section(result: WallResult, language: str, scale: int) -> Drawing:
    view, parts = PaperView(Drawing(scale)), result.wall.parts
    draw_dimensions(view, parts, 0.0, -min(y for _, y in parts.outline))
    draw_bars(view, result, language)
    return view.drawing


def mat_view(result: WallResult, model: Sequence[Rebar], name: str, block: Span, scale: int) -> Drawing:
    """Stations run to the right in every view. In plan the toe is below."""
    mat, wall, view = mats_of(result)[name], result.wall, PaperView(Drawing(scale))
    parts, (start, end) = wall.parts, block
    low, high = (min(y for _, y in parts.outline), parts.height) if mat.axis else (0.0, parts.base_width)
    frame = ((start, low), (end, low), (end, high), (start, high))
    view.line(frame, EDGE, closed=True)
    side = parts.front if name == "front" else parts.back
    roots = {side.root[1]} if mat.axis else {parts.front.root[0], parts.back.root[0]}
    inner = sorted(level for level in roots if low + 0.01 < level < high - 0.01)
    for level in inner:
        view.line(((start, level), (end, level)), GUIDE)
    ribs = [at for at in rib_stations(wall) if start < at < end and name in ("back", "top")]
    targets: dict[str, list[Point]] = {}
    for bars in model:
        if bars.role == mat.across or bars.role.startswith(mat.roles):
            tips = _draw(view, bars, mat, parts, block)
            targets |= {f"{bars.mark} {bars.called}": tips} if tips else {}
    view.chain([start, end], low, -15 if ribs else -7)
    view.chain([start, *ribs, end] if ribs else [], low, -7)
    view.chain([low, *inner, high], start, -7, upright=True)
    notes = Callouts(view.drawing, [view.paper(point) for point in frame])
    for index, (text, tips) in enumerate(targets.items()):
        # Each label takes its own share of the length, above the view.
        share = start + (end - start) * (0.08 + 0.7 * index / len(targets))
        notes.point(text, [view.paper(tip) for tip in sorted(tips, key=lambda tip: abs(tip[0] - share))[:2]], 1)
    return view.drawing


def _draw(view: PaperView, bars: Rebar, mat: DrawnMat, parts: Parts, block: Span) -> list[Point]:
    """Returns points at the top of the bars drawn, for a label."""
    tips: list[Point] = []
    for batch in bars.batches:
        s0, v0, s1, v1 = bounds([(corner[1], corner[mat.axis]) for corner in batch.corners])
        for shift in batch.shifts:
            at, level = shift[1], shift[mat.axis]
            if not block[0] <= at <= block[1] or (bars.role == mat.across and not mat.holds(parts, shift[0], shift[2])):
                continue
            ends = (at + s0, level + v0), (at + s1, level + v1)
            if bars.mark.startswith("S"):  # seen end on
                view.drawing.items.append(Circle(view.paper(ends[0]), 0.3, _THIN))
                tips.append(ends[0])
            elif s1 - s0 > v1 - v0:
                view.line(ends, _THIN)
                tips += [(at + s0 + (s1 - s0) * k / 8, level + v1) for k in range(1, 8)]
                for end in ends if s1 - s0 > (block[1] - block[0]) / 4 else ():
                    if block[0] + 0.3 < end[0] < block[1] - 0.3:
                        _tick(view, end)
            else:
                view.line(ends, _MAIN)
                tips.append((ends[1][0], ends[1][1] - min(view.metres(1.0), (v1 - v0) / 2)))
                if bars.role.endswith(("cut", "inner", "ledge")):
                    _tick(view, ends[1])
    highest = max((level for _, level in tips), default=0.0)
    return [tip for tip in tips if tip[1] > highest - _SAME_LEVEL]


def _tick(view: PaperView, end: Point) -> None:
    """Where a bar stops behind or beside others."""
    x, y = view.paper(end)
    view.drawing.line(((x, y), (x - 0.7, y - 0.7)), _THIN)


def assembly_view(result: WallResult, scale: int) -> Drawing:
    """Each bar of the section, moved away from its neighbours."""
    drawing, shown, seen = Drawing(scale), [], {}
    for mark in result.marks:
        if mark.path:
            group = next((key for key in _APART if mark.role.startswith(key)), "")
            seen[group] = step = seen.get(group, 0) + 1
            step = 0 if mark.role.endswith("inner") else step  # it is inside the others already
            dx, dy = _APART.get(group, (0, 0))
            view = PaperView(drawing, (2.5 * dx * step, 2.5 * dy * step + (2.0 if group == "stem_front" else 0.0)))
            view.line(rounded(mark.path, mark.radius), BAR)
            shown.append((mark.mark, [view.paper(point) for point in targets_on(mark.path)], round(dx)))
    notes = Callouts(drawing)
    for text, targets, side in shown:
        notes.point(text, targets, max(-1, min(side, 1)))
    return drawing
