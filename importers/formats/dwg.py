"""The lines of a DWG file's model space, copied entity by entity into a DXF document.

ezdwg's own conversion is not used: it resets the scale of some inserts and drops lines that it finds implausible.
"""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

import ezdwg
from ezdxf import filemanagement

from ...language import say
from ..text.toml_file import read_bytes
from .dxf import HEADER_UNITS, linework_of
from .linework import LARGEST, Linework

_ATTRIBUTES = {  # that have the same name and meaning in both libraries
    "LINE": ("start", "end"),
    "ARC": ("center", "radius", "start_angle", "end_angle", "extrusion"),
    "ELLIPSE": ("center", "major_axis", "extrusion"),
    "LWPOLYLINE": ("elevation", "extrusion"),
    "POLYLINE_2D": ("extrusion",),
    "POLYLINE_3D": (),
    "SPLINE": ("degree",),
    "HATCH": ("extrusion",),
    "INSERT": ("name", "insert", "xscale", "yscale", "zscale", "rotation", "extrusion"),
    "TEXT": ("text", "insert", "align_point", "height", "rotation", "halign", "valign", "extrusion"),
    "MTEXT": ("insert", "char_height", "attachment_point", "text_direction", "extrusion"),
    "DIMENSION": ("defpoint2", "defpoint3", "angle", "extrusion"),
}
_AS_DXF = {"POLYLINE_2D": "LWPOLYLINE", "POLYLINE_3D": "POLYLINE"}
_NO_LINES = {"ATTDEF", "ATTRIB", "CIRCLE", "LEADER", "MULTILEADER", "POINT", "RAY", "SOLID", "VIEWPORT", "XLINE"}


def read(path: Path, plane: str | None) -> Linework:
    read_bytes(path, LARGEST)
    drawing: Any = ezdwg.read(str(path)).edit(strict=False)
    document: Any = filemanagement.new()
    for name, state in drawing.layers.items():
        layer = document.layers.get(name) if name in document.layers else document.layers.add(name)
        if state.get("frozen"):
            layer.freeze()
        if state.get("off"):
            layer.off()
    spaces = [(drawing.modelspace(), document.modelspace())]
    spaces += [(block, document.blocks.new(name, block.base_point)) for name, block in drawing.blocks.items()]
    lost = {item.handle for item in drawing.diagnostics if item.action == "skipped"}
    unread: Counter[str] = Counter()
    for source, target in spaces:
        for entity in source:
            if entity.dxftype in _ATTRIBUTES and entity.handle not in lost:
                _copy(entity, target, drawing.blocks)
            elif entity.dxftype not in _NO_LINES:
                unread[entity.dxftype] += 1
    notes = [say("note.dwg_converted", file=path.name)]
    if unread:
        kinds = tuple(f"{kind} × {count}" for kind, count in sorted(unread.items()))
        notes.append(say("note.entities_unread", file=path.name, kinds=kinds))
    return linework_of(document, path, HEADER_UNITS.get(drawing.header.get("insunits")), notes, plane)


def _copy(entity: Any, space: Any, blocks: Any) -> None:
    kind, data = entity.dxftype, entity.dxf
    keys = ("layer", "invisible", *_ATTRIBUTES[kind])
    attributes = {key: data[key] for key in keys if data.get(key) is not None}
    if kind == "POLYLINE_3D":
        new = space.add_polyline3d(data["points"], close=data.get("closed", False), dxfattribs=attributes)
    else:
        new = space.new_entity(_AS_DXF.get(kind, kind), attributes)
    new.dxf.handle = f"{entity.handle:X}"
    if kind in ("LWPOLYLINE", "POLYLINE_2D"):
        new.set_points(_bulged(data), "xyb")
        new.closed = bool(data.get("closed"))
    elif kind == "ELLIPSE":
        new.dxf.ratio, new.dxf.start_param, new.dxf.end_param = (
            data["axis_ratio"],
            data["start_angle"],
            data["end_angle"],
        )
    elif kind == "SPLINE":
        for key in ("fit_points", "control_points", "knots", "weights"):
            setattr(new, key, data.get(key) or [])
    elif kind == "HATCH":
        for boundary in data["paths"]:
            _boundary(new.paths, boundary)
    elif kind == "MTEXT":
        new.text = data.get("text", "")
    elif kind == "DIMENSION":
        # The dimension's scale factor is not decoded, so its figure is taken from the text that it shows.
        shown = (item.dxf.get("text") for item in blocks.get(data.get("geometry") or "") or ())
        new.dxf.text = next(filter(None, shown), None) or data.get("text") or "<>"
        new.dxf.dimtype = {"linear": 0, "aligned": 1}.get(str(data.get("dimtype")).lower(), 2)


def _bulged(data: Any) -> list[tuple[float, float, float]]:
    bulges = data.get("bulges") or [0.0] * len(data["points"])
    return [(point[0], point[1], bulge) for point, bulge in zip(data["points"], bulges, strict=True)]


def _boundary(paths: Any, boundary: Any) -> None:
    if not boundary.get("edges"):
        paths.add_polyline_path(_bulged(boundary))
        return
    edges = paths.add_edge_path()
    for edge in boundary["edges"]:
        if edge["type"] == "line":
            edges.add_line(edge["start"], edge["end"])
        elif edge["type"] == "spline":
            edges.add_spline(None, edge["control_points"], edge["knots"], edge.get("weights"), edge.get("degree", 3))
        else:
            start, end, ccw = edge.get("start_angle", 0.0), edge.get("end_angle", 360.0), edge.get("ccw", True)
            angles = (start, end) if ccw else (360 - end, 360 - start)  # a clockwise edge is stored mirrored
            if edge["type"] == "arc":
                edges.add_arc(edge["center"], edge["radius"], *angles, ccw)
            else:
                edges.add_ellipse(edge["center"], edge["major_axis"], edge.get("ratio", 1.0), *angles, ccw)
