"""What the sheets of one wall share."""

from __future__ import annotations

from collections.abc import Sequence

from ...analysis.alignment.results import Built
from ...analysis.core.verdict import Status
from ...analysis.results import Results, WallResult
from ...language import named, put, say
from ..drawing.model import Drawing, Sheet, SheetKind
from .paper import BORDERS, PaperName
from .sheet_frame import draw_frame


class WallSet:
    """A wall with its project, paper and verdict. `built` is its block, if it is part of a line."""

    def __init__(self, results: Results, result: WallResult, language: str, built: Built | None = None) -> None:
        self.project, self.result, self.language, self.wall = results.project, result, language, result.wall
        self.status: Status = results.status if result.ok else result.status
        self.rules, self.built = self.project.standard.rules, built
        self.paper: PaperName = self.project.drawing.paper
        self.border = BORDERS[self.paper]

    def words(self, key: str, **arguments: object) -> str:
        return put(say(f"sheet.{key}", **arguments), self.language)

    def framed(
        self, sheets: Sequence[Drawing], key: str, kind: SheetKind = "structure", paper: PaperName | None = None
    ) -> list[Sheet]:
        """`key` names the sheets in the catalogue."""
        name = f"{self.wall.name}  {put(named('type', self.wall.kind), self.language)}  {self.words(key)}"
        parts = [f" ({number}/{len(sheets)})" if len(sheets) > 1 else "" for number in range(1, len(sheets) + 1)]
        choices, paper = self.result.choices, paper or self.paper
        return [
            draw_frame(sheet, self.project, name + part, self.status, self.language, paper, choices, kind)
            for sheet, part in zip(sheets, parts, strict=True)
        ]
