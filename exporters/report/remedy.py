"""After the verdicts: the smallest single change that would make each failing wall pass."""

from ...analysis.results import Remedy, Results, WallResult
from ...language import fixed, trimmed
from ..document.key_words import key_in_words
from ..document.wording import subject, utilisation
from .composer import Composer


def write_remedies(page: Composer, results: Results) -> None:
    for found in results.remedies:
        page.heading(2, page.words("remedy", name=found.wall.name))
        if move := found.move:
            key = "report.remedy_move" if move.distance else "report.remedy_no_move"
            page.paragraph(key, back=move.distance or move.farthest)
        if not found.changes:
            if found.tried:
                page.paragraph("remedy_none", keys=tuple(_name(page, key) for key in found.tried))
            continue
        least = found.changes[0]
        page.paragraph("remedy_least", key=_name(page, least.key), old=_value(least.old), new=_value(least.new))
        headings = ("change", "old", "new", "concrete", "steel", "governing")
        page.table(
            page.words("remedy_table", name=found.wall.name),
            [*(page.words(f"remedy_{key}") for key in headings), page.words("utilisation")],
            (_row(page, found.wall, change) for change in found.changes),
            "lrrrrl",
        )
        page.paragraph("remedy_priced" if found.priced else "remedy_unpriced")


def _name(page: Composer, key: str) -> str:
    words = key_in_words(key, page.language)
    return words.name[:1].lower() + words.name[1:] if words else page.named("dimension", key)


def _value(value: float | str) -> str:
    return value if isinstance(value, str) else trimmed(value)


def _row(page: Composer, wall: WallResult, change: Remedy) -> list[str]:
    def added(items: tuple[str, ...], digits: int) -> str:
        old, new = (sum(q.per_metre for q in of.quantities if q.item in items) for of in (wall, change.result))
        return fixed(new - old, digits)

    check = change.result.governing
    verdict = (subject(check, page.language), utilisation(check)) if check else ("", "")
    amounts = added(("concrete", "block_body"), 3), added(("steel",), 1)
    return [_name(page, change.key), _value(change.old), _value(change.new), *amounts, *verdict]
