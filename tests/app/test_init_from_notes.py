"""`init` writes what a sheet states, says where each value came from, and owns up to what it could not settle."""

import re
import tomllib

import ezdxf

import yoheki

from support.pen import GRAVITY, Pen
from support.stated import L_WALL
from support.walls import ROOT

SAMPLE = ROOT / "samples" / "office-sheet.dxf"


def test_the_sample_sheet_is_reviewed_with_no_value_typed(cli, tmp_path):
    told = cli("init", SAMPLE, "--out", "a.toml", "--lang", "en")
    text = (tmp_path / "a.toml").read_text(encoding="utf-8")
    assert "not found" not in told.out + told.err and "ASSUMED" not in text
    assert '"背面土 内部摩擦角 φ 30°" in the drawing\nfriction_angle = 30.0' in text
    data = tomllib.loads(text)
    wall = data["walls"][0]
    assert data["soils"] == {"fill": {"unit_weight": 18, "friction_angle": 30, "cohesion": 0}}
    assert (data["purpose"], data["standard"], data["loads"][0]["pressure"]) == ("review", "takuchi", 10)
    assert (wall["length"], wall["concrete"], wall["steel"]) == (18, 24, "SD345")
    assert wall["foundation"] == {"friction": 0.5, "allowable_bearing": {"long": 150}}
    assert wall["bars"] == {
        "stem_back": "D16@125",
        "stem_back_upper": "D16@250",
        "cutoff_height": 1.6,
        "base_top": "D16@125",
        **dict.fromkeys(("stem_front", "base_bottom", "stem_distribution", "base_distribution"), "D13@250"),
        "centre_depth": {"stem_back": 70, "stem_front": 70, "base_top": 80, "base_bottom": 80},
    }
    assert not yoheki.check(yoheki.load(tmp_path / "a.toml")).ok
    (tmp_path / "a.toml").write_text(re.sub(r"(?ms)^assumed = \[$.*?^\]$", "", text), encoding="utf-8")
    assert yoheki.check(yoheki.load(tmp_path / "a.toml")).ok


def started(cli, folder, *panels):
    """A sheet with a wall for each list of notes, which stand under it."""
    document = ezdxf.new(units=4)
    space = document.modelspace()
    for index, notes in enumerate(panels):
        left = 30_000 * index
        space.add_lwpolyline([(left + x, y * (1 - index / 4)) for x, y in L_WALL], close=True)
        for row, note in enumerate(notes):
            space.add_text(note, height=100).set_placement((left, -1000 - 170 * row))
    document.saveas(folder / "a.dxf")
    told = cli("init", "a.dxf", "--lang", "en")
    lines = (told.out + told.err).splitlines()
    said = {
        words: next((line for line in lines if words in line), "") for words in ("were read", "not settle", "not found")
    }
    return said, (folder / "a.toml").read_text(encoding="utf-8"), yoheki.load(folder / "a.toml")


def test_what_the_sheet_speaks_of_is_not_called_missing(cli, tmp_path):
    notes = ["γ=17kN/m3", "φ=25°", "φ=35°", "基礎地盤 c=30kN/m2", "kh=0.25", "qa=90kN/m2 (短期 180kN/m2)"]
    said, text, project = started(cli, tmp_path, notes)
    assert "unit_weight" in said["were read"] and "friction_angle" in said["not settle"]
    assert "concrete" in said["not found"] and not re.search("unit_weight|friction_angle|bearing", said["not found"])
    assert all(f'"{note}" was not used' in text for note in notes[1:5])
    assert project.data["walls"][0]["foundation"]["allowable_bearing"] == {"long": 90, "short": 180}


def test_walls_keep_their_own_values_where_a_project_can_hold_them(cli, tmp_path):
    first = ["γ=17kN/m3 φ=25°", "q=5kN/m2", "qa=90kN/m2", "支持地盤 γ=19kN/m3 φ=35°"]
    said, text, project = started(cli, tmp_path, first, ["γ=17kN/m3 φ=30°", "q=15kN/m2", "qa=150kN/m2"])
    data = project.data
    assert [(load["walls"], load["pressure"]) for load in data["loads"]] == [(["W1"], 5), (["W2"], 15)]
    assert [wall["foundation"]["allowable_bearing"]["long"] for wall in data["walls"]] == [90, 150]
    assert data["soils"][data["walls"][0]["foundation"]["soil"]] == {"unit_weight": 19, "friction_angle": 35}
    assert data["soils"]["fill"]["unit_weight"] == 17
    assert "soils.fill.friction_angle" in said["not settle"] and "init --number" in text


def test_a_grade_that_the_standard_lacks_gives_way_to_the_next_below(cli, tmp_path):
    pen = Pen(tmp_path)
    pen.ring(GRAVITY).text("重力式擁壁", (800, -600)).text("コンクリート 27-8-25BB", (800, -1200)).save()
    cli("init", "a.dxf", "--lang", "en")
    assert yoheki.load(pen.path.with_suffix(".toml")).walls[0].concrete == "24"
    assert "the next below, 24" in pen.path.with_suffix(".toml").read_text(encoding="utf-8")


def test_a_grade_below_the_standard_s_is_not_passed_over(cli, tmp_path):
    said, text, _ = started(cli, tmp_path, ["σck=16N/mm2"])
    assert "walls[1].concrete" in said["not settle"] and "below every grade" in text
