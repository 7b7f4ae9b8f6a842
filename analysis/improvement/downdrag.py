"""Negative skin friction on columns that pass through clay which the backfill consolidates."""

from __future__ import annotations

import math

from ...language import say
from ...model.column_layout import ColumnLayout, ColumnRow
from ..core.context import Study
from ..core.expression import Value, minimum
from ..core.formula import Stage, Working, formula
from ..core.verdict import compare, severity
from ..loads.cases import Case
from ..piles.drag import against_drag
from ..settlement.dragging import is_weak_clay, settling_depth
from ..settlement.soft_soils import is_clay, is_compressible
from ..stability.improved_bearing import allowable_compression
from .axial import RowLoads, column_strength, tip_pressure
from .strata import between, dragging_friction, shaft_friction, strata_at


@formula("R_skin")
def friction_on_column(U_col: Value, sum_Lf: Value) -> Value:
    """改良体の周面摩擦力, kN. Derived: the friction of each stratum over the column's girth."""
    return U_col * sum_Lf


@formula("R_tip")
def force_on_tip(q_tip: Value, A_col: Value) -> Value:
    """改良体の先端支持力, kN. Derived: the tip's resistance over its section."""
    return q_tip * A_col


@formula("N_dragged")
def load_at_neutral_plane(N_col: Value, P_drag: Value, R_tip: Value, R_skin: Value) -> Value:
    """中立点の軸力, kN. Derived: a column that sinks with the ground is held by the friction that does not drag it."""
    return minimum(N_col + P_drag, (N_col + P_drag + R_tip + R_skin) / 2)


def floats(study: Study, x: float, length: float, diameter: float) -> bool:
    """Whether a column ends in clay no firmer than that which drags it, so that it sinks with the ground."""
    strata = strata_at(study, x, False)
    under = [own.soil for own in between(strata, length, length + diameter)]
    if any(is_weak_clay(study, own.soil) for own in between(strata, 0.0, length)):
        return all(is_weak_clay(study, soil) for soil in under)
    return all(is_clay(soil) and is_compressible(soil, study.rules) for soil in under)


def column_drag(
    study: Study, case: Case, layout: ColumnLayout, loads: RowLoads, length: float, strength: float
) -> Stage | None:
    """Of the row with the least to spare, under lasting loads. `strength` is Fc. None where no ground settles."""
    if case.limits.bearing != "long":
        return None

    def check(number: int, row: ColumnRow, axial: float) -> Stage | None:
        if not (depth := settling_depth(study, case, row.x, length)):
            return None
        work, strata = Working(), strata_at(study, row.x, False)
        work.given("N_col", axial, say("term.column_row", number=number, x=row.x))
        hanging = sum(dragging_friction(study, own) * own.thickness for own in between(strata, 0.0, depth))
        holding = sum(shaft_friction(study, own) * own.thickness for own in between(strata, depth, length))
        work.given("sum_Lf", hanging, say("term.between_depths", top=0.0, bottom=depth))
        drag = work(friction_on_column, "P_drag", U_col=row.shaft.girth, sum_Lf=hanging)
        skin = work(friction_on_column, U_col=row.shaft.girth, sum_Lf=holding)
        tip = work(force_on_tip, q_tip=tip_pressure(study, work, strata, length, layout.diameter), A_col=row.shaft.area)
        if floats(study, row.x, length, layout.diameter):
            load, ground = work(load_at_neutral_plane, N_col=axial, P_drag=drag, R_tip=tip, R_skin=skin), math.inf
        else:
            load, ground = against_drag(study, work, axial, drag, tip, skin)
        f_c = work(allowable_compression, F_c=strength, F_bearing=study.rules.bearing.safety["short"])
        most = min(ground, work(column_strength, f_c=f_c, A_col=row.shaft.area))
        return Stage("column_drag", work.steps, (compare("column_drag", "N_dragged", load, most, case.id),))

    rows = enumerate(zip(layout.rows, loads.axial, strict=True), 1)
    stages = filter(None, (check(number, row, axial) for number, (row, axial) in rows))
    return max(stages, key=lambda stage: severity(stage.checks[0]), default=None)
