"""The closed forms of active earth pressure."""

from ..core.expression import Value, asin, atan, cos, maximum, minimum, sin, sqrt, tan
from ..core.formula import formula


@formula("theta")
def seismic_angle(kh: Value, kv: Value = 0) -> Value:
    """地震合成角, degrees. 仙台市 第3章 5(5); with kv, derived from 枚方市 式4-9."""
    return atan(kh / (1 - kv))


@formula("delta", "wall_friction")
def concrete_friction(r: Value, phi: Value) -> Value:
    """壁面摩擦角, degrees. 仙台市 第3章 表1-2: between soil and concrete, a share of φ."""
    return r * phi


@formula("delta", "wall_friction")
def soil_friction(beta: Value, phi: Value) -> Value:
    """壁面摩擦角, degrees. 仙台市 第3章 表1-2 ※2: on a virtual back."""
    return minimum(beta, phi)


@formula("Delta")
def rankine_angle(beta: Value, theta: Value, phi: Value) -> Value:
    """補助角 Δ, degrees. 仙台市 第3章 表1-2 ※3."""
    return asin(minimum(sin(beta + theta) / sin(phi), 1))


@formula("delta", "wall_friction")
def seismic_soil_friction(phi: Value, theta: Value, Delta: Value, beta: Value) -> Value:
    """地震時の壁面摩擦角, degrees. 仙台市 第3章 表1-2 ※3: on a virtual back."""
    return atan(sin(phi) * sin(theta + Delta - beta) / (1 - sin(phi) * cos(theta + Delta - beta)))


@formula("K", "pressure_method")
def active_coefficient(phi: Value, alpha: Value, delta: Value, beta: Value, theta: Value = 0, kv: Value = 0) -> Value:
    """主働土圧係数, dimensionless. 仙台市 第3章 式-【1】 (Coulomb) and 5(5) (Mononobe-Okabe, with θ)."""
    root = sqrt(
        sin(phi + delta) * sin(maximum(phi - beta - theta, 0)) / (cos(alpha + delta + theta) * cos(alpha - beta))
    )
    return (
        (1 - kv) * cos(phi - alpha - theta) ** 2
        / (cos(theta) * cos(alpha) ** 2 * cos(alpha + delta + theta) * (1 + root) ** 2)
    )  # fmt: skip


@formula("P_soil")
def soil_thrust(K: Value, gamma: Value, H: Value) -> Value:
    """背面土による土圧, kN/m. 枚方市 4-3(1)."""
    return K * gamma * H**2 / 2


@formula("P_q")
def surcharge_thrust(K: Value, q: Value, H: Value) -> Value:
    """表面載荷重による土圧, kN/m. 枚方市 4-3(2)."""
    return K * q * H


@formula("P", "surcharge_thrust")
def equivalent_height_thrust(K: Value, gamma: Value, H: Value, q: Value) -> Value:
    """土圧, kN/m. 仙台市 第3章 式-【2】: the surcharge as an equivalent height of soil."""
    return K * gamma * (H + q / gamma) ** 2 / 2


@formula("q", "pressure_table.built_in_surcharge")
def surcharge_beyond_table(q_all: Value, q_0: Value) -> Value:
    """表面載荷重, kN/m². 枚方市 4-3(4): less what the tabled coefficient already holds."""
    return maximum(q_all - q_0, 0)


@formula("P")
def total_thrust(P_soil: Value, P_q: Value) -> Value:
    """土圧合力, kN/m. Derived: the sum of the soil's and the surcharge's thrusts."""
    return P_soil + P_q


@formula("K_back")
def back_calculated_coefficient(P: Value, gamma: Value, H: Value) -> Value:
    """換算土圧係数, dimensionless. 枚方市 もたれ式擁壁における示力線の照査 (2)."""
    return 2 * P / (gamma * H**2)


@formula("q")
def surcharge_on_slope(q_all: Value, alpha: Value, beta: Value) -> Value:
    """土圧に用いる上載荷重, kN/m². Derived: the load on Coulomb's wedge, where both the back and the ground slope."""
    return q_all / (1 + tan(alpha) * tan(beta))


@formula("z_c", "backfill_cohesion")
def crack_depth(c: Value, gamma: Value, phi: Value, q: Value = 0) -> Value:
    """引張亀裂深さ, m. SIPシステム RC擁壁設計システム 出力例; the surcharge's part is from Rankine."""
    return maximum(2 * c / gamma * tan(45 + phi / 2) - q / gamma, 0)


@formula("Q_e", "surcharge_thrust")
def weight_over_the_top(Q_d: Value, gamma: Value, A: Value) -> Value:
    """換算高さによる付加重量, kN/m. Derived: what a wedge lacks of 仙台市 第3章 式-【2】."""
    return Q_d**2 / (4 * gamma * A)


@formula("W")
def wedge_weight(
    gamma: Value, A: Value, Q: Value = 0, gamma_sub: Value = 0, A_sub: Value = 0, Q_v: Value = 0, Q_e: Value = 0
) -> Value:
    """土くさびの重量, kN/m. 仙台市 第3章 式-【3】, with its surcharge; soil under water is lighter."""
    return gamma * (A - A_sub) + gamma_sub * A_sub + Q + Q_e + Q_v


@formula("W_h")
def wedge_inertia(kh: Value = 0, gamma: Value = 0, A: Value = 0, Q: Value = 0, Q_h: Value = 0, Q_e: Value = 0) -> Value:
    """土くさびの水平力, kN/m. 枚方市 4-3(3) の解説. Water buoys the soil but takes none of its mass."""
    return kh * (gamma * A + Q + Q_e) + Q_h


@formula("P", "pressure_method")
def wedge_thrust(
    W: Value,
    omega: Value,
    phi: Value,
    alpha: Value,
    delta: Value,
    W_h: Value = 0,
    kv: Value = 0,
    c: Value = 0,
    l_s: Value = 0,
) -> Value:
    """試行くさび法の土圧, kN/m. 仙台市 第3章 式-【3】 and 枚方市 式4-9; cohesion acts along the slip plane."""
    driving = (1 - kv) * W * sin(omega - phi) + W_h * cos(omega - phi) - c * l_s * cos(phi)
    return driving / cos(omega - phi - alpha - delta)


@formula("P_H")
def horizontal_part(P: Value, alpha: Value, delta: Value) -> Value:
    """土圧の水平方向成分, kN/m. 仙台市 第3章 1(2)ウ."""
    return P * cos(alpha + delta)


@formula("P_V")
def vertical_part(P: Value, alpha: Value, delta: Value) -> Value:
    """土圧の鉛直方向成分, kN/m. 仙台市 第3章 1(2)ウ."""
    return P * sin(alpha + delta)


@formula("y_P")
def triangle_centre(H: Value) -> Value:
    """土圧の作用位置, m. 仙台市 第3章 1(2)ウ②."""
    return H / 3


@formula("y_q")
def rectangle_centre(H: Value) -> Value:
    """表面載荷重による土圧の作用位置, m. 枚方市 4-3(2) の解説."""
    return H / 2


@formula("y_P", "thrust_height")
def height_of_diagram(M_P: Value, P_H: Value) -> Value:
    """土圧の作用位置, m. 枚方市 4-3(3) の解説: the centroid of the pressure diagram."""
    return M_P / P_H


@formula("y_P", "thrust_height")
def height_with_concentrated_loads(P_d: Value, H: Value, M_c: Value, P_H: Value) -> Value:
    """土圧の作用位置, m. Derived: soil and distributed loads act at H/3, and what the others add at its own height."""
    return (P_d * H / 3 + M_c) / P_H


@formula("P")
def whole_thrust(P_H: Value, P_V: Value) -> Value:
    """土圧合力, kN/m. Derived: the size of the thrust's two components."""
    return sqrt(P_H**2 + P_V**2)
