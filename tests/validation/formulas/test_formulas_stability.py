"""Stability, bearing and foundations, from statics. The toe is the origin; V acts down and H towards the front."""

import math

import numpy as np

from support.formulas import balance, cross, integral, pin, slope, unit

V, H, B = 230.0, 71.0, 2.9
M_R, M_O = 410.0, 118.0


def linear_reaction(force, width, at):
    """The end values of the straight-line pressure that has a given resultant."""
    shapes = (lambda x: 1 - x / width, lambda x: x / width)
    rows = [[integral(lambda x, f=f, n=n: f(x) * x**n, 0, width) for f in shapes] for n in (0, 1)]
    return np.linalg.solve(rows, [force, force * at])


def test_the_resultant():
    """A force through (1.7, 1.3), followed to the base."""
    moments = {"M_r": V * 1.7, "M_o": H * 1.3, "sum_V": V}
    pin.resultant_distance(1.7 - 1.3 * H / V, **moments)
    along = balance([-1.7, -1.3], unit(-8), [H, V])[0]
    pin.distance_on_incline(along * unit(-8)[0], sum_H=H, alpha_B=8, **moments)
    pin.eccentricity(0.35, B=B, d_R=1.1)
    pin.eccentricity(-0.35, B=B, d_R=1.8)
    pin.eccentricity_limit(0.45, B=2.7, n_e=6)
    pin.least_distance(0.9, r=1 / 3, B=2.7)
    pin.overturning_factor(2.5, M_r=295, M_o=118)
    pin.line_position(0.65, x_c=1.05, d_R=0.4)
    pin.position_limit(1.05 - 0.2, x_c=1.05, b_x=0.6, n_e=3)


def test_the_ground_reaction_balances_the_resultant():
    for e in (0.31, -0.31):
        toe, heel = linear_reaction(V, B, B / 2 - e)
        pin.toe_reaction(toe, sum_V=V, B=B, e=e)
        pin.heel_reaction(heel, sum_V=V, B=B, e=e)
    for e in (0.75, -0.75):  # 0.7 m from the nearer edge, which is a third of the triangle
        pin.contact_width(2.1, B=B, e=e)
        pin.loaded_width(1.4, B=B, e=e)
    pin.peak_reaction(linear_reaction(V, 2.1, 0.7)[0], sum_V=V, X=2.1)
    pin.reaction_beyond_third(linear_reaction(V, B / 2, B / 6)[0], sum_V=V, B=B)  # the triangle at e = B/3
    pin.uniform_reaction(linear_reaction(V, B, B / 2)[0], sum_V=V, B=B)
    pin.front_share(integral(lambda x: 120 - 30 * x, 0, 1.3), q_1=120, q_3=81, l_1=1.3)


def test_a_leaning_wall_held_by_the_soil_behind():
    """The soil pushes square to the back, as a triangle over the top κl of it; the base's resultant is at κd·B."""
    square = unit(180 - 21)
    at = np.array([B, 0]) + (5.4 - 0.6 * 5.4 / 3) * unit(90 - 21)
    net = 520.0 - M_O
    back, base = np.linalg.solve([[square[1], 1], [cross(at, square), 0.56 * B]], [V, net])
    pin.back_reaction(back, M_r=520, M_o=M_O, kappa_d=0.56, B=B, sum_V=V, theta_back=21, l_back=5.4, kappa_l=0.6)
    pin.base_share(base, sum_V=V, Q_t=back, theta_back=21)
    toe, heel = linear_reaction(base, B, 0.56 * B)
    pin.supported_toe_reaction(toe, Q_base=base, kappa_d=0.56, B=B)
    pin.supported_heel_reaction(heel, Q_base=base, kappa_d=0.56, B=B)
    pin.back_pressure_peak(linear_reaction(back, 3.24, 1.08)[0], Q_t=back, kappa_l=0.6, l_back=5.4)


def test_an_inclined_base():
    force, forces = np.array([-H, -V]), {"sum_V": V, "sum_H": H, "alpha_B": 8}
    normal = -force @ unit(90 - 8)
    pin.across_incline(normal, **forces)
    pin.along_incline(-force @ unit(-8), **forces)
    pin.normal_pressure(normal / (B / unit(8)[0]), q_max=V / B, **forces)
    pin.normal_pressure(95, q_max=95, **forces | {"sum_H": 5})  # never less than the vertical pressure


def test_sliding():
    pin.effective_width(2.2, B=B, e=0.35)
    pin.base_friction(slope(27), phi_B=27, r=0.6)
    pin.base_friction(0.6, phi_B=36, r=0.6)
    pin.reduced_friction_angle(22, r=2 / 3, phi=33)
    pin.reduced_adhesion(14, r=2 / 3, c=21)
    pin.sliding_resistance(103.5 + 30.8, sum_V=V, mu=0.45, c_B=14, B_e=2.2)
    pin.sliding_resistance(103.5, sum_V=V, mu=0.45)
    pin.sliding_resistance(30.8, c_B=14, B_e=2.2)
    pin.capped_resistance(138, R_H=150, r=0.6, sum_V=V)
    pin.capped_resistance(120, R_H=120, r=0.6, sum_V=V)
    pin.sliding_factor(1.75, R_H=128, sum_H=80, r=0.5, P_P=24)
    pin.sliding_factor(1.6, R_H=128, sum_H=80)


def test_a_shear_key():
    """Soil shears on soil in front of the key, and the base slides on it behind."""
    front, rear = 140 * slope(33), 90 * 0.45
    key = {"V_1": 140, "phi": 33, "V_2": 90, "mu": 0.45}
    pin.rear_share(90, sum_V=V, V_1=140)
    pin.keyed_resistance(front + 6 * 1.3 + rear, c=6, l_1=1.3, **key)
    pin.keyed_resistance(front + rear, **key)
    pin.bare_factor(103.5 / H, sum_V=V, mu=0.45, sum_H=H)
    factor = (front + rear) / H
    pin.key_force((140 * (slope(33) - 0.45) + rear) / factor, H_key=front + rear, V_1=140, mu=0.45, sum_H=H)
    pin.key_moment(integral(lambda z: 52 / 0.35 * z, 0, 0.35), H_t=52, h_key=0.35)


def test_the_bearing_formula():
    """平成13年国土交通省告示第1113号: qa = (ic·α·c·Nc + iγ·β·γ1·B·Nγ + iq·γ2·Df·Nq)/3, with iq = ic."""
    pin.load_inclination(math.degrees(math.atan2(H, V)), sum_H=H, sum_V=V)
    pin.capped_inclination(17, theta_R=17, phi=28)
    pin.capped_inclination(28, theta_R=33, phi=28)
    pin.cohesion_inclination(0.64, theta_R=18)
    pin.weight_inclination(0.16, theta_R=18, phi=30)
    pin.size_effect(1 / 1.5, B=3.375)
    pin.cohesion_shape(1.06, B=3, L=10)  # α = 1.0 + 0.2·B/L
    pin.weight_shape(0.44, B=3, L=10)  # β = 0.5 − 0.2·B/L
    ground = {"c": 7, "N_c": 25.8, "gamma_1": 18, "B_e": 2.2, "N_gamma": 11.2, "gamma_2": 16, "D_f": 0.7, "N_q": 14.7}
    ground |= {"i_c": 0.64, "i_gamma": 0.16}
    cohesion, weight, cover = 0.64 * 7 * 25.8, 0.16 * 18 * 2.2 * 11.2, 0.64 * 16 * 0.7 * 14.7
    pin.ultimate_bearing(1.06 * cohesion + 0.44 * 0.8 * weight + cover, eta=0.8, alpha_s=1.06, beta_s=0.44, **ground)
    pin.ultimate_bearing(cohesion + weight / 2 + cover, **ground)
    pin.allowable_from_ultimate(140, q_u=420, F_bearing=3)
    pin.allowable_from_long(210, increase=1.5, q_long=140)


def test_bearing_from_tests_in_place():
    """The same notice: qa = qt + N′·γ2·Df/3 (2·qt short-term), and qa = 30 + 0.6·Nsw."""
    pin.lesser_load(170, q_yield=340, q_failure=540)
    pin.lesser_load(180, q_yield=420, q_failure=540)
    pin.half_yield(170, q_yield=340)
    pin.third_of_failure(180, q_failure=540)
    pin.from_plate(340 + 23.8, q_plate=170, N_plate=6, gamma_2=17, D_f=0.7, increase=2)
    pin.from_plate(170 + 23.8, q_plate=170, N_plate=6, gamma_2=17, D_f=0.7)
    pin.from_sounding(78, q_0=30, r=0.6, N_sw=80)


def test_bearing_beside_a_slope():
    """Prandtl's mechanism under a unit width: a wedge, a right angle of spiral, and a passive triangle."""
    wedge_side = 0.5 / unit(45 + 31 / 2)[0]
    reach = 2 * wedge_side * math.exp(math.pi / 2 * slope(31)) * unit(45 - 31 / 2)[0]
    pin.failure_reach(reach, 1e-5, phi=31)  # the report prints π/2 to five places, and calculates with that
    berm = {"q_a": 200, "R_slope": 4.5, "B_e": 2.2}
    pin.with_berm(np.interp(3.1, [0, 9.9], [70, 200]), q_crest=70, b_berm=3.1, **berm)
    pin.with_berm(200, q_crest=70, b_berm=12, **berm)
    pin.with_berm(200, q_crest=260, b_berm=3.1, **berm)
    pin.with_berm(200, q_crest=260, b_berm=12, **berm)


def test_load_spread_to_a_lower_soil():
    pin.peak_width(2.3, sum_V=V, q_max=100)
    pin.spread_width(B + 1.2 * slope(30) + 1.2 * slope(30), B=B, z_r=1.2, theta_spread=30)
    bed = {"sum_V": V, "B_load": 2.3, "B": B, "gamma": 19, "z_r": 1.2}
    pin.spread_pressure(V / (2.3 + 1.4) + 22.8, B_least=B + 1.4, B_spread=B + 2.5, **bed)
    pin.spread_pressure(V / (2.3 + 0.6) + 22.8, B_least=B + 1.4, B_spread=B + 0.6, **bed)


def test_replacement_concrete():
    pin.block_weight(23.92, gamma=23, B_block=1.3, z_r=0.8)
    pin.block_push(0.4 * H, sum_H=H, V_1=92, sum_V=V)
    moment = cross([0.75, 0.8], [-28, -92]) + cross([0.65, 0.4], [0, -24])
    pin.block_resultant(-moment / 116, V_1=92, x_1=0.75, W_block=24, B_block=1.3, H_1=28, z_r=0.8)


def test_places_on_a_slope():
    x, y = np.array([0.4, 0.7]) + 5 * unit(35)  # a point of the line
    line = {"x_0": 0.4, "y_0": 0.7, "theta_line": 35}
    pin.line_level(y, x_toe=x, **line)
    pin.set_back(1.8, x_toe=x + 1.8, y_toe=y - 0.45, D_least=0.45, **line)
    pin.least_set_back(1.8, r=0.4, H_exposed=4.5, L=1.5)
    pin.least_set_back(1.5, r=0.4, H_exposed=2.5, L=1.5)
    pin.least_embedment(0.6, r=0.15, H_exposed=4, D_0=0.35)
    pin.least_embedment(0.35, r=0.15, H_exposed=2, D_0=0.35)
    pin.embedment_under_line(0.4, y_Z=3.3, y_0=3.6, y_toe=2.9)
    pin.embedment_under_line(0.7, y_Z=4.3, y_0=3.6, y_toe=2.9)


def test_masonry_under_an_upper_wall():
    pin.combined_height(4.3, H_exposed=2.8, h_upper=1.5)
    pin.truncated_top(np.interp(1.5, [0, 4.3], [0.4, 0.8]), t_top=0.4, t=0.8, h_upper=1.5, H_exposed=4.3)
