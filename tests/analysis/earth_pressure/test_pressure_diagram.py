"""The height of the thrust and the forces in the stem, against closed forms and separate calculations."""

from math import cos, radians, tan

import numpy as np
import pytest

from support.reference import brute_wedge
from support.walls import run

FRONT = [[-5, 0.7], [0.6, 0.7]]
SMOOTH = {"wall_friction": {"normal": 0.0}}


def normal(*arguments, **changes):
    return run(*arguments, **changes)["cases"]["normal"]


def line_load_thrusts(depths, force, distance, q=0.0):
    """On a smooth vertical plane under level ground of φ = 30°."""
    omega, z = np.radians(np.arange(30, 90, 0.01)), depths[:, None]
    reach = z / np.tan(omega)
    return (((9 * z + q) * reach + force * (reach >= distance)) * np.tan(omega - radians(30))).max(axis=1)


@pytest.mark.parametrize("height", ["diagram", "third"])
def test_a_line_load_acts_at_its_own_height_under_either_rule(height):
    loads = [{"kind": "dead", "pressure": 10.0}, {"kind": "dead", "force": 40.0, "x": 1.6}]
    root = normal(loads=loads, rules={**SMOOTH, "thrust_height": height})["sections"]["stem-root"]
    depths = (np.arange(200) + 0.5) * 3.6 / 200
    moment = line_load_thrusts(depths, 40.0, 0.6, 10.0).mean() * 3.6
    if height == "third":  # the surcharge's K·q·H moves from H/2 to H/3
        moment -= 10 * 3.6 / 3 * 3.6 / 6
    assert root["moment"] == pytest.approx(moment, rel=0.004)
    assert root["shear"] == pytest.approx(line_load_thrusts(np.array([3.6]), 40.0, 0.6, 10.0)[0], rel=0.002)


def test_a_strip_that_ends_at_the_wedges_exit_acts_higher_than_an_endless_one():
    """The wedge at the foot stops at the strip's end, while those above lie wholly under it."""
    root = normal(loads=[{"kind": "dead", "pressure": 40.0, "to_x": 2.5}], rules=SMOOTH)["sections"]["stem-root"]
    omega, z = np.radians(np.arange(30, 90, 0.01)), (np.arange(200)[:, None] + 0.5) * 3.6 / 200
    reach = z / np.tan(omega)
    shears = ((9 * z * reach + 40 * np.minimum(reach, 1.5)) * np.tan(omega - radians(30))).max(axis=1)
    assert root["moment"] == pytest.approx(shears.mean() * 3.6, rel=0.002)


def test_a_horizontal_load_at_the_top_of_the_plane_acts_there():
    loaded = normal(standard="road", loads=[{"kind": "dead", "force": 0.01, "horizontal": 5.0, "x": 3.002}])
    assert loaded["overturning_moment"] == pytest.approx(48 * 4 / 3 + 5 * 4, rel=0.002)


def test_a_line_load_moves_the_thrust_line_of_a_leaning_wall():
    """By its thrust's own height, which is well above a third."""
    wall = {"type": "leaning", "height": 4.0, "stem_top": 0.6, "front_batter": 0.4, "back_batter": -0.3, "steel": None}
    loads = [{"kind": "dead", "force": 30.0, "x": 2.5}]
    case = normal(wall, [[-5, 0.0], [0, 0.0], [2.2, 4.0], [40, 4.0]], loads=loads, rules={"thrust_height": "third"})
    (earth,) = (force for force in case["forces"] if force["horizontal"])
    area, centre = 4 * (1.0 + 0.6) / 2, (0.5 * 1.0 + 1.9 * 0.6 + 2 * 1.2 * 0.8 * 2) / (6 * 0.8)  # by Simpson's rule
    expected = centre - case["earth_pressure"]["force"] * earth["y"] / (23 * area)
    assert earth["y"] > 2.0
    assert case["thrust_line"]["levels"][-1]["resultant"] == pytest.approx(expected, abs=1e-3)


def test_a_surcharge_closes_the_crack():
    """Rankine: p = K·(q + γz) − 2c√K, from where that is positive."""
    K, site = 1 / 3, {"standard": "road", "fill": {"cohesion": 8.0}, "rules": {"thrust_height": "diagram"}}
    for q in (10.0, 40.0):
        z = (np.arange(4000) + 0.5) / 1000
        pressure = np.maximum(K * (q + 18 * z) - 16 * K**0.5, 0) / 1000
        case = normal(loads=[{"kind": "dead", "pressure": q}], **site)
        assert case["horizontal"] == pytest.approx(pressure.sum(), rel=1e-4)
        assert case["overturning_moment"] == pytest.approx(pressure @ (4 - z), rel=2e-3)


def test_clay_under_sand_does_not_pull_the_wall_back():
    clay = {"clay": {"unit_weight": 18.0, "friction_angle": 0.0, "cohesion": 25.0}}
    layers = [{"soil": "clay", "top": [[-5, 3.0], [40, 3.0]]}]
    case = normal(standard="road", soils=clay, ground={"layers": layers}, loads=[])
    assert case["horizontal"] == pytest.approx(18 / 6 + (72 - 50) ** 2 / 36, rel=1e-3)


def test_a_slip_line_follows_a_weak_seam():
    """A seam of 5 cm rises from the heel at 50°: the wedge on it is nearly one of the seam's own φ."""
    run_ = 4.5 / tan(radians(50))
    seam = {"soil": "seam", "outline": [[3.0, -0.02], [3.0 + run_, 4.48], [3.0 + run_, 4.53], [3.0, 0.03]]}
    soils = {"seam": {"unit_weight": 18.0, "friction_angle": 15.0}}
    case = normal(standard="road", soils=soils, ground={"layers": [seam]}, loads=[])
    on_the_seam = 144 / tan(radians(50)) * tan(radians(35))
    assert on_the_seam * 0.99 < case["horizontal"] <= 144 * tan(radians(37.5)) ** 2


def test_weak_soil_over_a_gently_rising_boundary_lies_between_the_two_soils():
    """Flat slip lines leave the strong soil and turn back towards it, so that they must run along the boundary."""
    layers = [{"soil": "lower", "top": [[-9.0, 1.5], [20.0, 3.0]]}]
    soils = {"lower": {"unit_weight": 18.0, "friction_angle": 40.0}}
    case = normal(standard="road", soils=soils, ground={"layers": layers}, loads=[])
    assert 144 * tan(radians(25)) ** 2 < case["horizontal"] < 144 / 3


def test_a_coefficient_holds_at_the_levels_of_its_soil_among_others():
    lower = {"lower": {"unit_weight": 18.0, "friction_angle": 30.0}}
    layers = [{"soil": "lower", "top": [[-5, 1.0], [40, 1.0]]}]
    case = normal(fill={"pressure_coefficient": 0.5}, soils=lower, ground={"layers": layers})
    assert case["horizontal"] == pytest.approx(0.5 * (9 * 9 + 30) + (9 * 7 + 10) / 3, rel=1e-3)


def test_a_line_load_adds_to_a_coefficient_what_it_adds_to_the_wedge():
    case = normal(fill={"pressure_coefficient": 0.5}, loads=[{"kind": "dead", "force": 40.0, "x": 4.0}])
    added = brute_wedge((3, 0), [(3, 4), (9, 4)], 30, 0, 18, [(4.0, 4.001, 4e4)], step=0.1) - 48
    assert case["horizontal"] == pytest.approx(72 + added, rel=3e-3)


def test_a_terrace_that_is_a_millimetre_uneven_keeps_its_shoulder():
    level, tilted = (
        normal(surface=[*FRONT, [1.0, 4.0], [2.0, 4.0], [4.0, 5.0], [40, end]], standard="shiga")["earth_pressure"]
        for end in (5.0, 5.001)
    )
    assert tilted["wall_friction"] == pytest.approx(level["wall_friction"], abs=0.02)


def test_a_load_that_lets_a_steeper_thrust_govern_does_not_steady_the_wall():
    """The wedge under the level berm has δ = 0; the one that reaches the load on the bank has β′ of over 15°."""
    bank = [*FRONT, [1.0, 4.0], [6.0, 4.0], [7.5, 5.5], [40, 5.5]]
    cases = [normal(surface=bank, loads=[{"kind": "dead", "force": Q, "x": 7.6}]) for Q in (0.1, 20, 40, 60, 120)]
    assert cases[0]["earth_pressure"]["slip_angle"] > 55 > cases[-1]["earth_pressure"]["slip_angle"]
    factors = [case["sliding_factor"] for case in cases]
    assert all(np.diff(factors) < 1e-9)


@pytest.mark.parametrize(("end", "noted"), [([4.5, 5.0], True), ([30.0, 12.0], False), ([4.5, 4.0], False)])
def test_a_ground_line_that_ends_on_a_slope_inside_the_wedge_is_noted(end, noted):
    assert ("ground_ends_on_slope" in run(surface=[*FRONT, [1.0, 4.0], end])["codes"]) == noted


@pytest.mark.parametrize("given", [{}, {"cutoff_height": 2.5}])
def test_a_chosen_cutoff_height_is_noted(given):
    bars = {"stem_back": "D19@125", "stem_back_upper": "D19@250", **given}
    assert ("cutoff_chosen" in run({"bars": bars})["codes"]) == (not given)


@pytest.mark.parametrize("batter", [0.8, 0.9, 1.0])
def test_a_gravity_wall_with_a_flat_back_takes_the_thrust_on_that_back(batter):
    wall = {"type": "gravity", "height": 3.0, "stem_top": 0.4, "back_batter": batter, "toe": 0.3, "steel": None}
    case = normal({**wall, "base_thickness": 0.4}, [[-3, 0.6], [0.3, 0.6], [0.7, 3.0], [30, 3.0]])
    back = case["stem_pressure"]
    assert tan(radians(back["plane_angle"])) == pytest.approx(batter)
    assert back["horizontal"] == pytest.approx(back["force"] * cos(radians(back["plane_angle"] + 20)))
    assert case["sections"]["wall-root"]["shear"] == pytest.approx(back["horizontal"])
