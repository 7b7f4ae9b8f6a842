"""展開図: a wall along its line, with its joints, its drain holes and a band of levels. Stations run to the right."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise, product

from ...analysis.alignment.block import Block
from ...analysis.alignment.corners import corners_of
from ...analysis.alignment.results import Built, LineResults
from ...analysis.solids.concrete import pile_heads
from ...geom.profile import Profile
from ...language import Text, fixed, named, put, say, trimmed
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
    text_width,
)
from ..tables.line_tables import chosen_for
from ..views.surroundings import EXISTING
from .arrange import fitted, room_of, titled
from .paper import BORDERS, lettering
from .ruled_tables import note_block
from .sheet_frame import draw_frame

_HEADINGS, _BAND_ROW = 30.0, 15.0  # mm
_NUMBER_ROW = 22.0  # mm: a station's number is longer than a level
_PILE_HEAD = 5.0  # mm
_SHEET_BAND = ("top", "front", "existing", "base", "exposed", "height", "distance", "station", "number")
_FIGURE_BAND = ("top", "front", "base", "height", "station")
_FIGURE = (125.0, 70.0)  # mm for the wall itself
_ROUND_WALL = (36.0, 195.0)  # mm that the band, the dimensions and the title add to it on a sheet
_OVER_DATUM = 8.0  # mm, at the least
_NOTES_WIDTH = 150.0  # mm


def elevation_sheets(line: LineResults, language: str) -> list[Sheet]:
    paper = line.project.drawing.paper
    border, factor = BORDERS[paper], lettering(BORDERS[paper])
    width, height = room_of(border)
    room = factor * (width - _ROUND_WALL[0]), factor * (height - _ROUND_WALL[1])
    scale, groups = _parts(line.blocks, room, 200)
    sheets = []
    for number, group in enumerate(groups, 1):
        name = put(say("sheet.line_elevation"), language) + (f" ({number}/{len(groups)})" if len(groups) > 1 else "")
        notes = note_block([put(note, language) for note in _notes(line, group)], _NOTES_WIDTH)

        def views(n: int, group: list[Built] = group, name: str = name, notes: Drawing = notes) -> list[Drawing]:
            return [titled(_draw(group, n, language, _SHEET_BAND), name), notes]

        for sheet in fitted(views, border, scale, math.inf):
            choices = chosen_for(line)
            sheets.append(draw_frame(sheet, line.project, name, line.status, language, paper, choices, "elevation"))
    return sheets


def _notes(line: LineResults, group: Sequence[Built]) -> Iterator[Text]:
    drains = line.project.standard.rules.drains
    yield from (say("sheet.line_note_units"), say("sheet.line_note_blocks"))
    given = any(_existing(built.block) for built in group)
    yield say("sheet.line_note_grounds" if given else "sheet.line_note_existing")
    if any(built.drains for built in group):
        yield say("sheet.line_note_drains", diameter=trimmed(drains.diameter), area=drains.area)
    if places := tuple(fixed(corner.station, 3) for built in group for corner in corners_of(built.block)):
        yield say("sheet.line_note_corners", places=places)
    if any(built.block.drawn.wall.piles for built in group):
        yield say("sheet.line_note_piles")


def elevation_figures(line: LineResults, language: str) -> list[Drawing]:
    scale, groups = _parts(line.blocks, _FIGURE, 400)
    return [_draw(group, scale, language, _FIGURE_BAND) for group in groups]


def _existing(block: Block) -> list[float]:
    """The level of the ground before the work, at the crest's front edge; empty unless every section gives it."""
    levels = []
    for wall in (section.wall for section in block.sections):
        if not (line := wall.works.existing_ground):
            return []
        levels.append(wall.frame.toe[1] + Profile.through(line).height(wall.parts.front.face[-1][0]))
    return block.along(levels)


def _extent(group: Sequence[Built]) -> tuple[float, float]:
    """The lowest and the highest level."""
    levels = [level for built in group for line in (*built.block.levels(), _existing(built.block)) for level in line]
    return min(levels), max(levels)


def _size(group: Sequence[Built]) -> tuple[float, float]:
    low, high = _extent(group)
    return group[-1].block.end - group[0].block.start, high - low


def station_number(at: float, pitch: float) -> str:
    """測点, as No.2+6.000."""
    number, rest = divmod(round(1000 * at), round(1000 * pitch))
    return f"No.{number}" + (f"+{fixed(rest / 1000, 3)}" if rest else "")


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


def _draw(group: Sequence[Built], scale: int, language: str, rows: Sequence[str]) -> Drawing:
    """`rows` are those of the band."""
    drawing, factor, (low, high) = Drawing(scale), 1000 / scale, _extent(group)
    start, end, datum = group[0].block.start, group[-1].block.end, math.floor(low - _OVER_DATUM / factor)
    view = PaperView(drawing, (-start * factor, 3.0 - datum * factor))
    _datum(view, group, datum, high)
    for built in group:
        block = built.block
        base, front, top = (list(zip(block.stations, line, strict=True)) for line in block.levels())
        view.line([*base, *top[::-1]], CONCRETE, closed=True)
        if (slab := block.drawn.wall.parts.root_level) > 0.01:
            view.line([(x, y + slab) for x, y in base], GUIDE)
        view.line(front, GROUND)
        if existing := _existing(block):
            view.line(zip(block.stations, existing, strict=True), EXISTING)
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
    _band(view, group, rows, language)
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


def _datum(view: PaperView, group: Sequence[Built], datum: int, high: float) -> None:
    """The datum line (DL), and a scale of levels that rises from it."""
    start, end = group[0].block.start - view.metres(4.0), group[-1].block.end
    step = next(step for step in (1, 2, 5, 10, 20, 50, 100, math.inf) if step >= view.metres(4.0))
    view.line(((end, datum), (start, datum), (start, high)), TABLE)
    for index in range(int((high - datum) / step) + 1):
        level = datum + index * step if index else datum
        x, y = view.paper((start, level))
        view.drawing.line(((x - 1.5, y), (x, y)), TABLE)
        view.drawing.items.append(Label(f"{'' if index else 'DL='}{fixed(level, 3)}", (x - 2.5, y), anchor="end"))


def _columns(view: PaperView, group: Sequence[Built], top: float) -> dict[float, dict[str, str]]:
    """The band's figures by their x on the paper. Each block's ends are written on its own side of the joint, so that
    a step shows both levels."""
    found: dict[float, dict[str, float]] = {}
    for inner, block in product((False, True), (built.block for built in group)):
        existing = _existing(block)
        for index, (at, base, front, crest) in enumerate(zip(block.stations, *block.levels(), strict=True)):
            shift = 1.9 * ((at == block.start) - (at == block.end))
            x = view.paper((at, 0.0))[0] + shift
            if inner == (not shift) and all(abs(x - other) > 3 for other in found):
                found[x] = {"top": crest, "front": front, "base": base, "station": at}
                found[x] |= {"height": crest - base, "exposed": crest - front}
                found[x] |= {"existing": existing[index]} if existing else {}
                view.drawing.line([(x - shift, top), view.paper((at, base))], GUIDE)
    pitch, columns, last = group[0].block.drawn.results.project.drawing.station_pitch, {}, group[0].block.start
    for x, values in sorted(found.items()):
        at = values["station"]
        columns[x] = {key: fixed(value, 3) for key, value in (values | {"distance": at - last}).items()}
        columns[x]["number"], last = station_number(at, pitch), at
    return columns


def _band(view: PaperView, group: Sequence[Built], rows: Sequence[str], language: str) -> None:
    """Its top left corner is the paper's origin."""
    drawing, right, top = view.drawing, view.paper((group[-1].block.end, 0.0))[0], 0.0
    columns = _columns(view, group, top)
    drawing.line([(-_HEADINGS, top), (right, top)], TABLE)
    for key in rows:
        if texts := {x: own[key] for x, own in columns.items() if key in own}:
            depth = _NUMBER_ROW if key == "number" else _BAND_ROW
            height, y = min(2.5, (depth - 1) / max(text_width(text, 1.0) for text in texts.values())), top - depth / 2
            drawing.items.append(Label(put(say(f"sheet.line_{key}"), language), (1.5 - _HEADINGS, y), TABLE_TEXT))
            drawing.items += [Label(text, (x, y), TABLE_TEXT, height, "middle", True) for x, text in texts.items()]
            top -= depth
            drawing.line([(-_HEADINGS, top), (right, top)], TABLE)
    for x in (-_HEADINGS, 0.0, *(view.paper((built.block.end, 0.0))[0] for built in group)):
        drawing.line([(x, 0.0), (x, top)], TABLE)
