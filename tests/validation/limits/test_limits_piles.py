"""A wall on long piles in one sand, by Chang's closed forms; a level load at the crest is raised to each limit."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from support.formulas import root
from support.limits import WITHHELD, Statics, at_least, at_most, increased, on_wall, pair, seismic_thrust, tee
from support.walls import merged

SAMPLED = 2e-3  # the greatest moment in the ground is read from points along the pile
SAND = {"thickness": 60.0, "kind": "sand", "n_value": 10, "unit_weight": 18.0, "skin_friction": 30.0}
PILES = {
    "cast-in-place": {"diameter": 0.8, "concrete": 24, "hoops": "D13@150"},
    "precast": {"diameter": 0.8, "thickness": 110.0, "prestress": 4.0, "plug": 1500.0, "method": "driven"},
    "steel": {"diameter": 0.8, "thickness": 12.0, "grade": "SKK400", "plug": 1500.0, "method": "driven"},
}
TUBES = {"cast-in-place": (2.5e7, 0.8, 0.0), "precast": (4e7, 0.8, 0.58), "steel": (2e8, 0.798, 0.776)}  # E, D, d
K_V, STEEL = 3e5, 16 * 387.1


def piled(push=0.0, kind="cast-in-place", base=1.2, piles=None, **changes):
    """B 5.0, H 4.0, toe 1.5, stem 0.6 m; two rows of four in 10 m, 1.5 m either side of the middle."""
    given = {"type": kind, "support": "end-bearing", "length": 40.0, "tip_resistance": 2000.0, "axial_spring": K_V}
    given |= {"bars": "16-D22", "bar_depth": 130, "rows": [{"x": 1.0, "count": 4}, {"x": 4.0, "count": 4}]}
    given = merged({**given, "layers": [SAND], **PILES[kind]}, piles or {})
    wall = {"toe": 1.5, "heel": 2.9, "stem_top": 0.6, "base_thickness": base, "steel": "SD345", "piles": given}
    wall["bars"] = dict.fromkeys(("stem_back", "stem_front", "base_top", "base_bottom"), "D22@250")
    wall["bars"]["centre_depth"] = {"base_bottom": 150, "base_top": 80}
    surface = [[-15, base], [1.5, base], [2.1, 4.0], [40, 4.0]]
    loads = [on_wall(horizontal=push)] if push else []
    data = tee(0, wall, surface=surface, standard="road", loads=loads, **changes)
    del data["walls"][0]["foundation"]
    return merged(data, {"rules": {"piles": {"bearing_n": {"sand": SAND["n_value"]}}}})  # so that the tip counts


class Pile(NamedTuple):
    """In kN and m."""

    shift: float
    axial: tuple[float, float]  # of the front and the rear row
    shear: float
    head: float  # the moment there
    body: float  # the greatest, with the head fixed or hinged
    extremes: tuple[float, ...]  # of the axial force, likewise
    area: float
    modulus: float


def solved(push, kind="cast-in-place", kh=0.0):
    E, outer, inner = TUBES[kind]
    area, inertia = math.pi * (outer**2 - inner**2) / 4, math.pi * (outer**4 - inner**4) / 64

    def spring(beta):
        return 28000 / 0.3 * (math.sqrt(0.8 / beta) / 0.3) ** -0.75 * 0.8

    EI = E * inertia
    beta = root(lambda beta: 4 * EI * beta**4 - spring(beta), 0.01, 5)
    weights = [(24.5 * 5 * 1.2, 2.5), (24.5 * 0.6 * 2.8, 1.8), (18 * 2.9 * 2.8, 3.55)]
    level, down = seismic_thrust(kh)
    shaking = [(kh * weight, y) for (weight, _), y in zip(weights, (0.6, 2.6, 2.6), strict=True)]
    wall = Statics.of(5.0, [*weights, (down, 5.0)], [*shaking, (level, 4 / 3), (push, 4.0)])
    if kh:  # the ground is twice as stiff, over the same loaded width
        beta *= 2**0.25
    V, H, M = (10 / 8 * value for value in (wall.V, wall.H, wall.V * wall.e))  # on one pile
    K_1, K_2, K_4 = 4 * EI * beta**3, 2 * EI * beta**2, 2 * EI * beta
    shift, turn = np.linalg.solve([[K_1, -K_2], [-K_2, K_4 + K_V * 1.5**2]], [H, M])
    head, rocking = K_4 * turn - K_2 * shift, K_V * 1.5 * turn
    depths = np.linspace(0, 4, 2001)  # βz
    curve = np.exp(-depths) * (head * np.cos(depths) + (head + H / beta) * np.sin(depths))
    body = max(np.abs(curve).max(), 0.3224 * abs(H) / beta)
    extremes = (V + rocking, V - rocking, V + M / 1.5, V - M / 1.5)
    return Pile(shift, extremes[:2], abs(H), abs(head), body, (max(extremes), min(extremes)), area, 2 * inertia / outer)


def circle(axial, moment, radius, area=STEEL):
    """The stresses of the concrete and of the furthest bar, by thin strips. The bars are a ring of radius 270 mm."""
    angles = (np.arange(400) + 0.5) * math.pi / 400
    y, strips, bars = radius * np.cos(angles), 2 * (radius * np.sin(angles)) ** 2 * math.pi / 400, 270 * np.cos(angles)

    def forces(turn):
        """Of the plane of stress cos(turn) + sin(turn)·y/radius."""
        concrete = np.maximum(math.cos(turn) + math.sin(turn) * y / radius, 0) * strips
        steel = 15 * (math.cos(turn) + math.sin(turn) * bars / radius) * area / 400
        return concrete.sum() + steel.sum(), concrete @ y + steel @ bars

    turn = root(lambda turn: forces(turn)[1] * axial - forces(turn)[0] * moment * 1e3, 1e-9, math.pi - 1e-9)
    scale = moment * 1e6 / forces(turn)[1]
    return scale * (math.cos(turn) + math.sin(turn)), 15 * scale * abs(math.cos(turn) - math.sin(turn) * 270 / radius)


def push_at(limit, measure, kind="cast-in-place", most=6000.0, kh=0.0):
    """By the secant rule, since a cracked circle is slow to solve."""
    a, b = most / 20, most / 10
    at_a, at_b = (measure(solved(push, kind, kh)) - limit for push in (a, b))
    while abs(at_b) > 1e-7:
        a, at_a, b = b, at_b, b - at_b * (b - a) / (at_b - at_a)
        at_b = measure(solved(b, kind, kh)) - limit
    return float(b)


GROSS, SKIN = math.pi * 0.4**2, math.pi * 0.8 * 40 * 30


def test_capacity_and_displacement():
    """Without a water level the ground is dry for pushing and flooded for pulling."""
    soil, pile = 18 * 40 * GROSS, 24.5 * 40 * GROSS
    allowed = (2000 * GROSS + SKIN - soil) / 3 + soil - pile
    at_most("pile_push", piled, push_at(allowed, lambda pile: pile.axial[0]))
    at_most("pile_pull", piled, push_at(SKIN / 6 + 14.7 * 40 * GROSS, lambda pile: -pile.axial[1]))
    at_most("pile_shift", piled, push_at(0.015, lambda pile: pile.shift))
    at_least("pile_shift", piled, push_at(-0.015, lambda pile: pile.shift))
    at_least("pile_push", piled, push_at(allowed, lambda pile: pile.axial[1], most=-6000.0))


def test_a_cast_pile():
    def worst(index):
        return lambda pile: max(circle(axial, pile.body, 400)[index] for axial in pile.extremes)

    at_most("pile_concrete", piled, push_at(8.0, worst(0)), margin=SAMPLED)
    at_most("pile_bars", piled, push_at(160.0, worst(1)), margin=SAMPLED)
    at_most("pile_axial", piled, push_at(6.5, lambda pile: pile.extremes[0] / pile.area / 1000))


def test_shear_of_a_cast_pile():
    """On the square of the same area. Once a pile is pulled, its hoops alone count."""
    side = 1000 * math.sqrt(GROSS)
    depth = side / 2 + 270 * math.sin(math.pi / 4) / (math.pi / 4)
    hoops = 2 * 126.7 * 160 * depth / 1.15 / 100 / 1000
    pulled = push_at(hoops, lambda pile: pile.shear)
    assert solved(pulled).extremes[1] < 0
    at_most("pile_shear", lambda push: piled(push, piles={"hoops": "D13@100"}), pulled)
    factors = np.interp(depth, [300, 1000], [1.4, 1.0]) * np.interp(25 * STEEL / side / depth, [0.3, 0.5], [1.0, 1.2])
    pressed = push_at(0.23 * factors * side * depth / 1000, lambda pile: pile.shear)
    assert solved(pressed).extremes[1] > 0
    at_most("pile_shear", lambda push: piled(push, piles={"hoops": "D13@300"}), pressed)  # over d/2 apart: none count


def test_hoops_of_any_size_are_held_to_the_stress_of_large_bars():
    """It is lowered to 150 N/mm², under the 160 of bars in water."""
    depth = 500 * math.sqrt(GROSS) + 270 * math.sin(math.pi / 4) / (math.pi / 4)
    pulled = push_at(2 * 126.7 * 150 * depth / 1.15 / 90 / 1000, lambda pile: pile.shear)
    assert solved(pulled).extremes[1] < 0

    def make(push):
        return piled(push, piles={"hoops": "D13@90"}, rules={"steel": {"SD345": {"long_large": 150}}})

    at_most("pile_shear", make, pulled)


def test_shear_of_a_cast_pile_under_a_stress_increase():
    side = 1000 * math.sqrt(GROSS)
    depth = side / 2 + 270 * math.sin(math.pi / 4) / (math.pi / 4)
    factors = np.interp(depth, [300, 1000], [1.4, 1.0]) * np.interp(25 * STEEL / side / depth, [0.3, 0.5], [1.0, 1.2])

    def make(hoops):
        return lambda push: piled(push, piles={"hoops": hoops}, **increased(1.1))

    for hoops, allowed in (("D13@300", 0.23 * factors), ("D25@100", 1.7)):  # none that count; and up to τa2
        at_most("pile_shear", make(hoops), push_at(1.1 * allowed * side * depth / 1000, lambda pile: pile.shear))


def test_the_bars_of_the_head_are_allowed_less_where_the_wall_is_in_water():
    def make(push):
        data = piled(push)
        data["walls"][0]["water"] = {"back": 0.001}  # too little to change the forces
        return data

    def stress(pile):
        return max(circle(axial, pile.head, 500)[1] for axial in pile.axial)

    at_most("head_bars", make, push_at(160.0, stress))


def test_a_prestressed_pile():
    def make(push):
        return piled(push, "precast")

    def edge(side):
        return lambda pile: 4.0 + (pile.extremes[side < 0] / pile.area + side * pile.body / pile.modulus) / 1000

    at_most("pile_concrete", make, push_at(27.0, edge(1), "precast"), margin=SAMPLED)
    at_most("pile_tension", make, push_at(0.0, edge(-1), "precast"), margin=SAMPLED)
    at_most("pile_axial", make, push_at(23.0, lambda pile: 4.0 + pile.extremes[0] / pile.area / 1000, "precast"))
    at_most("pile_shear", make, push_at(0.85, lambda pile: 2 * pile.shear / pile.area / 1000, "precast"))


@pytest.mark.parametrize(("prestress", "allowed"), [(3.8, 0.0), (4.0, 3.0), (8.0, 5.0)])
def test_a_prestressed_pile_may_take_tension_in_an_earthquake(prestress, allowed):
    def make(push):
        return piled(push, "precast", piles={"prestress": prestress}, seismic={"kh": 0.1})

    def tension(pile):
        return (pile.body / pile.modulus - pile.extremes[1] / pile.area) / 1000 - prestress

    at_most("pile_tension", make, push_at(allowed, tension, "precast", kh=0.1), margin=SAMPLED, case="seismic")


def test_a_cast_pile_in_an_earthquake():
    """Concrete is allowed half as much again, and SD345 300 N/mm²."""

    def make(push):
        return piled(push, seismic={"kh": 0.1})

    def worst(index):
        return lambda pile: max(circle(axial, pile.body, 400)[index] for axial in pile.extremes)

    at_most("pile_concrete", make, push_at(12.0, worst(0), kh=0.1), margin=SAMPLED, case="seismic")
    at_most("pile_bars", make, push_at(300.0, worst(1), kh=0.1), margin=SAMPLED, case="seismic")


def test_a_stress_increase_on_piles():
    def make(kind):
        return lambda push: piled(push, kind, **increased(1.25))

    def mean(pile):
        return pile.extremes[0] / pile.area / 1000

    def edge(pile):
        return mean(pile) + pile.body / pile.modulus / 1000

    def head(index):
        return lambda pile: max(circle(axial, pile.head, 500)[index] for axial in pile.axial)

    cast, precast, steel = (make(kind) for kind in PILES)
    at_most("pile_axial", cast, push_at(1.25 * 6.5, mean))
    at_most("head_concrete", cast, push_at(1.25 * 8, head(0)))
    at_most("head_bars", cast, push_at(1.25 * 180, head(1)))
    at_most("pile_axial", precast, push_at(1.25 * 23 - 4, mean, "precast"))
    at_most("pile_concrete", precast, push_at(1.25 * 27 - 4, edge, "precast"), margin=SAMPLED)
    at_most("pile_pipe", steel, push_at(1.25 * 140, edge, "steel"), margin=SAMPLED)
    at_most("pile_shear", steel, push_at(1.25 * 80, lambda pile: 2 * pile.shear / pile.area / 1000, "steel"))


@pytest.mark.parametrize(("bars", "area", "allowed"), [("16-D25", 506.7, 180), ("16-D29", 642.4, 150)])
def test_bars_over_28_mm_in_a_pile_have_their_own_limit(bars, area, allowed):
    def make(push):
        return piled(push, piles={"bars": bars}, rules={"steel": {"SD345": {"long_large": 150}}})

    def stress(pile):
        return max(circle(axial, pile.head, 500, 16 * area)[1] for axial in pile.axial)

    at_most("head_bars", make, push_at(allowed, stress))


def test_a_steel_pile():
    def make(push):
        return piled(push, "steel")

    limit = push_at(140.0, lambda pile: (pile.extremes[0] / pile.area + pile.body / pile.modulus) / 1000, "steel")
    at_most("pile_pipe", make, limit, margin=SAMPLED)
    at_most("pile_shear", make, push_at(80.0, lambda pile: 2 * pile.shear / pile.area / 1000, "steel"))
    at_least("pile_buckling", lambda t: piled(0, "steel", piles={"thickness": t}), 8.0 + 1.0, **WITHHELD)


def test_the_concrete_round_the_head():
    """The pile enters 0.1 m. The base is 1.1 m thick over it, and reaches 0.6 m beyond it."""
    at_most("head_bearing", piled, push_at(0.3 * 24e3, lambda pile: pile.axial[0] / GROSS))
    at_most("head_punching", piled, push_at(900.0, lambda pile: pile.axial[0] / (math.pi * 1.9 * 1.1)))
    at_most("head_side_bearing", piled, push_at(0.3 * 24e3, lambda pile: pile.shear / (0.8 * 0.1)))
    at_most("head_side_punching", piled, push_at(900.0, lambda pile: pile.shear / (0.6 * (0.2 + 0.8 + 1.2))))


@pytest.mark.parametrize("index", [0, 1])
def test_the_head_as_a_circle_200_mm_wider(index):
    def worst(pile):
        return max(circle(axial, pile.head, 500)[index] for axial in pile.axial)

    if index:
        at_most("head_bars", piled, push_at(180.0, worst))
    else:
        at_most("head_concrete", piled, push_at(8.0, worst))


def test_anchorage_of_the_head():
    needed = 200 * 387.1 / (1.6 * 69.8) + 10 * 22
    at_least("head_anchorage", lambda base: piled(base=base), (needed + 150 + 80) / 1000)
    at_least("head_plug", lambda plug: piled(0, "steel", piles={"plug": plug}), needed)


def test_the_base_is_rigid():
    """βλ = 1 for the heel, which is the longer slab."""
    stiffest = 2.5e7 * 1.2**3 / (3 * 2.9**4) * 5.0 * 10.0 / 8
    at_most("base_rigidity", lambda spring: piled(piles={"axial_spring": spring}), stiffest)


def test_what_the_method_does_not_cover():
    def spaced(gap):
        return piled(piles={"rows": [{"x": 1.5, "count": 4}, {"x": 1.5 + gap, "count": 4}]})

    at_least("pile_group", spaced, 2.5 * 0.8, **WITHHELD)
    at_least("piles", lambda length: piled(piles={"length": length, "axial_spring": None}), 10 * 0.8, **WITHHELD)

    def falling(x):
        data = piled()
        data["ground"]["surface"][:1] = [[-40, -1.2], [x - 1.0, -1.2], [x + 1.0, 1.2]]
        return data

    pair("pile_ground", falling(-7.01), falling(-6.99), **WITHHELD)  # level for 10 diameters before the front row

    def wet(depth):
        return piled(piles={"water_depth": depth}, ground={"water_table": [[-15, -3.0], [40, -3.0]]})

    at_most("pile_layers", wet, 3.0 + 0.05, **WITHHELD)


def test_a_soft_layer_of_the_site_that_the_piles_are_not_given():
    """Two descriptions of one boundary may differ by 0.25 m."""

    def make(thickness):
        lens = [[-9, -3.0], [9, -3.0], [9, -3.0 - thickness], [-9, -3.0 - thickness]]
        soils = {"soft": {"unit_weight": 15.0, "friction_angle": 0.0, "cohesion": 10.0}}
        return piled(soils=soils, ground={"layers": [{"soil": "soft", "outline": lens}]})

    at_most("pile_layers", make, 0.25, **WITHHELD)
