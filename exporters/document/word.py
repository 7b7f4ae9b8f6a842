"""A document as a Word file: real headings, tables, captions and equations, so that it can be edited."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import repeat

from .fitting import (
    CELL_PADDING,
    MATH_SIZE,
    NOTE_SIZE,
    POINT,
    TABLE_SIZE,
    fit_figure,
    fit_line,
    fit_table,
    running_head,
    working_columns,
)
from .math_layout import is_tall
from .model import (
    ALIGNMENTS,
    Block,
    Document,
    DocumentTable,
    Figure,
    Heading,
    Items,
    Line,
    Lines,
    Paragraph,
    kept_together,
)
from .typst import to_png
from .word_package import Package, twips
from .word_text import displayed, equation, field, paragraph, run, runs

_PPI = 200
_LIBREOFFICE_SIZE = 12.0  # pt
_KEEP = "<w:keepNext/>"
_GAP = paragraph("Gap", "")  # two tables with nothing between them would become one
_NUMBERED = re.compile(r"(\w+ )(\d+)(.*)", re.DOTALL)


def to_docx(document: Document) -> bytes:
    return _WordWriter(document).write()


class _WordWriter:
    def __init__(self, document: Document) -> None:
        self.document, self.room = document, document.paper.room
        self.package = Package(document.paper)

    def write(self) -> bytes:
        document, section = self.document, self.package.section
        head, foot = paragraph("Header", run(running_head(document))), paragraph("Footer", field("PAGE", "1"))
        body = (
            self._cover(),
            paragraph("Gap", "", section()),
            self._contents(),
            paragraph("Gap", "", section(head, foot, "lowerRoman")),
            *(self._block(block, index) for index, block in enumerate(document.blocks)),
            section(head, foot),
        )
        return self.package.close("".join(body), f"{document.title} {document.subtitle}".strip(), document.language)

    def _cover(self) -> str:
        document, widths = self.document, (26.0, self.room - 26.0)
        rows = (
            _row(
                _cell(width, paragraph("Fact", "<w:r><w:br/></w:r>".join(map(run, text.split("\n")))))
                for width, text in zip(widths, fact, strict=True)
            )
            for fact in document.facts
        )
        space = paragraph("Gap", "", f'<w:spacing w:after="{twips(0.17 * document.paper.height)}"/>')
        titles = paragraph("Title", run(document.title)) + paragraph("Subtitle", run(document.subtitle))
        return space + titles + space + (_grid("Facts", widths, 1.0, rows) if document.facts else "")

    def _contents(self) -> str:
        tab = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{twips(self.room)}"/></w:tabs>'
        # Page references, not one TOC field: LibreOffice fills in the former on opening, and leaves the latter blank.
        parts = [paragraph("TOCHeading", run(self.document.contents or ""))]
        deepest = self.document.listed_depth
        for index, block in enumerate(self.document.blocks):
            if isinstance(block, Heading) and block.level <= deepest:
                mark = _bookmark(index)
                link = f'<w:hyperlink w:anchor="{mark}">{run(_heading(block))}</w:hyperlink><w:r><w:tab/></w:r>'
                parts.append(paragraph(f"TOC{block.level}", link + field(f"PAGEREF {mark} \\h", " "), tab))
        return "".join(parts)

    def _block(self, block: Block, index: int) -> str:
        match block:
            case Heading():
                start = f'<w:bookmarkStart w:id="{index}" w:name="{_bookmark(index)}"/>'
                marked = f'{start}{run(_heading(block))}<w:bookmarkEnd w:id="{index}"/>'
                return paragraph(f"Heading{min(block.level, 4)}", marked)
            case Paragraph():
                return paragraph("Prominent" if block.prominent else "BodyText", runs(block.text), _KEEP * block.lead)
            case Items():
                counted = self.package.new_list()
                return "".join(paragraph("ListNumber", runs(item), counted) for item in block.items)
            case DocumentTable():
                return self._table(block)
            case Lines():
                widths = working_columns(self.room)
                rows = map(_line, block.lines, repeat(widths), _keeps(len(block.lines)))
                return _grid("TableNormal", widths, 0.5, rows) + _GAP
            case Figure():
                rows = (
                    run(" ").join(self.package.picture(item, to_png(item.drawing, _PPI)) for item in row)
                    for row in fit_figure(block.drawings, self.document.paper)
                )
                pictures = "".join(paragraph("Figure", row) for row in rows)
                return pictures + paragraph("Caption", _caption(block.caption, "SEQ Figure"))

    def _table(self, table: DocumentTable) -> str:
        parts = []
        for columns, widths, size in fit_table(table, self.room):
            own_size, rows = None if size == TABLE_SIZE else size, []
            keeps = [_KEEP, *_keeps(len(table.rows))]
            for number, cells in enumerate((table.headings, *table.rows)):
                last = number == len(table.rows)
                keep = _KEEP if table.short and (table.lead or not last) else keeps[number]
                fill = "EEF0F3" if number == 0 else "F6F7F9" if last and table.total else ""
                sides = (ALIGNMENTS[table.align[column]] if number else "center" for column in columns)
                texts = (
                    paragraph("Cell", runs(cells[column], own_size), f'{keep}<w:jc w:val="{side}"/>')
                    for column, side in zip(columns, sides, strict=True)
                )
                rows.append(_row((_cell(*pair, fill) for pair in zip(widths, texts, strict=True)), number == 0))
            # \c repeats the number, for the further parts of a table that is too wide.
            caption = paragraph("Caption", _caption(table.caption, "SEQ Table \\c" if parts else "SEQ Table"), _KEEP)
            parts.append(caption + _grid("TableGrid", widths, CELL_PADDING * size * POINT, rows) + _GAP)
        return "".join(parts)


def _keeps(count: int) -> list[str]:
    """For each of so many rows, whether it stays with the next."""
    return [_KEEP * (row < size) for size in kept_together(count) for row in range(1, size + 1)]


def _bookmark(index: int) -> str:
    return f"_Ref{900_000_000 + index}"


def _heading(heading: Heading) -> str:
    return f"{heading.number}　{heading.text}"


def _caption(text: str, counter: str) -> str:
    """Its number is a field, so that Word counts on when a table or figure is added."""
    found = _NUMBERED.fullmatch(text)
    return run(found[1]) + field(counter, found[2]) + run(found[3]) if found else run(text)


def _line(line: Line, widths: Sequence[float], keep: str) -> str:
    # LibreOffice sets every equation at 12 pt, and cuts off what then passes the cell's edge. So rows are broken with
    # that size in mind, and a formula that is wide even so goes under its name, across all three columns.
    share = MATH_SIZE / _LIBREOFFICE_SIZE
    rows, size, remark, reference = fit_line(line, widths[1] * share)
    if wide := size < MATH_SIZE:
        rows, size, remark, reference = fit_line(line, sum(widths) - 1.0, MATH_SIZE)
    # A row that began with its operator would be an error to LibreOffice; the indent is its left operand.
    formulas = [equation(row, size, "\u2003 " if index else "") for index, row in enumerate(rows)]
    after = runs(remark, NOTE_SIZE)
    if after and rows and not is_tall(rows[-1]):
        after = formulas.pop() + run("  ") + after
    contents = [*map(displayed, formulas), *([after] if after or not formulas else [])]
    formula = "".join(paragraph("Formula", content) for content in contents)
    if wide:
        return _row([_cell(sum(widths), paragraph("Note", run(f"{line.name}  {reference}"), keep) + formula, span=3)])
    cells = (
        paragraph("Note", run(line.name), keep),
        formula,
        paragraph("Note", run(reference), '<w:jc w:val="right"/>'),
    )
    return _row(_cell(*pair) for pair in zip(widths, cells, strict=True))


def _cell(width: float, content: str, fill: str = "", span: int = 1) -> str:
    shade = fill and f'<w:shd w:val="clear" w:color="auto" w:fill="{fill}"/>'
    look = f'<w:tcW w:w="{twips(width)}" w:type="dxa"/><w:gridSpan w:val="{span}"/>{shade}<w:vAlign w:val="center"/>'
    return f"<w:tc><w:tcPr>{look}</w:tcPr>{content}</w:tc>"


def _row(cells: Iterable[str], repeated: bool = False) -> str:
    return f"<w:tr><w:trPr><w:cantSplit/>{'<w:tblHeader/>' if repeated else ''}</w:trPr>{''.join(cells)}</w:tr>"


def _grid(style: str, widths: Sequence[float], padding: float, rows: Iterable[str]) -> str:
    sides = "".join(f'<w:{side} w:w="{twips(padding)}" w:type="dxa"/>' for side in ("left", "right"))
    columns = "".join(f'<w:gridCol w:w="{twips(width)}"/>' for width in widths)
    return (
        f'<w:tbl><w:tblPr><w:tblStyle w:val="{style}"/><w:tblW w:w="{sum(map(twips, widths))}" w:type="dxa"/>'
        f'<w:jc w:val="center"/><w:tblLayout w:type="fixed"/><w:tblCellMar>{sides}</w:tblCellMar></w:tblPr>'
        f"<w:tblGrid>{columns}</w:tblGrid>{''.join(rows)}</w:tbl>"
    )
