"""A wall's sheets: the general one, and for a reinforced wall those of its bars."""

from __future__ import annotations

from collections.abc import Iterator

from ...analysis.alignment.results import Built
from ...analysis.core.joints import joint_positions
from ...analysis.results import Results, WallResult
from ...language import trimmed
from ..drawing.model import Drawing, Sheet
from ..tables.schedules import headings, quantity_rows
from ..views.general import corner_plan, front_view, general_section, section_box
from .arrange import fitted, titled
from .rebar_sheets import rebar_sheets
from .ruled_tables import draw_table, note_block
from .wall_set import WallSet

_MOST_JOINTS = 8  # that a note lists
_NOTES_WIDTH = 150.0


def wall_sheets(results: Results, result: WallResult, language: str, built: Built | None = None) -> list[Sheet]:
    own = _General(results, result, language, built)
    return [*own.general(), *rebar_sheets(own)]


class _General(WallSet):
    def general(self) -> list[Sheet]:
        self.width, self.height = self.border[2] - self.border[0], self.border[3] - self.border[1]
        result, rules, language, table = self.result, self.rules, self.language, Drawing()
        rows = [headings(language, "item", "grade", "unit", "total", "per_metre"), *quantity_rows(result, language)]
        if result.piles:  # theirs come last, and go on their own sheet
            del rows[-len(result.piles.quantities) :]
        draw_table(table, self.words("quantity_table", length=self.wall.length), (0.0, 0.0), rows, 3)
        notes = note_block(list(self._general_notes()), _NOTES_WIDTH)

        def views(scale: int) -> Iterator[Drawing]:
            section = titled(general_section(result, rules, language, scale), self.words("section"))
            left, _, right, _ = section.box
            room = max(400 - (right - left) - 45, 70.0)
            yield from (section, titled(front_view(result, rules, language, scale, room), self.words("front_view")))
            for angle in sorted({corner.angle for corner in self.wall.corners}):
                yield titled(corner_plan(result, angle, language, scale), self.words("corner_plan"))
            yield from (table, notes)

        left, bottom, right, top = section_box(result)
        least = 1000 * max((right - left) / (0.55 * self.width - 70), (top - bottom) / (0.8 * self.height - 60))
        return self.framed(fitted(views, self.border, least, 2 * least), "section")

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
