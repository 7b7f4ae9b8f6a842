"""Settlement of whole walls: against a sum of line loads, in limiting cases, and under changes of no account."""

import itertools
import math
import random

import numpy as np
import pytest

import yoheki
from yoheki.analysis.check import check_project
from yoheki.analysis.foundation import settlement_verdicts
from yoheki.analysis.settlement.calculation import Calculation

from support.boring import write_log
from support.limits import tee, tee_statics
from support.settling import CLAY, ROOMY, by_hand, flamant, level, line_loads, on_clay
from support.walls import ROOT, load, merged

MV = {"mv": 2e-4}
NORMAL = {"compression_index": 0.5, "void_ratio": 1.5}
OVER = {**NORMAL, "swelling_index": 0.05, "yield_stress": 110.0}


def checked(data):
    return check_project(load(data, ROOT / "samples"), slip=False)


def settled(data, wall=0):
    return checked(data).walls[wall].settlement


def ends(data):
    found = settled(data).by_size
    return found.toe, found.heel


def codes(results):
    return {item.text.key.removeprefix("note.") for item in results.assumptions}


def reasons(data):
    return [check.reason.key.removeprefix("note.") for check in checked(data).checks if check.kind == "settlement_data"]


def sample(name, **changes):
    return merged(yoheki.load(ROOT / "samples" / f"{name}.toml").data, changes)


def over_consolidated(initial, added, across):
    p_c = np.maximum(initial, 110.0)
    final = initial + added
    return (0.05 * np.log10(np.minimum(final, p_c) / initial) + 0.5 * np.log10(np.maximum(final / p_c, 1))) / 2.5


@pytest.mark.parametrize("water", [None, 1.0, 3.5])
@pytest.mark.parametrize(
    ("compression", "strain"),
    [
        (MV, lambda initial, added, across: 2e-4 * added),
        (NORMAL, lambda initial, added, across: 0.2 * np.log10(1 + added / initial)),
        (OVER, over_consolidated),
        (
            {**MV, "modulus": 5000.0, "poisson_ratio": 0.4},
            lambda initial, added, across: 2e-4 * added + (added - 0.4 * across - 0.16 * (added + across)) / 5000,
        ),
        (
            {"curve": [[10.0, 2.0], [1000.0, 1.0]]},
            lambda initial, added, across: 0.5 * np.log10(1 + added / initial) / (3.5 - 0.5 * np.log10(initial)),
        ),
    ],
)
def test_each_method_against_a_sum_of_line_loads(compression, strain, water):
    toe, heel, _ = by_hand(strain, water=water or math.inf)
    assert ends(on_clay(compression, water=water)) == pytest.approx((toe, heel), abs=0.005 * heel)


def test_far_behind_the_wall_the_clay_settles_as_under_an_endless_fill():
    found = settled(on_clay(MV, top=0.2, bottom=1.2))
    assert found.shape[-1][1] == pytest.approx(1000 * 2e-4 * (18 * 3.3 + 10), rel=0.002)


def test_a_fill_tilts_the_wall_backwards_and_a_cut_forwards():
    fill = settled(on_clay(MV, top=0.5)).by_tilt
    cut = settled(on_clay(MV, top=0.5, ground={"existing": {"surface": [[-5, 0.7], [0, 0.7], [1, 4.0], [40, 4.0]]}}))
    assert (fill.leans, cut.by_tilt.leans) == ("backwards", "forwards")
    assert cut.by_size.greatest < fill.greatest / 2


def test_ground_that_was_heavier_before_does_not_settle():
    results = checked(on_clay(NORMAL, ground={"existing": {"surface": level(9.0)}}))
    assert results.ok
    assert results.walls[0].settlement.by_size.greatest == 0


@pytest.mark.parametrize("compression", [NORMAL, OVER, {**MV, "modulus": 4000.0}])
def test_finer_sublayers_change_little(monkeypatch, compression):
    data = on_clay(compression, top=0.0, bottom=None, water=0.5)
    coarse = ends(data)
    monkeypatch.setattr(settlement_verdicts, "Calculation", lambda *given: Calculation(*given, fineness=6))
    assert ends(data) == pytest.approx(coarse, rel=0.005)


def test_the_depth_that_is_followed_has_no_edge():
    """A metre of clay, lower and lower."""
    found = [settled(on_clay(MV, top=top, bottom=top + 1)).by_size.greatest for top in range(18, 46, 2)]
    assert found[-1] == 0
    assert all(abs(a - b) < 0.2 * found[0] for a, b in itertools.pairwise(found))


def test_a_firm_bottom_is_as_a_firm_layer():
    assert ends(on_clay(MV, bottom=None, settlement={"bottom": -6.0})) == pytest.approx(ends(on_clay(MV)))


def test_a_lens_between_two_verticals_is_found():
    lens = {"soil": "clay", "outline": [[1.55, -3.0], [1.55, -2.0], [1.8, -2.0], [1.8, -3.0]]}
    found = settled(on_clay(MV, ground={"layers": [{"soil": "sand", "top": level(0.0)}, lens]})).by_size
    whole = settled(on_clay(MV, bottom=3.0)).by_size
    assert (found.toe + found.heel) / (whole.toe + whole.heel) == pytest.approx(0.25 / 3, rel=0.1)


def moved(data, sign=1, dx=0.0, dy=0.0):
    def line(points):
        return [[sign * x + dx, y + dy] for x, y in points][::sign]

    ground = data["ground"]
    lines = {key: line(ground[key]) for key in ("surface", "water_table")}
    layers = [{**layer, "top": line(layer["top"])} for layer in ground["layers"]]
    wall = {**data["walls"][0], "at": [dx, dy], "facing": "left" if sign > 0 else "right"}
    return merged(data, {"ground": {**lines, "layers": layers}, "walls": [wall]})


def test_equivalent_projects_agree():
    data = on_clay(OVER, water=1.0)
    expected = pytest.approx(ends(data), rel=1e-4)
    assert ends(moved(data, -1, 12_345.0, 87.0)) == expected
    assert ends(merged(data, {"ground": {"existing": {"surface": level(0.7)}}})) == expected
    twin = {"soil": "twin", "top": level(-4.25)}
    split = {"soils": {"twin": data["soils"]["clay"]}, "ground": {"layers": [*data["ground"]["layers"]]}}
    split["ground"]["layers"].insert(2, twin)
    assert ends(merged(data, split)) == expected
    surveyed = [[-5, 0.7], [0.6, 0.7], *([1.0 + step / 50, 4.0] for step in range(1000))]
    assert ends(merged(data, {"ground": {"surface": surveyed}})) == expected


@pytest.mark.parametrize("seed", range(4))
def test_worse_ground_or_more_load_never_settles_less(seed):
    pick = random.Random(seed).uniform
    site = {"top": pick(0, 3), "bottom": pick(4, 15), "water": pick(0.5, 5)}

    def greatest(soil=NORMAL, **changes):
        return settled(on_clay(soil, **site | changes)).by_size.greatest

    base = greatest()
    assert greatest(top=site["top"] + 0.001) == pytest.approx(base, rel=0.002)
    assert greatest(bottom=site["bottom"] + 1) > base
    assert greatest(water=site["water"] - 0.4) > base
    assert greatest(loads=[{"kind": "residential", "pressure": 20.0}]) > base
    assert greatest({**NORMAL, "compression_index": 0.55}) > base > greatest(OVER)


def test_water_over_the_base_takes_no_load_off_the_clay():
    """What buoys the wall presses on the ground as pore water did before."""
    wet = settled(on_clay(MV, water=-0.7, cases={"normal": {"water": True}})).by_size
    assert wet.greatest >= 0.99 * settled(on_clay(MV)).by_size.greatest


def test_replaced_ground_hands_the_load_to_its_underside():
    """It is 1 m deep and as wide as the base, and weighs what the sand did."""
    data = on_clay(MV)
    data["walls"][0]["foundation"]["replacement"] = {"soil": "sand", "depth": 1.0, "width": 3.0, "unit_weight": 18.0}
    z = 2 + 4 * (np.arange(80) + 0.5) / 80
    places, bare = line_loads(lambda x: 0.0)
    raft = places, line_loads(tee_statics().pressure)[1] - bare
    expected = 1000 * 4 * 2e-4 * (flamant((places, bare), 1.5, z)[0] + flamant(raft, 1.5, z - 1)[0]).mean()
    assert settled(data).by_size.principal[1].total == pytest.approx(expected, rel=0.003)


def test_works_on_firm_ground_shorten_by_the_pressure_at_each_end():
    stone = {"unit_weight": 18.0, "friction_angle": 38.0, "compression": {"modulus": 20_000.0}}
    data = on_clay({"incompressible": True}, soils={"stone": stone})
    data["walls"][0]["foundation"] |= {"soil": "stone", "replacement": {"soil": "sand", "depth": 1.5, "width": 3.0}}
    assert ends(data) == pytest.approx([1000 * 1.5 * tee_statics().pressure(x) / 20_000 for x in (0.0, 3.0)], rel=1e-4)


def test_a_very_thin_replacement_is_as_none():
    data = on_clay(MV)
    data["walls"][0]["foundation"]["replacement"] = {"soil": "sand", "depth": 0.001, "unit_weight": 18.0}
    assert ends(data) == pytest.approx(ends(on_clay(MV)), rel=0.002)


def with_deep_clay(name, top):
    data = sample(name, soils={"deep": {**CLAY, "compression": MV}}, settlement={"bottom": top - 4, **ROOMY})
    data["ground"]["layers"] = [*data["ground"].get("layers", ()), {"soil": "deep", "top": level(top)}]
    return data


@pytest.mark.parametrize("name", ["gravity", "leaning", "masonry", "mixed", "stepped-base", "inclined-base", "key"])
def test_every_type_of_wall_settles(name):
    results = checked(with_deep_clay(name, -6.0))
    wall = results.walls[0]
    heaviest = 24 * max(wall.wall.ground.surface.y) + 20
    assert 0.1 * heaviest < wall.settlement.by_size.greatest / (1000 * 2e-4 * 4) < heaviest
    assert "Outside this calculation: liquefaction." in [item.text.render("en") for item in results.assumptions]


def test_piles_settle_only_by_what_lies_under_their_tips():
    length = sample("piles")["walls"][0]["piles"]["length"]
    found = settled(with_deep_clay("piles", -length - 1))
    assert found.raft.depth == length
    assert min(layer.top for layer in found.by_size.deepest.counted) == length
    assert found.by_size.greatest > 0


def test_each_tier_loads_the_ground_under_the_other():
    """Whatever the walls' own pressures, all that is added sums to the weight of the new ground and its loads."""
    results = checked(with_deep_clay("two-tier", -6.0))
    totals = []
    for result in results.walls:
        found, frame = result.settlement, result.wall.frame
        left, right = sorted((frame.x(-30.0), frame.x(30.0)))
        strips = (*found.ground_strips, *found.by_size.wall_strips, *found.by_size.surcharge_strips)
        totals.append(sum((s.at_left + s.at_right) / 2 * np.ptp(np.clip(s[:2], left, right)) for s in strips))
    surface = np.array(results.project.site.surface)
    x = np.linspace(-30, 30, 6001)
    fill = results.project.site.soil.unit_weight * (np.interp(x, *surface.T) - surface[:, 1].min()).mean() * 60
    assert totals[0] == pytest.approx(totals[1], rel=0.02)
    assert fill < totals[0] < 1.2 * fill


def test_the_course_in_time():
    def half(compression, **changes):
        return settled(on_clay({**MV, "cv": 100.0, **compression}, **changes)).course.days_to(0.5)

    two_way = pytest.approx(0.197 * 200**2 / 100, rel=0.002)
    assert half({}) == two_way
    assert half({"drainage": "one-way"}) / 4 == two_way
    assert half({}, bottom=None, settlement={"bottom": -6.0}) / 4 == two_way
    assert half({"drainage": "two-way"}, bottom=None, settlement={"bottom": -6.0}) == two_way


def test_clays_that_touch_drain_as_one_and_sand_parts_them():
    data = on_clay({**MV, "cv": 100.0}, bottom=4.0)
    data["soils"]["fast"] = {**CLAY, "compression": {**MV, "cv": 400.0}}

    def paths(top):
        layers = [
            *data["ground"]["layers"],
            {"soil": "fast", "top": level(top)},
            {"soil": "sand", "top": level(top - 4)},
        ]
        return [body.path for body in settled(merged(data, {"ground": {"layers": layers}})).course.bodies]

    assert paths(-4.0) == pytest.approx([(2 + 4 / 2) / 2])
    assert paths(-5.0) == pytest.approx([1.0, 2.0])


SOFT = {"unconfined_strength": 30.0}


def test_soft_clay_with_no_data_gets_no_ok_and_stays_outside_the_calculation():
    results = checked(on_clay(clay=SOFT))
    assert reasons(on_clay(clay=SOFT)) == ["soft_unshown"]
    assert results.walls[0].settlement is None
    assert "global_slip" in codes(results)
    assert reasons(on_clay(clay={"unconfined_strength": None, "soil_class": 3, "n_value": 2})) == ["soft_unshown"]
    assert reasons(on_clay(clay={**SOFT, "unit_weight": 11.0, "submerged_unit_weight": 1.0})) == ["peat_unshown"]


def test_a_thin_soft_seam_is_only_warned_of():
    data = on_clay(clay=SOFT, top=6.0, bottom=6.3)
    assert not reasons(data)
    assert "soft_not_calculated" in codes(checked(data))


def test_a_separate_study_is_named_in_place_of_data():
    results = checked(on_clay(clay=SOFT, settlement={"shown_by": "沈下検討書"}))
    assert not [check for check in results.checks if check.kind.startswith("settlement")]
    assert {"settlement_shown", "global_slip"} <= codes(results)


def test_what_a_calculation_lacks_is_named():
    assert reasons(on_clay(settlement={})) == ["clay_lacks_data"]
    assert reasons(on_clay({"modulus": 9000.0})) == ["clay_lacks_data"]
    assert reasons(on_clay({"incompressible": True}, clay=SOFT)) == ["clay_lacks_data"]
    assert reasons(on_clay({"incompressible": True})) == []
    assert reasons(on_clay({"curve": [[10.0, 2.0], [120.0, 1.9]]})) == ["curve_short"]
    assert reasons(on_clay(MV, soils={"sand": {"n_value": 7}})) == ["sand_lacks_data"]
    assert reasons(tee(settlement={})) == reasons(tee(settlement={"estimate": True})) == ["settlement_no_data"]


def test_with_a_stratum_left_out_nothing_passes_but_a_failure_stands():
    for mv, expected in ((1e-5, set()), (1e-3, {"failed"})):
        results = checked(on_clay({"mv": mv}, soils={"sand": {"n_value": 7}}))
        assert {check.status for check in results.checks if check.kind == "settlement"} == expected


def test_estimates_are_used_only_when_asked_for_and_are_marked():
    limit = {"liquid_limit": 10 + 0.5 / 0.009, "void_ratio": 1.5, "modulus": 1e7}
    assert reasons(on_clay(limit)) == ["clay_lacks_data"]
    assert ends(on_clay(limit, settlement={"estimate": True})) == pytest.approx(ends(on_clay(NORMAL)), rel=1e-3)

    def strain(initial, added, across):
        """qu 60: pc 72, mv 1/2400, E 6000."""
        under = np.clip(72 - initial, 0, added)
        return (added - 0.9 * under) / 2400 + (0.91 * added - 0.39 * across) / 6000

    data = on_clay(clay={"unconfined_strength": 60.0}, settlement={"estimate": True})
    assert ends(data) == pytest.approx(by_hand(strain)[:2], rel=0.005)
    results = checked(data)
    assert "compression_estimated" in codes(results)
    listed = yoheki.as_dict(results, "en")["walls"][0]["settlement"]["soils"]["clay"]["estimated"]
    assert listed == ["mv", "yield_stress", "modulus"]


def sounded(rows=([0.75, 1.0, 60], [1.25, 0.75, 0], [5.0, 1.0, 80]), foundation=None, **changes):
    return tee(foundation={"allowable_bearing": None, "sounding": rows, **(foundation or {})}, **changes)


@pytest.mark.parametrize(
    ("top", "load", "turns", "withheld"),
    [
        (1.0, 1.0, 4, False),
        (1.99, 1.0, 0, True),
        (2.0, 1.0, 0, False),
        (3.0, 0.75, 0, False),
        (4.99, 0.5, 0, True),
        (5.0, 0.5, 0, False),
    ],
)
def test_ground_that_sinks_by_itself(top, load, turns, withheld):
    """告示1113 第2: under 1 kN within 2 m of the base, or under 500 N from there to 5 m."""
    rows = [top, 1.0, 150], [top + 0.25, load, turns], [8.0, 1.0, 150]
    assert reasons(sounded(rows)) == ["sinks_unshown"] * withheld


def test_what_shows_sinking_ground_harmless():
    tested = {"clay": {**CLAY, "compression": MV}}
    assert reasons(sounded()) == reasons(sounded(settlement={})) == ["sinks_unshown"]
    assert reasons(sounded(settlement={"estimate": True})) == ["may_be_peat"]  # these rows name no soil
    assert reasons(sounded(foundation={"soil": "clay"}, soils=tested)) == []
    assert reasons(sounded(settlement={"estimate": True, "bottom": -0.5})) == ["sinks_under_bottom"]
    for depth, expected in ((1.2, ["sinks_unshown"]), (1.25, [])):
        replacement = {"allowable_bearing": 200.0, "depth": depth, "unit_weight": 19.0}
        assert reasons(sounded(foundation={"replacement": replacement})) == expected


def test_a_survey_that_ends_in_ground_that_settles_is_warned_of():
    assert "survey_ends" in codes(checked(sounded(settlement={"estimate": True})))
    assert "survey_ends" not in codes(checked(sounded(settlement={"estimate": True, "bottom": -5.0})))
    assert "clay_has_no_bottom" in codes(checked(on_clay(MV, bottom=None)))
    assert "clay_has_no_bottom" not in codes(checked(on_clay(MV)))


def test_a_wall_on_sound_ground_is_left_alone(monkeypatch):
    monkeypatch.delattr(settlement_verdicts, "judge")
    assert settled(on_clay()) is None


@pytest.mark.parametrize(
    ("compression", "place"),
    [
        ({**NORMAL, **MV}, "mv"),
        ({"compression_index": 0.5}, "compression_index"),
        ({**NORMAL, "yield_stress": 90.0}, "yield_stress"),
        ({**MV, "yield_stress": 90.0, "swelling_index": 0.05}, "yield_stress"),
        ({**OVER, "swelling_index": 0.6}, "swelling_index"),
        ({**MV, "incompressible": True}, "incompressible"),
        ({"curve": [[10.0, 2.0], [100.0, 1.5], [50.0, 1.55]]}, "curve"),
    ],
)
def test_contradictory_compression_is_refused(compression, place):
    with pytest.raises(yoheki.InputError, match=rf"soils\.clay\.compression\.{place}"):
        load(on_clay(compression))


def test_a_residual_limit_needs_its_time():
    with pytest.raises(yoheki.InputError, match="after_days"):
        load(on_clay(MV, settlement={"residual": 30.0}))


def test_a_boring_log_that_ends_in_soft_clay(tmp_path):
    write_log(tmp_path / "log.xml", [("砂", 2.7, 30), ("粘土", 6.7, 2)])
    logged = tee(ground={"boring": {"file": "log.xml", "collar": 0.7}})

    def read(**changes):
        return check_project(load(merged(logged, changes), tmp_path), slip=False)

    assert [check.reason.key for check in read().checks if check.kind == "settlement_data"] == ["note.soft_unshown"]
    tested = {"B-2": {**CLAY, "compression": MV}}
    assert "survey_ends" in codes(read(soils=tested))
    found = read(soils=tested, settlement={"bottom": -6.0}).walls[0].settlement
    assert found.by_size.heel == pytest.approx(ends(on_clay(MV))[1], rel=0.01)


def test_sounded_clay_compresses_as_the_soil_that_it_is_like():
    text = "深さ,Wsw,Nsw\n" + "\n".join(f"{n / 4},{'0.75,0' if 4 < n < 9 else '1.0,100'}" for n in range(1, 29))
    soundings = {"text": text, "level": 0.7, "soil": "clay"}
    assert reasons(tee(ground={"soundings": soundings})) == ["sinks_unshown"]
    tested = {"clay": {**CLAY, "compression": MV}}
    data = tee(ground={"soundings": soundings | {"like": {"clay": "clay"}}}, soils=tested, settlement={"bottom": -6.0})
    assert ends(data) == pytest.approx(ends(on_clay(MV, top=0.0)), rel=0.01)
