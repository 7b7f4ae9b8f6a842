"""Whether a wall's soundings go deep enough, and agree with what else the project says of its ground."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.pile_soils import BOUNDARY
from ...model.soil_map import SAME_LEVEL
from ...model.soundings import FULL_LOAD, Sounding
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.verdict import Check, OutOfRange, not_checked
from ..results import CaseResult
from ..stability.bearing_tests import from_sounding, mean_readings
from .findings import Findings, SolvedWall

_HARD_STRATUM = 0.75  # m, three readings: a rod that laboured through less may have met a stone
_SAME_STOP = 1.0  # m: rods that stop within this of each other have met one stratum


@formula("q_sunk", "foundation.sounding_estimates.bearing")
def bearing_with_load(r_load: Value, W_sw: Value, r: Value, N_sw: Value) -> Value:
    """自沈荷重を考慮した許容支持力度, kN/m². Recalled from 小規模建築物基礎設計指針; unconfirmed."""
    return r_load * W_sw + r * N_sw


def check(wall: SolvedWall) -> Findings | None:
    study = wall.study
    if not study.wall.ground.soundings:
        return None
    doubts = (*_too_shallow(study), *_soft_behind(study), *_higher_water(study))
    table = study.wall.foundation.table
    rests = not (table.plate_test or table.replacement or study.wall.piles or wall.works.raft)
    by_case = wall.in_each_case(lambda result: [_bears_less(study, result)]) if rests else {}
    return Findings(by_case, (Stage("soundings", (), doubts),) if doubts else ())


def _too_shallow(study: Study) -> Iterator[Check]:
    """The notice looks for layers that sink down to a depth. A rod that a hard stratum has stopped needs to go no
    further, and nor does one under which a boring log or the project's layers go on."""
    rules, ground = study.rules.foundation, study.wall.ground
    reach = max((depth for depth, _ in rules.self_sinking), default=0.0)
    short = [point for point in ground.soundings if not point.firm_below and -point.end < reach - SAME_LEVEL]
    stopped = [one for one in short if one.end < 0 and one.readings[-1].sounded.turns >= rules.sounding.most_turns]
    hard = [point.end for point in stopped if _met_a_stratum(point, stopped, rules.sounding.most_turns)]
    for point in short:
        below = ground.soil_map.column(0.0, min(point.end, 0.0), -reach)
        described = all(any(band.soil == layer.soil for layer in ground.layers) for band in below)
        shown = len(short) < len(ground.soundings) or any(end <= point.end + _SAME_STOP for end in hard)
        place = {"point": point.name, "depth": max(-point.end, 0.0), "reach": reach}
        if described or (point in stopped and shown):
            study.note("sounding_point_short", **place)
        elif point.own:
            yield not_checked("soundings", say("note.sounding_short", **place))
        else:
            yield not_checked("soundings", say(f"note.sounding_{'on_stone' if point in stopped else 'ends'}", **place))


def _met_a_stratum(point: Sounding, stopped: Sequence[Sounding], hard_turns: float) -> bool:
    """Whether a stopped rod shows more than a stone: by how far it laboured, or by another that stopped as deep."""
    if point.readings[-1].obstacle:
        return False
    hard = list(takewhile(lambda band: band.sounded.turns >= hard_turns, reversed(point.bands)))
    others = (other for other in stopped if other is not point and not other.readings[-1].obstacle)
    thick = hard[-1].top - point.end >= _HARD_STRATUM - SAME_LEVEL
    return thick or any(abs(other.end - point.end) <= _SAME_STOP for other in others)


def _soft_behind(study: Study) -> Iterator[Check]:
    """Where the rod sank in ground that the wall is to retain, the project must say whether that ground stays."""
    front, crest = study.wall.ground.front_contact[1], study.wall.parts.height
    for point in study.wall.ground.soundings:
        if point.retained is None and (point.x is None or point.x > 0):
            sinking = (band for band in point.bands if band.sounded.sinks)
            sunk = sum(max(min(band.top, crest) - max(band.bottom, front), 0.0) for band in sinking)
            if sunk > 2 * BOUNDARY + SAME_LEVEL:
                yield not_checked("soundings", say("note.sounding_soft_behind", point=point.name, thickness=sunk))


def _higher_water(study: Study) -> Iterator[Check]:
    ground = study.wall.ground
    for point in ground.soundings:
        if point.water_depth is not None:
            level, (left, right) = (
                point.level - point.water_depth,
                sorted((point.x or 0.0, study.wall.parts.base_width)),
            )
            if level > ground.groundwater.highest(min(left, 0.0), right) + BOUNDARY:
                level += study.wall.frame.toe[1]
                yield not_checked("soundings", say("note.sounding_water_higher", point=point.name, level=level))


def _bears_less(study: Study, result: CaseResult) -> Stage | None:
    """Where the readings do not bear the lasting pressure, although the wall's allowable bearing does.

    That bearing may have been given. Or it is the notice's, whose constant goes to any ground, however light the load
    under which the rod sank.
    """
    case, stability, rules, work = result.case, result.stability, study.rules.foundation, Working()
    if not (stability and stability.ground and case.limits.bearing == "long"):
        return None
    try:
        means = mean_readings(replace(study, notes={}))
    except OutOfRange:  # the bearing check gives the reason, if it rests on them
        return None
    worst, peak = min(means, key=lambda mean: mean.turns), stability.ground.peak
    most = work(from_sounding, q_0=rules.sounding.base, r=rules.sounding.per_turn, N_sw=worst.turns)
    if peak > most:
        if study.wall.foundation.by_soundings:  # the bearing check fails
            return None
        reason = say("note.sounding_bears_less", point=worst.point, most=most, pressure=peak)
        return Stage("soundings", work.steps, (not_checked("soundings", reason, case.id),))
    if all(mean.load >= FULL_LOAD - ROUNDING for mean in means):
        return None
    (per_load, per_turn), work = rules.sounding_estimates.bearing, Working()
    worst = min(means, key=lambda mean: per_load * mean.load + per_turn * mean.turns)
    if peak <= (most := work(bearing_with_load, r_load=per_load, W_sw=worst.load, r=per_turn, N_sw=worst.turns)):
        return None
    reason = say("note.sounding_too_soft", point=worst.point, load=worst.load, most=most)
    return Stage("soundings", work.steps, (not_checked("soundings", reason, case.id),))
