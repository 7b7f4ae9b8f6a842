"""A drawing as SVG, at its true size on paper."""

from html import escape
from itertools import groupby

from .model import Box, Circle, Dimension, Drawing, Item, Label, Shape, Style, printable

_MARGIN = 1.5


def svg_size(drawing: Drawing) -> tuple[float, float]:
    left, bottom, right, top = _window(drawing)
    return right - left, top - bottom


def to_svg(drawing: Drawing, font: str | None = None, window: Box | None = None) -> str:
    """Without a font, its text takes that of the page around it."""
    left, bottom, right, top = window or _window(drawing)
    width, height = right - left, top - bottom
    family = f' font-family="{font}, sans-serif" xml:space="preserve"' if font else ""
    # Text goes on last, so that no fill covers it.
    shapes = [_item(item) for item in drawing.items if not isinstance(item, Label)]
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.2f}mm" height="{height:.2f}mm" '
        f'viewBox="{left:.2f} {-top:.2f} {width:.2f} {height:.2f}" stroke-linejoin="round"{family}>'
        f"{''.join(shapes)}{''.join(map(_label, drawing.labels))}</svg>"
    )


def _window(drawing: Drawing) -> Box:
    left, bottom, right, top = drawing.box
    return left - _MARGIN, bottom - _MARGIN, right + _MARGIN, top + _MARGIN


def _item(item: Item) -> str:
    if isinstance(item, Dimension):
        return "".join(map(_item, item.shapes()))
    if isinstance(item, Circle):
        x, y = item.centre
        return f'<circle cx="{x:.2f}" cy="{-y:.2f}" r="{item.radius:.2f}" {_paint(item.style, True)}/>'
    assert isinstance(item, Shape)
    points = " ".join(point for point, _ in groupby(f"{x:.2f},{-y:.2f}" for x, y in item.points))
    return f'<{"polygon" if item.closed else "polyline"} points="{points}" {_paint(item.style, item.closed)}/>'


def _paint(style: Style, closed: bool) -> str:
    dash = ' stroke-dasharray="6 0.8 0.6 0.8"' if style.chain else ' stroke-dasharray="1.5 0.8"' if style.dashed else ""
    return f'stroke="{style.colour}" stroke-width="{style.pen}" fill="{(closed and style.fill) or "none"}"{dash}'


def _label(label: Label) -> str:
    x, y = label.at
    turn = f" rotate({-label.rotation:g})" if label.rotation else ""
    return (
        f'<text transform="translate({x:.2f} {-y:.2f}){turn}" y="{0.36 * label.height:.2f}" font-size="{label.height}" '
        f'text-anchor="{label.anchor}" fill="{label.style.colour}">{escape(printable(label.text))}</text>'
    )
