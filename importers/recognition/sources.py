"""A project's references into drawings and models. Each file is read once."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from ...errors import InputError
from ...geom.section import Ring
from ...language import Text, say
from ...model.schema.ground import SourceTable, Station
from ..annotation.sheet import Annotation
from ..formats.linework import METRES, Linework
from ..formats.registry import check_keys, family_of, read_linework
from ..formats.sketch import Sketch
from ..text.access import permitted, remembered
from ..text.validation import one_of
from .ground_finder import DrawnGround, find_ground, guess_ground
from .scale_evidence import ANY_UNITS, agree, figures
from .scales import view_of
from .view import View
from .wall_choice import choose, matching, outline_by_handle
from .wall_finder import SourceSheet, find_walls
from .wall_shapes import DrawnWall

if TYPE_CHECKING:
    from ..formats.ifc import Model


class Drawings:
    """The files that some sources name, and the walls and ground in them.

    `walls` are the sources of walls, and `site` those of them that stand in one section.
    """

    def __init__(
        self,
        folder: Path,
        sources: Sequence[SourceTable],
        walls: Sequence[SourceTable] = (),
        site: Sequence[SourceTable] = (),
        station: Station = "governing",
    ) -> None:
        self._folder, self._walls, self._site = folder, walls, site
        self._station: Station = station
        self._read: dict[Path, None] = {}
        self._lineworks: dict[Path, Linework] = {}
        self._models: dict[Path, Model] = {}
        self._sheets: dict[object, SourceSheet] = {}
        self._given: dict[Ring, DrawnWall] = {}
        self._settings: dict[tuple[Path, str], str] = {}
        for source in sources:
            path = self._path(source.file)
            for key, value in (("units", source.units), ("plane", source.plane)):
                if value and self._settings.setdefault((path, key), value) != value and family_of(path) == "drawing":
                    raise InputError(say("error.two_settings", file=source.file, key=key))

    @property
    def paths(self) -> tuple[Path, ...]:
        return tuple(self._read)

    def file(self, name: str) -> Path:
        """The path of a file that is about to be read, which is recorded among the inputs."""
        path = permitted(self._path(name), "file")
        if not path.is_file():
            raise InputError(say("error.no_drawing", path=path), ("file",))
        self._read[path] = None
        return path

    def open(self, source: SourceTable) -> Path:
        path = self.file(source.file)
        check_keys(source, path)
        return path

    def sheet(self, source: SourceTable) -> SourceSheet:
        """The sheet that a source names; for a ground line, the one that its wall came from."""
        if any(source is wall for wall in self._walls):
            return self._wall_sheet(source)
        return self._ground_sheet(source, self.open(source))

    def candidates(self, source: SourceTable) -> dict[int, DrawnWall]:
        """The walls that fit a source, by their numbers. An outline given by its handle is taken whatever its shape."""
        sheet = self._wall_sheet(source)
        found = matching(sheet, source)
        if not found and source.handle and (wall := outline_by_handle(sheet, source.handle)):
            return {len(sheet.walls) + 1: wall}
        return found

    def wall(self, source: SourceTable) -> DrawnWall:
        wall = choose(self._wall_sheet(source), self.candidates(source), source)
        self._given[wall.ring] = wall
        return wall

    def ground(self, source: SourceTable, ring: Ring) -> DrawnGround:
        """The ground of a wall that is typed, or that `wall` has just given."""
        ground = self.ground_of(source, ring, self._given.get(ring))
        if ground is None:
            model = family_of(self.open(source)) == "model"
            raise InputError(say("error.no_terrain") if model else say("error.no_ground_line", layer="*"))
        return ground

    def ground_of(self, source: SourceTable, ring: Ring, wall: DrawnWall | None) -> DrawnGround | None:
        path = self.open(source)
        for key in ("handle", "station"):
            if getattr(source, key) is not None and not any(source == other for other in self._walls):
                raise InputError(say("error.key_not_for_ground", key=key), (key,))
        if family_of(path) == "model":
            from .model_sections import model_ground

            if wall is None or wall.plane is None:
                raise InputError(say("error.terrain_needs_plane"))
            others = [other.ring for other in self._given.values() if other.plane == wall.plane]
            return model_ground(self._model(path), source.element, wall.plane, ring, others)
        view = self.view(source, wall)
        others = [_ring_in(other, view) for other in self.sheet(source).walls if not other.contested]
        others += [other.ring for other in self._given.values() if other.view == view]
        blocks = wall.blocks if wall and wall.view == view else None
        if source.layer is None:
            return guess_ground(view, ring, others, blocks)
        layer = one_of(source.layer, view.linework.layers, "layer", "layer")
        if layer not in view.annotation.lines.names:  # it is hidden
            view = view._replace(annotation=Annotation(view.linework, layer))
        return find_ground(view, ring, others, layer, blocks)

    def view(self, source: SourceTable, wall: DrawnWall | None) -> View:
        """The scale at which to read a drawing's other lines: its wall's, if it has one."""
        path = self.open(source)
        if wall and wall.view and wall.view.linework.path == path and not (source.scale or source.vertical_scale):
            return wall.view
        view = self.sheet(source).view
        if view is None:
            raise InputError(say("error.units_needed", file=source.file))
        return view

    def model(self, source: SourceTable) -> Model | None:
        """The opened file, if it is a model."""
        path = self.open(source)
        return self._model(path) if family_of(path) == "model" else None

    def _wall_sheet(self, source: SourceTable) -> SourceSheet:
        path = self.open(source)
        if family_of(path) == "model":
            return self._model_sheet(source, path)
        sheet = self._drawing_sheet(source, path, None)
        known = (*sheet.walls, *(sheet.doubtful if source.number or source.handle else ()))
        if source.layer is None or any(source.layer in wall.layers for wall in known):
            return sheet
        return self._drawing_sheet(source, path, one_of(source.layer, sheet.linework.layers, "layer", "layer"))

    def _ground_sheet(self, source: SourceTable, path: Path) -> SourceSheet:
        partner = next((wall for wall in self._walls if self._path(wall.file) == path), None)
        if (
            partner
            and source.scale in (None, partner.scale)
            and source.vertical_scale in (None, partner.vertical_scale)
        ):
            return self.sheet(partner)
        if family_of(path) == "model":
            linework = Sketch().linework(path, "m", self._model(path).notes)
            return SourceSheet(linework, "m", say("note.model_terrain", file=path.name), ())
        sheet = self._drawing_sheet(source, path, None)
        if source.scale or source.vertical_scale or any(not wall.doubt for wall in sheet.walls):
            return sheet
        return _without_walls(sheet, self._settings.get((path, "units")))

    def _drawing_sheet(self, source: SourceTable, path: Path, layer: str | None) -> SourceSheet:
        if family_of(path) != "drawing":
            raise InputError(say("error.no_walls_in_format", suffix=path.suffix), ("file",))
        plane, units = self._settings.get((path, "plane")), self._settings.get((path, "units"))
        if path not in self._lineworks:
            self._lineworks[path] = remembered(path, plane, lambda: read_linework(path, plane))
        linework = self._lineworks[path]
        if linework.scaled and units not in (None, "mm"):
            raise InputError(say("error.units_recorded"), ("units",))
        key = path, source.scale, source.vertical_scale, layer
        if key not in self._sheets:
            self._sheets[key] = remembered(
                path,
                (*key, plane, units),
                lambda: find_walls(linework, units, source.scale, layer, source.vertical_scale),
            )
        return self._sheets[key]

    def _model_sheet(self, source: SourceTable, path: Path) -> SourceSheet:
        """The walls of one section are all cut by the plane of the first."""
        from .model_sections import model_sheet

        cut = [wall for wall in self._site if family_of(self._path(wall.file)) == "model"]
        plane = self.wall(cut[0]).plane if any(source is wall for wall in cut[1:]) else None
        if plane and source.station is not None:
            raise InputError(say("error.station_shared"), ("station",))
        station: Station = self._station if source.station is None else source.station
        key = path, str(source.element), station, plane
        if key not in self._sheets:
            self._sheets[key] = remembered(
                path, key, lambda: model_sheet(self._model(path), source.element, station, plane)
            )
        return self._sheets[key]

    def _model(self, path: Path) -> Model:
        from ..formats.ifc import Model

        if path not in self._models:
            self._models[path] = remembered(path, "model", lambda: Model(path))
        return self._models[path]

    def _path(self, name: str) -> Path:
        return self._folder / name.replace("\\", "/")


def _ring_in(wall: DrawnWall, view: View) -> Ring:
    """Where a wall stands among the lines of a view, whatever its own scale."""
    if wall.view is None or wall.view.factors == view.factors:
        return wall.ring
    return tuple((x, y) for x, y in view.to_metres(wall.view.to_drawing(wall.ring)).tolist())


def _without_walls(sheet: SourceSheet, given: str | None) -> SourceSheet:
    """With no wall to test them on, a header's units are believed only if they are metric and no dimension objects."""
    linework = sheet.linework
    units = given or linework.header_units
    if linework.scaled:
        scale = sheet.view.metres * 1000 if sheet.view else 0.0
        note: Text = say("note.scale_given", file=linework.path.name, units="mm", scale=scale)
        return sheet._replace(units_note=note, walls=())
    if units is None or not (given or units in ("mm", "cm", "m")):
        return sheet._replace(view=None, walls=())
    assert sheet.annotation
    view, dimensions = view_of(sheet.annotation, METRES[units]), figures(sheet.annotation.dimensions)
    if (
        view
        and np.count_nonzero(~agree(dimensions, view, ANY_UNITS)[dimensions.certain]) > dimensions.certain.sum() / 2
    ):
        view = None
    note = say("note.units_given" if given else "note.units_untested", file=linework.path.name, units=units)
    return sheet._replace(units=units, units_note=note, walls=(), view=view)
