"""The planes on which the earth presses, by the type of wall."""

from __future__ import annotations

import math
from itertools import pairwise

from ...geom.lines import at_level
from ...geom.parts import Side
from ...geom.section import Segment, bounds
from ...geom.wedge import Plane, plane_from
from ...model.project import Wall
from .context import Study


def root_level(wall: Wall) -> float:
    """Where the wall proper stands on its base, footing or ground."""
    if not wall.traits.stacked:
        return wall.parts.root_level
    return bounds(wall.footing)[3] if wall.footing else wall.parts.front.main[0][1]


def face_of(wall: Wall, side: Side) -> Segment:
    """The front or back of the wall proper, as one plane."""
    level = root_level(wall)
    if wall.traits.stacked:
        return max(pairwise(side.face), key=lambda edge: edge[1][1] - max(edge[0][1], level))
    return side.face_from(level)[0], side.chord[1]


def along_line(study: Study, line: Segment, level: float) -> Plane:
    """The plane that follows a line from a level up to the ground, produced either way if need be."""
    (x0, y0), (x1, y1) = line
    angle = math.degrees(math.atan2(x0 - x1, y1 - y0))
    return study.once((line, level), lambda: plane_from(at_level(line, level), angle, study.wall.ground.backfill))


def back_plane(study: Study, level: float) -> Plane:
    return along_line(study, face_of(study.wall, study.wall.parts.back), level)


def stability_plane(study: Study) -> tuple[Plane, bool]:
    """The plane, and whether it runs through soil."""
    wall, parts = study.wall, study.wall.parts
    heel = parts.base_width, parts.heel_level
    if wall.reinforced and parts.heel_length and study.rules.pressure_plane == "virtual-back":
        return along_line(study, (heel, (heel[0], 1.0)), heel[1]), True
    if wall.traits.mass_concrete:  # a back that is not one plane: from the heel to the crest's rear corner
        return along_line(study, (parts.underside[-1], parts.back.chord[1]), heel[1]), False
    return back_plane(study, heel[1]), False
