"""Global slip: the searches."""

import math

import numpy as np
import pytest
import shapely

from yoheki.analysis.slip.circles import pattern_search

from support.slopes import UPPER, factors, mirrored, only, slope, solve, tiers
from support.walls import TEE, project


def test_taylor_s_stability_number():
    """Taylor (1937): a 60° slope in clay stands to γH/c = 5.24, and fails through its toe."""
    ground = {"surface": [[-30, 0], [0, 0], [8 / math.tan(math.radians(60)), 8], [50, 8]]}
    found = only(slope(soils={"fill": {"friction_angle": 0.0, "cohesion": 30.0}}, ground=ground))
    assert found["factor"] == pytest.approx(5.24 * 30 / (19 * 8), rel=3e-3)
    assert found["surface"]["exit"] == pytest.approx([0, 0], abs=0.02)


def test_a_strip_load_on_level_clay_fails_at_5_52_c():
    load = {"kind": "residential", "pressure": 100.0, "from_x": 0.0, "to_x": 4.0}
    ground = {"surface": [[-30, 0], [30, 0]]}
    data = slope(soils={"fill": {"friction_angle": 0.0, "cohesion": 30.0}}, ground=ground, loads=[load])
    assert only(data)["factor"] == pytest.approx(5.52 * 30 / 100, rel=2e-3)


def test_sand_tends_to_the_infinite_slope_and_says_that_it_is_at_the_least_depth():
    found = only(slope(soils={"fill": {"friction_angle": 35.0, "cohesion": 0.0}}, slope={"least_depth": 0.1}))
    assert found["factor"] == pytest.approx(math.tan(math.radians(35)) / 0.5, rel=2e-3)
    assert found["edges"] == ["depth"]


def test_surfaces_pass_under_each_wall_and_both_but_through_neither():
    found = only(tiers())
    assert [item["walls"] for item in found["under_walls"]] == [["low"], ["up"], ["low", "up"]]
    for item in found["under_walls"]:
        line = item["surface"]["points"]
        for name, ring in (("low", TEE), ("up", UPPER)):
            assert not shapely.Polygon(ring).buffer(-1e-4).intersects(shapely.LineString(line))
            assert name not in item["walls"] or line[0][0] < ring[0][0] < ring[1][0] < line[-1][0]
    assert found["factor"] <= min(item["factor"] for item in found["under_walls"])


def test_a_minimum_with_its_centre_level_with_the_crest_is_on_an_edge_unless_lower_centres_are_searched():
    level = only(project({"heel": 0.5}, loads=[], slope={"low_centres": False}))
    assert level["surface"]["centre"][1] == pytest.approx(4.0, abs=0.05)
    assert (level["edges"], level["surface"]["crack"]) == (["overhang"], None)
    low = only(project({"heel": 0.5}, loads=[]))
    assert 0.94 * level["factor"] < low["factor"] < 0.99 * level["factor"]
    assert low["surface"]["entry"][1] == pytest.approx(low["surface"]["centre"][1], abs=1e-3)
    assert (low["edges"], low["surface"]["crack"]["top"]) == ([], pytest.approx(4.0))


def test_no_circle_of_a_grid_is_worse_than_the_search_s():
    """Circles that graze either heel, given one by one."""
    data, tried = tiers(), []
    for heel in (TEE[1], UPPER[1]):
        for x in np.linspace(heel[0] - 5, heel[0] - 1.5, 8).tolist():
            for y in (7.4, 8.5, 10.0, 12.0):
                radius = math.dist((x, y), heel) + 0.01
                arc = shapely.Point(x, y).buffer(radius, 200).exterior
                if not any(arc.intersects(shapely.Polygon(ring)) for ring in (TEE, UPPER)):
                    tried.append(only(slope(data, slope={"circle": {"centre": [x, y], "radius": radius}}))["factor"])
    assert len(tried) > 15
    assert 0.9 * min(tried) < only(data)["factor"] <= min(tried)


def test_walls_give_the_same_facing_either_way_and_every_time():
    data = tiers(slope={"methods": ["bishop"], "kh": 0.25})
    first = solve(data)
    assert solve(data) == first
    other = only(mirrored(data, (50000.0, 300.0)), "seismic")
    assert other["factor"] == pytest.approx(first["cases"]["seismic"]["bishop"]["factor"], rel=1e-6)
    assert other["surface"]["direction"] == "right"


def test_an_embankment_is_searched_on_both_sides():
    steep = [[-30, 0], [0, 0], [12, 8], [42, 8]]
    both = slope(ground={"surface": [*steep, [66, 0], [90, 0]]})
    expected = only(slope(ground={"surface": steep}))["factor"]
    assert only(both)["factor"] == only(mirrored(both))["factor"] == pytest.approx(expected, rel=1e-3)
    assert only(slope(both, slope={"direction": "right"}))["factor"] > 1.2 * expected


def test_a_low_cut_is_found_on_a_long_hillside():
    soils = {"fill": {"cohesion": 3.0}}
    near = slope(soils=soils, ground={"surface": [[280, 28], [300, 30], [301, 33], [321, 35]], "bottom": 20.0})
    far = slope(soils=soils, ground={"surface": [[0, 0], [300, 30], [301, 33], [801, 83]]})
    assert factors(far) == pytest.approx(factors(near), rel=2e-3)


def test_many_ground_points_change_nothing():
    xs = np.linspace(-30, 50, 4001)
    rough = np.column_stack((xs, np.clip(xs / 2, 0, 8) + 0.002 * np.sin(7 * xs))).tolist()
    assert factors(slope(ground={"surface": rough})) == pytest.approx(factors(slope()), rel=2e-3)


def test_a_thin_seam_is_followed():
    """No worse than a block on the seam that is given outright, and far worse than any circle."""
    soils = {"seam": {"unit_weight": 19.0, "friction_angle": 8.0}}
    seam = {"soil": "seam", "outline": [[-20, -3.0], [40, 0.0], [40, 0.15], [-20, -2.85]]}
    data = slope(soils=soils, ground={"layers": [seam]}, slope={"methods": ["spencer"]})
    block = only(slope(data, slope={"surface": [[-3, 0], [0, -1.99], [14, -1.29], [22, 8]]}))["factor"]
    found = only(slope(data, slope={"search": "non-circular"}))
    assert found["factor"] <= block < only(slope(data, slope={"search": "circular"}))["factor"]
    assert factors(data)["spencer-weak-layer"] <= block
    assert sum(row["length"] for row in found["slices"] if row["soil"] == "seam") > 8


def test_a_valley_fill_gets_the_two_dimensional_method_in_an_earthquake():
    cases = solve(slope(slope={"fill": {"height": 8.0, "ground_angle": 5.0, "area": 5000.0, "valley": True}}))["cases"]
    assert (list(cases["normal"]), list(cases["seismic"])) == (["fellenius"], ["fellenius", "two-dimensional"])
    assert cases["seismic"]["two-dimensional"]["factor"] < 1.001 * cases["seismic"]["fellenius"]["factor"]


def test_the_required_force_is_the_neediest_surface_s_not_the_weakest_s():
    found = only(slope(soils={"fill": {"cohesion": 1.0}}))
    lacking = sum(1.5 * row["driving"] - row["resisting"] for row in found["slices"])
    assert found["required_force"]["force"] > 1.2 * lacking > 0
    assert found["required_force"]["factor"] > found["factor"]


def test_the_search_goes_round_a_countermeasure():
    piles = {"force": 5000.0, "x": 2.0, "tip": -3.0}
    found = only(slope(slope={"countermeasure": piles}))
    assert found["surface"]["exit"][0] > 1.99
    assert only(slope())["factor"] < found["factor"] < 1.2 * only(slope())["factor"]


def test_a_restricted_search_keeps_to_its_range_and_warns_at_the_edge():
    result = solve(slope(slope={"exit": [-12.0, -6.0], "entry": [18.0, 40.0]}))
    found = result["cases"]["normal"]["fellenius"]
    assert found["surface"]["exit"][0] == pytest.approx(-6.0)
    assert (found["edges"], found["status"]) == (["exit"], "passed")
    assert "on the edge of the search" in result["notes"]
    assert only(slope())["edges"] == []


def test_a_pass_on_an_assumed_bottom_stands_only_if_endless_clay_would_pass():
    """In clay with no bottom, the factor falls to 5.52·c/γH."""

    def found(limit, bottom=None):
        clay = {"fill": {"friction_angle": 0.0, "cohesion": limit * 19 * 8 / 5.52}}
        return only(slope(soils=clay, ground={"bottom": bottom}))

    assert (found(1.49, -10.0)["edges"], found(1.49, -10.0)["status"]) == (["bottom"], "passed")
    assert (found(1.49)["status"], found(1.6)["status"]) == ("not-checked", "passed")
    assert found(1.6)["factor"] == pytest.approx(1.6, rel=0.01)


@pytest.mark.parametrize(
    "changes",
    [
        {"ground": {"surface": [[0, 0], [10, 0]]}},
        {"slope": {"direction": "right"}},
        {"slope": {"least_depth": 50.0}},
        {"slope": {"exit": [30.0, 40.0], "entry": [-9.0, 0.0]}},
        {"slope": {"circle": {"centre": [-15.0, 3.0], "radius": 5.0}}},
    ],
)
def test_with_nothing_to_slide_nothing_passes(changes):
    assert (only(slope(**changes))["status"], only(slope(**changes))["factor"]) == ("not-checked", None)


def test_the_map_has_the_minimum_at_its_middle():
    found = only(slope())
    grid = np.array(found["map"]["factors"], dtype=float)
    assert [found["map"][axis][5] for axis in "xy"] == pytest.approx(found["surface"]["centre"])
    assert grid[5, 5] == pytest.approx(found["factor"], rel=1e-4) == np.nanmin(grid)


def test_with_no_layers_the_foundation_soil_lies_under_the_base():
    soils = {"clay": {"unit_weight": 16.0, "friction_angle": 0.0, "cohesion": 25.0}}
    data = project(soils=soils, ground={"bottom": -6.0})
    implied = project({"foundation": {"soil": "clay"}}, soils=soils, ground={"bottom": -6.0})
    layered = slope(data, ground={"layers": [{"soil": "clay", "top": [[0, 0], [1, 0]]}]})
    assert factors(implied) == pytest.approx(factors(layered), rel=1e-3)
    assert factors(implied) != pytest.approx(factors(data), rel=0.05)


@pytest.mark.parametrize("front", [0.0, 2.0])
def test_with_no_water_table_a_wall_s_levels_are_used(front):
    table = {"circle": {"centre": [1.0, 7.0], "radius": 9.5}, "slices": 200}
    implied = project({"water": {"front": front, "back": 3.0}}, slope=table)
    drawn = project(ground={"water_table": [[0.6, front], [1.0, 3.0]]}, slope=table)
    assert factors(implied) == pytest.approx(factors(drawn), rel=5e-3)


def test_spencer_does_not_pass_while_an_unsolved_circle_might_fail():
    """Circles behind a vertical cut in clay have no solution by Spencer. Taylor's number for it is 3.83."""
    clay = {"fill": {"friction_angle": 0.0, "cohesion": 1.49 * 19 * 4 / 3.83}}
    cut = {"surface": [[-9, 0], [0, 0], [0, 4], [9, 4]]}
    found = solve(slope(soils=clay, ground=cut, slope={"methods": ["fellenius", "spencer"]}))["cases"]["normal"]
    assert found["fellenius"]["factor"] == pytest.approx(1.49, rel=2e-3)
    assert found["spencer"]["status"] != "passed"


@pytest.mark.parametrize("method", ["spencer", "two-dimensional"])
def test_polylines_keep_out_of_concrete_and_stay_near_the_circles_in_uniform_soil(method):
    data = project(ground={"water_table": [[0, 1.0], [8, 1.6]], "bottom": -6.0}, slope={"methods": [method]})
    found, circle = only(slope(data, slope={"search": "non-circular"})), only(data)["factor"]
    assert 0.8 * circle < found["factor"] <= circle
    assert not shapely.Polygon(TEE).buffer(-1e-3).intersects(shapely.LineString(found["surface"]["points"]))


@pytest.mark.parametrize(
    "data", [slope(slope={"methods": ["bishop"]}), project(slope={"kh": 0.0, "low_centres": False})]
)
def test_trying_the_next_turn_in_advance_changes_no_result(data, monkeypatch):
    ahead = only(data)
    monkeypatch.setattr(pattern_search, "_SMALL_ROUND", 0)
    plain = only(data)
    assert plain["tried"] < ahead["tried"]
    assert ahead["factor"] == pytest.approx(plain["factor"], rel=1e-6)
    assert ahead["surface"]["centre"] == pytest.approx(plain["surface"]["centre"], abs=1e-6)
