"""Sizing one of several tiers checks its candidates in parts. Each part must say what the whole check says."""

import os
import random

import pytest

from yoheki.analysis.check import check_project
from yoheki.analysis.in_part import check_one_wall, has_parts, stability_in

from support.sites import PRICES
from support.walls import load

SEEDS = range(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 8)
FOUNDATION = {"friction": 0.55, "allowable_bearing": 250.0}


def tier(name, at, height, heel, **more):
    wall = {"name": name, "at": at, "height": height, "length": 12.0, "concrete": 24, "foundation": FOUNDATION}
    slabs = {"type": "inverted-t", "toe": 0.6, "heel": heel, "base_thickness": 0.4, "steel": "SD345"}
    return wall | slabs | {"stem_top": 0.3, "stem_bottom": 0.4, "front_batter": 0.0} | more


def terrace(*walls):
    """Each wall's toe is 0.7 m under the ground in front of it."""
    surface = [[-15.0, 0.7]]
    for wall in walls:
        (x, y), top = wall["at"], round(wall["at"][1] + wall["height"], 2)
        surface += [[x + 0.6, round(y + 0.7, 2)], [x + 0.9, top]]
    return {
        "format": 1,
        "standard": "takuchi",
        "soils": {"fill": {"unit_weight": 18.0, "friction_angle": 30.0}},
        "ground": {"soil": "fill", "surface": [*surface, [60.0, surface[-1][1]]]},
        "loads": [{"kind": "residential", "pressure": 10.0}],
        "prices": PRICES,
        "walls": list(walls),
    }


def random_terrace(seed):
    """Two or three tiers. Some have a gravity wall among them, earthquakes, a fence or a live load."""
    dice, walls, x, y = random.Random(seed), [], 0.0, 0.0
    for number in range(2 + (seed % 3 == 2)):
        height = round(dice.uniform(2.4, 3.6), 1)
        walls.append(tier(f"W{number}", [x, y], height, round(height * dice.uniform(0.6, 1.0), 1)))
        x, y = round(x + height * dice.uniform(1.7, 2.1), 1), round(y + height - 0.7, 2)
    if seed % 4 == 1:
        plain = {"type": "gravity", "concrete": 18, "back_batter": 0.5, "heel": 0.3}
        walls[1] = {key: value for key, value in walls[1].items() if key not in ("steel", "stem_bottom")} | plain
    data = terrace(*walls) | ({"seismic": {"zone_factor": 1.0}} if seed % 2 else {})
    if dice.random() < 0.6:
        data["loads"].append({"kind": "live", "pressure": 8.0, "from_x": walls[-1]["at"][0] + 1.5})
    if dice.random() < 0.5:
        data["loads"].append({"kind": "fence", "horizontal": 1.0, "height": 1.1, "walls": ["W0", "W1"]})
    return data


@pytest.mark.parametrize("seed", SEEDS)
def test_a_part_of_the_check_is_that_of_the_whole(seed):
    project = load(random_terrace(seed))
    whole, compared = check_project(project, slip=False), 0
    assert has_parts(project) and any(tier.bears for tier in whole.layout.tiers)
    for wall, result in zip(project.walls, whole.walls, strict=True):
        alone = check_one_wall(project, whole.layout, wall)
        assert (alone.checks, alone.quantities) == (result.checks, result.quantities)
        for case in result.cases:
            checks = stability_in(project, whole.layout, wall, case.case.id)
            assert set(checks) <= set(case.checks)
            compared += len(checks) * (wall is project.walls[0])
    assert compared


def test_walls_that_act_on_one_another_through_the_ground_are_checked_whole():
    data = random_terrace(0)
    data["walls"][1]["foundation"] = {
        "friction": 0.55,
        "replacement": {"depth": 1.0, "unit_weight": 20.0, "allowable_bearing": 100.0},
    }
    assert not has_parts(load(data))
