"""揚圧力: the water's pressure under a base, which falls in a straight line from the higher level to the lower.

The concrete then has its full weight, and the water that stands over it weighs too. With equal levels the sum is the
buoyancy of the concrete.
"""

from __future__ import annotations

from collections.abc import Sequence

import shapely

from ...geom.profile import Profile
from ...geom.regions import solid_rings
from ...geom.section import Point, Ring, bounds
from ...language import say
from ...model.project import Levels
from ..core.context import Study
from ..core.expression import Value
from ..core.formula import Step, Working, formula

_AROUND = 1.0  # m of water that is looked at beyond the concrete


@formula("p_w", "water_unit_weight")
def water_pressure(gamma_w: Value, h_w: Value) -> Value:
    """水圧, kN/m². Derived: hydrostatic pressure."""
    return gamma_w * h_w


@formula("U_base", "buoyancy")
def uplift_force(p_toe: Value, p_heel: Value, B: Value) -> Value:
    """揚圧力, kN/m. Derived: the area of the trapezoid of pressure under a level base."""
    return (p_toe + p_heel) * B / 2


@formula("x_U")
def uplift_position(p_toe: Value, p_heel: Value, B: Value) -> Value:
    """揚圧力の作用位置, m. Derived: the centroid of that trapezoid, from the toe."""
    return (p_toe + 2 * p_heel) / (p_toe + p_heel) * B / 3


def uses_uplift(study: Study, water: Levels) -> bool:
    """Whether there is ground water, and the standard takes it as uplift under the base."""
    return any(ground_water(study, water)) and study.rules.buoyancy == "uplift"


def ground_water(study: Study, water: Levels) -> tuple[float, float]:
    """The heads at the toe and at the heel. The water in a channel gives none: under its floor is the ground's."""
    given = study.wall.water
    if not water.lined:
        return water.front, water.back
    return (max(levels.front for levels in given) if given and water.back else 0.0), water.back


def under_base(study: Study, underside: Sequence[Point], water: Levels) -> tuple[Ring, ...]:
    """The diagram of uplift as a depth of water: all that lies between the underside and the line of the heads."""
    (left, low), (right, _) = underside[0], underside[-1]
    front, back = (max(head, low) for head in ground_water(study, water))
    floor = min(y for _, y in underside) - _AROUND
    beneath = shapely.Polygon([(left, floor), *underside, (right, floor)])
    return solid_rings(Profile.through([(left, front), (right, back)]).below(left, right, floor).difference(beneath))


def beside_wall(
    study: Study, ring: Ring, underside: Sequence[Point], water: Levels
) -> list[tuple[str, tuple[Ring, ...], int]]:
    """The vertical pressure on each face of an outline, as areas of water.

    Each is its side, its outlines, and +1 where it stands over the concrete or -1 where it lifts an overhang.
    """
    left, _, right, top = bounds(ring)
    crest, (toe, low), (heel, _) = max(ring, key=lambda point: point[1]), underside[0], underside[-1]
    concrete, found = shapely.Polygon(ring), []
    front_face = ring[ring.index(underside[0]) :] + ring[: ring.index(underside[0])]
    front_face = front_face[: front_face.index(crest) + 1]
    front, back = ground_water(study, water)
    sky = max(top, front, back) + _AROUND
    left, right = left - _AROUND, right + _AROUND
    ahead = shapely.Polygon([(left, low), *front_face, (crest[0], sky), (left, sky)])
    beneath = shapely.Polygon([(toe, low - sky), *underside, (heel, low - sky)])
    behind = shapely.box(left, low, right, sky).difference(shapely.union_all([ahead, concrete, beneath]))
    for side, level, wet, inner, outer in (
        ("front", 0.0 if water.lined else front, ahead, (toe, right), (left, toe)),
        ("back", back, behind, (left, heel), (heel, right)),
    ):
        if level > low:
            over, under = (shapely.box(start, low, end, level) for start, end in (inner, outer))
            found += [(side, solid_rings(over.intersection(wet)), 1), (side, solid_rings(under.difference(wet)), -1)]
    return found


def uplift_steps(study: Study, water: Levels) -> tuple[Step, ...]:
    """The working of the uplift under a level base. Under any other, the report's table of areas gives it."""
    parts, work = study.wall.parts, Working()
    if not uses_uplift(study, water) or parts.base_form != "level":
        return ()
    ends = {"B": parts.base_width}
    for symbol, side, head in zip(("p_toe", "p_heel"), ("front", "back"), ground_water(study, water), strict=True):
        depth = work.given("h_w", head, say(f"term.{side}_water"))
        ends[symbol] = work(water_pressure, symbol, gamma_w=study.rules.water_unit_weight, h_w=depth)
    work(uplift_force, **ends)
    work(uplift_position, **ends)
    return work.steps
