"""要確認事項: what the designer confirms before submitting, the weightiest first. It is not bound into the report.

Each item is in words, and beside it stand the keys by which it is changed.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...analysis.core.verdict import Check, governing, severity
from ...analysis.results import Assumption, Results
from ...language import Text
from ...language.catalogue import subject_of
from ...model.standard import Entry
from ..document.model import Document, Rich
from ..document.note_words import advice, keys_named
from ..document.wording import subject
from ..views.subject import DrawnSubject
from .composer import Composer
from .overview import cover_facts
from .policy import OF_QUANTITIES, OF_RULES, by_name, is_of_reading, override_row, values_of
from .summary import finding_cell

_BOX = "□"
_WARNINGS = (
    *("case_", "value_", "kh_", "friction_capped", "cut_friction_capped", "bars_chosen", "key_bars_chosen"),
    *("replacement_chosen", "no_surcharge", "soil_from_n", "friction_from_n", "cohesion_from_n", "embedment_deeper"),
    *("foundation_contradicted", "figure_differs", "levels_differ", "layer_unused", "cut_taller", "stands_on_shape"),
    *("slip_given", "slip_restricted", "slip_seismic_waived", "slip_kh_low", "slip_edge", "surcharge_", "wall_back_"),
)
"""How the names begin of the notes that call for a decision, though they give no advice."""
_TITLE_BLOCK = ("date", "designer", "company", "applicant")
_OF_DETAILS = ("detailing", "bar_sizes", "bar_spacings", "distribution_ratio")
_OF_WORKS = ("works", "stock_length")  # rules that only the quantities and the drawings use


def compose_checklist(results: Results, language: str, troubles: Sequence[tuple[str, Check]] | None = None) -> Document:
    """`troubles` are the checks to list if they did not pass, each with its wall's name; by default the project's."""
    page = Composer(results, language, numbered=False)
    if troubles is None:
        troubles = [(wall.name, check) for wall in results.walls for check in wall.checks]
        troubles += [("", check) for check in results.site_checks]
    notes: dict[str, list[Assumption]] = {}
    for item in results.assumptions:
        if item.text.key not in OF_RULES:
            notes.setdefault(_rank(item.text), []).append(item)
    used = results.rules_used
    unconfirmed = [entry for entry in used if not entry.confirmed]
    page.paragraph("checklist_intro")
    _write_troubles(page, troubles)
    _write_overrides(page, [entry for entry in used if entry.overridden])
    _write_notes(page, "warnings", notes)
    _write(page, "blanks", ("sheet.wall", "checklist_item", "checklist_key"), _blanks(page, results))
    _write_rules(page, "unconfirmed", (own for own in unconfirmed if own.key[0] not in (*_OF_DETAILS, *_OF_WORKS)))
    _write_notes(page, "premises", notes)
    _write_rules(page, "uncited", (entry for entry in used if entry.confirmed and not entry.clause))
    _write_notes(page, "reading", notes)
    _write_rules(page, "details", (entry for entry in unconfirmed if entry.key[0] in _OF_DETAILS))
    _write_notes(page, "quantities", notes)
    _write_rules(page, "works", (entry for entry in unconfirmed if entry.key[0] in _OF_WORKS))
    project = results.project
    facts, blocks = cover_facts(page, project), tuple(page.blocks)
    return Document(language, page.words("assumptions"), project.title, facts, blocks, page.paper, None)


def _blanks(page: Composer, results: Results) -> Iterator[list[str]]:
    """What a permit's sheets must show, and the project does not say."""
    project = results.project
    for result in (result for result in results.walls if not result.wall.unknown_structure):
        drawn, name = DrawnSubject(project, result, page.language), result.name if len(results.walls) > 1 else ""
        if drawn.foundation_soil == drawn.words("soil_unknown"):
            yield [name, page.words("blank_soil"), "drawing.foundation_soil"]
        if not result.wall.works.existing_ground:
            yield [name, page.words("blank_existing"), "walls.works.existing_ground"]
    if empty := [key for key in _TITLE_BLOCK if not getattr(project.report, key)]:
        names = tuple(page.words(f"cover_{key}") for key in empty)
        yield ["", page.words("blank_title", names=names), ", ".join(f"report.{key}" for key in empty)]


def _rank(note: Text) -> str:
    if subject_of(note.key) == OF_QUANTITIES:
        return "quantities"
    if advice(note, "ja") or note.key.removeprefix("note.").startswith(_WARNINGS):
        return "warnings"
    return "reading" if is_of_reading(note) else "premises"


def _write(page: Composer, name: str, headings: Sequence[str], rows: Iterable[Sequence[Rich]]) -> None:
    """One rank of the list. A column that is empty throughout is left out."""
    if rows := list(rows):
        kept = [column for column in range(len(headings)) if any(row[column] for row in rows)]
        page.heading(2, page.words(f"checklist_{name}"))
        titles = [page.words("checklist_seen"), *(page.words(headings[column]) for column in kept)]
        page.table("", titles, ([_BOX, *(row[column] for column in kept)] for row in rows), "c" + "l" * len(kept))


def _write_troubles(page: Composer, checks: Iterable[tuple[str, Check]]) -> None:
    groups: dict[tuple[object, ...], list[Check]] = {}
    for name, check in checks:
        if check.status != "passed":
            groups.setdefault((name, check.kind, check.section, check.reason and check.reason.key), []).append(check)
    worst = [(str(key[0]), check) for key, found in groups.items() if (check := governing(found))]
    rows = (
        [
            name,
            (page.verdict(check.status), f" {subject(check, page.language)}"),
            finding_cell(page, check),
            advice(check.reason, page.language) if check.reason else "",
        ]
        for name, check in sorted(worst, key=lambda pair: severity(pair[1]), reverse=True)
    )
    _write(page, "troubles", ("sheet.wall", "check", "checklist_item", "checklist_advice"), rows)


def _write_overrides(page: Composer, entries: Iterable[Entry]) -> None:
    rows = ([*override_row(page, entry), entry.name] for entry in entries)
    _write(page, "overrides", ("rule", "standard_value", "adopted_value", "checklist_key"), rows)


def _write_notes(page: Composer, rank: str, notes: dict[str, list[Assumption]]) -> None:
    rows = (
        [item.wall or "", page.put(item.text), advice(item.text, page.language), ", ".join(keys_named(item.text, "ja"))]
        for item in notes.get(rank, ())
    )
    _write(page, rank, ("sheet.wall", "checklist_item", "checklist_advice", "checklist_key"), rows)


def _write_rules(page: Composer, rank: str, entries: Iterable[Entry]) -> None:
    by_source: dict[str, list[Entry]] = {}
    for entry in entries:
        by_source.setdefault(entry.source, []).append(entry)
    rows = (
        [name, values_of(page, own), page.words("ditto") if row else source, ", ".join(entry.name for entry in own)]
        for source, found in by_source.items()
        for row, (name, own) in enumerate(by_name(page, found).items())
    )
    _write(page, rank, ("rule", "value", "checklist_origin", "checklist_key"), rows)
