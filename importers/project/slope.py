"""What the schema cannot say about the [slope] table."""

from __future__ import annotations

from itertools import pairwise
from typing import get_args

import numpy as np
import shapely

from ...errors import InputError
from ...geom.daylight import buried, circle_stretches, polyline_stretches
from ...geom.profile import TOUCH, Array
from ...geom.tolerances import HAIR, ROUNDING
from ...language import say
from ...model.project import Project, Site
from ...model.schema.slope import AnyShapeMethod, CircleTable, FillTable, SlopeTable
from ..text.validation import one_of, suggestion, under
from .ground import left_to_right

_LEAST_STEP = 1e-3  # m across, between the points of a slip surface
_GRAZE = 1e-4  # m: a slip surface this little inside a wall runs along its face
_PORE_KEYS = ("ru", "excess_pore_pressure", "seismic_pore_ratio")


def validate_slope(project: Project) -> None:
    rules, table, site = project.standard.rules.slope, project.slope, project.site
    _land_use(rules.land_use, project, "rules", "slope", "land_use")
    if site is None:
        return
    walls = [wall for wall in project.walls if wall.ground.shared]
    lowest = min(y for line in (site.surface, *(wall.on_site for wall in walls)) for _, y in line)
    if site.bottom is not None and site.bottom > lowest + ROUNDING:
        raise InputError(say("error.slip_bottom_high", level=lowest), ("ground", "bottom"))
    if table is None:
        return
    with under("slope"):
        if table.land_use:
            _land_use(table.land_use, project, "land_use")
        _keys(table)
        _soils(project, site, table)
        if table.fill:
            with under("fill"):
                _fill(table.fill)
        if table.circle:
            with under("circle"):
                _clear(project, site, _arc(site, table.circle))
        if table.surface:
            with under("surface"):
                _clear(project, site, _polyline(site, table.surface))


def _land_use(name: str, project: Project, *place: str) -> None:
    known = project.standard.rules.slope.normal_factor
    if name not in known:
        raise InputError(say("error.slip_land_use", name=name, hint=suggestion(name, known)), place)


def _keys(table: SlopeTable) -> None:
    ways = [key for key in ("search", "circle", "surface") if getattr(table, key)]
    if len(ways) > 1:
        raise InputError(say("error.only_one", keys=tuple(ways)), (ways[1],))
    for key in ("exit", "entry", "least_depth", "low_centres"):
        if getattr(table, key) and (table.circle or table.surface):
            raise InputError(say("error.slip_search_key", key=ways[0]), (key,))
    if table.kv and table.kh == 0:
        raise InputError(say("error.slip_kv_alone"), ("kv",))
    if table.moment_centre and not table.surface:
        raise InputError(say("error.needs_key", key="surface"), ("moment_centre",))
    allowed = get_args(AnyShapeMethod)
    for index, method in enumerate(table.methods or ()):
        if (table.surface or table.search == "non-circular") and method not in allowed:
            raise InputError(say("error.slip_circles_only", method=method, methods=allowed), ("methods", index))
    for key in _PORE_KEYS:
        if getattr(table, key) and table.stress == "total":
            raise InputError(say("error.slip_total_stress"), (key,))


def _soils(project: Project, site: Site, table: SlopeTable) -> None:
    under_walls = [wall.foundation.soil for wall in project.walls if wall.ground.shared]
    soils = [*site.soil_map.soils, *under_walls]
    names = dict.fromkeys(soil.name for soil in soils if soil)
    for key in (*_PORE_KEYS, "seismic_strength", "cohesion_gain"):
        for name in getattr(table, key) or ():
            one_of(name, names, "soil", key, name)
    if table.seismic_pore_ratio and not site.water_table and not any(wall.water for wall in project.walls):
        raise InputError(say("error.needs_key", key="ground.water_table"), ("seismic_pore_ratio",))


def _fill(fill: FillTable) -> None:
    if fill.original_ground:
        left_to_right(fill.original_ground, "original_ground")
    elif fill.height is None or fill.ground_angle is None:
        raise InputError(say("error.slip_fill_shape"))
    if fill.valley and fill.area is None:
        raise InputError(say("error.needs_key", key="area"), ("valley",))


def _arc(site: Site, circle: CircleTable) -> Array:
    (x, y), radius = circle.centre, circle.radius
    stretches = circle_stretches(site.surface, circle.centre, radius)
    if not stretches:
        raise InputError(say("error.slip_misses_ground"))
    ends = np.array(stretches[0])
    if ends[:, 1].min() > y + HAIR:
        raise InputError(say("error.slip_overhangs", level=float(ends[:, 1].min())), ("centre",))
    # An end over the centre is where the arc stands upright, and a crack rises from there.
    first, last = np.arcsin(np.where(ends[:, 1] > y, (-1, 1), np.clip((ends[:, 0] - x) / radius, -1, 1)))
    angles = np.linspace(first, last, 2000)
    return np.column_stack((x + radius * np.sin(angles), y - radius * np.cos(angles)))


def _polyline(site: Site, surface: list[tuple[float, float]]) -> Array:
    way = 1 if surface[-1][0] > surface[0][0] else -1
    for index, (a, b) in enumerate(pairwise(surface), 1):
        if way * (b[0] - a[0]) < _LEAST_STEP:
            raise InputError(say("error.slip_turns_back"), (index,))
    for index in (0, len(surface) - 1):
        if buried(site.surface, surface[index]):
            raise InputError(say("error.slip_end_buried"), (index,))
    stretches = polyline_stretches(site.surface, surface[::way])
    if len(stretches) != 1:
        raise InputError(say("error.slip_resurfaces" if stretches else "error.slip_misses_ground"))
    return np.array(stretches[0])


def _clear(project: Project, site: Site, line: Array) -> None:
    if site.bottom is not None and line[:, 1].min() < site.bottom - TOUCH:
        raise InputError(say("error.slip_under_bottom", level=float(line[:, 1].min()), bottom=site.bottom))
    for wall in project.walls:
        if wall.ground.shared and shapely.Polygon(wall.on_site).buffer(-_GRAZE).intersects(shapely.LineString(line)):
            raise InputError(say("error.slip_through_wall", name=wall.name))
