"""The reaction of the soil behind a leaning wall (壁面地盤反力), as it acts on the wall above any level.

簡便法 spreads it as a triangle over the upper κl of the back, square to it, with its peak at the top.
"""

from __future__ import annotations

import math

from ...language import say
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force
from ..core.formula import Working, formula
from ..core.planes import back_plane
from ..members.rc_section import read_off


@formula("Q_above", "leaning")
def reaction_above(Q_t: Value, l_above: Value, l_contact: Value) -> Value:
    """断面より上の壁面地盤反力, kN/m. Derived: the triangle of 簡便法, less its tip below the section."""
    return Q_t * (1 - (1 - l_above / l_contact) ** 2)


@formula("l_Q")
def reaction_depth(l_above: Value, l_contact: Value) -> Value:
    """壁面地盤反力の作用位置, m. Derived: the centroid of that trapezoid, down the back from its top."""
    return l_above * (3 * l_contact - 2 * l_above) / (3 * (2 * l_contact - l_above))


def back_support(study: Study, work: Working, reaction: float, level: float) -> list[Force]:
    """The part above a level of the reaction Qt that the wall's stability counts."""
    plane = back_plane(study, 0.0)
    if reaction <= 0 or level >= plane.top[1]:
        return []
    lean = math.radians(-plane.angle)
    contact = read_off(study.rules.leaning.wall_share, math.tan(lean)) * math.dist(plane.foot, plane.top)
    lengths = {
        "l_contact": work.given("l_contact", contact),
        "l_above": work.given("l_above", min((plane.top[1] - level) / math.cos(lean), contact)),
    }
    force, down = work(reaction_above, Q_t=reaction, **lengths), work(reaction_depth, **lengths)
    x, y = plane.top[0] - down * math.sin(lean), plane.top[1] - down * math.cos(lean)
    return [Force(say("term.back_reaction"), -force * math.sin(lean), x, force * math.cos(lean), y)]
