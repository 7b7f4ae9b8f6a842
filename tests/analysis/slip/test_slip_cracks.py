"""Global slip: cracks, low centres, kv, cohesion that grows with depth and live loads, against closed forms."""

import math

import numpy as np
import pytest
import shapely

from yoheki.errors import InputError

from support.slopes import ALL, CIRCLE, factors, mirrored, only, slope, solve
from support.walls import project

CLAY = {"fill": {"friction_angle": 0.0, "cohesion": 40.0}}
GROUND = shapely.Polygon([(-30, 0), (0, 0), (16, 8), (50, 8), (50, -30), (-30, -30)])
TAN = math.tan(math.radians(25))


def moments(centre, radius, head):
    """For clay: the length of the arc up to x = head, and the moment of the mass over it."""
    disc = shapely.Point(centre).buffer(radius, 2000)
    over = shapely.box(centre[0] - radius, centre[1], centre[0] + radius, 99)
    mass = GROUND & (disc | over) & shapely.box(-99, -99, head, 99)
    arc = GROUND & disc.exterior & shapely.box(-99, -99, head, centre[1])
    return arc.length, 19.0 * mass.area * (mass.centroid.x - centre[0])


@pytest.mark.parametrize("share", [0.0, 0.5, 1.0])
def test_a_block_with_a_crack(share):
    """The plane at 1 in 3 is 2 m deep at x = 18. Water in the crack pushes, and lifts the block."""
    weight, length, push = 19.0 * (64 + 16 - 54), math.hypot(18, 6), 9.8 * (2 * share) ** 2 / 2
    sin, cos = 6 / length, 18 / length
    expected = (10 * length + (weight * cos - push * sin) * TAN) / (weight * sin + push * cos)
    table = {"methods": ["spencer"], "surface": [[0, 0], [24, 8]], "tension_crack": {"depth": 2.0, "water": share}}
    for data in (slope(slope=table), mirrored(slope(slope=table))):
        found = only(data)
        assert found["factor"] == pytest.approx(expected, rel=1e-5)
        assert found["surface"]["crack"] == {"top": 8.0, "water_level": pytest.approx(6 + 2 * share) if share else None}


@pytest.mark.parametrize(("share", "table"), [(0.0, None), (1.0, None), (0.0, 6.0), (0.25, 6.0), (1.0, 6.0)])
def test_a_circle_in_clay_ends_at_rankine_s_depth_and_the_higher_water_pushes(share, table):
    (x, y), radius, depth = CIRCLE["centre"], CIRCLE["radius"], 2 * 40 / 19
    floor = 8 - depth
    arc, drive = moments((x, y), radius, x + math.sqrt(radius**2 - (y - floor) ** 2))
    water = max(share * depth, (table or floor) - floor)
    drive += 9.8 * water**2 / 2 * (y - floor - water / 3)
    ground = {"water_table": [[0, -1], [16, table]]} if table else {}
    data = slope(soils=CLAY, ground=ground, slope={"methods": ALL, "circle": CIRCLE, "tension_crack": {"water": share}})
    assert factors(data) == dict.fromkeys(ALL, pytest.approx(40 * arc * radius / drive, rel=2e-3))


def test_the_crack_goes_on_through_a_second_soil_that_is_in_tension():
    """Under 1 m of the top soil, γz reaches 2c in the clay at 1 + (80 - 19)/17."""
    soils = {"clay": {"unit_weight": 17.0, "friction_angle": 0.0, "cohesion": 40.0}}
    layers = [{"soil": "clay", "top": [[0, 7], [1, 7]]}]
    found = only(slope(soils=soils, ground={"layers": layers}, slope={"circle": CIRCLE, "tension_crack": {}}))
    assert 8 - found["surface"]["entry"][1] == pytest.approx(1 + 61 / 17, abs=1e-3)


def test_a_given_circle_centred_under_the_crest_ends_upright():
    centre, radius = (8.0, 5.0), 12.0
    arc, drive = moments(centre, radius, 20.0)
    data = slope(soils=CLAY, slope={"circle": {"centre": centre, "radius": radius}, "slices": 200})
    for found in (only(data), only(mirrored(data))):
        assert found["factor"] == pytest.approx(40 * arc * radius / drive, rel=1e-3)
    with pytest.raises(InputError, match="centre is lower"):
        only(slope(data, slope={"circle": {"centre": [8.0, -1.0], "radius": 8.0}}))


def test_no_low_circle_of_a_grid_is_worse_than_the_search_s():
    data, tried = project({"heel": 0.5}, loads=[]), []
    for x in np.linspace(-1.5, 0.5, 5).tolist():
        for y in (1.5, 2.0, 2.5, 3.0, 3.5):
            circle = {"centre": [x, y], "radius": math.dist((x, y), (1.5, 0.0)) + 0.001}
            tried.append(only(slope(data, slope={"circle": circle}))["factor"])
    assert 0.98 * min(tried) < only(data)["factor"] <= min(tried)


def test_a_crack_never_raises_a_search_s_factor_and_water_in_it_lowers_it():
    cracks = (None, {"depth": 1.0}, {"depth": 1.0, "water": 1.0}, {"depth": 9.0})
    bare, dry, wet, too_deep = (only(slope(slope={"tension_crack": crack}))["factor"] for crack in cracks)
    assert wet < dry < bare and too_deep <= bare * (1 + 1e-9)


def test_polylines_end_in_the_crack_too():
    data = slope(slope={"methods": ["spencer"], "tension_crack": {"depth": 2.0, "water": 1.0}, "slices": 20})
    found = only(slope(data, slope={"search": "non-circular"}))
    assert found["factor"] < only(data)["factor"] and found["surface"]["radius"] is None
    assert found["surface"]["crack"]["top"] - found["surface"]["entry"][1] == pytest.approx(2.0)


def test_a_crack_does_not_cut_a_wall():
    table = {"surface": [[-2, 0.7], [-0.5, -1.0], [3.1, -0.2], [5.0, 4.0]], "tension_crack": {"depth": 4.3}}
    assert only(project(slope=table))["status"] == "not-checked"


@pytest.mark.parametrize(("c", "worse"), [(1.0, 0.1), (40.0, -0.1)])
def test_kv_is_taken_the_worse_way(c, worse):
    weight, length, kh = 19.0 * 32, math.hypot(24, 8), 0.25
    sin, cos = 8 / length, 24 / length

    def block(kv):
        return (c * length + weight * ((1 - kv) * cos - kh * sin) * TAN) / (weight * ((1 - kv) * sin + kh * cos))

    base = slope(soils={"fill": {"cohesion": c}}, slope={"methods": ["spencer"], "surface": [[0, 0], [24, 8]]})
    for data in (slope(base, slope={"kh": kh, "kv": 0.1}), slope(base, seismic={"kh": kh, "kv": 0.1})):
        found = only(data, "seismic")
        assert (found["factor"], found["kv"]) == (pytest.approx(min(block(0.1), block(-0.1)), rel=1e-5), worse)
    with pytest.raises(InputError, match="no earthquake"):
        solve(slope(base, slope={"kh": 0.0, "kv": 0.1}))


@pytest.mark.parametrize("level", [None, 3.0])
def test_cohesion_grows_under_the_soil_s_top_or_a_level(level):
    (x, y), radius = CIRCLE["centre"], CIRCLE["radius"]
    angles = np.linspace(-math.acos(18 / radius), math.acos(10 / radius), 20001)
    xs, ys = x + radius * np.sin(angles), y - radius * np.cos(angles)
    depth = np.maximum((np.interp(xs, [0, 16], [0, 8]) if level is None else level) - ys, 0)
    arc, drive = moments((x, y), radius, 99)
    table = {"circle": CIRCLE, "cohesion_gain": {"fill": {"rate": 2.0} | ({"level": level} if level else {})}}
    data = slope(soils=CLAY, ground={"water_table": [[0, -1], [1, -1]]}, slope=table)
    assert only(data)["factor"] == pytest.approx((40 + 2 * depth.mean()) * arc * radius / drive, rel=1e-3)


def test_a_live_load_lies_only_where_it_drives():
    """In clay, that is behind the centre, at x = 6."""

    def found(kind, start, end=40.0):
        load = {"kind": kind, "pressure": 20.0, "from_x": start, "to_x": end}
        return only(slope(soils=CLAY, loads=[load], slope={"circle": CIRCLE, "slices": 200}))["factor"]

    bare = only(slope(soils=CLAY, slope={"circle": CIRCLE, "slices": 200}))["factor"]
    assert found("vehicle", -20.0, 0.0) == pytest.approx(bare, rel=1e-5) and found("dead", -20.0, 0.0) > 1.05 * bare
    assert found("vehicle", -20.0) == pytest.approx(found("dead", 6.0), rel=1e-4)
