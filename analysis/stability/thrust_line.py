"""The thrust line (示力線): where the resultant crosses each level of a wall that stands by its own weight.

The whole of the earth's thrust above a level is taken as horizontal, at the height that its diagram gives.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geom.lines import at_level
from ...geom.outline import clockwise
from ...geom.section import Point, Ring, Segment
from ...language import say
from ..core.context import Study
from ..core.expression import Value
from ..core.forces import Force, Resultant
from ..core.formula import Step, Working, formula
from ..core.planes import face_of
from ..core.verdict import Check, compare, failed, governing
from ..earth_pressure import formulas
from ..earth_pressure.thrust import EarthPressure
from ..loads.cases import Case
from ..members.plain_section import forces_above, width_at
from .check import resultant_distance

_TALLEST = 60.0  # m: a limit height beyond it is none
_SHORTEST = 0.01  # m
_MOST_GUESSES = 12  # after which the search for the limit height only halves
_HEIGHT_TOLERANCE = 2e-4  # m


@formula("X_h")
def line_position(x_c: Value, d_R: Value) -> Value:
    """示力線位置, m. SIPシステム's printed report of a block wall, 3.1.1."""
    return x_c - d_R


@formula("X_limit", "conditions.normal.thrust_line")
def position_limit(x_c: Value, b_x: Value, n_e: Value) -> Value:
    """ミドルサード位置, m. SIPシステム's printed report of a block wall, 3.1.1."""
    return x_c - b_x / n_e


class Level(NamedTuple):
    depth: float  # below the crest
    y: float
    front: float  # x of the front face
    width: float
    total: Resultant  # about the front face at this level
    resultant: float  # from the front face; NaN where nothing presses down


class ThrustLine(NamedTuple):
    ring: Ring
    levels: tuple[Level, ...]  # from the top down
    position: float  # at the lowest level, from under the crest's centre towards the front
    limit: float | None
    limit_height: float | None  # for blocks: the height at which the position reaches its limit
    steps: tuple[Step, ...]
    checks: tuple[Check, ...]


def thrust_line(study: Study, case: Case, pressure: EarthPressure, low: float) -> ThrustLine:
    """From the crest down to `low`. Blocks are taken as their two faces, carried down to that level."""
    wall, work, n = study.wall, Working(), case.limits.thrust_line
    height, count = wall.parts.height - low, study.rules.thrust_line_steps
    faces = face_of(wall, wall.parts.front), face_of(wall, wall.parts.back)
    ring = _between(faces, low, wall.parts.height) if wall.traits.stacked else wall.parts.outline
    if pressure.diagram.third:
        work(formulas.back_calculated_coefficient, P=pressure.force, gamma=pressure.gamma, H=pressure.plane.height)
    ys = low + height * np.arange(count - 1, -1, -1) / count
    _, horizontal, vertical, arms = pressure.diagram.as_at_foot().above(ys)
    sizes = np.hypot(horizontal, vertical)
    thrusts = zip(ys.tolist(), sizes.sum(axis=0).tolist(), (sizes * arms).sum(axis=0).tolist(), strict=True)
    levels = tuple(
        _level(study, case, ring, y, thrust, moment / thrust if thrust else 0.0) for y, thrust, moment in thrusts
    )
    foot = levels[-1]
    if not all(level.total.vertical > 0 for level in levels):
        check = failed("thrust_line", say("note.floats", vertical=foot.total.vertical), case.id)
        return ThrustLine(ring, levels, float("nan"), None, None, work.steps, (check,))
    moments = {"M_r": foot.total.resisting_moment, "M_o": foot.total.overturning_moment}
    distance = work(resultant_distance, sum_V=foot.total.vertical, **moments)
    centre = work.given("x_c", (faces[0][1][0] + faces[1][1][0]) / 2 - foot.front)
    position = work(line_position, x_c=centre, d_R=distance)
    if not n:
        return ThrustLine(ring, levels, position, None, None, work.steps, ())
    limit = work(position_limit, x_c=centre, b_x=foot.width, n_e=n)
    front = (
        compare("thrust_line", "d_x", level.resultant, level.width / n, case.id, at_least=True) for level in levels
    )
    rear = (compare("thrust_line_rear", "d_x", level.resultant, level.width, case.id) for level in levels)
    checks = tuple(filter(None, (governing(front), governing(rear) if study.wall_rule.rear_limit else None)))
    # The limit height is no check, and takes long: it is left out of the cases with live loads absent.
    tallest = _limit_height(study, case, pressure, faces, low, n) if wall.traits.stacked and not case.further else None
    if tallest is not None:
        work.given("H_limit", tallest)
    return ThrustLine(ring, levels, position, limit, tallest, work.steps, checks)


def _between(faces: tuple[Segment, Segment], low: float, high: float) -> Ring:
    front, back = faces
    return clockwise([at_level(front, low), at_level(front, high), at_level(back, high), at_level(back, low)])


def _level(study: Study, case: Case, ring: Ring, y: float, thrust: float, arm: float, raised: float = 0.0) -> Level:
    """Under a thrust that acts `arm` above y. `raised` is how much higher than the real one the crest is."""
    front, back = width_at(ring, y)
    if raised:
        shift = raised * (ring[1][0] - ring[0][0]) / (ring[1][1] - ring[0][1])
        moved = (
            load._replace(x=(load.x[0] + shift, load.x[1] + shift), y=(load.y[0] + raised, load.y[1] + raised))
            for load in case.loads
        )
        case = replace(case, loads=tuple(moved))
    earth = Force(say("term.earth_pressure"), 0.0, back, thrust, y + arm)
    total = Resultant.about([*forces_above(study, case, ring, y), earth], front, y)
    moments = {"M_r": total.resisting_moment, "M_o": total.overturning_moment}
    distance = resultant_distance(sum_V=total.vertical, **moments) if total.vertical > 0 else float("nan")
    return Level(study.wall.parts.height - y, y, front, back - front, total, distance)


def _limit_height(
    study: Study, case: Case, pressure: EarthPressure, faces: tuple[Segment, Segment], low: float, n: float
) -> float | None:
    """With the back-calculated coefficient and the diagram's shape held constant."""
    crest = study.wall.parts.height
    (fx0, fy0), (fx1, fy1) = faces[0]
    width = at_level(faces[1], low)[0] - at_level(faces[0], low)[0]
    parallel = faces[0], ((fx0 + width, fy0), (fx1 + width, fy1))
    share = pressure.height / pressure.plane.height if pressure.force else 0.0

    def margin(height: float) -> float:
        """By how much the line lies behind its limit, at the foot of a wall of this height."""
        raised = low + height - crest
        H = max(pressure.plane.top[1] + raised - low, 0.0)
        thrust = formulas.soil_thrust(K=pressure.back_calculated, gamma=pressure.gamma, H=H)
        level = _level(study, case, _between(parallel, low, low + height), low, thrust, share * H, raised)
        return level.resultant - level.width / n if level.total.vertical > 0 else -level.width

    own = crest - low, margin(crest - low)
    other = (_TALLEST, margin(_TALLEST)) if own[1] >= 0 else (_SHORTEST, margin(_SHORTEST))
    if (own[1] >= 0) == (other[1] >= 0):
        return None if own[1] >= 0 else _SHORTEST
    return _root(margin, own, other)


def _root(function: Callable[[float], float], first: Point, second: Point) -> float:
    """Between two points at which a function has opposite signs. It is nearly a parabola, so each guess is the root
    of the one through the last three points, or the middle of what is left where that misses."""
    points, guess = [second, first], (first[0] + second[0]) / 2
    while True:
        point = guess, function(guess)
        points.append(point)
        first, second = (point, second) if (point[1] >= 0) == (first[1] >= 0) else (first, point)
        low, high = sorted((first[0], second[0]))
        (a, at_a), (b, at_b), (c, at_c) = points[-3:]
        bend = ((at_c - at_b) / (c - b) - (at_b - at_a) / (b - a)) / (c - a)
        steps = np.roots([bend, (at_c - at_b) / (c - b) + bend * (c - b), at_c]) if len(points) < _MOST_GUESSES else ()
        inside = [c + step.real for step in steps if not step.imag and low <= c + step.real <= high]
        guess = float(inside[0]) if inside else (low + high) / 2
        if min(guess - low, high - guess) < _HEIGHT_TOLERANCE:
            return guess
