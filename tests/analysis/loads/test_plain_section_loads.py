"""What acts on a section of a plain wall, beside its weight and the earth."""

import pytest

from support.walls import check, run

TOP = [{"name": "top", "member": "stem", "from_root": 1.75}]
GRAVITY = {"type": "gravity", "height": 2.0, "stem_top": 0.3, "front_batter": 0.5, "back_batter": 0.0, "sections": TOP}
BEHIND_GRAVITY = [[-5, 0.5], [0.25, 0.5], [1.3, 2.0], [40, 2.0]]
BLOCKS = {"type": "large-block", "height": 5.8, "stem_top": 1.18, "front_batter": 0.4, "concrete": None}
ON_ROAD = {"standard": "road", "fill": {"unit_weight": 20.0, "friction_angle": 35.0}}
BEHIND_BLOCKS = [[-5, 0.6], [0.24, 0.6], [3.5, 5.8], [40, 5.8]]


def section_of(results, case, name):
    found = next(own for own in results.walls[0].cases if own.case.id == case)
    return next(section for section in found.plain_sections if section.name == name)


def force_on(section, name):
    return next(force for force in section.resultant.forces if force.name.render("en") == name)


@pytest.mark.parametrize(("name", "depth", "length"), [("top", 0.25, 1.25), ("wall-root", 2.0, 2.5)])
def test_an_impact_spreads_down_a_plain_wall_as_far_as_its_block_goes(name, depth, length):
    results = check(GRAVITY | {"length": 2.5}, BEHIND_GRAVITY, standard="road", loads=[{"kind": "collision"}])
    blow = force_on(section_of(results, "collision", name), "vehicle collision")
    assert (blow.horizontal, blow.vertical, blow.y) == pytest.approx((30 / length, 25 / length, 0.6 + depth))


def test_a_weight_low_on_the_face_does_not_act_on_a_section_above_it():
    results = check(GRAVITY, BEHIND_GRAVITY, loads=[{"kind": "dead", "on": "wall", "force": 20.0, "x": 0.4}])
    weights = [force_on(section_of(results, "normal", name), "dead load").vertical for name in ("top", "wall-root")]
    assert weights == [0, 20]


def test_a_leaning_wall_that_the_soil_holds_has_the_ground_reaction_for_its_stresses():
    """At the base, the section and the ground carry the same forces."""
    wall = run(BLOCKS, BEHIND_BLOCKS, loads=[{"kind": "vehicle", "pressure": 10.0}], **ON_ROAD)
    case = wall["cases"]["normal"]
    (_, toe), (width, heel) = case["reaction"]
    root = case["sections"]["wall-root"]
    assert case["eccentricity"] < -width / 6
    assert (root["axial"], root["moment"]) == pytest.approx(((toe + heel) * width / 2, (heel - toe) * width**2 / 12))
    assert {item["status"] for item in wall["checks"] if item["check"] == "tension"} == {"passed"}
