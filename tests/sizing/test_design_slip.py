"""A designed wall passes global slip wherever its site needs that."""

import os
import random
from pathlib import Path

import pytest

import yoheki
from yoheki.analysis.check import check_project
from yoheki.importers.text.toml_file import TomlFile
from yoheki.sizing.search.size import size_wall

from support.walls import load, merged, project, verdicts

SEEDS = range(max(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 40, 1))


def site(seed):
    """On soft ground, or under a bank. The cheapest wall that stands by itself slides with its ground."""
    draw = random.Random(seed)
    natural = {"unit_weight": 17.0, "friction_angle": 20.0, "cohesion": draw.uniform(6.5, 7.5)}
    behind, fill, load_ = [[40, 4.0]], {}, {"kind": "residential", "pressure": 10.0}
    if seed % 2:
        natural |= {"friction_angle": 28.0, "cohesion": draw.uniform(2, 3)}
        behind, fill, load_ = [[2, 4], [8, 7]], {"friction_angle": 38.0, "cohesion": 1.0}, load_ | {"from_x": 8.0}
    foundation = {"soil": "natural", "friction": None, "allowable_bearing": 150.0}
    wall = {"foundation": foundation, "design": {"toe": 0.6, "stem_bottom": 0.45, "base_thickness": 0.45, "grid": 0.1}}
    surface = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], *behind]
    return project(wall, surface, fill, loads=[load_], soils={"natural": natural}, ground={"bottom": -6.0})


@pytest.mark.parametrize("seed", SEEDS)
def test_a_designed_wall_passes_with_slip_turned_on(seed):
    best = size_wall(TomlFile(Path("wall.toml"), "", site(seed))).best
    found = yoheki.as_dict(yoheki.check(load(merged(best.data, {"slope": {}}))))
    assert found["ok"] and found["slope"]["required_by"]
    shorter = merged(
        best.data, {"walls": [merged(best.data["walls"][0], {"heel": best.data["walls"][0]["heel"] - 0.1})]}
    )
    assert check_project(load(shorter), slip=False).ok
    assert verdicts(yoheki.as_dict(yoheki.check(load(shorter)))["walls"][0], "slip") == {"failed"}
