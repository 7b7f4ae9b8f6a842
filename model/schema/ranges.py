"""The range of each number on real sites, as a mark on the key's annotation.

A `Field` bound refuses what cannot be calculated. These marks judge the rest: a value outside its real range withholds
the OK, and one outside its usual range is listed. The ranges are yoheki's own judgement, not any standard's.
"""

import math
from typing import Any, NamedTuple

from .facts import Fact


class Span(NamedTuple):
    low: float
    high: float

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high


class Plausible(NamedTuple):
    """Ranges of a value's magnitude. Zero means "none", and is in both wherever the key admits it."""

    usual: Span
    real: Span
    in_rock: "Plausible | None" = None  # where the ground that the key describes is rock


class _Columns(NamedTuple):
    ranges: tuple[Plausible, ...]


def plausible(least: float, low: float, high: float, most: float, in_rock: Fact | None = None) -> Fact:
    """Real values run from `least` to `most`, and usual ones from `low` to `high`."""
    return Fact("range", Plausible(Span(low, high), Span(least, most), in_rock.value if in_rock else None))


def up_to(high: float, most: float, in_rock: Fact | None = None) -> Fact:
    """As `plausible`, for a key that may be as small as one likes."""
    return plausible(0, 0, high, most, in_rock)


def by_column(*columns: Fact) -> Fact:
    """The ranges of the columns of an array's rows."""
    return Fact("range", _Columns(tuple(column.value for column in columns)))


def range_in(facts: dict[str, Any], column: object) -> Plausible | None:
    """The range among a key's facts. `column` is the last step of the path to the number."""
    found = facts.get("range")
    if isinstance(found, _Columns):
        return found.ranges[column] if isinstance(column, int) else None
    return found


ANY_VALUE = up_to(math.inf, math.inf)
"""The key's bounds say all that can be said: it is a position, a choice among a table's rows, or no part of a check."""

FRICTION_ANGLE = plausible(1, 3, 45, 50, in_rock=plausible(1, 15, 50, 55))
COHESION = up_to(150, 600, in_rock=up_to(1500, 2000))
FRICTION = plausible(0.05, 0.2, 0.7, 1)
COEFFICIENT = plausible(0.08, 0.15, 1, 2)
N_VALUE = up_to(100, 300)
SAFETY_FACTOR = up_to(3, 10)
STRESS_INCREASE = plausible(0.5, 1, 3, 3.5)
SEISMIC_COEFFICIENT = plausible(0.04, 0.08, 0.4, 0.8)
SOIL_WEIGHT = plausible(4, 12, 22, 26, in_rock=plausible(10, 15, 28, 32))
LINE_LOAD = plausible(0.05, 0.2, 500, 4000)
HORIZONTAL_LOAD = plausible(0.02, 0.2, 200, 900)
