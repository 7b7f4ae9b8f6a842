"""崖の断面図: the ground before and after the works, its cliffs, and the lines of an ordinance."""

from __future__ import annotations

from ...analysis.results import Results
from ...language import put, say
from ..document.cliff_tables import part_rows, permit_rows
from ..document.note_words import statement
from ..drawing.clear_labels import moved_off_lines
from ..drawing.model import Drawing, PaperView, Sheet
from ..views.cliffs import cliff_box, draw_cliff_section
from .ruled_tables import note_block, table_view
from .site_sheet import section_sheets

_NOTES_WIDTH = 130.0  # mm
_ROWS = 12  # of a table: a longer one goes on in another
_MOST_NOTES = 16  # the report has them all


def cliff_sheets(results: Results, language: str) -> list[Sheet]:
    """None for a project that has no [cliff]."""
    project, found = results.project, results.cliffs
    if found is None:
        return []
    box = cliff_box(project, found)

    def draw(view: PaperView) -> Drawing:
        draw_cliff_section(view, project, found, box, language)
        return moved_off_lines(view.drawing)

    def words(key: str) -> str:
        return put(say(key), language)

    headings, *rows = part_rows(found, language)
    tables = [
        table_view(words("report.cliff_parts"), [headings, *rows[start : start + _ROWS]], 5)
        for start in range(0, len(rows), _ROWS)
    ]
    tables.append(table_view(words("report.cliff_permit"), permit_rows(found, language), 3))
    notes = [statement(text, language) for text in (*found.answers, *found.notes)]
    notes = notes if len(notes) <= _MOST_NOTES else [*notes[: _MOST_NOTES - 1], words("sheet.see_report")]
    tables.append(note_block(notes, _NOTES_WIDTH, words("sheet.notes")))
    return section_sheets(results, words("sheet.cliff_section"), box, draw, tables, language, for_permit=True)
