"""部材の断面計算: stem, toe and heel, section by section."""

from __future__ import annotations

from ...analysis.core.formula import Step
from ...analysis.members.stresses import SectionResult
from ...analysis.results import CaseResult, WallResult
from ...language import Words, fixed, say
from ..document.math_layout import letter
from ..document.model import Rich
from ..document.wording import comparison
from .composer import Composer
from .diagrams import write_diagrams
from .loads import pressure_sections

_NO_FORCE = 1e-9  # kN/m


def write_members(page: Composer, result: WallResult) -> None:
    sections: dict[str, dict[str, list[tuple[CaseResult, SectionResult]]]] = {}
    for case in result.cases:
        for section in case.sections:
            sections.setdefault(section.member, {}).setdefault(section.name, []).append((case, section))
    for member, places in sections.items():
        page.heading(2, page.words("design_of", member=page.words(f"term.{member}")))
        page.paragraph("plate_intro" if result.wall.counterforts and member != "toe" else f"{member}_intro")
        write_diagrams(page, result, member)
        if member == "stem":
            page.heading(3, page.words("stem_pressure"))
            pressure_sections(page, result, lambda case: case.stem_pressure, 4)
        for found in places.values():
            write_section(page, found)
        for stage in result.stages:
            if member == "stem" and stage.name == "cutoff" and result.bars and result.bars.cutoff:
                page.heading(3, page.words("term.check_cutoff"))
                page.paragraph(
                    "cutoff_intro", lower=str(result.bars.sets["stem_back"]), upper=str(result.bars.cutoff.upper)
                )
                page.working(stage.steps, stage.checks)
    _write_counterforts(page, result)


def _write_counterforts(page: Composer, result: WallResult) -> None:
    if result.bars and (result.bars.ribs or any(case.stages for case in result.cases)):
        page.heading(2, page.words("design_of", member=page.words("term.counterforts")))
        if ribs := result.bars.ribs:  # a review may know only some of their bars
            ties = {member: str(bars) for member, bars in ribs.ties.items()}
            page.paragraph("ribs_intro", bars=str(ribs.main), **ties)
        for case in result.cases:
            page.heading(3, page.put(case.case.name))
            for stage in case.stages:
                page.heading(4, page.named("section", stage.name))
                page.working(stage.steps, stage.checks)


def write_section(page: Composer, found: list[tuple[CaseResult, SectionResult]]) -> None:
    first = found[0][1]
    title = page.words("section_at", name=page.named("section", first.name), distance=first.from_root)
    page.heading(3, title)
    _actions(page, found)
    printed: list[Step] = []
    for case, section in found:
        page.heading(4, page.put(case.case.name))
        # What depends only on the section and its bars is printed once.
        fresh = [step for step in section.steps if step.symbol in ("M", "S") or step not in printed]
        if any(step.symbol == "p" for step in fresh):
            face = page.words(f"term.{section.face}")
            page.paragraph(
                "tension_face", face=face, bars=str(section.bars), area=section.bars.area, u=section.bars.perimeter
            )
        unchecked = () if len(section.checks) == 4 else ("tau", "tau_0", "tau_a", "C_e", "C_pt", "A_w")
        page.working(step for step in fresh if step.symbol not in unchecked)
        printed += fresh
    symbols = [check.symbol for check in first.checks if check.symbol]
    rows = (
        [
            page.put(case.case.name),
            page.words(f"face_{section.side}"),
            *((f"{comparison(check)} ", page.verdict(check.status)) for check in section.checks),
        ]
        for case, section in found
    )
    page.table(
        page.words("stresses"), [page.words("case"), page.words("in_tension"), *map(letter, symbols)], rows, "lc"
    )
    if len(symbols) < 4:
        page.paragraph("shear_elsewhere")


def _actions(page: Composer, found: list[tuple[CaseResult, SectionResult]]) -> None:
    rows: list[list[Rich]] = []
    for case, section in found:
        plate = section.actions[0].name == say("term.plate_loads")
        loads: dict[Words, tuple[float, float]] = {}
        for name, shear, moment in section.actions:
            before = loads.get(name, (0.0, 0.0))
            loads[name] = before[0] + shear, before[1] + moment
        acting = {name: values for name, values in loads.items() if max(map(abs, values)) > _NO_FORCE}
        for row, (name, (shear, moment)) in enumerate(acting.items()):
            cells = (
                fixed(shear, 2),
                fixed(moment / shear, 3) if abs(shear) > _NO_FORCE and not plate else "",
                fixed(moment, 2),
            )
            rows.append(["" if row else page.put(case.case.name), page.put(name), *cells])
        shear, moment = section.sums
        rows.append(
            ["" if acting else page.put(case.case.name), page.words("sum"), fixed(shear, 2), "", fixed(moment, 2)]
        )
    headings = [page.words("case"), page.words("load"), page.column("S"), page.words("arm"), page.column("M")]
    page.table(page.words("section_forces"), headings, rows, "ll")
