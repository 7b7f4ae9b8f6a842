"""Ground replaced or improved under the base (置換え基礎), and concrete put in its place under the toe."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...language import say
from ...model.schema.foundation import by_term
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.verdict import Check, OutOfRange, compare, failed, not_checked
from ..results import CaseResult, Replaced
from ..stability.bearing import as_given
from ..stability.check import eccentricity, eccentricity_limit
from ..stability.reaction import contact_width, heel_reaction, peak_reaction, toe_reaction
from ..stability.sliding import share_ahead, sliding_factor, sliding_resistance
from .lower_soils import Bed, check_bed, check_lower_soils, spread_width

_DEEPEST, _STEP = 10.0, 0.1  # m: the depths that are tried


def check_replacement(study: Study, cases: Sequence[CaseResult]) -> tuple[list[list[Stage]], Stage, Replaced]:
    """Each case's checks of the natural soils, and the least depth and width that pass them all."""
    table, parts, work = study.wall.foundation.table.replacement, study.wall.parts, Working()
    assert table
    study.note("replacement")
    start = math.ceil(-min(y for _, y in parts.outline) / _STEP - 1e-9)  # a key stays inside it
    depths = (round(step * _STEP, 1) for step in range(start, round(_DEEPEST / _STEP) + 1))
    least = next((depth for depth in depths if _passes(study, cases, depth, table.width)), None)
    depth = table.depth if table.depth is not None else _DEEPEST if least is None else least
    spread = {"B": parts.base_width, "theta_spread": study.rules.foundation.spread_angle}
    least_width, checks = None, []
    if least is None:
        checks += [failed("replacement", say("note.no_depth_passes", depth=_DEEPEST))] * (table.depth is None)
    else:
        least_width = work(spread_width, z_r=work.given("z_least", least), **spread)
        least_width = min(least_width, table.width or math.inf)
    width = table.width or math.ceil(spread_width(z_r=depth, **spread) / _STEP - 1e-9) * _STEP
    if table.depth is None or table.width is None:
        study.note("replacement_chosen", depth=depth, width=width)
    checks += [compare("replacement", "z_r", depth, round(start * _STEP, 1), at_least=True)] * bool(start)
    stages = [list(_natural_soil(study, result, depth, width)) for result in cases]
    work.given("B_spread", width)
    return stages, Stage("replacement", work.steps, tuple(checks)), Replaced(depth, width, least, least_width)


def _passes(study: Study, cases: Sequence[CaseResult], depth: float, width: float | None) -> bool:
    quiet = replace(study, notes={})  # what is said of a depth that is only tried belongs in no report
    stages = (stage for result in cases for stage in _natural_soil(quiet, result, depth, width or math.inf))
    return all(check.status == "passed" for stage in stages for check in stage.checks)


def _natural_soil(study: Study, result: CaseResult, depth: float, width: float) -> Iterator[Stage]:
    """The soil that the replacement names, and then any of the ground's that may be weaker."""
    foundation, B = study.wall.foundation, study.wall.parts.base_width
    table = foundation.table.replacement
    assert table
    gamma = table.unit_weight or (foundation.soil.unit_weight if foundation.soil else 0.0)
    reach = spread_width(B=B, z_r=depth, theta_spread=study.rules.foundation.spread_angle)
    bed, given = Bed(depth, min(width, reach), gamma), by_term(table.allowable_bearing)
    if stage := check_bed(study, result, bed, given or foundation.natural_soil):
        yield stage
    yield from check_lower_soils(study, result, bed, foundation.natural_soil, bool(given))


@formula("W_block")
def block_weight(gamma: Value, B_block: Value, z_r: Value) -> Value:
    return gamma * B_block * z_r


@formula("H_1")
def block_push(sum_H: Value, V_1: Value, sum_V: Value) -> Value:
    return sum_H * V_1 / sum_V


@formula("d_R")
def block_resultant(V_1: Value, x_1: Value, W_block: Value, B_block: Value, H_1: Value, z_r: Value) -> Value:
    return (V_1 * x_1 + W_block * B_block / 2 - H_1 * z_r) / (V_1 + W_block)


def check_block(study: Study, result: CaseResult) -> Stage | None:
    """The replacement concrete as a body of its own, under its share of the wall's reactions."""
    case, stability, block = result.case, result.stability, study.wall.foundation.table.replacement_concrete
    if not (block and stability and stability.ground and (case.limits.bearing or case.limits.sliding)):
        return None
    work, total, B = Working(), stability.resultant, block.width + block.projection
    load, length = share_ahead(work, stability.ground, block.width)
    (start, q_1), (_, q_3) = stability.ground.ahead_of(block.width)
    centre = start + length * (q_1 + 2 * q_3) / (3 * (q_1 + q_3)) if load > 0 else 0.0
    wet = study.rules.water_unit_weight * (max(case.water.front, case.water.back) > 0)
    weight = work(block_weight, gamma=study.rules.plain_unit_weight - wet, B_block=B, z_r=block.depth)
    push = work(block_push, sum_H=total.horizontal, V_1=load, sum_V=total.vertical)
    forces = {"V_1": load, "x_1": work.given("x_1", block.projection + centre), "W_block": weight, "H_1": push}
    e = work(eccentricity, B=B, d_R=work(block_resultant, B_block=B, z_r=block.depth, **forces))
    V, checks = work.given("sum_V", load + weight), list[Check]()

    def judge(kind: str, symbol: str, value: float, limit: float, at_least: bool = False) -> None:
        checks.append(compare(kind, symbol, value, limit, case.id, "block", at_least))

    if case.limits.eccentricity:
        judge("eccentricity", "e_abs", abs(e), work(eccentricity_limit, B=B, n_e=case.limits.eccentricity))
    if case.limits.sliding and abs(push) > 1e-9:
        factor = work(sliding_factor, R_H=work(sliding_resistance, sum_V=V, mu=block.friction), sum_H=abs(push))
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
