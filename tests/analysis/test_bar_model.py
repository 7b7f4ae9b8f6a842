"""The bars in space, the checks of detailing, and joints, drains and corners."""

import math
from itertools import pairwise

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import yoheki
from yoheki.analysis.core.joints import blocks, joint_positions, rib_stations
from yoheki.analysis.loads.weights import rib_outline
from yoheki.analysis.rebar.corners import corner_bars
from yoheki.analysis.solids.bar_model import bar_model
from yoheki.analysis.solids.drains import drain_holes
from yoheki.geom.bends import bent_length, rounded

from support.examples import one_in
from support.samples import sample
from support.shapes import cantilevers, steps
from support.walls import SAMPLES, check, load, project

KINDS = ("cover", "clear_spacing", "least_steel", "bar_pitch", "anchorage", "joints", "clash")
RIBS = {"counterforts": {"spacing": 3.0, "thickness": 0.4}}


def failures(results):
    found = (item for wall in results.walls for item in wall.checks if item.kind in KINDS and item.status != "passed")
    return {(item.kind, item.section): (item.value, item.limit) for item in found}


def marks_of(results):
    return {mark.role: mark for mark in results.walls[0].marks}


def assert_covered(results):
    """Every piece in space, against 建築基準法施行令 第79条: 40 mm in the stem and 60 mm in the base."""
    rules = results.project.standard.rules
    for result in results.walls:
        wall = result.wall
        section, ends = shapely.Polygon(wall.parts.outline), np.array([0, *joint_positions(wall, rules), wall.length])
        for bars in bar_model(result, rules)[: len(result.marks)]:
            cover = 0.06 if bars.mark[0] in "FK" or bars.role.startswith(("toe_s", "heel_s")) else 0.04
            reach = cover + bars.bar.size / 2000 - 1e-6
            concrete = section
            if bars.mark[0] == "C":
                concrete = section.union(shapely.Polygon(rib_outline(wall)).buffer(1e-6))
            steel = 0.0
            for batch in bars.batches:
                line = np.array(rounded(batch.corners, batch.radius, 8))
                points = line + np.array(batch.shifts)[:, None]
                flat = shapely.linestrings(np.unique(points[..., ::2], axis=0))
                assert shapely.covers(concrete, shapely.points(points[:, 0, ::2])).all(), bars.role
                assert shapely.distance(concrete.boundary, flat).min() >= reach, bars.role
                assert np.abs(points[..., 1, None] - ends).min() >= reach, bars.role
                assert (np.ptp(np.searchsorted(ends, points[..., 1]), axis=1) == 0).all(), bars.role
                if bars.mark[0] == "C":
                    outside = ~shapely.contains_xy(section, points[..., 0], points[..., 2])
                    aside = np.abs(points[..., 1, None] - rib_stations(wall)).min(axis=-1)[outside]
                    assert (aside <= wall.counterforts.thickness / 2 - reach).all(), bars.role
                cut = sum(math.dist(a, b) for a, b in pairwise(batch.corners))
                assert cut <= rules.stock_length + 1e-9
                steel += cut * len(batch.shifts)
            assert -1e-6 < bars.length - steel / bars.count < 0.01, bars.role  # the schedule rounds up to 10 mm


def test_a_bend_is_a_circular_arc():
    corners = [(0.0, 1.0), (0.0, 0.0), (2.0, 0.0)]
    assert bent_length(corners, 0.1) == pytest.approx(3 - 0.2 + math.pi * 0.05)
    angles = np.linspace(0, math.pi / 2, 7)
    arc = np.column_stack((0.1 - 0.1 * np.cos(angles), 0.1 - 0.1 * np.sin(angles)))
    assert rounded(corners, 0.1, 6)[1:-1] == pytest.approx(arc)
    # Two right angles too close for the radius become one half circle.
    assert bent_length([(0.0, 1.0), (0.0, 0.0), (0.1, 0.0), (0.1, 1.0)], 0.2) == pytest.approx(1.9 + math.pi * 0.05)


@pytest.mark.parametrize("path", [path for path in SAMPLES if "from-" not in path.name], ids=lambda path: path.stem)
def test_the_samples_bars_have_their_cover(path):
    results = sample(path.stem)
    loaded = results.project
    if any(wall.reinforced for wall in loaded.walls):
        assert failures(results) == {}
        assert_covered(results)
    else:
        assert not any(wall.bars.sets for wall in loaded.walls)


EXTRAS = st.sampled_from(["", "", "ribs", "key", "inclined", "stirrups"])


@one_in(2)
@given(cantilevers(), steps(2.0, 45.0, 0.5), EXTRAS, st.sampled_from([4.0, 12.0]))
def test_chosen_bars_pass_and_lie_in_the_concrete_with_their_cover(site, length, extra, stock):
    wall = {**site["wall"], "length": length}
    width = wall["toe"] + wall["stem_top"] + wall["heel"]
    wall |= {
        "ribs": {**RIBS, "type": "counterfort"} if wall["heel"] else {},
        "key": {"key": {"from_toe": round(0.4 * width, 2), "width": 0.35, "height": 0.4}},
        "inclined": {"base_drop": round(0.08 * width, 2)},
        "stirrups": {"bars": {"stirrups": {"stem": "D13@250", ("heel" if wall["heel"] else "toe"): "D16@250"}}},
    }.get(extra, {})
    data = project(**{**site, "wall": {}}, rules={"stock_length": stock})
    data["walls"][0] |= wall
    data["walls"][0] = {key: value for key, value in data["walls"][0].items() if value is not None}
    results = yoheki.check(load(data))
    # A member far too thin for its load gets two layers, or D29 and over at 125, which leave no gap to pass through.
    sets = results.walls[0].bars.sets.values()
    crowded = any("+" in str(bars) or (bars.bar.size >= 29 and bars.spacing <= 125) for bars in sets)
    crowded = crowded or (stock < 12 and any(bars.bar.size >= 22 and bars.spacing <= 125 for bars in sets))  # by laps
    assert {key: found for key, found in failures(results).items() if not (crowded and key[0] == "clash")} == {}
    assert_covered(results)


def test_short_cover_fails():
    found = failures(check({"bars": {"centre_depth": 65, "base_bottom": "D19@250"}}))
    assert found["cover", "bars-base_bottom"] == (65 - 19 / 2, 60)
    assert ("cover", "bars-stem_back") not in found


def test_only_bars_that_have_their_cover_are_chosen():
    """Under this load the heel needs more than D13@125; at 68 mm deep nothing over D16 has 60 mm of cover."""
    results = check({"bars": {"centre_depth": 68}}, loads=[{"kind": "dead", "pressure": 40.0}])
    assert results.walls[0].bars.sets["base_top"].bar.size <= 16
    assert failures(results) == {}


def test_crowded_bars_fail():
    assert failures(check({"bars": {"stem_back": "D25@60"}}))["clear_spacing", "bars-stem_back"][0] <= 60 - 25
    layers = {"stem_back": "D19@200", "second_layer": {"stem_back": "D19@200", "gap": 50}}
    assert failures(check({"bars": layers})) == {("clear_spacing", "bars-stem_back"): (50 - 19, 40)}


def test_a_key_too_narrow_for_its_loop_fails():
    found = failures(check({"key": {"height": 0.4, "width": 0.16, "from_toe": 1.3}}))
    assert found["clear_spacing", "bars-key"] == (0, 40)


def test_a_key_as_shallow_as_the_bars_are_deep_has_none_along_it():
    marks = marks_of(check({"key": {"height": 0.08, "width": 0.3, "from_toe": 1.0}}))
    assert "key" in marks and "key_distribution" not in marks


def test_too_little_steel_fails():
    assert failures(check({"bars": {"base_bottom": "D10@250"}})) == {
        ("least_steel", "bars-base_bottom"): pytest.approx((4 * 71.33, 420))
    }
    assert failures(check({"bars": {"base_bottom": "D22@400"}})) == {("bar_pitch", "bars-base_bottom"): (400, 300)}
    assert failures(check({"bars": {"stem_back": "D25@125", "stem_distribution": "D13@250"}})) == {
        ("least_steel", "bars-stem_distribution"): pytest.approx((4 * 126.7, 8 * 506.7 / 6))
    }


ROAD = {"standard": "road"}


def test_a_stem_bar_is_anchored_below_its_root():
    """SD345 in σck 24 needs 200φ/(4 × 1.6) = 31.25φ. The bend's inner radius is 2.5φ."""
    mark = marks_of(check({"steel": "SD345", "bars": {"stem_back": "D25@250"}}, **ROAD))["stem_back"]
    (tip, _), (x, floor), _ = mark.path
    held = (0.4 - floor) + abs(x - tip) - (2 - math.pi / 2) * 3 * 0.025
    assert mark.anchor.length == pytest.approx(held)
    assert 31.25 * 0.025 <= held < 31.25 * 0.025 + 0.02


def test_alternate_bars_are_anchored_at_the_spacing_of_them_all():
    """At 125 mm, c = (125 − 25)/2 and kc = 2, so α = 0.8. At their own 250 mm it would be 0.6."""
    bars = {"centre_depth": 80, "stem_back": "D25@125", "stem_back_upper": "D25@250"}
    marks = marks_of(check({"bars": bars}, standard="maff-canal", loads=[]))
    needed = 0.8 * 295 * 0.025 / (4 * 0.28 * 24 ** (2 / 3) / 1.3)
    for role in ("stem_back_upper", "stem_back_cut"):
        assert needed <= marks[role].anchor.length < needed + 0.02


def test_the_heel_bars_of_an_l_wall_turn_back_to_be_anchored():
    wall = {"type": "l", "toe": 0.0, "steel": "SD345", "bars": {"base_top": "D22@250"}}
    results = check(wall, [[-5, 0.7], [0, 0.7], [0.4, 4], [40, 4]], **ROAD)
    back, down, *_ = marks_of(results)["base_top"].legs
    assert back + down + (400 - 80) - 2 * (2 - math.pi / 2) * 3 * 22 >= 31.25 * 22
    assert failures(results) == {}


def test_a_base_too_small_to_anchor_the_stem_fails():
    wall = {"height": 1.2, "toe": 0.2, "heel": 0.3, "stem_top": 0.3, "base_thickness": 0.3, "steel": "SD345"}
    results = check({**wall, "bars": {"stem_back": "D32@250"}}, [[-5, 0.5], [0.2, 0.5], [0.5, 1.2], [40, 1.2]], **ROAD)
    assert failures(results)["anchorage", "bars-stem_back"][1] == pytest.approx(31.25 * 0.032)


def test_slabs_of_two_thicknesses_each_have_bars_at_their_own_depth():
    outline = [[0, 0], [3, 0], [3, 0.6], [1, 0.6], [1, 4], [0.6, 4], [0.6, 0.35], [0, 0.35]]
    results = check({"outline": outline})
    tops = [shapely.LineString(mark.path) for mark in results.walls[0].marks if mark.role == "base_top"]
    assert [top.distance(shapely.Point(*at)) for top, at in zip(tops, ((0.6, 0.27), (1, 0.52)), strict=True)] == (
        pytest.approx([0, 0], abs=1e-9)
    )
    assert_covered(results)


def test_the_stem_under_a_ledge_has_bars_at_its_own_face():
    outline = [[0, 0], [3, 0], [3, 0.4], [1.3, 0.4], [1.3, 2], [1, 2], [1, 4], [0.6, 4], [0.6, 0.4], [0, 0.4]]
    results = check({"outline": outline})
    assert marks_of(results)["stem_back_ledge"].path[-1] == pytest.approx((1.23, 1.93))
    assert_covered(results)


def joints(wall, **changes):
    results = check(wall, **changes)
    return joint_positions(results.walls[0].wall, results.project.standard.rules)


def test_joints():
    assert joints({"length": 20.0}) == ()
    assert joints({"length": 45.0}) == pytest.approx((15, 30))
    assert joints({"length": 30.0, "corners": [{"at": 14.0}]}) == pytest.approx((18,))  # the wall's height away
    assert joints({"length": 21.0, **RIBS})[0] in (9, 12)


def test_corners_that_leave_no_place_for_a_joint_fail():
    corners = [{"at": float(at)} for at in range(0, 31, 6)]
    assert failures(check({"length": 30.0, "corners": corners})) == {("joints", None): (30, 20)}


def test_a_corner_off_the_wall_is_refused():
    with pytest.raises(yoheki.InputError) as caught:
        check({"corners": [{"at": 11.0}]})
    assert caught.value.place == ("walls", 0, "corners", 0, "at")


def test_an_impact_is_shared_by_one_block_only():
    loads = [{"kind": "collision", "horizontal": 30.0, "force": 0.0, "height": 0.6}]
    cases = (check({"length": n, "steel": "SD345"}, loads=loads, **ROAD).walls[0].cases for n in (15.0, 45.0))
    short, long = ([case.stability.resultant.horizontal for case in each] for each in cases)
    assert long == pytest.approx(short)
    assert max(short) > min(short)


def test_a_corners_bars():
    results = check({"corners": [{"at": 5.0}]})
    result = results.walls[0]
    bars = corner_bars(result.wall, result.marks, 90.0, 0.6)
    # 100 mm inside the fillet's face, between lines 300 mm behind the two backs; then 40φ along each.
    across = 2 * (0.6 / math.sqrt(2) - 0.1 + 0.3 * math.sqrt(2))
    assert bars.lengths[0][0] == pytest.approx(across + 2 * 40 * 0.013, abs=0.01)
    (steel,) = (item.total for item in result.quantities if item.item == "corner_bars")
    assert steel == pytest.approx(0.995 * sum(length * count for length, count in bars.lengths))


@pytest.mark.parametrize("wall", [{"length": 45.0}, {"length": 21.0, **RIBS}])
def test_drains_cover_the_face_and_miss_the_bars_joints_and_counterforts(wall):
    results = check(wall)
    result, rules = results.walls[0], results.project.standard.rules
    stations, levels = np.array(drain_holes(result, rules)).T
    assert len(set(zip(stations, levels, strict=True))) == math.ceil(3.3 * wall["length"] / 3)
    assert 0.7 < levels.min() < 0.9 and levels.max() < 4
    bars = [at for mark in result.marks if mark.role.startswith("stem_back") for at in mark.stations]
    assert np.abs(stations[:, None] - bars).min() > 0.0375 + 0.008
    assert np.abs(stations[:, None] - np.ravel(blocks(result.wall, rules))).min() > 0.1
    assert all(abs(stations - at).min() > 0.2 + 0.0375 for at in rib_stations(result.wall))
