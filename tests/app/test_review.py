"""A review chooses nothing; a design says when its OK rests on what it chose."""

import csv
import json
import random
import tomllib

import ezdxf
import pytest

import yoheki
from yoheki.exporters.outputs import sheets
from yoheki.sizing.bars import as_chosen
from yoheki.sizing.remedy import with_remedies

from support.walls import ROOT, load, merged, project, save

BARS = {
    "centre_depth": 80,
    "stem_back": "D22@125",
    "stem_front": "D13@250",
    "base_top": "D22@125",
    "base_bottom": "D16@125",
    "stem_distribution": "D16@125",
    "base_distribution": "D16@125",
}


def review(bars=BARS, without=(), **changes):
    given = {key: value for key, value in bars.items() if key not in without}
    return project({"bars": given, **changes.pop("wall", {})}, purpose="review", **changes)


def sample(name, **changes):
    return merged(tomllib.loads((ROOT / "samples" / f"{name}.toml").read_text(encoding="utf-8")), changes)


def with_wall(data, **keys):
    return data | {"walls": [merged(data["walls"][0], keys)]}


def checked(data):
    return yoheki.check(load(data))


def unchecked(results):
    return {(check.kind, check.section) for check in results.checks if check.status == "not-checked"}


def test_a_wall_with_all_its_bars_is_checked_as_in_a_design():
    reviewed, designed = checked(review()), checked(project({"bars": BARS}))
    assert reviewed.ok
    assert [case.checks for case in reviewed.walls[0].cases] == [case.checks for case in designed.walls[0].cases]
    assert reviewed.walls[0].marks == designed.walls[0].marks
    assert not reviewed.holds_only_with
    assert not designed.holds_only_with


@pytest.mark.parametrize(
    ("face", "members"),
    [
        ("stem_back", {"toe", "heel"}),
        ("base_top", {"stem", "toe"}),
        ("base_bottom", {"stem", "heel"}),
        ("stem_distribution", {"stem", "toe", "heel"}),
    ],
)
def test_unknown_bars_are_not_checked_and_the_least_are_stated(face, members):
    results = checked(review(without=[face]))
    (wall,) = yoheki.as_dict(results, "en")["walls"]
    assert (results.status, unchecked(results)) == ("not-checked", {("given_bars", f"bars-{face}")})
    assert {section["member"] for section in wall["cases"]["normal"]["sections"].values()} == members
    assert wall["bars"]["chosen"] == []
    assert face not in wall["bars"]
    least = wall["not_given"][f"bars.{face}"]
    assert least in wall["governing"]["reason"]
    assert checked(review(BARS | {face: least})).ok
    assert not any("chosen" in item.text.key for item in results.assumptions)


def test_a_face_that_no_check_needs_may_have_no_bars():
    results = checked(review(without=["stem_front"]))
    assert results.ok
    assert "note.review_idle_faces" in [item.text.key for item in results.assumptions]


def test_the_one_mat_of_a_thin_stem_serves_both_faces():
    thin = {"wall": {"height": 1.5, "stem_top": 0.15}, "surface": [[-5, 0.7], [0.6, 0.7], [0.75, 1.5], [40, 1.5]]}
    assert not unchecked(checked(review(without=["stem_front"], **thin)))
    results = checked(review(without=["stem_front", "stem_back"], **thin))
    assert unchecked(results) == {("given_bars", "bars-stem_back")}
    assert not any(section.member == "stem" for section in results.walls[0].cases[0].sections)


def test_given_bars_fail_whatever_else_is_unknown():
    results = checked(review({"stem_back": "D13@250"}))
    assert results.status == "failed"
    assert ("steel", "stem-root") in {(c.kind, c.section) for c in results.checks if c.status == "failed"}


def test_a_member_too_thin_for_any_bars_fails():
    results = checked(review({}, wall={"stem_top": 0.2}))
    assert ("given_bars", "bars-stem_back") in {(c.kind, c.section) for c in results.checks if c.status == "failed"}


@pytest.mark.parametrize("upper", ["D22@250", "D10@300"])
def test_upper_bars_without_their_height_are_not_checked(upper):
    results = checked(review(BARS | {"stem_back_upper": upper}))
    assert unchecked(results) == {("cutoff", None)}
    assert results.walls[0].bars.cutoff is None


@pytest.mark.parametrize(
    ("name", "keys"), [("key", {"key"}), ("counterfort", {"counterfort", "stem_ties", "heel_ties"})]
)
def test_every_choice_of_a_design_is_withheld_until_it_is_given(name, keys):
    data = with_wall(sample(name), bars=None)
    bars, reviewed = as_chosen(checked(data).walls[0]), data | {"purpose": "review"}
    assert checked(with_wall(reviewed, bars=bars)).ok
    for key in keys:
        results = checked(with_wall(reviewed, bars={own: bars[own] for own in bars if own != key}))
        assert unchecked(results) == {("given_bars", f"bars-{key}")}
        assert not any(check.section == {"stem_ties": "stem-ties"}.get(key, key) for check in results.checks)


def test_a_review_passes_just_where_a_design_passes_with_nothing_chosen():
    chance = random.Random(16)
    for _ in range(12):
        faces = (face for face in BARS if face != "centre_depth" and chance.random() < 0.9)
        bars = {face: BARS[face] if chance.random() < 0.9 else "D13@250" for face in faces}
        reviewed, designed = checked(review(bars)), checked(project({"bars": bars}))
        assert reviewed.ok == (designed.ok and not designed.holds_only_with)


@pytest.mark.parametrize("size", ["depth", "width"])
def test_the_size_of_a_replacement_is_not_chosen(size):
    data = sample("replaced-ground")
    designed = checked(data).walls[0]
    sizes = {"depth": designed.works.replaced.depth, "width": designed.works.replaced.width}
    data = with_wall(data, bars=as_chosen(designed), foundation={"replacement": sizes})
    assert checked(data | {"purpose": "review"}).ok
    data = with_wall(data, foundation={"replacement": {size: None}})
    assert unchecked(checked(data | {"purpose": "review"})) == {("replacement", f"replacement-{size}")}
    assert [choice.key for _, choice in checked(data).holds_only_with] == [f"foundation.replacement.{size}"]


def test_every_verdict_line_says_when_it_rests_on_chosen_bars(cli, tmp_path):
    proviso = "only with the chosen bars"
    for name, bars in (("open", {}), ("given", BARS)):
        (tmp_path / name).mkdir()
        path, said = save(tmp_path / name / "wall.toml", project({"bars": bars}, language="en")), name == "open"
        assert (f"Overall: OK ({proviso})" in cli("check", path).out) == said
        assert json.loads(cli("check", path, "--json").out)["conditional"] == said
        results = yoheki.check(path)
        (report,) = yoheki.build(results, tmp_path / "out", ["report.html"])
        assert (proviso in report.read_text(encoding="utf-8")) == said
        assert any(proviso in label.text for label in sheets(results, "en")[0].labels) == said
        yoheki.batch(path.parent, tmp_path / f"batch-{name}", language="en")
        with (tmp_path / f"batch-{name}" / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
            (row,) = csv.DictReader(file)
        assert (row["Verdict"], f"OK ({proviso})" in row["Reason or condition"]) == ("OK", said)


def test_a_review_s_verdict_says_when_it_rests_on_the_standard_s_depths(cli, tmp_path):
    proviso, depths = "OK (only with the standard's bar depths)", {"stem_back": 80, "stem_front": 80, "base_bottom": 80}
    path = save(tmp_path / "wall.toml", review(BARS | {"centre_depth": depths}, language="en"))
    assert f"Overall: {proviso}" in cli("check", path).out
    results = yoheki.check(path)
    found = yoheki.as_dict(results)
    assert (found["conditional"], found["walls"][0]["not_given"]) == (True, {"bars.centre_depth.base_top": "80 mm"})
    (markup,) = yoheki.build(results, tmp_path / "out", ["markup.dxf"])
    assert proviso in " ".join(text.dxf.text.strip() for text in ezdxf.readfile(markup).modelspace().query("TEXT"))


def test_a_review_with_unknown_bars_draws_and_counts_none(tmp_path):
    results = yoheki.check(save(tmp_path / "wall.toml", review(without=["base_top"])))
    assert not any(quantity.item == "steel" for quantity in results.walls[0].quantities)
    assert {sheet.titles.kind for sheet in sheets(results, "ja")} == {"structure"}
    assert len(yoheki.build(results, only=["report.html", "quantities.xlsx", "model.glb"])) == 3


def test_a_remedy_is_found_though_some_bars_are_unknown():
    (found,) = with_remedies(checked(review({"stem_back": "D13@250"}))).remedies
    assert [change.key for change in found.changes if change.key.startswith("bars")] == ["bars.stem_back"]


def test_design_sizes_a_review_and_writes_a_design(tmp_path):
    ranges = {"toe": 0.6, "heel": {"min": 1.9, "max": 2.1}, "stem_top": 0.4, "stem_bottom": 0.4, "base_thickness": 0.4}
    path = save(tmp_path / "wall.toml", review({"stem_back": "D13@250"}, wall={"design": ranges}))
    assert yoheki.design(path)["ok"]
    results = yoheki.check(tmp_path / "wall-designed.toml")
    assert (results.ok, results.project.purpose, results.holds_only_with) == (True, "design", ())


def test_a_line_that_is_reviewed_can_be_designed(tmp_path):
    rows = (ROOT / "samples" / "line" / "stations.csv").read_text(encoding="utf-8").splitlines()[:3]
    (tmp_path / "stations.csv").write_text("\n".join(rows), encoding="utf-8")
    fixed = {"toe": 0.6, "heel": 2.0, "stem_top": 0.3, "stem_bottom": 0.3, "base_thickness": 0.4}
    path = save(tmp_path / "wall.toml", with_wall(sample("line/wall", purpose="review"), design=fixed))
    assert yoheki.check_line(path).status == "not-checked"
    assert yoheki.check_line(path, design=True).ok
