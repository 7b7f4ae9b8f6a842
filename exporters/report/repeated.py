"""One calculation in several load cases: the governing case is worked, and a table then has every value of them all."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from typing import NamedTuple

from ...analysis.core.formula import Stage, Step
from ...analysis.core.verdict import Check, severity
from ..document.amounts import amount
from ..document.model import Rich
from ..document.wording import comparison
from .composer import Composer

_MOST_COLUMNS = 7  # of cases in one table


class CaseCalculation(NamedTuple):
    """The calculation in one case."""

    name: str
    stages: tuple[Stage, ...]  # a stage with no name has no heading
    inputs: tuple[tuple[Rich, str], ...] = ()  # what went into it that is no step: a label and a value for each
    group: Hashable = None  # one case of each group is worked
    deciding: tuple[Check, ...] = ()  # further checks by which the governing case is chosen

    @property
    def weight(self) -> tuple[int, float]:
        checks = (*self.deciding, *(check for stage in self.stages for check in stage.checks))
        return max(map(severity, checks), default=(-1, 0.0))


class _Cell(NamedTuple):
    key: Hashable  # the same in every case for the same quantity
    label: Rich
    value: Rich | None  # None in the heading of a stage
    judged: bool = False


def to_work(page: Composer, runs: Sequence[CaseCalculation]) -> list[int]:
    """The places of the cases that are worked in full."""
    if page.all_cases:
        return list(range(len(runs)))
    groups: dict[Hashable, list[int]] = {}
    for place, run in enumerate(runs):
        groups.setdefault(run.group, []).append(place)
    return sorted(max(places, key=lambda place: runs[place].weight) for places in groups.values())


def write_others(
    page: Composer, title: str, runs: Sequence[CaseCalculation], worked: Sequence[int], level: int | None
) -> None:
    """What follows the worked cases: each formula that only another case uses, and the table. A value that is the
    same in every case is in the working already, and is left out."""
    if len(worked) == len(runs):
        return
    if level:
        page.heading(level, page.words("each_case"))
    known = {_form(step) for place in worked for stage in runs[place].stages for step in stage.steps}
    for run in (run for place, run in enumerate(runs) if place not in worked):
        fresh = [step for stage in run.stages for step in stage.steps if step.formula and _form(step) not in known]
        reasons = [check for stage in run.stages for check in stage.checks if check.reason]
        known.update(map(_form, fresh))
        if fresh or reasons:
            page.lead("other_formulas", case=run.name)
            page.working(fresh, reasons)
    columns = [{cell.key: cell for cell in _cells(page, run)} for run in runs]
    rows = _rows(columns)
    size = math.ceil(len(runs) / math.ceil(len(runs) / _MOST_COLUMNS))
    for start in range(0, len(runs), size) if rows else ():
        part = slice(start, start + size)
        cells = ([label, *values[part]] for label, values in rows if set(values[part]) != {"－"})
        headings = [page.words("quantity"), *(run.name for run in runs[part])]
        page.table(page.words("by_case", title=title), headings, cells, "n")


def _form(step: Step) -> Hashable:
    return step.formula, frozenset(step.values)


def _cells(page: Composer, run: CaseCalculation) -> Iterator[_Cell]:
    seen: Counter[Hashable] = Counter()

    def counted(key: Hashable) -> Hashable:
        seen[key] += 1
        return key, seen[key]

    for label, value in run.inputs:
        yield _Cell(counted(label), label, value)
    for stage in run.stages:
        own = counted(stage.name)
        if stage.name:
            yield _Cell(own, page.words("stage_row", name=page.stage_title(stage.name)), None)
        checks = list(stage.checks)
        for index, step in enumerate(stage.steps):
            key = counted((own, step.symbol))
            last = all(later.symbol != step.symbol for later in stage.steps[index + 1 :])
            check = next((one for one in checks if last and (one.symbol, one.value) == (step.symbol, step.value)), None)
            if check:
                checks.remove(check)
                yield from _judged(page, key, check)
            else:
                yield _Cell(key, page.labelled(step.symbol), amount(step.symbol, step.value))
        for check in checks:
            yield from _judged(page, counted((own, check.symbol or check.kind)), check)


def _judged(page: Composer, key: Hashable, check: Check) -> Iterator[_Cell]:
    """The value, and under it the limit and the verdict."""
    name, verdict = page.named("check", check.kind), page.verdict(check.status)
    if not (check.symbol and (figures := comparison(check))):
        yield _Cell(key, name, verdict, True)
        return
    value, _, limit = figures.partition(" ")
    yield _Cell(key, page.labelled(check.symbol), value, True)
    yield _Cell((key, check.kind), page.words("judged_row", check=name), (f"{limit} ", verdict), True)


def _rows(columns: Sequence[dict[Hashable, _Cell]]) -> list[tuple[Rich, list[Rich]]]:
    """A quantity that only some cases have follows the one that it follows in them."""
    order: list[Hashable] = []
    for column in columns:
        place = 0
        for key in column:
            if key not in order:
                order.insert(place, key)
            place = order.index(key) + 1
    rows: list[tuple[Rich, list[Rich]]] = []
    heading: Rich | None = None
    for key in order:
        found = [column.get(key) for column in columns]
        first = next(filter(None, found))
        values = [cell.value or "" if cell else "－" for cell in found]
        if first.value is None:
            heading = first.label
        elif first.judged or len(set(values)) > 1:
            if heading:
                rows.append((heading, [""] * len(columns)))
            rows.append((first.label, values))
            heading = None
    return rows
