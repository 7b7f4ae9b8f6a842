"""What a DXF file shows, in model space and in paper space."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf import path as curves
from ezdxf.math import Vec3

from ...geom.tolerances import ROUNDING
from ...language import Text, say
from .dxf_annotation import ANNOTATIONS, draw_text
from .dxf_file import open_document, unescaped
from .line_types import line_type
from .linework import CLOSED, CURVED, FILL, Linework
from .paper_space import Window
from .sketch import BY_BLOCK, BY_LAYER, Sketch, check_nesting

HEADER_UNITS = {1: "inch", 2: "ft", 4: "mm", 5: "cm", 6: "m"}
_UNREAD = {"3DSOLID", "ACAD_PROXY_ENTITY", "BODY", "IMAGE", "MESH", "MLINE", "OLE2FRAME", "PDFUNDERLAY", "REGION"}
_VIEWPORT_OFF = 0x20000
_SAME_SIZE = 1e-6
_STEPS = 8  # straight pieces to a quarter turn


def read(path: Path, plane: str | None) -> Linework:
    document, notes = open_document(path)
    # ezdxf fills in the header of an R12 file, which has no units, with defaults of its own.
    units = HEADER_UNITS.get(document.header.get("$INSUNITS", 0)) if document.dxfversion > "AC1009" else None
    return linework_of(document, path, units, notes, plane)


def linework_of(document: Any, path: Path, units: str | None, notes: list[Text], plane: str | None) -> Linework:
    """The linework of an ezdxf document."""
    layouts = [
        layout for layout in map(document.layout, document.layout_names_in_taborder()) if layout.is_any_paperspace
    ]
    shown = [*document.modelspace(), *(entity for layout in layouts for entity in layout)]

    def contents(name: str | None) -> tuple[int, list[tuple[str | None, int]]]:
        entities = shown if name is None else document.blocks.get(name) or ()
        return len(entities), [(item.dxf.name, item.mcount) for item in entities if item.dxftype() == "INSERT"]

    check_nesting(None, contents)
    reader = _Reader(document)
    sketch = reader.sketch(document.modelspace())
    sheets = [(reader.sketch(layout, layout.name), layout) for layout in layouts if len(layout)]
    if used := tuple(unescaped(layout.name) for paper, layout in sheets if len(paper.table[1])):
        blank = sketch.is_blank
        notes.append(say("note.paper_space_only" if blank else "note.paper_space", file=path.name, names=used))
        sketch = sketch.with_layouts([(paper, [] if blank else _windows(layout)) for paper, layout in sheets])
    if reader.unread:
        kinds = tuple(f"{kind} × {count}" for kind, count in sorted(reader.unread.items()))
        notes.append(say("note.entities_unread", file=path.name, kinds=kinds))
    if reader.clipped:
        notes.append(say("note.blocks_clipped", file=path.name))
    hidden = [reader.name(layer.dxf.name) for layer in document.layers if layer.is_frozen() or layer.is_off()]
    return sketch.linework(path, units, notes, hidden=hidden, plane=plane)


def dimension_pictures(layout: Any, path: Path) -> Linework:
    """The lines, arrows and figures with which a layout's dimensions were last drawn, which `read` leaves out."""
    reader = _Reader(layout.doc)
    hidden = [reader.name(layer.dxf.name) for layer in layout.doc.layers if layer.is_frozen() or layer.is_off()]
    dimensions = (one for one in layout.query("DIMENSION ARC_DIMENSION") if reader.name(one.dxf.layer) not in hidden)
    parts = []
    for one in dimensions:
        if block := one.get_geometry_block():  # ezdxf cannot place the picture of a dimension that has no text point
            parts += (one, *(one.virtual_entities() if one.dxf.hasattr("text_midpoint") else block))
    return reader.sketch(parts).linework(path, None, (), hidden=hidden, plane="xy")


def _windows(layout: Any) -> list[Window]:
    """The viewports that show the model from above. One viewport of every layout is the paper's own."""
    windows = []
    for index, viewport in enumerate(layout.query("VIEWPORT")):
        dxf = viewport.dxf
        own = dxf.id == 1 or (index == 0 and math.isclose(dxf.height, dxf.view_height, rel_tol=_SAME_SIZE))
        if own or dxf.flags & _VIEWPORT_OFF or not viewport.is_top_view or min(dxf.height, dxf.view_height) <= 0:
            continue
        x, y, _ = Vec3(dxf.center).xyz
        to_paper = np.array(list(viewport.get_transformation_matrix().rows()))
        box = x - dxf.width / 2, y - dxf.height / 2, x + dxf.width / 2, y + dxf.height / 2
        windows.append(Window(box, np.linalg.inv(to_paper)))
    return windows


class _Reader:
    """Each block is drawn once, and placed by its matrix, which holds for any scale, mirror and extrusion."""

    def __init__(self, document: Any) -> None:
        self.unread: Counter[str] = Counter()
        self.clipped = False
        self._spelling = {layer.dxf.name.lower(): unescaped(layer.dxf.name) for layer in document.layers}
        self._frozen = {self.name(layer.dxf.name) for layer in document.layers if layer.is_frozen()}
        self._root = Sketch()
        self._patterns = {item.dxf.name.upper(): _dashes(item) for item in document.linetypes}
        self._layer_types = {self.name(layer.dxf.name): layer.dxf.linetype for layer in document.layers}
        self._types: dict[tuple[str, str, bool], int] = {}
        self._blocks: dict[str, Sketch] = {}

    def name(self, layer: str) -> str:
        key = layer.lower()
        if key not in self._spelling:
            self._spelling[key] = unescaped(layer)
        return self._spelling[key]

    def _line_type(self, name: str, layer: str, in_block: bool) -> int:
        """The flags of an entity's line type."""
        key = name, layer, in_block
        if key not in self._types:
            name = name.upper()
            if name == "BYBLOCK":
                self._types[key] = BY_BLOCK if in_block else 0
            elif name == "BYLAYER" and in_block and layer == "0":
                self._types[key] = BY_LAYER
            else:
                name = self._layer_types.get(layer, "").upper() if name == "BYLAYER" else name
                self._types[key] = line_type(unescaped(name), self._patterns.get(name))
        return self._types[key]

    def sketch(self, entities: Iterable[Any], layout: str = "", in_block: bool = False) -> Sketch:
        sketch = Sketch(self._root, unescaped(layout))
        for entity in entities:
            kind, dxf = entity.dxftype(), entity.dxf
            if dxf.get("invisible"):
                continue
            if kind in _UNREAD:
                self.unread[kind] += 1
            elif kind in _DRAW or kind == "INSERT":
                layer = self.name(dxf.layer)
                sketch.line_type = self._line_type(dxf.get("linetype", "BYLAYER"), layer, in_block)
                if kind == "INSERT":
                    self._insert(sketch, entity, self._line_type("BYLAYER", layer, in_block))
                else:
                    _DRAW[kind](sketch, layer, entity)
        return sketch

    def _insert(self, sketch: Sketch, insert: Any, layer_type: int) -> None:
        block = insert.block()
        if block is None or block.block.is_xref:
            self.unread[f"XREF {unescaped(insert.dxf.name)}"] += 1
        if block is None:
            return
        if block.name not in self._blocks:
            self._blocks[block.name] = self.sketch(block, in_block=True)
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
            self._blocks[block.name],
            matrices,
            dxf.handle,
            lambda own: np.where((own == 0) | frozen, number, own),
            layer_type=layer_type,
        )
        for attribute in insert.attribs:
            if not attribute.is_invisible:
                own = self.name(attribute.dxf.layer)
                draw_text(sketch, layer if frozen or own == "0" else own, attribute)


def _dashes(linetype: Any) -> list[float] | None:
    """The lengths of a line type's dashes, none if it is unbroken; None if it has no pattern to go by."""
    if linetype.pattern_tags.is_complex_type():  # letters or symbols along a line, as for ground or a fence
        return []
    lengths = [tag.value for tag in linetype.pattern_tags.tags if tag.code == 49]
    return [length for length in lengths if length >= 0] if any(length < 0 for length in lengths) else None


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
    steps, (x, y, z), radius = _STEPS * math.ceil(sweep / (math.pi / 2) - ROUNDING) or 1, dxf.center.xyz, dxf.radius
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


def _circle(sketch: Sketch, layer: str, circle: Any) -> None:
    dxf = circle.dxf
    x, y, z = dxf.center.xyz
    points = [(x, y, z), (x + dxf.radius, y, z)]
    if dxf.hasattr("extrusion"):
        points = [point.xyz for point in circle.ocs().points_to_wcs(points)]
    sketch.circle(layer, *points)


def _solid(sketch: Sketch, layer: str, solid: Any) -> None:
    if len(corners := list(dict.fromkeys(corner.xyz for corner in solid.wcs_vertices()))) == 3:
        sketch.arrowhead(layer, corners)


def _point(sketch: Sketch, layer: str, point: Any) -> None:
    if layer.upper() != "DEFPOINTS":
        sketch.circle(layer, point.dxf.location.xyz, point.dxf.location.xyz)


_DRAW = {
    "LINE": _line,
    "LWPOLYLINE": _light_polyline,
    "POLYLINE": _polyline,
    "ARC": _arc,
    "SPLINE": _curve,
    "ELLIPSE": _curve,
    "HATCH": _hatch,
    "MPOLYGON": _hatch,
    "CIRCLE": _circle,
    "POINT": _point,
    "SOLID": _solid,
    **ANNOTATIONS,
}
