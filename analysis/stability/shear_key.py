"""Sliding with a shear key (突起): the soil in front of it shears, and the rest of the base slides on the ground."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..core.context import Study
from ..core.expression import Value, tan
from ..core.forces import Resultant
from ..core.formula import Silent, Working, formula
from ..core.verdict import Check, compare
from ..loads.cases import Case
from .reaction import Reaction, share_ahead

_PLACE_TOLERANCE = 5e-5  # of the base's width: a key typed to the millimetre may miss a third of it by so much


@formula("V_2")
def rear_share(sum_V: Value, V_1: Value) -> Value:
    """突起より後方の地盤反力, kN/m. Derived: vertical equilibrium."""
    return sum_V - V_1


@formula("H_key", "foundation.key.method")
def keyed_resistance(V_1: Value, phi: Value, V_2: Value, mu: Value, c: Value = 0, l_1: Value = 0) -> Value:
    """突起があるときの滑動抵抗力, kN/m. Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return V_1 * tan(phi) + c * l_1 + V_2 * mu


@formula("F_bare", "foundation.key.without")
def bare_factor(sum_V: Value, mu: Value, sum_H: Value) -> Value:
    """突起がないときの滑動安全率, dimensionless. 枚方市 擁壁構造設計指針 5-3(4)."""
    return sum_V * mu / sum_H


def key_height(study: Study) -> float:
    return -min(y for _, y in study.wall.parts.key)


def key_conditions(study: Study) -> tuple[Check, ...]:
    """The standard's limits on the key's height and place."""
    parts, rule = study.wall.parts, study.rules.foundation.key
    share, front, back = (value / parts.base_width for value in (key_height(study), parts.key[0][0], parts.key[-1][0]))
    checks = (
        compare("key_height", "key_share", round(share, 5), rule.heights[0], at_least=True),
        compare("key_height", "key_share", round(share, 5), rule.heights[1]),
        compare("key_place", "key_front", round(front + _PLACE_TOLERANCE, 4), rule.places[0], at_least=True),
        compare("key_place", "key_back", round(back - _PLACE_TOLERANCE, 4), rule.places[1]),
    )
    return tuple(replace(check, utilisation=None) for check in checks)


def resistance_under(
    study: Study, work: Working, total: Resultant, reaction: Reaction, mu: float
) -> tuple[float, float]:
    """The resistance with the key under a ground reaction, and the part of that reaction in front of the key."""
    front, length = share_ahead(work, reaction, study.wall.parts.key[0][0])
    (x0, q0), (x1, q1) = reaction.ends
    on_base = (q0 + q1) * (x1 - x0) / 2 if reaction.back else total.vertical
    return resistance_with_key(study, work, on_base, front, length, mu), front


def resistance_with_key(study: Study, work: Silent, on_base: Value, front: Value, length: Value, mu: float) -> Value:
    """The resistance of one keyed base or of arrays of them. `front` is the reaction over a `length` before the key."""
    soil, rule = study.wall.foundation.soil, study.rules.foundation.key
    assert soil and rule.method
    rear = work(rear_share, sum_V=on_base, V_1=front)
    bond = {"c": soil.cohesion, "l_1": length} if rule.cohesion and soil.cohesion and np.any(length) else {}
    share = study.rules.foundation.friction_share.from_n if soil.from_n else 1.0
    return work(keyed_resistance, V_1=front, phi=share * soil.friction_angle, V_2=rear, mu=mu, **bond)


def counted_resistance(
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
    resistance, _ = resistance_under(study, work, total, reaction, mu)
    if any(check.status != "passed" for check in key_conditions(study)):
        study.note("key_not_counted")
        return work.given("R_H", min(resistance, bare))
    least = study.rules.foundation.key.without
    if least and case.limits.sliding and case.limits.bearing == "long":
        factor = work(bare_factor, sum_V=total.vertical, mu=mu, sum_H=total.horizontal)
        checks.append(compare("without_key", "F_bare", factor, least, case.id, at_least=True))
    return resistance
