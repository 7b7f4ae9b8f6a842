"""The trial wedge (試行くさび法): the greatest thrust over all slip planes through the foot of a plane."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, distinct
from ...geom.section import Ring
from ...geom.wedge import Cuts, Fan
from ...language import say
from ...model.project import Surcharge
from ..core.expression import Value, cos
from ..core.formula import SILENT, Silent, Working, present
from ..core.verdict import OutOfRange
from ..loads.cases import Shaking
from . import formulas

_FLATTEST = 0.05  # degrees
_STEP = 0.5
_PEAKS = 4
_FINE = np.linspace(0.0, 1.0, 41)


class Friction(NamedTuple):
    """How the wall friction angle δ is found: a share of φ on concrete, or from the ground's slope in soil."""

    share: float | None
    local_slope: bool = False

    def angle(self, work: Silent, phi: float, theta: float, beta: Value) -> Value:
        if self.share is not None:
            return work(formulas.concrete_friction, r=self.share, phi=phi)
        beta = np.maximum(beta, -phi - theta + 1e-9)
        if not theta or not phi:
            return work(formulas.soil_friction, beta=beta, phi=phi)
        steep = beta + theta >= phi
        if np.ndim(steep) == 0 and steep:
            return work.given("delta", phi, "β + θ ≧ φ")
        Delta = work(formulas.rankine_angle, beta=beta, theta=theta, phi=phi)
        delta = work(formulas.seismic_soil_friction, phi=phi, theta=theta, Delta=Delta, beta=beta)
        return np.where(steep, phi, delta) if np.ndim(steep) else delta


class Burden(NamedTuple):
    """The loads on the ground, summed from the left, so that any stretch of them is a difference."""

    x: Array
    sums: Array  # rows: weight that an earthquake shakes; weight that it does not; horizontal load

    @staticmethod
    def of(loads: Sequence[Surcharge]) -> Burden:
        x = distinct([0.0], [end for load in loads for end in (load.start, load.end)])
        sums = np.zeros((3, len(x)))
        for load in loads:
            covered = np.clip(x, load.start, load.end) - load.start
            sums[0 if load.inertial else 1] += load.pressure * covered
            sums[2] += load.shear * covered
        return Burden(x, sums)

    def between(self, start: Value, end: Value) -> dict[str, Value]:
        """Those of Q, Q_v and Q_h that there are."""
        end = np.maximum(end, start)
        return {
            name: np.interp(end, self.x, row) - np.interp(start, self.x, row)
            for name, row in zip(("Q", "Q_v", "Q_h"), self.sums, strict=True)
            if row.any()
        }


class SoilZone(NamedTuple):
    """Part of the ground behind the plane, where it is not all one soil."""

    rings: tuple[Ring, ...]
    gamma: float
    gamma_sub: float | None  # None above the water


class WedgeProblem(NamedTuple):
    """What is the same for every slip plane."""

    fan: Fan
    gamma: float
    gamma_sub: float | None  # None where the wedge is not lightened by water
    phi: float
    c: float
    friction: Friction
    shaking: Shaking
    theta: float
    surcharges: tuple[Surcharge, ...]
    burden: Burden
    strata: tuple[SoilZone, ...] = ()

    def thrust(self, work: Silent, omega: Value, cuts: Cuts) -> tuple[Value, Value]:
        """P and δ, for arrays of angles in the search and for the one governing angle in the report."""
        plane = self.fan.plane
        beta = self.fan.first_slope if self.friction.local_slope else cuts.mean_slope
        if self.friction.share is None:
            beta = work.given("beta", beta)
        delta = self.friction.angle(work, self.phi, self.theta, beta)
        gamma, gamma_sub = self._mean_weights(work, omega) if self.strata else (self.gamma, self.gamma_sub)
        body = {"gamma": gamma, "A": work.given("A", cuts.area)}
        loads = {name: work.given(name, load) for name, load in self.burden.between(plane.top[0], cuts.exit_x).items()}
        weights = {name: load for name, load in loads.items() if name != "Q_h"}
        if self.gamma_sub is not None:
            weights |= {"gamma_sub": gamma_sub, "A_sub": work.given("A_sub", cuts.submerged_area)}
        terms = {"W": work(formulas.wedge_weight, **body, **weights), **present(kv=self.shaking.kv)}
        pushes = {name: loads[name] for name in ("Q", "Q_h")[not self.shaking.kh :] if name in loads}
        if self.shaking.kh:
            pushes |= {"kh": self.shaking.kh, **body}
        if pushes:
            terms["W_h"] = work(formulas.wedge_inertia, **pushes)
        if self.c:
            terms |= {"c": self.c, "l_s": work.given("l_s", cuts.length)}
        return work(formulas.wedge_thrust, omega=omega, phi=self.phi, alpha=plane.angle, delta=delta, **terms), delta

    def _mean_weights(self, work: Silent, omega: Value) -> tuple[Value, Value]:
        """γ and γ′ such that the wedge's formulas give the weight and the mass of its several soils."""
        areas = np.array([self.fan.area_of(stratum.rings, np.atleast_1d(omega)) for stratum in self.strata])
        gamma = np.array([stratum.gamma for stratum in self.strata]) @ areas / np.maximum(areas.sum(axis=0), 1e-12)
        relief = np.array([0.0 if s.gamma_sub is None else s.gamma - s.gamma_sub for s in self.strata])
        gamma_sub = gamma - relief @ areas / np.maximum(areas[relief > 0].sum(axis=0), 1e-12)
        if np.ndim(omega):
            return gamma, gamma_sub
        return work.given("gamma", gamma[0], say("term.mean_of_layers")), float(gamma_sub[0])


class Peak(NamedTuple):
    omega: float
    cuts: Cuts  # of that one wedge, as floats
    angles: Array  # the P-ω curve
    thrusts: Array


def search(trial: WedgeProblem) -> Peak:
    """The curve is smooth between the ground's corners and the loads' edges. So it is sampled at those and
    every half degree, and each of its highest summits is closed in on."""
    fan = trial.fan
    steepest = max(fan.steepest - 1e-6, 2 * _FLATTEST)
    kinks = fan.angles_through([x for load in trial.surcharges for x in (load.start, load.end)])
    angles = distinct(np.arange(_FLATTEST, steepest, _STEP), [steepest], kinks - 1e-7, kinks + 1e-7)
    angles = angles[(angles >= _FLATTEST) & (angles <= steepest)]
    thrusts = _thrusts(trial, angles)
    if thrusts.argmax() == 0 and thrusts[0] > 0:
        raise OutOfRange(say("note.no_maximum", phi=trial.phi, theta=trial.theta))
    padded = np.concatenate(([-np.inf], thrusts, [-np.inf]))
    summits = np.flatnonzero((thrusts >= padded[:-2]) & (thrusts >= padded[2:]))
    summits = summits[np.argsort(-thrusts[summits])[:_PEAKS]]
    low, high = angles[np.maximum(summits - 1, 0)], angles[np.minimum(summits + 1, len(angles) - 1)]
    omega, greatest = float(angles[summits[0]]), float(thrusts[summits[0]])
    for _ in range(2):
        fine = low[:, None] + (high - low)[:, None] * _FINE
        values = _thrusts(trial, fine.ravel()).reshape(fine.shape)
        if values.max() > greatest:
            omega, greatest = float(fine.flat[values.argmax()]), float(values.max())
        rows, best = np.arange(len(fine)), values.argmax(axis=1)
        low, high = fine[rows, np.maximum(best - 1, 0)], fine[rows, np.minimum(best + 1, len(_FINE) - 1)]
    return Peak(omega, Cuts(*(float(column[0]) for column in fan.cut(np.array([omega])))), angles, thrusts)


def record(trial: WedgeProblem, peak: Peak, work: Working) -> tuple[float, float]:
    return trial.thrust(work, work.given("omega", peak.omega), peak.cuts)


def _thrusts(trial: WedgeProblem, angles: Array) -> Array:
    with np.errstate(divide="ignore", invalid="ignore"):
        thrusts, delta = trial.thrust(SILENT, angles, trial.fan.cut(angles))
    # Where P and the reaction on the slip plane become parallel, the triangle of forces does not close.
    opening = cos(angles - trial.phi - trial.fan.plane.angle - delta)
    if ((opening <= 0) & (thrusts * opening > 0)).any():
        raise OutOfRange(say("note.back_too_flat"))
    return np.where((opening > 0) & np.isfinite(thrusts), thrusts, -np.inf)
