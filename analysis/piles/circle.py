"""A circular reinforced section under axial force and bending. Concrete takes no tension; the bars are a ring."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..core.expression import Value, maximum
from ..core.formula import Silent, formula

_ROUNDS = 100
_CONVERGED = 1e-7  # of the radius


@formula("sigma_c")
def edge_stress(N_pile: Value, M_pile: Value, A_eff: Value, I_eff: Value, y_eff: Value, R_pile: Value) -> Value:
    """コンクリートの圧縮応力度, N/mm². Derived: elastic bending of the cracked section."""
    return maximum(N_pile * 1e3 / A_eff + (M_pile * 1e6 - N_pile * 1e3 * y_eff) * (R_pile - y_eff) / I_eff, 0)


@formula("sigma_ring", "modular_ratio")
def far_bar_stress(
    n: Value, N_pile: Value, M_pile: Value, A_eff: Value, I_eff: Value, y_eff: Value, r_ring: Value
) -> Value:
    """鉄筋の応力度, N/mm². Derived: elastic bending of the cracked section. Positive in tension."""
    return n * ((M_pile * 1e6 - N_pile * 1e3 * y_eff) * (r_ring + y_eff) / I_eff - N_pile * 1e3 / A_eff)


class CircularSection(NamedTuple):
    """A reinforced circular section, in mm."""

    radius: float
    ring: float  # the radius at which the bars lie
    steel: float  # their whole area
    ratio: float  # n

    def effective(self, depth: float) -> tuple[float, float, float]:
        """With so deep a zone in compression: the area, its centroid's offset, and the second moment about that."""
        R, bars = self.radius, self.ratio * self.steel
        angle = math.acos(1 - depth / R)
        area = R**2 * (angle - math.sin(2 * angle) / 2) + bars
        offset = 2 / 3 * (R * math.sin(angle)) ** 3 / area
        return area, offset, R**4 * (angle - math.sin(4 * angle) / 4) / 4 + bars * self.ring**2 / 2 - area * offset**2

    def compressed(self, axial: float, moment: float) -> float:
        """The depth in compression, under N (positive) and N·mm.

        Each round leaves out what the last found in tension, which is Newton's method on a convex energy.
        """
        depth = 2 * self.radius
        for _ in range(_ROUNDS):
            area, offset, inertia = self.effective(depth)
            slope = (moment - axial * offset) / inertia
            if slope > 0:
                found = min(max(self.radius - offset + axial / area / slope, 0.0), 2 * self.radius)
            else:
                found = 2 * self.radius if axial >= 0 else 0.0
            if abs(found - depth) < _CONVERGED * self.radius:
                return found
            depth = found
        return math.nan  # which fails every check


def circle_stresses(work: Silent, circle: CircularSection, axial: float, moment: float) -> tuple[float, float]:
    """σc, and σs in the bar furthest from the compressed edge, under kN and kN·m."""
    depth = work.given("x_neutral", circle.compressed(1e3 * axial, 1e6 * abs(moment)))
    names = ("A_eff", "y_eff", "I_eff")
    terms = {name: work.given(name, value) for name, value in zip(names, circle.effective(depth), strict=True)}
    terms |= {"N_pile": axial, "M_pile": abs(moment)}
    concrete = work(edge_stress, R_pile=circle.radius, **terms)
    return concrete, work(far_bar_stress, n=circle.ratio, r_ring=circle.ring, **terms)
