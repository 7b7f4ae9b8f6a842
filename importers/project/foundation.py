"""From [walls.foundation] to a Foundation."""

from __future__ import annotations

from itertools import pairwise

import shapely

from ...errors import InputError
from ...geom.lines import offset
from ...language import Text, say
from ...model.project import Foundation, Soil
from ...model.rules.general import Rules
from ...model.schema.foundation import FoundationTable, by_term
from ...model.wall_types import WALL_TYPES
from ..text.validation import one_of, under
from .placed import Placed

_SLIVER = 1e-6  # m²
_BEARINGS = ("allowable_bearing", "plate_test", "sounding", "ground_type")


def read_foundation(
    table: FoundationTable, soils: dict[str, Soil], placed: Placed, rules: Rules, notes: list[Text]
) -> Foundation:
    with under("foundation"):
        soil = soils[one_of(table.soil, soils, "soil", "soil")] if table.soil else None
        if soil is None and placed.ground.layers and not table.replacement:
            soil = _under_base(placed)
            notes.append(say("note.foundation_from_layers", soil=soil.name))
        passive = table.passive_resistance
        if passive and (passive.normal is None) == (passive.ignored_depth is None):
            raise InputError(say("error.only_one", keys=("normal", "ignored_depth")), ("passive_resistance",))
        _check_bearing(table, rules)
        natural = _check_works(table, soils, placed)
    given = table.friction, table.adhesion, table.embedment, table.overburden_unit_weight
    return Foundation(soil, *given, by_term(table.allowable_bearing), passive, table, natural)


def _under_base(placed: Placed) -> Soil:
    """The weakest."""
    line = placed.parts.underside
    strip = shapely.Polygon([*offset(line, -0.01), *offset(line, -0.05)[::-1]]).buffer(0)
    found = [soil for soil, region in placed.ground.regions() if region.intersection(strip).area > _SLIVER]
    return min(found, key=lambda soil: (soil.friction_angle, soil.cohesion))


def _check_bearing(table: FoundationTable, rules: Rules) -> None:
    ways = tuple(key for key in _BEARINGS if getattr(table, key))
    if len(ways) > 1:
        raise InputError(say("error.only_one", keys=ways), (ways[-1],))
    if plate := table.plate_test:
        one_of(plate.ground, rules.foundation.plate_factors, "ground_type", "plate_test", "ground")
        if not (plate.yield_load or plate.ultimate_load):
            raise InputError(say("error.missing_key"), ("plate_test", "ultimate_load"))
    if table.sounding:
        depths, needed = [depth for depth, _, _ in table.sounding], rules.foundation.sounding.depth
        if depths[-1] < needed or any(a >= b for a, b in pairwise(depths)):
            raise InputError(say("error.sounding_depths", depth=needed), ("sounding",))
    if table.ground_type:
        kinds = rules.foundation.ground_tables.get(rules.foundation.ground_table, {})
        one_of(table.ground_type, kinds, "ground_type", "ground_type")


def _check_works(table: FoundationTable, soils: dict[str, Soil], placed: Placed) -> Soil | None:
    """Returns the natural soil under replaced ground."""
    parts, replacement = placed.parts, table.replacement
    if table.has_works and (parts.base_form != "level" or WALL_TYPES[placed.kind].by_table):
        key = "replacement" if replacement else "replacement_concrete"
        raise InputError(say("error.works_not_for_wall"), (key,))
    if replacement is None:
        return None
    if table.replacement_concrete:
        raise InputError(say("error.only_one", keys=("replacement", "replacement_concrete")), ("replacement",))
    with under("replacement"):
        if (replacement.soil is None) == (replacement.allowable_bearing is None):
            raise InputError(say("error.only_one", keys=("soil", "allowable_bearing")))
        if replacement.width and replacement.width < parts.base_width:
            raise InputError(say("error.replacement_narrow", width=parts.base_width), ("width",))
        if not (replacement.unit_weight or table.soil):
            raise InputError(say("error.missing_key"), ("unit_weight",))
        return soils[one_of(replacement.soil, soils, "soil", "soil")] if replacement.soil else None
