"""The displacement method: a rigid footing on rows of like, upright piles.

Everything is about the piles' centroid at the underside of the base, which parts settlement from sway and turn.
Arms, H and the shift are positive towards the front; M and the turn, when they tip the wall forwards.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...language import say
from ..core.expression import Value
from ..core.formula import Silent, formula, present


@formula("V_group")
def block_vertical(sum_V: Value, L: Value) -> Value:
    """杭群に作用する鉛直力, kN. Derived: the load on a metre, by the length."""
    return sum_V * L


@formula("H_group")
def block_horizontal(sum_H: Value, L: Value) -> Value:
    """杭群に作用する水平力, kN. Derived: the load on a metre, by the length."""
    return sum_H * L


@formula("M_group")
def block_moment(sum_V: Value, x_group: Value, M_r: Value, M_o: Value, L: Value) -> Value:
    """杭群図心まわりのモーメント, kN·m. Derived: moments moved from the toe."""
    return (sum_V * x_group - M_r + M_o) * L


@formula("A_xx")
def summed_sway(n_piles: Value, K_1: Value) -> Value:
    """変位法の係数 Axx, kN/m. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return n_piles * K_1


@formula("A_xa")
def summed_coupling(n_piles: Value, K_2: Value) -> Value:
    """変位法の係数 Axα, kN/rad. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return n_piles * K_2


@formula("A_aa")
def summed_rocking(K_V: Value, sum_x2: Value, n_piles: Value, K_4: Value = 0) -> Value:
    """変位法の係数 Aαα, kN·m/rad. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return K_V * sum_x2 + n_piles * K_4


@formula("delta_y")
def settlement(V_group: Value, n_piles: Value, K_V: Value) -> Value:
    """鉛直変位, mm. Derived: equilibrium of a rigid base."""
    return V_group * 1e3 / (n_piles * K_V)


@formula("alpha_group")
def turn(H_group: Value, M_group: Value, A_xx: Value, A_aa: Value, A_xa: Value = 0) -> Value:
    """回転角, mrad. Derived: equilibrium of a rigid base."""
    return (M_group + H_group * A_xa / A_xx) * 1e3 / (A_aa - A_xa * A_xa / A_xx)


@formula("delta_x")
def shift(H_group: Value, A_xx: Value, alpha_group: Value, A_xa: Value = 0) -> Value:
    """水平変位, mm. Derived: equilibrium of a rigid base."""
    return (H_group * 1e3 + A_xa * alpha_group) / A_xx


@formula("N_pile")
def axial_force(K_V: Value, delta_y: Value, alpha_group: Value, x_arm: Value) -> Value:
    """杭軸方向力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return K_V * (delta_y + alpha_group * x_arm) / 1e3


@formula("S_pile")
def head_shear(K_1: Value, delta_x: Value, alpha_group: Value, K_2: Value = 0) -> Value:
    """杭軸直角方向力, kN. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return (K_1 * delta_x - K_2 * alpha_group) / 1e3


@formula("M_head")
def head_moment(K_2: Value, K_4: Value, delta_x: Value, alpha_group: Value) -> Value:
    """杭頭モーメント, kN·m. Recalled from 道路橋示方書 下部構造編; unconfirmed."""
    return (K_4 * alpha_group - K_2 * delta_x) / 1e3


class Loads(NamedTuple):
    """The loads on the whole block between joints."""

    vertical: float
    horizontal: float
    moment: float


class Reactions(NamedTuple):
    """How the base moves, and the forces on the piles' heads."""

    shift: float  # mm
    settlement: float  # mm
    turn: float  # mrad
    axial: tuple[float, ...]  # on one pile of each row, positive in compression
    shear: float  # on every pile
    moment: float


def solve_group(
    work: Silent, loads: Loads, rows: Sequence[tuple[float, int]], K_V: float, head: tuple[float, float, float]
) -> Reactions:
    """The reactions to the loads. Each row is its arm and its number of piles; `head` is K1, K2 and K4."""
    (K_1, K_2, K_4), (V, H, M), n = head, loads, sum(count for _, count in rows)
    squares = work.given("sum_x2", sum(count * arm**2 for arm, count in rows))
    sway = {"H_group": H, "A_xx": work(summed_sway, n_piles=n, K_1=K_1)}
    sway |= {"A_xa": work(summed_coupling, n_piles=n, K_2=K_2)} if K_4 else {}
    rocking = work(summed_rocking, K_V=K_V, sum_x2=squares, n_piles=n, **present(K_4=K_4))
    alpha = work(turn, M_group=M, A_aa=rocking, **sway)
    u, v = work(shift, alpha_group=alpha, **sway), work(settlement, V_group=V, n_piles=n, K_V=K_V)
    axial = tuple(work(axial_force, K_V=K_V, delta_y=v, alpha_group=alpha, x_arm=arm) for arm, _ in rows)
    moved = {"delta_x": u, "alpha_group": alpha}
    shear = work(head_shear, K_1=K_1, **moved, **present(K_2=K_2))
    moment = work(head_moment, K_2=K_2, K_4=K_4, **moved) if K_4 else work.given("M_head", 0.0, say("term.pile_hinged"))
    return Reactions(u, v, alpha, axial, shear, moment)
