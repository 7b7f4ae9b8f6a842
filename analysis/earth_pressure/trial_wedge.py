"""The trial wedge (試行くさび法) in one soil without cohesion: straight slip planes, in closed form."""

from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, distinct
from ...geom.wedge import FLATTEST, Cuts
from ...language import say
from ..core.expression import Value, cos, sin
from ..core.formula import SILENT, Silent, Working, present
from ..core.verdict import OutOfRange
from . import formulas
from .burden import Burden
from .search import Effort, Governing
from .setting import Friction, Setting

_FOOT_STEP, _DEPTH_STEP = 0.5, 3.0  # degrees
_AT_FOOT, _AT_DEPTHS = Effort(4, 41, 2, 0.001), Effort(1, 13, 1, 0.0)
_BESIDE = 1e-7  # degrees: on either side of a kink
_NEARLY_PARALLEL = 0.05  # the cosine under which a wedge above the foot is left out, since its thrust has no bound


def check_triangle_closes(thrusts: Array, opening: Array) -> None:
    """Where P and the reaction on the slip plane become parallel, no thrust can hold a wedge that is driven."""
    if ((opening <= 0) & (thrusts * opening > 0)).any():
        raise OutOfRange(say("note.back_too_flat"))


def closes(opening: Array, depths: Array | None) -> np.ndarray:
    return opening > (0.0 if depths is None else _NEARLY_PARALLEL)


class StraightWedges(NamedTuple):
    setting: Setting
    gamma: float
    gamma_sub: float | None  # None where the wedge is not lightened by water
    phi: float

    @property
    def least_phi(self) -> float:
        return self.phi

    @property
    def approximate(self) -> bool:
        return False

    def effort(self, depths: Array | None) -> Effort:
        return _AT_FOOT if depths is None else _AT_DEPTHS

    def angles(self, depths: Array | None) -> Array:
        setting = self.setting
        key = "angles", setting.fan, setting.burden.x.tobytes(), None if depths is None else depths.tobytes()
        return setting.study.once(key, lambda: self._angles(depths))

    def _angles(self, depths: Array | None) -> Array:
        """The P–ω curve is smooth between the ground's corners and the loads' edges, so those are among the angles."""
        fan = self.setting.fan
        steepest = max(90.0 + fan.plane.angle - 10 * _BESIDE, 2 * FLATTEST)
        kinks = fan.angles_through(self.setting.burden.x, depths).round(9)
        if depths is None:
            angles = distinct(np.arange(FLATTEST, steepest, _FOOT_STEP), [steepest], kinks - _BESIDE, kinks + _BESIDE)
            return angles[(angles >= FLATTEST) & (angles <= steepest)][None]
        even = np.append(np.arange(FLATTEST, steepest, _DEPTH_STEP), steepest) + 0.0 * depths
        if self.setting.equivalent_height:  # its weight over the top has the kinks of the wedge at the foot
            kinks = np.hstack((kinks, fan.angles_through(self.setting.burden.x).round(9) + 0.0 * depths))
        return np.sort(np.clip(np.hstack((even, kinks - _BESIDE)), FLATTEST, steepest), axis=1)

    def trials(self, angles: Array, depths: Array | None, burden: Burden, friction: Friction) -> Array:
        fan, once = self.setting.fan, self.setting.study.once
        shapes = fan, angles.tobytes(), None if depths is None else depths.tobytes()  # many load cases try the same
        with np.errstate(divide="ignore", invalid="ignore"):
            cuts, beta = once(("cuts", shapes), lambda: fan.cut(angles, depths)), friction.slope
            if beta is None:
                beta = once(("mean slopes", shapes), lambda: fan.mean_slope(cuts.exit_x))
            thrusts, delta = self._thrust(SILENT, angles, cuts, burden, friction, beta)
        slant = fan.plane.angle + delta
        opening = cos(angles - self.phi - slant)
        if depths is None:
            check_triangle_closes(thrusts, opening)
        found = np.empty((4, *angles.shape))
        found[0] = np.where(closes(opening, depths) & np.isfinite(thrusts), thrusts, -np.inf)
        found[1], found[2], found[3] = thrusts * cos(slant), thrusts * sin(slant), beta
        return found

    def record(self, work: Working, omega: float, friction: Friction) -> Governing:
        fan, beta = self.setting.fan, friction.slope
        cuts = Cuts._make((*map(float, fan.cut(np.array(omega))[:-1]), beta))
        force, delta = self._thrust(work, work.given("omega", omega), cuts, self.setting.burden, friction, beta)
        return Governing(force, delta, cuts, fan.straight_outline(omega, cuts.length), self.phi)

    def _thrust(
        self, work: Silent, omega: Value, cuts: Cuts, burden: Burden, friction: Friction, beta: Value
    ) -> tuple[Value, Value]:
        """P and δ, for arrays of wedges in the search and for the one that governs in the report."""
        setting = self.setting
        plane, shaking = setting.plane, setting.shaking
        if setting.in_soil:
            beta = work.given("beta", beta)
        delta = friction.angle(work, self.phi, setting.theta, beta)
        body = {"gamma": self.gamma, "A": work.given("A", cuts.area)}
        loads = {name: work.given(name, load) for name, load in burden.between(plane.top[0], cuts.exit_x).items()}
        loads |= setting.weight_over_the_top(work, omega)
        weights = {name: load for name, load in loads.items() if name != "Q_h"}
        if self.gamma_sub is not None:
            weights |= {"gamma_sub": self.gamma_sub, "A_sub": work.given("A_sub", cuts.submerged_area)}
        terms = {"W": work(formulas.wedge_weight, **body, **weights), **present(kv=shaking.kv)}
        pushes = {name: loads[name] for name in (("Q", "Q_e", "Q_h") if shaking.kh else ("Q_h",)) if name in loads}
        if shaking.kh:
            pushes |= {"kh": shaking.kh, **body}
        if pushes:
            terms["W_h"] = work(formulas.wedge_inertia, **pushes)
        return work(formulas.wedge_thrust, omega=omega, phi=self.phi, alpha=plane.angle, delta=delta, **terms), delta
