"""Columns (柱状改良) and shallow mixing (表層改良) as a registered check.

Mixed ground is a replacement with a strength of its own, so `replacement.py` sizes it and checks the soil under it.
"""

from __future__ import annotations

import shapely

from ...geom.tolerances import SLIVER
from ...language import say
from ...model.column_layout import ColumnLayout, layout_of
from ...model.schema.improvement import ColumnsTable, MixingTable
from ..core.formula import SILENT, Stage
from ..core.raft import FLOATING_DEPTH, Raft
from ..core.verdict import Check, compare, not_checked
from ..improvement.base_slab import base_rigidity, load_concentration
from ..improvement.block import BaseLoad
from ..improvement.columns import (
    Columns,
    block_of,
    block_stages,
    check_layout,
    column_stages,
    doubts,
    strata_along,
    within_range,
)
from ..improvement.composite import composite_ground
from ..improvement.downdrag import floats
from ..improvement.quantities import column_quantities
from ..settlement.dragging import settling_depth
from ..settlement.soft_soils import is_peat
from ..stability.improved_bearing import ratio_under_base
from .findings import Findings, SolvedWall


def check(wall: SolvedWall) -> Findings | None:
    table = wall.study.wall.foundation.table
    if table.columns:
        return _on_columns(wall, table.columns)
    return _on_mixed_ground(wall, table.mixing) if table.mixing else None


def _rigidity(wall: SolvedWall) -> tuple[Stage, ...]:
    """A certified base cannot be thickened. It holds on mixed ground, however stiff; and columns take more load."""
    study, shaken = wall.study, any(result.case.limits.seismic for result in wall.cases)
    if not study.wall.precast:
        return tuple(filter(None, [base_rigidity(study, shaken)]))
    if not study.wall.foundation.table.columns or (factor := load_concentration(study, shaken)) == 1:
        return ()
    study.note("columns_under_flexible_base", factor=factor)
    return tuple(stage._replace(checks=()) for stage in filter(None, [base_rigidity(study, shaken)]))


def _on_mixed_ground(wall: SolvedWall, table: MixingTable) -> Findings:
    study, rules, mat = wall.study, wall.study.rules.improvement, wall.works.replaced
    assert mat
    study.note("mixing", strength=table.strength)
    least, most = rules.mixing_depths
    limits = (
        compare("mixing_depth", "z_r", mat.depth, least, at_least=True),
        compare("mixing_depth", "z_r", mat.depth, most),
    )
    B = study.wall.parts.base_width
    if study.wall.ground.groundwater.highest(0.0, B) > -mat.depth:
        study.note("mixing_in_water")
    return Findings(general=(Stage("mixing_depth", (), (within_range(*limits),)), *_rigidity(wall)))


def _on_columns(wall: SolvedWall, table: ColumnsTable) -> Findings:
    study = wall.study
    layout = layout_of(table, study.wall.parts.base_width)
    block, placed = block_of(table, layout), check_layout(study, layout)
    study.note("columns", strength=table.strength)
    along, counted = strata_along(study, table, layout), column_quantities(study, table, layout)
    soils = dict.fromkeys(own.stratum.soil for own in along)
    if any(soil.sounded and soil.sounded.sinks for soil in soils):
        study.note("column_no_friction")
    if peat := tuple(soil.name for soil in soils if is_peat(soil, wall.project.standard.rules)):
        study.note("column_in_peat", soils=peat)
    for soil in soils:
        if soil.n_value is None and soil.friction_angle and soil.soil_class != 3:
            study.note("column_class_soil" if soil.from_class else "column_n_from_phi", soil=soil.name)
    columns = Columns(table, layout, ratio_under_base(study, SILENT), along, (), counted)
    if not all(row.head.area for row in layout.rows):  # rows on top of one another, which the layout's check fails
        return Findings(general=(placed,), columns=columns)
    loads = {result.case.id: load for result in wall.cases if (load := BaseLoad.of(result.case, result.stability))}
    by_case = {
        name: tuple(filter(None, (*column_stages(study, load, table), *block_stages(study, load, table))))
        for name, load in loads.items()
    }
    layers, composite = composite_ground(study, table, layout, block)
    unknown = *doubts(study, table, layout, list(loads.values())), *_through_walls(wall, table, layout)
    general = placed._replace(checks=(*placed.checks, *unknown)), *_rigidity(wall), composite
    modulus = layout.block_ratio * study.rules.improvement.modulus_ratio * table.strength
    raft = Raft(_loaded_depth(wall, table, layout), block.left, block.right, modulus)
    return Findings(by_case, general, raft=raft, columns=columns._replace(layers=layers))


def _loaded_depth(wall: SolvedWall, table: ColumnsTable, layout: ColumnLayout) -> float:
    """At the tips; but columns that sink with the ground hand over their load higher up, as friction piles do."""
    study, lasting = wall.study, [result.case for result in wall.cases if result.case.limits.bearing == "long"]
    floating = (row for row in layout.rows if floats(study, row.x, table.length, table.diameter))
    if not any(settling_depth(study, case, row.x, table.length) for row in floating for case in lasting):
        return table.length
    study.note("columns_float")
    return FLOATING_DEPTH * table.length


def _through_walls(wall: SolvedWall, table: ColumnsTable, layout: ColumnLayout) -> list[Check]:
    """Columns that would be drilled through another wall of the section."""
    own, box = wall.study.wall, shapely.box(layout.left, -table.length, layout.right, 0.0)
    others = (
        other for other in wall.project.walls if other.name != own.name and other.ground.shared and own.ground.shared
    )
    return [
        not_checked("column_ground", say("note.column_through_wall", name=other.name))
        for other in others
        if box.intersection(shapely.Polygon(other.seen_from(own))).area > SLIVER
    ]
