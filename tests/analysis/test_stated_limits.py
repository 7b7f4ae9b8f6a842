"""What a standard states as a limit is enforced. The stock wall is 4 m high and 3 m wide, and passes."""

import random
from pathlib import Path

import numpy as np
import pytest

import yoheki
from yoheki.analysis.loads.surcharges import peak_surcharge
from yoheki.analysis.slip.cases import slip_cases
from yoheki.model.project import LINE_WIDTH, Surcharge

from support.walls import check, load, project, run, verdicts

FILES = Path(__file__).parent / "stated-limits"
CITIES = ("sendai", "shiga", "hirakata")
SAND = {"unit_weight": 19.0, "friction_angle": 35.0}


def from_file(name):
    data = yoheki.as_dict(yoheki.check(FILES / f"{name}.toml"), "en")
    return {**data["walls"][0], "codes": {item["code"] for item in data["assumptions"]}}


def values(wall, kind, case=None):
    return [item["value"] for item in wall["checks"] if item["check"] == kind and case in (None, item.get("case"))]


def khs(results):
    return sorted({round(result.case.wall_shaking.kh, 9) for result in results.walls[0].cases} - {0})


def mu_used(wall):
    case = wall["cases"]["normal"]
    return values(wall, "sliding", "normal")[0] * case["horizontal"] / case["vertical"]


def strips(*spans, kind="residential"):
    return [{"kind": kind, "pressure": q, "from_x": start, **({"to_x": end} if end else {})} for q, start, end in spans]


@pytest.mark.parametrize("seismic", [{"zone_factor": 0.8}, {"kh": 0.1}, {"kh": {"moderate": 0.15, "major": 0.24}}])
@pytest.mark.parametrize("standard", CITIES)
def test_the_cities_take_no_kh_under_their_own(standard, seismic):
    results = check(standard=standard, seismic=seismic)
    assert khs(results) == [0.20, 0.25]
    assert "note.kh_raised" in {item.text.key for item in results.assumptions}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"seismic": {"zone_factor": 0.8}}, [0.16, 0.20]),
        ({"seismic": {"zone_factor": 0.5}}, [0.14, 0.175]),
        ({"seismic": {"zone_factor": 1.2}, "standard": "shiga"}, [0.24, 0.30]),
        ({"seismic": {"zone_factor": 0.8}, "standard": "shiga", "rules": {"least_zone_factor": 0.7}}, [0.16, 0.20]),
        ({"seismic": {"zone_factor": 0.5, "level": 2, "ground_type": 2}, "standard": "road"}, [0.14]),
    ],
)
def test_the_least_zone_factor(changes, expected):
    assert khs(check(**changes)) == expected


@pytest.mark.parametrize(
    ("standard", "changes", "expected"),
    [
        ("hirakata", {"slope": {"kh": 0.1}}, 0.25),
        ("sendai", {"slope": {}, "seismic": {"zone_factor": 0.7}}, 0.25),
        ("takuchi", {"slope": {}, "seismic": {"zone_factor": 0.5}}, 0.175),
        ("takuchi", {"slope": {"kh": 0.1}}, 0.1),
    ],
)
def test_global_slip_takes_the_least_kh_too(standard, changes, expected):
    site = load(project(standard=standard, **changes))
    cases, _ = slip_cases(site, site.standard.rules, site.slope, False, [])
    assert cases[-1].kh == pytest.approx(expected)


def test_shigas_zone_factor_cannot_save_a_wall():
    wall = from_file("shiga-zone-factor")
    assert min(values(wall, "sliding")) < 1 and "failed" in verdicts(wall, "sliding")


def test_shigas_cap_on_friction():
    wall = from_file("shiga-mu-0.8")
    assert (mu_used(wall), verdicts(wall, "sliding")) == (pytest.approx(0.6), {"failed"})


@pytest.mark.parametrize(
    ("standard", "foundation", "expected"),
    [
        ("takuchi", {}, 0.6),
        ("takuchi", {"soil": "sand"}, 0.6),
        ("takuchi", {"soil": "rock"}, 0.6),
        ("hirakata", {"soil": "rock"}, 0.7),
        ("maff-canal", {}, 0.6),
        ("sendai", {"soil": "rock", "precast": True}, 0.6),
        ("hirakata", {"ground_type": "rock", "allowable_bearing": None}, 0.7),
        ("road", {}, 0.7),
        ("road", {"soil": "sand"}, 0.6),
        ("shiga", {"soil": "by-class"}, 0.4),
        ("hirakata", {"soil": "by-class"}, 0.4),
        ("takuchi", {"soil": "by-class"}, 0.6),
    ],
)
def test_a_given_friction_is_held_to_the_limit_for_the_ground(standard, foundation, expected):
    soils = {"sand": SAND, "rock": {**SAND, "cliff": "soft-rock"}, "by-class": {"soil_class": 2}}
    wall = run({"foundation": {"friction": 0.8, **foundation}}, standard=standard, soils=soils)
    assert mu_used(wall) == pytest.approx(expected)
    assert any(code.startswith("friction_capped") for code in wall["codes"])


def test_rules_may_lift_the_cap_on_friction():
    wall = run({"foundation": {"friction": 0.8}}, standard="shiga", rules={"friction_limit": 0.8})
    assert (mu_used(wall), "override" in wall["codes"]) == (pytest.approx(0.8), True)


def test_hirakata_admits_adhesion_only_in_tested_clay_above_the_water():
    def resistance(soil, case="normal", **wall):
        foundation = {"soil": "clay", "friction": 0.1, "adhesion": 15.0}
        found = run({"foundation": foundation, **wall}, standard="hirakata", soils={"clay": soil})
        forces = found["cases"][case]
        return values(found, "sliding", case)[0] * forces["horizontal"], forces

    tested = {"unit_weight": 17.0, "unconfined_strength": 100.0}
    dry, forces = resistance(tested)
    assert dry == pytest.approx(2 / 3 * 15 * (3.0 - 2 * forces["eccentricity"]))
    for found, forces in (
        resistance(tested, "normal-water", water={"back": 0.5}),
        resistance({"soil_class": 3, "n_value": 8}),
    ):
        assert found == pytest.approx(0.1 * forces["vertical"])


def test_shiga_admits_the_table_of_bearing_only_up_to_five_metres():
    assert "not-checked" in verdicts(from_file("shiga-table93-over-5m"), "bearing")
    by_kind = {"foundation": {"allowable_bearing": None, "ground_type": "dense-gravel"}, "height": 5.0, "heel": 3.5}
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 5.0], [40, 5.0]]
    assert verdicts(run(by_kind, surface, standard="shiga"), "bearing") == {"passed"}


def test_hirakata_keeps_vehicles_in_an_earthquake():
    """Mononobe-Okabe with δ = φ/2 on 5.6 m of stem, with the surcharge's share at half its height."""
    wall = from_file("hirakata-vehicle-quake")
    assert wall["cases"]["major-pressure"]["sections"]["stem-root"]["moment"] == pytest.approx(332, abs=0.5)
    assert "failed" in verdicts(wall, "steel")


@pytest.mark.parametrize("kind", ["vehicle", "crowd", "live"])
def test_in_hirakata_any_surcharge_shakes_like_a_building(kind):
    def pushes(kind, standard):
        wall = run(standard=standard, seismic={}, loads=[{"kind": kind, "pressure": 10.0}])
        return [wall["cases"][case]["horizontal"] for case in ("major-inertia", "major-pressure")]

    assert pushes(kind, "hirakata") == pytest.approx(pushes("residential", "hirakata"))
    assert all(a < b for a, b in zip(pushes(kind, "shiga"), pushes("residential", "shiga"), strict=True))


def test_a_load_beyond_the_wedge_is_not_the_least_surcharge():
    assert verdicts(from_file("least-surcharge-far"), "surcharge") == {"failed"}


@pytest.mark.parametrize("standard", CITIES)
@pytest.mark.parametrize(
    ("spans", "met"),
    [
        # The wedge runs from the heel at x = 3.0 to 3.0 + 4/tan 60° = 5.3.
        ([(5.0, 1.0, None)], True),
        ([(5.0, 4.0, None)], True),
        ([(5.0, 6.0, None)], False),
        ([(10.0, 1.0, 2.9)], False),
        ([(3.0, 1.0, 4.0), (3.0, 4.0, None)], False),
        ([(3.0, 1.0, None), (2.0, 1.0, None)], True),
        ([(5.0, 1 + n / 2, 1.5 + n / 2) for n in range(14)], True),
    ],
)
def test_the_least_surcharge_lies_on_the_wedge_however_it_is_typed(standard, spans, met):
    assert verdicts(run(standard=standard, loads=strips(*spans)), "surcharge") == (set() if met else {"failed"})


def test_a_surcharge_taken_out_of_the_normal_case_is_not_the_least_surcharge():
    assert verdicts(run(standard="shiga", cases={"normal": {"loads": []}}), "surcharge") == {"failed"}


def test_a_surcharge_on_part_of_the_wedge_is_listed():
    assert "surcharge_partial" in run(standard="shiga", loads=strips((5.0, 4.0, None)))["codes"]
    assert "surcharge_partial" not in run(standard="shiga", loads=strips((5.0, 2.0, None)))["codes"]


def test_sendais_table_asks_for_no_surcharge():
    wall = from_file("sendai-table-slope")
    assert (wall["status"], "surcharge_in_table" in wall["codes"]) == ("passed", True)


def test_sendai_asks_for_a_surcharge_again_where_its_table_does_not_apply():
    table = {"soil_class": 2, "by_table": True, "unit_weight": 17.0}
    high = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [5.0, 6.0], [40, 6.0]]
    assert verdicts(run(None, high, table, standard="sendai", loads=[]), "surcharge") == {"failed"}
    assert verdicts(run(None, None, table, standard="hirakata", loads=[]), "surcharge") == {"failed"}


def test_strips_side_by_side_do_not_add_up_on_masonry():
    assert from_file("passes-masonry-two-strips")["status"] == "passed"
    path = FILES / "passes-masonry-two-strips.toml"
    overlapping = path.read_text(encoding="utf-8").replace("from_x = 3.0", "from_x = 2.0")
    assert yoheki.check(yoheki.load(path, overlapping)).status == "not-checked"


@pytest.mark.parametrize("seed", range(40))
def test_the_peak_surcharge_is_that_of_a_fine_grid(seed):
    pick = random.Random(seed)
    spans = [sorted(pick.sample(range(21), 2)) for _ in range(pick.randint(1, 6))]
    loads = [Surcharge("dead", pick.randint(1, 9), a / 2, b / 2) for a, b in spans]
    xs = np.arange(0.25, 10, 0.5)
    q = sum(one.pressure * ((xs > one.start) & (xs < one.end)) for one in loads)
    assert peak_surcharge(loads) == q.max()
    assert peak_surcharge(loads, 2.0, 8.0, 1.5) == max(q[i : i + 3].min() for i in range(4, 14))


def test_a_line_load_is_a_peak_but_covers_no_stretch():
    line = [Surcharge("dead", 5 / LINE_WIDTH, 2.0, 2.0 + LINE_WIDTH)]
    assert (peak_surcharge(line), peak_surcharge(line, width=1.0)) == (5 / LINE_WIDTH, 0.0)


def test_beside_a_channel_earthquakes_go_by_the_height_from_its_bed():
    wall = from_file("hirakata-channel-height")
    assert "major-inertia" in wall["cases"] and "height_from_bed" in wall["codes"]
    assert [item["limit"] for item in wall["checks"] if item["check"] == "embedment"] == [pytest.approx(0.15 * 5.9)]


@pytest.mark.parametrize(("depth", "least"), [(0.3, 0.40), (0.5, 0.45)])
def test_beside_a_channel_the_masonry_table_is_entered_from_its_bed(depth, least):
    """2.9 m of face at 1:0.5 (63°) on class 1 needs 40 cm, and over 3 m it needs 45. A 30 cm ditch does not count."""
    wall = {"type": "masonry", "height": 4.0, "stem_top": 0.4, "front_batter": 0.5, "back_batter": 0.4, "steel": None}
    wall |= {"masonry": {"cliff_class": 1, "foundation_class": 1}, "front_channel": {"depth": depth}}
    found = run(wall, [[-5, 1.1], [0.55, 1.1], [2.4, 4.0], [40, 4.0]], loads=[])
    assert [item["limit"] for item in found["checks"] if item["check"] == "bottom_thickness"] == [least]


def test_sendais_least_bar_holds_for_stirrups_too():
    assert verdicts(run({"bars": {"stirrups": {"stem": "D10@200"}}}, standard="sendai"), "bar_size") == {"failed"}


@pytest.mark.parametrize(
    ("changes", "listed"),
    [
        ({}, True),
        ({"standard": "hirakata"}, True),
        ({"seismic": {}}, False),
        ({"standard": "road"}, False),
        ({"surface": [[-5, 2.0], [0.6, 2.0], [1.0, 4.0], [40, 4.0]]}, False),
    ],
)
def test_a_residential_wall_over_two_metres_says_that_it_has_no_earthquake(changes, listed):
    assert ("seismic_advised" in run(**changes)["codes"]) == listed


@pytest.mark.parametrize(("sliding", "listed"), [(1.2, True), (2.0, False)])
def test_a_case_looser_than_the_standard_is_listed(sliding, listed):
    assert ("case_relaxed" in run(cases={"normal": {"sliding": sliding}})["codes"]) == listed


def test_beside_a_channel_hirakatas_table_goes_by_the_height_from_its_bed():
    def refused(depth):
        table = {"soil_class": 2, "by_table": True, "unit_weight": 17.0}
        found = run({"front_channel": {"depth": depth}}, None, table, standard="hirakata")
        return any("5 m" in (item["reason"] or "") for item in found["checks"])

    assert (refused(1.6), refused(1.8)) == (False, True)


def test_a_cut_face_has_no_more_friction_than_the_fill():
    def thrust(angle):
        wall = run(ground={"cut": {"face": [[3.3, 0.0], [5.0, 4.0]], "friction_angle": angle}})
        return wall["cases"]["normal"]["earth_pressure"]["horizontal"], "cut_friction_capped" in wall["codes"]

    assert thrust(45.0) == (thrust(30.0)[0], True)
