"""Which of the cases with live loads absent are reported."""

from __future__ import annotations

from collections.abc import Sequence

from ..core.context import Study
from ..core.verdict import severity
from ..results import CaseResult


def governing_cases(study: Study, results: Sequence[CaseResult]) -> tuple[CaseResult, ...]:
    """Every case of the standard or the project, and each further one that is the worst of all for some check.

    A case that is left out has no check worse than the same check of one that is kept, so the verdict is unchanged.
    """
    further = sum(result.case.further for result in results)
    if not further:
        return tuple(results)
    worst: dict[tuple[str, str | None], tuple[tuple[int, float], str]] = {}
    for result in sorted(results, key=lambda result: result.case.further):
        for check in result.checks:
            status, utilisation = severity(check)
            place, found = (check.kind, check.section), (status, max(utilisation, 0.0))
            if place not in worst or found > worst[place][0]:
                worst[place] = found, result.case.id
    governing = {case for _, case in worst.values()}
    kept = tuple(result for result in results if not result.case.further or result.case.id in governing)
    study.note("live_absent", checked=further, shown=sum(result.case.further for result in kept))
    return kept
