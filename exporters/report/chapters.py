"""Which sections a wall's chapter has, and in what order. Each has the name by which `[report] chapters` chooses it.

The sections on the rarer analyses are imported only for results that have them.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from ...analysis.results import Results, WallResult
from ...model.schema.report import Chapter
from .composer import Composer
from .conditions import write_conditions
from .detailing import write_detailing
from .ground_works.columns import write_columns
from .layout import write_layout
from .loads import write_pressures, write_weights
from .members import write_members
from .piles import write_pile_design, write_pile_members
from .plain import write_plain_sections, write_requirements
from .stability import write_stability
from .summary import write_site_digest, write_wall_digest
from .take_off import write_take_off

if TYPE_CHECKING:
    from ...analysis.slip.results import SlopeResult


def _write_liquefaction(page: Composer, result: WallResult) -> None:
    if result.liquefaction is not None:
        from .ground_works.liquefaction import write_liquefaction

        write_liquefaction(page, result, result.liquefaction)


def _write_settlement(page: Composer, result: WallResult) -> None:
    if result.settlement is not None:
        from .ground_works.settlement import write_settlement

        write_settlement(page, result, result.settlement)


def _write_slope(page: Composer, slope: SlopeResult | None, wall: str | None = None) -> None:
    if slope:
        from .slope import write_slope

        write_slope(page, slope, wall)


_WORKING: tuple[tuple[Chapter, Callable[[Composer, WallResult], None]], ...] = (
    ("stability", write_requirements),
    ("stability", _write_liquefaction),
    ("loads", write_weights),
    ("loads", write_pressures),
    ("stability", write_pile_design),
    ("stability", write_columns),
    ("stability", write_stability),
    ("stability", _write_settlement),
    ("members", write_pile_members),
    ("members", write_members),
    ("members", write_plain_sections),
    ("detailing", write_detailing),
)


def write_wall(page: Composer, result: WallResult, worked: bool, counted: bool = True) -> None:
    """Without `worked`, a table of every check stands for the working."""
    if page.shows("conditions"):
        write_conditions(page, result)
    if worked:
        for chapter, write in _WORKING:
            if page.shows(chapter):
                write(page, result)
    elif page.shows("stability") or page.shows("members"):
        write_wall_digest(page, result)
    if counted and page.shows("quantities"):
        write_take_off(page, result)


def write_wall_slip(page: Composer, result: WallResult) -> None:
    """Global slip of a wall that has a ground line of its own."""
    if page.shows("slip"):
        _write_slope(page, result.slope, result.name)


def write_site(page: Composer, results: Results, worked: bool) -> None:
    if results.cliffs and page.shows("cliffs"):
        from .house_lots.cliffs import write_cliffs

        write_cliffs(page, results.project, results.cliffs)
    if page.shows("layout"):
        write_layout(page, results)
    if page.shows("slip"):
        _write_slope(page, results.slope)
        if not worked:
            write_site_digest(page, results)
