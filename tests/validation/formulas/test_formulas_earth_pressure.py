"""Earth pressure and loads, from force polygons and integrals. The wall is on the left; x runs into the soil."""

import math

import numpy as np

from support.formulas import balance, cross, greatest, integral, pin, slope, unit


def coulomb_wedge(phi, alpha, delta, beta, kh, kv):
    """K of the worst plane behind a back of unit height, which leans away from the soil by alpha."""
    top = np.array([-slope(alpha), 1.0])

    def coefficient(omega):
        exit_ = balance(-top, unit(omega), -unit(beta))[0] * unit(omega)
        area = cross(exit_, top) / 2
        return 2 * balance([-kh * area, -(1 - kv) * area], unit(alpha + delta), unit(90 + omega - phi))[0]

    return greatest(coefficient, beta + 0.01, 89.0)


def test_the_active_coefficient_is_that_of_the_worst_wedge():
    theta = math.degrees(math.atan2(0.17, 0.94))
    pin.seismic_angle(theta, kh=0.17, kv=0.06)
    pin.seismic_angle(math.degrees(math.atan(0.17)), kh=0.17)
    shape = {"phi": 34, "alpha": 7, "delta": 19, "beta": 11}
    pin.active_coefficient(coulomb_wedge(**shape, kh=0.17, kv=0.06), **shape, theta=theta, kv=0.06)
    pin.active_coefficient(coulomb_wedge(**shape, kh=0, kv=0), **shape)
    leaning = shape | {"alpha": -14}
    pin.active_coefficient(coulomb_wedge(**leaning, kh=0, kv=0), **leaning)


def test_the_root_vanishes_where_the_slope_is_steeper_than_phi_less_theta():
    """The standards put sin(φ − β − θ) = 0 there."""
    expected = unit(30 - 7 - 12)[0] ** 2 / (unit(12)[0] * unit(7)[0] ** 2 * unit(7 + 15 + 12)[0])
    pin.active_coefficient(expected, phi=30, alpha=7, delta=15, beta=25, theta=12)


def test_the_passive_coefficient_is_that_of_the_weakest_wedge():
    """The wedge rises, so friction on the wall holds it down; its inertia acts away from the wall."""

    def weakest(phi, delta, kh):
        def coefficient(omega):
            area = 0.5 / slope(omega)
            return 2 * balance([kh * area, -area], unit(delta), unit(90 + omega + phi))[0]

        return -greatest(lambda omega: -coefficient(omega), 1.0, 40.0)

    pin.passive_coefficient(weakest(33, -9, slope(12)), phi=33, delta=-9, theta=12)
    pin.passive_coefficient(weakest(33, 0, 0), phi=33)
    pin.passive_coefficient(unit(8 - 13)[0] ** 2 / unit(13)[0] ** 2, phi=8, theta=13)  # the root vanishes
    thrust = integral(lambda z: 3.7 * 18.5 * z, 0, 1.3)
    pin.passive_thrust(thrust * unit(-9)[0], K_P=3.7, gamma=18.5, D_P=1.3, delta=-9)
    pin.passive_thrust(0.9 * thrust * unit(-9)[0], K_P=3.7, gamma=18.5, D_P=1.3, delta=-9, kv=0.1)
    pin.passive_thrust(thrust, K_P=3.7, gamma=18.5, D_P=1.3)


def test_wall_friction():
    pin.concrete_friction(22, r=2 / 3, phi=33)
    pin.cut_friction(21, r=0.6, phi=35)
    pin.soil_friction(12, beta=12, phi=31)
    pin.soil_friction(31, beta=36, phi=31)


def test_seismic_friction_on_a_virtual_back_is_the_obliquity_in_an_infinite_slope():
    """Rankine's state: Mohr's circle touches the envelope, and the traction on the slope lies along the body force."""
    phi, beta, theta = 35, 9, 12
    delta = math.degrees(math.asin(unit(beta + theta)[1] / unit(phi)[1]))
    pin.rankine_angle(delta, beta=beta, theta=theta, phi=phi)
    pin.rankine_angle(90, beta=28, theta=theta, phi=phi)
    major = unit(90 - (delta + theta - beta) / 2)
    stress = (1 - unit(phi)[1]) * np.eye(2) + 2 * unit(phi)[1] * np.outer(major, major)
    assert abs(cross(stress @ unit(90 + beta), unit(90 - theta))) < 1e-12
    obliquity = math.degrees(math.atan2(stress[0, 1], stress[0, 0]))
    pin.seismic_soil_friction(obliquity, phi=phi, theta=theta, Delta=delta, beta=beta)


def test_thrusts_are_integrals_of_pressure():
    K, gamma, q, H = 0.37, 18.5, 11.0, 4.3
    soil = integral(lambda z: K * gamma * z, 0, H)
    pin.soil_thrust(soil, K=K, gamma=gamma, H=H)
    pin.surcharge_thrust(integral(lambda z: K * q, 0, H), K=K, q=q, H=H)
    pin.equivalent_height_thrust(integral(lambda z: K * gamma * z, 0, H + q / gamma), K=K, gamma=gamma, H=H, q=q)
    pin.back_calculated_coefficient(K, P=soil, gamma=gamma, H=H)
    pin.total_thrust(80.5, P_soil=63.2, P_q=17.3)
    pin.surcharge_beyond_table(7, q_all=12, q_0=5)
    pin.surcharge_beyond_table(0, q_all=3, q_0=5)
    pin.triangle_centre(integral(lambda z: K * gamma * z * (H - z), 0, H) / soil, H=H)
    pin.rectangle_centre(2.15, H=H)
    pin.water_thrust(integral(lambda z: 9.8 * z, 0, 1.7), gamma_w=9.8, h_w=1.7)
    moment = integral(lambda z: K * (gamma * z + q) * (H - z), 0, H)
    pin.height_of_diagram(H / 3 * (H + 3 * q / gamma) / (H + 2 * q / gamma), M_P=moment, P_H=soil + K * q * H)
    pin.height_with_concentrated_loads((60 * 1.5 + 20 * 3.5) / 80, P_d=60, H=4.5, M_c=20 * 3.5, P_H=80)


def test_a_surcharge_is_a_height_of_soil_on_coulombs_wedge():
    """A wedge to (3, 3·tan β) behind a back of height 4: the load on it over its soil is 2h/H, for a height h."""
    alpha, beta, gamma, q, H = 12, 17, 18.5, 11.0, 4.0
    top = np.array([-H * slope(alpha), H])
    area = cross(top + 3 * np.array([1, slope(beta)]), top) / 2
    h = q * 3 / (gamma * area) * H / 2
    pin.surcharge_on_slope(gamma * h, q_all=q, alpha=alpha, beta=beta)
    taller = gamma * area * ((H + h) / H) ** 2
    pin.weight_over_the_top(taller - gamma * area - q * 3, Q_d=q * 3, gamma=gamma, A=area)


def test_the_crack_ends_where_rankines_pressure_is_zero():
    K = (1 - unit(24)[1]) / (1 + unit(24)[1])
    pin.crack_depth(2 * 7 * math.sqrt(K) / (K * 17), c=7, gamma=17, phi=24)
    pin.crack_depth((2 * 7 * math.sqrt(K) - K * 6) / (K * 17), c=7, gamma=17, phi=24, q=6)
    pin.crack_depth(0, c=7, gamma=17, phi=24, q=60)


def test_parts_of_a_thrust():
    horizontal, vertical = 83 * unit(7 + 19)
    pin.horizontal_part(horizontal, P=83, alpha=7, delta=19)
    pin.vertical_part(vertical, P=83, alpha=7, delta=19)
    pin.inclination(26, P_V=vertical, P_H=horizontal)
    pin.whole_thrust(83, P_V=vertical, P_H=horizontal)


def test_one_trial_wedge():
    pin.wedge_weight(18 * 4.5 + 9 * 2.5 + 31 + 13 + 2, gamma=18, A=7, Q=31, gamma_sub=9, A_sub=2.5, Q_v=13, Q_e=2)
    pin.wedge_weight(18 * 7 + 31, gamma=18, A=7, Q=31)
    pin.wedge_inertia(0.2 * 126 + 0.2 * 33 + 6, kh=0.2, gamma=18, A=7, Q=31, Q_h=6, Q_e=2)
    pin.wedge_inertia(0.2 * 126 + 0.2 * 31, kh=0.2, gamma=18, A=7, Q=31)
    angles, holding = {"omega": 53, "phi": 31, "alpha": 7, "delta": 19}, (unit(7 + 19), unit(90 + 53 - 31))
    load = np.array([-27, -0.94 * 160]) + 4 * 5.2 * unit(53)
    pin.wedge_thrust(balance(load, *holding)[0], W=160, W_h=27, kv=0.06, c=4, l_s=5.2, **angles)
    pin.wedge_thrust(balance([0, -160], *holding)[0], W=160, **angles)


def test_the_part_of_a_wedge_on_a_cut_face():
    """The lower part holds it with a level force, and carries its own inertia besides."""
    holding, angles = (unit(0), unit(90 + 62 - 21)), {"W_2": 45, "lambda_cut": 62, "delta_cut": 21}
    push = balance([-0.17 * 45, -0.94 * 45], *holding)[0]
    pin.push_on_lower_part(push + 0.17 * 120, kh=0.17, W=120, kv=0.06, **angles)
    pin.push_on_lower_part(balance([0, -45], *holding)[0], **angles)


def test_the_improved_wedge():
    """The soil between two planes from the heel; the stem pushes on it with (P_sH, P_sV)."""
    rear, front = unit(90 + 56 - 32), unit(90 - 71 + 32)
    wedge = {"W_1": 130, "W_2": 55, "omega_1": 56, "omega_2": 71, "phi": 32}
    reaction = balance([9 - 0.17 * 185 - 5 - 3, 4 - 0.94 * 185], rear, front)[0]
    pin.rear_reaction(reaction, P_sH=9, P_sV=4, kh=0.17, kv=0.06, Q_h=5, Q_h2=3, **wedge)
    pin.rear_reaction(balance([0, -185], rear, front)[0], **wedge)
    part = {"R_1": 97, "omega_1": 56, "phi": 32, "W_1": 130}
    for kh, kv in ((0.17, 0.06), (0, 0)):
        horizontal, vertical = balance(97 * rear + [-kh * 130, -(1 - kv) * 130], unit(0), unit(90))
        pin.horizontal_thrust(horizontal + 5, Q_h=5, **part, **({"kh": kh} if kh else {}))
        pin.vertical_thrust(vertical, **part, **({"kv": kv} if kv else {}))


def test_rockfall():
    """A block that slides down the slope loses μ·cos θ of its weight along the way; 40 m of fall is the most."""
    for drop, counted in ((23, 23), (55, 40)):
        length = counted / unit(48)[1]
        pin.effective_fall(counted - 0.25 * unit(48)[0] * length, H_drop=drop, mu_rock=0.25, theta_slope=48)
    pin.effective_fall(0, H_drop=23, mu_rock=0.6, theta_slope=20)
    # P = 2.108·W^(2/3)·λ^(2/5)·H^(3/5), at numbers whose powers are whole: 27 → 9, 1024 → 16, 32 → 8.
    pin.rockfall_force(2.108 * 9 * 16 * 8, W_rock=27, lame=1024, H_fall=32)
    pin.per_metre(3.75, P_block=30, L=8)


def test_westergaards_thrust():
    """p = 7/8·kh·γw·√(h·z), integrated with z = s²."""
    thrust = integral(lambda s: 7 / 8 * 0.17 * 9.8 * math.sqrt(2.3) * s * 2 * s, 0, math.sqrt(2.3))
    pin.hydrodynamic_thrust(thrust, r=7 / 12, kh=0.17, gamma_w=9.8, h_w=2.3)
