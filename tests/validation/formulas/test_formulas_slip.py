"""One slice of a mass that slides to the left, by vectors. Its base rises to the right at 27°."""

import numpy as np

from support.formulas import balance, cross, pin, slope, unit

W, SHAKEN, KH, WATER = 140.0, 125.0, 0.2, 9.0  # free water pushes against the movement
C, TAN, U, LENGTH, F = 8.0, slope(29), 13.0, 1.8, 1.35
UP_SLOPE, NORMAL = unit(27), unit(117)
WIDTH = LENGTH * UP_SLOPE[0]
BASE = {"cos_i": UP_SLOPE[0], "sin_i": UP_SLOPE[1]}
QUAKE = {"kh": KH, "We_i": SHAKEN}
LOAD, WEIGHT = np.array([WATER - KH * SHAKEN, -W]), np.array([0, -W])
ACROSS, ALONG = balance(LOAD, NORMAL, UP_SLOPE)


def test_a_slice_without_side_forces():
    pin.load_across(ACROSS, W_i=W, Hw_i=WATER, **BASE, **QUAKE)
    pin.load_along(ALONG, W_i=W, Hw_i=WATER, **BASE, **QUAKE)
    pin.load_across(-WEIGHT @ NORMAL, W_i=W, **BASE)
    pin.load_along(-WEIGHT @ UP_SLOPE, W_i=W, **BASE)
    pin.fellenius_normal(96.6, N0_i=120, l_i=LENGTH, u_i=U)
    pin.fellenius_normal(120, N0_i=120, l_i=LENGTH)
    pin.fellenius_normal(0, N0_i=20, l_i=LENGTH, u_i=U)
    buoyed = np.array([-KH * SHAKEN, U * WIDTH - W])
    pin.modified_normal(-buoyed @ NORMAL, W_i=W, b_i=WIDTH, u_i=U, **BASE, **QUAKE)
    pin.modified_normal(-WEIGHT @ NORMAL, W_i=W, b_i=WIDTH, **BASE)
    pin.modified_normal(0, W_i=W, b_i=WIDTH, u_i=100, **BASE)
    pin.strength(14.4 + 96 * TAN, c=C, l_i=LENGTH, N_i=96, tan_i=TAN)


def test_moments_about_the_centre():
    """A mass that slides to the left, under the centre, turns clockwise."""
    foot = -15 * NORMAL
    weight = -cross(foot, WEIGHT)
    turning = weight - cross([foot[0], -11], [-KH * SHAKEN, 0]) - cross([foot[0], -7], [WATER, 0])
    pin.circle_drive(turning / 15, W_i=W, sin_i=UP_SLOPE[1], r_slip=15, h_i=11, Mw_i=7 * WATER, **QUAKE)
    pin.circle_drive(weight / 15, W_i=W, sin_i=UP_SLOPE[1], r_slip=15)
    arms = {"W_i": W, "Rw_i": foot[0], "N0_i": 120, "Rr_i": 1.4}  # off a circle, the normal force has an arm
    pin.driving_moment(turning - 168, Re_i=11, Mw_i=7 * WATER, **arms, **QUAKE)
    pin.driving_moment(weight - 168, **arms)
    pin.resisting_moment(1005, S_i=67, Rt_i=15)


def test_factors():
    pin.factor(1.5, sum_S=540, sum_T=400, P_slip=60)
    pin.factor(1.35, sum_S=540, sum_T=400)
    pin.moment_factor(1.5, sum_MR=5400, sum_MD=4000, MP_slip=600)
    pin.moment_factor(1.35, sum_MR=5400, sum_MD=4000)
    pin.force_needed(35, F_planned=1.5, sum_S=540, sum_T=400, P_slip=25)
    pin.force_needed(60, F_planned=1.5, sum_S=540, sum_T=400)


def in_equilibrium(load, side, pore=U, support=0.0):
    """The effective normal force and the net side force, with the base's strength mobilised by 1/F."""
    known = load + pore * LENGTH * NORMAL + (C * LENGTH + support) / F * UP_SLOPE
    return balance(known, NORMAL + TAN / F * UP_SLOPE, side)


def test_bishops_slice_has_level_side_forces():
    divisor = (NORMAL + TAN / F * UP_SLOPE)[1]
    pin.bishop_divisor(divisor, tan_i=TAN, F_slip=F, **BASE)
    soil = {"c": C, "b_i": WIDTH, "W_i": W, "tan_i": TAN}
    for pore in ({"u_i": U}, {}):
        strength = C * LENGTH + in_equilibrium(WEIGHT, unit(0), pore.get("u_i", 0))[0] * TAN
        pin.bishop_numerator(strength * divisor, **soil, **pore)
    pin.bishop_numerator(C * WIDTH, u_i=100, **soil)
    pin.bishop_strength(62.5, S0_i=70, m_i=1.12)


def test_spencers_slice_has_parallel_side_forces():
    side = unit(11)
    normal, force = in_equilibrium(LOAD, side, support=6.0)
    cos_d, sin_d = unit(27 - 11)
    free, divisor = C * LENGTH + (ACROSS - U * LENGTH) * TAN + 6, cross(side, NORMAL + TAN / F * UP_SLOPE)
    pin.free_strength(free, c=C, l_i=LENGTH, N0_i=ACROSS, tan_i=TAN, u_i=U, P_i=6)
    pin.free_strength(C * LENGTH + ACROSS * TAN, c=C, l_i=LENGTH, N0_i=ACROSS, tan_i=TAN)
    pin.spencer_divisor(divisor, cos_d=cos_d, sin_d=sin_d, tan_i=TAN, F_slip=F)
    pin.side_force(force, T0_i=ALONG, S0_i=free, F_slip=F, m_i=divisor)
    pin.spencer_normal(normal, N0_i=ACROSS, Q_i=force, sin_d=sin_d, l_i=LENGTH, u_i=U)
    pin.spencer_normal(normal + U * LENGTH, N0_i=ACROSS, Q_i=force, sin_d=sin_d, l_i=LENGTH)
    pin.spencer_shear((C * LENGTH + normal * TAN + 6) / F, T0_i=ALONG, Q_i=force, cos_d=cos_d)


def test_cracks_vertical_inertia_and_growing_cohesion():
    active = (1 - unit(29)[1]) / (1 + unit(29)[1])
    pin.tension_depth(2 * C * active**0.5 / (18 * active), c=C, gamma=18, phi=29)  # γ·z·Ka = 2c·√Ka
    pin.crack_thrust(44.1, gamma_w=9.8, z_water=3)
    pin.cohesion_at_depth(14, c_top=C, k_gain=1.5, z_i=4)
    pin.shaken_weight(127.5, W0_i=W, kv=0.1, We_i=SHAKEN)
