"""The Excel workbook of quantities. Its figures are formulas, down to the corners of each polygon."""

from __future__ import annotations

import io
from collections.abc import Mapping, Sequence
from datetime import datetime
from typing import Any, NamedTuple

import xlsxwriter

from ...analysis.core.expression import Node
from ...analysis.core.formula import Step
from ...analysis.core.symbols import SYMBOLS
from ...analysis.quantities.cost import Cost, Priced, cost
from ...analysis.quantities.formulas import Quantity, combined, mass_of
from ...analysis.rebar.cuts import cuts_of
from ...analysis.results import Results, WallResult
from ...geom.section import Ring, measure
from ...language import put, say
from ..document.math_layout import plain, symbolic
from .schedules import bar_headings, bar_rows, digits_of, headings, quantity_names, sum_title

_FIRST = 3  # the row under the title and the headings, as Excel counts
_OPERANDS = "HJLN"  # the columns of the working that hold a formula's numbers


class _Number(NamedTuple):
    value: float | str | None  # what a reader that does not calculate shows
    digits: int
    formula: str = ""


class _Sheet:
    """Rows are added one under another."""

    def __init__(self, book: Any, name: str, title: str, columns: Sequence[str], widths: Sequence[int]) -> None:
        self.name, self.row = name, _FIRST
        self._sheet = sheet = book.add_worksheet(name)
        self._text = book.add_format({"border": 1, "shrink": True})
        patterns = ["#,##0" + ("." + "0" * digits if digits else "") for digits in range(6)]
        number = {"border": 1, "align": "right"}
        self._found = [book.add_format({**number, "num_format": pattern}) for pattern in patterns]
        self._given = [book.add_format({**number, "num_format": p, "font_color": "#1040B0"}) for p in patterns]
        sheet.write_string(0, 0, f"{name}  {title}", book.add_format({"bold": True, "font_size": 13}))
        head = book.add_format({"border": 1, "bg_color": "#EEF0F3", "align": "center", "shrink": True})
        for index, (column, width) in enumerate(zip(columns, widths, strict=True)):
            sheet.write_string(1, index, column, head)
            sheet.set_column(index, index, width)
        sheet.freeze_panes(2, 0)
        sheet.repeat_rows(1)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)

    def cell(self, column: str, row: int | None = None) -> str:
        """As another sheet refers to it; of the next row unless told."""
        return f"'{self.name}'!{column}{row or self.row}"

    def add(self, *cells: str | _Number) -> None:
        for index, cell in enumerate(cells):
            place = self.row - 1, index
            if isinstance(cell, str):  # write() would take "{=…}" for an array formula
                self._sheet.write_string(*place, cell, self._text)
            elif cell.formula:
                self._sheet.write_formula(*place, f"={cell.formula}", self._found[cell.digits], cell.value)
            elif cell.value is None:
                self._sheet.write_blank(*place, None, self._given[cell.digits])
            else:
                self._sheet.write_number(*place, cell.value, self._given[cell.digits])
        self.row += 1

    def remark(self, text: str) -> None:
        self._sheet.write_string(self.row, 0, text)


def write_workbook(results: Results, language: str) -> bytes:
    data = io.BytesIO()
    with xlsxwriter.Workbook(data, {"in_memory": True}) as book:
        book.set_properties({"title": results.project.title, "created": datetime(2000, 1, 1)})
        _WorkbookWriter(book, results, language).write()
    return data.getvalue()


class _WorkbookWriter:
    def __init__(self, book: Any, results: Results, language: str) -> None:
        self.results, self.language = results, language

        def sheet(key: str, columns: Sequence[str], *widths: int) -> _Sheet:
            return _Sheet(book, self.words(key), results.project.title, columns, widths)

        columns = headings(language, "wall", "item", "grade", "unit", "total", "per_metre", "per_ten", "length")
        money = headings(language, "price", "amount")
        self.table = sheet("quantities", [*columns, *money], 10, 34, 30, 7, 13, 13, 13, 10, 13, 15)
        marks = [columns[0], *bar_headings(language)]
        self.bars = sheet("bar_sheet", marks, 10, 8, 28, 16, 32, 13, 8, 16, 13)
        working = [*columns[:3], *headings(language, "part", "working", "total")]
        working += headings(language, "letter", "value") * len(_OPERANDS)
        self.working = sheet("workings", working, 10, 26, 26, 12, 26, 12, *(7, 10) * len(_OPERANDS))
        corners = [*columns[:2], self.words("corner"), "x (m)", "y (m)", "(x′·y − x·y′)/2 (m²)"]
        self.areas = sheet("areas", corners, 10, 34, 8, 12, 12, 22)
        several = len(results.walls) > 1
        self.totals = sheet("all_walls", [*columns[1:5], money[1]], 34, 30, 7, 13, 15) if several else None

    def words(self, key: str) -> str:
        return put(say(f"sheet.{key}"), self.language)

    def write(self) -> None:
        lines: list[Priced] = []
        for wall in self.results.walls:
            found = cost(wall.quantities, self.results.project.prices).lines
            self._wall(wall, found)
            lines += found
        if not lines:
            return
        amounts = f"'{self.table.name}'!J{_FIRST}:J{self.table.row - 1}"
        title, total = self._sum(amounts, Cost(tuple(lines)))
        self.table.add("", title, *[""] * 7, total)
        self.table.remark(self.words("live"))
        if self.totals:
            merged = combined(line.quantity for line in lines)
            for quantity in merged:
                same = {row: line for row, line in enumerate(lines, _FIRST) if line.quantity[:2] == quantity[:2]}
                sums, costs = (",".join(self.table.cell(column, row) for row in same) for column in "EJ")
                known, unpriced = Cost(tuple(same.values())).known, self.words("unpriced")
                amount = f'IF(COUNT({costs})={len(same)},SUM({costs}),"{unpriced}")'
                self.totals.add(
                    *quantity_names(quantity, self.language),
                    _Number(quantity.total, digits_of(quantity)[0], f"SUM({sums})"),
                    _Number(unpriced if known is None else known, 0, amount),
                )
            title, total = self._sum(f"E{_FIRST}:E{self.totals.row - 1}", cost(merged, self.results.project.prices))
            self.totals.add(title, "", "", "", total)

    def _sum(self, amounts: str, found: Cost) -> tuple[_Number, _Number]:
        """The sum's title, which counts the items that it leaves out, and the sum."""
        missing, unpriced = f"ROWS({amounts})-COUNT({amounts})", self.words("unpriced")
        partial = put(say("sheet.partial_sum", count=f'"&({missing})&"'), self.language)
        title = f'IF({missing}=0,"{put(say("report.sum"), self.language)}","{partial}")'
        total = f'IF(COUNT({amounts})=0,"{unpriced}",SUM({amounts}))'
        known = unpriced if found.known is None else found.known
        return _Number(sum_title(found, self.language), 0, title), _Number(known, 0, total)

    def _wall(self, wall: WallResult, lines: Sequence[Priced]) -> None:
        first, marks, unpriced = self.table.row, self._bars(wall), self.words("unpriced")
        links, areas = {"L": self.table.cell("H")}, {}
        for line in lines:
            quantity, row, start = line.quantity, self.table.row, self.working.row
            for index, step in enumerate(quantity.terms):
                own = marks[step.remark] if quantity.item == "steel" else {}
                if index < len(quantity.rings):
                    if (ring := quantity.rings[index]) not in areas:
                        areas[ring] = self._area(wall, quantity, ring)
                    own = {"A": areas[ring]}
                self._term(wall, quantity, step, links | own)
            if symbol := {"excavation": "V_dug", "backfill": "V_filled"}.get(quantity.item):
                links[symbol] = self.table.cell("E")
            digits = digits_of(quantity)
            amount = f'IF(ISNUMBER(I{row}),E{row}*I{row},"{unpriced}")'
            self.table.add(
                wall.name,
                *quantity_names(quantity, self.language),
                _Number(quantity.total, digits[0], f"SUM({self.working.cell('F', start)}:F{self.working.row - 1})"),
                _Number(quantity.per_metre, digits[1], f"E{row}/H{row}"),
                _Number(10 * quantity.per_metre, digits[2], f"10*F{row}"),
                _Number(wall.wall.length, 3, f"H{first}" if row > first else ""),
                _Number(line.price, 2 if (line.price or 0) % 1 else 0),
                _Number(unpriced if line.amount is None else line.amount, 0, amount),
            )

    def _bars(self, wall: WallResult) -> dict[object, dict[str, str]]:
        """Writes the bar schedule. For each mark, the cells that its mass is worked from."""
        sheet, found = self.bars, {}
        for mark, texts in zip(cuts_of(wall.marks), bar_rows(wall, self.language), strict=True):
            row = sheet.row
            found[mark.mark] = {
                "l_bar": f"{sheet.cell('F')}/1000",
                "count": sheet.cell("G"),
                "unit_mass": sheet.cell("H"),
            }
            sheet.add(
                wall.name,
                *texts[:4],
                _Number(round(1000 * mark.length, 6), 0),
                _Number(mark.count, 0),
                _Number(mark.bar.mass, 3),
                _Number(mass_of(mark).value, 1, f"F{row}/1000*G{row}*H{row}"),
            )
        return found

    def _area(self, wall: WallResult, quantity: Quantity, ring: Ring) -> str:
        """Writes a polygon by the coordinate method, and returns the cell of its area."""
        sheet, first, section = self.areas, self.areas.row, measure(ring)
        names = wall.name, quantity_names(quantity, self.language)[0]
        for index, share in enumerate(section.shares):
            row, following = first + index, first + (index + 1) % len(ring)
            area = _Number(share.area, 4, f"(D{following}*E{row}-D{row}*E{following})/2")
            sheet.add(
                *names, _Number(index + 1, 0, f"ROW()-ROW(C{first})+1"), *(_Number(v, 3) for v in share.corner), area
            )
        sheet.add(*names, "A", "", "", _Number(section.area, 4, f"SUM(F{first}:F{sheet.row - 1})"))
        return sheet.cell("F", sheet.row - 1)

    def _term(self, wall: WallResult, quantity: Quantity, step: Step, links: Mapping[str, str]) -> None:
        tree, letters = step.tree(), symbolic(step)
        cells = {name: f"{column}{self.working.row}" for name, column in zip(step.values, _OPERANDS, strict=False)}
        cells |= {name: f"({value!r})" for name, value in step.values.items() if name not in cells}
        operands: list[str | _Number] = []
        for name, value in list(step.values.items())[: len(_OPERANDS)]:
            operands += [
                SYMBOLS[name].letter.replace("_", ""),
                _Number(value, SYMBOLS[name].digits, links.get(name, "")),
            ]
        self.working.add(
            wall.name,
            *quantity_names(quantity, self.language)[:2],
            put(step.remark, self.language),
            plain(letters).replace("_", "") if letters else "",
            _Number(step.value, SYMBOLS[step.symbol].digits, _in_excel(tree, cells) if tree else ""),
            *operands,
            *[""] * (2 * len(_OPERANDS) - len(operands)),
        )


def _in_excel(node: Node, cells: Mapping[str, str]) -> str:
    """A formula's own tree, in Excel's notation."""
    if node.kind in ("symbol", "number"):
        return cells[node.operands[0]] if node.kind == "symbol" else repr(node.operands[0])
    operands = [_in_excel(operand, cells) for operand in node.operands]
    if node.kind == "ceil":
        return f"ROUNDUP(ROUND({operands[0]},9),0)"
    if node.kind in ("sin", "cos", "tan"):
        return f"{node.kind.upper()}(RADIANS({operands[0]}))"
    if node.kind == "neg":
        return f"(0-{operands[0]})"
    if node.kind in ("+", "-", "*", "/", "^"):
        return f"({node.kind.join(operands)})"
    return {"sqrt": "SQRT", "abs": "ABS", "min": "MIN", "max": "MAX"}[node.kind] + f"({','.join(operands)})"
