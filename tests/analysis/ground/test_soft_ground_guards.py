"""Soft ground that a wall's own checks would miss: under works, behind a lower wall, deep down, or of unknown water."""

import math

import numpy as np
import pytest

import yoheki
from yoheki.analysis.check import check_project
from yoheki.analysis.walls import tiers as module
from yoheki.importers.soundings.report import points_in_text

from support.ground_works.improved import COLUMNS, STATICS, on_clay, on_columns
from support.lots import precast
from support.sands import FRONT, building_factor, on_sand
from support.settling import flamant, level, line_loads
from support.settling import on_clay as over_clay
from support.soundings import PILES, sounded, table
from support.walls import load, merged, project


def results_of(data):
    return check_project(load(data), slip=False)


def wall_of(data):
    return results_of(data).walls[0]


def withheld(data):
    return {check.reason.key: check.reason for check in wall_of(data).checks if check.status == "not-checked"}


def checks(wall, kind, case="normal"):
    return [check for check in wall.checks if check.kind == kind and check.case == case]


def step(wall, stage, symbol):
    stages = (own for own in wall.cases[0].stability.stages if own.name == stage)
    return next(one.value for own in stages for one in own.steps if one.symbol == symbol)


def test_firm_clay_drags_only_where_it_yields_and_floating_columns_load_the_ground_higher():
    assert not checks(wall_of(on_columns(60)), "column_drag")
    # Half of 3.3 m of fill adds 29.7 kN/m². That passes pc = 26/0.3 from 2.8 m down, by some 35 mm in all.
    yielding = wall_of(on_columns(26))
    assert 3 * 26 * math.pi < step(yielding, "column_drag", "P_drag") < 8 * 26 * math.pi
    assert (yielding.works.raft.depth, wall_of(on_columns(60)).works.raft.depth) == pytest.approx((8 * 2 / 3, 8))


def tiers(foundation, x=5.2):
    upper = {"name": "W2", "type": "l", "height": 2.5, "toe": 0.0, "heel": 1.7, "stem_top": 0.3, "base_thickness": 0.3}
    stock = project()["walls"][0]
    walls = [stock, stock | upper | {"at": [x, 3.4], "foundation": {"soil": "fill", **foundation}}]
    surface = [[-20, 0.7], [0.6, 0.7], [1.0, 4.0], [x, 4.0], [x + 0.3, 5.9], [60, 5.9]]
    return project(surface=surface, walls=walls, fill={"cliff": "firm"}, loads=[], rules={"least_surcharge": 0})


def test_a_lower_wall_takes_the_upper_ones_load_under_its_mixing_too(monkeypatch):
    seen, under = [], module.under
    monkeypatch.setattr(module, "under", lambda *given: seen.append(given[-1]) or under(*given))
    results = results_of(tiers({"mixing": {"strength": 300.0, "depth": 1.5, "width": 2.0}}))
    deep = next(own for own in seen if own.level == pytest.approx(1.9))
    (x0, q0), (x1, q1) = deep.reaction
    weight = 24 * (2 * 0.3 + 0.3 * 2.2) + 18 * 1.7 * 2.2 + 18 * 2 * 1.5
    assert (q0 + q1) * (x1 - x0) / 2 == pytest.approx(weight) == deep.weight
    assert deep.horizontal - seen[0].horizontal == pytest.approx(18 * (4.0**2 - 2.5**2) / 6, rel=1e-3)
    assert "note.carries_works" in {note.key for note in results.walls[0].notes}
    assert yoheki.as_dict(results, "ja")


def test_and_at_the_tips_of_its_piles(monkeypatch):
    seen, under = [], module.under
    monkeypatch.setattr(module, "under", lambda *given: seen.append(given[-1]) or under(*given))
    data = tiers({})
    layers = [{"thickness": 9.0, "kind": "sand", "n_value": 15, "unit_weight": 18.0}]
    data["walls"][1] = merged(data["walls"][1], {"piles": PILES | {"length": 2.5, "layers": layers}})
    results_of(data)
    (x0, q0), (x1, q1) = next(own for own in seen if own.level == pytest.approx(0.9)).reaction
    assert (q0 + q1) * (x1 - x0) / 2 == pytest.approx(24 * (2 * 0.3 + 0.3 * 2.2) + 18 * 1.7 * 2.2 + 18 * 2 * 2.5)


def test_works_over_the_lower_heel_withhold_the_ok_and_those_under_its_base_add_no_case():
    wide = {"mixing": {"strength": 300.0, "depth": 1.5, "width": 7.0}}
    assert "note.upper_works_over_heel" in withheld(tiers(wide))
    assert not any("deep" in own.case.id for own in wall_of(tiers({"columns": COLUMNS})).cases)


def test_a_given_bearing_does_not_speak_for_another_stratum_under_the_mixing():
    def mixed(given):
        weak = {"weak": {"unit_weight": 16.0, "soil_class": 3}}
        foundation = {"mixing": {"strength": 600.0, "depth": 1.0}, "allowable_bearing": given}
        ground = {"layers": [{"soil": "weak", "top": level(-0.8)}]}
        return wall_of(on_clay(150, foundation=foundation, soils=weak, ground=ground))

    alone, by_given, by_own = checks(mixed(None), "natural_soil")[0], *checks(mixed(200.0), "natural_soil")
    spread = STATICS.V / (STATICS.V / STATICS.peak + 2 * math.tan(math.radians(30))) + 16
    assert (by_given.value, by_given.limit, by_given.status) == (pytest.approx(spread), 200, "passed")
    assert (by_own.limit, by_own.status) == (alone.limit, "failed")


def test_nor_does_it_outweigh_a_sounding():
    def worst(**given):
        foundation = {"mixing": {"strength": 600.0, "depth": 0.5}, **given}
        wall = wall_of(sounded([(3.0, 1, 4, "粘性土"), (6.0, 1, 80, "粘性土")], wall={"foundation": foundation}))
        return max(check.utilisation for check in checks(wall, "natural_soil"))

    assert worst(allowable_bearing=200.0) == pytest.approx(worst())


def test_a_replacement_on_ground_known_by_its_bearing_slides_on_the_weaker_that_it_might_be():
    def replaced(bearing):
        table = {"allowable_bearing": bearing, "depth": 1.0, "width": 3.0}
        return project({"foundation": {"soil": "fill", "replacement": table}}, loads=[], rules={"least_surcharge": 0})

    assert step(wall_of(replaced(300.0)), "improved_sliding", "R_H") == pytest.approx(
        (STATICS.V + 18 * 3) * math.tan(math.radians(25))
    )
    assert step(wall_of(replaced(50.0)), "improved_sliding", "R_H") == pytest.approx(25 * 3)
    assert "note.replacement_may_slide" in withheld(replaced(20.0))


def test_a_soil_with_a_sands_friction_is_judged_whatever_its_cohesion():
    found = wall_of(on_sand(sand={"cohesion": 25.0, "friction_angle": 30.0})).liquefaction
    assert found.sides["front"][0].outcomes[0].least_factor == pytest.approx(building_factor(7.5, 5), rel=1e-2)
    assert not wall_of(on_sand(fines=None, sand={"cohesion": 25.0, "friction_angle": 15.0})).liquefaction.liquefies


def test_loose_sand_needs_a_word_on_its_water():
    def sand(turns, title="", dry=False):
        rows = [(3.0, 1, turns, "砂質土"), (6.0, 1, turns, "砂質土")]
        return withheld(sounded(rows, soundings={"text": f"{title}\n{table(rows)}"}, ground={"dry": dry}))

    key = "note.loose_sand_no_water"
    assert key in sand(119) and key not in sand(120)  # N = 2 + 0.067 Nsw reaches 10
    assert key not in sand(80, dry=True) | sand(80, "孔内水位 なし")
    assert key in sand(80, "孔内水位 不明") and key in sand(80, "孔内水位 なし（孔壁崩壊）")
    log = {"collar": FRONT, "text": "深度,土質,N\n1.3,細砂,8\n2.3,細砂,9\n3.3,粘土,20"}
    logged = merged(on_sand(water=None, asked=False), {"ground": {"layers": None, "boring": log}})
    assert key in withheld(logged) and key not in withheld(merged(logged, {"ground": {"dry": True}}))


def test_clay_that_is_not_soft_is_screened_by_its_stress_beyond_yield():
    def on(c, bottom):
        return over_clay(clay={"unconfined_strength": 2.0 * c}, bottom=bottom)

    z = np.arange(2.05, 12.0, 0.1)
    initial = 18 * 2.7 + 16 * (z - 2)
    added = flamant(line_loads(), 3.0, z)[0]
    beyond = np.maximum(initial + added - np.maximum(26 / 0.3, 1.2 * initial), 0)
    rough = 1000 * 0.1 * beyond.sum() / (80 * 26)
    reason = withheld(on(26, 12.0))["note.clay_yields"]
    assert dict(reason.arguments)["rough"] == pytest.approx(rough, rel=0.05)
    assert "note.clay_yields" not in withheld(on(26, 3.0)) | withheld(on(60, None))


def test_a_certified_base_that_is_not_rigid_loads_its_columns_more():
    def standing(modulus):
        columns = {"diameter": 0.8, "length": 3.0, "rows": 3, "pitch": 1.0, "strength": 900.0, "modulus": modulus}
        data = precast({"コンクリート強度": 30}, wall={"foundation": {"columns": columns}})
        del data["walls"][0]["foundation"]["allowable_bearing"]
        return wall_of(data)

    rigid, flexible = standing(20_000.0), standing(200_000.0)
    steps = {one.symbol: one.value for own in flexible.stages if own.name == "improved_rigidity" for one in own.steps}
    assert steps["beta_lambda"] > 1 and not any(check.kind == "base_rigidity" for check in flexible.checks)
    ratio = step(flexible, "column_bearing", "N_col") / step(rigid, "column_bearing", "N_col")
    assert ratio == pytest.approx(steps["beta_lambda"])


@pytest.mark.parametrize("row", ["1.00,0,打撃", ",,打撃貫入", "1.00,打撃,"])
def test_a_row_driven_by_blows_does_not_sink(row):
    text = f"深さ,Wsw,Nsw,記事\n0.25,1.00,60,\n0.50,{row}\n0.75,1.00,0,打撃なし"
    _, struck, sunk = (reading.sounded for reading in points_in_text(text)[0].readings)
    assert (struck.load, struck.turns, struck.sinks, sunk.sinks) == (1.0, 60, False, True)
