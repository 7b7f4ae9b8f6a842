"""What a project says of its cliffs (崖): the ground before the works, the houses, and the walls already there."""

from typing import NamedTuple

from ..geom.section import Point
from .schema.house_lots import CliffTable, Structure

UNFIT: tuple[Structure, ...] = ("hollow-block", "dry-stone", "raised", "two-tier", "cantilevered-slab")
"""The structures that do not conform as the wall of a house lot."""


class House(NamedTuple):
    """A building, between two x of the site."""

    name: str
    left: float
    right: float
    footing_depth: float | None  # under the ground, of its footing or of the tips of its piles
    protected: bool  # by walls of reinforced concrete or by a catch wall, against a cliff above it


class OldWall(NamedTuple):
    """A wall that was there before the works. It is one of the project's walls, or the ground between two x."""

    name: str
    structure: Structure
    span: tuple[float, float] | None
    inspected: bool  # it has its certificate of inspection (検査済証), and is sound


class CliffSite(NamedTuple):
    """A project's [cliff], in the site's coordinates."""

    given: CliffTable
    existing: tuple[Point, ...] | None  # the ground before the works, if the project gives it
    houses: tuple[House, ...]
    old_walls: tuple[OldWall, ...]
