"""Which of the lines round a drawn wall are its ground, and what is said where that cannot be told."""

import pytest

import yoheki

from support.pen import BACK, ELL, FRONT, Pen, levels, said

SLOPE = [(2000, 3000), (5600, 5000), (12000, 5000)]
EXISTING = [(-5000, 600), (-800, 600), (3000, 1700), (7000, 2300), (12000, 3600)]
LEVEL, RISING = [0.6, 0.6, 3, 3, 3], [0.6, 0.6, 3, 4, 5]


def before_the_slope(pen, gap=(800, 1400)):
    return pen.line(*FRONT).line((300, 3000), (gap[0], 3000)).line((gap[1], 3000), *SLOPE)


READ = {
    "a ditch before a slope": (lambda pen: before_the_slope(pen).ditch(800, 3000, 600), RISING),
    "a ditch that stands proud": (lambda pen: before_the_slope(pen).ditch(800, 3050, 600), RISING),
    "a ditch with a lid": (lambda pen: before_the_slope(pen).ditch(800, 2900, 600).box(800, 2900, 1400, 3000), RISING),
    "a ditch that the lines stop short of": (lambda pen: before_the_slope(pen).ditch(840, 3000, 520), RISING),
    "a kerb": (lambda pen: before_the_slope(pen, (800, 980)).box(800, 2800, 980, 3200), RISING),
    "words in the line": (lambda pen: before_the_slope(pen).text("宅地", (1100, 3000), 0, "MIDDLE_CENTER"), RISING),
    "a ditch against the back": (lambda pen: pen.line(*FRONT).ditch(300, 3000).line((800, 3000), *SLOPE), RISING),
    "a ditch against the face": (lambda pen: pen.line((-5000, 600), (-500, 600)).ditch(-500, 600).line(*BACK), LEVEL),
    "pavement": (
        lambda pen: pen.line(*FRONT).box(300, 2950, 2000, 3000).box(300, 2750, 2000, 2950).line(*SLOPE),
        RISING,
    ),
    "a slope that starts on a level line": (lambda pen: pen.line(*FRONT).line(*BACK).line(*SLOPE), RISING),
    "a house on the ground": (
        lambda pen: (
            pen.line(*FRONT).line(*BACK).line((3000, 3000), (3000, 6000), (6000, 7500), (9000, 6000), (9000, 3000))
        ),
        LEVEL,
    ),
    "a house in the ground's line": (
        lambda pen: (
            pen.line(*FRONT).line((300, 3000), (3000, 3000)).box(3000, 3000, 9000, 6000).line((9000, 3000), BACK[1])
        ),
        LEVEL,
    ),
    "existing ground, dashed": (lambda pen: pen.line(*FRONT).line(*BACK).line(*EXISTING, dashed=True), LEVEL),
    "existing ground, solid": (lambda pen: pen.line(*FRONT).line(*BACK).line(*EXISTING), LEVEL),
    "existing ground alone has a name": (
        lambda pen: pen.line(*FRONT).line(*BACK).line(*EXISTING, layer="地盤線"),
        LEVEL,
    ),
    "a water level": (
        lambda pen: pen.line(*FRONT).line(*BACK).line((-5000, 1500), (0, 1500)).level("H.W.L=51.50", (-3000, 1500)),
        LEVEL,
    ),
    "the crest's level, carried out in front": (
        lambda pen: pen.line(*FRONT).line(*BACK).line((-2500, 3000), (0, 3000)).text("天端", (-2000, 3020)),
        LEVEL,
    ),
    "a leader from the crest": (
        lambda pen: pen.line(*FRONT).line(*BACK).leader("FH=53.00", (300, 3000), (1200, 3700)),
        LEVEL,
    ),
    "a leader to the ground": (
        lambda pen: pen.line(*FRONT).line(*BACK).leader("計画地盤", (2000, 3000), (3500, 3900)),
        LEVEL,
    ),
    "a short slope with its name on it": (
        lambda pen: pen.line(*FRONT).line((300, 3000), (3800, 4000), (4800, 4000)).text("宅地", (4300, 4020)),
        [0.6, 0.6, 3.057, 4, 4],
    ),
    "an angle of repose from the heel": (lambda pen: pen.line(*FRONT).line(*BACK).line((2400, 0), (9000, 3810)), LEVEL),
}


@pytest.mark.parametrize("name", READ)
@pytest.mark.parametrize("sign", [1, -1])
def test_the_finished_ground_is_followed(tmp_path, name, sign):
    draw, expected = READ[name]
    section = draw(Pen(tmp_path, (sign, 1)).ring(ELL)).wall()
    assert section["ground"], said(section)
    assert levels(section, *(sign * x for x in (-4, -0.25, 0.5, 3.8, 11))) == expected


@pytest.mark.parametrize(
    ("draw", "cause"),
    [
        (before_the_slope, "broken at (0.800, 3.000)"),
        (lambda pen: pen.line(*FRONT).line((600, 3000), *SLOPE), "300 mm short of the wall at (0.300, 3.000)"),
        (lambda pen: pen.line(*EXISTING, dashed=True), "no finished ground comes near the crest"),
        (
            lambda pen: pen.line(*FRONT).box(150, 3000, 300, 3600).line((300, 3500), (9000, 3500)),
            "retain 0.50 m of soil",
        ),
        (lambda pen: pen.line(*FRONT).line(*BACK).line((300, 3000), *SLOPE[1:]), "Two ground lines"),
    ],
    ids=["a gap", "short of the wall", "only existing ground", "against fence blocks", "two lines"],
)
def test_ground_that_cannot_be_read_is_said_to_be_so(cli, tmp_path, draw, cause):
    section = draw(Pen(tmp_path).ring(ELL)).wall()
    assert (section["ground"], cause in section["ground_fault"]) == (None, True)
    assert cli("init", "a.dxf").status == 0
    assert "walls[1].ground" in yoheki.load(tmp_path / "a.toml").assumed


@pytest.mark.parametrize("words", ["D16@200", "たて壁", ""])
def test_a_leader_is_never_ground(tmp_path, words):
    pen = Pen(tmp_path).ring(ELL).leader(words, (230, 2700), (900, 3000)).leader(words, (70, 1200), (-600, 1500))
    section = pen.wall()
    assert (section["ground"], section["facing"], section["facing_guessed"]) == (None, "left", True)


def test_a_short_ground_in_front_is_found_and_the_bedding_beside_a_key_is_not_it(tmp_path):
    keyed = [ELL[0], (1000, 0), (1000, -400), (1400, -400), (1400, 0), *ELL[1:]]
    pen = Pen(tmp_path).ring(keyed).line(*BACK).box(-100, -100, 1000, 0).box(-100, -300, 1000, -100)
    assert levels(pen.wall(), -1) == [0]
    assert levels(pen.line((-300, 600), (0, 600)).wall(), -1) == [0.6]


def test_drainage_stone_tells_the_facing_where_no_ground_does(tmp_path):
    section = Pen(tmp_path).ring(ELL).line((0, 2700), (-300, 2700), (-300, 600), (0, 600)).wall()
    assert (section["type"], section["facing"], section["facing_guessed"]) == ("reverse-l", "right", True)


def test_existing_ground_goes_to_the_earthworks(cli, tmp_path):
    section = Pen(tmp_path).section().line(*EXISTING, dashed=True).wall()
    expected = [(x / 1000, y / 1000) for x, y in EXISTING]
    assert list(map(tuple, section["ground"]["existing"])) == expected
    assert cli("init", "a.dxf").status == 0
    started = yoheki.load(tmp_path / "a.toml")
    assert (list(started.walls[0].works.existing_ground), started.site.surface[-1]) == (expected, (12, 3))


def test_init_keeps_ground_that_is_drawn_on_several_layers(cli, tmp_path):
    Pen(tmp_path).ring(ELL).line(*FRONT, layer="現況").line(*BACK, layer="計画").save()
    assert cli("init", "a.dxf").status == 0
    assert yoheki.load(tmp_path / "a.toml").site.surface == ((-5, 0.6), (0, 0.6), (0.3, 3), (12, 3))
