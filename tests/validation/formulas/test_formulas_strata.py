"""The formulas of deep strata, against sums written out by hand."""

from support.formulas import pin


def test_the_pressure_that_a_wall_adds():
    widths = {"sum_V": 240, "B_load": 2.2, "B": 3.0}
    pin.added_pressure(240 / 8.0, B_least=8.8, B_spread=9.5, **widths)
    pin.added_pressure(240 / 6.0, B_least=8.8, B_spread=6.8, **widths)
    pin.added_ratio(27 / 135, p_added=27, gamma=18, D_f=7.5)


def test_a_share_rises_in_a_straight_line_from_none_to_all():
    for ratio, share in ((0.1, 0), (0.17, 0.4), (0.3, 1)):
        pin.counted_share(share, r_added=ratio, r_none=0.15, r_span=0.05)


def test_soil_beside_the_load_leaves_both_sides_of_the_check():
    """Of 8 m of soil, 6 m lie in front too. Three quarters of those, 4.5 m, are left out."""
    pin.deep_pressure(0.8 * (25 + 18 * 3.5), w_load=0.8, p_added=25, gamma=18, z_r=8, w_cover=0.25, z_even=6)
    pin.net_bearing(300 - 0.7 * 16 * 4.5, q_u=300, w_cover=0.25, i_c=0.7, gamma_2=16, z_even=6)
