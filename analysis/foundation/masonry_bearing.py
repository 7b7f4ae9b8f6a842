"""The ground under a masonry wall (練積み造), of which the table of dimensions says nothing."""

from __future__ import annotations

from ..core.context import Study
from ..core.formula import Stage, Working
from ..core.verdict import OutOfRange, compare, not_checked
from ..results import CaseResult
from ..stability.allowable_bearing import allowable_bearing
from ..stability.reaction import uniform_reaction
from .findings import Findings, SolvedWall


def check(wall: SolvedWall) -> Findings | None:
    """The ground must bear at least the mean pressure in normal times."""
    if not wall.by_table:
        return None
    study, foundation = wall.study, wall.study.wall.foundation
    table = foundation.table
    if not (foundation.soil or table.allowable_bearing or table.plate_test or table.sounding or table.ground_type):
        study.note("masonry_ground_unknown")
        return Findings(wall.in_each_case(lambda result: [_pressure_alone(study, result)]))
    study.note("masonry_mean_pressure")
    return Findings(wall.in_each_case(lambda result: [_bearing(study, result)]))


def _pressure_alone(study: Study, result: CaseResult) -> Stage | None:
    """What the ground must bear, for the drawing to state."""
    if result.stability is None:
        return None
    work = Working()
    work(uniform_reaction, sum_V=result.stability.resultant.vertical, B=study.wall.parts.base_width)
    return Stage("bearing", work.steps)


def _bearing(study: Study, result: CaseResult) -> Stage:
    if result.stability is None:
        return Stage("bearing", (), result.stopped)
    case, vertical, work = result.case, result.stability.resultant.vertical, Working()
    q = work(uniform_reaction, sum_V=vertical, B=study.wall.parts.base_width)
    try:
        verdict = compare("bearing", "q_max", q, allowable_bearing(study, case, work, vertical, 0, 0, q), case.id)
    except OutOfRange as stop:
        verdict = not_checked("bearing", stop.reason, case.id)
    return Stage("bearing", work.steps, (verdict,))
