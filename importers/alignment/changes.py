"""[[line.blocks]]: what a stretch of a wall along a line has of its own, laid over each of its sections."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError
from ...geom.kinds import kind_of
from ...geom.parts import find_parts
from ...geom.profile import FAR, TOUCH, Profile
from ...geom.refitting import new_contacts, rejoined
from ...geom.section import Point, Ring
from ...geom.tolerances import HAIR
from ...language import say
from ...model.plain_data import Data
from ...model.schema.line import SHORTEST_BLOCK, LineTable
from ...model.schema.wall import DimensionsTable
from ...model.wall_types import REINFORCED
from ..rows.fitted_ground import crest_of, outline_of
from ..rows.row_project import OF_ONE_TYPE
from .run import SAME, Slice

_SHAPE = {"type", *DimensionsTable.model_fields}
_KEY_BY_KEY = ("bars", "design", "foundation", "piles")


class BlockOverride(NamedTuple):
    """The keys that one entry of [[line.blocks]] gives a stretch of the wall, in place of the template's."""

    start: float
    end: float
    keys: Data  # of [[walls]]
    pile_level: float | None
    number: int | None = None  # its place in [[line.blocks]]

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """A fault in one of its keys is placed here, and not in [[walls]]."""
        try:
            yield
        except InputError as error:
            key = error.place[2] if error.place[:2] == ("walls", 0) and error.place[2:] else None
            if self.number is None or not (key in self.keys or ("type" in self.keys and key in OF_ONE_TYPE)):
                raise
            raise InputError(error.message, ("line", "blocks", self.number, *error.place[2:])) from None


def read_changes(table: LineTable, start: float, end: float) -> tuple[BlockOverride, ...]:
    """`start` and `end` are the source's, so that a part of the wall can be taken with its blocks as they are."""
    changes = []
    for index, block in enumerate(table.blocks):
        here = ("line", "blocks", index)
        keys = block.model_dump(mode="json", exclude_unset=True, exclude={"start", "end", "pile_level"})
        for key in sorted(keys.keys() & {"height", "at"}):
            raise InputError(say("error.line_key_set"), (*here, key))
        if "embedment" in keys.get("foundation", ()):
            raise InputError(say("error.line_key_set"), (*here, "foundation", "embedment"))
        for key, at in (("start", block.start), ("end", block.end)):
            if not start - SAME <= at <= end + SAME or block.end - block.start < SHORTEST_BLOCK - SAME:
                raise InputError(say("error.line_outside", station=at, start=start, end=end), (*here, key))
        level = table.pile_level if block.pile_level is None else block.pile_level
        changes.append(BlockOverride(block.start, block.end, keys, level, index))
    for first, second in pairwise(sorted(changes, key=lambda change: change.start)):
        if second.start < first.end - SAME:
            message = say("error.line_overlap", start=first.start, end=first.end)
            raise InputError(message, ("line", "blocks", second.number or 0, "start"))
    return tuple(changes)


def changed(one: Slice, keys: Data) -> Slice:
    """Changes the slice's data in place. With a `type`, the shape and the bars are wholly new."""
    wall = one.data["walls"][0]
    if "type" in keys:
        _clear(one, keys["type"].lower() in REINFORCED)
    elif "outline" in wall and keys.keys() & _SHAPE:
        raise InputError(say("error.line_block_type"), ("walls", 0, min(keys.keys() & _SHAPE)))
    for key, value in keys.items():
        merges = key in _KEY_BY_KEY and isinstance(value, dict) and isinstance(wall.get(key), dict)
        wall[key] = wall[key] | value if merges else value
    if wall.get("piles") is False:
        del wall["piles"]
    return _reshaped(one) if keys.keys() & _SHAPE else one


def _clear(one: Slice, reinforced: bool) -> None:
    """The materials and the bars' depth stay, unless a plain wall takes a reinforced one's place, or the reverse."""
    wall = one.data["walls"][0]
    kind = wall.get("type") or kind_of(find_parts(_lowered(one.ring, one.base))) or ""
    alike, depth = (kind.lower() in REINFORCED) == reinforced, wall.get("bars", {}).get("centre_depth")
    for key in (*OF_ONE_TYPE, "outline", *(() if alike else ("concrete", "steel"))):
        wall.pop(key, None)
    if alike and depth:
        wall["bars"] = {"centre_depth": depth}


def _lowered(points: tuple[Point, ...], base: float) -> tuple[Point, ...]:
    return tuple((round(x, 7), round(y - base, 6) + 0.0) for x, y in points)


def _reshaped(one: Slice) -> Slice:
    """As in `yoheki design`, the crest's front edge and the base's level stay, and so does the ground."""
    data, old = one.data, _lowered(one.ring, one.base)
    wall = data["walls"][0]
    wall["height"] = one.height
    ring = outline_of(wall)
    shift = round(min(x for x, y in old if y > one.height - TOUCH) - crest_of(ring)[0], 7) + 0.0
    wall["at"] = [shift, one.base]
    ring = tuple((round(x + shift, 7), y) for x, y in ring)
    surface, before, after = _ground_round(Profile.through(_lowered(data["ground"]["surface"], one.base)), old, ring)
    data["ground"]["surface"] = [[round(x, 7), round(y + one.base, 7)] for x, y in surface]
    for load in data["loads"]:  # one that reached the wall's back still does
        if after < load.get("from_x", FAR) <= before + TOUCH:
            load["from_x"] = after
    return one._replace(ring=tuple((x, y + one.base) for x, y in ring))


def _ground_round(ground: Profile, old: Ring, new: Ring) -> tuple[list[Point], float, float]:
    """Also where the ground left each wall's back."""
    if (contacts := ground.contacts(old)) is None:
        raise InputError(say("error.ground_misses"))
    touch, height = contacts[0], max(y for _, y in new)
    ahead = [point for point in ground.points if point[0] < touch[0] - HAIR]
    ahead = list(dict.fromkeys((*ahead, (touch[0], round(ground.height(touch[0], -1), 6)), touch)))
    (x, y), *behind = ground.after(contacts[1]).points
    behind.insert(0, (x, height if abs(y - height) < TOUCH else y))
    front, back = new_contacts(ahead, behind, [new])
    if front is None or back is None:
        raise InputError(say("error.ground_misses"))
    return rejoined(ahead, front, new, back, behind), x, back[0]
