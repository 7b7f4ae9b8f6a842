"""Which sheets a project has, and in what order."""

from __future__ import annotations

from ...analysis.alignment.results import Built
from ...analysis.results import Results
from ..drawing.model import Sheet
from .cliff_sheet import cliff_sheets
from .column_sheet import column_sheet
from .pile_sheet import pile_sheet
from .site_sheet import site_sheets
from .wall_sheets import wall_sheets


def sheets_of(results: Results, language: str, built: Built | None = None) -> list[Sheet]:
    """The walls' sheets, the piles' and the site's. `built` is the block, where the results are those of a line's."""
    site = [*site_sheets(results, language), *cliff_sheets(results, language)]
    piles = [pile_sheet(results, wall, language) for wall in results.walls if wall.piles]
    piles += [column_sheet(results, wall, language) for wall in results.walls if wall.works.columns]
    return [*(sheet for wall in results.walls for sheet in wall_sheets(results, wall, language, built)), *piles, *site]
