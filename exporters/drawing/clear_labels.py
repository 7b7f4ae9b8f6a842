"""Keeping the lines of a figure out of its text."""

from __future__ import annotations

import unicodedata

import numpy as np
import shapely

from .model import GRID, Box, Dimension, Drawing, Item, Label, Shape, Style, collide, text_width

_MASK = Style("D-STR-TXT", 0.0, "#ffffff", "#ffffff")
_LATIN = 0.56  # em: the width of a figure or a letter in the reports' font
_UNDERLINE = 0.4  # mm under a leader's label
_CLEAR = 0.25  # mm round a label that is moved
_SAME = 0.01  # mm
_STEPS = [0.8 * step for step in range(-5, 6)]  # mm
_SHIFTS = sorted(((x, y) for x in _STEPS for y in _STEPS), key=lambda shift: shift[0] ** 2 + 1.1 * shift[1] ** 2)[1:]


def with_clear_labels(drawing: Drawing) -> Drawing:
    """A label that a line crosses moves to the nearest free place within 4 mm. One that has none, or that belongs to
    a dimension or a leader, stays, and the lines are blanked out behind it."""
    lines = drawn_lines(drawing)
    labels = drawing.labels
    if lines.is_empty or not labels:
        return drawing
    hits = shapely.intersects(lines, shapely.box(*np.array([inked(label) for label in labels]).T))
    crossed = {id(label) for label, hit in zip(labels, hits, strict=True) if hit}
    boxes = {id(label): label.box for label in labels}
    items: list[Item] = []
    masks: list[Item] = []
    for item in drawing.items:
        label = item.label if isinstance(item, Dimension) else item
        if isinstance(label, Label) and id(label) in crossed:
            others = [box for key, box in boxes.items() if key != id(label)]
            if label is item and not _is_underlined(label, drawing) and (moved := _moved(label, lines, others)):
                item, boxes[id(label)] = moved, moved.box
            else:
                masks.append(mask_of(label))
        items.append(item)
    return Drawing(drawing.scale, [*items, *masks]) if crossed else drawing


def moved_off_lines(drawing: Drawing) -> Drawing:
    """The same for a sheet, without the masks, which CAD would show as boxes."""
    return Drawing(drawing.scale, with_clear_labels(drawing).items[: len(drawing.items)])


def drawn_lines(drawing: Drawing) -> shapely.MultiLineString:
    """Every stroke but a chart's faint grid."""
    shapes = [shape for item in drawing.items if isinstance(item, Dimension) for shape in item.shapes()]
    shapes += [item for item in drawing.items if isinstance(item, Shape)]
    strokes = (shape for shape in shapes if shape.style.pen > GRID.pen and len(shape.points) > 1)
    paths = [(*shape.points, *shape.points[: shape.closed]) for shape in strokes]
    if not paths:
        return shapely.MultiLineString()
    owners = np.repeat(np.arange(len(paths)), [len(path) for path in paths])
    parts = shapely.linestrings([point for path in paths for point in path], indices=owners)
    lines = shapely.multilinestrings(np.asarray(parts))
    assert isinstance(lines, shapely.MultiLineString)
    shapely.prepare(lines)
    return lines


def inked(label: Label) -> Box:
    """Where the letters are. `Label.box` allows for a wider font."""
    ems = sum(1.0 if unicodedata.east_asian_width(letter) in "WF" else _LATIN for letter in label.text)
    share = ems * label.height / (text_width(label.text, label.height) or 1.0)
    (x, y), (left, bottom, right, top) = label.at, label.box
    if label.upright:
        return left, y + share * (bottom - y), right, y + share * (top - y)
    return x + share * (left - x), bottom, x + share * (right - x), top


def mask_of(label: Label) -> Shape:
    left, bottom, right, top = inked(label)
    return Shape(((left, bottom), (right, bottom), (right, top), (left, top)), _MASK, closed=True)


def _is_underlined(label: Label, drawing: Drawing) -> bool:
    left, bottom, _, _ = label.box
    ends = (point for item in drawing.items if isinstance(item, Shape) for point in item.points[-2:])
    return any(abs(x - left) < _SAME and abs(y - bottom + _UNDERLINE) < _SAME for x, y in ends)


def _moved(label: Label, lines: shapely.MultiLineString, others: list[Box]) -> Label | None:
    left, bottom, right, top = inked(label)
    xs, ys = np.array(_SHIFTS).T
    room = shapely.box(left + xs - _CLEAR, bottom + ys - _CLEAR, right + xs + _CLEAR, top + ys + _CLEAR)
    for (x, y), hit in zip(_SHIFTS, shapely.intersects(lines, room), strict=True):
        if not hit:
            moved = label.moved_to((label.at[0] + x, label.at[1] + y))
            if not any(collide(moved.box, box) for box in others):
                return moved
    return None
