"""What strips of surcharge amount to together: they add up where they overlap, and only there."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from ...geom.profile import FAR, TOUCH, Array
from ...geom.tolerances import ROUNDING
from ...model.project import Surcharge

DISTRIBUTED_WIDTH = 1.0  # m: a load is distributed as far as it is kept up over this width, and otherwise concentrated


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


def distributed_sum(x: Array, weight: Array) -> Array:
    """The running sum of the load, with each stretch held to the mean of the heaviest metre that it lies in."""
    middles, widths = (x[1:] + x[:-1]) / 2, np.diff(x)
    starts = np.concatenate((x, x - DISTRIBUTED_WIDTH, middles, middles - DISTRIBUTED_WIDTH))
    means = (np.interp(starts + DISTRIBUTED_WIDTH, x, weight) - np.interp(starts, x, weight)) / DISTRIBUTED_WIDTH
    holds = np.abs(middles[:, None] - starts - DISTRIBUTED_WIDTH / 2) <= DISTRIBUTED_WIDTH / 2 + ROUNDING
    return np.append(0.0, np.cumsum(np.minimum(np.diff(weight), (means * holds).max(axis=1) * widths)))
