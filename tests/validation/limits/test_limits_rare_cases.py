"""Limits that few walls reach: odd bases, tiny forces, a rough face in front, and replaced ground along a line."""

import math

import numpy as np
import pytest

from yoheki.analysis.alignment.block import built_as, check_block

from support.formulas import integral, slope, unit
from support.limits import Statics, at_least, checked, coulomb, on_wall, seismic_thrust, tee, tee_statics

PLAIN = tee_statics()


def gravity(width, height, loads=(), foundation=None, rules=None, **wall):
    """A rectangle of plain concrete, 23 kN/m³, under level ground."""
    wall = {"type": "gravity", "height": height, "stem_top": width, "concrete": 18, "steel": None, **wall}
    surface = [[-5, 0.5], [0, 0.5], [width, height], [40, height]]
    return tee(0, wall, foundation, surface=surface, loads=list(loads), rules=rules or {})


def thrust(height):
    """Its level and downward parts on a vertical back, with δ = 2φ/3."""
    return coulomb(30, 20) * 18 * height**2 / 2 * unit(20)


def test_a_pull_towards_the_soil_lifts_a_wall_off_an_inclined_base():
    """The base falls 1 in 10, so nothing presses on it once the net pull is ten times the weight."""
    level, down = thrust(2.12)
    weight = 23 * 1.2 * (2.0 + 0.12 / 2) + down

    def make(push):
        return gravity(1.2, 2.0, [on_wall(horizontal=push)], base_drop=0.12)

    at_least("uplift", make, -10 * weight - level, silent=True)


def test_a_wall_floats_although_the_thrust_presses_it_on_an_inclined_base():
    """All of it is buoyed, the wedge below the toe too. A light concrete is declared, and the back is smooth."""

    def make(gamma):
        rules = {"plain_unit_weight": gamma, "wall_friction": {"normal": 0.0}}
        return gravity(1.2, 2.0, rules=rules, base_drop=0.12, water={"front": 2.0, "back": 2.0})

    at_least("uplift", make, 9.8, silent=True)


@pytest.mark.parametrize("push", [0.0, 170.0])
def test_adhesion_on_a_stepped_base_acts_where_the_lowest_tread_is_pressed(push):
    """The tread is 2.5 m of the base's 4 m. With the push, the reaction is a triangle that ends on the tread."""
    level, down = thrust(5.0)  # down to the level of the toe
    weights = [(23 * 2.5 * 5.0, 1.25), (23 * 1.5 * 4.0, 3.25), (down, 4.0)]
    wall = Statics.of(4.0, weights, [(level, 5.0 / 3), (push, 3.0)])
    pressed = min(2.5, 3 * (2.0 - wall.e))
    assert (pressed < 2.5) == bool(push)

    def make(c):
        loads = [on_wall(horizontal=push, y=3.0)] if push else []
        return gravity(4.0, 5.0, loads, {"friction": 0.1, "adhesion": c}, steps=[[2.5, 1.0]])

    at_least("sliding", make, (1.5 * wall.H - 0.1 * integral(wall.pressure, 0, pressed)) / pressed)


def passive_wedge(depth, delta, kh):
    """The level part of the least force that drives a plane wedge of the fill up and away from a rough face."""
    omega, phi, delta = np.radians(np.linspace(1, 40, 3901)), math.radians(30), math.radians(delta)
    weight = 18 * depth**2 / 2 / np.tan(omega)
    force = weight * (np.sin(omega + phi) - kh * np.cos(omega + phi)) / np.cos(omega + phi + delta)
    return force.min() * math.cos(delta)


@pytest.mark.parametrize(("kh", "case", "factor"), [(0.0, "normal", 1.5), (0.15, "seismic", 1.2)])
def test_passive_thrust_on_a_rough_face(kh, case, factor):
    """δ is half of φ, and half of the thrust counts. The road standard's concrete weighs 24.5 kN/m³."""
    weight, (level, down) = 24.5 * 2.64 + 18 * 7.2, seismic_thrust(kh)

    def make(mu):
        ground = {"friction": mu, "passive_resistance": {"ignored_depth": 0.0}}
        changes = {"rules": {"passive": {"friction": -0.5}}, **({"seismic": {"kh": kh}} if kh else {})}
        return tee(foundation=ground, standard="road", loads=[], **changes)

    needed = (factor * (level + kh * weight) - passive_wedge(0.7, 15, kh) / 2) / (weight + down)
    at_least("sliding", make, needed, case=case)


@pytest.mark.parametrize("net", [0.5, -0.5, 0.01])
def test_a_level_force_under_one_kilonewton_can_still_slide_a_wall(net):
    """A pull at the crest all but cancels the thrust."""
    at_least("sliding", lambda mu: tee(net - PLAIN.H, foundation={"friction": mu}), 1.5 * abs(net) / PLAIN.V)


def test_a_level_force_under_one_kilonewton_meets_the_passive_thrust():
    def make(mu):
        ground = {"friction": mu, "passive_resistance": {"normal": 0.6}}
        return tee(foundation=ground, standard="road", loads=[on_wall(horizontal=0.5 - 48)])

    at_least("sliding", make, (1.5 * 0.5 - 0.6 / 2) / (24.5 * 2.64 + 18 * 7.2))


def on_replaced_ground(**replacement):
    ground = {"soil": "base", "replacement": replacement} if replacement else {}
    return checked(tee(foundation=ground, soils={"base": {"unit_weight": 19.0, "friction_angle": 35.0}}))


def bearing_that_needs(depth):
    """A bearing between the pressures at this depth and 0.1 m higher: the peak spread at 30°, and the new ground."""
    return sum(PLAIN.V / (PLAIN.V / PLAIN.peak + 2 * z * slope(30)) + 19 * z for z in (depth, depth - 0.1)) / 2


@pytest.mark.parametrize(("built", "status"), [(0.5, "passed"), (0.498, "not-checked"), (None, "not-checked")])
def test_a_section_of_a_line_needs_no_deeper_replacement_than_its_block_has(built, status):
    lead = on_replaced_ground(depth=built, allowable_bearing=200.0) if built else on_replaced_ground()
    section = on_replaced_ground(allowable_bearing=bearing_that_needs(0.5))
    assert lead.ok and section.ok
    drawn = check_block("1", 0.0, 10.0, [(0.0, lead.project)]).drawn
    assert built_as(10.0, section, drawn).results.status == status


def test_a_block_is_built_with_the_deepest_replacement_that_its_sections_need():
    sections = [on_replaced_ground(allowable_bearing=bearing_that_needs(depth)).project for depth in (0.3, 0.5)]
    block = check_block("1", 0.0, 10.0, list(zip((0.0, 10.0), sections, strict=True)))
    assert block.status == "passed"
    assert block.drawn.result.works.replaced.depth == 0.5
