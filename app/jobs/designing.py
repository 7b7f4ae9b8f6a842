"""`yoheki design`: size each wall of a project, confirm the whole by the ordinary check, and write it."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import NamedTuple

from ...analysis.check import check_project
from ...analysis.earth_pressure.wedge_memory import keeping_wedges
from ...analysis.results import Results
from ...errors import InputError
from ...exporters.files import write_all
from ...importers.project.project_file import project_from, read_project_file
from ...importers.text.access import remembering
from ...importers.text.toml_edit import moved, rewritten
from ...importers.text.toml_file import TomlFile
from ...language import say
from ...model.project import Project
from ...sizing.search.advice import Advice, advise
from ...sizing.search.size import Sizing, sizable, size_wall
from ...sizing.trial import Watch


class Designed(NamedTuple):
    sizings: tuple[Sizing, ...]
    advice: dict[str, list[Advice]]  # by wall, where nothing passes
    results: Results | None = None  # of the new project's text, if every wall was sized
    text: str | None = None  # of the new project, only if those results pass
    file: Path | None = None  # where that text was written

    @property
    def ok(self) -> bool:
        return self.text is not None


@remembering()
def design_file(path: Path, out: Path | None, force: bool) -> Designed:
    source = read_project_file(path)
    project = project_from(source)
    target = _target(project.inputs, out or path.with_name(f"{path.stem}-designed.toml"), force)
    found = design_project(source, project, target.parent)
    if found.text is None:
        return found
    write_all({target: found.text.encode("utf-8")}, project.inputs)
    return found._replace(file=target)


def design_project(source: TomlFile, project: Project, folder: Path, watch: Watch | None = None) -> Designed:
    """`project` is `source` as read. The new project's text is for a file in `folder`. Nothing is written."""
    path = source.path
    numbers = [
        number
        for number, wall in enumerate(project.walls)
        if not (wall.unknown_structure or wall.precast) and source.data["walls"][number].get("design") is not False
    ]
    if not numbers:
        precast = any(wall.precast for wall in project.walls)
        raise source.blame(InputError(say("error.precast_design" if precast else "error.design_nothing"), ("walls",)))
    file, sizings = _in_turn(source, project, numbers, watch)
    if advice := {sizing.subject.wall.name: advise(sizing) for sizing in sizings if not sizing.best}:
        return Designed(tuple(sizings), advice)
    elsewhere = folder.resolve() != path.parent.resolve()
    text = rewritten(source, moved(file.data, path.parent, folder) if elsewhere else file.data)
    # The new folder may not exist yet, so the text's own paths are followed from the old one.
    data = moved(tomllib.loads(text), folder, path.parent) if elsewhere else tomllib.loads(text)
    results = check_project(project_from(TomlFile(path, text, data)))
    return Designed(tuple(sizings), {}, results, text if results.ok else None)


@keeping_wedges()
def _in_turn(
    file: TomlFile, project: Project, numbers: list[int], watch: Watch | None
) -> tuple[TomlFile, list[Sizing]]:
    """The project with these walls sized, and their searches in the file's order."""
    for number in numbers:  # a fault in the last wall's table should not wait for the others' searches
        file = sizable(file, number)[0].subject.file  # a drawn section is written out once
    sizings = []
    # From the top down, since an upper wall loads a lower one.
    for number in sorted(numbers, key=lambda own: -project.walls[own].frame.toe[1] - project.walls[own].parts.height):
        sizings.append(sizing := size_wall(file, number, watch))
        if sizing.best:
            file = file._replace(data=sizing.best.data)
    return file, sorted(sizings, key=lambda sizing: sizing.subject.number)


def _target(inputs: tuple[Path, ...], target: Path, force: bool) -> Path:
    if target.suffix.lower() != ".toml":
        raise InputError(say("error.design_suffix"), file=target)
    if target.exists() and any(source.exists() and target.samefile(source) for source in inputs):
        raise InputError(say("error.over_input"), file=target)
    if target.exists() and not force:
        raise InputError(say("error.design_exists"), file=target)
    return target
