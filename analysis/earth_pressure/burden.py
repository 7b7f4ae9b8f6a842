"""The loads on the ground behind a wall, as one profile that does not depend on how they were typed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import TOUCH, Array, distinct
from ...geom.tolerances import ROUNDING
from ...model.project import Surcharge
from ..core.expression import Value
from ..loads.surcharges import DISTRIBUTED_WIDTH, distributed_sum

_NO_LOAD = 1e-6  # kN/m
_SLIGHT = 0.01  # kN/m: a burden that is lighter by less is the same one
_MOST_LIGHTER = 3


class Burden(NamedTuple):
    """The loads summed from the left, so that any stretch of them is a difference."""

    x: Array
    sums: Array  # rows: weight that an earthquake shakes; weight that it does not; horizontal load
    names: tuple[tuple[int, str], ...]  # the rows that hold anything, with their symbols
    # Without line loads, horizontal loads and an upper wall. None where there are none.
    without_concentrated: Burden | None = None

    @staticmethod
    def of(loads: Sequence[Surcharge]) -> Burden:
        x = distinct([0.0], [end for load in loads for end in (load.start, load.end)])
        table = np.array([(load.start, load.end, load.pressure, load.shear, load.inertial) for load in loads])
        start, end, pressure, shear, shaken = table.reshape(-1, 5).T[:, :, None]
        covered = np.minimum(np.maximum(x, start), end) - start  # by load and place
        sums = (np.array([pressure * shaken, pressure * (1 - shaken), shear]) * covered).sum(axis=1)
        narrow = any(load.end - load.start < DISTRIBUTED_WIDTH for load in loads)
        kept = distributed_sum(x, sums[0]) if narrow else sums[0]
        if sums[1:].any() or sums[0, -1] - kept[-1] > _NO_LOAD:
            return _burden(x, sums)._replace(without_concentrated=_burden(x, np.array([kept, 0 * kept, 0 * kept])))
        return _burden(x, sums)

    @property
    def distributed(self) -> Burden:
        return self.without_concentrated or self

    @property
    def concentrated(self) -> np.ndarray:
        """For each stretch between two of `x`, whether a concentrated load stands on it."""
        return np.abs(np.diff(self.sums - self.distributed.sums)).sum(axis=0) > ROUNDING

    def lighter(self, near: float) -> Iterator[Burden]:
        """The same concentrated loads with no distributed load, and with it held to each of its lower pressures:
        everywhere, and at the lowest of them only as far as x = `near`."""
        own, widths = self.distributed.sums, np.diff(self.x)
        pressures = np.diff(own[0]) / widths
        levels = distinct([0.0], pressures.round(6))[:_MOST_LIGHTER]
        in_front = np.clip((near - self.x[:-1]) / widths, 0.0, 1.0)
        for level, share in (*((level, 1.0) for level in levels), *((level, in_front) for level in levels[1:2])):
            removed = np.zeros_like(own)
            removed[0, 1:] = np.cumsum(np.maximum(pressures - level, 0.0) * widths * share)
            if removed[0, -1] > _SLIGHT:
                spread = _burden(self.x, own - removed if level else 0 * own)
                yield _burden(self.x, self.sums - removed)._replace(without_concentrated=spread)

    def between(self, start: Value, end: Value) -> dict[str, Value]:
        """Those of Q, Q_v and Q_h that there are."""
        if not self.names:
            return {}
        end = np.maximum(end, start)
        return {
            name: np.interp(end, self.x, self.sums[row]) - np.interp(start, self.x, self.sums[row])
            for row, name in self.names
        }

    def uniform(self, start: float, end: float) -> tuple[float, bool] | None:
        """The pressure, if one covers a stretch and nothing else stands on it; and whether more acts beyond."""
        if not self.names:
            return 0.0, False
        first, last = start + TOUCH, max(end, start + 2 * TOUCH)
        pressure = float(self.between(first, last).get("Q", 0.0)) / (last - first)
        x = np.append(self.x[self.x > start], last)
        loads = self.between(start, x)
        excess = loads.pop("Q", 0.0) - pressure * (x - start)
        other = sum(map(np.abs, loads.values()), 0.0 * x) > _NO_LOAD
        slack = TOUCH * pressure + _NO_LOAD
        if (other | (np.abs(excess) > slack))[x <= last].any():
            return None
        return pressure, bool((other | (excess > slack)).any())

    def heaviest(self, start: float, end: float, fade: float) -> float:
        """The greatest distributed pressure on any metre that begins between two places. Beyond the second a load
        counts for less and less, and after `fade` for nothing."""
        own = self.distributed
        if not own.names:
            return 0.0
        at = np.maximum(np.concatenate((own.x, own.x - DISTRIBUTED_WIDTH, [end])), start)
        pressures = own.between(at, at + DISTRIBUTED_WIDTH).get("Q", 0.0) / DISTRIBUTED_WIDTH
        return round(float((pressures * np.minimum(np.maximum(1 - (at - end) / fade, 0.0), 1.0)).max()), 9)


def _burden(x: Array, sums: Array) -> Burden:
    return Burden(x, sums, tuple((row, name) for row, name in enumerate(("Q", "Q_v", "Q_h")) if sums[row].any()))
