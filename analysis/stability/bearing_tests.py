"""Allowable bearing from a plate load test, a Swedish sounding, or the kind of ground."""

from typing import NamedTuple

from ...language import say
from ...model.schema.foundation import PlateTestTable
from ...model.soil_map import SAME_LEVEL
from ...model.soundings import SoundedBand, Sounding, sinking_bands, weakest_bands
from ..core.context import Study
from ..core.expression import Value, minimum
from ..core.formula import Working, formula
from ..core.verdict import OutOfRange
from ..loads.cases import Case
from .bearing import allowable_from_long, ground_weights

UNTESTED = 0.25  # m: one reading. So much may lie untested between a base and the top of a sounding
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
    elif study.wall.foundation.by_soundings:
        worst = min(mean_readings(study), key=lambda mean: mean.turns)
        source = (
            ""
            if table.sounding and len(study.wall.ground.soundings) == 1
            else say("term.sounding_mean", point=worst.point, depth=rules.sounding.depth)
        )
        turns = work.given("N_sw", worst.turns, source)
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


class MeanReading(NamedTuple):
    """One point's readings, averaged over the depth that the bearing formula takes."""

    point: str
    load: float  # Wsw
    turns: float  # Nsw, each reading capped before the mean is taken


def mean_readings(study: Study) -> list[MeanReading]:
    """Under the base, at each point that reaches there. Raises OutOfRange where no point covers some of the depth."""
    rules, points = study.rules.foundation, study.wall.ground.soundings
    rule, means = rules.sounding, []
    for band in sinking_bands(points, rules.self_sinking):
        study.note("self_sinking", top=-band.top + 0.0, depth=-band.bottom, load=band.sounded.load)
    for point in [
        point for point in points if (point.end < 0 or point.firm_below) and point.level > -rule.depth
    ] or points:
        bands = _within(point, points, rule.depth)
        if (gap := -bands[0].top if bands else -max(point.level for point in points)) > UNTESTED:
            raise OutOfRange(say("note.sounding_starts_low", gap=gap))
        if not bands or sum(band.top - band.bottom for band in bands) < rule.depth - gap - SAME_LEVEL:
            raise OutOfRange(say("note.sounding_ends", point=point.name, depth=max(-point.end, 0.0), reach=rule.depth))
        if any(band.point != point.name for band in bands):
            study.note("sounding_filled_in", point=point.name, reach=rule.depth)
        load = sum(band.sounded.load * (band.top - band.bottom) for band in bands)
        turns = sum(min(band.sounded.turns, rule.most_turns) * (band.top - band.bottom) for band in bands)
        means.append(MeanReading(point.name, load / rule.depth, turns / rule.depth))
    return means


def _within(point: Sounding, points: tuple[Sounding, ...], depth: float) -> list[SoundedBand]:
    """A point's readings from the base down to a depth. Where it has none, the weakest of the others stand in."""
    own = point.bands_to(-depth)
    others = weakest_bands(points) if point.level < 0 or own[-1].bottom > -depth else []
    pieces = ((others, 0.0, point.level), (own, 0.0, -depth), (others, min(own[-1].bottom, 0.0), -depth))
    clipped = (
        band._replace(top=min(band.top, top), bottom=max(band.bottom, bottom, -depth))
        for bands, top, bottom in pieces
        for band in bands
    )
    return [band for band in clipped if band.top > band.bottom]
