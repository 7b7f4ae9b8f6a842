"""An earth pressure as found by any method, and the parts that the methods share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from ...geom.section import Ring
from ...geom.wedge import Plane
from ...language import Text, Words, say
from ..core.expression import Value
from ..core.forces import Force
from ..core.formula import Silent, Step, Working
from . import formulas
from .trial_wedge import Peak

Share = tuple[Words, Value, Value]
"""A part of a thrust: its name, its size, and its height above the plane's foot."""


@dataclass(frozen=True, slots=True)
class Coefficient:
    """A pressure that one coefficient describes at every depth."""

    K: float
    gamma: float
    q: float
    equivalent_height: bool

    def shares(self, work: Silent, H: Value) -> tuple[Value, list[Share]]:
        """The whole thrust down to a depth, and its parts."""
        name = say("term.earth_pressure")
        if self.q and self.equivalent_height:
            force = work(formulas.equivalent_height_thrust, K=self.K, gamma=self.gamma, H=H, q=self.q) * (H > 0)
            return force, [(name, force, work(formulas.triangle_centre, H=H))]
        force = work(formulas.soil_thrust, K=self.K, gamma=self.gamma, H=H)
        shares: list[Share] = [(name, force, work(formulas.triangle_centre, H=H))]
        if self.q:
            extra = work(formulas.surcharge_thrust, K=self.K, q=self.q, H=H)
            shares.append((say("term.surcharge_pressure"), extra, work(formulas.rectangle_centre, H=H)))
            force = work(formulas.total_thrust, P_soil=force, P_q=extra)
        return force, shares


@dataclass(frozen=True, eq=False)
class EarthPressure:
    plane: Plane
    in_soil: bool  # a virtual back, not concrete
    method: str  # its name in words is term.method_<method>
    gamma: float
    force: float  # with the surcharge's share
    delta: float
    forces: tuple[Force, ...]
    steps: tuple[Step, ...]
    closed_form: Coefficient | None = None
    peak: Peak | None = None
    wedge: Ring = ()
    doubt: Text | None = None  # why the figure cannot be relied on

    @property
    def horizontal(self) -> float:
        return sum(force.horizontal for force in self.forces)

    @property
    def vertical(self) -> float:
        return sum(force.vertical for force in self.forces)

    @property
    def back_calculated(self) -> float:
        height = self.plane.height
        return formulas.back_calculated_coefficient(P=self.force, gamma=self.gamma, H=height) if self.force else 0.0

    @property
    def coefficient(self) -> float:
        return self.closed_form.K if self.closed_form else self.back_calculated


def components(work: Working, plane: Plane, delta: float, total: float, shares: Sequence[Share]) -> tuple[Force, ...]:
    angles = {"alpha": plane.angle, "delta": delta}
    work(formulas.horizontal_part, P=total, **angles)
    work(formulas.vertical_part, P=total, **angles)
    return tuple(
        Force(
            name,
            formulas.vertical_part(P=P, **angles),
            plane.x_at(y),
            formulas.horizontal_part(P=P, **angles),
            plane.foot[1] + y,
        )
        for name, P, y in shares
    )


def as_triangle(work: Working, plane: Plane, gamma: float, force: float, delta: float) -> tuple[Force, ...]:
    """A wedge gives only the size of the thrust. The standards take its distribution as a triangle."""
    work(formulas.back_calculated_coefficient, P=force, gamma=gamma, H=plane.height)
    share = say("term.earth_pressure"), force, work(formulas.triangle_centre, H=plane.height)
    return components(work, plane, delta, force, [share])
