"""切土部土圧: a slip plane that meets the cut face and follows it to the surface (仙台市 式-【4】)."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geom.profile import FAR, Array, Profile, distinct
from ...geom.wedge import Cuts
from ...language import say
from ...model.project import Cut, Soil
from ..core.context import Study
from ..core.expression import Value, atan, tan
from ..core.formula import SILENT, Silent, Working, formula, present
from ..loads.cases import Case
from . import formulas
from .calculated import wedge_problem
from .thrust import EarthPressure, as_triangle
from .trial_wedge import Peak, WedgeProblem

_POINTS = 2000


@formula("delta_cut", "cut_friction")
def cut_friction(r: Value, phi: Value) -> Value:
    """裏込め土と地山の境界面における摩擦角, degrees. 仙台市 第3章 1(3)."""
    return r * phi


@formula("W_h")
def push_on_lower_part(
    W_2: Value, lambda_cut: Value, delta_cut: Value, kh: Value = 0, W: Value = 0, kv: Value = 0
) -> Value:
    """切土面上の土塊による水平力, kN/m. 仙台市 第3章 式-【4】's second term: what slides on the face pushes."""
    return (1 - kv) * W_2 * tan(lambda_cut - delta_cut) + kh * (W + W_2)


def with_cut_wedge(study: Study, case: Case, fill: EarthPressure, soil: Soil, cut: Cut) -> EarthPressure:
    """The greater of the fill's thrust and the cut wedge's."""
    plane, work = fill.plane, Working()
    trial = wedge_problem(study, case, plane, fill.in_soil, -FAR, soil, work, cohesive=False)
    ground = case.tiered[0] if case.tiered else study.wall.ground.backfill
    xs, face, surface = _stations(cut.face, ground, trial)
    if len(xs) < 2:
        return fill
    friction = cut.friction_angle
    if friction is None:
        friction = work(cut_friction, r=study.rules.cut_friction, phi=trial.phi)
        study.note("default", key="ground.cut.friction_angle", value=round(friction, 2))
    # The weight over the face beyond each station, and the one slope that pushes as hard as that stretch of face.
    loads = trial.burden.between(xs[:-1], xs[1:])
    depth = surface - face
    slices = trial.gamma * np.diff(xs) * (depth[:-1] + depth[1:]) / 2 + loads.get("Q", 0.0) + loads.get("Q_v", 0.0)
    slides = slices * tan(np.degrees(np.arctan2(np.diff(face), np.diff(xs))) - friction)
    upper, push = (np.append(np.cumsum(values[::-1])[::-1], 0.0) for values in (slices, slides))
    slope = friction + atan(np.maximum(push, 0.0) / np.maximum(upper, 1e-12))
    run, rise = xs - plane.foot[0], face - plane.foot[1]
    omega, area = np.degrees(np.arctan2(rise, run)), trial.fan.area_to(xs) - run * rise / 2
    shear = trial.burden.between(plane.top[0], xs[-1]).get("Q_h", 0.0)

    def thrust(work: Silent, at: Value) -> Value:
        on_lower = trial.burden.between(plane.top[0], xs[at])
        weights = {name: work.given(name, load) for name, load in on_lower.items() if name != "Q_h"}
        W = work(formulas.wedge_weight, gamma=trial.gamma, A=work.given("A", area[at]), **weights)
        seismic = {"kh": trial.shaking.kh, "W": W, **present(kv=trial.shaking.kv)} if trial.shaking else {}
        beyond = {"W_2": work.given("W_2", upper[at]), "lambda_cut": work.given("lambda_cut", slope[at])}
        W_h = work(push_on_lower_part, delta_cut=friction, **beyond, **seismic) + shear
        angles = {
            "omega": work.given("omega", omega[at]),
            "alpha": plane.angle,
            "delta": work.given("delta", fill.delta),
        }
        return work(formulas.wedge_thrust, W=W, W_h=W_h, phi=trial.phi, **angles, **present(kv=trial.shaking.kv))

    usable = np.flatnonzero(
        (omega > 0) & (omega < 90 + plane.angle) & (omega > trial.phi + plane.angle + fill.delta - 85)
    )
    if not len(usable):
        return fill
    thrusts = thrust(SILENT, usable)
    best = int(usable[thrusts.argmax()])
    force = thrust(work, best)
    if force <= fill.force * (1 + 1e-9):
        lesser = Working()
        lesser.given("P_cut", max(force, 0.0), say("term.fill_governs"))
        return replace(fill, steps=fill.steps + lesser.steps)
    work.given("P_fill", fill.force, say("term.cut_governs"))
    forces = as_triangle(work, plane, trial.gamma, force, fill.delta)
    order = np.argsort(omega[usable])
    peak = Peak(float(omega[best]), Cuts(float(xs[-1]), 0.0, 0.0, 0.0, 0.0), omega[usable][order], thrusts[order])
    along_face = cut.face.between(float(xs[best]), float(xs[-1])).points[::-1]
    wedge = (plane.foot, *ground.between(plane.top[0], float(xs[-1])).points, *along_face)
    return EarthPressure(
        plane,
        fill.in_soil,
        "cut-wedge",
        trial.gamma,
        force,
        fill.delta,
        forces,
        work.steps,
        None,
        peak,
        wedge,
        fill.doubt,
    )


def _stations(face: Profile, ground: Profile, trial: WedgeProblem) -> tuple[Array, Array, Array]:
    """x, the face's level and the ground's, from behind the plane to where the face, produced if need be, comes out."""
    x, y = face.x + 1e-6 * np.arange(len(face.x)), face.y  # a vertical face gets a width
    top = float(ground.y.max()) + 1.0
    if y[-1] < top and y[-1] > y[-2]:
        x, y = np.append(x, x[-1] + (x[-1] - x[-2]) * (top - y[-1]) / (y[-1] - y[-2])), np.append(y, top)
    plane = trial.fan.plane
    start = max(float(x[0]), plane.foot[0], plane.top[0]) + 1e-9
    corners = distinct(x, ground.x, trial.burden.x, [start])
    corners = corners[(corners >= start) & (corners <= x[-1])]
    depth = np.interp(corners, ground.x, ground.y) - np.interp(corners, x, y)
    out = np.flatnonzero(depth <= 0)
    if not len(corners) or (len(out) and out[0] == 0):
        return np.empty(0), np.empty(0), np.empty(0)
    end = np.interp(0.0, depth[[out[0], out[0] - 1]], corners[[out[0], out[0] - 1]]) if len(out) else corners[-1]
    xs = distinct(np.linspace(start, end, _POINTS), corners[corners < end])
    return xs, np.interp(xs, x, y), np.interp(xs, ground.x, ground.y)
