"""The texts, dimensions and leaders of a DXF file."""

from __future__ import annotations

from typing import Any

from ezdxf.math import Vec3
from ezdxf.tools.text import plain_mtext, plain_text

from .dxf_file import unescaped
from .sketch import Sketch, letter_widths

_LINE_PITCH = 5 / 3  # of a paragraph's letter height
_RIGHT, _ALIGNED, _MIDDLE, _FIT = 2, 3, 4, 5  # among the ways in which a TEXT is set along its line
_LINEAR, _ALIGNED_DIMENSION = 0, 1


def draw_text(sketch: Sketch, layer: str, entity: Any) -> None:
    """A TEXT or an ATTRIB."""
    dxf = entity.dxf
    text = dxf.text
    if "%" in text or "^" in text or "\\" in text:
        text = plain_text(unescaped(text))
    halign, valign, height = dxf.halign, dxf.valign, dxf.height
    along, at = Vec3.from_deg_angle(dxf.rotation), dxf.insert
    width = letter_widths(text) * height * (abs(dxf.width) or 1.0)
    align, rise = 0.0, 0.0
    if halign in (_ALIGNED, _FIT) and (span := dxf.get("align_point", at) - at).magnitude > 0:
        along, width = span.normalize(), span.magnitude
    elif halign or valign:
        at = dxf.get("align_point", at)
        align = 1.0 if halign == _RIGHT else 0.5 if halign else 0.0
        rise = 0.5 if valign == 2 or halign == _MIDDLE else 1.0 if valign == 3 else 0.0
    up = along.orthogonal() * height
    vectors = [at - along * (align * width) - up * rise, along * width, up]
    if dxf.hasattr("extrusion"):
        vectors = list(entity.ocs().points_to_wcs(vectors))
    foot, along, up = vectors
    _write(sketch, layer, text, foot, along, up, align)


def _write(sketch: Sketch, layer: str, text: str, foot: Vec3, along: Vec3, up: Vec3, align: float) -> None:
    """Spaces before and after a text, with which people line up columns, are no part of its box."""
    whole = letter_widths(text)
    if text != text.strip() and text.strip():
        foot += along * (1 - letter_widths(text.lstrip()) / whole)
        along *= letter_widths(text.strip()) / whole
    sketch.text(layer, text, foot.xyz, along.xyz, up.xyz, align)


def _lines_of(content: str) -> list[str]:
    """The lines of a paragraph, without its formatting."""
    content = unescaped(content).replace("^;", "^ ;")  # an exponent, whose caret some programs do not escape
    return str(plain_mtext(content, split=False)).split("\n")


def _paragraph(
    sketch: Sketch, layer: str, lines: list[str], at: Vec3, axes: tuple[Vec3, Vec3], attachment: int, spacing: float
) -> None:
    """`axes` run along the text and up it, each as long as its letters are high. `attachment` is 1 at the top left,
    and 9 at the bottom right."""
    row, column = divmod(attachment - 1, 3)
    (along, up), pitch = axes, _LINE_PITCH * spacing
    top = at + up * ((1 + pitch * (len(lines) - 1)) * row / 2)
    for index, line in enumerate(lines):
        width = along * letter_widths(line)
        _write(sketch, layer, line, top - width * (column / 2) - up * (1 + pitch * index), width, up, column / 2)


def _axes(direction: Vec3, normal: Vec3, height: float) -> tuple[Vec3, Vec3]:
    along = (direction.normalize() if direction.magnitude > 0 else Vec3(1, 0)) * height
    return along, (normal.normalize() if normal.magnitude > 0 else Vec3(0, 0, 1)).cross(along)


def _mtext(sketch: Sketch, layer: str, entity: Any) -> None:
    dxf = entity.dxf
    axes = _axes(entity.get_text_direction(), Vec3(dxf.extrusion), dxf.char_height)
    spacing = dxf.get("line_spacing_factor") or 1.0
    _paragraph(sketch, layer, _lines_of(entity.text), dxf.insert, axes, dxf.attachment_point, spacing)


def _leader(sketch: Sketch, layer: str, leader: Any) -> None:
    sketch.leader(layer, [Vec3(point).xyz for point in leader.vertices])


def _multileader(sketch: Sketch, layer: str, entity: Any) -> None:
    context, lines = entity.context, []
    if text := context.mtext:
        lines = _lines_of(text.default_content)
        axes = _axes(text.text_direction, text.extrusion, context.char_height)
        _paragraph(
            sketch, layer, lines, text.insert, axes, min(max(text.alignment, 1), 3), text.line_spacing_factor or 1.0
        )
    elif context.block:  # a balloon round a bar's mark
        lines = [" ".join(line for attribute in entity.block_attribs for line in _lines_of(attribute.text))]
        _paragraph(
            sketch, layer, lines, context.block.insert, _axes(Vec3(1, 0), Vec3(0, 0, 1), context.char_height), 5, 1.0
        )
    for leader in context.leaders:
        landing = [leader.last_leader_point]
        if leader.has_dogleg_vector and leader.dogleg_length > 0:
            landing.append(leader.last_leader_point + leader.dogleg_vector * leader.dogleg_length)
        for line in leader.lines:
            sketch.leader(layer, [point.xyz for point in (*line.vertices, *landing)], "\n".join(lines).strip())


def _dimension(sketch: Sketch, layer: str, dimension: Any) -> None:
    dxf = dimension.dxf
    if dimension.dimtype not in (_LINEAR, _ALIGNED_DIMENSION) or not (
        dxf.hasattr("defpoint2") and dxf.hasattr("defpoint3")
    ):
        return
    start, span = dxf.defpoint2, dxf.defpoint3 - dxf.defpoint2
    if dimension.dimtype == _LINEAR:
        way = dimension.ocs().to_wcs(Vec3.from_deg_angle(dxf.get("angle", 0)))
        span = way * span.dot(way)
    typed = "\n".join(_lines_of(dxf.get("text", "")))
    measured = typed == "" or "<>" in typed
    sketch.dimension(
        layer, start.xyz, (start + span).xyz, _measurement(dimension, span.magnitude) if measured else typed
    )


def _measurement(dimension: Any, length: float) -> str | float:
    """The figure that a dimension shows for a drawn length."""
    on_paper = dimension.dxf.get("paperspace")
    if on_paper and (shown := _figure_shown(dimension)):
        return shown
    known = dimension.doc.dimstyles.has_entry(dimension.dxf.dimstyle)
    factor = dimension.override().get("dimlfac", 1.0) if known else 1.0
    applies = factor > 0 or (factor < 0 and on_paper)  # a negative factor is for paper space
    return length * (abs(factor) if applies else 1.0)


def _figure_shown(dimension: Any) -> str | None:
    """What a dimension was last drawn with. Over a viewport it measures the model, by a factor that is not recorded."""
    texts = (item for item in dimension.get_geometry_block() or () if item.dxftype() in ("MTEXT", "TEXT"))
    return next((item.plain_text() for item in texts), None)


ANNOTATIONS = {
    "TEXT": draw_text,
    "MTEXT": _mtext,
    "LEADER": _leader,
    "MULTILEADER": _multileader,
    "MLEADER": _multileader,
    "DIMENSION": _dimension,
}
