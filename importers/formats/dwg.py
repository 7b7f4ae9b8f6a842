"""A DWG file, copied entity by entity into a DXF document.

ezdwg's own conversion is not used: it resets the scale of some inserts and drops lines that it finds implausible.
"""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import Any

import ezdwg
from ezdxf import filemanagement

from ...language import Text, say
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
    "MTEXT": ("insert", "char_height", "attachment_point", "text_direction", "line_spacing_factor", "extrusion"),
    "DIMENSION": ("defpoint2", "defpoint3", "angle", "geometry", "extrusion"),
    "CIRCLE": ("center", "radius", "extrusion"),
    "POINT": ("location",),
    "LEADER": (),
    "SOLID": ("extrusion",),
    "VIEWPORT": ("center", "width", "height", "view_height", "view_twist_angle"),
}
_ATTRIBUTES["ATTRIB"] = _ATTRIBUTES["TEXT"]
_AS_DXF = {"POLYLINE_2D": "LWPOLYLINE", "POLYLINE_3D": "POLYLINE", "ATTRIB": "TEXT"}
_NOT_SHOWN = {"ATTDEF", "RAY", "XLINE", "BLOCK", "ENDBLK", "SEQEND", "VERTEX_2D", "VERTEX_3D"}
# ezdwg marks as skipped whatever it could not write back. With these keys, such an entity has still been read.
_ENOUGH = {"DIMENSION": "defpoint2", "HATCH": "paths", "LEADER": "points", "MTEXT": "insert", "TEXT": "insert"}
_INVISIBLE_ATTRIBUTE = 1


def read(path: Path, plane: str | None) -> Linework:
    document, units, notes = open_as_dxf(path)
    return linework_of(document, path, units, notes, plane)


def open_as_dxf(path: Path, pictures: bool = False) -> tuple[Any, str | None, list[Text]]:
    """The ezdxf document, the header's units, and notes of what was left out. `pictures` are those of dimensions."""
    read_bytes(path, LARGEST)
    source: Any = ezdwg.read(str(path))
    drawing = source.edit(strict=False)
    document: Any = filemanagement.new()
    _copy_tables(source, drawing, document)
    spaces = [(drawing.modelspace(), document.modelspace()), *_paper_spaces(source, document)]
    spaces += [(block, document.blocks.new(name, block.base_point)) for name, block in drawing.blocks.items()]
    lost = {item.handle for item in drawing.diagnostics if item.action == "skipped"}
    owned = _owned_texts(source)
    unread: Counter[str] = Counter()
    for entities, target in spaces:
        for entity in entities:
            kind = entity.dxftype
            if kind == "ATTRIB":  # copied with its insert
                continue
            if kind in _ATTRIBUTES and (entity.handle not in lost or entity.dxf.get(_ENOUGH.get(kind))):
                _copy(entity, target, owned)
            elif kind not in _NOT_SHOWN:
                unread[kind] += 1
    if pictures:
        _copy_pictures(source, drawing, document)
    notes = [say("note.dwg_converted", file=path.name)]
    if unread:
        kinds = tuple(f"{kind} × {count}" for kind, count in sorted(unread.items()))
        notes.append(say("note.entities_unread", file=path.name, kinds=kinds))
    return document, HEADER_UNITS.get(drawing.header.get("insunits")), notes


def _copy_pictures(source: Any, drawing: Any, document: Any) -> None:
    """ezdwg gives the block of a dimension empty, and its lines and figure among the entities of the whole file."""
    dimensions = (entity.dxf for entity in drawing.modelspace() if entity.dxftype == "DIMENSION")
    blocks = {one.get("anonymous_block_handle"): document.blocks.get(one.get("geometry", "")) for one in dimensions}
    for entity in source.entities().query("LINE ARC CIRCLE SOLID MTEXT TEXT"):
        _, owner = source.entity_placement(entity.handle) or (None, None)
        if owner and blocks.get(owner) is not None:
            _copy(entity, blocks[owner], {})


def _copy_tables(source: Any, drawing: Any, document: Any) -> None:
    """The line types and the layers."""
    for name, linetype in source.linetypes().items():
        if linetype["dashes"] and name not in document.linetypes:
            document.linetypes.add(name, [linetype["pattern_length"], *linetype["dashes"]])
    for name, state in drawing.layers.items():
        layer = document.layers.get(name) if name in document.layers else document.layers.add(name)
        layer.dxf.linetype = state.get("linetype") or "Continuous"
        if state.get("frozen"):
            layer.freeze()
        if state.get("off"):
            layer.off()


def _paper_spaces(source: Any, document: Any) -> list[tuple[list[Any], Any]]:
    """The entities of each sheet of paper space, and a layout to copy them into."""
    layouts = {name: layout for name, layout in source.layouts().items() if not layout["model"]}
    names = {layout["block_record_handle"]: name for name, layout in layouts.items()}
    active = next((name for name, layout in layouts.items() if layout["active"]), "Layout1")
    layers = {state["handle"]: name for name, state in source.layers().items()}
    sheets: dict[str, list[Any]] = {}
    for entity in source.paperspace().query():
        entity.dxf.setdefault("layer", layers.get(entity.dxf.get("layer_handle"), "0"))
        _, owner = source.entity_placement(entity.handle) or (None, None)
        sheets.setdefault(names.get(owner, active), []).append(entity)
    return [
        (entities, document.layout(name) if name in document.layouts else document.layouts.new(name))
        for name, entities in sheets.items()
    ]


def _owned_texts(source: Any) -> dict[int, list[Any]]:
    """By the handle of their owner, the attributes of each insert and the texts of each block."""
    owned: dict[int, list[Any]] = {}
    for entity in source.entities().query("ATTRIB MTEXT TEXT"):
        _, owner = source.entity_placement(entity.handle) or (None, None)
        if owner:
            owned.setdefault(owner, []).append(entity)
    return owned


def _copy(entity: Any, space: Any, owned: dict[int, list[Any]]) -> None:
    kind, data = entity.dxftype, entity.dxf
    keys = ("layer", "linetype", "invisible", *_ATTRIBUTES[kind])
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
    else:
        _copy_annotation(entity, new, space, owned)


def _copy_annotation(entity: Any, new: Any, space: Any, owned: dict[int, list[Any]]) -> None:
    kind, data = entity.dxftype, entity.dxf
    if kind == "MTEXT":
        new.text = data.get("text", "")
    elif kind == "LEADER":
        new.set_vertices(data["points"])
    elif kind == "SOLID":
        for index, corner in enumerate(data["points"][:4]):
            new.dxf.set(f"vtx{index}", corner)
    elif kind == "VIEWPORT" and "view_center" in data:
        new.dxf.view_center_point, new.dxf.view_target_point = data["view_center"], data["view_target"]
        new.dxf.view_direction_vector, new.dxf.flags = data["view_direction"], data["status_flags"]
    elif kind == "INSERT":
        for attribute in owned.get(entity.handle, ()):
            if attribute.dxftype == "ATTRIB" and not attribute.dxf.get("attribute_flags", 0) & _INVISIBLE_ATTRIBUTE:
                attribute.dxf.setdefault("layer", new.dxf.layer)
                _copy(attribute, space, owned)
    elif kind == "DIMENSION":
        # The dimension's scale factor is not decoded, so its figure is taken from the text that it shows.
        shown = (item.dxf.get("text") for item in owned.get(data.get("anonymous_block_handle"), ()))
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
