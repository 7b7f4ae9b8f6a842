"""Stresses and detailing of reinforced members, each at the limit that a hand calculation gives."""

import numpy as np
import pytest

from support.formulas import integral, root, unit
from support.limits import at_least, at_most, coulomb, cracked, increased, on_wall, pair, push_for, tee, tee_statics

K = coulomb(30, 20) * unit(20)[0]  # the level part, on the stem's back
STEM = {"section": "stem-root"}
AREAS = {"D25": 506.7, "D29": 642.4}  # mm², JIS G 3112


def shear(height=3.6):
    return integral(lambda z: K * (18 * z + 10), 0, height)


def moment(height=3.6):
    return integral(lambda z: K * (18 * z + 10) * (height - z), 0, height)


def barred(push=0.0, steel="SD345", changes=None, **bars):
    stock = {"stem_back": "D16@125", "stem_front": "D13@250", "base_top": "D16@125", "base_bottom": "D13@250"}
    return tee(push, {"steel": steel, "bars": stock | bars}, **changes or {})


def test_concrete_in_the_stem():
    capacity = 8.0 / cracked(1, 8 * 642.4, 330).concrete
    at_most("concrete", lambda push: barred(push, stem_back="D29@125"), (capacity - moment()) / 3.6, **STEM)


@pytest.mark.parametrize(
    ("grade", "bar", "allowed"), [("SD295", "D25", 195), ("SD345", "D25", 215), ("SD345", "D29", 195)]
)
def test_steel_in_the_stem(grade, bar, allowed):
    """建築基準法施行令 第90条: bars over 28 mm are allowed less."""
    capacity = allowed / cracked(1, 4 * AREAS[bar], 330).steel
    at_most("steel", lambda push: barred(push, grade, stem_back=f"{bar}@250"), (capacity - moment()) / 3.6, **STEM)


def test_steel_in_the_front_of_a_stem_that_is_pushed_back():
    capacity = 215 / cracked(1, 4 * 126.7, 330).steel
    at_least("steel", barred, -(capacity + moment()) / 3.6, **STEM)


def test_shear_and_bond_in_the_stem():
    arm = cracked(1, 8 * 198.6, 330).arm
    at_most("shear", barred, 0.73 * arm - shear(), **STEM)
    at_most("bond", barred, 2.31 * 8 * 50 * arm / 1000 - shear(), **STEM)


def test_steel_in_the_toe():
    """The soil in front is not counted on, here or in the reaction."""

    def stress(push):
        wall, load = tee_statics(push), 24 * 0.4
        bending = integral(lambda x: (wall.pressure(x) - load) * (0.6 - x), 0, 0.6)
        return cracked(bending, 4 * 126.7, 190).steel

    def make(push):
        return barred(push, centre_depth={"base_bottom": 210})

    at_most("steel", make, root(lambda push: stress(push) - 215, -20, 12), section="toe-root")


def test_steel_and_bond_in_the_heel():
    """Its moment is no more than the stem's. Top bars have the lesser bond, 1.54 N/mm²."""

    def actions(push):
        net = [integral(lambda x, n=n: (84.4 - tee_statics(push).pressure(x)) * (x - 1) ** n, 1, 3) for n in (0, 1)]
        return net[0], min(net[1], moment() + 3.6 * push)

    section = cracked(1, 4 * 198.6, 320)
    limit = root(lambda push: actions(push)[1] * section.steel - 215, -20, 12)
    at_most("steel", lambda push: barred(push, base_top="D16@250"), limit, section="heel-root")
    arm = cracked(1, 4 * 198.6, 200).arm
    limit = root(lambda push: actions(push)[0] * 1000 / (200 * arm) - 1.54, -20, 12)
    at_most(
        "bond",
        lambda push: barred(push, base_top="D16@250", centre_depth={"base_top": 200}),
        limit,
        section="heel-root",
    )


@pytest.mark.parametrize(("case", "kh", "times"), [("moderate-inertia", 0.2, 2), ("major-inertia", 0.25, 3)])
def test_the_stem_in_an_earthquake(case, kh, times):
    """Concrete is allowed two and three times its long-term stresses, and steel its F."""
    inertia, section = kh * 24 * 0.4 * 3.6, cracked(1, 8 * 198.6, 330)
    bending, force, where = moment() + 1.8 * inertia, shear() + inertia, {"case": case, **STEM}

    def make(push):
        others = dict.fromkeys(("moderate-pressure", "major-pressure"), False)
        return barred(push, changes={"seismic": {"zone_factor": 1.0}, "cases": others})

    at_most("concrete", make, (times * 8.0 / section.concrete - bending) / 3.6, **where)
    at_most("steel", make, (345 / section.steel - bending) / 3.6, **where)
    if times == 2:
        at_most("shear", make, 2 * 0.73 * section.arm - force, **where)
        at_most("bond", make, 2 * 2.31 * 0.4 * section.arm - force, **where)


def test_a_stress_increase_multiplies_the_steels_limit():
    stress = cracked(moment(), 4 * 126.7, 330).steel
    at_least("steel", lambda k: barred(changes=increased(k), stem_back="D13@250"), stress / 215, **STEM)


def on_a_road(push, wall=None, **bars):
    data = barred(changes={"standard": "road", "loads": [on_wall(horizontal=push)]}, **bars)
    data["walls"][0] |= wall or {}
    return data


ROAD_SHEAR = K * 18 * 3.6**2 / 2
ROAD_CONCRETE = 0.23 * np.interp(330, [300, 1000], [1.4, 1.0]) * np.interp(8 * 198.6 / 3300, [0.3, 0.5], [1.0, 1.2])


@pytest.mark.parametrize(("wall", "allowed"), [({}, 180), ({"water": {"back": 0.2}}, 160)])
def test_steel_on_a_road_is_allowed_less_in_water(wall, allowed):
    capacity = allowed / cracked(1, 8 * 198.6, 330).steel
    at_most("steel", lambda push: on_a_road(push, wall), (capacity - ROAD_SHEAR * 1.2) / 3.6, **STEM)


@pytest.mark.parametrize(
    ("stirrups", "allowed"),
    [
        (None, ROAD_CONCRETE),
        ("D10@165", ROAD_CONCRETE + 2 * 71.33 * 180 / (1.15 * 1000 * 165)),
        ("D10@166", ROAD_CONCRETE),  # further apart than d/2
        ("D25@100", 1.7),  # τa2
    ],
)
def test_shear_on_a_road(stirrups, allowed):
    """The mean stress, against τa1·Ce·Cpt and what the stirrups add. There are two to the metre."""
    web = {"stirrups": {"stem": stirrups}} if stirrups else {}
    at_most("shear", lambda push: on_a_road(push, **web), allowed * 330 - ROAD_SHEAR, **STEM)


def test_stirrups_are_allowed_the_stress_of_large_bars_and_their_ceiling_rises_by_half_at_most():
    arm = cracked(1, 8 * 198.6, 330).arm
    allowed = 0.73 + 2 * 71.33 * 195 / (1.15 * 1000 * 150)
    at_most("shear", lambda push: barred(push, stirrups={"stem": "D10@150"}), allowed * arm - shear(), **STEM)
    heavy = {"changes": increased(2.0), "stirrups": {"stem": "D25@100"}}
    at_most("shear", lambda push: barred(push, **heavy), 1.5 * 1.7 * arm - shear(), **STEM)


@pytest.mark.parametrize("e", [0.7, -0.7])
def test_shear_in_the_slabs_over_a_triangular_reaction(e):
    """The triangle is 2.4 m long, from the toe or from the heel."""
    wall, arm = tee_statics(push := push_for(e)), cracked(1, 8 * 198.6, 320).arm
    heel = abs(84.4 * 2.0 - integral(wall.pressure, 1.0, 2.4 if e > 0 else 3.0))
    toe = abs(integral(wall.pressure, 0.0, 0.6) - 9.6 * 0.6)
    for name, force in (("heel-root", heel), ("toe-root", toe)):
        needed = force / arm / 0.73
        at_least("shear", lambda k: barred(push, changes=increased(k), base_bottom="D16@125"), needed, section=name)


def test_cutoff():
    """The bars that stop run on by d and their anchorage, and at least to where the others are at half stress."""
    stress = cracked(1, 4 * 126.7, 330).steel
    full = 3.6 - root(lambda height: moment(height) * stress - 215, 0.1, 3.6)
    half = 3.6 - root(lambda height: moment(height) * stress - 215 / 2, 0.1, 3.6)
    needed = max(full + 0.33 + 215 * 13 / (4 * 2.31) / 1000, half)

    def make(height):
        return barred(stem_back="D13@125", stem_back_upper="D13@250", cutoff_height=height)

    at_least("cutoff", make, needed, margin=2e-3)  # the heights are found to a millimetre


@pytest.mark.parametrize(("face", "least"), [("stem_back", 40), ("base_bottom", 60)])
def test_cover(face, least):
    """建築基準法施行令 第79条."""

    def make(depth):
        return barred(centre_depth={face: depth}, **{face: "D16@250"})

    at_least("cover", make, least + 8, section=f"bars-{face}")


def test_clear_spacing():
    """40 mm between two layers of D16."""

    def make(gap):
        return barred(second_layer={"stem_back": "D16@250", "gap": gap})

    at_least("clear_spacing", make, 40 + 16, section="bars-stem_back")


def test_clear_spacing_of_large_bars():
    """1.5 diameters of the larger."""

    def make(gap):
        return barred(stem_back="D32@250", second_layer={"stem_back": "D16@250", "gap": gap})

    at_least("clear_spacing", make, 48 + 16 + 8, section="bars-stem_back")


def test_least_steel():
    """Distribution bars are a sixth of the main ones: 4 × 506.7 / 6 = 337.8 mm², which is D10 at 211.2 mm."""
    spaced = (barred(stem_back="D25@250", stem_distribution=f"D10@{pitch}") for pitch in (211, 212))
    pair("least_steel", *spaced, section="bars-stem_distribution")
    pair("least_steel", barred(base_bottom="D10@169"), barred(base_bottom="D10@170"), section="bars-base_bottom")


def test_widest_spacing():
    pair("bar_pitch", barred(stem_back="D25@300"), barred(stem_back="D25@301"))


def test_least_bar_in_sendai():
    sendai = {"standard": "sendai"}
    pair("bar_size", barred(changes=sendai), barred(changes=sendai, stem_front="D10@125"), silent=True)


def test_clash():
    """Two rows of D29, 75 and 80 mm apart, leave no gap for a third to pass through."""
    dense = {"stem_back": "D29@75", "stem_front": "D29@75", "base_top": "D29@75", "base_bottom": "D29@80"}
    pair("clash", barred(), barred(**dense), silent=True)


def test_anchorage():
    """The length that is held follows from the layout of the bars, which has no closed form; so the pair is a wide
    one. D16 needs 215 × 16 / (4 × 2.31) = 372 mm; with a bond of 0.2 N/mm² it needs 4.3 m, more than the base."""
    pair("anchorage", barred(), barred(changes={"rules": {"concrete": {"24": {"bond": 0.2}}}}))


def test_joints():
    """A joint keeps the wall's height, 4 m, from a corner; so a row of corners leaves no place for one."""

    def make(last):
        return tee(wall={"length": 45.0, "corners": [{"at": at} for at in (23.0, 30.0, last)]})

    at_most("joints", make, 19.0 + 20.0 - 4.0, silent=True)  # the joint before the corners is at 19 m


def test_the_ties_of_a_counterfort():
    """They hold the mean pressure on the lowest 0.25 m of the stem over one bay, with two legs each."""
    pressure = K * (18 * (3.6 - 0.125) + 10)

    def make(spacing):
        wall = {"type": "counterfort", "height": 4.0, "toe": 0.6, "heel": 2.0, "stem_top": 0.4, "base_thickness": 0.4}
        ribs = {"counterforts": {"spacing": spacing, "thickness": 0.4}, "bars": {"stem_ties": "D10@300"}}
        return tee(wall=wall | ribs)

    at_most("steel", make, 195 * 2 * 71.33 / 0.3 / 1000 / pressure, section="stem-ties")
