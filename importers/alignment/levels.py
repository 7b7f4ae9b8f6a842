"""A wall given by its dimensions, between stations that give its levels. All varies in straight lines between them."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ...errors import InputError
from ...geom.profile import Profile
from ...geom.section import Point
from ...language import Text, say
from ...model.plain_data import Data
from ...model.schema.line import LineTable
from ..rows.fitted_ground import LEVEL_GROUND, Surroundings, crest_of, moved_loads, outline_of, surface_round
from ..rows.row_project import lay_values, with_slope
from ..rows.wall_columns import Value
from .run import SAME, Run, Slice, Stretch, at_station, stations_in
from .site import Feature, put_line

_ROUNDING = 1e-6  # of a step of the grid
_GRID = 0.05  # m: a base that is set by its embedment is lowered to this
CUT_COLUMNS = ("cut_distance", "cut_slope")


class StationLevels(NamedTuple):
    station: float
    top: float
    front: float
    base: float | None
    values: dict[str, Value]
    ahead: tuple[Point, ...] = LEVEL_GROUND
    behind: tuple[Point, ...] = LEVEL_GROUND
    existing: tuple[Point, ...] | None = None  # true levels, at distances behind the front of the crest
    from_face: bool = False  # `behind` starts at the front of the crest, and the crest rises to meet it
    lines: dict[Feature, tuple[Point, ...]] | None = None  # placed as `existing` is


def levelled_run(
    stations: Sequence[StationLevels], table: LineTable, template: Data, notes: Sequence[Text], path: Path
) -> Run:
    for key in template["walls"][0].keys() & {"height", "outline", "footing"}:
        raise InputError(say("error.line_key_set"), ("walls", 0, key))
    if "source" in template["ground"]:
        raise InputError(say("error.line_key_set"), ("ground", "source"))
    if (table.embedment is None) == (stations[0].base is None):
        raise InputError(say("error.line_base_or_embedment"), ("line", "embedment"))

    def stretch(start: float, end: float) -> Stretch:
        fixed = (*(levels.station for levels in stations), *(corner.at for corner in table.corners))
        places = stations_in(start, end, fixed, table.interval)
        lowest = min(_at(stations, at, at > start).front for at in places) - (table.embedment or 0.0)
        base = round(math.floor(lowest / _GRID + _ROUNDING) * _GRID, 6)

        def at(station: float) -> Slice:
            levels = _at(stations, station, last=station > (start + end) / 2)
            return _slice(levels, base if levels.base is None else levels.base, template)

        return Stretch(places, at)

    steps = tuple(a.station for a, b in pairwise(stations) if b.station - a.station < SAME)
    wet = [say("note.line_drained")] if any("water" in (levels.lines or ()) for levels in stations) else []
    notes = (*notes, say("note.line_between"), *wet)
    return Run(stations[0].station, stations[-1].station, steps, stretch, notes, (path,))


def _at(stations: Sequence[StationLevels], at: float, last: bool) -> StationLevels:
    """At a step, the side that belongs to the block."""
    spans = [(a, b) for a, b in pairwise(stations) if b.station - a.station >= SAME]
    spans = [(a, b) for a, b in spans if a.station - SAME <= at <= b.station + SAME]
    a, b = spans[0 if last else -1]
    share = min(max((at - a.station) / (b.station - a.station), 0.0), 1.0)

    def mixed(first: float, second: float) -> float:
        return round(first + (second - first) * share, 6)

    def line(first: tuple[Point, ...], second: tuple[Point, ...]) -> tuple[Point, ...]:
        if first == second or share in (0.0, 1.0):
            return second if share else first
        one, other = Profile.through(first), Profile.through(second)
        places = sorted({x for x, _ in (*first, *second)})
        points = ((x, mixed(one.height(x, side), other.height(x, side))) for x in places for side in (-1, 1))
        return tuple(dict.fromkeys(points))

    values = {
        key: value if value == b.values[key] else mixed(float(value), float(b.values[key]))
        for key, value in a.values.items()
    }
    base = None if a.base is None or b.base is None else mixed(a.base, b.base)
    existing = a.existing and b.existing and line(a.existing, b.existing)
    lines = line(a.ahead, b.ahead), line(a.behind, b.behind), existing
    site = {feature: line(points, (b.lines or {})[feature]) for feature, points in (a.lines or {}).items()}
    return StationLevels(at, mixed(a.top, b.top), mixed(a.front, b.front), base, values, *lines, a.from_face, site)


def _slice(levels: StationLevels, base: float, template: Data) -> Slice:
    data = copy.deepcopy(template)
    with at_station(levels.station):
        lay_values(data, {key: value for key, value in levels.values.items() if key not in CUT_COLUMNS})
        wall, behind = data["walls"][0], levels.behind
        wall["height"] = round(levels.top - base, 6)
        ring = outline_of(wall)
        if levels.from_face:
            front, back = crest_of(ring)
            ground = Profile.through(behind)
            rise = max(float(ground.between(0.0, back - front).y.max()), 0.0)
            beyond = ground.after((back - front, ground.height(back - front))).points
            behind = tuple((x - back + front, y - rise) for x, y in beyond)
            wall["height"] = round(wall["height"] + rise, 6)
            ring = outline_of(wall)
        around = with_slope(Surroundings(round(levels.front - base, 6), levels.ahead, behind), levels.values)
        data["ground"]["surface"] = surface = surface_round(ring, around, base)
        data["loads"] = moved_loads(data.get("loads", []), surface[-len(around.behind)][0])
    wall["at"] = [0.0, base]
    if levels.existing:
        line = [[x + crest_of(ring)[0], y] for x, y in levels.existing]
        wall["works"] = {**wall.get("works", {}), "existing_ground": line}
    for feature, points in (levels.lines or {}).items():
        put_line(data["ground"], feature, ((x + crest_of(ring)[0], y) for x, y in points))
    cut = (
        (float(levels.values["cut_distance"]), float(levels.values["cut_slope"]))
        if "cut_slope" in levels.values
        else None
    )
    placed = tuple((x, y + base) for x, y in ring)
    return Slice(levels.station, data, base, placed, cut=cut, drained="water" in (levels.lines or ()))
