"""A batch's summary as CSV, Excel and JSON lines, written a row at a time."""

from __future__ import annotations

import csv
import json
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from ...analysis.core.verdict import Check, governing, overall
from ...analysis.results import Results, WallResult
from ...language import fixed, named, put, say
from ...model.project import FACES
from ..document.amounts import unit_of
from ..document.wording import case_name, comparison, proviso, subject

if TYPE_CHECKING:
    from ...analysis.alignment.results import LineResults

SUMMARIES = ("summary.csv", "summary.xlsx", "summary.jsonl")
STATUSES = ("passed", "failed", "not-checked", "error")
FAULT = "internal"  # the code of a row that a fault in yoheki stopped
_COLUMNS = {  # with their widths
    **{"source": 18, "name": 16, "wall": 8, "status": 10, "utilisation": 10, "check": 26, "case": 20, "finding": 24},
    **{"type": 16, "height": 9, "standard": 12, "message": 50, "remark": 20, "assumptions": 50},
}
_FILLS = {"passed": "#DCEFE2", "failed": "#F9DCD9", "not-checked": "#FBEFCF", "error": "#F9DCD9"}


class JobSource(NamedTuple):
    """Where a job came from."""

    source: str
    name: str
    remark: str


class SummaryRow(NamedTuple):
    """What a batch reports of one wall."""

    status: str
    wall: str = ""
    type: str = ""
    height: float | None = None
    standard: str = ""
    code: str = ""  # of the governing check
    check: str = ""
    case: str = ""
    finding: str = ""
    utilisation: float | None = None
    message: str = ""
    assumptions: Sequence[str] = ()
    proviso: str = ""  # what follows an OK that holds only with chosen bars


def unchecked(status: str, message: str, code: str = "") -> SummaryRow:
    return SummaryRow(status, code=code, message=message)


def findings_of(results: Results, language: str, by_wall: bool = True) -> list[SummaryRow]:
    """One for each wall. A check of the whole site counts against every wall on it."""

    def finding(wall: WallResult | None) -> SummaryRow:
        checks: list[Check] = [*(wall.checks if wall else ()), *results.site_checks]
        worst = governing(checks)
        reasons = [
            f"{subject(check, language)}: {check.reason.render(language)}"
            for check in checks
            if check.reason and check.status != "passed"
        ]
        chosen = wall.choices if wall else ()
        if results.project.purpose == "design" and any(choice.key.removeprefix("bars.") in FACES for choice in chosen):
            reasons.append(put(say("note.batch_bars_chosen"), language))
        notes = (item for item in results.assumptions if item.wall in (None, wall and wall.name))
        found = SummaryRow(
            overall(checks),
            standard=results.project.standard.name,
            message=" / ".join(dict.fromkeys(reasons)),
            assumptions=[item.text.render(language) for item in notes],
            proviso=proviso(chosen if overall(checks) == "passed" else (), language),
        )
        if wall:
            found = found._replace(
                wall=wall.name if by_wall else "", type=wall.wall.kind, height=wall.wall.parts.height
            )
        if worst is None:
            return found
        ratio = worst.utilisation
        return found._replace(
            code=worst.kind,
            check=subject(worst, language),
            case=case_name(wall, worst, language) or case_name(None, worst, language),
            finding=f"{comparison(worst)} {unit_of(worst.symbol)}".strip() if worst.symbol else "",
            utilisation=float(ratio) if ratio is not None and math.isfinite(ratio) else None,
        )

    return [finding(wall) for wall in results.walls or (None,)]


def line_findings(line: LineResults, language: str) -> list[SummaryRow]:
    """One for each block, from its worst section."""
    found = []
    for block in (built.block for built in line.blocks):
        (worst,), (drawn,) = (findings_of(section.results, language) for section in (block.governing, block.drawn))
        own = (item for item in line.assumptions if item.wall is None or block.name in item.wall.split(", "))
        notes = [item.text.render(language) for item in own]
        found.append(
            worst._replace(
                message=worst.message or drawn.message,
                assumptions=notes,
                proviso=drawn.proviso if worst.status == "passed" else "",
            )
        )
    return found


def shown_utilisation(status: str, ratio: float | None) -> str:
    """A wall that fails never shows 1.00."""
    return "" if ratio is None else fixed(max(ratio, 1.01 if status == "failed" else 0.0), 2)


def write_summary(folder: Path, lines: Iterable[tuple[JobSource, SummaryRow]], language: str) -> Counter[str]:
    """Write the files into an empty folder. Returns the number of rows of each status, and of those with `FAULT`."""
    import xlsxwriter

    from .spreadsheets import inert

    counts: Counter[str] = Counter()
    headings = [put(say(f"sheet.batch_{key}"), language) for key in _COLUMNS]
    text, workbook, data = (folder / name for name in SUMMARIES)
    with ExitStack() as stack:
        table = csv.writer(stack.enter_context(text.open("w", encoding="utf-8-sig", errors="replace", newline="")))
        records = stack.enter_context(data.open("w", encoding="utf-8", errors="replace", newline="\n"))
        book: Any = stack.enter_context(xlsxwriter.Workbook(workbook, {"constant_memory": True, "tmpdir": folder}))
        sheet = book.add_worksheet(put(say("sheet.batch_summary"), language))
        fills = {status: book.add_format({"bg_color": colour, "bold": True}) for status, colour in _FILLS.items()}
        number = book.add_format({"num_format": "0.00"})
        for index, width in enumerate(_COLUMNS.values()):
            sheet.set_column(index, index, width)
        sheet.freeze_panes(1, 2)
        sheet.write_row(0, 0, headings, book.add_format({"bold": True, "bg_color": "#EEF0F3", "bottom": 1}))
        table.writerow(headings)
        for row, (entry, finding) in enumerate(lines, 1):
            counts[finding.status] += 1
            counts[FAULT] += finding.code == FAULT
            record = entry._asdict() | finding._asdict()
            records.write(json.dumps(record, ensure_ascii=False, allow_nan=False) + "\n")
            verdict = put(named("status", finding.status), language)  # programs read it, so it stands alone
            cells = record | {
                "status": verdict,
                "message": " / ".join(filter(None, (finding.proviso and verdict + finding.proviso, finding.message))),
                "type": finding.type and put(named("type", finding.type), language),
                "height": "" if finding.height is None else fixed(finding.height, 3),
                "utilisation": shown_utilisation(finding.status, finding.utilisation),
                "assumptions": " / ".join(finding.assumptions),
            }
            table.writerow(inert(cells[key]) for key in _COLUMNS)
            for index, key in enumerate(_COLUMNS):
                if cells[key] and key in ("height", "utilisation"):
                    sheet.write_number(row, index, float(cells[key]), number)
                elif cells[key]:
                    cell = cells[key].encode("utf-8", "replace").decode()
                    sheet.write_string(row, index, cell, fills[finding.status] if key == "status" else None)
        sheet.autofilter(0, 0, sum(counts[status] for status in STATUSES), len(_COLUMNS) - 1)
    return counts
