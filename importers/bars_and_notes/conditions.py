"""A wall's design conditions, from the values in a sheet's notes."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence

from ...language import Text, say
from ...model.project import FACES
from .counterfort_notes import COUNTERFORT_SIZES
from .height_ranges import HeightRange, ranges_for
from .note_values import NoteValue
from .quantities import BEARINGS, COVERS, SOIL_KIND, SOIL_PROPERTIES
from .records import Statement, Unplaced
from .sections import AssignedNotes
from .wording import UNUSED

_CONCRETE_WEIGHT = 22.0  # kN/m³: a unit weight of this or more, of no stated material, is the concrete's
_WATER_WEIGHT = 11.0  # kN/m³: and one under this is the water's, or a soil's under water
_LEAN = 18.0  # N/mm²: no stronger concrete is blinding
_WEAKER = {"concrete": "nominal_strength", "allowable_bearing": "required_bearing"}
"""What stands in for a quantity that the notes do not give."""


class Conditions:
    """Settles each quantity of one wall. `choose` tells which notes are that wall's.

    `heights` are those, in metres, that a note may mean by the wall's height.
    """

    def __init__(
        self,
        notes: Sequence[NoteValue],
        choose: Callable[[Sequence[NoteValue]], AssignedNotes],
        reinforced: bool,
        heights: Sequence[float],
    ) -> None:
        self._notes, self._choose, self._reinforced, self._heights = notes, choose, reinforced, heights
        self.values: dict[str, Statement] = {}
        self.unplaced: list[Unplaced] = []

    def read(self, main_sizes: Collection[int]) -> None:
        """`main_sizes` are those of the wall's main bars, on which the steel's grade may depend."""
        self._concrete()
        if self._reinforced:
            self._steel(main_sizes)
        for quantity in SOIL_PROPERTIES:
            self._soil(quantity)
        if lacking := tuple(key for key in ("unit_weight", "friction_angle") if key not in self.values):
            self._list(self._choose_each(self._about(SOIL_KIND)), lacking, say("note.why_soil_kind"))
        self._bearing()
        for quantity in ("surcharge", "friction", "length", "standard", *COUNTERFORT_SIZES):
            self._settle(quantity, [note for note in self._long_term(self._about(quantity)) if not _is_foreign(note)])
        self._list(self._choose_each(self._about(UNUSED)), ())

    def _about(self, *quantities: str) -> list[NoteValue]:
        return [note for note in self._notes if note.quantity in quantities]

    def _choose_each(self, notes: Sequence[NoteValue]) -> list[NoteValue]:
        choices = [self._choose([note]) for note in notes]
        return [note for choice in choices for note in (*choice.own, *choice.doubtful)]

    def _long_term(self, notes: Sequence[NoteValue]) -> list[NoteValue]:
        return [note for note in notes if note.says("term") != {"short"}]

    def _list(self, notes: Sequence[NoteValue], keys: tuple[str, ...], reason: Text | None = None) -> None:
        for note in notes:
            why = note.fault or reason
            assert why
            self.unplaced.append(Unplaced(note.text, note.cell.centre, why, keys))

    def _agreed(self, key: str, notes: Sequence[NoteValue]) -> NoteValue | None:
        """The one value that the notes give this wall. Where they give several, all are listed."""
        self._list(self._choose_each([note for note in notes if note.value is None]), (key,))
        own, doubtful, reason = self._choose(self.in_force(key, [note for note in notes if note.value is not None]))
        self._list(doubtful, (key,), reason)
        if len({note.value for note in own}) > 1:
            self._list(own, (key,), say("note.why_which_soil" if key in SOIL_PROPERTIES else "note.why_differ"))
            return None
        return own[0] if own else None

    def in_force(self, key: str, notes: Sequence[NoteValue]) -> list[NoteValue]:
        """The notes whose conditions this wall surely meets. One whose condition it may meet is listed."""
        cases = [note for note in notes if note.says("case")]
        self._list(self._choose_each(cases), (key,), say("note.why_conditional"))
        plain = [note for note in notes if note not in cases and not note.says("heights")]
        limited = self._choose_each([note for note in notes if note not in cases and note not in plain])
        ranges = {note: HeightRange.of(note.says("heights")) for note in limited}
        by_height = [
            [note for note in limited if ranges[note] in ranges_for(height, ranges.values())]
            for height in self._heights
        ]
        met = list(dict.fromkeys(note for own in by_height for note in own))
        whole, exposed = max(self._heights), min(self._heights)
        if len({frozenset(note.value for note in own) for own in by_height}) > 1:
            reason = say("note.why_which_height", whole=whole, exposed=exposed)
            self._list([*met, *self._choose_each(plain)], (key,), reason)
            return []
        if not met and not plain:
            self._list(limited, (key,), say("note.why_other_height", whole=whole))
        return [*plain, *met]

    def _settle(self, key: str, *ranks: Sequence[NoteValue]) -> None:
        """Takes the value of the first rank of notes that has anything to say about this wall."""
        for notes in ranks:
            listed = len(self.unplaced)
            if (note := self._agreed(key, notes)) and note.value is not None:
                self.values[key] = Statement(key, note.value, note.text, note.cell.centre)
            if key in self.values or len(self.unplaced) > listed:
                return

    def _concrete(self) -> None:
        own, other = ("reinforced", "plain") if self._reinforced else ("plain", "reinforced")
        notes = self._about("concrete", _WEAKER["concrete"])
        lean = [
            note
            for note in notes
            if note.says("subject") & {"lean", "other", "fitting", other}
            and (note.owner.sure or float(note.value or 0) <= _LEAN)
        ]
        notes = [note for note in notes if note not in lean]
        self._settle(
            "concrete",
            *(
                [
                    note
                    for note in notes
                    if note.quantity == quantity and bool({own, "body"} & note.says("subject")) == named
                ]
                for quantity in ("concrete", _WEAKER["concrete"])
                for named in (True, False)
            ),
        )
        if not notes:
            self._list(self._choose_each(lean), ("concrete",), say("note.why_other_concrete"))

    def _steel(self, sizes: Collection[int]) -> None:
        notes = [note for note in self._about("steel") if not _is_foreign(note)]
        fitting = [note for note in notes if not sizes or any(_covers(note.says("sizes"), size) for size in sizes)]
        self._settle("steel", fitting or notes)

    def _soil(self, quantity: str) -> None:
        by_soil: dict[str, list[NoteValue]] = {"backfill": [], "foundation": [], "doubtful": [], "unnamed": []}
        for note in self._long_term(self._about(quantity)):
            by_soil.setdefault(_soil_of(note), []).append(note)
        backfill, foundation, doubtful, unnamed, *_ = by_soil.values()
        self._settle(quantity, backfill, unnamed)
        self._settle(f"foundation.{quantity}", foundation)
        taken = self.values.get(quantity)
        spare = [note for note in unnamed if backfill and taken and note.value != taken.value]
        self._list(self._choose_each([*doubtful, *spare]), (quantity,), say("note.why_which_soil"))

    def _bearing(self) -> None:
        allowable, required, ultimate = (self._about(quantity) for quantity in BEARINGS)
        for key, short in (("allowable_bearing", False), ("short_bearing", True)):
            self._settle(
                key,
                *(
                    [note for note in notes if (note.says("term") == {"short"}) == short]
                    for notes in (allowable, required)
                ),
            )
        self._settle("ultimate_bearing", ultimate)

    def cover(self, face: str) -> NoteValue | None:
        """The note that gives a face's cover or the depth of its bars."""
        member = face.partition("_")[0]
        notes = [note for note in self._about(*COVERS) if not _is_foreign(note)]
        faces = [note for note in notes if face in note.says("place")]
        notes = [note for note in notes if not note.says("place") & {*FACES}]
        members = [note for note in notes if member in note.says("place")]
        buried = [note for note in notes if note.says("place") == {"earth"} and face != "stem_front"]
        for rank in (faces, members, buried, [note for note in notes if not note.says("place")]):
            if rank := [note for note in rank if note.quantity == "centre_depth"] or rank:
                return self._agreed(f"bars.centre_depth.{face}", rank)
        return None


def _is_foreign(note: NoteValue) -> bool:
    """Whether a value is surely that of something else than the wall, such as a pile or a ditch."""
    return bool(note.says("subject") & {"other", "fitting"}) and note.owner.sure


def _soil_of(note: NoteValue) -> str:
    """Whose a soil's property is: backfill, foundation, doubtful, unnamed, or none."""
    subject = note.says("subject")
    if "backfill" in subject or ("foundation" in subject and note.owner.sure):
        return min(subject)
    if note.quantity == "unit_weight" and not subject & {"foundation", "ground"}:
        of_soil = _WATER_WEIGHT <= float(note.value) < _CONCRETE_WEIGHT if note.value else not subject
        if not of_soil:
            return "none"
    return "doubtful" if subject & {"foundation", "ground", "other"} else "unnamed"


def _covers(ranges: set[str], size: int) -> bool:
    """Whether D16以下, D19以上 or D10~D16 includes a size. No range includes every size."""
    for words in ranges:
        first, *last = map(int, re.findall(r"\d+", words))
        if last:
            return first <= size <= last[0]
        return size >= first if "以上" in words else size < first if "未満" in words else size <= first
    return True
