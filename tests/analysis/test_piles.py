"""Walls on piles, from the project file to the verdicts and the outputs."""

import math
import subprocess
import sys
import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

import yoheki
from yoheki.analysis.check import check_project
from yoheki.exporters.document.model import Figure, Lines
from yoheki.exporters.outputs import sheets
from yoheki.exporters.report import compose_report

from support.examples import one_in
from support.printed import by_hand, overlaps
from support.walls import ROOT, load, merged, numbers, verdicts


def sample(name):
    return tomllib.loads((ROOT / "samples" / f"{name}.toml").read_text(encoding="utf-8"))


SAMPLE = sample("piles")
SAMPLE["walls"][0]["piles"]["layers"][0] |= {"n_value": 4, "cohesion": 30.0}  # as the hand calculations have it
HOLLOW = {"concrete": None, "hoops": None, "method": "driven", "tip_resistance": 4000.0, "plug": 1500.0}
HOLLOW |= {"diameter": 0.6, "bars": "12-D19", "rows": [{"x": 0.7, "count": 6}, {"x": 3.9, "count": 6}]}
PIPE = {**HOLLOW, "type": "steel", "thickness": 12.0, "grade": "SKK400", "bar_depth": 60}
PHC = {**HOLLOW, "type": "precast", "thickness": 90.0, "prestress": 8.0, "bar_depth": 130}


def layer(thickness, kind, n, **more):
    return {"thickness": thickness, "kind": kind, "n_value": n, "unit_weight": 18.0, **more}


def project(piles=None, wall=None, **changes):
    return merged(SAMPLE, {"walls": [merged(SAMPLE["walls"][0], {"piles": piles or {}, **(wall or {})})], **changes})


def run(*arguments, **changes):
    """The wall's own checks. Global slip takes no help from piles, and fails on this clay."""
    return yoheki.as_dict(check_project(load(project(*arguments, **changes)), slip=False), "en")["walls"][0]


def found(wall, kind, case="normal"):
    """The worst check of a kind."""
    checks = (item for item in wall["checks"] if item["check"] == kind and item["case"] in (case, None))
    return max(checks, key=lambda item: math.inf if item["utilisation"] is None else item["utilisation"])


@st.composite
def foundations(draw):
    places = draw(st.lists(st.sampled_from([0.6, 1.7, 2.8, 4.0]), min_size=1, max_size=4, unique=True))
    soils = st.tuples(st.floats(2, 6), st.sampled_from(["sand", "clay"]), st.floats(1, 30))
    return {
        **draw(st.sampled_from([{}, PIPE, PHC])),
        "rows": [{"x": x, "count": draw(st.integers(2, 7))} for x in places],
        "head": draw(st.sampled_from(["fixed", "hinged"] if len(places) > 1 else ["fixed"])),
        "tip": draw(st.sampled_from(["hinged", "free", "fixed"])),
        "layers": [*(layer(*soil) for soil in draw(st.lists(soils, max_size=3))), layer(30.0, "gravel", 50)],
    }


@one_in(2)
@given(foundations(), st.floats(0, 2.5), st.sampled_from(["road", "takuchi"]))
def test_the_reactions_balance_the_loads(piles, water, standard):
    wall = run(piles, {"water": {"back": water}}, standard=standard)
    rows = wall["piles"]["rows"]
    count = sum(row["count"] for row in rows)
    for name, case in wall["cases"].items():
        group = wall["piles"]["cases"][name]
        forces = [(N * row["count"], row["x"]) for N, row in zip(group["axial"], rows, strict=True)]
        assert sum(N for N, _ in forces) == pytest.approx(10 * case["vertical"])
        assert count * group["head_shear"] == pytest.approx(10 * case["horizontal"])
        about_toe = sum(N * x for N, x in forces) - count * group["head_moment"]
        assert about_toe == pytest.approx(10 * (case["resisting_moment"] - case["overturning_moment"]))
        along = group["along"][piles["head"]]
        assert (along["shear"][0], along["moment"][0], along["deflection"][0]) == pytest.approx(
            (group["head_shear"], group["head_moment"], group["displacement"]), abs=1e-7
        )


@pytest.mark.parametrize("standard", ["road", "takuchi", "maff-canal"])
def test_piles_alone_are_checked_in_every_case(standard):
    wall = run(standard=standard)
    for name in wall["cases"]:
        kinds = {item["check"] for item in wall["checks"] if item["case"] == name}
        assert kinds >= {"pile_push", "pile_pull", "pile_shift", "pile_concrete", "pile_shear", "head_punching"}
        assert not kinds & {"sliding", "bearing", "overturning", "eccentricity"}


def test_weak_ground_under_the_base_is_not_asked_to_bear():
    soils = {"mud": {"unit_weight": 15.0, "friction_angle": 0.0, "cohesion": 10.0}}
    mud = {"soil": "mud", "outline": [[-20, 0], [20, 0], [20, -3], [-20, -3]]}
    layers = [layer(3.0, "clay", 2), *SAMPLE["walls"][0]["piles"]["layers"][1:]]
    wall = run({"layers": layers, "bars": "32-D19"}, soils=soils, ground={"layers": [mud]})
    assert {item["check"] for item in wall["checks"]} == {"pile_drag", *(item["check"] for item in run()["checks"])}
    assert wall["ok"]


def dragged(piles=None, **clay):
    """Through 2 m of sand and 8 m of soft clay, and 4 m into gravel; the water is 1 m under the base."""
    soft = layer(8.0, "clay", 2, cohesion=20.0, **clay)
    layers = [layer(2.0, "sand", 20), soft, layer(9.0, "gravel", 50)]
    return [item for item in run({"layers": layers, **(piles or {})})["checks"] if item["check"] == "pile_drag"]


def test_settling_ground_hangs_on_a_pile():
    """The sand gives 5N and the clay its cohesion. Under them the gravel holds with 200 and 5000 kN/m²."""
    area, check, coated = math.pi / 4, dragged()[0], dragged(negative_friction=0.0)[0]
    soil, pile = area * 4 * (18 - 9.8), area * (14 * 24.5 - 13 * 9.8)
    assert check["limit"] == pytest.approx((5000 * area + math.pi * 4 * 200 - soil) / 1.5 + soil - pile, rel=1e-3)
    assert check["value"] - coated["value"] == pytest.approx(math.pi * 8 * 20)
    bare = run({"layers": [layer(2.0, "sand", 20), layer(8.0, "clay", 2, cohesion=20.0), layer(9.0, "gravel", 50)]})
    push = next(item for item in bare["checks"] if item["check"] == "pile_push" and item["case"] == check["case"])
    assert coated["value"] >= push["value"] + math.pi * 2 * 100 - 1e-6
    assert {item["case"] for item in dragged()} <= {case for case in bare["cases"] if case.startswith("normal")}


def test_the_drag_is_held_to_the_strength_of_a_pipe():
    steel = math.pi / 4 * (0.598**2 - 0.576**2)
    weight = steel * (14 * 77 - 13 * 9.8) + (math.pi * 0.09 - steel) * (14 * 18 - 13 * 9.8)
    check = dragged({**PIPE, "tip_resistance": 20_000.0})[0]
    assert check["limit"] == pytest.approx(1.4 * 140e3 * steel - weight, rel=1e-3)


@pytest.mark.parametrize(("support", "n"), [("friction", 50), ("end-bearing", 29)])
def test_a_tip_that_does_not_count_spares_the_shaft_none_of_the_drag(support, n):
    """28 m of sand hangs with 10N/3 and 2 m of clay with its cohesion, on a pipe of 400 by 9 mm that has lost 1 mm."""
    layers = [layer(28.0, "sand", 20), layer(2.0, "clay", 3, cohesion=40.0), layer(8.0, "sand", n)]
    pipe = {**PIPE, "diameter": 0.4, "thickness": 9.0, "length": 34.0, "support": support, "layers": layers}
    wall = run({**pipe, "tip_resistance": None if support == "friction" else 15_000.0})
    check, steel = found(wall, "pile_drag"), math.pi / 4 * (0.398**2 - 0.382**2)
    weight = steel * (34 * 77 - 33 * 9.8) + (math.pi * 0.04 - steel) * (34 * 18 - 33 * 9.8)
    assert wall["piles"]["cases"]["normal"]["tip_capacity"] == 0
    drag = math.pi * 0.4 * (28 * 200 / 3 + 2 * 40)
    assert check["value"] == pytest.approx(found(wall, "pile_push")["value"] + drag, rel=0.02)
    assert check["limit"] == pytest.approx(1.4 * 140e3 * steel - weight, rel=1e-3)
    assert check["status"] == "failed"


def test_the_ground_is_not_asked_to_hold_the_drag_on_a_friction_pile():
    """The limit is the shaft's: 1.4 times 6.5 N/mm² on its section, less its weight."""
    area = math.pi / 4
    assert dragged({"support": "friction"})[0]["limit"] == pytest.approx(area * (1.4 * 6500 - 14 * 24.5 + 13 * 9.8))


def test_capacity_by_hand():
    area, girth = math.pi / 4, math.pi
    skin = girth * (3 * 30 + 5 * 50 + 4.5 * 80 + 1.5 * 200)
    soil = area * (3 * 16 + 5 * 18 + 4.5 * 17 + 1.5 * 20 - 13 * 9.8)
    weight = area * (14 * 24.5 - 13 * 9.8)
    cases = run()["piles"]["cases"]
    for name, push, pull in (("normal", 3, 6), ("seismic", 2, 3)):
        assert cases[name]["allowable_push"] == pytest.approx((5000 * area + skin - soil) / push + soil - weight)
        assert cases[name]["allowable_pull"] == pytest.approx(skin / pull + weight)
    friction = run({"support": "friction"})["piles"]["cases"]["normal"]
    assert friction["allowable_push"] == pytest.approx((skin - soil) / 4 + soil - weight)


def test_an_unknown_water_level_is_the_worse_for_both_push_and_pull():
    unknown, *known = (run({"water_depth": depth})["piles"]["cases"]["normal"] for depth in (None, 0.0, 6.0, 99.0))
    for key in ("allowable_push", "allowable_pull"):
        assert unknown[key] == pytest.approx(min(case[key] for case in known))


def test_a_liquefying_layer_is_lost_in_earthquakes_only():
    layers = [layer(4.0, "sand", 8, seismic_factor=0.0), layer(20.0, "sand", 40)]
    normal, seismic = (run({"layers": layers})["piles"]["cases"][name] for name in ("normal", "seismic"))
    assert (normal["skin_friction"], seismic["skin_friction"]) == ([40, 200], [0, 200])
    assert seismic["subgrade_coefficients"] == pytest.approx([0, 2 * normal["subgrade_coefficients"][1]])


def test_the_soil_on_the_toe_loads_the_piles_whatever_the_standard_says():
    counted, left_out = (run(rules={"front_soil_weight": flag})["cases"]["seismic"] for flag in (True, False))
    for key in ("vertical", "horizontal", "resisting_moment"):
        assert left_out[key] == pytest.approx(counted[key])


def test_the_slabs_by_hand():
    wall = run()
    group, case = wall["piles"]["cases"]["normal"], wall["cases"]["normal"]
    (front, rear), sections = (0.4 * N for N in group["axial"]), case["sections"]
    slab = 24.5 * 1.1
    assert sections["toe-root"]["moment"] == pytest.approx(front * 0.4 - slab * 1.4**2 / 2)
    assert sections["toe-root"]["tension_face"] == "bottom"
    load = slab + 19 * 4.9 + 10
    assert case["earth_pressure"]["vertical"] == pytest.approx(0, abs=1e-9)
    assert sections["heel-root"]["moment"] == pytest.approx(abs(load * 2.6**2 / 2 - rear * 1.6))
    assert sections["heel-shear"]["shear"] == pytest.approx(abs(load * 2.05 - rear))
    couple = 0.4 * (group["head_moment"] - 0.55 * group["head_shear"])
    heads = sections["heel-heads"]
    cut = heads["from_root"]
    lifted = rear * (max(2.1 - cut, 0) ** 2 - max(1.1 - cut, 0) ** 2) / 2
    expected = load * (2.6 - cut) ** 2 / 2 - lifted + couple * (cut <= 1.6 + 1e-9)
    assert heads["moment"] == pytest.approx(abs(expected))
    assert sections["toe-piles"]["moment"] == pytest.approx(group["axial"][0] * 2.5 / 10 / 2.3)


def test_the_shear_just_beyond_a_pile_is_checked():
    """The long tip of the heel hangs on the rear row, whose reaction hides that shear from the root."""
    bars = {"base_top": "D32@125", "base_bottom": "D32@125"}
    wall = run({"rows": [{"x": 0.6, "count": 4}, {"x": 3.1, "count": 4}]}, {"bars": bars})
    shears = [item["shear"] for name, item in wall["cases"]["normal"]["sections"].items() if name.startswith("heel")]
    assert max(shears) >= 0.999 * (24.5 * 1.1 + 19 * 4.9 + 10) * 1.5


def test_a_pile_centred_just_short_of_the_shear_section_still_shears_it():
    bars = {"base_top": "D32@125", "base_bottom": "D32@125"}
    wall = run({"rows": [{"x": 0.86, "count": 4}, {"x": 3.6, "count": 4}]}, {"bars": bars})
    front, section = wall["piles"]["cases"]["normal"]["axial"][0], wall["cases"]["normal"]["sections"]["toe-heads"]
    assert section["from_root"] == pytest.approx(0.55)
    assert section["shear"] == pytest.approx(0.49 * 0.4 * front - 24.5 * 1.1 * 0.85)


@pytest.mark.parametrize(
    "shape", [{"type": "l", "toe": None, "heel": 4.0}, {"type": "reverse-l", "toe": 4.0, "heel": None}]
)
def test_a_wall_with_one_slab_stands_on_piles(shape):
    toe = shape["toe"] or 0.0
    wall = run({}, shape, ground={"surface": [[-12.0, 1.6], [toe, 1.6], [toe + 0.4, 6.0], [20.0, 6.0]]})
    assert found(wall, "head_anchorage")["value"] == pytest.approx(1100 - 150 - 80)
    slab = "toe" if toe else "heel"
    assert {f"{slab}-root", f"{slab}-heads", f"{slab}-piles"} <= set(wall["cases"]["seismic"]["sections"])


def test_a_wall_that_faces_the_other_way_has_the_same_piles():
    surface = [[4.6 - x, y] for x, y in SAMPLE["ground"]["surface"][::-1]]
    mirrored = run({}, {"facing": "right", "at": [4.6, 0.0]}, ground={"surface": surface})
    assert numbers(mirrored["piles"]) == pytest.approx(numbers(run()["piles"]), abs=1e-6)


def test_the_head_and_the_rigidity_by_hand():
    wall = run()
    group = wall["piles"]["cases"]["normal"]
    N, S = max(group["axial"]) / 1000, group["head_shear"] / 1000
    k = wall["piles"]["axial_spring"] * 8 / 46
    expected = {
        "head_bearing": (N / (math.pi / 4), 7.2),
        "head_punching": (N / (math.pi * 2.0 * 1.0), 0.9),
        "head_side_bearing": (S / 0.1, 7.2),
        "head_side_punching": (S / (0.5 * 2.2), 0.9),
        "head_anchorage": (1100 - 150 - 80, 200 * 286.5 / (1.6 * 60) + 190),
        "base_rigidity": ((3 * k / (2.5e7 * 1.1**3)) ** 0.25 * 2.6, 1.0),
    }
    for kind, pair in expected.items():
        assert (found(wall, kind)["value"], found(wall, kind)["limit"]) == pytest.approx(pair), kind
    assert found(wall, "head_punching", "seismic")["limit"] == 0.9


def design_forces(wall, name):
    group = wall["piles"]["cases"][name]
    return group["axial"], group["along"]["hinged"]["peak_moment"], group["head_shear"]


def test_a_steel_pipe_by_hand():
    wall = run({**PIPE, "head": "hinged"})
    axial, M, S = design_forces(wall, "normal")
    area, Z = math.pi * (598**2 - 576**2) / 4, math.pi * (598**4 - 576**4) / (32 * 598)
    assert found(wall, "pile_pipe")["value"] == pytest.approx(1e3 * max(axial) / area + 1e6 * M / Z)
    assert found(wall, "pile_shear")["value"] == pytest.approx(2e3 * S / area)
    assert [found(wall, "pile_pipe", name)["limit"] for name in ("normal", "seismic")] == [140, 210]
    assert wall["piles"]["axial_spring"] == pytest.approx((0.014 * 14 / 0.6 + 0.72) * area * 200 / 14)


def test_a_prestressed_pile_by_hand():
    wall = run({**PHC, "head": "hinged", "prestress": 4.0})
    axial, M, _ = design_forces(wall, "seismic")
    area, Z = math.pi * (600**2 - 420**2) / 4, math.pi * (600**4 - 420**4) / (32 * 600)
    assert found(wall, "pile_concrete", "seismic")["value"] == pytest.approx(4 + 1e3 * max(axial) / area + 1e6 * M / Z)
    tension = found(wall, "pile_tension", "seismic")
    assert (tension["value"], tension["limit"]) == pytest.approx((1e6 * M / Z - 4 - 1e3 * min(axial) / area, 3.0))
    assert found(wall, "pile_tension")["limit"] == 0


def test_quantities_by_hand():
    totals = {item["item"]: item["total"] for item in run()["quantities"]}
    assert totals["pile_cast-in-place"] == pytest.approx(8 * 14.1)
    assert totals["pile_concrete"] == pytest.approx(8 * 14.1 * math.pi / 4)
    assert totals["pile_bars"] == pytest.approx(8 * 24 * 2.25 * (14 + 1.02 + 40 * 0.019))
    assert totals["pile_hoops"] == pytest.approx(8 * 95 * 1.56 * 2.95)
    pipe = next(item["total"] for item in run(PIPE)["quantities"] if item["item"] == "pile_pipe")
    assert pipe == pytest.approx(12 * 14.1 * 0.02466 * 12 * 588, rel=1e-3)  # 0.02466·t·(D − t) kg/m


SOFT = [layer(12.0, "clay", 1), layer(9.0, "gravel", 50)]
NEAR_STEM = {"rows": [{"x": 1.6, "count": 4}, {"x": 4.0, "count": 4}]}
STEEP = {"surface": [[-30.0, -2.0], [-6.0, -2.0], [-2.0, 1.6], [1.4, 1.6], [1.8, 6.0], [20.0, 6.0]]}


@pytest.mark.parametrize(
    ("kind", "piles", "wall"),
    [
        ("pile_push", {"support": "friction", "layers": [layer(20.0, "sand", 5)]}, {}),
        ("pile_shift", {**PIPE, "layers": SOFT}, {}),
        ("pile_bars", {"bars": "6-D13"}, {}),
        ("head_bars", {"bars": "6-D13"}, {}),
        ("head_anchorage", {"bars": "16-D32"}, {}),
        ("head_plug", {**PIPE, "plug": 400.0}, {}),
        ("head_side_punching", {"rows": [{"x": 0.55, "count": 4}, {"x": 3.6, "count": 4}]}, {}),
        ("pile_tension", {**PHC, "prestress": 1.0}, {}),
        ("base_rigidity", {}, {"base_thickness": 0.6}),
        (
            "pile_pull",
            {
                **PIPE,
                "rows": [{"x": 3.0, "count": 6}, {"x": 4.2, "count": 6}],
                "head": "hinged",
                "layers": [layer(20.0, "sand", 20, skin_friction=5.0)],
            },
            {},
        ),
    ],
)
def test_a_weak_design_fails(kind, piles, wall):
    result = run(piles, wall)
    assert "failed" in verdicts(result, kind)
    assert not result["ok"]


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("piles", {"piles": {"length": 6.0}}),
        ("slabs", {"piles": {"layers": [layer(20.0, "clay", 0)]}}),
        ("pile_group", {"piles": NEAR_STEM}),
        ("pile_buckling", {"piles": {**PIPE, "thickness": 6.0}}),
        ("pile_ground", {"ground": STEEP}),
        ("pile_ground", {"wall": {"front_channel": {"depth": 2.5}}}),
        ("slabs", {"wall": {"type": "counterfort", "counterforts": {"spacing": 3.0, "thickness": 0.5}}}),
    ],
)
def test_what_is_beyond_the_method_is_not_checked(kind, changes):
    results = check_project(load(project(**changes)), slip=False)
    assert "not-checked" in {check.status for check in results.checks if check.kind == kind}
    assert not results.ok
    assert compose_report(results, "ja").blocks and sheets(results, "ja")


def test_the_remedies_that_are_named_work():
    assert verdicts(run({"length": 13.0, "tip_resistance": 3000.0}), "pile_push") == {"passed"}
    assert verdicts(run({"length": 8.0, "axial_spring": 2e5}), "pile_shift") == {"passed"}
    layers = [layer(2.0, "sand", 20, lateral_factor=0.0), layer(20.0, "gravel", 50)]
    wall = run({"layers": layers}, ground=STEEP)
    assert not verdicts(wall, "pile_ground")
    assert wall["piles"]["cases"]["normal"]["subgrade_coefficients"][0] == 0


def test_close_piles_have_softer_ground():
    wide, close = (run(piles)["piles"]["cases"]["normal"]["subgrade_coefficients"] for piles in ({}, NEAR_STEM))
    assert close == pytest.approx([0.98 * k for k in wide])


@pytest.mark.parametrize(
    ("piles", "wall", "place", "words"),
    [
        ({"rows": [{"x": 4.3, "count": 4}]}, {}, "piles.rows[1].x", "does not fit"),
        ({"rows": [{"x": 1.0, "count": 40}]}, {}, "piles.rows[1].count", "9 at the most"),
        ({"rows": [{"x": 1.5, "count": 4}, {"x": 1.0, "count": 4}]}, {}, "piles.rows[1].x", "apart"),
        ({"rows": [{"x": 2.0, "count": 4}], "head": "hinged"}, {}, "piles.head", "Add a row"),
        ({"length": 30.0}, {}, "piles.layers", "add up to 18.50"),
        ({"diameter": 1000.0}, {}, "piles.diameter", "4"),
        ({"hoops": None}, {}, "piles.hoops", "missing"),
        ({"hoops": "thick"}, {}, "piles.hoops", "thick"),
        ({"prestress": 4.0}, {}, "piles.prestress", "Remove"),
        ({"bars": "D22@100"}, {}, "piles.bars", "4-D25"),
        ({"bars": "2-D22"}, {}, "piles.bars", "at least 4"),
        ({"bar_depth": 480}, {}, "piles.bar_depth", "no room"),
        ({"concrete": 40}, {}, "piles.concrete", "40"),
        ({"method": "driven"}, {}, "piles.method", "cast-in-place"),
        ({**PIPE, "method": None}, {}, "piles.method", "vibro"),
        ({**PIPE, "tip_resistance": None}, {}, "piles.tip_resistance", "site investigation"),
        ({**PIPE, "method": "screw"}, {}, "piles.layers[1].skin_friction", "site investigation"),
        ({**PIPE, "grade": "SS400"}, {}, "piles.grade", "SKK400"),
        ({**PIPE, "corrosion": 10.0, "thickness": 9.0}, {}, "piles.thickness", "over 10"),
        ({**PHC, "bar_depth": 60}, {}, "piles.bar_depth", "inside"),
        ({}, {"bars": {"centre_depth": 80}}, "bars.centre_depth", "150"),
        ({}, {"key": {"height": 0.5, "width": 0.5, "from_toe": 2.0}}, "piles", "level base"),
        ({}, {"base_thickness": 0.2}, "piles", "thicker"),
    ],
)
def test_bad_input_names_its_place_and_remedy(piles, wall, place, words):
    with pytest.raises(yoheki.InputError) as caught:
        load(project(piles, wall))
    assert f"walls[1].{place}: " in caught.value.render("en")
    assert words in caught.value.render("en")


@pytest.mark.parametrize("name", ["gravity", "masonry", "block"])
def test_piles_under_a_plain_wall_are_refused(name):
    data = sample(name)
    data["walls"][0]["piles"] = SAMPLE["walls"][0]["piles"]
    with pytest.raises(yoheki.InputError) as caught:
        load(data)
    assert "walls[1].piles: Piles can stand only under a reinforced" in caught.value.render("en")


def test_a_lower_wall_and_global_slip_take_no_help_from_piles():
    tee = {"type": "inverted-t", "height": 3.0, "toe": 0.6, "heel": 2.0, "stem_top": 0.4, "base_thickness": 0.6}
    surface = [[-10, 0.8], [0.6, 0.8], [1.0, 3.0], [4.6, 3.0], [5.0, 5.2], [30, 5.2]]
    rows = [{"x": 0.5, "count": 4}, {"x": 2.5, "count": 4}]

    like_the_fill = layer(20.0, "sand", 15, unit_weight=19.0)  # φ = 15 + √(15·15)

    def site(**more):
        walls = [{**tee, "name": "low"}, {**tee, "name": "up", "at": [4.0, 2.2], **more}]
        slope = {"circle": {"centre": [1.0, 8.0], "radius": 9.5}}
        changes = {"walls": walls, "ground": {"surface": surface}, "slope": slope, "rules": {"front_soil_weight": True}}
        return yoheki.as_dict(yoheki.check(load(merged(SAMPLE, changes))))

    dry = {**PIPE, "rows": rows, "layers": [like_the_fill], "water_depth": None}  # the piles' water is the site's too
    spread, piled = site(), site(piles=merged(SAMPLE["walls"][0]["piles"], dry))
    for name, case in spread["walls"][0]["cases"].items():
        assert piled["walls"][0]["cases"][name]["horizontal"] == pytest.approx(case["horizontal"])
    for name, methods in spread["slope"]["cases"].items():
        for method, found in methods.items():
            assert piled["slope"]["cases"][name][method]["factor"] == pytest.approx(found["factor"], rel=1e-4)
    assert {"carries", "pile_upper_wall", "pile_slip"} <= {item["code"] for item in piled["assumptions"]}


@pytest.fixture(scope="module", params=[{}, PIPE, {**PHC, "head": "hinged"}], ids=["cast", "pipe", "phc"])
def results(request):
    return yoheki.check(load(project(request.param, {"length": 10.0 if request.param else 10.5})))


@pytest.mark.parametrize("language", ["ja", "en"])
def test_every_type_gets_a_true_report_and_tidy_sheets(results, language):
    blocks = compose_report(results, language).blocks
    for line in (line for block in blocks if isinstance(block, Lines) for line in block.lines if len(line.terms) == 4):
        printed = line.terms[3].text.split()[0].replace("−", "-").rstrip("°")
        digit = 10.0 ** -len(printed.partition(".")[2])
        assert by_hand(line.terms[2]) == pytest.approx(float(printed), rel=0.01, abs=2 * digit), line.name
    drawn = sheets(results, language)
    assert {sheet.box for sheet in drawn} == {(10, 10, 410, 287)}
    for drawing in (*drawn, *(item for block in blocks if isinstance(block, Figure) for item in block.drawings)):
        assert overlaps(drawing) == []


def test_a_wall_without_piles_does_not_import_their_analysis():
    code = "import sys, yoheki; yoheki.as_dict(yoheki.check(sys.argv[1])); print(*sys.modules)"
    command = [sys.executable, "-c", code, str(ROOT / "samples" / "l-wall.toml")]
    modules = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout.split()
    assert "yoheki.analysis.walls.cantilever" in modules
    assert not {"yoheki.analysis.piles", "yoheki.importers.project.piles", "yoheki.exporters.json.piles"} & set(modules)


SITE_SOILS = {
    "clay": {"unit_weight": 16.0, "unconfined_strength": 60.0},
    "sand": {"unit_weight": 18.0, "friction_angle": 25.0},
    "stiff": {"unit_weight": 17.0, "unconfined_strength": 100.0},
    "gravel": {"unit_weight": 20.0, "friction_angle": 35.0},
}
LOG = [("clay", 0.0), ("sand", 3.0), ("stiff", 8.0), ("gravel", 12.5)]  # the sample's own layers


@pytest.mark.parametrize(
    ("log", "depths"),
    [
        (LOG, []),
        ([*LOG[:3], ("gravel", 12.7)], []),
        ([("gravel", 0.0)], []),
        ([*LOG[:3], ("gravel", 15.0)], ["12.50 to 15.00"]),
        ([*LOG, ("clay", 16.0)], ["16.00 to 17.00"]),
        ([*LOG, ("clay", 17.0)], []),
        ([LOG[0], *LOG[2:]], ["3.00 to 8.00"]),
    ],
)
def test_the_piles_layers_may_not_be_better_than_the_sites(log, depths):
    layers = [{"soil": soil, "top": [[0, -depth], [9, -depth]]} for soil, depth in log]
    wall = run(soils=SITE_SOILS, ground={"layers": layers})
    reasons = [item["reason"] for item in wall["checks"] if item["check"] == "pile_layers"]
    assert [reason[5:].split(" m ")[0] for reason in reasons] == depths
    open_kinds = {item["check"] for item in wall["checks"] if item["status"] != "passed"}
    if log[-1] == ("clay", 17.0):  # the layers agree, but endless clay under the tips asks for data on settlement
        assert open_kinds == {"settlement_data"}
    else:
        assert wall["ok"] == (not depths)


@pytest.mark.parametrize(("level", "expected"), [(-0.2, {"not-checked"}), (-1.0, set()), (-4.0, set())])
def test_the_piles_water_may_not_be_deeper_than_the_sites(level, expected):
    assert verdicts(run(ground={"water_table": [[0, level], [9, level]]}), "pile_layers") == expected
