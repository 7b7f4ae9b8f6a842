"""The symbols of global slip. Those of one slice end in _i."""

from .notation import group

SLIP_SYMBOLS = {
    **group("", 3, F_slip="F_s", F_planned="F_sp"),
    **group("", 4, sin_i="sinα", cos_i="cosα", tan_i="tanφ", m_i="m_α", sin_d="sin(α−θ)", cos_d="cos(α−θ)"),
    **group("°", 2, theta_slices="θ"),
    **group("m", 3, b_i="b", l_i="l", h_i="h", r_slip="r", Rt_i="R_t", Rw_i="R_w", Rr_i="R_r", Re_i="R_e"),
    **group("kN/m²", 2, u_i="u"),
    **group("kN/m", 2, W_i="W", We_i="W_e", Hw_i="H_w", N_i="N′", S_i="S", T_i="T", Q_i="Q", P_i="P"),
    **group("kN/m", 2, N0_i="N_0", S0_i="S_0", T0_i="T_0", sum_S="ΣS", sum_T="ΣT", P_slip="P", P_needed="P_r"),
    **group("kN·m/m", 2, Mw_i="M_w", MR_i="M_R", MD_i="M_D", sum_MR="ΣM_R", sum_MD="ΣM_D", MP_slip="ΔM_R"),
}
