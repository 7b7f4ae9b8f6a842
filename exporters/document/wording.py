"""A check in words, the same in the report and on the console."""

from __future__ import annotations

from collections.abc import Iterable

from ...analysis.core.verdict import Check, governing
from ...analysis.results import DEPTHS, PRODUCT, Choice, Results, WallResult
from ...language import Text, fixed, named, put, say
from ...model.project import Wall
from .amounts import amount, unit_of


def comparison(check: Check) -> str:
    """`1.42 < 1.50`. A near miss gets the digits that show why it failed."""
    if check.symbol is None or check.value is None or check.limit is None:
        return ""
    passed = check.status == "passed"
    sign = ("≧" if passed else "＜") if check.at_least else ("≦" if passed else "＞")
    value = limit = ""
    for extra in range(8):
        value, limit = amount(check.symbol, check.value, extra), amount(check.symbol, check.limit, extra)
        if passed or value != limit:
            break
    return f"{value} {sign} {limit}"


def finding(check: Check) -> str:
    """The comparison with its unit; empty for a check that has no figures."""
    return f"{comparison(check)} {unit_of(check.symbol)}".strip() if check.symbol else ""


def utilisation(check: Check) -> str:
    if check.utilisation is None:
        return "-"
    return fixed(max(check.utilisation, 0.0) if check.status == "passed" else max(check.utilisation, 1.01), 2)


def subject(check: Check, language: str) -> str:
    name = put(named("check", check.kind), language)
    return f"{put(named('section', check.section), language)}: {name}" if check.section else name


def proviso(choices: Iterable[Choice], language: str) -> str:
    """What follows an OK that holds only with what the check chose; otherwise nothing."""
    keys = [choice.key for choice in choices]
    if not keys:
        return ""
    if PRODUCT in keys:
        return put(say("term.only_with_product"), language)
    if all(key.startswith(DEPTHS) for key in keys):
        return put(say("term.only_with_depths"), language)
    bars = {key.startswith("bars.") for key in keys}
    return put(
        say(f"term.only_with_{'both' if len(bars) > 1 else 'bars' if True in bars else 'replacement'}"), language
    )


def proviso_of(results: Results, language: str) -> str:
    return proviso((choice for _, choice in results.holds_only_with), language)


def case_name(result: WallResult | None, check: Check, language: str) -> str:
    if result is None:  # a check of the whole site
        return put(named("case", check.case), language) if check.case else ""
    return next((put(case.case.name, language) for case in result.cases if case.case.id == check.case), "")


def headline_checks(result: WallResult) -> list[Check]:
    """The worst check of each kind for the wall as a whole, and the worst of each member. Nothing that did not pass
    is hidden behind a check that did."""
    members: dict[str, str] = {
        section.name: section.member for case in result.cases for section in (*case.sections, *case.plain_sections)
    }
    members |= {stage.name: stage.name.partition("-")[0] + "s" for case in result.cases for stage in case.stages}
    members |= {"key": "key", "block": "block"}
    groups: dict[tuple[object, ...], list[Check]] = {}
    for check in result.checks:
        member = members.get(check.section or "")
        own = check.kind if member is None or check.status != "passed" else None
        groups.setdefault((member, own, check.reason and (check.reason.key, check.section)), []).append(check)
    troubled = {key[0] for key in groups if key[0] and key[1]}
    worst = (governing(checks) for key, checks in groups.items() if key[1] or key[0] not in troubled)
    return sorted((check for check in worst if check), key=lambda check: check.section is not None)


def structure_of(wall: Wall) -> Text:
    traits = wall.traits
    if traits.stacked and not traits.by_table:
        return say("report.structure_blocks" if traits.all_blocks else "report.structure_mixed")
    return say(f"report.structure_{traits.family}")


def foundation_of(wall: Wall) -> Text:
    table = wall.foundation.table
    if wall.piles:
        return say("report.foundation_piles")
    works = {
        "term.item_replacement": table.replacement and not table.mixing,
        "term.item_mixing": table.mixing,
        "term.item_columns": table.columns,
        "term.item_replacement_concrete": table.replacement_concrete,
        "term.section_key": wall.parts.key,
        "report.base_inclined": wall.parts.tilt,
        "report.base_stepped": wall.parts.base_form != "level" and not wall.parts.tilt,
    }
    found = tuple(say(key) for key, present in works.items() if present)
    return say("report.foundation_spread_with", works=found) if found else say("report.foundation_spread")
