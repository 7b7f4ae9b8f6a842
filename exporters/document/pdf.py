"""A document as PDF, set by Typst. report.typ says how it looks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import groupby, islice
from pathlib import Path

from ..drawing.svg import to_svg
from .fitting import (
    CELL_PADDING,
    FIGURE_GAP,
    INDENT,
    LONGEST_WORD,
    NOTE_SIZE,
    TablePart,
    fit_figure,
    fit_line,
    fit_table,
    running_head,
    working_columns,
)
from .math_layout import Atom, Math, is_tall, letters_of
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
    Paper,
    Paragraph,
    Rich,
    Verdict,
    kept_together,
)
from .typst import SANS, compile_pdf, picture, quoted

_LONG_WORD = re.compile(rf"([!-~]{{{LONGEST_WORD + 1},}})")
_OPERATORS = {"+": "+", "−": "-", "=": "=", "×": "×", "·": "⋅", ",": "\\,"}


def to_pdf(document: Document) -> bytes:
    return compile_pdf(typst_source(document))


def typst_source(document: Document) -> str:
    paper = document.paper
    margins = ", ".join(f"{side}: {getattr(paper, side)}mm" for side in ("top", "bottom", "left", "right"))
    facts = (
        cell
        for name, value in document.facts
        for cell in (_text(name), " + linebreak() + ".join(map(_text, value.split("\n"))))
    )
    options = {
        "language": quoted(document.language),
        "name": quoted(f"{document.title} {document.subtitle}".strip()),
        "head": quoted(running_head(document)),
        "title": _text(document.title),
        "subtitle": _text(document.subtitle),
        "facts": _array(facts),
        "contents": quoted(document.contents) if document.contents else "none",
        "depth": str(document.listed_depth),
        "paper": f"(width: {paper.width}mm, height: {paper.height}mm, margin: ({margins}))",
    }
    source = (
        Path(__file__).with_name("report.typ").read_text(encoding="utf-8"),
        f"#show: report.with({', '.join(f'{key}: {value}' for key, value in options.items())})",
        *(f"#{call}" for block in document.blocks for call in _block(block, paper)),
    )
    return "\n".join(source)


def _array(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _lengths(widths: Iterable[float]) -> str:
    return _array(f"{width:.2f}mm" for width in widths)


def _runs(rows: Sequence[str]) -> list[list[str]]:
    """The rows, in runs that no page may part."""
    remaining = iter(rows)
    return [list(islice(remaining, count)) for count in kept_together(len(rows)) if count]


def _block(block: Block, paper: Paper) -> list[str]:
    match block:
        case Heading():
            return [f"headed({block.level}, {_text(f'{block.number}　{block.text}'.lstrip())})"]
        case Paragraph():
            return [f"{'prominent' if block.prominent else 'lead' if block.lead else 'par'}({_rich(block.text)})"]
        case Items():
            return [f"listed{_array(map(_rich, block.items))}"]
        case DocumentTable():
            return _table(block, paper.room)
        case Lines():
            widths = working_columns(paper.room)
            runs = _runs([_line(line, widths[1]) for line in block.lines])
            return [f"working({_lengths(widths)}, {_array(map(_array, runs))})"]
        case Figure():
            rows = (
                _array(picture(to_svg(item.drawing, SANS), item.width) for item in row)
                for row in fit_figure(block.drawings, paper)
            )
            return [f"figured({_text(block.caption)}, {FIGURE_GAP}mm, {_array(rows)})"]


def _table(table: DocumentTable, room: float) -> list[str]:
    calls = []
    for part in fit_table(table, room):
        columns, widths, size = part
        runs = _runs([_cells(row, part) for row in table.rows])
        arguments = (
            _text(table.caption),
            _lengths(widths),
            _array(ALIGNMENTS[table.align[column]] for column in columns),
            f"{size}pt, {CELL_PADDING}em",
            str(table.short).lower(),
            str(table.short and table.lead).lower(),
            str(len(table.rows)) if table.total else "none",
            _array(_rich(table.headings[column]) for column in columns),
            _array(item for run in runs for item in (str(len(run)), *run)),
        )
        calls.append(f"tabled({', '.join(arguments)})")
    return calls


def _cells(row: Sequence[Rich], part: TablePart) -> str:
    """A row's cells. Neighbours that are each one line of text go as one array, which report.typ sets faster."""
    cells = [row[column] for column in part.columns]
    items = []
    for simple, group in groupby(range(len(cells)), lambda place: part.is_one_line(cells[place], place)):
        places = list(group)
        texts = [_rich(cells[place]) for place in places]
        items += [_array([str(places[0]), *texts])] if simple and len(texts) > 1 else texts
    return ", ".join(items)


def _line(line: Line, room: float) -> str:
    rows, size, remark, reference = fit_line(line, room)
    parts = [
        (f"h({INDENT}em) + " if index else "")
        + (f"tall($display({_math(row)})$)" if is_tall(row) else f"${_math(row)}$")
        for index, row in enumerate(rows)
    ]
    formula = [f"text({size}pt, {' + linebreak() + '.join(parts)})"] if parts else []
    cell = " + h(2mm, weak: true) + ".join([*formula, *([f"note({NOTE_SIZE}pt, {_rich(remark)})"] if remark else [])])
    name = f"named({NOTE_SIZE}pt, {_text(line.name)})"
    return _array((name, cell or "[]", f"note({NOTE_SIZE}pt, {quoted(reference)})" if reference else "none"))


def _text(text: str) -> str:
    if len(text) <= LONGEST_WORD:
        return quoted(text)
    parts = _LONG_WORD.split(text)
    return " + ".join(f"snapped({quoted(part)})" if index % 2 else quoted(part) for index, part in enumerate(parts))


def _rich(text: Rich) -> str:
    if isinstance(text, tuple):
        return " + ".join(("[]", *map(_rich, text)))
    if isinstance(text, Verdict):
        return f"verdict({quoted(text.status)}, {quoted(text.text)})"
    return _text(text) if isinstance(text, str) else f"${_math(text)}$"


@lru_cache(maxsize=1024)
def _symbol(text: str) -> str:
    stem, _, subscript = text.partition("_")
    body = "".join(f"{'italic' if italic else 'upright'}({quoted(part)})" for part, italic in letters_of(stem))
    return f"attach({body}, br: {quoted(subscript)})" if subscript else body


def _math(math: Math, raised: bool = False) -> str:
    """A fraction keeps its full size within another, or under a root; only in an exponent is it `raised` and small."""
    if isinstance(math, Atom):
        if math.kind == "symbol":
            return _symbol(math.text)
        if math.kind == "operator":
            return _OPERATORS.get(math.text) or f'class("binary", {quoted(math.text)})'
        return quoted(math.text)
    parts = [_math(part, raised or (math.kind == "power" and place > 0)) for place, part in enumerate(math.parts)]
    if math.kind == "fraction":
        return f"frac({parts[0]}, {parts[1]})" if raised else f"display(frac(display({parts[0]}), display({parts[1]})))"
    if math.kind == "power":
        return f"attach({parts[0]}, tr: {parts[1]})"
    forms = {"row": "{}", "root": "sqrt({})", "brackets": "lr(\\({}\\))", "bars": "abs({})"}
    return forms[math.kind].format("".join(parts))
