"""Hand calculations on the stock wall: B = 3, H = 4, γ = 18, φ = 30°, q = 10."""

from math import atan, degrees, radians, tan

import pytest

import yoheki

from support.walls import check, run, verdicts

CONCRETE, SOIL, LOAD = 24 * (3 * 0.4 + 0.4 * 3.6), 18 * 2 * 3.6, 20.0
VERTICAL = CONCRETE + SOIL + LOAD
HORIZONTAL = 48 + 40 / 3
RESISTING = 24 * (1.2 * 1.5 + 1.44 * 0.8) + (SOIL + LOAD) * 2.0
OVERTURNING = 48 * 4 / 3 + 40 / 3 * 2
SUBGRADE = {"rock": {"unit_weight": 19.0, "friction_angle": 32.0, "cohesion": 8.0}}
BY_FORMULA = {"foundation": {"soil": "rock", "allowable_bearing": None}}


def test_the_normal_case():
    wall = run()
    case = wall["cases"]["normal"]
    e = 1.5 - (RESISTING - OVERTURNING) / VERTICAL
    assert list(wall["cases"]) == ["normal"]
    assert case["overturning_factor"] == pytest.approx(RESISTING / OVERTURNING)
    assert case["sliding_factor"] == pytest.approx(0.5 * VERTICAL / HORIZONTAL)
    assert (case["eccentricity"], case["q_max"]) == pytest.approx((e, VERTICAL / 3 * (1 + 2 * e)))
    assert wall["ok"]


def test_inertia_acts_on_concrete_soil_and_surcharge():
    case = run(seismic={"zone_factor": 0.8})["cases"]["major-inertia"]
    assert case["horizontal"] == pytest.approx(HORIZONTAL + 0.2 * VERTICAL)
    distance = 1.5 - case["eccentricity"]
    assert case["eccentricity"] > 0.5
    assert (case["q_max"], case["q_min"]) == pytest.approx((2 * VERTICAL / (3 * distance), 0))


def test_kv_is_tried_both_ways():
    cases = run(seismic={"kv": 0.1})["cases"]
    assert cases["major-inertia"]["vertical"] == pytest.approx(0.9 * VERTICAL)
    assert cases["major-inertia-down"]["vertical"] == pytest.approx(1.1 * VERTICAL)


@pytest.mark.parametrize(("height", "count"), [(5.0, 1), (5.05, 5)])
def test_earthquakes_count_above_five_metres(height, count):
    assert len(run({"height": height})["cases"]) == count


def test_a_tall_canal_wall_without_kh_is_not_passed():
    assert verdicts(run({"height": 8.5}, standard="maff-canal"), "seismic") == {"not-checked"}


def test_vehicles_leave_the_earthquake_and_houses_stay():
    loads = [{"kind": "vehicle", "pressure": 7.0}, {"kind": "residential", "pressure": 10.0}]
    cases = run(loads=loads, seismic={})["cases"]
    assert (cases["normal"]["vertical"], cases["major-inertia"]["vertical"]) == pytest.approx((VERTICAL + 14, VERTICAL))


def test_bearing_by_the_formula():
    theta = degrees(atan(HORIZONTAL / VERTICAL))
    ic, ig = (1 - theta / 90) ** 2, (1 - theta / 32) ** 2
    expected = (ic * 8 * 35.5 + ig * 0.5 * 19 * 3 * 22.0 + ic * 18 * 0.7 * 23.2) / 3
    wall = run(BY_FORMULA, soils=SUBGRADE)
    assert wall["cases"]["normal"]["allowable_bearing"] == pytest.approx(expected)
    assert "embedment_from_ground" in wall["codes"]


def test_bearing_on_clay_with_no_friction():
    wall = run(BY_FORMULA, soils={"rock": {"unit_weight": 16.0, "friction_angle": 0.0, "cohesion": 50.0}})
    assert wall["cases"]["normal"]["allowable_bearing"] == pytest.approx((50 * 5.1 + 16 * 0.7) / 3)


def test_friction_from_the_soil_is_capped():
    for phi, mu in ((25.0, tan(radians(25))), (40.0, 0.6)):
        soils = {"rock": {"unit_weight": 19.0, "friction_angle": phi}}
        case = run({"foundation": {"friction": None, "soil": "rock"}}, soils=soils)["cases"]["normal"]
        assert case["sliding_factor"] == pytest.approx(mu * VERTICAL / HORIZONTAL)


def test_without_a_foundation_nothing_is_passed():
    wall = run({"foundation": None})
    assert (verdicts(wall, "sliding"), verdicts(wall, "bearing")) == ({"not-checked"}, {"not-checked"})
    assert wall["status"] == "not-checked"


def test_a_wall_that_overturns_is_a_failure():
    wall = run({"type": "l", "toe": 0.0, "heel": 0.4}, [[-5, 0.7], [0, 0.7], [0.4, 4], [9, 4]])
    assert verdicts(wall, "overturning") == verdicts(wall, "bearing") == {"failed"}
    assert verdicts(wall, "slabs") == {"not-checked"}
    assert wall["cases"]["normal"]["q_max"] is None


def test_a_wall_that_floats_is_a_failure():
    wall = run(
        {"water": {"back": 4.0}}, fill={"submerged_unit_weight": 0.1}, loads=[], rules={"concrete_unit_weight": 5}
    )
    assert (verdicts(wall, "uplift"), wall["status"]) == ({"failed"}, "failed")


def test_a_near_miss_fails():
    friction = 1.4999 * HORIZONTAL / VERTICAL
    assert verdicts(run({"foundation": {"friction": friction}}), "sliding") == {"failed"}


def test_overrides_and_unconfirmed_values_are_listed():
    data = yoheki.as_dict(check(standard="maff-canal", wall={"concrete": 21}, rules={"friction_limit": 0.7}), "en")
    text = " ".join(item["text"] for item in data["assumptions"])
    assert "friction_limit = 0.7 (the standard has 0.6)" in text
    assert "concrete.21.compression" in text
    assert "concrete.27" not in text
