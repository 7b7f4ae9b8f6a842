"""Views of the columns under a wall that the report and the sheets show."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

from ...analysis.results import WallResult
from ...language import Text, say, trimmed
from ..drawing.model import CONCRETE, GUIDE, Circle, PaperView, Style
from .foundation import column_outlines, works_style
from .wall import draw_ground, draw_joints

_BASE = Style("D-STR-STR3", 0.35)
_LEAST_BAND = 3.5  # mm of paper: a thinner stratum has no room for its name


def column_facts(result: WallResult) -> tuple[Text, Text]:
    """Their size and their pattern."""
    columns = result.works.columns
    assert columns
    table = columns.table
    size = {"diameter": trimmed(1000 * table.diameter), "length": table.length, "strength": trimmed(table.strength)}
    pattern = {"rows": len(columns.layout.rows), "pitch": trimmed(1000 * table.pitch), "ratio": 100 * columns.ratio}
    return say("term.column_size", **size), say("term.column_pattern", **pattern)


def draw_column_section(view: PaperView, result: WallResult, named: Callable[[str], str]) -> None:
    """The wall on its columns, with the strata beside them. `named` puts a soil's name into the reader's words."""
    wall, columns = result.wall, result.works.columns
    assert columns
    layout, length, width = columns.layout, columns.table.length, wall.parts.base_width
    for ring in column_outlines(result):
        view.line(ring, works_style(result), closed=True)
    for ring in column_outlines(result):  # the edges that a lap has covered
        view.line(ring, _BASE, closed=True)
    view.line(wall.parts.outline, CONCRETE, closed=True)
    draw_joints(view, wall)
    left, right = min(layout.left, 0.0), max(layout.right, width)
    draw_ground(view, wall, left - view.metres(5.0), right + view.metres(8.0))
    view.chain([-length, 0.0, wall.parts.height], left - view.metres(5.0), -6, upright=True)
    view.chain([0.0, *(row.x for row in layout.rows), width], -length, -7)
    for soil, group in groupby((own.stratum for own in columns.strata), key=lambda own: own.soil):
        bands = list(group)
        top, bottom = bands[0].top, bands[-1].bottom
        if bottom < columns.strata[-1].stratum.bottom:
            view.line(((right, -bottom), (right + view.metres(30.0), -bottom)), GUIDE)
        if bottom - top >= view.metres(_LEAST_BAND):
            name = named(soil.name) + ("" if soil.n_value is None else f"  N={trimmed(soil.n_value, 1)}")
            view.drawing.write_near(name, view.paper((right + view.metres(4.0), -(top + bottom) / 2)))


def draw_column_plan(view: PaperView, result: WallResult, shown: float) -> None:
    """伏図 of the first so many metres, with the wall's length running right and its toe below."""
    wall, columns = result.wall, result.works.columns
    assert columns
    parts, layout = wall.parts, columns.layout
    radius = layout.diameter / 2
    centres = [(at, x) for x, at in layout.centres(wall.length) if shown >= wall.length or at + radius <= shown]
    for style in (works_style(result), _BASE):
        view.drawing.items += [Circle(view.paper(centre), radius / view.metres(1.0), style) for centre in centres]
    view.line(((shown, 0), (0, 0), (0, parts.base_width), (shown, parts.base_width)), _BASE, shown >= wall.length)
    for side in (parts.front, parts.back):
        view.line(((0, side.root[0]), (shown, side.root[0])), GUIDE)
    view.chain([0.0, *sorted({at for at, _ in centres})[:2]], min(layout.left, 0.0), -7)
    view.chain([0.0, *(row.x for row in layout.rows), parts.base_width], 0.0, -7, upright=True)
