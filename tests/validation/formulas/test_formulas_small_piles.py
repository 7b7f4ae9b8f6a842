"""Small piles and soundings, from statics and from the recalled rules worked by hand."""

import math

from support.formulas import integral, pin


def test_bearing():
    pin.tip_in_sand(2700, r_wing=0.75, alpha_tip=200, N_tip=18)
    pin.tip_in_clay(495, r_wing=0.75, alpha_tip=6, c=110)
    pin.small_pile_push(80, R_push=240, n_safety=3)
    pin.dragged_load(86, N_pile=56, P_drag=30)
    pin.dragged_capacity(225, R_tip=240, R_skin=30, n_safety=1.2)
    pin.bearing_with_load(27.62, r_load=30, W_sw=0.75, r=0.64, N_sw=8)


def test_the_pipe():
    pin.squash_load(220 * 1500 / 1000, F_pipe=220, A_pile=1500e-6)
    pin.dragged_strength(3750, increase=1.4, sigma_ca=20, sigma_ce=8, A_pile=0.19, W_pile=50)
    pin.local_buckling_strength(217.375, F_steel=235, t_pipe=3.5, r_pipe=70)
    pin.local_buckling_strength(235, F_steel=235, t_pipe=6, r_pipe=70)
    pin.slenderness_loss(0.2, L_pile=13.68, D_pile=0.114, n_slender=100)
    pin.slenderness_loss(0, L_pile=6, D_pile=0.114, n_slender=100)
    pin.joint_loss(0.1, r=0.05, n_joints=2)
    pin.allowable_pipe_stress(147, F_pipe=210, alpha_slender=0.2, alpha_joints=0.1, increase=1.5)
    pin.allowable_pipe_shear(135.68, 1e-4, F_steel=235, increase=1.5)
    pin.allowable_buckling_load(300, N_cr=900, n_safety=3)


def test_a_deflection_grows_by_the_sum_of_what_each_growth_adds():
    grown = sum(0.2**order for order in range(40))
    pin.sway_magnifier(grown, N_pile=60, N_cr=300)
    pin.magnified_moment(3.2 * grown, m_sway=1.25, M_first=3.2)
    pin.magnified_shift(6 * grown, m_sway=1.25, delta_x=-6)


def test_the_wing_as_sectors():
    pressure = 56 / (math.pi * 0.175**2)
    moment = integral(lambda r: pressure * (r - 0.07) * r / 0.07, 0.07, 0.175)  # kN·m on a metre of the pipe's girth
    pin.wing_stress(moment / (0.02**2 / 6) / 1000, N_pile=56, D_wing=0.35, D_pile=0.14, t_wing=20)
