"""The `[drawing]` table of the project file. docs/sheets.md explains each key."""

from typing import Annotated, Literal

from pydantic import Field

from .facts import BASIC, METRES, MILLIMETRES, examples
from .ranges import ANY_VALUE
from .table import Name, Number, Table, within

Paper = Literal["A1", "A3"]


class DrawingTable(Table):
    paper: Annotated[Paper, BASIC] = "A3"
    ifc: Literal["IFC4X3", "IFC4"] = "IFC4X3"
    foundation_soil: Annotated[Name | None, BASIC] = None
    drain_pipe: Name | None = None
    mat_thickness: Annotated[Number, within(1, 100), MILLIMETRES, ANY_VALUE] = 10.0
    station_pitch: Annotated[Number, within(1, 1000), METRES, ANY_VALUE] = 20.0
    sxf_name: Annotated[str, Field(pattern=r"^[A-Z][0-9A-Z][A-Z]{2}$"), examples("D0LS")] | None = None
