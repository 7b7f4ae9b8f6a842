from math import atan, cos, degrees, hypot, radians, sin

import pytest

import yoheki

from support.reference import mononobe_okabe
from support.walls import run, verdicts

GRAVITY = {"type": "gravity", "height": 3.0, "stem_top": 0.5, "front_batter": 0.4, "concrete": 18, "steel": None}
GRAVITY_GROUND = [[-5, 0.5], [0.2, 0.5], [1.7, 3.0], [30, 3.0]]
KA = mononobe_okabe(30, 20)


def test_a_gravity_wall_at_any_height():
    wall = run({**GRAVITY, "sections": [{"name": "mid", "member": "stem", "from_tip": 2.0}]}, GRAVITY_GROUND, loads=[])
    section = wall["cases"]["normal"]["sections"]["mid"]
    thrust = KA * 18 * 2**2 / 2
    axial = 23 * (1.0 + 0.8) + thrust * sin(radians(20))
    # About the centre of the 1.3 m section, positive towards the front.
    moment = thrust * (cos(radians(20)) * 2 / 3 - sin(radians(20)) * 0.65) - 23 * (
        1.0 * 0.4 + 0.8 * (0.8 * 2 / 3 - 0.65)
    )
    assert (section["axial"], section["moment"]) == pytest.approx((axial, abs(moment)))
    assert section["concrete_stress"] == pytest.approx((axial / 1.3 + 6 * abs(moment) / 1.3**2) / 1000)


def test_a_plain_toe():
    wall = run({**GRAVITY, "toe": 0.6, "base_thickness": 0.2}, [[-5, 0.5], [0.72, 0.5], [2.22, 3.0], [30, 3.0]])
    case = wall["cases"]["normal"]
    (_, q0), (width, q1) = case["reaction"]
    root = q0 + (q1 - q0) * 0.6 / width
    moment = (2 * q0 + root) * 0.6**2 / 6 - 23 * 0.2 * 0.6**2 / 2
    assert case["sections"]["toe-root"]["tension_stress"] == pytest.approx(6 * moment / 0.2**2 / 1000)
    assert verdicts(wall, "tension") == {"passed", "failed"}


LEANING = {"type": "leaning", "height": 5.0, "stem_top": 0.6, "front_batter": 0.5, "back_batter": 0.4, "steel": None}
LEANING_GROUND = [[-5, 0.8], [0.4, 0.8], [3.1, 5.0], [30, 5.0]]


def test_a_leaning_walls_reactions_balance_it():
    case = run(LEANING, LEANING_GROUND, {"friction_angle": 38.0}, standard="road", loads=[])["cases"]["normal"]
    assert 0.55 - case["eccentricity"] > 1.1  # behind the base
    (_, toe), (width, heel), lean = *case["reaction"], atan(0.4)
    back, length = case["back_reaction"], hypot(5, 2)
    assert (toe + heel) / 2 * width + back * sin(lean) == pytest.approx(case["vertical"])
    # The triangle on the upper 0.6 of the back, greatest at the top, acts square to it.
    moment = (toe + 2 * heel) * width**2 / 6 + back * (length * (1 - 0.6 / 3) + width * sin(lean))
    assert moment == pytest.approx(case["resisting_moment"] - case["overturning_moment"])


def test_both_of_hirakatas_thrust_line_conditions():
    rear = run(LEANING, LEANING_GROUND, {"friction_angle": 40.0}, standard="hirakata")
    assert (verdicts(rear, "thrust_line"), verdicts(rear, "thrust_line_rear")) == ({"passed"}, {"failed"})
    front = run(LEANING, LEANING_GROUND, {"friction_angle": 15.0}, standard="hirakata")
    assert (verdicts(front, "thrust_line"), verdicts(front, "thrust_line_rear")) == ({"failed"}, {"passed"})


BLOCK = {"type": "block", "height": 3.0, "front_batter": 0.3, "thickness": 0.45, "concrete": 18, "steel": None}


def test_blocks_follow_the_closed_form_of_the_thrust_line():
    width = 0.45 * hypot(1, 0.3)
    wall = run(BLOCK, [[-5, 0.5], [0.15, 0.5], [0.9 + width, 3.0], [30, 3.0]], standard="road", loads=[])
    line = wall["cases"]["normal"]["thrust_line"]
    a = mononobe_okabe(30, 20, -degrees(atan(0.3))) * 18 / (6 * 23 * width)
    assert (line["position"], line["limit"]) == pytest.approx((a * 9 + 0.15 * 3, 0.9 + width / 6), rel=1e-5)
    assert line["limit_height"] == pytest.approx((0.15 + (0.15**2 + 4 * a * width / 6) ** 0.5) / (2 * a), abs=3e-4)
    assert verdicts(wall, "thrust_line") == {"passed"}
    height = line["limit_height"] + 0.05
    taller = run(
        {**BLOCK, "height": height},
        [[-5, 0.5], [0.15, 0.5], [0.3 * height + width, height], [30, height]],
        standard="road",
        loads=[],
    )
    assert verdicts(taller, "thrust_line") == {"failed"}


def test_a_mixed_wall_with_one_straight_back_is_a_plain_wall():
    ground = [[-5, 0.5], [0.15, 0.5], [2.0, 4.0], [30, 4.0]]
    blocks, base = [[0.6, 2], [1.2, 4], [2.0, 4], [1.4, 2]], [[0, 0], [0.6, 2], [1.4, 2], [0.8, 0]]
    plain = {"concrete": 18, "steel": None}
    mixed = run({"outline": blocks, "footing": base, **plain}, ground, standard="road", loads=[])
    whole = run(
        {"outline": [base[0], *blocks[1:3], base[3]], "type": "leaning", **plain}, ground, standard="road", loads=[]
    )
    assert mixed["type"] == "mixed"
    for key in ("vertical", "horizontal", "resisting_moment", "overturning_moment"):
        assert mixed["cases"]["normal"][key] == pytest.approx(whole["cases"]["normal"][key], rel=1e-5)


@pytest.mark.parametrize(
    ("outline", "kind"),
    [
        ([(0, 0), (1.7, 0), (1.7, 3), (1.2, 3)], "gravity"),
        ([(0, 0), (2.2, 0), (1.7, 0.4), (1.7, 3), (1.2, 3), (0.4, 0.4), (0, 0.4)], "gravity"),
        ([(0, 0), (0.9, 0), (1.7, 3), (1.2, 3)], "leaning"),
        ([(0, 0), (0.5, 0), (1.7, 3), (1.2, 3)], "block"),
    ],
)
def test_plain_walls_are_recognised(outline, kind):
    wall = run({"outline": outline, "steel": None}, [[-5, 0], [0, 0], [1.7, 3.0], [30, 3.0]], standard="road")
    assert (wall["type"], "recognised" in wall["codes"]) == (kind, True)


def masonry(height, batter, thickness, cliff=2, ground=2, embedment=0.8, top=0.4, **changes):
    """`thickness` is at the ground in front."""
    total = height + embedment
    wall = {"type": "masonry", "height": total, "stem_top": top, "front_batter": batter, "steel": None}
    wall |= {
        "stem_bottom": top + (thickness - top) * total / height,
        "masonry": {"cliff_class": cliff, "foundation_class": ground},
    }
    surface = [[-5, embedment], [batter * embedment, embedment], [batter * total + top, total], [30, total]]
    return run(wall, surface, **{"loads": [], **changes})


@pytest.mark.parametrize(
    ("cliff", "batter", "height", "least"),
    [
        (1, 0.3, 3.0, 0.50),
        (1, 0.5, 5.0, 0.60),
        (2, 0.4, 3.0, 0.60),
        (2, 0.4, 3.01, 0.75),
        (3, 0.3, 2.0, 0.85),
        (3, 0.5, 4.5, 1.20),
    ],
)
def test_masonry_by_the_table(cliff, batter, height, least):
    assert masonry(height, batter, least, cliff)["ok"]
    assert verdicts(masonry(height, batter, least - 0.01, cliff), "bottom_thickness") == {"failed"}


def test_masonry_outside_the_table():
    assert verdicts(masonry(3.5, 0.3, 1.5), "bottom_thickness") == {"failed"}
    assert verdicts(masonry(5.2, 0.5, 1.5), "height") == {"failed"}
    assert verdicts(masonry(2.0, 0.2, 1.0), "face_angle") == {"failed"}
    assert masonry(2.0, 0.5, 0.6, loads=[{"kind": "vehicle"}])["status"] == "not-checked"


def test_masonry_on_poor_ground_needs_a_thicker_top_and_more_embedment():
    poor = masonry(3.0, 0.5, 0.8, ground=3, embedment=0.5)
    assert verdicts(poor, "top_thickness") == verdicts(poor, "embedment") == {"failed"}
    assert masonry(3.0, 0.5, 0.8, ground=3, embedment=0.6, top=0.7)["ok"]


@pytest.mark.parametrize(("wall", "standard"), [(BLOCK, "takuchi"), (GRAVITY, "jsce-block")])
def test_a_type_that_the_standard_does_not_cover_is_refused(wall, standard):
    with pytest.raises(yoheki.InputError) as error:
        run(wall, [[-5, 0.5], [0.15, 0.5], [1.3, 3.0], [30, 3.0]], standard=standard)
    assert "does not cover" in error.value.render("en")
