"""From a row of a table, laid over a template, to a project."""

from __future__ import annotations

import copy
from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

from ...errors import InputError
from ...language import Text, say
from ...model.plain_data import Data
from ...model.schema.project_file import FORMAT, ProjectTable
from ...model.schema.wall import DimensionsTable
from ...model.wall_types import OWN_KEYS
from ..project.project_file import project_from
from ..text.toml_file import TomlFile, read_toml
from ..text.validation import validate
from .fitted_ground import Surroundings, embankment, moved_loads, outline_of, surface_round, surroundings_of
from .wall_columns import Value

_SOIL = {  # with the keys that would stand in for it
    "unit_weight": ("submerged_unit_weight",),
    "friction_angle": ("by_table", "pressure_coefficient", "seismic_pressure_coefficient"),
    "cohesion": (),
}
_BARS = ("stem_back", "stem_front", "base_top", "base_bottom")
_BEARING = {"allowable_bearing": "long", "allowable_bearing_short": "short", "allowable_bearing_ultimate": "ultimate"}
_GROUND = ("embedment", "slope", "slope_height")
_SHAPE = ("type", *DimensionsTable.model_fields)
OF_ONE_TYPE = (*_SHAPE, "bars", "sections", *OWN_KEYS)
_BLANK = {"format": FORMAT, "soils": {"fill": {}}, "ground": {"soil": "fill"}, "walls": [{}]}


class Template(NamedTuple):
    path: Path
    data: Data
    around: Surroundings | None  # None where the ground cannot follow a change of shape
    back: float  # the x at which the ground leaves the wall


def read_template(path: Path) -> Template:
    file = read_toml(path)
    project = project_from(file)
    if len(project.walls) != 1:
        raise InputError(say("error.batch_one_wall"), ("walls",), path)
    data = validate(ProjectTable, file.data).model_dump(mode="json", exclude_unset=True)
    wall, typed = project.walls[0], data["walls"][0]
    fixed = typed.keys() & {"outline", "source", "ground"} or data["ground"].keys() & {"source", "cut"}
    movable = not fixed and wall.frame == ((0.0, 0.0), 1) and not data.get("slope")
    return Template(path, data, surroundings_of(wall) if movable else None, float(wall.ground.backfill.x[0]))


def row_data(name: str, values: Mapping[str, Value], template: Template | None) -> tuple[Data, list[Text]]:
    """The project's tables, and what was assumed in making them."""
    if template is None:
        for key in ("standard", "type", "embedment", "surcharge"):
            if key not in values:
                raise InputError(say("error.batch_needs_cell"), (key,))
    data = copy.deepcopy(template.data if template else _BLANK)
    wall = data["walls"][0]
    before = {key: copy.deepcopy(wall.get(key)) for key in _SHAPE}
    lay_values(data, values)
    data["title"] = name[:200]
    if template and before == {key: wall.get(key) for key in _SHAPE} and not values.keys() & set(_GROUND):
        return data, []
    around = template.around if template else Surroundings(0.0)
    if around is None:
        raise InputError(say("error.batch_template_fixed"))
    if "embedment" in values:
        around = around._replace(front=float(values["embedment"]))
        wall.get("foundation", {}).pop("embedment", None)
    around = with_slope(around, values)
    data["ground"]["surface"] = surface = surface_round(outline_of(wall), around)
    if template is None:
        return data, [] if "slope" in values else [say("note.batch_level_ground")]
    data["loads"] = moved_loads(data.get("loads", []), surface[-len(around.behind)][0] - template.back)
    return data, [say("note.batch_ground_follows")]


def with_slope(around: Surroundings, values: Mapping[str, Value]) -> Surroundings:
    if not values.keys() & {"slope", "slope_height"}:
        return around
    batter, height = (float(values.get(key, -1.0)) for key in ("slope", "slope_height"))
    if height == 0:
        return around._replace(behind=Surroundings(0.0).behind)
    if batter <= 0 or height < 0:
        raise InputError(say("error.batch_slope"), ("slope",))
    return around._replace(behind=embankment(batter, height))


def lay_values(data: Data, values: Mapping[str, Value]) -> None:
    """Puts a row's values into a template's data.

    What a template says in consequence of a value is dropped with it: a weaker ground has no claim to the template's
    short-term bearing, nor higher water to its seismic level.
    """
    wall = data["walls"][0]
    if "type" in values and values["type"] != str(wall.get("type", values["type"])).lower():
        for key in OF_ONE_TYPE:
            wall.pop(key, None)
    if bearing := {term: values[key] for key, term in _BEARING.items() if key in values}:
        old = wall.get("foundation", {}).get("allowable_bearing", {})
        kept = {} if "long" in bearing else old if isinstance(old, dict) else {"long": old}
        _put(wall, ["foundation", "allowable_bearing"], kept | bearing)
    for key, value in values.items():
        _lay_column(data, key, value)
    for key, value in values.items():
        if "." in key:
            first, *rest = key.split(".")
            if first == "soils" and rest[0] not in data["soils"] and rest[0] not in values.values():
                raise InputError(say("error.batch_soil_unused", names=tuple(data["soils"])), (key,))
            _put(wall, rest, value) if first == "wall" else _put(data, [first, *rest], value)


def _lay_column(data: Data, key: str, value: Value) -> None:
    """The value of a column that has a name of its own, rather than a dotted key."""
    wall = data["walls"][0]
    if key in _SOIL:
        _put(data, ["soils", data["ground"]["soil"], key], value)
        for stale in _SOIL[key]:
            data["soils"][data["ground"]["soil"]].pop(stale, None)
    elif key in ("water_front", "water_back"):
        _put(wall, ["water", key.removeprefix("water_")], value)
        wall["water"].pop(key.replace("water", "seismic"), None)
    elif key == "surcharge":
        _surcharge(data, value)
    elif key == "standard":
        data[key] = value
    elif key == "kh":
        data["seismic"] = {"kv": data.get("seismic", {}).get("kv", 0.0), "kh": value}
    elif key in (*_BARS, "friction"):
        _put(wall, ["bars" if key in _BARS else "foundation", key], value)
    elif "." not in key and key not in (*_BEARING, *_GROUND):
        wall[key] = value


def _surcharge(data: Data, pressure: Value) -> None:
    loads = data.setdefault("loads", [])
    spread = [load for load in loads if load["kind"] in ("vehicle", "residential")]
    if len(spread) > 1:
        raise InputError(say("error.batch_which_load"), ("surcharge",))
    if spread:
        spread[0]["pressure"] = pressure
    elif pressure:
        loads.append({"kind": "residential", "pressure": pressure})


def _put(table: Any, keys: list[str], value: object) -> None:
    for key in keys[:-1]:
        table = table.setdefault(key, {})
        if not isinstance(table, dict):
            raise InputError(say("error.batch_not_a_table", key=key), tuple(keys))
    table[keys[-1]] = value


def as_file(path: Path, data: Data) -> TomlFile:
    return TomlFile(path, "", data)
