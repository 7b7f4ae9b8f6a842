"""Changes made by hand: a new dimension, a corner or a wall that is dragged. The ground follows the wall, and each
function returns the project's new data, which is still to be read and checked as any other. They raise InputError."""

from __future__ import annotations

import math
from contextlib import suppress
from itertools import pairwise

import shapely

from ..errors import InputError, KeyPath
from ..geom.frame import frame_of
from ..geom.outline import sound_ring
from ..geom.parts import Parts, find_parts
from ..geom.profile import TOUCH
from ..geom.section import Point, Ring, bounds
from ..importers.project_file import project_from
from ..importers.toml_edit import value_at, with_value
from ..importers.toml_file import TomlFile
from ..importers.validation import under, validate
from ..language import say
from ..model.project import Wall
from ..model.shapes import SHAPES, Shape, needed
from ..model.wall_schema import DimensionsTable
from .measuring import dimensions_of, main_dimensions
from .subject import SHAPE_KEYS, Data, Subject, in_its_ground, rounded, with_wall
from .transcript import changeable

_SAME = 1e-6  # m
_COORDINATES = {"x", "y", "from_x", "to_x", "from_y", "to_y"}
_SITED = (
    "ground.layers ground.water_table ground.water_source ground.cut slope.circle slope.surface slope.exit slope.entry"
)


def following(before: TomlFile, data: Data, number: int) -> Data:
    """`data` has new dimensions for a wall. Its crest keeps its front edge, and its base its level. If they give no
    shape, nothing follows, and reading the data will say why."""
    old, typed = (value_at(one, ("walls", number)) for one in (before.data, data))
    if not isinstance(old, dict) or {"outline", "source"} & {*old, *typed} or old.get("at") != typed.get("at"):
        return data
    body, former = _shape(_body(typed)), _shape(_body(old))
    if body is None or (former and _stem(body) == _stem(former)):
        return data
    shape = _shape(typed) or body

    def followed(subject: Subject) -> Data:
        shift = subject.crest - _crest(tuple(shape.outline))[0][0]
        rings = [sound_ring([(x + shift, y) for x, y in ring]) for ring in shape if ring]
        return _settled(subject, _placed(subject, typed, (shift, 0.0)), rings)

    try:
        subject = _free(before, number)
    except InputError:  # a soil or a load that is still being typed must not leave the ground behind
        if value_at(data, ("ground", "surface")) is None and "ground" not in typed:
            raise
        new = followed(_free(before._replace(data=_shapes_alone(before.data)), number))
        data = with_value(data, ("ground", "surface"), value_at(new, ("ground", "surface")))
        return with_wall(data, number, new["walls"][number])
    return followed(subject)


def _body(wall: Data) -> Data:
    """The keys that say where a wall meets the ground. A key or a haunch may be half typed meanwhile."""
    keys = {*SHAPE_KEYS, "type", "facing", "footing", "ground"} - {"key", "haunch", "steps"}
    return {key: value for key, value in wall.items() if key in keys}


def _shapes_alone(data: Data) -> Data:
    """The walls in their ground line, with stand-ins for all else."""
    rest = {"unknown_structure": True, "foundation": {"friction": 0.5, "allowable_bearing": 100}}
    walls = [_body(wall) | rest if isinstance(wall, dict) else wall for wall in data["walls"]]
    ground = with_value({"soil": "any"}, ("surface",), value_at(data, ("ground", "surface")))
    soils = {"any": {"unit_weight": 18, "friction_angle": 30}}
    return {"format": 1, "standard": "road", "soils": soils, "ground": ground, "walls": walls}


def left_in_place(data: Data) -> tuple[KeyPath, ...]:
    """What has coordinates on the site, and so has not gone with a wall."""
    loads: list[object] = data["loads"] if isinstance(data.get("loads"), list) else []
    places: list[KeyPath] = [
        ("loads", index) for index, load in enumerate(loads) if isinstance(load, dict) and _COORDINATES & {*load}
    ]
    places += [tuple(name.split(".")) for name in _SITED.split()]
    return tuple(place for place in places if value_at(data, place))


def _shape(wall: Data) -> Shape | None:
    kind = str(wall.get("type")).lower()
    with suppress(InputError, LookupError):
        shape = SHAPES[kind](validate(DimensionsTable, {key: wall[key] for key in wall.keys() & SHAPE_KEYS}), kind)
        _stem(shape)
        return shape
    return None


def _stem(shape: Shape) -> tuple[tuple[Point, ...], ...]:
    """What the ground touches: all but the heel, where there is a stem on a base."""
    if shape.footing:
        return tuple(shape.outline), tuple(shape.footing)
    ring = sound_ring(shape.outline)
    parts = find_parts(frame_of(ring, 1).ring(ring))
    return parts.front.slab, parts.front.face, parts.back.face


def is_drawn(data: Data, number: int) -> bool:
    return any(value_at(data, ("walls", number, key)) is not None for key in ("outline", "source"))


def remeasured(file: TomlFile, number: int, place: KeyPath, value: object) -> Data:
    """A new value for one of a drawn wall's `measured` dimensions. If no dimensions give its shape, it is stretched."""
    subject = _free(file, number)
    parts, key = subject.wall.parts, str(place[0])
    data = _redrawn(subject, parts.outline)
    if not is_drawn(data, number):
        return following(file._replace(data=data), with_value(data, ("walls", number, *place), value), number)
    with under("walls", number):
        sizes = main_dimensions(parts)
        if key not in sizes:
            raise InputError(say("error.edit_no_dimensions", keys=tuple(sizes)), (key,))
        wanted = needed(validate(DimensionsTable, {key: value}), key)
    with under("walls", number, key):
        ring = _stretched(parts, key, wanted - sizes[key])
        for _ in range(2):  # under a haunch, the root from which a slab is measured moves a little with its tip
            own = frame_of(ring, 1)
            found = find_parts(own.ring(ring))
            ring = tuple(map(own.site, _stretched(found, key, wanted - main_dimensions(found).get(key, wanted))))
        return _redrawn(subject, ring)


def _stretched(parts: Parts, key: str, extra: float) -> Ring:
    top = parts.back.chord[1]
    moves = {
        "toe": lambda x, y: (x - extra * (x < TOUCH), y),
        "heel": lambda x, y: (x + extra * (x > parts.base_width - TOUCH and y < parts.back.slab[1][1] + TOUCH), y),
        "height": lambda x, y: (x, y + extra * (y > min(top[1], parts.front.chord[1][1]) - TOUCH)),
        "stem_top": lambda x, y: (x + extra * (y > top[1] - TOUCH and x > top[0] - parts.crest_width / 2), y),
    }
    ring, axis = [moves[key](x, y) if extra else (x, y) for x, y in parts.outline], int(key == "height")
    runs = ([b[axis] - a[axis] for a, b in pairwise((*points, points[0]))] for points in (parts.outline, ring))
    if key != "stem_top" and any(abs(old) > TOUCH and old * new <= 0 for old, new in zip(*runs, strict=True)):
        raise InputError(say("error.edit_too_far"))
    return sound_ring(ring)


def corner_moved(file: TomlFile, number: int, corner: int, by: Point, alone: bool) -> Data:
    """Unless it moves alone, the corner takes along the far ends of its plumb and level edges."""
    subject = _free(file, number)
    ring, dx, dy = subject.wall.parts.outline, subject.wall.frame.sign * by[0], by[1]
    if not 0 <= corner < len(ring):
        raise InputError(say("error.edit_gone"))
    across, up = ({corner} if alone else _in_line(ring, corner, axis) for axis in (0, 1))
    with under("walls", number):
        new = sound_ring([(x + dx * (i in across), y + dy * (i in up)) for i, (x, y) in enumerate(ring)])
        return _no_deeper(subject, _redrawn(subject, new))


def wall_moved(file: TomlFile, number: int, by: Point) -> Data:
    subject = _free(file, number)
    wall = subject.wall
    dx, dy = wall.frame.sign * by[0], by[1]
    ring, footing = (ring and tuple((x + dx, y + dy) for x, y in ring) for ring in (wall.parts.outline, wall.footing))
    assert ring
    if subject.drawn:
        table = _by_corners(subject, ring)
        if outline := subject.given.footing:
            table["footing"] = [rounded((x + by[0], y + by[1])) for x, y in outline]
    else:
        table = _placed(subject, subject.typed, (dx, dy))
    return _no_deeper(subject, _settled(subject, table, [ring, *filter(None, [footing])]))


def ground_moved(file: TomlFile, number: int | None, point: int, by: Point) -> Data:
    """A point of the ground in which a wall stands, counted from the left; with no wall, of the site's."""
    subject = None if number is None else _free(file, number)
    if subject is None:
        site = project_from(file).site
        data, own, line = file.data, False, list(site.surface if site else ())
    else:
        wall, data, own = subject.wall, subject.file.data, bool(subject.given.ground)
        line = [wall.frame.site(point) for point in wall.ground.surface.points][:: wall.frame.sign]
    if not 0 <= point < len(line):
        raise InputError(say("error.edit_gone"))
    line[point] = line[point][0] + by[0], line[point][1] + by[1]
    holder = data["walls"][number] if own else data
    ground = {key: value for key, value in holder["ground"].items() if key != "source"}
    holder = holder | {"ground": ground | {"surface": [*map(rounded, line)]}}
    if subject is None:
        return holder
    return _no_deeper(subject, with_wall(data, subject.number, holder) if own else holder)


def _no_deeper(subject: Subject, data: Data) -> Data:
    """An embedment that was typed loses what a drag has taken from the ground in front of its wall."""

    def cover(wall: Wall) -> float:
        return float(wall.ground.surface.between(-wall.parts.base_width, 0.0).y.min())

    if any(wall.foundation.embedment for wall in subject.project.walls):
        walls = project_from(subject.file._replace(data=data)).walls
        for number, (old, new) in enumerate(zip(subject.project.walls, walls, strict=True)):
            if (depth := old.foundation.embedment) and (lost := cover(old) - cover(new)) > _SAME:
                data = with_value(data, ("walls", number, "foundation", "embedment"), round(max(depth - lost, 0.0), 4))
    return data


def with_upper_wall(file: TomlFile, number: int) -> Data:
    """A copy of a wall on a terrace behind it, as a start for a second tier."""
    subject = _free(file, number)
    wall, ground = subject.wall, subject.wall.ground
    if not ground.shared or _next_wall(subject) < math.inf:
        raise InputError(say("error.edit_no_terrace"), ("walls", number))
    dx = round(wall.parts.base_width + 2 * wall.parts.height, 1)
    front = dx + ground.front_contact[0], ground.surface.height(dx + ground.front_contact[0])
    dy = front[1] - ground.front_contact[1]
    upper = wall_moved(subject.file, number, (wall.frame.sign * dx, dy))["walls"][number]
    names = {other.name for other in subject.project.walls}
    upper["name"] = next(name for count in range(len(names) + 1, 200) if (name := f"W{count}") not in names)
    kept = [point for point in ground.surface.points if point[0] < front[0] - _SAME]
    copied = [(x + dx, y + dy) for x, y in ground.surface.points if x > ground.front_contact[0] + _SAME]
    line = [rounded(wall.frame.site(point)) for point in (*kept, front, *copied)][:: wall.frame.sign]
    data = subject.file.data
    site = {key: value for key, value in data["ground"].items() if key != "source"} | {"surface": line}
    return data | {"ground": site, "walls": [*data["walls"], upper]}


def _free(file: TomlFile, number: int) -> Subject:
    if value_at(file.data, ("walls", number)) is None:
        raise InputError(say("error.edit_gone"))
    subject = changeable(file, number)
    if not subject.movable:
        raise InputError(say("error.edit_drawn"), ("walls", number, "source"))
    return subject


def _in_line(ring: Ring, corner: int, axis: int) -> set[int]:
    found = {corner}
    for step in (-1, 1):
        index = corner
        while (index := (index + step) % len(ring)) not in found and abs(ring[index][axis] - ring[corner][axis]) < 1e-3:
            found.add(index)
    return found


def _redrawn(subject: Subject, ring: Ring) -> Data:
    """`ring` is in the wall's present frame."""
    wall, frame = subject.wall, frame_of(ring, 1)
    found = dimensions_of(find_parts(frame.ring(ring)), wall.kind, wall.footing and frame.ring(wall.footing))
    if found:
        rest = {key: value for key, value in subject.typed.items() if key not in (*SHAPE_KEYS, "footing")}
        table = _placed(subject, rest | {"type": wall.kind} | found, frame.toe)
    elif wall.footing:  # its corners alone would not say what of it is blocks
        raise InputError(say("error.edit_footing"))
    else:
        table = _by_corners(subject, ring)
    if subject.given.water and abs(rise := frame.toe[1]) > _SAME:  # levels are heights above the base, and stay put
        levels = subject.given.water.model_dump(exclude_unset=True)
        table["water"] = {key: level and round(max(level - rise, 0.0), 4) for key, level in levels.items()}
    return _settled(subject, table, [ring])


def _by_corners(subject: Subject, ring: Ring) -> Data:
    rest = {key: value for key, value in subject.typed.items() if key not in SHAPE_KEYS}
    return rest | {"type": subject.wall.kind, "outline": [rounded(subject.wall.frame.site(point)) for point in ring]}


def _placed(subject: Subject, table: Data, toe: Point) -> Data:
    frame = subject.wall.frame
    at = rounded(frame.site(toe))
    table = table | ({"at": at} if any(at) or "at" in table or subject.given.at else {})
    return table | ({"facing": "right"} if frame.sign < 0 else {})


def _crest(ring: Ring) -> tuple[Point, Point]:
    top = bounds(ring)[3]
    xs = [x for x, y in ring if y > top - _SAME]
    return (min(xs), top), (max(xs), top)


def _next_wall(subject: Subject) -> float:
    """Where the ground behind the wall meets the next."""
    wall = subject.wall
    others = (other for other in subject.project.walls if other is not wall and other.ground.shared)
    meets = (wall.frame.local(other.frame.site(other.ground.front_contact))[0] for other in others)
    return min((x for x in meets if wall.ground.shared and x > wall.ground.backfill.x[0]), default=math.inf)


def _settled(subject: Subject, table: Data, rings: list[Ring]) -> Data:
    """The ground behind goes with the back of the crest, as far as the next wall."""
    old = subject.wall
    (x0, y0), (x1, y1) = _crest(old.parts.outline)[1], _crest(rings[0])[1]
    limit, line = _next_wall(subject), old.ground.backfill.points
    concrete = shapely.Polygon(rings[0])
    for other in subject.project.walls:
        apart = other is old or not (other.ground.shared and old.ground.shared)
        if not apart and concrete.intersection(shapely.Polygon(other.seen_from(old))).area > _SAME:
            raise InputError(say("error.walls_overlap", name=other.name))
    carried = [(x + x1 - x0, y + y1 - y0) for x, y in line if max(x, x + x1 - x0) < limit - _SAME]
    if not carried:
        raise InputError(say("error.edit_past_wall"))
    meeting = [(limit, old.ground.backfill.height(limit, -1) + y1 - y0)] if limit < math.inf else []
    beyond = [(x, y) for x, y in line if x > limit + _SAME or (x > limit - _SAME and y > meeting[0][1] + y0 - y1)]
    return in_its_ground(subject, table, rings, [*carried, *meeting, *beyond])
