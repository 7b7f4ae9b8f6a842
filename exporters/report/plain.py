"""The stresses of a plain wall, and the standard's requirements of any wall."""

from ...analysis.members.plain_section import PlainSection
from ...analysis.results import CaseResult, WallResult
from ...language import fixed
from .composer import Composer
from .loads import pressure_sections
from .stability import forces_table

_SHOWN_ELSEWHERE = ("cutoff", "detailing", "tiers", "on_slope")


def write_plain_sections(page: Composer, result: WallResult) -> None:
    places: dict[str, list[tuple[CaseResult, PlainSection]]] = {}
    for case in result.cases:
        for section in case.plain_sections:
            places.setdefault(section.name, []).append((case, section))
    if not places:
        return
    page.heading(2, page.words("plain_sections"))
    page.paragraph("plain_intro")
    if any(case.stem_pressure is not case.earth_pressure for case in result.cases):
        page.heading(3, page.words("stem_pressure"))
        pressure_sections(page, result, lambda case: case.stem_pressure, 4)
    for name, found in places.items():
        page.heading(3, page.words("section_at", name=page.named("section", name), distance=found[0][1].from_root))
        for case, section in found:
            page.heading(4, page.put(case.case.name))
            write_plain_section(page, section)


def write_plain_section(page: Composer, section: PlainSection) -> None:
    if section.member == "stem":
        forces_table(page, page.words("section_forces"), section.resultant)
    else:
        rows = (
            [page.put(load.name), fixed(load.horizontal, 2), fixed(load.y, 3), fixed(load.overturning_moment, 2)]
            for load in section.resultant.forces
        )
        headings = [page.words("load"), page.column("S"), page.words("arm"), page.column("M")]
        page.table(page.words("section_forces"), headings, rows, "l")
    page.working(section.steps, section.checks)


def write_requirements(page: Composer, result: WallResult) -> None:
    for stage in result.stages:
        if (stage.checks or stage.name == "replacement") and stage.name not in _SHOWN_ELSEWHERE:
            page.heading(2, page.words(f"stage_{stage.name}"))
            page.working(stage.steps, stage.checks)
