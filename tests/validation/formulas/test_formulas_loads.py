"""Uplift, impacts and the support behind a leaning wall, from the areas and centroids of their diagrams."""

import shapely

from support.formulas import pin


def test_uplift():
    diagram = shapely.Polygon([(0, 0), (0, 4.9), (3.2, 17.64), (3.2, 0)])
    pin.water_pressure(17.64, gamma_w=9.8, h_w=1.8)
    pin.uplift_force(diagram.area, p_toe=4.9, p_heel=17.64, B=3.2)
    pin.uplift_position(diagram.centroid.x, p_toe=4.9, p_heel=17.64, B=3.2)


def test_an_impact_spreads_to_the_ends_of_its_block():
    pin.spread_length(3.4, z_impact=2.4, L=10)
    pin.spread_length(2.5, z_impact=2.4, L=2.5)


def test_the_reaction_on_the_back_above_a_section():
    above = shapely.Polygon([(0, 0), (0, 2 * 14 / 3.5), (3.5, 0)]).intersection(shapely.box(0, 0, 1.3, 99))
    pin.reaction_above(above.area, Q_t=14, l_above=1.3, l_contact=3.5)
    pin.reaction_depth(above.centroid.x, l_above=1.3, l_contact=3.5)
