"""A marked-up drawing as PDF: the whole sheet, and a close view of each wall where that is too small to read."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from html import escape

import numpy as np

from ...geom.section import bounds
from ..document.typst import SANS, compile_pdf, picture, quoted
from ..drawing.model import Box, Drawing, Label
from ..drawing.shift_jis import cells, in_shift_jis
from ..drawing.svg import to_svg
from ..sheets.arrange import moved
from .marks import Marks
from .records import Lettering

_PAGE, _MARGIN, _GAP = (420.0, 297.0), 10.0, 6.0  # mm
_LEAST_LEGIBLE = 0.62  # of the marks' own size
_INK = "#333333"
_DASHES = {"dashed": ' stroke-dasharray="1.5 0.8"', "chain": ' stroke-dasharray="6 0.8 0.4 0.8"'}
_ANCHORS = {0.0: "start", 0.5: "middle", 1.0: "end"}


def to_pdf(drawings: Sequence[Marks], title: str) -> bytes:
    source = [f"#set document(title: {quoted(_settable(title))})"]
    for marks in drawings:
        for content in _pages(marks):
            source.append(f"#page(width: {_PAGE[0]}mm, height: {_PAGE[1]}mm, margin: {_MARGIN}mm, {{ {content} }})")
    return compile_pdf("\n".join(source))


def _pages(marks: Marks) -> Iterator[str]:
    whole, room = marks.whole(), (_PAGE[0] - 2 * _MARGIN, _PAGE[1] - 2 * _MARGIN)
    corners = [*np.reshape(marks.original.box, (2, 2)) / marks.unit, whole.box[:2], whole.box[2:]]
    window = _padded(bounds([(float(x), float(y)) for x, y in corners]))
    yield _view(marks, whole, window, room)
    if _zoom(window, room) >= _LEAST_LEGIBLE:
        return
    for wall in marks.walls:
        listed = _padded(wall.listed.box)
        width = (listed[2] - listed[0]) * min(_zoom(listed, room), 0.9)
        yield (
            _view(marks, whole, _padded(wall.box), (room[0] - width - _GAP, room[1]))
            + f"; place(top + right, {picture(_svg(wall.listed, listed), width)})"
        )


def _padded(box: Box) -> Box:
    return box[0] - 2, box[1] - 2, box[2] + 2, box[3] + 2


def _zoom(window: Box, room: tuple[float, float]) -> float:
    return min(room[0] / (window[2] - window[0]), room[1] / (window[3] - window[1]))


def _view(marks: Marks, sheet: Drawing, window: Box, room: tuple[float, float]) -> str:
    """The original and its marks, one over the other. Both are moved to the origin, since a drawing may lie so far from
    it that SVG's single precision would not hold."""
    width = (window[2] - window[0]) * _zoom(window, room)
    layers = _original(marks, window), _svg(sheet, window)
    return "; ".join(f"place({picture(svg, width)})" for svg in layers)


def _svg(sheet: Drawing, window: Box) -> str:
    left, bottom, right, top = window
    items = [moved(item, -left, -bottom) for item in sheet.items]
    items = [replace(item, text=_settable(item.text)) if isinstance(item, Label) else item for item in items]
    return to_svg(Drawing(items=items), SANS, (0.0, 0.0, right - left, top - bottom))


def _settable(text: str) -> str:
    """A drawing may hold any letter, and one that the font lacks would stop the PDF."""
    return "".join(letter if letter in "²³·≦≧→" else in_shift_jis(letter) for letter in text)


def _original(marks: Marks, window: Box) -> str:
    original, (left, bottom, right, top) = marks.original, window
    size = np.array([right - left, top - bottom])

    def on_page(points: object) -> np.ndarray:
        return (np.divide(np.asarray(points), marks.unit) - (left, top)) * (1, -1)

    def in_view(points: np.ndarray) -> np.ndarray:
        return ((points.max(axis=1) >= 0) & (points.min(axis=1) <= size)).all(axis=1)

    parts = []
    for strokes in original.strokes:
        lines = on_page(strokes.segments)
        path = "".join(f"M{a:.2f} {b:.2f}L{c:.2f} {d:.2f}" for a, b, c, d in lines[in_view(lines)].reshape(-1, 4))
        if path and not strokes.hidden:
            parts.append(f'<path d="{path}"{_DASHES.get(strokes.pattern, "")}/>')
    centres, radii = on_page(original.circles[:, :2]), np.maximum(original.circles[:, 2] / marks.unit, 0.1)
    parts += [f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{r:.2f}"/>' for (x, y), r in zip(centres, radii, strict=True)]
    boxes = on_page(np.reshape([text.corners for text in original.texts], (-1, 4, 2)))
    texts = (_text(text, box) for text, box, shown in zip(original.texts, boxes, in_view(boxes), strict=True) if shown)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]:.2f}mm" height="{size[1]:.2f}mm" '
        f'viewBox="0 0 {size[0]:.2f} {size[1]:.2f}" font-family="{SANS}" xml:space="preserve">'
        f'<g fill="none" stroke="{_INK}" stroke-width="0.15">{"".join(parts)}</g>'
        f'<g fill="{_INK}">{"".join(texts)}</g></svg>'
    )


def _text(text: Lettering, box: np.ndarray) -> str:
    """As tall as it is in the original, or smaller if it would then be wider."""
    words, (start, end, _, top) = _settable(text.text), box
    widths = 0.52 * cells(in_shift_jis(words)) or 1.0
    size = min(1.05 * math.dist(start, top), math.dist(start, end) / widths)
    (x, y), (dx, dy) = start + text.align * (end - start), end - start
    return (
        f'<text transform="translate({x:.2f} {y:.2f}) rotate({math.degrees(math.atan2(dy, dx)):.1f})" '
        f'y="{-0.1 * size:.2f}" font-size="{max(size, 0.01):.2f}" text-anchor="{_ANCHORS[text.align]}">'
        f"{escape(words)}</text>"
    )
