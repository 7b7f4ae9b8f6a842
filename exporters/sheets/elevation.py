"""展開図: a wall along its line, with its joints, its drain holes and a band of levels. Stations run to the right."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ...analysis.alignment.block import Block
from ...analysis.alignment.corners import corners_of
from ...analysis.alignment.results import Built, LineResults
from ...analysis.solids.concrete import pile_heads
from ...language import fixed, named, put, say, trimmed
from ..drawing.model import (
    CONCRETE,
    GROUND,
    GUIDE,
    JOINT,
    OUTLINE,
    TABLE,
    TABLE_TEXT,
    Circle,
    Drawing,
    Label,
    PaperView,
    Sheet,
    fitting_scale,
)
from ..tables.line_tables import chosen_for
from .sheet_frame import draw_frame

_HEADINGS, _BAND_ROW = 30.0, 15.0  # mm
_PILE_HEAD = 5.0  # mm
_BAND = ("top", "front", "base", "height", "station")
_SHEET, _FIGURE = (340.0, 100.0), (125.0, 70.0)  # mm for the wall itself
_ORIGIN = (55.0, 135.0)  # on the sheet, of the band's top left corner


def elevation_sheets(line: LineResults, language: str) -> list[Sheet]:
    scale, groups = _parts(line.blocks, _SHEET, 200)
    sheets = []
    for number, group in enumerate(groups, 1):
        sheet = _draw(group, scale, _ORIGIN, language)
        name = put(say("sheet.line_elevation"), language) + (f" ({number}/{len(groups)})" if len(groups) > 1 else "")
        sheet.items.append(Label(f"{name}  S=1:{scale}", (210.0, 278.0), height=5.0, anchor="middle"))
        drains = line.project.standard.rules.drains
        notes = [say("sheet.line_note_units"), say("sheet.line_note_sections")]
        if any(built.drains for built in group):
            notes.append(say("sheet.line_note_drains", diameter=trimmed(drains.diameter), area=drains.area))
        if places := tuple(fixed(corner.station, 3) for built in group for corner in corners_of(built.block)):
            notes.append(say("sheet.line_note_corners", places=places))
        if any(built.block.drawn.wall.piles for built in group):
            notes.append(say("sheet.line_note_piles"))
        for index, note in enumerate(notes):
            sheet.items.append(Label(put(note, language), (25.0, max(40.0, 23.5 + 5.5 * len(notes)) - 5.5 * index)))
        sheets.append(draw_frame(sheet, line.project, name, line.status, language, "A3", chosen_for(line), "elevation"))
    return sheets


def elevation_figures(line: LineResults, language: str) -> list[Drawing]:
    scale, groups = _parts(line.blocks, _FIGURE, 400)
    return [_draw(group, scale, (0.0, 0.0), language) for group in groups]


def _size(group: Sequence[Built]) -> tuple[float, float]:
    levels = [level for built in group for line in built.block.levels() for level in line]
    return group[-1].block.end - group[0].block.start, max(levels) - min(levels)


def _parts(blocks: Sequence[Built], room: tuple[float, float], smallest: int) -> tuple[int, list[list[Built]]]:
    """The whole wall at once if it is legible so; else as many whole blocks as fit."""
    needed = max(fitting_scale(*_size([built]), room) for built in blocks)
    scale = max(needed, min(fitting_scale(*_size(blocks), room), smallest))
    groups: list[list[Built]] = []
    for built in blocks:
        if groups and fitting_scale(*_size([*groups[-1], built]), room) <= scale:
            groups[-1].append(built)
        else:
            groups.append([built])
    return scale, groups


def _draw(group: Sequence[Built], scale: int, origin: tuple[float, float], language: str) -> Drawing:
    drawing, factor = Drawing(scale), 1000 / scale
    start, end = group[0].block.start, group[-1].block.end
    low = min(min(built.block.levels()[0]) for built in group)
    high = low + _size(group)[1]
    view = PaperView(drawing, (origin[0] - start * factor, origin[1] + 8 - low * factor))
    for built in group:
        block = built.block
        base, front, top = (list(zip(block.stations, line, strict=True)) for line in block.levels())
        view.line([*base, *top[::-1]], CONCRETE, closed=True)
        if (slab := block.drawn.wall.parts.root_level) > 0.01:
            view.line([(x, y + slab) for x, y in base], GUIDE)
        view.line(front, GROUND)
        _piles(view, block)
        drawing.items += [Circle(view.paper(hole), 0.5, OUTLINE) for hole in built.drains]
    joints = [start, *(built.block.end for built in group)]
    view.chain(joints, high, 16.0)
    if len(group) > 1:
        view.chain([start, end], high, 24.0)
    for index, built in enumerate(group):
        block = built.block
        x, y = view.paper(((block.start + block.end) / 2, high))
        verdict = put(named("status", block.status), language)
        drawing.write_near(f"{block.name} {verdict}", (x, y + 11), "middle")
        if index:
            crest = max(block.levels()[2][0], group[index - 1].block.levels()[2][-1])
            view.line([(block.start, crest), (block.start, high)], GUIDE)
            drawing.write_near(
                put(say("sheet.line_joint"), language),
                view.paper((block.start + view.metres(1), high + view.metres(3.5))),
            )
    for built in group:
        _corners(view, built.block, high, language)
    _band(view, group, origin, language)
    return drawing


def _piles(view: PaperView, block: Block) -> None:
    if not (piles := block.drawn.wall.piles):
        return
    places = sorted({round(block.start + along, 6) for _, along in pile_heads(block.drawn.wall)})
    for at, base in zip(places, block.levels(places)[0], strict=True):
        half, low = piles.given.diameter / 2, base - view.metres(_PILE_HEAD)
        view.line([(at - half, base), (at + half, base), (at + half, low), (at - half, low)], CONCRETE, closed=True)


def _corners(view: PaperView, block: Block, highest: float, language: str) -> None:
    """The fillet's extent along each of the two walls, hatched."""
    slab = block.drawn.wall.parts.root_level
    for at, angle, leg in corners_of(block):
        places = [max(at - leg, block.start), at, min(at + leg, block.end)]
        bases, _, tops = block.levels(places)
        for x, base, top in zip(places, bases, tops, strict=True):
            view.line([(x, base + slab), (x, top)], OUTLINE if x == at else JOINT)
        low, high = max(bases) + slab, min(tops)
        count = max(1, round((high - low) / view.metres(2.0)))
        for a, b in pairwise(low + (high - low) * index / count for index in range(count + 1)):
            view.line([(places[0], a), (places[2], b)], JOINT)
        x, y = view.paper((at, highest))
        name = put(say("sheet.line_corner", angle=trimmed(angle)), language)
        labels = [Label(name, (x + shift, y + up), anchor="middle") for shift in (0, 3, -3, 7, -7) for up in (3.5, 7.3)]
        view.drawing.items.append(view.drawing.first_free(labels))


def _band(view: PaperView, group: Sequence[Built], origin: tuple[float, float], language: str) -> None:
    """Each block's ends are written on its own side of the joint, so that a step shows both levels."""
    drawing, (left, top) = view.drawing, origin
    right, bottom = view.paper((group[-1].block.end, 0.0))[0], top - _BAND_ROW * len(_BAND)
    columns: dict[float, list[str]] = {}
    for inner in (False, True):
        for block in (built.block for built in group):
            for at, base, front, crest in zip(block.stations, *block.levels(), strict=True):
                shift = 1.9 * ((at == block.start) - (at == block.end))
                x = view.paper((at, 0.0))[0] + shift
                if inner == (not shift) and all(abs(x - other) > 3 for other in columns):
                    columns[x] = [fixed(value, 3) for value in (crest, front, base, crest - base, at)]
                    drawing.line([(x - shift, top), view.paper((at, base))], GUIDE)
    height = min(2.5, (_BAND_ROW - 1) / (0.7 * max(len(text) for texts in columns.values() for text in texts)))
    for row, key in enumerate(_BAND):
        y = top - _BAND_ROW * (row + 0.5)
        drawing.items.append(Label(put(say(f"sheet.line_{key}"), language), (left - _HEADINGS + 1.5, y), TABLE_TEXT))
        drawing.items += [Label(texts[row], (x, y), TABLE_TEXT, height, "middle", True) for x, texts in columns.items()]
    for row in range(len(_BAND) + 1):
        drawing.line([(left - _HEADINGS, top - _BAND_ROW * row), (right, top - _BAND_ROW * row)], TABLE)
    for x in (left - _HEADINGS, left, *(view.paper((built.block.end, 0.0))[0] for built in group)):
        drawing.line([(x, top), (x, bottom)], TABLE)
