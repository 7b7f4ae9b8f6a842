"""One wall under one set of rules, and the assumptions made while checking it."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from ...language import Text, say
from ...model.project import Soil, Wall
from ...model.rules.general import Rules, WallRule
from .weakening import Weakening

Found = TypeVar("Found")


def concrete_weight(wall: Wall, rules: Rules) -> float:
    return rules.concrete_unit_weight if wall.reinforced else rules.plain_unit_weight


def bed_drop(wall: Wall, rules: Rules) -> float:
    """How far below the ground in front the bed of a channel lies, if it is deep enough to matter."""
    channel = wall.front_channel
    return channel.depth if channel and (channel.depth > rules.layout.channel_depth or not channel.improved) else 0.0


def front_level(wall: Wall, rules: Rules) -> float:
    """The level that a standard takes for the ground in front: beside a channel, its bed. 枚方市 5-3(5) の解説."""
    level, drop = wall.ground.front_contact[1], bed_drop(wall, rules)
    return min(level, wall.ground.surface.height(0.0, -1)) - drop if drop else level


def deciding_height(wall: Wall, rules: Rules) -> float:
    """地上高さ as the standards' limits and tables take it: from `front_level` to the crest."""
    return round(wall.parts.height - front_level(wall, rules), 5)


@dataclass(frozen=True)
class Study:
    """One wall under one set of rules, with the assumptions made while checking it."""

    wall: Wall
    rules: Rules
    carried_height: float = 0.0  # by which the crest of an upper wall that bears on this one is higher
    on_slope: bool = False  # the ground in front falls below its base, down a slope or at a lower wall
    notes: dict[Text, None] = field(default_factory=dict)  # an ordered set
    _known: dict[Hashable, Any] = field(default_factory=dict)
    weakening: Weakening = field(default_factory=Weakening)  # of its ground, by liquefaction

    @property
    def wall_rule(self) -> WallRule:
        if self.wall.unknown_structure:  # the standard need not cover it, and only its statics are wanted
            return WallRule()
        return self.rules.walls[self.wall.kind]

    @property
    def concrete_weight(self) -> float:
        return concrete_weight(self.wall, self.rules)

    def note(self, key: str, /, **arguments: Any) -> None:
        self.notes[say(f"note.{key}", **arguments)] = None

    def once(self, key: Hashable, find: Callable[[], Found]) -> Found:
        """What several load cases share is worked out once, and printed once."""
        if key not in self._known:
            self._known[key] = find()
        return self._known[key]

    def submerged_weight(self, soil: Soil) -> float:
        if soil.submerged_unit_weight is not None:
            return soil.submerged_unit_weight
        weight = max(soil.unit_weight - self.rules.water_unit_weight, 0.0)
        self.note("submerged_weight", soil=soil.name, value=weight)
        return weight
