"""Loads near the virtual back, over the toe and over the heel alone; and limits that a project cannot loosen."""

import math
from itertools import pairwise

import numpy as np
import pytest

import yoheki
from yoheki.analysis.check import check_project

from support.walls import check, load, project, run, verdicts

HOUSE = {"kind": "residential", "pressure": 10.0}
BARS = {"bars": dict.fromkeys(("stem_back", "stem_front", "base_top", "base_bottom"), "D19@200")}
V, H = 24 * (3.0 * 0.4 + 0.4 * 3.6) + 18 * 2.0 * 3.6 + 10 * 2.0, (18 * 4**2 / 2 + 10 * 4) / 3  # of the stock wall


def worst(wall):
    found = {}
    for item in wall["checks"]:
        if item["case"] and item["utilisation"] is not None:
            found[item["check"]] = max(found.get(item["check"], 0.0), item["utilisation"])
    return found


def line(x, kind="dead", force=20.0):
    return {"kind": kind, "force": force, "x": x}


@pytest.mark.parametrize("x", [2.5, 3.0, 3.5])
@pytest.mark.parametrize(("standard", "kind"), [("takuchi", "dead"), ("road", "live")])
def test_nothing_jumps_as_a_line_load_passes_the_heel(standard, kind, x):
    loads = ([HOUSE | {"kind": "dead"}, line(at, kind)] for at in (x - 0.001, x + 0.0005))
    before, after = (worst(run(BARS, standard=standard, loads=own)) for own in loads)
    assert before == pytest.approx(after, rel=0.01, abs=0.005)


def test_a_load_a_quarter_of_a_metre_in_front_is_tried_half_behind():
    moved, half = run(loads=[HOUSE, line(2.7495)])["cases"]["normal-behind"], 10.0
    typed = run(loads=[HOUSE, line(2.7495, force=20.0 - half), line(3.0, force=half)])["cases"]["normal"]
    assert moved["vertical"] == pytest.approx(V + 20.0 - half)
    assert moved["eccentricity"] == pytest.approx(typed["eccentricity"])


@pytest.mark.parametrize(("gap", "width"), [(0.0, 0.001), (0.0, 0.02), (0.0, 0.06), (0.03, 0.001)])
def test_a_load_next_to_the_virtual_back_acts_at_the_height_that_its_own_wedges_give(gap, width):
    """The moment is the area under the greatest thrust by depth. That of the 6 cm strip is a tenth under the line's."""
    strip = {"kind": "dead", "pressure": 30.0 / width, "from_x": 3.0 + gap, "to_x": 3.0 + gap + width}
    given = strip if width > 0.001 else line(3.0 + gap, force=30.0)
    depth = (np.arange(400)[:, None] + 0.5) / 100
    reach = np.append(np.geomspace(1e-4, 5.0, 800), gap + width)  # of the wedge, along the ground
    weight = 18 * depth * reach / 2 + 30.0 * np.clip((reach - gap) / width, 0.0, 1.0)
    thrust = (weight * np.tan(np.arctan2(depth, reach) - math.radians(30))).max(axis=1)
    assert run(loads=[given])["cases"]["normal"]["overturning_moment"] == pytest.approx(4 * thrust.mean(), rel=0.005)


def test_a_surcharge_typed_in_narrow_strips_is_not_moved():
    edges = [1.0, 2.6, 2.9, 3.2, 3.4, 40.0]
    strips = [HOUSE | {"from_x": start, "to_x": end} for start, end in pairwise(edges)]
    assert "load_near_heel_tip" not in run(loads=strips)["codes"]


@pytest.mark.parametrize("weight", [line(0.3, force=30.0), {"kind": "dead", "pressure": 50, "from_x": -2, "to_x": 0.6}])
def test_a_load_over_the_toe_weighs_on_it_but_is_not_counted_on(weight):
    bare, wall = run(), run(loads=[HOUSE, weight])
    plain, loaded = bare["cases"]["normal"], wall["cases"]["normal-toe"]
    assert loaded["vertical"] == pytest.approx(V + 30)
    assert loaded["resisting_moment"] == pytest.approx(plain["resisting_moment"] + 30 * 0.3)
    assert worst(wall)["bearing"] > worst(bare)["bearing"]
    assert worst(wall)["sliding"] == pytest.approx(1.5 * H / (0.5 * V))


def test_a_strip_through_the_wall_acts_behind_it_and_says_so():
    wall = run(loads=[HOUSE | {"from_x": 0.0, "to_x": 40.0}])
    assert worst(wall) == pytest.approx(worst(run())) and "load_through_wall" in wall["codes"]


def test_a_live_load_is_tried_over_the_heel_alone():
    """A long toe puts the resultant behind the middle, where the push from behind relieves the ground."""
    wall, surface = {"toe": 3.0, "heel": 1.0}, [[-5, 0.7], [3.0, 0.7], [3.4, 4.0], [40, 4.0]]
    live = run(wall, surface, loads=[{"kind": "live", "pressure": 20.0}])
    alone = run(wall, surface, loads=[{"kind": "dead", "pressure": 20.0, "to_x": 4.4}])
    assert worst(live)["bearing"] == pytest.approx(worst(alone)["bearing"])


def limits(cases, **changes):
    results = check({"water": {"back": 1.0}}, cases=cases, loads=[{"kind": "vehicle", "pressure": 10.0}], **changes)
    return {case.case.id: case.case.limits for case in results.walls[0].cases if not case.case.further}


def test_an_edit_reaches_the_variants_and_their_own_edits_come_last():
    found = limits({"normal-water": {"sliding": 1.8}, "normal": {"sliding": 2.0}})
    assert {name: own.sliding for name, own in found.items()} == {
        "normal": 2.0,
        "normal-unloaded": 2.0,
        "normal-water": 1.8,
        "normal-water-unloaded": 1.8,
    }


LOOSE = {"sliding": 1.1, "overturning": 1.1, "eccentricity": 2.0, "stress_increase": 2.0}


def test_cases_cannot_loosen_the_standards_limits():
    own = limits({})["normal"]
    assert set(limits({"normal": LOOSE}).values()) == {own}
    assert limits({"normal": False, "mine": {"like": "normal", **LOOSE}})["mine"] == own
    assert limits({"works": {"like": "normal", **LOOSE}})["works"].sliding == 1.1
    assert limits({}, rules={"conditions": {"normal": {"sliding": 1.1}}})["normal"].sliding == 1.1
    assert verdicts(run({"foundation": {"friction": 0.35}}, cases={"normal": LOOSE}), "sliding") == {"failed"}


def test_the_road_standard_takes_no_kh_under_the_least_of_its_table():
    assert run(standard="road", seismic={"kh": 0.05})["cases"]["seismic"]["kh"] == pytest.approx(0.7 * 0.12)


def test_adhesion_is_held_to_the_cohesion_of_the_soil():
    soils = {"base": {"unit_weight": 18.0, "friction_angle": math.degrees(math.atan(0.5)), "cohesion": 5.0}}
    wall = run({"foundation": {"soil": "base", "adhesion": 30.0}}, soils=soils, rules={"adhesion_width": "full"})
    assert wall["cases"]["normal"]["sliding_factor"] == pytest.approx((0.5 * V + 5.0 * 3.0) / H)
    assert "adhesion_over_soil" in wall["codes"]


def lower_tier(*loads):
    """The worst results of the stock wall under a 2 m L wall, whose heel ends at x = 5.15."""
    surface = [[-8, 0.7], [0.6, 0.7], [1, 4], [3.5, 4], [3.75, 5.5], [40, 5.5]]
    data = project(BARS, surface, {"friction_angle": 33.0}, standard="road", loads=list(loads))
    upper = {"name": "W2", "type": "l", "height": 2.0, "heel": 1.4, "stem_top": 0.25, "base_thickness": 0.25}
    data["walls"].append(upper | {"at": [3.5, 3.5], "foundation": data["walls"][0]["foundation"]})
    return worst(yoheki.as_dict(check_project(load(data), slip=False))["walls"][0])


def test_the_lower_tier_does_not_jump_as_a_load_passes_the_upper_heel():
    assert lower_tier(line(5.149, force=10.0)) == pytest.approx(lower_tier(line(5.1505, force=10.0)), rel=0.01)


def test_a_live_load_on_the_berm_does_not_help_the_lower_tier():
    above = {"kind": "live", "pressure": 11.0, "from_x": 3.75}
    alone, both = lower_tier(above), lower_tier(above, {"kind": "live", "pressure": 10.0, "from_x": 1.0, "to_x": 3.5})
    assert [kind for kind in alone if both[kind] < 0.999 * alone[kind]] == []
