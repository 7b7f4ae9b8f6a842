"""The files of a wall along a line, under the names that a single section's have."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import replace
from functools import cache
from importlib import import_module
from typing import Any

from ..analysis.alignment.block import Block
from ..analysis.alignment.results import LineResults
from ..analysis.core.formula import Stage
from ..analysis.results import Results
from ..errors import InputError
from .drawing.model import Sheet
from .outputs import RESULTS, Files, chosen_names, json_file, numbered_files, sxf_files
from .report.line import compose_line_checklist, compose_line_report
from .sheets.elevation import elevation_sheets
from .sheets.project_sheets import sheets_of
from .sheets.sheet_frame import numbered
from .tables.line_tables import line_data, to_csv, to_xlsx


def line_sheets(line: LineResults, language: str) -> list[Sheet]:
    own = (sheet for built in line.blocks for sheet in sheets_of(_as_drawn(built.block), language, built))
    return numbered([*elevation_sheets(line, language), *own])


def _as_drawn(block: Block) -> Results:
    """A sheet's verdict is that of its whole block, not of the one section that it shows."""
    worst = block.governing.governing
    if worst is None or worst.status == "passed":
        return block.drawn.results
    result = block.drawn.result
    return replace(block.drawn.results, walls=(replace(result, stages=(*result.stages, Stage("scope", (), (worst,)))),))


def render_line(line: LineResults, only: Iterable[str] | None = None) -> dict[str, bytes]:
    language = line.project.language
    report, drawings = cache(lambda: compose_line_report(line, language)), cache(lambda: line_sheets(line, language))

    def writers(name: str) -> Any:  # their libraries are heavy
        return import_module(f".{name}", __package__)

    outputs: dict[str, Callable[[], Files]] = {
        "report.pdf": lambda: writers("document.pdf").to_pdf(report()),
        "report.docx": lambda: writers("document.word").to_docx(report()),
        "report.html": lambda: writers("document.html").to_html(report()),
        "checklist.pdf": lambda: writers("document.pdf").to_pdf(compose_line_checklist(line, language)),
        "drawing.dxf": lambda: writers("drawing.dxf").to_dxf(drawings()),
        "drawing.pdf": lambda: writers("document.pdf_sheets").sheets_to_pdf(drawings(), line.project.title),
        "drawing-jw.dxf": lambda: writers("drawing.dxf_jw").to_jw_dxf(drawings()),
        "drawing.sfc": lambda: sxf_files(drawings(), "sfc", line.project.drawing.sxf_name),
        "drawing.p21": lambda: sxf_files(drawings(), "p21", line.project.drawing.sxf_name),
        "quantities.csv": lambda: to_csv(line, language),
        "quantities.xlsx": lambda: to_xlsx(line, language),
        RESULTS: lambda: json_file(line_data(line, language)),
    }
    names = chosen_names(only, outputs)
    try:
        return numbered_files({name: outputs[name]() for name in names})
    except InputError as error:
        raise InputError(error.message, error.place, error.file or line.project.path, error.line) from None
