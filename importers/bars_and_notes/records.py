"""What is read about one wall, each value with the place that it came from."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from ...geom.section import Point
from ...language import Text, say
from ...model.plain_data import Data

CONDITIONS = (
    "concrete",
    "steel",
    "unit_weight",
    "friction_angle",
    "cohesion",
    "surcharge",
    "friction",
    "allowable_bearing",
)
"""The design conditions that `inspect` gives by name. The soil's are those of the backfill."""

BARS = "bars."
"""What the dotted keys of [walls.bars] begin with."""


class Statement(NamedTuple):
    """A value that the drawing gives. Points are in the drawing's own coordinates."""

    key: str
    value: float | str
    text: str  # the words that it was read from; none if it was measured
    at: Point | None = None  # the middle of those words
    tip: Point | None = None  # a point of the bar that it is about
    how: Text | None = None  # where the words alone do not say how the value follows

    @property
    def origin(self) -> Text:
        return self.how or say("note.read_from", text=self.text)


class Unplaced(NamedTuple):
    """Words that look like a bar or a design condition, and were not used."""

    text: str
    at: Point | None
    reason: Text
    keys: tuple[str, ...] = ()  # that they may be about

    @property
    def note(self) -> Text:
        return say("note.not_placed", text=self.text, reason=self.reason)


class WallStatements(NamedTuple):
    """All that was read about one wall."""

    values: Mapping[str, Statement] = {}
    unplaced: tuple[Unplaced, ...] = ()

    @property
    def bars(self) -> Data:
        """As a project's [walls.bars] has them."""
        table: Data = {}
        for key, statement in self.values.items():
            if key.startswith(BARS):
                *inner, last = key.removeprefix(BARS).split(".")
                (table.setdefault(inner[0], {}) if inner else table)[last] = statement.value
        return table

    @property
    def conditions(self) -> Data:
        return {key: self.values[key].value for key in CONDITIONS if key in self.values}
