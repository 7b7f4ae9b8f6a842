"""`buoyancy = "uplift"`."""

import pytest

from support.walls import numbers, run

UPLIFT = {"buoyancy": "uplift"}
SHAPES = {
    "tee": ({}, None),
    "haunched": ({"haunch": {"back": 0.3}, "stem_bottom": 0.6, "front_batter": 0.0}, None),
    "inclined": ({"base_drop": 0.3}, None),
    "gravity": (
        {"type": "gravity", "height": 4.0, "stem_top": 0.5, "front_batter": 0.4, "back_batter": 0.2},
        [[-5, 0.7], [0.28, 0.7], [2.1, 4.0], [40, 4.0]],
    ),
    "leaning": (
        {"type": "leaning", "height": 4.0, "stem_top": 0.8, "front_batter": 0.5, "back_batter": 0.3},
        [[-5, 0.7], [0.35, 0.7], [2.8, 4.0], [40, 4.0]],
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("level", [0.3, 3.6])
def test_with_equal_levels_uplift_is_buoyancy(shape, level):
    wall, surface = SHAPES[shape]
    wall = wall | {"water": {"front": level, "back": level}}
    buoyed, lifted = (run(wall, surface, rules=rules)["cases"]["normal-water"] for rules in ({}, UPLIFT))
    assert "uplift" in [force["name"] for force in lifted["forces"]]
    for key in ("vertical", "horizontal", "eccentricity"):
        assert lifted[key] == pytest.approx(buoyed[key])
    assert numbers(lifted["sections"]) == pytest.approx(numbers(buoyed["sections"]), abs=1e-6)


def test_uplift_is_a_trapezoid_and_the_soil_on_the_heel_is_saturated():
    wall = run({"water": {"front": 0.6, "back": 2.0}}, rules=UPLIFT)
    dry, wet = wall["cases"]["normal"], wall["cases"]["normal-water"]
    lift = next(force for force in wet["forces"] if force["name"] == "uplift")
    assert (lift["vertical"], lift["x"]) == pytest.approx((-9.8 * 2.6 / 2 * 3, (0.6 + 2 * 2.0) / 2.6))
    saturated, over_toe = (9.0 + 9.8 - 18.0) * 2.0 * 1.6, 9.8 * 0.6 * 0.2
    assert wet["vertical"] - dry["vertical"] == pytest.approx(lift["vertical"] + saturated + over_toe)


def test_the_toe_carries_the_uplift_under_it():
    case = run({"water": {"back": 2.0}}, rules=UPLIFT)["cases"]["normal-water"]
    (_, q0), (end, q1) = case["reaction"]
    at_root = q0 + (q1 - q0) * 0.6 / end + 9.8 * 2.0 * 0.6 / 3
    assert case["sections"]["toe-root"]["moment"] == pytest.approx((2 * q0 + at_root) * 0.36 / 6 - 9.6 * 0.18)
