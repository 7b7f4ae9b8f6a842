"""Setting views, each drawn by itself, side by side on a sheet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...geom.section import Point
from ..drawing.model import SCALES, Box, Circle, Drawing, Item, Label, Shape, collide
from .sheet_frame import title_block

_GAP, _MARGIN = 7.0, 5.0


def moved(item: Item, dx: float, dy: float) -> Item:
    def shifted(point: Point) -> Point:
        return point[0] + dx, point[1] + dy

    if isinstance(item, Shape):
        return Shape(tuple((x + dx, y + dy) for x, y in item.points), item.style, item.closed)
    if isinstance(item, Circle):
        return Circle(shifted(item.centre), item.radius, item.style)
    if isinstance(item, Label):
        return replace(item, at=shifted(item.at))
    line, label = item.line + (dx if item.label.upright else dy), replace(item.label, at=shifted(item.label.at))
    return replace(item, start=shifted(item.start), end=shifted(item.end), line=line, label=label)


def titled(view: Drawing, title: str, scale: bool = True) -> Drawing:
    left, _, right, top = view.box
    middle = (left + right) / 2
    if scale:
        view.items.append(Label(f"S=1:{view.scale}", (middle, top + 4.0), height=3.5, anchor="middle"))
    view.items.append(Label(title, (middle, top + (10.0 if scale else 5.0)), height=5.0, anchor="middle"))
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
    """On as many sheets as it takes. Each view must fit an empty one."""
    sheets = []
    while views:
        sheet, rest = arrange(views, border, scale)
        assert len(rest) < len(views)
        sheets, views = [*sheets, sheet], rest
    return sheets


def fitted(draw: Callable[[int], Iterable[Drawing]], border: Box, least: float, most: float) -> list[Drawing]:
    """One sheet, at the largest standard scale from 1:`least` that holds every view. If it would be smaller than
    1:`most`, further sheets are taken instead."""
    scales = [scale for scale in SCALES if scale >= least] or SCALES[-1:]
    for scale in scales:
        views = list(draw(scale))
        sheet, rest = arrange(views, border, scale)
        if not rest:
            return [sheet]
        if scale >= most and not any(arrange([view], border, scale)[1] for view in views):
            break
    return flowed(views, border, scale)  # pyright: ignore[reportPossiblyUnboundVariable]
