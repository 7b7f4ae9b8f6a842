"""Views of a wall's piles that the report and the sheets show."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np

from ...analysis.results import WallResult
from ...geom.profile import Array
from ...language import Text, Words, fixed, named, put, say, trimmed
from ...model.pile_soils import SiteLayer
from ...model.project import Wall
from ...model.schema.piles import PileLayerTable, PilesTable
from ..drawing.model import BAR, BAR_END, CONCRETE, CURVE, DIMENSION, GUIDE, Circle, Drawing, Label, PaperView, Style
from ..drawing.region_names import CLEARANCE
from .wall import draw_ground, draw_joints

if TYPE_CHECKING:
    from ...analysis.piles.shaft import PileStratum

PILE = Style("D-STR-STR3", 0.35)
_SECOND_CURVE = Style("D-BMK", 0.3, "#b3261e", dashed=True)
_BOUNDARY, _BOUNDARY_SHORT, _NAME_FROM = 30.0, 5.0, 9.0  # mm from the base's end
_NAME_PITCH = 3.2  # mm between the names of thin strata
_CURVE_POINTS = 120
_LEAST_DIVISOR = 1e-9  # keeps a division finite


def _draw_shafts(view: PaperView, result: WallResult, length: float) -> None:
    piles, design = result.wall.piles, result.piles
    assert piles and design
    for row in piles.rows:
        left, right, top = row.x - piles.given.diameter / 2, row.x + piles.given.diameter / 2, design.embedment
        view.line(((left, -length), (left, top), (right, top), (right, -length)), PILE, closed=True)
        if piles.given.wing:
            view.line(((row.x - piles.given.wing / 2, -length), (row.x + piles.given.wing / 2, -length)), CONCRETE)


def draw_piles_on_site(view: PaperView, wall: Wall, floor: float = -math.inf) -> None:
    """In the project's own coordinates, and no lower than a level there."""
    if not wall.piles:
        return
    given, site = wall.piles.given, wall.frame.site
    half, wing, tip = given.diameter / 2, given.tip_diameter / 2, max(-given.length, floor - wall.frame.toe[1])
    for x in (row.x for row in wall.piles.rows):
        corners = (x - half, 0.0), (x - half, tip), (x + half, tip), (x + half, 0.0)
        view.line(map(site, corners), Style("D-STR", 0.25, fill=CONCRETE.fill), closed=True)
        if given.wing and tip == -given.length:
            view.line(map(site, ((x - wing, tip), (x + wing, tip))), PILE)


def wing_words(given: PilesTable) -> Text:
    return say("term.small_pile_wing", diameter=trimmed(1000 * (given.wing or 0.0)), thickness=given.wing_thickness)


def layer_words(layer: PileLayerTable) -> Words:
    """The kind of a pile's layer, and whether the rod sank in it."""
    sounded = layer if isinstance(layer, SiteLayer) else None
    kind = named("pile_soil", "either" if sounded and sounded.either else layer.kind)
    return say("term.pile_soil_sinks", soil=kind) if sounded and sounded.sinks else kind


def _named_strata(strata: Sequence[PileStratum], language: str) -> Iterator[tuple[float, float, str]]:
    """The top, the thickness and the words of each. Sounded layers are thin, so those of one kind go together."""

    def kind(stratum: PileStratum) -> object:
        return layer_words(stratum.layer) if isinstance(stratum.layer, SiteLayer) else stratum.top

    for own in (list(group) for _, group in groupby(strata, kind)):
        blows = sorted(stratum.layer.n_value for stratum in own)
        span = "～".join(dict.fromkeys(trimmed(n, 1) for n in (blows[0], blows[-1])))
        yield own[0].top, sum(one.thickness for one in own), f"{put(layer_words(own[0].layer), language)} N={span}"


def draw_elevation(view: PaperView, result: WallResult, language: str) -> None:
    """The wall on its piles, with the strata beside them."""
    wall, piles, design = result.wall, result.wall.piles, result.piles
    assert piles and design
    given, width = piles.given, wall.parts.base_width
    view.line(wall.parts.outline, CONCRETE, closed=True)
    draw_joints(view, wall)
    draw_ground(view, wall, -view.metres(5.0), width + view.metres(8.0))
    _draw_shafts(view, result, given.length)
    ring, bottom = given.diameter / 2 - (given.bar_depth or 0.0) / 1000, -given.length
    bottom = design.embedment - given.plug / 1000 if given.plug else bottom
    for x in (row.x + side * ring for row in piles.rows for side in (-1, 1) if piles.bars):
        view.line(((x, bottom), (x, design.bar_top)), Style(BAR.layer, 0.13, BAR.colour))
    view.chain([-given.length, 0.0, wall.parts.height], -view.metres(5.0), -6, upright=True)
    view.chain([0.0, *(row.x for row in piles.rows), width], -given.length, -7)
    _draw_strata(view, width, list(_named_strata(design.strata, language)))


def _draw_strata(view: PaperView, x: float, strata: Sequence[tuple[float, float, str]]) -> None:
    """Their names and boundaries, to the right of `x`. The names keep their order. A boundary stops short of any name
    in its way, and a name that a thin stratum has no room for is joined to it by a line."""
    drawing, left, names = view.drawing, view.paper((x, 0.0))[0], list[Label]()
    for top, thickness, text in strata:
        middle = view.paper((x, -top - thickness / 2))[1]
        y = min(middle, names[-1].at[1] - _NAME_PITCH) if names else middle
        names.append(Label(text, (left + _NAME_FROM, y)))
        if y < middle - CLEARANCE:
            knees = (left + _BOUNDARY_SHORT / 2, middle), (left + _BOUNDARY_SHORT, middle)
            drawing.line((*knees, (left + _NAME_FROM - CLEARANCE, y)), DIMENSION)
    for top, thickness, _ in strata:
        y = view.paper((x, -top - thickness))[1]
        blocked = any(abs(y - name.at[1]) < name.height / 2 + CLEARANCE for name in names)
        drawing.line(((left, y), (left + (_BOUNDARY_SHORT if blocked else _BOUNDARY), y)), GUIDE)
    drawing.items += names


def draw_plan(view: PaperView, result: WallResult, shown: float) -> None:
    """The first so many metres of the base from above, with the wall's length running right and its toe below."""
    wall, piles = result.wall, result.wall.piles
    assert piles
    parts, radius = wall.parts, piles.given.diameter / 2
    view.line(((shown, 0), (0, 0), (0, parts.base_width), (shown, parts.base_width)), PILE, shown >= wall.length)
    for side in (parts.front, parts.back):
        view.line(((0, side.root[0]), (shown, side.root[0])), GUIDE)
    for row in piles.rows:
        centres = [wall.length * (index + 0.5) / row.count for index in range(row.count)]
        centres = [at for at in centres if at + radius <= shown]
        view.drawing.items += [Circle(view.paper((at, row.x)), radius / view.metres(1.0), PILE) for at in centres]
        if piles.given.wing:
            wing = piles.given.wing / 2 / view.metres(1.0)
            view.drawing.items += [Circle(view.paper((at, row.x)), wing, GUIDE) for at in centres]
        if row is piles.rows[0]:
            view.chain([0.0, *centres[:2]], 0.0, -7)
    view.chain([0.0, *(row.x for row in piles.rows), parts.base_width], 0.0, -7, upright=True)


def draw_pile_section(drawing: Drawing, result: WallResult, centre: tuple[float, float], radius: float) -> None:
    """Enlarged to `radius` paper mm."""
    piles = result.wall.piles
    assert piles
    given, bars, (x, y) = piles.given, piles.bars, centre
    factor = radius / (500 * given.diameter)
    drawing.items.append(Circle(centre, radius, PILE))
    if given.thickness:
        drawing.items.append(Circle(centre, radius - factor * given.thickness, PILE))
    drawing.items.append(Label(f"φ{trimmed(1000 * given.diameter)}", (x, y - radius - 4), anchor="middle"))
    if not (bars and given.bar_depth):
        return
    ring = radius - factor * given.bar_depth
    if piles.hoops:
        drawing.items.append(Circle(centre, ring + factor * (bars.bar.size + piles.hoops.bar.size) / 2, BAR))
    for angle in (2 * math.pi * index / bars.count for index in range(bars.count)):
        at = x + ring * math.cos(angle), y + ring * math.sin(angle)
        drawing.items.append(Circle(at, max(0.3, factor * bars.bar.size / 2), BAR_END))
    drawing.leader(str(bars), (x + ring, y), (x + radius + 5, y + 6))


def diagram(title: str, depths: Array, curves: Sequence[Array]) -> Drawing:
    """One quantity against depth. The first curve is solid, and each is marked with its peak."""
    half, height, drawing = 19.0, 55.0, Drawing()
    length, greatest = float(depths[-1]), max(float(np.abs(curves).max()), _LEAST_DIVISOR)
    drawing.rectangle((-half, -height, half, 0.0), DIMENSION)
    drawing.line(((0.0, 0.0), (0.0, -height)), DIMENSION)
    drawing.items.append(Label(title, (0.0, 3.0), anchor="middle"))
    step = next(step for step in (1, 2, 5, 10, 20) if length <= 8 * step)
    for depth in range(0, int(length) + 1, step):
        y = -height * depth / length
        drawing.line(((-half, y), (1 - half, y)), DIMENSION)
        drawing.items.append(Label(f"{depth} m", (-half - 0.8, y), height=2.2, anchor="end"))
    for values, style in zip(curves, (CURVE, _SECOND_CURVE), strict=False):
        peak = int(np.abs(values).argmax())
        kept = sorted({*range(0, len(depths), max(1, len(depths) // _CURVE_POINTS)), peak, len(depths) - 1})
        xs, ys = 0.92 * half * values / greatest, -height * depths / length
        drawing.line(zip(xs[kept].tolist(), ys[kept].tolist(), strict=True), style)
        # The figure goes on the empty side of the axis.
        at, anchor = (-1.0 if values[peak] > 0 else 1.0, min(float(ys[peak]), -2.0)), values[peak] > 0
        drawing.write_near(fixed(float(values[peak]), 2), at, "end" if anchor else "start", style, up=-1)
    return drawing
