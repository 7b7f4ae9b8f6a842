"""What the ground allows one pile to be pushed and pulled with."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...language import Text, say
from ...model.pile_soils import SiteLayer
from ...model.rules.general import Term
from ...model.rules.piles import PileMethod, PileRules
from ...model.schema.piles import PileLayerTable
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Step, Working, formula
from ..loads.cases import Limits
from .shaft import SAME_LENGTH, piles_of, rules_of, shaft_of, strata

_ENTERED = 1e-6  # m: a tip that only rests on a stratum is not in it


@formula("R_tip")
def tip_capacity(q_tip: Value, D_pile: Value) -> Value:
    """先端支持力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return q_tip * math.pi * D_pile**2 / 4


@formula("R_skin")
def skin_capacity(D_pile: Value, sum_Lf: Value) -> Value:
    """周面摩擦力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return math.pi * D_pile * sum_Lf


@formula("R_push")
def ultimate_push(R_tip: Value, R_skin: Value) -> Value:
    """極限支持力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return R_tip + R_skin


@formula("R_allowed", "piles.push_safety")
def allowable_push(R_push: Value, W_soil: Value, n_safety: Value, W_pile: Value) -> Value:
    """許容押込み支持力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return (R_push - W_soil) / n_safety + W_soil - W_pile


@formula("P_allowed", "piles.pull_safety")
def allowable_pull(R_skin: Value, n_safety: Value, W_pulled: Value) -> Value:
    """許容引抜き力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return R_skin / n_safety + W_pulled


class Capacity(NamedTuple):
    """What one pile may carry, in kN."""

    frictions: tuple[float, ...]  # f of each layer along the pile, kN/m²
    tip: float
    skin: float
    weight: float
    push: float
    pull: float
    doubt: Text | None  # why the tip does not count, where it was meant to
    steps: tuple[Step, ...]


def term_of(limits: Limits) -> Term:
    """The term of a case's safety factors. Piles are checked even where the standard asks nothing of a spread base."""
    return limits.bearing or ("short" if limits.seismic else "long")


def skin_friction(rules: PileRules, method: PileMethod, layer: PileLayerTable) -> float:
    if isinstance(layer, SiteLayer) and layer.sinks:
        return 0.0
    if layer.skin_friction is not None:
        return layer.skin_friction
    if isinstance(layer, SiteLayer) and layer.either:
        kinds = ({"either": False}, {"either": False, "kind": "sand", "cohesion": None})
        return min(skin_friction(rules, method, layer.model_copy(update=kind)) for kind in kinds)
    per_blow, most = (method.clay_friction if layer.kind == "clay" else method.sand_friction) or (0.0, 0.0)
    if layer.cohesion is not None:
        return min(layer.cohesion, most)
    return 0.0 if layer.kind == "clay" and layer.n_value <= rules.soft_clay_n else min(per_blow * layer.n_value, most)


def _tip_resistance(method: PileMethod, layer: PileLayerTable) -> float | None:
    """qd in one layer; None for a layer that is no bearing layer."""
    if layer.kind == "clay":
        rule = method.clay_tip
        return rule[1] * 2 * layer.cohesion if rule and layer.cohesion and layer.n_value >= rule[0] else None
    for rule in (method.gravel_tip, method.sand_tip) if layer.kind == "gravel" else (method.sand_tip,):
        if rule and layer.n_value >= rule.least_n:
            return min(rule.per_n * layer.n_value, rule.most) if rule.per_n else rule.most
    return None


def _under_tip(study: Study, work: Working, seismic: bool) -> float | None:
    """qd; None where the tip is in no bearing stratum, whatever value is given for it.

    The standard's value is the least of any layer about the tip, so that a thin or barely entered one is not relied
    on. A given value allows for how far the tip enters, but not for what lies under it.
    """
    piles, rules = piles_of(study), rules_of(study)
    given = piles.given
    if given.tip_resistance == 0 or (given.tip_resistance is None and given.support == "friction"):
        return work.given("q_tip", 0.0)
    above, below = (reach * given.diameter for reach in rules.bearing_layer)
    near = [layer for _, _, layer in strata(piles, given.length - max(above, _ENTERED), given.length + below)]
    if sum(layer.thickness for layer in given.layers) < given.length + below - SAME_LENGTH:
        study.note("pile_log_ends", depth=given.length + below)
    factor = min(layer.seismic_factor for layer in near) if seismic else 1.0
    if given.tip_resistance is None:
        found = [_tip_resistance(rules.methods[piles.method], layer) for layer in near]
        return None if None in found else work.given("q_tip", factor * min(filter(None, found)))
    if all(_bears(study, layer) for _, _, layer in strata(piles, given.length - _ENTERED, given.length + below)):
        return work.given("q_tip", factor * given.tip_resistance, say("term.pile_given"))
    return None


def _bears(study: Study, layer: PileLayerTable) -> bool:
    least = rules_of(study).bearing_n
    return layer.n_value >= (least.clay if layer.kind == "clay" else least.sand)


def displaced_soil(study: Study, top: float = 0.0) -> float:
    """The effective weight of the soil whose place one pile takes from some depth down, kN."""
    piles = piles_of(study)
    given, L = piles.given, piles.given.length
    wet = 0.0 if given.water_depth is None else max(L - max(given.water_depth, top), 0.0)
    total = sum(thickness * layer.unit_weight for _, thickness, layer in strata(piles, top, L))
    return math.pi * given.diameter**2 / 4 * max(total - study.rules.water_unit_weight * wet, 0)


def _weights(study: Study) -> tuple[float, float, float]:
    """Effective weights: the soil displaced, the pile with the soil in it, and the bare pile.

    With no water level given, the ground is dry for pushing and flooded for pulling, the worse for each.
    For pulling, any higher water that the ground has counts too.
    """
    piles, rules, area = piles_of(study), rules_of(study), shaft_of(study).area
    given, water = piles.given, study.rules.water_unit_weight
    gross, L = math.pi * given.diameter**2 / 4, given.length
    wet = 0.0 if given.water_depth is None else max(L - given.water_depth, 0.0)
    soil = displaced_soil(study)
    dry = area * L * (rules.pipe.unit_weight if given.type == "steel" else rules.unit_weight)
    pushed = dry - area * water * wet + (1 - area / gross) * soil
    levels = (study.wall.ground.groundwater.level(row.x, seismic) for row in piles.rows for seismic in (False, True))
    lifted = L if given.water_depth is None else min(max(wet, L + max(levels)), L)
    return soil, pushed, dry - area * water * lifted


def capacity_of(study: Study, limits: Limits) -> Capacity:
    term = term_of(limits)
    return study.once(("pile capacity", term, limits.seismic), lambda: _capacity(study, term, limits.seismic))


def _capacity(study: Study, term: Term, seismic: bool) -> Capacity:
    piles, rules, work = piles_of(study), rules_of(study), Working()
    given, along = piles.given, strata(piles, 0.0, piles.given.length)
    frictions = tuple(
        skin_friction(rules, rules.methods[piles.method], layer) * (layer.seismic_factor if seismic else 1.0)
        for _, _, layer in along
    )
    total = work.given("sum_Lf", sum(item.thickness * f for item, f in zip(along, frictions, strict=True)))
    skin = work(skin_capacity, D_pile=given.diameter, sum_Lf=total)
    soil, weight, bare = map(work.given, ("W_soil", "W_pile", "W_pulled"), _weights(study))
    doubt, support = None, given.support
    if (q_tip := _under_tip(study, work, seismic)) is None:
        reach = {"above": 0.0 if given.tip_resistance else rules.bearing_layer[0], "below": rules.bearing_layer[1]}
        doubt, support = say("note.pile_no_bearing_layer", **reach), "friction"
        study.notes[doubt] = None
        q_tip = work.given("q_tip", 0.0, say("term.pile_no_bearing_layer"))
    tip = work(tip_capacity, q_tip=q_tip, D_pile=given.diameter)
    ultimate, safety = work(ultimate_push, R_tip=tip, R_skin=skin), getattr(rules.push_safety[support], term)
    # The formula gives back the soil's weight, which must not lift a weak pile above what the ground can carry.
    push = work(allowable_push, R_push=ultimate, W_soil=min(soil, ultimate), n_safety=safety, W_pile=weight)
    pull = work(allowable_pull, R_skin=skin, n_safety=getattr(rules.pull_safety, term), W_pulled=bare)
    return Capacity(frictions, tip, skin, weight, push, pull, doubt, work.steps)
