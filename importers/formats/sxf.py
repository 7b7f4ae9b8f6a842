"""An SXF sheet (.sfc, .p21): paper millimetres, each line with the scale of its partial drawing (部分図)."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

import ezsxf

from ...errors import InputError
from ...language import say
from ..text.toml_file import read_bytes
from .line_types import line_type
from .linework import CLOSED, CURVED, FILL, LARGEST, Linework
from .sketch import Sketch, check_nesting

_MATHEMATICAL, _GEODETIC = 1, 2  # kinds of partial drawing; the second is a plan, with x to the north


class _Placing(NamedTuple):
    figure: int
    kind: int
    ratios: tuple[float, float]


class _Structure(NamedTuple):
    items: dict[int | None, list[int]]  # of each figure; None is the sheet
    placings: dict[int, _Placing]
    show: Callable[[list[int]], None]  # leaves only these items on the sheet


def read(path: Path, plane: str | None) -> Linework:
    data = read_bytes(path, LARGEST)
    if b"END-ISO-10303-21" not in data[-4096:]:
        raise InputError(say("error.file_cut_off", form="SXF"))
    sfc = path.suffix.lower() == ".sfc"
    parsed: Any = (ezsxf.parse_sfc if sfc else ezsxf.parse_p21)(data, strict=True)
    items, placings, show = (_features if sfc else _step)(parsed)
    check_nesting(None, lambda key: (len(items[key]), [(placings[i].figure, 1) for i in items[key] if i in placings]))
    by_ratio: dict[tuple[float, float], list[int]] = {}
    notes = []
    for item in items[None]:
        placing = placings.get(item)
        if placing and placing.kind == _GEODETIC:
            notes.append(say("note.sxf_plan", file=path.name))
        else:
            ratios = placing.ratios if placing and placing.kind == _MATHEMATICAL else (1.0, 1.0)
            by_ratio.setdefault(ratios, []).append(item)
    sketch = Sketch()
    shown: dict[str, bool] = {}
    for (across, up), chosen in by_ratio.items():
        show(chosen)
        drawing = ezsxf.build_drawing(parsed, curve_segments=32)
        _draw(sketch, drawing, round(1 / across, 6), across / up)
        for item in (*drawing.paths, *drawing.fills):
            shown[item.style.layer] = shown.get(item.style.layer, False) or item.style.visible
        if across != up:
            notes.append(say("note.sxf_stretched", file=path.name, across=1 / across, up=1 / up))
    hidden = [name for name, visible in shown.items() if not visible]
    return sketch.linework(path, "mm", tuple(dict.fromkeys(notes)), hidden=hidden, scaled=True, plane=plane)


def _draw(sketch: Sketch, drawing: Any, scale: float, stretch: float) -> None:
    def spatial(points: Any) -> list[tuple[float, float, float]]:
        return [(x, y * stretch, 0.0) for x, y in points]

    for line in drawing.paths:
        sketch.line_type = line_type(line.style.line_type)
        if not (line.curve and line.curve.closed):
            flags = (CLOSED if line.closed else 0) | (CURVED if line.curve else 0)
            sketch.line(line.style.layer, str(line.source_id), spatial(line.points), flags, scale)
        elif line.curve.kind == "circle":
            sketch.circle(line.style.layer, *spatial([line.curve.center, line.points[0]]))
    sketch.line_type = 0
    for marker in drawing.markers:
        sketch.circle(marker.style.layer, *spatial([marker.position] * 2))
    for fill in drawing.fills:
        sketch.line(fill.style.layer, str(fill.source_id), spatial(fill.outer), CLOSED | FILL, scale)
    for text in drawing.texts:
        row, column = divmod(text.base_point - 1, 3)  # 1 is the bottom left, 9 the top right
        cos, sin = math.cos(math.radians(text.angle_deg)), math.sin(math.radians(text.angle_deg))
        right, up = -column * text.width / 2, -row * text.height / 2
        foot = text.anchor[0] + right * cos - up * sin, text.anchor[1] + right * sin + up * cos
        start, along, upwards = spatial(
            [foot, (text.width * cos, text.width * sin), (-text.height * sin, text.height * cos)]
        )
        sketch.text(text.style.layer, text.text, start, along, upwards, column / 2)


def _features(parsed: Any) -> _Structure:
    model = parsed["model"]
    features = {feature["id"]: feature for feature in parsed["typed_features"]}
    items: dict[int | None, list[int]] = {None: list(model["sheet"]["component_ids"])}
    items |= {figure["entity_id"]: figure["component_ids"] for figure in model["sfig_definitions"]}
    items |= {figure["definition_id"]: figure.get("component_ids", []) for figure in model["attribute_attachments"]}
    targets = {link["placement_id"]: link["definition_id"] for link in model["sfig_references"]}
    targets |= {i: link["definition_id"] for link in model["attribute_attachments"] for i in link["placement_ids"]}
    placings = {
        i: _Placing(figure, features[figure]["kind_flag"], (features[i]["ratio_x"], features[i]["ratio_y"]))
        for i, figure in targets.items()
    }
    return _Structure(items, placings, lambda chosen: model["sheet"].update(component_ids=chosen))


def _step(parsed: Any) -> _Structure:
    records: dict[str, dict[int, Any]] = {}
    for entity in parsed["entities"]:
        for record in entity.get("records") or [entity["record"]]:
            records.setdefault(record["keyword"].upper(), {})[entity["id"]] = record["parameters"]
    figures = records.get("DRAUGHTING_SUBFIGURE_REPRESENTATION", {})
    sheet = next(iter(records["DRAWING_SHEET_REVISION"].values()))
    items: dict[int | None, list[int]] = {None: list(_references(sheet[1]))}
    items |= {figure: list(_references(parameters[1])) for figure, parameters in figures.items()}
    placings = {}
    for item, parameters in records.get("MAPPED_ITEM", {}).items():
        source, target = _references(parameters)
        *_, figure = _references(records["SYMBOL_REPRESENTATION_MAP"][source])
        name = re.sub(r"\\X2\\(\w+)\\X0\\", lambda run: bytes.fromhex(run[1]).decode("utf-16-be"), figures[figure][0])
        kind = {"$$SXF_FM_": _MATHEMATICAL, "$$SXF_FG_": _GEODETIC}.get(name[:9], 0)
        across, up = records["SYMBOL_TARGET"][target][2:4]
        placings[item] = _Placing(figure, kind, (float(across), float(up)))
    for item, parameters in records.get("STYLED_ITEM", {}).items():
        if (target := next(_references(parameters[-1]), 0)) in placings:
            placings[item] = placings[target]

    def show(chosen: list[int]) -> None:
        sheet[1] = [{"kind": "reference", "value": item} for item in chosen]

    return _Structure(items, placings, show)


def _references(value: Any) -> Iterator[int]:
    if isinstance(value, list):
        for item in value:
            yield from _references(item)
    elif isinstance(value, dict) and value.get("kind") == "reference":
        yield value["value"]
