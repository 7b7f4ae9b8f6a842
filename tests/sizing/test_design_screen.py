"""The screen may let through walls that fail, but must drop none that pass, nor overstate what one costs."""

import math
import os
import random
from pathlib import Path

import numpy as np
import pytest

from yoheki.analysis.check import check_project
from yoheki.importers.text.toml_file import TomlFile, read_toml
from yoheki.sizing.bounds import screen as screening
from yoheki.sizing.bounds.concrete_cost import floor_cost
from yoheki.sizing.bounds.family import Family, has_families
from yoheki.sizing.bounds.stability import Walls
from yoheki.sizing.candidate import candidate_data
from yoheki.sizing.search.size import sizable, size_wall
from yoheki.sizing.trial import Judge

from support.sites import PRICES, bordering, checked, screened, site
from support.walls import ROOT, load, project

# Between them: each standard and type, earthquakes, slopes, a fence, layers, haunches, passive soil and keys.
SEEDS = (0, 3, 4, 12, 20, 22, 23)


def coarse(seed):
    data = site(seed, grid=0.15, stem_bottom={"max": 0.75}, base_thickness={"max": 0.6})
    design, height = data["walls"][0]["design"], data["walls"][0]["height"]
    design |= {"toe": {"max": 0.6}} if design["types"] == ["inverted-t"] else {}
    design |= {"heel": {"max": height}} if design["types"] != ["reverse-l"] else {"toe": {"max": height}}
    design |= {"key_width": 0.3} if design["key"] else {}
    return data


@pytest.mark.parametrize("seed", SEEDS)
def test_walls_just_outside_the_screen_fail_and_those_inside_cost_little_more_than_their_bound(seed):
    dice = random.Random(seed)
    for space, judge, screen, candidates in screened(coarse(seed)):
        dropped = bordering(space, {candidate.place for candidate in candidates if not candidate.bars})
        assert screen.by_arrays and dropped
        assert all(checked(judge, space, place) == math.inf for place in dice.sample(dropped, min(len(dropped), 5)))
        shares = [
            checked(judge, space, c.place, c.bars) / c.bound for c in (candidates[0], *dice.sample(candidates, 2))
        ]
        assert 1 <= min(shares) <= shares[0] < 1.005
        assert [candidate.bound for candidate in candidates] == sorted(candidate.bound for candidate in candidates)


def test_on_a_whole_grid_the_screen_keeps_every_wall_that_passes():
    design = {"toe": {"max": 0.6}, "heel": {"min": 1.5, "max": 3.0}, "stem_bottom": {"max": 0.6}, "grid": 0.3}
    wall = {"stem_top": 0.3, "water": {"back": 1.0}, "design": design | {"base_thickness": {"max": 0.6}}}
    data = project(wall, prices=PRICES, seismic={"kh": 0.15})
    ((space, judge, _, candidates),) = screened(data)
    costs = {place: checked(judge, space, place) for place in map(tuple, space.every_place().tolist())}
    bounds = {candidate.place: candidate.bound for candidate in candidates if not candidate.bars}
    assert 0 < len(bounds) < len(costs) and all(bounds.get(place, math.inf) <= cost for place, cost in costs.items())


@pytest.mark.parametrize("seed", [0, 22])
def test_what_the_thinnest_wall_says_of_the_thicker_loses_none(monkeypatch, seed):
    def kept():
        return [{(c.place, bool(c.bars)) for c in candidates} for *_, candidates in screened(coarse(seed))]

    found = kept()
    monkeypatch.setattr(screening, "narrowest", lambda family, stems, prices: (0.0 * stems[:, 0],) * 2)
    assert found == kept() and all(found)


@pytest.mark.parametrize(
    "name", ["gravity", "leaning", "block", "masonry", "mixed", "stepped-base", "inclined-base", "l-wall", "piles"]
)
def test_no_wall_costs_less_than_its_floor(name):
    file = read_toml(ROOT / "samples" / f"{name}.toml")
    file.data["prices"] = PRICES | {"block_face": 20_000.0, "block_body": 25_000.0}
    (space,) = sizable(file, 0)
    judge, dice, shares = Judge(space.subject, space.subject.project.prices), random.Random(0), []
    while len(shares) < 3:
        place = tuple(min(axis.start + dice.randrange(4), len(axis.values) - 1) for axis in space.axes)
        if (cost := checked(judge, space, place, passing=False)) < math.inf:
            shares.append(floor_cost(space, space.at(place), judge.prices) / cost)
    assert 0.6 < min(shares) <= max(shares) <= 1 + 1e-6


def test_a_haunch_so_flat_that_it_is_read_as_the_slab_is_left_to_the_check():
    design = {"toe": 0.6, "heel": {"min": 1.9, "max": 2.1}, "stem_bottom": 0.4, "base_thickness": 0.4}
    ((space, judge, _, candidates),) = screened(
        project({"haunch": {"back": [0.4, 0.2]}, "design": design}, prices=PRICES)
    )
    assert candidates and all(c.bound <= checked(judge, space, c.place, c.bars) for c in candidates)


def test_a_plain_wall_is_the_optimum_of_an_enumeration():
    wall = {"type": "gravity", "height": 3.0, "stem_top": 0.4, "front_batter": 0.2, "concrete": 18, "steel": None}
    wall["design"] = {"front_batter": {"max": 0.5}, "back_batter": {"max": 0.3}}
    data = project(wall, [[-5, 0.5], [0.1, 0.5], [1.0, 3.0], [40, 3.0]], prices=PRICES | {"excavation": 3_000.0})
    file = TomlFile(Path("wall.toml"), "", data)
    (space,), sizing = sizable(file, 0), size_wall(file)
    judge = Judge(space.subject, space.subject.project.prices)
    costs = [checked(judge, space, tuple(place)) for place in space.every_place().tolist()]
    assert sizing.proven and sizing.checked < 10 < len(costs) and sizing.best.cost == pytest.approx(min(costs))


def test_a_bound_that_the_check_contradicts_ends_the_claim_of_proof(monkeypatch):
    design = {"toe": {"max": 0.6}, "heel": {"max": 2.4}, "stem_bottom": 0.4, "base_thickness": 0.4}
    file = TomlFile(Path("wall.toml"), "", project({"design": design}))
    monkeypatch.setattr(screening, "_BOUND_SHARE", 1.05)
    sizing = size_wall(file)
    assert sizing.best.ok and not sizing.proven


def with_live_loads(seed):
    """Live loads that do more than push: on the crest, backwards, and against water in front."""
    data = coarse(seed)
    data["loads"].append({"kind": "live", "on": "wall", "force": 20.0, "horizontal": -2.0 * (seed % 2)})
    data["rules"] = [{}, {"thrust_height": "diagram"}, {"thrust_height": "third"}][seed % 3]
    return data


@pytest.mark.parametrize("seed", range(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 8))
def test_the_arrays_give_the_forces_of_the_ordinary_check(seed):
    space = sizable(TomlFile(Path("wall.toml"), "", with_live_loads(seed)), 0)[0]
    judge, places = Judge(space.subject, space.subject.project.prices), space.every_place()
    place = places[random.Random(seed).randrange(len(places))].copy()
    result = judge(candidate_data(space, tuple(place.tolist())), slip=False).result
    for index, axis in enumerate(space.axes):
        place[index] = min(place[index], 2) if axis.name in ("toe", "heel") else place[index]
    family = Family(space, judge.wall(candidate_data(space, tuple(place.tolist()))), {})
    parts = result.wall.parts
    toe, heel = family.tips(np.array([parts.toe_length]), np.array([parts.heel_length]))
    if not (has_families(space) and family.uniform and family.knows_toe(toe) and family.knows_heel(heel)):
        pytest.skip("the arrays do not claim to stand for this wall")
    walls, checked_cases = Walls.of(family, toe, heel), {own.case.name: own for own in result.cases}
    shared = [(row, checked_cases[case.name]) for row, case in enumerate(family.cases) if case.name in checked_cases]
    assert len(shared) > 1
    for row, own in shared:
        arrays = [column[row, 0] for column in walls[2:]]
        assert arrays == pytest.approx(own.stability.resultant[1:], rel=2e-5), own.case.id


@pytest.mark.parametrize("change", ["uplift", "thin stem"])
def test_the_arrays_claim_nothing_of_uplift_or_a_single_mat(change):
    data = project({"water": {"back": 1.0}, "stem_top": 0.15 if change == "thin stem" else 0.3}, prices=PRICES)
    data["rules"] = {"buoyancy": "uplift" if change == "uplift" else "submerged"}
    space = sizable(TomlFile(Path("wall.toml"), "", data), 0)[0]
    assert not screening.Screen(space, Judge(space.subject, space.subject.project.prices)).by_arrays


@pytest.mark.parametrize("seed", range(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 10))
def test_a_stratum_counts_for_the_thrust_as_far_as_it_is_over_the_base(seed):
    dice = random.Random(seed)
    top = [[-9, -1.0], [9, -1.0], *([x, dice.uniform(-2.0, 2.0 if seed % 2 else 0.0)] for x in (10, 12, 14))]
    data = project(prices=PRICES, soils={"lower": {"unit_weight": 19.0, "friction_angle": 22.0}})
    data["ground"] |= {"layers": [{"soil": "lower", "top": top}]}
    space = sizable(TomlFile(Path("wall.toml"), "", data), 0)[0]
    wall, tips = space.subject.wall, np.array([3.0, dice.uniform(6.0, 10.0), 15.0])
    thrusts = Family(space, wall, {}).thrust(tips)[1, 0]
    for tip, thrust in zip(tips.tolist(), thrusts, strict=True):
        data["walls"][0]["heel"] = round(tip - wall.parts.back.root[0], 6)
        result = check_project(load(data), slip=False).walls[0]
        assert thrust == pytest.approx(result.cases[0].earth_pressure.horizontal, rel=1e-4)


def test_looking_ahead_loses_no_wall():
    space, judge, _, candidates = next(screened(coarse(0)))
    screen, tenth = screening.Screen(space, judge), list(dict.fromkeys(own.place for own in candidates))[9]
    after = next(index for index, own in enumerate(candidates) if own.place == tenth)
    assert candidates[after].bound <= screen.bound_after(10, (), math.inf, math.inf) <= candidates[after + 1].bound
    found = list(iter(lambda: screen.next(math.inf), None))
    assert sorted((own.bound, own.place) for own in found) == sorted((own.bound, own.place) for own in candidates)
