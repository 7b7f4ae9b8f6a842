"""Sections and quantities, from beam theory and geometry. Forces are in kN and m, stresses in N/mm²."""

import math

import numpy as np
import shapely

from support.formulas import integral, pin, root, slope, unit
from support.limits import cracked


def test_a_cracked_section():
    section = cracked(moment=87, area=1590, depth=330, width=900)
    k, j = section.axis / 330, section.arm / 330
    pin.effective_depth(330, h=440, d_c=70, d_in=40)
    pin.effective_depth(330, h=400, d_c=70)
    pin.steel_ratio(1590 / 297_000, A_s=1590, b=900, d=330)
    pin.neutral_axis(k, p=1590 / 297_000, n=15)
    pin.lever_arm(j, k=k)
    pin.concrete_stress(section.concrete, M=87, k=k, j=j, b=900, d=330)
    pin.steel_stress(section.steel, M=87, A_s=1590, j=j, d=330)
    outer = 15 * section.concrete * (370 - section.axis) / section.axis  # plane sections stay plane
    pin.outer_steel_stress(outer, sigma_s=section.steel, d=330, d_in=40, k=k)
    flow = 64_000 / section.arm  # N/mm: how fast the bars' force changes along the member
    pin.shear_stress(flow / 900, S=64, b=900, d=330, j=j)
    pin.shear_stress(64_000 / 297_000, S=64, b=900, d=330)
    pin.bond_stress(flow / 400, S=64, U=400, j=j, d=330)
    pin.capped_heel_moment(87, M_heel=95, M_stem=87)
    pin.capped_heel_moment(71, M_heel=71, M_stem=87)


def test_shear_reinforcement():
    """A 45° truss whose arm is d/1.15; d is 500 mm here."""
    carried = 253 * 180 * (500 / 1.15) / 200 / (900 * 500)
    web = {"tau_a": 0.31, "sigma_wa": 180, "b": 900, "spacing": 200}
    pin.reinforced_shear(0.31 + carried, A_w=253, tau_a2=1.7, **web)
    pin.reinforced_shear(1.7, A_w=2530, tau_a2=1.7, **web)
    pin.needed_stirrups(253, tau=0.31 + carried, **web)
    pin.allowable_shear(0.2691, tau_a1=0.23, C_e=1.3, C_pt=0.9)
    pin.allowable_shear(0.23, tau_a1=0.23)


def test_plain_concrete():
    bending = 37e6 * 400 / integral(lambda y: 1000 * y * y, -400, 400)
    pin.edge_compression(bending + 0.115, M=37, t=0.8, N=92)
    pin.edge_tension(bending - 0.115, M=37, t=0.8, N=92)
    pin.edge_compression(bending, M=37, t=0.8)
    pin.edge_tension(bending, M=37, t=0.8)
    pin.plain_shear(0.055, S=44, t=0.8)


def test_anchorage():
    """Bond on the bar's surface holds its whole force."""
    area_over_perimeter = (math.pi * 9.5**2) / (math.pi * 19)
    pin.anchorage_by_allowable_bond(200 * area_over_perimeter / 1.6 / 1000, sigma_sa=200, diameter=19, tau_0a=1.6)
    pin.anchorage_by_design_bond(0.7 * 345 * area_over_perimeter / 1800, alpha_d=0.7, f_y=345, f_bod=1.8, diameter=19)
    pin.design_bond(0.28 * 9 / 1.3, sigma_ck=27)  # fbok = 0.28·f′ck^(2/3), γc = 1.3
    pin.splitting_cover(60.5, d_c=70, spacing=250, diameter=19)
    pin.splitting_cover(53, d_c=70, spacing=125, diameter=19)
    pin.confinement(3.5, c_b=56, diameter=16)
    pin.extended_height(1.73, L_full=0.9, L_s=0.33, L_d=0.5)
    pin.least_cutoff(1.73, L_1=1.73, L_half=1.6)
    pin.least_cutoff(1.9, L_1=1.73, L_half=1.9)


def test_a_counterfort():
    pin.rib_moment(1120, M=320, l_rib=3.5)
    edge = shapely.LineString([(4200, 0), (0, 4200 / slope(28))])
    pin.rib_depth(edge.distance(shapely.Point(0, 0)), h_rib=4.2, theta_rib=28)
    pull = 1120 / (4.2 * unit(28)[0])  # in the bars along the sloping edge
    rib = {"l_rib": 3.5, "M_rib": 1120, "theta_rib": 28, "h_rib": 4.2}
    pin.rib_shear(455 - pull * unit(28)[1], S=130, **rib)
    pin.rib_shear(0, S=30, **rib)
    pin.tie_force(147, w_tie=42, l_rib=3.5)
    pin.tie_stress(147_000 / (507 + 507), T_tie=147, A_s=507)  # a tie has two legs


def test_a_cracked_circle():
    """From a plane of stress that is chosen, back to the forces: σ = 0.004·(y − 100) over the transformed section."""
    area, inertia, centroid = 5.1e5, 3.3e10, 210.0
    axial = 0.004 * (centroid - 100) * area
    moment = 0.004 * inertia + axial * centroid
    section = {"N_pile": axial / 1e3, "M_pile": moment / 1e6, "A_eff": area, "I_eff": inertia, "y_eff": centroid}
    pin.edge_stress(0.004 * 500, R_pile=600, **section)
    pin.far_bar_stress(15 * 0.004 * 550, n=15, r_ring=450, **section)
    pin.edge_stress(0, R_pile=600, **section | {"N_pile": -900, "M_pile": 5, "y_eff": 0})


def test_quantities():
    pin.prism_volume(19.5, A=2.6, L=7.5)
    pin.filling_volume(7.8, A=2.6, L=7.5, r_filling=0.4)
    pin.block_volume(7.8, B=1.3, z_r=0.8, L=7.5)
    pin.face_area(31.5, l_face=4.2, L=7.5)
    pin.form_area(31.5 + 2.6 + 2.6, l_face=4.2, L=7.5, A=2.6)
    pin.rib_volume(8.4, A=7, t_rib=0.4, count=3)
    pin.less_ribs(-8.4, A=7, t_rib=0.4, count=3)
    pin.rib_forms(3 * (6 + 6 + 2.2), A=6, l_face=5.5, t_rib=0.4, count=3)
    pin.drain_count(11, l_face=4.2, L=7.5, A_drain=3)
    pin.drain_count(10, l_face=4, L=7.5, A_drain=3)
    pin.bar_mass(218.4, unit_mass=1.56, l_bar=3.5, count=40)
    pin.sections_area(7.8, A=2.6, count=3)
    pin.strips_area(9, H=0.4, L=7.5, count=3)
    pin.surplus_volume(23, V_dug=84, V_filled=61)
    pin.pipe_length(4.4, t=0.4, count=11)
    legs = 0.6 * unit(0), 0.6 * unit(110)
    pin.fillet_volume(shapely.Polygon([(0, 0), *legs]).area * 3.4, l_face=0.6, theta=110, H=3.4)
    pin.fillet_forms(math.dist(*legs) * 3.4, l_face=0.6, theta=110, H=3.4)


def test_the_hand_section_is_in_equilibrium():
    """The oracle of these tests, against the transformed section's second moment."""
    axis = root(lambda x: integral(lambda y: 900 * y, 0, x) - 15 * 1590 * (330 - x), 1, 330)
    inertia = 900 * axis**3 / 3 + 15 * 1590 * (330 - axis) ** 2
    section = cracked(moment=87, area=1590, depth=330, width=900)
    assert np.allclose([section.concrete, section.steel], [87e6 * axis / inertia, 15 * 87e6 * (330 - axis) / inertia])
