"""切土部土圧: a slip plane that meets the cut face and follows it to the surface (仙台市 式-【4】).

Where the face flattens under the fill, the slip line may also leave it there, and go on straight through the fill.
"""

from typing import NamedTuple

import numpy as np

from ...geom.profile import Array, Profile
from ...geom.section import Point
from ...geom.tolerances import TINY
from ...geom.wedge import Cuts
from ...language import say
from ...model.project import Cut
from ..core.expression import Value, atan, tan
from ..core.formula import SILENT, Silent, Working, formula, present
from . import formulas
from .burden import Burden
from .cut_face import Stations, stations_on
from .diagram import Curve, depths_of, diagram_of, direction_of
from .search import Peak
from .setting import Setting
from .thrust import EarthPressure, greater

_STRIDE = 10  # above the foot, every so many of them are tried, and then all those round the best
_STRONGEST = 45.0  # degrees: φ of the strongest fill
_WIDEST = 85.0  # degrees between the thrust and the normal to the slip plane's reaction
_FADE = 3.0  # degrees under the flattest slip plane, over which a wedge above the foot comes to count for nothing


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


class _Angles(NamedTuple):
    """Of friction: in the soil, on the cut face and on the plane."""

    phi: float
    face: float
    delta: float


class _CutWedges:
    """The wedges that meet the face at each of its stations, under some loads. The soil is dry and has no cohesion."""

    def __init__(self, setting: Setting, stations: Stations, burden: Burden, angles: _Angles) -> None:
        phi, friction, self._delta = angles
        self._setting, self._burden, self._friction = setting, burden, friction
        self._soil, (self._x, self._face, surface, _) = setting.soils.mean._replace(friction_angle=phi), stations
        # The weight over the face beyond each station, and the one slope that pushes as hard as that stretch of face.
        x, depth = self._x, surface - self._face
        slices = self._weight(np.diff(x) * (depth[:-1] + depth[1:]) / 2, x[:-1], x[1:])
        slides = slices * tan(np.degrees(np.arctan2(np.diff(self._face), np.diff(x))) - friction)
        self._upper, push = (np.append(np.cumsum(values[::-1])[::-1], 0.0) for values in (slices, slides))
        self._ways_out: list[tuple[np.ndarray, int, float]] = []  # the stations served, the shoulder, the exit's x
        for at, slopes, cuts in reversed(stations.shoulders):
            weights = self._weight(cuts.area, x[at], cuts.exit_x)
            pushes = weights * tan(slopes - phi)
            best = int(self._shaken(pushes, weights).argmax())
            weight = np.append(np.cumsum(slices[:at][::-1])[::-1], 0.0) + weights[best]
            own = np.append(np.cumsum(slides[:at][::-1])[::-1], 0.0) + pushes[best]
            worse = np.flatnonzero(self._shaken(own, weight) > self._shaken(push, self._upper)[: at + 1])
            self._upper[worse], push[worse] = weight[worse], own[worse]
            self._ways_out.append((worse, at, float(cuts.exit_x[best])))
        self._slope = friction + atan(np.maximum(push, 0.0) / np.maximum(self._upper, TINY))

    def _weight(self, area: Array, start: Value, end: Value) -> Array:
        loads = self._burden.between(start, end)
        return self._soil.unit_weight * area + loads.get("Q", 0.0) + loads.get("Q_v", 0.0)

    def _shaken(self, push: Array, weight: Array) -> Array:
        """What an upper part hands to the lower one, with its inertia."""
        shaking = self._setting.shaking
        return (1 - shaking.kv) * push + shaking.kh * weight

    def upper_line(self, face: Profile, at: int) -> tuple[Point, ...]:
        """The slip line from a station to the surface."""
        for served, shoulder, exit_x in reversed(self._ways_out):
            if at in served:
                followed = face.between(float(self._x[at]), float(self._x[shoulder]))
                return *followed.points, (exit_x, self._setting.fan.line.height(exit_x))
        return face.between(float(self._x[at]), float(self._x[-1])).points

    def thrust(self, work: Silent, at: Value, depth: Value) -> tuple[Value, Value]:
        """P and ω of the wedges from some depths to some stations."""
        setting, soil, x = self._setting, self._soil, self._x[at]
        plane, shaking = setting.plane, setting.shaking
        run, rise = x - plane.x_at(plane.height - depth), self._face[at] - plane.top[1] + depth
        omega = work.given("omega", np.degrees(np.arctan2(rise, run)))
        # A load on a lower part that is too flat to slide would hold the upper part back, and is not counted on.
        drives, on_lower = omega > soil.friction_angle - setting.theta, self._burden.between(plane.top[0], x)
        weights = {name: work.given(name, load * drives) for name, load in on_lower.items() if name != "Q_h"}
        area = work.given("A", setting.fan.area_to(x, depth) - run * rise / 2)
        W = work(formulas.wedge_weight, gamma=soil.unit_weight, A=area, **weights)
        seismic = {"kh": shaking.kh, "W": W, **present(kv=shaking.kv)} if shaking else {}
        beyond = {"W_2": work.given("W_2", self._upper[at]), "lambda_cut": work.given("lambda_cut", self._slope[at])}
        W_h = work(push_on_lower_part, delta_cut=self._friction, **beyond, **seismic)
        if shear := self._burden.between(plane.top[0], self._x[-1]).get("Q_h"):
            W_h = work.given("W_h", W_h + work.given("Q_h", shear))
        angles = {"omega": omega, "alpha": plane.angle, "delta": work.given("delta", self._delta)}
        force = work(formulas.wedge_thrust, W=W, W_h=W_h, phi=soil.friction_angle, **angles, **present(kv=shaking.kv))
        # Under φ the formula may lean on a pull across the slip plane. Without one, the push is all that arrives.
        most = np.where(omega < soil.friction_angle, W_h / direction_of(plane, self._delta)[0], np.inf)
        if np.any(force > most):
            force = work.given("P", np.minimum(force, most), say("term.no_pull_on_slip_plane"))
        return force, omega

    def trials(self, at: np.ndarray, depth: Value, fade: float = 0.0) -> tuple[Array, Array]:
        """As `thrust`, with −∞ for the wedges that cannot form. With a `fade`, the thrust has no step at the depth
        where the flattest slip plane first reaches a load."""
        alpha = self._setting.plane.angle
        with np.errstate(divide="ignore", invalid="ignore"):
            thrusts, omega = self.thrust(SILENT, at, depth)
        flattest = max(0.0, self._soil.friction_angle + alpha + self._delta - _WIDEST)
        share = np.clip(1 + (omega - flattest) / fade, TINY, 1.0) if fade else 1.0
        return np.where((omega > flattest - fade) & (omega < 90 + alpha), thrusts * share, -np.inf), omega

    def horizontal(self, depths: Array) -> Array:
        """The horizontal part of the greatest thrust at each depth."""
        every = np.arange(len(self._x))
        some = every[(every % _STRIDE == 0) | np.isin(self._x, self._burden.x)]
        best = some[self.trials(some, depths[:, None], _FADE)[0].argmax(axis=1)]
        around = np.clip(best[:, None] + np.arange(-_STRIDE, _STRIDE + 1), 0, every[-1])
        thrusts = self.trials(around, depths[:, None], _FADE)[0].max(axis=1)
        thrusts[-1] = self.trials(every, depths[-1])[0].max()
        return np.maximum(thrusts, 0.0) * direction_of(self._setting.plane, self._delta)[0]


def with_cut_wedge(setting: Setting, fill: EarthPressure, delta: float, cut: Cut) -> EarthPressure:
    """The greater of the fill's pressure and that of the cut wedges, whose wall friction is that of their own
    soil and ground. `delta` stands in its place under the table and at rest, which set the direction themselves."""
    plane, burden, work = setting.plane, setting.burden, Working()
    if (stations := stations_on(cut.face, setting)) is None:
        return fill
    xs = stations.x
    beta = float(setting.fan.mean_slope(xs[-1:])[0]) if setting.friction.slope is None else setting.friction.slope
    soils = _angles(setting, work, cut, delta, beta)
    own, delta = soils[0], soils[0].delta
    wedges = _CutWedges(setting, stations, burden, own)
    thrusts, omega = wedges.trials(np.arange(len(xs)), plane.height)
    usable, best = np.flatnonzero(np.isfinite(thrusts)), int(thrusts.argmax())
    if not len(usable):
        return fill
    force, depths = wedges.thrust(work, best, plane.height)[0], depths_of(plane.height)
    direction = np.array(direction_of(plane, delta))

    def greatest(loads: Burden) -> Array:
        """P at each depth, for each of the soils; all at the real soil's δ."""
        return np.array([_CutWedges(setting, stations, loads, one).horizontal(depths) for one in soils]) / direction[0]

    def curve(forces: Array) -> Curve:
        return Curve.greatest_so_far(depths, np.outer(direction, forces.max(axis=0)))

    forces, spread = greatest(burden), greatest(burden.distributed) if burden.without_concentrated else None
    if forces[:, -1].argmax():
        force = work.given("P", forces[:, -1].max(), say("term.as_in_stronger_soil", phi=_STRONGEST))
    diagram = diagram_of(plane, curve(forces), None if spread is None else curve(spread), setting.third)
    if setting.third and spread is not None:
        diagram = diagram.no_less_than([diagram_of(plane, curve(forces[-1:]), curve(spread[-1:]), True)])
    order = usable[np.argsort(omega[usable])]
    line = wedges.upper_line(cut.face, best)
    peak = Peak(float(omega[best]), Cuts(line[-1][0]), omega[order], thrusts[order])
    wedge = setting.fan.outline((plane.foot, *line))
    gamma, steps = setting.soils.mean.unit_weight, setting.steps + work.steps
    found = EarthPressure(diagram, fill.in_soil, "cut-wedge", gamma, force, delta, steps, None, peak, wedge)
    return greater(fill, found.with_diagram(diagram, say("term.upper_wedge_governs")))


def _angles(setting: Setting, work: Working, cut: Cut, delta: float, beta: float) -> tuple[_Angles, ...]:
    """Of the fill, and of the strongest fill. Wall friction lifts a flat lower part off its slip plane, so the
    formula's thrust falls with φ only so far, and then rises. Over all stronger soils it is greatest at one end."""
    study, face, phi = setting.study, cut.friction_angle, setting.soils.mean.friction_angle
    if face is None:
        face = work(cut_friction, r=study.rules.cut_friction, phi=phi)
        study.note("default", key="ground.cut.friction_angle", value=round(face, 2))
    elif face > phi:  # the fill itself would shear, just inside the face
        study.note("cut_friction_capped", given=face, phi=phi)
        face = phi
    if study.wall.at_rest or setting.soils.mean.by_table:
        return (_Angles(phi, face, delta),)
    if cut.friction_angle is None:
        roughest = cut_friction(r=study.rules.cut_friction, phi=_STRONGEST)
    else:
        roughest = min(cut.friction_angle, _STRONGEST)
    soils = ((phi, face), (_STRONGEST, roughest))[: 2 if phi < _STRONGEST else 1]
    return tuple(_Angles(*soil, setting.friction.angle(SILENT, soil[0], setting.theta, beta)) for soil in soils)
