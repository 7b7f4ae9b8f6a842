"""What is reported of the changes that would make a failing wall pass."""

from __future__ import annotations

from typing import NamedTuple

from .results import WallResult


class Remedy(NamedTuple):
    key: str  # as the project file spells it within the wall's table
    old: float | str
    new: float | str
    result: WallResult  # of the ordinary check with this change alone


class Remedies(NamedTuple):
    wall: WallResult
    tried: tuple[str, ...]
    changes: tuple[Remedy, ...]  # the cheapest first
    priced: bool  # ranked by the project's own prices
