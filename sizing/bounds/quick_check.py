"""A lower bound on the cost of one wall, where the arrays do not apply: the ordinary stability check and take-off."""

from __future__ import annotations

from collections.abc import Iterator

from ...analysis.core.context import Study
from ...analysis.core.verdict import Check, OutOfRange
from ...analysis.earth_pressure.for_stability import stability_pressure
from ...analysis.layout import Layout, review_layout
from ...analysis.loads.cases import load_cases
from ...analysis.quantities.cost import cost
from ...analysis.quantities.take_off import take_off
from ...analysis.walls import masonry, plain
from ...analysis.walls.requirements import check_requirements
from ...analysis.walls.rigid_body import check_rigid_body
from ...model.project import Project, Wall
from ...model.schema.works import PricesTable
from ..design_margin import all_pass


def least_cost(project: Project, wall: Wall, prices: PricesTable, margin: float = 0.0) -> float | None:
    """Yen for a metre, without any bars or piles; None if the wall cannot pass with the margin."""
    rules = project.standard.rules
    layout = review_layout(project, rules)
    study = Study(wall, rules, on_slope=layout.falls_before(wall))
    try:
        if not all_pass(_checks(project, layout, study), wall, margin):
            return None
    except OutOfRange:
        return None
    if wall.foundation.table.replacement:  # how deep it goes is settled by the check
        return 0.0
    return cost(take_off(study, (), None).quantities, prices).total / wall.length


def _checks(project: Project, layout: Layout, study: Study) -> Iterator[Check]:
    wall = study.wall
    yield from (check for stage in (*layout.stages_of(wall), check_requirements(study, None)) for check in stage.checks)
    if any(tier.lower is wall and tier.zone != "independent" for tier in layout.tiers):
        return  # its loads are known only once the wall above has been checked
    if wall.traits.by_table:
        yield from (check for stage in masonry.check_wall(study, []).stages for check in stage.checks)
        return
    for case in load_cases(study, project, layout.needs_earthquake(project, wall, study.rules))[0]:
        if wall.reinforced:
            pressure = stability_pressure(study, case)
            yield from check_rigid_body(study, case, pressure, pressure.forces, pressure).checks
        else:
            yield from plain.as_rigid_body(study, case)[0].checks
