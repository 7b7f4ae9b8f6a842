"""The project's data with one wall of a grid in it, on the piles or the replacement concrete that go with it."""

from __future__ import annotations

from ..model.wall_types import OWN_KEYS, REINFORCED, WALL_TYPES
from .bars import left_open
from .grid import Place, Space
from .target_wall import Data, reshaped


def candidate_data(space: Space, place: Place, bars: Data | None = None) -> Data:
    """`bars` are keys of [walls.bars] that are not to be left open. Raises InputError."""
    subject, wall = space.subject, other_keys(space)
    if bars:
        wall["bars"] = wall.get("bars", {}) | bars
    ahead, width = map(float, space.extents(space.at(place))[:2])
    if piles := subject.given.piles:
        rows = _rows([row.x for row in piles.rows], subject.wall.parts.base_width, width)
        moved = [row | {"x": round(x, 3)} for row, x in zip(wall["piles"]["rows"], rows, strict=True)]
        wall["piles"] = wall["piles"] | {"rows": moved}
    if block := subject.given.foundation.replacement_concrete:  # it ends where the firm ground begins
        shorter = wall["foundation"]["replacement_concrete"] | {"width": round(block.width + ahead - subject.crest, 4)}
        wall["foundation"] = wall["foundation"] | {"replacement_concrete": shorter}
    return reshaped(subject, space.kind, space.dimensions(place), wall)


def _rows(rows: list[float], old: float, new: float) -> list[float]:
    """The outer rows of piles keep their distances from the edges, and any others their share of the space between.
    A single row keeps its share of the base."""
    first, last = min(rows), max(rows)
    if first == last:
        return [x * new / old for x in rows]
    return [first + (x - first) * (1 + (new - old) / (last - first)) for x in rows]


def other_keys(space: Space) -> Data:
    """The wall's table, less what a wall of this type cannot have."""
    subject, wall = space.subject, dict(space.subject.typed)
    bars = wall.pop("bars", {})
    bars = dict(bars) if subject.options.keep_bars and space.kind == subject.wall.kind else left_open(bars)
    if not space.keyed:
        bars.pop("key", None)
    if bars and space.kind in REINFORCED:
        wall["bars"] = bars
    for key, owner in OWN_KEYS.items():
        if space.kind != owner:
            wall.pop(key, None)
    if (space.kind in REINFORCED) != subject.wall.reinforced:  # their grades differ, so the default is used
        for key in ("concrete", "steel", "sections"):
            wall.pop(key, None)
    if "sections" in wall and space.kind != subject.wall.kind:
        absent = {"toe", "heel"}.difference(WALL_TYPES[space.kind].sized) if space.kind in REINFORCED else ()
        pairs = zip(wall["sections"], subject.given.sections, strict=True)
        wall["sections"] = [typed for typed, section in pairs if section.member not in absent]
    return wall
