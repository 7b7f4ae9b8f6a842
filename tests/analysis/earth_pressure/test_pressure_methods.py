"""The methods without a published example, each against a limiting case or a separate calculation."""

from math import atan, cos, degrees, radians, sin, tan

import numpy as np
import pytest

from yoheki.analysis.stability.sliding import passive_coefficient

from support.reference import brute_slices, mononobe_okabe
from support.walls import numbers, run, verdicts

FRONT = [[-5, 0.7], [0.6, 0.7]]
IMPROVED = {"pressure_method": "improved-wedge"}


def thrust(*arguments, case="normal", **changes):
    return run(*arguments, **{"standard": "road", **changes})["cases"][case]["earth_pressure"]


def rankine(phi):
    return tan(radians(45 - phi / 2)) ** 2


def test_a_distant_cut_face_gives_the_fill_wedge():
    assert thrust(ground={"cut": {"face": [[15, 0], [17, 4]]}}) == thrust()


def test_a_near_cut_face_by_sendais_formula():
    found = thrust(ground={"cut": {"face": [[3.1, 0], [5.1, 4]], "friction_angle": 20.0}})
    best = 0.0
    for y in np.linspace(0.001, 4, 4000):
        run_, rest = 0.1 + y / 2, (4 - y) / 2
        omega = atan(y / run_)
        lower, upper = 18 * run_ * (4 - y / 2) + 10 * run_, 18 * rest * (4 - y) / 2 + 10 * rest
        slip = omega - radians(30)
        best = max(best, (lower * sin(slip) + upper * cos(slip) * tan(atan(2) - radians(20))) / cos(slip))
    assert best > thrust()["force"]
    assert (found["method"], found["force"]) == ("cut-wedge", pytest.approx(best, rel=1e-4))


def test_the_improved_wedge_gives_rankine_on_a_long_heel():
    found = thrust({"heel": 4.0}, rules=IMPROVED)
    assert found["method"] == "improved-wedge"
    assert (found["horizontal"], found["vertical"]) == pytest.approx(((144 + 40) / 3, 0), abs=0.02)


@pytest.mark.parametrize(("beta", "kh"), [(15, 0.0), (0, 0.2), (10, 0.1)])
def test_the_improved_wedge_on_slopes_and_in_earthquakes(beta, kh):
    """On a long heel it finds by itself the wall friction that the standards' formula gives."""
    site = {
        "surface": [*FRONT, [1.0, 4.0], [201.0, 4.0 + 200 * tan(radians(beta))]],
        "loads": [],
        "seismic": {"kh": kh or 0.1},
    }
    case = "seismic" if kh else "normal"
    found, usual = (thrust({"heel": 12.0}, case=case, rules=rules, **site) for rules in (IMPROVED, {}))
    assert found["horizontal"] == pytest.approx(usual["horizontal"], rel=1e-4)
    assert found["wall_friction"] == pytest.approx(usual["wall_friction"], abs=0.1)


def test_the_improved_wedge_on_a_vanishing_heel_is_coulomb_on_the_stem():
    found = thrust(
        {"heel": 0.04, "toe": 2.0, "base_thickness": 0.1, "bars": {"centre_depth": 40}},
        [[-5, 0.7], [2, 0.7], [2.4, 4], [40, 4]],
        rules=IMPROVED,
        loads=[],
    )
    coulomb = mononobe_okabe(30, 20) * 144
    assert found["horizontal"] == pytest.approx(coulomb * cos(radians(20)), rel=0.01)
    assert found["wall_friction"] == pytest.approx(20, abs=1.0)


LOWER = {"lower": {"unit_weight": 20.0, "friction_angle": 38.0}}


def test_level_layers_give_rankine_layer_by_layer():
    wall = run(standard="road", soils=LOWER, ground={"layers": [{"soil": "lower", "top": [[-5, 1.5], [40, 1.5]]}]})
    case = wall["cases"]["normal"]
    expected = rankine(30) * (10 * 2.5 + 9 * 2.5**2) + rankine(38) * ((10 + 45) * 1.5 + 10 * 1.5**2)
    assert case["earth_pressure"]["force"] == pytest.approx(expected, rel=1e-5)
    assert case["vertical"] == pytest.approx(24.5 * 2.64 + 2 * (18 * 2.5 + 20 * 1.1 + 10))


def test_a_layer_of_the_same_soil_or_out_of_reach_changes_nothing():
    for layer in ({"soil": "fill", "top": [[-5, 1.5], [40, 2.5]]}, {"soil": "lower", "top": [[-5, -1], [40, -1]]}):
        wall = run(soils=LOWER, ground={"layers": [layer]})
        assert wall["cases"]["normal"]["horizontal"] == pytest.approx(run()["cases"]["normal"]["horizontal"])


def test_a_weak_body_that_does_not_touch_the_plane_still_counts():
    weak = {"weak": {"unit_weight": 18.0, "friction_angle": 15.0}}
    body = {"soil": "weak", "outline": [[3.3, 0], [9, 0], [9, 4], [3.3, 4]]}

    def soil_at(x, y):
        return np.where(x > 3.3, 15.0, 30.0), 0.0, 18 * (4 - y), 0.0

    straight = brute_slices((3, 0), [(3, 4), (40, 4)], soil_at, 0, [(0, 40, 10)]) - 0.05  # its slices are 5 mm
    assert rankine(30) * 184 < straight <= thrust(soils=weak, ground={"layers": [body]})["force"] < rankine(15) * 184


def test_a_given_coefficient():
    wall = run(fill={"pressure_coefficient": 0.5}, seismic={})
    assert wall["cases"]["normal"]["earth_pressure"]["force"] == pytest.approx(0.5 * 184)
    assert wall["cases"]["major-pressure"]["earth_pressure"]["horizontal"] >= 0.5 * 184 * cos(radians(30))
    given = run(fill={"pressure_coefficient": 0.5, "seismic_pressure_coefficient": 0.7}, seismic={})
    assert given["cases"]["major-pressure"]["earth_pressure"]["force"] == pytest.approx(0.7 * 184)


TABLE = {"unit_weight": None, "friction_angle": None, "soil_class": 2, "by_table": True}


def test_the_table_allows_for_its_own_surcharge():
    wall = run({"foundation": {"friction": None, "soil": "fill"}}, fill=TABLE, standard="hirakata")
    case = wall["cases"]["normal"]
    assert case["earth_pressure"]["force"] == pytest.approx(0.4 * (17 * 8 + (10 - 5) * 4))
    assert case["sliding_factor"] == pytest.approx(0.4 * case["vertical"] / case["horizontal"])


def test_sendais_table_thrust_is_horizontal_even_on_the_stem():
    found = run(fill=TABLE, standard="sendai")["cases"]["normal"]["stem_pressure"]
    assert (found["method"], found["vertical"]) == ("table", pytest.approx(0))


@pytest.mark.parametrize(
    ("standard", "rise", "loaded", "outcome"),
    [("sendai", 0.9, False, "table"), ("sendai", 0.9, True, "calculated"), ("sendai", 1.2, False, "calculated"),
     ("hirakata", 0.3, True, "table"), ("hirakata", 0.4, True, "refused"), ("shiga", 0.3, True, "refused")],
)  # fmt: skip
def test_each_citys_conditions_for_the_table(standard, rise, loaded, outcome):
    surface = [*FRONT, [1.0, 4.0], [4.0, 4.0 + rise], [40, 4.0 + rise]]
    wall = run(surface=surface, fill=TABLE, standard=standard, **({} if loaded else {"loads": []}))
    assert wall["cases"]["normal"]["earth_pressure"]["force"] >= 0.4 * 17 * 4**2 / 2  # the table is the least taken
    by_table = "table_not_used" not in wall["codes"]
    assert ("refused" if verdicts(wall, "earth_pressure") else "table" if by_table else "calculated") == outcome


def test_a_line_load_and_a_horizontal_load_on_the_ground():
    line = thrust(loads=[{"kind": "dead", "force": 60.0, "horizontal": 5.0, "x": 4.0}])["force"]
    omegas = np.radians(np.linspace(31, degrees(atan(4 / 1.001)), 5000))
    assert line == pytest.approx(np.max((144 / np.tan(omegas) + 60) * np.tan(omegas - radians(30))) + 5, rel=1e-4)


@pytest.mark.parametrize(("phi", "published"), [(30, 3.505), (40, 5.996)])
def test_passive_coefficients_of_the_bridge_code(phi, published):
    assert passive_coefficient(phi=phi, delta=-phi / 6) == pytest.approx(published, abs=5e-4)


def test_passive_resistance_only_where_the_standard_admits_it():
    wall = {"foundation": {"passive_resistance": {"ignored_depth": 0.2}}}
    with_, without = (run(changes, standard="road")["cases"]["normal"] for changes in (wall, {}))
    extra = 0.5 * (3 * 18 * 0.5**2 / 2) / without["horizontal"]
    assert with_["sliding_factor"] == pytest.approx(without["sliding_factor"] + extra)
    shiga = run(wall, standard="shiga")
    assert numbers(shiga["cases"]) == numbers(run(standard="shiga")["cases"])
    assert "passive_ignored" in shiga["codes"]


def test_sendais_surcharge_as_an_equivalent_height():
    case = run(standard="sendai")["cases"]["normal"]
    assert case["horizontal"] == pytest.approx(18 * (4 + 10 / 18) ** 2 / 6)
    assert case["overturning_moment"] == pytest.approx(case["horizontal"] * 4 / 3)
