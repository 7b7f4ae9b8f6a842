"""The `[report]` table of the project file. docs/outputs.md explains each key."""

import datetime
from typing import Annotated, Literal

from annotated_types import MaxLen
from pydantic import BeforeValidator

from .facts import BASIC, MILLIMETRES
from .ranges import ANY_VALUE
from .table import Name, Number, Table, within

PAPERS = {
    "A4": (210.0, 297.0),
    "A3": (297.0, 420.0),
    "B5": (182.0, 257.0),
    "B4": (257.0, 364.0),
    "letter": (215.9, 279.4),
}
"""Upright, in mm. The B sizes are those of JIS P 0138."""

Side = Annotated[Number, within(10, 40), MILLIMETRES, ANY_VALUE]
End = Annotated[Number, within(15, 40), MILLIMETRES, ANY_VALUE]  # the running head and page number stand here

Chapter = Literal[
    "plan",
    "conditions",
    "loads",
    "stability",
    "members",
    "detailing",
    "quantities",
    "layout",
    "slip",
    "cliffs",
    "rules",
]


def _as_text(value: object) -> object:
    return value.isoformat() if isinstance(value, datetime.date) else value


class MarginsTable(Table):
    top: Annotated[End, BASIC] = 20.0
    bottom: Annotated[End, BASIC] = 18.0
    left: Annotated[Side, BASIC] = 18.0
    right: Annotated[Side, BASIC] = 14.0


class ReportTable(Table):
    detail: Annotated[Literal["full", "summary"], BASIC] = "full"
    cases: Annotated[Literal["governing", "all"], BASIC] = "governing"
    chapters: Annotated[list[Chapter], MaxLen(50)] | None = None
    paper: Literal["A4", "A3", "B5", "B4", "letter"] = "A4"
    margins: MarginsTable = MarginsTable.model_construct()
    job: Annotated[Name | None, BASIC] = None  # 工事名
    location: Annotated[Name | None, BASIC] = None
    client: Annotated[Name | None, BASIC] = None
    applicant: Annotated[Name | None, BASIC] = None  # 事業者名
    company: Annotated[Name | None, BASIC] = None  # 会社名: the designer's firm
    designer: Annotated[Name | None, BASIC] = None
    date: Annotated[Name, BeforeValidator(_as_text), BASIC] | None = None
