from math import cos, radians

import numpy as np
import pytest

from yoheki.analysis.members.plate import Plate

from support.reference import mononobe_okabe, plate_by_elements
from support.walls import DIMENSIONS, check, run, verdicts

# Roark's Formulas for Stress and Strain, three edges fixed and one free, uniform load, ν = 0.2: 6M/qb² at the middle
# of the root, at the middle of the free edge, and at the free edge's ends.
ROARK = {
    0.25: (0.020, 0.016, 0.031),
    0.5: (0.081, 0.066, 0.126),
    0.75: (0.173, 0.148, 0.286),
    1.0: (0.321, 0.259, 0.511),
    1.5: (0.727, 0.484, 1.073),
    2.0: (1.226, 0.605, 1.568),
    3.0: (2.105, 0.519, 1.982),
}


@pytest.mark.parametrize("ratio", ROARK)
def test_the_plate_against_published_coefficients(ratio):
    plate = Plate(ratio, 1.0, 0.2)
    root, side, span = plate.moments(plate.solve((1 - plate.stations) ** 2 / 2), np.linspace(0, 1, 41))
    assert -6 * span[-1] == pytest.approx(ROARK[ratio][1], rel=0.03, abs=0.0005)
    # The published moments at the fixed edges lie below the converged ones (see the next test), most of all at the
    # free corner, where thin-plate theory is singular. Design must not be less than they are.
    assert 6 * root[0] >= ROARK[ratio][0]
    assert 6 * side.max() >= ROARK[ratio][2]


@pytest.mark.parametrize("ratio", [0.5, 0.75, 1.0, 3.0])
def test_the_plate_against_finite_elements(ratio):
    plate = Plate(ratio, 1.0, 0.2)
    root, side, span = plate.moments(plate.solve((1 - plate.stations) ** 2 / 2), np.array([0.0, 0.5, 1.0]))
    assert (root[0], side[1], span[2]) == pytest.approx(plate_by_elements(ratio, 0.2), rel=0.01)


def test_a_wide_plate_is_a_cantilever_and_a_tall_one_a_fixed_beam():
    wide, tall = Plate(20.0, 1.0, 0.2), Plate(1.0, 6.0, 0.2)
    assert wide.moments(wide.solve((1 - wide.stations) ** 3 / 6), np.zeros(1))[0][0] == pytest.approx(1 / 6, rel=0.005)
    _, side, span = tall.moments(tall.solve((6 - tall.stations) ** 2 / 2), np.array([3.0]))
    assert (side[0], span[0]) == pytest.approx((1 / 12, -1 / 24), rel=0.005)


RIBS = {"counterforts": {"spacing": 3.0, "thickness": 0.4}}
K = mononobe_okabe(30, 20) * cos(radians(20))


def test_a_counterfort_takes_one_spacing_of_the_stem():
    result = check({**RIBS, "bars": {"counterfort": "3-D22", "stem_ties": "D13@250", "centre_depth": 70}}).walls[0]
    stages = {stage.name: {step.symbol: step.value for step in stage.steps} for stage in result.cases[0].stages}
    moment = 3 * K * (18 * 3.6**3 / 6 + 10 * 3.6**2 / 2)
    d = 2400 * 3.6 / np.hypot(3.6, 2.0) - 70
    x = 15 * 1161.3 / 400 * ((1 + 800 * d / (15 * 1161.3)) ** 0.5 - 1)
    assert result.wall.kind == "counterfort"
    assert stages["counterfort-root"]["sigma_s"] == pytest.approx(moment * 1e6 / (1161.3 * (d - x / 3)))
    assert stages["stem-ties"]["sigma_s"] == pytest.approx(3000 * K * (18 * 3.475 + 10) / (2 * 506.8))


def test_a_counterforts_depth_is_that_of_its_bars_inside_the_thicker_ties():
    """40 mm of cover, D25 ties to the heel and half a D22 put the main bars 76 mm in."""
    bars = {"counterfort": "3-D22", "stem_ties": "D13@250", "heel_ties": "D25@250", "centre_depth": 70}
    result = check({**RIBS, "bars": bars}).walls[0]
    root = next(stage for stage in result.cases[0].stages if stage.name == "counterfort-root")
    depth = next(step.value for step in root.steps if step.symbol == "d")
    assert depth == pytest.approx(2400 * 3.6 / np.hypot(3.6, 2.0) - 76)
    (x, y), *_ = next(mark.path for mark in result.marks if mark.role == "counterfort")
    assert ((3.0 - x) * 3.6 - (y - 0.4) * 2.0) / np.hypot(3.6, 2.0) == pytest.approx(0.076)


def test_counterforts_weigh_and_are_counted():
    wall, plain = run(RIBS), run()
    assert wall["cases"]["normal"]["vertical"] - plain["cases"]["normal"]["vertical"] == pytest.approx(
        3.6 * 6 * 0.4 / 3
    )
    assert wall["quantities"][0]["total"] == pytest.approx(26.4 + 4 * 3.6 * 0.4)
    assert {"stem-root", "stem-support", "stem-span", "heel-support", "toe-root"} <= set(
        wall["cases"]["normal"]["sections"]
    )
    assert wall["ok"]


def test_weak_ties_fail():
    assert "failed" in verdicts(run({**RIBS, "bars": {"stem_ties": "D10@1000"}}), "steel")


def test_two_layers_are_checked_at_the_outer_one():
    bars = {"stem_back": "D19@200", "second_layer": {"stem_back": "D13@200", "gap": 80}, "centre_depth": 70}
    root = run({"bars": bars})["cases"]["normal"]["sections"]["stem-root"]
    areas, depths = np.array([1432.5, 633.5]), np.array([330.0, 250.0])
    x = max(np.roots([500, 15 * areas.sum(), -15 * areas @ depths]))
    centroid = areas @ depths / areas.sum()
    mean = root["moment"] * 1e6 / (areas.sum() * (centroid - x / 3))
    assert root["steel_stress"] == pytest.approx(mean * (330 - x) / (centroid - x))
    # Taking the steel at its centroid, as the standards do, is a little on the safe side of the exact section.
    inertia = 1000 * x**3 / 3 + 15 * areas @ (depths - x) ** 2
    assert root["steel_stress"] > 15 * root["moment"] * 1e6 * (330 - x) / inertia


THIN = {"height": 7.0, "stem_top": 0.5, "heel": 4.0, "base_thickness": 0.45, "steel": "SD345"}
TALL = {"surface": [[-5, 0.7], [0.6, 0.7], [1.1, 7], [40, 7]], "standard": "road"}


def test_stirrups_raise_the_allowable_shear_only_if_given_or_left_open():
    bars = {"base_top": "D25@125", "base_bottom": "D25@125", "centre_depth": 80}
    without = run(
        {**THIN, "toe": 0.6, "bars": {**bars, "stem_back": "D22@125", "stem_front": "D13@250"}},
        **TALL,
        loads=[{"kind": "dead", "pressure": 60.0}],
    )
    root = without["cases"]["normal"]["sections"]["stem-root"]
    assert root["shear_stress"] > root["allowable_shear_stress"]
    stirrups = {"stem_back": "D22@125", "stem_front": "D13@250", "stirrups": {"stem": "D13@200", "across": 250}}
    given = run({**THIN, "bars": {**bars, **stirrups}}, **TALL, loads=[{"kind": "dead", "pressure": 60.0}])
    gain = given["cases"]["normal"]["sections"]["stem-root"]["allowable_shear_stress"] - root["allowable_shear_stress"]
    assert gain == pytest.approx(4 * 126.7 * 180 / (1.15 * 1000 * 200))


def test_stirrups_too_far_apart_count_for_nothing():
    limits = [
        run({"bars": {"stem_back": "D16@125", "stirrups": web}})["cases"]["normal"]["sections"]["stem-root"][
            "allowable_shear_stress"
        ]
        for web in ({}, {"stem": "D13@250"})
    ]
    assert limits == [0.73, 0.73]


def _heavy(height, sizes, **rules):
    return run(
        {**THIN, "stem_top": 0.9, "base_thickness": 0.8, "toe": 2.0, "height": height, "heel": 6.0},
        [[-5, 1.5], [2, 1.5], [2.9, height], [40, height]],
        standard="road",
        seismic={"kh": 0.1},
        rules={"bar_sizes": sizes, **rules},
        loads=[{"kind": "dead", "pressure": 45.0}],
    )


def test_a_second_layer_is_chosen_where_one_cannot_serve():
    wall = _heavy(7.0, [13, 16])
    assert "+" in wall["bars"]["stem_back"]
    assert verdicts(wall, "shear") == verdicts(wall, "steel") == {"passed"}


def test_stirrups_are_chosen_where_the_concrete_cannot_take_the_shear():
    wall = _heavy(7.0, [13, 16, 19, 22], concrete={"24": {"shear": 0.1}})
    assert wall["bars"]["stirrups"]
    assert verdicts(wall, "shear") == verdicts(wall, "steel") == {"passed"}


def test_where_no_bars_serve_the_wall_fails():
    assert "failed" in verdicts(_heavy(9.0, [13]), "steel")


def test_an_overhang_is_a_cantilever_whichever_way_it_is_long():
    wide, tall = Plate(20.0, 1.0, 0.2, overhang=True), Plate(1.0, 12.0, 0.2, overhang=True)
    assert wide.moments(wide.solve((1 - wide.stations) ** 2 / 2), np.zeros(1))[0][0] == pytest.approx(1 / 2, rel=0.01)
    assert tall.moments(tall.solve((12 - tall.stations) ** 2 / 2), np.array([6.0]))[1][0] == pytest.approx(
        1 / 2, rel=0.005
    )


def test_the_half_bay_at_a_walls_end_is_checked():
    """Under a surcharge alone, a tall stem overhanging by a bends with w·a²/2: half as much again as a whole bay."""
    wall = {
        **DIMENSIONS,
        "type": "counterfort",
        "height": 8.0,
        "heel": 5.0,
        "counterforts": {"spacing": 1.4, "thickness": 0.4},
    }
    fill = {"unit_weight": 3.0, "submerged_unit_weight": 1.0, "pressure_coefficient": 0.5}
    bending_alone = {"concrete": {"24": dict.fromkeys(("shear", "bond", "top_bond", "reinforced_shear"), 100.0)}}
    ground, loads = [[-5, 0.7], [0.6, 0.7], [1, 8], [40, 8]], [{"kind": "dead", "pressure": 2000.0}]
    found = run(wall, ground, fill, loads=loads, rules=bending_alone)
    across = found["cases"]["normal"]["sections"]["stem-support"]["moment"]
    assert across >= 0.5 * 2000 * np.cos(np.radians(20)) * 0.5**2 / 2
