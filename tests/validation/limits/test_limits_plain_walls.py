"""Gravity, leaning and masonry walls, each at the limit that statics or 別表第四 gives."""

import math

import pytest

from support.formulas import integral, root, slope, unit
from support.limits import WITHHELD, Statics, at_least, at_most, coulomb, increased, on_wall, pair, tee

WEIGHT = 23 * 1.2 * 2.0


def pillar(push=0.0, force=0.0, wall=None, foundation=None, **changes):
    """An upright block of plain concrete, 1.2 m wide and 2 m high, without a surcharge."""
    shape = {"type": "gravity", "height": 2.0, "stem_top": 1.2, "concrete": 18, "steel": None, **(wall or {})}
    loads = [on_wall(horizontal=push, force=force)] if push or force else []
    surface = [[-5, 0.5], [0, 0.5], [1.2, 2.0], [30, 2.0]]
    return tee(0, shape, foundation, **{"surface": surface, "loads": loads, **changes})


def pillar_statics(push=0.0, force=0.0):
    level, down = coulomb(30, 20) * 18 * 2.0**2 / 2 * unit(20)
    return Statics.of(1.2, [(WEIGHT + force, 0.6), (down, 1.2)], [(level, 2 / 3), (push, 2.0)])


def test_stresses_at_the_foot_of_a_gravity_wall():
    def edge(push, x, force=0.0):
        return pillar_statics(push, force).linear(x) / 1000

    where = {"section": "wall-root"}
    at_most("tension", pillar, root(lambda push: edge(push, 1.2) + 0.6, 0, 500), **where)
    at_least("tension", pillar, root(lambda push: edge(push, 0.0) + 0.6, -500, 0), **where)
    at_most("concrete", lambda push: pillar(push, 3000.0), root(lambda push: edge(push, 0, 3000) - 6, 0, 900), **where)
    at_most("shear", pillar, 0.6 * 1200 - pillar_statics().H, **where)
    at_least("shear", pillar, -0.6 * 1200 - pillar_statics().H, **where)
    none = root(lambda push: edge(push, 1.2), 0, 500)
    at_most("tension", lambda push: pillar(push, standard="hirakata"), none, **where)


def test_a_stress_increase_in_plain_concrete():
    wall, where = pillar_statics(200.0), {"section": "wall-root"}
    mean, bending = wall.V / 1.2 / 1000, wall.V * wall.e / (1.2**2 / 6) / 1000

    def make(factor):
        return pillar(200.0, **increased(factor))

    at_least("concrete", make, (mean + bending) / 6.0, **where)
    at_least("tension", make, (bending - mean) / 0.6, **where)
    at_least("shear", make, wall.H / 1200 / 0.6, **where)


def test_the_toe_of_a_gravity_wall():
    level, down = coulomb(30, 20) * 18 * 2.0**2 / 2 * unit(20)
    wall = Statics.of(1.7, [(WEIGHT, 1.1), (23 * 0.5 * 0.2, 0.25), (down, 1.7)], [(level, 2 / 3)])
    bending = integral(lambda x: (wall.pressure(x) - 23 * 0.2) * (0.5 - x), 0, 0.5)

    def make(factor):
        surface = [[-5, 0.5], [0.5, 0.5], [1.7, 2.0], [30, 2.0]]
        return pillar(wall={"toe": 0.5, "base_thickness": 0.2}, surface=surface, **increased(factor))

    at_least("tension", make, bending / (0.2**2 / 6) / 600, section="toe-root")


def test_sliding_on_an_inclined_base():
    """The heel is 0.12 m lower than the toe."""
    level, down = coulomb(30, 20) * 18 * 2.12**2 / 2 * unit(20)
    force, tilt = [level, WEIGHT + 23 * 1.2 * 0.12 / 2 + down], math.degrees(math.atan(0.1))
    needed = 1.5 * (force @ unit(-tilt)) / (force @ unit(90 - tilt))
    at_least("sliding", lambda mu: pillar(wall={"base_drop": 0.12}, foundation={"friction": mu}), needed)


def test_a_gravity_wall_is_limited_on_both_sides():
    at_least("eccentricity", pillar, root(lambda push: pillar_statics(push).e + 0.2, -500, 0))


def leaning(push=0.0, standard="takuchi", kind="leaning", **foundation):
    """A parallelogram 0.8 m wide and 3 m high that leans back by 1:0.3."""
    wall = {"type": kind, "height": 3.0, "stem_top": 0.8, "front_batter": 0.3, "concrete": 18, "steel": None}
    wall |= {"back_batter": 0.3} if kind == "leaning" else {}
    surface = [[-5, 0.5], [0.15, 0.5], [1.7, 3.0], [30, 3.0]]
    loads = [on_wall(horizontal=push)] if push else []
    return tee(0, wall, foundation, surface=surface, standard=standard, loads=loads)


LEAN = math.degrees(math.atan(0.3))
THRUST = coulomb(30, 20, -LEAN) * 18 * 3.0**2 / 2


def leaning_statics(push=0.0):
    level, down = THRUST * unit(20 - LEAN)
    return Statics.of(0.8, [(23 * 0.8 * 3, 0.4 + 0.45), (down, 0.8 + 0.3)], [(level, 1.0), (push, 3.0)])


def thrust_line(push):
    """The eccentricity at each of 20 levels, under a thrust that is taken as level."""
    for z in (3.0 * level / 20 for level in range(1, 21)):
        yield Statics.of(0.8, [(23 * 0.8 * z, 0.4 + 0.15 * z)], [(THRUST * (z / 3) ** 2, z / 3), (push, z)]).e


def test_the_thrust_line_keeps_behind_the_front_third():
    at_most("thrust_line", leaning, root(lambda push: max(thrust_line(push)) - 0.8 / 6, -50, 50))


def test_the_thrust_line_keeps_inside_the_back():
    at_least("thrust_line_rear", leaning, root(lambda push: min(thrust_line(push)) + 0.4, -50, 50))


def test_the_resultant_of_a_leaning_wall():
    at_most("eccentricity", leaning, root(lambda push: leaning_statics(push).e - 0.8 / 6, -50, 50))
    at_most("eccentricity", lambda push: leaning(push, "road"), root(lambda push: leaning_statics(push).e, -50, 50))


def test_bearing_of_a_leaning_wall_that_the_soil_holds():
    """簡便法 with κd 0.56 and κl 0.5; the heel has the greater pressure."""
    wall, sine, length = leaning_statics(), unit(LEAN)[1], math.hypot(3.0, 0.9)
    back = (wall.resisting - wall.overturning - 0.56 * 0.8 * wall.V) / (0.8 * sine * 0.44 + length * (1 - 0.5 / 3))
    heel = (wall.V - back * sine) / 0.8 * (1 + 6 * 0.06)
    at_least("bearing", lambda q: leaning(0.0, "road", allowable_bearing=q), heel)


def test_the_soil_does_not_hold_a_leaning_wall_whose_resultant_is_ahead_of_the_method():
    """At 0.53·B, short of κd, the base alone carries it."""
    push = root(lambda push: leaning_statics(push).e + 0.03 * 0.8, -50, 50)
    at_least("bearing", lambda q: leaning(push, "road", allowable_bearing=q), leaning_statics(push).peak)


def test_a_block_wall_on_a_road_presses_evenly_and_takes_the_whole_thrust_as_level():
    at_least("bearing", lambda q: leaning(0.0, "road", "block", allowable_bearing=q), 23 * 3.0)
    at_least("sliding", lambda mu: leaning(0.0, "road", "block", friction=mu), 1.5 * THRUST / (23 * 2.4))


def masonry(exposed=3.0, angle=68.0, top=0.4, bottom=0.9, depth=0.7, pressure=5.0, classes=(2, 2), **more):
    """`bottom` is the thickness at the ground in front."""
    height, batter = exposed + depth, 1 / slope(angle)
    wall = {"type": "masonry", "height": height, "stem_top": top, "front_batter": batter, "concrete": 18}
    wall |= {"stem_bottom": top + (bottom - top) * height / exposed, "steel": None}
    wall["masonry"] = {"cliff_class": classes[0], "foundation_class": classes[1], "unit_depth": more.pop("unit", 0.35)}
    surface = [
        [-5, depth],
        [depth * batter, depth],
        [height * batter + top, height],
        [30, height + more.pop("rise", 0)],
    ]
    return tee(0, wall, more, surface=surface, loads=[{"kind": "residential", "pressure": pressure}])


def test_the_range_of_the_masonry_table():
    at_most("height", lambda height: masonry(height, 64.0), 5.0)
    at_most("face_angle", lambda angle: masonry(angle=angle), 75.0)
    at_most("bottom_thickness", masonry, 4.0)  # over 65°, the table ends at 4 m
    at_most("masonry", lambda pressure: masonry(pressure=pressure), 5.0, **WITHHELD)
    pair("masonry", masonry(), masonry(rise=0.5), **WITHHELD)


@pytest.mark.parametrize(
    ("soil", "height", "angle", "least"),
    [(1, 3.0, 72.0, 0.5), (2, 3.0, 68.0, 0.6), (2, 3.5, 68.0, 0.75), (3, 4.5, 64.0, 1.2)],
)
def test_bottom_thickness(soil, height, angle, least):
    at_least("bottom_thickness", lambda bottom: masonry(height, angle, bottom=bottom, classes=(soil, 2)), least)


def test_the_steps_of_the_masonry_table():
    at_most("bottom_thickness", lambda height: masonry(height, bottom=0.65), 3.0)
    at_most("bottom_thickness", lambda angle: masonry(angle=angle, bottom=0.65), 70.0)


def test_the_other_dimensions_of_masonry():
    """施行令 第10条."""
    at_least("top_thickness", lambda top: masonry(top=top), 0.4)
    at_least("top_thickness", lambda top: masonry(top=top, classes=(2, 3)), 0.7)
    at_least("unit_depth", lambda depth: masonry(unit=depth), 0.3)
    at_least("embedment", lambda depth: masonry(depth=depth), 0.15 * 3.0)
    at_least("embedment", lambda depth: masonry(2.0, depth=depth), 0.35)
    at_least("embedment", lambda depth: masonry(depth=depth, classes=(2, 3)), 0.2 * 3.0)


def test_a_footing_is_no_part_of_the_embedment_of_masonry():
    def make(depth):
        data = masonry(depth=depth)
        data["walls"][0] |= {"toe": 0.1, "base_thickness": 0.25}
        return data

    at_least("embedment", make, 0.25 + 0.15 * 3.0)


def test_a_review_of_masonry_needs_its_footing():
    """施行令 第10条第4号, which exempts a wall on rock."""
    bare, footed, on_rock = (masonry() | {"purpose": "review"} for _ in range(3))
    footed["walls"][0] |= {"toe": 0.1, "base_thickness": 0.25}
    on_rock["walls"][0]["masonry"]["on_rock"] = True
    for passing in (footed, on_rock, masonry()):
        pair("footing", passing, bare, silent=True)


def test_the_ground_under_masonry_bears_the_mean_pressure():
    """As an upright, central load, here on a soil of φ = 20°: Nc 14.8, Nγ 2.9, Nq 6.4."""
    down = coulomb(30, 20, -22) * (18 * 3.7**2 / 2 + 5 * 3.7) * unit(20 - 22)[1]
    pressure = 23 * 3.7 + down / 0.8

    def make(c):
        data = masonry(top=0.8, bottom=0.8, soil="base", allowable_bearing=None)
        data["soils"]["base"] = {"unit_weight": 17.0, "friction_angle": 20.0, "cohesion": c}
        return data

    at_least("bearing", make, (3 * pressure - 0.5 * 17 * 0.8 * 2.9 - 17 * 0.7 * 6.4) / 14.8)


def test_masonry_under_an_upper_wall_is_the_lower_part_of_one_as_high_as_both():
    """2.0 m and 1.8 m more: the table gives 0.65 m at the foot and 0.4 m at the top of 3.8 m."""

    def make(top):
        data = masonry(2.0, 64.0, top=top)
        data["ground"]["surface"][-1:] = [[4.5, 2.7], [4.8, 4.5], [40, 4.5]]
        upper = {"name": "W2", "type": "l", "height": 2.5, "heel": 1.7, "stem_top": 0.3, "base_thickness": 0.3}
        data["walls"].append(upper | {"at": [4.5, 2.0]})
        return data | {"slope": {"circle": {"centre": [0.0, 25.0], "radius": 30.0}}}

    at_least("top_thickness", make, 0.4 + 0.25 * 1.8 / 3.8)
