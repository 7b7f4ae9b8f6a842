"""The verdicts as tables: those that open the report, and 照査結果一覧, which the summary has for its working."""

from collections.abc import Iterable

from ...analysis.core.verdict import Check, Status, governing
from ...analysis.results import Results, WallResult
from ..document.amounts import unit_of
from ..document.math_layout import letter
from ..document.model import Paragraph, Rich
from ..document.wording import case_name, comparison, headline_checks, subject, utilisation
from .composer import Composer
from .diagrams import write_diagrams


def write_verdict(page: Composer, status: Status, proviso: str) -> None:
    text = page.words("overall"), page.verdict(status), f"{proviso}　", page.words(f"overall_{status}")
    page.blocks.append(Paragraph(text, prominent=True))


def write_verdict_tables(page: Composer, results: Results) -> None:
    for wall in results.walls:
        caption = page.words("summary_of", name=wall.name, type=page.named("type", wall.wall.kind))
        _checks(page, caption, headline_checks(wall), wall)
        _by_case(page, wall)
    if results.site_checks:
        _checks(page, page.words("site_summary"), results.site_checks, None)


def write_wall_digest(page: Composer, result: WallResult) -> None:
    page.heading(2, page.words("every_check"))
    _every_check(page, result.checks, result)
    for member in dict.fromkeys(diagram.member for case in result.cases for diagram in case.diagrams):
        write_diagrams(page, result, member)


def write_site_digest(page: Composer, results: Results) -> None:
    if results.site_checks:
        page.heading(1, page.words("site_checks"))
        _every_check(page, results.site_checks, None)


def finding_cell(page: Composer, check: Check) -> Rich:
    """The value against its limit, or why there is none."""
    if check.symbol:
        return letter(check.symbol), f" = {comparison(check)} {unit_of(check.symbol)}"
    return page.put(check.reason or "")


def _every_check(page: Composer, checks: Iterable[Check], wall: WallResult | None) -> None:
    groups: dict[tuple[object, ...], list[Check]] = {}
    for check in checks:
        # A check that could not be made keeps a row of its own, beside one that fails.
        groups.setdefault((check.section, check.kind, check.status == "not-checked"), []).append(check)
    page.paragraph("every_check_intro")
    _checks(page, page.words("every_check"), filter(None, map(governing, groups.values())), wall)


def _checks(page: Composer, caption: str, checks: Iterable[Check], wall: WallResult | None) -> None:
    rows: list[list[Rich]] = []
    for check in checks:
        case = case_name(wall, check, page.language) or case_name(None, check, page.language) or "－"
        ratio = "－" if check.utilisation is None else utilisation(check)
        rows.append([subject(check, page.language), case, finding_cell(page, check), ratio, page.verdict(check.status)])
    headings = [page.words(key) for key in ("check", "governing_case", "finding", "utilisation", "verdict")]
    page.table(caption, headings, rows, "lllrc")


def _by_case(page: Composer, wall: WallResult) -> None:
    """Of the cases whose stability is judged. One case alone is in the table before."""
    parts = (part for case in wall.cases for part in (case.stability, case.thrust_line) if part)
    kinds = list(dict.fromkeys(check.kind for part in parts for check in part.checks if not check.section))
    rows = []
    for case in wall.cases:
        found = [governing(own for own in case.checks if own.kind == kind and not own.section) for kind in kinds]
        if any(found):
            rows.append([page.put(case.case.name), *(page.judged(check) if check else "－" for check in found)])
    if len(rows) > 1:
        headings = [page.words("case"), *(page.named("check", kind) for kind in kinds)]
        page.table(page.words("stability_of", name=wall.name), headings, rows, "l")
