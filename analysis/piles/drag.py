"""Negative skin friction (負の摩擦力) on a pile or a column: settling ground hangs on its shaft."""

from __future__ import annotations

import math

from ...language import say
from ...model.rules.piles import SmallPileRules
from ...model.schema.piles import PileLayerTable
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Stage, Working, formula
from ..core.verdict import compare
from ..loads.cases import Case
from ..settlement.dragging import settling_depth
from .capacity import Capacity, allowable_push, displaced_soil, skin_capacity, skin_friction, term_of, ultimate_push
from .shaft import piles_of, rules_of, shaft_of, strata
from .small_capacity import full_frictions, sinks
from .small_pipe import design_strength


@formula("N_dragged")
def dragged_load(N_pile: Value, P_drag: Value) -> Value:
    """負の摩擦力を含む軸力, kN. Derived: equilibrium at the foot of the settling ground."""
    return N_pile + P_drag


@formula("R_dragged", "piles.small.drag_safety")
def dragged_capacity(R_tip: Value, R_skin: Value, n_safety: Value) -> Value:
    """負の摩擦力に対する支持力, kN. Recalled from 建築基礎構造設計指針; unconfirmed."""
    return (R_tip + R_skin) / n_safety


@formula("N_yield")
def squash_load(F_pipe: Value, A_pile: Value) -> Value:
    """鋼管の短期許容軸力, kN. Derived: strength by area."""
    return F_pipe * A_pile * 1e3


@formula("N_yield", "piles.drag_increase")
def dragged_strength(increase: Value, sigma_ca: Value, sigma_ce: Value, A_pile: Value, W_pile: Value) -> Value:
    """杭体の許容軸力, kN. Derived: the increased axial stress by area, less any prestress and the pile's weight."""
    return (increase * sigma_ca - sigma_ce) * A_pile * 1e3 - W_pile


def against_drag(
    study: Study, work: Working, axial: float, drag: float, tip: float, skin: float
) -> tuple[float, float]:
    """The force at the foot of the settling ground, and what the tip and the shaft below may carry of it; in kN."""
    rule = study.rules.piles.small if study.rules.piles else SmallPileRules.model_construct()
    load = work(dragged_load, N_pile=max(axial, 0.0), P_drag=drag)
    return load, work(dragged_capacity, R_tip=tip, R_skin=skin, n_safety=rule.drag_safety)


def check_drag(study: Study, case: Case, axial: float, capacity: Capacity) -> tuple[Stage, ...]:
    """The backfill makes clay settle, and all the ground above it then hangs on the pile.

    A pile whose tip does not count may sink with the ground, which is a matter of settlement. Its shaft must still
    carry the drag, since the ground below may hold more than is counted on.
    """
    if term_of(case.limits) != "long" or not (depth := _neutral_depth(study, case)):
        return ()
    piles, work = piles_of(study), Working()
    hanging = sum(thickness * _hanging_friction(study, layer) for _, thickness, layer in strata(piles, 0.0, depth))
    work.given("sum_Lf", hanging, say("term.between_depths", top=0.0, bottom=depth))
    drag = work(skin_capacity, "P_drag", D_pile=piles.given.diameter, sum_Lf=hanging)
    if capacity.tip:
        load, ground = _held_by_ground(study, work, axial, drag, depth, capacity)
    else:
        load, ground = work(dragged_load, N_pile=max(axial, 0.0), P_drag=drag), math.inf
    body = _body_strength(study, work, capacity.weight)
    return (Stage("pile_drag", work.steps, (compare("pile_drag", "N_dragged", load, min(ground, body), case.id),)),)


def _held_by_ground(
    study: Study, work: Working, axial: float, drag: float, depth: float, capacity: Capacity
) -> tuple[float, float]:
    """The force in a pile at the depth where the drag ends, and what the ground below may carry of it; in kN."""
    piles = piles_of(study)
    given = piles.given
    along = zip(strata(piles, 0.0, given.length), capacity.frictions, strict=True)
    holding = sum(f * min(max(top + thickness - depth, 0.0), thickness) for (top, thickness, _), f in along)
    work.given("sum_Lf", holding, say("term.between_depths", top=depth, bottom=given.length))
    skin = work(skin_capacity, D_pile=given.diameter, sum_Lf=holding)
    if given.small:
        return against_drag(study, work, axial, drag, capacity.tip, skin)
    load = work(dragged_load, N_pile=max(axial, 0.0), P_drag=drag)
    ultimate = work(ultimate_push, R_tip=capacity.tip, R_skin=skin)
    weights = {"W_soil": min(displaced_soil(study, depth), ultimate), "W_pile": capacity.weight}
    return load, work(allowable_push, "R_dragged", R_push=ultimate, n_safety=rules_of(study).drag_safety, **weights)


def _neutral_depth(study: Study, case: Case) -> float:
    """中立点: the foot of the lowest ground that settles round any row."""
    piles = piles_of(study)
    length, rule = piles.given.length, rules_of(study).small
    clays = (own for own in strata(piles, 0.0, length) if own.layer.kind == "clay" and sinks(rule, own.layer))
    settling = (settling_depth(study, case, row.x, length) for row in piles.rows)
    return max((*(own.top + own.thickness for own in clays), *settling))


def _hanging_friction(study: Study, layer: PileLayerTable) -> float:
    """kN/m². Ground that is not trusted to hold a pile up still drags it down, with all its strength."""
    if layer.negative_friction is not None:
        study.note("pile_drag_given", value=layer.negative_friction)
        return layer.negative_friction
    piles, rules = piles_of(study), rules_of(study)
    return max(*full_frictions(study, layer), skin_friction(rules, rules.methods[piles.method], layer))


def _body_strength(study: Study, work: Working, weight: float) -> float:
    piles, rules = piles_of(study), rules_of(study)
    if piles.given.small:
        return work(squash_load, F_pipe=design_strength(study, Working()), A_pile=shaft_of(study).area)
    if piles.given.type == "steel":
        stress = rules.pipe.grades[piles.material].normal
    else:
        stress = (rules.precast if piles.given.type == "precast" else rules.concrete[piles.material]).axial
    stresses = {"increase": rules.drag_increase, "sigma_ca": stress, "sigma_ce": piles.given.prestress or 0.0}
    return work(dragged_strength, **stresses, A_pile=shaft_of(study).area, W_pile=weight)
