"""Cover, spacing, least steel and anchorage of the bars as they are laid out."""

from ...analysis.core.verdict import Check, governing
from ...analysis.results import WallResult
from ..document.amounts import unit_of
from .composer import Composer


def write_detailing(page: Composer, result: WallResult) -> None:
    """A row for each group of bars and a column for each kind of check. A check of no group has a line of its own."""
    for stage in result.stages:
        if stage.name == "detailing" and (stage.steps or stage.checks):
            page.heading(2, page.words("stage_detailing"))
            if result.bars:
                page.paragraph("detailing_intro")
            tabled = [check for check in stage.checks if check.section and check.symbol and not check.reason]
            page.working(stage.steps, (check for check in stage.checks if check not in tabled))
            if tabled:
                _write_table(page, tabled)


def _write_table(page: Composer, checks: list[Check]) -> None:
    kinds = {check.kind: unit_of(check.symbol or "") for check in checks}
    rows = []
    for section in dict.fromkeys(check.section or "" for check in checks):
        found = (governing(own for own in checks if (own.section, own.kind) == (section, kind)) for kind in kinds)
        rows.append([page.named("section", section), *(page.judged(check) if check else "－" for check in found)])
    headings = (page.named("check", kind) + (f" ({unit})" if unit else "") for kind, unit in kinds.items())
    page.table(page.words("stage_detailing"), [page.words("detailing_bars"), *headings], rows, "l")
