"""The water of the one model of the ground, in the project's own coordinates."""

from __future__ import annotations

import numpy as np

from ..geom.profile import Profile
from ..geom.section import Point
from ..geom.strata import lower, spanning
from ..geom.tolerances import HAIR
from .project import Project, Wall

_SAME = 0.05  # m: two water levels this near are the same
_LEAST_RUN = 1e-3  # m across which the water rises from its level in front to that behind


def water_line(project: Project, seismic: bool) -> tuple[Point, ...] | None:
    """The site's water table, and a line in the ground through the levels of the walls and their piles.

    Where there are both, the table rises towards that line by as much as any of those levels stands over it.
    """
    site = project.site
    if site is None:
        return None
    walls = [wall for wall in project.walls if wall.ground.shared]
    table = site.water_table
    points, ground = _levels(walls, list(site.surface), seismic, table is not None)
    if not points:
        return table
    xs = [x for x, _ in (*ground, *points, *(table or ()))]
    left, right = min(xs) - 1, max(xs) + 1
    line = lower(spanning(np.array(sorted(points)), left, right), spanning(np.array(ground), left, right))
    if table:
        profile, given = Profile.through(table), spanning(np.array(table), left, right)
        excess = max(y - max(profile.height(x, side) for side in (-1, 1)) for x, y in points)
        if excess <= _SAME:
            return table
        upside_down = np.array([1.0, -1.0])
        raised = lower(line, given + np.array([0.0, excess]))
        line = lower(raised * upside_down, given * upside_down) * upside_down
    return tuple((x, y) for x, y in line.tolist())


def has_own_water(wall: Wall) -> bool:
    """Whether a wall's levels are typed, and not read off the water table."""
    return wall.water is not None and all(note.key != "note.water_from_table" for note in wall.notes)


def _levels(walls: list[Wall], ground: list[Point], seismic: bool, tabled: bool) -> tuple[list[Point], list[Point]]:
    """The points at which the walls put the water; and the ground line, raised to any open water."""
    points: list[Point] = []
    for wall in walls:
        levels = wall.water and has_own_water(wall) and (wall.water.seismic if seismic else wall.water.normal)
        if levels and (levels.front or levels.back):
            front, back = levels.front, levels.back
            contact, rear = wall.ground.front_contact, float(wall.ground.backfill.x[0])
            x = contact[0] if front <= contact[1] else _face(wall, front)
            points += [
                wall.frame.site((x, front)),
                wall.frame.site((max(min(_face(wall, back), rear), x) + _LEAST_RUN, back)),
            ]
            if front > contact[1]:  # open water, which the user did give
                ground = _flooded(ground, points[-2], wall.frame.sign)
        elif wall.piles and wall.piles.given.water_depth is not None and not (tabled and wall.piles.from_site):
            points += [wall.frame.site((x, -wall.piles.given.water_depth)) for x in (0.0, wall.parts.base_width)]
    return points, ground


def _face(wall: Wall, level: float) -> float:
    """Where a level meets the front of the wall."""
    outline = wall.parts.outline
    level = min(max(level, HAIR), max(y for _, y in outline) - HAIR)
    edges = zip(outline, (*outline[1:], outline[0]), strict=True)
    return min(
        a[0] + (b[0] - a[0]) * (level - a[1]) / (b[1] - a[1]) for a, b in edges if (a[1] > level) != (b[1] > level)
    )


def _flooded(ground: list[Point], shore: Point, sign: int) -> list[Point]:
    ahead = [(x, max(y, shore[1])) for x, y in ground if sign * (x - shore[0]) < 0]
    behind = [(x, y) for x, y in ground if sign * (x - shore[0]) > 0]
    rim = [shore, (shore[0], max(shore[1], Profile.through(ground).height(shore[0], sign)))]
    return [*ahead, *rim, *behind] if sign > 0 else [*behind, *rim[::-1], *ahead]
