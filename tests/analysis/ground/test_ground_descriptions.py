"""Ways of describing the ground that must neither hide a danger nor raise a false alarm."""

import re
from itertools import pairwise

import pytest

import yoheki
from yoheki.analysis.check import check_project
from yoheki.analysis.core.context import Study
from yoheki.analysis.loads.cases import load_cases, study_in
from yoheki.analysis.loads.slumped_bank import slumped_cases

from support.walls import ROOT, load, merged, project, verdicts


def soil(phi, c=0.0, weight=18.0):
    return {"unit_weight": weight, "friction_angle": phi, "cohesion": c}


def level(name, y):
    return {"soil": name, "top": [[-9, y], [9, y]]}


def checked(data, slip=True):
    return yoheki.as_dict(check_project(load(data), slip=slip), "en")


def utilisation(data, kind):
    checks = checked(data, slip=False)["walls"][0]["checks"]
    return max((item["utilisation"] for item in checks if item["check"] == kind), default=None)


def codes(found):
    return {item["code"] for item in found["assumptions"]}


@pytest.mark.parametrize(("given", "named"), [(160.0, False), (165.0, True)])
def test_a_given_bearing_over_its_soil_s_own_is_named(given, named):
    """Upright and central, φ = 28° bears (0.5·18·3·11.2 + 18·0.7·14.7)/3 = 162.5 kN/m²."""
    data = project({"foundation": {"soil": "sand", "allowable_bearing": given}}, soils={"sand": soil(28.0)})
    assert ("bearing_over_soil" in codes(checked(data))) == named


def trench(under, depth=3.0):
    """Stone as wide as the base, in clay of c = 30."""
    table = {"soil": "stone", "replacement": {"soil": "clay", "depth": depth, "width": 3.0}}
    soils = {"stone": soil(40.0), "clay": soil(0.0, 30.0), "under": under or soil(30.0)}
    return project({"foundation": table}, soils=soils, ground={"layers": [level("under", -depth)] if under else []})


def test_the_soil_beside_a_narrow_mat_is_checked_whatever_lies_under_it():
    alone = utilisation(trench(None), "natural_soil")
    assert utilisation(trench(soil(0.0, 30.01)), "natural_soil") == pytest.approx(alone)
    assert utilisation(trench(soil(40.0)), "natural_soil") == pytest.approx(alone)


def test_a_narrow_mat_gains_nothing_from_more_depth_than_half_its_width():
    def in_loose_sand(depth):
        return utilisation(merged(trench(None, depth), {"soils": {"clay": soil(22.0)}}), "natural_soil")

    assert in_loose_sand(1.0) > in_loose_sand(1.5) == pytest.approx(in_loose_sand(4.0))


@pytest.mark.parametrize(("given", "c"), [(None, 0.0), (None, 40.0), (200.0, 0.0), (200.0, 20.0)])
def test_less_friction_never_bears_more_near_a_slope(given, c):
    surface = [[-90, -5.3], [-8, -5.3], [-2, 0.7], [0.6, 0.7], [1.0, 4.0], [40, 4.0]]
    wall = {"foundation": {"soil": "base", "allowable_bearing": given, "crest_bearing": 20.0}}
    sites = (project(wall, surface, soils={"base": soil(phi, c)}) for phi in (2.5, 10.0, 25.0, 40.0, 45.0))
    found = [checked(data, slip=False)["walls"][0]["cases"]["normal"]["allowable_bearing"] for data in sites]
    assert all(weaker <= stronger * (1 + 1e-9) for weaker, stronger in pairwise(found))


def banked(height, run=1.8, **changes):
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [1.0 + run * height, 4.0 + height], [40, 4.0 + height]]
    wall = {"heel": 4.0, "stem_top": 0.4, "base_thickness": 0.6, "foundation": {"soil": "sand"}}
    return merged(project(wall, surface, soils={"sand": soil(36.0, 10.0)}), changes)


@pytest.mark.parametrize("data", [banked(2.5), banked(2.5, loads=[{"kind": "dead", "pressure": 11.0, "from_x": 7}])])
def test_a_bank_at_the_usual_gradient_is_accepted_and_its_wall_is_checked(data):
    found = checked(data)
    assert verdicts(found["walls"][0], "slip") == {"passed"} and not verdicts(found["slope"], "bank_slip")
    assert "slip_plain_bank" in codes(found)
    assert found["slope"]["cases"]["normal"]["fellenius"]["required_force"] is None


@pytest.mark.parametrize(
    "data",
    [
        banked(2.5, slope={}),
        banked(2.5, run=1.6, soils={"fill": {"friction_angle": 35.0}}),
        banked(11.8),
        banked(2.5, ground={"water_table": [[0.6, 0.0], [1.0, 4.0], [5.5, 6.5]]}),
        banked(2.5, rules={"slope": {"bank_angle": 25.0}}),
        banked(2.5, rules={"slope": {"bank_factor": 1.2}}),
        banked(2.5, soils={"fill": {"friction_angle": 27.0}}),
        banked(2.5, loads=[{"kind": "dead", "pressure": 40.0, "from_x": 5.5}]),
    ],
)
def test_any_other_bank_gets_its_verdict(data):
    assert verdicts(checked(data)["slope"], "bank_slip") == {"failed"}


def test_a_bank_that_lies_wholly_over_the_heel_is_searched():
    bank = checked(banked(2.5, run=1.2))["slope"]["cases"]["normal"]["fellenius"]["bank"]
    assert 1.2 / 3**0.5 < bank["factor"] < 0.8  # tan φ / tan β, and a little more for a depth of 0.5 m


def test_a_low_steep_bank_is_also_taken_as_run_down_to_its_angle_of_repose():
    """A bank 2 m high and 2.1 m wide, with its middle at x = 4.55, lies 2/tan 25° = 4.29 m wide once it has slumped."""

    def site(run, friction):
        surface = [[-9, 0.7], [0.6, 0.7], [1.0, 4.0], [4.55 - run / 2, 4.0], [4.55 + run / 2, 6.0], [40, 6.0]]
        wall = {"heel": 2.4, "foundation": {"friction": friction}}
        return project(wall, surface, soils={"fill": {"friction_angle": 25.0}}, loads=[])

    as_typed = (checked(site(run, 0.5))["walls"][0]["cases"]["normal"] for run in (2.1, 4.29))
    drawn, slumped = (0.5 * 1.5 / case["sliding_factor"] for case in as_typed)  # the μ that each needs
    assert drawn < 0.98 * slumped
    found = [checked(site(2.1, share * slumped))["walls"][0] for share in (0.995, 1.005)]
    assert [verdicts(wall, "sliding") for wall in found] == [{"passed", "failed"}, {"passed"}]


def set_back_bank(run, **changes):
    """2 m high, with its middle at x = 4.55, in soil of φ = 25°."""
    surface = [[-9, 0.7], [0.6, 0.7], [1.0, 4.0], [4.55 - run / 2, 4.0], [4.55 + run / 2, 6.0], [40, 6.0]]
    soils = {"fill": {"friction_angle": 25.0}, "low": soil(0.0, 90.0)}
    return merged(project({"heel": 2.4}, surface, soils=soils, loads=[]), changes)


@pytest.mark.parametrize("place", [("steel", "toe-root"), ("natural_soil", None)])
def test_the_members_and_the_strata_are_checked_under_the_slumped_bank(place):
    def worst(run):
        checks = checked(set_back_bank(run, ground={"layers": [level("low", -1.0)]}), slip=False)["walls"][0]["checks"]
        return max((item["utilisation"], item["case"]) for item in checks if (item["check"], item["section"]) == place)

    assert worst(2.1) == (pytest.approx(worst(4.29)[0], rel=2e-3), "normal-slumped")


@pytest.mark.parametrize(("share", "slumps"), [(0.01, True), (0.5, True), (1.01, False)])
def test_a_bank_stands_only_by_enough_cohesion(share, slumps):
    """By Culmann, a face at 43.6° needs c = 18·2·(1 − cos 18.6°)/(4·sin 43.6°·cos 25°) = 0.752 kN/m²."""
    data = set_back_bank(2.1, soils={"fill": {"cohesion": 0.752 * share}})
    assert ("bank_slumped" in codes(checked(data, slip=False))) == slumps


def with_clay(run, outline, **clay):
    return set_back_bank(run, soils={"clay": soil(25.0, 20.0) | clay}, ground={"layers": [{"soil": "clay", **outline}]})


@pytest.mark.parametrize("clay", [{}, {"cliff": "soft-rock"}])
def test_firm_ground_far_behind_a_face_does_not_hold_it_up(clay):
    far = {"outline": [[12, 3], [30, 3], [30, 7], [12, 7]]}
    steep, run_down = (utilisation(with_clay(run, far, **clay), "sliding") for run in (2.1, 4.29))
    assert steep == pytest.approx(run_down, rel=1e-3)


@pytest.mark.parametrize(
    "skin",
    [
        [[0, 5.99], [30, 5.99], [30, 7], [0, 7]],  # a cap
        [[3.4, 4], [30, 4], [30, 4.01], [3.4, 4.01]],  # a seam at the foot
        [[3.5, 4], [3.51, 4], [5.61, 6], [5.6, 6]],  # a facing
    ],
)
def test_a_centimetre_of_firm_soil_does_not_hold_a_bank_up(skin):
    assert utilisation(with_clay(2.1, {"outline": skin}), "sliding") == pytest.approx(
        utilisation(set_back_bank(4.29), "sliding"), rel=3e-3
    )


def slumped_grounds(surface, **changes):
    """By variant, the ground behind a wall 4 m high, in sand that stands at 1:2."""
    data = project({"heel": 2.4}, [[-9, 0.7], [0.6, 0.7], [1.0, 4.0], *surface], loads=[])
    loaded = load(merged(merged(data, {"soils": {"fill": {"friction_angle": 26.565051}}}), changes))
    study = Study(loaded.walls[0], loaded.standard.rules)
    cases = slumped_cases(study, loaded, load_cases(study, loaded, False)[0])
    return {case.id.removeprefix("normal-"): study_in(study, case).wall.ground.backfill for case in cases}


def test_a_firm_stratum_that_is_undermined_adds_its_soil_to_the_foot():
    """An upright face at x = 7 has 1 m of sand under 1 m of clay. If the foot advances by d, it gains d²/4; the sand
    loses (2 − d)²/4 and the clay 2 − d. They balance at d = 1.5."""
    layers = [{"soil": "clay", "outline": [[0, 5], [40, 5], [40, 9], [0, 9]]}]
    found = slumped_grounds([[7, 4], [7.001, 6], [40, 6]], soils={"clay": soil(25.0, 20.0)}, ground={"layers": layers})
    assert list(found) == ["slumped"]
    levels = [found["slumped"].height(x) for x in (5.4, 6.5, 7.4, 7.6)]
    assert levels == pytest.approx([4.0, 4.5, 4.95, 6.0], abs=0.01)  # the ground is sampled every 7 cm


def test_a_small_face_runs_down_as_well_as_a_large_one():
    """Upright faces of 0.5 m at x = 3 and of 1.5 m at x = 9 spread over 1 m and 3 m, about their middles."""
    found = slumped_grounds([[3, 4], [3.001, 4.5], [9, 4.5], [9.001, 6], [40, 6]])
    levels = {name: [ground.height(x) for x in (2.75, 3.25, 8.0, 10.0)] for name, ground in found.items()}
    assert levels["slumped"] == pytest.approx([4.125, 4.375, 4.75, 5.75], abs=0.005)
    assert levels["part-slumped"] == pytest.approx([4.0, 4.5, 4.75, 5.75], abs=0.005)


def test_and_so_does_the_least_of_many():
    """Six upright faces, 1.8 m apart, of which the nearest is the lowest: 0.2 m, which spreads over 0.4 m."""
    line, level = [], 4.0
    for index in range(6):
        line += [[3 + 1.8 * index, level], [3.001 + 1.8 * index, level := level + 0.2 + 0.1 * index]]
    ground = slumped_grounds([*line, [40, level]])["slumped"]
    assert [ground.height(x) for x in (2.9, 3.1)] == pytest.approx([4.05, 4.15], abs=0.005)


def test_a_water_level_of_zero_is_water_at_the_base():
    def on_sand(water):
        wall = {"water": water, "foundation": {"soil": "sand", "allowable_bearing": None}}
        return utilisation(project(wall, soils={"sand": soil(32.0)}), "bearing")

    assert on_sand({"back": 0.0}) == pytest.approx(on_sand({"back": 0.001}), rel=1e-3)
    assert on_sand({"back": 0.0}) > 1.2 * on_sand(None)


def test_a_worse_class_under_the_base_does_not_excuse_a_lower_soil():
    def lower(crust):
        soils = {"crust": {"soil_class": crust}, "silt": {"soil_class": 3}}
        data = project(soils=soils, ground={"layers": [level("crust", 0.0), level("silt", -1.0)]})
        return utilisation(data, "natural_soil")

    assert lower(2) > 1 and lower(3) > 1


def test_the_fill_typed_in_two_parts_says_nothing_against_a_given_bearing():
    def given(phi, top):
        soils = {"fill": {"friction_angle": 22.0}, "sand": {**soil(phi), "submerged_unit_weight": 9.0}}
        return utilisation(project(soils=soils, ground={"layers": [level("sand", top)]}), "given_bearing")

    assert given(22.1, 0.0) > 1
    assert given(22.0, 0.0) is given(22.0, 2.0) is None


def test_a_deep_water_table_does_not_drain_the_wall_s_own_water():
    def levels(table):
        ground = {"water_table": [[0, table], [1, table]]} if table is not None else {}
        line = load(project({"water": {"front": 0.3, "back": 2.0}}, ground=ground)).site.groundwater.normal
        return line[0][1], line[-1][1]

    assert levels(None) == levels(-10.0) == levels(0.3) == pytest.approx((0.3, 2.0))
    assert levels(0.6) == pytest.approx((0.6, 2.0))
    assert levels(2.0) == pytest.approx((2.0, 2.0))


@pytest.mark.parametrize(
    ("ground", "status"),
    [
        ({"layers": [level("peat", -1.0)]}, "not-checked"),
        ({"water_table": [[0, 1.0], [9, 1.0]]}, "not-checked"),
        ({"layers": [level("gravel", -1.0), level("peat", -40.0)], "water_table": [[0, -9], [9, -9]]}, "passed"),
    ],
)
def test_a_ground_line_of_its_own_hides_no_weak_layer_or_water(ground, status):
    own = {"ground": {"surface": project()["ground"]["surface"]}}
    data = project(own, [[-9, 1.5], [9, 1.5]], soils={"peat": soil(0.0, 8.0), "gravel": soil(38.0)}, ground=ground)
    assert checked(data)["status"] == status


@pytest.mark.parametrize("site_line", [True, False])
@pytest.mark.parametrize("ground", [{"layers": [level("clay", -1.0)]}, {"water_table": [[0, 0.5], [9, 0.5]]}])
def test_a_ground_line_of_its_own_on_the_site_gives_the_site_s_result(ground, site_line):
    shared = project(soils={"clay": soil(0.0, 25.0)}, ground=ground)
    own = merged(shared, {} if site_line else {"ground": {"surface": None}})
    own["walls"] = [{**own["walls"][0], "ground": {"surface": shared["ground"]["surface"]}}]
    expected, found = (checked(data)["walls"][0]["checks"] for data in (shared, own))
    assert [(item["check"], item["status"]) for item in found] == [(item["check"], item["status"]) for item in expected]
    assert [item["utilisation"] for item in found] == pytest.approx([item["utilisation"] for item in expected])


def two_tiers(lower=None, upper=None, **ground):
    """The upper wall's base is 2 m over the lower one's, and 25 m behind its toe."""
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [25.6, 4.0], [26.0, 6.0], [40, 6.0]]
    table = {"foundation": {"soil": "sand", "allowable_bearing": None}}
    data = project(table, surface, soils={"sand": {**soil(35.0), "submerged_unit_weight": 9.0}}, ground=ground)
    (wall,) = data["walls"]
    data["walls"] = [
        {**wall, "name": "W1", **(lower or {})},
        {**wall, "name": "W2", "at": [25.0, 2.0], **(upper or {})},
    ]
    return data


@pytest.mark.parametrize("back", [1.0, 2.5])
def test_one_wall_s_water_reaches_its_neighbour_as_a_water_table_would(back):
    def upper(data):
        return [item["utilisation"] for item in checked(data, slip=False)["walls"][1]["checks"]]

    typed, tabled = two_tiers({"water": {"back": back}}), two_tiers(water_table=[[0.6, 0.0], [1.0, back], [40, back]])
    assert upper(typed) == pytest.approx(upper(tabled))
    assert upper(typed) != pytest.approx(upper(two_tiers()))


def test_a_wall_s_own_levels_stay_out_of_its_dry_cases():
    def allowed(water):
        wall = checked(two_tiers({"water": water} if water else None), slip=False)["walls"][0]
        return wall["cases"]["normal"]["allowable_bearing"]

    assert allowed({"back": 1.0}) == pytest.approx(allowed(None))


def test_an_upper_wall_s_water_stands_behind_the_lower_unless_that_is_drained():
    wet = {"water": {"front": 0.5, "back": 1.0}}
    assert load(two_tiers(upper=wet)).walls[0].water.normal[:2] == pytest.approx((0.7, 2.5))
    drained = load(two_tiers({"water": {"front": 0.0, "back": 0.0}}, wet))
    assert [drained.site.groundwater.level(x) for x in (0.0, 3.0, 30.0)] == pytest.approx([0.0, 0.0, 3.0])


def test_the_countermeasure_that_is_advised_for_piles_passes():
    path = ROOT / "samples" / "piles.toml"
    text = path.read_text(encoding="utf-8").replace("cohesion = 45.0", "cohesion = 30.0")
    found = yoheki.as_dict(yoheki.check(yoheki.load(path, text)), "en")
    (advice,) = (item["text"] for item in found["assumptions"] if item["code"] == "slip_piles_needed")
    force, x, tip = re.search(r"\((\S+) or more\), x = (\S+) and tip = (\S+);", advice).groups()
    assert (found["status"], float(x), float(tip)) == ("failed", 2.3, -14.0)
    text += f"\n[slope]\ncountermeasure = {{ force = {force}, x = {x}, tip = {tip} }}\n"
    assert yoheki.check(yoheki.load(path, text)).ok


def test_kh_of_zero_does_not_waive_an_earthquake_that_is_required():
    def seismic(height):
        surface = [[-5, 0.7], [0.6, 0.7], [1.0, height], [40, height]]
        found = checked(project({"height": height, "heel": 4.0}, surface, slope={"kh": 0.0}))["walls"][0]
        return [item["status"] for item in found["checks"] if (item["check"], item["case"]) == ("slip", "seismic")]

    assert (seismic(4.0), seismic(6.0)) == ([], ["not-checked"])
