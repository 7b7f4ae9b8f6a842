"""A picture of what was recognised in a drawing: the whole sheet, and a close view of each section and gap."""

from __future__ import annotations

import io
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ...geom.profile import Array
from ...geom.section import Point, bounds

_WIDTH, _OVERVIEW, _CLOSE, _MARGIN = 1500, 760, 500, 30  # pixels
_SMOOTH = 2  # drawn this much larger, then reduced
_MOST_CLOSE_VIEWS = 24
_SURE, _UNSURE, _OPEN, _GROUND, _INK = (22, 103, 177), (205, 120, 0), (200, 30, 30), (27, 130, 60), (125, 125, 125)
_LEAST_DIVISOR = 1e-9  # keeps a division finite


class Highlight(NamedTuple):
    """In the drawing's coordinates."""

    label: str
    caption: str
    outline: Sequence[Point]
    ground: Sequence[Point] = ()
    gap: Point | None = None
    sure: bool = True

    @property
    def colour(self) -> tuple[int, int, int]:
        return _OPEN if self.gap else _SURE if self.sure else _UNSURE


def to_png(lines: Array, marks: Sequence[Highlight]) -> bytes:
    """With no lines, as for a model, each mark has coordinates of its own and there is no view of the whole."""
    close = marks[:_MOST_CLOSE_VIEWS]
    across = _WIDTH // _CLOSE if len(close) > 2 else 2
    side = _WIDTH // across
    top = _OVERVIEW if len(lines) or not marks else 0
    page = Image.new("RGB", (_WIDTH, top + _CLOSE * -(-len(close) // across)), "white")
    if len(lines):
        page.paste(
            _view(lines, marks, extent(lines, [point for mark in marks for point in mark.outline]), (_WIDTH, top), "")
        )
    for index, mark in enumerate(close):
        left, bottom, right, high = bounds(mark.outline)
        pad = 0.2 * max(right - left, high - bottom)
        box = left - pad, bottom - pad, right + pad, high + pad
        view = _view(lines, [mark], box, (side, _CLOSE), f"{mark.label}   {mark.caption}")
        page.paste(view, (side * (index % across), top + _CLOSE * (index // across)))
    file = io.BytesIO()
    page.save(file, "PNG")
    return file.getvalue()


def extent(lines: Array, marked: Sequence[Point]) -> tuple[float, float, float, float]:
    """Without stray lines far from the rest, such as one left at the origin of survey coordinates."""
    points = lines.reshape(-1, 2)
    low, high = np.quantile(points, [0.1, 0.9], axis=0)
    reach = 20 * (high - low).max()
    kept = points[((points >= low - reach) & (points <= high + reach)).all(axis=1)]
    corners = [kept.min(axis=0), kept.max(axis=0)]
    return bounds([*((float(x), float(y)) for x, y in corners), *marked])


def _view(
    lines: Array,
    marks: Sequence[Highlight],
    box: tuple[float, float, float, float],
    size: tuple[int, int],
    caption: str,
) -> Image.Image:
    room = np.array(size) * _SMOOTH
    low, high = np.array(box).reshape(2, 2)
    scale = float(((room - 2 * _SMOOTH * _MARGIN) / np.maximum(high - low, _LEAST_DIVISOR)).min())

    def pixels(points: object) -> Array:
        return np.clip(room / 2 + (np.asarray(points) - (low + high) / 2) * (scale, -scale), -1e6, 1e6)

    image = Image.new("RGB", (int(room[0]), int(room[1])), "white")
    pen, font = ImageDraw.Draw(image, "RGBA"), ImageFont.load_default(16 * _SMOOTH)
    ends = pixels(lines)
    seen = ((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= room)).all(axis=1)
    for line in np.unique(ends[seen].round().reshape(-1, 4), axis=0).tolist():
        pen.line(line, _INK, _SMOOTH)
    for mark in marks:
        outline = pixels(mark.outline)
        if mark.ground:
            pen.line(pixels(mark.ground).ravel().tolist(), _GROUND, 3 * _SMOOTH)
        pen.polygon(outline.ravel().tolist(), (*mark.colour, 30 if mark.gap else 70))
        if mark.gap:
            pen.circle(pixels(mark.gap).tolist(), 14 * _SMOOTH, outline=mark.colour, width=3 * _SMOOTH)
        else:
            pen.line([*outline.ravel().tolist(), *outline[0].tolist()], mark.colour, 2 * _SMOOTH)
    taken: list[Array] = []
    for mark in () if caption else marks:
        outline = pixels(mark.outline)
        at = outline[outline[:, 1].argmin()] - (0, 16 * _SMOOTH)
        while any(np.abs(at - other).max() < 26 * _SMOOTH for other in taken):
            at = at + np.array([26 * _SMOOTH, 0])
        taken.append(at)
        pen.circle(at.tolist(), 12 * _SMOOTH, mark.colour)
        pen.text(tuple(at.tolist()), mark.label, "white", font, "mm")
    if caption:
        pen.rectangle((0, 0, int(room[0]), 26 * _SMOOTH), marks[0].colour)
        pen.text((8 * _SMOOTH, 13 * _SMOOTH), caption, "white", font, "lm")
    pen.rectangle((0, 0, int(room[0]) - 1, int(room[1]) - 1), outline=(200, 200, 200), width=_SMOOTH)
    return image.reduce(_SMOOTH)
