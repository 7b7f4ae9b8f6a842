"""Overturning, eccentricity, sliding and bearing of a reinforced wall, each at the limit that statics gives."""

import math

import pytest

from support.formulas import root, slope, unit
from support.limits import (
    SURCHARGE,
    WITHHELD,
    Statics,
    at_least,
    at_most,
    on_wall,
    pair,
    push_for,
    rankine,
    seismic_thrust,
    tee,
    tee_statics,
)

PLAIN = tee_statics()
AS_DIAGRAM = {"surcharge_thrust": "separate", "thrust_height": "diagram"}  # as `tee_statics` has it
ANY_FRICTION = {"friction_limit": 1.0}


def test_overturning():
    at_most("overturning", tee, (PLAIN.resisting / 1.5 - PLAIN.overturning) / 4.0)


def test_eccentricity_towards_the_toe():
    at_most("eccentricity", tee, push_for(3.0 / 6))


def test_eccentricity_towards_the_heel():
    at_least("eccentricity", tee, push_for(-3.0 / 6))


def test_the_resultant_leaves_the_base():
    at_most("slabs", tee, push_for(1.5), **WITHHELD)
    at_least("slabs", tee, push_for(-1.5), **WITHHELD)


def test_a_wall_that_overturns_fails_in_bearing():
    strong = {"allowable_bearing": 20000.0}
    for side in (1, -1):
        pair("bearing", tee(push_for(1.49 * side), foundation=strong), tee(push_for(1.501 * side), foundation=strong))


@pytest.mark.parametrize("push", [0.0, -150.0])
def test_sliding_either_way(push):
    wall = tee_statics(push)
    at_least(
        "sliding", lambda mu: tee(push, foundation={"friction": mu}, rules=ANY_FRICTION), 1.5 * abs(wall.H) / wall.V
    )


@pytest.mark.parametrize("e", [0.4, 1.2, -0.2])
def test_adhesion_acts_on_the_effective_width_but_never_more_than_the_base(e):
    wall = tee_statics(push := push_for(e))
    needed = (1.5 * wall.H - 0.1 * wall.V) / (3.0 - 2 * max(e, 0))
    at_least("sliding", lambda c: tee(push, foundation={"friction": 0.1, "adhesion": c}), needed)


@pytest.mark.parametrize("standard", ["shiga", "sendai"])
def test_adhesion_and_passive_pressure_do_not_help_where_the_standard_bars_them(standard):
    def make(mu):
        ground = {"friction": mu, "adhesion": 20.0, "passive_resistance": {"ignored_depth": 0.0}}
        return tee(foundation=ground, standard=standard)

    thrust = 18 * (4.0 + 10 / 18) ** 2 / 6 if standard == "sendai" else PLAIN.H
    at_least("sliding", make, 1.5 * thrust / PLAIN.V)


def test_adhesion_in_hirakata_is_two_thirds_and_stands_alone():
    def make(c, push=0.0):
        return tee(push, foundation={"adhesion": c}, standard="hirakata")

    at_least("sliding", make, 1.5 * PLAIN.H / (2 / 3 * (3.0 - 2 * PLAIN.e)))
    at_most("sliding", lambda push: make(500.0, push), 0.5 * PLAIN.V / 1.5 - PLAIN.H)  # at most V/2 on clay


def test_sliding_on_friction_from_the_soil():
    def make(phi, push=0.0, **more):
        soils = {"base": {"unit_weight": 18.0, "friction_angle": phi}}
        return tee(push, foundation={"friction": None, "soil": "base", **more}, soils=soils)

    needed = math.degrees(math.atan(1.5 * PLAIN.H / PLAIN.V))
    at_least("sliding", make, needed)
    at_least("sliding", lambda phi: make(phi, precast=True), 1.5 * needed)
    at_most("sliding", lambda push: make(40.0, push), 0.6 * PLAIN.V / 1.5 - PLAIN.H)


def test_sliding_needs_a_friction():
    pair("sliding", tee(), tee(foundation={"friction": None}), beyond="not-checked")


@pytest.mark.parametrize("soil", [{"friction_angle": 0.0, "cohesion": 90.0}, {"soil_class": 3, "cohesion": 90.0}])
def test_adhesion_in_hirakata_is_for_clay_alone(soil):
    def make(mu, c, soil):
        ground = {"friction": mu, "adhesion": c, "soil": "base"}
        return tee(foundation=ground, soils={"base": {"unit_weight": 17.0, **soil}}, standard="hirakata")

    at_least("sliding", lambda c: make(0.6, c, soil), 1.5 * PLAIN.H / (2 / 3 * (3.0 - 2 * PLAIN.e)))
    at_least("sliding", lambda mu: make(mu, 90.0, {"friction_angle": 30.0}), 1.5 * PLAIN.H / PLAIN.V)


@pytest.mark.parametrize(("kind", "most"), [("soft-rock", 0.7), ("firm", 0.6)])
def test_only_rock_has_a_friction_over_six_tenths(kind, most):
    def make(push):
        soils = {"base": {"unit_weight": 21.0, "friction_angle": 40.0, "cliff": kind}}
        return tee(push, foundation={"friction": None, "soil": "base"}, soils=soils, standard="road")

    at_most("sliding", make, most * (PLAIN.V + 0.5 * 2.64) / 1.5 - PLAIN.H)  # its concrete is 0.5 kN/m³ heavier


def road_tee(mu=0.5, push=0.0, kh=None, **foundation):
    loads = [on_wall(horizontal=push)] if push else []
    seismic = {"seismic": {"kh": kh}} if kh else {}
    return tee(foundation={"friction": mu, **foundation}, standard="road", loads=loads, **seismic)


ROAD_WEIGHTS = [(24.5 * 1.2, 1.5, 0.2), (24.5 * 1.44, 0.8, 2.2), (18 * 7.2, 2.0, 2.2)]  # with x and y


def shaken(kh, weights=ROAD_WEIGHTS, inertia=True):
    level, down = seismic_thrust(kh)
    pushes = [(kh * weight, y) for weight, _, y in weights if inertia]
    return Statics.of(3.0, [*((weight, x) for weight, x, _ in weights), (down, 3.0)], [*pushes, (level, 4.0 / 3)])


def test_an_earthquake_on_a_road():
    wall = shaken(0.15)
    at_least("sliding", lambda mu: road_tee(mu, kh=0.15), 1.2 * wall.H / wall.V, case="seismic")
    at_most("eccentricity", lambda kh: road_tee(kh=kh), root(lambda kh: shaken(kh).e - 1.0, 0.1, 0.55), case="seismic")

    def make(long):
        return road_tee(kh=0.15, allowable_bearing={"long": long, "short": None, "ultimate": None})

    at_least("bearing", make, wall.peak / 1.5, case="seismic")


def test_half_the_passive_thrust_counts_on_a_road():
    """0.5 m of the 0.7 m in front is safe from digging."""
    ground, V = {"passive_resistance": {"ignored_depth": 0.2}}, sum(weight for weight, _, _ in ROAD_WEIGHTS)
    passive = 18 * 0.5**2 / 2
    at_least("sliding", lambda mu: road_tee(mu, **ground), (1.5 * 48 - passive / rankine(30) / 2) / V)
    at_least("sliding", lambda mu: road_tee(mu, -100.0, **ground), 1.5 * 52 / V)  # pushed back, it does not count
    at_least("sliding", lambda mu: road_tee(mu, passive_resistance={"normal": 12.0}), (1.5 * 48 - 6) / V)
    wall, theta = shaken(0.15), math.degrees(math.atan(0.15))
    bracket = 1 - math.sqrt(0.5 * unit(30 - theta)[1] / unit(theta)[0])
    K_P = (unit(30 - theta)[0] / unit(theta)[0] / bracket) ** 2
    needed = (1.2 * wall.H - K_P * passive / 2) / wall.V
    at_least("sliding", lambda mu: road_tee(mu, kh=0.15, **ground), needed, case="seismic")


@pytest.mark.parametrize("case", ["major-inertia", "major-pressure"])
def test_an_earthquake_lessens_the_passive_thrust_in_either_case(case):
    weights, theta = [(28.8, 1.5, 0.2), (34.56, 0.8, 2.2), (129.6, 2.0, 2.2)], math.degrees(math.atan(0.25))
    wall = shaken(0.25, weights, inertia=False)
    V, H = (wall.V, wall.H) if case == "major-pressure" else (192.96, 48 + 0.25 * 192.96)
    bracket = 1 - math.sqrt(0.5 * unit(30 - theta)[1] / unit(theta)[0])
    passive = (unit(30 - theta)[0] / unit(theta)[0] / bracket) ** 2 * 18 * 0.7**2 / 2

    def make(mu):
        ground = {"friction": mu, "passive_resistance": {"ignored_depth": 0.0}}
        return tee(foundation=ground, loads=[], seismic={"zone_factor": 1.0}, standard="hirakata")

    at_least("sliding", make, (H - passive / 2) / V, case=case)


def test_the_passive_thrust_is_that_of_the_weakest_soil_in_front():
    def make(mu):
        data = road_tee(mu, passive_resistance={"ignored_depth": 0.2})
        data["soils"]["stone"] = {"unit_weight": 20.0, "friction_angle": 40.0}
        data["ground"]["layers"] = [{"soil": "stone", "outline": [[-5, 0.2], [-1, 0.2], [-1, 0.6], [-5, 0.6]]}]
        return data

    at_least("sliding", make, (1.5 * 48 - 18 * 0.5**2 / 4 / rankine(30)) / sum(weight for weight, _, _ in ROAD_WEIGHTS))


def test_a_major_earthquake_on_residential_land():
    """Inertia goes with the normal earth pressure, and the seismic pressure comes without inertia."""
    weights = [(28.8, 1.5, 0.2), (34.56, 0.8, 2.2), (129.6, 2.0, 2.2)]

    def make(push=0.0, standard="takuchi", **foundation):
        loads = [on_wall(horizontal=push)] if push else []
        return tee(foundation=foundation, loads=loads, seismic={"zone_factor": 1.0}, standard=standard)

    pushes = [*((0.25 * weight, y) for weight, _, y in weights), (48.0, 4.0 / 3)]
    wall, where = Statics.of(3.0, [weight[:2] for weight in weights], pushes), {"case": "major-inertia"}
    at_least("sliding", lambda mu: make(friction=mu), wall.H / wall.V, **where)
    at_most("overturning", make, (wall.resisting - wall.overturning) / 4.0, **where)
    at_most("eccentricity", make, (1.5 - wall.e) * wall.V / 4.0, **where)
    at_most("eccentricity", lambda push: make(push, "hirakata"), (1.0 - wall.e) * wall.V / 4.0, **where)
    at_least("bearing", lambda q: make(allowable_bearing=q), wall.peak / 3, **where)
    push = (1.05 - wall.e) * wall.V / 4.0  # beyond B/3, Shiga takes 4V/B
    at_least("bearing", lambda q: make(push, "shiga", allowable_bearing=q), 4 * wall.V / 3.0 / 3, **where)
    push = (-1.05 - wall.e) * wall.V / 4.0
    at_least("bearing", lambda q: make(push, "shiga", allowable_bearing=q), 4 * wall.V / 3.0 / 3, **where)
    wall = shaken(0.25, weights, inertia=False)
    at_least("sliding", lambda mu: make(friction=mu), wall.H / wall.V, case="major-pressure")


@pytest.mark.parametrize("e", [0.3, -0.3, 0.52, -0.52, 1.1, -1.1])
def test_bearing_against_a_given_value(e):
    push = push_for(e)
    at_least("bearing", lambda q: tee(push, foundation={"allowable_bearing": q}), tee_statics(push).peak)


@pytest.mark.parametrize(
    ("standard", "e"), [("takuchi", 0.3), ("sendai", 0.3), ("hirakata", 0.3), ("hirakata", -0.3), ("takuchi", 0.7)]
)
def test_bearing_by_the_formula(standard, e):
    """告示第1113号 at φ = 20°: Nc 14.8, Nγ 2.9, Nq 6.4. Sendai takes the base's shape, and Hirakata B − 2|e|."""
    wall = tee_statics(push := push_for(e))
    theta = min(math.degrees(math.atan(abs(wall.H) / wall.V)), 20)
    i_c, i_gamma = (1 - theta / 90) ** 2, (1 - theta / 20) ** 2
    alpha, beta = (1 + 0.2 * 3 / 10, 0.5 - 0.2 * 3 / 10) if standard == "sendai" else (1, 0.5)
    width = 3.0 - 2 * abs(e) if standard == "hirakata" else 3.0
    needed = (3 * wall.peak - i_gamma * beta * 17 * width * 2.9 - i_c * 17 * 0.7 * 6.4) / (i_c * alpha * 14.8)

    def make(c):
        soils = {"base": {"unit_weight": 17.0, "friction_angle": 20.0, "cohesion": c}}
        ground = {"soil": "base", "allowable_bearing": None}
        return tee(push, foundation=ground, soils=soils, standard=standard, rules=AS_DIAGRAM)

    at_least("bearing", make, needed)


def test_bearing_of_a_wall_that_is_shorter_than_its_base_is_wide():
    """B is then the length, 2 m, and L the base's 3 m."""
    theta = math.degrees(math.atan(PLAIN.H / PLAIN.V))
    i_c, i_gamma = (1 - theta / 90) ** 2, (1 - theta / 20) ** 2
    rest = i_gamma * (0.5 - 0.2 * 2 / 3) * 17 * 2.0 * 2.9 + i_c * 17 * 0.7 * 6.4

    def make(c):
        soils = {"base": {"unit_weight": 17.0, "friction_angle": 20.0, "cohesion": c}}
        ground, rules = {"soil": "base", "allowable_bearing": None}, AS_DIAGRAM
        return tee(0, {"length": 2.0}, ground, soils=soils, standard="sendai", rules=rules)

    at_least("bearing", make, (3 * PLAIN.peak - rest) / (i_c * (1 + 0.2 * 2 / 3) * 14.8))


def test_nothing_passes_by_an_embedment_that_the_ground_line_does_not_show():
    """A clay, on which the load counts as upright. The ground line gives Df = 0.7 m."""

    def make(c):
        soils = {"clay": {"unit_weight": 16.0, "friction_angle": 0.0, "cohesion": c}}
        return tee(foundation={"soil": "clay", "allowable_bearing": None, "embedment": 2.0}, soils=soils)

    at_least("bearing", make, (3 * PLAIN.peak - 16 * 0.7) / 5.1, beyond="not-checked")


def test_bearing_from_a_plate_test():
    def make(load):
        return tee(foundation={"allowable_bearing": None, "plate_test": {"ground": "sand", "ultimate_load": load}})

    at_least("bearing", make, 3 * PLAIN.peak - 6 * 18 * 0.7)


def test_water_behind_the_wall():
    """1.5 m of it buoys the concrete and the soil on the heel. The wedge is kept dry, so that K stays 1/3."""
    lost = [(-9.8 * 1.2, 1.5), (-9.8 * 0.4 * 1.1, 0.8), (-9 * 2.0 * 1.1, 2.0)]
    wall = tee_statics(weights=lost)

    def make(mu):
        return tee(
            wall={"water": {"back": 1.5}}, foundation={"friction": mu}, rules={"submerged_wedge": False, **ANY_FRICTION}
        )

    at_least("sliding", make, 1.5 * (wall.H + 9.8 * 1.5**2 / 2) / wall.V)


def test_uplift():
    """No concrete floats, so a light one is declared; the back is smooth, and the water is at the crest."""

    def make(gamma):
        wall = {"type": "gravity", "height": 2.0, "stem_top": 1.0, "steel": None, "water": {"front": 2.0, "back": 2.0}}
        rules = {"plain_unit_weight": gamma, "wall_friction": {"normal": 0.0}}
        return tee(wall=wall, surface=[[-5, 0.5], [0, 0.5], [1, 2.0], [30, 2.0]], loads=[SURCHARGE], rules=rules)

    at_least("uplift", make, 9.8, silent=True)


def test_global_slip_on_a_given_circle():
    """With φ = 0, F = c·R·(arc)/(moment of the weight). The mass is a segment under a straight slope."""
    radius, half = 12.0, 40.0
    centre = [15, 15 * slope(25)] + radius * unit(half)[0] * unit(115)
    moment = 18 * 2 / 3 * (radius * unit(half)[1]) ** 3 * unit(25)[1]

    def make(c):
        return {
            "format": 1,
            "standard": "takuchi",
            "soils": {"clay": {"unit_weight": 18.0, "friction_angle": 0.0, "cohesion": c}},
            "ground": {"soil": "clay", "surface": [[-20, 0], [0, 0], [30, 30 * slope(25)], [60, 30 * slope(25)]]},
            "slope": {"circle": {"centre": centre.tolist(), "radius": radius}, "kh": 0, "slices": 200},
        }

    at_least("slip", make, 1.5 * moment / (radius**2 * math.radians(2 * half)))
