"""The report of a wall along a line: the whole wall first, then the working of each block's governing sections."""

from __future__ import annotations

from dataclasses import replace

from ...analysis.alignment.block import Block, Checked
from ...analysis.alignment.results import LineResults
from ...language import fixed
from ..document.model import Document, Paragraph, Rich
from ..document.wording import proviso
from ..sheets.elevation import elevation_figures
from ..tables.line_tables import amount_row, block_headings, block_row, chosen_for, line_cost, verdict_cells, working
from ..tables.schedules import headings, sum_title, yen
from . import SUMMARY_CHAPTERS, WALL_CHAPTERS
from .composer import Composer
from .cover import cover_facts
from .digest import write_site_digest
from .layout import write_layout
from .slope import write_slope
from .summary import write_assumptions, write_rules
from .take_off import write_take_off


def compose_line_report(line: LineResults, language: str) -> Document:
    sections = [section for built in line.blocks for section in built.block.sections]
    used = {entry.key: entry for section in sections for entry in section.results.rules_used}
    whole = replace(
        sections[0].results, project=line.project, assumptions=line.assumptions, rules_used=tuple(used.values())
    )
    page = Composer(whole, language)
    _write_verdicts(page, line)
    write_assumptions(page, whole)
    _write_quantities(page, line)
    for block in (built.block for built in line.blocks):
        _write_section(page, block, block.drawn)
        if block.governing is not block.drawn:
            _write_section(page, block, block.governing)
    write_rules(page, whole)
    title, facts = page.words("title" if page.full else "title_summary"), cover_facts(page, line.project)
    return Document(language, title, line.project.title, facts, tuple(page.blocks), page.paper, page.words("contents"))


def _write_verdicts(page: Composer, line: LineResults) -> None:
    language, blocks = page.language, [built.block for built in line.blocks]
    page.heading(1, page.words("verdicts"))
    sentence = page.words(f"overall_{line.status}", count=len(line.assumptions))
    verdict = page.verdict(line.status), proviso(chosen_for(line), page.language) + "　"
    page.blocks.append(Paragraph((page.words("overall"), *verdict, sentence), prominent=True))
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


def _write_section(page: Composer, block: Block, section: Checked) -> None:
    drawn, results = section is block.drawn, section.results
    kind = page.named("type", section.wall.kind)
    page.heading(1, page.words("line_chapter", name=block.name, station=section.station, type=kind))
    if drawn:
        page.paragraph("line_drawn", length=block.length)
    else:
        page.paragraph("line_worst", station=block.drawn.station)
    for write in WALL_CHAPTERS if page.full else SUMMARY_CHAPTERS:
        if drawn or write is not write_take_off:
            write(page, section.result)
    write_layout(page, results)
    if slope := results.slope or section.result.slope:
        write_slope(page, slope)
    if not page.full:
        write_site_digest(page, results)
