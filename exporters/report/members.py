"""応力算定 and 断面算定: stem, toe, heel and counterforts, section by section."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...analysis.core.formula import Stage, Step
from ...analysis.core.verdict import overall
from ...analysis.members.stresses import CUTOFF_SECTIONS, Action, SectionResult
from ...analysis.results import CaseResult, WallResult
from ...language import Words, fixed, say
from ..document.amounts import unit_of
from ..document.math_layout import letter
from ..document.model import Rich
from .composer import Composer
from .diagrams import write_diagrams
from .loads import write_stem_pressure
from .repeated import CaseCalculation, to_work, write_others
from .slab_loads import loading_of, stem_as_cantilever, write_plate, write_slab_loads, write_spans
from .stability import NO_FORCE

Found = Sequence[tuple[CaseResult, SectionResult]]
_OF_SHEAR = ("tau", "tau_0", "tau_a", "C_e", "C_pt", "A_w")


def write_members(page: Composer, result: WallResult) -> None:
    sections: dict[str, dict[str, list[tuple[CaseResult, SectionResult]]]] = {}
    for case in result.cases:
        for section in case.sections:
            sections.setdefault(section.member, {}).setdefault(section.name, []).append((case, section))
    for member, places in sections.items():
        page.heading(2, page.words("design_of", member=page.words(f"term.{member}")))
        plate = result.wall.counterforts and member != "toe"
        page.paragraph("plate_intro" if plate else f"{member}_intro")
        if plate:
            page.lead("plate_symbols")
        write_diagrams(page, result, member)
        if member == "stem":
            write_stem_pressure(page, result)
        drawn: set[str] = set()
        for found in places.values():
            write_section(page, result, found, drawn)
        for stage in result.stages:
            if member == "stem" and stage.name == "cutoff" and result.bars and result.bars.cutoff:
                page.heading(3, page.words("term.check_cutoff"))
                page.paragraph(
                    "cutoff_intro", lower=str(result.bars.sets["stem_back"]), upper=str(result.bars.cutoff.upper)
                )
                page.working(stage.steps, stage.checks)
    _write_counterforts(page, result)


def _write_counterforts(page: Composer, result: WallResult) -> None:
    places: dict[str, list[tuple[CaseResult, Stage]]] = {}
    for case in result.cases:
        for stage in case.stages:
            places.setdefault(stage.name, []).append((case, stage))
    if not places:
        return
    page.heading(2, page.words("design_of", member=page.words("term.counterforts")))
    if result.bars and (ribs := result.bars.ribs):  # a review may know only some of their bars
        page.paragraph("ribs_intro", bars=str(ribs.main), **{member: str(bars) for member, bars in ribs.ties.items()})
    for name, found in places.items():
        page.heading(3, page.stage_title(name))
        loads = [_summed(stem_as_cantilever(case, stage)) for case, stage in found]
        runs = [
            CaseCalculation(page.put(case.case.name), (stage._replace(name=""),), tuple(_inputs(page, own)))
            for (case, stage), own in zip(found, loads, strict=True)
        ]
        worked = to_work(page, runs)
        for place in worked:
            page.heading(4, runs[place].name)
            if loads[place]:
                _write_actions(page, page.words("rib_loads"), loads[place])
            page.working(found[place][1].steps, found[place][1].checks)
        write_others(page, page.stage_title(name), runs, worked, 4)


def write_section(page: Composer, result: WallResult, found: Found, drawn: set[str]) -> None:
    """`drawn` has the cases whose loads on this member are in a figure already, and gains those drawn here."""
    first = found[0][1]
    name = page.named("section", first.name)
    page.heading(3, page.words("section_at", name=name, distance=first.from_root))
    runs = [_run(page, case, section) for case, section in found]
    worked = to_work(page, runs)
    printed: list[Step] = []
    if _is_plate(first):
        write_plate(page, found)
    for case, section in (found[place] for place in worked):
        page.heading(4, page.put(case.case.name))
        spans = write_spans(page, loading_of(case, section), section.from_root)
        if section.member != "stem" and case.case.id not in drawn and not spans:
            write_slab_loads(page, result, case, section.member)
            drawn.add(case.case.id)
        if not (_is_plate(section) or spans):
            _write_actions(page, page.words("section_forces"), _summed(section.actions))
        # What depends only on the section and its bars is printed once.
        fresh = [step for step in _steps(section) if step.symbol in ("M", "S") or step not in printed]
        if any(step.symbol == "p" for step in fresh):
            bars, face = section.bars, page.words(f"term.{section.face}")
            page.lead("tension_face", face=face, bars=str(bars), area=bars.area, u=bars.perimeter)
        if any("M_heel" in step.values for step in fresh):
            page.lead("heel_cap")
        page.working(fresh, section.checks)
        printed += fresh
    # A section that only fixes the cut-off has no verdict of its own, unless it fails.
    if first.name not in CUTOFF_SECTIONS or overall(own for _, section in found for own in section.checks) != "passed":
        write_others(page, name, runs, worked, 4)
    if not _checks_shear(first):
        page.paragraph("shear_elsewhere")


def _is_plate(section: SectionResult) -> bool:
    return section.actions[0].name == say("term.plate_loads")


def _checks_shear(section: SectionResult) -> bool:
    return any(check.kind == "shear" for check in section.checks)


def _steps(section: SectionResult) -> tuple[Step, ...]:
    return tuple(step for step in section.steps if _checks_shear(section) or step.symbol not in _OF_SHEAR)


def _run(page: Composer, case: CaseResult, section: SectionResult) -> CaseCalculation:
    loads = () if _is_plate(section) else _inputs(page, _summed(section.actions))
    side = page.words("in_tension"), page.words(f"face_{section.side}")
    bars = page.words("tension_bars"), str(section.bars)
    return CaseCalculation(
        page.put(case.case.name), (Stage("", _steps(section), section.checks),), (*loads, side, bars)
    )


def _summed(actions: Sequence[Action]) -> list[Action]:
    """Each load that acts, with its parts added up."""
    loads: dict[Words, Action] = {}
    for name, shear, moment in actions:
        before = loads.get(name, Action(name, 0.0, 0.0))
        loads[name] = Action(name, before.shear + shear, before.moment + moment)
    return [load for load in loads.values() if max(abs(load.shear), abs(load.moment)) > NO_FORCE]


def _inputs(page: Composer, loads: Sequence[Action]) -> Iterator[tuple[Rich, str]]:
    for name, shear, moment in loads:
        for symbol, value in (("S", shear), ("M", moment)):
            yield (f"{page.put(name)} ", letter(symbol), f" ({unit_of(symbol)})"), fixed(value, 2)


def _write_actions(page: Composer, caption: str, loads: Sequence[Action]) -> None:
    rows = [
        [page.put(name), fixed(shear, 2), fixed(moment / shear, 3) if abs(shear) > NO_FORCE else "", fixed(moment, 2)]
        for name, shear, moment in loads
    ]
    if total := len(rows) != 1:
        shear, moment = sum(load.shear for load in loads), sum(load.moment for load in loads)
        rows.append([page.words("sum"), fixed(shear, 2), "", fixed(moment, 2)])
    page.table(
        caption,
        [page.words("load"), page.column("S"), page.words("arm"), page.column("M")],
        rows,
        "l",
        total,
        lead=True,
    )
