"""The sections of a sheet, and which of them a note is about."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ...geom.frame import Frame, frame_of
from ...geom.parts import Parts
from ...geom.profile import Array
from ...geom.section import Point, bounds
from ...language import Text, say
from ..formats.linework import Linework
from ..recognition.wall_shapes import DrawnWall
from .note_values import NoteValue
from .text_layout import Cell, TextLayout
from .wording import normal

_SHAPES = {"l": "l", "inverted-t": "逆t", "reverse-l": "逆l", "gravity": "重力", "leaning": "もたれ"}
_CAPTION = re.compile("擁壁|断面|図|wall|section|type|タイプ|号|型")
_TITLE = re.compile("条件|特記|注記|仕様|共通|材料|事項|備考|^[※注]|notes?\\b")
_CLEARLY_NEARER = 0.5  # of the distance to the next section
_CAPTION_REACH = 0.8  # of a section's size
_TITLE_REACH = 45.0, 25.0  # text heights above a note, and to its sides
_CONGRUENT = 0.003  # m
_NOMINAL = 0.25  # m: by which the height that a wall is called by may be rounded
_BURIED, _BURIED_SHARE = 0.45, 0.2  # m, and of its height: how deep a wall may stand where no ground is drawn


class OrientedSection(NamedTuple):
    """A wall as it is drawn or modelled, with the way that it faces."""

    drawn: DrawnWall
    sign: int
    parts: Parts | None  # None for a shape that is no wall
    kind: str | None

    @property
    def frame(self) -> Frame:
        return frame_of(self.drawn.ring, self.sign)

    @property
    def heights(self) -> tuple[float, float]:
        """What a note may mean by its height: all of it but a key, or what stands above the ground."""
        whole = bounds(self.drawn.ring)[3] - self.frame.toe[1]
        return whole, self.drawn.exposed or whole - max(_BURIED, _BURIED_SHARE * whole)

    def in_drawing(self, points: Any) -> Array:
        """Points of the wall's own frame, in the drawing's coordinates."""
        assert self.drawn.view
        return self.drawn.view.to_drawing(np.multiply(points, (self.sign, 1)) + self.frame.toe)

    def local(self, points: Any) -> Array:
        """Points of the drawing, in the wall's own frame."""
        assert self.drawn.view
        return (self.drawn.view.to_metres(points) - self.frame.toe) * (self.sign, 1)

    @property
    def box(self) -> tuple[float, float, float, float]:
        """In the drawing's coordinates."""
        return bounds([(x, y) for x, y in self.in_drawing(self.frame.ring(self.drawn.ring)).tolist()])


class AssignedNotes(NamedTuple):
    """Of the notes on one quantity, those that are a wall's, and those that might be."""

    own: list[NoteValue]
    doubtful: list[NoteValue]
    reason: Text | None = None


class SheetSections:
    """All the sections of a sheet, by their index. Rival outlines that overlap stand at one place."""

    def __init__(self, sections: Sequence[OrientedSection], linework: Linework, layout: TextLayout) -> None:
        self.sections, self._layout, self._viewports = sections, layout, linework.viewports
        self._boxes = np.array([section.box for section in sections]).reshape(-1, 4)
        low, high = self._boxes[:, :2], self._boxes[:, 2:]
        common = np.minimum(high[:, None], high) - np.maximum(low[:, None], low)
        smaller = np.minimum((high - low)[:, None], high - low)
        self.places: list[int] = (common > 0.5 * smaller).all(axis=2).argmax(axis=1).tolist() if sections else []
        self._homes: dict[Cell, int | None] = {}

    def _distances(self, point: Point) -> Array:
        apart = np.maximum(np.maximum(self._boxes[:, :2] - point, point - self._boxes[:, 2:]), 0.0)
        return np.hypot(*apart.T)

    def shown_with(self, cell: Cell) -> list[int]:
        """The places that a text is seen with: in paper space, those that its layout's viewports show."""
        boxes = [viewport.box for viewport in self._viewports if viewport.layout == cell.layout]
        middles = ((self._boxes[:, :2] + self._boxes[:, 2:]) / 2).tolist()
        shown = (
            place
            for place, middle in zip(self.places, middles, strict=True)
            if any(_holds(box, middle) for box in boxes)
        )
        return sorted(set(shown if boxes else self.places))

    def home(self, cell: Cell) -> int | None:
        """The place that a text clearly stands by."""
        if cell not in self._homes:
            places, distances = self.shown_with(cell), self._distances(cell.centre)
            boxes = [viewport.box for viewport in self._viewports if viewport.layout == cell.layout]
            ranked = sorted(places, key=lambda place: distances[place])
            placed = not boxes or any(_holds(box, cell.centre) for box in boxes)
            clear = len(ranked) == 1 or (
                placed and ranked and distances[ranked[0]] <= _CLEARLY_NEARER * distances[ranked[1]]
            )
            self._homes[cell] = ranked[0] if clear else None
        return self._homes[cell]

    @cached_property
    def names(self) -> dict[int, set[str]]:
        """By place, what the caption and the shape call each wall."""
        names: dict[int, set[str]] = {place: set() for place in self.places}
        for place in names:
            left, bottom, right, top = self._boxes[place].tolist()
            reach = _CAPTION_REACH * max(right - left, top - bottom)
            for cell in self._layout.within((left, bottom - reach, right, top + reach)):
                clear_of_it = cell.top < bottom or cell.bottom > top
                words = normal(cell.text)
                if (
                    clear_of_it
                    and _CAPTION.search(words)
                    and not re.search(r"d\d\d|@", words)
                    and self._nearest(cell) == place
                ):
                    names[place].update(value for kind, value in cell.tokens if kind == "name")
        for section, place in zip(self.sections, self.places, strict=True):
            if section.kind in _SHAPES and not any(name.startswith("shape=") for name in names[place]):
                names[place].add(f"shape={_SHAPES[section.kind]}")
        return names

    def _nearest(self, cell: Cell) -> int:
        return self.places[int(self._distances(cell.centre).argmin())]

    def twins(self, index: int) -> list[int]:
        """The other drawings of the same wall: of its shape, and not called by another name."""
        own, place = self.sections[index].parts, self.places[index]
        return [
            other
            for other, section in enumerate(self.sections)
            if own
            and section.parts
            and self.places[other] != place
            and _congruent(own, section.parts)
            and _answers_to(self.names[place], self.names[self.places[other]]) is not False
        ]

    def choose(self, index: int, notes: Sequence[NoteValue], general: bool) -> AssignedNotes:
        """Which of the notes on one quantity are a section's.

        A note that names a wall is that wall's. One that stands under a title such as 設計条件 is for every wall, if
        `general` and the walls do not each have their own. Any other is for the wall that it clearly stands by.
        """
        place = self.places[index]
        notes = [note for note in notes if place in self.shown_with(note.cell)]
        answers = [_answers_to(self.names[place], note.says("name")) for note in notes]
        if named := [note for note, answer in zip(notes, answers, strict=True) if answer and self._only_name(note)]:
            return AssignedNotes(named, [])
        unknown = [
            note
            for note, answer in zip(notes, answers, strict=True)
            if note.says("name") and not answer and not self._is_known(note)
        ]
        rest = [note for note, answer in zip(notes, answers, strict=True) if answer or not note.says("name")]
        if not rest and len(self.names) == 1 and all(self._may_be_called(place, note) for note in unknown):
            return AssignedNotes(unknown, [])
        choice = self._by_place(index, rest, general)
        if unknown and not (choice.own and self._named_otherwise(place, unknown)):
            return AssignedNotes([], [*choice.own, *choice.doubtful, *unknown], say("note.why_which_wall"))
        return choice

    def _only_name(self, note: NoteValue) -> bool:
        """Whether a note's names settle its wall. A shape that several walls share does not, if it stands by one."""
        called = [place for place, names in self.names.items() if _answers_to(names, note.says("name"))]
        return len(called) == 1 or not all(name.startswith("shape=") for name in note.says("name"))

    def _is_known(self, note: NoteValue) -> bool:
        return any(_answers_to(names, note.says("name")) for names in self.names.values())

    def _may_be_called(self, place: int, note: NoteValue) -> bool:
        """A wall with a short toe is called L型 or 逆T型 alike, so only other names or its height rule a note out."""
        own = {name for name in self.names[place] if not name.startswith("shape=")}
        other_family = bool({"shape=重力", "shape=もたれ"} & (self.names[place] ^ note.says("name"))) and any(
            name.startswith("shape=") for name in note.says("name")
        )
        heights = self.sections[place].heights
        called = [float(name.removeprefix("h=")) for name in note.says("name") if name.startswith("h=")]
        fits = not called or any(min(heights) - _NOMINAL <= one <= max(heights) + _NOMINAL for one in called)
        return _answers_to(own, note.says("name")) is not False and not other_family and fits

    def _named_otherwise(self, place: int, notes: Sequence[NoteValue]) -> bool:
        return not any(self._may_be_called(place, note) for note in notes)

    def _by_place(self, index: int, notes: list[NoteValue], general: bool) -> AssignedNotes:
        place, homes = self.places[index], [self.home(note.cell) for note in notes]
        if all(self.shown_with(note.cell) == [place] for note in notes):
            return AssignedNotes(notes, [])
        alike = len({note.value for note in notes}) == 1
        if alike and (place in homes or (general and any(self._is_general(note) for note in notes))):
            return AssignedNotes(notes, [])
        same_wall = {place, *(self.places[twin] for twin in self.twins(index))}
        if alike and (same_wall & {*homes} or same_wall >= {*self.places}):
            return AssignedNotes(notes, [])
        # Notes set beside each section may all be nearer to the next one. Then one section has two, and one none.
        shifted = len(set(homes)) < len(self.names) and len(set(homes)) < len(homes)
        if None in homes or (shifted and not alike) or (place not in homes and len(set(homes)) == 1):
            return AssignedNotes([], notes, say("note.why_which_wall"))
        return AssignedNotes([note for note, home in zip(notes, homes, strict=True) if home == place], [])

    def _is_general(self, note: NoteValue) -> bool:
        """Whether a note stands apart from every section, or under a title that no other section has."""
        title = self._title_over(note.cell)
        if title is None:
            return self.home(note.cell) is None and len({self.home(cell) for cell in self._titles} - {None}) < 2
        same = [cell for cell in self._titles if normal(cell.text) == normal(title.text)]
        return len({self.home(cell) for cell in same}) == 1

    @cached_property
    def _titles(self) -> list[Cell]:
        return [cell for cell in self._layout.worded if _TITLE.search(normal(cell.text))]

    def _title_over(self, cell: Cell) -> Cell | None:
        up, aside = (reach * cell.height for reach in _TITLE_REACH)
        over = [
            title
            for title in self._titles
            if 0 <= title.top - cell.bottom < up and title.left < cell.right + aside and title.right > cell.left - aside
        ]
        return min(over, key=lambda title: title.top, default=None)


def _holds(box: Sequence[float], point: Sequence[float]) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def _congruent(first: Parts, second: Parts) -> bool:
    if len(first.outline) != len(second.outline):
        return False
    apart = np.abs(np.array(first.outline)[:, None] - np.array(second.outline)).max(axis=2)
    return bool((apart.min(axis=1) <= _CONGRUENT).all())


def _answers_to(own: set[str], called: set[str]) -> bool | None:
    """Whether two sets of names are one wall's. None if they have no sort of name (height, shape, number) in common."""
    sorts = {name.rpartition("=")[0] for name in own} & {name.rpartition("=")[0] for name in called}
    shared = {name.rpartition("=")[0] for name in own & called}
    if sorts - shared:
        return False
    # A shape in common does not show that a wall bears the number or the height that it is called by.
    return True if sorts and (sorts != {"shape"} or all(name.startswith("shape=") for name in called)) else None
