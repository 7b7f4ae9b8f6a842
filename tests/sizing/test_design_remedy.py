"""The smallest single change. Each is typed into the project by hand: it must pass, and one step less must not."""

import tomllib
from dataclasses import replace

import pytest

import yoheki
from yoheki.sizing.remedy import with_remedies

from support.walls import check, load, project, save


def changes(data):
    (found,) = with_remedies(yoheki.check(load(data))).remedies
    return {change.key: change.new for change in found.changes}


def passes(*arguments):
    return yoheki.check(load(project(*arguments))).ok


@pytest.fixture(scope="module")
def of_short_heel():
    return changes(project({"heel": 1.5}))


def test_a_short_heel_is_lengthened_by_the_least_that_passes(of_short_heel):
    least = next(heel / 100 for heel in range(155, 300, 5) if passes({"heel": heel / 100}))
    assert least > 1.55
    assert next(iter(of_short_heel.items())) == ("heel", least)


def test_a_drawn_wall_is_stretched(of_short_heel):
    outline = [(0, 0), (2.5, 0), (2.5, 0.4), (1.0, 0.4), (1.0, 4.0), (0.6, 4.0), (0.6, 0.4), (0, 0.4)]
    assert changes(project({"outline": outline}))["heel"] == of_short_heel["heel"]


def test_light_bars_are_replaced_or_the_stem_is_thickened():
    found = changes(project({"bars": {"stem_back": "D16@250"}}))
    assert next(iter(found)) == "bars.stem_back" and "heel" not in found
    assert passes({"bars": {"stem_back": found["bars.stem_back"]}})
    thick = found["stem_bottom"]
    assert [passes({"bars": {"stem_back": "D16@250"}, "stem_bottom": t}) for t in (thick - 0.05, thick)] == [
        False,
        True,
    ]


def test_a_wall_that_only_slides_may_take_a_key():
    def data(**wall):
        found = project({"foundation": {"friction": 0.37, "soil": "base"}, **wall})
        found["soils"]["base"] = {"unit_weight": 19.0, "friction_angle": 35.0}
        return found

    key = tomllib.loads(f"key = {changes(data())['key']}")
    assert yoheki.check(load(data(**key))).ok


def test_no_change_crosses_a_property_line():
    assert "heel" not in changes(project({"heel": 1.5, "design": {"back_limit": 2.5}}))


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        ({"heel": 1.5}, "The smallest single change that passes is heel length from 1.5 to"),
        (
            {"foundation": {"allowable_bearing": {"long": 20.0, "short": 40.0, "ultimate": 60.0}}},
            "improved ground or piles",
        ),
    ],
)
def test_the_report_says_it_and_still_fails(cli, tmp_path, wall, words):
    path = save(tmp_path / "wall.toml", project(wall, language="en"))
    assert cli("build", path, "--only", "report.html").status == 1
    assert words in (tmp_path / "wall-out" / "report.html").read_text(encoding="utf-8")


def test_check_alone_works_out_none():
    assert check({"heel": 1.5}).remedies == ()


def test_a_project_changed_after_reading_gets_no_advice_from_its_old_data():
    loaded = load(project({"heel": 1.5}))
    other = replace(loaded, walls=load(project({"heel": 1.0})).walls)
    assert with_remedies(yoheki.check(other)).remedies == ()
