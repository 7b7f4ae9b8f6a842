"""What a key, steps and the ground under the base add to a wall's checks, once its load cases are solved."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from ...language import say
from ..core.context import Study
from ..core.formula import Stage, Working
from ..core.verdict import OutOfRange, compare, not_checked
from ..loads.cases import Case
from ..results import Analysed, CaseResult, Works
from ..stability.bearing import allowable_bearing, ground_embedment
from ..stability.check import Stability, check_stability
from ..stability.reaction import Reaction, uniform_reaction
from ..walls.rigid_body import reactions
from .lower_soils import Bed, check_lower_soils


def complete(study: Study, found: Analysed) -> tuple[Analysed, Works]:
    """The works under a base are imported when there are any."""
    parts, table, rules = study.wall.parts, study.wall.foundation.table, study.rules.foundation
    cases = _extended(found.cases, [_on_true_embedment(study, result) for result in found.cases])
    general, works = [], Works()
    if parts.key:
        from .key_stresses import check_key, conditions

        stages, bars = check_key(study, cases)
        cases, works = _extended(cases, [[stage] for stage in stages]), works._replace(key_bars=bars)
        checks = conditions(study)
        if rules.key.strict or all(check.status == "passed" for check in checks):
            general.append(Stage("key_conditions", (), checks))
    if parts.base_form == "stepped":
        general.append(_steps(study))
    if table.replacement:
        from .replacement import check_replacement

        natural, least, replaced = check_replacement(study, cases)
        cases, works = _extended(cases, natural), works._replace(replaced=replaced)
        general.append(least)
    else:
        cases = _extended(cases, [under_base(study, result) for result in cases])
    if block := table.replacement_concrete:
        from .replacement import check_block

        cases = _extended(cases, [[check_block(study, result)] for result in cases])
        check = compare("block_width", "B_block", block.width, rules.concrete_share * parts.base_width)
        general.append(Stage("block", (), (check,)))
    return found._replace(cases=cases, stages=(*found.stages, *general)), works


def under_base(study: Study, result: CaseResult) -> list[Stage]:
    wall, foundation = study.wall, study.wall.foundation
    bed = Bed(0.0, wall.parts.base_width, (foundation.soil or wall.ground.soil).unit_weight)
    return check_lower_soils(study, result, bed, foundation.soil, not foundation.by_formula)


def _on_true_embedment(study: Study, result: CaseResult) -> list[Stage]:
    """A given embedment may be deeper than the ground line shows, but nothing may pass by that alone."""
    wall, stability, depth = study.wall, result.stability, ground_embedment(study)
    given = wall.foundation.embedment
    if stability is None or given is None or given <= depth + 0.005:
        return []
    shallow = replace(study, wall=replace(wall, foundation=wall.foundation._replace(embedment=depth)), notes={})
    again = check_stability(shallow, result.case, list(stability.resultant.forces))
    reason = say("note.embedment_relied_on", given=given, depth=depth)
    checks = tuple(
        not_checked(check.kind, reason, check.case)
        for check, other in zip(stability.checks, again.checks, strict=True)
        if check.status == "passed" and other.status != "passed"
    )
    return [Stage("true_embedment", (), checks)] if checks else []


def _extended(cases: Sequence[CaseResult], stages: Sequence[Sequence[Stage | None]]) -> tuple[CaseResult, ...]:
    return tuple(
        replace(result, stability=result.stability._replace(stages=(*result.stability.stages, *filter(None, more))))
        if result.stability
        else result
        for result, more in zip(cases, stages, strict=True)
    )


def _steps(study: Study) -> Stage:
    line, B, limits = study.wall.parts.underside, study.wall.parts.base_width, study.rules.foundation.step_limits
    study.note("stepped")
    checks = (
        compare("step_height", "h_step", max(b[1] - a[1] for a, b in pairwise(line)), limits.riser),
        compare("step_height", "h_steps", line[-1][1], min(limits.total, limits.total_share * B)),
        compare("lowest_tread", "b_tread", line[1][0], limits.tread_share * B, at_least=True),
    )
    return Stage("steps", (), checks)


def check_masonry_ground(study: Study, cases: Sequence[Case]) -> list[Stage]:
    """The table of dimensions says nothing of the ground. It must bear at least the mean pressure in normal times."""
    stages, B = [], study.wall.parts.base_width
    for case in (case for case in cases if case.limits.bearing == "long"):
        result, work = reactions(replace(study, notes={}), case), Working()
        if result.stability is None:
            stages.append(Stage("bearing", (), result.stopped))
            continue
        total = result.stability.resultant._replace(horizontal=0.0)
        q = work(uniform_reaction, sum_V=total.vertical, B=B)
        try:
            check = compare("bearing", "q_max", q, allowable_bearing(study, case, work, total.vertical, 0, 0), case.id)
        except OutOfRange as stop:
            check = not_checked("bearing", stop.reason, case.id)
        even = Stability(total, (), 0.0, ground=Reaction(((0.0, q), (B, q)), q))
        stages += [Stage("bearing", work.steps, (check,)), *under_base(study, replace(result, stability=even))]
    return stages
