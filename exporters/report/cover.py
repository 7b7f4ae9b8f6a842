"""What the report's cover says: whose job it is, and what it was calculated from."""

from ...model.project import Project
from ...version import VERSION
from .composer import Composer

_GIVEN = ("job", "location", "client", "applicant", "company", "designer", "date")


def cover_facts(page: Composer, project: Project) -> tuple[tuple[str, str], ...]:
    given = {key: getattr(project.report, key) for key in _GIVEN}
    files = (
        f"{path.name}\nSHA-256 {project.digests[path]}" if path in project.digests else path.name
        for path in project.inputs
    )
    return (
        *((page.words(f"cover_{key}"), value) for key, value in given.items() if value),
        (page.words("standard"), project.standard.title[page.language]),
        (page.words("inputs"), "\n".join(files)),
        (page.words("program"), f"yoheki {VERSION}"),
    )
