"""A survey of a drawing as plain data, as a table, and as a picture."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...exporters.json.results import FORMAT, finite
from ...geom.section import Point, bounds
from ...importers.bars_and_notes.records import WallStatements
from ...importers.recognition.view import View
from ...importers.statements import statements_of
from ...importers.survey import FoundSection, Survey
from ...language import fixed, named, put, say, trimmed
from ...model.plain_data import Data
from ..console import print_table


def findings_data(survey: Survey, language: str) -> Data:
    sheet = survey.sheet
    notes = [note.render(language) for note in (sheet.units_note, *sheet.linework.notes, *sheet.notes)]
    gaps = [{"at": gap.at, "width": gap.width, "layer": gap.layer} for gap in sheet.gaps]
    stated = statements_of(survey)
    sections = [_section(found, stated[found.number], language) for found in survey.findings]
    data = {"format": FORMAT, "units": sheet.units, "notes": notes, "sections": sections, "gaps": gaps}
    doubtful = [_section(found, WallStatements({}, ()), language) for found in survey.doubtful]
    return finite({**data, "doubtful": doubtful, "line": survey.line or None})


def _section(found: FoundSection, stated: WallStatements, language: str) -> Data:
    wall, parts, ground = found.drawn, found.parts, found.ground
    left, bottom, right, top = bounds(wall.ring)
    return {
        "number": found.number,
        "type": found.kind,
        "layer": wall.layer,
        "area": wall.area,
        "height": parts.height if parts else top - bottom,
        "base_width": parts.base_width if parts else right - left,
        "toe": parts and parts.toe_length,
        "heel": parts and parts.heel_length,
        "facing": "left" if found.sign > 0 else "right",
        "facing_guessed": found.ground is None,
        "outline": wall.ring,
        "ground": ground and {"layer": ground.layer, "surface": ground.surface, "existing": ground.existing or None},
        "ground_fault": found.ground_fault and found.ground_fault.render(language),
        "datum": wall.datum,
        "blocks": wall.blocks,
        "handles": [] if wall.plane else wall.handles,
        "elements": wall.handles if wall.plane else [],
        "station": wall.station,
        "contested": wall.contested,
        "usable": parts is not None and wall.doubt is None,
        "bars": stated.bars,
        "conditions": stated.conditions,
        "read_from": [
            {
                "key": one.key,
                "value": one.value,
                "text": one.text,
                "origin": one.origin.render(language),
                "at": one.at,
                "tip": one.tip,
            }
            for one in stated.values.values()
        ],
        "unplaced": [
            {"text": one.text, "at": one.at, "reason": one.reason.render(language), "keys": one.keys}
            for one in stated.unplaced
        ],
        "notes": [
            note.render(language) for note in (*found.notes, *dict.fromkeys(one.note for one in stated.unplaced))
        ],
    }


def print_findings(data: Data, language: str) -> None:
    for note in data["notes"]:
        print(note)
    if data["sections"]:
        _print_sections(data["sections"], language)
    if data["doubtful"]:
        print(say("cli.doubtful_shapes").render(language))
        _print_sections([section | {"notes": section["notes"][:1]} for section in data["doubtful"]], language)


def _print_sections(sections: list[Data], language: str) -> None:
    origin = "element" if sections[0]["elements"] else "layer"
    keys = ("number", "type", "height", "base_width", "area", origin, "facing", "ground")
    rows = (
        [
            str(section["number"]) + (" !" if section["contested"] or not section["usable"] else ""),
            put(named("type", section["type"]), language) if section["type"] else "-",
            *(fixed(section[key], 3) for key in ("height", "base_width", "area")),
            " ".join((section["layer"], *section["elements"][:1])),
            put(named("facing", section["facing"]), language) + (" ?" if section["facing_guessed"] else ""),
            section["ground"]["layer"] if section["ground"] else "-",
        ]
        for section in sections
    )
    print_table([put(say(f"cli.{key}"), language) for key in keys], rows)
    for section in sections:
        for read in section["read_from"]:
            value = read["value"] if isinstance(read["value"], str) else trimmed(read["value"])
            words = say("cli.stated", number=section["number"], key=read["key"], value=value, origin=read["origin"])
            print(words.render(language))
        for note in section["notes"]:
            print(f"{section['number']}: {note}")


def preview(survey: Survey) -> bytes:
    from ...exporters.drawing.preview import Highlight, to_png

    linework = survey.sheet.linework
    lines = [layer.segments for name, layer in linework.layers.items() if name not in linework.hidden]
    lines.append(np.array(list(pairwise(survey.line))).reshape(-1, 2, 2))
    marks = []
    for found in (*survey.findings, *survey.doubtful):
        wall = found.drawn
        left, bottom, right, top = bounds(wall.ring)
        caption = f"H = {fixed(top - bottom, 3)} m   B = {fixed(right - left, 3)} m   A = {fixed(wall.area, 3)} m2"
        outline, ground = in_drawing(found)
        sure = bool(found.parts) and not (wall.contested or wall.doubt or wall.suspicion)
        marks.append(Highlight(str(found.number), caption, outline, ground, None, sure))
    for gap in survey.sheet.gaps:
        at, *outline = _points(gap.view, (gap.at, *gap.ring))
        caption = f"{fixed(1000 * gap.width, 0)} mm   ({fixed(at[0], 3)}, {fixed(at[1], 3)})"
        marks.append(Highlight("!", caption, outline, (), at))
    return to_png(np.concatenate(lines), marks)


def in_drawing(found: FoundSection) -> tuple[list[Point], list[Point]]:
    """Its outline and its ground, in the drawing's own units."""
    view = found.drawn.view
    return _points(view, found.drawn.ring), _points(view, found.ground.surface if found.ground else ())


def _points(view: View | None, line: Sequence[Point]) -> list[Point]:
    return [(x, y) for x, y in view.to_drawing(line).tolist()] if view and line else list(line)
