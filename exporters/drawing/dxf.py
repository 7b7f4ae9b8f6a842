"""Sheets as DXF: side by side in model space, in true millimetres, each frame enlarged by its scale."""

from __future__ import annotations

import io
import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.enums import TextEntityAlignment

from ...geom.section import Point
from ...language import fixed
from .layer_colours import colour_of
from .model import DIMENSION, Circle, Dimension, Drawing, Label, Shape, Sheet, Style

PATTERNS = {"DASHED": (2.3, 1.5, -0.8), "CHAIN": (8.2, 6.0, -0.8, 0.6, -0.8)}
"""In paper mm: the whole, then each dash and gap."""
FONT = "unicode"  # the text style: LibreCAD picks a font by this name, and other programs by the style's file
_CAP_HEIGHT = 0.75  # CAD sizes TrueType text by its capitals; the drawing model, by its full square
_PENS = (13, 18, 25, 35, 50, 70, 100, 140)
_ALIGN = {
    "start": TextEntityAlignment.MIDDLE_LEFT,
    "middle": TextEntityAlignment.MIDDLE_CENTER,
    "end": TextEntityAlignment.MIDDLE_RIGHT,
}


def to_dxf(sheets: Sequence[Drawing]) -> bytes:
    document = filemanagement.new("R2010", units=4)
    add_font(document)
    for name, pattern in PATTERNS.items():
        document.linetypes.add(name, pattern=list(pattern))
    zoom.window(document.modelspace(), (0, 0), side_by_side(sheets, lambda scale, left: Writer(document, scale, left)))
    _set_dimension_variables(document, sheets)
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def _set_dimension_variables(document: Any, sheets: Sequence[Drawing]) -> None:
    """Some programs, LibreCAD among them, draw every dimension anew from the header's variables, which hold one scale.
    That of the first sheet with a wall's section serves."""
    own = (sheet for sheet in sheets if isinstance(sheet, Sheet) and sheet.titles.kind == "structure")
    sheet = next(own, sheets[0])
    height = next((item.label.height for item in sheet.items if isinstance(item, Dimension)), 2.5)
    for key, value in _dimension_style(sheet.scale, height).items():
        document.header[f"${key.upper()}"] = value


def _dimension_style(scale: float, height: float) -> dict[str, Any]:
    figures = {"dimscale": scale, "dimlfac": 1, "dimdec": 0, "dimrnd": 1, "dimtxsty": FONT, "dimtmove": 2}
    sizes = {"dimtxt": height * _CAP_HEIGHT, "dimtsz": 0.6, "dimasz": 1.5, "dimexo": 0, "dimexe": 0.8, "dimgap": 0.5}
    return {**figures, **sizes, "dimtad": 0, "dimtih": 0, "dimtoh": 0}


def add_font(document: Any) -> None:
    if FONT not in document.styles:
        document.styles.add(FONT, font="msgothic.ttc").set_extended_font_data("MS Gothic")


def side_by_side(sheets: Sequence[Drawing], writer: Callable[[int, float], Writer]) -> Point:
    """Writes them, and returns the top right corner of them all."""
    left = 0.0
    for sheet in sheets:
        writer(sheet.scale, left).write(sheet)
        left += (sheet.box[2] + 30) * sheet.scale
    return left, max(sheet.box[3] * sheet.scale for sheet in sheets)


def pattern_of(style: Style) -> str:
    """A key of PATTERNS, or nothing for a full line."""
    return "CHAIN" if style.chain else "DASHED" if style.dashed else ""


def literal(text: str) -> str:
    """Text that CAD shows as typed: %%, ^ and \\U+ start codes in a TEXT entity."""
    text = re.sub(r"[\x00-\x1f]", " ", text).replace("^", "^ ")
    text = re.sub(r"%{2,}", lambda run: "%%%" * len(run[0]), text)
    return re.sub(r"\\(?=[UM]\+)", r"\\U+005C", text)


class Writer:
    def __init__(self, document: Any, scale: float, left: float) -> None:
        self.document, self.space, self.scale, self.left = document, document.modelspace(), scale, left
        self.pen = cache(self._pen)

    def write(self, sheet: Drawing) -> None:
        for item in sheet.items:
            if isinstance(item, Shape):
                self.shape(item)
            elif isinstance(item, Circle):
                self.space.add_circle(self.at(item.centre), item.radius * self.scale, dxfattribs=self.pen(item.style))
            elif isinstance(item, Label):
                self.label(item)
            else:
                self.dimension(item)

    def at(self, point: Point) -> Point:
        return round(self.left + point[0] * self.scale, 4), round(point[1] * self.scale, 4)

    def layer(self, style: Style) -> str:
        if style.layer not in self.document.layers:
            self.document.layers.add(style.layer, color=colour_of(style.layer).dxf)
        return style.layer

    def _pen(self, style: Style) -> dict[str, Any]:
        weight = min(_PENS, key=lambda pen: abs(pen - 100 * style.pen))
        dashes = {"linetype": pattern_of(style), "ltscale": self.scale} if pattern_of(style) else {}
        return {"layer": self.layer(style), "lineweight": weight, **dashes}

    def shape(self, shape: Shape) -> None:
        self.space.add_lwpolyline(map(self.at, shape.points), close=shape.closed, dxfattribs=self.pen(shape.style))

    def label(self, label: Label) -> None:
        text = self.space.add_text(
            literal(label.text),
            height=label.height * _CAP_HEIGHT * self.scale,
            rotation=label.rotation,
            dxfattribs={"layer": self.layer(label.style), "style": FONT},
        )
        text.set_placement(self.at(label.at), align=_ALIGN[label.anchor])

    def dimension(self, item: Dimension) -> None:
        name, upright = f"S{self.scale}-{round(10 * item.label.height)}", item.label.upright
        if name not in self.document.dimstyles:
            self.document.dimstyles.new(name, dxfattribs=_dimension_style(self.scale, item.label.height))
        figure = item.label.text[len(words := item.label.text.rstrip("0123456789")) :]
        length = abs(item.end[upright] - item.start[upright]) * self.scale
        dimension = self.space.add_linear_dim(
            base=self.at((item.line, item.start[1]) if upright else (item.start[0], item.line)),
            p1=self.at(item.start),
            p2=self.at(item.end),
            location=self.at(item.label.at),
            angle=90 * upright,
            text=literal(words) + "<>" if figure == fixed(length, 0) else literal(item.label.text),
            dimstyle=name,
            dxfattribs=self.pen(DIMENSION),
        )
        dimension.render()
