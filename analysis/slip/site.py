"""The walls of a section, and what in it can set off a slide. All in the project's own coordinates."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geom.profile import FAR
from ...geom.section import bounds
from ...geom.tolerances import ROUNDING
from ...model.project import Project, Site, Wall


class Extent(NamedTuple):
    """What a search covers."""

    left: float
    right: float
    bottom: float


class Box(NamedTuple):
    """What holds all that can set off a slide."""

    left: float
    low: float
    right: float
    high: float


def site_walls(project: Project) -> list[Wall]:
    return [wall for wall in project.walls if wall.ground.shared]


def features(project: Project, site: Site) -> Box:
    """The box round what can set off a slide: sloping ground, walls, and the edges of loads."""
    ground = np.array(site.surface)
    sloping = np.flatnonzero(np.abs(np.diff(ground[:, 1])) > ROUNDING)
    points = ground[sloping[0] : sloping[-1] + 2].tolist() if len(sloping) else []
    points += [point for wall in site_walls(project) for point in wall.on_site]
    near = min(x for x, _ in points or site.surface) - FAR / 2, max(x for x, _ in points or site.surface) + FAR / 2
    edges = [x for load in site.surcharges for x in (load.start, load.end) if near[0] < x < near[1]]
    points += [(x, float(np.interp(x, *ground.T))) for x in edges]
    return Box(*bounds(points or site.surface))
