"""Reading the bars and the design conditions of every section of a drawing."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import partial
from statistics import median

import numpy as np
import shapely

from ...geom.profile import Array
from ...geom.section import Point
from ...language import Text, say
from ...model.bars import BARS as JIS_BARS
from ...model.bars import BarSet
from ...model.project import FACES
from ...model.wall_types import REINFORCED, WALL_TYPES
from ..formats.linework import Linework
from .bar_words import BarWords, bars_in, keys_for, mark_in
from .callouts import Called, CalloutReader, is_about_bars
from .conditions import Conditions
from .counterfort_notes import counterfort_values
from .drawn_bars import LEAST_DEPTH, DrawnBars
from .faces import FaceBars
from .leaders import LeaderFinder, Pointer
from .note_values import note_values
from .records import BARS, Statement, Unplaced, WallStatements
from .schedules import Listed, listed_bars, spaced_marks
from .sections import OrientedSection, SheetSections
from .text_layout import Cell, TextLayout, shown_segments
from .wording import normal

_CALLOUT_REACH = 1.5  # of a section's size, within which its callouts stand
_CUT_OFF = re.compile("(?:段落と?し?|カットオフ|cut-? ?off)(?!.{0,8}(?:[な無]し|ない|せず|wall))")


def read_statements(
    linework: Linework, sections: Sequence[OrientedSection], wanted: Sequence[int]
) -> list[WallStatements]:
    """What a drawing states about the sections at some indexes. All its `sections` bear on whose each note is."""
    sheet = _Sheet(linework, sections)
    return [sheet.statements(index) for index in wanted]


class _Sheet:
    def __init__(self, linework: Linework, sections: Sequence[OrientedSection]) -> None:
        self.linework, self.layout = linework, TextLayout(linework)
        self.sections = SheetSections(sections, linework, self.layout)
        self.notes = note_values(self.layout)
        if any(WALL_TYPES[str(section.kind)].ribbed for section in sections if section.kind in REINFORCED):
            self.notes += counterfort_values(self.layout)
        self.lines = shown_segments(linework)
        self.low, self.high = self.lines.min(axis=1), self.lines.max(axis=1)
        reinforced = [index for index, section in enumerate(sections) if section.kind in REINFORCED]
        self.pointers = {index: self._pointers(sections[index]) for index in reinforced}
        # A schedule is needed to read callouts that are only marks, and is whatever is no callout.
        pointed_at = {pointer.cell for pointers in self.pointers.values() for pointer in pointers}
        self.listed = list(listed_bars(self.layout, pointed_at))
        self.spaced = list(spaced_marks(self.layout, pointed_at))
        self.drawn = {index: self._drawn_bars(sections[index]) for index in reinforced}
        self.callouts = {index: self._callouts(index) for index in reinforced}
        used = {cell for callouts in self.callouts.values() for cell in callouts.used}
        self.listed = [one for one in self.listed if one.note.cell not in used]

    def _near(self, box: Sequence[float]) -> tuple[Array, Array]:
        """The lines and the circles in a box."""
        circles = self.linework.circles
        lines = self.lines[((self.high >= box[:2]) & (self.low <= box[2:])).all(axis=1)]
        return lines, circles[((circles[:, :2] >= box[:2]) & (circles[:, :2] <= box[2:])).all(axis=1)]

    def _cells_round(self, section: OrientedSection) -> tuple[list[float], list[Cell]]:
        left, bottom, right, top = section.box
        reach = _CALLOUT_REACH * max(right - left, top - bottom)
        box = [left - reach, bottom - reach, right + reach, top + reach]
        return box, self.layout.within(box)

    def _pointers(self, section: OrientedSection) -> list[Pointer]:
        assert section.parts
        box, cells = self._cells_round(section)
        if not any(is_about_bars(cell.text) and not cell.text.isdecimal() for cell in cells):
            return []
        height = median([cell.height for cell in cells if bars_in(cell.text)] or [cell.height for cell in cells])
        lines, circles = self._near(box)
        heads = self.linework.arrowheads
        heads = heads[((heads[:, 0] >= box[:2]) & (heads[:, 0] <= box[2:])).all(axis=1)]
        outline = shapely.Polygon(section.in_drawing(section.parts.outline))
        finder = LeaderFinder(outline, lines, heads, circles, cells, height)
        depth = float(np.ptp(section.in_drawing([(0.0, 0.0), (LEAST_DEPTH / 2, 0.0)])[:, 0]))
        return [*finder.of_entities(self.linework.leaders), *finder.of_lines(depth)]

    def _drawn_bars(self, section: OrientedSection) -> DrawnBars:
        assert section.parts
        lines, circles = self._near(section.box)
        centres, rims = section.local(circles[:, :2]), section.local(circles[:, :2] + circles[:, 2:] * (1, 0))
        return DrawnBars(section.parts, section.local(lines), np.column_stack((centres, np.abs(rims - centres)[:, 0])))

    def _callouts(self, index: int) -> CalloutReader:
        section = self.sections.sections[index]
        cells = self._cells_round(section)[1]
        return CalloutReader(section, self.drawn[index], self.pointers[index], cells, partial(self._marked, index))

    def _own(self, index: int, listed: Sequence[Listed]) -> tuple[list[Listed], list[Listed]]:
        """Of the entries for one bar, those that are a section's, and those that might be."""
        own, doubtful, _ = self.sections.choose(index, [one.note for one in listed], general=False)
        return [one for one in listed if one.note in own], [one for one in listed if one.note in doubtful]

    def _marked(self, index: int, mark: str) -> tuple[BarWords, str] | None:
        """The bars that the schedule gives a mark, and its words for them. A dimension may give their spacing."""
        own, _ = self._own(index, [one for one in self.listed if one.mark == mark])
        own = [one for one in own if one.words.spacing] or own
        if len({one.words[:2] for one in own}) > 1:
            return None
        spaced, _ = self._own(index, [one for one in self.spaced if one.mark == mark])
        if len({one.words.spacing for one in spaced}) == 1 and not (own and own[0].words.spacing):
            words = (own or spaced)[0].words._replace(spacing=spaced[0].words.spacing)
            return words, ", ".join(one.note.text for one in (*own[:1], spaced[0]))
        return (own[0].words, own[0].note.text) if own else None

    def statements(self, index: int) -> WallStatements:
        section = self.sections.sections[index]
        choose = partial(self.sections.choose, index, general=True)
        conditions = Conditions(self.notes, choose, section.kind in REINFORCED, section.heights)
        values: dict[str, Statement] = {}
        unplaced: list[Unplaced] = []
        sizes: set[int] = set()
        if section.kind in REINFORCED:
            values, unplaced, sizes = self._bars(self._drawn_with_bars(index), conditions)
        conditions.read(sizes)
        every = {(one.text, one.reason): one for one in (*unplaced, *conditions.unplaced)}
        return WallStatements(values | conditions.values, tuple(every.values()))

    def _drawn_with_bars(self, index: int) -> int:
        """The section itself or, if it shows no bars, the one other drawing of the same wall that does."""

        def shows_bars(other: int) -> bool:
            return other in self.callouts and bool(self.callouts[other].used or self.drawn[other].runs)

        twins = [] if shows_bars(index) else [twin for twin in self.sections.twins(index) if shows_bars(twin)]
        return twins[0] if len({self.sections.places[twin] for twin in twins}) == 1 else index

    def _bars(self, index: int, conditions: Conditions) -> tuple[dict[str, Statement], list[Unplaced], set[int]]:
        section, callouts = self.sections.sections[index], self.callouts[index]
        assert section.kind

        def to_drawing(point: Point) -> Point:
            x, y = section.in_drawing(point).tolist()
            return x, y

        listed, unplaced = self._from_schedule(index, conditions)
        faces = FaceBars(self.drawn[index], callouts.tips, to_drawing)
        faces.settle([*callouts.called, *listed], may_stop=not WALL_TYPES[section.kind].ribbed)
        faces.doubt_whole_height(self._cut_off_words(index))
        for face in FACES:
            faces.depth(face, conditions.cover(face))
        return faces.values, [*callouts.unplaced, *faces.unplaced, *unplaced], set(faces.sizes.values())

    def _cut_off_words(self, index: int) -> str:
        """A text by a section that speaks of a cut-off; empty if there is none."""
        cells = [
            cell for cell in self._cells_round(self.sections.sections[index])[1] if _CUT_OFF.search(normal(cell.text))
        ]
        return next((cell.text for cell in cells if self.sections.home(cell) == self.sections.places[index]), "")

    def _from_schedule(self, index: int, conditions: Conditions) -> tuple[list[Called], list[Unplaced]]:
        """The bars that words alone place on a section, and the entries that nothing places."""
        section, callouts = self.sections.sections[index], self.callouts[index]
        groups: dict[tuple[str, ...], list[Listed]] = {}
        for one in self.listed:
            if not _is_called_out(one, callouts):
                groups.setdefault(_keys_of(one, section), []).append(one)
        called: list[Called] = []
        unplaced: list[Unplaced] = []
        for keys, group in groups.items():
            keys_meant = tuple(BARS + key for key in keys)
            notes = conditions.in_force(keys_meant[0], [one.note for one in group]) if keys else []
            in_force = [one for one in group if one.note in notes]
            pairs = [self._own(index, in_force)] if keys else [self._own(index, [one]) for one in group]
            for one in (one for own, _ in pairs for one in own):
                bars = _bars_of(one.words, keys)
                if keys and not isinstance(bars, Text):
                    member = one.words.place.member
                    slab = member if member in ("toe", "heel") else ""
                    general = not member and len(keys) > 1 and keys[0].endswith("_distribution")
                    free = [key for key in keys if not (general and any(other.key == key for other in callouts.called))]
                    called += [Called(key, bars, one.note.text, one.note.cell.centre, slab=slab) for key in free]
                elif not _repeats(one, callouts):
                    reason = bars if keys and isinstance(bars, Text) else say("note.why_no_leader")
                    unplaced.append(Unplaced(one.note.text, one.note.cell.centre, reason, keys_meant))
            doubtful = [
                one
                for _, others in pairs
                for one in others
                if not _repeats(one, callouts) and (keys or self.sections.home(one.note.cell) is None)
            ]
            unplaced += [
                Unplaced(one.note.text, one.note.cell.centre, say("note.why_which_wall"), keys_meant)
                for one in doubtful
            ]
        return called, unplaced


def _keys_of(listed: Listed, section: OrientedSection) -> tuple[str, ...]:
    """The keys that an entry's words name, of those that a section has."""
    parts, place = section.parts, listed.words.place
    assert parts and section.kind
    if place.duty == "distribution" and not (place.member or place.side not in ("", "both") or listed.among_members):
        return "stem_distribution", "base_distribution"
    lacking = {"key": not parts.key, "counterfort": not WALL_TYPES[section.kind].ribbed}
    return tuple(
        key for key in keys_for(place, bool(parts.toe_length), bool(parts.heel_length)) if not lacking.get(key)
    )


def _bars_of(words: BarWords, keys: tuple[str, ...]) -> BarSet | str | Text:
    if keys == ("counterfort",):
        return f"{words.number}-D{words.size}" if words.number and words.size in JIS_BARS else say("note.why_other_bar")
    return words.bar_set()


def _is_called_out(listed: Listed, callouts: CalloutReader) -> bool:
    """Whether an entry has the mark of a callout, and no other bars than that has."""
    told = [
        words[:2]
        for one in (*callouts.called, *callouts.unplaced)
        if mark_in(one.text) == listed.mark
        for words in bars_in(one.text)
    ]
    size, spacing = listed.words[:2]
    return listed.mark is not None and any(
        size == own[0] and (spacing in (None, own[1]) or own[1] is None) for own in told
    )


def _repeats(listed: Listed, callouts: CalloutReader) -> bool:
    """Whether an entry only repeats a callout, as the bar table and the elevations do.

    While a face has no callout, an entry with a spacing may be that face's.
    """
    words = listed.words
    if words.spacing and not {*FACES} <= {one.key for one in callouts.called}:
        return False
    return any(
        isinstance(one.bars, BarSet) and one.bars.bar.size == words.size and words.spacing in (None, one.bars.spacing)
        for one in callouts.called
    )
