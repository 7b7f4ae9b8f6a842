"""Piles, from beam theory, a stiffness matrix, and FORUM8's sample Kui_1 (known second hand, to its printed digits)."""

import math

import numpy as np

from support.formulas import integral, pin

PRINTED = 1e-4


def ring(power, outer, inner=0.0):
    """The integral of r^power over a ring, by its diameters."""
    return integral(lambda r: 2 * math.pi * r ** (power + 1), inner / 2, outer / 2)


def test_the_shaft():
    area, inertia = ring(0, 0.6, 0.42), ring(2, 0.6, 0.42) / 2
    pin.section_area(area, D_out=0.6, D_in=0.42)
    pin.section_area(ring(0, 1.2), D_out=1.2)
    pin.second_moment(inertia, D_out=0.6, D_in=0.42)
    pin.second_moment(ring(2, 1.2) / 2, D_out=1.2)
    pin.section_modulus(inertia / 0.3, I_pile=inertia, D_out=0.6)
    pin.total_length(112, L_pile=14, n_piles=8)
    pin.cylinder_volume(ring(0, 1.2) * 112, D_pile=1.2, L_pile=14, n_piles=8)
    pin.pipe_mass(7850 * ring(0, 0.6, 0.576) * 112, D_out=0.6, D_in=0.576, L_pile=14, n_piles=8)


def test_springs_of_kui_1():
    pin.loaded_width(2.8319, PRINTED, D_pile=1.2, z_beta=6.6832)
    pin.subgrade_coefficient(34661, PRINTED, alpha_E0=56000, B_H=2.8319)
    mean = 6869.3 / 56000 * 34661
    pin.characteristic(0.149629, PRINTED, k_H=mean, D_pile=1.2, E_pile=2.5e7, I_pile=0.101787619)
    factor = 560774 * 25 / (ring(0, 1.2) * 2.5e7)
    pin.axial_factor(factor, PRINTED, a_slope=0.031, a_base=-0.15, L_pile=25, D_pile=1.2)
    pin.axial_spring(560774, PRINTED, a_spring=0.49583, A_pile=ring(0, 1.2), E_pile=2.5e7, L_pile=25)
    pin.group_factor(0.9, r=0.2, n_spacing=2.5, s_pile=2.4, D_pile=1.2)  # μ = 1 − 0.2·(2.5 − L/D)


def test_a_hinge_halves_the_spring_of_a_long_pile():
    """Chang: 4EIβ³, 2EIβ² and 2EIβ when fixed; 2EIβ³ when hinged."""
    EI, beta = 2.5e6, 0.21
    pin.hinged_spring(2 * EI * beta**3, K_1=4 * EI * beta**3, K_2=2 * EI * beta**2, K_4=2 * EI * beta)


def test_the_group_of_kui_1():
    """Movements are in mm and mrad."""
    K_1, K_2, K_4, K_V, arms = 54140, 164549, 943120, 560774, [-4.5, -1.5, 1.5, 4.5] * 3
    matrix = sum(np.array([[K_1, 0, -K_2], [0, K_V, K_V * x], [-K_2, K_V * x, K_4 + K_V * x * x]]) for x in arms)
    shift, settlement, turn = 1000 * np.linalg.solve(matrix, [2410.5, 16627.4, 19623.1])
    assert np.allclose([shift, settlement, turn], [4.72, 2.47, 0.33262], rtol=1e-3)
    pin.summed_sway(matrix[0, 0], n_piles=12, K_1=K_1)
    pin.summed_coupling(-matrix[0, 2], n_piles=12, K_2=K_2)
    pin.summed_rocking(matrix[2, 2], K_V=K_V, sum_x2=135, n_piles=12, K_4=K_4)
    pin.settlement(settlement, V_group=16627.4, n_piles=12, K_V=K_V)
    sway = {"H_group": 2410.5, "A_xx": matrix[0, 0], "A_xa": -matrix[0, 2]}
    pin.turn(turn, M_group=19623.1, A_aa=matrix[2, 2], **sway)
    pin.shift(shift, alpha_group=turn, **sway)
    pin.axial_force(2224.99, PRINTED, K_V=K_V, delta_y=settlement, alpha_group=turn, x_arm=4.5)
    pin.head_shear(200.87, PRINTED, K_1=K_1, K_2=K_2, delta_x=shift, alpha_group=turn)
    pin.head_moment(-463.17, PRINTED, K_2=K_2, K_4=K_4, delta_x=shift, alpha_group=turn)


def test_loads_on_a_block():
    pin.block_vertical(1725, sum_V=230, L=7.5)
    pin.block_horizontal(532.5, sum_H=71, L=7.5)
    # V acts 1.7 m from the toe, 0.6 m in front of the group's centre; H acts 1.3 m up.
    pin.block_moment(1725 * 0.6 + 532.5 * 1.3, sum_V=230, x_group=2.3, M_r=230 * 1.7, M_o=71 * 1.3, L=7.5)


def test_capacity():
    pin.tip_capacity(3392.92, PRINTED, q_tip=3000, D_pile=1.2)
    pin.skin_capacity(5488.99, PRINTED, D_pile=1.2, sum_Lf=12 * 38 + 6 * 100 + 2 * 200)
    pin.ultimate_push(8882.00, PRINTED, R_tip=3392.92, R_skin=5488.99)
    pin.allowable_push(2900 + 180 - 415, R_push=8880, W_soil=180, n_safety=3, W_pile=415)  # (Ru − Ws)/n + Ws − W
    pin.allowable_pull(915 + 415, R_skin=5490, n_safety=6, W_pulled=415)
    pin.allowable_shift(15, delta_least=15, r=0.01, D_pile=1.2)
    pin.allowable_shift(18, delta_least=15, r=0.01, D_pile=1.8)


def test_stresses_in_the_body():
    """900 kN on 0.15 m² is 6 N/mm², and 136 kN·m on 0.017 m³ is 8."""
    bent = {"M_pile": 136, "Z_pile": 0.017}
    pin.axial_stress(10, N_pile=900, A_pile=0.15, sigma_ce=4)
    pin.axial_stress(6, N_pile=900, A_pile=0.15)
    pin.pipe_stress(14, N_pile=900, A_pile=0.15, **bent)
    pin.pipe_stress(14, N_pile=-900, A_pile=0.15, **bent)
    pin.prestressed_compression(13.5, sigma_axial=5.5, **bent)
    pin.prestressed_tension(2.5, sigma_axial=5.5, **bent)
    pin.prestressed_tension(0, sigma_axial=10, **bent)
    r, t = 300, 12  # a thin ring, by τ = S·Q/(I·b)
    first_moment = integral(lambda angle: r * math.sin(angle) * t * r, 0, math.pi)
    peak = 140e3 * first_moment / (math.pi * r**3 * t * 2 * t)
    pin.tube_shear(peak, S_pile=140, A_pile=2 * math.pi * r * t / 1e6)
    pin.square_side(900, A_pile=0.81)
    quarter = integral(lambda angle: 350 * math.cos(angle), -math.pi / 4, math.pi / 4) / (math.pi / 2)
    pin.square_depth(450 + quarter, b=900, r_ring=350)
    pin.square_shear(0.2, S_pile=135, b=900, d=750)


def test_the_head():
    """Each is a force in N over an area in mm²."""
    pin.vertical_bearing(2.2e6 / ring(0, 1200), N_pile=2200, D_pile=1.2)
    pin.vertical_punching(2.2e6 / (2 * math.pi * (600 + 450) * 900), N_pile=2200, D_pile=1.2, h_cone=0.9)
    pin.lateral_bearing(2.1e5 / (1200 * 100), S_pile=210, D_pile=1.2, l_head=0.1)
    perimeter = (1200 + 600) + 2 * (100 + 300)  # on three sides, half the edge distance from the pile
    pin.lateral_punching(2.1e5 / (perimeter * 600), S_pile=210, D_pile=1.2, l_head=0.1, h_edge=0.6)
    pin.bond_length(792, 1e-3, sigma_sa=200, A_s=506.7, tau_0a=1.6, U=80)  # Kui_1, to the millimetre
    pin.needed_length(1042, L_bond=792, count=10, diameter=25)
    pin.straight_length(870, h=1100, d_under=150, d_over=80)


def test_the_base_as_a_beam_on_springs():
    pin.equivalent_subgrade(8 * 5.6e5 / 34.5, K_V=5.6e5, n_piles=8, B=4.6, L=7.5)
    beta = math.sqrt(math.sqrt(1.3e5 / (4 * 2.5e7 * integral(lambda y: y * y, -0.55, 0.55))))
    pin.flexibility(beta * 2.6, k_base=1.3e5, E_pile=2.5e7, t_base=1.1, l_slab=2.6)
