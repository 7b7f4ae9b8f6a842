import pytest
import shapely
from hypothesis import assume, given
from hypothesis import strategies as st

import yoheki

from support.examples import one_in
from support.shapes import cantilevers, steps
from support.walls import DIMENSIONS, check, numbers, run


@one_in(2)
@given(
    cantilevers(), st.sampled_from([1, -1]), steps(-50_000, 50_000, 0.125), steps(-100, 900, 0.125), st.integers(0, 20)
)
def test_mirroring_moving_and_reordering_change_nothing(site, sign, dx, dy, turn):
    original = run(**site)

    def moved(points):
        return [[dx + sign * x, dy + y] for x, y in points]

    outline = moved(original["outline"])
    outline.insert(1, [(a + b) / 2 for a, b in zip(*outline[:2], strict=True)])
    outline = (outline[turn % len(outline) :] + outline[: turn % len(outline)])[:: 1 if turn % 3 else -1]
    load = site["loads"][0]
    other = run(
        **{
            **site,
            "wall": {
                "outline": outline + outline[: turn % 2],
                "water": site["wall"]["water"],
                "type": site["wall"]["type"],
            },
            "surface": moved(site["surface"])[::sign],
            "loads": [{**load, "from_x": dx + sign * load["from_x"], "to_x": dx + sign * load["to_x"]}],
        }
    )
    assert (other["facing"], other["bars"]) == ("left" if sign > 0 else "right", original["bars"])
    assert numbers(other) == pytest.approx(numbers(original), rel=1e-5, abs=1e-5)


@one_in(2)
@given(cantilevers())
def test_forces_balance(site):
    wall = run(**site)
    for case in wall["cases"].values():
        if not case["reaction"]:
            assert not wall["ok"]
            continue
        (x0, q0), (x1, q1) = case["reaction"]
        diagram = shapely.Polygon([(x0, 0), (x0, q0), (x1, q1), (x1, 0)])
        assert diagram.area == pytest.approx(sum(force["vertical"] for force in case["forces"]))
        moment = sum(force["vertical"] * force["x"] - force["horizontal"] * force["y"] for force in case["forces"])
        assert diagram.area * diagram.centroid.x == pytest.approx(moment)
        assert min(q0, q1) > -1e-9


@given(steps(0.5, 1.5), steps(1.5, 3.5), steps(0.3, 0.8), st.sampled_from([0.0, 1.5]))
def test_the_three_members_and_their_joint_balance(toe, heel, thickness, water):
    """Take away the slabs: their root shears, the joint's own weight and the ground under it leave nothing over."""
    wall = run(
        {"toe": toe, "heel": heel, "base_thickness": thickness, "water": {"back": water}},
        [[-5, 1.0], [toe, 1.0], [toe + 0.4, 4.0], [toe + 9, 5.0], [50, 5.0]],
        rules={"front_soil_weight": True, "heel_moment_cap": False},
    )
    case = wall["cases"]["normal-water" if water else "normal"]
    (x0, q0), (x1, q1) = case["reaction"]
    under = shapely.Polygon([(x0, 0), (x0, q0), (x1, q1), (x1, 0)]).intersection(shapely.box(toe, 0, toe + 0.4, 1e4))
    joint = 0.4 * (24 * 4.0 - 9.8 * water) - under.area
    toe_root, heel_root = case["sections"]["toe-root"], case["sections"]["heel-root"]
    ways = [abs(joint + a * toe_root["shear"] + b * heel_root["shear"]) for a in (1, -1) for b in (1, -1)]
    assert min(ways) == pytest.approx(0, abs=1e-6)


@one_in(2)
@given(cantilevers())
def test_a_parametric_wall_is_recognised_as_it_was_made(site):
    parts = check(**site).walls[0].wall.parts
    given_ = site["wall"]
    found = parts.toe_length, parts.heel_length, parts.root_level, parts.crest_width
    assert found == pytest.approx([given_[key] for key in ("toe", "heel", "base_thickness", "stem_top")], abs=1e-5)


@one_in(2)
@given(cantilevers())
def test_every_bar_lies_in_the_concrete(site):
    result = check(**site).walls[0]
    concrete = shapely.Polygon(result.wall.parts.outline).buffer(-0.04)
    for mark in result.marks:
        assert concrete.covers(shapely.LineString(mark.path) if mark.path else shapely.MultiPoint(mark.dots)), mark.role


@one_in(2)
@given(cantilevers())
def test_chosen_bars_pass_when_given_back(site):
    first = yoheki.as_dict(check(**site))["walls"][0]
    bars = {key: value for key, value in first["bars"].items() if key != "chosen"}
    assume(not bars.pop("stirrups") and not any("+" in (text or "") for text in bars.values()))
    second = run(**{**site, "wall": {**site["wall"], "bars": {key: value for key, value in bars.items() if value}}})
    assert numbers(second["cases"]) == numbers(first["cases"])
    assert (second["status"], second["bars"]["chosen"]) == (first["status"], [])


def test_a_parametric_wall_can_stand_anywhere_and_face_right():
    there = run({**DIMENSIONS, "at": [10, 20], "facing": "right"}, [[-30, 24], [9, 24], [9.4, 20.7], [15, 20.7]])
    assert numbers(there) == pytest.approx(numbers(run()))
