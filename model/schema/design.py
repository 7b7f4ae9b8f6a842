"""[walls.design] of the project file. docs/design.md explains each key."""

from typing import Annotated

from pydantic import Field

from .table import Coordinate, Flag, Name, Number, Size, Table

Extent = Annotated[Number, Field(ge=-1, le=30)]


class RangeTable(Table):
    min: Extent | None = None
    max: Extent | None = None


Freedom = Extent | RangeTable | None
"""A number fixes a dimension, and a table bounds it."""


class DesignTable(Table):
    types: Annotated[list[Name], Field(min_length=1, max_length=10)] | None = None
    key: Flag | None = None
    grid: Annotated[Size, Field(ge=0.01, le=0.5)] = 0.05
    keep_bars: Flag = False
    exhaustive: Flag = False
    front_limit: Coordinate | None = None
    back_limit: Coordinate | None = None
    toe: Freedom = None
    heel: Freedom = None
    stem_top: Freedom = None
    stem_bottom: Freedom = None
    base_thickness: Freedom = None
    front_batter: Freedom = None
    back_batter: Freedom = None
    thickness: Freedom = None
    key_width: Freedom = None
    base_top_width: Freedom = None
    base_front_batter: Freedom = None
    base_back_batter: Freedom = None
