"""What the ground allows a small steel pipe pile (小口径鋼管杭) to carry."""

from __future__ import annotations

from ...language import say
from ...model.pile_soils import SiteLayer
from ...model.rules.general import Term
from ...model.rules.piles import SmallPileRules
from ...model.schema.piles import PileLayerTable
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Working, formula
from ..loads.cases import Limits
from .capacity import Capacity, allowable_pull, skin_capacity, term_of, tip_capacity, ultimate_push
from .shaft import SAME_LENGTH, PileStratum, piles_of, rules_of, shaft_of, strata


@formula("q_tip", "piles.small.sand_tip")
def tip_in_sand(r_wing: Value, alpha_tip: Value, N_tip: Value) -> Value:
    """砂質土の先端支持力度, kN/m². Recalled from 小規模建築物基礎設計指針; unconfirmed."""
    return r_wing * alpha_tip * N_tip


@formula("q_tip", "piles.small.clay_tip")
def tip_in_clay(r_wing: Value, alpha_tip: Value, c: Value) -> Value:
    """粘性土の先端支持力度, kN/m². Recalled from 小規模建築物基礎設計指針; unconfirmed."""
    return r_wing * alpha_tip * c


@formula("R_allowed", "piles.small.push_safety")
def small_pile_push(R_push: Value, n_safety: Value) -> Value:
    """地盤から決まる許容支持力, kN. Recalled from 小規模建築物基礎設計指針; unconfirmed."""
    return R_push / n_safety


def sinks(rule: SmallPileRules, layer: PileLayerTable) -> bool:
    """Whether the rod sank in a layer, or would by its N."""
    soft = rule.sinking_n.clay if layer.kind == "clay" else rule.sinking_n.sand
    if isinstance(layer, SiteLayer) and (layer.sinks or layer.sounded):
        return layer.sinks
    return layer.n_value <= soft


def _cohesion(study: Study, layer: PileLayerTable) -> float:
    return study.rules.from_n.cohesion * layer.n_value if layer.cohesion is None else layer.cohesion


def _as_kinds(layer: PileLayerTable) -> tuple[bool, bool]:
    """Whether it may be sand, and whether clay."""
    return layer.kind != "clay" or (isinstance(layer, SiteLayer) and layer.either), layer.kind == "clay"


def full_frictions(study: Study, layer: PileLayerTable) -> list[float]:
    """τ as each kind of soil that the layer may be."""
    rule, (sand, clay) = rules_of(study).small, _as_kinds(layer)
    in_sand, in_clay = (
        rule.sand_friction * min(layer.n_value, rule.most_n),
        min(_cohesion(study, layer), rule.most_friction),
    )
    return [*([in_sand] if sand else []), *([in_clay] if clay else [])]


def _friction(study: Study, stratum: PileStratum) -> float:
    """None in ground that sinks or may liquefy. A wing loosens the ground that it has passed through."""
    rule, layer = rules_of(study).small, stratum.layer
    own = min(full_frictions(study, layer)) * (rule.wing_friction if piles_of(study).given.wing else 1.0)
    share = 0.0 if sinks(rule, layer) else 1 - _liquefied_share(study, stratum)
    return share * (own if layer.skin_friction is None else layer.skin_friction)


def _liquefied_share(study: Study, stratum: PileStratum) -> float:
    """Of its thickness. Ground whose FL is 1 or less counts even where it is too deep or too firm to have a DE."""
    top, thickness, layer = stratum
    liquefied = (one for one in study.weakening.between(-top, -top - thickness) if one.factor <= 1)
    return 1.0 if layer.seismic_factor < 1 else min(sum(one.top - one.bottom for one in liquefied) / thickness, 1.0)


def bearing_stratum(study: Study) -> list[PileStratum]:
    """The layers about the tip, if they lie in a stratum that is firm enough and is known to be thick enough."""
    piles, rule = piles_of(study), rules_of(study).small
    given, run = piles.given, list[PileStratum]()
    for stratum in strata(piles, 0.0, known_depth(study)):
        layer = stratum.layer
        if layer.n_value >= rule.bearing_n and not (sinks(rule, layer) or _liquefied_share(study, stratum)):
            run.append(stratum)
        elif stratum.top < given.length:
            run = []
        else:
            break
    above, below = (reach * given.tip_diameter for reach in rules_of(study).bearing_layer)
    top, bottom = (run[0].top, run[-1].top + run[-1].thickness) if run else (0.0, 0.0)
    spare = min(given.length - above - top, bottom - given.length - below, bottom - top - rule.bearing_thickness)
    return strata(piles, given.length - above, given.length + below) if run and spare > -SAME_LENGTH else []


def known_depth(study: Study) -> float:
    """How deep the layers are known. Where soundings give them, that is as deep as the shortest went."""
    layers = piles_of(study).given.layers
    ends = [-point.end for point in study.wall.ground.soundings if not point.firm_below]
    sounded = isinstance(layers[-1], SiteLayer) and layers[-1].sounded
    return min(sum(layer.thickness for layer in layers), *(ends if sounded and ends else [float("inf")]))


def _under_tip(study: Study, work: Working) -> float | None:
    """qd of the weakest layer about the tip; None where that is in no bearing stratum."""
    given, rule = piles_of(study).given, rules_of(study).small
    if given.tip_resistance == 0 or (given.tip_resistance is None and given.support == "friction"):
        return work.given("q_tip", 0.0)
    if not (near := bearing_stratum(study)):
        return None
    if given.tip_resistance:
        return work.given("q_tip", given.tip_resistance, say("term.pile_given"))
    ways, share = [], {"r_wing": rule.wing_share if given.wing else 1.0}
    for _, _, layer in near:
        (sand, clay), blows = _as_kinds(layer), min(layer.n_value, rule.most_n)
        cohesion = min(_cohesion(study, layer), rule.most_cohesion)
        ways += [(tip_in_sand, {"alpha_tip": rule.sand_tip, "N_tip": blows})] if sand else []
        ways += [(tip_in_clay, {"alpha_tip": rule.clay_tip, "c": cohesion})] if clay else []
    way, terms = min(ways, key=lambda own: own[0](**share, **own[1]))
    return work(way, **share, **terms)


def small_capacity(study: Study, limits: Limits) -> Capacity:
    term = term_of(limits)
    return study.once(("small pile capacity", term), lambda: _capacity(study, term))


def _capacity(study: Study, term: Term) -> Capacity:
    piles, rules, work = piles_of(study), rules_of(study), Working()
    given, along, doubt = piles.given, strata(piles, 0.0, piles.given.length), None
    frictions = tuple(_friction(study, stratum) for stratum in along)
    total = work.given("sum_Lf", sum(item.thickness * f for item, f in zip(along, frictions, strict=True)))
    skin = work(skin_capacity, D_pile=given.diameter, sum_Lf=total)
    if (q_tip := _under_tip(study, work)) is None:
        above, below = (reach * given.tip_diameter for reach in rules.bearing_layer)
        needs = {"n": rules.small.bearing_n, "thickness": rules.small.bearing_thickness, "above": above, "below": below}
        study.notes[doubt := say("note.small_pile_no_bearing_layer", **needs, known=known_depth(study))] = None
        q_tip = work.given("q_tip", 0.0, say("term.pile_no_bearing_layer"))
    tip = work(tip_capacity, q_tip=q_tip, D_pile=given.tip_diameter)
    ultimate = work(ultimate_push, R_tip=tip, R_skin=skin)
    push = work(small_pile_push, R_push=ultimate, n_safety=getattr(rules.small.push_safety, term))
    weight = shaft_of(study).area * given.length * (rules.pipe.unit_weight - study.rules.water_unit_weight)
    if piles.bars:
        pull = work(allowable_pull, R_skin=skin, n_safety=getattr(rules.pull_safety, term), W_pulled=weight)
    else:
        pull = work.given("P_allowed", 0.0, say("term.small_pile_no_bars"))
    return Capacity(frictions, tip, skin, weight, push, pull, doubt, work.steps)
