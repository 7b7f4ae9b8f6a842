"""The report's first chapters, verdicts and assumptions, and its last, the rules that were applied."""

from collections.abc import Iterable

from ...analysis.core.verdict import Check, governing
from ...analysis.results import Results, WallResult
from ...model.standard import as_toml
from ..document.math_layout import letter, unit_of
from ..document.model import Items, Paragraph, Rich
from ..document.wording import case_name, comparison, headline_checks, proviso_of, subject, utilisation
from .composer import Composer


def write_summary(page: Composer, results: Results) -> None:
    page.heading(1, page.words("verdicts"))
    sentence = page.words(f"overall_{results.status}", count=len(results.assumptions))
    verdict = page.verdict(results.status), proviso_of(results, page.language) + "　"
    page.blocks.append(Paragraph((page.words("overall"), *verdict, sentence), prominent=True))
    for wall in results.walls:
        caption = page.words("summary_of", name=wall.name, type=page.named("type", wall.wall.kind))
        _checks(page, caption, headline_checks(wall), wall)
        _by_case(page, wall)
    if results.site_checks:
        _checks(page, page.words("site_summary"), results.site_checks, None)


def _checks(page: Composer, caption: str, checks: Iterable[Check], wall: WallResult | None) -> None:
    rows: list[list[Rich]] = []
    for check in checks:
        figures = (letter(check.symbol), f" = {comparison(check)} {unit_of(check.symbol)}") if check.symbol else ""
        finding = figures or page.put(check.reason or "")
        names = subject(check, page.language), case_name(wall, check, page.language)
        rows.append([*names, finding, utilisation(check), page.verdict(check.status)])
    headings = [page.words(key) for key in ("check", "governing_case", "finding", "utilisation", "verdict")]
    page.table(caption, headings, rows, "lllrc")


def _by_case(page: Composer, wall: WallResult) -> None:
    parts = (part for case in wall.cases for part in (case.stability, case.thrust_line) if part)
    kinds = list(dict.fromkeys(check.kind for part in parts for check in part.checks if not check.section))
    rows = []
    for case in wall.cases:
        cells: list[Rich] = [page.put(case.case.name)]
        for kind in kinds:
            check = governing(check for check in case.checks if check.kind == kind and not check.section)
            cells.append((f"{comparison(check)} ", page.verdict(check.status)) if check else "－")
        rows.append(cells)
    if kinds:
        headings = [page.words("case"), *(page.words(f"term.check_{kind}") for kind in kinds)]
        page.table(page.words("stability_of", name=wall.name), headings, rows, "l")


def write_assumptions(page: Composer, results: Results) -> None:
    page.heading(1, page.words("assumptions"))
    page.paragraph("assumptions_intro")
    items = ((f"{item.wall}: " if item.wall else "") + page.put(item.text) for item in results.assumptions)
    page.blocks.append(Items(tuple(items)))


def write_rules(page: Composer, results: Results) -> None:
    page.heading(1, page.words("rules"))
    page.paragraph("rules_intro")
    groups: dict[tuple[tuple[str, ...], str], list[str]] = {}
    for entry in sorted(results.rules_used, key=lambda entry: entry.key):
        if entry.overridden:
            origin = page.words("overridden")
        else:
            origin = f"[{page.sources.index(entry.source) + 1}] " + (
                "" if entry.confirmed else page.words("unconfirmed")
            )
        nested = len(entry.key) > 1
        value = f"{entry.key[-1]} = {as_toml(entry.value)}" if nested else as_toml(entry.value)
        groups.setdefault((entry.key[:-1] if nested else entry.key, origin), []).append(value)
    rows = ([".".join(key), ", ".join(values), origin] for (key, origin), values in groups.items())
    page.table(page.words("rules"), [page.words(key) for key in ("rule", "value", "source")], rows, "nlc")
    sources = ([f"[{number}]", source] for number, source in enumerate(page.sources, 1))
    page.table(page.words("source"), ["", page.words("source")], sources, "cl")
