"""Walls that an engineer would build: the margin, the least slabs, room for the mats, and the statement of scope."""

import itertools
import math
import os
import random
from pathlib import Path

import pytest

import yoheki
from yoheki.importers.text.toml_file import TomlFile, read_toml
from yoheki.sizing.search.size import sizable, size_wall

from support.sites import bordering, checked, screened, site
from support.walls import ROOT, load, project, save

MEMBERS = {"stem_bottom": 0.4, "base_thickness": 0.4}
ONE_WALL = {**MEMBERS, "toe": 0.6, "heel": 2.6}
UNDER_LOAD = ("overturning", "eccentricity", "sliding", "bearing", "concrete", "steel", "shear", "bond")
AT_CUTOFF = ("stem-full", "stem-half")


def file(wall):
    return TomlFile(Path("wall.toml"), "", project(wall))


def most_used(result):
    checks = (check for check in result.checks if check.kind in UNDER_LOAD and check.section not in AT_CUTOFF)
    return max(check.utilisation for check in checks)


def test_a_gravity_wall_gets_the_batter_that_sliding_needs_with_its_margin():
    """A vertical back, K = 0.4, and a thrust inclined at 20°: μ(W + P sin δ)/(P cos δ) ≥ 1.5/0.8."""
    thrust, delta = 0.4 * 18 * 3**2 / 2, math.radians(20)
    area = thrust * (1.5 / 0.8 * math.cos(delta) / 0.5 - math.sin(delta)) / 23
    batter = (area - 0.4 * 3) / (3**2 / 2)
    wall = {"type": "gravity", "height": 3.0, "stem_top": 0.4, "front_batter": 0.2, "concrete": 18, "steel": None}
    wall["design"] = {"back_batter": 0.0, "front_batter": {"min": 0.5, "max": 0.85}, "margin": 0.2}
    surface = [[-5, 0.5], [0.1, 0.5], [1.0, 3.0], [40, 3.0]]
    data = project(wall, surface, {"pressure_coefficient": 0.4}, standard="road", loads=None)
    best = size_wall(TomlFile(Path("wall.toml"), "", data)).best
    assert best.data["walls"][0]["front_batter"] == pytest.approx(math.ceil(batter / 0.05) * 0.05)
    assert (best.governing.kind, best.governing.limit) == ("sliding", 1.5)


def test_the_screen_keeps_the_cheapest_wall_that_has_the_margin():
    """Against the walls round the answer, judged by its utilisations in the ordinary check."""
    design = {**MEMBERS, "grid": 0.3, "margin": 0.25}
    passing = []
    for toe, heel in itertools.product((0.3, 0.6), (2.1, 2.4, 2.7)):
        surface = [[-5, 0.7], [toe, 0.7], [toe + 0.4, 4.0], [40, 4.0]]
        (result,) = yoheki.check(load(project({"toe": toe, "heel": heel, "design": design}, surface))).walls
        assert result.ok
        passing += [(toe + heel, heel)] if most_used(result) <= 0.75 else []
    wide = {"toe": {"min": 0.3, "max": 0.6}, "heel": {"min": 0.3, "max": 9.0}}
    sizing = size_wall(file({"design": design | wide}))
    table = sizing.best.data["walls"][0]
    assert 0 < len(passing) < 6 and sizing.proven and not sizing.complete
    assert table["toe"] + table["heel"] == pytest.approx(min(passing)[0])
    assert most_used(yoheki.check(load(sizing.best.data)).walls[0]) <= 0.75


@pytest.mark.parametrize("seed", range(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 20))
def test_with_a_margin_the_screen_drops_no_wall_that_has_it(seed):
    sizes = {"stem_bottom": {"max": 0.75}, "base_thickness": {"max": 0.6}, "toe": {"max": 0.6}, "heel": {"max": 6.0}}
    data = site(seed, "inverted-t", grid=0.15, margin=0.1, key=False, **sizes)
    data["walls"][0]["design"]["types"] = ["inverted-t"]
    ((space, judge, _, candidates),) = screened(data)
    dropped = bordering(space, {candidate.place for candidate in candidates if not candidate.bars})
    assert all(checked(judge, space, place) == math.inf for place in random.Random(seed).sample(dropped, 4))
    assert all(own.bound <= checked(judge, space, own.place, own.bars) for own in candidates[:2])


@pytest.mark.parametrize("name", ["inverted-t", "key", "counterfort"])
def test_bars_that_are_left_open_are_chosen_with_the_margin(name):
    def members(margin):
        data = read_toml(ROOT / "samples" / f"{name}.toml").data
        data["walls"][0] |= {"bars": {}, "design": {"margin": margin}}
        checks = yoheki.check(load(data)).walls[0].checks
        return max(check.utilisation for check in checks if check.kind == "steel" and check.section not in AT_CUTOFF)

    assert members(0.3) <= 0.7 < members(0.0)


def test_a_margin_changes_no_check_of_given_bars():
    bars = {"stem_back": "D19@125", "stem_back_upper": "D19@250", "cutoff_height": 1.6}
    bars |= {"stem_front": "D13@250", "base_top": "D19@125", "base_bottom": "D13@250"}
    bars |= {"stem_distribution": "D13@250", "base_distribution": "D13@250"}
    plain, spared = (yoheki.check(load(project({"bars": bars, "design": {"margin": m}}))) for m in (0.0, 0.4))
    assert plain.walls[0].bars.cutoff and plain.walls[0].checks == spared.walls[0].checks


def test_a_margin_that_cannot_be_had_is_named(cli, tmp_path):
    done = cli("design", save(tmp_path / "wall.toml", project({"design": ONE_WALL | {"margin": 0.5, "grid": 0.3}})))
    assert done.status == 1 and "no margin" in done.out and "Without the margin, a wall passes" in done.out


@pytest.mark.parametrize(
    ("design", "toes"),
    [
        ({}, (0.3, 5.0)),
        ({"toe": {"min": 0.1}}, (0.1, 5.0)),
        ({"toe": {"max": 0.22}}, (0.2, 0.2)),
        ({"toe": 0.1}, (0.1, 0.1)),
        ({"front_limit": 0.4}, (0.2, 5.0)),  # the face is at x = 0.6
        ({"front_limit": 0.4, "types": ["inverted-t", "l"]}, (0.3, 5.0)),
    ],
)
def test_a_toe_is_short_only_by_wish_or_for_want_of_room(design, toes):
    values = sizable(file({"design": design}), 0)[0].values("toe")
    assert (values[0], values[-1]) == toes


def test_a_counterfort_wall_has_a_real_toe_or_none():
    (space,) = sizable(read_toml(ROOT / "samples" / "counterfort.toml"), 0)
    assert space.values("toe")[:3].tolist() == [0.0, 0.3, 0.35]


def test_a_base_with_two_mats_keeps_room_for_them():
    """Two depths of 150, a D19, 40 clear and two D13 make 385 mm."""
    deep = {"centre_depth": {"base_top": 150, "base_bottom": 150}}
    walls = ({"bars": deep}, {"base_thickness": 0.2}, {"bars": deep, "design": {"base_thickness": {"min": 0.2}}})
    assert [sizable(file(wall), 0)[0].values("base_thickness")[0] for wall in walls] == [0.4, 0.2, 0.2]


def test_a_crest_too_narrow_for_its_two_mats_is_widened_and_that_is_said(tmp_path):
    wall = {"stem_top": 0.18, "bars": {"stem_back": "D19@125", "stem_front": "D13@250"}, "design": ONE_WALL}
    surface = [[-5, 0.7], [0.6, 0.7], [0.78, 4.0], [40, 4.0]]
    (found,) = yoheki.design(save(tmp_path / "wall.toml", project(wall, surface)), language="en")["walls"]
    assert found["best"]["dimensions"]["stem_top"] == 0.25 and "stem_front" in found["best"]["bars"]
    assert any("two mats of bars: crest width" in line for line in found["scope"])
    assert sizable(file({"stem_top": 0.18}), 0)[0].fixed["stem_top"] == 0.18  # it has one mat as given


def test_cheapest_comes_with_what_was_varied_and_kept(tmp_path):
    design = {**MEMBERS, "toe": 0.6, "heel": {"min": 2.5, "max": 2.55}, "back_limit": 9.0}
    (found,) = yoheki.design(save(tmp_path / "wall.toml", project({"design": design})), language="en")["walls"]
    (grid,) = found["searched"]
    assert grid["varied"] == {"heel": {"min": 2.5, "max": 2.55, "step": 0.05, "or_none": False}}
    assert grid["fixed"] == {"height": 4.0, "stem_top": 0.4, "front_batter": 0.0, "toe": 0.6, **MEMBERS}
    assert {"the property lines", "the materials", "the type of wall"} <= {*found["kept"]}
    assert found["scope"][-1] == "At the least of its range in the first wall: heel length."


def test_every_section_of_a_sized_line_has_the_margin(tmp_path):
    table = tmp_path / "levels.csv"
    table.write_text("station,top,front,base\n0,3.6,0.7,0\n6,4.0,0.7,0\n", encoding="utf-8")
    design = {**MEMBERS, "toe": 0.6, "heel": {"min": 2.1, "max": 2.7}, "grid": 0.3, "margin": 0.25}
    data = project(
        {"name": None, "height": None, "length": None, "design": design}, line={"source": {"file": table.name}}
    )
    del data["ground"]["surface"]
    line = yoheki.check_line(save(tmp_path / "line.toml", data), design=True)
    assert line.ok and all(most_used(own.result) <= 0.75 for built in line.blocks for own in built.block.sections)
    said = str(yoheki.line_as_dict(line, "en"))
    assert "by varying heel length. It kept height" in said and "checks under load to 0.75" in said
