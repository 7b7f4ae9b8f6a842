"""The methods of slices, term by term. α is positive where the base falls towards the toe."""

from ..core.expression import Value, maximum, tan
from ..core.formula import formula


@formula("z_tension")
def tension_depth(c: Value, gamma: Value, phi: Value) -> Value:
    """引張亀裂の深さ, m. Derived: the depth at which Rankine's active pressure is zero."""
    return 2 * c / gamma * tan(45 + phi / 2)


@formula("V_crack")
def crack_thrust(gamma_w: Value, z_water: Value) -> Value:
    """亀裂内の水圧, kN/m. Derived: hydrostatic pressure on a vertical face."""
    return gamma_w * z_water**2 / 2


@formula("c")
def cohesion_at_depth(c_top: Value, k_gain: Value, z_i: Value) -> Value:
    """粘着力, kN/m². Derived: a strength that grows in proportion to the depth."""
    return c_top + k_gain * z_i


@formula("W_i")
def shaken_weight(W0_i: Value, kv: Value, We_i: Value) -> Value:
    """鉛直震度を考慮した重量, kN/m. Derived: the weight, less its inertia upwards."""
    return W0_i - kv * We_i


@formula("N0_i")
def load_across(W_i: Value, cos_i: Value, sin_i: Value, kh: Value = 0, We_i: Value = 0, Hw_i: Value = 0) -> Value:
    """荷重の底面垂直成分, kN/m. 枚方市「盛土全体の安定性の検討」について 2; the thrust of open water is derived."""
    return W_i * cos_i - (kh * We_i - Hw_i) * sin_i


@formula("T0_i")
def load_along(W_i: Value, cos_i: Value, sin_i: Value, kh: Value = 0, We_i: Value = 0, Hw_i: Value = 0) -> Value:
    """荷重の底面方向成分, kN/m. Derived: the slice's loads, resolved along its base."""
    return W_i * sin_i + (kh * We_i - Hw_i) * cos_i


@formula("N_i")
def fellenius_normal(N0_i: Value, l_i: Value, u_i: Value = 0) -> Value:
    """底面の有効垂直力, kN/m. 枚方市「盛土全体の安定性の検討」について 2 (簡便法). Soil takes no tension."""
    return maximum(N0_i - u_i * l_i, 0)


@formula("N_i")
def modified_normal(
    W_i: Value, b_i: Value, cos_i: Value, sin_i: Value, u_i: Value = 0, kh: Value = 0, We_i: Value = 0
) -> Value:
    """底面の有効垂直力, kN/m. Recalled from 道路土工 盛土工指針 (修正フェレニウス法); unconfirmed. The pore pressure
    acts as buoyancy."""
    return maximum((W_i - u_i * b_i) * cos_i - kh * We_i * sin_i, 0)


@formula("S_i")
def strength(c: Value, l_i: Value, N_i: Value, tan_i: Value) -> Value:
    """せん断抵抗力, kN/m. 枚方市「盛土全体の安定性の検討」について 2."""
    return c * l_i + N_i * tan_i


@formula("T_i")
def circle_drive(
    W_i: Value, sin_i: Value, r_slip: Value, kh: Value = 0, We_i: Value = 0, h_i: Value = 0, Mw_i: Value = 0
) -> Value:
    """滑動力, kN/m. 枚方市「盛土全体の安定性の検討」について 2. It is the moment about the centre, over the
    radius."""
    return W_i * sin_i + (kh * We_i * h_i - Mw_i) / r_slip


@formula("F_slip")
def factor(sum_S: Value, sum_T: Value, P_slip: Value = 0) -> Value:
    """すべりの安全率, dimensionless. 枚方市「盛土全体の安定性の検討」について 2."""
    return (sum_S + P_slip) / sum_T


@formula("P_needed")
def force_needed(F_planned: Value, sum_S: Value, sum_T: Value, P_slip: Value = 0) -> Value:
    """必要抑止力, kN/m. Derived: the factor of safety, solved for the added force."""
    return F_planned * sum_T - sum_S - P_slip


# Bishop's simplified method: each slice is in vertical equilibrium.


@formula("S0_i")
def bishop_numerator(c: Value, b_i: Value, W_i: Value, tan_i: Value, u_i: Value = 0) -> Value:
    """抵抗力の基本値, kN/m. Derived: a slice's vertical equilibrium (簡易ビショップ法)."""
    return c * b_i + maximum(W_i - u_i * b_i, 0) * tan_i


@formula("m_i")
def bishop_divisor(cos_i: Value, sin_i: Value, tan_i: Value, F_slip: Value) -> Value:
    """底面の傾きによる係数, dimensionless. Derived: a slice's vertical equilibrium (簡易ビショップ法)."""
    return cos_i + sin_i * tan_i / F_slip


@formula("S_i")
def bishop_strength(S0_i: Value, m_i: Value) -> Value:
    """せん断抵抗力, kN/m. Derived: a slice's vertical equilibrium (簡易ビショップ法)."""
    return S0_i / m_i


# Spencer's method: the forces between slices all lie at θ, and Q is their resultant on one slice.


@formula("S0_i")
def free_strength(c: Value, l_i: Value, N0_i: Value, tan_i: Value, u_i: Value = 0, P_i: Value = 0) -> Value:
    """抵抗力の基本値, kN/m. Derived: the strength of a base with no forces between slices (スペンサー法)."""
    return c * l_i + (N0_i - u_i * l_i) * tan_i + P_i


@formula("m_i")
def spencer_divisor(cos_d: Value, sin_d: Value, tan_i: Value, F_slip: Value) -> Value:
    """底面の傾きによる係数, dimensionless. Derived: a slice's equilibrium with side forces at θ (スペンサー法)."""
    return cos_d + sin_d * tan_i / F_slip


@formula("Q_i")
def side_force(T0_i: Value, S0_i: Value, F_slip: Value, m_i: Value) -> Value:
    """分割片間力の合力, kN/m. Derived: a slice's equilibrium along and across its base (スペンサー法)."""
    return (T0_i - S0_i / F_slip) / m_i


@formula("N_i")
def spencer_normal(N0_i: Value, Q_i: Value, sin_d: Value, l_i: Value, u_i: Value = 0) -> Value:
    """底面の有効垂直力, kN/m. Derived: a slice's equilibrium across its base (スペンサー法)."""
    return N0_i + Q_i * sin_d - u_i * l_i


@formula("T_i")
def spencer_shear(T0_i: Value, Q_i: Value, cos_d: Value) -> Value:
    """滑動力, kN/m. Derived: a slice's equilibrium along its base (スペンサー法)."""
    return T0_i - Q_i * cos_d


# 二次元の分割法: Fellenius's forces, with moments about a point that need not be the centre of a circle.


@formula("MR_i")
def resisting_moment(S_i: Value, Rt_i: Value) -> Value:
    """抵抗モーメント, kN·m/m. 枚方市「盛土全体の安定性の検討」について 2 (二次元の分割法)."""
    return S_i * Rt_i


@formula("MD_i")
def driving_moment(
    W_i: Value, Rw_i: Value, N0_i: Value, Rr_i: Value, kh: Value = 0, We_i: Value = 0, Re_i: Value = 0, Mw_i: Value = 0
) -> Value:
    """滑動モーメント, kN·m/m. 枚方市「盛土全体の安定性の検討」について 2 (二次元の分割法)."""
    return W_i * Rw_i - N0_i * Rr_i + kh * We_i * Re_i - Mw_i


@formula("F_slip", "slope.non_circular_method")
def moment_factor(sum_MR: Value, sum_MD: Value, MP_slip: Value = 0) -> Value:
    """すべりの安全率, dimensionless. 枚方市「盛土全体の安定性の検討」について 2 (二次元の分割法)."""
    return (sum_MR + MP_slip) / sum_MD
