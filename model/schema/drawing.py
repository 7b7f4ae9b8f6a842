"""The `[drawing]` table of the project file. docs/sheets.md explains each key."""

from typing import Literal

from .table import Table

Paper = Literal["A1", "A3"]


class DrawingTable(Table):
    paper: Paper = "A3"
    ifc: Literal["IFC4X3", "IFC4"] = "IFC4X3"
