"""How the quantities of spread foundations are printed."""

from .notation import group

FOUNDATION_SYMBOLS = {
    **group("°", 2, alpha_B="α_B", theta_spread="θ"),
    **group("", 3, R_slope="R", key_share="h/B", key_front="l_1/B", key_back="l_3/B"),
    **group("", 2, F_bare="F_s0"),
    **group("", 1, N_plate="N′", N_sw="N_sw"),
    **group("m", 3, l_1="l_1", h_key="h", z_r="z", z_least="z_min", B_spread="B′", B_load="B_0", b_berm="b"),
    **group("m", 3, B_least="B′_min", h_step="h", h_steps="Σh", b_tread="B′", B_block="B_c", x_1="x_1"),
    **group("kN/m", 2, N_B="N", T_B="T", V_1="V_1", V_2="V_2", H_key="H_k", H_t="H_t", H_1="H_1", W_block="W_c"),
    **group("kN/m²", 2, q_3="q_3", q_plate="q_t", q_yield="q_y", q_failure="q_u", p_spread="p", q_crest="q_b0"),
}
