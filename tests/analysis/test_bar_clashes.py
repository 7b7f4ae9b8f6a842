"""No bar passes through another, measured between the pieces in space; and the bars are set out on one module."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

import yoheki
from yoheki.analysis.core.joints import blocks
from yoheki.analysis.rebar.cuts import cuts_of
from yoheki.analysis.solids.bar_model import bar_model
from yoheki.exporters.views.setting_out import strings
from yoheki.geom.bends import rounded

from support.samples import sample
from support.walls import ROOT, SAMPLES, check


def segments(bars, reach):
    """The straight pieces of a mark's bars that start within some metres of the wall's start."""
    found = [np.empty((0, 2, 3))]
    for batch in bars.batches:
        line = np.array(batch.corners if bars.role.endswith("ties") else rounded(batch.corners, batch.radius))
        shifts = np.array([shift for shift in batch.shifts if shift[1] < reach]).reshape(-1, 1, 1, 3)
        found.append((np.stack([line[:-1], line[1:]], axis=1) + shifts).reshape(-1, 2, 3))
    return np.concatenate(found)


def least_distance(one, other, within):
    """Between two sets of segments, by the closest points of each pair whose boxes are near."""
    near = (one.min(1)[:, None] < other.max(1) + within) & (other.min(1) < one.max(1)[:, None] + within)
    i, j = np.nonzero(near.all(axis=2))
    u, v, w = one[i, 1] - one[i, 0], other[j, 1] - other[j, 0], one[i, 0] - other[j, 0]
    uu, uv, vv, uw, vw = ((a * b).sum(axis=1) for a, b in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    s = np.clip((uv * vw - vv * uw) / (uu * vv - uv**2 + 1e-18), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    return np.linalg.norm(w + s[:, None] * u - t[:, None] * v, axis=1).min(initial=within)


def clashes_in_space(results, reach=2.0):
    result = results.walls[0]
    model = bar_model(result, results.project.standard.rules)[: len(result.marks)]
    found = []
    for (one, a), (other, b) in combinations([(bars, segments(bars, reach)) for bars in model], 2):
        touching = (one.bar.size + other.bar.size) / 2000
        if least_distance(a, b, touching) < touching - 0.001:
            found.append((one.role, other.role))
    return found


def assert_buildable(results):
    result = results.walls[0]
    assert [
        item for item in result.checks if item.kind in ("clash", "cover", "clear_spacing") and item.status != "passed"
    ] == []
    assert clashes_in_space(results) == []
    for start, end in blocks(result.wall, results.project.standard.rules):
        for mark in (mark for mark in result.marks if mark.path):
            runs = strings(start, [at for at in mark.planned if start < at < end], end)
            assert sum(count * gap for count, gap in runs) == round(1000 * (end - start))
            assert min(gap for _, gap in runs) > 0
    for cut in cuts_of(result.marks):
        assert sum(cut.legs) + 1000 * cut.source.laps * cut.source.lap == pytest.approx(1000 * cut.length)
        assert all(leg % 5 == 0 for leg in cut.legs[1:-1])


@pytest.mark.parametrize("path", [path for path in SAMPLES if "from-" not in path.name], ids=lambda path: path.stem)
def test_the_samples_can_be_built(path):
    loaded = sample(path.stem).project
    if loaded.walls and loaded.walls[0].reinforced:
        assert_buildable(sample(path.stem))
    else:
        assert not any(wall.bars.sets for wall in loaded.walls[:1])


def random_wall(seed):
    pick = random.Random(seed).choice
    height, toe = pick([2.0, 3.0, 4.0, 5.5, 7.0]), pick([0.0, 0.0, 0.5, 1.0])
    root, heel = max(0.3, round(height / 9, 1)), round(0.7 * height, 1)
    wall = {"type": "inverted-t" if toe else "l", "height": height, "toe": toe, "heel": heel, "steel": "SD345"}
    wall |= {"stem_top": 0.3, "stem_bottom": root, "base_thickness": root, "length": pick([4.0, 10.0, 17.3, 45.0])}
    wall |= pick(
        [
            {},
            {"haunch": {"back": 0.3}},
            {"key": {"from_toe": round(0.4 * (toe + root + heel), 2), "width": 0.35, "height": 0.4}},
            {"counterforts": {"spacing": 3.0, "thickness": pick([0.3, 0.4, 0.5])}},
            {"base_drop": 0.2},
            {"bars": {"stirrups": {"stem": "D13@250", "heel": "D16@250"}}},
            {"bars": {"stem_back": "D22@200", "base_top": "D19@150", "base_bottom": "D16@250"}},
        ]
    )
    return check(wall, [[-5, 1.0], [toe, 1.0], [toe + 0.3, height], [40, height]])


@pytest.mark.parametrize("seed", range(14))
def test_random_walls_can_be_built(seed):
    assert_buildable(random_wall(seed))


def test_bars_too_dense_to_pass_one_another_fail():
    results = check(
        {"bars": {"stem_back": "D29@75", "base_top": "D29@75", "stem_front": "D29@75", "base_bottom": "D29@80"}}
    )
    assert any(item.kind == "clash" and item.status == "failed" for item in results.checks)
    assert clashes_in_space(results, 10.0)


@pytest.mark.parametrize(("given", "spacings"), [({}, {125, 250}), ({"stem_back": "D19@200"}, {200})])
def test_chosen_spacings_share_a_module(given, spacings):
    assert {bars.spacing for bars in check({"bars": given}).walls[0].bars.sets.values()} <= spacings


def test_a_string_by_hand():
    """9800 between the end bars is 39 spaces and 50 over, so the last two share 300."""
    mark = next(mark for mark in check({"bars": {"stem_back": "D19@250"}}).walls[0].marks if mark.role == "stem_back")
    assert strings(0.0, mark.stations, 10.0) == [(1, 100), (38, 250), (2, 150), (1, 100)]


def test_the_back_bars_of_an_l_wall_turn_to_the_front_and_up():
    wall = {"type": "l", "toe": 0.0, "steel": "SD345", "bars": {"stem_back": "D25@250"}}
    marks = check(wall, [[-5, 0.7], [0, 0.7], [0.4, 4], [40, 4]]).walls[0].marks
    (x0, y0), (x1, y1), (x2, y2), _ = marks[0].path
    assert x0 == pytest.approx(x1) and y0 > y1 == pytest.approx(y2) and x1 < x2


def test_a_line_s_bars_follow_its_height_and_make_up_its_steel():
    for built in yoheki.check_line(ROOT / "samples" / "line" / "wall.toml").blocks:
        block = built.block
        for mark in (mark for mark in built.marks if mark.role == "stem_front"):
            heights = block.along([one.wall.parts.height for one in block.sections], [block.start + mark.stations[0]])
            assert mark.path[-1][1] == pytest.approx(heights[0] - 0.07, abs=0.002)
        steel = sum(one.total for one in built.quantities if one.item == "steel")
        assert steel == pytest.approx(sum(mark.count * mark.length * mark.bar.mass for mark in built.marks))
        for one, other in pairwise(
            sorted(at for mark in built.marks if mark.role == "stem_front" for at in mark.stations)
        ):
            assert other - one < 0.2501
