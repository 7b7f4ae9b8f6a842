"""The report of a wall along a line: the whole wall first, then the working of each block's governing sections."""

from __future__ import annotations

from dataclasses import replace

from ...analysis.alignment.block import Checked
from ...analysis.alignment.results import Built, LineResults
from ...analysis.results import Results
from ...language import fixed
from ..document.model import Document, Rich
from ..document.wording import foundation_of, proviso, structure_of
from ..sheets.elevation import elevation_figures
from ..tables.line_tables import amount_row, block_headings, block_row, chosen_for, line_cost, verdict_cells, working
from ..tables.schedules import headings, sum_title, yen
from .chapters import write_site, write_wall, write_wall_slip
from .checklist import compose_checklist
from .composer import Composer
from .overview import report_of, write_plan, write_qualification
from .policy import write_policy, write_rules
from .summary import write_verdict
from .take_off import write_block_take_off


def compose_line_report(line: LineResults, language: str) -> Document:
    whole = _as_one(line)
    page = Composer(whole, language)
    _write_verdicts(page, line)
    write_plan(page, [section.results for section in _sections(line)])
    write_policy(page, whole)
    for built in line.blocks:
        _write_section(page, built, built.block.drawn)
        if built.block.governing is not built.block.drawn:
            _write_section(page, built, built.block.governing)
    if page.shows("quantities"):
        _write_quantities(page, line)
    write_rules(page, whole)
    return report_of(page, line.project)


def compose_line_checklist(line: LineResults, language: str) -> Document:
    blocks = (built.block for built in line.blocks)
    checks = [(block.name, check) for block in blocks for one in block.sections for check in one.results.checks]
    return compose_checklist(_as_one(line), language, checks)


def _sections(line: LineResults) -> list[Checked]:
    return [section for built in line.blocks for section in built.block.sections]


def _as_one(line: LineResults) -> Results:
    """Results with the assumptions and the rules of every section."""
    sections = _sections(line)
    used = {entry.key: entry for section in sections for entry in section.results.rules_used}
    return replace(
        sections[0].results, project=line.project, assumptions=line.assumptions, rules_used=tuple(used.values())
    )


def _write_verdicts(page: Composer, line: LineResults) -> None:
    language, blocks = page.language, [built.block for built in line.blocks]
    page.heading(1, page.words("overview"))
    write_verdict(page, line.status, proviso(chosen_for(line), language))
    _write_outline(page, line)
    page.paragraph("line_intro", length=blocks[-1].end - blocks[0].start, count=len(blocks))
    rows = ([*block_row(block, language)[:-1], page.verdict(block.status)] for block in blocks)
    page.table(page.words("line_blocks"), block_headings(language), rows, "nnnrlrc")
    for figure in elevation_figures(line, language):
        page.figure(page.words("sheet.line_elevation"), figure)
    keys = ("line_block", "line_station", "line_height", "line_width", "batch_check", "batch_utilisation")
    checked: list[list[Rich]] = []
    for block in blocks:
        for one in block.sections:
            sizes = (fixed(value, 3) for value in (one.station, one.wall.parts.height, one.wall.parts.base_width))
            name, ratio = verdict_cells(one, language)
            if one.governing and one.governing.reason:
                name += f": {page.put(one.governing.reason)}"
            checked.append([block.name, *sizes, name, ratio, page.verdict(one.results.status)])
    page.table(page.words("line_sections"), headings(language, *keys, "batch_status"), checked, "nrrrlrc")


def _write_outline(page: Composer, line: LineResults) -> None:
    walls = [section.wall for section in _sections(line)]
    kinds = {
        "wall_type": [page.named("type", wall.kind) for wall in walls],
        "structure": [page.put(structure_of(wall)) for wall in walls],
        "foundation_type": [page.put(foundation_of(wall)) for wall in walls],
    }
    sizes = {
        "height": [wall.parts.height for wall in walls],
        "exposed_height": [wall.exposed_height for wall in walls],
        "base_width": [wall.parts.base_width for wall in walls],
    }
    facts = {key: page.words("list", items=tuple(dict.fromkeys(names))) for key, names in kinds.items()}
    for key, values in sizes.items():
        facts[key] = " ～ ".join(dict.fromkeys(fixed(pick(values), 3) for pick in (min, max))) + " m"
    page.facts(page.words("overview"), [(page.words(key), text) for key, text in facts.items()])
    write_qualification(page, walls)


def _write_quantities(page: Composer, line: LineResults) -> None:
    language, bill = page.language, line_cost(line)
    page.heading(1, page.words("line_quantities"))
    page.paragraph("line_averaged")
    columns = headings(language, "item", "grade", "unit", "total")
    rows = [amount_row(one, language) for one in line.totals]
    if priced := line.project.prices is not None:
        columns += headings(language, "price", "amount")
        for row, item in zip(rows, bill.lines, strict=True):
            row += ["" if item.price is None else yen(item.price, language, 2), yen(item.amount, language)]
        rows.append([sum_title(bill, language), "", "", "", "", yen(bill.known, language)])
    page.table(page.words("sheet.line_whole"), columns, rows, "llc", total=priced)
    for built in line.blocks if page.full else ():
        rows = [[*amount_row(one, language), working(one)] for one in built.quantities]
        page.table(built.block.name, [*columns[:4], *headings(language, "working")], rows, "llcrl")


def _write_section(page: Composer, built: Built, section: Checked) -> None:
    """Of a block's two sections, the worst is worked. The drawn one is too if all cases are asked for."""
    block = built.block
    drawn, kind = section is block.drawn, page.named("type", section.wall.kind)
    worked = page.full and (page.all_cases or section is block.governing)
    page.heading(1, page.words("line_chapter", name=block.name, station=section.station, type=kind))
    if drawn:
        page.paragraph("line_drawn")
    else:
        page.paragraph("line_worst", station=block.drawn.station)
    write_wall(page, section.result, worked, counted=False)
    if drawn and page.shows("quantities"):
        write_block_take_off(page, section.result, built.marks)
    if not section.results.slope:
        write_wall_slip(page, section.result)
    write_site(page, section.results, worked)
