"""The least sizes that `design` gives a reinforced wall unless the user asks for less."""

from __future__ import annotations

import math
from dataclasses import replace

from ..analysis.core.context import Study
from ..analysis.members.one_mat import only_mat, room_for_two_mats
from ..geom.tolerances import ROUNDING
from .target_wall import Subject

THINNEST = 0.3  # m: of a base or a key
SHORTEST_SLABS = (0.3, 0.25, 0.2, 0.15, 0.1)
"""Of a toe or a heel, in metres. The first is worth its forms and its bars; the others serve in turn where the property
lines leave room for no wall."""
PARTS = {"stem_top": "stem", "base_thickness": "base", "toe_tip_thickness": "base", "heel_tip_thickness": "base"}
"""The dimensions at which a stem or a base may be thinnest."""
_CROSSING_BARS = 2 * 13.0  # mm: the distribution bars of both mats lie between the main bars


def two_mats(subject: Subject, part: str, keyed: bool) -> tuple[float, float]:
    """The thickness of the "stem" or the "base" under which two mats do not fit, and the least on the grid that also
    leaves their distribution bars room. Both are zero where the wall as given has one mat there, and may keep it."""
    wall, rules, step = subject.wall, subject.project.standard.rules, subject.options.grid
    if wall.reinforced and only_mat(Study(wall, rules), part) and not (keyed and part == "base"):
        return 0.0, 0.0
    bars = wall.bars if subject.options.keep_bars else wall.bars._replace(sets={})
    room = room_for_two_mats(Study(replace(wall, bars=bars), rules), part)
    return room / 1000, round(math.ceil((room + _CROSSING_BARS) / 1000 / step - ROUNDING) * step, 4)
