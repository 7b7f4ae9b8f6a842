"""The public functions."""

from __future__ import annotations

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from ..analysis.check import check_project
from ..analysis.results import Results
from ..errors import InputError
from ..importers.project.project_file import project_in, read_project, read_project_file
from ..language import say, system_language
from ..model.project import Project

PathName = str | PathLike[str]


def load(path: PathName, text: str | None = None) -> Project:
    """Read a project file and the drawings that it names. `text` is taken for the file's own. Raises InputError."""
    return read_project(Path(path)) if text is None else project_in(text, Path(path))


def check(project: Project | PathName) -> Results:
    """Run every check. A wall that fails is a result, not an exception."""
    return check_project(project if isinstance(project, Project) else load(project))


def as_dict(results: Results, language: str | None = None) -> dict[str, Any]:
    """The results as `yoheki check --json` prints them. Texts are in the project's language unless one is given."""
    from ..exporters.json.results import results_data

    return results_data(results, language or results.project.language)


def build(
    project: Project | Results | PathName, out: PathName | None = None, only: Sequence[str] | None = None
) -> list[Path]:
    """Check, then write the report, drawing, quantities and results, and a review's marked-up drawing. Returns the
    files.

    They go to `out`, or to `<project>-out` beside the project file: all of them, or none. `only` names some.
    Earlier outputs of other inputs are removed from that folder.
    """
    from .jobs.building import project_files, write_outputs

    results = project if isinstance(project, Results) else check(project)
    return write_outputs("build", results.project, lambda names: project_files(results, names), out, only)


def compare(path: PathName, standards: Sequence[str] | None = None, language: str | None = None) -> dict[str, Any]:
    """A project file under each of several standards, by default all, as `yoheki compare --json` prints it."""
    from .jobs.comparison import comparison_data, under_each

    return comparison_data(under_each(read_project_file(Path(path)), standards), language or system_language())


def design(
    path: PathName, out: PathName | None = None, language: str | None = None, *, force: bool = False
) -> dict[str, Any]:
    """Size the walls of a project file and write a new one, as `yoheki design --json` does and prints."""
    from .jobs.designing import design_file
    from .jobs.sized import design_data

    return design_data(
        design_file(Path(path), None if out is None else Path(out), force), language or system_language()
    )


def inspect(
    path: PathName,
    units: str | None = None,
    language: str | None = None,
    *,
    preview: PathName | None = None,
    **source: Any,
) -> dict[str, Any]:
    """The wall sections in a drawing or model, largest first, as `yoheki inspect --json` prints them.

    `source` takes the keys of a project's source, such as `layer` and `element`. `preview` is a PNG file to write.
    """
    from ..exporters.files import write_all
    from ..importers.survey import survey
    from .jobs import findings

    if preview is not None and Path(preview).suffix.lower() != ".png":
        raise InputError(say("error.preview_format"), file=Path(preview))
    found = survey(Path(path), units, **source)
    data = findings.findings_data(found, language or system_language())
    if preview is not None:
        write_all({Path(preview): findings.preview(found)}, [Path(path)])
        data["preview"] = str(preview)
    return data
