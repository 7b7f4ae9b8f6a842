"""The corners of a block, each with the fillet of the wall's section at its own station."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..quantities.formulas import Quantity
from ..quantities.take_off import TakeOff
from ..rebar.corners import CornerBars
from .block import Block, Checked

_TIE = 1e-3  # m
_ITEMS = ("corner_concrete", "corner_forms", "corner_bars")


class Corner(NamedTuple):
    """A corner of the wall in plan."""

    station: float
    angle: float
    leg: float  # of its fillet


def corners_of(block: Block) -> list[Corner]:
    leg = block.drawn.result.take_off.corner_leg
    return [Corner(round(block.start + corner.at, 6), corner.angle, leg) for corner in block.drawn.wall.corners]


def with_one_fillet(block: Block) -> Block:
    """The block with the largest fillet that any of its corners needs, since its sheet draws one size."""
    legs = [_section_at(block, corner.station).result.take_off.corner_leg for corner in corners_of(block)]
    if not legs:
        return block

    def fitted(one: Checked) -> Checked:
        result = replace(one.result, take_off=replace(one.result.take_off, corner_leg=max(legs)))
        return one._replace(results=replace(one.results, walls=(result,)))

    sections = {one.station: fitted(one) for one in block.sections}
    return replace(block, sections=tuple(sections.values()), drawn=sections[block.drawn.station])


def is_of_corner(quantity: Quantity) -> bool:
    return quantity.item in _ITEMS


def corner_quantities(block: Block) -> Iterator[Quantity]:
    return (quantity for alone in _each_alone(block) for quantity in alone.quantities if is_of_corner(quantity))


def corner_bars_of(block: Block) -> list[CornerBars]:
    return [bars for alone in _each_alone(block) for bars in alone.corner_bars]


def _each_alone(block: Block) -> Iterator[TakeOff]:
    for corner in block.drawn.wall.corners:
        section = _section_at(block, block.start + corner.at)
        yield replace(section.result.take_off, wall=replace(section.wall, corners=(corner,)))


def _section_at(block: Block, station: float) -> Checked:
    """The section at a station; between two, the taller."""
    before = [one for one in block.sections if one.station <= station + _TIE][-1:]
    after = [one for one in block.sections if one.station >= station - _TIE][:1]
    return max((*before, *after), key=lambda one: one.wall.parts.height)
