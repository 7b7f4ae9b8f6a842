"""At-rest pressure. The stock wall is 4 m high, in soil of 18 kN/m³ under 10 kN/m²."""

import math
import random

import pytest

from yoheki.errors import InputError

from support.walls import run

REST = {"at_rest": True}
WEIGHT = 18 * 4**2 / 2 + 10 * 4  # what K multiplies, on the virtual back


def pressure(wall, case="normal"):
    return wall["cases"][case]["earth_pressure"]


@pytest.mark.parametrize(("phi", "K"), [(35.0, 0.5), (30.0, 0.5), (20.0, 1 - math.sin(math.radians(20)))])
def test_on_level_ground_it_is_the_greater_of_a_half_and_jakys(phi, K):
    wall = run(REST, None, {"friction_angle": phi})
    found = pressure(wall)
    assert (found["method"], found["horizontal"], found["vertical"]) == ("at-rest", pytest.approx(K * WEIGHT), 0)
    moment = K * (18 * 3.6**3 / 6 + 10 * 3.6**2 / 2)
    assert wall["cases"]["normal"]["sections"]["stem-root"]["moment"] == pytest.approx(moment)


def test_the_least_coefficient_is_a_rule_and_a_greater_given_one_holds():
    assert pressure(run(REST, rules={"at_rest_coefficient": 0.7}))["horizontal"] == pytest.approx(0.7 * WEIGHT)
    assert pressure(run(REST, None, {"pressure_coefficient": 0.6}))["horizontal"] == pytest.approx(0.6 * WEIGHT)


def test_a_slope_raises_it():
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [41.0, 14.0]]
    K = 0.5 * (1 + math.sin(math.atan(0.25)))
    assert pressure(run(REST, surface, loads=[]))["horizontal"] == pytest.approx(K * 18 * 4.5**2 / 2)


def test_a_battered_back_carries_the_soil_over_it():
    wall = {"type": "gravity", "height": 4.0, "stem_top": 0.5, "front_batter": 0.0, "back_batter": 0.5, "steel": None}
    found = pressure(run(wall | REST, [[-5, 0.7], [0.0, 0.7], [0.5, 4.0], [40, 4.0]], loads=[]))
    assert (found["horizontal"], found["vertical"]) == pytest.approx((0.5 * 18 * 8, 18 * 4 * 2 / 2))


def test_an_earthquake_adds_what_it_adds_to_the_active_pressure():
    def added(wall):
        found = run(wall, seismic={})
        return pressure(found, "major-pressure")["horizontal"] - pressure(found)["horizontal"]

    assert added(REST) == pytest.approx(added({}))


def test_each_layer_has_its_own_coefficient():
    soils = {"loam": {"unit_weight": 18.0, "friction_angle": 20.0}}
    wall = run(REST, soils=soils, ground={"layers": [{"soil": "loam", "top": [[-5, 2.0], [40, 2.0]]}]})
    upper, K = 18 * 2**2 / 2 + 10 * 2, 1 - math.sin(math.radians(20))
    assert pressure(wall)["horizontal"] == pytest.approx(0.5 * upper + K * (WEIGHT - upper), rel=1e-3)


@pytest.mark.parametrize("seed", range(10))
def test_it_is_never_under_the_active_pressure(seed):
    pick = random.Random(seed)
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [pick.uniform(4, 9), pick.uniform(4, 5.5)]]
    line = {"kind": "dead", "force": pick.uniform(5, 80), "x": pick.uniform(1.2, 5)}
    site = {
        "standard": pick.choice(["takuchi", "sendai", "road", "maff-canal"]),
        "loads": [{"kind": "residential", "pressure": 10.0}, line][: pick.randint(1, 2)],
        "seismic": {"kh": 0.25},
        "rules": pick.choice([{}, {"pressure_method": "improved-wedge"}]),
    }
    fill = {"friction_angle": pick.uniform(28, 40)}
    held, free = (run(wall, surface, fill, **site)["cases"] for wall in (REST, {}))
    for name, case in free.items():
        assert held[name]["horizontal"] >= case["horizontal"] - 1e-6
        assert held[name]["sections"]["stem-root"]["moment"] >= case["sections"]["stem-root"]["moment"] - 1e-6


def test_masonry_has_no_pressure_to_choose():
    wall = {"type": "masonry", "height": 4.0, "stem_top": 0.4, "front_batter": 0.5, "back_batter": 0.4, "steel": None}
    wall |= {"masonry": {"cliff_class": 1, "foundation_class": 1}} | REST
    with pytest.raises(InputError, match="at_rest"):
        run(wall, [[-5, 1.1], [0.55, 1.1], [2.4, 4.0], [40, 4.0]])
