"""What a file holds, before any project refers to it."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import shapely

from ..errors import InputError
from ..geom.frame import frame_of
from ..geom.kinds import likely_sign
from ..geom.parts import Parts, find_parts
from ..geom.section import Point, bounds
from ..language import Text, say
from ..model.schema.ground import SourceTable
from ..model.wall_types import with_counterforts
from .formats.linework import METRES
from .formats.registry import check_keys, family_of
from .formats.sketch import Sketch
from .project.placing import retained_side, type_on_footing
from .recognition.ground_finder import DrawnGround
from .recognition.sources import Drawings
from .recognition.wall_choice import doubtful_shapes, refusal
from .recognition.wall_finder import SourceSheet
from .recognition.wall_shapes import DrawnWall, recognise, side_of
from .text.access import permitted
from .text.validation import one_of, validate

if TYPE_CHECKING:
    from .formats.ifc import Model


class FoundSection(NamedTuple):
    """A wall section found in a file, with its type, its facing and its ground."""

    number: int
    drawn: DrawnWall
    kind: str | None  # None, with no parts, for a shape that was chosen by name and is no wall
    parts: Parts | None
    sign: int  # known if there is ground, otherwise a guess
    ground: DrawnGround | None
    ground_fault: Text | None  # why the ground that is drawn could not be read
    notes: tuple[Text, ...]


class Survey(NamedTuple):
    """All that was found in one file."""

    source: SourceTable
    sheet: SourceSheet
    findings: tuple[FoundSection, ...]
    line: tuple[Point, ...] = ()  # of a table or a cross-section
    doubtful: tuple[FoundSection, ...] = ()  # shapes that may be no walls, unless one of them was chosen
    model: Model | None = None  # of an IFC file


class Picks(NamedTuple):
    """What a user who sees the drawing may settle, in place of the guesses."""

    ground: str | None = None  # its layer
    no_ground: bool = False  # whatever is drawn
    signs: Mapping[int, int] = {}  # by section; they count only where no ground tells


def survey(
    path: Path, units: str | None = None, *, default_station: Any = "middle", picks: Picks | None = None, **keys: Any
) -> Survey:
    """Reads a drawing, a model or a file of ground data. `keys` are those of a source."""
    if not permitted(path).is_file():
        raise InputError(say("error.no_file"), file=path)
    try:
        given = {key: value for key, value in keys.items() if value is not None}
        given |= {"units": one_of(units, METRES, "units")} if units else {}
        source = validate(SourceTable, {"file": path.name, **given})
        check_keys(source, path)
        if family_of(path) in ("table", "xml"):
            return _ground_file(path, source)
        return _sections(Drawings(path.parent, [source], [source], station=default_station), source, picks or Picks())
    except InputError as error:
        raise (error if error.file else InputError(error.message, error.place, path)) from None


def _sections(drawings: Drawings, source: SourceTable, picks: Picks) -> Survey:
    sheet, walls = drawings.sheet(source), drawings.candidates(source)
    if sheet.walls and not walls:
        raise refusal(sheet, walls, source.file)
    findings = (_finding(drawings, source, number, wall, picks) for number, wall in walls.items())
    doubtful = {number: wall for number, wall in doubtful_shapes(sheet, source).items() if number not in walls}
    others = (_finding(drawings, source, number, wall, picks) for number, wall in doubtful.items())
    return Survey(source, sheet, tuple(findings), doubtful=tuple(others), model=drawings.model(source))


def _finding(drawings: Drawings, source: SourceTable, number: int, wall: DrawnWall, picks: Picks) -> FoundSection:
    ground, fault, sign = None, None, 0
    try:
        if not picks.no_ground:
            ground = drawings.ground_of(SourceTable(file=source.file, layer=picks.ground), wall.ring, wall)
        sign = retained_side(wall.ring, ground.surface) if ground else 0
    except InputError as error:
        fault = error.message
    found = recognise(wall.ring, sign) if sign else None
    if found is None:
        ground, sign = None, picks.signs.get(number) or _likely_sign(wall)
        found = recognise(wall.ring, sign)
    notes = [*wall.remarks, *(ground.notes if ground else ())]
    notes += [say("note.ground_unread", cause=fault)] if fault else []
    notes += [say("note.not_usable", cause=cause) for cause in (wall.doubt, not found and _why(wall, sign)) if cause]
    parts, kind = found or (None, None)
    if kind and wall.counterfort:
        kind = with_counterforts(kind)
    if kind and wall.footing:
        kind = type_on_footing(bounds(wall.footing)[3] - bounds(wall.ring)[1])
    return FoundSection(number, wall, kind, parts, sign, ground, fault, tuple(notes))


def _likely_sign(wall: DrawnWall) -> int:
    """A counterfort and drainage stone stand in the soil. Without them, the wall's proportions are all there is."""
    if behind := wall.counterfort or wall.drain:
        return side_of(shapely.Polygon(behind), shapely.Polygon(wall.ring))
    return likely_sign(wall.ring)


def _why(wall: DrawnWall, sign: int) -> Text:
    try:
        find_parts(frame_of(wall.ring, sign).ring(wall.ring))
    except InputError as error:
        return error.message
    return say("error.not_wall_shaped")


def _ground_file(path: Path, source: SourceTable) -> Survey:
    from .formats import boring, landxml, point_table, xml_file

    line: tuple[Point, ...] = ()
    if family_of(path) == "table":
        line, notes = point_table.read_points(path, source)
    elif source.station is not None:
        line, notes = landxml.read_cross_section(path, source)
    elif (root := xml_file.read_xml(path)).tag == landxml.ROOT:
        notes = landxml.contents(root, path)
    else:
        notes = boring.contents(boring.read_log(root, path))
    note = say("note.ground_file", file=path.name)
    return Survey(source, SourceSheet(Sketch().linework(path, "m", ()), "m", note, (), (), tuple(notes)), (), line)
