"""照査結果一覧: what the summary report has in place of the working."""

from collections.abc import Iterable, Mapping

from ...analysis.core.verdict import Check, governing
from ...analysis.results import Results, WallResult
from ..document.math_layout import letter, unit_of
from ..document.model import Rich
from ..document.wording import comparison, subject, utilisation
from .composer import Composer
from .diagrams import write_diagrams


def write_wall_digest(page: Composer, result: WallResult) -> None:
    page.heading(2, page.words("every_check"))
    _table(page, result.checks, {case.case.id: page.put(case.case.name) for case in result.cases})
    for member in dict.fromkeys(diagram.member for case in result.cases for diagram in case.diagrams):
        write_diagrams(page, result, member)


def write_site_digest(page: Composer, results: Results) -> None:
    if results.site_checks:
        page.heading(1, page.words("site_checks"))
        _table(page, results.site_checks, {})


def _table(page: Composer, checks: Iterable[Check], cases: Mapping[str, str]) -> None:
    groups: dict[tuple[object, ...], list[Check]] = {}
    for check in checks:
        # A check that could not be made keeps a row of its own, beside one that fails.
        groups.setdefault((check.section, check.kind, check.status == "not-checked"), []).append(check)
    rows: list[list[Rich]] = []
    for check in filter(None, map(governing, groups.values())):
        figures = (letter(check.symbol), f" = {comparison(check)} {unit_of(check.symbol)}") if check.symbol else ""
        case = (cases.get(check.case) or page.named("case", check.case)) if check.case else ""
        finding = figures or page.put(check.reason or "")
        rows.append([subject(check, page.language), case, finding, utilisation(check), page.verdict(check.status)])
    page.paragraph("every_check_intro")
    headings = [page.words(key) for key in ("check", "governing_case", "finding", "utilisation", "verdict")]
    page.table(page.words("every_check"), headings, rows, "lllrc")
