"""[walls.design] of the project file. docs/design.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Len

from .facts import BASIC, METRES, NO_UNIT, branches
from .ranges import ANY_VALUE
from .table import Coordinate, Flag, Name, Number, Size, Table, within

Extent = Annotated[Number, within(-1, 30), ANY_VALUE]
WorksKind = Literal["replacement", "mixing", "columns", "small_piles", "piles"]
Works = Annotated[
    Annotated[list[WorksKind], Len(1, 10)] | Literal[False] | None,
    branches("works_kinds", "off"),
]


class RangeTable(Table):
    min: Annotated[Extent | None, BASIC] = None
    max: Annotated[Extent | None, BASIC] = None


Freedom = Annotated[Extent | RangeTable | None, METRES, branches("fixed", "range")]
"""A number fixes a dimension, and a table bounds it."""


class DesignTable(Table):
    types: Annotated[list[Name], Len(1, 10), BASIC] | None = None
    key: Annotated[Flag | None, BASIC] = None
    works: Annotated[Works, BASIC] = None
    margin: Annotated[Number, within(0, 0.5), NO_UNIT, BASIC, ANY_VALUE] = 0.0
    grid: Annotated[Size, within(0.01, 0.5), ANY_VALUE] = 0.05
    keep_bars: Flag = False
    exhaustive: Flag = False
    front_limit: Annotated[Coordinate | None, BASIC] = None
    back_limit: Annotated[Coordinate | None, BASIC] = None
    toe: Freedom = None
    heel: Freedom = None
    stem_top: Freedom = None
    stem_bottom: Freedom = None
    base_thickness: Freedom = None
    front_batter: Annotated[Freedom, NO_UNIT] = None
    back_batter: Annotated[Freedom, NO_UNIT] = None
    thickness: Freedom = None
    key_width: Freedom = None
    base_top_width: Freedom = None
    base_front_batter: Annotated[Freedom, NO_UNIT] = None
    base_back_batter: Annotated[Freedom, NO_UNIT] = None
