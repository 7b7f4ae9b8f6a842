"""The verdict on liquefiable ground (液状化), which 告示1113 第2 asks to be shown harmless."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ...language import named, say
from ...model.soundings import weakest_bands
from ..core.formula import Stage, Working
from ..core.verdict import Check, compare, not_checked, overall, severity
from ..results import CaseResult
from ..settlement.soft_soils import is_clay
from .findings import Findings, SolvedWall

if TYPE_CHECKING:
    from ..liquefaction.assessment import Liquefaction

_LOOSE_THICKNESS = 1.0  # m of loose sand from which the want of a water level matters
_PER_TEST = 1.0  # m of a boring log for which one test stands


def check(wall: SolvedWall) -> Findings | None:
    """The ground's own verdict; and in each earthquake case, the bearing and sliding that it leaves."""
    if (found := wall.liquefaction) is None:
        return _without_water(wall)
    from .liquefied_base import check_base

    study, work, depth = wall.study, Working(), _depth_of_works(wall)
    study.notes.update(dict.fromkeys((*found.assumed, *found.notes)))
    study.note("liquefaction_scope" if found.asked else "liquefaction_unasked")
    stage = Stage("liquefaction", (), ())
    if any(vertical.judged for vertical in found.verticals) or not found.lacking:
        verdicts = tuple(_verdicts(wall, found, depth, work))
        stage = _decided(found, Stage(stage.name, work.steps, verdicts))
    reasons = list(found.lacking)
    if found.liquefies:
        study.note("liquefies", factor=found.outcome.least_factor, index=found.outcome.potential)
        if wall.by_table and (soils := _liquefied_backfill(found)):
            reasons.append(say("note.liquefied_behind_masonry", soils=soils))

    def on_base(result: CaseResult) -> list[Stage]:
        return [_decided(found, own) for own in check_base(study, found, result, depth) if own]

    checks = (*stage.checks, *(not_checked("liquefaction", reason) for reason in reasons))
    return Findings(wall.in_each_case(on_base) if found.weakening else {}, (stage._replace(checks=checks),))


def _without_water(wall: SolvedWall) -> Findings | None:
    """A survey that gives no water has not shown the ground dry: a hole often caves in before water shows."""
    study, ground, rule = wall.study, wall.study.wall.ground, wall.project.standard.rules.liquefaction
    if not ground.groundwater.dry:
        return None

    def thickness(sands: list[tuple[float, float]], most: float) -> float:
        return round(sum(own for n, own in sands if n <= most), 6)

    surveyed = _surveyed_sands(wall)
    if (found := max(thickness(own, rule.loose_n) for own in (surveyed, _typed_sands(wall)))) < _LOOSE_THICKNESS:
        return None
    logged = any(soil.tests for soil in ground.soil_map.soils)
    if ground.stated_dry or (ground.soundings and not logged and all(point.dry for point in ground.soundings)):
        study.note("sand_stated_dry", thickness=found, n=rule.loose_n)
    elif (loosest := thickness(surveyed, study.rules.liquefaction.needs_water_n)) >= _LOOSE_THICKNESS:
        reason = say("note.loose_sand_no_water", thickness=loosest, n=rule.needs_water_n)
        return Findings(general=(Stage("scope", (), (not_checked("liquefaction", reason),)),))
    else:
        study.note("sounding_sand_dry", thickness=found, n=rule.loose_n)
    return None


def _surveyed_sands(wall: SolvedWall) -> list[tuple[float, float]]:
    """The N and the thickness of each sand that a sounding or a boring log shows under the base."""
    own, rules = wall.study.wall, wall.project.standard.rules
    ground, rule, base = own.ground, rules.liquefaction, own.frame.toe[1]
    bands = weakest_bands(ground.soundings, 0.0) if ground.soundings else ()
    sands = (band for band in bands if band.sounded.kind == "sand")
    tests = (test for soil in ground.soil_map.soils if soil.tests and not is_clay(soil) for test in soil.tests)
    return [
        *((band.sounded.n_value(rules.foundation.sounding_estimates), band.top - band.bottom) for band in sands),
        *((test.n, _PER_TEST) for test in tests if 0 <= base - test.level <= rule.judged.depth),
    ]


def _typed_sands(wall: SolvedWall) -> list[tuple[float, float]]:
    """The same for each sand whose N the project types."""
    own, depth = wall.study.wall, wall.project.standard.rules.liquefaction.judged.depth
    soils = own.ground.soil_map
    typed = {soil: soil.n_value for soil in soils.soils if not (soil.tests or soil.sounded or is_clay(soil))}
    if all(n is None for n in typed.values()):
        return []
    bands = soils.column(own.parts.base_width / 2, 0.0, -depth)
    return [(n, band.top - band.bottom) for band in bands if (n := typed.get(band.soil)) is not None]


def _depth_of_works(wall: SolvedWall) -> float:
    """How far under the base piles, columns or better ground reach."""
    piles, works = wall.study.wall.piles, wall.works
    return max(
        piles.given.length if piles else 0.0,
        works.columns.table.length if works.columns else 0.0,
        works.raft.depth if works.raft else 0.0,
        works.replaced.depth if works.replaced else 0.0,
    )


def _verdicts(wall: SolvedWall, found: Liquefaction, depth: float, work: Working) -> list[Check]:
    """The limits on the ground are all to be met, unless a thick crust or works that reach through excuse them."""
    rules, outcome, given = wall.study.rules.liquefaction, found.outcome, found.criteria.table.displacement
    limits = [compare("liquefaction_index", "P_L", work.given("P_L", outcome.potential), rules.most_index)]
    work.given("H_crust", outcome.crust)
    if given is not None:
        limits.append(compare("liquefaction_displacement", "D_cy", given, rules.most_displacement))
    if rules.least_crust and found.liquefies:
        limits.append(compare("liquefaction_crust", "H_crust", outcome.crust, rules.least_crust, at_least=True))
    ways = [limits]
    if rules.safe_crust and found.liquefies:
        crust = work.given("H_under", found.crust_under_base)
        ways.append([compare("liquefaction_crust", "H_under", crust, rules.safe_crust, at_least=True)])
    if rules.least_factor and math.isfinite(outcome.least_factor):
        factor = compare("liquefaction_factor", "F_L", outcome.least_factor, rules.least_factor, at_least=True)
        ways = [[*way, factor] for way in ways]
    if depth and (floor := found.weakening.floor) is not None:
        ways.append([compare("liquefaction_reach", "z_works", depth, max(-floor, 0.0), at_least=True)])
    return min(ways, key=lambda way: max(map(severity, way)))


def _decided(found: Liquefaction, stage: Stage) -> Stage:
    """A failure that rests on assumed data, in a check that nobody asked for, is a call for those data."""
    if not (found.undecided and overall(stage.checks) == "failed"):
        return stage
    kind = "liquefaction" if stage.name == "liquefaction" else stage.checks[0].kind
    reason = say("note.liquefaction_undecided", check=named("check", stage.checks[-1].kind))
    return stage._replace(checks=(not_checked(kind, reason, stage.checks[0].case),))


def _liquefied_backfill(found: Liquefaction) -> tuple[str, ...]:
    """The soils that liquefy behind the wall, above its base."""
    slices = (one for vertical in found.sides["behind"] for one in vertical.judged if one.top > 0)
    return tuple(dict.fromkeys(one.soil.name for one in slices if min(own.factor for own in one.readings) <= 1))
