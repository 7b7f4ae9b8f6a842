"""What lies under a wall's base, for the report and the sheets."""

from __future__ import annotations

from ...analysis.results import WallResult
from ...geom.section import Ring, bounds
from ..drawing.model import PaperView, Style

_REPLACED = Style("D-BGD-RPLC", 0.25, "#6b4f2a", "#e4dccb")
_BLOCK = Style("D-STR-STR3", 0.35, fill="#eceef1")


def works_outline(result: WallResult) -> Ring:
    """Of replaced ground or replacement concrete; empty where there is neither."""
    if replaced := result.works.replaced:
        left = (result.wall.parts.base_width - replaced.width) / 2
        right, depth = left + replaced.width, replaced.depth
    elif block := result.wall.foundation.table.replacement_concrete:
        left, right, depth = -block.projection, block.width, block.depth
    else:
        return ()
    return ((left, 0.0), (right, 0.0), (right, -depth), (left, -depth)) if depth else ()


def works_style(result: WallResult) -> Style:
    return _REPLACED if result.works.replaced else _BLOCK


def depth_below(result: WallResult) -> float:
    """How far anything reaches under the toe."""
    return -min(y for _, y in (*result.wall.parts.outline, *works_outline(result)))


def overhang(result: WallResult) -> float:
    """How far the works reach in front of the toe."""
    return -min((x for x, _ in works_outline(result)), default=0.0)


def draw_works(view: PaperView, result: WallResult) -> None:
    if ring := works_outline(result):
        left, bottom, right, _ = bounds(ring)
        view.line(ring, works_style(result), closed=True)
        view.chain([bottom, 0.0], left, -7, upright=True)
        if result.works.replaced:
            view.chain([left, right], bottom, -23)
