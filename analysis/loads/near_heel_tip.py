"""Concentrated loads that stand near the vertical through the heel (仮想背面).

In front of that plane a load is weight on the heel, and behind it a push. Neither the plane nor the load's place is
that sharp, so a load near it is also tried on its other side: wholly where it touches the plane, and less and less up
to `NEAR` away. No result then jumps as a load crosses.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ...geom.profile import distinct
from ...model.project import LINE_WIDTH, Surcharge
from .surcharges import DISTRIBUTED_WIDTH, distributed_sum

NEAR = 0.5  # m
_NO_SHARE = 1e-6


def moved_across(loads: tuple[Surcharge, ...], tip: float) -> Iterator[tuple[str, tuple[Surcharge, ...]]]:
    """The loads with those near the heel's tip moved `behind` it, and moved onto the `heel`, where there are any."""
    narrow = np.array([load.end - load.start < DISTRIBUTED_WIDTH for load in loads], bool)
    near = np.array([load.start < tip + NEAR and load.end > tip - NEAR for load in loads], bool)
    if not tip or not (narrow & near).any():
        return
    x = distinct([tip - NEAR, tip, tip + NEAR], [end for load in loads for end in (load.start, load.end)])
    middles = (x[1:] + x[:-1]) / 2
    widths = np.array([np.diff(np.clip(x, load.start, load.end)) for load in loads])  # by load and stretch
    weights = widths * np.array([load.pressure for load in loads])[:, None]
    whole, of_narrow = weights.sum(axis=0), weights[narrow].sum(axis=0)
    excess = whole - np.diff(distributed_sum(x, np.append(0.0, np.cumsum(whole))))
    concentrated = np.clip(np.divide(excess, of_narrow, 0.0 * excess, where=of_narrow > 0), 0.0, 1.0)
    shares = concentrated * np.maximum(1 - np.abs(middles - tip) / NEAR, 0.0)
    for name, side, start in (("behind", middles < tip, tip), ("heel", middles > tip, tip - LINE_WIDTH)):
        moved: list[Surcharge] = []
        for load, own in zip(loads, widths * side * narrow[:, None], strict=True):
            width, taken = float(own.sum()), float(own @ shares)
            if taken <= _NO_SHARE * width:
                moved.append(load)
                continue
            front, rear = load._replace(end=min(load.end, tip)), load._replace(start=max(load.start, tip))
            lightened, other = (front, rear) if name == "behind" else (rear, front)
            line = _scaled(load, taken / LINE_WIDTH)._replace(start=start, end=start + LINE_WIDTH)
            moved += (part for part in (_scaled(lightened, 1 - taken / width), other, line) if part.end > part.start)
        if tuple(moved) != loads:
            yield name, tuple(moved)


def _scaled(load: Surcharge, factor: float) -> Surcharge:
    return load._replace(pressure=factor * load.pressure, shear=factor * load.shear)
