"""The verdicts on a wall's settlement: by calculation where there are data, and withheld where some are needed.

平成13年国土交通省告示第1113号 第2 asks that settlement be shown harmless on ground where the rod of a sounding sinks by
itself. Soft clay, and any clay that is loaded beyond its likely yield stress, is held to the same where a rough
estimate says that it may matter.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache

from ...language import Text, say
from ...model.schema.settlement import SettlementTable
from ...model.soil_map import SAME_LEVEL, Soil
from ...model.soundings import sinking_bands
from ..core.context import Study
from ..core.formula import Stage, Working
from ..core.verdict import Check, compare, not_checked
from ..settlement import formulas
from ..settlement.calculation import Calculation, Carried
from ..settlement.column import SettledVertical, Sublayer
from ..settlement.compressibility import UNKNOWN, Compressibility, compressibility_of, rough_compressibility
from ..settlement.course import TimeCourse, course_of, degree
from ..settlement.results import Settled, Settlement
from ..settlement.soft_soils import is_clay, is_compressible, is_peat, is_soft, likely_yield
from .findings import Findings, SolvedWall
from .loaded_ground import ground_change, long_term_loads, raft_of

Law = Callable[[Soil], Compressibility]
_UNDER_YIELD = 0.9  # of the overburden: a smaller pc says that the clay is still consolidating
_THINNEST_PEAT = 0.1  # m that count: less is a seam


def judge(wall: SolvedWall) -> Findings | None:
    """None where settlement turns out not to concern the wall."""
    study, table = wall.study, wall.project.settlement or SettlementTable.model_construct()
    works = ground_change(wall)
    raft = raft_of(wall, works.soils)
    bottom = -math.inf if table.bottom is None else table.bottom - study.wall.frame.toe[1]
    calculation = Calculation(study, works, raft, bottom)
    law = cache(lambda soil: compressibility_of(soil, study.rules, table.estimate))
    described = any(law(soil).known for soil in calculation.soils)
    if table.shown_by and not described:
        study.note("settlement_shown", title=table.shown_by)
        return None
    loads, reasons = long_term_loads(wall, raft is not None), list(_sinking(study, calculation, law, bottom))
    _note_works(study, calculation)
    if not (described or wall.project.settlement):
        return _withheld(reasons or _screened(study, calculation, loads))
    if not loads:
        return _withheld([say("note.settlement_no_case")])
    cases = [calculation.in_case(carried, law) for carried in loads]
    loaded = [layer for case in cases for vertical in case.verticals for layer in vertical.counted]
    reasons = reasons or list(_lacking(study, loaded, law))
    if not described:
        return _withheld(reasons or [say("note.settlement_no_data")])
    return _calculated(study, table, calculation, cases, law, reasons)


def _withheld(reasons: Sequence[Text]) -> Findings | None:
    checks = tuple(not_checked("settlement_data", reason) for reason in reasons)
    return Findings(general=(Stage("settlement_data", (), checks),)) if checks else None


def _names(layers: Iterable[Sublayer]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(layer.soil.name for layer in layers))


def _suffices(soil: Soil, law: Law) -> bool:
    """Clay needs its consolidation, and sand either that or a modulus."""
    return bool(law(soil).method or (law(soil).values.modulus and not is_clay(soil)))


def _sinking(study: Study, calculation: Calculation, law: Law, bottom: float) -> Iterator[Text]:
    """The first reading that 告示1113 names, that no works pass through, and that the calculation would not count."""
    if not study.wall.ground.soundings:
        return
    works, reached = calculation.works, -calculation.raft.depth if calculation.raft else 0.0
    for band in sinking_bands(study.wall.ground.soundings, study.rules.foundation.self_sinking):
        if band.bottom > reached - SAME_LEVEL:
            continue
        met = works.soils.column(works.width / 2, min(band.top, reached), band.bottom)
        place = {"top": -band.top + 0.0, "bottom": -band.bottom, "load": band.sounded.load}
        if band.bottom < bottom - SAME_LEVEL:
            yield say("note.sinks_under_bottom", **place)
            return
        if soil := next((own.soil for own in met if not _suffices(own.soil, law)), None):
            by_sounding = soil.name not in (layer.soil.name for layer in study.wall.ground.layers)
            yield say("note.sinks_unshown", **place) if by_sounding else say("note.sinks_in", soil=soil.name, **place)
            return


def _note_works(study: Study, calculation: Calculation) -> None:
    """Soft ground that the works pass through still settles under the backfill."""
    if study.wall.piles and study.wall.piles.given.small:  # their downdrag is checked, and their note names the rest
        return
    middle = calculation.columns[len(calculation.columns) // 2]
    depth = calculation.raft.depth if calculation.raft else 0.0
    passed = (soil for soil, top in zip(middle.soils, middle.edges, strict=False) if top < depth - SAME_LEVEL)
    soft = (soil for soil in passed if is_soft(soil, study.rules) or (soil.sounded and soil.sounded.sinks))
    if names := tuple(dict.fromkeys(soil.name for soil in soft)):
        shafts = study.wall.piles or study.wall.foundation.table.columns
        study.note("soft_beside_columns" if shafts else "soft_beside_works", soils=names)


def _screened(study: Study, calculation: Calculation, loads: Sequence[Carried]) -> list[Text]:
    """Why clay with no data needs some. The estimates serve only to withhold the OK, never to give one."""
    return list(_soft_clay(study, calculation, loads)) or list(_yielding_clay(study, calculation, loads))


def _soft_clay(study: Study, calculation: Calculation, loads: Sequence[Carried]) -> Iterator[Text]:
    rules = study.rules
    if not any(is_soft(soil, rules) for soil in calculation.soils):
        return
    law = cache(lambda soil: rough_compressibility(soil, rules) if is_soft(soil, rules) else UNKNOWN)
    cases = [calculation.in_case(carried, law) for carried in loads]
    verticals = [vertical for case in cases for vertical in case.verticals]
    soft = [layer for vertical in verticals for layer in vertical.counted if is_soft(layer.soil, rules)]
    if not soft:
        return

    def peat_in(vertical: SettledVertical) -> float:
        peat = (layer.stresses for layer in vertical.counted if is_peat(layer.soil, rules))
        return sum(own.share * own.thickness for own in peat)

    (rough, tilt), limits = _extremes(cases), rules.settlement
    if max(map(peat_in, verticals)) > _THINNEST_PEAT:
        yield say("note.peat_unshown", soils=_names(layer for layer in soft if is_peat(layer.soil, rules)))
    elif max(rough / limits.allowable, tilt / limits.tilt) > limits.soft.share:
        yield say("note.soft_unshown", soils=_names(soft), rough=rough, tilt=tilt)
    else:
        study.note("soft_not_calculated", soils=_names(soft), rough=rough, tilt=tilt)


def _yielding_clay(study: Study, calculation: Calculation, loads: Sequence[Carried]) -> Iterator[Text]:
    """Firmer clay, by what it is loaded beyond its likely yield stress; any soft clay adds its own settlement."""
    rules = study.rules
    if not (firm := {soil for soil in calculation.soils if likely_yield(soil, rules) and not is_soft(soil, rules)}):
        return
    law = cache(lambda soil: rough_compressibility(soil, rules))
    cases = [calculation.in_case(carried, law) for carried in loads]
    layers = (layer for case in cases for vertical in case.verticals for layer in vertical.counted)
    if not (soils := _names(layer for layer in layers if layer.consolidation and layer.soil in firm)):
        return
    (rough, tilt), limits = _extremes(cases), rules.settlement
    if rough > limits.soft.yield_share * limits.allowable or tilt > limits.tilt:
        yield say("note.clay_yields", soils=soils, rough=rough, tilt=tilt)
    elif rough > limits.soft.share * limits.allowable:
        study.note("clay_yields_little", soils=soils, rough=rough, tilt=tilt)


def _extremes(cases: Sequence[Settled]) -> tuple[float, float]:
    """The greatest settlement and the greatest tilt."""
    return max(case.greatest for case in cases), max(abs(case.tilt) for case in cases)


def _lacking(study: Study, loaded: Sequence[Sublayer], law: Law) -> Iterator[Text]:
    """What the strata that are loaded still need."""
    rules = study.rules
    for soil in dict.fromkeys(layer.soil for layer in loaded):
        values, own = law(soil).values, [layer for layer in loaded if layer.soil is soil]
        excused = values.incompressible and not is_soft(soil, rules)
        if is_compressible(soil, rules) and not (excused or _suffices(soil, law)):
            key = "peat" if is_peat(soil, rules) else "clay" if is_clay(soil) else "sand"
            yield say(f"note.{key}_lacks_data", soil=soil.name, depth=min(layer.top for layer in own))
        elif soil.sounded and soil.sounded.sinks and not soil.sounded.kind and "mv" in law(soil).estimated:
            yield say("note.may_be_peat", soil=soil.name, depth=min(layer.top for layer in own))
        elif values.curve:
            stress = max(layer.stresses.initial + layer.stresses.added for layer in own)
            if stress > values.curve[-1][0]:
                yield say("note.curve_short", soil=soil.name, stress=stress, end=values.curve[-1][0])


def _calculated(
    study: Study, table: SettlementTable, calculation: Calculation, cases: list[Settled], law: Law, reasons: list[Text]
) -> Findings:
    by_size = max(cases, key=lambda case: round(case.greatest, 9))
    by_tilt = max((by_size, *cases), key=lambda case: round(abs(case.tilt), 9))
    slowest = max(by_size.verticals, key=lambda vertical: vertical.consolidation)
    course, without_cv = course_of(slowest, law)
    size = compare("settlement", "S_max", by_size.greatest, table.allowable or study.rules.settlement.allowable)
    tilt = compare("tilt", "i_abs", abs(by_tilt.tilt), table.tilt or study.rules.settlement.tilt)
    if by_tilt is by_size:
        stages = [Stage("settlement", by_size.steps, (size, tilt))]
    else:
        stages = [Stage("settlement", by_size.steps, (size,)), Stage("tilt", by_tilt.steps, (tilt,))]
    if table.after_days is not None and (course or table.residual):
        stages.append(_residual(table, course, without_cv))
    elif without_cv:
        study.note("no_cv", soils=tuple(soil.name for soil in without_cv))
    if reasons:  # what is left out can only add to the settlement, so a failure stands and a pass does not
        stages = [stage._replace(checks=_unless_passed(stage.checks)) for stage in stages]
        stages.append(Stage("settlement_data", (), tuple(not_checked("settlement_data", own) for own in reasons)))
    counted = sorted(
        (layer for case in (by_size, by_tilt) for vertical in case.verticals for layer in vertical.counted),
        key=lambda layer: layer.top,
    )
    soils = {layer.soil: law(layer.soil) for layer in counted}
    _note_assumptions(study, table, by_size, soils)
    beside = (
        (vertical.x, vertical.total)
        for vertical in calculation.beside(by_size, law)
        if all(_suffices(own.soil, law) or not is_compressible(own.soil, study.rules) for own in vertical.counted)
    )
    ground = calculation.works.before, calculation.strips, calculation.raft
    return Findings(general=tuple(stages), settlement=Settlement(by_size, by_tilt, soils, *ground, course, (*beside,)))


def _unless_passed(checks: Iterable[Check]) -> tuple[Check, ...]:
    return tuple(check for check in checks if check.status != "passed")


def _residual(table: SettlementTable, course: TimeCourse | None, without_cv: Sequence[Soil]) -> Stage:
    """What is still to come after the waiting time."""
    if without_cv:
        reason = say("note.residual_needs_cv", soils=tuple(soil.name for soil in without_cv))
        return Stage("residual", (), (not_checked("residual", reason),))
    work, left = Working(), 0.0
    for body in course.bodies if course else ():
        final = work.given("S_con", body.settlement, say("term.between_depths", top=body.top, bottom=body.bottom))
        T_v = work(formulas.time_factor, c_v=body.cv, t_days=table.after_days, D_drain=body.path)
        left += work(formulas.remaining_settlement, S_con=final, U_con=work.given("U_con", degree(T_v)))
    checks = (compare("residual", "S_left", left, table.residual),) if table.residual else ()
    return Stage("residual", work.steps, checks)


def _note_assumptions(
    study: Study, table: SettlementTable, settled: Settled, soils: dict[Soil, Compressibility]
) -> None:
    wall, rules = study.wall, study.rules

    def note_soils(key: str, holds: Callable[[Soil, Compressibility], object]) -> None:
        if names := tuple(dict.fromkeys(soil.name for soil, law in soils.items() if holds(soil, law))):
            study.note(key, soils=names)

    if not wall.works.existing_ground:
        study.note("settlement_all_fill")
    if table.bottom is not None:
        study.note("settlement_bottom", level=table.bottom)
    if table.allowable or table.tilt:
        study.note("settlement_own_limits")
    note_soils("compression_estimated", lambda _, law: law.estimates)
    note_soils("taken_incompressible", lambda _, law: not (law.method or law.values.modulus))
    note_soils("no_modulus", lambda _, law: law.method and not law.values.modulus)
    note_soils("no_secondary", lambda soil, _: is_peat(soil, rules))
    if wall.ground.groundwater.normal is None:
        note_soils("settlement_dry", lambda _, law: law.method in ("index", "curve") or law.values.yield_stress)
    _note_doubts(study, settled.deepest, soils)


def _note_doubts(study: Study, deepest: SettledVertical, soils: dict[Soil, Compressibility]) -> None:
    """Clay that may still be consolidating, and ground that settles and whose bottom is not known."""
    wall, rules = study.wall, study.rules
    for soil, law in soils.items():
        own = [layer for layer in deepest.counted if layer.soil == soil]
        given = soil.compression and soil.compression.yield_stress
        if own and given and given < _UNDER_YIELD * (stress := own[0].stresses.initial):
            study.note("under_consolidated", soil=soil.name, p_c=given, stress=stress)
        if soil.logged_to is not None and (law.method or is_compressible(soil, rules)):
            end = deepest.level - (soil.logged_to - wall.frame.toe[1])
            if under := [layer for layer in own if layer.top > end - SAME_LEVEL]:
                part = sum(layer.immediate + layer.consolidation for layer in under)
                study.note("survey_ends", soil=soil.name, depth=end, reach=under[-1].bottom, part=part)
        elif own and law.method and soil == deepest.sublayers[-1].soil and deepest.firm > deepest.sublayers[-1].top:
            study.note("clay_has_no_bottom", soil=soil.name, reach=own[-1].bottom)
