"""The bars and design conditions of the sections that a survey found."""

from __future__ import annotations

from ..geom.kinds import likely_sign
from .bars_and_notes.modelled_bars import model_statements
from .bars_and_notes.reading import read_statements
from .bars_and_notes.records import WallStatements
from .bars_and_notes.sections import OrientedSection
from .recognition.wall_shapes import DrawnWall, recognise
from .survey import Survey


def statements_of(survey: Survey) -> dict[int, WallStatements]:
    """By the number of each section found. Those that were not asked for still tell whose each note is."""
    sections = [OrientedSection(found.drawn, found.sign, found.parts, found.kind) for found in survey.findings]
    if not sections:
        return {}
    if survey.model:
        read = [model_statements(survey.model, section) for section in sections]
    else:
        found = {section.drawn.ring for section in sections}
        others = [_as_section(wall) for wall in survey.sheet.walls if wall.ring not in found]
        read = read_statements(survey.sheet.linework, [*sections, *others], range(len(sections)))
    return {found.number: stated for found, stated in zip(survey.findings, read, strict=True)}


def _as_section(wall: DrawnWall) -> OrientedSection:
    sign = likely_sign(wall.ring)
    return OrientedSection(wall, sign, *(recognise(wall.ring, sign) or (None, None)))
