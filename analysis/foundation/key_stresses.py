"""A shear key (突起): the soil in front of it shears through itself, and the rest of the base slides on the ground."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...language import say
from ...model.bars import BarSet
from ..core.context import Study
from ..core.expression import Value, tan
from ..core.forces import Force, Resultant
from ..core.formula import Silent, Stage, Working, formula
from ..core.verdict import Check, compare, not_checked
from ..loads.cases import Case
from ..members.bar_choice import candidates
from ..members.plain_section import plain_section
from ..members.rc_section import Steel, allowable_stresses, stresses
from ..members.stresses import stress_checks
from ..results import CaseResult
from ..stability.reaction import Reaction
from ..stability.sliding import friction, share_ahead


@formula("V_2")
def rear_share(sum_V: Value, V_1: Value) -> Value:
    return sum_V - V_1


@formula("H_key", "foundation.key.method")
def keyed_resistance(V_1: Value, phi: Value, V_2: Value, mu: Value, c: Value = 0, l_1: Value = 0) -> Value:
    return V_1 * tan(phi) + c * l_1 + V_2 * mu


@formula("F_bare", "foundation.key.without")
def bare_factor(sum_V: Value, mu: Value, sum_H: Value) -> Value:
    return sum_V * mu / sum_H


@formula("H_t", "foundation.key.method")
def key_force(H_key: Value, V_1: Value, mu: Value, sum_H: Value) -> Value:
    """All the resistance but the friction of the base in front of the key, scaled down to the force that acts."""
    return (H_key - V_1 * mu) * sum_H / H_key


@formula("M")
def key_moment(H_t: Value, h_key: Value) -> Value:
    return H_t * h_key / 2


def _height(study: Study) -> float:
    return -min(y for _, y in study.wall.parts.key)


def conditions(study: Study) -> tuple[Check, ...]:
    parts, rule = study.wall.parts, study.rules.foundation.key
    share, front, back = (value / parts.base_width for value in (_height(study), parts.key[0][0], parts.key[-1][0]))
    checks = (
        compare("key_height", "key_share", round(share, 5), rule.heights[0], at_least=True),
        compare("key_height", "key_share", round(share, 5), rule.heights[1]),
        compare("key_place", "key_front", round(front + 5e-5, 4), rule.places[0], at_least=True),
        compare("key_place", "key_back", round(back - 5e-5, 4), rule.places[1]),
    )
    return tuple(replace(check, utilisation=None) for check in checks)


def _resistance(study: Study, work: Working, total: Resultant, reaction: Reaction, mu: float) -> tuple[float, float]:
    """With the key; and the reaction in front of it."""
    front, length = share_ahead(work, reaction, study.wall.parts.key[0][0])
    (x0, q0), (x1, q1) = reaction.ends
    on_base = (q0 + q1) * (x1 - x0) / 2 if reaction.back else total.vertical
    return resistance_with_key(study, work, on_base, front, length, mu), front


def resistance_with_key(study: Study, work: Silent, on_base: Value, front: Value, length: Value, mu: float) -> Value:
    """`front` is the reaction ahead of the key, over a `length`. For one wall or for arrays of them."""
    soil, rule = study.wall.foundation.soil, study.rules.foundation.key
    assert soil and rule.method
    rear = work(rear_share, sum_V=on_base, V_1=front)
    bond = {"c": soil.cohesion, "l_1": length} if rule.cohesion and soil.cohesion and np.any(length) else {}
    share = study.rules.foundation.friction_share.from_n if soil.from_n else 1.0
    return work(keyed_resistance, V_1=front, phi=share * soil.friction_angle, V_2=rear, mu=mu, **bond)


def with_key(
    study: Study,
    case: Case,
    work: Working,
    total: Resultant,
    reaction: Reaction,
    mu: float,
    bare: float,
    checks: list[Check],
) -> float:
    """The sliding resistance. A key outside the standard's conditions adds nothing to `bare`, that without it."""
    if study.wall.foundation.soil is None:
        return bare
    resistance, _ = _resistance(study, work, total, reaction, mu)
    if any(check.status != "passed" for check in conditions(study)):
        study.note("key_not_counted")
        return work.given("R_H", min(resistance, bare))
    least = study.rules.foundation.key.without
    if least and case.limits.sliding and case.limits.bearing == "long":
        factor = work(bare_factor, sum_V=total.vertical, mu=mu, sum_H=total.horizontal)
        checks.append(compare("without_key", "F_bare", factor, least, case.id, at_least=True))
    return resistance


def check_key(study: Study, cases: Sequence[CaseResult]) -> tuple[list[Stage | None], BarSet | None]:
    """The key's stresses in each case, with the lightest bars that pass unless they are given."""
    study.note("key_weight")
    wall = study.wall
    if not wall.reinforced:
        return [_stresses(study, result, None) for result in cases], None
    options = [wall.bars.key] if wall.bars.key else candidates(study, "base_bottom")

    def serves(bars: BarSet) -> bool:
        """Bars hardly help where the concrete fails in shear, so that alone does not call for more."""
        stages = filter(None, (_stresses(study, result, bars) for result in cases))
        return all(check.status != "failed" or check.kind == "shear" for stage in stages for check in stage.checks)

    bars = next(filter(serves, options), options[-1])
    if not wall.bars.key:
        study.note("key_bars_chosen", bars=str(bars))
    return [_stresses(study, result, bars) for result in cases], bars


def _stresses(study: Study, result: CaseResult, bars: BarSet | None) -> Stage | None:
    case, stability, work = result.case, result.stability, Working()
    if stability is None:
        return None
    total, mu = stability.resultant, friction(study, Working())
    if study.wall.foundation.soil is None or mu is None or stability.ground is None:
        reason = "note.no_reaction" if study.wall.foundation.soil else "note.key_needs_soil"
        return Stage("key", (), (not_checked("key", say(reason), case.id),))
    resistance, front = _resistance(study, Working(), total, stability.ground, mu)
    if total.horizontal <= 0 or resistance <= front * mu:  # the formula gives the key nothing: it takes the whole
        force = work.given("H_t", abs(total.horizontal))
    else:
        force = work(key_force, H_key=resistance, V_1=front, mu=mu, sum_H=total.horizontal)
    key, height = study.wall.parts.key, work.given("h_key", _height(study))
    width = key[-1][0] - key[0][0]
    if bars is None:
        section = plain_section(
            study, case, "key", "toe", 0.0, width, Resultant.of([Force("", 0, 0, force, height / 2)])
        )
        return Stage("key", (*work.steps, *section.steps), section.checks)
    moment = work(key_moment, H_t=force, h_key=height)
    depth = study.wall.bars.centre_depth.get("base_bottom") or study.rules.centre_depth.base
    allowed = allowable_stresses(study, case.limits, "base_bottom", bars.bar.size)
    found, limits = stresses(study, work, moment, force, 1000 * width, Steel(bars.area, bars.perimeter, depth), allowed)
    return Stage("key", work.steps, stress_checks(found, limits, case.id, "key"))
