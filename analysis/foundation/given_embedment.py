"""An embedment (根入れ) that is given as deeper than the ground line shows: nothing may pass by that alone."""

from __future__ import annotations

from dataclasses import replace

from ...language import say
from ..core.context import Study
from ..core.formula import Stage
from ..core.verdict import not_checked
from ..results import CaseResult
from ..stability.bearing import EMBEDMENT_TOLERANCE, ground_embedment
from ..stability.check import check_stability
from .findings import Findings, SolvedWall


def check(wall: SolvedWall) -> Findings | None:
    """Stability again with the ground line's embedment. What then stops passing is not checked."""
    study, given = wall.study, wall.study.wall.foundation.embedment
    if not given or study.wall.piles or wall.by_table:
        return None
    depth = ground_embedment(study)
    if given <= depth + EMBEDMENT_TOLERANCE:
        return None
    return Findings(wall.in_each_case(lambda result: [_at_depth(study, result, depth)]))


def _at_depth(study: Study, result: CaseResult, depth: float) -> Stage | None:
    wall, stability = study.wall, result.stability
    if stability is None:
        return None
    shallow = replace(study, wall=replace(wall, foundation=wall.foundation._replace(embedment=depth)), notes={})
    again = check_stability(shallow, result.case, list(stability.resultant.forces))
    reason = say("note.embedment_relied_on", given=wall.foundation.embedment, depth=depth)
    checks = tuple(
        not_checked(own.kind, reason, own.case)
        for own, other in zip(stability.checks, again.checks, strict=True)
        if own.status == "passed" and other.status != "passed"
    )
    return Stage("true_embedment", (), checks) if checks else None
