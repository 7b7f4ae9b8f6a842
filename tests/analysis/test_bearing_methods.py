"""The stock wall is 3 m wide and embedded 0.7 m in soil of 18 kN/m³."""

from math import exp, pi, radians, sqrt, tan

import pytest

import yoheki

from support.walls import load, project, run, verdicts

SAND = {"unit_weight": 18.0, "friction_angle": 30.0}


def on(foundation, soil=SAND, **changes):
    table = {"allowable_bearing": None, "soil": "base", **foundation}
    return run({"foundation": table}, **{"soils": {"base": soil}, **changes})


def allowed(wall, case="normal"):
    return wall["cases"][case]["allowable_bearing"]


@pytest.mark.parametrize(
    ("test", "qt"),
    [({"yield_load": 300, "ultimate_load": 540}, 150), ({"yield_load": 400, "ultimate_load": 540}, 180)],
)
def test_a_plate_load_test(test, qt):
    wall = on(
        {"plate_test": {**test, "ground": "sand"}}, seismic={}, rules={"conditions": {"moderate": {"bearing": "short"}}}
    )
    cover = 6 * 18 * 0.7 / 3
    found = [allowed(wall, case) for case in ("normal", "moderate-inertia", "major-inertia")]
    assert found == pytest.approx([qt + cover, 2 * qt + cover, 3 * (qt + cover)])


def test_a_sounding_is_averaged_over_two_metres_with_each_reading_capped():
    wall = on({"sounding": [[0.5, 1, 40], [1.5, 1, 400], [2.5, 1, 100], [5, 1, 20]]})
    assert allowed(wall) == pytest.approx(30 + 0.6 * (0.5 * 40 + 150 + 0.5 * 100) / 2)
    assert not wall["codes"] & {"self_sinking", "sounding_short"}


@pytest.mark.parametrize(
    ("readings", "warned"),
    [([[1, 1, 0], [5, 1, 90]], True), ([[3, 1, 90], [5, 0.5, 0]], True), ([[3, 1, 90], [5, 0.75, 0]], False)],
)
def test_layers_that_sink_by_themselves_are_a_warning(readings, warned):
    assert ("self_sinking" in on({"sounding": readings})["codes"]) == warned


@pytest.mark.parametrize(("standard", "value"), [("takuchi", 200), ("road", 300)])
def test_each_standard_has_its_own_table_of_grounds(standard, value):
    assert allowed(on({"ground_type": "dense-sand"}, standard=standard)) == value


def test_clay_from_its_unconfined_strength():
    wall = on({}, {"unit_weight": 16.0, "unconfined_strength": 100.0})
    assert allowed(wall) == pytest.approx((50 * 5.1 + 16 * 0.7) / 3)


def mu(foundation, soil, standard):
    case = on({"friction": None, **foundation}, soil, standard=standard)["cases"]["normal"]
    return case["sliding_factor"] * case["horizontal"] / case["vertical"]


def test_friction_by_each_standard():
    from_n, rock = (
        {"unit_weight": 18.0, "soil_class": 2, "n_value": 15},
        {**SAND, "friction_angle": 40, "cliff": "soft-rock"},
    )
    assert mu({}, from_n, "sendai") == pytest.approx(tan(radians(15 + sqrt(15 * 15))))
    assert mu({}, from_n, "hirakata") == pytest.approx(tan(radians(2 / 3 * (15 + sqrt(20 * 15)))))
    assert mu({"precast": True}, SAND, "hirakata") == pytest.approx(tan(radians(20)))
    assert mu({"precast": True}, SAND, "sendai") == pytest.approx(tan(radians(30)))
    assert mu({}, {"soil_class": 2}, "sendai") == pytest.approx(0.4)
    assert [mu({}, rock, name) for name in ("hirakata", "takuchi")] == pytest.approx([0.7, 0.6])


def slope(berm):
    """At 45°, so that the berm at the level of the base is 0.7 m wider than that at the ground."""
    return [[-90, -5.3], [-berm - 6, -5.3], [-berm, 0.7], [0.6, 0.7], [1.0, 4.0], [40, 4.0]]


CIRCLE = {"circle": {"centre": [0.0, 12.0], "radius": 14.0}}


def test_bearing_near_a_slope_lies_between_that_at_the_crest_and_that_on_the_level():
    level, reach = allowed(on({})), tan(radians(60)) * exp(pi / 2 * tan(radians(30)))
    near = on({"crest_bearing": 20.0}, surface=slope(4.0), slope=CIRCLE)
    assert allowed(near) == pytest.approx(20 + (level - 20) * 4.7 / (reach * 3), rel=1e-5)
    assert allowed(on({}, surface=slope(reach * 3), slope=CIRCLE)) == pytest.approx(level)


def test_the_formula_for_level_ground_passes_nothing_near_a_slope():
    assert verdicts(on({}, surface=slope(4.0), slope=CIRCLE), "bearing") == {"not-checked"}


def test_a_weak_layer_under_a_good_one_is_checked():
    def over_clay(depth):
        soils = {"base": {**SAND, "friction_angle": 38.0}, "clay": {"unit_weight": 16, "unconfined_strength": 30}}
        return on({}, soils=soils, ground={"layers": [{"soil": "clay", "top": [[-9, -depth], [9, -depth]]}]})

    assert (verdicts(over_clay(1.0), "bearing"), verdicts(over_clay(1.0), "natural_soil")) == ({"passed"}, {"failed"})
    assert verdicts(over_clay(6.5), "natural_soil") == {"failed"}
    assert verdicts(over_clay(20.0), "natural_soil") == set()


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"ground_type": "dense-sand"}, "allowable_bearing"),
        ({"allowable_bearing": None, "ground_type": "dense sand"}, "dense-sand"),
        ({"allowable_bearing": None, "sounding": [[1.0, 1, 50]]}, "at least 2"),
        ({"allowable_bearing": None, "plate_test": {"ground": "sand"}}, "ultimate_load"),
        ({"replacement": {"allowable_bearing": 50, "unit_weight": 19, "width": 2.0}}, "3.000"),
        ({"replacement": {"allowable_bearing": 50}}, "unit_weight"),
    ],
)
def test_foundations_that_cannot_be_used_are_refused(table, cause):
    with pytest.raises(yoheki.InputError) as error:
        load(project({"foundation": table}))
    assert cause in error.value.render("en")
    assert error.value.place[:3] == ("walls", 0, "foundation")
