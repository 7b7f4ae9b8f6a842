"""A sheet as SXF, the format of public works' electronic delivery: one partial drawing (部分図) in true millimetres."""

from __future__ import annotations

from itertools import groupby
from typing import Any, Literal

import ezsxf

from ...geom.section import Point
from .layer_colours import colour_of
from .model import DIMENSION, Circle, Dimension, Drawing, Item, Label, Shape, Style, paper_of
from .shift_jis import cells, in_shift_jis

_PAPERS = {297.0: "A4", 420.0: "A3", 594.0: "A2", 841.0: "A1", 1189.0: "A0"}
_PENS = (0.13, 0.18, 0.25, 0.35, 0.5, 0.7, 1.0)  # those that SXF predefines
_BASE_POINTS = {"start": 4, "middle": 5, "end": 6}  # along the text's middle line
_ARROW = 9  # the code of an open arrowhead
_LONGEST_TEXT = 256  # bytes


def to_sxf(sheet: Drawing, form: Literal["sfc", "p21"]) -> bytes:
    width, height = paper_of(sheet)
    paper: dict[str, Any] = (
        {"paper": _PAPERS[width], "orientation": "landscape"}
        if width in _PAPERS
        else {"width_mm": int(width) + 1, "height_mm": int(height) + 1}
    )
    document = ezsxf.new_sfc(f"drawing.{form}", timestamp="1970-01-01T00:00:00", target=form, **paper)
    writer = _SxfWriter(document, sheet.scale)
    elements = [element for item in sheet.items for element in writer.elements(item)]
    ratio = round(1 / sheet.scale, 14)
    # Placed on no layer, so that each element keeps its own.
    placing = {"name": "部分図-1", "scale": (ratio, ratio), "layer": 0}
    document.extend([{"kind": "partial_drawing", **placing, "elements": elements}])
    return document.to_bytes() if form == "sfc" else document.to_p21_bytes()


class _SxfWriter:
    def __init__(self, document: ezsxf.SfcDocument, scale: int) -> None:
        self.document, self.scale = document, scale
        self.font = document.add_font("ＭＳ ゴシック")
        self._pens: dict[Style, dict[str, int]] = {}
        self._layers: dict[str, int] = {}

    def elements(self, item: Item) -> list[dict[str, Any]]:
        match item:
            case Shape():
                ring = (*item.points, *item.points[: item.closed])
                points = [point for point, _ in groupby(map(self._at, ring))]
                return [{"kind": "polyline", "points": points, **self._pen(item.style)}] if len(points) > 1 else []
            case Circle():
                place = {"center": self._at(item.centre), "radius": self._true(item.radius)}
                return [{"kind": "circle", **place, **self._pen(item.style)}]
            case Label():
                pen = self._pen(item.style)
                look = {"layer": pen["layer"], "color": pen["color"], "font": self.font}
                text = {"kind": "text", "anchor": self._at(item.at), **self._text(item), **look}
                return [text] if text["text"].strip() else []
            case Dimension():
                return [self._dimension(item)]

    def _true(self, length: float) -> float:
        return round(length * self.scale, 3)

    def _at(self, point: Point) -> Point:
        return self._true(point[0]), self._true(point[1])

    def _pen(self, style: Style) -> dict[str, int]:
        if not self._layers:  # a new document comes with one layer
            self.document.rename_layer(1, style.layer)
            self._layers[style.layer] = 1
        elif style.layer not in self._layers:
            self._layers[style.layer] = self.document.add_layer(style.layer)
        if style not in self._pens:
            self._pens[style] = {
                "layer": self._layers[style.layer],
                "color": self.document.add_color(colour_of(style.layer).sxf),
                "line_type": self.document.add_line_type("dashed" if style.dashed else "continuous"),
                "line_width": self.document.add_line_width(min(_PENS, key=lambda pen: abs(pen - style.pen))),
            }
        return self._pens[style]

    def _text(self, label: Label) -> dict[str, Any]:
        words = in_shift_jis(label.text)
        while cells(words) + words.count("\\") + words.count("'") > _LONGEST_TEXT:
            words = words[:-2] + "…"
        return {
            "text": words,
            "height": self._true(label.height),
            "width": self._true(cells(words) * label.height / 2),
            "angle": label.rotation,
            "base_point": _BASE_POINTS[label.anchor],
        }

    def _dimension(self, item: Dimension) -> dict[str, Any]:
        fields: dict[str, Any] = {"kind": "linear_dimension", "font": self.font, **self._pen(DIMENSION)}
        fields |= {key if key == "text" else f"text_{key}": value for key, value in self._text(item.label).items()}
        places = {"text": item.label.at}
        for number, name, point, end in zip("12", ("start", "end"), (item.start, item.end), item.ends, strict=True):
            line, arrow = f"extension{number}", f"arrow{number}"
            places |= {name: end, arrow: end, f"{line}_base": point, f"{line}_start": point, f"{line}_end": end}
            fields |= {f"{line}_present": 1, f"{arrow}_code": _ARROW, f"{arrow}_direction": 1, f"{arrow}_scale": 0.2}
        for name, point in places.items():
            fields[f"{name}_x"], fields[f"{name}_y"] = self._at(point)
        return fields
