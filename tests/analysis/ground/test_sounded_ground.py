"""What soundings make of the ground under a wall, and of its bearing."""

import os
import random

import pytest

from yoheki.analysis.check import check_project
from yoheki.analysis.core.context import Study
from yoheki.analysis.stability.bearing_tests import mean_readings
from yoheki.errors import InputError

from support.soundings import SURFACE, WALL, sounded
from support.walls import load, project

EXAMPLES = int(os.environ.get("YOHEKI_EXAMPLES", "3"))
FIRM = [(1.0, 1, 40), (2.0, 1, 400), (3.0, 1, 100), (6.0, 1, 60)]


def result(data):
    return check_project(load(data), slip=False).walls[0]


def bearing(data):
    return next(check for check in result(data).checks if check.kind == "bearing")


def withheld(data):
    return {check.reason.key for check in result(data).checks if check.status == "not-checked"}


def test_strata_have_inadas_n_and_strength():
    rows = [(1.0, 1, 20, "粘性土"), (2.0, 0.5, 0, "粘性土"), (6.0, 1, 150, "砂質土")]
    bands = load(sounded(rows)).walls[0].ground.soil_map.column(1.0, 0.0, -5.0)
    assert [band.top for band in bands] == [0.0, -0.5, -1.5]
    found = [value for soil, _, _ in bands for value in (soil.n_value, soil.cohesion, soil.friction_angle)]
    assert found == pytest.approx([4.0, 30, 0, 1.5, 11.25, 0, 12.05, 0, 15 + (15 * 12.05) ** 0.5])
    assert [band.soil.sounded.sinks for band in bands] == [False, True, False]


def test_a_soil_that_is_not_stated_is_the_weaker_where_it_lies():
    """qu/2 is 37.5 kN/m², which sand of φ 25° has under 80 kN/m²: 4.5 m of soil."""
    soils = load(sounded([(1.0, 1, 40), (3.5, 1, 41), (4.0, 1, 40), (7.0, 1, 41), (8.0, 1, 40)])).site.soil_map
    for x, angles in ((1.0, [25, 0, 0]), (-1.0, [25, 25, 0])):
        found = [soils.column(x, level, level - 0.1)[0].soil for level in (-0.1, -3.1, -7.0)]
        assert [soil.friction_angle for soil in found] == angles
        assert [soil.n_value for soil in found] == pytest.approx([2 + 0.067 * 40] * 3)


def test_the_bearing_is_from_the_two_metres_under_the_base_at_the_worst_point():
    assert bearing(sounded(FIRM)).limit == pytest.approx(30 + 0.6 * (0.5 * 40 + 150 + 0.5 * 100) / 2)
    assert bearing(sounded(FIRM, [(2.0, 1, 200), (6.0, 1, 8)], [(3, 1, 90), (6, 1, 90)])).limit == 84
    assert bearing(sounded(FIRM, soundings={"level": 1.0})).limit == pytest.approx(30 + 0.6 * (150 + 100) / 2)


def test_a_point_speaks_for_the_walls_near_it():
    def limit(**second):
        points = [{"name": "1", "x": 0.0}, {"name": "No.2", **second}]
        return bearing(sounded(FIRM, [(3, 1, 50), (6, 1, 50)], soundings={"points": points})).limit

    assert [limit(), limit(x=6.9), limit(x=7.1), limit(x=7.1, walls=["W1"]), limit(used=False)] == [60, 60, 96, 60, 96]


@pytest.mark.parametrize("rows", [FIRM, [(1.0, 1, 40), (1.5, 0.75, 0), (6.0, 1, 80)]])
def test_one_point_described_either_way_gives_one_result(rows):
    data = project(WALL, SURFACE)
    data["walls"][0]["foundation"] = {"friction": 0.5, "sounding": [[depth - 0.5, *rest] for depth, *rest in rows]}
    typed, pasted = result(data), result(sounded(rows))
    assert typed.checks == pasted.checks
    assert typed.strata == pasted.strata


def test_a_mirrored_site_on_survey_levels_gives_the_same():
    data = sounded(FIRM, soundings={"level": 100.5, "points": [{"name": "1", "x": -1.0}]})
    data["ground"]["surface"] = [[-x, y + 100] for x, y in reversed(SURFACE)]
    data["walls"][0] |= {"facing": "right", "at": [0.0, 100.0]}
    values = [[check.utilisation or 0 for check in result(one).checks] for one in (data, sounded(FIRM))]
    assert values[0] == pytest.approx(values[1])


def test_each_of_two_tiers_reads_under_its_own_base():
    rows = [(2.0, 1, 40), (4.0, 1, 80), (9.0, 1, 120)]
    data = sounded(rows, soundings={"level": 2.5})
    data["ground"]["surface"][-1:] = [[6.5, 1.8], [6.75, 3.1], [30, 3.1]]
    data["walls"].append(data["walls"][0] | {"name": "W2", "at": [6.0, 1.3]})
    tiers = load(data)
    means = [mean_readings(Study(wall, tiers.standard.rules))[0].turns for wall in tiers.walls]
    assert means == pytest.approx([(1.5 * 80 + 0.5 * 120) / 2, (0.8 * 40 + 1.2 * 80) / 2])
    assert [tiers.site.soil_map.column(x, 1.2, 1.1)[0].soil.n_value for x in (1.0, 7.0)] == [None, 4.68]


def test_soundings_that_do_not_cover_the_ground_withhold_the_ok():
    short = [(2.4, 1, 100)]
    assert bearing(sounded(short)).reason.key == "note.sounding_ends"
    assert withheld(sounded(FIRM, short)) == {"note.sounding_ends"}
    assert result(sounded(short, soundings={"points": [{"name": "1", "firm_below": True}]})).ok
    assert withheld(sounded(FIRM, soundings={"level": -0.3})) == {"note.sounding_starts_low"}


def test_a_walls_own_sounding_must_go_as_deep():
    def own(rows, **changes):
        return project(WALL | {"foundation": {"allowable_bearing": None, "sounding": rows}}, SURFACE, **changes)

    assert withheld(own([[2.0, 1, 100]])) == withheld(own([[2.0, 1, 100], [2.1, 1, 500]])) == {"note.sounding_short"}
    below = {"layers": [{"soil": "fill", "top": [[0, -2.0], [1, -2.0]]}]}
    for data in own([[5.0, 1, 100]]), own([[2.0, 1, 100], [3.0, 1, 200]]), own([[2.0, 1, 100]], ground=below):
        assert result(data).ok


@pytest.mark.parametrize("soil", [(), ("砂質土",), ("粘性土",)])
def test_a_weak_reading_comes_out_of_the_mean_without_a_jump(soil):
    def worst(level):
        rows = [(2.25, 1, 200, *soil), (2.5, 1, 4, *soil), (6.0, 1, 200, *soil)]
        found = result(sounded(rows, soundings={"level": level})).checks
        return max(check.utilisation for check in found if check.kind in ("bearing", "natural_soil"))

    for level in (0.75, 0.5, 0.25, 0.2):  # its foot, and then its top, pass 2 m under the base
        assert worst(level + 0.001) == pytest.approx(worst(level - 0.001), rel=0.02)


def test_a_weak_layer_is_no_better_for_lying_within_the_mean():
    def worst(top, thickness):
        rows = [(top, 1, 150), (top + thickness, 1, 4), (4.5, 1, 150), (6.0, 1, 150)]
        found = result(sounded([(*row, "粘性土") for row in rows])).checks
        return max(check.utilisation for check in found if check.kind in ("bearing", "natural_soil"))

    deep = worst(2.5, 0.75)  # from 2 m under the base
    assert worst(0.75, 0.75) >= 0.98 * deep > worst(0.75, 0.25)
    assert worst(0.25, 0.751) == pytest.approx(worst(0.25, 0.749), rel=0.01)


def test_a_reading_that_may_be_clay_is_checked_below_the_mean_though_it_also_lies_within_it():
    """In front of the toe it is the weaker as sand, and behind as clay, with c = (45 + 0.75 × 4)/2."""
    rows = [(2.0, 1, 200), (2.25, 1, 4), (2.5, 1, 200), (2.75, 1, 4), (6.0, 1, 200)]
    soils = {dict(note.arguments)["soil"] for note in result(sounded(rows)).notes if note.key == "note.weak_layer"}
    assert {"SWS 1/4 C", "SWS 1/4 S"} <= soils


def test_a_sinking_layer_is_not_estimated_until_it_is_known_not_to_be_peat():
    def estimated(*name):
        rows = [(2.5, 1, 150, "砂質土"), (3.0, 0.5, 0, *name), (8.0, 1, 150, "砂質土")]
        return withheld(sounded(rows, settlement={"estimate": True}))

    assert estimated() - estimated("粘性土") == {"note.may_be_peat"}


def test_a_rod_that_stops_short_must_have_met_more_than_a_stone():
    stone, deeper = [(2.5, 1, 100), (2.6, 1, 500)], [(4.0, 1, 100), (4.1, 1, 500)]
    assert withheld(sounded(stone)) == withheld(sounded(stone, deeper)) == {"note.sounding_on_stone"}
    assert result(sounded([(2.5, 1, 100), (3.25, 1, 200)])).ok
    assert result(sounded(stone, [(3.0, 1, 100), (3.1, 1, 500)])).ok
    assert result(sounded(stone, FIRM)).ok
    rubble = [(2.5, 1, 100), (3.5, 1, 500, "盛土", "ガラ")]
    assert withheld(sounded(rubble, rubble)) == {"note.sounding_on_stone"}


def test_soft_readings_call_for_settlement_whatever_their_soil_is_called():
    def soft(*name):
        return [(2.75, 1, 100), (10.0, 1, 0, *name)]

    sand = [(5.0, 1, 100, "砂質土"), (10.0, 1, 100, "砂質土")]
    for points in ([soft("粘性土")], [soft()], [soft("盛土")], [soft("粘性土"), sand]):
        points = [[*rows[:1], (6.0, *rows[1][1:]), *rows[1:]] for rows in points]
        assert withheld(sounded(*points)) == {"note.soft_unshown"}


def test_peat_needs_its_own_tests_however_the_rod_turned_in_it():
    def make(name, weight=None, **changes):
        if weight:
            changes["soils"] = {"like": {"unit_weight": weight, "soil_class": 3, "compression": {"mv": 1e-4}}}
            changes["soundings"] = {"like": {"clay": "like"}}
        return sounded([(2.5, 1, 150, "砂質土"), (4.0, 1, 20, name), (8.0, 1, 150, "砂質土")], **changes)

    assert result(make("粘性土")).ok
    assert withheld(make("腐植土")) == {"note.peat_unshown"}
    assert withheld(make("腐植土", settlement={"estimate": True})) == {"note.peat_lacks_data"}
    assert withheld(make("腐植土", 16.0)) == {"note.peat_unshown"}
    assert not withheld(make("腐植土", 12.0))


def test_the_loosest_sand_keeps_its_friction_and_calls_for_settlement():
    data = sounded([(3.0, 1, 8, "砂質土"), (6.0, 0.5, 0, "砂質土")])
    assert [band.soil.friction_angle for band in result(data).strata] == [25, 25]
    assert "note.sinks_unshown" in withheld(data)


def test_loose_sand_with_a_typed_n_and_no_water_is_warned_of():
    def notes(n, **ground):
        soils = {"sand": {"unit_weight": 18.0, "friction_angle": 30.0, "n_value": n}}
        data = project(WALL | {"foundation": {"soil": "sand"}}, SURFACE, soils=soils, ground=ground)
        return {note.key for note in result(data).notes} & {"note.sounding_sand_dry", "note.sand_stated_dry"}

    assert (notes(15), notes(16), notes(15, dry=True)) == ({"note.sounding_sand_dry"}, set(), {"note.sand_stated_dry"})


def test_what_is_noted_of_loose_sand_and_of_a_friction_that_was_not_given():
    def rows(name):
        return [(3.0, 1, 150, name), (6.0, 1, 150, name)]

    def notes(name, **changes):
        return {note.key for note in result(sounded(rows(name), ground={"dry": False}, **changes)).notes}

    deep = {"points": [{"name": "1", "water_depth": 25.0}]}
    assert "note.sounding_sand_dry" in notes("砂質土") - notes("粘性土") - notes("砂質土", soundings=deep)
    assert "note.friction_over_soil" in notes("粘性土") - notes("粘性土", wall={"foundation": {"friction": None}})


def test_neither_a_given_bearing_nor_the_formulas_constant_outweighs_the_readings():
    given = {"foundation": {"allowable_bearing": 200.0}}
    assert withheld(sounded([(3, 1, 8), (6, 1, 8)], wall=given)) == {"note.sounding_bears_less"}
    assert result(sounded(FIRM, wall=given)).ok
    # Half of the 2 m sinks under 0.05 kN: the notice gives 54 kN/m², and 30·Wsw + 0.64·Nsw gives 41.
    data = sounded([(1.5, 1, 80), (2.5, 0.05, 0), (6, 1, 80)], loads=[{"kind": "residential", "pressure": 18.0}])
    assert 41.35 < bearing(data).value < 54 and "note.sounding_too_soft" in withheld(data)


def test_a_layer_that_the_rod_contradicts_is_calculated_with_the_sounded_strength():
    soils = {"gravel": {"unit_weight": 20.0, "friction_angle": 40.0, "n_value": 40}}
    ground = {"layers": [{"soil": "gravel", "top": [[-10, 0.0], [20, 0.0]]}]}
    rows = [(3.0, 1, 250), (4.0, 0.5, 0, "粘性土"), (6.0, 1, 250)]
    found = result(sounded(rows, soils=soils, ground=ground))
    assert [(band.top, band.soil.cohesion, band.soil.n_value) for band in found.strata][1] == (-2.5, 11.25, 1.5)
    assert "note.sounding_weaker" in {note.key for note in found.notes} and not found.ok


def test_sinking_ground_behind_the_wall_must_be_said_to_stay_or_to_go():
    def make(**keys):
        return sounded([(1.0, 0.75, 0, "粘性土"), (4.0, 1, 100), (8.0, 1, 100)], soundings={"level": 1.8, **keys})

    assert withheld(make()) == {"note.sounding_soft_behind"}
    assert result(make(retained=False)).ok
    assert load(make(retained=True)).site.soil_map.column(3.0, 1.5, 1.4)[0].soil.cohesion == pytest.approx(16.875)


def test_the_water_of_a_sounding():
    wet = {"points": [{"name": "1", "water_depth": 1.5}]}
    assert load(sounded(FIRM, soundings=wet)).walls[0].ground.groundwater.level(1.0) == -1.0
    lower = {"water_table": [[-10, -4.0], [20, -4.0]]}
    assert "note.sounding_water_higher" in withheld(sounded(FIRM, soundings=wet, ground=lower))


def test_strata_take_weight_and_compression_from_the_soil_that_they_are_like():
    soils = {"soft": {"unit_weight": 14.0, "soil_class": 3, "compression": {"mv": 0.001}}}
    data = sounded([(3.0, 1, 0, "粘性土"), (6.0, 1, 80, "砂質土")], soils=soils, soundings={"like": {"clay": "soft"}})
    clay, sand = (band.soil for band in result(data).strata)
    assert (clay.unit_weight, clay.compression.mv, sand.unit_weight, sand.compression) == (14.0, 0.001, 18.0, None)


@pytest.mark.parametrize(
    ("soundings", "key"),
    [
        ({"level": None}, "sounding_level"),
        ({"points": [{"name": "9"}]}, "unknown_sounding"),
        ({"points": [{"name": "1", "walls": ["W9"]}]}, "unknown_wall"),
        ({"file": "none.csv"}, "only_one"),
        ({"text": "深さ,Wsw,Nsw\n1,1,?"}, "sounding_in_text"),
        ({"text": "No.1 標高 0.1\n深さ Wsw Nsw\n3 1 4\nNo.2 標高 0.9\n3 1 4"}, "sounding_levels_differ"),
    ],
)
def test_bad_input(soundings, key):
    data = sounded(FIRM, soundings=soundings)
    data["ground"]["soundings"] = {key: value for key, value in data["ground"]["soundings"].items() if value}
    with pytest.raises(InputError) as error:
        load(data)
    assert (error.value.message.key, error.value.place[:2]) == (f"error.{key}", ("ground", "soundings"))


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_a_weaker_reading_or_another_point_never_helps_and_a_millimetre_changes_little(seed):
    pick = random.Random(seed)
    rows, other = ([(step / 2, 1, pick.choice([8, 20, 60, 200])) for step in range(1, 13)] for _ in range(2))
    at = pick.randrange(1, 8)
    weaker = [*rows[:at], (rows[at][0], 1, 4), *rows[at + 1 :]]

    def worst(data):
        return max(check.utilisation for check in result(data).checks if check.kind in ("bearing", "natural_soil"))

    found = worst(sounded(rows))
    assert min(worst(sounded(weaker)), worst(sounded(rows, other))) >= found - 1e-9
    assert worst(sounded(rows, soundings={"level": 0.501})) == pytest.approx(found, rel=0.01)
