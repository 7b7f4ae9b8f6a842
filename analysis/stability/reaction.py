"""How the ground reacts under the base."""

import math
from typing import NamedTuple

import numpy as np

from ...geom.profile import Array
from ...geom.section import Point
from ..core.context import Study
from ..core.expression import Value, sin
from ..core.forces import Resultant
from ..core.formula import Working, formula
from ..core.planes import back_plane
from ..members.rc_section import read_off

NO_FORCE = 1e-9  # kN/m: less is what rounding leaves of forces that cancel
_BATTER_TOLERANCE = 1e-3


@formula("q_1")
def toe_reaction(sum_V: Value, B: Value, e: Value) -> Value:
    """つま先の地盤反力度, kN/m². 枚方市 擁壁構造設計指針 5-2(1)."""
    return sum_V / B * (1 + 6 * e / B)


@formula("q_2")
def heel_reaction(sum_V: Value, B: Value, e: Value) -> Value:
    """かかとの地盤反力度, kN/m². Derived: equilibrium of a trapezoidal reaction."""
    return sum_V / B * (1 - 6 * e / B)


@formula("X")
def contact_width(B: Value, e: Value) -> Value:
    """地盤反力の作用幅, m. Derived: equilibrium of a triangular reaction."""
    return 3 * (B / 2 - abs(e))


@formula("q_max")
def peak_reaction(sum_V: Value, X: Value) -> Value:
    """三角形分布の最大地盤反力度, kN/m². 枚方市 擁壁構造設計指針 5-2(1)."""
    return 2 * sum_V / X


@formula("q_max", "reaction_beyond_third")
def reaction_beyond_third(sum_V: Value, B: Value) -> Value:
    """合力が中央 2/3 の外にあるときの地盤反力度, kN/m². 滋賀県 第3章 図3-3-7."""
    return 4 * sum_V / B


@formula("q_max", "walls.block.reaction")
def uniform_reaction(sum_V: Value, B: Value) -> Value:
    """平均地盤反力度, kN/m². Derived: the load spread evenly over the base."""
    return sum_V / B


@formula("Q_t", "leaning")
def back_reaction(
    M_r: Value, M_o: Value, kappa_d: Value, B: Value, sum_V: Value, theta_back: Value, l_back: Value, kappa_l: Value
) -> Value:
    """壁面地盤反力, kN/m. Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return (M_r - M_o - kappa_d * B * sum_V) / (B * sin(theta_back) * (1 - kappa_d) + l_back * (1 - kappa_l / 3))


@formula("Q_base")
def base_share(sum_V: Value, Q_t: Value, theta_back: Value) -> Value:
    """底面の鉛直地盤反力, kN/m. Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return sum_V - Q_t * sin(theta_back)


@formula("q_1")
def supported_toe_reaction(Q_base: Value, kappa_d: Value, B: Value) -> Value:
    """簡便法によるつま先の地盤反力度, kN/m². Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return 2 * Q_base * (2 - 3 * kappa_d) / B


@formula("q_2")
def supported_heel_reaction(Q_base: Value, kappa_d: Value, B: Value) -> Value:
    """簡便法によるかかとの地盤反力度, kN/m². Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return 2 * Q_base * (3 * kappa_d - 1) / B


@formula("q_t")
def back_pressure_peak(Q_t: Value, kappa_l: Value, l_back: Value) -> Value:
    """最大壁面地盤反力度, kN/m². Recalled from 道路土工 擁壁工指針; unconfirmed."""
    return 2 * Q_t / (kappa_l * l_back)


class Reaction(NamedTuple):
    ends: tuple[Point, ...]  # (x, q) at the two ends of the contact
    peak: float  # what is compared with the allowable bearing
    back: float = 0.0  # the force with which the soil behind holds a leaning wall

    def pressure(self, x: float) -> float:
        (x0, q0), (x1, q1) = self.ends
        return q0 + (q1 - q0) * (x - x0) / (x1 - x0) if x0 <= x <= x1 else 0.0

    def ahead_of(self, x: float) -> tuple[Point, Point]:
        """The ends of the part of the contact that lies in front of x."""
        (x0, q0), (x1, _) = self.ends
        end = min(max(x, x0), x1)
        return (x0, q0), (end, self.pressure(end))


class LinearReactions(NamedTuple):
    """The trapezoid or triangle of `ground_reaction` for arrays of walls whose resultants lie within their bases.

    The pressure is q at `start`, from the toe, and changes by `slope` a metre until `end`.
    """

    start: Array
    end: Array
    q: Array
    slope: Array

    @staticmethod
    def of(V: Array, B: Array, e: Array) -> "LinearReactions":
        whole, width = np.abs(e) <= B / 6, np.minimum(contact_width(B=B, e=e), B)
        peak = peak_reaction(sum_V=V, X=width)
        first = np.where(whole, toe_reaction(sum_V=V, B=B, e=e), np.where(e > 0, peak, 0.0))
        last = np.where(whole, heel_reaction(sum_V=V, B=B, e=e), np.where(e < 0, peak, 0.0))
        start = np.where(e < 0, B - width, 0.0)
        return LinearReactions(start, start + width, first, (last - first) / width)

    @property
    def peak(self) -> Array:
        return np.maximum(self.q, self.q + self.slope * (self.end - self.start))

    def ahead_of(self, x: Array) -> tuple[Array, Array, Array]:
        """The force in front of x, its moment about x, and the length that it covers."""
        length = np.clip(x, self.start, self.end) - self.start
        force = length * (self.q + self.slope * length / 2)
        return force, force * (x - self.start) - length * length * (self.q / 2 + self.slope * length / 3), length


def ground_reaction(study: Study, work: Working, total: Resultant, e: float) -> Reaction | None:
    """The pressure under the base; None if the resultant lies outside the base and nothing holds the wall."""
    B, V, method = study.wall.parts.base_width, total.vertical, study.wall_rule.reaction
    if method == "uniform":
        q = work(uniform_reaction, sum_V=V, B=B)
        return Reaction(((0.0, q), (B, q)), q)
    if (
        method == "wall-supported"
        and not study.wall.parts.tilt
        and B / 2 - e > study.rules.leaning.base_share * B
        and back_plane(study, 0.0).angle < 0
    ):
        return _wall_supported(study, work, total)
    if abs(e) >= B / 2:
        return None
    if abs(e) <= B / 6:
        toe, heel = work(toe_reaction, sum_V=V, B=B, e=e), work(heel_reaction, sum_V=V, B=B, e=e)
        return Reaction(((0.0, toe), (B, heel)), max(toe, heel))
    width = work(contact_width, B=B, e=e)
    peak = work(peak_reaction, sum_V=V, X=width)
    ends = ((0.0, peak), (width, 0.0)) if e > 0 else ((B - width, 0.0), (B, peak))
    if abs(e) > B / 3 and study.rules.reaction_beyond_third == "four-times-mean":
        peak = work(reaction_beyond_third, sum_V=V, B=B)
    return Reaction(ends, peak)


def _wall_supported(study: Study, work: Working, total: Resultant) -> Reaction:
    """簡便法: the base takes a fixed trapezoid, and the soil behind the upper back takes the rest of the moment."""
    plane, rule, B = back_plane(study, 0.0), study.rules.leaning, study.wall.parts.base_width
    lean, kappa_d = work.given("theta_back", -plane.angle), rule.base_share
    batter = math.tan(math.radians(lean))
    if not rule.wall_share[0][0] - _BATTER_TOLERANCE <= batter <= rule.wall_share[-1][0] + _BATTER_TOLERANCE:
        study.note("batter_off_table", batter=batter)
    back = {"l_back": work.given("l_back", math.dist(plane.foot, plane.top))}
    back["kappa_l"] = work.given("kappa_l", read_off(rule.wall_share, batter))
    moments = {"M_r": total.resisting_moment, "M_o": total.overturning_moment}
    Q_t = work(back_reaction, kappa_d=kappa_d, B=B, sum_V=total.vertical, theta_back=lean, **moments, **back)
    base = {"Q_base": work(base_share, sum_V=total.vertical, Q_t=Q_t, theta_back=lean), "kappa_d": kappa_d, "B": B}
    toe, heel = work(supported_toe_reaction, **base), work(supported_heel_reaction, **base)
    work(back_pressure_peak, Q_t=Q_t, **back)
    return Reaction(((0.0, toe), (B, heel)), max(toe, heel), Q_t)


@formula("V_1")
def front_share(q_1: Value, q_3: Value, l_1: Value) -> Value:
    """前方の地盤反力, kN/m. Derived: the area of the reaction in front of a point."""
    return (q_1 + q_3) * l_1 / 2


def share_ahead(work: Working, reaction: Reaction, x: float) -> tuple[float, float]:
    """The reaction in front of x, and the length that it covers."""
    (start, q_1), (end, q_3) = reaction.ahead_of(x)
    length = work.given("l_1", end - start)
    return work(front_share, q_1=q_1, q_3=work.given("q_3", q_3), l_1=length), length
