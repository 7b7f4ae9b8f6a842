from math import cos, radians, sqrt

import pytest

from yoheki.model.bars import BARS, parse_bar_set

from support.reference import brute_wedge, mononobe_okabe
from support.walls import check, run, verdicts

K = mononobe_okabe(30, 20) * cos(radians(20))


def stem_moment(depth):
    return K * (18 * depth**3 / 6 + 10 * depth**2 / 2)


def steel_stress(moment, area, d):
    x = 15 * area / 1000 * (sqrt(1 + 2000 * d / (15 * area)) - 1)
    return moment * 1e6 / (area * (d - x / 3))


def test_the_stem_at_its_root_and_at_a_named_section():
    bars = {"stem_back": "D16@125", "centre_depth": 70}
    sections = run({"bars": bars, "sections": [{"name": "上", "member": "stem", "from_tip": 2.0}]})["cases"]["normal"]
    for name, depth in (("stem-root", 3.6), ("上", 2.0)):
        found = sections["sections"][name]
        assert found["moment"] == pytest.approx(stem_moment(depth))
        assert found["steel_stress"] == pytest.approx(steel_stress(stem_moment(depth), 8 * 198.6, 330))


def test_a_named_section_under_a_partial_load_has_its_own_wedge():
    loads = [{"kind": "residential", "pressure": 60.0, "from_x": 1.0, "to_x": 1.8}]
    case = run({"sections": [{"name": "a", "member": "stem", "from_tip": 1.3}]}, loads=loads)["cases"]["normal"]
    thrust = brute_wedge((1.0, 2.7), [(1, 4), (9, 4)], 30, 20, 18, [(1.0, 1.8, 60.0)])
    assert case["sections"]["a"]["shear"] == pytest.approx(thrust * cos(radians(20)), rel=2e-3)


def test_the_lightest_bars_that_pass_are_chosen():
    wall = run()
    chosen = parse_bar_set(wall["bars"]["stem_back"])
    assert "bars_chosen" in wall["codes"]
    passing = [
        BARS[size].mass / spacing
        for size in (13, 16, 19, 22, 25)
        for spacing in (125, 250)  # one module
        if steel_stress(stem_moment(3.6), BARS[size].area * 1000 / spacing, 330) <= 195
    ]
    assert chosen.bar.mass / chosen.spacing == min(passing)


def test_where_no_bars_pass_the_wall_fails():
    wall = run({"height": 9.0, "stem_top": 0.2, "heel": 7.0}, [[-5, 0.7], [0.6, 0.7], [0.8, 9], [40, 9]])
    assert "no_bars_pass" in wall["codes"]
    assert "failed" in verdicts(wall, "concrete")


def test_the_heel_takes_no_more_moment_than_the_stem():
    free = run(rules={"heel_moment_cap": False}, seismic={})["cases"]["major-inertia"]["sections"]
    capped = run(seismic={})["cases"]["major-inertia"]["sections"]
    assert free["heel-root"]["moment"] > free["stem-root"]["moment"]
    assert capped["heel-root"]["moment"] == pytest.approx(capped["stem-root"]["moment"])
    assert capped["heel-root"]["shear"] == free["heel-root"]["shear"]


def test_water_in_front_puts_the_front_bars_in_tension():
    wall = run({"water": {"front": 4.0}, "bars": {"stem_front": "D10@300"}}, loads=[])
    root = wall["cases"]["normal-water"]["sections"]["stem-root"]
    assert (root["tension_face"], root["bars"]) == ("front", "D10@300")
    assert root["moment"] == pytest.approx((9.8 - 18 * K) * 3.6**3 / 6)


def test_a_thin_place_away_from_the_root_is_found():
    outline = [(0, 0), (3, 0), (3, 0.4), (1.2, 0.4), (1.2, 1.0), (0.8, 1.0), (0.8, 4), (0.6, 4), (0.6, 0.4), (0, 0.4)]
    wall = run({"outline": outline, "bars": {"stem_back": "D16@200"}}, [[-5, 0.7], [0.6, 0.7], [0.8, 4], [40, 4]])
    sections = wall["cases"]["normal"]["sections"]
    assert sections["stem-root"]["steel_stress"] < 195 < sections["stem-worst"]["steel_stress"]
    assert (sections["stem-worst"]["from_root"], sections["stem-worst"]["thickness"]) == pytest.approx((0.6, 0.2))
    assert not wall["ok"]


@pytest.mark.parametrize(("height", "verdict"), [(0.5, "failed"), (2.0, "passed")])
def test_a_given_cutoff_is_checked(height, verdict):
    bars = {"stem_back": "D16@125", "stem_back_upper": "D16@250", "cutoff_height": height}
    assert verdicts(run({"bars": bars}), "cutoff") == {verdict}


def test_the_cutoff_runs_past_where_the_bars_are_needed():
    cutoff = check({"bars": {"stem_back": "D16@125", "stem_back_upper": "D16@250"}}).walls[0].bars.cutoff
    for height, limit in ((cutoff.full, 195), (cutoff.half, 97.5)):
        stresses = [steel_stress(stem_moment(3.6 - at), 4 * 198.6, 330) for at in (height - 0.001, height)]
        assert stresses[0] > limit >= stresses[1]
    assert cutoff.anchorage == pytest.approx(195 * 0.016 / (4 * 2.31))
    assert 0 <= cutoff.height - max(cutoff.full + 0.33 + cutoff.anchorage, cutoff.half) < 0.1


def test_a_haunch_weighs_but_adds_no_depth():
    plain, haunched = (run({"haunch": {"back": size}})["cases"]["normal"] for size in (0.0, 0.4))
    assert haunched["vertical"] - plain["vertical"] == pytest.approx(0.08 * (24 - 18))
    assert haunched["sections"]["stem-root"] == plain["sections"]["stem-root"]


def test_quantities():
    bars = {"stem_back": "D19@200", "centre_depth": 100, "stem_distribution": "D10@250", "base_distribution": "D10@250"}
    result = check({"bars": bars, "length": 20.0}).walls[0]
    concrete, forms, drains = (item for item in result.quantities if item.item in ("concrete", "forms", "drains"))
    steel = [item for item in result.quantities if item.item == "steel"]
    assert drains.total == 22  # 3.3 m × 20 m of face, one for every 3 m²
    assert (concrete.total, forms.total) == pytest.approx((2.64 * 20, 8.0 * 20 + 2 * 2.64))
    marks = {mark.role: mark for mark in result.marks}
    assert (marks["stem_back"].count, marks["base_bottom"].length) == (100, 2.8)
    assert (marks["stem_distribution"].laps, marks["stem_distribution"].length) == (1, 19.8 + 0.4)
    mass = sum(mark.count * mark.length * mark.bar.mass for mark in marks.values())
    assert sum(item.total for item in steel) == pytest.approx(mass)
