"""Any live load may be absent; and cases that a project adds."""

from itertools import combinations

import pytest

from support.walls import check, run

HOUSE = {"kind": "residential", "pressure": 10.0}
TRAFFIC = {"kind": "vehicle", "pressure": 10.0}
LEANING = {"type": "leaning", "height": 4.0, "stem_top": 0.6, "front_batter": 0.5, "back_batter": 0.4}
BEHIND_LEANING = [[-5, 0.7], [0.35, 0.7], [2.6, 4.0], [40, 4.0]]


def on_wall(force, x, kind="live"):
    return {"kind": kind, "on": "wall", "force": force, "x": x}


def worst(wall):
    found = {}
    for item in wall["checks"]:
        if item["case"]:
            found[item["check"]] = max(found.get(item["check"], 0.0), item["utilisation"])
    return found


def test_a_wall_that_needs_a_live_load_on_its_concrete_fails():
    wall = run({"foundation": {"friction": 0.4}}, loads=[HOUSE, on_wall(60.0, 1.5)])
    V, H = 24 * (3.0 * 0.4 + 0.4 * 3.6) + 18 * 2.0 * 3.6 + 10 * 2.0, (18 * 4**2 / 2 + 10 * 4) / 3
    assert wall["cases"]["normal"]["sliding_factor"] == pytest.approx(0.4 * (V + 60) / H)
    assert wall["cases"]["normal-no-live"]["sliding_factor"] == pytest.approx(0.4 * V / H)
    assert (wall["cases"]["normal"]["ok"], wall["status"]) == (True, "failed")


@pytest.mark.parametrize("places", [(0.1, 2.9), (0.1, 0.8, 1.4, 2.2, 2.9)])
def test_live_loads_give_the_worst_of_every_combination_of_them_as_dead_loads(places):
    wall = {"bars": dict.fromkeys(("stem_back", "stem_front", "base_top", "base_bottom"), "D19@200")}
    chosen = (some for size in range(len(places) + 1) for some in combinations(places, size))
    each = [worst(run(wall, loads=[HOUSE, *(on_wall(25.0, x, "dead") for x in some)])) for some in chosen]
    live = worst(run(wall, loads=[HOUSE, *(on_wall(25.0, x) for x in places)]))
    assert live == pytest.approx({kind: max(own[kind] for own in each) for kind in live})


def test_traffic_does_not_hold_up_a_leaning_wall():
    bare, loaded = (run(LEANING, BEHIND_LEANING, loads=loads) for loads in ([], [TRAFFIC]))
    assert loaded["cases"]["normal-no-live"]["eccentricity"] == bare["cases"]["normal"]["eccentricity"]
    assert worst(loaded)["thrust_line_rear"] == worst(bare)["thrust_line_rear"]


def test_a_case_with_live_loads_absent_is_shown_only_if_it_governs():
    wall = run({"heel": 1.6}, loads=[TRAFFIC])
    assert list(wall["cases"]) == ["normal", "normal-unloaded"]
    assert "live_absent" in wall["codes"]


def test_one_of_two_loads_of_the_same_name_is_told_by_its_place():
    results = check(loads=[HOUSE, on_wall(40.0, 0.1), on_wall(40.0, 2.9)])
    names = {case.case.name.render("en") for case in results.walls[0].cases}
    assert "normal, without live load at x = 2.90 m" in names


def test_a_heel_that_the_project_keeps_loaded_stays_loaded():
    wall = run({"foundation": {"friction": 0.46}}, loads=[TRAFFIC], cases={"normal-unloaded": False})
    assert wall["ok"]


def test_an_added_case_has_the_variants_of_the_standards_own():
    cases = {"snowy": {"like": "normal", "sliding": 1.2}, "dry": {"like": "normal", "water": False}}
    wall = run({"water": {"back": 1.5}}, loads=[TRAFFIC], cases=cases | {"snowy-unloaded": False})
    added = [name for name in wall["cases"] if name.startswith(("snowy", "dry")) and "live" not in name]
    assert added == ["snowy", "snowy-water", "snowy-water-unloaded", "dry", "dry-unloaded"]
    wet, dry = wall["cases"]["snowy-water"], wall["cases"]["snowy"]
    assert wet["horizontal"] == wall["cases"]["normal-water"]["horizontal"] > dry["horizontal"]


def test_an_added_earthquake_is_tried_with_kv_both_ways():
    wall = run(standard="road", seismic={"kh": 0.2, "kv": 0.1}, cases={"own": {"like": "seismic", "loads": []}})
    assert (wall["cases"]["own"]["kv"], wall["cases"]["own-down"]["kv"]) == (0.1, -0.1)
