"""At-rest pressure, from the stresses in level ground."""

import numpy as np

from support.formulas import pin, slope


def test_the_coefficient_at_rest():
    """sin φ is 5/13 and sin β is 7/25."""
    phi, beta = np.degrees(np.arctan2([5, 7], [12, 24]))
    pin.at_rest_coefficient(8 / 13 * 32 / 25, r=0.5, phi=phi, beta=beta)
    pin.at_rest_coefficient(0.7, r=0.7, phi=phi)
    pin.shaken_at_rest(0.68, K_0=0.55, K_added=0.13)


def test_a_battered_back_takes_the_traction_of_the_stress_at_rest():
    """Over a unit of height, under a unit of vertical stress."""
    traction = np.diag([0.55, 1.0]) @ np.array([1.0, slope(17)])
    pin.on_battered_back(np.linalg.norm(traction), K_0=0.55, alpha=17)
