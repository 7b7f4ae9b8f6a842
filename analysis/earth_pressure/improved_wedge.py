"""改良試行くさび法: two slip planes rise from the heel, so that no wall friction need be assumed on the virtual back.

The formulas follow from the equilibrium of the wedge between the planes. Where the heel is short, the front plane
meets the stem, and the stem's reaction on the soil above that point enters the balance.
"""

from __future__ import annotations

import numpy as np
import shapely

from ...geom.profile import FAR, Array
from ...geom.wedge import Cuts
from ..core.context import Study
from ..core.expression import Value, atan, cos, sin, sqrt, tan
from ..core.formula import SILENT, Silent, Working, formula, present
from ..loads.cases import Case
from ..loads.weights import soil_on_base
from .calculated import wedge_problem
from .thrust import EarthPressure, as_triangle
from .thrust_profile import stem_profile
from .trial_wedge import Peak, WedgeProblem


@formula("R_1", "pressure_method")
def rear_reaction(
    W_1: Value, W_2: Value, omega_1: Value, omega_2: Value, phi: Value,
    P_sH: Value = 0, P_sV: Value = 0, kh: Value = 0, kv: Value = 0,
) -> Value:  # fmt: skip
    """後方すべり面の反力, kN/m. Derived: equilibrium of the wedge between the two slip planes."""
    down, back = (1 - kv) * (W_1 + W_2) - P_sV, P_sH - kh * (W_1 + W_2)
    return (down * sin(omega_2 - phi) + back * cos(omega_2 - phi)) / sin(omega_1 + omega_2 - 2 * phi)


@formula("P_H")
def horizontal_thrust(R_1: Value, omega_1: Value, phi: Value, W_1: Value, kh: Value = 0) -> Value:
    """土圧の水平方向成分, kN/m. Derived: equilibrium of the wedge behind the virtual back."""
    return R_1 * sin(omega_1 - phi) + kh * W_1


@formula("P_V")
def vertical_thrust(R_1: Value, omega_1: Value, phi: Value, W_1: Value, kv: Value = 0) -> Value:
    """土圧の鉛直方向成分, kN/m. Derived: equilibrium of the wedge behind the virtual back."""
    return (1 - kv) * W_1 - R_1 * cos(omega_1 - phi)


@formula("delta")
def inclination(P_V: Value, P_H: Value) -> Value:
    """土圧の傾斜角, degrees. Derived: the direction of the thrust's two components."""
    return atan(P_V / P_H)


@formula("P")
def whole_thrust(P_H: Value, P_V: Value) -> Value:
    """土圧合力, kN/m. Derived: the size of the thrust's two components."""
    return sqrt(P_H**2 + P_V**2)


def improved_pressure(study: Study, case: Case, plain: EarthPressure) -> EarthPressure:
    """`plain` is the ordinary wedge's result, which stands where this method does not apply."""
    soil, plane, work = study.wall.ground.soil, plain.plane, Working()
    pushed = any(load.shear for load in case.surcharges)
    if (
        plain.method != "trial-wedge"
        or plain.doubt
        or not plain.peak
        or study.wall.ground.layered
        or case.tiered
        or study.wall.parts.base_form != "level"
        or pushed
    ):
        study.note("improved_not_used")
        return plain
    trial = wedge_problem(study, case, plane, True, -FAR, soil, work, cohesive=False)
    rear, front = np.arange(0.5, 90.0, 0.5), np.arange(trial.phi + 0.5, 90.0, 1.0)
    curve = None
    best = 0.0, 0.0
    for spread in (1.0, 0.1, 0.01):
        loads = {name: value[None, :] for name, value in _front_part(study, case, trial, front)[0].items()}
        pushes = _thrusts(SILENT, trial, rear[:, None], _rear_weight(trial, rear)[:, None], front[None, :], loads)[0]
        curve = curve or (rear, pushes.max(axis=1))
        i, j = np.unravel_index(pushes.argmax(), pushes.shape)
        best = float(rear[i]), float(front[j])
        rear, front = (np.clip(angle + np.linspace(-spread, spread, 21), 0.05, 89.99) for angle in best)
    omega_1, omega_2 = work.given("omega_1", best[0]), work.given("omega_2", best[1])
    W_1 = work.given("W_1", _rear_weight(trial, np.array([omega_1]))[0])
    found, ends = _front_part(study, case, trial, np.array([omega_2]))
    loads = {name: work.given(name, value[0]) for name, value in found.items() if name == "W_2" or value[0]}
    horizontal, vertical = _thrusts(work, trial, omega_1, W_1, omega_2, loads)
    if not horizontal > 0:
        study.note("improved_not_used")
        return plain
    delta = work(inclination, P_V=vertical, P_H=float(horizontal))
    force = work(whole_thrust, P_H=float(horizontal), P_V=vertical)
    forces = as_triangle(work, plane, trial.gamma, force, delta)
    behind = trial.fan.outline(omega_1)
    end = float(ends[0, 0]), float(ends[0, 1])
    wedge = (plane.foot, end, *study.wall.ground.backfill.between(end[0], plane.top[0]).points, *behind[1:])
    peak = Peak(omega_1, Cuts(behind[-1][0], 0.0, 0.0, 0.0, 0.0), *curve)
    return EarthPressure(
        plane, True, "improved-wedge", trial.gamma, force, delta, forces, work.steps, None, peak, wedge
    )


def _rear_weight(trial: WedgeProblem, angles: Array) -> Array:
    cuts = trial.fan.cut(angles)
    return trial.gamma * cuts.area + trial.burden.between(trial.fan.plane.top[0], cuts.exit_x).get("Q", 0.0)


def _front_part(study: Study, case: Case, trial: WedgeProblem, angles: Array) -> tuple[dict[str, Array], Array]:
    """For each front plane: the weight between it and the virtual back, the stem's reaction, and where it ends."""
    wall, heel = study.wall, np.array(trial.fan.plane.foot)
    stem, ground = stem_profile(study, case, wall.parts.root_level), wall.ground.backfill
    back = stem.pressure.plane
    # The heel's own depth is left in the wedge, as it is in the ordinary one.
    soil = shapely.union_all([shapely.Polygon(ring) for ring in soil_on_base(study)[1]])
    slab = shapely.Polygon(wall.parts.outline).intersection(shapely.box(back.foot[0], 0.0, heel[0], wall.parts.height))
    body = shapely.union(soil, slab).buffer(1e-7, join_style="mitre")
    far = heel + 200.0 * np.column_stack((-cos(angles), sin(angles)))
    starts = np.broadcast_to(heel, far.shape)
    sectors = shapely.polygons(np.stack((starts, far, np.column_stack((starts[:, 0], far[:, 1]))), axis=1))
    rays = shapely.intersection(shapely.linestrings(np.stack((starts, far), axis=1)), body)
    ends = np.asarray(shapely.bounds(rays))[:, [0, 3]]
    on_stem = ends[:, 1] < np.interp(ends[:, 0], ground.x, ground.y) - 1e-4
    start = np.where(on_stem, back.top[0], ends[:, 0])
    weight = trial.gamma * shapely.area(shapely.intersection(sectors, body))
    _, horizontal, vertical, _ = stem.above(np.where(on_stem, np.maximum(ends[:, 1], back.foot[1]), back.top[1]))
    loads = {"W_2": weight + trial.burden.between(start, heel[0]).get("Q", 0.0)}
    return {**loads, "P_sH": horizontal.sum(axis=0), "P_sV": vertical.sum(axis=0)}, ends


def _thrusts(
    work: Silent, trial: WedgeProblem, omega_1: Value, W_1: Value, omega_2: Value, loads: dict[str, Value]
) -> tuple[Value, Value]:
    kh, kv = present(kh=trial.shaking.kh), present(kv=trial.shaking.kv)
    rear = {"omega_1": omega_1, "phi": trial.phi, "W_1": W_1}
    with np.errstate(divide="ignore", invalid="ignore"):
        R_1 = work(rear_reaction, omega_2=omega_2, **rear, **loads, **kh, **kv)
        horizontal, vertical = (
            work(horizontal_thrust, R_1=R_1, **rear, **kh),
            work(vertical_thrust, R_1=R_1, **rear, **kv),
        )
    # The soil cannot carry more shear on the virtual back than its friction allows; without this the seismic search
    # finds a false maximum.
    possible = (omega_1 + omega_2 > 2 * trial.phi + 0.1) & (R_1 > 0) & (abs(vertical) <= horizontal * tan(trial.phi))
    return np.where(possible, horizontal, -np.inf), vertical
