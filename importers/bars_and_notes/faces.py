"""From all that is said and drawn of a section's bars to one value for each key of [walls.bars]."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...geom.section import Point
from ...language import Text, say
from ...model.bars import BarSet
from ...model.project import FACES, Face
from .callouts import Called
from .drawn_bars import (
    ALMOST,
    INTO_BASE,
    LEAST_DEPTH,
    MOST_DEPTH,
    SECOND_LAYER,
    BarRun,
    DrawnBars,
    depth_in_millimetres,
)
from .note_values import NoteValue
from .records import BARS, Statement, Unplaced

_BESIDE = 0.06  # m: a bar that is drawn this near to another, to be seen, is in its layer
_DRAWN_TO = 5.0  # mm, within which a drawn depth agrees with a note
_OTHER_SLAB = {"heel": "toe", "toe": "heel"}
_BELOW_AND_ABOVE = (f"{BARS}stem_back", f"{BARS}stem_back_upper")
_IN_TENSION = {"base_top": "heel", "base_bottom": "toe"}


class FaceBars:
    """Settles the bars of one section. `to_drawing` takes a point of the wall's frame onto the sheet."""

    def __init__(self, drawn: DrawnBars, tips: Sequence[Point], to_drawing: Callable[[Point], Point]) -> None:
        self._drawn, self._tips, self._to_drawing = drawn, tips, to_drawing
        self.values: dict[str, Statement] = {}
        self.unplaced: list[Unplaced] = []
        self._highest_callout = 0.0  # the level of the highest arrow at the stem's back bars
        self.sizes: dict[str, int] = {}  # of the main bars, by face

    def settle(self, called: Sequence[Called], may_stop: bool) -> None:
        """`may_stop` tells whether the wall's type can have a cut-off."""
        by_key: dict[str, list[Called]] = {}
        for one in called:
            by_key.setdefault(one.key, []).append(one)
        upper = by_key.pop("stem_back_upper", [])
        for key, own in by_key.items():
            if key in FACES:
                own = self._outer_layer(key, own)
            if key == "stem_back":
                self._stem_back(own, upper, may_stop)
            elif key in _IN_TENSION:
                self._slab(key, own)
            elif key.endswith("_distribution"):
                self._distribution(key, own)
            else:
                self._agreed(key, own)
        if "stem_back" not in by_key:
            self._list(upper, "stem_back", say("note.why_lower_unknown"))
        self._drop_lone_layers()

    def doubt_whole_height(self, cut_off_words: str) -> None:
        """Lists the stem's back bars where they would be taken to the crest, and there is a sign that they stop.

        The sign is an end or a lone tick above all their callouts, or the `cut_off_words` that stand by the section.
        """
        key, parts = f"{BARS}stem_back", self._drawn.parts
        if key not in self.values or f"{key}_upper" in self.values:
            return
        runs = [run for run in self._drawn.runs if run.face == "stem_back"]
        ends = [ticks[0] for run in runs if len(ticks := self._drawn.ticks(run, self._tips)) == 1]
        top = max((run.end for run in runs), default=parts.height)
        if top - parts.root_level < ALMOST * parts.length_of("stem") - MOST_DEPTH:
            ends.append(top)
        if above := [end for end in ends if end > self._highest_callout]:
            reason = say("note.why_upper_unknown", height=min(above) - parts.root_level)
        elif cut_off_words and not self._drawn.stopped():
            reason = say("note.why_cutoff_unread", text=cut_off_words)
        else:
            return
        lower = self.values.pop(key)
        self.unplaced.append(Unplaced(lower.text, lower.at, reason, _BELOW_AND_ABOVE))
        self._drop_lone_layers()

    def _drop_lone_layers(self) -> None:
        """A project has no second layer without a first."""
        for key in [key for key in self.values if ".second_layer." in key and not key.endswith(".gap")]:
            if BARS + key.rpartition(".")[2] not in self.values:
                lone = self.values.pop(key)
                self.unplaced.append(Unplaced(lone.text, lone.at, say("note.why_outer_unknown"), (key,)))
        if sum(".second_layer." in key for key in self.values) == 1:
            del self.values[f"{BARS}second_layer.gap"]

    def _take(self, key: str, called: Called, value: BarSet | str | None = None, how: Text | None = None) -> None:
        tip = called.tip and self._to_drawing(called.tip)
        self.values[BARS + key] = Statement(BARS + key, str(value or called.bars), called.text, called.at, tip, how)
        if key in FACES and isinstance(called.bars, BarSet):
            self.sizes[key] = called.bars.bar.size

    def _measure(self, key: str, value: float, tip: Point) -> None:
        self.values[BARS + key] = Statement(
            BARS + key, value, "", None, self._to_drawing(tip), say("note.read_measured")
        )

    def _list(self, called: Sequence[Called], key: str, reason: Text) -> None:
        self.unplaced += [Unplaced(one.text, one.at, reason, (BARS + key,)) for one in called]

    def _agreed(self, key: str, called: Sequence[Called]) -> Called | None:
        """Takes the bars on which all agree, or lists them all."""
        if len({one.bars for one in called}) > 1:
            self._list(called, key, say("note.why_differ"))
        elif called:
            self._take(key, called[0])
            return called[0]
        return None

    def _outer_layer(self, face: Face, called: list[Called]) -> list[Called]:
        """Takes the bars of a face's second layer, and returns the others."""
        layers = self._drawn.layers(face)
        inner = [run for run in layers if run.depth - layers[0].depth >= SECOND_LAYER]
        second = [one for one in called if one.run in inner]
        if second and (found := self._agreed(f"second_layer.{face}", second)) and found.run:
            gap, key = float(round(1000 * (found.run.depth - layers[0].depth))), "second_layer.gap"
            if gap > float(self.values[BARS + key].value if BARS + key in self.values else 0):
                self._measure(key, gap, found.run.middle)  # one gap serves every face, and the wider is the safer
        return [one for one in called if one not in second]

    def _slab(self, key: str, called: list[Called]) -> None:
        """Where toe and heel have different bars, those of the slab whose face is in tension count."""
        slab = _IN_TENSION[key]
        own = [one for one in called if one.slab == slab]
        critical = self._drawn.critical("base_top" if key == "base_top" else "base_bottom")
        short = [one for one in called if one.run and not one.run.start <= critical <= one.run.end]
        by_slab = own and all(one.slab for one in called)
        others = [one for one in called if one.slab != slab] if by_slab else short
        taken = self._agreed(key, [one for one in called if one not in others])
        reason = say(
            "note.why_other_slab",
            member=say(f"term.{slab if self._drawn.parts.length_of(slab) else _OTHER_SLAB[slab]}"),
        )
        self._list([one for one in others if not taken or one.bars != taken.bars], key, reason)

    def _distribution(self, key: str, called: list[Called]) -> None:
        """One key serves both faces of a member, so of two faces' bars the lighter are taken."""
        places = {(one.face, one.slab if key.startswith("base") else "") for one in called}
        if len(places) < len({one.bars for one in called}) or any(one.face is None for one in called):
            self._agreed(key, called)
            return
        lightest = min(called, key=_area)
        self._take(key, lightest)
        self._list([one for one in called if one.bars != lightest.bars], key, say("note.why_lighter_taken"))

    def _stem_back(self, called: list[Called], upper: list[Called], may_stop: bool) -> None:
        stopped = self._drawn.stopped()
        self._highest_callout = max((one.tip[1] for one in called if one.tip), default=0.0)
        height = min((run.end for run in stopped), default=None)
        if height is None and len({one.bars for one in (*called, *upper)}) == 2:
            height = self._break_between(called)
        if height is not None:
            self._stopped_at(height, stopped, called, upper, may_stop)
        elif upper and len({one.bars for one in upper}) == 1 and (lower := self._agreed("stem_back", called)):
            self._above(lower.bars, upper[0], None, may_stop)
        elif (pair := _lower_and_upper(called)) and not upper and _every_other(*pair):
            self._take("stem_back", pair[0])
            self._above(pair[0].bars, pair[1], None, may_stop)
        else:
            self._agreed("stem_back", [*called, *upper])

    def _break_between(self, called: list[Called]) -> float | None:
        """The one place at which the drawn bar is marked as ending, above the heavier bars' callout."""
        runs = {one.run for one in called if one.run} or set(self._drawn.layers("stem_back")[:1])
        heights = sorted(one.tip[1] for one in called if one.tip)
        low, high = (heights[0], heights[-1]) if len(heights) > 1 else (0.0, self._drawn.parts.height)
        breaks = {y for run in runs for y in self._drawn.breaks(run, self._tips) if low <= y <= high}
        return breaks.pop() if len(breaks) == 1 else None

    def _stopped_at(
        self, height: float, stopped: list[BarRun], called: list[Called], upper: list[Called], may_stop: bool
    ) -> None:
        """Some of the back's bars stop at a height. A callout may give one bar, or all that there are at its level."""
        short = [one for one in called if one.run in stopped]
        long = [*upper, *(one for one in called if one not in short and one.tip and (short or one.tip[1] > height))]
        low = short or [one for one in called if one not in long]
        if short and len({one.bars for one in long}) > 1:  # those drawn on one line are told apart by their heights
            long, low = (
                [one for one in long if not one.tip or one.tip[1] > height],
                [*short, *(one for one in long if one.tip and one.tip[1] <= height)],
            )
        if not low and (above := self._agreed("stem_back", long)):
            self._list(
                [above], "stem_back", say("note.why_stopped_unknown", height=height - self._drawn.parts.root_level)
            )
        elif not long and low:
            if pair := _lower_and_upper(low):
                self._take("stem_back", pair[0])
                self._above(pair[0].bars, pair[1], height, may_stop)
            else:
                reason = say("note.why_upper_unknown", height=height - self._drawn.parts.root_level)
                self.unplaced += [Unplaced(one.text, one.at, reason, _BELOW_AND_ABOVE) for one in low]
        elif (
            len({one.bars for one in low}) > 1
            or len({one.bars for one in long}) > 1
            or len({round(run.end, 1) for run in stopped}) > 1
        ):
            self._list([*low, *long] if low else [], "stem_back", say("note.why_differ"))
        elif low and isinstance(bars := low[0].bars, BarSet):
            if bars == long[0].bars and self._alternate(low[0], long[0]):
                bars = BarSet(bars.bar, bars.spacing / 2)
                self._take(
                    "stem_back", low[0], bars, say("note.read_alternating", first=low[0].text, second=long[0].text)
                )
            else:
                self._take("stem_back", low[0])
            self._above(bars, long[0], height, may_stop)

    def _alternate(self, short: Called, long: Called) -> bool:
        """Whether two callouts are of different bars in one layer, both anchored in the base."""
        if not (short.run and long.run) or short.run == long.run or short.at == long.at:
            return False
        anchored = max(short.run.start, long.run.start) < self._drawn.parts.root_level - INTO_BASE
        return anchored and abs(short.run.depth - long.run.depth) <= _BESIDE

    def _above(self, lower: BarSet | str, upper: Called, height: float | None, may_stop: bool) -> None:
        """The bars above a cut-off, once those below it are taken."""
        key, root = f"{BARS}stem_back", self._drawn.parts.root_level
        if upper.bars == lower or not isinstance(lower, BarSet):
            return
        if _area(upper) >= lower.area or not may_stop:
            below = self.values.pop(key)
            self.unplaced.append(Unplaced(below.text, below.at, say("note.why_differ"), (key,)))
            self._list([upper], "stem_back", say("note.why_differ"))
            return
        self._take("stem_back_upper", upper)
        if height is None:
            self._list([upper], "cutoff_height", say("note.why_no_cutoff"))
        else:
            self._measure(
                "cutoff_height", round(height - root, 3), ((upper.tip or self._drawn.parts.back.root)[0], height)
            )

    def depth(self, face: Face, note: NoteValue | None) -> None:
        """The depth of a face's bars: as drawn, or else from the cover that a note gives."""
        key = f"centre_depth.{face}"
        stated = float(note.value or 0) if note else 0.0
        # A line that is alone in the section, with no callout, may be an axis.
        is_bar = face in self.sizes or len({run.face for run in self._drawn.runs}) > 1
        if is_bar and (layers := self._drawn.layers(face)):
            drawn = depth_in_millimetres(layers[0].depth)
            self._measure(key, drawn, layers[0].middle)
            if note and (
                stated > drawn + _DRAWN_TO or (note.quantity == "centre_depth" and stated < drawn - _DRAWN_TO)
            ):
                reason = say("note.why_drawn_depth", face=say(f"term.{face}"), depth=drawn)
                self.unplaced.append(Unplaced(note.text, note.cell.centre, reason, (BARS + key,)))
        elif note and note.quantity == "centre_depth":
            self.values[BARS + key] = Statement(BARS + key, stated, note.text, note.cell.centre)
        elif (
            note and face in self.sizes and LEAST_DEPTH <= (depth := stated + self.sizes[face] / 2) / 1000 <= MOST_DEPTH
        ):
            how = say("note.read_cover", text=note.text, size=self.sizes[face])
            self.values[BARS + key] = Statement(BARS + key, depth, note.text, note.cell.centre, how=how)
        elif note:
            self.unplaced.append(
                Unplaced(note.text, note.cell.centre, say("note.why_cover_alone"), (f"{BARS}centre_depth",))
            )


def _area(called: Called) -> float:
    return called.bars.area if isinstance(called.bars, BarSet) else 0.0


def _every_other(lower: Called, upper: Called) -> bool:
    """Whether the upper bars are every other one of the lower, which shows a cut-off even where none is drawn."""
    return isinstance(lower.bars, BarSet) and upper.bars == BarSet(lower.bars.bar, 2 * lower.bars.spacing)


def _lower_and_upper(called: Sequence[Called]) -> tuple[Called, Called] | None:
    """Of callouts for two sets of bars, one of each, if all those of the heavier point below all the others."""
    sets = sorted({one.bars for one in called}, key=lambda bars: -bars.area if isinstance(bars, BarSet) else 0.0)
    if len(sets) != 2:
        return None
    heavy, light = ([one for one in called if one.bars == bars] for bars in sets)
    heights = [[one.tip[1] for one in some if one.tip] for some in (heavy, light)]
    return (heavy[0], light[0]) if all(heights) and max(heights[0]) < min(heights[1]) else None
