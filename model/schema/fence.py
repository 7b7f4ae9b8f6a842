"""A fence on a wall's crest, as a load of kind `fence` describes it. docs/loads.md explains each key."""

from typing import Annotated, Literal

from .facts import BASIC, METRES, unit
from .ranges import ANY_VALUE, plausible
from .table import Number, Table, within

FenceType = Literal["mesh", "solid", "block"]
FenceHeight = Annotated[Number, within(0.1, 6), METRES, plausible(0.1, 0.2, 4, 6)]
WindSpeed = Annotated[Number, within(30, 60), unit("m/s"), ANY_VALUE]


class FenceTable(Table):
    type: FenceType
    height: FenceHeight
    thickness: Annotated[Number, within(0.1, 0.4), METRES, ANY_VALUE] = 0.15
    wind_speed: Annotated[WindSpeed, BASIC] = 34.0
    roughness: Literal[1, 2, 3, 4] = 3
