"""The project file's [ground.soundings] table. docs/soundings.md explains each key."""

from typing import Annotated, Literal

from annotated_types import Len, MaxLen, MinLen

from .facts import BASIC, METRES, Fact, names_of
from .ranges import up_to
from .table import Coordinate, Flag, Name, Number, Table, UnitWeight, empty, within

LoadUnit = Literal["kN", "N", "kgf"]
PASTED = Fact("pasted", True)
"""The key holds many lines of text, pasted from a table."""

_File = Annotated[str, MinLen(1)]
_Text = Annotated[str, Len(1, 500_000), PASTED]


class SoundingWeightsTable(Table):
    sand: Annotated[UnitWeight | None, BASIC] = None
    clay: Annotated[UnitWeight | None, BASIC] = None


class SoundingSoilsTable(Table):
    """The project's soils from which the strata take all but their strength and their N."""

    sand: Annotated[Name | None, names_of("soils"), BASIC] = None
    clay: Annotated[Name | None, names_of("soils"), BASIC] = None


class SoundingPointTable(Table):
    """What the project adds to a point of the report, or a point with readings of its own."""

    name: Name
    x: Annotated[Coordinate | None, BASIC] = None
    level: Annotated[Coordinate | None, BASIC] = None
    text: _Text | None = None
    file: _File | None = None
    sheet: str | None = None
    soil: Literal["sand", "clay"] | None = None
    water_depth: Annotated[Number, within(0, 100), METRES, up_to(20, 100)] | None = None
    firm_below: Flag = False
    walls: Annotated[list[Name], Len(1, 1000), names_of("walls")] | None = None
    used: Flag = True


class SoundingsTable(Table):
    text: Annotated[_Text | None, BASIC] = None
    file: Annotated[_File | None, BASIC] = None
    sheet: str | None = None
    level: Annotated[Coordinate | None, BASIC] = None
    datum: Coordinate | None = None
    load_unit: LoadUnit | None = None
    soil: Literal["sand", "clay"] | None = None
    retained: Flag | None = None
    unit_weights: SoundingWeightsTable | None = None
    like: SoundingSoilsTable | None = None
    points: Annotated[list[SoundingPointTable], MaxLen(100), BASIC] = empty(list)
