"""Where walls stand: above one another (二段擁壁), and on slopes.

An upper wall is judged by its toe, P, against two lines that rise from the lower wall at θ. Under line Y, and far
enough back, it is independent. Under line Z it is allowed, and bears on the lower wall. Above Z it is not allowed.
"""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np
import shapely

from ..geom.profile import FAR, TOUCH, Array
from ..geom.regions import rings_of
from ..geom.section import Point, Ring, Segment
from ..geom.strata import thinned
from ..language import Text, say
from ..model.project import Project, Wall
from ..model.rules.general import Rules
from .core.context import bed_drop, deciding_height, front_level
from .core.expression import Value, maximum, minimum, tan
from .core.formula import Stage, Working, formula
from .core.planes import root_level
from .core.verdict import Check, compare, failed

Zone = Literal["independent", "interacting", "not-allowed"]
_SMALLEST_DROP = 0.1  # m below the base: less is no slope
_GENTLEST = 0.1  # fall over distance
_TIE = 1e-6  # m: a toe this near to a line is on it
_NARROWEST = 0.1  # m of ground whose soils are looked at
_DRAWING_GAP = 0.01  # m² of a soil: no more than two lines drawn to coincide may leave between them
_STRAIGHT = 0.02  # m: a point of the ground this near to the line through its neighbours is no corner


@formula("y_line", "layout.y_origin")
def line_level(y_0: Value, x_toe: Value, x_0: Value, theta_line: Value) -> Value:
    """Y線・Z線の高さ, m. Derived: a line that rises at θ, under the upper toe; the lines are those
    of 枚方市「二段擁壁の取扱い」."""
    return y_0 + (x_toe - x_0) * tan(theta_line)


@formula("L_least", "layout.set_back")
def least_set_back(r: Value, H_exposed: Value, L: Value) -> Value:
    """必要な離れ, m. 枚方市「二段擁壁の取扱い」."""
    return maximum(r * H_exposed, L)


@formula("D_least")
def least_embedment(r: Value, H_exposed: Value, D_0: Value) -> Value:
    """必要な根入れ深さ, m. 枚方市「二段擁壁の取扱い」 Ⅱ 1(1)②."""
    return maximum(r * H_exposed, D_0)


@formula("D_f")
def embedment_under_line(y_Z: Value, y_0: Value, y_toe: Value) -> Value:
    """根入れ深さ, m. 枚方市「二段擁壁の取扱い」 Ⅱ 1(1)②. It counts from line Z or the ground,
    whichever is lower."""
    return minimum(y_Z, y_0) - y_toe


@formula("L_back", "layout.angles")
def set_back(x_toe: Value, x_0: Value, y_toe: Value, D_least: Value, y_0: Value, theta_line: Value) -> Value:
    """後退距離, m. Derived: the distance to the toe from point A, where the line at θ is the least embedment above
    it."""
    return x_toe - x_0 - (y_toe + D_least - y_0) / tan(theta_line)


class Move(NamedTuple):
    """How far a wall must move back, or its base go down, for its position to pass. None where that way cannot."""

    back: float | None
    down: float | None


class Tier(NamedTuple):
    """A pair of walls, one above the other. Points and polygons are in the lower wall's frame."""

    lower: Wall
    upper: Wall
    toe: Point
    zone: Zone
    zones: dict[Zone, tuple[Ring, ...]]
    lines: dict[str, Segment]
    stage: Stage
    move: Move | None

    @property
    def bears(self) -> bool:
        """Whether the lower wall's wedge is to take the upper wall's reactions."""
        return self.zone != "independent" and self.toe[0] >= _rear(self.lower) - TOUCH

    @property
    def drops(self) -> bool:
        """Whether the foot of the lower wall is to the upper one what the foot of a slope would be."""
        (x, y), (x_0, y_0) = self.toe, self.lower.ground.front_contact
        return y - y_0 > max(_SMALLEST_DROP, _GENTLEST * (x - x_0))

    @property
    def needs_global_slip(self) -> bool:
        """Whether the two walls could slide together."""
        return self.zone != "independent" or self.lower.unknown_structure or self.drops

    @property
    def placed(self) -> Wall:
        """The wall that answers for the layout: the upper one, unless that is there already."""
        return self.lower if self.upper.unknown_structure else self.upper


class OnSlope(NamedTuple):
    """A wall above a slope, with its set-back. Points are in the wall's frame."""

    wall: Wall
    line: Segment  # from the governing foot of the slope to point A
    stage: Stage
    move: Move | None


class Layout(NamedTuple):
    """Every pair of tiers and every wall on a slope in a project."""

    tiers: tuple[Tier, ...]
    slopes: tuple[OnSlope, ...]

    @property
    def needs_global_slip(self) -> bool:
        """Whether the layout alone calls for global slip. A bank or soft ground may call for it too."""
        return bool(self.slopes) or any(tier.needs_global_slip for tier in self.tiers)

    def is_tall(self, wall: Wall, rules: Rules) -> bool:
        """Tall enough for earthquakes to be checked. Walls that bear on each other are one cliff, and count as one."""
        pairs = [(tier.lower, tier.upper) for tier in self.tiers if tier.zone != "independent"]
        group = {wall.name: wall}
        for _ in pairs:
            group |= {one.name: one for pair in pairs if any(other.name in group for other in pair) for one in pair}
        top = max(one.frame.toe[1] + one.parts.height for one in group.values())
        foot = min(one.frame.toe[1] + _seismic_foot(one, rules) for one in group.values())
        return top - foot > rules.seismic_height + _TIE

    def needs_earthquake(self, project: Project, wall: Wall, rules: Rules) -> bool:
        """Whether a wall has seismic cases: the project asks for them, or the wall is tall."""
        return project.seismic is not None or self.is_tall(wall, rules)

    def falls_before(self, wall: Wall) -> bool:
        """Whether the ground in front falls below the wall's base: down a slope, or at a lower wall."""
        return any(on.wall is wall for on in self.slopes) or any(
            tier.upper is wall and tier.drops for tier in self.tiers
        )

    def stages_of(self, wall: Wall) -> list[Stage]:
        return [
            *(tier.stage for tier in self.tiers if tier.placed is wall),
            *(on.stage for on in self.slopes if on.wall is wall),
        ]


def review_layout(project: Project, rules: Rules) -> Layout:
    """Find the tiers and the walls on slopes, and check their positions."""
    shared = [wall for wall in project.walls if wall.ground.shared]
    tiers = tuple(
        _tier(rules, lower, upper)
        for lower in shared
        for upper in shared
        if not (upper.unknown_structure and lower.unknown_structure) and _stands_above(upper, lower)
    )
    checked = (wall for wall in project.walls if not wall.unknown_structure)
    return Layout(tiers, tuple(filter(None, (_on_slope(rules, wall, tiers) for wall in checked))))


def _seismic_foot(wall: Wall, rules: Rules) -> float:
    """The level from which the height that decides earthquakes counts."""
    if rules.seismic_height_of == "exposed":
        return front_level(wall, rules)
    return min(front_level(wall, rules), 0.0) if bed_drop(wall, rules) else 0.0


def _stands_above(upper: Wall, lower: Wall) -> bool:
    x, y = lower.frame.local(upper.frame.toe)
    return upper.frame.sign == lower.frame.sign and x > 0 and y + upper.parts.height > lower.parts.height + TOUCH


def _rear(wall: Wall) -> float:
    """The x of the virtual back."""
    return max(x for x, _ in wall.parts.outline)


def _angle(rules: Rules, wall: Wall, left: float, right: float, floor: float, ceiling: float = FAR) -> float:
    """θ for the ground between two verticals and two levels: that of its flattest soil."""
    ground, angles = wall.ground, rules.layout.angles
    soils = ground.soil_map.soils
    if len({angles[soil.cliff] for soil in soils}) > 1:
        body = ground.surface.capped(ceiling).below(left, max(right, left + _NARROWEST), floor)
        areas = ((soil, region.intersection(body).area) for soil, region in ground.regions())
        soils = [soil for soil, area in areas if area > _DRAWING_GAP] or soils
    return min(angles[soil.cliff] for soil in soils)


def _least(rules: Rules, wall: Wall, work: Working) -> tuple[float, float]:
    """The set-back and the embedment that a wall needs."""
    rule, H = rules.layout, deciding_height(wall, rules)
    embedment = rules.masonry.embedment[str(wall.masonry.foundation_class)] if wall.masonry else rule.embedment
    return (
        work(least_set_back, r=rule.set_back.share, H_exposed=H, L=rule.set_back.least),
        work(least_embedment, r=embedment.share, H_exposed=H, D_0=embedment.least),
    )


def _footing_top(wall: Wall) -> float:
    """The level, in a wall's frame, to which its embedment counts: masonry's is to the top of its footing."""
    return root_level(wall) if wall.masonry else 0.0


def _origins(rules: Rules, lower: Wall) -> tuple[Point, Point]:
    """Where lines Y and Z start."""
    origins = {"heel": (lower.parts.base_width, 0.0), "toe": (0.0, 0.0), "face": lower.ground.front_contact}
    return origins[rules.layout.y_origin], origins[rules.layout.z_origin]


def _tier(rules: Rules, lower: Wall, upper: Wall) -> Tier:
    rule, work = rules.layout, Working()
    x, y = lower.frame.local(upper.frame.toe)
    work.given("x_toe", x)
    work.given("y_toe", y)
    theta = work.given("theta_line", _angle(rules, lower, lower.parts.base_width, x, 0.0))
    slope, rear = math.tan(math.radians(theta)), _rear(lower)
    Y, Z = _origins(rules, lower)
    (least_gap, least_embedded), footing = _least(rules, upper, work), _footing_top(upper)
    least_depth = least_embedded + footing  # of the toe's underside
    window = shapely.box(
        0.0, min(y, 0.0) - 1.0, max(x + upper.parts.base_width, rear + least_gap) + 3.0, y + upper.parts.height
    )

    def under(origin: Point, start: float) -> shapely.Polygon:
        ends = [(at, origin[1] + (at - origin[0]) * slope) for at in (start, FAR)]
        return shapely.Polygon([(start, -FAR), *ends, (FAR, -FAR)])

    if lower.unknown_structure:  # nothing may bear on it: line Z, set back and lowered by the embedment
        free = allowed = under((Z[0] + least_gap, Z[1] - least_depth), rear)
    else:
        allowed = under(Z, rear) if rule.refuse_above_z else shapely.box(rear, -FAR, FAR, FAR)
        free = under(Y, Y[0] + least_gap).intersection(allowed)
    shapes: dict[Zone, shapely.Geometry] = {
        "independent": window.intersection(free),
        "interacting": window.intersection(allowed).difference(free),
        "not-allowed": window.difference(allowed),
    }
    toe = shapely.Point(x, y)
    zone: Zone = (
        "independent" if free.dwithin(toe, _TIE) else "interacting" if allowed.dwithin(toe, _TIE) else "not-allowed"
    )
    on = {"x_toe": x, "theta_line": theta}
    y_Z = work(line_level, "y_Z", y_0=Z[1], x_0=Z[0], **on)
    behind = compare("virtual_back", "x_toe", x, rear, at_least=True)
    if lower.unknown_structure:
        gap = work(set_back, x_0=Z[0], y_0=Z[1], y_toe=y + footing, D_least=least_embedded, **on)
        checks = [compare("set_back", "L_back", round(gap, 6), least_gap, at_least=True), behind]
    elif zone == "independent":
        y_Y = work(line_level, y_0=Y[1], x_0=Y[0], **on)
        checks = [
            compare("line_y", "y_toe", y, y_Y + _TIE),
            compare("set_back", "L_back", x - Y[0] + _TIE, least_gap, at_least=True),
        ]
    else:
        work(line_level, y_0=Y[1], x_0=Y[0], **on)
        checks = [behind]
        if rule.refuse_above_z:
            checks.append(compare("line_z", "y_toe", y, y_Z + _TIE))
    ground = y + upper.ground.surface.height(0.0, -1)
    if zone != "independent" or lower.unknown_structure:
        counted = rule.refuse_above_z and not lower.unknown_structure
        to = y + footing
        depth = work(embedment_under_line, y_Z=y_Z, y_0=ground, y_toe=to) if counted else work.given("D_f", ground - to)
        checks.append(compare("embedment", "D_f", round(depth, 6), least_embedded, at_least=True))
    move = None
    if any(check.status != "passed" for check in checks):
        move = _tier_move(rules, lower, (x, y), ground, (least_gap, least_depth), theta)
    far = window.bounds[2]
    lines = {name: (origin, (far, origin[1] + (far - origin[0]) * slope)) for name, origin in (("Y", Y), ("Z", Z))}
    shown = {"Z": lines["Z"]} if lower.unknown_structure else lines if rule.refuse_above_z else {"Y": lines["Y"]}
    stage = Stage("tiers", work.steps, _with_advice(checks, move, upper.name if upper.unknown_structure else None))
    return Tier(
        lower, upper, (x, y), zone, {name: rings_of(shape) for name, shape in shapes.items()}, shown, stage, move
    )


def _tier_move(rules: Rules, lower: Wall, toe: Point, ground: float, least: tuple[float, float], theta: float) -> Move:
    """The moves that mend an upper wall's position. `least` is its set-back and its embedment."""
    (x, y), (least_gap, least_depth), (Y, Z), rear = toe, least, _origins(rules, lower), _rear(lower)

    def too_high(slope: float) -> float:
        """By how much the toe is, for line Z."""
        if not (lower.unknown_structure or rules.layout.refuse_above_z):
            return -math.inf
        return y + least_depth - Z[1] - (x - Z[0] - (least_gap if lower.unknown_structure else 0.0)) * slope

    def back_at(theta: float) -> float:
        slope = math.tan(math.radians(theta))
        back = max(rear - x, too_high(slope) / slope)
        independent = max(Y[0] + least_gap - x, (y - Y[1]) / slope + Y[0] - x, rear - x)
        back = back if lower.unknown_structure else min(back, independent)
        # The move may bring a flatter soil between the walls.
        flatter = _angle(rules, lower, lower.parts.base_width, x + back, 0.0)
        return back_at(flatter) if flatter < theta else back

    shallow = y + least_depth - ground
    down = max(too_high(math.tan(math.radians(theta))), shallow)
    return Move(None if shallow > _TIE else back_at(theta), down if x >= rear else None)


def _with_advice(checks: list[Check], move: Move | None, existing: str | None = None) -> tuple[Check, ...]:
    """A position is no demand on a capacity, so these checks have no utilisation."""
    plain = tuple(replace(check, utilisation=None) for check in checks)
    return (*plain, failed("layout", _advice(move, existing))) if move else plain


def _advice(move: Move, existing: str | None) -> Text:
    """`existing` names an upper wall that cannot be moved."""
    back, down = (None if value is None else math.ceil(100 * value - _TIE) / 100 for value in move)
    if existing:
        return say("note.move_lower", name=existing, back=back) if back else say("note.upper_shallow", name=existing)
    key = "either" if back and down else "back" if back else "down" if down else "both"
    return say(f"note.move_{key}", back=back, down=down)


def _on_slope(rules: Rules, wall: Wall, tiers: tuple[Tier, ...]) -> OnSlope | None:
    """A wall's set-back from a slope in front, if there is one. Every corner of that ground may be a foot, with the θ
    of the ground between it and the wall; the one whose line reaches furthest back governs."""
    # A drop that a lower wall holds is that wall's affair.
    held = [float(tier.lower.ground.backfill.x[0]) - tier.toe[0] for tier in tiers if tier.upper is wall]
    front = wall.ground.surface.between(min(max(held, default=-FAR), -TOUCH), 0.0)
    if front.y.min() > -_SMALLEST_DROP:
        return None
    work = Working()
    (least_gap, least_embedded), footing = _least(rules, wall, work), _footing_top(wall)
    least_depth = least_embedded + footing  # of the toe's underside
    corners = thinned(np.column_stack((front.x, front.y)), _STRAIGHT)
    x, y = corners[corners[:, 1] < least_depth - TOUCH].T
    thetas = np.array([_angle(rules, wall, at, 0.0, level) for at, level in zip(x.tolist(), y.tolist(), strict=True)])
    reach = x + (least_depth - y) / np.tan(np.radians(thetas))
    # Ground that falls gently, seen from the toe, and meets twice the set-back, is no slope for this wall.
    if reach[y < 0].max() < -2 * least_gap and np.all(y >= _GENTLEST * x):
        return None
    foot = int(reach.argmax())
    x_0, y_0, theta = float(x[foot]), float(y[foot]), work.given("theta_line", thetas[foot])
    gap = work(set_back, x_toe=0.0, x_0=x_0, y_toe=footing, D_least=least_embedded, y_0=y_0, theta_line=theta)
    depth = float(front.y[-1])
    checks = [
        compare("set_back", "L_back", round(gap, 6), least_gap, at_least=True),
        compare("embedment", "D_f", round(work.given("D_f", depth - footing), 6), least_embedded, at_least=True),
    ]

    def back_at(thetas: Array) -> float:
        back = least_gap + float((x + (least_depth - y) / np.tan(np.radians(thetas))).max())
        # The ground that the move leaves in front of the wall may be of a flatter soil.
        flatter = np.minimum(thetas, _angle(rules, wall, 0.0, back, y_0, depth))
        return back_at(flatter) if (flatter < thetas).any() else back

    move = None
    if any(check.status != "passed" for check in checks):
        shallow, down = least_depth - depth, float(((least_gap + reach) * np.tan(np.radians(thetas))).max())
        move = Move(None if shallow > _TIE else back_at(thetas), max(down, shallow))
    stage = Stage("on_slope", work.steps, _with_advice(checks, move))
    return OnSlope(wall, ((x_0, y_0), (-gap, least_depth)), stage, move)
