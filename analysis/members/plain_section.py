"""Stresses in plain concrete: across the wall at any height, and in a toe or heel."""

from typing import NamedTuple

import shapely

from ...geom.regions import band, rings_of
from ...geom.section import Ring, edges
from ...model.project import Levels, Member
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force, Resultant
from ..core.formula import SILENT, Silent, Step, Working, formula, present
from ..core.verdict import Check, compare
from ..loads.cases import Case
from ..loads.weights import Body, body_forces, concrete_bodies, load_forces_above, soil_bodies, water_forces

_JUST_ABOVE = 1e-6  # m: at a ledge, the section is that above it
_FILM = 1e-7  # m: thinner soil along the concrete is left by rounding
_AT_FACE = 1e-3  # m


@formula("sigma_c")
def edge_compression(M: Value, t: Value, N: Value = 0) -> Value:
    """縁圧縮応力度, N/mm². Derived: N/A + M/Z of an uncracked rectangle 1 m wide."""
    return (N / t + 6 * M / t**2) / 1e3


@formula("sigma_t")
def edge_tension(M: Value, t: Value, N: Value = 0) -> Value:
    """縁引張応力度, N/mm². Derived: M/Z − N/A of an uncracked rectangle 1 m wide."""
    return (6 * M / t**2 - N / t) / 1e3


@formula("tau")
def plain_shear(S: Value, t: Value) -> Value:
    """平均せん断応力度, N/mm². Derived: the shear over the area of a rectangle 1 m wide."""
    return S / (t * 1e3)


class PlainSection(NamedTuple):
    name: str
    member: Member
    from_root: float
    thickness: float  # m
    resultant: Resultant  # about the section's centre
    axial: float
    shear: float  # design magnitudes
    moment: float
    side: str  # the one that the moment pulls: back, front, top or bottom
    steps: tuple[Step, ...]
    checks: tuple[Check, ...]  # compression, tension, shear


def width_at(ring: Ring, level: float) -> tuple[float, float]:
    """The ring's front and back just above a level."""
    probe = level + _JUST_ABOVE
    xs = [
        x0 + (x1 - x0) * (level - y0) / (y1 - y0) for (x0, y0), (x1, y1) in edges(ring) if (y0 > probe) != (y1 > probe)
    ]
    return min(xs), max(xs)


def forces_above(study: Study, case: Case, ring: Ring, level: float, work: Silent = SILENT) -> list[Force]:
    """All that acts on a ring above a level, but for the earth pressure."""
    found = study.once((ring, level, case.water), lambda: _bodies_above(study, ring, level, case.water))
    loads = load_forces_above(
        study, case, work, [body.section.ring for body in found if body.kind == "concrete"], level
    )
    return [*body_forces(case, found), *loads, *water_forces(study, case.water, level)[0]]


def _bodies_above(study: Study, ring: Ring, level: float, water: Levels) -> list[Body]:
    ground, front = study.wall.ground, width_at(ring, level)[0]
    contact_x, contact_y = ground.front_contact
    soil: tuple[Ring, ...] = ()
    if study.rules.front_soil_weight and contact_y > level and contact_x > front:
        soil = rings_of(
            ground.surface.below(front, contact_x, level).difference(
                shapely.Polygon(ring).buffer(_FILM, join_style="mitre")
            )
        )
        # What lies under a leaning back does not rest on the wall.
        soil = tuple(part for part in soil if min(x for x, _ in part) < front + _AT_FACE)
    return [*concrete_bodies(study, band([ring], low=level), water), *soil_bodies(study, "front", soil, water)]


def plain_section(
    study: Study,
    case: Case,
    work: Working,
    member: Member,
    from_root: float,
    thickness: float,
    total: Resultant,
    name: str = "",
) -> PlainSection:
    """Check one section under the resultant about its centre.

    For a slab, `total` is turned so that its horizontal forces are the loads across the slab."""
    allowed = study.rules.plain_concrete[study.wall.concrete]
    signed = total.overturning_moment - total.resisting_moment
    axial = present(N=work.given("N", total.vertical)) if member == "stem" else {}
    shear, moment = work.given("S", abs(total.horizontal)), work.given("M", abs(signed))
    t, increase = work.given("t", thickness), case.limits.concrete_increase
    tension = allowed.tension if member != "stem" or study.wall_rule.tension else 0.0
    checks = (
        compare(
            "concrete",
            "sigma_c",
            work(edge_compression, M=moment, t=t, **axial),
            allowed.compression * increase,
            case.id,
            name,
        ),
        compare("tension", "sigma_t", work(edge_tension, M=moment, t=t, **axial), tension * increase, case.id, name),
        compare("shear", "tau", work(plain_shear, S=shear, t=t), allowed.shear * increase, case.id, name),
    )
    side = (("back", "front") if member == "stem" else ("top", "bottom"))[signed < 0]
    return PlainSection(
        name, member, from_root, thickness, total, total.vertical, shear, moment, side, work.steps, checks
    )
