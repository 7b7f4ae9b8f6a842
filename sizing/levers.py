"""The things about a wall that can be changed one at a time, each with its values from the smallest change up."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from ..analysis.results import WallResult
from ..geom.profile import TOUCH
from ..geom.section import Point
from .grid import BATTER_STEP, BATTERS, key_for
from .least import least_passing
from .target_wall import Data, Subject, redrawn, reshaped, stretched, with_wall

_KEY_WIDTHS = (0.3, 0.4, 0.5, 0.6, 0.8)
_MOVED = 1e-5  # m: a toe that shifts by less stays where it is
_ON_LINE = 1e-6  # m: concrete this far over a property line is on it
_ON_STEP = 1e-6  # of a step


class Lever(NamedTuple):
    """One thing about a wall that can be changed, and the values to try."""

    key: str
    old: float | str
    values: Sequence[Any]  # from the smallest change up
    apply: Callable[[Any], Data]
    steady: bool  # more of it helps more, so the values can be bisected


def spelt(value: Any) -> float | str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {number}" for key, number in value.items()) + " }"
    return value


def is_in_place(subject: Subject, result: WallResult) -> bool:
    """Whether the changed wall is inside any property lines, and on its works. Piles, steps and replacement concrete
    are placed from the toe: were it to move, they would be a second change."""
    wall, frame, options = subject.wall, subject.wall.frame, subject.options
    works = wall.piles or wall.parts.base_form == "stepped" or wall.foundation.table.replacement_concrete
    if works and abs(frame.x(result.wall.frame.toe[0])) > _MOVED:
        return False
    xs = [frame.x(x) for x, _ in result.wall.on_site]
    ahead = options.front_limit is not None and min(xs) < frame.x(options.front_limit) - _ON_LINE
    return not (ahead or (options.back_limit is not None and max(xs) > frame.x(options.back_limit) + _ON_LINE))


def least_index(lever: Lever, passes: Callable[[int], object]) -> int | None:
    """Of the lever's first value that passes."""
    count = len(lever.values)
    return least_passing(passes, count) if lever.steady else next(filter(passes, range(count)), None)


def ladder(old: float, step: float, reach: float) -> list[float]:
    """The multiples of the step beyond the old value."""
    sign = 1 if reach > 0 else -1
    first = int((sign * old / step + _ON_STEP) // 1) + 1
    return [round(sign * (first + i) * step, 4) + 0.0 for i in range(max(round(abs(reach) / step), 1))]


def _drawn_slabs(subject: Subject) -> Iterator[Lever]:
    parts = subject.wall.parts

    def longer(slab: str, old: float, new: float) -> Data:
        return stretched(subject, slab, new - old)

    for slab, old in (("toe", parts.toe_length), ("heel", parts.heel_length)):
        if old and parts.base_form == "level" and not subject.wall.footing:
            values = ladder(old, subject.options.grid, parts.height)
            yield Lever(slab, round(old, 4), values, partial(longer, slab, old), True)


def dimension_levers(subject: Subject) -> Iterator[Lever]:
    """More of each dimension that the wall was given by; of a drawn wall, a longer toe or heel."""
    wall, grid, given = subject.wall, subject.options.grid, subject.dimensions
    parts = wall.parts
    if not subject.movable:
        return
    if subject.drawn:
        yield from _drawn_slabs(subject)
        return
    also = ("stem_top", "back_batter") if wall.traits.stacked else ()
    names = [name for name in dict.fromkeys((*wall.traits.sized, *also)) if name in given]
    if "stem_bottom" in given and all(name in given for name in BATTERS):  # one of the three follows from the others
        del given["back_batter"]
    if wall.reinforced and "stem_bottom" not in given:
        if all(name in given for name in BATTERS):
            names.append("back_batter")
        else:
            names.append("stem_bottom")

    def changed(name: str, new: float) -> Data:
        return reshaped(subject, wall.kind, given | {name: new}, subject.typed)

    for name in names:
        old = given.get(name, round(parts.back.root[0] - parts.front.root[0], 4))
        if name not in BATTERS:
            reach = parts.height * (1.0 if name in ("toe", "heel") else 0.25)
            yield Lever(name, old, ladder(old, grid, reach), partial(changed, name), True)
        else:
            # A leaning back widens the base by standing more upright.
            leans = name == "back_batter" and wall.traits.back_overhangs
            values = ladder(abs(old), BATTER_STEP, -abs(old)) if leans else ladder(old, BATTER_STEP, 0.5)
            yield Lever(name, old, values, partial(changed, name), True)


def key_lever(subject: Subject, result: WallResult) -> Iterator[Lever]:
    """A shear key, under a wall that slides."""
    wall = subject.wall
    slides = any(check.kind == "sliding" and check.status == "failed" for check in result.checks)
    fits = not wall.traits.stacked and wall.parts.base_form == "level" and wall.foundation.soil
    if slides and fits and not (subject.drawn or wall.parts.key or subject.options.key is False):
        places = ((width, key_for(subject, wall.parts.base_width, width)) for width in _KEY_WIDTHS)
        keys = [{"height": round(float(h), 4), "width": w, "from_toe": round(float(x), 4)} for w, (h, x) in places]
        data, number = subject.file.data, subject.number
        yield Lever("key", "-", keys, lambda key: with_wall(data, number, {**subject.typed, "key": key}), False)


def thickness_levers(subject: Subject) -> Iterator[Lever]:
    """A drawn wall made thicker at its back, or its base made thicker downwards."""
    wall, grid = subject.wall, subject.options.grid
    parts, back = wall.parts, wall.parts.back
    if not (subject.drawn and subject.movable) or wall.footing or parts.base_form != "level":
        return

    def moved(points: Sequence[Point], way: Point, old: float, new: float) -> Data:
        shift = [(new - old) * any(math.dist(own, one) < TOUCH for one in points) for own in parts.outline]
        pairs = zip(parts.outline, shift, strict=True)
        return redrawn(subject, tuple((x + way[0] * by, y + way[1] * by) for (x, y), by in pairs))

    behind = (*back.face, *back.haunch, *(() if back.slab else parts.underside[-1:]))
    old = round(parts.root_width, 4)
    values = ladder(old, grid, parts.height * (0.25 if wall.reinforced else 1.0))
    yield Lever(
        "stem_bottom" if wall.reinforced else "thickness", old, values, partial(moved, behind, (1, 0), old), True
    )
    if wall.reinforced and not wall.piles:
        old, under = round(parts.root_level, 4), [point for point in parts.outline if point[1] <= 0]
        values = ladder(old, grid, parts.height / 4)
        yield Lever("base_thickness", old, values, partial(moved, under, (0, -1), old), True)
