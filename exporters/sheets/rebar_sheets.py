"""The sheets of a reinforced wall's bars (配筋図)."""

from __future__ import annotations

import math

from ...analysis.core.joints import Span, blocks
from ...analysis.solids.bar_model import bar_model
from ...geom.section import bounds
from ..drawing.model import Drawing, Sheet
from ..views.rebar import assembly_view, mat_view, mats_of, rebar_section
from .arrange import fitted, flowed, titled
from .bending import bar_tables, bending_diagrams
from .ruled_tables import note_block
from .wall_set import WallSet

_NOTES_WIDTH = 150.0


def rebar_sheets(own: WallSet) -> list[Sheet]:
    """On A1 the views share a sheet if they can. On A3 the sections, the mats and the schedule have one each."""
    result, language, border, model = own.result, own.language, own.border, bar_model(own.result, own.rules)
    block = max(blocks(own.wall, own.rules), key=lambda span: round(span[1] - span[0], 6))
    left, bottom, right, top = bounds(own.wall.parts.outline)
    width, height, run = 1000 * (right - left), 1000 * (top - bottom), 1000 * (block[1] - block[0])
    room = border[2] - border[0], border[3] - border[1]
    schedule, notes = [*bending_diagrams(result, model, language), *bar_tables(result, language)], _notes(own, block)

    def sections(scale: int) -> list[Drawing]:
        section = titled(rebar_section(result, language, scale), own.words("rebar_section"))
        return [section, titled(assembly_view(result, scale), own.words("assembly"))]

    def mats(scale: int) -> list[Drawing]:
        return [titled(mat_view(result, model, key, block, scale), own.words(f"mat_{key}")) for key in mats_of(result)]

    for_mats = max(run / (room[0] / 2 - 22), (height + width) / (room[1] - 90))
    if own.paper == "A1":
        area = 2 * (run + 800) * (height + width + 2500) + 2 * (width + 2000) * (height + 1500)
        least = max(for_mats, math.sqrt(area / (0.6 * room[0] * room[1])))
        sheets = fitted(lambda n: [*mats(n), *sections(n), *schedule, notes], border, least, 1.6 * least)
    else:
        least = max(width / (room[0] / 2 - 45), height / (room[1] - 70))
        sheets = [
            *fitted(lambda scale: [*sections(scale), notes], border, least, 2 * least),
            *fitted(mats, border, for_mats, 1.5 * for_mats),
        ]
        sheets += flowed(schedule, border, sheets[0].scale)
    return own.framed(sheets, "rebar", "rebar")


def _notes(own: WallSet, block: Span) -> Drawing:
    wall, bars = own.wall, own.result.bars
    assert bars
    depth, (start, end) = bars.centre_depth, block
    notes = [
        own.words("note_materials", concrete=wall.concrete, steel=wall.steel),
        own.words("note_stem_depth", back=depth["stem_back"], front=depth["stem_front"]),
        own.words("note_base_depth", top=depth["base_top"], bottom=depth["base_bottom"]),
        own.words("note_lengths", lap=own.rules.detailing.lap),
        own.words("note_block", start=start, end=end, length=wall.length),
        own.words("note_clashes"),
    ]
    return note_block(notes, _NOTES_WIDTH)
