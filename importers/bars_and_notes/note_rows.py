"""The grammar of one line of a note or a table: which numbers follow each label, in what units, and whose they are."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import takewhile
from typing import NamedTuple

from .headings import is_heading, is_of_fitting
from .quantities import BEARINGS, COVERS, QUANTITIES, SOIL_PROPERTIES
from .text_layout import ROW_REACH, Cell
from .wording import IGNORED, NAMING, QUALIFIERS, Token

_VALUES = ("number", "steel", "mix")
_VAGUE = ("ground", "concrete")  # subjects that give way to a closer one beside them
_MOST_OTHER_LETTERS = 12  # between a label and its value


class Word(NamedTuple):
    token: Token
    cell: Cell


class Owner(NamedTuple):
    """What says whose a value is."""

    qualifiers: frozenset[Token] = frozenset()
    sure: bool = True  # whether its subject is certain

    def says(self, kind: str) -> set[str]:
        return {token.value for token in self.qualifiers if token.kind == kind}

    def overruled(self, tokens: list[Token]) -> Owner:
        """With some qualifiers in place of its own of those kinds."""
        kinds = {token.kind for token in tokens}
        kept = (token for token in self.qualifiers if token.kind not in kinds)
        return Owner(frozenset((*kept, *tokens)), self.sure or "subject" in kinds)


def is_bare_value(cell: Cell) -> bool:
    return bool(cell.having("number")) and not cell.having(*NAMING, "other", "soil", "steel")


class NoteRow:
    """The words of a row of cells, which its methods take by their index."""

    def __init__(self, cells: list[Cell]) -> None:
        self.cells = cells
        self.words = [Word(token, cell) for cell in cells for token in cell.tokens]
        self.kinds = [word.token.kind for word in self.words]

    def statements(self) -> Iterator[range]:
        """From each label to the next."""
        start = next((index for index, kind in enumerate(self.kinds) if kind in NAMING), len(self.words))
        while start < len(self.words):
            later = (index for index in range(start + 1, len(self.words)) if self.kinds[index] in NAMING)
            stop = next((index for index in later if not self._restates(start, index)), len(self.words))
            yield range(start, stop)
            start = stop

    def _restates(self, start: int, index: int) -> bool:
        """Whether a label or a symbol only names again, before any value, what an earlier one began."""
        (first, first_cell), (second, second_cell) = self.words[start], self.words[index]
        pair = {first.value, second.value}
        if "number" in self.kinds[start:index]:
            return False
        if second.kind == "label":
            return pair <= {*COVERS} or (first.kind == "symbol" and len(pair) == 1)
        if len(pair) == 1 or pair <= {*BEARINGS} or first.kind == "symbol":
            return len(pair) == 1 or pair <= {*BEARINGS}
        # Any letter may follow a label, as in かぶり c=60. In a cell of its own it may head another column.
        return first_cell == second_cell or not pair <= QUANTITIES.keys() or first.value in COVERS

    def quantity(self, statement: range) -> str:
        named = [self.words[index].token.value for index in statement if self.kinds[index] in NAMING]
        if "concrete_weight" in named or (named[0] == "unit_weight" and IGNORED in named):
            return IGNORED
        if named[0] == "allowable_stress":  # of the ground, or else of the steel or the concrete
            of_ground = self.owner(statement.start).says("subject") & {"ground", "foundation"}
            of_ground = of_ground or self.unit_in(statement) in ("kn/m2", "tf/m2")
            return "allowable_bearing" if of_ground or "allowable_bearing" in named else IGNORED
        return next((name for name in ("centre_depth", "clear_cover") if name in named), named[0])

    def numbers(self, statement: range) -> Iterator[int]:
        """A label's values: its first number, and others that follow with nothing foreign between."""
        after_symbol = self.kinds[statement.start] == "symbol"
        letters, depth, count, qualified = 0, 0, 0, False
        within: Cell | None = None  # a label that has a value in its own cell has none in others
        for index in statement[1:]:
            (kind, value), cell = self.words[index]
            depth = max(0, depth + {"open": 1, "close": -1}.get(kind, 0))
            letters += len(value) if kind in ("other", "soil") else 0
            qualified |= kind in QUALIFIERS
            subscript = len(value) == 1 and self.kinds[index - 1 : index + 2] == ["symbol", "number", "equals"]  # φ1=25
            if kind != "number" or subscript:
                continue
            if letters > (0 if after_symbol or count else _MOST_OTHER_LETTERS) or (within and cell != within):
                return
            # A second figure in brackets is the same in other units, or that for an earthquake.
            aside = depth and (count or letters) and not qualified and not self._bracket_after(index)
            own_letter = self.kinds[index - 1] == "equals" and letters <= 2  # as in 摩擦係数 f=0.5
            foreign = "other" in self.kinds[index - 2 : index] and not (own_letter or is_bare_value(cell))
            if not aside and (self.unit_after(index) or not foreign):
                yield index
                letters, count, qualified = 0, count + 1, False
                within = cell if cell == self.words[statement.start].cell else None

    def rivals(self, statement: range, number: int) -> list[int]:
        """Later numbers in a value's own text and unit that unknown words set apart, as in 5kPa(宅地) 10kPa(道路)."""
        cell, unit = self.words[number].cell, self.unit_after(number)
        later = [index for index in range(number + 1, statement.stop) if self.words[index].cell == cell]
        alike = [index for index in later if self.kinds[index] == "number" and self.unit_after(index) == unit]
        apart = [index for index in alike if {"other", "soil"} & {*self.kinds[number:index]}]
        return [index for index in apart if unit or self.kinds[index - 1] == "close"]

    def unit_after(self, index: int) -> str | None:
        """The unit that follows a number, or the other numbers of its range or its row."""
        own = self.words[index].cell
        for later in range(index + 1, len(self.words)):
            (kind, value), cell = self.words[later]
            if kind == "unit":
                return value if cell == own or not cell.having("number") else None
            if kind not in ("open", "range") and not (
                kind == "number" and (cell != own or self.kinds[later - 1] == "range")
            ):
                return None
        return None

    def unit_in(self, words: range) -> str | None:
        return next((self.words[index].token.value for index in words if self.kinds[index] == "unit"), None)

    def owner(self, index: int) -> Owner:
        """Whose a word is: by the brackets that follow it, or else by the words before it."""
        return self._owners[index].overruled([self.words[later].token for later in self._bracket_after(index)])

    def _bracket_after(self, index: int) -> list[int]:
        """The qualifiers in the brackets that follow a value, as in 100kN/m²(常時)."""
        start = index + 1
        while self.kinds[start : start + 1] == ["unit"]:
            start += 1
        # In (常時)100 (地震時)200 each bracket stands before its value.
        leading = index > 1 and self.kinds[index - 1] == "close" and self.kinds[index - 2] in QUALIFIERS
        if self.kinds[index] not in _VALUES or self.kinds[start : start + 1] != ["open"] or leading:
            return []
        inside = list(takewhile(lambda later: self.kinds[later] != "close", range(start + 1, len(self.words))))
        if any(self.kinds[later] in (*_VALUES, *NAMING) for later in inside):
            return []
        return [later for later in inside if self.kinds[later] in QUALIFIERS]

    @cached_property
    def _owners(self) -> list[Owner]:
        trailing = {later for index in range(len(self.words)) for later in self._bracket_after(index)}
        held, owners, last = _Held(), [], None
        for index, (token, cell) in enumerate(self.words):
            if last and cell != last and is_of_fitting(last) and cell.having("label", "subject"):
                held = _Held()
            elif last and cell != last and not held.waiting:
                lends = (
                    is_heading(last) or is_bare_value(last) or last.quantities & {*SOIL_PROPERTIES} or not held.spent
                )
                held = held if lends and cell.left - last.right <= ROW_REACH * cell.height else _Held(held.names)
            if index not in trailing:
                held.take(token)
            owners.append(held.owner)
            last = cell
        return owners


class _Held:
    """The qualifiers that are in force as a row is read from left to right."""

    def __init__(self, names: frozenset[Token] = frozenset()) -> None:
        self.owner = Owner(names)
        self.spent: set[str] = {token.kind for token in names}  # the kinds that a value has already had
        self.waiting = ""  # the quantity of a label that has no value yet
        self._valued: list[str] = []  # the quantity of each value since the subject was named

    @property
    def names(self) -> frozenset[Token]:
        return frozenset(token for token in self.owner.qualifiers if token.kind in ("name", "heights"))

    def take(self, token: Token) -> None:
        if token.kind in QUALIFIERS:
            self._qualify(token)
        elif token.kind in _VALUES:
            self.spent = {held.kind for held in self.owner.qualifiers}
            self._valued.append(self.waiting)
            self.waiting = ""
        elif token.kind in NAMING and not self.waiting:
            self.waiting = token.value
            self._drop("term", "place", "sizes")
            self._carry_subject(token.value)

    def _qualify(self, token: Token) -> None:
        fresh = token.kind not in self.spent
        both_soils = {token.value, *self.owner.says("subject")} == {"backfill", "foundation"}
        if fresh and (token.kind in ("name", "place") or both_soils):
            self.owner = self.owner._replace(qualifiers=self.owner.qualifiers | {token})
        elif not (token.value in _VAGUE and fresh and self.owner.says("subject")):
            self.owner = self.owner.overruled([token])
        self.spent.discard(token.kind)
        if token.kind == "subject":
            self._valued = []

    def _drop(self, *kinds: str) -> None:
        kept = (token for token in self.owner.qualifiers if token.kind not in self.spent.intersection(kinds))
        self.owner = self.owner._replace(qualifiers=frozenset(kept))

    def _carry_subject(self, quantity: str) -> None:
        """A soil goes on to its other properties. After a value of any other sort, it may or may not."""
        subject = self.owner.says("subject")
        if "subject" not in self.spent:
            return
        if subject & {"backfill", "foundation", "other"} and quantity not in self._valued:
            self.owner = self.owner._replace(sure=all(name in SOIL_PROPERTIES for name in self._valued))
        elif "lean" in subject and not any(self._valued):  # as after its thickness
            self.owner = self.owner._replace(sure=False)
        else:
            self._drop("subject")
            self.owner = self.owner._replace(sure=True)
