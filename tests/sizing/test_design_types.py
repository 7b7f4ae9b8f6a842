"""Sizing masonry and mixed walls, and walls on piles, steps and replacement concrete."""

import tomllib

import pytest

import yoheki
from yoheki.importers.text.toml_file import read_toml
from yoheki.sizing.remedy import with_remedies
from yoheki.sizing.search.size import size_wall

from support.walls import ROOT, load, project, save


def sample(name, **wall):
    file = read_toml(ROOT / "samples" / f"{name}.toml")
    file.data["walls"][0] |= wall
    return file


def designed(name, **wall):
    """The wall before and after, and its new table."""
    file = sample(name, **wall)
    data = size_wall(file).best.data
    assert yoheki.check(load(data)).ok
    return load(file.data).walls[0], load(data).walls[0], data["walls"][0]


def test_masonry_gets_the_dimensions_of_its_table():
    """Class 2 soil, 3 m exposed, at 1:0.4 (68°): the crest is 0.4 m, and the table's thickness holds at the ground."""
    rules = yoheki.load(ROOT / "samples" / "masonry.toml").standard.rules.masonry
    needed = rules.thickness["2"][rules.angles.index(70)][rules.heights.index(3)]
    _, _, table = designed("masonry", stem_top=0.6, stem_bottom=1.2)
    at_ground = [0.4 + (bottom - 0.4) * 3.0 / 3.5 for bottom in (table["stem_bottom"] - 0.05, table["stem_bottom"])]
    assert (table["stem_top"], table["front_batter"]) == (0.4, 0.4) and at_ground[0] < needed <= at_ground[1]


def test_a_mixed_wall_keeps_its_joint_and_its_face(cli, tmp_path):
    design = {"thickness": 0.5, "base_top_width": {"max": 1.5}, "base_back_batter": {"max": 0.2}}
    done = cli("design", save(tmp_path / "mixed.toml", sample("mixed", design=design).data))
    data = tomllib.loads((tmp_path / "mixed-designed.toml").read_text(encoding="utf-8"))
    base = data["walls"][0]["base"]
    assert done.status == 0 and "top width" in done.out and (base["height"], base["front_batter"]) == (2.0, 0.4)
    base["top"] = round(base["top"] - 0.05, 4)
    assert not yoheki.check(load(data)).ok


def test_the_outer_piles_keep_their_distances_from_the_edges():
    old, new, _ = designed("piles", design={"toe": 1.5, "heel": 2.7, "stem_bottom": 0.6, "base_thickness": 1.1})
    assert (old.parts.base_width, new.parts.base_width) == pytest.approx((4.6, 4.8))
    assert [(row.x, row.count) for row in new.piles.rows] == [(1.0, 4), (3.8, 4)]


def test_steps_keep_their_places_on_the_site():
    old, new, _ = designed("stepped-base")
    assert new.frame.toe != old.frame.toe
    risers = [sum(map(wall.frame.site, wall.parts.underside[1:-1]), ()) for wall in (old, new)]
    assert risers[1] == pytest.approx(risers[0])


def test_replacement_concrete_ends_where_it_did_and_the_toe_goes_no_further():
    design = {"stem_bottom": 0.4, "base_thickness": 0.4, "heel": 2.3, "toe": {"min": 0.4, "max": 0.8}}
    sizing = size_wall(sample("replacement-concrete", design=design))
    walls = [trial.result.wall for trial in (sizing.best, *sizing.runners_up)]
    assert 0.0 == min(wall.frame.toe[0] for wall in walls) < max(wall.frame.toe[0] for wall in walls)
    for wall in walls:
        assert wall.frame.toe[0] + wall.foundation.table.replacement_concrete.width == pytest.approx(1.0)


def test_a_drawn_stepped_base_is_refused_with_the_reason(cli, tmp_path):
    outline = [(0, 0), (2.0, 0), (2.0, 0.5), (2.8, 0.5), (1.0, 4.0), (0.6, 4.0)]
    wall = {"type": "gravity", "outline": outline, "concrete": 18, "steel": None}
    done = cli("design", save(tmp_path / "wall.toml", project(wall, [[-5, 0.7], [0.2, 0.7], [1.0, 4.0], [40, 4.0]])))
    assert done.status == 2 and "which of its dimensions" in done.err and "steps" in done.err


def test_the_smallest_change_leaves_the_toe_over_its_works():
    data = sample("replacement-concrete", heel=1.6).data
    (found,) = with_remedies(yoheki.check(load(data))).remedies
    changes = {change.key: change.new for change in found.changes}
    assert "toe" not in changes
    for heel, passes in ((changes["heel"], True), (changes["heel"] - 0.05, False)):
        assert yoheki.check(load(sample("replacement-concrete", heel=heel).data)).ok == passes
