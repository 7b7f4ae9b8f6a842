"""The files of `yoheki build`. A new format is a writer and a line here.

The sheets, and the writers with heavy libraries, are imported only when a file needs them: Typst has then started.
"""

from __future__ import annotations

import ctypes
import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property, partial
from typing import TYPE_CHECKING, Literal

from .. import interrupts
from ..analysis.results import Results
from ..errors import InputError
from ..language import say
from ..model.plain_data import Data
from .document.model import Document
from .drawing.model import Sheet
from .json.results import results_data, to_json
from .report import compose_report
from .report.checklist import compose_checklist
from .tables.spreadsheets import to_csv, to_xlsx

if TYPE_CHECKING:
    from .markup.marks import Marks
    from .markup.records import Markup

Files = bytes | list[bytes] | dict[str, bytes]
"""What a writer makes: one file, several to be numbered, or several with names of their own."""


def sheets(results: Results, language: str) -> list[Sheet]:
    """Every drawing sheet of a project, numbered."""
    from .sheets.project_sheets import sheets_of
    from .sheets.sheet_frame import numbered

    return numbered(sheets_of(results, language))


class Build:
    """What the writers of one `render` work from. The report and the sheets are each made once, for all formats."""

    def __init__(self, results: Results, markups: Sequence[Markup] = ()) -> None:
        self.results, self.language, self.markups = results, results.project.language, markups

    @cached_property
    def marks(self) -> list[Marks]:
        from .markup.marks import lay_out

        return [lay_out(markup, self.results, self.language) for markup in self.markups]

    @cached_property
    def report(self) -> Document:
        return compose_report(self.results, self.language)

    @cached_property
    def report_source(self) -> str:
        """For Typst."""
        from .document.pdf import typst_source

        return typst_source(self.report)

    @cached_property
    def sheets(self) -> list[Sheet]:
        return sheets(self.results, self.language)


def _html(build: Build) -> bytes:
    from .document.html import to_html

    return to_html(build.report)


def _pdf(build: Build) -> bytes:
    from .document.typst import compile_pdf

    return compile_pdf(build.report_source)


def _docx(build: Build) -> bytes:
    from .document.word import to_docx

    return to_docx(build.report)


def _checklist(build: Build) -> bytes:
    from .document.pdf import to_pdf

    return to_pdf(compose_checklist(build.results, build.language))


def _dxf(build: Build) -> bytes:
    from .drawing.dxf import to_dxf

    return to_dxf(build.sheets)


def _sheets_pdf(build: Build) -> bytes:
    from .document.pdf_sheets import sheets_to_pdf

    return sheets_to_pdf(build.sheets, build.results.project.title)


def _jw_dxf(build: Build) -> bytes:
    from .drawing.dxf_jw import to_jw_dxf

    return to_jw_dxf(build.sheets)


def _sxf(form: Literal["sfc", "p21"], build: Build) -> Files:
    return sxf_files(build.sheets, form, build.results.project.drawing.sxf_name)


def sxf_files(drawn: Sequence[Sheet], form: Literal["sfc", "p21"], prefix: str | None) -> Files:
    """A file for each sheet. With a prefix such as D0LS they are named for electronic delivery, from D0LS001Z."""
    from .drawing.sxf import to_sxf

    if prefix is None:
        return [to_sxf(sheet, form) for sheet in drawn]
    names = [f"{prefix}{number:03}Z.{form.upper()}" for number in range(1, len(drawn) + 1)]
    return {name: to_sxf(sheet, form, name) for name, sheet in zip(names, drawn, strict=True)}


def _ifc(build: Build) -> bytes:
    from .bim.ifc import to_ifc

    return to_ifc(build.results, build.language)


def _glb(build: Build) -> bytes:
    from .bim.gltf import to_glb

    return to_glb(build.results)


def _markup_dxf(build: Build) -> list[bytes]:
    from .markup.as_dxf import to_dxf

    return [to_dxf(marks) for marks in build.marks]


def _markup_pdf(build: Build) -> bytes:
    from .markup.as_pdf import to_pdf

    return to_pdf(build.marks, build.results.project.title)


def json_file(data: Data) -> bytes:
    return to_json(data).encode("utf-8", "replace")


RESULTS = "results.json"
REPORTS = ("report.pdf", "report.docx", "report.html")
OUTPUTS: dict[str, Callable[[Build], Files]] = {
    "report.pdf": _pdf,
    "report.docx": _docx,
    "report.html": _html,
    "checklist.pdf": _checklist,
    "drawing.dxf": _dxf,
    "drawing.pdf": _sheets_pdf,
    "drawing-jw.dxf": _jw_dxf,
    "drawing.sfc": partial(_sxf, "sfc"),
    "drawing.p21": partial(_sxf, "p21"),
    "model.ifc": _ifc,
    "model.glb": _glb,
    "quantities.csv": lambda build: to_csv(build.results, build.language),
    "quantities.xlsx": lambda build: to_xlsx(build.results, build.language),
    RESULTS: lambda build: json_file(results_data(build.results, build.language)),
}
MARKUPS: dict[str, Callable[[Build], Files]] = {"markup.dxf": _markup_dxf, "markup.pdf": _markup_pdf}
"""What a review writes besides."""
_TYPESET: dict[str, Callable[[Build], object]] = {
    "report.pdf": lambda build: build.report_source,
    "report.docx": lambda build: build.report,
    "checklist.pdf": lambda build: None,
    "drawing.pdf": lambda build: build.sheets,
    "markup.pdf": lambda build: build.marks,
}
"""The files that need Typst, each with what is made before its writer starts in the second thread. No two threads then
make the same thing, and the report's Python, which Typst waits for, does not have to share the interpreter."""
_MODELS = ("model.ifc", "model.glb")  # their libraries are large, so they wait until Typst has finished


def _then_free(writer: Callable[[Build], Files], build: Build) -> Files:
    """The GNU C library keeps what a thread has freed for that thread alone, unless it is asked to hand it back."""
    files = writer(build)
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
    return files


def render(results: Results, only: Sequence[str] | None = None, markups: Sequence[Markup] = ()) -> dict[str, bytes]:
    """Every file by its name, or those named. `markups` are the drawings of a review."""
    if not markups and (asked := [name for name in only or () if name in MARKUPS]):
        raise InputError(say("error.markup_needs_review", name=asked[0]), file=results.project.path)
    writers = OUTPUTS | (MARKUPS if markups else {})
    names = chosen_names(only, writers)
    build = Build(results, markups)
    # Typst works without the interpreter's lock, so the other files are made meanwhile. Its own jobs take turns in one
    # thread, where each reuses the memory of the last.
    pool = ThreadPoolExecutor(1)
    try:
        aside = {}
        for name in (name for name in _TYPESET if name in names):
            _TYPESET[name](build)
            aside[name] = pool.submit(_then_free, writers[name], build)
        made = {name: writers[name](build) for name in names if name not in aside and name not in _MODELS}
        made |= {name: future.result() for name, future in aside.items()}
        made |= {name: writers[name](build) for name in names if name in _MODELS}
    except InputError as error:
        raise InputError(error.message, error.place, error.file or results.project.path, error.line) from None
    finally:
        with interrupts.held():  # the process would crash if it ended while Typst is at work
            pool.shutdown(cancel_futures=True)
    return numbered_files({name: made[name] for name in names})


def chosen_names(only: Iterable[str] | None, known: Collection[str]) -> list[str]:
    """The names of the files that were asked for, or of all."""
    names = list(dict.fromkeys(only or known))
    for name in names:
        if name not in known:
            raise InputError(say("error.no_such_output", name=name, choices=tuple(known)))
    return names


def numbered_files(made: dict[str, Files]) -> dict[str, bytes]:
    """The files by name. A format of one sheet to a file goes on as drawing-2.sfc, and so on."""
    files = {}
    for name, parts in made.items():
        if isinstance(parts, dict):
            files |= parts
            continue
        for number, data in enumerate(parts if isinstance(parts, list) else [parts], 1):
            files[name.replace(".", f"-{number}.") if number > 1 else name] = data
    return files
