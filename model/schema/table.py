"""What the tables of project files and standard files have in common."""

from collections.abc import Callable
from typing import Annotated, Any

from annotated_types import Interval, Len
from pydantic import ConfigDict, Field, Strict

from .deferred import Deferred
from .facts import KN_PER_M2, KN_PER_M3, METRES, headings
from .ranges import ANY_VALUE, SEISMIC_COEFFICIENT, plausible, up_to


class Table(Deferred):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, protected_namespaces=())


def empty(kind: Callable[[], Any]) -> Any:
    """The default of a key that holds a list or a table of free names."""
    return Field(default_factory=lambda: kind())  # pydantic is slow to read the signature of a built-in type


def within(least: float, most: float) -> Interval:
    """The bounds of a number, both of which it may take."""
    return Interval(ge=least, le=most)


GREATEST = 1_000_000
"""No quantity comes near it in its own unit, so that a limit can be set out of reach; and no product overflows."""

Number = Annotated[float, Strict()]  # `true` is no number
Positive = Annotated[float, Strict(), within(0.001, GREATEST)]
NonNegative = Annotated[float, Strict(), within(0, GREATEST)]
Signed = Annotated[float, Strict(), within(-GREATEST, GREATEST)]
Flag = Annotated[bool, Strict()]
Name = Annotated[str, Len(1, 80)]

TALLEST_WALL = 30.0  # m
MOST_POINTS = 100_000

Coordinate = Annotated[Number, within(-1e8, 1e8), METRES, ANY_VALUE]
PointEntry = Annotated[tuple[Coordinate, Coordinate], headings("x (m)", "y (m)")]
Line = Annotated[list[PointEntry], Len(2, MOST_POINTS)]
Size = Annotated[Number, within(0, TALLEST_WALL), METRES, up_to(10, TALLEST_WALL)]
UnitWeight = Annotated[Number, within(3, 35), KN_PER_M3, plausible(4, 12, 24, 30)]
Pressure = Annotated[Number, within(0, 2000), KN_PER_M2, up_to(200, 1000)]
Kh = Annotated[Number, within(0, 1), SEISMIC_COEFFICIENT]
