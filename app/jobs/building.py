"""Making the files of `build` and of `line`, and putting them in their folder."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path

from ...analysis.results import Results
from ...exporters.folder.one_build import write_set
from ...exporters.folder.record import Command, origin_of
from ...exporters.outputs import MARKUPS, REPORTS, RESULTS, render
from ...model.project import Project


def write_outputs(
    command: Command,
    project: Project,
    make: Callable[[Sequence[str] | None], dict[str, bytes]],
    out: str | PathLike[str] | None,
    only: Sequence[str] | None,
) -> list[Path]:
    """`make` gives the files that it is asked for by name, or all for None. The results' JSON is made even if it is
    not to be written, since the folder's record knows a set by it."""
    names = [only] if isinstance(only, str) else list(only or ())
    files = make([*names, RESULTS] if names else None)
    origin = origin_of(command, project.digests, files[RESULTS])
    if names and RESULTS not in names:
        del files[RESULTS]
    folder = project.path.with_name(f"{project.path.stem}-out") if out is None else Path(out)
    return write_set(folder, files, origin, project.inputs)


def project_files(results: Results, names: Sequence[str] | None) -> dict[str, bytes]:
    """The files of `build`. Remedies and a review's marks take many further checks, so each is worked out only if a
    file that shows it is asked for."""
    if not results.ok and (names is None or any(name in REPORTS for name in names)):
        from ...sizing.remedy import with_remedies

        results = with_remedies(results)
    drawings = []
    if results.project.purpose == "review" and (names is None or any(name in MARKUPS for name in names)):
        from .markup import markups

        drawings = markups(results)
    return render(results, names, drawings)
