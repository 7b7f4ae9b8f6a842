"""The `[drawing]` table of the project file. docs/sheets.md explains each key."""

from typing import Annotated, Literal

from .facts import BASIC
from .table import Table

Paper = Literal["A1", "A3"]


class DrawingTable(Table):
    paper: Annotated[Paper, BASIC] = "A3"
    ifc: Literal["IFC4X3", "IFC4"] = "IFC4X3"
