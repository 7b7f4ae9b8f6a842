"""A wall's sheets: the general one, and for a reinforced wall those of its bars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

from ...analysis.core.joints import blocks, joint_positions
from ...analysis.core.verdict import Status
from ...analysis.results import Results, WallResult
from ...analysis.solids.bar_model import bar_model
from ...geom.section import bounds
from ...language import named, put, say, trimmed
from ..drawing.model import Drawing
from ..tables.schedules import headings, quantity_rows
from ..views.general import corner_plan, front_view, general_section, note_block, section_box
from ..views.rebar import assembly_view, mat_view, mats_of, rebar_section
from .arrange import fitted, flowed, titled
from .bending import bar_tables, bending_diagrams
from .sheet_frame import BORDERS, draw_frame, draw_table

_MOST_JOINTS = 8  # that a note lists
_NOTES_WIDTH = 150.0


def wall_sheets(results: Results, result: WallResult, language: str) -> list[Drawing]:
    sheets = _SheetSet(results, result, language)
    return [*sheets.general(), *(sheets.rebar() if result.marks else ())]


class _SheetSet:
    def __init__(self, results: Results, result: WallResult, language: str) -> None:
        self.project, self.result, self.language, self.wall = results.project, result, language, result.wall
        self.status: Status = results.status if result.ok else result.status
        self.rules, self.border = self.project.standard.rules, BORDERS[self.project.drawing.paper]
        self.width, self.height = self.border[2] - self.border[0], self.border[3] - self.border[1]
        self.block = max(blocks(self.wall, self.rules), key=lambda span: round(span[1] - span[0], 6))

    def words(self, key: str, **arguments: object) -> str:
        return put(say(f"sheet.{key}", **arguments), self.language)

    def _framed(self, sheets: list[Drawing], key: str) -> list[Drawing]:
        name = f"{self.wall.name}  {put(named('type', self.wall.kind), self.language)}  {self.words(key)}"
        for number, sheet in enumerate(sheets, 1):
            part = f" ({number}/{len(sheets)})" if len(sheets) > 1 else ""
            paper, choices = self.project.drawing.paper, self.result.choices
            draw_frame(sheet, self.project.title, name + part, self.status, self.language, paper, choices)
        return sheets

    def general(self) -> list[Drawing]:
        result, rules, language, table = self.result, self.rules, self.language, Drawing()
        rows = [headings(language, "item", "grade", "unit", "total", "per_metre"), *quantity_rows(result, language)]
        if result.piles:  # theirs come last, and go on their own sheet
            del rows[-len(result.piles.quantities) :]
        draw_table(table, self.words("quantity_table", length=self.wall.length), (0.0, 0.0), rows, 3)
        notes = note_block(list(self._general_notes()), _NOTES_WIDTH)

        def views(scale: int) -> Iterator[Drawing]:
            section = titled(general_section(result, rules, language, scale), self.words("section"))
            left, _, right, _ = section.box
            room = max(self.width - (right - left) - 45, 70.0)
            yield from (section, titled(front_view(result, rules, language, scale, room), self.words("front_view")))
            for angle in sorted({corner.angle for corner in self.wall.corners}):
                yield titled(corner_plan(result, angle, language, scale), self.words("corner_plan"))
            yield from (table, notes)

        left, bottom, right, top = section_box(result)
        least = 1000 * max((right - left) / (0.55 * self.width - 70), (top - bottom) / (0.8 * self.height - 60))
        return self._framed(fitted(views, self.border, least, 2 * least), "section")

    def _general_notes(self) -> Iterator[str]:
        wall, rules = self.wall, self.rules
        yield self.words(
            "note_materials" if wall.reinforced else "note_plain", concrete=wall.concrete, steel=wall.steel
        )
        if joints := joint_positions(wall, rules):
            places = (
                *(trimmed(at, 2) for at in joints[:_MOST_JOINTS]),
                *(["..."] if len(joints) > _MOST_JOINTS else []),
            )
            yield self.words("note_joints", places=places, count=len(joints))
        else:
            yield self.words("note_no_joints", length=wall.length)
        if any(quantity.item == "drains" for quantity in self.result.quantities):
            yield self.words("note_drains", area=rules.drains.area, diameter=rules.drains.diameter)
        if ribs := wall.counterforts:
            yield self.words("note_ribs", thickness=1000 * ribs.thickness, spacing=1000 * ribs.spacing)
        if wall.corners:
            yield self.words("note_corners", places=tuple(corner.at for corner in wall.corners[:_MOST_JOINTS]))

    @cached_property
    def _rebar_notes(self) -> Drawing:
        wall, bars, rules = self.wall, self.result.bars, self.rules
        assert bars
        depth, (start, end) = bars.centre_depth, self.block
        notes = [
            self.words("note_materials", concrete=wall.concrete, steel=wall.steel),
            self.words("note_stem_depth", back=depth["stem_back"], front=depth["stem_front"]),
            self.words("note_base_depth", top=depth["base_top"], bottom=depth["base_bottom"]),
            self.words("note_lengths", lap=rules.detailing.lap),
            self.words("note_block", start=start, end=end, length=wall.length),
            self.words("note_clashes"),
        ]
        return note_block(notes, _NOTES_WIDTH)

    def rebar(self) -> list[Drawing]:
        """On A1 the views share a sheet if they can. On A3 the sections, the mats and the schedule have one each."""
        result, language, model = self.result, self.language, bar_model(self.result, self.rules)
        left, bottom, right, top = bounds(self.wall.parts.outline)
        width, height, run = 1000 * (right - left), 1000 * (top - bottom), 1000 * (self.block[1] - self.block[0])
        schedule = [*bending_diagrams(result, model, language), *bar_tables(result, language)]

        def sections(scale: int) -> list[Drawing]:
            section = titled(rebar_section(result, language, scale), self.words("rebar_section"))
            return [section, titled(assembly_view(result, scale), self.words("assembly"))]

        def mats(scale: int) -> list[Drawing]:
            return [
                titled(mat_view(result, model, key, self.block, scale), self.words(f"mat_{key}"))
                for key in mats_of(result)
            ]

        for_mats = max(run / (self.width / 2 - 22), (height + width) / (self.height - 90))
        if self.project.drawing.paper == "A1":
            area = 2 * (run + 800) * (height + width + 2500) + 2 * (width + 2000) * (height + 1500)
            least = max(for_mats, math.sqrt(area / (0.6 * self.width * self.height)))
            sheets = fitted(
                lambda n: [*mats(n), *sections(n), *schedule, self._rebar_notes], self.border, least, 1.6 * least
            )
        else:
            least = max(width / (self.width / 2 - 45), height / (self.height - 70))
            sheets = [
                *fitted(lambda scale: [*sections(scale), self._rebar_notes], self.border, least, 2 * least),
                *fitted(mats, self.border, for_mats, 1.5 * for_mats),
            ]
            sheets += flowed(schedule, self.border, sheets[0].scale)
        return self._framed(sheets, "rebar")
