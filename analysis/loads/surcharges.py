"""What strips of surcharge amount to together: they add up where they overlap, and only there."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from ...geom.profile import FAR, TOUCH
from ...model.project import Surcharge


def peak_surcharge(loads: Iterable[Surcharge], start: float = -FAR, end: float = FAR, width: float = 0.0) -> float:
    """The greatest pressure (kN/m²) that acts between two x, all over some stretch of at least this width.

    Strips that miss or overlap each other by no more than `TOUCH` count as meeting.
    """
    loads = [load for load in loads if load.start < end and load.end > start]
    edges = sorted({min(max(x, start), end) for load in loads for x in (load.start, load.end)})
    lines = [load.pressure for load in loads if load.is_line and not width]
    steps = [
        (left, right, sum(load.pressure for load in loads if load.start <= left < load.end))
        for left, right in pairwise(edges)
        if right - left > TOUCH
    ]
    peak = max(lines, default=0.0)
    for index, (left, _, least) in enumerate(steps):
        for _, right, pressure in steps[index:]:
            least = min(least, pressure)
            if right - left >= width - TOUCH:
                peak = max(peak, least)
                break
    return peak
