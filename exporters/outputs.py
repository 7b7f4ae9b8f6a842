"""The files of `yoheki build`. A new format is a writer and a line here.

The writers with heavy libraries are imported only when their file is asked for.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Literal

from ..analysis.results import Results
from ..errors import InputError
from ..language import say
from .drawing.model import Drawing
from .json.results import results_data, to_json
from .report import compose_report
from .sheets.pile_sheet import pile_sheet
from .sheets.site_sheet import site_sheet
from .sheets.wall_sheets import wall_sheets
from .tables.spreadsheets import to_csv, to_xlsx

_drawn: dict[tuple[int, str], list[Drawing]] = {}
"""The sheets of each `render` under way, by its results' identity: five formats share them."""


def sheets(results: Results, language: str) -> list[Drawing]:
    if drawn := _drawn.get((id(results), language)):
        return drawn
    site = [site_sheet(results, language)] if results.slope or results.layout.tiers else []
    piles = [pile_sheet(results, wall, language) for wall in results.walls if wall.piles]
    return [*(sheet for wall in results.walls for sheet in wall_sheets(results, wall, language)), *piles, *site]


def _html(results: Results, language: str) -> bytes:
    from .document.html import to_html

    return to_html(compose_report(results, language))


def _pdf(results: Results, language: str) -> bytes:
    from .document.pdf import to_pdf

    return to_pdf(compose_report(results, language))


def _docx(results: Results, language: str) -> bytes:
    from .document.word import to_docx

    return to_docx(compose_report(results, language))


def _dxf(results: Results, language: str) -> bytes:
    from .drawing.dxf import to_dxf

    return to_dxf(sheets(results, language))


def _sheets_pdf(results: Results, language: str) -> bytes:
    from .document.pdf_sheets import sheets_to_pdf

    return sheets_to_pdf(sheets(results, language), results.project.title)


def _jw_dxf(results: Results, language: str) -> bytes:
    from .drawing.dxf_jw import to_jw_dxf

    return to_jw_dxf(sheets(results, language))


def _sxf(form: Literal["sfc", "p21"], results: Results, language: str) -> list[bytes]:
    from .drawing.sxf import to_sxf

    return [to_sxf(sheet, form) for sheet in sheets(results, language)]


def _ifc(results: Results, language: str) -> bytes:
    from .bim.ifc import to_ifc

    return to_ifc(results, language)


def _glb(results: Results, language: str) -> bytes:
    from .bim.gltf import to_glb

    return to_glb(results)


OUTPUTS: dict[str, Callable[[Results, str], bytes | list[bytes]]] = {
    "report.pdf": _pdf,
    "report.docx": _docx,
    "report.html": _html,
    "drawing.dxf": _dxf,
    "drawing.pdf": _sheets_pdf,
    "drawing-jw.dxf": _jw_dxf,
    "drawing.sfc": partial(_sxf, "sfc"),
    "drawing.p21": partial(_sxf, "p21"),
    "model.ifc": _ifc,
    "model.glb": _glb,
    "quantities.csv": to_csv,
    "quantities.xlsx": to_xlsx,
    "results.json": lambda results, language: to_json(results_data(results, language)).encode("utf-8"),
}
_TYPESET = ("report.pdf", "report.docx", "drawing.pdf")


def render(results: Results, only: Iterable[str] | None = None) -> dict[str, bytes]:
    """Every file by its name, or those named. A format of one sheet to a file goes on as drawing-2.sfc, and so on."""
    names = list(dict.fromkeys(only or OUTPUTS))
    for name in names:
        if name not in OUTPUTS:
            raise InputError(say("error.no_such_output", name=name, choices=tuple(OUTPUTS)))
    language = results.project.language
    # Typst works without the interpreter's lock, so the other files are made meanwhile. Its own jobs take turns in one
    # thread, where each reuses the memory of the last.
    pool = ThreadPoolExecutor(1)
    try:
        if sum(name.startswith("drawing") for name in names) > 1:
            _drawn[id(results), language] = sheets(results, language)
        aside = {name: pool.submit(OUTPUTS[name], results, language) for name in names if name in _TYPESET}
        made = {name: OUTPUTS[name](results, language) for name in names if name not in aside}
        made |= {name: future.result() for name, future in aside.items()}
    except InputError as error:
        raise InputError(error.message, error.place, error.file or results.project.path, error.line) from None
    finally:
        pool.shutdown(cancel_futures=True)
        _drawn.pop((id(results), language), None)
    files = {}
    for name in names:
        parts = made[name]
        for number, data in enumerate(parts if isinstance(parts, list) else [parts], 1):
            files[name.replace(".", f"-{number}.") if number > 1 else name] = data
    return files
