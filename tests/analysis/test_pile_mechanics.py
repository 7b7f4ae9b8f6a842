"""The beam on springs, the group and the circular section, against closed forms and independent calculations."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from yoheki.analysis.core.forces import Force, Resultant
from yoheki.analysis.core.formula import SILENT
from yoheki.analysis.piles.beam import solve_beam
from yoheki.analysis.piles.circle import CircularSection, circle_stresses
from yoheki.analysis.piles.group import Loads, solve_group
from yoheki.analysis.stability.spread import as_if_spread

EI, SPRING = 2.0e5, 12_000.0
BETA = (SPRING / (4 * EI)) ** 0.25


@pytest.mark.parametrize("tip", ["hinged", "free", "fixed"])
@pytest.mark.parametrize("cuts", [[40.0], [0.01, 1.3, 2.0, 36.69], [100.0, 100.0]])
def test_uniform_soil_gives_changs_values(tip, cuts):
    beam = solve_beam(EI, [(thickness, SPRING) for thickness in cuts], tip)
    assert beam.stiffness == pytest.approx((4 * EI * BETA**3, 2 * EI * BETA**2, 2 * EI * BETA), rel=1e-9)
    x, H = BETA * beam.depths, 100.0
    fixed = beam.moved(H / (4 * EI * BETA**3), 0.0)
    assert fixed.moment == pytest.approx(-H / (2 * BETA) * np.exp(-x) * (np.cos(x) - np.sin(x)), abs=1e-3)
    assert fixed.shear == pytest.approx(H * np.exp(-x) * np.cos(x), abs=1e-3)
    hinged = beam.hinged(H)
    assert hinged.deflection[0] == pytest.approx(H / (2 * EI * BETA**3))
    assert hinged.moment.max() == pytest.approx(0.3224 * H / BETA, rel=2e-4)
    assert x[hinged.moment.argmax()] == pytest.approx(math.pi / 4, abs=0.011)


def test_a_pile_that_stands_clear_of_the_ground_gives_changs_values():
    h, H = 3.0, 100.0
    beam = solve_beam(EI, [(h, 0.0), (40.0, SPRING)], "free")
    assert beam.stiffness[0] == pytest.approx(12 * EI * BETA**3 / ((1 + BETA * h) ** 3 + 2))
    assert beam.hinged(H).deflection[0] == pytest.approx(H * ((1 + BETA * h) ** 3 + 0.5) / (3 * EI * BETA**3))


def test_with_no_soil_it_is_a_plain_beam():
    assert solve_beam(EI, [(5.0, 0.0)], "fixed").stiffness == pytest.approx((12 * EI / 125, 6 * EI / 25, 4 * EI / 5))
    assert solve_beam(EI, [(5.0, 0.0)], "hinged").stiffness == pytest.approx((3 * EI / 125, 3 * EI / 25, 3 * EI / 5))


def test_a_stiff_pile_with_a_free_tip_is_a_rigid_one():
    k, L = SPRING, 2.0
    assert solve_beam(1e10, [(L, k)], "free").stiffness == pytest.approx((k * L, k * L**2 / 2, k * L**3 / 3), rel=1e-5)


@given(st.lists(st.tuples(st.floats(0.5, 8), st.floats(500, 2e5)), min_size=1, max_size=6))
def test_the_soil_of_any_layers_balances_the_head(layers):
    beam = solve_beam(EI, layers, "free")
    y, moment, shear = beam.moved(0.01, 0.002)
    z, step = (beam.depths[1:] + beam.depths[:-1]) / 2, np.diff(beam.depths)
    springs = np.array([k for _, k in layers])[np.searchsorted(np.cumsum([h for h, _ in layers])[:-1], z)]
    push = springs * (y[1:] + y[:-1]) / 2 * step
    assert push.sum() == pytest.approx(shear[0], abs=1e-3 * np.abs(push).sum())
    assert -(push * z).sum() == pytest.approx(moment[0], abs=1e-3 * np.abs(push * z).sum())


def test_hinged_piles_share_the_load_by_statics():
    found = solve_group(SILENT, Loads(1000.0, 300.0, 600.0), [(1.0, 4), (-2.0, 2)], 3e5, (2e4, 0.0, 0.0))
    assert found.axial == pytest.approx((1000 / 6 + 600 / 12, 1000 / 6 - 1200 / 12))
    assert (found.shear, found.moment, found.shift) == pytest.approx((50.0, 0.0, 2.5))


def test_one_fixed_row_takes_the_moment_in_its_heads():
    found = solve_group(SILENT, Loads(1000.0, 300.0, 600.0), [(0.0, 5)], 3e5, (3e4, 6e4, 2.4e5))
    assert (*found.axial, found.shear, found.moment) == pytest.approx((200.0, 60.0, 120.0))


SECTION = CircularSection(500.0, 380.0, 8000.0, 15.0)


@given(st.floats(-3e-2, 3e-2), st.floats(1e-7, 1e-4))
def test_the_circle_finds_the_stresses_that_gave_its_forces(middle, slope):
    """From a plane of stress to N and M by summing fibres and 24 bars; the solver must find its way back."""
    y = (np.arange(20_000) + 0.5) / 20 - 500
    concrete = np.maximum(middle + slope * y, 0.0) * 2 * np.sqrt(500**2 - y**2) / 20
    at = 380 * np.cos(np.arange(24) * math.pi / 12)
    bars = 15 * (middle + slope * at) * 8000 / 24
    N, M = concrete.sum() + bars.sum(), concrete @ y + bars @ at
    expected = max(middle + 500 * slope, 0.0), -15 * (middle - 380 * slope)
    scale = abs(middle) + 500 * slope
    assert circle_stresses(SILENT, SECTION, N / 1e3, M / 1e6) == pytest.approx(expected, abs=1e-3 * scale)


def test_the_circle_under_axial_force_alone():
    assert circle_stresses(SILENT, SECTION, -800.0, 0.0) == pytest.approx((0.0, 100.0))
    assert circle_stresses(SILENT, SECTION, 0.0, 0.0) == (0.0, 0.0)
    mean = 1e6 / (math.pi * 500**2 + 15 * 8000)
    assert circle_stresses(SILENT, SECTION, 1000.0, 0.0) == pytest.approx((mean, -15 * mean))


@pytest.mark.parametrize("x", [0.3, 1.2, 1.5, 1.9, 2.8])
def test_the_reaction_without_piles_balances_the_load(x):
    (x0, q0), (x1, q1) = as_if_spread(Resultant.of([Force("", 120.0, x, 0.0, 0.0)]), 3.0)
    assert (q0 + q1) * (x1 - x0) / 2 == pytest.approx(120.0)
    assert x0 + (x1 - x0) * (q0 + 2 * q1) / (3 * (q0 + q1)) == pytest.approx(x)
    assert min(q0, q1, x0, 3.0 - x1) >= 0
