"""Setting views, each drawn by itself, side by side on a sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...errors import InputError
from ...geom.section import Point
from ...language import say
from ..drawing.model import SCALES, TITLE, Box, Circle, Dimension, Drawing, Item, Label, Shape, collide
from .paper import lettering, title_block

_GAP, _MARGIN = 7.0, 5.0
_LARGER = {1.8: 2.5, 2.5: 3.5, 3.5: 5.0, 5.0: 7.0}  # mm: each height of text, and the next of the series


def moved(item: Item, dx: float, dy: float) -> Item:
    def shifted(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    if isinstance(item, Shape):
        return type(item)(tuple((x + dx, y + dy) for x, y in item.points), item.style, item.closed)
    if isinstance(item, Circle):
        return Circle(shifted(item.centre), item.radius, item.style)
    if isinstance(item, Label):
        return item.moved_to(shifted(item.at))
    line, label = item.line + (dx if item.label.upright else dy), item.label.moved_to(shifted(item.label.at))
    return Dimension(shifted(item.start), shifted(item.end), line, label)


def enlarged(view: Drawing, factor: float) -> Drawing:
    """A view with its text, as a photocopier enlarges it. So one drawn at 1:70 becomes one at 1:50 with larger text."""
    if factor == 1:
        return view
    scale = view.scale if view.scale == 1 else round(view.scale / factor)

    def point(at: Point) -> Point:
        return factor * at[0], factor * at[1]

    def label(old: Label) -> Label:
        text = _scale_text(scale) if old.text == _scale_text(view.scale) else old.text
        return replace(old, text=text, at=point(old.at), height=_LARGER.get(old.height, factor * old.height))

    def larger(item: Item) -> Item:
        if isinstance(item, Shape):
            return type(item)(tuple(map(point, item.points)), item.style, item.closed)
        if isinstance(item, Circle):
            return Circle(point(item.centre), factor * item.radius, item.style)
        if isinstance(item, Label):
            return label(item)
        return Dimension(point(item.start), point(item.end), factor * item.line, label(item.label))

    return Drawing(scale, list(map(larger, view.items)))


def lettered(draw: Callable[[int], Iterable[Drawing]], border: Box, scale: int) -> list[Drawing]:
    """The views at a scale, with text of the size that suits the paper."""
    factor = lettering(border)
    return [enlarged(view, factor) for view in draw(round(scale * factor))]


def room_of(border: Box) -> Point:
    """The width and height that views may fill, in mm before they are enlarged."""
    factor = lettering(border)
    return (border[2] - border[0] - 2 * _MARGIN) / factor, (border[3] - border[1] - 2 * _MARGIN) / factor


def _scale_text(scale: int) -> str:
    return f"S=1:{scale}"


def titled(view: Drawing, title: str, scale: bool = True) -> Drawing:
    left, _, right, top = view.box
    middle = (left + right) / 2
    if scale:
        view.items.append(Label(_scale_text(view.scale), (middle, top + 4.0), TITLE, 3.5, "middle"))
    view.items.append(Label(title, (middle, top + (10.0 if scale else 5.0)), TITLE, 5.0, "middle"))
    return view


def _places(sizes: Sequence[Point], border: Box) -> list[Box]:
    """As many as will go, in order: each as high, and then as far left, as it can be."""
    left, bottom, right, top = border[0] + _MARGIN, border[1] + _MARGIN, border[2] - _MARGIN, border[3] - _MARGIN
    taken: list[Box] = []
    for width, height in sizes:
        xs, ys = {left, *(box[2] + _GAP for box in taken)}, {top, *(box[1] - _GAP for box in taken)}
        choices = ((x, y - height, x + width, y) for y in sorted(ys, reverse=True) for x in sorted(xs))
        inside = (box for box in choices if box[2] <= right and box[1] >= bottom)
        others = (*taken, title_block(border))
        place = next((box for box in inside if not any(collide(box, other, _GAP / 2) for other in others)), None)
        if place is None:
            break
        taken.append(place)
    return taken


def _spread(boxes: list[Box], border: Box) -> list[Box]:
    """The room left over is shared out, as far as the title block allows."""
    left, top = border[0] + _MARGIN, border[3] - _MARGIN
    spare_x = border[2] - _MARGIN - max(box[2] for box in boxes)
    spare_y = min(box[1] for box in boxes) - border[1] - _MARGIN
    last_x, last_y = max(box[0] - left for box in boxes), max(top - box[3] for box in boxes)
    for across, down in ((1, 1), (1, 0.5), (1, 0), (0.5, 0)):
        shifted = []
        for box in boxes:
            dx = across * spare_x * ((1 + (box[0] - left) / last_x) / 3 if last_x else 0.5)
            dy = -down * spare_y * (1 + (top - box[3]) / (last_y or 1.0)) / 3
            shifted.append((box[0] + dx, box[1] + dy, box[2] + dx, box[3] + dy))
        if not any(collide(box, title_block(border), _GAP / 2) for box in shifted):
            return shifted
    return boxes


def arrange(views: Sequence[Drawing], border: Box, scale: int) -> tuple[Drawing, Sequence[Drawing]]:
    """A sheet, and the views that it had no room for."""
    boxes = [view.box for view in views]
    places = _places([(box[2] - box[0], box[3] - box[1]) for box in boxes], border)
    sheet = Drawing(scale)
    for view, box, place in zip(views, boxes, _spread(places, border) if places else (), strict=False):
        sheet.items += [moved(item, place[0] - box[0], place[1] - box[1]) for item in view.items]
    return sheet, views[len(places) :]


def flowed(views: Sequence[Drawing], border: Box, scale: int) -> list[Drawing]:
    """On as many sheets as it takes. A view that does not fit an empty one is an error."""
    sheets = []
    while views:
        sheet, rest = arrange(views, border, scale)
        if len(rest) == len(views):
            raise InputError(say("error.view_beyond_sheet"))
        sheets, views = [*sheets, sheet], rest
    return sheets


def fitted(draw: Callable[[int], Iterable[Drawing]], border: Box, least: float, most: float) -> list[Drawing]:
    """One sheet, at the largest standard scale from 1:`least` that holds every view. If it would be smaller than
    1:`most`, further sheets are taken instead. On large paper `draw` is asked for a smaller scale, and its views are
    enlarged."""
    scales = [scale for scale in SCALES if scale >= least] or [
        1000 * math.ceil(least / 1000) * times for times in (1, 2, 4)
    ]
    for scale in scales:
        views = lettered(draw, border, scale)
        sheet, rest = arrange(views, border, scale)
        if not rest:
            return [sheet]
        if scale >= most and not any(arrange([view], border, scale)[1] for view in views):
            break
    return flowed(views, border, scale)  # pyright: ignore[reportPossiblyUnboundVariable]
