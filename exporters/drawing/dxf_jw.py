"""Sheets as the plainest DXF, for Jw_cad: R12 in Shift-JIS, of lines, circles and text set from its left end."""

from __future__ import annotations

import io
import logging
import math
from collections.abc import Sequence

from ezdxf import filemanagement

from .dxf import PATTERNS, Writer, literal, pattern_of, side_by_side
from .model import SHARE_BEFORE, Dimension, Drawing, Label, Shape, Style
from .shift_jis import cells, in_shift_jis

# ezdxf would tell the user, for every R12 file, that the version has no place for units.
logging.getLogger("ezdxf").addFilter(lambda record: "$INSUNITS" not in record.getMessage())


def to_jw_dxf(sheets: Sequence[Drawing]) -> bytes:
    document = filemanagement.new("R12")
    document.encoding = "cp932"
    right, top = side_by_side(sheets, lambda scale, left: _PlainWriter(document, scale, left))
    document.modelspace().reset_limits((0, 0), (right, top))
    text = io.StringIO(newline="\r\n")
    document.write(text)
    return text.getvalue().encode("cp932")


class _PlainWriter(Writer):
    def _pen(self, style: Style) -> dict[str, str]:
        """R12 has no line weights, and no scale for an entity's dashes: each scale has a line type of its own."""
        if not (pattern := pattern_of(style)):
            return {"layer": self.layer(style)}
        name = f"{pattern}{self.scale}"
        if name not in self.document.linetypes:
            self.document.linetypes.add(name, pattern=[length * self.scale for length in PATTERNS[pattern]])
        return {"layer": self.layer(style), "linetype": name}

    def shape(self, shape: Shape) -> None:
        for start, end in shape.segments():
            self.space.add_line(self.at(start), self.at(end), dxfattribs=self.pen(shape.style))

    def label(self, label: Label) -> None:
        words, (x, y) = in_shift_jis(label.text), label.at
        back = cells(words) * label.height / 2 * SHARE_BEFORE[label.anchor]
        cos, sin = math.cos(math.radians(label.rotation)), math.sin(math.radians(label.rotation))
        corner = x - back * cos + label.height / 2 * sin, y - back * sin - label.height / 2 * cos
        self.space.add_text(
            literal(words),
            height=label.height * self.scale,
            rotation=label.rotation,
            dxfattribs={"layer": self.layer(label.style), "insert": self.at(corner)},
        )

    def dimension(self, item: Dimension) -> None:
        for shape in item.shapes():
            self.shape(shape)
        self.label(item.label)
