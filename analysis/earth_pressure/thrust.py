"""An earth pressure as found by any method, and the working that all methods share."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...geom.section import Ring
from ...geom.tolerances import ROUNDING
from ...geom.wedge import Plane
from ...language import Text, Words, named, say
from ..core.forces import Force
from ..core.formula import Step, Working
from . import formulas
from .diagram import Curve, PressureDiagram, direction_of
from .search import INCLINATION_RATE, Peak
from .setting import Setting


@dataclass(frozen=True, slots=True)
class Coefficient:
    """A pressure that one coefficient describes at every depth."""

    K: float
    gamma: float
    q: float
    equivalent_height: bool

    def thrust(self, work: Working, H: float) -> float:
        if self.q and self.equivalent_height:
            return work(formulas.equivalent_height_thrust, K=self.K, gamma=self.gamma, H=H, q=self.q)
        force = work(formulas.soil_thrust, K=self.K, gamma=self.gamma, H=H)
        if self.q:
            extra = work(formulas.surcharge_thrust, K=self.K, q=self.q, H=H)
            return work(formulas.total_thrust, P_soil=force, P_q=extra)
        return force

    def diagram(self, plane: Plane, delta: float, third: bool) -> PressureDiagram:
        direction = [self.K * share for share in direction_of(plane, delta)]
        top = self.q**2 / (2 * self.gamma) if self.equivalent_height else 0.0
        total = Curve.polynomial(plane.height, direction, self.gamma / 2, self.q, top)
        listed = self.q and not (third or self.equivalent_height)
        surcharge = Curve.polynomial(plane.height, direction, 0.0, self.q) if listed else None
        return PressureDiagram(plane, total, total, third, surcharge)


@dataclass(frozen=True, eq=False)
class EarthPressure:
    """The thrust of the soil on one plane, and how it is spread."""

    diagram: PressureDiagram
    in_soil: bool  # on a virtual back, not on concrete
    method: str  # its name in words is term.method_<method>
    gamma: float
    force: float  # with the surcharge's share
    delta: float
    steps: tuple[Step, ...]
    closed_form: Coefficient | None = None
    peak: Peak | None = None
    wedge: Ring = ()
    doubt: Text | None = None  # why the figure cannot be relied on

    @property
    def plane(self) -> Plane:
        return self.diagram.plane

    @cached_property
    def forces(self) -> tuple[Force, ...]:
        return tuple(self.diagram.forces_above(self.plane.foot[1])) if self.plane.height else ()

    @property
    def horizontal(self) -> float:
        return self.diagram.total.whole[0]

    @property
    def vertical(self) -> float:
        return self.diagram.total.whole[1]

    @property
    def height(self) -> float:
        """At which it acts, above the plane's foot."""
        moment = sum(force.horizontal * (force.y - self.plane.foot[1]) for force in self.forces)
        return moment / self.horizontal if self.horizontal else self.plane.height / 3

    @property
    def back_calculated(self) -> float:
        height = self.plane.height
        return formulas.back_calculated_coefficient(P=self.force, gamma=self.gamma, H=height) if self.force else 0.0

    @property
    def coefficient(self) -> float:
        return self.closed_form.K if self.closed_form else self.back_calculated

    def with_diagram(self, diagram: PressureDiagram, why: Words) -> EarthPressure:
        """With another diagram, and a line of working for its thrust if that is another too."""
        horizontal, vertical = diagram.total.whole
        force, work = math.hypot(horizontal, vertical), Working()
        if math.isclose(force, self.force, rel_tol=ROUNDING, abs_tol=ROUNDING):
            return replace(self, diagram=diagram)
        work.given("P", force, why)
        delta = math.degrees(math.atan2(vertical, horizontal)) - self.plane.angle
        if abs(delta - self.delta) > ROUNDING:
            work.given("delta", delta)
        return replace(self, diagram=diagram, force=force, delta=delta, steps=self.steps + work.steps)


def no_pressure(plane: Plane, in_soil: bool, gamma: float) -> EarthPressure:
    """On a plane that no ground stands against."""
    nothing = Curve.polynomial(1.0, (0.0, 0.0), 0.0)
    return EarthPressure(PressureDiagram(plane, nothing, nothing, False), in_soil, "trial-wedge", gamma, 0.0, 0.0, ())


def by_formula(setting: Setting, work: Working, method: str, form: Coefficient, delta: float) -> EarthPressure:
    """The pressure of one coefficient. `work` holds how that was come by."""
    force, diagram = form.thrust(work, setting.plane.height), form.diagram(setting.plane, delta, setting.third)
    return EarthPressure(diagram, setting.in_soil, method, form.gamma, force, delta, setting.steps + work.steps, form)


def greater(first: EarthPressure, second: EarthPressure, rate: float = INCLINATION_RATE) -> EarthPressure:
    """The pressure that is as bad for the wall as either: at each depth the greater thrust, and no steeper than
    the lesser one allows at this `rate`. The working is that of the greater at the foot."""
    chosen, other = (second, first) if second.horizontal > first.horizontal * (1 + ROUNDING) else (first, second)
    work = Working()
    work.given("P_other", other.force, named("method", other.method))
    chosen = replace(chosen, steps=chosen.steps + work.steps, doubt=first.doubt or second.doubt)
    if other.horizontal <= 0:
        return chosen
    diagram = chosen.diagram.at_least(other.diagram)
    steepest = other.delta + rate * max(1 - other.horizontal / chosen.horizontal, 0.0)
    if chosen.delta > steepest + ROUNDING:
        horizontal, vertical = direction_of(chosen.plane, steepest)
        diagram = diagram.along(chosen.horizontal, chosen.horizontal * vertical / horizontal)
    if diagram.third and diagram.distributed is not diagram.total:
        diagram = diagram.no_less_than((first.diagram, second.diagram))
    return chosen.with_diagram(diagram, say("term.flatter_of_two"))


def with_point_of_action(pressure: EarthPressure) -> EarthPressure:
    """With the last lines of its working: the thrust's two parts, and the height at which it acts."""
    work, plane, diagram = Working(), pressure.plane, pressure.diagram
    if not pressure.closed_form:
        work(formulas.back_calculated_coefficient, P=pressure.force, gamma=pressure.gamma, H=plane.height)
    thrust = {"P": pressure.force, "alpha": plane.angle, "delta": pressure.delta}
    horizontal = work(formulas.horizontal_part, **thrust)
    work(formulas.vertical_part, **thrust)
    foot = np.array([plane.height])
    moment = 0.0 if diagram.surcharge else float(diagram.down_to(foot)[1][0])
    height = moment / pressure.horizontal if pressure.horizontal else plane.height / 3
    if diagram.surcharge:
        work(formulas.triangle_centre, H=plane.height)
        work(formulas.rectangle_centre, H=plane.height)
    elif math.isclose(height, plane.height / 3, rel_tol=1e3 * ROUNDING):
        work(formulas.triangle_centre, H=plane.height)
    elif diagram.third:
        spread, own = work.given("P_d", diagram.distributed.whole[0]), diagram._replace(rivals=()).down_to(foot)[1][0]
        remark = say("term.as_with_less_surcharge") if moment > own else ""
        parts = {"P_d": spread, "M_c": work.given("M_c", moment - spread * plane.height / 3, remark)}
        work(formulas.height_with_concentrated_loads, H=plane.height, P_H=horizontal, **parts)
    else:
        moment = work.given("M_P", height * horizontal, say("term.of_diagram"))
        work(formulas.height_of_diagram, M_P=moment, P_H=horizontal)
    return replace(pressure, steps=pressure.steps + work.steps)
