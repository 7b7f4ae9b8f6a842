"""The fillet behind a corner, and its bars, in plan. The two backs meet at the origin, and the soil is on the right."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ...geom.lines import length
from ...model.bars import Bar
from ...model.project import Wall
from .marks import END_COVER, Mark, Path, round_up_to_10mm

_PITCH = 0.25  # m between the fillet's upright bars


class CornerBars(NamedTuple):
    """A level bar across the fillet for each level of distribution bars, and upright bars that hold them."""

    bar: Bar
    path: Path
    levels: int
    dots: Path
    height: float  # of an upright bar

    @property
    def lengths(self) -> tuple[tuple[float, int], ...]:
        """With their counts."""
        return (round_up_to_10mm(length(self.path)), self.levels), (self.height, len(self.dots))


def corner_bars(wall: Wall, marks: Sequence[Mark], angle: float, leg: float) -> CornerBars | None:
    """Each level bar runs to the front bars of both walls, and a lap's length along them."""
    across = next((mark for mark in marks if mark.role == "stem_distribution"), None)
    if across is None:
        return None
    cos, sin = math.cos(math.radians(angle / 2)), math.sin(math.radians(angle / 2))
    x = leg * cos - END_COVER
    y = max((wall.parts.crest_width - END_COVER + x * sin) / cos, leg * sin)
    side = ((x, y), (x + across.lap * cos, y + across.lap * sin))
    count = math.ceil(2 * leg * sin / _PITCH)
    dots = tuple((x - across.bar.size / 1000, leg * sin * ((2 * index + 1) / count - 1)) for index in range(count))
    height = round_up_to_10mm(wall.parts.height - max(wall.parts.underside[-1][1], 0.0) - 2 * END_COVER)
    return CornerBars(
        across.bar, (*((x, -y) for x, y in side[::-1]), *side), math.ceil(len(across.dots) / 2), dots, height
    )
