"""When a site needs global slip, whose verdict each surface gives, and relations that hold on random sites."""

import os
import random
from itertools import pairwise

import pytest

import yoheki

from support.slopes import mirrored, slope
from support.walls import TEE, load, project, verdicts

SEEDS = range(max(int(os.environ.get("YOHEKI_EXAMPLES", 40)) // 12, 1))
SAND = {"unit_weight": 18.0, "friction_angle": 36.0, "cohesion": 10.0}
BANK = [[-5, 0.7], [0.6, 0.7], [1.0, 4.0], [3.0, 4.0], [12.0, 9.0], [40, 9.0]]


def clay(c, phi=0.0):
    return {"unit_weight": 16.0, "friction_angle": phi, "cohesion": c}


def layered(*strata, wall=None, surface=None, **changes):
    """The stock wall over strata, each a soil and the level of its top."""
    soils = {f"s{number}": soil for number, (soil, _) in enumerate(strata)}
    layers = [{"soil": f"s{number}", "top": [[-9, y], [9, y]]} for number, (_, y) in enumerate(strata)]
    return slope(project(wall, surface, soils=soils, ground={"layers": layers}), **changes)


def checked(data):
    return yoheki.as_dict(yoheki.check(load(data)), "en")


def reasons(data):
    found = checked(data)["slope"]
    return [reason["code"] for reason in found["required_by"]] if found else None


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (project(), None),
        (project(fill={"friction_angle": 20.0}), None),  # backfill from the table, and nothing said of the ground
        (layered((SAND, 0), (clay(80.0), -3)), None),
        (layered((SAND, 0), (clay(8.0), -40)), None),
        (layered((SAND, 0), (clay(15.0), -3), (SAND, -7)), ["slip_for_soft_ground"]),
        (project(surface=[*BANK[:4], [6.6, 6.0], [40, 6.0]]), None),
        (project(surface=[*BANK[:3], [60, 11.0]]), None),
        (project(surface=BANK), ["slip_for_bank"]),
    ],
)
def test_when_the_site_needs_it(data, expected):
    assert reasons(data) == expected


def test_the_search_reaches_a_soft_stratum_under_its_usual_depth():
    found = checked(layered((SAND, 0), (clay(5.0), -13), (SAND, -22)))["slope"]
    assert found["range"]["bottom"] < -22
    assert min(y for _, y in found["cases"]["normal"]["fellenius"]["surface"]["points"]) < -13


def test_a_thin_seam_is_searched_unasked():
    data = layered((SAND, 0), (clay(0.0, 4.0), -0.5), (SAND, -0.6))
    block = {"methods": ["spencer"], "surface": [[-2.3, 0.7], [0, -0.59], [3, -0.59], [6.5, 4]]}
    found = checked(data)
    by = {method: result["factor"] for method, result in found["slope"]["cases"]["normal"].items()}
    assert by["spencer"] <= checked(slope(data, slope=block))["slope"]["cases"]["normal"]["spencer"]["factor"] < 1.5
    assert by["spencer"] < 0.95 * by["fellenius"] and found["walls"][0]["status"] == "failed"


def test_a_skin_slide_is_the_bank_s_and_fails_the_site_but_not_the_wall():
    strong = {"unit_weight": 18.0, "friction_angle": 38.0, "cohesion": 30.0}
    found = checked(layered((strong, 4.0), wall={"heel": 3.5}, surface=BANK, slope={}))
    result = found["slope"]["cases"]["normal"]["fellenius"]
    assert result["bank"]["factor"] == result["factor"] == pytest.approx(1.8 / 3**0.5, rel=0.03)  # tan φ / tan β
    assert verdicts(found["walls"][0], "slip") == {"passed"} and result["walls"][0]["factor"] > 1.5
    assert (verdicts(found["slope"], "bank_slip"), found["status"]) == ({"failed"}, "failed")


@pytest.mark.parametrize(
    "escape",
    [
        {"slope": {"direction": "right"}},
        {"slope": {"exit": [5.0, 9.0]}},
        {"slope": {"exit": [-40.0, -30.0]}},
        {"slope": {"least_depth": 9.0}},
        {"slope": {"circle": {"centre": [10.0, 9.0], "radius": 6.0}}},
        {"slope": {"circle": {"centre": [1.0, 20.0], "radius": 20.5}}},
        {"ground": {"bottom": -0.8}},
    ],
)
def test_no_restriction_answers_a_required_check(escape):
    data = layered((SAND, 0), (clay(10.0), -1), (SAND, -5))
    least, found = checked(data)["slope"]["cases"]["normal"]["fellenius"]["factor"], checked(slope(data, **escape))
    assert found["slope"]["cases"]["normal"]["fellenius-unrestricted"]["factor"] == pytest.approx(least, rel=1e-3)
    assert "failed" in verdicts(found["walls"][0], "slip")


def test_a_given_circle_that_misses_a_wall_gives_it_no_verdict():
    load_ = {"kind": "dead", "pressure": 30.0, "from_x": 10.0, "to_x": 14.0}
    found = checked(project(loads=[load_], slope={"circle": {"centre": [10.0, 9.0], "radius": 6.0}}))
    assert verdicts(found["walls"][0], "slip") == set()
    assert "slip_given_misses" in {item["code"] for item in found["assumptions"]}


def test_a_wall_with_a_ground_line_of_its_own_is_checked_on_that_section():
    shared = project({"foundation": {"soil": "sand"}}, BANK, soils={"sand": SAND})
    apart = slope(shared)
    apart["walls"][0]["ground"] = {"surface": apart["ground"].pop("surface")}
    one, other = checked(shared)["slope"], checked(apart)["walls"][0]
    own = [found["cases"]["normal"]["fellenius"]["walls"][0]["factor"] for found in (one, other["slope"])]
    assert own[0] == pytest.approx(own[1], rel=1e-6) and other["status"] == "failed"


def site(seed):
    """A wall under a bank, on a slope or on level ground, over a crust, a soft stratum and sand."""
    draw = random.Random(seed)
    ahead = [[-30, -2.3], [-11, -2.3], [-5, 0.7]] if seed % 3 == 1 else [[-30, 0.7]]
    behind = BANK[3:] if seed % 3 == 2 else [[40, 4.0]]
    top = -2.3 - draw.choice([0.2, 1.0, 3.0])
    soft = clay(draw.uniform(6, 18), draw.choice([0.0, 5.0]))
    return layered(
        ({**SAND, "cliff": "firm"}, 0),
        (soft, top),
        (SAND, top - draw.choice([0.4, 5.0] if seed > 2 else [5.0])),
        wall={"outline": TEE},
        surface=[*ahead, [0.6, 0.7], [1.0, 4.0], *behind],
        soils={"fill": {"cohesion": draw.choice([0.0, 8.0])}},
        ground={"water_table": [[-30, -3.0], [40, -3.0]]},
    )


def outcome(data):
    """The wall's least factor, the site's, and any set-back."""
    results = yoheki.check(load(data))
    found = {"wall": min(c.value for c in results.walls[0].checks if c.kind == "slip" and c.value)}
    found["site"] = results.slope.governing.critical.factor
    return found | {check.kind: check.value for check in results.checks if check.kind == "set_back"}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_far_layer_a_collinear_point_or_a_mirror_changes_no_search(seed):
    data = site(seed)
    line, layers = data["ground"]["surface"], data["ground"]["layers"]
    middles = [[[(a + c) / 2, (b + d) / 2], [c, d]] for (a, b), (c, d) in pairwise(line)]
    deep = [{"soil": "peat", "top": [[0, -80], [1, -80]]}, {"soil": "rock", "top": [[0, -85], [1, -85]]}]
    far = {"peat": clay(5.0), "rock": {**SAND, "cohesion": 140.0, "cliff": "soft-rock"}}
    expected = pytest.approx(outcome(data), rel=1e-4)
    assert outcome(slope(data, soils=far, ground={"layers": [*layers, *deep]})) == expected
    assert outcome(slope(data, ground={"surface": [line[0], *(p for pair in middles for p in pair)]})) == expected
    assert outcome(mirrored(data, (700.0, 50.0))) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_weaker_soil_or_higher_water_never_raises_a_factor(seed):
    data, draw = site(seed), random.Random(seed)
    name = draw.choice(sorted(data["soils"]))
    weaker = {key: 0.8 * data["soils"][name].get(key, 0.0) for key in ("cohesion", "friction_angle")}
    before = outcome(data)
    for worse in (slope(data, soils={name: weaker}), slope(data, ground={"water_table": [[-30, -2.4], [40, -1.0]]})):
        after = outcome(worse)
        assert all(after[key] <= before[key] * 1.005 for key in ("wall", "site"))  # to the search's own precision


@pytest.mark.parametrize("seed", SEEDS)
def test_sound_ground_gets_a_verdict_without_a_search(seed):
    draw = random.Random(seed)
    sound = [clay(draw.uniform(50, 150)), {"unit_weight": 18.0, "friction_angle": draw.uniform(25, 40)}]
    data = layered((SAND, 0), *((draw.choice(sound), -depth) for depth in (1.0, 3.0, 9.0)))
    assert checked(data)["slope"] is None
    assert verdicts(checked(slope(data, slope={}))["walls"][0], "slip") in ({"passed"}, {"failed"})
