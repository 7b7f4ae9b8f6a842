"""Finding the values in a sheet's notes and tables, each with the words that say whose it is."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ...language import Text, say
from .headings import column_head, is_heading, is_of_fitting, material_heading, proviso_heading
from .note_rows import NoteRow, Owner, is_bare_value
from .quantities import BEARINGS, QUANTITIES, SOIL_KIND, SOIL_PROPERTIES
from .text_layout import MOST_ROWS, Cell, TextLayout
from .wording import IGNORED, NAMING, PROVISOS, QUALIFIERS, UNUSED, Token, normal

_CONCRETES = {"concrete", "reinforced", "plain", "body", "lean"}
_STRENGTHS = ("concrete", "nominal_strength")
_OLD_GRADES = {"30": "295", "35": "345", "40": "390"}
_COMMON_LETTERS = ("cohesion", "surcharge", "friction_angle", "length")  # c, q, φ and L have other meanings too
_COMPANY = 8.0  # text heights, within which other labels show that such a letter is a symbol
_ROUNDING = 0.025  # by which one value may differ from itself in old units, at 10 N to the kgf


class NoteValue(NamedTuple):
    """A value as the notes have it, before it is known which wall it is for."""

    quantity: str
    value: float | str | None  # None if it could not be read
    text: str
    cell: Cell  # that holds the value
    owner: Owner = Owner()

    def says(self, kind: str) -> set[str]:
        return self.owner.says(kind)

    @property
    def fault(self) -> Text | None:
        if self.quantity == UNUSED:
            return say("note.why_not_read")
        return say("note.why_value_unread") if self.value is None else None


def note_values(layout: TextLayout) -> list[NoteValue]:
    """Every value that follows a label in a row, or stands under one in a column."""
    found: list[NoteValue] = []
    seen: set[Cell] = set()
    for cell in layout.worded:
        if cell not in seen and (
            cell.having(*NAMING, "steel", "mix", "standard", "soil")
            or _CONCRETES & {token.value for token in cell.having("subject")}
        ):
            row = [other for other in layout.row(cell) if other not in seen]
            seen.update(row)
            found += _RowReader(layout, NoteRow(row)).values()
    return found


class _RowReader:
    def __init__(self, layout: TextLayout, row: NoteRow) -> None:
        self.layout, self.row = layout, row

    def values(self) -> Iterator[NoteValue]:
        labelled: set[int] = set()
        for statement in self.row.statements():
            numbers = list(self.row.numbers(statement))
            labelled.update(numbers)
            yield from self._labelled(statement, numbers)
        for index in range(len(self.row.words)):
            if index not in labelled and (found := self._self_evident(index)):
                yield found

    def _self_evident(self, index: int) -> NoteValue | None:
        """A value that needs no label: SD345, 24-12-25, コンクリート 24N/mm², or the title of a standard."""
        (kind, value), cell = self.row.words[index]
        if kind == "steel":
            figures = value.strip("sdab-")
            return self._note("steel", f"SD{_OLD_GRADES.get(figures, figures)}", index, index)
        if kind == "mix":
            return self._note("nominal_strength", float(value[:2]), index, index)
        if kind == "soil" and "backfill" in self.row.owner(index).says("subject"):
            return self._note(SOIL_KIND, value, index, index)
        if kind == "standard":
            return NoteValue("standard", value, cell.text, cell)
        if kind == "number" and self.row.kinds[index - 1 : index] in (["subject"], ["equals"], ["open"]):
            unit = self.row.unit_after(index)
            strength = QUANTITIES["concrete"].value(float(value), unit) if unit else None
            if strength and _CONCRETES & self.row.owner(index).says("subject"):
                return self._note("concrete", strength, index, index)
        return None

    def _labelled(self, statement: range, numbers: list[int]) -> list[NoteValue]:
        """The values of one label. If none can be read, one without a value stands for them."""
        row, quantity, start = self.row, self.row.quantity(statement), statement.start
        label = row.words[start]
        if quantity == UNUSED and numbers and float(row.words[numbers[0]].token.value):
            return [self._note(UNUSED, None, start, numbers[0])]
        if quantity in (IGNORED, UNUSED):
            return []
        if not numbers:
            if any(row.kinds[index] == "number" and row.words[index].cell == label.cell for index in statement):
                return [self._note(quantity, None, start, start)] if label.token.kind == "label" else []
            return list(self._in_column(quantity, start, row.unit_in(statement)))
        unit = row.unit_in(range(start, numbers[0]))
        numbers = [*numbers, *row.rivals(statement, numbers[-1])]
        values = [_value(quantity, row, index, row.unit_after(index) or unit) for index in numbers]
        if not self._is_meant(start, numbers[0], values[0]):
            return []
        read = [(index, value) for index, value in zip(numbers, values, strict=True) if value is not None]
        read = [(index, value) for index, value in read if not self._is_restated(index, value, read)]
        found = [self._note(quantity, value, start, index) for index, value in read or [(numbers[0], None)]]
        if quantity in BEARINGS and len(read) == 1:
            found += self._second_bearing(statement, *read[0])
        return found

    def _is_restated(self, index: int, value: float, read: list[tuple[int, float]]) -> bool:
        """Whether a value in tf or kgf is only another of its label's over again, as in 100kN/m²=10t/m²."""
        old = {other for other, _ in read if "f/" in (self.row.unit_after(other) or "")}
        return index in old and any(other not in old and abs(own - value) <= _ROUNDING * own for other, own in read)

    def _second_bearing(self, statement: range, number: int, first: float) -> list[NoteValue]:
        """The short-term bearing where it has no label: on the next line, or unexplained in brackets, as in 100(150).

        Left unseen, the standard's multiple of the long-term bearing would take its place, and may be more.
        """
        row, cell = self.row, self.row.words[number].cell
        quantity = row.quantity(statement)
        for below in islice(self.layout.column(cell, -1), 1):
            under = NoteRow(self.layout.row(below))
            short = [
                i for i, kind in enumerate(under.kinds) if kind == "number" and under.owner(i).says("term") == {"short"}
            ]
            if short and "label" not in under.kinds[: short[0]] and "symbol" not in under.kinds[: short[0]]:
                value = _value(quantity, under, short[0], under.unit_after(short[0]))
                text = " ".join(other.text for other in under.cells[: under.cells.index(below) + 1])
                owner = row.owner(number).overruled([Token("term", "short")])
                return [NoteValue(quantity, value, text, below, owner)]
        bracketed = (
            index for index in statement if index > number and row.kinds[index - 1 : index + 1] == ["open", "number"]
        )
        others = [
            index for index in bracketed if (_value(quantity, row, index, row.unit_after(index)) or 0) > 1.1 * first
        ]
        return [self._note(UNUSED, None, statement.start, index) for index in others]

    def _is_meant(self, start: int, number: int, value: float | None) -> bool:
        """Whether a letter stands for its quantity here: φ75 is a pipe, C=20 a chamfer and L=2500 a bar's length."""
        row, (label, cell) = self.row, self.row.words[start]
        led_by_others = "other" in row.kinds[start - 1 : start] and row.words[start - 1].cell == cell
        if label.kind == "label" or label.value not in _COMMON_LETTERS:
            return not (label.value == "length" and led_by_others)  # the length of something else
        unit = row.unit_after(number) or row.unit_in(range(start, number))
        if label.value == "length":
            return unit == "m" and "擁壁" in normal(cell.text)
        if value is None or "fitting" in row.owner(number).says("subject"):
            return False
        spelt_out = "equals" in row.kinds[start:number] or cell != row.words[number].cell
        return bool(unit) or (spelt_out and not led_by_others and self._has_company(start))

    def _has_company(self, index: int) -> bool:
        """Whether other words of soils stand near a symbol."""
        (symbol, cell), soils = (
            self.row.words[index],
            {*SOIL_PROPERTIES, "friction", "allowable_bearing", "backfill", "foundation"},
        )
        reach = _COMPANY * cell.height
        near = self.layout.within((cell.left - reach, cell.bottom - reach, cell.right + reach, cell.top + reach), cell)
        return any(
            token.value in soils
            for other in near
            for token in other.tokens
            if token != symbol and not is_of_fitting(other)
        )

    def _in_column(self, quantity: str, start: int, unit: str | None) -> Iterator[NoteValue]:
        """The values under a label that heads a column. Its symbol and its unit may have rows of their own."""
        label, head = self.row.words[start]
        if label.kind == "symbol" and quantity in _COMMON_LETTERS:
            has_its_unit = unit in QUANTITIES[quantity].units
            if quantity == "length" or not (has_its_unit or self._has_company(start)):
                return
        qualifiers, started = head.having(*QUALIFIERS), False
        for cell in islice(self.layout.column(head, -1), MOST_ROWS):
            if is_bare_value(cell):
                row = NoteRow(self.layout.row(cell))
                index = next(i for i, word in enumerate(row.words) if word.cell == cell and word.token.kind == "number")
                if "label" in row.kinds[:index]:
                    return
                started, own = True, next((token.value for token in cell.having("unit")), unit)
                texts = [other.text for other in row.cells[: row.cells.index(cell)] if is_heading(other)]
                text, owner = " ".join((*texts, head.text, cell.text)), row.owner(index).overruled(qualifiers)
                owner = owner.overruled(_unclaimed_provisos(row, index))
                yield NoteValue(quantity, _value(quantity, row, index, own), text, cell, owner)
            elif cell.tokens:  # and not the dash of an empty cell
                if started or cell.having("label", "number", "other", "soil") or cell.quantities - {quantity}:
                    return
                unit = next((token.value for token in cell.having("unit")), unit)
                qualifiers = [*qualifiers, *cell.having(*QUALIFIERS)]

    def _note(self, quantity: str, value: float | str | None, start: int, index: int) -> NoteValue:
        """The value at one word, whose label is at another, with what the headings round it add."""
        row, owner = self.row, self.row.owner(index)
        label, cell = row.words[start].cell, row.words[index].cell
        first, last = row.cells.index(label), row.cells.index(cell)
        cells = [other for other in row.cells[first : last + 1] if other == cell or not is_bare_value(other)]
        cells += [
            other
            for other in row.cells[last + 1 : last + 2]
            if other.tokens and all(token.kind == "unit" for token in other.tokens)
        ]
        headings = [
            other for other in row.cells[:first][-1:] if is_heading(other) and owner.qualifiers & {*other.tokens}
        ]
        if len(row.cells) > 1 and not cell.having("label") and (head := column_head(self.layout, cell)):
            own = {token.kind for token in cell.having(*QUALIFIERS)}
            owner = owner.overruled([token for token in head.having(*QUALIFIERS) if token.kind not in own])
            headings.append(head)
        if provisos := _unclaimed_provisos(row, index):
            owner = owner.overruled(provisos)
        elif not any(map(owner.says, PROVISOS)) and (over := proviso_heading(self.layout, label)):
            owner = owner.overruled(over.having(*PROVISOS))
            headings.append(over)
        wanted = {"backfill", "foundation", "other"} if quantity in SOIL_PROPERTIES else _CONCRETES - {"concrete"}
        if quantity in (*SOIL_PROPERTIES, *_STRENGTHS) and not owner.says("subject") - {"ground"}:
            heading = material_heading(self.layout, label, quantity)
            if heading and (subjects := [token for token in heading.cell.having("subject") if token.value in wanted]):
                owner = owner.overruled(subjects[-1:])._replace(sure=heading.sure and len(set(subjects)) == 1)
                headings += [heading.cell] if is_heading(heading.cell) else []
        return NoteValue(quantity, value, " ".join(other.text for other in (*headings, *cells)), cell, owner)


def _unclaimed_provisos(row: NoteRow, index: int) -> list[Token]:
    """The conditions that end a value's row, as in qa=75 H≦2m. With no value after them, they are of those before."""
    last = max(later for later, kind in enumerate(row.kinds) if kind == "number" or later == index)
    ending = range(last + 1, len(row.words)) if not any(map(row.owner(index).says, PROVISOS)) else ()
    bracketed = "open" in row.kinds[last:] and last != index
    return [row.words[later].token for later in ending if row.kinds[later] in PROVISOS and not bracketed]


def _value(quantity: str, row: NoteRow, index: int, unit: str | None) -> float | None:
    if unit is None and quantity == "length":  # a bare number could be metres or millimetres
        return None
    return QUANTITIES[quantity].value(float(row.words[index].token.value), unit)
