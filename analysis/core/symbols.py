"""How each quantity is printed, by subject. Its name in words is the catalogue's [symbol] entry of the same key."""

from typing import NamedTuple


class Symbol(NamedTuple):
    letter: str  # what follows "_" is a subscript
    unit: str
    digits: int


def _in(unit: str, digits: int, **letters: str) -> dict[str, Symbol]:
    return {key: Symbol(letter, unit, digits) for key, letter in letters.items()}


SYMBOLS = {
    # Earth pressure.
    **_in("", 2, kv="k_v"),
    **_in("", 4, K="K_A", K_back="K′_A"),
    **_in("kN/m", 2, Q_v="Q_v", Q_h="Q_h", W_1="W_1", W_2="W_2", R_1="R_1", P_sH="P_sH", P_sV="P_sV", P_foot="P_2"),
    **_in("kN/m", 2, P_top="P_1", P_cut="P_c", P_fill="P_f", P="P_A", P_soil="P_A1", P_q="P_A2", P_H="P_H", P_V="P_V"),
    **_in("kN/m", 2, P_w="P_w", W="W", W_h="W_h", Q="Q"),
    **_in("kN/m²", 2, q_all="Σq", q_0="q_0", q="q"),
    **_in("kN/m³", 2, gamma="γ", gamma_sub="γ′"),
    **_in("m", 3, H="H", z_c="z_c", l_s="l", y_P="y_P", y_q="y_q", z_1="z_1", z_2="z_2"),
    **_in("m²", 3, A_sub="A′"),
    **_in("°", 2, phi="φ", delta="δ", alpha="α", beta="β", theta="θ", omega="ω", Delta="Δ", lambda_cut="λ"),
    **_in("°", 2, delta_cut="δ′", omega_1="ω_1", omega_2="ω_2"),
    # Load cases, loads and weights.
    **_in("", 3, mu_rock="μ"),
    **_in("kN", 2, W_rock="W", P_block="P"),
    **_in("kN/m", 2, P_load="H", V_load="V"),
    **_in("kN/m²", 0, lame="λ"),
    **_in("kN/m³", 2, gamma_w="γ_w"),
    **_in("m", 3, H_drop="H", H_fall="H′", h_w="h_w"),
    **_in("°", 2, theta_slope="θ"),
    # Overturning, sliding and bearing.
    **_in("", 2, F_overturning="F_s", F_sliding="F_s", F_bearing="F", n_e="n", N_c="N_c", N_gamma="N_γ", N_q="N_q"),
    **_in("", 2, increase="f"),
    **_in("", 3, r="r", mu="μ", i_c="i_c", i_gamma="i_γ", eta="η", kappa_d="κ_d", kappa_l="κ_l", alpha_s="α"),
    **_in("", 3, beta_s="β", K_P="K_P"),
    **_in("kN/m", 2, P_P="P_P", Q_t="Q_t", Q_base="Q_v", sum_V="ΣV", R_H="R_H"),
    **_in("kN/m²", 2, q_t="q_t", c_B="c_B", q_1="q_1", q_2="q_2", q_max="q_max", q_a="q_a", q_u="q_u", q_long="q_aL"),
    **_in("kN/m³", 2, gamma_1="γ_1", gamma_2="γ_2"),
    **_in("kN·m/m", 2, M_r="M_r", M_o="M_o"),
    **_in("m", 3, B="B", B_e="B_e", d_R="d", e="e", e_abs="|e|", e_a="e_a", X="X", D_P="D_P", H_limit="H_A"),
    **_in("m", 3, l_back="l", d_a="d_a", x_c="x_c", b_x="b", X_h="X_h", X_limit="X′", d_x="d"),
    **_in("°", 2, theta_R="θ", theta_gamma="θ_γ", phi_B="φ_B", theta_back="θ"),
    # Stresses in the members, and the choice of bars.
    **_in("", 2, k_c="k_c", alpha_d="α"),
    **_in("", 3, k="k", j="j"),
    **_in("", 5, p="p"),
    **_in("N/mm²", 1, sigma_s1="σ_s1", sigma_wa="σ_sa", sigma_s="σ_s", sigma_ck="σ_ck", f_y="f_y"),
    **_in("N/mm²", 2, sigma_ca="σ_ca", f_bod="f_bod"),
    **_in("N/mm²", 3, tau="τ", tau_a="τ_a", tau_0="τ_0"),
    **_in("kN", 2, S_rib="S′"),
    **_in("kN/m", 2, N="N", T_tie="T", S="S"),
    **_in("kN/m²", 2, w_tie="w"),
    **_in("kN·m", 2, M_rib="M"),
    **_in("kN·m/m", 2, M="M", M_heel="M_heel", M_stem="M_stem"),
    **_in("m", 3, L_full="L′_1", L_half="L_2", L_1="L_1", L_d="L_d", L_s="L_s", L_cut="L_c", l_rib="l", h_rib="h_0"),
    **_in("m", 3, z_cut="z", L_held="L_a"),
    **_in("mm", 0, b="b", h="h", d="d", d_c="d′", diameter="φ", spacing="s"),
    **_in("mm", 1, d_in="Δd", c_b="c_b", c_clear="c", a_clear="a"),
    **_in("mm²", 1, A_w_req="A_w,req", A_s="A_s"),
    **_in("°", 2, theta_rib="θ"),
    # Quantities and prices.
    **_in("", 0, count="n", pieces="n"),
    **_in("kg", 1, mass="W"),
    **_in("kg/m", 3, unit_mass="w"),
    **_in("m", 3, L="L", l_face="l", l_bar="l", t_rib="t"),
    **_in("m²", 1, A_drain="A_0"),
    **_in("m²", 3, A="A", form_area="A_f"),
    **_in("m³", 3, volume="V", V_dug="V_1", V_filled="V_2"),
    # Keys, steps, replaced ground and the soils under a base.
    **_in("", 1, N_plate="N′", N_sw="N_sw"),
    **_in("", 2, F_bare="F_s0"),
    **_in("", 3, R_slope="R", key_share="h/B", key_front="l_1/B", key_back="l_3/B"),
    **_in("kN/m", 2, N_B="N", T_B="T", V_1="V_1", V_2="V_2", H_key="H_k", H_t="H_t", H_1="H_1", W_block="W_c"),
    **_in("kN/m", 2, sum_H="ΣH"),
    **_in("kN/m²", 2, q_3="q_3", q_plate="q_t", q_yield="q_y", q_failure="q_u", p_spread="p", q_crest="q_b0"),
    **_in("", 3, r_added="r", r_none="r_0", r_span="Δr", w_load="κ", w_cover="λ"),
    **_in("kN/m²", 2, p_added="Δp", q_given="q_a0", q_net="q′_u"),
    **_in("m", 3, z_even="z′"),
    **_in("m", 3, l_1="l_1", h_key="h", z_r="z", z_least="z_min", B_spread="B′", B_load="B_0", b_berm="b"),
    **_in("m", 3, B_least="B′_min", h_step="h", h_steps="Σh", b_tread="B′", B_block="B_c", x_1="x_1"),
    **_in("°", 2, alpha_B="α_B", theta_spread="θ"),
    # Piles. Forces are on one pile, or on the whole block where they end in _group.
    **_in("", 0, n_piles="n", n="n"),
    **_in("", 1, n_safety="n", n_spacing="n_s"),
    **_in("", 3, mu_group="μ", a_slope="a_1", a_base="a_0", beta_lambda="βλ", C_e="C_e", C_pt="C_pt"),
    **_in("", 4, a_spring="a"),
    **_in("1/m", 5, beta_pile="β"),
    **_in("N/mm²", 1, sigma_ring="σ_s", sigma_pipe="σ", sigma_sa="σ_sa"),
    **_in("N/mm²", 2, sigma_axial="σ_N", sigma_ce="σ_ce", sigma_cv="σ_cv", sigma_ch="σ_ch", sigma_c="σ_c"),
    **_in("N/mm²", 3, tau_v="τ_v", tau_h="τ_h", sigma_t="σ_t", tau_a2="τ_a2", tau_a1="τ_a1", tau_0a="τ_0a"),
    **_in("kN", 2, R_tip="R_p", R_skin="R_f", R_push="R_u", R_allowed="R_a", P_allowed="P_a", W_soil="W_s", W_pile="W"),
    **_in("kN", 2, W_pulled="W′", V_group="V_0", H_group="H_0", N_pile="N", N_push="N_max", N_pull="P_max", S_pile="S"),
    **_in("kN/m", 0, K_V="K_V", K_1="K_1", K_1h="K_1h", A_xx="A_xx"),
    **_in("kN/m", 1, sum_Lf="ΣLf"),
    **_in("kN/m²", 0, E_pile="E", alpha_E0="αE_0", q_tip="q_d"),
    **_in("kN/m³", 0, k_H="k_H", k_base="k_p"),
    **_in("kN/rad", 0, K_2="K_2", A_xa="A_xα"),
    **_in("kN·m", 2, M_group="M_0", M_head="M_t", M_pile="M"),
    **_in("kN·m/rad", 0, K_4="K_4", A_aa="A_αα"),
    **_in("m", 2, L_piles="ΣL"),
    **_in("m", 3, D_pile="D", D_out="D_o", D_in="D_i", L_pile="L", s_pile="s", B_H="B_H", z_beta="z_β", x_group="x_G"),
    **_in("m", 3, x_arm="x", h_cone="h", h_edge="h′", l_head="l", t_base="h", l_slab="λ"),
    **_in("mm", 0, b_square="b", L_bond="L_0", L_needed="L_req", L_given="L", d_under="d_1", d_over="d_2"),
    **_in("mm", 1, R_pile="R", r_ring="r_s", x_neutral="x", U="U"),
    **_in("mm", 2, delta_abs="|δ|", delta_allowed="δ_a", delta_least="δ_0", y_eff="y_e"),
    **_in("mm", 4, delta_x="δ_x", delta_y="δ_y"),
    **_in("mm²", 0, A_eff="A_e"),
    **_in("mm²", 1, A_w="A_w"),
    **_in("mm⁴", 0, I_eff="I_e"),
    **_in("mrad", 5, alpha_group="α"),
    **_in("m²", 3, sum_x2="Σx²"),
    **_in("m²", 5, A_pile="A_p"),
    **_in("m³", 6, Z_pile="Z"),
    **_in("m⁴", 8, I_pile="I"),
    # Global slip. Those of one slice end in _i.
    **_in("", 2, kh="k_h"),
    **_in("", 3, F_slip="F_s", F_planned="F_sp"),
    **_in("", 4, sin_i="sinα", cos_i="cosα", tan_i="tanφ", m_i="m_α", sin_d="sin(α−θ)", cos_d="cos(α−θ)"),
    **_in("kN/m", 2, W_i="W", We_i="W_e", Hw_i="H_w", N_i="N′", S_i="S", T_i="T", Q_i="Q", P_i="P", N0_i="N_0"),
    **_in("kN/m", 2, S0_i="S_0", T0_i="T_0", sum_S="ΣS", sum_T="ΣT", P_slip="P", P_needed="P_r"),
    **_in("kN/m²", 2, u_i="u", c="c"),
    **_in("kN·m/m", 2, Mw_i="M_w", MR_i="M_R", MD_i="M_D", sum_MR="ΣM_R", sum_MD="ΣM_D", MP_slip="ΔM_R"),
    **_in("m", 3, b_i="b", l_i="l", h_i="h", r_slip="r", Rt_i="R_t", Rw_i="R_w", Rr_i="R_r", Re_i="R_e"),
    **_in("°", 2, theta_slices="θ"),
    # Two tiers, and walls on slopes.
    **_in("m", 3, D_f="D_f", D_least="D_min", L_back="L", L_least="L_min", y_toe="y_P", y_line="y_Y", y_Z="y_Z"),
    **_in("m", 3, x_toe="x_P", x_0="x_0", y_0="y_0"),
    **_in("°", 2, theta_line="θ"),
    # Types and shapes of wall, and what the standards require of them.
    **_in("m", 3, t="t", D_0="D_0", H_exposed="H", t_top="t_0", h_upper="h"),
    **_in("°", 2, theta_face="θ"),
}
