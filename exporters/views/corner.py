"""The plan of a corner's fillet."""

from __future__ import annotations

import math
from collections.abc import Sequence

from ...analysis.rebar.corners import corner_bars
from ...analysis.results import WallResult
from ...geom.section import Point
from ...language import fixed, put, say
from ..drawing.callouts import Callouts
from ..drawing.model import BAR, BAR_END, Circle, Drawing, PaperView
from .wall import EDGE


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
