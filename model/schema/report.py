"""The `[report]` table of the project file. docs/outputs.md explains each key."""

import datetime
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from .table import Name, Number, Table

PAPERS = {
    "A4": (210.0, 297.0),
    "A3": (297.0, 420.0),
    "B5": (182.0, 257.0),
    "B4": (257.0, 364.0),
    "letter": (215.9, 279.4),
}
"""Upright, in mm. The B sizes are those of JIS P 0138."""

Side = Annotated[Number, Field(ge=10, le=40)]
End = Annotated[Number, Field(ge=15, le=40)]  # the running head and the page number stand in these


def _as_text(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime.date) else value


class MarginsTable(Table):
    top: End = 20.0
    bottom: End = 18.0
    left: Side = 18.0
    right: Side = 14.0


class ReportTable(Table):
    detail: Literal["full", "summary"] = "full"
    paper: Literal["A4", "A3", "B5", "B4", "letter"] = "A4"
    margins: MarginsTable = Field(default_factory=MarginsTable)
    location: Name | None = None
    client: Name | None = None
    designer: Name | None = None
    date: Annotated[Name, BeforeValidator(_as_text)] | None = None
