"""Cover, spacing, least steel and anchorage of the bars as they are laid out."""

from ...analysis.results import WallResult
from ..document.math_layout import unit_of
from ..document.wording import comparison
from .composer import Composer

_ORDER = ("joints", "cover", "clear_spacing", "least_steel", "bar_pitch", "anchorage")


def write_detailing(page: Composer, result: WallResult) -> None:
    for stage in result.stages:
        if stage.name == "detailing":
            page.heading(2, page.words("stage_detailing"))
            if result.bars:
                page.paragraph("detailing_intro")
            page.working(stage.steps)
            rows = (
                [
                    page.named("check", check.kind),
                    page.named("section", check.section) if check.section else "",
                    f"{comparison(check)} {unit_of(check.symbol or '')}",
                    page.verdict(check.status),
                ]
                for check in sorted(stage.checks, key=lambda check: (_ORDER.index(check.kind), check.section or ""))
            )
            headings = [page.words(f"detailing_{key}") for key in ("check", "bars", "values", "verdict")]
            page.table(page.words("stage_detailing"), headings, rows, "ll")
