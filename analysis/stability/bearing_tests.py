"""Allowable bearing from a plate load test, a Swedish sounding, or the kind of ground."""

from __future__ import annotations

from ...language import say
from ...model.schema.foundation import PlateTestTable
from ..core.context import Study
from ..core.expression import Value, minimum
from ..core.formula import Working, formula
from ..core.verdict import OutOfRange
from ..loads.cases import Case
from .bearing import allowable_from_long, ground_weights

_SHORT = 2.0  # the notice's own increase for the short term


@formula("q_plate", "foundation.plate_factors")
def lesser_load(q_yield: Value, q_failure: Value) -> Value:
    """平板載荷試験による支持力度, kN/m². 仙台市 第3章 3(1)イ."""
    return minimum(q_yield / 2, q_failure / 3)


@formula("q_plate", "foundation.plate_factors")
def half_yield(q_yield: Value) -> Value:
    """降伏荷重度の 1/2, kN/m². 仙台市 第3章 3(1)イ."""
    return q_yield / 2


@formula("q_plate", "foundation.plate_factors")
def third_of_failure(q_failure: Value) -> Value:
    """極限応力度の 1/3, kN/m². 仙台市 第3章 3(1)イ."""
    return q_failure / 3


@formula("q_a", "foundation.plate_factors")
def from_plate(q_plate: Value, N_plate: Value, gamma_2: Value, D_f: Value, increase: Value = 1) -> Value:
    """平板載荷試験による許容応力度, kN/m². 仙台市 第3章 3(1)イ."""
    return increase * q_plate + N_plate * gamma_2 * D_f / 3


@formula("q_long", "foundation.sounding")
def from_sounding(q_0: Value, r: Value, N_sw: Value) -> Value:
    """スウェーデン式サウンディングによる許容応力度, kN/m². 枚方市 擁壁構造設計指針 5-2(2)."""
    return q_0 + r * N_sw


def from_tests(study: Study, case: Case, work: Working) -> float:
    table, rules, term = study.wall.foundation.table, study.rules.foundation, case.limits.bearing or "long"
    increase = study.rules.bearing.from_long.get(term)
    if increase is None:
        raise OutOfRange(say("note.no_bearing", term=term))
    if table.plate_test:
        terms = _plate(study, case, work, table.plate_test)
        if term == "short":  # only the tested part is increased
            return work(from_plate, increase=min(increase, _SHORT), **terms)
        long = work(from_plate, "q_long", **terms)
    elif table.sounding:
        turns = work.given("N_sw", _mean_turns(study, table.sounding))
        long = work(from_sounding, q_0=rules.sounding.base, r=rules.sounding.per_turn, N_sw=turns)
    else:
        assert table.ground_type
        listed = rules.ground_tables[rules.ground_table][table.ground_type]
        long = work.given("q_long", listed, say("term.by_ground_type", kind=table.ground_type))
        study.note("bearing_by_type", kind=table.ground_type)
    return work(allowable_from_long, increase=increase, q_long=long)


def _plate(study: Study, case: Case, work: Working, test: PlateTestTable) -> dict[str, float]:
    if test.yield_load and test.ultimate_load:
        load = work(lesser_load, q_yield=test.yield_load, q_failure=test.ultimate_load)
    elif test.ultimate_load:
        load = work(third_of_failure, q_failure=test.ultimate_load)
    else:
        load = work(half_yield, q_yield=test.yield_load)
    ground = ground_weights(study, case, study.wall.foundation.soil or study.wall.ground.soil, work)
    kind = say("term.by_ground_type", kind=test.ground)
    factor = work.given("N_plate", study.rules.foundation.plate_factors[test.ground], kind)
    return {"q_plate": load, "N_plate": factor, "gamma_2": ground["gamma_2"], "D_f": ground["D_f"]}


def _mean_turns(study: Study, readings: list[tuple[float, float, float]]) -> float:
    """Each reading is capped before the mean is taken."""
    rules, total, top = study.rules.foundation, 0.0, 0.0
    rule = rules.sounding
    for depth, load, turns in readings:
        total += min(turns, rule.most_turns) * max(min(depth, rule.depth) - top, 0.0)
        if not turns and any(top < reach and load <= limit for reach, limit in rules.self_sinking):
            study.note("self_sinking", top=top, depth=depth, load=load)
        top = depth
    if top < (reach := max((reach for reach, _ in rules.self_sinking), default=0.0)):
        study.note("sounding_short", depth=top, reach=reach)
    return total / rule.depth
