"""A change that the page asks for, made to the project's data; and what the user should know came of it."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError, KeyPath
from ...importers.text.toml_edit import value_at, with_value
from ...importers.text.toml_file import TomlFile
from ...importers.text.validation import validate
from ...language import say
from ...model.plain_data import Data
from ...model.schema.wall import DimensionsTable
from ...model.shapes import needed
from ...model.wall_types import REINFORCED, WALL_TYPES
from ...sizing.editing import dragging, resizing, write_back
from ...sizing.editing.change_type import starting_shape
from ..schema.key_choices import scopes
from .requests import Change, Edit


class Changed(NamedTuple):
    data: Data
    notes: tuple[str, ...] = ()  # words of the page
    left: tuple[KeyPath, ...] = ()  # what has coordinates, and stayed where it was while the wall moved


def changed(file: TomlFile, change: Change) -> Changed:
    wall, by = change.wall, change.by
    if change.kind == "edit":
        return _edited(file, change)
    if change.kind == "ground":
        return _moved(dragging.ground_moved(file, wall, change.point, by))
    if wall is None:
        raise InputError(say("error.edit_gone"))
    if change.kind == "corner":
        return _moved(dragging.corner_moved(file, wall, change.point, by, change.alone))
    if change.kind == "wall":
        return _moved(dragging.wall_moved(file, wall, by))
    return _moved(dragging.with_upper_wall(file, wall))


def _moved(data: Data, *notes: str) -> Changed:
    return Changed(data, notes, write_back.left_in_place(data))


def _edited(file: TomlFile, change: Change) -> Changed:
    data, notes = file.data, ()
    for edit in change.edits:
        data = with_value(data, tuple(edit.place), edit.value)
    match change.edits:
        case [Edit(place=["walls", int(number), "type"], value=str(kind))] if kind in WALL_TYPES:
            if kind != (former := value_at(file.data, ("walls", number, "type"))):
                data, notes = _retyped(data, number, kind, former)
        case [Edit(place=["walls", int(number), str(key), *rest], value=value)] if key in DimensionsTable.model_fields:
            if resizing.is_drawn(file.data, number) and key not in file.data["walls"][number]:
                return _moved(resizing.remeasured(file, number, (key, *rest), value))
        case _:
            return Changed(data)
    try:
        followed = resizing.following(file, data, number) if change.follow else data
    except InputError:
        return _moved(data, *notes, "unfollowed")
    return Changed(data, notes) if followed is data else _moved(followed, *notes)


def _retyped(data: Data, number: int, kind: str, former: object) -> tuple[Data, tuple[str, ...]]:
    """Without the keys that the type cannot have. A drawn wall keeps its shape; any other, its height and place."""
    wall = data["walls"][number]
    for name, scope in scopes().items():
        place = tuple(name.removeprefix("wall.").split("."))
        if kind not in scope.get("x-types", (kind,)) and value_at(wall, place) is not None:
            wall = with_value(wall, place, None)
    if former and (kind in REINFORCED) != (str(former) in REINFORCED):  # plain concrete has other grades
        wall = with_value(wall, ("concrete",), None)
    notes = ("unfit_keys",) if wall != data["walls"][number] else ()
    with suppress(InputError):
        height = needed(validate(DimensionsTable, {"height": wall.get("height")}), "height")
        rest = {key: value for key, value in wall.items() if key == "at" or key not in DimensionsTable.model_fields}
        wall, notes = rest | starting_shape(kind, height), ("retyped", *notes)
    return with_value(data, ("walls", number), wall), notes
