"""What the site is made of, where the project leaves it unsaid. All in the project's own coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.profile import FAR, Profile
from ...geom.section import Point, bounds
from ...geom.strata import lower, spanning
from ...model.project import Layer, Project, Site, Wall

_REACH = 3.0  # how far the search goes beyond the slope, in depths from its top to the bottom


class Extent(NamedTuple):
    """What a search covers."""

    left: float
    right: float
    bottom: float


def site_walls(project: Project) -> list[Wall]:
    return [wall for wall in project.walls if wall.ground.shared]


def layers_of(project: Project) -> tuple[Layer, ...]:
    """Every layer of the site's one model."""
    return project.site.soil_map.layers if project.site else ()


def water_line(project: Project, seismic: bool) -> tuple[Point, ...] | None:
    """The site's water table; failing that, a line through the walls' own levels that stays in the ground."""
    site = project.site
    if site is None or site.water_table:
        return site and site.water_table
    points: list[Point] = []
    ground = list(site.surface)
    for wall in site_walls(project):
        levels = wall.water and (wall.water.seismic if seismic else wall.water.normal)
        if levels and (levels.front or levels.back):
            front, back = levels.front, levels.back
            contact, rear = wall.ground.front_contact, float(wall.ground.backfill.x[0])
            x = contact[0] if front <= contact[1] else _face(wall, front)
            points += [
                wall.frame.site((x, front)),
                wall.frame.site((max(min(_face(wall, back), rear), x) + 1e-3, back)),
            ]
            if front > contact[1]:  # open water, which the user did give
                ground = _flooded(ground, points[-2], wall.frame.sign)
    if not points:
        return None
    points.sort()
    left, right = min(ground[0][0], points[0][0]) - 1, max(ground[-1][0], points[-1][0]) + 1
    line = lower(spanning(np.array(points), left, right), spanning(np.array(ground), left, right))
    return tuple((x, y) for x, y in line.tolist())


def _face(wall: Wall, level: float) -> float:
    """Where a level meets the front of the wall."""
    outline = wall.parts.outline
    level = min(max(level, 1e-6), max(y for _, y in outline) - 1e-6)
    edges = zip(outline, (*outline[1:], outline[0]), strict=True)
    return min(
        a[0] + (b[0] - a[0]) * (level - a[1]) / (b[1] - a[1]) for a, b in edges if (a[1] > level) != (b[1] > level)
    )


def _flooded(ground: list[Point], shore: Point, sign: int) -> list[Point]:
    ahead = [(x, max(y, shore[1])) for x, y in ground if sign * (x - shore[0]) < 0]
    behind = [(x, y) for x, y in ground if sign * (x - shore[0]) > 0]
    rim = [shore, (shore[0], max(shore[1], Profile.through(ground).height(shore[0], sign)))]
    return [*ahead, *rim, *behind] if sign > 0 else [*behind, *rim[::-1], *ahead]


def features(project: Project, site: Site) -> tuple[float, float, float, float]:
    """The box round what can set off a slide: sloping ground, walls, and the edges of loads."""
    ground = np.array(site.surface)
    sloping = np.flatnonzero(np.abs(np.diff(ground[:, 1])) > 1e-9)
    points = ground[sloping[0] : sloping[-1] + 2].tolist() if len(sloping) else []
    points += [point for wall in site_walls(project) for point in wall.on_site]
    near = min(x for x, _ in points or site.surface) - FAR / 2, max(x for x, _ in points or site.surface) + FAR / 2
    edges = [x for load in site.surcharges for x in (load.start, load.end) if near[0] < x < near[1]]
    points += [(x, float(np.interp(x, *ground.T))) for x in edges]
    return bounds(points or site.surface)


def extent_of(project: Project, site: Site) -> Extent:
    left, low, right, high = features(project, site)
    bottom = site.bottom
    if bottom is None:
        size = max(high - low, 2.0, *(wall.parts.base_width for wall in site_walls(project)))
        # UnderWalls enough to pass through every layer that starts within reach.
        starts = [y for layer in site.layers for _, y in layer.top or layer.outline or () if y > low - 3 * size]
        bottom = min([low - 1.5 * size, *(y - size / 2 for y in starts)])
    reach = _REACH * max(high - bottom, 1.0)
    return Extent(left - reach, right + reach, bottom)
