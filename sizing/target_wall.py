"""The wall that is being sized, and the project's data with another wall in its place."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..geom.outline import sound_ring
from ..geom.profile import TOUCH
from ..geom.refitting import new_contacts, rejoined
from ..geom.section import Point, Ring
from ..geom.tolerances import ROUNDING, SAME_PLACE
from ..importers.project.project_file import project_from
from ..importers.text.toml_file import TomlFile
from ..importers.text.validation import validate
from ..model.plain_data import Data
from ..model.project import Project, Wall
from ..model.schema.design import DesignTable
from ..model.schema.project_file import ProjectTable
from ..model.schema.wall import DimensionsTable, WallTable
from ..model.shapes import shape_of

SHAPE_KEYS = {*DimensionsTable.model_fields, "outline", "source"}


class Subject(NamedTuple):
    """The wall that is being changed, in its project as typed and as read."""

    file: TomlFile
    table: ProjectTable
    project: Project
    number: int  # the wall's place in the file, from 0

    @staticmethod
    def of(file: TomlFile, number: int) -> Subject:
        project = project_from(file)
        return Subject(file, validate(ProjectTable, file.data), project, number)

    @property
    def wall(self) -> Wall:
        return self.project.walls[self.number]

    @property
    def given(self) -> WallTable:
        return self.table.walls[self.number]

    @property
    def typed(self) -> Data:
        return self.file.data["walls"][self.number]

    @property
    def options(self) -> DesignTable:
        return self.given.design or DesignTable()

    @property
    def drawn(self) -> bool:
        return bool(self.given.outline or self.given.source)

    @property
    def crest(self) -> float:
        """From the toe to the front edge of the crest, which keeps its place on the site."""
        return self.wall.parts.front.chord[1][0]

    @property
    def dimensions(self) -> Data:
        """Those that the file gives."""
        return self.given.model_dump(mode="json", include={*DimensionsTable.model_fields} - {"at"}, exclude_unset=True)

    @property
    def movable(self) -> bool:
        """Whether the wall and its ground line can be written out as numbers and leave the rest as it was.
        What else is read from a drawing is found, and placed, by way of them."""
        ground, own = self.table.ground, self.given.ground
        others = [wall for wall in self.table.walls if wall is not self.given]
        if not (self.given.source or (own or ground).source):
            return True
        if own:
            return not any(wall.source and not wall.ground for wall in others) or not self.given.source
        lines = (ground.cut, *ground.layers)
        shared = any(not wall.ground for wall in others)
        return not (shared or ground.water_source or any(line and line.source for line in lines))


def with_wall(data: Data, number: int, wall: Data) -> Data:
    return {**data, "walls": [wall if index == number else other for index, other in enumerate(data["walls"])]}


def reshaped(subject: Subject, kind: str, dimensions: Data, rest: Data) -> Data:
    """The project with this wall in the subject's place; `rest` is the wall's other keys. Raises InputError.

    The crest's front edge and the level of the base stay, and so does all the ground that the wall leaves bare.
    """
    frame = subject.wall.frame
    shape = shape_of(validate(DimensionsTable, dimensions), kind)
    shift = subject.crest - min(x for x, y in shape.outline if y > dimensions["height"] - ROUNDING)
    rings = [sound_ring([(x + shift, y) for x, y in ring]) for ring in (shape.outline, shape.footing) if ring]
    wall = {key: value for key, value in rest.items() if key not in SHAPE_KEYS} | {"type": kind, **dimensions}
    at = rounded(frame.site((shift, 0.0)))
    if at != [0.0, 0.0] or subject.given.at:
        wall["at"] = at
    if frame.sign < 0:
        wall["facing"] = "right"
    return in_its_ground(subject, wall, rings)


def stretched(subject: Subject, slab: str, extra: float) -> Data:
    """The project with the toe or the heel of a drawn wall made longer."""
    wall = subject.wall
    tip, move = (0.0, -extra) if slab == "toe" else (wall.parts.base_width, extra)
    return redrawn(subject, tuple((x + move * (abs(x - tip) < TOUCH), y) for x, y in wall.parts.outline))


def redrawn(subject: Subject, ring: Ring) -> Data:
    """The project with another outline for the wall, given in its own frame."""
    wall = subject.wall
    table = {key: value for key, value in subject.typed.items() if key not in SHAPE_KEYS}
    table |= {"type": wall.kind, "outline": [rounded(wall.frame.site(point)) for point in ring]}
    return in_its_ground(subject, table, [ring])


def in_its_ground(subject: Subject, wall: Data, rings: list[Ring], behind: list[Point] | None = None) -> Data:
    """The project with this table for the wall, whose concrete is `rings`, and with another line `behind` it if one is
    given. Both are in the old wall's frame."""
    frame = subject.wall.frame
    line, edge = _ground_line(subject.wall, rings, behind or list(subject.wall.ground.backfill.points))
    data = dict(subject.file.data)
    holder = wall if subject.given.ground else data
    holder["ground"] = with_surface(holder["ground"], frame.site_line(line))
    if "loads" in data:
        data["loads"] = [_up_to_wall(subject, index, edge) for index in range(len(data["loads"]))]
    return with_wall(data, subject.number, wall)


def with_surface(ground: Data, line: Sequence[Point]) -> Data:
    """A ground's table with this line, in place of its own or of a drawing's."""
    return {key: value for key, value in ground.items() if key != "source"} | {"surface": [*map(rounded, line)]}


def rounded(point: Point) -> list[float]:
    return [round(value, 6) + 0.0 for value in point]


def _ground_line(wall: Wall, rings: list[Ring], behind: list[Point]) -> tuple[list[Point], float]:
    """Also where the backfill starts. A side that misses the new concrete ends where it did."""
    ground = wall.ground
    touch = ground.front_contact
    ahead = [point for point in ground.surface.points if point[0] < touch[0] - SAME_PLACE]
    if not ahead or ground.surface.height(touch[0], -1) != touch[1]:  # level to the wall, or a step at its face
        ahead.append((touch[0], ground.surface.height(touch[0], -1)))
    ahead.append(touch)
    front, back = new_contacts(ahead, behind, rings)
    front, back = front or touch, back or behind[0]
    return _straightened(rejoined(ahead, front, rings[0], back, behind)), back[0]


def _straightened(line: list[Point]) -> list[Point]:
    """Without repeats, and without points in the middle of a level stretch."""
    line = [point for index, point in enumerate(line) if not index or rounded(point) != rounded(line[index - 1])]
    levels = [round(y, 6) for _, y in line]
    return [point for i, point in enumerate(line) if not (0 < i < len(line) - 1 and len({*levels[i - 1 : i + 2]}) == 1)]


def _up_to_wall(subject: Subject, index: int, edge: float) -> Data:
    """A load that reached the old wall's back reaches the new one's."""
    typed, load, wall = subject.file.data["loads"][index], subject.table.loads[index], subject.wall
    old = float(wall.ground.backfill.x[0])
    reached = any(own.number == index and own.start <= old + TOUCH and not own.is_line for own in wall.surcharges)
    ends = {key: wall.frame.x(x) for key in ("from_x", "to_x") if (x := getattr(load, key)) is not None}
    near = min(ends, key=lambda key: ends[key], default=None)
    if reached and near and edge + TOUCH < ends[near] <= old + TOUCH:
        return {**typed, near: rounded(wall.frame.site((edge, 0.0)))[0]}
    return typed
