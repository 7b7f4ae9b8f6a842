"""The stresses in a shear key (突起), as a cantilever under the base."""

from __future__ import annotations

from collections.abc import Sequence

from ...geom.tolerances import ROUNDING
from ...language import say
from ...model.bars import BarSet
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force, Resultant
from ..core.formula import Stage, Working, formula
from ..core.verdict import not_checked
from ..members.bar_choice import candidates
from ..members.plain_section import plain_section
from ..members.rc_section import Steel, allowable_stresses, stresses
from ..members.stresses import stress_checks
from ..results import CaseResult
from ..stability.shear_key import key_conditions, key_height, resistance_under
from ..stability.sliding import friction
from .findings import Findings, SolvedWall


@formula("H_t", "foundation.key.method")
def key_force(H_key: Value, V_1: Value, mu: Value, sum_H: Value) -> Value:
    """突起に作用する水平力, kN/m. Recalled from 道路土工 擁壁工指針; unconfirmed.

    All the resistance but the friction of the base in front of the key, scaled down to the force that acts.
    """
    return (H_key - V_1 * mu) * sum_H / H_key


@formula("M")
def key_moment(H_t: Value, h_key: Value) -> Value:
    """突起の付け根の曲げモーメント, kN·m/m. Derived: the force at the key's mid-height."""
    return H_t * h_key / 2


def check(wall: SolvedWall) -> Findings | None:
    """The key's stresses in each case, and the standard's conditions on it."""
    study = wall.study
    if not study.wall.parts.key or wall.by_table:
        return None
    study.note("key_weight")
    bars = _key_bars(study, wall.cases) if study.wall.reinforced else None
    by_case = wall.in_each_case(lambda result: [_stresses(study, result, bars)])
    limits = key_conditions(study)
    # Where the standard is not strict, a key outside its conditions is left out of sliding, and does not fail.
    shown = study.rules.foundation.key.strict or all(limit.status == "passed" for limit in limits)
    return Findings(by_case, (Stage("key_conditions", (), limits),) if shown else (), key_bars=bars)


def _key_bars(study: Study, cases: Sequence[CaseResult]) -> BarSet:
    """Those that are given, or else the lightest that pass."""
    if given := study.wall.bars.key:
        return given

    def serves(bars: BarSet) -> bool:
        """Bars hardly help where the concrete fails in shear, so that alone does not call for more."""
        stages = filter(None, (_stresses(study, result, bars) for result in cases))
        used = (each.utilisation or 0.0 for stage in stages for each in stage.checks if each.kind != "shear")
        return all(share <= study.wall.bars.most_utilisation + ROUNDING for share in used)

    options = candidates(study, "base_bottom")
    bars = next(filter(serves, options), options[-1])
    study.note("key_bars_chosen", bars=str(bars))
    return bars


def _stresses(study: Study, result: CaseResult, bars: BarSet | None) -> Stage | None:
    case, stability, work = result.case, result.stability, Working()
    if stability is None:
        return None
    total, mu = stability.resultant, friction(study, Working())
    if study.wall.foundation.soil is None or mu is None or stability.ground is None:
        reason = "note.no_reaction" if study.wall.foundation.soil else "note.key_needs_soil"
        return Stage("key", (), (not_checked("key", say(reason), case.id),))
    resistance, front = resistance_under(study, Working(), total, stability.ground, mu)
    if total.horizontal <= 0 or resistance <= front * mu:  # the formula gives the key nothing: it takes the whole
        force = work.given("H_t", abs(total.horizontal))
    else:
        force = work(key_force, H_key=resistance, V_1=front, mu=mu, sum_H=total.horizontal)
    key, height = study.wall.parts.key, work.given("h_key", key_height(study))
    width = key[-1][0] - key[0][0]
    if bars is None:
        on_key = Resultant.of([Force("", 0, 0, force, height / 2)])
        section = plain_section(study, case, work, "toe", 0.0, width, on_key, "key")
        return Stage("key", section.steps, section.checks)
    moment = work(key_moment, H_t=force, h_key=height)
    depth = study.wall.bars.centre_depth.get("base_bottom") or study.rules.centre_depth.base
    allowed = allowable_stresses(study, case.limits, "base_bottom", bars.bar.size)
    found, limits = stresses(study, work, moment, force, 1000 * width, Steel(bars.area, bars.perimeter, depth), allowed)
    return Stage("key", work.steps, stress_checks(found, limits, case.id, "key"))
