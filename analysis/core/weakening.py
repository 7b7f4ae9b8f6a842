"""What liquefaction takes from the ground round a wall, as its foundation needs to know it."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ...model.soil_map import SAME_LEVEL, Soil


class WeakenedStratum(NamedTuple):
    """The ground between two levels of the wall's frame, in an earthquake."""

    soil: Soil
    top: float
    bottom: float
    factor: float  # FL
    reduction: float  # DE, on a pile's springs and friction
    pore_ratio: float  # ru: the excess pore pressure over the effective stress


@dataclass(frozen=True, slots=True)
class Weakening:
    """At each level, the worst of the ground in front of a wall and behind it. It is false on sound ground."""

    strata: tuple[WeakenedStratum, ...] = ()  # from the top down

    def __bool__(self) -> bool:
        return bool(self.strata)

    @property
    def floor(self) -> float | None:
        """The lowest level that liquefies."""
        return min((stratum.bottom for stratum in self.strata if stratum.factor <= 1), default=None)

    def between(self, top: float, bottom: float) -> Iterator[WeakenedStratum]:
        """The strata, cut off at two levels."""
        for stratum in self.strata:
            if (high := min(stratum.top, top)) > (low := max(stratum.bottom, bottom)) + SAME_LEVEL:
                yield stratum._replace(top=high, bottom=low)

    def reduction(self, top: float, bottom: float) -> float:
        """The mean DE between two levels."""
        lost = sum((1 - one.reduction) * (one.top - one.bottom) for one in self.between(top, bottom))
        return 1 - lost / (top - bottom) if lost else 1.0

    def least_reduction(self, top: float, bottom: float) -> float:
        """The least DE between two levels."""
        return min((one.reduction for one in self.between(top, bottom)), default=1.0)
