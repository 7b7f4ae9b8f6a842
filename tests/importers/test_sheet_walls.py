"""What is a wall on a crowded sheet, what belongs to it, and at what scale it is drawn."""

import random

import pytest

import yoheki

from support.pen import BACK, BLOCKS, ELL, FRONT, GRAVITY, Pen, levels, said
from support.walls import REAL_FILES, load, needs_real_files, project


@pytest.fixture
def pen(tmp_path):
    return Pen(tmp_path)


def detail(pen):
    """Bedding, drainage stone, weep pipes, bars, leaders and dimensions round the L wall."""
    pen.section().box(-100, -50, 2500, 0).box(-100, -200, 2500, -50).line((300, 2700), (600, 2700), (600, 300))
    pen.hatch([(300, 300), (600, 300), (600, 2700), (300, 2700)]).hatch(
        [(-100, -200), (2500, -200), (2500, -50), (-100, -50)]
    )
    pen.line((-40, 750), (340, 770)).line((-40, 825), (340, 845))
    pen.line((230, 2930), (230, 80), (2330, 80)).line((70, 2930), (70, 230), (2330, 230))
    pen.leader("D16@200", (230, 1300), (1100, 1600)).leader("水抜穴", (0, 790), (-500, 1500))
    return pen.chain([0, 300, 2400], -250, -700).chain([0, 2400], -250, -1100).level("FH=53.00", (4000, 3000))


SAME_WALL = {
    "a detail on one layer": detail,
    "a weep hole cuts its stem in two": lambda pen: (
        pen.ring([(0, 900), *ELL[:4], (300, 920)]).ring([(300, 995), *ELL[4:], (0, 975)]).line(*FRONT).line(*BACK)
    ),
    "the crest is part of the ground's line": lambda pen: (
        pen.line(*ELL[5:], *ELL[:5]).line(*FRONT).line((0, 3000), (9000, 3000))
    ),
    "the base is the top of its blinding": lambda pen: (
        pen.line(*ELL[1:], ELL[0]).box(-100, -100, 2500, 0).line(*FRONT).line(*BACK)
    ),
    "the face is the boundary line": lambda pen: pen.line(*ELL).line((0, -900), (0, 4500)).line(*FRONT).line(*BACK),
    "extension lines touch it": lambda pen: pen.section().chain([0, 300, 2400], 0, -500).chain([0, 300], 3000, 3400),
    "it is hatched line by line": lambda pen: pen.section().hatch(ELL),
    "the fill is hatched": lambda pen: pen.section().hatch([(300, 300), (2900, 300), (4500, 3000), (300, 3000)], 400),
    "its excavation is drawn": lambda pen: pen.section().line((-800, 600), (-500, 0), (2900, 0), (4400, 3000)),
    "the fill is outlined": lambda pen: pen.section().line((2400, 300), (2400, 3000)),
    "it stands on piles": lambda pen: pen.section().box(300, -900, 700, 0).box(1700, -900, 2100, 0),
    "a weep pipe breaks its face": lambda pen: (
        pen.line((0, 900), *ELL[:4], (300, 920))
        .line((300, 995), *ELL[4:], (0, 975))
        .line((-50, 897), (350, 923))
        .line((-50, 972), (350, 998))
        .line(*FRONT)
        .line(*BACK)
    ),
    "figures are written on its sides": lambda pen: pen.section().text("2400", (1200, 20)).text("300", (150, 3020)),
    "the buried part is dashed": lambda pen: (
        pen.line((300, 3000), (0, 3000), (0, 600))
        .line((0, 600), *ELL[:5], dashed=True, layer="破線")
        .line(*FRONT)
        .line(*BACK)
    ),
}


@pytest.mark.parametrize("name", SAME_WALL)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_wall_is_the_same_however_it_is_drawn(tmp_path, name, sign):
    section = SAME_WALL[name](Pen(tmp_path, (sign, 1))).wall()
    assert (section["type"], section["area"]) == ("l", pytest.approx(1.53, abs=1e-4))
    assert levels(section, -4 * sign, -0.1 * sign, 0.5 * sign, 8 * sign) == [0.6, 0.6, 3, 3]


@pytest.mark.parametrize(
    ("draw", "area"),
    [
        (lambda pen: pen.ring(ELL).line((300, 600), (600, 300)), 1.53 + 0.045),
        (lambda pen: pen.ring(ELL).line((1000, 0), (1000, -400), (1400, -400), (1400, 0)), 1.53 + 0.16),
        (lambda pen: pen.ring(ELL).box(1000, -400, 1400, 100).box(-100, -100, 2500, 0), 1.53 + 0.16),
        (lambda pen: pen.ring(BLOCKS).line((1577, 3000), (1739, 3000), (539, 0), (377, 0)), 3 * 0.539),
        (lambda pen: pen.ring(BLOCKS).box(-100, -300, 500, 0).box(-200, -400, 600, -300), 1.131 + 0.18),
        (lambda pen: pen.ring(BLOCKS).ring([(1200, 3000), (1240, 3100), (1900, 3100), (1860, 3000)]), 3.1 * 0.377),
        (lambda pen: pen.box(1200, 0, 1600, 2500).line((1200, 2500), (0, 0), (1200, 0)), 2.5),
    ],
    ids=["haunch", "key", "key through the blinding", "backing concrete", "footing", "coping", "batter"],
)
def test_a_part_that_is_drawn_apart_belongs_to_its_wall(pen, draw, area):
    assert draw(pen).wall()["area"] == pytest.approx(area, abs=1e-3)


@pytest.mark.parametrize("top", [2700, 3000])
def test_the_stone_behind_blocks_is_no_wall(pen, top):
    edge = 377 + 0.4 * top
    found = pen.ring(BLOCKS).line((edge, top), (edge + 330, top), (1000, 500), (577, 500)).read()
    assert ([section["area"] for section in found["sections"]], found["doubtful"]) == ([pytest.approx(1.131)], [])


def test_a_dimension_settles_whether_a_shape_is_concrete(pen):
    pen.section().box(2400, 0, 2900, 300)
    assert [section["contested"] for section in pen.read()["sections"]] == [True, True]
    assert pen.chain([0, 2900], -100, -700).wall()["area"] == pytest.approx(1.68)


@pytest.mark.parametrize("dashed", [False, True])
def test_a_counterfort_is_no_second_wall(cli, pen, dashed):
    section = pen.section().line((300, 3000), (600, 3000), (2400, 300), dashed=dashed).wall()
    assert (section["type"], section["area"], levels(section, 2)) == ("counterfort", pytest.approx(1.53), [3])
    assert cli("init", "a.dxf").status == 0
    started = yoheki.load(pen.path.with_suffix(".toml"))
    assert (started.walls[0].kind, "walls[1].counterforts" in started.assumed) == ("counterfort", True)


def test_blocks_on_a_gravity_wall_are_a_mixed_wall(pen):
    pen.ring([(-450, -1500), (900, -1500), (900, 0), (-150, 0)]).ring(BLOCKS)
    pen.line((-4000, -1000), (-350, -1000)).line((1577, 3000), (9000, 3000))
    assert pen.wall()["type"] == "mixed"
    source = {"file": "a.dxf"}
    wall = load(
        project({"source": source}, ground={"surface": None, "source": source}, standard="road"), pen.path.parent
    )
    assert (wall.walls[0].kind, max(y for _, y in wall.walls[0].footing)) == ("mixed", 1.5)


def test_fence_blocks_are_a_load(cli, pen):
    pen.section().box(0, 3000, 150, 3200).box(0, 3200, 150, 3400).box(50, 3400, 100, 4400)
    assert pen.wall()["height"] == 3
    source = {"file": "a.dxf"}
    typed = load(project({"source": source}, ground={"surface": None, "source": source}), pen.path.parent)
    assert cli("init", "a.dxf").status == 0
    for one in (typed, yoheki.load(pen.path.with_suffix(".toml"))):
        assert [(fence.kind, fence.vertical) for fence in one.walls[0].loads] == [
            ("fence", pytest.approx(15 * 0.15 * 0.4))
        ]


STEPS = [(900, 800), (900, 600), (600, 600), (600, 400), (300, 400), (300, 200), (0, 200)]


def house_plan(pen):
    chance = random.Random(3)
    for _ in range(40):
        x, y = 910 * chance.randrange(4, 14), 910 * chance.randrange(12)
        pen.box(x, y, x + 910 * chance.randrange(1, 4), y + 910 * chance.randrange(1, 4))
    return pen.ring(ELL).text("1階平面図", (1200, -900)).text("LDK", (6000, 4000))


@pytest.mark.parametrize(
    "draw",
    [
        house_plan,
        lambda pen: (
            pen.ring([(0, 0), (1200, 0), (1200, 250), (700, 250), (700, 1400), (500, 1400), (500, 250), (0, 250)])
            .line((-2000, 900), (500, 900))
            .line((700, 900), (3000, 900))
            .text("布基礎詳細図", (600, -600))
        ),
        lambda pen: pen.ring(ELL).chain([0, 2400], -100, -500).text("L形梁 断面図 S=1:20", (1200, -1000)),
        lambda pen: pen.ring(ELL).chain([0, 2400], -100, -500).text("擁壁平面図", (1200, -1000)),
        lambda pen: pen.ring(ELL).chain([0, 2400], -100, -500).text("ブロック塀 基礎詳細図", (1200, -1000)),
        lambda pen: (
            pen.ring([(0, 0), (600, 0), (1500, 600), (1500, 800), *STEPS])
            .line((-2000, 0), (0, 0))
            .line((1500, 800), (4000, 800))
            .text("階段工 断面図", (700, -600))
        ),
    ],
    ids=["a plan", "a footing", "a beam", "a wall's plan", "a garden wall", "steps"],
)
def test_other_things_of_a_walls_shape_are_not_walls(cli, pen, draw):
    assert draw(pen).read()["sections"] == []
    assert cli("init", "a.dxf").status == 2


def test_figures_that_repeat_the_drawn_lengths_do_not_settle_centimetres(tmp_path):
    pen = Pen(tmp_path, (0.1, 0.1), 10)
    pen.document.units = 0
    (section,) = pen.section().chain([0, 2400], -100, -500, ["240"]).read()["sections"]
    assert not section["usable"]
    assert pen.wall(units="cm")["height"] == pytest.approx(3.0)


def test_a_doubtful_shape_is_offered_apart_and_never_written_unasked(cli, pen):
    detail(pen).origin = (20_000, 0)
    found = pen.ring(GRAVITY).read(preview=pen.path.with_suffix(".png"))
    assert [[one["number"] for one in found[key]] for key in ("sections", "doubtful")] == [[1], [101]]
    assert "101" in cli("inspect", "a.dxf").out
    for name, flags, area in (("a.toml", (), 1.53), ("b.toml", ("--number", 101), 2.5)):
        assert cli("init", "a.dxf", "--out", name, *flags).status == 0
        walls = yoheki.as_dict(yoheki.check(pen.path.with_name(name)))["walls"]
        assert [wall["area"] for wall in walls] == [pytest.approx(area)]


def test_a_caption_with_no_section_is_reported(pen):
    pen.section().text("L型擁壁 H=3.0m 断面図", (1200, -900)).text("重力式擁壁 H=1.5m 断面図", (30_000, -900))
    assert ["重力式" in note for note in pen.read()["notes"] if "caption" in note] == [True]


EVIDENCE = {
    "dimensions": lambda pen: pen.chain([0, 300, 2400], -100, -700),
    "level marks": lambda pen: pen.level("FH=53.00", (3000, 3000)).level("GL=50.60", (-2000, 600)),
    "its height": lambda pen: pen.text("L型擁壁 H=3000", (1200, -900)),
    "its height above the ground": lambda pen: pen.text("Ｌ型擁壁（Ｈ＝２．４ｍ）", (1200, -900)),
}


@pytest.mark.parametrize("name", EVIDENCE)
def test_an_enlarged_detail_is_read_at_its_true_size(tmp_path, name):
    section = EVIDENCE[name](Pen(tmp_path, (2.5, 2.5), 250).section()).wall()
    assert (section["area"], "not drawn at true size" in said(section)) == (pytest.approx(1.53), True)


@pytest.mark.parametrize(
    "draw",
    [
        lambda pen: pen.text("L型擁壁 H=4.7m", (1200, -900)),
        lambda pen: pen.level("FH=53.70", (3000, 3000)).level("GL=50.60", (-2000, 600)),
        lambda pen: pen.chain([0, 300, 2400], -100, -700, ["300", "2600"]),
        lambda pen: pen.chain([0, 2400], -100, -700, ["B"]),
    ],
    ids=["caption", "levels", "dimension", "symbol"],
)
def test_a_wall_that_is_said_to_be_another_size_is_not_used_unasked(pen, draw):
    assert [section["usable"] for section in draw(pen.section()).read()["sections"]] == [False]
    assert pen.wall(scale=1)["height"] == 3


@pytest.mark.parametrize("caption", ["H=1:200 V=1:100", "縦 1/100  横 1/200", "SH=1:200\nSV=1:100"])
def test_scales_that_differ_across_and_up(tmp_path, caption):
    pen = Pen(tmp_path, (1, 2)).section()
    for row, words in enumerate(caption.split("\n")):
        pen.text(words, (3000, -900 - 200 * row))
    section = pen.wall()
    assert (section["area"], levels(section, -2, 5)) == (pytest.approx(1.53), [0.6, 3])


def test_the_kerb_of_an_enlarged_detail_is_no_small_wall(tmp_path):
    pen = Pen(tmp_path, (2.5, 2.5), 250).ring(ELL).line(*BACK).chain([0, 300, 2400], -100, -700)
    pen.line((0, 600), (-1000, 600)).box(-1150, 300, -1000, 600).box(-1200, 200, -950, 300)
    assert levels(pen.line((-1150, 450), (-4000, 450)).wall(), -3, -0.5) == [0.45, 0.6]


def test_heights_may_be_the_true_ones(tmp_path):
    pen = Pen(tmp_path, (0.5, 1)).section().text("H=1:200 V=1:100", (3000, -1900))
    assert pen.wall(scale=2, vertical_scale=1)["area"] == pytest.approx(1.53)
    assert pen.level("FH=53.00", (3000, 3000)).level("GL=50.60", (-2000, 600)).wall()["area"] == pytest.approx(1.53)


def test_a_sheet_at_the_size_of_its_paper_is_read_by_its_caption(tmp_path):
    assert Pen(tmp_path, (0.02, 0.02), 3).section().text("断面図 S=1:50", (1200, -900)).wall()["height"] == 3


def test_level_marks_give_true_levels(pen):
    section = (
        pen.section()
        .level("FH=53.00", (3000, 3000))
        .line((-5000, -2000), (9000, -2000))
        .text("DL=48.00", (-4000, -1980))
        .wall()
    )
    assert (section["datum"], "crest is at 53.000 m" in said(section)) == (50, True)


@needs_real_files
@pytest.mark.parametrize(
    ("name", "walls"),
    [
        ("luna_beam.dwg", []),
        ("rcc_isolated_footing.dwg", []),
        ("NcWorks_sjis_R12.dxf", []),
        ("rcc_retaining_wall.dwg", [("inverted-t", 3.2)]),
        ("luna_counterfort.dwg", [("counterfort", 3.14)]),
    ],
)
def test_real_drawings_give_their_walls_and_no_others(name, walls):
    found = yoheki.inspect(REAL_FILES / name)["sections"]
    assert [(section["type"], round(section["area"], 2)) for section in found] == walls
