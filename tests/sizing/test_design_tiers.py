"""Sizing one of several tiers checks its candidates in parts. Each part must say what the whole check says."""

import os
import random
from pathlib import Path

import pytest

from yoheki.analysis.check import check_project
from yoheki.analysis.core.verdict import Check
from yoheki.analysis.in_part import check_one_wall, has_parts, stability_in
from yoheki.importers.text.toml_file import TomlFile
from yoheki.sizing.candidate import candidate_data
from yoheki.sizing.search.size import sizable, size_wall
from yoheki.sizing.trial import Judge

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


def pushing(seed=0, **design):
    """The lower wall only just holds the upper one, and slides if that has a shorter base."""
    lower = tier("W0", [0.0, 0.0], 3.8, 2.3, design=False)
    design = {"stem_bottom": 0.3, "base_thickness": 0.3, "toe": {"max": 0.7}} | design
    upper = tier("W1", [6.6 + 0.01 * (seed % 3), 3.1], 3.0, 2.8, design=design)
    data = terrace(lower, upper) | {"seismic": {"zone_factor": 1.0}}
    data["soils"]["base"] = {"unit_weight": 19.0, "friction_angle": 35.0, "cohesion": 30.0}
    data["ground"]["layers"] = [{"soil": "base", "top": [[-15.0, 0.0], [60.0, 0.0]]}]
    return TomlFile(Path("wall.toml"), "", data)


@pytest.mark.parametrize("seed", SEEDS[::5])
def test_an_upper_wall_is_ruled_out_only_if_the_whole_check_fails_it(seed):
    (space,) = sizable(pushing(seed, heel={"min": 1.8, "max": 3.4}), 1)
    judge, places = Judge(space.subject, space.subject.project.prices), space.every_place().tolist()
    assert not judge(candidate_data(space, tuple(places[0])), slip=False).ok
    found = []
    for place in (places[1], *random.Random(seed).sample(places, 4), places[-1]):
        data = candidate_data(space, tuple(place))
        found.append(judge.fails_again(data))
        assert not (found[-1] and check_project(load(data), slip=False).ok)
    assert any(found) and not all(found)


def test_an_upper_wall_that_the_lower_one_limits_is_proven_the_cheapest_with_few_whole_checks():
    whole = []
    sizing = size_wall(pushing(heel={"min": 2.3, "max": 2.6}), 1, lambda trial: trial and whole.append(trial))
    assert sizing.proven and len(whole) < sizing.checked - 10
    assert check_project(load(sizing.best.data)).ok
    wall = sizing.best.data["walls"][1]
    (space,) = sizable(pushing(toe=wall["toe"], heel=round(wall["heel"] - 0.05, 2)), 1)
    assert not check_project(load(candidate_data(space, ())), slip=False).ok


def under_a_wall():
    file = pushing()
    file.data["walls"][0]["design"] = {"stem_bottom": 0.4, "base_thickness": 0.4, "toe": 0.6, "grid": 0.2}
    file.data["walls"][0]["design"]["heel"] = {"min": 2.4, "max": 2.8}
    return file


def test_every_lower_wall_that_is_shown_has_been_checked_with_its_neighbour_and_for_slip():
    sizing = size_wall(under_a_wall(), 0)
    shown = [sizing.best, *sizing.runners_up, *(option.trial for option in sizing.bars)]
    assert sizing.runners_up and sizing.bars and not any(trial.alone or trial.slip_pending for trial in shown)
    for trial in (sizing.best, shown[-1]):
        results = check_project(load(trial.data))
        assert results.ok and results.walls[0].quantities == trial.result.quantities


def test_a_winner_that_harms_the_wall_above_is_replaced(monkeypatch):
    with_neighbours = Judge._with_neighbours

    def harming(judge, data):
        section = with_neighbours(judge, data)
        harm = (Check("bearing", "failed"),) if data["walls"][0]["heel"] < 2.7 else ()
        return section._replace(beyond=(*section.beyond, *harm))

    monkeypatch.setattr(Judge, "_with_neighbours", harming)
    sizing = size_wall(under_a_wall(), 0)
    assert sizing.proven and sizing.best.data["walls"][0]["heel"] == 2.8
