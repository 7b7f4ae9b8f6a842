"""A section that is read from a drawing, written out as numbers, so that one wall of it can change."""

from __future__ import annotations

import math

from ..analysis.check import check_project
from ..analysis.results import WallResult
from ..errors import InputError
from ..importers.project.references import resolve
from ..importers.text.toml_file import TomlFile
from .target_wall import Subject, rounded

_SAME_UTILISATION = 1e-4  # coordinates are rounded when they are written out


def changeable(file: TomlFile, number: int) -> Subject:
    """The wall in the project as it is, or in its transcript if it needs one and that checks just as the drawing
    does. Failing both, the subject is not `movable`."""
    subject = Subject.of(file, number)
    site = subject.project.site
    if subject.movable or site is None or subject.table.ground.boring:
        return subject
    ground = resolve(subject.table, subject.project.standard.rules, file.path.parent).table.ground
    lines = ground.model_dump(mode="json", exclude_none=True, exclude_defaults=True, exclude={"source", "water_source"})
    walls = []
    for typed, wall in zip(file.data.get("walls", ()), subject.project.walls, strict=True):
        if "source" in typed and wall.ground.shared:
            typed = {key: value for key, value in typed.items() if key != "source"}
            typed |= {"type": wall.kind, "outline": [rounded(point) for point in wall.on_site]}
        walls.append(typed)
    data = {**file.data, "ground": lines | {"surface": [rounded(point) for point in site.surface]}, "walls": walls}
    try:
        written = Subject.of(file._replace(data=data), number)
    except InputError:
        return subject
    old, new = (check_project(found.project, slip=False).walls for found in (subject, written))
    return written if all(map(same_verdicts, old, new)) else subject


def same_verdicts(first: WallResult, second: WallResult) -> bool:
    return len(first.checks) == len(second.checks) and all(
        (a.kind, a.case, a.section, a.status) == (b.kind, b.case, b.section, b.status)
        and math.isclose(a.utilisation or 0.0, b.utilisation or 0.0, abs_tol=_SAME_UTILISATION)
        for a, b in zip(first.checks, second.checks, strict=True)
    )
