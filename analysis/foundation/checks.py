"""The register of the checks that follow a wall's own, and the one place that runs them.

Every check is offered every wall, whatever its type or its site. It returns None for a wall that it does not apply to.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from ..core.formula import Stage
from ..results import Analysed, CaseResult, Works
from . import given_embedment, liquefaction, lower_soils, masonry_bearing, settlement, soundings, steps
from .findings import Findings, SolvedWall


class Registered(NamedTuple):
    """One entry of the register."""

    run: Callable[[SolvedWall], Findings | None]
    covers: str | None = None  # the topic of `scope.TOPICS` that it answers


# These five are of parts that few walls have, so each is loaded for the first wall that has its part.


def _certificate(wall: SolvedWall) -> Findings | None:
    if not wall.study.wall.precast:
        return None
    from . import certificate

    return certificate.check(wall)


def _key_stresses(wall: SolvedWall) -> Findings | None:
    if not wall.study.wall.parts.key:
        return None
    from . import key_stresses

    return key_stresses.check(wall)


def _replacement(wall: SolvedWall) -> Findings | None:
    if not wall.study.wall.foundation.table.replacement:
        return None
    from . import replacement

    return replacement.check(wall)


def _improved_ground(wall: SolvedWall) -> Findings | None:
    if not wall.study.wall.foundation.table.improved:
        return None
    from . import improved_ground

    return improved_ground.check(wall)


def _replacement_concrete(wall: SolvedWall) -> Findings | None:
    if not wall.study.wall.foundation.table.replacement_concrete:
        return None
    from . import replacement_concrete

    return replacement_concrete.check(wall)


CHECKS = [  # in the order in which the report shows them
    Registered(_certificate),
    Registered(masonry_bearing.check),
    Registered(given_embedment.check),
    Registered(_key_stresses),
    Registered(steps.check),
    Registered(_replacement),
    Registered(_improved_ground),
    Registered(lower_soils.check),
    Registered(_replacement_concrete),
    Registered(liquefaction.check, "liquefaction"),
    Registered(soundings.check),
    Registered(settlement.check, "settlement"),  # after all that may give the wall a raft
]


class WithFindings(NamedTuple):
    """A wall's results with those of the registered checks."""

    analysed: Analysed
    works: Works
    covered: frozenset[str]  # the topics that were answered


def run_checks(wall: SolvedWall) -> WithFindings:
    """Run every registered check. The stages of a case that the wall does not report join its general ones."""
    by_case: dict[str, list[Stage]] = {}
    general, covered = list[Stage](), set[str]()
    for entry in CHECKS:
        if (found := entry.run(wall)) is None:
            continue
        for case, stages in found.by_case.items():
            by_case.setdefault(case, []).extend(stages)
        general += found.general
        if settled := {name: value for name in Works._fields if (value := getattr(found, name))}:
            wall = replace(wall, works=wall.works._replace(**settled))
        own = (stage for stages in (found.general, *found.by_case.values()) for stage in stages)
        if entry.covers and any(check.status != "not-checked" for stage in own for check in stage.checks):
            covered.add(entry.covers)
    cases = tuple(
        _with_stages(result, by_case.pop(result.case.id, ())) if result.stability else result
        for result in wall.analysed.cases
    )
    stages = (*wall.analysed.stages, *(stage for stages in by_case.values() for stage in stages), *general)
    return WithFindings(wall.analysed._replace(cases=cases, stages=stages), wall.works, frozenset(covered))


def _with_stages(result: CaseResult, stages: Sequence[Stage]) -> CaseResult:
    if not (stages and result.stability):
        return result
    return replace(result, stability=result.stability._replace(stages=(*result.stability.stages, *stages)))
