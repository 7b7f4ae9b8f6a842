"""A wall's sheets: the general ones, and for a reinforced wall those of its bars."""

from __future__ import annotations

from ...analysis.alignment.results import Built
from ...analysis.results import Results, WallResult
from ..drawing.model import Sheet
from .general_sheets import general_sheets
from .rebar_sheets import rebar_sheets
from .wall_set import WallSet


def wall_sheets(results: Results, result: WallResult, language: str, built: Built | None = None) -> list[Sheet]:
    own = WallSet(results, result, language, built)
    return [*general_sheets(own), *rebar_sheets(own)]
