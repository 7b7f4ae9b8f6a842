"""Each way in which the standards differ changes a result."""

from math import atan, degrees, sqrt

import pytest

import yoheki

from support.walls import check, project, run, save, verdicts

FORMULA = {"foundation": {"soil": "base", "allowable_bearing": None}}
BASE = {"base": {"unit_weight": 18.0, "friction_angle": 32.0}}


def test_earthquakes_go_by_total_or_by_exposed_height():
    tall = {"wall": {"height": 5.5}, "surface": [[-5, 0.9], [0.6, 0.9], [1, 5.5], [40, 5.5]]}
    assert [len(run(**tall, standard=name)["cases"]) for name in ("shiga", "hirakata")] == [5, 1]


def eccentric(standard):
    wall = run({"heel": 1.25}, standard=standard, seismic={}, rules={"surcharge_inertia": False})
    case = wall["cases"]["major-inertia"]
    assert 2.25 / 3 < case["eccentricity"] < 2.25 / 2
    return case, next(
        c["status"] for c in wall["checks"] if (c["check"], c["case"]) == ("eccentricity", "major-inertia")
    )


def test_the_major_earthquakes_eccentricity():
    assert [eccentric(name)[1] for name in ("shiga", "hirakata")] == ["passed", "failed"]


def test_shigas_reaction_beyond_a_third():
    (shiga, _), (other, _) = eccentric("shiga"), eccentric("takuchi")
    assert shiga["q_max"] == pytest.approx(4 * shiga["vertical"] / 2.25)
    assert other["q_max"] == pytest.approx(2 * other["vertical"] / (3 * (1.125 - other["eccentricity"])))


def test_inertia_and_seismic_pressure_apart_or_together():
    apart = run(seismic={"kh": 0.2})["cases"]
    together = run(standard="road", seismic={"kh": 0.2})["cases"]["seismic"]
    assert together["horizontal"] > max(apart[case]["horizontal"] for case in ("major-inertia", "major-pressure"))


def test_the_surcharges_inertia():
    pushes = [run(standard=name, seismic={})["cases"]["major-inertia"]["horizontal"] for name in ("hirakata", "shiga")]
    assert pushes[0] - pushes[1] == pytest.approx(0.25 * 20)


def resistance(standard, adhesion, case="normal"):
    found = run({"foundation": {"adhesion": adhesion}}, standard=standard, seismic={})["cases"][case]
    return found["sliding_factor"] * found["horizontal"], found["vertical"], 3 - 2 * found["eccentricity"]


def test_adhesion_is_counted_ignored_or_reduced_and_capped():
    found, vertical, width = resistance("takuchi", 30.0)
    assert found == pytest.approx(0.5 * vertical + 30 * width)
    assert resistance("shiga", 30.0)[0] == pytest.approx(0.5 * vertical)
    assert resistance("hirakata", 30.0)[0] == pytest.approx(20 * width)
    assert resistance("hirakata", 300.0)[0] == pytest.approx(0.5 * vertical)
    found, _, width = resistance("hirakata", 30.0, "major-inertia")
    assert found == pytest.approx(10 * width)


@pytest.mark.parametrize("standard", ["takuchi", "hirakata", "sendai", "maff-canal"])
def test_width_shape_and_size_in_the_bearing_formula(standard):
    case = run(
        {"foundation": {**FORMULA["foundation"], "embedment": 0.0}}, soils=BASE, standard=standard, seismic={"kh": 0.1}
    )
    case = case["cases"]["seismic" if standard == "maff-canal" else "normal"]
    term = (1 - degrees(atan(case["horizontal"] / case["vertical"])) / 32) ** 2 * 18 * 22.0
    expected = {
        "takuchi": 0.5 * 3 / 3,
        "hirakata": 0.5 * (3 - 2 * case["eccentricity"]) / 3,
        "sendai": (0.5 - 0.2 * 0.3) * 3 / 3,
        "maff-canal": 0.5 * 3 * 3 ** (-1 / 3) * 2 / 3,
    }
    assert case["allowable_bearing"] == pytest.approx(term * expected[standard])


def angle(standard, **fill):
    return check(standard=standard, fill={"friction_angle": None, **fill}).project.walls[0].ground.soil.friction_angle


def test_the_friction_angle_from_n():
    assert [angle(name, soil_class=2, n_value=20) for name in ("sendai", "hirakata")] == pytest.approx(
        [15 + sqrt(300), 35]
    )


def test_the_default_friction_angle():
    assert [angle(name, soil_class=2) for name in ("sendai", "shiga", "hirakata", "road")] == [30, 25, 20, 30]


def test_no_tension_in_a_gravity_wall_in_hirakata():
    wall = {"type": "gravity", "height": 3.0, "stem_top": 0.4, "back_batter": 0.3, "steel": None}
    found = [run(wall, [[-5, 0.5], [0, 0.5], [0.4, 3], [30, 3]], standard=name) for name in ("shiga", "hirakata")]
    assert ["failed" in verdicts(item, "tension") for item in found] == [False, True]


def test_the_weight_of_concrete():
    weights = [run(standard=name)["cases"]["normal"]["forces"][0]["vertical"] for name in ("shiga", "road")]
    assert weights == pytest.approx([24 * 2.64, 24.5 * 2.64])


def test_hirakatas_own_requirements():
    assert run(standard="hirakata")["ok"]
    assert verdicts(run({"height": 10.5}, standard="hirakata"), "height") == {"not-checked"}
    assert verdicts(run(standard="hirakata", loads=[]), "surcharge") == {"failed"}
    assert verdicts(run(standard="hirakata", surface=[[-5, 0.45], [0.6, 0.45], [1, 4], [40, 4]]), "embedment") == {
        "failed"
    }
    gravel = {"friction_angle": None, "soil_class": 1}
    assert verdicts(run(standard="hirakata", fill=gravel), "soil_class") == {"failed"}
    assert verdicts(run(standard="hirakata", fill={**gravel, "selected": True}), "soil_class") == set()


def test_sendais_least_bar():
    assert verdicts(run({"bars": {"stem_front": "D10@200"}}, standard="sendai"), "bar_size") == {"failed"}


def test_the_roads_table_of_kh():
    wall = run(standard="road", seismic={"level": 2, "ground_type": 1, "zone_factor": 0.85})
    assert wall["cases"]["seismic"]["kh"] == pytest.approx(0.85 * 0.16)


def test_a_borrowed_standard_says_that_it_is_unconfirmed():
    assert "unconfirmed" in run(standard="maff-road")["codes"]
    assert not any(entry.confirmed for entry in check(standard="maff-road").rules_used)


CITY = """format = 1
extends = "takuchi"
title = "○○市"
[[clauses]]
source = "○○市 3.2"
seismic_height = 2.0
"""


def test_a_users_own_standard(tmp_path):
    (tmp_path / "基準.toml").write_text(CITY, encoding="utf-8")
    results = yoheki.check(save(tmp_path / "a.toml", project(standard="基準.toml")))
    assert len(results.walls[0].cases) == 5


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("seismic_height", "seismic_hight", "基準.toml:6"),
        ('source = "○○市 3.2"', "", "source"),
        ('"takuchi"', '"基準.toml"', "itself"),
        ('extends = "takuchi"', "", "missing"),
    ],
)  # fmt: skip
def test_errors_in_a_users_standard_name_that_file(cli, tmp_path, old, new, message):
    (tmp_path / "基準.toml").write_text(CITY.replace(old, new), encoding="utf-8")
    done = cli("check", save(tmp_path / "a.toml", project(standard="基準.toml")))
    assert (done.status, "基準.toml" in done.err, message in done.err) == (2, True, True)
