"""Global slip: the methods, against closed forms and a separate calculation."""

import json
import math
import tomllib

import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from support.slopes import ALL, CIRCLE, factors, mirrored, only, slope, solve
from support.walls import ROOT, TEE, project

CASES = ROOT / "tests" / "validation" / "slope"


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.toml")))
def test_published_values_hold_mirrored_and_in_survey_coordinates(name):
    data = tomllib.loads((CASES / f"{name}.toml").read_text(encoding="utf-8"))
    cases = solve(mirrored(data, (-123456.0, 850.0)))["cases"]
    for path, (value, tolerance) in json.loads((CASES / f"{name}.expected.json").read_text("utf-8"))["expect"].items():
        _, _, case, method, _ = path.split("/")
        assert cases[case][method]["factor"] == pytest.approx(value, abs=tolerance), path


@settings(max_examples=15)
@given(st.floats(0, 40), st.floats(1, 30), st.floats(0.01, 0.3), st.floats(0, 0.4))
def test_a_plane_has_the_sliding_block_s_factor(phi, c, kh, ru):
    weight, length = 19.0 * 8 * 8 / 2, math.hypot(24, 8)
    sin, cos = 8 / length, 24 / length
    expected = (c * length + (weight * (cos - kh * sin) - ru * weight / cos) * math.tan(math.radians(phi))) / (
        weight * (sin + kh * cos)
    )
    table = {"methods": ["spencer"], "surface": [[0, 0], [24, 8]], "kh": kh, "ru": {"fill": ru}}
    data = slope(soils={"fill": {"friction_angle": phi, "cohesion": c}}, slope=table)
    found = only(data, "seismic")
    assert found["factor"] == pytest.approx(expected, rel=1e-5)


def test_the_two_dimensional_method_on_a_plane_does_not_depend_on_the_centre():
    weight, length = 19.0 * 32, math.hypot(24, 8)
    expected = (10 * length + weight * 24 / length * math.tan(math.radians(25))) / (weight * 8 / length)
    for centre in (None, [0.0, 30.0], [40.0, 90.0]):
        table = {"surface": [[0, 0], [30, 10]], "moment_centre": centre}
        assert factors(slope(slope=table)) == {"two-dimensional": pytest.approx(expected)}


def test_without_friction_every_method_gives_the_moment_balance():
    (x, y), radius, kh = CIRCLE["centre"], CIRCLE["radius"], 0.2
    ground = shapely.Polygon([(-30, 0), (0, 0), (16, 8), (50, 8), (50, -10), (-30, -10)])
    disc = shapely.Point(x, y).buffer(radius, 2000)
    mass, arc = ground & disc, (ground & disc.exterior).length
    drive = 19.0 * mass.area * (mass.centroid.x - x + kh * (y - mass.centroid.y))
    data = slope(
        soils={"fill": {"friction_angle": 0.0, "cohesion": 40.0}}, slope={"methods": ALL, "circle": CIRCLE, "kh": kh}
    )
    assert factors(data, "seismic") == dict.fromkeys(ALL, pytest.approx(40 * arc * radius / drive, rel=2e-3))


def test_layers_a_wall_water_and_loads_agree_with_thin_strips():
    """Hirakata's formula, summed over 4000 strips whose weights come from counting small cells."""
    (x0, y0), radius, kh = (1.0, 7.0), 9.5, 0.25
    lens = [[-4, -2], [2, -3.5], [6, -1], [2, -1.2]]
    data = project(
        soils={
            "clay": {"unit_weight": 16.0, "submerged_unit_weight": 7.2, "friction_angle": 12.0, "cohesion": 25.0},
            "peat": {"unit_weight": 12.0, "friction_angle": 5.0, "cohesion": 8.0},
        },
        ground={
            "layers": [{"soil": "clay", "top": [[-5, -0.5], [15, 1.5]]}, {"soil": "peat", "outline": lens}],
            "water_table": [[-5, -1.0], [12, 0.7]],
        },
        loads=[
            {"kind": "residential", "pressure": 10.0, "from_x": 2.0, "to_x": 7.0},
            {"kind": "vehicle", "pressure": 50.0, "from_x": 3.0, "to_x": 9.0},
        ],
        slope={"circle": {"centre": [x0, y0], "radius": radius}, "kh": kh, "slices": 200},
    )
    sides = np.linspace(x0 - math.sqrt(radius**2 - 6.3**2), x0 + math.sqrt(radius**2 - 3**2), 4001)
    x, b = (sides[1:] + sides[:-1]) / 2, sides[1] - sides[0]
    base = y0 - np.sqrt(radius**2 - (x - x0) ** 2)
    ground, water = np.interp(x, [0.6, 1.0], [0.7, 4.0]), np.interp(x, [-5, 12], [-1.0, 0.7])

    def kind(y):
        return np.where(shapely.contains_xy(shapely.Polygon(lens), x, y), 2, y < np.interp(x, [-5, 15], [-0.5, 1.5]))

    cell = (4.0 - base) / 400
    y = base + (np.arange(400)[:, None] + 0.5) * cell
    gamma = np.where(y < water, np.take([18.8, 17.0, 12.0], kind(y)), np.take([18.0, 16.0, 12.0], kind(y)))
    gamma = np.where(shapely.contains_xy(shapely.Polygon(TEE), x, y), 24.0, gamma * (y < ground))
    load_ = 10.0 * b * ((x > 2) & (x < 7))
    weight = (gamma * cell).sum(axis=0) * b + load_
    sway = (gamma * cell * (y0 - y)).sum(axis=0) * b + load_ * (y0 - 4.0)
    sin, cos = (x - x0) / radius, (y0 - base) / radius
    normal = np.maximum(weight * (cos - kh * sin) - 9.8 * np.maximum(water - base, 0) * b / cos, 0)
    strength = np.take([0, 25, 8], kind(base)) * b / cos + normal * np.tan(np.radians(np.take([30, 12, 5], kind(base))))
    expected = radius * strength.sum() / (radius * weight * sin + kh * sway).sum()
    assert only(data, "seismic")["factor"] == pytest.approx(expected, rel=1e-3)


def test_a_slope_under_still_water_weighs_its_buoyant_weight():
    table = {"methods": ["modified-fellenius", "bishop", "spencer"], "circle": CIRCLE, "slices": 200}
    buoyant = factors(slope(soils={"fill": {"unit_weight": 19.0 - 9.8}}, slope=table))
    drowned = factors(slope(ground={"water_table": [[0, 12], [1, 12]]}, slope=table))
    assert drowned.pop("spencer") == pytest.approx(buoyant.pop("spencer"), rel=5e-3)  # its θ is of total forces
    assert drowned == pytest.approx(buoyant, rel=5e-4)


def test_water_against_a_wall_holds_it_as_buoyancy_would():
    table = {"methods": ["bishop"], "circle": {"centre": [1.0, 6.0], "radius": 8.0}, "slices": 200}
    drowned = project(loads=[], ground={"water_table": [[0, 6], [1, 6]]}, slope=table)
    buoyant = project(loads=[], fill={"unit_weight": 9.0}, rules={"concrete_unit_weight": 24 - 9.8}, slope=table)
    assert factors(drowned) == pytest.approx(factors(buoyant), rel=5e-4)


def test_a_wall_with_the_soil_s_weight_leaves_a_deep_circle_unchanged():
    table = {"methods": ALL, "circle": {"centre": [1.0, 7.0], "radius": 9.5}, "kh": 0.2, "slices": 200}
    surface = [[-5, 0.7], [0.6, 0.7], [0.6, 4.0], [40, 4.0]]
    walled = project(surface=surface, loads=[], slope=table, rules={"concrete_unit_weight": 18.0})
    for case in ("normal", "seismic"):
        assert factors(walled, case) == pytest.approx(factors(slope(walled, walls=None), case), rel=1e-4)
    assert factors(slope(walled, rules=None)) != pytest.approx(factors(walled), rel=1e-3)


def test_pore_pressures_add_up_as_defined():
    table = {
        "circle": CIRCLE,
        "kh": 0.1,
        "ru": {"fill": 0.1},
        "excess_pore_pressure": {"fill": 3.0},
        "seismic_pore_ratio": {"fill": 0.3},
    }
    data = slope(ground={"water_table": [[0, -1], [1, -1]]}, slope=table)
    for case, ratio in (("normal", 0.0), ("seismic", 0.3)):
        found = only(data, case)
        x, y = (np.convolve(values, [0.5, 0.5], "valid") for values in np.transpose(found["surface"]["points"]))
        stress = 19.0 * (np.interp(x, [0, 16], [0, 8]) - y)
        static = np.maximum(9.8 * (-1 - y), 0.1 * stress) + 3.0
        expected = static + ratio * (y < -1) * (stress - static)
        assert [row["pore_pressure"] for row in found["slices"]] == pytest.approx(expected, abs=1e-4)


def test_total_stress_keeps_the_water_table_unless_the_rules_say_otherwise():
    wet = slope(ground={"water_table": [[0, -1], [16, 3]]}, slope={"circle": CIRCLE})
    total = slope(wet, slope={"stress": "total"})
    dry = factors(slope(slope={"circle": CIRCLE}))
    assert factors(total) == factors(wet) != dry
    assert factors(slope(total, rules={"slope": {"total_stress_water": False}})) == pytest.approx(dry, rel=1e-4)


def test_a_seismic_strength_holds_in_the_earthquake_alone():
    undrained = {"friction_angle": 0.0, "cohesion": 30.0}
    plain = slope(slope={"circle": CIRCLE, "kh": 0.2})
    data = slope(plain, slope={"seismic_strength": {"fill": undrained}})
    assert factors(data) == factors(plain)
    assert factors(data, "seismic") == factors(slope(plain, soils={"fill": undrained}), "seismic")


@pytest.mark.parametrize("method", ALL)
def test_the_required_force_brings_the_factor_to_the_target(method):
    data = slope(soils={"fill": {"friction_angle": 12.0}}, slope={"methods": [method], "circle": CIRCLE})
    bare = only(data)
    piles = {"force": bare["required_force"]["force"], "x": 8.0, "tip": -8.0}
    assert bare["status"] == "failed"
    # Spencer's factor depends a little on where the force acts.
    held = only(slope(data, slope={"countermeasure": piles}))
    assert held["factor"] == pytest.approx(1.5, rel=5e-3 if method == "spencer" else 1e-5)
    assert only(slope(data, slope={"countermeasure": {**piles, "tip": -1.0}}))["factor"] == bare["factor"]


def test_an_anchor_counts_by_its_arm():
    data = slope(slope={"circle": CIRCLE, "slices": 500})
    bare = only(data)
    held = only(slope(data, slope={"countermeasure": {"force": 200.0, "x": 16.5, "tip": -9.0, "angle": 20.0}}))
    drive = sum(row["driving"] for row in bare["slices"])
    assert (held["factor"] - bare["factor"]) * drive == pytest.approx(200 * math.cos(math.radians(30 + 20)), rel=3e-3)


def test_slices_break_at_vertices_and_crossings():
    soils = {"clay": {"unit_weight": 17.0, "friction_angle": 10.0, "cohesion": 20.0}}
    data = slope(
        soils=soils, ground={"layers": [{"soil": "clay", "top": [[3, -2], [4, -2]]}]}, slope={"circle": CIRCLE}
    )
    xs = [x for x, _ in only(data)["surface"]["points"]]
    for x in (0.0, 16.0, 6 - math.sqrt(41), 6 + math.sqrt(41)):
        assert pytest.approx(x, abs=1e-6) in xs


@pytest.mark.parametrize(
    ("changes", "kh"),
    [
        ({}, None),
        ({"slope": {"kh": 0.1}}, 0.1),
        ({"seismic": {"zone_factor": 0.8}}, 0.2),
        ({"seismic": {"kh": 0.18}}, 0.18),
        ({"seismic": {"kh": {"moderate": 0.21}}}, 0.25),
        ({"seismic": {}, "slope": {"kh": 0.0}}, None),
        ({"slope": {"fill": {"height": 8.0, "ground_angle": 20.0}}}, 0.25),
    ],
)
def test_when_there_is_an_earthquake(changes, kh):
    cases = solve(slope(slope(slope={"circle": CIRCLE}), **changes))["cases"]
    assert (cases["seismic"]["fellenius"]["kh"] if "seismic" in cases else None) == pytest.approx(kh)


def test_required_factors_come_from_the_standard():
    data = slope(slope={"circle": CIRCLE, "kh": 0.1})
    assert (only(data)["required"], only(data, "seismic")["required"]) == (1.5, 1.0)
    assert only(slope(data, slope={"land_use": "open"}))["required"] == 1.2


def test_an_earthquake_of_unknown_strength_is_not_checked():
    fill = {"height": 16.0, "ground_angle": 0.0}
    checks = solve(slope(standard="maff-canal", slope={"circle": CIRCLE, "fill": fill}))["checks"]
    assert [(check["case"], check["status"]) for check in checks] == [("normal", "passed"), ("seismic", "not-checked")]


@pytest.mark.parametrize(
    ("fill", "kinds"),
    [
        ({"height": 5.0, "ground_angle": 20.0}, ["side"]),
        ({"height": 4.9, "ground_angle": 30.0}, []),
        ({"height": 15.0, "ground_angle": 19.9}, []),
        ({"height": 15.1, "ground_angle": 0.0}, ["high"]),
        ({"height": 16.0, "ground_angle": 0.0, "area": 3000.0}, ["valley"]),
        ({"height": 3.0, "ground_angle": 0.0, "area": 2999.0, "valley": True}, []),
        ({"height": 3.0, "ground_angle": 0.0, "area": 9000.0, "valley": False}, []),
        ({"original_ground": [[0, 0], [2, 0], [22, 8]]}, ["side"]),  # 21.8°
        ({"original_ground": [[0, 0], [24, 8]]}, []),  # 18.4°
    ],
)
def test_large_scale_fill(fill, kinds):
    assert solve(slope(slope={"circle": CIRCLE, "fill": fill}))["fill"]["kinds"] == kinds


def test_line_loads_and_loads_on_the_wall_add_their_moments():
    table = {"circle": {"centre": [1.0, 7.0], "radius": 9.5}, "slices": 200}
    loads = [
        {"kind": "dead", "force": 40.0, "horizontal": 6.0, "x": 5.0},
        {"kind": "dead", "on": "wall", "force": 30.0, "x": 0.7, "horizontal": 10.0, "y": 5.0},
        {"kind": "wind", "pressure": 2.0, "height": 3.0},
    ]
    bare, loaded = (only(project(standard="road", loads=some, slope=table))["slices"] for some in ([], loads))
    added = 9.5 * (sum(row["driving"] for row in loaded) - sum(row["driving"] for row in bare))
    assert added == pytest.approx(40 * 4.0 + 6 * 3.0 - 30 * 0.3 + 10 * 2.0, rel=2e-3)
