"""The lines of a DXF file's model space."""

from __future__ import annotations

import io
import logging
import math
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import filemanagement, recover
from ezdxf import path as curves
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext

from ...errors import InputError
from ...language import Text, say
from ..text.toml_file import read_bytes
from .linework import CLOSED, CURVED, FILL, LARGEST, Linework
from .sketch import Sketch, check_nesting

_ROUNDING = 1e-9  # of a quarter turn
HEADER_UNITS = {1: "inch", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_UNREAD = {"3DSOLID", "ACAD_PROXY_ENTITY", "BODY", "IMAGE", "MESH", "MLINE", "OLE2FRAME", "PDFUNDERLAY", "REGION"}
_STEPS = 8  # straight pieces to a quarter turn

logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read(path: Path, plane: str | None) -> Linework:
    document, notes = _open(path)
    # ezdxf fills in the header of an R12 file, which has no units, with defaults of its own.
    units = HEADER_UNITS.get(document.header.get("$INSUNITS", 0)) if document.dxfversion > "AC1009" else None
    return linework_of(document, path, units, notes, plane)


def linework_of(document: Any, path: Path, units: str | None, notes: list[Text], plane: str | None) -> Linework:
    def contents(name: str | None) -> tuple[int, list[tuple[str | None, int]]]:
        entities = document.modelspace() if name is None else document.blocks.get(name) or ()
        return len(entities), [(item.dxf.name, item.mcount) for item in entities if item.dxftype() == "INSERT"]

    check_nesting(None, contents)
    reader = _Reader(document)
    sketch = reader.sketch(document.modelspace())
    if reader.unread:
        kinds = tuple(f"{kind} × {count}" for kind, count in sorted(reader.unread.items()))
        notes.append(say("note.entities_unread", file=path.name, kinds=kinds))
    if reader.clipped:
        notes.append(say("note.blocks_clipped", file=path.name))
    hidden = [reader.name(layer.dxf.name) for layer in document.layers if layer.is_frozen() or layer.is_off()]
    return sketch.linework(path, units, notes, hidden=hidden, plane=plane)


def _open(path: Path) -> tuple[Any, list[Text]]:
    data = read_bytes(path, LARGEST)
    encoding, binary = _encoding(data), data.startswith(b"AutoCAD Binary")
    if b"SECTION" not in data[:65536]:
        raise InputError(say("error.not_dxf"), file=path)
    if b"EOF" not in data[-4096:]:  # what is missing may be the ground, or half of the wall
        raise InputError(say("error.dxf_cut_off"), file=path, line=data.count(b"\n") + 1)
    del data
    try:
        return filemanagement.readfile(path, encoding=encoding), []
    except Exception as error:
        if binary:
            raise
        cause = str(error).strip()[:120] or type(error).__name__
    data = read_bytes(path, LARGEST)
    if encoding:  # the recovery takes no encoding, but knows DXF's escapes
        data = re.sub(r"[^\0-\x7f]", lambda letter: f"\\U+{ord(letter[0]):04X}", data.decode(encoding)).encode()
    document, _ = recover.read(io.BytesIO(data))
    return document, [say("note.dxf_recovered", file=path.name, cause=cause)]


def _encoding(data: bytes) -> str | None:
    """Japanese programs write Shift-JIS and name no code page, or the Western one. None leaves it to ezdxf."""
    page = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data[:65536])
    if data.isascii() or data.startswith(b"AutoCAD Binary") or (page and page[1].upper() != b"ANSI_1252"):
        return None
    for encoding in ("utf-8-sig", "cp932"):
        try:
            data.decode(encoding)
        except UnicodeDecodeError:
            continue
        return encoding
    return None


class _Reader:
    """Each block is drawn once, and placed by its matrix, which holds for any scale, mirror and extrusion."""

    def __init__(self, document: Any) -> None:
        self.unread: Counter[str] = Counter()
        self.clipped = False
        self._spelling = {layer.dxf.name.lower(): decode_dxf_unicode(layer.dxf.name) for layer in document.layers}
        self._frozen = {self.name(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        self._names = {"0": 0}
        self._blocks: dict[str, Sketch] = {}

    def name(self, layer: str) -> str:
        key = layer.lower()
        if key not in self._spelling:
            self._spelling[key] = decode_dxf_unicode(layer)
        return self._spelling[key]

    def sketch(self, entities: Iterable[Any]) -> Sketch:
        sketch = Sketch(self._names)
        for entity in entities:
            kind, dxf = entity.dxftype(), entity.dxf
            if dxf.get("invisible"):
                continue
            if kind in _UNREAD:
                self.unread[kind] += 1
            elif kind == "INSERT":
                self._insert(sketch, entity)
            elif kind in _DRAW:
                _DRAW[kind](sketch, self.name(dxf.layer), entity)
        return sketch

    def _insert(self, sketch: Sketch, insert: Any) -> None:
        block = insert.block()
        if block is None or block.block.is_xref:
            self.unread[f"XREF {decode_dxf_unicode(insert.dxf.name)}"] += 1
        if block is None:
            return
        if block.name not in self._blocks:
            self._blocks[block.name] = self.sketch(block)
        self.clipped |= insert.has_extension_dict and "ACAD_FILTER" in insert.get_extension_dict()
        dxf, layer = insert.dxf, self.name(insert.dxf.layer)
        matrices = np.array(list(insert.matrix44().rows()))[None]
        if insert.mcount > 1:
            steps = [Vec3(dxf.column_spacing, 0), Vec3(0, dxf.row_spacing)]
            axes = np.array([insert.ocs().to_wcs(step.rotate_deg(dxf.rotation)).xyz for step in steps])
            counts = [dxf.column_count if dxf.column_spacing else 1, dxf.row_count if dxf.row_spacing else 1]
            shifts = np.indices(counts).reshape(2, -1).T @ axes
            matrices = np.repeat(matrices, len(shifts), axis=0)
            matrices[:, 3, :3] += shifts
        # What a block has on layer 0 takes the layer of the insert; a frozen insert hides all of it.
        number, frozen = sketch.number(layer), layer in self._frozen
        sketch.place(
            self._blocks[block.name], matrices, dxf.handle, lambda own: np.where((own == 0) | frozen, number, own)
        )


def _line(sketch: Sketch, layer: str, line: Any) -> None:
    dxf = line.dxf
    sketch.line(layer, dxf.handle, (dxf.start.xyz, dxf.end.xyz))


def _light_polyline(sketch: Sketch, layer: str, line: Any) -> None:
    if line.has_arc or line.dxf.hasattr("extrusion"):
        _curve(sketch, layer, line)
    else:
        level = line.dxf.elevation
        sketch.line(layer, line.dxf.handle, [(x, y, level) for x, y in line.vertices()], CLOSED if line.closed else 0)


def _polyline(sketch: Sketch, layer: str, line: Any) -> None:
    if not (line.is_2d_polyline or line.is_3d_polyline):
        return
    if line.dxf.flags & line.SPLINE_FIT_VERTICES_ADDED:  # the frame's vertices are listed among the curve's
        line = line.copy()
        line.vertices[:] = [vertex for vertex in line.vertices if not vertex.dxf.flags & 16]
    _curve(sketch, layer, line, line.dxf.handle or line.source_of_copy.dxf.handle)


def _arc(sketch: Sketch, layer: str, arc: Any) -> None:
    dxf = arc.dxf
    start, sweep = math.radians(dxf.start_angle), math.radians((dxf.end_angle - dxf.start_angle) % 360)
    if not 0 < sweep < math.tau:
        return
    steps, (x, y, z), radius = _STEPS * math.ceil(sweep / (math.pi / 2) - _ROUNDING) or 1, dxf.center.xyz, dxf.radius
    angles = [start + sweep * step / steps for step in range(steps + 1)]
    points = [(x + radius * math.cos(angle), y + radius * math.sin(angle), z) for angle in angles]
    if dxf.hasattr("extrusion"):
        points = [point.xyz for point in arc.ocs().points_to_wcs(points)]
    sketch.line(layer, dxf.handle, points, CURVED)


def _curve(sketch: Sketch, layer: str, entity: Any, handle: str = "") -> None:
    _path(sketch, layer, handle or entity.dxf.handle, curves.make_path(entity), 0)


def _hatch(sketch: Sketch, layer: str, hatch: Any) -> None:
    for boundary in curves.from_hatch(hatch):
        for ring in boundary.sub_paths():
            _path(sketch, layer, hatch.dxf.handle, ring, CLOSED | FILL)


def _path(sketch: Sketch, layer: str, handle: str, path: Any, flags: int) -> None:
    points = [point.xyz for point in path.flattening(math.inf, segments=_STEPS)]
    sketch.line(layer, handle, points, flags | (CURVED if path.has_curves else 0))


def _dimension(sketch: Sketch, layer: str, dimension: Any) -> None:
    dxf = dimension.dxf
    if dimension.dimtype not in (0, 1) or not (dxf.hasattr("defpoint2") and dxf.hasattr("defpoint3")):
        return
    start, span = dxf.defpoint2, dxf.defpoint3 - dxf.defpoint2
    if dimension.dimtype == 0:
        way = dimension.ocs().to_wcs(Vec3.from_deg_angle(dxf.get("angle", 0)))
        span = way * span.dot(way)
    text = str(plain_mtext(decode_dxf_unicode(dxf.get("text", "")), split=False))
    if text == "" or "<>" in text:
        known = dimension.doc.dimstyles.has_entry(dxf.dimstyle)
        factor = dimension.override().get("dimlfac", 1.0) if known else 1.0
        stated = span.magnitude * (factor if factor > 0 else 1.0)  # a negative factor is for paper space
    else:
        stated = text
    sketch.dimension(layer, start.xyz, (start + span).xyz, stated)


def _text(sketch: Sketch, layer: str, entity: Any) -> None:
    dxf = entity.dxf
    if not any(letter.isdigit() for letter in (entity.text if entity.dxftype() == "MTEXT" else dxf.text)):
        return
    text = decode_dxf_unicode(entity.plain_text())
    if entity.dxftype() == "MTEXT":
        row, column = divmod(dxf.attachment_point - 1, 3)
        height, at, along = dxf.char_height, dxf.insert, entity.get_text_direction().normalize()
        right, up = (1 - column) / 2, (row - 1) / 2
    else:
        _, at, end = entity.get_placement()
        height, along = dxf.height, entity.ocs().to_wcs(Vec3.from_deg_angle(dxf.rotation))
        at = entity.ocs().to_wcs(at if end is None else at.lerp(end))
        right = {0: 0.5, 2: -0.5}.get(dxf.halign, 0.0)
        up = 0.0 if dxf.valign == 2 or dxf.halign == 4 else -0.5 if dxf.valign == 3 else 0.5
    along *= height
    centre = at + along * (0.7 * len(text) * right) + Vec3(dxf.extrusion).cross(along) * up
    sketch.text(layer, text, centre.xyz, along.xyz)


_DRAW = {
    "LINE": _line,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "ARC": _arc,
    "SPLINE": _curve,
    "ELLIPSE": _curve,
    "HATCH": _hatch,
    "MPOLYGON": _hatch,
    "DIMENSION": _dimension,
    "TEXT": _text,
    "MTEXT": _text,
}
