"""A marked-up drawing as DXF, in the original's own coordinates, with the marks on layers of their own."""

from __future__ import annotations

import io
import math
import re
from typing import Any

from ezdxf import filemanagement, zoom
from ezdxf.enums import TextEntityAlignment

from ..drawing.dxf import FONT, Writer, add_font, literal
from ..drawing.model import Shape
from .marks import Marks
from .records import Lettering, Original

_UNITS = {"inch": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
_PATTERNS = {"dashed": (2.3, 1.5, -0.8), "chain": (8.0, 6.0, -0.8, 0.4, -0.8)}  # paper mm: the whole, then its parts
_ALIGN = {0.0: TextEntityAlignment.LEFT, 0.5: TextEntityAlignment.CENTER, 1.0: TextEntityAlignment.RIGHT}
_R12, _FIRST_IN_UTF8 = "AC1009", "AC1021"


def to_dxf(marks: Marks) -> bytes:
    """A DXF original is written out whole with the marks added; any other is drawn again from what was read of it."""
    original, sheet = marks.original, marks.whole(apart=marks.original.document is None)
    document = original.document or _redrawn(original, marks.unit)
    add_font(document)
    writer = _MarkWriter(document, marks.unit, 0.0)
    if original.document and original.layout:
        writer.space = document.layout(original.layout)
    writer.write(sheet)
    if not original.document:
        left, bottom, right, top = (edge * marks.unit for edge in sheet.box)
        zoom.window(writer.space, (min(left, original.box[0]), min(bottom, original.box[1])), (right, top))
    if document.dxfversion < _FIRST_IN_UTF8 and document.encoding.startswith(("cp1252", "utf")):
        document.encoding = "cp932"  # as Japanese programs expect; what it lacks is escaped
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


class _MarkWriter(Writer):
    def shape(self, shape: Shape) -> None:
        if self.document.dxfversion > _R12:
            super().shape(shape)
        else:
            self.space.add_polyline2d(map(self.at, shape.points), close=shape.closed, dxfattribs=self.pen(shape.style))


def _redrawn(original: Original, unit: float) -> Any:
    document = filemanagement.new("R2010", units=_UNITS.get(original.units or "", 0))
    space = document.modelspace()
    add_font(document)
    for name, pattern in _PATTERNS.items():
        document.linetypes.add(name.upper(), pattern=[unit * length for length in pattern])
    for strokes in original.strokes:
        pen = {"layer": _layer(document, strokes.layer)}
        pen |= {"linetype": strokes.pattern.upper()} if strokes.pattern in _PATTERNS else {}
        if strokes.hidden:
            document.layers.get(pen["layer"]).off()
        for start, end in strokes.segments.tolist():
            space.add_line(start, end, dxfattribs=pen)
    for x, y, radius in original.circles.tolist():
        if radius:
            space.add_circle((x, y), radius)
        else:
            space.add_point((x, y))
    for text in original.texts:
        _letter(document, text)
    return document


def _layer(document: Any, name: str) -> str:
    """Other formats allow letters in a layer's name that DXF does not."""
    name = re.sub(r'[<>/\\":;?*|=`,\x00-\x1f]', "_", name).strip() or "0"
    if name not in document.layers:
        document.layers.add(name)
    return name


def _letter(document: Any, text: Lettering) -> None:
    (x1, y1), (x2, y2), _, top = text.corners
    entity = document.modelspace().add_text(
        literal(text.text),
        height=0.8 * math.dist((x1, y1), top),  # CAD sizes TrueType text by its capitals
        rotation=math.degrees(math.atan2(y2 - y1, x2 - x1)),
        dxfattribs={"layer": _layer(document, text.layer), "style": FONT},
    )
    entity.set_placement((x1 + text.align * (x2 - x1), y1 + text.align * (y2 - y1)), align=_ALIGN[text.align])
