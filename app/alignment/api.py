"""The public functions for a wall along a line."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ...importers.project.project_file import read_project_file
from ...importers.text.toml_file import TomlFile
from ...language import say

if TYPE_CHECKING:
    from ...analysis.alignment.results import LineResults
    from ...sizing.trial import Watch


def check_line(path: str | PathLike[str], design: bool = False) -> LineResults:
    """Divide a project's [line] into blocks and check each; with `design`, size each first. Raises InputError."""
    return work_along(read_project_file(Path(path)), design)


def work_along(file: TomlFile, design: bool = False, watch: Watch | None = None) -> LineResults:
    """`check_line`, for a file that has been read. `watch` is told of each wall that a design tries."""
    from ...importers.alignment.line_file import read_line
    from .blocks import check_along

    line = read_line(file)
    with file.blamed():
        if design:
            from .design import design_line

            return design_line(line, watch)
        try:
            return check_along(line)
        except InputError as error:
            from .rough_shape import lacking_dimension

            raise (
                InputError(say("error.line_rough_shape"), error.place) if lacking_dimension(error) else error
            ) from None


def save_line(line: LineResults) -> Path:
    """Write the project of a line that was sized, with its blocks, beside the input. No file is ever replaced: a name
    that holds something else is passed over for the next number."""
    from ...exporters.files import write_all

    source = line.project.path
    if line.designed is None:
        raise InputError(say("error.line_not_designed"), file=source)
    data, number = line.designed.encode("utf-8"), 1
    while (path := source.with_name(f"{source.stem}-designed{f'-{number}' if number > 1 else ''}.toml")).exists():
        with suppress(OSError):
            if path.read_bytes() == data:
                return path
        number += 1
    return write_all({path: data})[0]


def line_as_dict(line: LineResults, language: str | None = None) -> dict[str, Any]:
    """The results as `yoheki line --json` prints them."""
    from ...exporters.tables.line_tables import line_data

    return line_data(line, language or line.project.language)


def build_line(
    line: LineResults | str | PathLike[str], out: str | PathLike[str] | None = None, only: Sequence[str] | None = None
) -> list[Path]:
    """Write the report, the elevation with each block's sheets, and the quantities: all of them, or none."""
    from ...exporters.line_outputs import render_line
    from ..jobs.building import write_outputs

    results = check_line(line) if isinstance(line, str | PathLike) else line
    return write_outputs("line", results.project, lambda names: render_line(results, names), out, only)
