"""Ground replaced or improved under the base (置換え基礎)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...language import say
from ...model.schema.foundation import by_term
from ..core.context import Study
from ..core.formula import Stage, Working
from ..core.verdict import ROUNDING, compare, failed
from ..quantities.earthworks import Replaced
from ..results import CaseResult
from .findings import Findings, SolvedWall
from .lower_soils import Bed, check_bed, check_lower_soils, spread_width

_DEEPEST, _STEP = 10.0, 0.1  # m: the depths that are tried


def check(wall: SolvedWall) -> Findings | None:
    """Each case's checks of the natural soils, and the least depth and width that pass them all."""
    study, table = wall.study, wall.study.wall.foundation.table.replacement
    if table is None:
        return None
    cases, parts, work = wall.cases, study.wall.parts, Working()
    study.note("replacement")
    start = math.ceil(-min(y for _, y in parts.outline) / _STEP - ROUNDING)  # a key stays inside it
    depths = (round(step * _STEP, 1) for step in range(start, round(_DEEPEST / _STEP) + 1))
    least = next((depth for depth in depths if _passes(study, cases, depth, table.width)), None)
    depth = table.depth if table.depth is not None else _DEEPEST if least is None else least
    spread = {"B": parts.base_width, "theta_spread": study.rules.foundation.spread_angle}
    least_width, checks = None, []
    if least is not None:
        least_width = work(spread_width, z_r=work.given("z_least", least), **spread)
        least_width = min(least_width, table.width or math.inf)
    elif table.depth is None:
        checks.append(failed("replacement", say("note.no_depth_passes", depth=_DEEPEST)))
    width = table.width or math.ceil(spread_width(z_r=depth, **spread) / _STEP - ROUNDING) * _STEP
    if table.depth is None or table.width is None:
        study.note("replacement_chosen", depth=depth, width=width)
    if start:
        checks.append(compare("replacement", "z_r", depth, round(start * _STEP, 1), at_least=True))
    stages = wall.in_each_case(lambda result: _natural_soil(study, result, depth, width))
    work.given("B_spread", width)
    sizes = Stage("replacement", work.steps, tuple(checks))
    return Findings(stages, (sizes,), replaced=Replaced(depth, width, least, least_width))


def _passes(study: Study, cases: Sequence[CaseResult], depth: float, width: float | None) -> bool:
    quiet = replace(study, notes={})  # what is said of a depth that is only tried belongs in no report
    stages = (stage for result in cases for stage in _natural_soil(quiet, result, depth, width or math.inf))
    return all(each.status == "passed" for stage in stages for each in stage.checks)


def _natural_soil(study: Study, result: CaseResult, depth: float, width: float) -> Iterator[Stage]:
    """The soil that the replacement names, and then any of the ground's that may be weaker."""
    foundation, B = study.wall.foundation, study.wall.parts.base_width
    table = foundation.table.replacement
    assert table
    gamma = table.unit_weight or (foundation.soil.unit_weight if foundation.soil else 0.0)
    reach = spread_width(B=B, z_r=depth, theta_spread=study.rules.foundation.spread_angle)
    bed, given = Bed(depth, min(width, reach), gamma), by_term(table.allowable_bearing)
    if stage := check_bed(study, result, bed, given or foundation.natural_soil):
        yield stage
    yield from check_lower_soils(study, result, bed, foundation.natural_soil, bool(given))
