"""The calculation report (構造計算書), as a document for any writer."""

from ...analysis.results import Results
from ..document.model import Document
from .composer import Composer
from .conditions import write_conditions
from .cover import cover_facts
from .detailing import write_detailing
from .digest import write_site_digest, write_wall_digest
from .layout import write_layout
from .loads import write_pressures, write_weights
from .members import write_members
from .piles import write_pile_design, write_pile_members
from .plain import write_plain_sections, write_requirements
from .remedy import write_remedies
from .slope import write_slope
from .stability import write_stability
from .summary import write_assumptions, write_rules, write_summary
from .take_off import write_take_off, write_totals

WALL_CHAPTERS = (
    write_conditions,
    write_requirements,
    write_weights,
    write_pressures,
    write_pile_design,
    write_stability,
    write_pile_members,
    write_members,
    write_plain_sections,
    write_detailing,
    write_take_off,
)
SUMMARY_CHAPTERS = (write_conditions, write_wall_digest, write_take_off)


def compose_report(results: Results, language: str) -> Document:
    project = results.project
    page = Composer(results, language)
    write_summary(page, results)
    write_remedies(page, results)
    write_assumptions(page, results)
    write_layout(page, results)
    for wall in results.walls:
        page.heading(1, page.words("wall_chapter", name=wall.name, type=page.named("type", wall.wall.kind)))
        for write in WALL_CHAPTERS if page.full else SUMMARY_CHAPTERS:
            write(page, wall)
        if wall.slope:
            write_slope(page, wall.slope, wall.name)
    write_totals(page, results)
    if results.slope:
        write_slope(page, results.slope)
    if not page.full:
        write_site_digest(page, results)
    write_rules(page, results)
    title, facts = page.words("title" if page.full else "title_summary"), cover_facts(page, project)
    return Document(language, title, project.title, facts, tuple(page.blocks), page.paper, page.words("contents"))
