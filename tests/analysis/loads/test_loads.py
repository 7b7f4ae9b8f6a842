import pytest

import yoheki

from support.walls import project, run, verdicts

HOUSE = {"kind": "residential", "pressure": 10.0}


def added(load, case, standard="road", wall=None):
    """What a load adds to V, H, Mo and the stem's moment."""
    after = run(wall, loads=[HOUSE, load], standard=standard)["cases"][case]
    before = run(wall, standard=standard)["cases"]["normal"]
    sums = [after[key] - before[key] for key in ("vertical", "horizontal", "overturning_moment")]
    return pytest.approx(
        [*sums, after["sections"]["stem-root"]["moment"] - before["sections"]["stem-root"]["moment"]], abs=1e-6
    )


def test_a_fence_pushes_above_the_crest_but_not_in_an_earthquake():
    assert added({"kind": "fence"}, "normal", "hirakata") == [0, 1.0, 5.1, 4.7]
    with_, without = (
        run(loads=loads, seismic={})["cases"]["major-inertia"] for loads in ([HOUSE, {"kind": "fence"}], [HOUSE])
    )
    assert with_["horizontal"] == without["horizontal"]


def test_wind_has_its_own_case_and_stress_increase():
    wind = {"kind": "wind", "pressure": 2.0, "height": 3.0}
    assert added(wind, "wind") == [0, 6.0, 6 * 5.5, 6 * 5.1]
    cases = run({"steel": "SD345"}, loads=[HOUSE, wind], standard="road")["cases"]
    assert [cases[case]["sections"]["stem-root"]["allowable_steel_stress"] for case in ("normal", "wind")] == [180, 225]


def test_a_collision_is_shared_by_the_block_and_spreads_down_the_stem():
    assert added({"kind": "collision"}, "collision") == [2.5, 3.0, 3 * 4.6, 30 / (1 + 3.6) * 4.2]


def test_a_rockfall():
    rock = {"weight": 8.0, "fall": 10.0, "lame": 1000.0, "slope_angle": 45.0, "friction": 0.2}
    force = 2.108 * 4 * 1000**0.4 * 8**0.6
    assert added({"kind": "rockfall", "rock": rock}, "rockfall") == [0, force / 10, force * 0.4, force / 4.6 * 3.6]


def test_any_load_on_the_wall():
    spread = {"kind": "dead", "on": "wall", "horizontal": 2.0, "from_y": 1.0, "to_y": 3.0}
    assert added(spread, "normal") == [0, 4.0, 8.0, 6.4]
    assert added({"kind": "dead", "on": "wall", "force": 10.0, "x": 0.65}, "normal") == [10, 0, 0, 1.5]


def test_a_load_on_the_toe_bends_the_toe():
    load = {"kind": "dead", "on": "wall", "pressure": 20.0, "from_x": 0.0, "to_x": 0.6}
    case = run(loads=[load])["cases"]["normal"]
    (_, q0), (_, q1) = case["reaction"]
    upwards = (2 * q0 + q0 + (q1 - q0) * 0.2) * 0.36 / 6
    assert case["sections"]["toe-root"]["moment"] == pytest.approx(upwards - (20 + 9.6) * 0.18)


def test_snow_by_its_depth():
    assert run(loads=[{"kind": "snow", "depth": 2.0}])["cases"]["normal"]["horizontal"] == pytest.approx(48 + 7 * 4 / 3)


def test_a_wall_that_needs_the_traffic_on_its_heel_fails():
    wall = run({"foundation": {"friction": 0.46}}, loads=[{"kind": "vehicle", "pressure": 10.0}])
    loaded, unloaded = wall["cases"]["normal"], wall["cases"]["normal-unloaded"]
    assert (loaded["vertical"] - unloaded["vertical"], unloaded["horizontal"]) == pytest.approx(
        (20, loaded["horizontal"])
    )
    assert (loaded["ok"], unloaded["ok"], wall["ok"]) == (True, False, False)


def test_cases_can_be_added_edited_and_dropped():
    cases = {"bare": {"like": "normal", "loads": []}, "normal": {"sliding": 2.5}, "normal-water": False}
    wall = run({"water": {"back": 1.0}}, cases=cases)
    assert list(wall["cases"]) == ["normal", "bare", "bare-water"]
    assert wall["cases"]["bare"]["horizontal"] == pytest.approx(48)
    assert (wall["cases"]["normal"]["ok"], wall["cases"]["bare"]["ok"]) == (False, True)
    assert {"case_added", "case_edited", "case_dropped"} <= wall["codes"]


@pytest.mark.parametrize("cases", [{"normal": False}, {"nromal": {"sliding": 2.0}}])
def test_no_cases_or_a_misnamed_one_is_no_pass(cases):
    assert verdicts(run(cases=cases), "cases") == {"not-checked"}


@pytest.mark.parametrize(
    ("load", "cause"),
    [({"kind": "collision"}, "no load of kind"), ({"kind": "fence", "pressure": 1.0}, "does not apply"),
     ({"kind": "dead"}, "missing"), ({"kind": "dead", "on": "wall", "force": 1.0, "x": 9.0}, "off the wall")],
)  # fmt: skip
def test_a_load_that_cannot_be_applied_is_refused(load, cause):
    with pytest.raises(yoheki.InputError) as error:
        run(loads=[load])
    assert cause in error.value.render("en")


def test_a_channel_is_checked_empty_and_full():
    wall = {
        "type": "channel",
        "height": 4.0,
        "toe": 0.6,
        "heel": 2.0,
        "stem_top": 0.4,
        "base_thickness": 0.4,
        "channel_depth": 3.4,
    }
    cases = run(wall, [[-5, 0.4], [0.6, 0.4], [1, 4], [40, 4]], standard="maff-canal", seismic={"kh": 0.1})["cases"]
    assert list(cases) == ["normal", "normal-full", "seismic", "seismic-full"]
    assert cases["normal-full"]["vertical"] - cases["normal"]["vertical"] == pytest.approx(9.8 * 0.6 * 3)
    assert cases["normal"]["horizontal"] - cases["normal-full"]["horizontal"] == pytest.approx(4.9 * 3.4**2)
    assert cases["seismic"]["horizontal"] - cases["seismic-full"]["horizontal"] == pytest.approx(
        4.9 * 3.4**2 - 7 / 12 * 0.98 * 9
    )


def test_a_wall_with_its_own_ground_keeps_its_load_beside_a_site_that_nothing_uses():
    own = run({"ground": {"surface": project()["ground"]["surface"]}})
    assert own["cases"]["normal"]["horizontal"] == pytest.approx((18 * 4**2 / 2 + 10 * 4) / 3)
