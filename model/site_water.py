"""The water of the one model of the ground, in the project's own coordinates."""

from __future__ import annotations

import numpy as np

from ..geom.profile import Profile
from ..geom.section import Point
from ..geom.strata import lower, spanning
from .project import Project, Wall


def water_line(project: Project, seismic: bool) -> tuple[Point, ...] | None:
    """The site's water table; failing that, a line in the ground through the levels of the walls and their piles."""
    site = project.site
    if site is None or site.water_table:
        return site and site.water_table
    points: list[Point] = []
    ground = list(site.surface)
    for wall in (wall for wall in project.walls if wall.ground.shared):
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
        elif wall.piles and wall.piles.given.water_depth is not None:
            points += [wall.frame.site((x, -wall.piles.given.water_depth)) for x in (0.0, wall.parts.base_width)]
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
