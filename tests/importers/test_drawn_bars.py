"""Callouts followed to their bars, depths and cut-offs as drawn, schedules, and the bars of a model."""

import math

import pytest
from pytest import approx

import yoheki
from yoheki.exporters.outputs import render

from support.drawn import Model
from support.stated import T_WALL, Sheet
from support.walls import check

BACK, FRONT = [(1120, 4320), (1120, 90), (100, 90)], [(870, 4320), (870, 90)]
TOP, BOTTOM = [(100, 320), (3100, 320)], [(100, 90), (3100, 90)]
DEPTHS = {"stem_back": 80, "stem_front": 70, "base_top": 80, "base_bottom": 90}


@pytest.fixture(params=[1, -1])
def sheet(request):
    sheet = Sheet(request.param)
    sheet.wall(T_WALL)
    for bar in (BACK, FRONT, TOP, BOTTOM):
        sheet.path(bar)
    for y in range(500, 4300, 250):
        sheet.circle((1104, y), 6.5)
        sheet.circle((884, y), 6.5)
    for x in range(200, 3100, 300):
        sheet.circle((x, 304), 6.5)
    return sheet


def bars(sheet):
    (stated,) = sheet.read()
    found = stated.bars
    assert found.pop("centre_depth") == DEPTHS
    return found, [one.reason.key.removeprefix("note.why_") for one in stated.unplaced]


def test_each_face_has_the_bar_that_its_leader_points_at(sheet):
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    sheet.callout("D13@250", (870, 2100), (200, 2500))
    sheet.callout("D22@125", (2150, 320), (2500, 900))
    sheet.callout("D16@250", (400, 90), (-200, -500))
    sheet.callout("D13@250", (1104, 3000), (1800, 3300))
    sheet.callout("配力筋 D10", (2900, 304), (3500, 600))
    sheet.callout("水抜孔 VPφ75", (1000, 1800), (1800, 2000))
    main = {"stem_back": "D19@125", "stem_front": "D13@250", "base_top": "D22@125", "base_bottom": "D16@250"}
    assert bars(sheet) == ({**main, "stem_distribution": "D13@250", "base_distribution": "D10@300"}, [])
    back = sheet.read()[0].values["bars.stem_back"]
    assert (back.text, back.tip, back.at[1]) == ("D19@125", approx((sheet.sign * 1120, 1100)), approx(1570))


def arrowhead(tip, tail, length=90):
    turn = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    return [
        (tip[0] + length * math.cos(turn + side), tip[1] + length * math.sin(turn + side)) for side in (-0.17, 0.17)
    ]


@pytest.mark.parametrize("form", ["open", "filled", "ring", "dot", "entity", "two lines", "balloon", "at the end"])
def test_forms_of_a_leader(sheet, form):
    tip, elbow = (1120, 1100), (1800, 1500)
    left, right = arrowhead(tip, elbow)
    start = tip
    if form == "open":
        sheet.path([left, tip, right])
    elif form == "filled":  # the line stops at the arrowhead, outside the concrete
        sheet.sketch.arrowhead("0", [sheet.at(point) for point in (tip, left, right)])
        start = (left[0] + right[0]) / 2, (left[1] + right[1]) / 2
    elif form in ("ring", "dot"):
        sheet.circle(tip, 40 if form == "ring" else 6.5)
        start = (1120 + 40 * 680 / 789, 1100 + 40 * 400 / 789) if form == "ring" else tip
    if form == "entity":
        sheet.sketch.leader("0", [sheet.at(point) for point in (tip, elbow, (1900, 1500))])
        sheet.text("D19@125", (1950, 1500))
    elif form == "balloon":
        sheet.path([tip, elbow, (1900, 1500)])
        sheet.circle((2020, 1500), 120)
        sheet.text("W1", (2020, 1500), 0.5)
        sheet.text("D19@125", (2200, 1500))
    elif form == "at the end":
        sheet.path([tip, elbow])
        sheet.text("D19@125", (1850, 1520))
    else:
        sheet.callout("D19\n@125" if form == "two lines" else "D19@125", start, elbow)
    assert bars(sheet) == ({"stem_back": "D19@125"}, [])


def test_one_text_with_two_arrows(sheet):
    sheet.callout("D16@250", (1120, 1100), (1800, 1500))
    sheet.path([(870, 1350), (1800, 1500)])
    assert bars(sheet) == ({"stem_back": "D16@250", "stem_front": "D16@250"}, [])


def test_one_callout_for_both_ways_and_both_faces(sheet):
    sheet.callout("タテ・ヨコ共 D13@200 ダブル", (1120, 1100), (1800, 1500))
    assert bars(sheet) == (dict.fromkeys(("stem_back", "stem_front", "stem_distribution"), "D13@200"), [])


def test_words_tell_two_bars_of_one_leader_apart(sheet):
    sheet.callout("縦筋 D16@200\n横筋 D13@250", (1120, 1100), (1800, 1500))
    assert bars(sheet) == ({"stem_back": "D16@200", "stem_distribution": "D13@250"}, [])


@pytest.mark.parametrize(
    ("text", "tip", "reason"),
    [("D16@250", (1000, 1100), "no_bar"), ("D16", (1120, 1100), "no_spacing"),
     ("配力筋 D13@250", (1120, 1120), "words_and_tip"), ("幅止め筋 D13@1000", (1120, 1100), "other_bar"),
     ("D13,D16@125", (1120, 1100), "mixed_bars"), ("D16@200 D13@250", (1120, 1100), "which_bar")],
)  # fmt: skip
def test_a_callout_that_cannot_be_placed_is_listed(sheet, text, tip, reason):
    sheet.callout(text, tip, (1800, 1500))
    found, reasons = bars(sheet)
    assert (found, set(reasons)) == ({}, {reason})


def test_a_cut_off_by_the_zones_of_its_callouts(sheet):
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    sheet.callout("D19@250", (1120, 3100), (1800, 3500))
    sheet.path([(1120, 2200), (1070, 2150)])
    assert bars(sheet) == ({"stem_back": "D19@125", "stem_back_upper": "D19@250", "cutoff_height": 1.8}, [])


def test_a_cut_off_that_is_not_drawn_is_asked_for(sheet):
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    sheet.callout("D19@250", (1120, 3100), (1800, 3500))
    assert bars(sheet) == ({"stem_back": "D19@125", "stem_back_upper": "D19@250"}, ["no_cutoff"])


@pytest.mark.parametrize(("short", "lower"), [("D19@250", "D19@125"), ("D19@125", "D19@125"), ("D22@250", "D22@250")])
def test_a_cut_off_by_a_bar_that_stops(sheet, short, lower):
    sheet.path([(1080, 2400), (1080, 130)])
    sheet.callout(short, (1080, 1100), (1800, 1500))
    sheet.callout("D19@250", (1120, 3100), (1800, 3500))
    assert bars(sheet) == ({"stem_back": lower, "stem_back_upper": "D19@250", "cutoff_height": 2.0}, [])


def test_bars_that_stop_are_not_taken_for_the_whole_height(sheet):
    sheet.path([(1080, 2400), (1080, 130)])
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    assert bars(sheet) == ({}, ["upper_unknown"])


@pytest.mark.parametrize(("sign", "reason"), [("tick", "upper_unknown"), ("words", "cutoff_unread")])
def test_a_cut_off_that_is_only_hinted_at_keeps_the_lower_bars_from_the_crest(sheet, sign, reason):
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    if sign == "tick":
        sheet.path([(1120, 2200), (1070, 2150)])
    else:
        sheet.text("段落し位置", (1400, 2400))
    assert bars(sheet) == ({}, [reason])


def test_a_note_that_there_is_no_cut_off_leaves_the_bars(sheet):
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    sheet.text("段落しは行わない", (3500, 3500))
    assert bars(sheet) == ({"stem_back": "D19@125"}, [])


def test_the_only_drawn_bar_is_not_taken_beyond_its_end():
    sheet = Sheet()
    sheet.wall(T_WALL)
    sheet.path([(1120, 2400), (1120, 90)])
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    assert "stem_back" not in sheet.read()[0].bars


@pytest.mark.parametrize("text", ["D19 39×250=9750", "40-D19\n39x250=9,750", "W1 D19 (250×39)"])
def test_a_dimension_in_a_callout_gives_its_spacing(sheet, text):
    sheet.callout(text, (1120, 1100), (1800, 1500))
    assert bars(sheet) == ({"stem_back": "D19@250"}, [])


@pytest.mark.parametrize("text", ["D19 39×250=9000", "D19 2×150", "D19×250", "D19 8×125+35×250", "D19 500×500"])
def test_other_products_are_no_spacing(sheet, text):
    sheet.callout(text, (1120, 1100), (1800, 1500))
    assert bars(sheet) == ({}, ["no_spacing"])


@pytest.mark.parametrize(("callout", "beside"), [("W1 D19", "W1"), ("W1", "W1 40-D19")])
@pytest.mark.parametrize("dimension", ["39×250=9750", "39@250=9750"])
def test_a_dimension_on_an_elevation_spaces_the_bars_of_its_mark(sheet, callout, beside, dimension):
    sheet.callout(callout, (1120, 1100), (1800, 1500))
    sheet.lines([dimension, beside], (9000, 5000))
    sheet.lines(["19×200=3800", "W3"], (9000, 2000))
    assert bars(sheet) == ({"stem_back": "D19@250"}, [])


def test_a_starter_is_not_added_to_the_bar_that_laps_it():
    sheet = Sheet()
    sheet.wall(T_WALL)
    sheet.path([(1120, 4320), (1120, 400)])
    sheet.path([(1100, 1300), (1100, 90)])
    sheet.callout("D19@250", (1100, 700), (1800, 1000))
    sheet.callout("D19@250", (1120, 3100), (1800, 3500))
    assert {key: value for key, value in sheet.read()[0].bars.items() if key != "centre_depth"} == {
        "stem_back": "D19@250"
    }


def test_a_depth_keeps_its_half_millimetre():
    sheet = Sheet()
    sheet.wall(T_WALL)
    sheet.path([(1200 - 49.5, 4320), (1200 - 49.5, 90)])
    sheet.callout("D19@250", (1200 - 49.5, 1100), (1800, 1500))
    assert sheet.read()[0].bars["centre_depth"] == {"stem_back": 49.5}


def test_a_second_layer(sheet):
    sheet.path([(1020, 4320), (1020, 130)])
    sheet.callout("D25@125", (1120, 1100), (1800, 1500))
    sheet.callout("D22@250", (1020, 2100), (1800, 2500))
    assert bars(sheet) == ({"second_layer": {"stem_back": "D22@250", "gap": 100}, "stem_back": "D25@125"}, [])


def test_the_heel_s_top_bars_count_and_the_toe_s_are_listed(sheet):
    sheet.callout("D22@125", (2150, 320), (2500, 900))
    sheet.callout("D13@250", (350, 320), (-200, 900))
    assert bars(sheet) == ({"base_top": "D22@125"}, ["other_slab"])


def test_marks_are_looked_up_in_the_bar_table(sheet):
    sheet.callout("W1", (1120, 1100), (1800, 1500))
    sheet.callout("②", (2150, 320), (2500, 900))
    rows = [
        ["記号", "径", "長さ", "ピッチ"],
        ["W1", "D19", "5200", "125"],
        ["2", "D22", "3000", "250"],
        ["S1", "D13", "600", "500"],
    ]
    sheet.table(rows[:], (6000, 3000), True, True)
    assert bars(sheet) == ({"stem_back": "D19@125", "base_top": "D22@250"}, ["no_leader"])


def test_a_schedule_in_words_and_the_cover_give_bars_that_are_not_drawn():
    sheet = Sheet()
    sheet.wall(T_WALL)
    rows = [["部位", "主筋", "配力筋"], ["たて壁 背面", "D19@125", "D13@250"], ["かかと版", "D16@125", "D13@300"]]
    sheet.table(rows, (6000, 3000), True, True)
    sheet.lines(["かぶり 壁 40mm 底版 6cm", "鉄筋 SD295(D13以下) SD345(D16以上)"], (6000, 500))
    (stated,) = sheet.read()
    assert stated.bars == {
        "stem_back": "D19@125",
        "stem_distribution": "D13@250",
        "base_top": "D16@125",
        "base_distribution": "D13@300",
        "centre_depth": {"stem_back": 40 + 19 / 2, "base_top": 60 + 16 / 2},
    }
    assert stated.conditions == {"steel": "SD345"}


def test_a_cover_that_the_drawn_bars_do_not_have_is_listed(sheet):
    sheet.lines(["かぶり たて壁 80mm"], (6000, 500))
    assert bars(sheet) == ({}, ["drawn_depth"])


@pytest.mark.parametrize(("captions", "shared"), [(("構造図", "配筋図"), True), (("1号擁壁", "2号擁壁"), False)])
def test_a_wall_that_is_drawn_twice_has_the_bars_of_its_other_drawing(sheet, captions, shared):
    sheet.wall(T_WALL, (-9000, 0))
    sheet.callout("D19@125", (1120, 1100), (1800, 1500))
    for caption, x in zip(captions, (-7400, 1600), strict=True):
        sheet.text(caption, (x, -900), 0.5)
    assert [stated.bars.get("stem_back") for stated in sheet.read()] == ["D19@125", "D19@125" if shared else None]


@pytest.mark.parametrize("name", ["drawing.dxf", "model.ifc"])
def test_our_own_sheets_and_models_give_back_their_bars(tmp_path, name):
    given = {
        "stem_back": "D19@125",
        "stem_back_upper": "D19@250",
        "cutoff_height": 1.5,
        "stem_front": "D13@250",
        "base_top": "D16@125",
        "base_bottom": "D13@250",
        "centre_depth": DEPTHS,
    }
    results = check({"bars": given, "concrete": 27, "steel": "SD345", "length": 3.0})
    (tmp_path / name).write_bytes(render(results, [name])[name])
    section = yoheki.inspect(tmp_path / name)["sections"][0]
    assert {key: section["bars"].get(key) for key in given} == given
    stated = {"concrete": 27, "steel": "SD345"}
    if name == "drawing.dxf":  # its 設計条件表
        stated |= {"unit_weight": 18, "friction_angle": 30, "cohesion": 0, "surcharge": 10}
        stated |= {"friction": 0.5, "allowable_bearing": 200}
    assert section["conditions"] == stated


@pytest.mark.parametrize("turn", [0.0, 2.5])
def test_the_bars_of_a_model_in_millimetres(tmp_path, turn):
    model = Model(unit=0.001, turn=turn, origin=(-35_000.0, 120_000.0, 80.0))
    model.add("IfcWall", "W", model.extrusion([(x / 1000, y / 1000) for x, y in T_WALL], 4.0))

    def add(name, diameter, lines):
        curves = [model.new("IfcPolyline", [model.point(point) for point in line]) for line in lines]
        solids = [model.new("IfcSweptDiskSolid", curve, diameter / 2) for curve in curves]
        model.add("IfcReinforcingBar", name, model.shape("AdvancedSweptSolid", *solids))

    add("W1", 15.9, [[(x / 1000, 0.1 + 0.2 * i, y / 1000) for x, y in BACK] for i in range(20)])
    add("W2", 12.7, [[(1.1, 0.1, 0.5 + 0.3 * i), (1.1, 3.9, 0.5 + 0.3 * i)] for i in range(13)])
    add("F1", 12.0, [[(x / 1000, 0.1 + 0.2 * i, y / 1000) for x, y in TOP] for i in range(20)])
    (section,) = yoheki.inspect(model.save(tmp_path / "a.ifc"))["sections"]
    assert {key: section["bars"][key] for key in ("stem_back", "stem_distribution")} == {
        "stem_back": "D16@200",
        "stem_distribution": "D13@300",
    }
    assert (section["bars"]["centre_depth"]["stem_back"], section["bars"].get("base_top")) == (80, None)
    assert [one["text"] for one in section["unplaced"]] == ["F1 φ12"]
