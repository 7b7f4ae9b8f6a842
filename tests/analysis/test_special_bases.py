"""Keys, inclined and stepped bases, and replacement. The stock wall is 3 m wide, and its base 0.4 m thick."""

from math import atan, cos, radians, sin, tan

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

import yoheki
from yoheki.exporters.outputs import sheets
from yoheki.exporters.report import compose_report

from support.examples import one_in
from support.walls import TEE, check, draw, load, millimetres, numbers, project, run, verdicts

BASE = {"base": {"unit_weight": 19.0, "friction_angle": 35.0, "cohesion": 8.0}}
KEY = {"height": 0.4, "width": 0.4, "from_toe": 1.2}
KEYED = [(0, 0), (1.2, 0), (1.2, -0.4), (1.6, -0.4), (1.6, 0), *TEE[1:]]
INCLINED = [(0, 0), (3.0, -0.3), *TEE[2:]]
STEPPED = [(0, 0), (2.0, 0), (2.0, 0.15), (3.0, 0.15), *TEE[2:]]
GRAVITY = {"type": "gravity", "height": 4.0, "stem_top": 0.6, "front_batter": 0.15, "back_batter": 0.45, "steel": None}


def keyed(key=KEY, wall=None, **changes):
    return run({"key": key, "foundation": {"soil": "base"}, **(wall or {})}, soils=BASE, **changes)


def ahead(case, x):
    """The reaction in front of x and its moment about the toe, by numerical integration."""
    xs = (np.arange(20_000) + 0.5) * x / 20_000
    q = np.interp(xs, *zip(*case["reaction"], strict=True), left=0, right=0) * x / 20_000
    return q.sum(), (q * xs).sum()


def value(wall, kind, section=None):
    return next(item["value"] for item in wall["checks"] if (item["check"], item["section"]) == (kind, section))


@pytest.mark.parametrize(("standard", "cohesion"), [("takuchi", 0.0), ("road", 8.0)])
def test_sliding_with_a_key_and_the_keys_own_stresses(standard, cohesion):
    wall = keyed(wall={"bars": {"key": "D13@250"}}, standard=standard)
    case = wall["cases"]["normal"]
    V, H, (V1, _) = case["vertical"], case["horizontal"], ahead(case, 1.2)
    resistance = V1 * tan(radians(35)) + cohesion * 1.2 + (V - V1) * 0.5
    assert case["sliding_factor"] == pytest.approx(resistance / H)
    force = (V1 * (tan(radians(35)) - 0.5) + cohesion * 1.2 + (V - V1) * 0.5) * H / resistance
    x = max(np.roots([500, 15 * 506.8, -15 * 506.8 * 320]))  # the neutral axis of the cracked section
    assert value(wall, "steel", "key") == pytest.approx(force * 0.2e6 / (506.8 * (320 - x / 3)))


def test_a_plain_key_bends_as_plain_concrete():
    wall = keyed(wall=GRAVITY)
    assert value(wall, "tension", "key") == pytest.approx(value(wall, "shear", "key") * 6 * 0.2 / 0.4)


def test_a_key_of_no_height_is_no_key_and_a_low_one_adds_nothing():
    plain = keyed(None)["cases"]
    assert numbers(keyed({**KEY, "height": 0.0})["cases"]) == numbers(plain)
    low = keyed({**KEY, "height": 0.05})
    assert low["cases"]["normal"]["sliding_factor"] == pytest.approx(plain["normal"]["sliding_factor"])
    assert "key_not_counted" in low["codes"]


@pytest.mark.parametrize(
    ("key", "wall", "failing"),
    [
        ({}, {}, set()),
        ({"height": 0.3, "from_toe": 1.0, "width": 1.0}, {}, set()),
        ({"height": 0.5}, {}, {"key_height"}),
        ({"from_toe": 1.7}, {}, {"key_place"}),
        ({}, {"foundation": {"soil": "base", "friction": 0.25}}, {"without_key"}),
    ],
)
def test_hirakatas_conditions(key, wall, failing):
    checks = keyed({**KEY, **key}, wall, standard="hirakata")["checks"]
    assert {item["check"] for item in checks if item["status"] != "passed"} == failing


def test_a_key_without_its_soil_is_not_checked():
    assert verdicts(run({"key": KEY}), "key") == {"not-checked"}


def test_an_inclined_base_by_statics():
    wall, alpha = run({"base_drop": 0.3}), atan(0.1)
    case = wall["cases"]["normal"]
    H = (18 * 4.3**2 / 2 + 10 * 4.3) / 3  # Rankine, down to the heel
    V = 24 * (2.64 + 0.45) + 2 * 3.6 * 18 + 2 * 10
    assert (case["horizontal"], case["vertical"]) == pytest.approx((H, V))
    assert case["sliding_factor"] == pytest.approx(0.5 * tan(atan(V / H) + alpha))
    x = 1.5 - case["eccentricity"]  # the forces have no moment about where the resultant crosses the base
    assert sum(f["vertical"] * (f["x"] - x) - f["horizontal"] * (f["y"] + 0.1 * x) for f in case["forces"]) == (
        pytest.approx(0, abs=1e-9)
    )
    normal = (V * cos(alpha) + H * sin(alpha)) / (3 / cos(alpha))
    assert case["q_max"] == pytest.approx(normal * (1 + 6 * case["eccentricity"] / 3))


def test_a_base_that_is_all_but_level_is_level_and_one_that_falls_forwards_is_worse():
    level, nearly, forwards = (run({"base_drop": drop})["cases"]["normal"] for drop in (None, 0.003, -0.15))
    for name in ("sliding_factor", "overturning_factor", "q_max"):
        assert nearly[name] == pytest.approx(level[name], rel=0.005)
    assert forwards["sliding_factor"] < 0.9 * level["sliding_factor"]


def test_on_steps_the_lowest_tread_alone_resists_sliding():
    wall = run({**GRAVITY, "steps": [[2.0, 0.5]]})
    case = wall["cases"]["normal"]
    assert case["sliding_factor"] == pytest.approx(0.5 * ahead(case, 2.0)[0] / case["horizontal"])
    assert wall["area"] == pytest.approx((0.6 + 3.0) * 2 - 0.5 * (1.0 + 0.775) / 2)
    assert verdicts(run({**GRAVITY, "steps": [[1.2, 0.5]]}), "lowest_tread") == {"failed"}
    assert "failed" in verdicts(run({**GRAVITY, "steps": [[1.6, 1.5]]}), "step_height")


def test_a_slab_over_a_step_is_as_thin_as_it_is():
    sections = [{"name": "over", "member": "heel", "from_tip": 0.5}]
    wall = run({"steps": [[2.0, 0.15]], "sections": sections})
    assert wall["cases"]["normal"]["sections"]["over"]["thickness"] == pytest.approx(0.25)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    ("outline", "dimensions"),
    [(KEYED, {"key": KEY}), (INCLINED, {"base_drop": 0.3}), (STEPPED, {"steps": [[2.0, 0.15]]})],
)
def test_they_are_recognised_in_a_drawing_facing_either_way(tmp_path, outline, dimensions, sign):
    points = millimetres(outline, (50_000, 12_000), sign)
    draw(tmp_path / "a.dxf", lambda space: space.add_lwpolyline(points, close=True))
    surface = [[50 + sign * x, 12 + y] for x, y in project()["ground"]["surface"]][::sign]
    on = {"foundation": {"soil": "base"}}
    drawn = run({"source": {"file": "a.dxf"}, **on}, surface, soils=BASE, folder=tmp_path)
    assert numbers(drawn["cases"]) == pytest.approx(numbers(run({**dimensions, **on}, soils=BASE)["cases"]), abs=1e-6)
    assert drawn["area"] == pytest.approx(shapely.Polygon(outline).area)


@pytest.mark.parametrize(
    "wall",
    [
        {"key": {**KEY, "from_toe": 2.9}},
        {"key": KEY, "base_drop": 0.2},
        {"base_drop": 2.0},
        {"steps": [[2.0, 0.4]]},
        {"steps": [[2.0, 0.2], [1.5, 0.3]]},
        {"outline": [(0, 0), (1, 0), (1, -0.3), (3.0, -0.3), *TEE[2:]]},
        {"outline": [(0, 0), (0.4, 0), (0.4, -0.3), (0.7, -0.3), (0.7, 0), *KEYED[1:]]},
    ],
)
def test_undersides_that_cannot_be_used_are_refused(wall):
    with pytest.raises(yoheki.InputError):
        load(project(wall))


def replaced(**table):
    return run({"foundation": {"replacement": {"allowable_bearing": 70.0, "unit_weight": 10.0, **table}}})


def test_the_pressure_spreads_through_replaced_ground():
    rules = {"foundation": {"spread_from": "full"}}
    table = {"allowable_bearing": 70.0, "unit_weight": 19.0, "depth": 1.5}
    for width, spread in ((None, 3 + 3 * tan(radians(30))), (4.0, 4.0)):
        wall = run({"foundation": {"replacement": table | ({"width": width} if width else {})}}, rules=rules)
        assert value(wall, "natural_soil") == pytest.approx(wall["cases"]["normal"]["vertical"] / spread + 19 * 1.5)


def test_a_replacement_of_no_depth_leaves_the_whole_pressure():
    wall = replaced(depth=0.0)
    assert value(wall, "natural_soil") == pytest.approx(wall["cases"]["normal"]["q_max"])


def test_the_least_replacement_is_just_enough():
    found = replaced(allowable_bearing=75.0)["foundation"]["replacement"]
    assert found["least_width"] == pytest.approx(3 + 2 * found["depth"] * tan(radians(30)))
    outcomes = [
        verdicts(replaced(allowable_bearing=75.0, depth=found["depth"] - less), "natural_soil") for less in (0, 0.1)
    ]
    assert outcomes == [{"passed"}, {"failed"}]
    assert verdicts(replaced(allowable_bearing=20.0), "replacement") == {"failed"}


def test_replacement_concrete_by_statics():
    block = {"width": 1.0, "depth": 0.6, "projection": 0.2, "friction": 0.6, "allowable_bearing": 300.0}
    wall = run({"foundation": {"replacement_concrete": block}})
    case = wall["cases"]["normal"]
    (V1, moment), weight = ahead(case, 1.0), 23 * 1.2 * 0.6
    H1, V = case["horizontal"] * V1 / case["vertical"], V1 + weight
    e = 0.6 - (moment + 0.2 * V1 + 0.6 * weight - 0.6 * H1) / V
    assert value(wall, "sliding", "block") == pytest.approx(0.6 * V / H1)
    assert value(wall, "bearing", "block") == pytest.approx(V / 1.2 * (1 + 6 * abs(e) / 1.2))
    assert verdicts(run({"foundation": {"replacement_concrete": {**block, "width": 1.1}}}), "block_width") == {"failed"}


UNDERSIDES = st.one_of(
    st.builds(
        lambda h, x: {"key": {"height": h, "width": 0.4, "from_toe": x}},
        st.sampled_from([0.1, 0.4, 0.8]),
        st.sampled_from([0, 0.5, 1.3, 2.6]),
    ),
    st.builds(lambda drop: {"base_drop": drop}, st.sampled_from([-0.2, 0.1, 0.5, 1.0])),
    st.builds(lambda x: {"steps": [[x, 0.1], [x + 0.3, 0.2]]}, st.sampled_from([1.1, 1.6, 2.4])),
)


@one_in(3)
@given(
    UNDERSIDES, st.sampled_from([{}, {"back": 2.0, "front": 0.5}]), st.sampled_from(["takuchi", "road", "maff-canal"])
)
def test_any_underside_balances_holds_its_bars_and_is_reported(underside, water, standard):
    wall = {**underside, "water": water or None, "foundation": {"soil": "base"}}
    results = check(wall, soils=BASE, standard=standard, seismic={"kh": 0.15})
    (result,) = results.walls
    concrete = shapely.Polygon(result.wall.parts.outline).buffer(-0.04, join_style="mitre")
    for mark in result.marks:
        assert concrete.covers(shapely.LineString(mark.path) if mark.path else shapely.MultiPoint(mark.dots)), mark.role
    for case in yoheki.as_dict(results)["walls"][0]["cases"].values():
        assert not case["reaction"] or ahead(case, 3.0)[0] == pytest.approx(case["vertical"], rel=1e-3)
    assert compose_report(results, "en").blocks
    assert sheets(results, "ja")[0].box == (10, 10, 410, 287)


def test_in_hirakata_an_estimated_friction_angle_is_reduced_in_front_of_the_key_too():
    sand = {"base": {"unit_weight": 19.0, "soil_class": 2, "n_value": 20}}
    wall = run({"key": KEY, "foundation": {"soil": "base", "friction": None}}, soils=sand, standard="hirakata")
    case = wall["cases"]["normal"]
    assert case["sliding_factor"] == pytest.approx(case["vertical"] * tan(radians(35 * 2 / 3)) / case["horizontal"])
