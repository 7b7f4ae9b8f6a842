"""Random walls of every type, under every standard: a result or a clear refusal, and the same from either side."""

import random

import pytest

import yoheki
from yoheki.exporters.outputs import sheets
from yoheki.exporters.report import compose_report

from support.examples import EXAMPLES
from support.walls import load, numbers

STANDARDS = {
    "takuchi sendai shiga hirakata": "inverted-t l reverse-l counterfort gravity leaning masonry",
    "road maff-road": "inverted-t l gravity leaning block large-block mixed",
    "maff-canal": "channel reverse-l block mixed",
}


def shape(kind, H, pick):
    slab = {"stem_top": 0.3, "stem_bottom": 0.3 + H / 20, "base_thickness": 0.3 + H / 20}
    toe, heel = pick([0.3, 0.2 * H]), pick([0.4 * H, 0.8 * H])
    batter = {"front_batter": pick([0.3, 0.4, 0.5])}
    footing = pick([{}, {"toe": 0.2, "base_thickness": 0.3}])
    return {
        "inverted-t": {**slab, "toe": toe, "heel": heel},
        "l": {**slab, "heel": heel},
        "reverse-l": {**slab, "toe": heel},
        "channel": {**slab, "toe": toe, "heel": heel, "channel_depth": H / 2},
        "counterfort": {**slab, "toe": toe, "heel": heel, "counterforts": {"spacing": 3.0, "thickness": 0.4}},
        "gravity": {"stem_top": 0.5, **batter, "back_batter": pick([0.0, 0.3]), **footing},
        "leaning": {"stem_top": 0.6, **batter, "back_batter": 0.25, **footing},
        "masonry": {
            "stem_top": 0.4,
            **batter,
            "back_batter": 0.25,
            "masonry": {"cliff_class": 1, "foundation_class": 2},
        },
        "block": {"thickness": 0.5, **batter, **footing},
        "large-block": {"thickness": 1.0, **batter},
        "mixed": {"thickness": 0.5, **batter, "base": {"height": H / 2, "top": 1.0, "front_batter": 0.3}},
    }[kind]


def random_project(seed, sign):
    pick = random.Random(seed).choice
    names, kinds = pick(list(STANDARDS.items()))
    kind, H = pick(kinds.split()), pick([2.0, 3.5, 5.0, 7.0])
    wall = {"type": kind, "height": H, **shape(kind, H, pick), "facing": "left" if sign > 0 else "right"}
    if kind not in ("block", "large-block", "mixed", "masonry"):
        wall |= pick([{}, {}, {"base_drop": 0.15}, {"key": {"height": 0.25, "width": 0.25, "from_toe": 0.5}}])
    wall["foundation"] = {"soil": "base"} | pick([{}, {"adhesion": 10.0}, {"ground_type": "dense-sand"}])
    wall |= pick([{}, {"water": {"back": H / 3, "front": 0.3}}])
    back = wall.get("toe", 0) + H * wall.get("front_batter", 0) + 0.3
    rise = pick([0.0, 0.0, 1.0, 4.0])
    line = [
        [-9, 0.5],
        [wall.get("toe", 0) + 0.1, 0.5],
        [back, H],
        [back + 2, H],
        [back + 2.1 + 2 * rise, H + rise],
        [60, H + rise],
    ]
    layers = pick([[], [{"soil": "base", "top": [[-90, H / 2], [90, H / 2]]}]])
    loads = [{"kind": "vehicle"}, {"kind": "fence"}, {"kind": "dead", "force": 20.0, "x": sign * (back + 2.5)}]
    return {
        "format": 1,
        "standard": pick(names.split()),
        "soils": {
            "fill": {"unit_weight": 18.0, "friction_angle": pick([25.0, 35.0]), "cohesion": pick([0.0, 5.0])},
            "base": {"unit_weight": 19.0, "friction_angle": pick([20.0, 35.0]), "cohesion": 10.0},
        },
        "ground": {"soil": "fill", "surface": [[sign * x, y] for x, y in line][::sign], "layers": layers},
        "loads": loads[: pick(range(4))],
        "walls": [wall],
        **pick([{}, {"seismic": {"kh": 0.2, "kv": pick([0.0, 0.1])}}]),
    }


@pytest.mark.parametrize("seed", range(EXAMPLES // 3))
def test_any_wall(seed):
    try:
        left, right = (yoheki.check(load(random_project(seed, sign))) for sign in (1, -1))
    except yoheki.InputError as error:
        assert error.place and error.render("ja") != error.render("en")
        return
    first, second = (yoheki.as_dict(results)["walls"][0] for results in (left, right))
    assert numbers(first) == pytest.approx(numbers(second), abs=1e-6)
    assert left.ok == all(check["status"] == "passed" for check in first["checks"])
    assert compose_report(left, "ja").blocks
    assert sheets(left, "en")[0].items
