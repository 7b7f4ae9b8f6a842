"""Sheets as PDF: a page each, at true size, so that a print at 100% is to scale."""

from collections.abc import Sequence

from ..drawing.model import Drawing, paper_of
from ..drawing.svg import to_svg
from .typst import SANS, compile_pdf, picture, quoted


def sheets_to_pdf(sheets: Sequence[Drawing], title: str) -> bytes:
    source = [f"#set document(title: {quoted(title)})"]
    for sheet in sheets:
        width, height = paper_of(sheet)
        image = picture(to_svg(sheet, SANS, (0.0, 0.0, width, height)), width)
        source.append(f"#page(width: {width}mm, height: {height}mm, margin: 0pt, place({image}))")
    return compile_pdf("\n".join(source))
