"""Concrete put in place of the ground under the toe (置換えコンクリート)."""

from __future__ import annotations

from ...language import say
from ...model.schema.foundation import by_term
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.verdict import Check, OutOfRange, compare, failed, not_checked
from ..results import CaseResult
from ..stability.bearing import as_given
from ..stability.check import eccentricity, eccentricity_limit
from ..stability.reaction import NO_FORCE, contact_width, heel_reaction, peak_reaction, share_ahead, toe_reaction
from ..stability.sliding import friction_on_rock, sliding_factor, sliding_resistance
from .findings import Findings, SolvedWall


@formula("W_block")
def block_weight(gamma: Value, B_block: Value, z_r: Value) -> Value:
    """置換えコンクリートの自重, kN/m. Derived: geometry."""
    return gamma * B_block * z_r


@formula("H_1")
def block_push(sum_H: Value, V_1: Value, sum_V: Value) -> Value:
    """置換えコンクリートに作用する水平力, kN/m. Derived: its share of the vertical reaction."""
    return sum_H * V_1 / sum_V


@formula("d_R")
def block_resultant(V_1: Value, x_1: Value, W_block: Value, B_block: Value, H_1: Value, z_r: Value) -> Value:
    """置換えコンクリートの合力の作用位置, m. Derived: moments about its toe."""
    return (V_1 * x_1 + W_block * B_block / 2 - H_1 * z_r) / (V_1 + W_block)


def check(wall: SolvedWall) -> Findings | None:
    """The block's stability in each case, and its width."""
    study, block = wall.study, wall.study.wall.foundation.table.replacement_concrete
    if block is None:
        return None
    by_case = wall.in_each_case(lambda result: [_block_stability(study, result)])
    widest = study.rules.foundation.concrete_share * study.wall.parts.base_width
    return Findings(by_case, (Stage("block", (), (compare("block_width", "B_block", block.width, widest),)),))


def _block_stability(study: Study, result: CaseResult) -> Stage | None:
    """The replacement concrete as a body of its own, under its share of the wall's reactions."""
    case, stability, block = result.case, result.stability, study.wall.foundation.table.replacement_concrete
    if not (block and stability and stability.ground and (case.limits.bearing or case.limits.sliding)):
        return None
    work, total, B = Working(), stability.resultant, block.width + block.projection
    load, length = share_ahead(work, stability.ground, block.width)
    (start, q_1), (_, q_3) = stability.ground.ahead_of(block.width)
    centre = start + length * (q_1 + 2 * q_3) / (3 * (q_1 + q_3)) if load > 0 else 0.0
    wet = study.rules.water_unit_weight if max(case.water.front, case.water.back) > 0 else 0.0
    weight = work(block_weight, gamma=study.rules.plain_unit_weight - wet, B_block=B, z_r=block.depth)
    push = work(block_push, sum_H=total.horizontal, V_1=load, sum_V=total.vertical)
    forces = {"V_1": load, "x_1": work.given("x_1", block.projection + centre), "W_block": weight, "H_1": push}
    e = work(eccentricity, B=B, d_R=work(block_resultant, B_block=B, z_r=block.depth, **forces))
    V, checks = work.given("sum_V", load + weight), list[Check]()

    def judge(kind: str, symbol: str, value: float, limit: float, at_least: bool = False) -> None:
        checks.append(compare(kind, symbol, value, limit, case.id, "block", at_least))

    if case.limits.eccentricity:
        judge("eccentricity", "e_abs", abs(e), work(eccentricity_limit, B=B, n_e=case.limits.eccentricity))
    if case.limits.sliding and abs(push) > NO_FORCE:
        mu = friction_on_rock(study, block.friction)
        factor = work(sliding_factor, R_H=work(sliding_resistance, sum_V=V, mu=mu), sum_H=abs(push))
        judge("sliding", "F_sliding", factor, case.limits.sliding, at_least=True)
    if abs(e) >= B / 2:
        checks.append(failed("block_bearing", say("note.overturns", e=e, half=B / 2), case.id))
    elif case.limits.bearing:
        if abs(e) <= B / 6:
            peak = max(work(edge, sum_V=V, B=B, e=e) for edge in (toe_reaction, heel_reaction))
        else:
            peak = work(peak_reaction, sum_V=V, X=work(contact_width, B=B, e=e))
        try:
            judge("bearing", "q_max", peak, as_given(study, case, work, by_term(block.allowable_bearing)))
        except OutOfRange as stop:
            checks.append(not_checked("block_bearing", stop.reason, case.id))
    return Stage("block", work.steps, tuple(checks))
